"""Sides, types and buckets, as `significance` finds and keeps them."""

import io
import random
import warnings

import igraph
import numpy as np
import pytest
from oracles import random_graph
from scipy.stats import kstest

import minfer_ig as mi


@pytest.fixture(autouse=True)
def seeded_igraph():
    igraph.set_random_number_generator(random.Random(1))
    yield
    igraph.set_random_number_generator(random)


@pytest.fixture
def two_mode():
    return igraph.Graph.Random_Bipartite(20, 15, p=0.3)


def undeclared(graph):
    return igraph.Graph(graph.get_edgelist())


def triangles_in_nulls(result):
    return result.null_counts[:, result.family.index("triangle")]


def test_declared_sides_are_kept_unless_degrees_alone_are_asked_for(two_mode):
    with warnings.catch_warnings():
        warnings.simplefilter("error", mi.SampleWarning)
        kept, lost = (mi.significance(two_mode, null=n, nulls=9, rng=1) for n in (None, "degrees"))
    assert (kept.null, lost.null) == ("bipartite", "degrees")
    assert not triangles_in_nulls(kept).any()
    assert triangles_in_nulls(lost).all()


def test_a_random_two_mode_matrix_has_no_significant_motif():
    """A z of 3.5 has a chance of about 1 in 1,000."""
    cells = np.random.default_rng(1).random((30, 20)) < 0.3
    lines = [",".join(["", *(f"plant{n}" for n in range(20))])]
    lines += [",".join([f"bee{n}", *map(str, row * 1)]) for n, row in enumerate(cells)]
    graph = mi.read_graph(io.BytesIO("\n".join(lines).encode()), format="matrix")
    assert np.nanmax(np.abs(mi.significance(graph, 4, rng=1).z)) < 3.5
    assert mi.significance(graph, 4, null="degrees", rng=1).summary()["z"]["4-cycle"] > 5


def test_sides_that_are_not_declared_draw_a_warning_and_can_be_found(two_mode):
    with pytest.warns(mi.SampleWarning, match="null='bipartite'"):
        result = mi.significance(undeclared(two_mode), nulls=9, rng=1)
    assert result.null == "degrees"
    assert "no odd one" in result.warnings[0]
    found = mi.significance(undeclared(two_mode), 4, null="bipartite", nulls=9, rng=1)
    assert found.summary().equals(mi.significance(two_mode, 4, nulls=9, rng=1).summary())


@pytest.mark.parametrize("graph", [igraph.Graph.Tree(40, 3), igraph.Graph.Ring(41)])
def test_trees_and_odd_cycles_draw_no_such_warning(graph):
    assert not any("two-mode" in note for note in mi.significance(graph, nulls=3, rng=1).notes)


def test_types_that_are_the_sides_keep_them(two_mode):
    sides = dict(enumerate(["plant" if side else "bee" for side in two_mode.vs["type"]]))
    result = mi.significance(undeclared(two_mode), types=sides, nulls=3, rng=1)
    assert not any("two-mode" in note for note in result.notes)
    with pytest.warns(mi.SampleWarning, match="two-mode"):
        mi.significance(undeclared(two_mode), types={v: v % 2 for v in sides}, nulls=3, rng=1)


def test_a_two_mode_sample_keeps_its_sides_and_its_buckets(tmp_path):
    graph = igraph.Graph.Random_Bipartite(40, 30, p=0.4)
    sample = mi.sample_edges(graph, 0.5, unit="bucket", rng=1)
    mi.write_sample(sample, tmp_path / "s.tsv")
    expected = mi.significance(sample, 4, nulls=9, rng=1)
    assert (expected.null, expected.p, expected.family.unit) == ("bipartite", 0.5, "bucket")
    assert not expected.summary()["null_mean"]["paw"]
    assert (
        mi.significance(tmp_path / "s.tsv", 4, nulls=9, rng=1).summary().equals(expected.summary())
    )
    del sample.vs["type"]  # each bucket is one component, so nothing is a guess
    found = mi.significance(sample, 4, null="bipartite", nulls=9, rng=1)
    assert not any("components" in note for note in found.notes)


def test_components_are_laid_as_their_rows_are():
    """Were some of the wedges turned round, nulls would join centres and hold 4-paths."""
    rows = [(f"{n % 7}-{n}", f"{(n + end) % 7}-{n}-{end}") for n in range(30) for end in (1, 2)]
    result = mi.significance(rows, 4, null="bipartite", nulls=9, rng=1)
    assert not result.null_counts.any()
    assert not any("components" in note for note in result.warnings)
    mixed = [row[:: 1 if n % 3 else -1] for n, row in enumerate(rows)]
    with pytest.warns(mi.SampleWarning, match="30 components"):
        mi.significance(mixed, null="bipartite", nulls=3, rng=1)
    declared = igraph.Graph.TupleList(mixed)
    declared.vs["type"] = [name.count("-") == 1 for name in declared.vs["name"]]
    result = mi.significance(declared, 4, null="bipartite", nulls=9, rng=1)
    assert not result.null_counts.any() and "components" not in str(result.notes)


