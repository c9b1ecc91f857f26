"""Estimates of motifs whose edges have types."""

from collections import Counter
from itertools import combinations, permutations

import igraph
import numpy as np
import pytest
from oracles import all_assignments, all_samples, random_graph

import minfer_ig as mi

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning", "error::RuntimeWarning")

ROWS = [(0, 1, "a"), (1, 0, "b"), (1, 2, "a"), (2, 0, "b"), (2, 3, "a"), (2, 3, "b"), (3, 1, "b")]
ROWS += [(3, 4, "a")]


def typed(rows, directed=False):
    kinds = {"type": [row[2] for row in rows]}
    return igraph.Graph([row[:2] for row in rows], directed=directed, edge_attrs=kinds)


def form(graph, vertices):
    """The same for two sets of vertices exactly if they induce the same typed graph."""
    arcs = [(*e.tuple, e["type"]) for e in graph.es if set(e.tuple) <= set(vertices)]
    arcs += [] if graph.is_directed() else [(v, u, kind) for u, v, kind in arcs]
    return min(
        tuple(sorted((order.index(u), order.index(v), kind) for u, v, kind in arcs))
        for order in permutations(vertices)
    )


@pytest.mark.parametrize(
    ("directed", "size", "unit"),
    [
        (False, 3, "pair"),
        (False, 4, "pair"),
        (False, 5, "bucket"),
        (False, 3, "vertex"),
        (True, 3, "bucket"),
        (True, 4, "vertex"),
    ],
)
def test_over_all_samples_the_estimate_averages_to_the_truth(directed, size, unit):
    graph, mean = typed(ROWS, directed), Counter()
    sets = [s for s in combinations(range(5), size) if graph.subgraph(s).is_connected("weak")]
    outcomes = all_samples(graph, unit, 0.5) if unit == "pair" else all_assignments(graph, unit, 2)
    for chance, sample in outcomes:
        estimate = mi.infer(sample, size, p=0.5, unit=unit, edge_types="type", threads=1)
        for index in np.flatnonzero(estimate.unbiased):
            motif = estimate.family.motifs[index].graph
            mean[form(motif, range(size))] += chance * estimate.unbiased[index]
    found = {key: value for key, value in mean.items() if abs(value) > 1e-9}
    assert found == pytest.approx(Counter(form(graph, each) for each in sets))


def larger_graph(kinds="ab"):
    edges, rng = (
        random_graph("undirected", 150, 0.12, 1, 0.3).get_edgelist(),
        np.random.default_rng(1),
    )
    return typed(
        [(*edge, kind) for edge in edges for kind in {*rng.choice(list(kinds), 2).tolist()}]
    )


@pytest.mark.slow
@pytest.mark.parametrize("unit", ["pair", "bucket"])
def test_a_study_finds_that_the_intervals_cover(unit):
    options = {"unit": unit, "edge_types": "type", "coverage": True, "rng": 1, "threads": 1}
    study = mi.simulate(larger_graph(), 0.5, runs=12, **options)
    assert len(study.family) == 16
    assert study.coverage.mean() >= 0.9


def test_one_type_gives_the_plain_estimate():
    sample = mi.sample_edges(larger_graph("a"), 0.5, rng=1)
    plain, one = (mi.infer(sample, edge_types=each) for each in (None, "type"))
    assert (plain.counts == one.counts).all()
    np.testing.assert_allclose(plain.interval(), one.interval(), rtol=0.1)


def test_the_prior_tells_the_types_apart():
    family = mi.family("undirected", 3, edge_types=["a", "b"])
    counts = mi.infer_from_counts({"wedge (a)": 500, "wedge (b)": 5}, family, 0.02, shrink=True)
    assert counts["triangle (a)"] > 30 * counts["triangle (b)"] > 0


def test_a_sample_that_lost_a_type_is_shown_beside_the_truth():
    truth = mi.count(typed(ROWS), edge_types="type")
    estimate = mi.infer(typed([row for row in ROWS if row[2] == "a"]), p=0.5, edge_types="type")
    assert "truth" in estimate.to_string(truth=truth)
    with pytest.raises(mi.InputError, match="same types"):
        estimate.to_string(truth=mi.count(typed(ROWS)))


def test_a_sample_made_elsewhere_is_told_that_a_pair_keeps_its_types_together():
    notes = " ".join(mi.infer(larger_graph(), p=0.65, edge_types="type").notes)
    assert "kept or dropped together" in notes and "both ways" not in notes


@pytest.mark.parametrize(("directed", "unit"), [(True, "arc"), (False, "event"), (True, "pair")])
def test_samples_that_cannot_serve_are_refused_with_a_remedy_that_works(directed, unit):
    graph, options = typed(ROWS, directed), {"edge_types": "type"}
    with pytest.raises(mi.InputError, match="unit='bucket'"):
        mi.infer(graph, p=0.5, unit=unit, **options)
    with pytest.raises(mi.InputError, match="unit='bucket'"):
        mi.simulate(graph, 0.5, unit=unit, **options)
    assert mi.simulate(graph, 0.5, unit="bucket", runs=2, **options).family.edge_types == ("a", "b")
