"""Each graph here makes one part of the variance matter most, so its test fails without that part.

The samples are seeded. Each bar lies between the coverage with the part and without it.
"""

import io
import random

import igraph
import numpy as np
import pandas as pd
import pytest
from oracles import random_graph

import minfer_ig as mi

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning", "error::RuntimeWarning"),
]

Graph = igraph.Graph


def copies(graph, number):
    return igraph.disjoint_union([graph] * number)


def crown(leaves):
    """A triangle, with this many edges off each corner."""
    return Graph([(0, 1), (1, 2), (2, 0), *((leaf % 3, leaf) for leaf in range(3, 3 + 3 * leaves))])


def measure(graph, size, unit, p, samples, motifs=None, of="counts", **options):
    """Each motif's coverage, and its median width over the ideal one."""
    census = mi.count(graph, size, **options)
    indices = [census.family.index(motif) for motif in motifs] if motifs else slice(None)
    truth, found = getattr(census, of)[indices].astype(float), []
    for seed in range(samples):
        sample = mi.sample_edges(graph, p, unit=unit, rng=seed)
        estimate = mi.infer(sample, size, threads=1, **options)
        ends = estimate._interval_rows(of, 0.95, np.arange(len(census.family))[indices])
        found.append([getattr(estimate, of)[indices], *ends.T])
    points, low, high = np.swapaxes(found, 0, 1)
    rmse = np.sqrt(np.mean((np.nan_to_num(points) - truth) ** 2, axis=0))
    width = np.median(high - low, axis=0) / np.maximum(3.92 * rmse, 1e-9)
    return ((low <= truth) & (truth <= high)).mean(axis=0), width


@pytest.mark.parametrize(("unit", "p"), [("pair", 0.4), ("bucket", 0.5), ("vertex", 0.5)])
def test_five_node_motifs_that_share_nothing_vary_by_themselves(unit, p):
    covered, _ = measure(copies(Graph.Star(5), 200), 5, unit, p, 20, ["4-leaf star"])
    assert covered >= 0.85


@pytest.mark.parametrize("unit", ["pair", "bucket", "vertex"])
def test_five_node_motifs_that_share_edges_vary_together(unit):
    covered, width = measure(copies(Graph.Star(21), 12), 5, unit, 0.5, 25, ["4-leaf star"])
    assert covered >= 0.85
    assert width < 2


@pytest.mark.parametrize(
    ("graph", "unit", "p", "motif"),
    [
        (Graph.Star(61), "pair", 0.15, "4-leaf star"),
        (Graph.Star(201), "bucket", 0.1, "4-leaf star"),
        (Graph.Full(80), "vertex", 0.25, "5-clique"),
    ],
)
def test_a_thin_sample_with_few_sightings_also_shows_too_little_variance(graph, unit, p, motif):
    covered, _ = measure(graph, 5, unit, p, 60, [motif])
    assert covered >= 0.9


@pytest.mark.parametrize(
    ("graph", "unit", "p", "motif"),
    [(Graph.Star(91), "bucket", 0.1, "4-leaf star"), (Graph.Full(40), "vertex", 0.25, "5-clique")],
)
def test_sightings_on_a_handful_of_vertices_are_covered_or_warned_of(graph, unit, p, motif):
    """The intervals alone miss in a fifth of these samples, which hold about ten vertices."""
    truth, safe = mi.count(graph, 5)[motif], []
    for seed in range(30):
        estimate = mi.infer(mi.sample_edges(graph, p, unit=unit, rng=seed), 5, threads=1)
        low, high = estimate.interval()[estimate.family.index(motif)]
        safe.append(low <= truth <= high or bool(estimate.warnings))
    assert np.mean(safe) >= 0.93


@pytest.mark.parametrize(("unit", "p"), [("pair", 0.3), ("bucket", 0.2), ("vertex", 0.3)])
def test_a_motif_that_comes_in_clumps_is_bounded_when_none_is_seen(unit, p):
    """All the triangles, and with them all the paws, vanish from about half of these samples."""
    covered, _ = measure(copies(crown(25), 20), 4, unit, p, 30, ["paw"])
    assert covered >= 0.85


@pytest.mark.parametrize("unit", ["pair", "bucket", "vertex"])
def test_concentrations_gain_from_counts_that_rise_and_fall_together(unit):
    graph = random_graph("undirected", 120, 0.3, seed=1)
    covered, width = measure(graph, 4, unit, 0.5, 25, ["3-leaf star"], "concentrations")
    assert covered >= 0.85
    assert width < 2.5  # if the counts were taken to vary apart, it would be 7 or more


def test_the_concentrations_of_a_vertex_sample_allow_for_the_hubs_that_it_missed():
    random.seed(1)  # igraph's generators draw from here
    graph = Graph.Static_Power_Law(3000, 9000, 2.4, finite_size_correction=False)
    covered, _ = measure(graph, 4, "vertex", 0.3, 50, of="concentrations")
    assert covered.mean() >= 0.88


@pytest.mark.parametrize(
    ("kind", "size", "unit", "types"),
    [
        ("undirected", 4, "pair", None),
        ("directed", 3, "arc", None),
        ("signed", 3, "pair", None),
        ("undirected", 3, "pair", "type"),
        ("undirected", 5, "bucket", None),
        ("signed-directed", 3, "bucket", None),
        ("directed", 3, "vertex", "type"),
    ],
)
def test_intervals_cover_and_are_not_idly_wide(kind, size, unit, types):
    """At 95%, under 85 of 100 has a chance of 1 in 27,000 for a motif. They miss together."""
    graph = random_graph(kind, 150, 0.12, 1, 0.3)
    graph.vs["type"] = ["a", "b"] * 75
    p = 0.4 if unit in ("pair", "arc") else 0.5
    covered, width = measure(graph, size, unit, p, 100, kind=kind, types=types)
    assert covered.min() >= 0.85
    assert covered.mean() >= 0.92
    assert np.median(width) < 1.6


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
def test_intervals_cover_in_a_family_too_large_to_list(unit):
    graph = random_graph("signed-directed", 100, 0.12, seed=1)
    census, held = mi.count(graph, 4, kind="signed-directed"), []
    common = [motif for motif in census.family if census[motif] >= 100]
    assert len(common) > 20
    for seed in range(40):
        sample = mi.sample_edges(graph, 0.5, unit=unit, rng=seed)
        estimate = mi.infer(sample, 4, kind="signed-directed", threads=1)
        # An export has a row, with an upper bound, for a motif that the sample did not show.
        table = pd.read_csv(io.StringIO(estimate.to_csv(motifs=common, of="counts")))
        truth = [census[motif] for motif in common]
        held.append((table["low"] <= truth) & (truth <= table["high"]))
    assert np.mean(held) >= 0.92
