import pickle
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import (
    FAMILIES_AND_UNITS,
    all_samples,
    brute_force,
    form_of_motif,
    random_graph,
    sets_by_form,
)
from scipy.optimize import minimize

import minfer_ig as mi

pytestmark = pytest.mark.filterwarnings("ignore:This sample is too thin", "ignore:No edge is neg")
every_family = pytest.mark.parametrize(("kind", "size", "unit"), FAMILIES_AND_UNITS)


def small_graph(kind):
    edges = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 0), (3, 4), (1, 3)]
    if kind == "directed":
        return igraph.Graph([*edges, (1, 0)], directed=True)
    signs = {"sign": [1, -1, 1, 1, -1, -1, 1]} if kind == "signed" else {}
    return igraph.Graph(edges, edge_attrs=signs)


@pytest.mark.slow
@every_family
def test_over_all_samples_the_unbiased_estimate_averages_to_the_truth(kind, size, unit):
    graph, p = small_graph(kind), sympy.Rational(2, 5)
    truth, family = brute_force(graph, kind, size), mi.family(kind, size, unit=unit)
    mean_observed, mean_estimate = 0, 0
    for chance, sample in all_samples(graph, unit, p):
        estimate = mi.infer(sample, size, p=0.4, kind=kind, unit=unit)
        mean_observed += chance * estimate.observed
        mean_estimate += float(chance) * estimate.unbiased
    np.testing.assert_allclose(mean_estimate, truth, atol=1e-9)
    assert (
        list(family.P_inv.xreplace({sympy.Symbol("p"): p}) * sympy.Matrix(mean_observed)) == truth
    )


def test_a_triangle_at_one_half():
    samples = [sample for _, sample in all_samples(igraph.Graph.Full(3), "pair", 0.5)]
    assert len(samples) == 8
    assert np.mean([mi.infer(s, p=0.5).unbiased for s in samples], axis=0).tolist() == [0, 1]


@given(st.lists(st.integers(0, 10**6), min_size=21, max_size=21), st.floats(0.01, 1))
def test_counts_are_never_negative_and_are_the_papers_when_those_are_not(observed, p):
    estimate = mi.infer_from_counts(observed, mi.family("undirected", 5), p)
    assert (estimate.counts >= 0).all()
    if (estimate.unbiased >= 0).all():
        assert (estimate.counts == estimate.unbiased).all()


@pytest.mark.parametrize("observed", [[900, 300, 4, 80, 9, 2], [50, 400, 0, 30, 0, 1]])
def test_the_fit_is_close_to_the_poisson_maximum(observed):
    family = mi.family("undirected", 4)
    P, estimate = family.matrix(0.3), mi.infer_from_counts(observed, family, 0.3)

    def cost(counts):
        return (P @ counts).sum() - np.dot(observed, np.log(P @ counts + 1e-12))

    best = minimize(lambda x: cost(100 * x**2), np.full(6, 5.0), method="Powell", tol=1e-10)
    assert estimate.unbiased.min() < 0
    assert cost(estimate.counts) < best.fun + 0.25 < cost(np.maximum(estimate.unbiased, 0))


@every_family
def test_at_rate_one_the_counts_are_exact_and_the_intervals_have_no_width(kind, size, unit):
    graph = random_graph(kind, 9, 0.5, seed=1)
    estimate = mi.infer(graph, size, p=1, kind=kind, unit=unit)
    assert estimate.counts.tolist() == brute_force(graph, kind, size)
    assert (estimate.counts == estimate.interval().T).all()
    assert (estimate.concentrations == estimate.interval("concentrations").T).all()
    assert estimate.supported.all()


@pytest.mark.parametrize("p", [0.1, 0.6])
def test_the_bound_is_the_papers_formula(p):
    family = mi.family("undirected", 4)
    counts, P = np.array([500, 300, 20, 100, 10, 5]) * 1e6, family.matrix(p)
    estimate = mi.infer_from_counts(np.round(P @ counts), family, p)
    shares, fates = estimate.concentrations, np.vstack([1 - P.sum(axis=0), P])
    fisher = fates.T @ (fates / (fates @ shares)[:, None])
    expected = (np.diag(np.linalg.inv(fisher)) - shares**2) / estimate.counts.sum()
    np.testing.assert_allclose(estimate.crlb(), expected, rtol=1e-6)


def test_the_bound_holds_where_a_motif_cannot_be_seen():
    bound = mi.infer_from_counts([100, 0], mi.family("undirected", 3), 0.5).crlb()
    np.testing.assert_allclose(bound, 0, atol=1e-15)


@pytest.mark.parametrize("p", [0, 10, -0.1, float("nan"), None])
def test_a_missing_or_impossible_rate_is_explained(p):
    with pytest.raises(ValueError, match=r"For 10%|for 10%"):
        mi.infer(igraph.Graph.Full(4), p=p)


def test_a_record_is_used_and_never_overruled():
    sample = mi.sample_edges(random_graph("directed", 30, 0.5, 1), 0.5, unit="arc", rng=1)
    estimate = sample.minfer.infer()
    assert (estimate.p, estimate.family.unit) == (0.5, "arc")
    with pytest.raises(ValueError, match=r"records p=0\.5"):
        mi.infer(sample, p=0.4)
    with pytest.raises(ValueError, match="records unit='arc'"):
        mi.infer(sample, unit="pair")
    sample.es["sign"] = 1
    for kind in ("undirected", "signed"):
        with pytest.raises(ValueError, match="mutual pairs survived more often"):
            mi.infer(sample, kind=kind)


def test_a_directed_sample_needs_its_unit():
    arcs = [(0, 1), (1, 2)]
    directed = igraph.Graph(arcs, directed=True)
    for graph, kind in ((directed, None), (directed, "undirected"), (arcs, "directed")):
        with pytest.raises(ValueError, match=r"unit='pair' if.*unit='arc' if"):
            mi.infer(graph, p=0.5, kind=kind)


