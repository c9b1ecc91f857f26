"""The "in-out" and "edges" nulls, against a list of every graph that they should give.

Each test of uniformity has a false alarm once in 10,000.
"""

from collections import Counter
from itertools import combinations, permutations, product

import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import brute_force, random_graph
from scipy.stats import chisquare

import minfer_ig as mi
from minfer_ig.counting.preparation import prepare
from minfer_ig.nulls.arcs import erdos_renyi
from minfer_ig.nulls.rewiring import find_mixing, rewire
from minfer_ig.nulls.wiring import classify_edges
from minfer_ig.runtime.workers import Workers

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")


def arcs_of(pairs):
    """{(tail, head, value)}"""
    rows = list(zip(pairs.u.tolist(), pairs.v.tolist(), strict=True))
    assert len({frozenset(row) for row in rows if row[0] != row[1]}) == len(rows)
    edges = pairs.kind.edges(zip(rows, pairs.label.tolist(), strict=True))
    return frozenset((*endpoints, value) for endpoints, value in edges.items())


def degrees(arcs, colours):
    out = Counter(("out", a, colours[b], value) for a, b, value in arcs)
    return out + Counter(("in", b, colours[a], value) for a, b, value in arcs)


def rewirings(pairs, colours, count):
    edges = classify_edges(pairs, np.array(colours, np.int64), by_arc=True)
    attempts = find_mixing(edges, 0, Workers()).attempts
    return [arcs_of(rewire(edges, attempts, seed, Workers())) for seed in range(count)]


def check_uniform(seen, expected):
    """`expected` holds the weight of each outcome."""
    assert len(expected) > 1 and set(seen) == set(expected)
    weights = np.array([expected[outcome] for outcome in seen])
    assert chisquare(list(seen.values()), weights * seen.total() / weights.sum()).pvalue > 1e-4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "colours"),
    [
        ("01 12 20", "000"),
        ("01 10 23 32", "0000"),
        ("01 10 12 20 23 31", "0000"),
        ("01 10 02 20 13 31 23 32", "0000"),
        ("01 10 12 23 34 40 03", "00000"),
        ("01 12 20 10- 21- 02-", "000"),
        ("01 10- 12 23- 30 21-", "0000"),
        ("01 12 20 03 41 34 43 24", "00011"),
    ],
)
def test_in_out_is_uniform_over_all_digraphs_with_those_degrees(text, colours):
    rows = [(int(word[0]), int(word[1]), -1 if "-" in word else 1) for word in text.split()]
    graph = igraph.Graph.TupleList(rows, directed=True, edge_attrs="sign")
    pairs = prepare(graph, 3, "signed-directed" if "-" in text else "directed", "sign").pairs
    colours = [int(colours[name]) for name in graph.vs["name"]]
    own = arcs_of(pairs)
    tails, values = zip(*((a, value) for a, _, value in own), strict=True)
    candidates = (
        frozenset(zip(tails, heads, values, strict=True))
        for heads in set(permutations([b for _, b, _ in own]))
    )
    expected = {
        arcs: 1
        for arcs in candidates
        if len({(a, b) for a, b, _ in arcs if a != b}) == len(own)
        and degrees(arcs, colours) == degrees(own, colours)
    }
    check_uniform(Counter(rewirings(pairs, colours, max(15 * len(expected), 150))), expected)


@given(
    kind=st.sampled_from(["directed", "signed-directed"]),
    colours=st.lists(st.integers(0, 1), min_size=8, max_size=20),
    density=st.sampled_from([0.5, 0.9, 1]),
    seed=st.integers(0, 10**6),
)
def test_in_out_keeps_every_degree(kind, colours, density, seed):
    pairs = prepare(random_graph(kind, len(colours), density, seed), 3, kind, "sign").pairs
    (arcs,) = rewirings(pairs, colours, 1)
    assert degrees(arcs, colours) == degrees(arcs_of(pairs), colours)


def test_in_out_lets_mutual_pairs_go_and_agrees_with_igraph():
    graph = random_graph("directed", 25, 0.3, seed=1, skew=0.4)
    ours = mi.significance(graph, null="in-out", nulls=200, rng=1)

    def shuffles():
        copy = graph.copy()
        for _ in range(200):
            copy.rewire(20 * copy.ecount())
            yield copy

    theirs = mi.significance(graph, null=shuffles())
    error = np.hypot(ours.null_sd, theirs.null_sd) / np.sqrt(200)
    assert (np.abs(ours.null_mean - theirs.null_mean) <= 5 * error).all()
    assert ours.null == "in-out" and ours.z[ours.family.index("201")] > 2


