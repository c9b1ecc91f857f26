"""Orbits of vertices and edges, against a count of every way to lay a motif on the graph."""

import csv
import json
import re
from functools import cache
from itertools import permutations, product
from math import comb
from pathlib import Path

import igraph
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import all_samples, form_of_motif, matrix_of, random_graph, sets_by_form, small_graphs

import minfer_ig as mi
from minfer_ig.counting.orbits.edge_copies import copies_on_edges
from minfer_ig.counting.preparation import prepare
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.motifs.orbits import EDGE, VERTEX, orbits_of
from minfer_ig.runtime.workers import Workers

FAMILIES = [
    *(("undirected", size) for size in (3, 4, 5, 6)),
    *product(("directed", "signed"), (3, 4)),
    ("signed-directed", 3),
]
WIDE = [("undirected", 6), ("directed", 4), ("signed-directed", 3)]  # hundreds of columns


@cache
def injections(vertices, size):
    return np.array(list(permutations(range(vertices), size)), int).reshape(-1, size)


def layings(motif, matrix, induced):
    """Every way to lay the motif's matrix on the graph's, as rows of the graph's vertices."""
    ways = injections(len(matrix), len(motif))
    for a, b in permutations(range(len(motif)), 2):
        if induced or motif[a, b]:
            ways = ways[matrix[ways[:, a], ways[:, b]] == motif[a, b]]
    return ways


def brute_force(graph, graphs_matrix, motif, index, induced, known):
    """The copies that have each vertex, or each ordered pair of vertices, at this position.

    `known` keeps the layings, which all the orbits of a motif have in common.
    """

    def tally(matrix):
        if (key := (motif.tobytes(), matrix.tobytes())) not in known:
            known[key] = layings(motif, matrix, induced)
        found = np.zeros((len(matrix),) * len(index), int)
        np.add.at(found, tuple(known[key][:, list(index)].T), 1)
        return found if graph.is_directed() else found + found.T

    return tally(graphs_matrix) // tally(motif)[index]


@cache
def meaning_of(column, kind, size, of):
    """A column's motif, as a matrix, and its position. A column with a name tells them itself."""
    if kind != "undirected":
        name, _, index = column.rpartition(": ")
        motif = mi.family(kind, size)[name]
        return matrix_of(motif.graph), tuple(map(int, re.findall(r"\d", index)))
    orbit = orbits_of(KINDS[kind], size, EDGE if of == "edges" else VERTEX).members[column]
    return matrix_of(orbit.motif.graph if orbit.motif else igraph.Graph.Full(2)), orbit.position


def assert_cells(graph, table, meanings, induced=True):
    rows = tuple(table.index.to_frame().to_numpy(int).T)
    matrix, known = matrix_of(graph), {}
    expected = [brute_force(graph, matrix, *each, induced, known)[rows] for each in meanings]
    np.testing.assert_array_equal(table.to_numpy(), np.transpose(expected))


@pytest.mark.parametrize("of", ["vertices", "edges"])
@pytest.mark.parametrize(
    ("kind", "size"),
    [pytest.param(*each, marks=[pytest.mark.slow] * (each in WIDE)) for each in FAMILIES],
)
@settings(max_examples=6)
@given(density=st.sampled_from([0.6, 0.3, 0.85]), seed=st.integers(0, 10**6), induced=st.booleans())
def test_every_cell_matches_brute_force(kind, size, of, density, seed, induced):
    graph = random_graph(kind, 7 if size == 6 else 9, density, seed)
    table = mi.orbits(graph, size, of=of, kind=kind, induced=induced)
    assert table.index.tolist() == (graph.get_edgelist() if of == "edges" else graph.vs.indices)
    assert_cells(graph, table, [meaning_of(c, kind, size, of) for c in table.columns], induced)


@pytest.mark.slow
@settings(max_examples=25)
@given(small_graphs("undirected", most=11))
def test_the_five_node_formulas_match_brute_force(graph):
    meanings = [meaning_of(column, "undirected", 5, "vertices") for column in range(73)]
    assert_cells(graph, mi.orbits(graph, 5), meanings)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "size"), FAMILIES[:6])