def test_sides_that_do_not_hold(two_mode):
    two_mode.add_edge(0, 1)
    result = mi.significance(two_mode, nulls=3, rng=1)
    assert result.null == "degrees"
    assert "(0 – 1) lies within one" in " ".join(result.notes)
    for graph, finding in ((two_mode, "lies within one"), (igraph.Graph.Ring(5), "odd length")):
        with pytest.raises(mi.InputError, match=finding):
            mi.significance(graph, null="bipartite")
        assert mi.significance(graph, null="degrees", nulls=3, rng=1).null == "degrees"
    with pytest.raises(mi.InputError, match="'degrees', 'bipartite'"):
        mi.significance(two_mode, null="other")


def test_types_keep_their_share_of_each_vertexs_neighbours():
    """Each vertex's degree towards each type fixes the number of wedges, closed or not."""
    graph = random_graph("undirected", 40, 0.2, seed=1)
    graph.vs["cell"] = ["e", "e", "i"]
    result = mi.significance(graph, types="cell", nulls=9, rng=1)
    wedges = (result.null_counts - result.counts) @ result.family.phi.T
    is_wedge = np.array([motif.graph.ecount() == 2 for motif in result.family.motifs])
    assert not wedges[:, is_wedge].any()
    assert wedges[:, ~is_wedge].any()


def test_a_bucket_sample_is_rewired_within_its_buckets(tmp_path):
    """Each bucket of a complete graph is complete, and so cannot change."""
    sample = mi.sample_edges(igraph.Graph.Full(40), 0.5, unit="bucket", rng=1)
    sample = mi.sample_edges(sample, 0.5, unit="bucket", rng=1)
    mi.write_sample(sample, tmp_path / "s.tsv")
    for given in (sample, tmp_path / "s.tsv"):
        with pytest.warns(mi.SampleWarning, match="Few rewiring"):
            result = mi.significance(given, nulls=5, rng=1)
        assert (result.null_counts == result.counts).all()
        assert "z-scores are the sample's" in " ".join(result.notes)


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
@pytest.mark.slow
def test_samples_of_random_graphs_with_hubs_are_not_significant(unit):
    """Over 100 graphs, each check has a false alarm less than once in 1,000."""
    whole, z, ranks = random_graph("undirected", 150, 0.1, seed=1, skew=0.6), [], []
    draw = np.random.default_rng(1)
    for seed in range(100):
        whole.rewire(20 * whole.ecount())
        sample = mi.sample_edges(whole, 0.5, unit=unit, rng=seed)
        result = mi.significance(sample, nulls=29, rng=seed, threads=1)
        nulls, own = triangles_in_nulls(result), result.counts[1]
        ranks.append(((nulls < own).sum() + draw.random() * (1 + (nulls == own).sum())) / 30)
        z.append(result.z[1])
    assert abs(np.mean(z)) < 0.35
    assert 0.8 < np.std(z) < 1.35
    assert kstest(ranks, "uniform").pvalue > 1e-3


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
def test_a_sample_of_a_clustered_graph_is_significant(unit):
    sample = mi.sample_edges(igraph.Graph.Lattice([600], nei=5), 1 / 3, unit=unit, rng=1)
    assert mi.significance(sample, nulls=99, rng=1).z[1] > 5


def test_a_vertex_sample_made_elsewhere_needs_no_record():
    result = mi.significance(igraph.Graph.Famous("Zachary"), p=0.1, unit="vertex", nulls=3, rng=1)
    assert "vertex sample at p = 0.1" in " ".join(result.notes)


@pytest.mark.parametrize("unit", ["pair", "arc"])
def test_pair_and_arc_samples_are_refused(unit):
    sample = mi.sample_edges(igraph.Graph.Full(9, directed=True), 0.5, unit=unit, rng=1)
    with pytest.raises(mi.InputError, match=r"no valid null model.*unit='bucket'"):
        sample.minfer.significance()
    with pytest.raises(mi.InputError, match=r"no valid null model.*unit='vertex'"):
        mi.significance(igraph.Graph.Full(9), p=0.5)


def test_a_bucket_sample_whose_buckets_are_lost_is_refused():
    sample = mi.sample_edges(igraph.Graph.Full(40), 0.5, unit="bucket", rng=1)
    renamed, unseeded = sample.copy(), sample.copy()
    renamed.vs["name"] = [f"v{n}" for n in range(40)]
    del unseeded["sampling_seeds"]
    for graph in (renamed, unseeded, mi.sample_edges(unseeded, 0.5, unit="bucket", rng=1)):
        with pytest.raises(mi.InputError, match="cannot be recovered"):
            mi.significance(graph)
    with pytest.raises(mi.InputError, match="cannot be recovered"):
        mi.significance(sample.get_edgelist(), p=0.5, unit="bucket")