def test_repeats_draw_a_warning_only_in_a_sample_made_elsewhere():
    graph = igraph.Graph([(0, 1), (0, 1), (0, 2), (1, 2)])
    with pytest.warns(mi.SampleWarning, match="more often than p") as caught:
        estimate = mi.infer(graph, p=0.5)
    assert caught[0].filename == __file__
    assert "1 repeated edge merged." in estimate.notes
    assert any("more often than p" in note for note in estimate.notes)
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*more often than p")
        mi.sample_edges(graph, 0.999, rng=1).minfer.infer()


def test_every_form_of_a_sample_gives_the_same_intervals():
    graph = random_graph("undirected", 60, 0.2, seed=1)
    rows = np.random.default_rng(0).permutation(graph.get_edgelist())[:, ::-1]
    expected = mi.infer(graph, 4, p=0.5, threads=1).interval()
    for form in (rows, pd.DataFrame(rows).astype(str), nx.Graph(rows.tolist())):
        assert (mi.infer(form, 4, p=0.5, threads=2).interval() == expected).all()


def test_an_estimate_survives_pickling():
    estimate = mi.infer(random_graph("undirected", 40, 0.3, seed=1), p=0.8)
    assert pickle.loads(pickle.dumps(estimate)).summary().equals(estimate.summary())


def test_counts_from_elsewhere_in_every_form():
    family = mi.family("undirected", 3)
    named = {"triangle": 100, "G1": 1300}
    for observed in ([1300, 100], np.array([1300.0, 100.0]), named, pd.Series(named)):
        estimate = mi.infer_from_counts(observed, family, 0.5)
        assert estimate.counts.tolist() == [4000, 800]
    assert "no intervals" in estimate.notes[0]
    assert "low" not in estimate.summary()
    with pytest.raises(ValueError, match="sampled graph"):
        estimate.interval()


def test_concentrations_from_elsewhere_have_no_scale():
    estimate = mi.infer_from_counts([13 / 14, 1 / 14], mi.family("undirected", 3), 0.5)
    np.testing.assert_allclose(estimate.concentrations, [5 / 6, 1 / 6])
    assert "taken as concentrations" in estimate.notes[1]
    with pytest.raises(ValueError, match="how many subgraphs"):
        estimate.crlb()


@pytest.mark.parametrize("observed", [[1], [1, -1], [1, np.nan], ["1", "2"], {"square": 1}, 7])
def test_figures_that_are_no_counts_are_refused(observed):
    with pytest.raises(mi.InputError):
        mi.infer_from_counts(observed, mi.family("undirected", 3), 0.5)


def test_a_mean_of_several_samples_is_taken_as_counts():
    family = mi.family("undirected", 3)
    estimate = mi.infer_from_counts([1300.5, 100], family, 0.5)
    assert estimate.counts.tolist() == [4002, 800]
    assert any("taken as counts" in note for note in estimate.notes)


@pytest.mark.parametrize(
    ("observed", "of", "has_scale"),
    [
        ([93, 7], None, True),
        ([92.9, 7.2], None, False),
        ([0.93, 0.08], None, False),
        ([0.93, 0.1], None, True),
        ([93, 7], "concentrations", False),
        ([92.9, 7.1], "counts", True),
    ],
)
def test_figures_are_concentrations_if_said_to_be_or_if_fractions_sum_up(observed, of, has_scale):
    estimate = mi.infer_from_counts(observed, mi.family("undirected", 3), 0.5, of=of)
    assert any("taken as concentrations" in note for note in estimate.notes) != has_scale


def test_no_motif_is_fitted_that_the_sample_gives_no_sign_of():
    rows = [(0, 1, 1), (1, 2, -1), (3, 4, 1), (4, 5, -1), (3, 5, -1)]
    assert mi.infer(rows, 3, p=0.3, kind="signed")["+++"] == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "size", "unit", "typed"),
    [
        ("undirected", 6, "pair", False),
        ("undirected", 4, "pair", True),
        ("directed", 3, "arc", True),
        ("signed-directed", 3, "pair", False),
        ("signed-directed", 3, "arc", False),
    ],
)
def test_typed_and_larger_families_are_unbiased_over_all_samples(kind, size, unit, typed):
    edges = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 1)]
    edges += [(3, 4), (4, 5)] if size == 6 else [(1, 0)] * (kind != "undirected")
    graph = igraph.Graph(edges, directed=kind != "undirected")
    if kind == "signed-directed":
        graph.es["sign"] = [1, -1, 1, 1, -1, -1]
    if typed:
        graph.vs["type"] = list("abba")
    options = {"kind": kind, "unit": unit, "types": "type" if typed else None, "threads": 1}
    mean = 0
    for chance, sample in all_samples(graph, unit, 0.8):
        estimate = mi.infer(sample, size, p=0.8, **options)
        mean += chance * estimate.unbiased
    sets = sets_by_form(graph, size)
    truth = [len(sets.get(form_of_motif(motif), ())) for motif in estimate.family]
    np.testing.assert_allclose(mean, truth, atol=1e-9)


def test_the_family_is_that_of_all_the_types_given_sampled_or_not():
    types = {0: "E", 1: "E", 2: "I", 9: "glia"}
    estimate = mi.infer([(0, 1), (0, 2)], p=0.5, types=types)
    assert estimate.family.types == ("E", "I", "glia")
    assert estimate["wedge [E, E, I]"] == estimate.counts.sum() == 4
    with pytest.raises(mi.InputError, match="no type for the vertex 5"):
        mi.infer([(0, 1), (0, 5)], p=0.5, types=types)
