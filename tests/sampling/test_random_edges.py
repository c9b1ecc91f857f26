import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from edge_rows import named

import minfer_ig as mi

MUTUAL = igraph.Graph.Full(120, directed=True)  # 7,140 pairs


def assert_share(count, total, share):
    """Within 4.5 standard errors: a false alarm has a chance of 1 in 100,000."""
    assert abs(count / total - share) < 4.5 * np.sqrt(share * (1 - share) / total)


def test_a_pairs_arcs_share_one_fate():
    sample = mi.sample_edges(MUTUAL, 0.3, rng=1)
    assert sample.reciprocity() == 1
    assert_share(sample.ecount() // 2, 7140, 0.3)


def test_arcs_may_have_a_fate_each():
    sample = mi.sample_edges(MUTUAL, 0.3, unit="arc", rng=1)
    assert sample["sampling_unit"] == "arc"
    assert_share(sum(sample.is_mutual()) // 2, 7140, 0.09)


def test_repeats_share_one_fate():
    sample = mi.sample_edges(igraph.Graph(igraph.Graph.Ring(200).get_edgelist() * 3), 0.5, rng=1)
    assert set(sample.count_multiple()) == {3}


def test_sampling_again_multiplies_even_under_the_same_seed():
    twice = mi.sample_edges(mi.sample_edges(MUTUAL, 0.5, rng=1), 0.5, rng=1)
    assert twice["sampling_p"] == 0.25
    assert_share(twice.ecount() // 2, 7140, 0.25)


def test_vertices_and_attributes_stay_and_the_graph_is_untouched():
    graph = igraph.Graph.Famous("Zachary")
    graph["title"], graph.vs["age"], graph.es["ends"] = "club", range(34), graph.get_edgelist()
    sample = mi.sample_edges(graph, 0.2, rng=3)
    assert (sample["title"], sample.vs["age"]) == ("club", list(range(34)))
    assert (
        sample.es["ends"] == sample.get_edgelist() == mi.sample_edges(graph, 0.2, rng=3).es["ends"]
    )
    assert (graph.ecount(), graph.attributes()) == (78, ["title"])


@pytest.mark.parametrize(
    "graph",
    [
        [("a", "b", 2), ("b", "c", -1)],
        pd.DataFrame({"Sign": [2, -1], "from": ["a", "b"], "to": ["b", "c"]}),
        nx.Graph([("a", "b", {"sign": 2}), ("b", "c", {"sign": -1})]),
    ],
)
def test_other_inputs_keep_their_names_and_signs(graph):
    sample = mi.sample_edges(graph, 1)
    assert (named(sample), sample.es["sign"]) == ([("a", "b"), ("b", "c")], [2, -1])


@pytest.mark.parametrize("p", [0, 10, -0.1, float("nan"), "0.5", None])
def test_p_is_a_probability(p):
    with pytest.raises(mi.InputError, match="share of edges kept"):
        mi.sample_edges(MUTUAL, p)


def test_units_and_directions_that_do_not_fit():
    with pytest.raises(mi.InputError, match="needs a directed graph"):
        mi.sample_edges(igraph.Graph.Ring(4), 0.5, unit="arc")
    with pytest.raises(mi.InputError, match="undirected"):
        mi.sample_edges(igraph.Graph.Ring(4), 0.5, directed=True)
    with pytest.raises(mi.InputError, match="already a sample of arcs"):
        mi.sample_edges(mi.sample_edges(MUTUAL, 0.5, unit="arc"), 0.5)


def test_sampling_arcs_reads_bare_rows_as_arcs():
    assert mi.sample_edges([(0, 1), (1, 0)], 1, unit="arc").is_directed()


def sampler_of(sample):
    seed, _, p = sample["sampling_seeds"].partition("@")
    return mi.HashSampler(float(p), seed=int(seed), unit=sample["sampling_unit"])


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
@pytest.mark.parametrize("names", [None, [f"v{n}" for n in range(34)]])
def test_buckets_and_vertices_are_hashed_under_the_recorded_seed(unit, names):
    graph = igraph.Graph.Famous("Zachary")
    graph.add_edges([(v, v) for v in range(34)])
    if names:
        graph.vs["name"] = names
    sample = mi.sample_edges(graph, 0.5, unit=unit, rng=1)
    assert named(sample) == [edge for edge in named(graph) if sampler_of(sample).keep(*edge)]
    assert named(sample) == named(mi.sample_edges(graph, 0.5, unit=unit, rng=1))
    assert named(sample) != named(mi.sample_edges(graph, 0.5, unit=unit, rng=2))


def test_a_vertex_sample_holds_the_kept_vertices_with_or_without_edges():
    graph = igraph.Graph(2000, [(0, 1)], vertex_attrs={"age": range(2000)})
    sample = mi.sample_edges(graph, 0.3, unit="vertex", rng=1)
    assert sample.vs["name"] == sample.vs["age"]
    assert_share(sample.vcount(), 2000, 0.3)
    assert (graph.vcount(), graph.vs.attributes()) == (2000, ["age"])


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
@pytest.mark.parametrize(
    "name", [lambda v: "same", lambda v: None, lambda v: v + 0.5, lambda v: (v, "\ud800")]
)
def test_vertices_with_shared_or_odd_names_have_their_own_fates(unit, name):
    matching = igraph.Graph([(v, v + 1) for v in range(0, 4000, 2)])
    matching.vs["name"] = list(map(name, range(4000)))
    sample = mi.sample_edges(matching, 0.5, unit=unit, rng=1)
    assert_share(sample.ecount(), 2000, 0.5 if unit == "bucket" else 0.25)


@pytest.mark.parametrize(("unit", "share"), [("bucket", 1 / 4), ("vertex", 1 / 16)])
def test_buckets_and_vertices_multiply_even_under_the_same_rng(unit, share):
    sample = igraph.Graph([(v, v + 1) for v in range(0, 8000, 2)])
    for _ in range(2):
        sample = mi.sample_edges(sample, 0.5, unit=unit, rng=1)
    assert (sample["sampling_p"], len(sample["sampling_seeds"].split())) == (0.25, 2)
    assert_share(sample.ecount(), 4000, share)


@pytest.mark.parametrize("unit", ["pair", "bucket", "vertex"])
@pytest.mark.parametrize("given_as", ["igraph", "networkx", "graphml"])
def test_types_serve_a_sample(tmp_path, unit, given_as):
    graph = nx.relabel_nodes(nx.karate_club_graph(), str)
    nx.write_graphml(graph, tmp_path / "club.graphml")
    given = {"networkx": graph, "graphml": tmp_path / "club.graphml"}
    given["igraph"] = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    sample = mi.sample_edges(given[given_as], 0.5, unit=unit, rng=1)
    clubs = dict(graph.nodes(data="club"))
    expected = mi.count(named(sample), types=clubs).counts.tolist()
    assert mi.infer(sample, types="club").observed.tolist() == expected
    mi.write_sample(sample, tmp_path / "s.tsv")
    assert mi.infer(tmp_path / "s.tsv", types=clubs).observed.tolist() == expected
    assert sum(expected)


def ring_samples(unit):
    ring = igraph.Graph.Lattice([2000], nei=4)
    ring.vs["name"] = list(map(str, range(2000)))
    return [mi.sample_edges(ring, 0.5, unit=unit, rng=seed) for seed in (1, 2)]


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
@pytest.mark.slow
def test_samples_that_were_joined_in_memory_are_warned_of(unit, tmp_path):
    samples = ring_samples(unit)
    composed = nx.compose(*(each.to_networkx(vertex_attr_hashable="name") for each in samples))
    for joined in igraph.union(samples), composed:
        mi.write_sample(joined, tmp_path / "joined.tsv")
        for given in joined, tmp_path / "joined.tsv":
            with pytest.warns(mi.SampleWarning, match="no one rate describes it"):
                assert mi.infer(given).warnings


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
def test_a_sample_may_be_renamed(unit):
    sample, _ = ring_samples(unit)
    before = mi.infer(sample)
    sample.vs["name"] = [f"user {name}" for name in sample.vs["name"]]
    after = mi.infer(sample)
    assert after.counts.tolist() == before.counts.tolist()
    assert not before.warnings and not after.warnings