def test_there_is_a_column_for_each_orbit(kind, size):
    """The motifs' symmetries are igraph's here."""
    found = {"vertices": int(kind == "undirected"), "edges": 0}
    for each_size in range(3 if kind == "undirected" else size, size + 1):
        for motif in mi.family(kind, each_size):
            graph, edge = motif.graph, tuple if kind == "directed" else frozenset
            moves = graph.get_isomorphisms_vf2()
            found["vertices"] += len({frozenset(images) for images in zip(*moves, strict=True)})
            found["edges"] += len(
                {frozenset(edge((m[a], m[b])) for m in moves) for a, b in graph.get_edgelist()}
            )
    for of, count in found.items():
        columns = mi.orbits([(0, 1)], size, of=of, kind=kind).columns
        assert columns.is_unique
        assert len(columns) == count


@pytest.mark.parametrize(("of", "word"), [("vertices", "vertex"), ("edges", "edge")])
def test_the_columns_are_orcas(shared, of, word):
    with (shared / "orbits.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["kind"] == word]
    meanings = [
        (
            matrix_of(igraph.Graph([tuple(map(int, edge)) for edge in row["edges"].split()])),
            tuple(map(int, row["representative"])),
        )
        for row in rows
    ]
    graph = random_graph("undirected", 12, 0.5, seed=2) | igraph.Graph.Full(5)
    table = mi.orbits(graph, 5, of=of)
    assert table.any().all()
    assert_cells(graph, table, meanings)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ca-GrQc.txt.gz", "p2p-Gnutella08.txt.gz"])
@pytest.mark.parametrize(("of", "word"), [("vertices", "vertex"), ("edges", "edge")])
def test_the_digests_of_orcas_tables(shared, name, of, word):
    expected = json.loads((shared / "data" / "orbits.json").read_text())[name][word]
    table = mi.orbits(shared / "data" / "graphs" / name, 5, of=of, kind="undirected")
    cells = table[table.any(axis=1) | (of == "edges")].to_numpy(object)
    assert len(cells) == expected["rows"]
    assert cells.sum(axis=0).tolist() == expected["sum"]
    assert cells.max(axis=0).tolist() == expected["max"]
    assert ((cells**2).sum(axis=0) % (2**61 - 1)).tolist() == expected["squares"]


@pytest.fixture
def small_pieces(monkeypatch):
    """Cut even a small graph's work into many pieces."""
    for name, value in {
        "passes.LEAST_STEPS": 100,
        "passes.ROWS_A_MERGE": 20,
        "orbits.four.VERTICES_A_BLOCK": 20,
        "orbits.indices.EDGES_A_BLOCK": 20,
        "orbits.solving.CELLS_A_BLOCK": 1000,
        "orbits.five.CELLS_A_BLOCK": 300,
    }.items():
        monkeypatch.setattr(f"minfer_ig.counting.{name}", value)


def enumerated(graph, size, of):
    """The enumerator's orbits of one size: a signed graph with no negative edge has no formula."""
    positive = graph.copy()
    positive.es["sign"] = 1
    table = mi.orbits(positive, size, of=of, kind="signed")
    return sorted(map(tuple, table.loc[:, table.any()].T.to_numpy().tolist()))


@pytest.mark.parametrize("of", ["vertices", "edges"])
def test_the_formulas_match_the_enumerator_where_rows_of_bits_take_two_words(of, small_pieces):
    graph = random_graph("undirected", 100, 0.85, seed=1)
    assert max(graph.coreness()) > 64
    table = mi.orbits(graph, 4, of=of, threads=3).iloc[:, 4 if of == "vertices" else 2 :]
    assert sorted(map(tuple, table.T.to_numpy().tolist())) == enumerated(graph, 4, of)


@pytest.mark.slow
@pytest.mark.parametrize(("vertices", "density", "skew"), [(70, 0.95, 0), (130, 0.05, 0.9)])
def test_five_nodes_by_formula_match_the_enumerated_edges(vertices, density, skew, small_pieces):
    """At a vertex, an edge's orbit is held as often as the vertex's positions have such an edge."""
    graph = random_graph("undirected", vertices, density, seed=4, skew=skew)
    at_vertices, on_edges = mi.orbits(graph, 5, threads=3), mi.orbits(graph, 5, of="edges")
    ends = [on_edges.droplevel(end) for end in (0, 1)]
    around = pd.concat(ends).groupby(level=0).sum().reindex(at_vertices.index, fill_value=0)
    holds = np.zeros((73, 68), int)
    for orbit, edge_orbit in product(range(15, 73), range(12, 68)):
        motif, (vertex,) = meaning_of(orbit, "undirected", 5, "vertices")
        other, (a, b) = meaning_of(edge_orbit, "undirected", 5, "edges")
        if (motif == other).all():
            edges = {frozenset(way) for way in layings(motif, motif, True)[:, [a, b]].tolist()}
            holds[orbit, edge_orbit] = sum(vertex in edge for edge in edges)
    np.testing.assert_array_equal((at_vertices.to_numpy() @ holds)[:, 12:], around.iloc[:, 12:])


@pytest.mark.parametrize("of", ["vertices", "edges"])
@pytest.mark.parametrize(("kind", "size"), [("undirected", 5), ("directed", 3), ("signed", 4)])
def test_threads_change_nothing_and_progress_rises(kind, size, of, request):
    graph, fractions = random_graph(kind, 90, 0.08, seed=2, skew=0.6), []
    expected = mi.orbits(graph, size, of=of, kind=kind, threads=1)
    request.getfixturevalue("small_pieces")
    found = mi.orbits(graph, size, of=of, kind=kind, threads=3, progress=fractions.append)
    pd.testing.assert_frame_equal(found, expected)
    assert (np.diff(fractions) > -1e-12).all()
    assert fractions[-1] == 1


@pytest.mark.parametrize(("size", "of"), [(4, "vertices"), (5, "vertices"), (5, "edges")])
def test_an_exception_from_progress_stops_the_work(size, of, small_pieces):
    def interrupt(fraction):
        if fraction < 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        mi.orbits(igraph.Graph.Full(60), size, of=of, progress=interrupt)


@pytest.mark.slow
def test_counts_are_exact_past_64_bits():
    n = 200_000
    edges = np.column_stack([np.tile([0, 1], n), np.arange(2, n + 2).repeat(2)])
    table = mi.orbits(edges, 5)
    hub = {0: n, 1: n, 2: comb(n, 2), 7: comb(n, 3), 8: comb(n, 2), 23: comb(n, 4), 50: comb(n, 3)}
    assert comb(n, 4) > 2**64
    assert table.loc[1].tolist() == [hub.get(orbit, 0) for orbit in range(73)]
    assert table.loc[9, [22, 49]].tolist() == [2 * comb(n - 1, 3), comb(n - 1, 2)]
    assert table.columns[table.dtypes != np.int64].tolist() == [23]
    assert mi.orbits(edges, 5, induced=False).loc[0, 21] == n * comb(n - 1, 2)
    assert mi.vertex_counts(edges, 5).loc[0, "4-leaf star"] == comb(n, 4)
    estimates = mi.orbits(edges, 5, p=0.5, unit="bucket")
    assert estimates.loc[0, 23] == pytest.approx(16 * comb(n, 4))


@pytest.mark.slow
@pytest.mark.parametrize("leaves", [121_977, 121_978, 145_056, 145_057])
def test_a_column_holds_python_integers_from_where_it_must(leaves):
    column = mi.orbits(np.column_stack([np.zeros(leaves, int), np.arange(leaves) + 1]), 5)[23]
    assert column[0] == comb(leaves, 4)
    assert column.dtype == (np.int64 if comb(leaves, 4) < 2**63 else object)


@pytest.mark.parametrize("induced", [True, False])
def test_both_solvers_agree(induced, monkeypatch):
    graph = random_graph("undirected", 40, 0.4, seed=5, skew=0.3)
    expected = mi.orbits(graph, 5, induced=induced)
    monkeypatch.setattr(
        "minfer_ig.counting.orbits.solving._solve_narrow_rows", lambda v, *_: np.arange(len(v))
    )
    pd.testing.assert_frame_equal(mi.orbits(graph, 5, induced=induced), expected)


def test_rows_carry_the_users_ids_and_follow_the_input():
    rows = [("c", "b"), ("a", "a"), ("a", "b"), ("b", "c"), ("z", "z"), ("a", "b"), ("a", "c")]
    assert mi.orbits(rows, 3)[3].to_dict() == {"a": 1, "b": 1, "c": 1, "z": 0}
    edges = mi.orbits(rows, 3, of="edges")
    assert edges.index.tolist() == [("c", "b"), ("a", "b"), ("a", "c")]
    assert edges.attrs["notes"] == ("2 loops ignored.", "2 repeated edges merged.")
    arcs = mi.orbits(rows, 3, of="edges", kind="directed")
    assert arcs.index.tolist() == [("c", "b"), ("a", "b"), ("b", "c"), ("a", "c")]


def test_few_edges_among_many_vertices_and_names_that_repeat():
    graph = igraph.Graph(1000, [(900, 5), (5, 70), (70, 333)])
    assert mi.orbits(graph, of="edges")[3].to_dict() == {(5, 900): 0, (5, 70): 1, (70, 333): 0}
    assert mi.orbits(graph)[5].to_numpy().nonzero()[0].tolist() == [5, 70]
    graph = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": ["x", "y", "x"]})
    assert mi.orbits(graph, 3, of="edges").index.tolist() == [("x", "y"), ("y", "x")]


@pytest.mark.parametrize(("kind", "size"), FAMILIES)
def test_a_graph_with_no_edge_has_rows_of_zeros(kind, size):
    graph = random_graph(kind, 3, 0, seed=0)
    for function in mi.orbits, mi.vertex_counts:
        table = function(graph, size, kind=kind)
        assert (len(table), table.to_numpy().sum()) == (3, 0)
    assert len(mi.orbits(graph, size, kind=kind, of="edges")) == 0


def test_the_roles_in_a_feed_forward_loop():
    table = mi.orbits([("x", "y"), ("y", "z"), ("x", "z")], 3, kind="directed")
    roles = {vertex: column[:-2] for vertex, column in table.idxmax(axis=1).items()}
    assert roles == {"x": "030T: source", "y": "030T: relay", "z": "030T: sink"}


def outcomes(graph, unit, p):
    """(chance, sample, which vertices are in it), for every way that sampling can fall."""
    count = graph.vcount()
    if unit in ("pair", "arc"):
        yield from ((*outcome, np.ones(count)) for outcome in all_samples(graph, unit, p))
        return
    chances = [p] * round(1 / p) if unit == "bucket" else [1 - p, p]
    for group in map(np.array, product(range(len(chances)), repeat=count)):
        inside = np.ones(count) if unit == "bucket" else group
        kept = [e for e in graph.es if group[e.source] == group[e.target] and inside[e.source]]
        sample = graph.subgraph_edges(kept, delete_vertices=False)
        yield np.prod(np.take(chances, group)), sample, inside


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "size", "unit"),
    [
        *(("undirected", 5, unit) for unit in ("pair", "bucket", "vertex")),
        *(("directed", 3, unit) for unit in ("pair", "arc", "bucket", "vertex")),
        ("directed", 4, "arc"),
        ("signed", 4, "pair"),
        ("signed-directed", 3, "arc"),
    ],
)
def test_a_vertexs_row_is_unbiased_given_that_the_vertex_is_in_the_sample(kind, size, unit):
    arcs = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 1)]
    graph = igraph.Graph(arcs, directed=KINDS[kind].directed)
    graph.add_edge(1, 0 if graph.is_directed() else 3)
    graph.es["sign"], graph.vs["type"] = [1, -1, 1], list("abaab")
    tables = [
        lambda graph, **design: mi.orbits(graph, size, kind=kind, **design),
        lambda graph, **design: mi.orbits(graph, size, kind=kind, induced=False, **design),
        lambda graph, **design: mi.vertex_counts(graph, size, kind=kind, **design),
    ]
    if kind == "directed" and size == 3:
        tables.append(lambda graph, **design: mi.vertex_counts(graph, types="type", **design))
    p = 1 / 3 if unit != "bucket" or size == 3 else 1 / 2
    every_way = list(outcomes(graph, unit, p))
    chance_inside = sum(chance * inside for chance, _, inside in every_way)
    for table in tables:
        mean = sum(
            c * table(sample, p=p, unit=unit, threads=1).to_numpy() for c, sample, _ in every_way
        )
        np.testing.assert_allclose(mean / chance_inside[:, None], table(graph), atol=1e-8)


