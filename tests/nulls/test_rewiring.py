"""The chain against a list of every graph that it should reach.

A graph is held as a set of (a, b, state): the values of the arcs a → b and b → a, for a < b.
"""

from collections import Counter
from itertools import combinations

import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import matrix_of, random_graph
from scipy.stats import chisquare

from minfer_ig.counting.preparation import prepare
from minfer_ig.nulls import rewiring
from minfer_ig.nulls.rewiring import find_mixing, rewire
from minfer_ig.nulls.wiring import classify_edges
from minfer_ig.runtime.workers import Workers

KINDS = ["undirected", "directed", "signed", "signed-directed"]


def states_of(graph):
    matrix = matrix_of(graph).tolist()
    states = ((a, b, (matrix[a][b], matrix[b][a])) for a, b in combinations(range(len(matrix)), 2))
    return frozenset(entry for entry in states if any(entry[2]))


def ends_of(a, b, state, colours):
    return Counter([(a, colours[b], state), (b, colours[a], state[::-1])])


def degrees(states, colours):
    """How many neighbours each vertex has of each colour in each state."""
    return sum((ends_of(*entry, colours) for entry in states), Counter())


def all_rewirings(graph, colours):
    states, count = states_of(graph), graph.vcount()
    options = {way for *_, state in states for way in (state, state[::-1])}
    found = [(frozenset(), degrees(states, colours))]
    for a, b in combinations(range(count), 2):
        found += [
            (chosen | {(a, b, state)}, left - ends)
            for state in options
            for ends in [ends_of(a, b, state, colours)]
            for chosen, left in found
            if ends <= left
        ]
        if b == count - 1:
            found = [(chosen, left) for chosen, left in found if all(end[0] > a for end in left)]
    return {chosen for chosen, left in found if not left}


def rewirings(graph, kind, colours, seeds):
    prepared = prepare(graph, 3, kind, "sign")
    pairs, vertices = prepared.pairs, prepared.vertices.tolist()
    state_of = {}  # the labels are learnt from the graph itself
    matrix = matrix_of(graph).tolist()
    for u, v, label in zip(pairs.u, pairs.v, pairs.label.tolist(), strict=True):
        state = matrix[vertices[u]][vertices[v]], matrix[vertices[v]][vertices[u]]
        state_of[label], state_of[pairs.kind.reverse(label)] = state, state[::-1]
    edges = classify_edges(pairs, np.array(colours, np.int64)[vertices])
    attempts = find_mixing(edges, 0, Workers()).attempts
    for seed in seeds:
        null = rewire(edges, attempts, seed, Workers())
        rows = zip(null.u.tolist(), null.v.tolist(), null.label.tolist(), strict=True)
        entries = [(vertices[u], vertices[v], state_of[label]) for u, v, label in rows]
        assert len({frozenset(entry[:2]) for entry in entries}) == len(entries)
        yield frozenset((a, b, s) if a < b else (b, a, s[::-1]) for a, b, s in entries)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@given(
    colours=st.lists(st.integers(0, 2), min_size=1, max_size=25),
    density=st.sampled_from([0.15, 0.5, 0.9, 1]),
    seed=st.integers(0, 10**6),
)
def test_a_rewiring_is_simple_and_keeps_every_degree_in_every_class(kind, colours, density, seed):
    graph = random_graph(kind, len(colours), density, seed)
    for each in (colours, [0] * len(colours)):
        (states,) = rewirings(graph, kind, each, [1])
        assert all(a != b for a, b, _ in states)
        assert degrees(states, each) == degrees(states_of(graph), each)


def written(text, directed=False):
    """'01 12-' has an edge from 0 to 1, and a negative one from 1 to 2."""
    words = text.split()
    graph = igraph.Graph([(int(word[0]), int(word[1])) for word in words], directed=directed)
    graph.es["sign"] = [-1 if word.endswith("-") else 1 for word in words]
    return graph


PLAIN = [
    ("undirected", written("01 12 20 23 34 45 50")),
    ("directed", igraph.Graph.Ring(3, directed=True)),
    ("directed", igraph.Graph([(a, (a + k) % 5) for a in range(5) for k in (1, 2)], directed=True)),
    ("signed", written("01 02- 03- 04 12 13- 14- 23 24- 34")),
    *(("directed", random_graph("directed", 5, 0.75, seed)) for seed in (4, 7, 9)),
    *(("signed", random_graph("signed", 6, 0.7, seed)) for seed in (1, 2, 3)),
    ("signed-directed", written("01 12 20 34- 45- 53-", directed=True)),
    ("signed-directed", written("01 10- 12 21- 20 02- 34 43-", directed=True)),
    ("signed-directed", written("01 12 23 34 40 02- 13- 24- 30- 41-", directed=True)),
]
COLOURED = [
    # Two sides.
    ("undirected", written("03 04 14 15 16 25 23"), "0001111"),
    ("directed", written("03 14 25 40 51 32", directed=True), "000111"),
    ("signed", written("03 04- 05- 13- 14 15- 23- 24- 25"), "000111"),
    # Buckets.
    ("undirected", written("01 23 45 56 67 74"), "00001111"),
    ("directed", written("01 12 20 34 45 56 63", directed=True), "0001111"),
    # Types.
    ("undirected", written("01 23 04 15 24 45 12"), "000011"),
    ("directed", written("01 12 20 03 41 34 24 42", directed=True), "00011"),
    ("signed-directed", written("01 12 20 03- 14- 30 41 23", directed=True), "00011"),
]
SMALL = [(kind, graph, "0" * graph.vcount()) for kind, graph in PLAIN] + COLOURED


@pytest.mark.parametrize(("kind", "graph", "colours"), SMALL)
@pytest.mark.slow
def test_the_null_is_uniform_over_all_rewirings(kind, graph, colours):
    """A false alarm has a chance of 1 in 10,000 a graph."""
    colours = list(map(int, colours))
    expected = all_rewirings(graph, colours)
    seen = Counter(rewirings(graph, kind, colours, range(max(15 * len(expected), 200))))
    assert len(expected) > 1
    assert set(seen) == expected
    assert chisquare(list(seen.values())).pvalue > 1e-4


@pytest.mark.parametrize("kind", KINDS)
def test_how_a_run_is_cut_up_for_reports_changes_nothing(kind, monkeypatch):
    graph, colours = random_graph(kind, 30, 0.2, seed=1), [0, 1] * 15
    (whole,) = rewirings(graph, kind, colours, [1])
    monkeypatch.setattr(rewiring, "ATTEMPTS_AT_ONCE", rewiring.BATCH)
    assert list(rewirings(graph, kind, colours, [1])) == [whole] != [states_of(graph)]
