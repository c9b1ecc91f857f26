"""Larger motifs, signed arcs and types: every cell of the table of sizes."""

import json
import re
from itertools import permutations
from math import comb

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import (
    FAMILIES,
    form_of_motif,
    matrix_of,
    random_graph,
    sets_by_form,
    small_graphs,
    types_of,
)

import minfer_ig as mi
from minfer_ig.counting.esu.census import Tallying, enumerate_motifs
from minfer_ig.counting.esu.credit import credit_subgraphs
from minfer_ig.counting.esu.running import forecast
from minfer_ig.counting.preparation import prepare
from minfer_ig.counting.totals import take_census
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.motifs.family import spread
from minfer_ig.runtime.workers import Workers

CELLS = [
    (kind, size, typed)
    for typed in (False, True)
    for kind, sizes in mi.sizes(typed=typed).items()
    for size in sizes
]


def with_types(graph, letters, seed=0):
    graph.vs["type"] = np.random.default_rng(seed).choice(list(letters), graph.vcount()).tolist()
    return graph


def by_form(census):
    return {form_of_motif(m): n for m, n in zip(census.family, census.counts, strict=True) if n}


def test_the_sizes_that_are_offered():
    largest = {
        kind: (sizes[-1], mi.sizes(typed=True)[kind][-1]) for kind, sizes in mi.sizes().items()
    }
    assert largest == {
        "undirected": (8, 5),
        "directed": (6, 5),
        "signed": (6, 5),
        "signed-directed": (4, 4),
    }


@pytest.mark.parametrize(
    ("kind", "size", "typed"),
    [pytest.param(*cell, marks=[pytest.mark.slow] * (cell[1] > 3)) for cell in CELLS],
)
@settings(max_examples=8)
@given(data=st.data())
def test_counts_names_and_instances_match_brute_force(kind, size, typed, data):
    density, seed = data.draw(st.sampled_from([0.3, 0.55, 0.9])), data.draw(st.integers(0, 10**6))
    graph, options = random_graph(kind, max(size + 2, 8), density, seed), {"kind": kind}
    if typed:
        with_types(graph, data.draw(st.sampled_from(["a", "ab", "abcde"])), seed)
        options["types"] = "type"
    expected = sets_by_form(graph, size)
    census = mi.count(graph, size, threads=data.draw(st.integers(1, 3)), **options)
    assert by_form(census) == {form: len(sets) for form, sets in expected.items()}
    assert by_form(mi.count(graph, size, method="enumerate", **options)) == by_form(census)
    assert len(set(census.family.names)) == len(census.family)
    for index in np.flatnonzero(census.counts)[::7]:
        motif = census.family.motifs[index]
        turned = motif.graph.permute_vertices([*range(1, size), 0])
        for key in (motif, motif.name, *motif.aliases, turned, turned.to_networkx()):
            assert census.family.index(key) == index
        found = list(mi.instances(graph, motif.name, size=size, types=options.get("types")))
        assert sorted(tuple(sorted(each)) for each in found) == expected[form_of_motif(motif)]
        for vertices in map(list, found):
            assert (matrix_of(graph)[np.ix_(vertices, vertices)] == matrix_of(motif.graph)).all()
            assert (types_of(graph)[vertices] == types_of(motif.graph)).all()


@given(small_graphs("undirected", most=13))
def test_six_nodes_match_igraph(graph):
    census, by_isoclass = mi.count(graph, 6), graph.motifs_randesu(6)
    assert census.counts.tolist() == [by_isoclass[motif.isoclass] for motif in census.family]


@pytest.mark.parametrize(("kind", "size"), FAMILIES)
def test_the_enumerator_matches_the_formulas_on_a_graph_with_hubs(kind, size):
    prepared = prepare(random_graph(kind, 150, 0.05, seed=3, skew=0.8), size, kind, "sign")
    found = spread(prepared.family, *enumerate_motifs(prepared.pairs, size, Workers(3)))
    assert found.tolist() == take_census(prepared.pairs, prepared.family, Workers())[1].tolist()


@pytest.mark.slow
@pytest.mark.parametrize("size", [3, 4])
def test_typed_counts_sum_to_the_plain_ones_when_tables_overflow(size, monkeypatch):
    monkeypatch.setattr("minfer_ig.counting.formulas.any_triads.EDGES_A_SHARD", 50)
    graph = with_types(random_graph("directed", 90, 0.12, seed=1, skew=0.5), "abcdefghijklmnop")
    typed, plain = mi.count(graph, size, types="type").summary(), mi.count(graph, size).summary()
    assert len(typed) > 2_000
    sums = typed["count"].groupby(lambda name: name.partition(" [")[0]).sum()
    assert sums.to_dict() == plain["count"][plain["count"] > 0].to_dict()


