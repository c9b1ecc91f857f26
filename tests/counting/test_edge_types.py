"""Edge types: every offered kind, size and number of them, against brute force."""

import pickle
from collections import Counter
from functools import cache
from itertools import combinations, permutations

import igraph
import numpy as np
import pandas as pd
import pytest
import sympy

import minfer_ig as mi
from minfer_ig.motifs.alignment import align

OFFERED = [
    (kind, size, count)
    for count in range(1, 10)
    for kind, sizes in mi.sizes(edge_types=count).items()
    for size in sizes
]


def typed_graph(kind, names, vertices=8, density=0.55, seed=0, vertex_types=""):
    """Every type occurs. A joined pair has each type, each way, by chance."""
    rng, directed, rows = np.random.default_rng(seed), kind == "directed", []
    for u, v in combinations(range(vertices), 2):
        possible = [(u, v, name) for name in names] + [(v, u, name) for name in names] * directed
        if rng.random() < density:
            chosen = rng.random(len(possible)) < 0.25
            chosen[rng.integers(len(possible))] = True
            rows += [row for row, is_chosen in zip(possible, chosen, strict=True) if is_chosen]
    rows += [(0, 1, name) for name in names if name not in {row[2] for row in rows}]
    graph = igraph.Graph(vertices, [row[:2] for row in rows], directed=directed)
    graph.es["type"] = [row[2] for row in rows]
    if vertex_types:
        graph.vs["type"] = rng.choice(list(vertex_types), vertices).tolist()
    return graph


def table_of(graph):
    """[u, v] has the bit of each letter that types an edge from u to v; [u, u] is u's type."""
    table = np.zeros((graph.vcount(),) * 2, np.int64)
    for (u, v), letter in zip(graph.get_edgelist(), graph.es["type"], strict=True):
        table[u, v] |= 1 << ord(letter) - ord("a")
    if "type" in graph.vs.attributes():
        np.fill_diagonal(table, list(map(ord, graph.vs["type"])))
    return table if graph.is_directed() else table | table.T


@cache
def orders(vertices, size):
    return np.array(list(permutations(range(vertices), size)))


def arrangements(table, size):
    """The table of each ordered choice of `size` vertices."""
    order = orders(len(table), size)
    return table[order[:, :, None], order[:, None]]


def form_of(table):
    rows = arrangements(table, len(table)).reshape(-1, table.size)
    return rows[np.lexsort(rows.T)[0]].tobytes()


def sets_by_form(graph, size):
    table, found = table_of(graph), {}
    for vertices in combinations(range(graph.vcount()), size):
        if graph.induced_subgraph(vertices).is_connected(mode="weak"):
            found.setdefault(form_of(table[np.ix_(vertices, vertices)]), []).append(vertices)
    return found


def by_name(census):
    return {name: n for name, n in zip(census.family.names, census.counts, strict=True) if n}


def test_the_numbers_of_types_that_are_offered():
    assert {(kind, size): count for kind, size, count in OFFERED} == {
        **{("undirected", size): most for size, most in enumerate([8, 5, 3, 2, 1, 1], 3)},
        **{("directed", size): most for size, most in enumerate([4, 2, 1, 1], 3)},
    }


