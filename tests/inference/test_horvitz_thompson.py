"""Bucket and vertex samples, which keep a motif whole or not at all."""

import pickle
import random
import re
from collections import Counter

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import all_assignments, form_of_motif, random_graph, sets_by_form, small_graphs

import minfer_ig as mi

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning", "error::RuntimeWarning")
both_units = pytest.mark.parametrize("unit", ["bucket", "vertex"])


def warned_of(estimate, words):
    return any(words in warning for warning in estimate.warnings)


@pytest.mark.slow
@both_units
@pytest.mark.parametrize(
    ("kind", "size", "typed", "buckets"),
    [
        ("undirected", 3, False, 3),
        ("undirected", 5, False, 3),
        ("undirected", 6, False, 2),
        ("undirected", 7, False, 2),
        ("undirected", 4, True, 2),
        ("directed", 4, False, 2),
        ("directed", 5, True, 2),
        ("signed", 4, False, 2),
        ("signed-directed", 3, False, 2),
        ("signed-directed", 4, False, 2),
    ],
)
def test_over_all_assignments_the_estimate_averages_to_the_truth(kind, size, typed, buckets, unit):
    graph = random_graph(kind, max(size, 6), 0.65, seed=2)
    if typed:
        graph.vs["type"] = list("abbaba")
    truth = {form: len(sets) for form, sets in sets_by_form(graph, size).items()}
    options = {"kind": kind, "unit": unit, "types": "type" if typed else None, "threads": 1}
    mean = Counter()
    for chance, sample in all_assignments(graph, unit, buckets):
        estimate = mi.infer(sample, size, p=1 / buckets, **options)
        assert (estimate.counts == estimate.unbiased).all()
        for index in np.flatnonzero(estimate.counts):
            mean[estimate.family.motifs[index]] += chance * estimate.counts[index]
    assert truth
    assert {form_of_motif(motif): count for motif, count in mean.items()} == pytest.approx(truth)


@both_units
@pytest.mark.parametrize(("kind", "size"), [("undirected", 4), ("directed", 5)])
@given(data=st.data(), p=st.sampled_from([1e-9, 1e-4, 0.05, 0.5, 1]))
@settings(max_examples=10)
def test_any_sample_at_any_rate_gets_finite_intervals_round_its_estimate(kind, size, unit, data, p):
    estimate = mi.infer(data.draw(small_graphs(kind, 7)), size, p=p, kind=kind, unit=unit)
    low, high = estimate.interval().T
    assert (estimate.observed <= low).all()
    assert ((low <= estimate.counts) & (estimate.counts <= high) & (high < np.inf)).all()
    if estimate.counts.any():
        (low, high), shares = estimate.interval("concentrations").T, estimate.concentrations
        assert ((low >= 0) & (low <= shares) & (shares <= high) & (high <= 1)).all()
    assert ((estimate.rate_for(0.1) > 0) & (estimate.rate_for(0.1) <= 1)).all()


@pytest.mark.parametrize(("unit", "survival"), [("bucket", 0.01), ("vertex", 0.001)])
def test_an_unshared_count_gets_the_score_interval(unit, survival):
    """|400 − μ| = 1.96 √((1 − survival) μ) at both ends, but for the noise of the halves."""
    graph = igraph.disjoint_union([igraph.Graph.Star(3)] * 400)
    means = mi.infer(graph, p=0.1, unit=unit).interval()[0] * survival
    scores = (means - 400) / np.sqrt((1 - survival) * means)
    np.testing.assert_allclose(scores, [-1.96, 1.96], rtol=0.2)


@both_units
def test_the_order_of_the_rows_changes_no_interval(unit):
    graph = random_graph("undirected", 60, 0.2, seed=1)
    rows = np.random.default_rng(0).permutation(graph.get_edgelist())[:, ::-1]
    one, other = (mi.infer(form, 4, p=0.5, unit=unit) for form in (graph, rows))
    assert one.summary().equals(other.summary())


@pytest.mark.slow
@both_units
@pytest.mark.parametrize("hubs", [2, 3])
def test_a_graph_dominated_by_hubs_is_covered_or_warned_of(hubs, unit):
    graph = igraph.Graph.Full_Bipartite(hubs, 5000)
    truth = mi.count(graph, 4).counts.astype(float)
    for seed in range(8):
        estimate = mi.infer(mi.sample_edges(graph, 0.1, unit=unit, rng=seed), 4)
        if not estimate.warnings:
            low, high = estimate.interval().T
            assert ((low <= truth) & (truth <= high)).all()
        assert warned_of(estimate, "A few hubs") or not estimate.observed.any()


def test_hubs_that_stand_out_of_a_larger_graph_draw_the_warning_at_once():
    random.seed(1)  # igraph's generators draw from here
    graph = igraph.Graph.Erdos_Renyi(3000, m=30_000)
    graph.add_edges((hub, client) for hub in (0, 1) for client in range(2, 900))
    with pytest.warns(mi.SampleWarning, match="A few hubs.*unit='pair'"):
        mi.infer(mi.sample_edges(graph, 0.1, unit="bucket", rng=1), 4)