@pytest.mark.slow
def test_the_reference_counts_of_larger_motifs(shared):
    for name, families in json.loads((shared / "data" / "larger.json").read_text()).items():
        for key, reference in families.items():
            kind, size = key.split()[0], int(key.split()[1])
            if "Gnutella" in name and size == 6:
                continue
            census = mi.count(shared / "data" / "graphs" / name, size, kind=kind)
            expected = {key: n for key, n in reference["counts"].items() if n}
            assert np.count_nonzero(census.counts) == len(expected)
            for key, n in expected.items():
                if kind == "directed":
                    motif = igraph.Graph.Adjacency(np.reshape([*map(int, key)], (5, 5)).tolist())
                else:
                    motif = igraph.Graph.Isoclass(6, int(key))
                assert census[motif] == n


def test_typed_triads_at_a_hub_are_counted_with_no_enumeration(no_enumeration):
    leaves = 400_000
    arcs = np.column_stack([np.zeros(leaves, int), np.arange(1, leaves + 1), np.ones(leaves, int)])
    arcs[::4, 2] = -1
    census = mi.count(arcs, kind="signed-directed")
    assert census["021D +-"] == census["out-star -+"] == 100_000 * 300_000
    census = mi.count(arcs[:, :2], types={vertex: vertex % 2 for vertex in range(leaves + 1)})
    assert census["wedge [0, 1, 1]"] == comb(leaves // 2, 2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "size", "letters"),
    [
        ("undirected", 4, "ab"),
        ("undirected", 6, ""),
        ("directed", 4, ""),
        ("signed", 4, ""),
        ("signed-directed", 3, ""),
    ],
)
def test_copies_that_need_not_be_induced(kind, size, letters):
    graph = random_graph(kind, 7, 0.75, seed=5)
    graph, options = (with_types(graph, letters), {"types": "type"}) if letters else (graph, {})
    census = mi.count(graph, size, kind=kind, induced=False, **options)
    assert np.count_nonzero(census.counts) > 20

    def embeddings(pattern, host):
        orders = np.array(list(permutations(range(host.vcount()), size)))
        wanted, there = matrix_of(pattern), matrix_of(host)[orders[:, :, None], orders[:, None]]
        fits = ((there == wanted) | (wanted == 0)).all(axis=(1, 2))
        return (fits & (types_of(host)[orders] == types_of(pattern)).all(axis=1)).sum()

    for motif in census.family:
        assert census[motif] * embeddings(motif.graph, motif.graph) == embeddings(
            motif.graph, graph
        )


@pytest.mark.parametrize("of_edges", [False, True])
@pytest.mark.parametrize(
    ("kind", "size", "letters"),
    [("undirected", 3, "ab"), ("undirected", 7, ""), ("signed-directed", 4, "ab")],
)
def test_subgraphs_are_credited_to_the_positions_that_they_hold(kind, size, letters, of_edges):
    graph = random_graph(kind, 10, 0.45, seed=2)
    graph = with_types(graph, letters) if letters else graph
    prepared = prepare(graph, size, kind, "sign", "type" if letters else None)
    lists, family = (
        adjacency_of(prepared.pairs),
        take_census(prepared.pairs, prepared.family, Workers())[0],
    )
    # The column is the motif and the degree there, which no symmetry changes.
    degrees = np.array([motif.graph.degree() for motif in family])
    at = degrees[:, :, None] + degrees[:, None] if of_edges else degrees
    columns = (at.T + 30 * np.arange(len(family))).T
    table = credit_subgraphs(lists, prepared.pairs, family, columns, 30 * len(family), Workers(2))

    names, rows = prepared.vertices[lists.vertex], [(v,) for v in range(len(lists.vertex))]
    if of_edges:
        table = table + table[lists.twin]
        rows = zip(lists.neighbour[lists.twin], lists.neighbour, strict=True)
    row_of = {tuple(names[list(row)]): index for index, row in enumerate(rows)}
    expected, forms = np.zeros_like(table), [form_of_motif(motif) for motif in family]
    for form, sets in sets_by_form(graph, size).items():
        for vertices in sets:
            degree = dict(zip(vertices, graph.induced_subgraph(vertices).degree(), strict=True))
            for row in set(permutations(vertices, 1 + of_edges)) & set(row_of):
                expected[row_of[row], 30 * forms.index(form) + sum(map(degree.get, row))] += 1
    assert expected.any()
    assert (table == expected).all()