@pytest.mark.parametrize(
    ("kind", "size", "count", "vertex_types"),
    [
        pytest.param(kind, size, count, types, marks=[pytest.mark.slow] * (size > 3))
        for kind, size, count in OFFERED
        for types in ["", "EI"][: 1 + (size <= 5)]
    ],
)
def test_counts_vertices_and_instances_match_brute_force(kind, size, count, vertex_types):
    vertices = max(size + 1, 8)
    graph = typed_graph(kind, "abcdefgh"[:count], vertices, 0.55, size * count, vertex_types)
    options = {"edge_types": "type", "types": "type" if vertex_types else None}
    expected, census = sets_by_form(graph, size), mi.count(graph, size, **options)
    found = [census.family.motifs[index] for index in np.flatnonzero(census.counts)]
    sets = {motif.name: expected[form_of(table_of(motif.graph))] for motif in found}
    assert len(sets) == len(expected) > 1
    assert by_name(census) == {name: len(each) for name, each in sets.items()}
    assert by_name(mi.count(graph, size, method="enumerate", **options)) == by_name(census)

    at_vertices = mi.vertex_counts(graph, size, **options)
    assert at_vertices.to_numpy().sum() == size * census.counts.sum()
    for name, each in sets.items():
        assert (at_vertices[name] == np.bincount(np.ravel(each), minlength=vertices)).all()

    for motif in found[:: len(found) // 3 + 1]:
        turned = motif.graph.permute_vertices([*range(1, size), 0])
        for key in (motif, motif.name, *motif.aliases, turned, turned.to_networkx()):
            assert census.family[key] == motif
        instances = list(mi.instances(graph, motif.name, size=size, **options))
        assert sorted(tuple(sorted(each)) for each in instances) == sets[motif.name]
        for each in instances:
            assert (table_of(graph)[np.ix_(each, each)] == table_of(motif.graph)).all()


@pytest.mark.parametrize(
    ("kind", "size", "names", "vertex_types"),
    [
        ("directed", 3, "ab", ""),
        ("directed", 3, "abcd", ""),
        ("directed", 3, "abcd", "EFGHI"),
        ("directed", 4, "ab", ""),
        ("undirected", 3, "abcdefgh", ""),
        ("undirected", 4, "ab", ""),
        ("undirected", 4, "abcd", ""),
        ("undirected", 5, "ab", ""),
    ],
)
def test_summed_over_the_types_the_counts_are_the_plain_ones(kind, size, names, vertex_types):
    graph = typed_graph(kind, names, 60, 0.5 / size, vertex_types=vertex_types)
    options = {"edge_types": "type", "types": "type" if vertex_types else None}
    sums = Counter()
    for name, count in by_name(mi.count(graph, size, threads=2, **options)).items():
        sums[name.partition(" (")[0]] += count
    assert sums == by_name(mi.count(graph, size))


@pytest.mark.parametrize(("size", "names"), [(3, "abc"), (4, "ab")])
def test_a_copy_may_have_further_types_on_its_pairs(size, names):
    graph = typed_graph("undirected", names, 7, 0.8)
    census = mi.count(graph, size, edge_types="type", induced=False)

    def embeddings(pattern, host):
        wanted = table_of(pattern)
        return (arrangements(table_of(host), size) & wanted == wanted).all(axis=(1, 2)).sum()

    for motif in census.family:
        symmetries = embeddings(motif.graph, motif.graph)
        assert census[motif] * symmetries == embeddings(motif.graph, graph)


@pytest.mark.slow
@pytest.mark.parametrize("induced", [True, False])
@pytest.mark.parametrize(("size", "names"), [(3, "ab"), (3, "abc"), (4, "ab")])
def test_orbits_match_brute_force(size, names, induced):
    graph = typed_graph("undirected", names, 6, 0.8)
    family = mi.family("undirected", size, edge_types=list(names))
    frame = mi.orbits(graph, size, edge_types="type", induced=induced)
    there = arrangements(table_of(graph), size)
    for column, counts in frame.items():
        name, _, role = column.rpartition(": ")
        wanted, position = table_of(family[name].graph), int(role.split()[-1])
        fits = ((there if induced else there & wanted) == wanted).all(axis=(1, 2))
        symmetries = orders(size, size)[(arrangements(wanted, size) == wanted).all(axis=(1, 2))]
        matches = np.bincount(orders(6, size)[fits, position], minlength=6)
        assert (counts * (symmetries[:, position] == position).sum() == matches).all()


def test_the_orbits_of_an_edge_are_those_of_its_pair():
    graph = igraph.Graph([(0, 1), (0, 1), (1, 2), (1, 3)], edge_attrs={"type": list("abaa")})
    frame = mi.orbits(graph, 3, of="edges", edge_types="type")
    rows = {edge: row[row > 0].to_dict() for edge, row in frame.iterrows()}
    at_a_leaf = {"wedge (a): 0-1": 1, "wedge (a, a+b): 0-1": 1}
    assert rows == {(0, 1): {"wedge (a, a+b): 0-2": 2}, (1, 2): at_a_leaf, (1, 3): at_a_leaf}


@pytest.mark.parametrize(
    ("size", "names", "length"), [(3, "ab", 16), (3, "abc", 112), (4, "ab", 250)]
)
def test_p_gives_the_expected_counts_over_all_samples_of_pairs(size, names, length):
    graph, p = typed_graph("undirected", names, 5, 0.7, seed=3), 0.3
    family = mi.family("undirected", size, edge_types=list(names))
    assert len(family) == length
    index = {form_of(table_of(motif.graph)): i for i, motif in enumerate(family)}
    pairs, expected = sorted(set(graph.get_edgelist())), np.zeros(length)
    for number in range(size - 1, len(pairs) + 1):
        for kept in combinations(pairs, number):
            sample = graph.subgraph_edges([e for e in graph.es if e.tuple in kept], False)
            for form, sets in sets_by_form(sample, size).items():
                expected[index[form]] += len(sets) * p**number * (1 - p) ** (len(pairs) - number)
    counts = mi.count(graph, size, edge_types="type").counts.astype(float)
    assert family.matrix(p) @ counts == pytest.approx(expected)
    assert family.inverse(p) @ expected == pytest.approx(counts)
    assert not np.tril(family.phi, -1).any()


def test_the_symbolic_matrices():
    family, p = mi.family("undirected", 3, edge_types=["b", "a"]), sympy.Symbol("p")
    wedge, triangle = family.index("wedge (a, b)"), family.index("triangle (a, a, b)")
    assert family.P[wedge, triangle] == 2 * p**2 * (1 - p)
    assert (family.P * family.P_inv).subs(p, sympy.Rational(1, 3)) == sympy.eye(16)
    assert pickle.loads(pickle.dumps(family)) == family


def test_names_list_the_types_of_the_shapes_edges():
    rows = [("x", "y", "syn"), ("x", "z", "syn"), ("x", "z", "gap"), ("y", "z", "gap")]
    frame = pd.DataFrame(rows, columns=["source", "target", "link"])
    census = mi.count(frame, kind="directed", edge_types="link")
    (motif,) = census.family
    assert motif.name == "030T (syn, gap+syn, gap)"
    assert census.family.edge_types == ("gap", "syn")
    assert census["Feed-forward loop(syn,syn + gap , gap)"] == 1
    assert census["030T (syn)"] == 0
    assert census.family["030T (syn, syn, syn)"].name == "030T (syn)"
    assert pickle.loads(pickle.dumps(census))[motif] == 1


@pytest.mark.parametrize(("kind", "size"), [("directed", 3), ("undirected", 4)])
def test_a_name_does_not_depend_on_the_other_types(kind, size):
    graph = typed_graph(kind, "bd", 12, vertex_types="EI")
    wider = graph + igraph.Graph(2, [(0, 1)] * 2, graph.is_directed())
    wider.es[-2:]["type"], wider.vs[-2:]["type"] = ["a", "c"], ["A", "F"]
    one, other = (mi.count(g, size, edge_types="type", types="type") for g in (graph, wider))
    assert list(by_name(one).items()) == list(by_name(other).items())
    union, rows = align([(one.family, one.counts), (other.family, other.counts)])
    assert union.names == other.family.names
    assert rows[0].tolist() == rows[1].tolist()


@pytest.mark.parametrize(
    "odd", ["a+b", "x, y", 'say "no"', "[1]", "f(x)", "<b>&$", "α β", "a\\", "a\nb", "Up-Down"]
)
def test_any_text_can_be_a_type(odd):
    family = mi.family("undirected", 3, edge_types=[odd, "a"], types=[odd, "b"])
    assert [family.index(name) for name in family.names] == list(range(len(family)))


def test_the_notes_count_each_type_as_an_edge_of_its_own():
    graph = igraph.Graph([(0, 1), (0, 1), (1, 0), (1, 0), (1, 2)], directed=True)
    graph.es["type"] = list("abaaa")
    assert mi.count(graph, edge_types="type").notes == ("1 repeated edge merged.",)
    notes = mi.count(graph, kind="undirected", edge_types="type").notes
    assert notes == ("Directions dropped; 1 mutual pair merged.", "1 repeated edge merged.")


def test_too_many_types_are_refused_with_what_would_do():
    graph = typed_graph("directed", "abc")
    with pytest.raises(mi.InputError) as error:
        mi.count(graph, 4, edge_types="type")
    assert str(error.value) == (
        "There are 3 edge types ('a', 'b' and 'c'), and directed 4-node motifs can have 2 at "
        "most: merge or drop types, to leave 2, or use size=3, or use kind='undirected'."
    )
    assert mi.count(graph, 3, edge_types="type").counts.any()
    assert mi.count(graph, 4, kind="undirected", edge_types="type").counts.any()
    graph.es.select(type="c")["type"] = "b"
    assert mi.count(graph, 4, edge_types="type").counts.any()
    many = igraph.Graph.Ring(300)
    many.es["type"] = range(300)
    with pytest.raises(mi.InputError, match=r"300 edge types .* to leave 8\.$"):
        mi.count(many, edge_types="type")


def test_signs_are_refused_and_can_be_made_types():
    graph = igraph.Graph([(0, 1), (0, 2)], edge_attrs={"type": ["a", "a"], "sign": [1, -1]})
    with pytest.raises(mi.InputError, match=r"part of its edge's type, and use kind='undirected'"):
        mi.count(graph, kind="signed", edge_types="type")
    with pytest.raises(mi.InputError, match="cannot go with signs"):
        mi.family("signed", 3, edge_types=["a"])
    graph.es["type"] = ["a up", "a down"]
    assert mi.count(graph, kind="undirected", edge_types="type")["wedge (a up, a down)"] == 1


def test_a_key_must_have_edge_types_just_if_the_motifs_do():
    graph = igraph.Graph([(0, 1), (0, 2)], edge_attrs={"type": ["a", "b"]})
    typed, plain = mi.count(graph, edge_types="type"), mi.count(graph)
    for census, key, message in [
        (typed, "wedge", r"one for each edge, as in 'wedge \(a\)'"),
        (typed, "wedge (c)", "No edge has the type 'c': choose from 'a' and 'b'"),
        (typed, "wedge (a, b, a)", r"not among .* 'wedge \(a\)'"),
        (typed, "wedge (a,)", "not among"),
        (typed, igraph.Graph.Ring(3), "give the graph the edge attribute 'type'"),
        (plain, "wedge (a)", "pass edge_types="),
    ]:
        with pytest.raises(mi.InputError, match=message):
            census[key]
    assert (typed["wedge (a)"], typed[graph]) == (0, 1)
    with pytest.warns(mi.SampleWarning, match="types of the motif's edges were ignored"):
        assert plain[graph] == 1


def test_a_graph_with_no_edges():
    assert not mi.count(igraph.Graph(3), edge_types="type").counts.any()


def test_the_chemical_links_of_the_worm_hold_its_feed_forward_loops(shared):
    path = shared / "data" / "logs" / "worm-white-1986.tsv"
    census, loops = mi.count(path, kind="directed", edge_types="type"), 0
    for motif, count in zip(census.family, census.counts, strict=True):
        chemical = motif.graph.es.select(type="chemical").subgraph()
        loops += count * (chemical.vcount() == 3 and chemical.triad_census().t030T)
    assert loops == 1777
