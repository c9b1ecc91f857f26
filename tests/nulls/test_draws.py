"""`significance(draws=)`."""

import random
import re

import igraph
import numpy as np
import pytest
from matplotlib.figure import Figure
from oracles import brute_force, random_graph

import minfer_ig as mi
from minfer_ig.nulls import ensemble

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

KARATE = igraph.Graph.Famous("Zachary")


def test_the_estimates_are_of_the_same_nulls_on_any_threads():
    """Each count has some 1,000 hits or more, and so an error of 3% or less."""
    exact = mi.significance(KARATE, nulls=5, rng=1)
    one, two = (mi.significance(KARATE, nulls=5, draws=50_000, rng=1, threads=n) for n in (1, 2))
    assert one.summary().equals(two.summary())
    assert (one.draws, exact.draws) == (50_000, None)
    np.testing.assert_allclose(one.null_counts, exact.null_counts.astype(float), rtol=0.1)


def test_the_graph_and_each_null_have_a_stream_of_their_own():
    """With itself as every null, only the draws tell the rows apart."""
    graph = random_graph("directed", 12, 0.5, seed=1)
    result = mi.significance(graph, null=[graph] * 40, draws=2000, rng=1)
    rows = np.vstack([result.counts, result.null_counts])
    assert len(np.unique(rows, axis=0)) == 41
    error = rows.std(axis=0) / np.sqrt(41)
    assert (np.abs(rows.mean(axis=0) - brute_force(graph, "directed", 3)) <= 4.5 * error).all()


@pytest.mark.slow
def test_randomised_graphs_are_seldom_significant():
    """With so few draws, the p-values of a graph's 21 motifs are nearly independent.

    If they were as 200 independent ones, 10% under 0.05 would have a chance of 1 in 1,000.
    """
    igraph.set_random_number_generator(random.Random(1))
    graph, pvalues = random_graph("undirected", 60, 0.12, seed=1, skew=0.5), []
    for seed in range(20):
        graph.rewire(20 * graph.ecount())
        pvalues.append(mi.significance(graph, 5, nulls=41, draws=1000, rng=seed, threads=1).pvalue)
    igraph.set_random_number_generator(random)
    assert 0 < np.mean(np.less(pvalues, 0.05)) < 0.1


def test_a_planted_motif_of_seven_nodes_is_found():
    graph = igraph.disjoint_union([igraph.Graph.Full(7)] * 20)
    result = mi.significance(graph, 7, nulls=9, draws=20_000, rng=1)
    row = result.summary().loc["7-clique"]
    assert row["count"] == pytest.approx(20, rel=0.2)
    assert (row["null_mean"], row["pvalue"]) == (0, 0.2)


def test_a_count_from_few_hits_is_marked_and_more_draws_mend_it():
    """The karate club has 45 triangles beside 393 wedges."""
    thin = mi.significance(KARATE, nulls=3, draws=20, rng=1)
    assert 0 < thin.hits[1] < 10 <= thin.hits[0] and thin.hits.sum() <= 20
    wedge, triangle = thin.counts / thin.hits
    assert wedge == pytest.approx(3 * triangle)  # a triangle holds three of the paths drawn
    assert "hits" in thin.to_html() and "hits" in thin.to_latex()
    assert "triangle" not in thin.to_string(top=1)
    captions = [text.get_text() for text in thin.plot(Figure().add_subplot()).texts]
    assert sum("hit" in caption for caption in captions) == 1
    more = re.search(r"z of triangle, .*pass draws=(\d+)", " ".join(thin.notes))[1]
    assert "hits" not in "".join(mi.significance(KARATE, nulls=3, draws=int(more), rng=1).notes)
    exact = mi.significance(KARATE, nulls=3, rng=1)
    assert exact.hits is None and "hits" in mi.compare({"a": exact, "b": thin}).to_csv()


def test_a_long_test_leads_to_draws(monkeypatch, recwarn):
    monkeypatch.setattr(ensemble, "seconds_to_count", lambda *_: 60.0)
    mi.significance(KARATE, 5, nulls=2, rng=1, threads=1)
    draws = re.search(r"about 3 minutes.*pass draws=(\d+)", str(recwarn.pop().message))[1]
    assert mi.significance(KARATE, 5, nulls=2, draws=int(draws), rng=1, threads=1).draws
    assert not recwarn


@pytest.mark.parametrize("draws", [0, 0.5, True, "many"])
def test_draws_must_be_whole(draws):
    with pytest.raises(mi.InputError, match="draws must be a positive integer"):
        mi.significance(KARATE, draws=draws)


@pytest.mark.slow
def test_a_cluster_gives_the_same_result_for_every_null(client):
    graph = random_graph("directed", 20, 0.3, seed=1)
    for null, draws in (("in-out", None), ("edges", 1000), ([graph] * 2, 1000)):
        options = {"null": null, "nulls": 4, "draws": draws, "rng": 1}
        here, there = (mi.significance(graph, client=each, **options) for each in (None, client))
        assert here.summary().equals(there.summary())