@pytest.mark.parametrize("unit", ["pair", "bucket", "vertex"])
def test_a_sample_that_records_its_design_is_estimated_at_vertices_only(unit):
    sample = mi.sample_edges(igraph.Graph.Full(30), 0.5, unit=unit, rng=1)
    table = mi.orbits(sample, 3)
    assert table[0].tolist() == [2 * degree for degree in sample.degree()]
    assert "p = 0.5" in table.attrs["notes"][-1]
    with pytest.raises(mi.InputError, match="whole graphs only"):
        mi.orbits(sample, of="edges")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "size", "letters"),
    [
        *((kind, sizes[-1], "") for kind, sizes in mi.sizes().items()),
        *((kind, 3, letters) for kind in KINDS for letters in ("ab", "abcdefg")),
        *((kind, sizes[-1], "abc") for kind, sizes in mi.sizes(typed=True).items()),
        ("undirected", 4, "a"),
        ("undirected", 6, ""),
        ("signed-directed", 3, ""),
    ],
)
def test_vertex_counts_of_every_family_match_brute_force(kind, size, letters):
    graph, options = random_graph(kind, 10, 0.45, seed=size), {"kind": kind}
    if letters:
        graph.vs["type"], options["types"] = list(letters * 10)[:10], "type"
    table, family = (
        mi.vertex_counts(graph, size, **options),
        mi.count(graph, size, **options).family,
    )
    assert tuple(table.columns) == family.names
    found = {
        form_of_motif(family[name]): table[name].tolist() for name in table.columns[table.any()]
    }
    assert found == {
        form: np.bincount(np.ravel(sets), minlength=10).tolist()
        for form, sets in sets_by_form(graph, size).items()
    }