@pytest.mark.parametrize(
    ("kind", "vertices", "rows"),
    [
        ("undirected", 4, [(0, 1), (1, 2), (2, 3)]),
        ("undirected", 5, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (0, 2), (1, 3)]),
        ("directed", 3, [(0, 1), (1, 0), (1, 2)]),
        ("signed", 3, [(0, 1, 1), (1, 2, -1)]),
        ("signed-directed", 3, [(0, 1, 1), (1, 0, -1), (1, 2, 1), (2, 0, 1), (0, 2, 1)]),
    ],
)
def test_edges_is_uniform_over_all_graphs(kind, vertices, rows):
    """Vertices with no edge are left out of a null, and the others renumbered in order."""
    pairs = prepare(rows, 3, kind, "sign").pairs
    values = [value for *_, value in arcs_of(pairs)]
    places = (permutations if pairs.kind.directed else combinations)(range(vertices), 2)
    expected = Counter()
    for chosen, order in product(combinations(places, len(rows)), set(permutations(values))):
        rank = sorted({vertex for place in chosen for vertex in place}).index
        arcs = zip(chosen, order, strict=True)
        expected[frozenset((rank(a), rank(b), value) for (a, b), value in arcs)] += 1
    sizes, runs = np.array([vertices]), range(20 * expected.total())
    seen = Counter(arcs_of(erdos_renyi(pairs, sizes, seed, Workers())) for seed in runs)
    check_uniform(seen, expected)


def test_edges_counts_the_vertices_that_have_none():
    graph = igraph.Graph(5, [(0, 1), (1, 2), (2, 0)])
    graphs = (igraph.Graph(5, rows) for rows in combinations(combinations(range(5), 2), 3))
    expected = Counter(tuple(brute_force(each, "undirected", 3)) for each in graphs)
    result = mi.significance(graph, null="edges", nulls=500, rng=1, threads=1)
    check_uniform(Counter(map(tuple, result.null_counts.tolist())), expected)
    assert "Of the 5 vertices, 2 had no edge." in result.notes


def test_edges_keeps_the_number_of_each_type():
    graph = igraph.Graph.Full(6)
    result = mi.significance(graph, types=dict(enumerate("ABAACB")), null="edges", nulls=3, rng=1)
    assert (result.null_counts == result.counts).all()


@pytest.mark.parametrize("null", ["in-out", "edges"])
@pytest.mark.parametrize("vertices", [0, 1, 30])
def test_a_seed_gives_one_result_on_any_threads(null, vertices):
    graph = random_graph("directed", 30, 0.2, seed=1).subgraph(range(vertices))
    one, two = (mi.significance(graph, null=null, nulls=9, rng=1, threads=n) for n in (1, 2))
    assert one.summary().equals(two.summary())


def test_in_out_rewires_a_bucket_sample_within_its_buckets():
    sample = mi.sample_edges(igraph.Graph.Full(20, directed=True), 0.5, unit="bucket", rng=1)
    result = mi.significance(sample, null="in-out", nulls=3, rng=1)
    assert (result.null_counts == result.counts).all()


def test_nulls_that_are_not_valid_are_refused_with_a_remedy_that_works():
    graph = random_graph("directed", 30, 0.3, seed=1)
    with pytest.raises(mi.InputError, match=r"needs arcs.*null='degrees'"):
        mi.significance(graph, kind="undirected", null="in-out")
    with pytest.raises(mi.InputError, match="no valid null model"):
        mi.significance(mi.sample_edges(graph, 0.5, unit="arc", rng=1), null="in-out")
    for unit, null in product(["bucket", "vertex"], ["edges", [graph]]):
        sample = mi.sample_edges(graph, 0.5, unit=unit, rng=1)
        with pytest.raises(mi.InputError, match=r"is a sample.*null='degrees'"):
            mi.significance(sample, null=null)
        assert mi.significance(sample, null="degrees", nulls=2, rng=1).p == 0.5
