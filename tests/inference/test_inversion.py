import math
import random
import re
import warnings

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import FAMILIES_AND_UNITS, all_samples, brute_force, random_graph, small_graphs
from scipy.optimize import nnls

import minfer_ig as mi
from minfer_ig.counting.preparation import prepare
from minfer_ig.inference.inversion.jackknife import measure_overlap
from minfer_ig.inference.inversion.least_squares import nonnegative_fit
from minfer_ig.inference.inversion.score_test import multinomial_covariance
from minfer_ig.runtime.workers import Workers

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning", "error::RuntimeWarning")


def clustered_graph(seed=1):
    random.seed(seed)  # igraph's generators draw from here
    return igraph.Graph.Forest_Fire(400, 0.37)


def overlap_of(graph, kind, size, unit, p):
    observed = mi.count(graph, size, kind=kind).counts.astype(float)
    sample, design = prepare(graph, size, kind, "sign").with_design(p, unit)
    return (1 - p) * measure_overlap(sample, design, observed, Workers()).covariance


@pytest.mark.parametrize(("vertices", "variance"), [(3, 7), (4, 40)])
def test_the_triangle_estimates_exact_variance(vertices, variance):
    """T(p⁻³ − 1) + 2K(p⁻¹ − 1), for T triangles of which K pairs share an edge."""
    graph, family = igraph.Graph.Full(vertices), mi.family("undirected", 3)
    truth, outcomes = mi.count(graph).counts.astype(float), list(all_samples(graph, "pair", 0.5))
    errors = [mi.infer(sample, p=0.5).unbiased[1] - truth[1] for _, sample in outcomes]
    assert np.mean(np.square(errors)) == variance
    own = multinomial_covariance(family.matrix(0.5), truth)[1, 1]
    shared = np.mean([overlap_of(s, "undirected", 3, "pair", 0.5)[1, 1] for _, s in outcomes])
    assert variance <= 64 * (own + shared) <= 1.2 * variance  # clipping adds a little


