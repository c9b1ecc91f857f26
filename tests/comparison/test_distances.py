import igraph
import numpy as np
import pandas as pd
import pytest
from oracles import random_graph
from scipy.stats import spearmanr

import minfer_ig as mi

GRAPHS = [random_graph("undirected", 20 + 9 * seed, 0.15, seed, seed / 4) for seed in range(4)]


def correlations(graph, orbits):
    table = mi.orbits(graph, 5)
    table = table[table[0] > 0][[0, 1, 2, *range(4, 12)] if orbits == 11 else table.columns]
    return spearmanr(np.vstack([table, np.ones(orbits)])).statistic[np.triu_indices(orbits, 1)]


@pytest.mark.parametrize("orbits", [11, 73])
def test_distances_follow_from_scipys_correlations(orbits):
    points = [correlations(graph, orbits) for graph in GRAPHS]
    expected = [[np.linalg.norm(a - b) for a in points] for b in points]
    np.testing.assert_allclose(mi.graphlet_distance(GRAPHS, orbits=orbits), expected, atol=1e-12)


@pytest.mark.parametrize(
    ("orbits", "expected"),
    [(11, [0.742612696573, 1.872594154223]), (73, [4.906014608684, 10.878859962686])],
)
def test_the_distances_of_the_authors_script(shared, orbits, expected):
    names = "ca-GrQc", "ca-HepTh", "p2p-Gnutella08"
    files = {name: shared / "data" / "graphs" / f"{name}.txt.gz" for name in names}
    distances = mi.graphlet_distance(files, orbits=orbits)
    assert distances["ca-GrQc"].tolist() == pytest.approx([0, *expected], abs=1e-11)


def test_ids_directions_and_lone_vertices_make_no_difference():
    graph, shares = GRAPHS[2], []
    forms = {
        "plain": graph,
        ("turned", 1): graph.permute_vertices([*range(1, graph.vcount()), 0]) + 5,
        3: graph.as_directed(),
        "rows": [(f"v{u}", f"v{v}") for u, v in graph.get_edgelist()],
    }
    distances = mi.graphlet_distance(forms, progress=shares.append)
    assert distances.index.tolist() == distances.columns.tolist() == list(forms)
    assert (distances.to_numpy() == 0).all()
    assert [note[:27] for note in distances.attrs["notes"]] == ["Graph 3: Directions dropped"]
    assert (np.diff(shares) > -1e-12).all()
    pd.testing.assert_frame_equal(mi.graphlet_distance(iter(GRAPHS)), mi.graphlet_distance(GRAPHS))


@pytest.mark.slow
def test_counts_past_64_bits_are_ranked_too():
    stars = [igraph.Graph.Star(leaves) + igraph.Graph.Ring(9) for leaves in (125_000, 100_000)]
    assert mi.orbits(stars[0], 5)[23].dtype == object
    assert mi.graphlet_distance(stars, orbits=73).loc[0, 1] < 0.01


def test_a_column_that_does_not_vary_is_a_warning_and_no_nan():
    with pytest.warns(mi.SampleWarning, match="Graph 'ring'.*orbit 2"):
        distances = mi.graphlet_distance({"ring": igraph.Graph.Ring(9), "other": GRAPHS[0]})
    assert distances.loc["ring", "other"] > 0
    assert len(distances.attrs["warnings"]) == 1


def test_a_sample_is_measured_as_it_is_with_a_warning():
    sample = mi.sample_edges(GRAPHS[3], 0.5, rng=1)
    with pytest.warns(mi.SampleWarning, match="Graph 0: This graph is a sample"):
        assert mi.graphlet_distance([sample, sample.get_edgelist()]).loc[0, 1] == 0


@pytest.mark.parametrize(
    ("graphs", "options", "message"),
    [
        (GRAPHS[0], {}, "not several graphs"),
        ("edges.txt", {}, "not several graphs"),
        (np.array([[0, 1], [1, 2]]), {}, "not several graphs"),
        ([], {}, "no graphs"),
        ({"empty": igraph.Graph(3)}, {}, "Graph 'empty': It has no edge"),
        ([GRAPHS[0], 7], {}, "Graph 1: This int is not a graph"),
        (GRAPHS, {"orbits": 15}, "11 or 73"),
        (GRAPHS, {"orbits": [11]}, "11 or 73"),
    ],
)
def test_bad_input_is_refused_with_its_cause(graphs, options, message):
    with pytest.raises(mi.InputError, match=message):
        mi.graphlet_distance(graphs, **options)
