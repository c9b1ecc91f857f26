"""Refusals and warnings of inference: each remedy is followed, and must work."""

import itertools
import random
import re
import warnings
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pytest
from oracles import random_graph

import minfer_ig as mi

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")


def warned_of(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
def test_a_census_is_inferred_from_by_its_own_unit_and_rate(unit):
    sample = mi.sample_edges(igraph.Graph.Lattice([500], nei=3), 0.5, unit=unit, rng=1)
    census = mi.count(sample)
    with pytest.raises(mi.InputError, match="census's own family"):
        mi.infer_from_counts(census, mi.family("undirected", 3), 0.5)
    with pytest.raises(mi.InputError, match=r"pass p=0\.5"):
        mi.infer_from_counts(census, census.family, 0.25)
    followed = mi.infer_from_counts(census, census.family, 0.5)
    assert (followed.counts == mi.infer(sample).counts).all()


def test_a_census_of_sampled_arcs_gives_no_undirected_estimate():
    sample = mi.sample_edges(random_graph("directed", 30, 0.3, 1), 0.5, unit="arc", rng=1)
    census = mi.count(sample, kind="undirected")
    with pytest.raises(mi.InputError, match="kind='directed'"):
        mi.infer_from_counts(census, census.family, 0.5)
    census = mi.count(sample, kind="directed")
    assert (
        mi.infer_from_counts(census, census.family, 0.5).counts == sample.minfer.infer().counts
    ).all()


def test_the_remedies_for_figures_given_wrongly():
    graph, family = igraph.Graph.Famous("Zachary"), mi.family("undirected", 3)
    with pytest.raises(mi.InputError, match="induced=True"):
        mi.infer_from_counts(mi.count(graph, induced=False), family, 0.5)
    assert mi.infer_from_counts(mi.count(graph, induced=True), family, 0.5)["triangle"] == 45 * 8
    assert "of='concentrations'" in " ".join(mi.infer_from_counts([9.5, 0.5], family, 0.5).notes)
    followed = mi.infer_from_counts([9.5, 0.5], family, 0.5, of="concentrations")
    assert followed.concentrations[1] == pytest.approx(4 / 36)


@pytest.mark.parametrize(
    ("kind", "unit"), [("undirected", "pair"), ("directed", "arc"), ("undirected", "bucket")]
)
@pytest.mark.parametrize("shrink", [False, True])
def test_no_bound_is_one_that_the_sample_rules_out(kind, unit, shrink):
    """The last motif is a clique, and one that was seen is in the whole graph too."""
    graph = igraph.Graph([(0, 1), (1, 2), (2, 0), *((v, v + 1) for v in range(2, 30))])
    if kind == "directed":
        graph.to_directed()
    estimate = mi.infer(graph, p=0.5 if unit == "bucket" else 0.9, unit=unit, shrink=shrink)
    low, high = estimate.interval("concentrations").T
    assert estimate.counts[-1] >= estimate.interval()[-1, 0] >= estimate.observed[-1] == 1
    assert low[-1] > 0 and high.max() < 1


def test_rows_of_both_directions_draw_one_warning_by_every_door(tmp_path):
    edges = np.array(igraph.Graph.Lattice([2000], nei=3).get_edgelist())
    rows = np.vstack([edges, edges[:, ::-1]])
    rows, path = rows[np.random.default_rng(1).random(len(rows)) < 0.3], tmp_path / "rows.txt"
    np.savetxt(path, rows, "%d")
    doors = (path, mi.read_graph(path), igraph.Graph(rows.tolist()), nx.MultiGraph(rows.tolist()))
    expected = mi.infer(rows, p=0.3).warnings
    assert "pass p=0.51" in " ".join(expected)
    assert [mi.infer(door, p=0.3).warnings for door in doors] == [expected] * 4
    assert mi.infer(rows, p=0.51)["triangle"] == pytest.approx(6000, rel=0.15)


def test_absurd_rates_and_runs_are_refused():
    graph = igraph.Graph.Ring(9)
    with pytest.raises(mi.InputError, match="p must be 1e-09 or more"):
        mi.infer(graph, 8, p=1e-60, unit="vertex")
    with pytest.raises(mi.InputError, match="p must be 1e-09 or more"):
        mi.simulate(graph, 1e-60, unit="vertex")
    assert np.isfinite(mi.infer(graph, 8, p=1e-9, unit="vertex").interval()).all()
    with pytest.raises(mi.InputError, match="runs must be 1,000,000 at most"):
        mi.simulate(graph, 0.5, runs=10**10)


@pytest.mark.parametrize(("seconds", "warns"), [(10, True), (0.5, False)])
def test_long_recounts_are_forecast(monkeypatch, seconds, warns):
    """The clock moves on by so many seconds with each of the 96 recounts."""
    clock = SimpleNamespace(monotonic=itertools.count(0, seconds).__next__)
    monkeypatch.setattr("minfer_ig.inference.resampling.time", clock)
    estimate = mi.infer(igraph.Graph.Lattice([300], nei=3), p=0.5, unit="bucket", threads=1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        estimate.interval()
    assert [
        "96 times" in str(w.message) and "about 16 minutes" in str(w.message) for w in caught
    ] == [True] * warns


def test_the_advice_on_hubs_suits_a_family_too_large_for_pairs():
    random.seed(1)  # igraph's generators draw from here
    graph = igraph.Graph.Erdos_Renyi(400, m=900, directed=True)
    graph.add_edges((hub, client) for hub in (0, 1) for client in range(2, 150))
    graph.vs["name"] = [f"v{vertex}" for vertex in range(400)]
    sample = mi.sample_edges(graph, 0.5, unit="bucket", rng=1)
    with pytest.warns(mi.SampleWarning, match="A few hubs dominate") as caught:
        mi.infer(sample, 5)
    advice = str(caught[-1].message)
    assert "unit='pair'" not in advice
    hubs = re.search(r"leave (.*) out of the sample", advice).group(1).split(" and ")
    for each in (sample, graph):
        each.delete_vertices(hubs)
    estimate = mi.infer(sample, 5)
    assert hubs == ["v0", "v1"] and not warned_of(estimate, "hubs")
    assert estimate.counts.sum() == pytest.approx(mi.count(graph, 5).counts.sum(), rel=0.4)


@pytest.mark.slow
def test_pairs_and_draws_show_the_motifs_between_hubs():
    graph = igraph.Graph.Full_Bipartite(2, 400)
    estimate = mi.infer(mi.sample_edges(graph, 0.1, unit="bucket", rng=1), 4)
    assert warned_of(estimate, "approximate, or sample it with unit='pair'")
    assert estimate["4-cycle"] == 0
    low, high = mi.infer(mi.sample_edges(graph, 0.3, rng=1), 4).interval()[2]
    assert 0 < low < 400 * 399 / 2 < high
    found = mi.approximate(graph, 4, draws=20_000, rng=1)
    assert found["4-cycle"] == pytest.approx(400 * 399 / 2, rel=0.2)