def test_a_large_family_is_estimated_at_vertices_from_buckets_but_not_from_pairs():
    graph = random_graph("directed", 9, 0.5, seed=1)
    estimates = mi.vertex_counts(graph, 5, p=0.5, unit="bucket")
    pd.testing.assert_frame_equal(estimates, 16.0 * mi.vertex_counts(graph, 5))
    with pytest.raises(mi.InputError, match="unit='bucket'"):
        mi.vertex_counts(graph, 5, p=0.5, unit="pair")


def test_typed_signed_triads_at_a_hub_are_credited_with_no_enumeration(no_enumeration):
    """Listing these 2 × 10¹⁰ wedges would take minutes."""
    n = 200_000
    edges = np.column_stack([np.zeros(n, int), np.arange(1, n + 1), np.tile([1, -1], n // 2)])
    types = pd.Series(np.arange(n + 1) % 3)
    table = mi.vertex_counts(edges, kind="signed-directed", types=types)
    assert table.sum(axis=1).tolist() == [comb(n, 2), *[n - 1] * n]


@pytest.mark.parametrize("size", [3, 4])
def test_the_copies_on_an_edge_are_those_that_go_with_it(size):
    graph = random_graph("undirected", 12, 0.5, seed=6)
    pairs = prepare(graph, size, None, "sign").pairs
    whole = mi.count(graph, size, induced=False).counts
    found = copies_on_edges(pairs, size, Workers())
    for u, v, copies in zip(pairs.u.tolist(), pairs.v.tolist(), found, strict=True):
        assert (copies == whole - mi.count(graph - (u, v), size, induced=False).counts).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"of": "nodes"}, "'vertices', 'edges'"),
        ({"induced": "no"}, "True or False"),
        ({"size": 7}, "vertex_counts"),
        ({"size": 2}, "Offered"),
        ({"unit": "bucket"}, "no sampling rate"),
        ({"threads": 0}, "threads must be a positive integer, not 0"),
    ],
)
def test_bad_options_are_refused_with_a_remedy(options, message):
    with pytest.raises(mi.InputError, match=message):
        mi.orbits([(0, 1), (1, 2)], **options)