def test_a_large_family_holds_what_occurs_and_gives_0_for_the_rest():
    census = mi.count(igraph.Graph.Ring(9), 8)
    assert not census.family.complete
    assert (census.family.names, census["8-path"]) == (("8-path",), 9)
    assert census["8-clique"] == census[nx.star_graph(7)] == 0
    assert census.family["7-leaf star"].graph.maxdegree() == 7
    assert "8-cycle" not in census.family
    assert len(mi.count([(0, 1)], 7).summary()) == 0
    with pytest.raises(mi.InputError, match="not among"):
        census["u8-3"]
    with pytest.raises(mi.InputError, match="too many for a matrix"):
        census.family.matrix(0.5)
    with pytest.raises(mi.InputError, match="induced=False needs a list"):
        mi.count(igraph.Graph.Ring(9), 8, induced=False)


def test_types_come_in_many_ways(tmp_path):
    graph = igraph.Graph([(0, 1), (0, 2), (2, 3)], vertex_attrs={"cell": list("EIIE")})
    mapping, table = dict(enumerate("EIIE")), tmp_path / "cells.csv"
    table.write_text("id,type\n0,E\n1,I\n2,I\n3,E\n")
    graph.write_graphml(str(tmp_path / "g.graphml"))
    edges = graph.get_edgelist()
    for given_graph, types in (
        (graph, "cell"),
        (graph.to_networkx(), "cell"),
        (tmp_path / "g.graphml", "cell"),
        (edges, mapping),
        (edges, {str(vertex): value for vertex, value in mapping.items()}),
        (np.array(edges), pd.Series(mapping, dtype="category")),
        (edges, table),
        (edges, str(table)),
    ):
        census = mi.count(given_graph, types=types)
        assert census["wedge [E, I, I]"] == census["wedge [I, E, E]"] == 1
        assert (census.counts.sum(), census.family.types) == (2, ("E", "I"))
    assert mi.count(edges, types={**mapping, 99: "glia"}).family.types == ("E", "I", "glia")


@pytest.mark.parametrize(
    ("types", "message"),
    [
        ({"a": "E", "b": "I"}, "no type for the vertex 'c'"),
        ({"a": "E", "b": None, "c": np.nan}, "vertices 'b' and 'c'"),
        (pd.Series({"a": "E", "b": "", "c": pd.NA}), "vertices 'b' and 'c'"),
        (pd.Series(list("EIEI"), list("abca")), "'a' has two types"),
        ({"a": 0, "b": 0, "c": 0} | {n: n for n in range(40)}, "limit is 32"),
        ({"a": [1], "b": 1, "c": 1}, "text or numbers"),
        ("cell", "neither a vertex attribute nor a file"),
        (["E", "I", "E"], "takes no list"),
    ],
)
def test_wrong_types_are_explained(types, message):
    with pytest.raises(mi.InputError, match=message):
        mi.count([("a", "b"), ("b", "c")], types=types)


@pytest.mark.slow
def test_the_forecast_is_near_the_true_number_of_subgraphs():
    graph = random_graph("undirected", 3000, 0.002, seed=1, skew=0.4)
    mi.count([(0, 1)], 6)  # compiling is no part of it
    pairs = prepare(graph, 5, None, "sign").pairs
    expected = forecast(Tallying(pairs.kind, 5), pairs).subgraphs
    assert 1 / 3 < expected / mi.count(graph, 5).counts.sum() < 3


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("minfer_ig.counting.esu.running.PATIENCE_SECONDS", 0)
    monkeypatch.setattr("minfer_ig.counting.esu.running.TRIAL_SECONDS", 0.2)


def long_warning(function, graph, size, **options):
    """The warning of work that is then cancelled, as soon as its progress has moved."""

    def cancel(fraction):
        if len(caught) and fraction > 0:
            raise InterruptedError

    with pytest.warns(mi.SampleWarning) as caught, pytest.raises(InterruptedError):
        function(graph, size, progress=cancel, **options)
    return str(caught[0].message)


@pytest.mark.slow
def test_a_long_count_leads_to_approximate(impatient):
    graph = igraph.Graph.Full_Bipartite(2, 20_000)
    assert re.search("years.*use approximate", long_warning(mi.count, graph, 8))
    estimate = mi.approximate(graph, 8, draws=20_000, rng=1)
    assert estimate["7-leaf star"] == pytest.approx(2 * comb(20_000, 7), rel=0.2)


@pytest.mark.slow
def test_long_orbits_lead_to_a_bucket_sample_or_for_edges_to_a_size_with_formulas(impatient):
    graph = igraph.Graph.Full_Bipartite(2, 3_000)
    warning = long_warning(mi.orbits, graph, 6)
    rate = float(re.search(r"unit='bucket' and p=([\d.e-]+)\.", warning)[1])
    assert 1e-2 < rate < 0.5
    assert mi.orbits(mi.sample_edges(graph, rate / 8, unit="bucket", rng=1), 6).to_numpy().any()
    assert "size=4" in long_warning(mi.orbits, graph, 5, of="edges")
    assert mi.orbits(graph, 4, of="edges").to_numpy().any()