@pytest.mark.slow
@pytest.mark.parametrize(("unit", "p"), [("bucket", 0.1), ("vertex", 0.3)])
def test_a_graph_with_a_long_tail_but_no_dominant_hubs_draws_no_warning(unit, p):
    random.seed(1)
    graph = igraph.Graph.Barabasi(5000, 4)
    for seed in range(10):
        estimate = mi.infer(mi.sample_edges(graph, p, unit=unit, rng=seed))
        assert not estimate.warnings
        assert any("hub that it missed" in note for note in estimate.notes) == (unit == "vertex")


@both_units
def test_a_thin_sample_names_a_rate_that_does(unit):
    graph = igraph.Graph.Lattice([300], nei=3)
    estimate = mi.infer(mi.sample_edges(graph, 0.05, unit=unit, rng=1), 4)
    rate = float(re.search(r"too thin.*again at p = ([\d.]+)", estimate.warnings[0]).group(1))
    assert not mi.infer(mi.sample_edges(graph, rate, unit=unit, rng=1), 4).warnings


@pytest.mark.slow
def test_buckets_support_the_dense_motifs_that_pairs_cannot():
    graph = igraph.Graph.Lattice([6000], nei=8)
    pairs, buckets = (
        mi.infer(mi.sample_edges(graph, 0.2, unit=unit, rng=1), 5) for unit in ("pair", "bucket")
    )
    assert buckets.supported[-1]
    assert not pairs.supported[-1]


@pytest.mark.parametrize(("unit", "units"), [("bucket", 2), ("vertex", 3)])
def test_the_planned_rate_for_separate_triangles(unit, units):
    """The relative variance of T separate triangles is (p⁻ᵘ − 1) / T, for u units in each."""
    graph = igraph.disjoint_union([igraph.Graph.Full(3)] * 10_000)
    rate = mi.infer(graph, p=1, unit=unit).rate_for(0.1)[1]
    assert ((rate**-units - 1) / 10_000) ** 0.5 == pytest.approx(0.1, rel=0.15)
    assert unit == "vertex" or (1 / rate).is_integer()


@pytest.mark.slow
@both_units
def test_the_planned_rate_delivers_the_error_asked_for(unit):
    """60 samples measure an error to about 10%, so a factor of two is no matter of chance."""
    graph = random_graph("undirected", 500, 0.05, seed=1, skew=0.3)
    truth = mi.count(graph, 4)["paw"]
    pilot = mi.infer(mi.sample_edges(graph, 0.25, unit=unit, rng=1), 4)
    rate = pilot.rate_for(0.25)[pilot.family.index("paw")]
    samples = (mi.sample_edges(graph, rate, unit=unit, rng=seed) for seed in range(60))
    errors = [mi.infer(sample, 4)["paw"] / truth - 1 for sample in samples]
    assert 0.125 < np.sqrt(np.mean(np.square(errors))) < 0.5


def test_a_large_family_lists_the_motifs_seen_and_survives_pickling():
    sample = mi.sample_edges(random_graph("directed", 60, 0.2, 1), 0.5, unit="bucket", rng=1)
    estimate, census = mi.infer(sample, 5), mi.count(sample, 5)
    assert not estimate.family.complete
    assert estimate.family.names == census.family.names
    assert estimate.counts.tolist() == (16 * census.counts).tolist()
    assert estimate[igraph.Graph.Full(5, directed=True)] == 0
    assert any("may have others" in note for note in estimate.notes)
    assert max(map(len, estimate.notes)) < 300
    assert pickle.loads(pickle.dumps(estimate)).summary().equals(estimate.summary())


@pytest.mark.parametrize("unit", ["pair", "arc"])
def test_a_large_family_needs_a_sample_that_keeps_motifs_whole(unit):
    graph = random_graph("directed", 10, 0.5, 1)
    with pytest.raises(mi.InputError, match=r"more than 500.*unit='bucket'"):
        mi.infer(graph, 5, p=0.5, unit=unit)
    with pytest.raises(mi.InputError, match=r"more than 500.*unit='bucket'"):
        mi.simulate(graph, 0.5, 5, unit=unit)


@pytest.mark.slow
@both_units
def test_a_study_measures_the_exact_error(unit):
    """6,000 runs measure the least certain of these errors to 4%; 12% is three times that."""
    graph = random_graph("undirected", 7, 0.6, seed=2)
    graph.vs["type"] = list("abbabab")
    truth = mi.count(graph, types="type").concentrations
    squares = 0
    for chance, sample in all_assignments(graph, unit, 2):
        shares = mi.infer(sample, p=0.5, unit=unit, types="type").concentrations
        squares += chance * (np.nan_to_num(shares) - truth) ** 2
    study = mi.simulate(graph, 0.5, types="type", unit=unit, runs=6000, rng=1, threads=1)
    np.testing.assert_allclose(study.rmse, np.sqrt(squares), rtol=0.12)


def test_a_study_of_a_large_family_scores_the_motifs_of_the_whole_graph():
    graph = random_graph("directed", 30, 0.2, 1)
    study = mi.simulate(graph, 0.5, 5, unit="bucket", runs=4, coverage=True, rng=1)
    assert study.family.names == mi.count(graph, 5).family.names
    assert study.coverage.mean() > 0.9