@pytest.mark.parametrize(
    ("function", "make", "size", "message"),
    [
        (mi.count, lambda: igraph.Graph.Full(400), 5, "10,586,800 triangles.*sample"),
        (mi.orbits, lambda: igraph.Graph.Full(400), 5, "10,586,800 triangles.*sample"),
        (mi.vertex_counts, lambda: igraph.Graph.Full(400), 5, "10,586,800 triangles.*sample"),
        (mi.orbits, lambda: igraph.Graph.Ring(200_000), 5, "200,000 rows and 73 columns"),
        (mi.orbits, lambda: igraph.Graph.Ring(10_000, directed=True), 4, "10,000 rows"),
        (mi.vertex_counts, lambda: igraph.Graph.Ring(40_000, directed=True), 4, "40,000 rows"),
    ],
)
def test_what_cannot_fit_in_memory_is_refused(function, make, size, message, monkeypatch):
    monkeypatch.setattr("minfer_ig.runtime.memory.free_memory", lambda: 100_000_000)
    with pytest.raises(mi.InputError, match=message):
        function(make(), size, threads=1)


def test_the_manuals_examples_run():
    page, scope = Path(__file__).parents[2] / "docs" / "orbits.md", {}
    for block in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
        exec(block, scope)
    assert scope["loop"].filter(like="030T").sum().tolist() == [1, 1, 1]


