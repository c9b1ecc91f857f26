"""The warnings for a pair sample that does not fit its p."""

import random

import igraph
import numpy as np
import pytest

import minfer_ig as mi

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

MISFIT, BOTH_WAYS = "does not fit p", "holds each edge both ways"


def warned_of(estimate, words):
    return any(words in warning for warning in estimate.warnings)


def cliques():
    return igraph.disjoint_union([igraph.Graph.Full(6)] * 400)


def some_rows(rows, p, seed=1):
    return rows[np.random.default_rng(seed).random(len(rows)) < p]


@pytest.mark.slow
@pytest.mark.parametrize("size", [3, 4, 5])
def test_a_rate_that_is_too_low_is_warned_of_at_once(size):
    rows = some_rows(np.array(cliques().get_edgelist()), 0.5)
    with pytest.warns(mi.SampleWarning, match=r"does not fit p = 0\.2.*Check p="):
        estimate = mi.infer(rows, size, p=0.2)
    assert not warned_of(estimate, "too thin")
    assert not warned_of(mi.infer(rows, size, p=0.5), MISFIT)


def test_a_large_sample_is_warned_of_at_once_too():
    graph = igraph.Graph.Lattice([30_000], nei=4)
    with pytest.warns(mi.SampleWarning, match=MISFIT):
        mi.infer(some_rows(np.array(graph.get_edgelist()), 0.5), p=0.2)


def test_a_vertex_sample_given_as_one_of_pairs_does_not_fit():
    rows = mi.sample_edges(cliques(), 0.5, unit="vertex", rng=1).get_edgelist()
    assert warned_of(mi.infer(rows, p=0.25), "unit='vertex'")
    assert not mi.infer(rows, p=0.5, unit="vertex").warnings


@pytest.mark.slow
@pytest.mark.parametrize("p", [0.1, 0.5, 0.9])
def test_honest_samples_raise_no_alarm(p):
    """Cliques lie on the very edge of what a graph can leave, so they are the hardest case."""
    random.seed(1)  # igraph's generators draw from here
    for graph in (cliques(), igraph.Graph.Forest_Fire(400, 0.37)):
        for seed in range(12):
            estimate = mi.infer(some_rows(np.array(graph.get_edgelist()), p, seed), 4, p=p)
            assert not warned_of(estimate, MISFIT)
            assert not warned_of(estimate, BOTH_WAYS)


def test_rows_sampled_from_a_list_of_both_directions_are_warned_of():
    edges = np.array(igraph.Graph.Lattice([2000], nei=3).get_edgelist())
    rows = some_rows(np.vstack([edges, edges[:, ::-1]]), 0.3)
    with pytest.warns(mi.SampleWarning, match=r"If the rows.*pass p=0\.51"):
        mi.infer(rows, p=0.3)
    assert not warned_of(mi.infer(rows, p=0.51), BOTH_WAYS)
    kept = some_rows(edges, 0.3)
    assert not warned_of(mi.infer(np.vstack([kept, kept[:, ::-1]]), p=0.3), BOTH_WAYS)


def test_a_sample_that_records_its_unit_is_not_suspected_of_that():
    edges = np.array(igraph.Graph.Lattice([2000], nei=3).get_edgelist())
    arcs = some_rows(np.vstack([edges, edges[:, ::-1]]), 0.3)
    sample = mi.sample_edges(igraph.Graph(arcs.tolist(), directed=True), 0.3, rng=1)
    assert not warned_of(mi.infer(sample), BOTH_WAYS)
    assert warned_of(mi.infer(sample.get_edgelist(), p=0.3), BOTH_WAYS)


def test_both_mistakes_on_a_real_graph(shared):
    rows = np.loadtxt(shared / "data/graphs/ca-GrQc.txt.gz", int)
    assert warned_of(mi.infer(some_rows(rows, 0.3), p=0.3), "1 − (1 − p)² = 0.51")
    estimate = mi.infer(some_rows(rows[rows[:, 0] < rows[:, 1]], 0.5), p=0.2)
    assert warned_of(estimate, MISFIT)
    assert not warned_of(estimate, "too thin")