@pytest.mark.parametrize(("kind", "size", "unit"), FAMILIES_AND_UNITS)
def test_subgraphs_that_share_no_edge_add_no_covariance(kind, size, unit):
    motifs = mi.family(kind, size).motifs
    graph = igraph.disjoint_union([motifs[index].graph for index in (0, len(motifs) // 2, -1)])
    np.testing.assert_allclose(overlap_of(graph, kind, size, unit, 0.5), 0, atol=1e-9)


def test_groups_of_edges_stand_in_for_single_ones(monkeypatch):
    """With 128 groups a variance is off by about 12%; 40% is over three times that."""
    graph = random_graph("undirected", 40, 0.28, seed=1, skew=0.3)
    assert graph.ecount() > 128
    single = overlap_of(graph, "undirected", 4, "pair", 0.5)
    monkeypatch.setattr("minfer_ig.inference.inversion.jackknife.has_edge_orbits", lambda _: False)
    grouped = overlap_of(graph, "undirected", 4, "pair", 0.5)
    np.testing.assert_allclose(grouped.diagonal()[:4], single.diagonal()[:4], rtol=0.4)


@given(small_graphs("undirected", 12), st.sampled_from([3, 4]))
@settings(max_examples=20)
def test_edge_orbits_give_what_leaving_out_each_edge_does(graph, size):
    by_orbits = overlap_of(graph, "undirected", size, "pair", 0.5)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("minfer_ig.inference.inversion.jackknife.has_edge_orbits", lambda _: False)
        assert (overlap_of(graph, "undirected", size, "pair", 0.5) == by_orbits).all()


def test_edge_orbits_need_no_recount_and_are_exact_for_a_huge_hub(monkeypatch):
    """Each of a star's d edges takes C(d − 1, 2) stars with it; one star alone adds 3."""
    monkeypatch.delattr("minfer_ig.inference.inversion.jackknife.count_family")
    leaves, star = 50_000, mi.family("undirected", 4).index("3-leaf star")
    found = overlap_of(igraph.Graph.Star(leaves + 1), "undirected", 4, "pair", 0.5)[star, star]
    expected = leaves * math.comb(leaves - 1, 2) ** 2 - 3 * math.comb(leaves, 3)
    assert found == pytest.approx(expected / 2, rel=1e-12)


def test_a_fit_goes_on_where_the_first_solver_stops_short(monkeypatch):
    rng = np.random.default_rng(1)
    design, target = rng.normal(size=(9, 7)), rng.normal(size=9)
    expected = nnls(design, target)[0]
    monkeypatch.setattr("scipy.optimize.nnls", lambda *_, **__: (np.ones(7), 0.0))
    np.testing.assert_allclose(nonnegative_fit(design, target)[0], expected, atol=1e-9)


@given(st.integers(0, 10**6))
def test_a_guess_changes_no_fit(seed):
    rng = np.random.default_rng(seed)
    design, target = rng.normal(size=(70, 60)), rng.normal(size=70)
    expected, distance = nnls(design, target)
    found, misfit = nonnegative_fit(design, target, expected + (rng.random(60) < 0.2))
    np.testing.assert_allclose(found, expected, atol=1e-7)
    assert misfit == pytest.approx(distance**2)


def test_an_unshared_count_gets_the_score_interval():
    """40 separate wedges at p = 0.1: |40 − μ| = 1.96 √(0.99 μ + ¼) at the upper end."""
    graph = igraph.disjoint_union([igraph.Graph.Star(3)] * 40)
    mean = mi.infer(graph, p=0.1).interval()[0, 1] * 0.01
    assert (mean - 40) / np.sqrt(0.99 * mean + 0.25) == pytest.approx(1.96, abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "size", "unit"), FAMILIES_AND_UNITS)
@given(data=st.data(), p=st.sampled_from([1e-9, 1e-4, 0.05, 0.5, 0.999, 1 - 1e-12]))
@settings(max_examples=12)
def test_any_sample_at_any_rate_gets_finite_intervals_round_its_estimate(kind, size, unit, data, p):
    estimate = mi.infer(data.draw(small_graphs(kind, 7)), size, p=p, kind=kind, unit=unit)
    rows = np.linspace(0, len(estimate.family) - 1, 3).astype(int)
    for of, point in (("counts", estimate.counts), ("concentrations", estimate.concentrations)):
        low, high = estimate._interval_rows(of, 0.95, rows).T
        assert (low >= 0).all()
        assert (high <= (1 if of == "concentrations" else 1e300)).all()
        if estimate.counts.any():
            assert ((low <= point[rows]) & (point[rows] <= high)).all()
    assert np.isfinite(estimate.crlb()).all() or any("NaN" in note for note in estimate.notes)


@pytest.mark.slow
def test_a_huge_hub_keeps_a_sensible_interval():
    """The leaves seen are Binomial(n, ½), so n⁴ has a relative error of 4 √(½ / 50,000)."""
    estimate = mi.infer(igraph.Graph.Star(50_001), 5, p=0.5, progress=False)
    star = estimate.family.index("4-leaf star")
    ends = estimate._interval_rows("counts", 0.95, [star], False)[0] / estimate.counts[star] - 1
    np.testing.assert_allclose(ends, np.array([-1.96, 1.96]) * 4 * (0.5 / 50_000) ** 0.5, rtol=0.25)


def test_a_higher_level_gives_a_wider_interval():
    estimate = mi.sample_edges(clustered_graph(), 0.5, rng=1).minfer.infer(3)
    widths = [np.diff(estimate.interval(level=level)) for level in (0.5, 0.95, 0.999)]
    assert (np.diff(widths, axis=0) > 0).all()
    assert (estimate.summary()[["low", "high"]].to_numpy() == estimate.interval()).all()
    with pytest.raises(ValueError, match=r"level=0\.95"):
        estimate.interval(level=95)
    with pytest.raises(ValueError, match="'counts', 'concentrations'"):
        estimate.interval("shares")


def test_an_unseen_motif_is_flagged_and_bounded():
    estimate = mi.sample_edges(igraph.Graph.Lattice([40, 40]), 0.5, rng=1).minfer.infer()
    assert estimate.summary()["supported"].tolist() == [True, False]
    assert any("cannot support triangle" in note for note in estimate.notes)
    assert estimate.interval()[1, 0] == 0 < estimate.interval()[1, 1] < 100


def test_sightings_that_rest_on_one_edge_are_never_taken_on_trust():
    book = igraph.Graph([(0, 1), *((hub, page) for hub in (0, 1) for page in range(2, 40))])
    assert not mi.infer(book, p=0.3).supported[1]
    assert any("triangle rest on one edge" in note for note in mi.infer(book, p=0.95).notes)


def test_a_thin_sample_warns_once_and_names_a_rate_that_does():
    graph = clustered_graph()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        estimate = mi.sample_edges(graph, 0.05, rng=1).minfer.infer(5)
        assert [each.filename for each in caught] == [__file__]
        estimate.summary()
        assert "unit='bucket'" in estimate.warnings[0]
        rate = float(re.search(r"again at p = ([\d.]+)", estimate.warnings[0]).group(1))
        assert mi.sample_edges(graph, rate, rng=1).minfer.infer(5).supported.sum() >= 3
    assert len(caught) == 1


def test_an_empty_sample_gives_bounds_and_says_why():
    with pytest.warns(mi.SampleWarning, match="too thin"):
        estimate = mi.infer(igraph.Graph(5), 4, p=1e-4)
    assert not estimate.counts.any()
    assert (estimate.interval()[:, 1] > 0).all()
    assert estimate.interval("concentrations").tolist() == [[0, 1]] * 6
    assert estimate.rate_for(0.1).tolist() == [1] * 6
    assert any("NaN" in note for note in estimate.notes)


def test_the_planned_rate_for_separate_triangles():
    """The relative variance of T separate triangles is (p⁻³ − 1) / T."""
    estimate = mi.infer(igraph.disjoint_union([igraph.Graph.Full(3)] * 40), p=0.9)
    variance = (estimate.rate_for(0.1)[1] ** -3 - 1) / estimate.counts[1]
    assert variance**0.5 == pytest.approx(0.1, rel=0.01)
    with pytest.raises(ValueError, match="For 10%"):
        estimate.rate_for(0)


def test_a_whole_graph_can_plan_its_own_sample():
    """T = 220 triangles and K = 2,970 pairs of them: the variance is T(p⁻³ − 1) + 2K(p⁻¹ − 1)."""
    rate = mi.infer(igraph.Graph.Full(12), p=1).rate_for(0.5)[1]
    assert (220 * (rate**-3 - 1) + 2 * 2970 * (1 / rate - 1)) ** 0.5 == pytest.approx(110, rel=0.01)


@pytest.mark.slow
def test_the_planned_rate_delivers_the_error_asked_for():
    """100 samples measure an error to about 7%, so a factor of two is no matter of chance."""
    graph = clustered_graph()
    pilot, truth = mi.sample_edges(graph, 0.4, rng=1).minfer.infer(4), mi.count(graph, 4).counts
    assert pilot.supported.sum() >= 3
    for motif in np.flatnonzero(pilot.supported):
        rate = pilot.rate_for(0.1)[motif]
        seen = [mi.sample_edges(graph, rate, rng=s).minfer.count(4).counts for s in range(100)]
        unbiased = np.array(seen, float) @ pilot.family.inverse(rate)[motif]
        assert 0.05 < np.sqrt(np.mean((unbiased / truth[motif] - 1) ** 2)) < 0.2


@pytest.mark.slow
def test_a_study_measures_the_exact_error():
    """4,000 runs measure this error to about 1.5%; 8% is five times that."""
    graph = igraph.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (3, 1)])
    truth = np.array(brute_force(graph, "undirected", 3)) / mi.count(graph).counts.sum()
    squares = sum(
        chance * (np.nan_to_num(mi.infer(sample, p=0.7).concentrations) - truth) ** 2
        for chance, sample in all_samples(graph, "pair", 0.7)
    )
    study = mi.simulate(graph, 0.7, runs=4000, rng=1)
    np.testing.assert_allclose(study.rmse, np.sqrt(squares), rtol=0.08)
    np.testing.assert_allclose(study.nrmse, study.rmse / truth)
    assert "summed to 0" in study.notes[-1]


