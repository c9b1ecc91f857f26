import random

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import random_graph

import minfer_ig as mi

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning", "error::RuntimeWarning")


def clustered_graph(kind):
    random.seed(1)  # igraph's generators draw from here
    graph = igraph.Graph.Forest_Fire(1500, 0.35)
    graph.es["sign"] = random.choices([1, -1], [4, 1], k=graph.ecount())
    graph.vs["type"] = random.choices("ab", [2, 1], k=graph.vcount())
    if kind == "directed":
        graph.to_directed("random")
        graph.add_edges([(v, u) for u, v in graph.get_edgelist()[::3]])
    return graph


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "size", "unit", "types", "p"),
    [
        ("undirected", 4, "pair", None, 0.08),
        ("undirected", 5, "pair", None, 0.1),
        ("undirected", 4, "pair", "type", 0.1),
        ("signed", 4, "pair", None, 0.1),
        ("directed", 3, "arc", None, 0.08),
    ],
)
def test_a_thin_sample_gains_by_shrinking(kind, size, unit, types, p):
    graph, options = clustered_graph(kind), {"kind": kind, "types": types}
    truth, shares = mi.count(graph, size, **options).concentrations, []
    for seed in range(15):
        seen = mi.count(mi.sample_edges(graph, p, unit=unit, rng=seed), size, **options)
        family = mi.family(kind, size, unit=unit, types=seen.family.types or None)
        fits = (mi.infer_from_counts(seen, family, p, shrink=shrink) for shrink in (False, True))
        shares.append([seen.concentrations, *(fit.concentrations for fit in fits)])
    uncorrected, fit, shrunk = np.abs(shares - truth).sum(axis=2).mean(axis=0)
    assert shrunk < min(0.9 * fit, 1.1 * uncorrected)
    _, fit, shrunk = np.abs(np.log(np.add(shares, 1e-6) / (truth + 1e-6))).mean(axis=(0, 2))
    assert shrunk < 0.45 * fit


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "size", "unit"),
    [("undirected", 5, "pair"), ("directed", 3, "arc"), ("signed", 3, "bucket")],
)
@given(seed=st.integers(0, 10**6), p=st.sampled_from([1e-9, 1e-3, 0.1, 0.5]))
@settings(max_examples=12)
def test_any_counts_give_positive_finite_estimates(kind, size, unit, seed, p):
    family, rng = mi.family(kind, size, unit=unit), np.random.default_rng(seed)
    observed = 10 ** rng.integers(13, size=len(family)) * (rng.random(len(family)) < 0.5)
    counts = mi.infer_from_counts(observed, family, p, shrink=True).counts
    assert np.isfinite(counts).all()
    assert (counts > 0).all() == observed.any()


@pytest.mark.parametrize(
    ("kind", "size", "unit"),
    [("undirected", 6, "pair"), ("signed-directed", 3, "arc"), ("undirected", 4, "vertex")],
)
def test_ample_sightings_outweigh_the_prior(kind, size, unit):
    family = mi.family(kind, size, unit=unit)
    truth = np.random.default_rng(1).uniform(1e10, 1e11, len(family))
    estimate = mi.infer_from_counts(np.round(family.matrix(0.6) @ truth), family, 0.6, shrink=True)
    np.testing.assert_allclose(estimate.counts, truth, rtol=1e-3)


def test_shrinking_changes_the_counts_alone_and_says_so():
    sample = mi.sample_edges(clustered_graph("undirected"), 0.06, rng=1)
    plain, shrunk = (mi.infer(sample, 4, shrink=shrink) for shrink in (False, True))
    assert plain.counts.min() == 0 < shrunk.counts.min()
    assert (plain.unbiased == shrunk.unbiased).all()
    assert (plain.supported == shrunk.supported).all()
    low, high = shrunk.interval().T
    assert ((low <= shrunk.counts) & (shrunk.counts <= high)).all()
    assert any("weak prior" in note for note in shrunk.notes)
    assert "shrink=True" in plain.warnings[0]
    assert "shrink=True" not in shrunk.warnings[0]


def test_a_whole_graph_is_not_shrunk():
    graph = igraph.Graph.Ring(9)
    assert mi.infer(graph, p=1, shrink=True).counts.tolist() == [9, 0]


def test_what_cannot_be_shrunk_is_refused():
    graph = random_graph("directed", 10, 0.5, 1)
    with pytest.raises(mi.InputError, match=r"shrink=True.*too many to list"):
        mi.infer(graph, 5, p=0.5, unit="bucket", shrink=True)
    with pytest.raises(mi.InputError, match="True or False"):
        mi.infer(graph, p=0.5, unit="pair", shrink="yes")