@pytest.mark.parametrize("function", [mi.orbits, mi.vertex_counts])
def test_ids_from_0_with_a_gap_get_a_note_that_gives_them_their_rows(function):
    edges = np.array([[4, 1], [1, 0], [0, 5]])
    table = function(edges, 3)
    (note,) = table.attrs["notes"]
    assert "2 are in no edge" in note
    assert "reindex(range(6), fill_value=0)" in note
    whole = function(igraph.Graph(edges.tolist()), 3)
    assert table.reindex(range(6), fill_value=0).equals(whole)
    assert not whole.attrs["notes"]
    assert not function(edges * 1000, 3).attrs["notes"]


@pytest.mark.slow
@pytest.mark.parametrize("size", [5, 6])
def test_room_for_the_table_alone_is_refused_before_any_work(size, monkeypatch):
    graph, columns = igraph.Graph.Ring(200_000), {5: 73, 6: 480}[size]
    monkeypatch.setattr("minfer_ig.runtime.memory.free_memory", lambda: 9 * 200_000 * columns)
    with monkeypatch.context() as patch:
        patch.setattr("minfer_ig.counting.orbits.tables.solve", pytest.fail)
        with pytest.raises(mi.InputError, match="choose a smaller size"):
            mi.orbits(graph, size)
    assert mi.orbits(graph, 4).shape == (200_000, 15)


@pytest.mark.parametrize("function", [mi.orbits, mi.vertex_counts])
def test_memory_that_runs_out_after_all_is_an_input_error(function, monkeypatch):
    def run_out(*_):
        raise MemoryError

    monkeypatch.setattr("minfer_ig.counting.orbits.tables.solve", run_out)
    with pytest.raises(mi.InputError, match="memory ran out"):
        function(igraph.Graph.Ring(9), 5)