@pytest.mark.slow
def test_the_bound_is_met_by_a_rare_motif_that_shares_no_edge():
    """1,000 runs measure an error to about 2%; 10% is over four times that."""
    graph = igraph.disjoint_union([igraph.Graph.Full(3)] * 200 + [igraph.Graph.Star(3)] * 20_000)
    study = mi.simulate(graph, 0.3, rng=1, progress=False)
    assert study.runs == 1000
    np.testing.assert_allclose(study.rmse_unbiased, np.sqrt(study.crlb), rtol=0.1)


@pytest.mark.slow
def test_a_study_is_repeatable_on_any_threads_and_covers_on_request():
    graph = igraph.Graph.Famous("Zachary")
    one, two = (mi.simulate(graph, 0.7, runs=30, coverage=True, rng=1, threads=n) for n in (1, 2))
    assert one.summary().equals(two.summary())
    assert one.coverage.min() > 0.8
    assert mi.simulate(graph, 0.7, runs=30, coverage=True, level=0.2, rng=1).coverage.max() < 0.8
    assert mi.simulate(graph, 0.7, runs=30).coverage is None


def test_a_study_explains_an_absent_motif():
    study = mi.simulate(igraph.Graph.Ring(50), 0.8, runs=5, rng=1)
    assert np.isnan(study.nrmse[1])
    assert "no triangle" in study.notes[0]
