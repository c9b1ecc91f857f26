from math import comb

import igraph
import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from oracles import FAMILIES, brute_force, random_graph, small_graphs

import minfer_ig as mi
from minfer_ig.counting.census import record_of

every_family = pytest.mark.parametrize(("kind", "size"), FAMILIES)
both_methods = pytest.mark.parametrize("method", ["auto", "enumerate"])


def nonzero(census):
    return {name: n for name, n in zip(census.family.names, census.counts, strict=True) if n}


@pytest.mark.slow
@every_family
@given(data=st.data())
def test_formulas_enumerators_brute_force_and_igraph_agree(kind, size, data):
    graph = data.draw(small_graphs(kind))
    expected = brute_force(graph, kind, size)
    assert mi.count(graph, size, kind=kind).counts.tolist() == expected
    assert mi.count(graph, size, kind=kind, method="enumerate").counts.tolist() == expected
    if kind != "signed":
        by_isoclass = graph.motifs_randesu(size)
        assert [by_isoclass[m.isoclass] for m in mi.family(kind, size).motifs] == expected


@every_family
@pytest.mark.parametrize(("vertices", "density", "skew"), [(75, 0.97, 0), (130, 0.08, 0.6)])
def test_formulas_and_enumerators_agree_past_one_word_of_bits(kind, size, vertices, density, skew):
    graph = random_graph(kind, vertices, density, seed=1, skew=skew)
    expected = mi.count(graph, size, kind=kind, method="enumerate").counts.tolist()
    assert mi.count(graph, size, kind=kind).counts.tolist() == expected


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_hubs_with_overlapping_neighbours(seed):
    rng = np.random.default_rng(seed)
    hubs, others = 3, 230
    edges = [(a, b) for a in range(hubs) for b in range(a) if rng.random() < 0.7]
    edges += [(a, hubs + b) for a in range(hubs) for b in range(others) if rng.random() < 0.8]
    edges += (hubs + rng.integers(others // 3, size=(90, 2))).tolist()
    graph = igraph.Graph(edges).simplify()
    assert min(graph.degree(range(hubs))) ** 2 > 32 * graph.ecount()  # they take the hubs' path
    assert nonzero(mi.count(graph, 5)) == nonzero(mi.count(graph, 5, method="enumerate"))


@every_family
def test_the_split_of_the_work_changes_nothing(kind, size, monkeypatch):
    graph = random_graph(kind, 400, 0.03, seed=2, skew=0.8)
    expected = mi.count(graph, size, kind=kind, threads=1).counts.tolist()
    monkeypatch.setattr("minfer_ig.counting.passes.LEAST_STEPS", 100)
    assert mi.count(graph, size, kind=kind, threads=3).counts.tolist() == expected


@both_methods
def test_the_karate_club(method):
    graph = igraph.Graph.Famous("Zachary")
    counts = [n for size in (3, 4, 5) for n in graph.minfer.count(size, method=method).counts]
    assert counts[:8] == [393, 45, 681, 1098, 36, 452, 85, 11]
    assert counts[8:19] == [1583, 3117, 2472, 648, 682, 1381, 20, 486, 637, 73, 130]
    assert counts[19:] == [22, 139, 122, 115, 49, 13, 44, 1, 4, 2]


def test_stars_are_exact_past_64_bits():
    assert nonzero(mi.count(igraph.Graph.Star(3001), 4)) == {"claw": 4_495_501_000}
    assert nonzero(mi.count(igraph.Graph.Star(3001), 5)) == {"4-leaf star": 3_368_254_124_250}
    census = mi.count(igraph.Graph.Star(160_001), 5)
    assert nonzero(census) == {"4-leaf star": 27_305_642_678_399_960_000}
    assert type(census["4-leaf star"]) is int
    assert census.summary().loc["4-leaf star", "count"] == 27_305_642_678_399_960_000


@pytest.mark.slow
def test_labelled_claws_are_exact_past_64_bits():
    leaves = 5_000_000
    arcs = np.column_stack([np.zeros(leaves, np.int32), np.arange(1, leaves + 1, dtype=np.int32)])
    assert comb(leaves, 3) > 2**64
    assert nonzero(mi.count(arcs, 4, kind="directed")) == {"id14": comb(leaves, 3)}


@pytest.mark.parametrize("joined", [False, True])
def test_two_hubs_that_share_their_neighbours(joined):
    n = 200_000
    edges = np.column_stack([np.repeat([0, 1], n), np.tile(np.arange(2, n + 2), 2)])
    census = mi.count(np.vstack([edges, [[0, 1]]]) if joined else edges, 5)
    both_hubs = "book" if joined else "K2,3"
    assert nonzero(census) == {"4-leaf star": 2 * comb(n, 4), both_hubs: comb(n, 3)}


@every_family
@both_methods
@pytest.mark.parametrize(("vertices", "edges"), [(0, []), (1, []), (2, [(0, 1)]), (3, [(0, 1)])])
def test_a_graph_with_no_motif(kind, size, method, vertices, edges):
    graph = igraph.Graph(
        vertices, edges, directed=kind == "directed", edge_attrs={"sign": [1] * len(edges)}
    )
    census = mi.count(graph, size, kind=kind, method=method)
    assert census.counts.tolist() == [0] * len(census.family)
    assert np.isnan(census.concentrations).all()
    assert "NaN" in census.notes[-1]
    assert list(census.summary().index) == list(census.family.names)


def test_loops_and_repeats_are_dropped_and_noted():
    census = mi.count(igraph.Graph([(0, 0), (0, 1), (1, 2)], directed=True))
    assert (nonzero(census), census.notes) == ({"021C": 1}, ("1 loop ignored.",))
    census = mi.count(igraph.Graph([(0, 1), (0, 1), (0, 2), (1, 2)]))
    assert (nonzero(census), census.notes) == ({"triangle": 1}, ("1 repeated edge merged.",))
    assert mi.count([(0, 1), (1, 0), (0, 2), (1, 2)]).notes == ("1 repeated edge merged.",)
    assert "both directions" in mi.count([(0, 1), (1, 0), (0, 2), (2, 0)]).notes[0]


def test_a_motif_answers_to_all_its_names():
    census = mi.count([(0, 1), (0, 2), (1, 2)], kind="directed")
    assert census["030T"] == census["feed-forward loop"] == census["id38"] == 1


@pytest.mark.parametrize("signs", [(1, 1, -1), (1, -1, 1), (-1, 1, 1), (3, 0.5, -2)])
def test_signs_in_any_order_and_of_any_size(signs):
    graph = igraph.Graph([(0, 1), (0, 2), (1, 2)], edge_attrs={"weight": signs})
    assert nonzero(mi.count(graph, kind="signed", sign="weight")) == {"++-": 1}


def test_a_pair_with_both_signs_is_negative_and_many_are_a_warning():
    graph = igraph.Graph([(0, 1), (1, 0), (1, 2)], directed=True, edge_attrs={"sign": [1, -1, 1]})
    with pytest.warns(mi.SampleWarning, match="50% of all.*edge_types=, with kind='undirected'"):
        assert nonzero(mi.count(graph, kind="signed")) == {"+-": 1}
    assert nonzero(mi.count(graph, kind="undirected", edge_types="sign")) == {"wedge (1, -1+1)": 1}
    ring = igraph.Graph.Ring(50, directed=True)
    ring.es["sign"] = 1
    census = mi.count(graph + ring, kind="signed")
    assert "1 pair with both signs taken as negative." in census.notes
    assert not census.warnings


@pytest.mark.parametrize("kind", ["signed", "signed-directed"])
def test_signs_that_are_all_positive_are_a_warning(kind, tmp_path):
    (path := tmp_path / "coded.txt").write_text("1 2 1\n2 3 2\n1 3 1\n")
    with pytest.warns(mi.SampleWarning, match="No edge is negative"):
        assert "No edge is negative." in mi.count(path, kind=kind).to_latex()
    assert mi.count(path, edge_types=2)["triangle (1, 1, 2)"] == 1
    path.write_text("1 2 1\n2 3 -1\n1 3 1\n")
    assert not mi.count(path, kind=kind).warnings


def test_memory_follows_the_edges_and_not_the_ids():
    huge = 10**12
    triangle = np.array([[0, 1], [1, 2], [2, 0]]) + huge - 3
    matrix = scipy.sparse.coo_array(([1, 1, 1], triangle.T), shape=(huge, huge))
    assert nonzero(mi.count(triangle)) == nonzero(mi.count(matrix)) == {"triangle": 1}


def test_counting_a_sample_says_that_it_is_one():
    sample = mi.sample_edges(igraph.Graph.Full(9), 0.5, rng=1)
    assert "sample taken at p = 0.5" in mi.count(sample).notes[0]


def test_a_census_is_immutable():
    census = mi.count(igraph.Graph.Full(4))
    with pytest.raises(ValueError, match="read-only"):
        census.counts[0] = 1
    with pytest.raises(AttributeError):
        census.counts = None
    summary = census.summary()
    summary.loc["triangle", "count"] = 0
    assert census["triangle"] == 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kind": "directed"}, "undirected"),
        ({"method": "fast"}, "'auto', 'enumerate'"),
        ({"threads": 0}, "a positive integer"),
        ({"client": "cluster"}, "Dask client"),
        ({"progress": "yes"}, "True, False"),
        ({"size": 9}, "3 to 8"),
    ],
)
def test_wrong_options_are_explained(options, message):
    with pytest.raises(mi.InputError, match=message):
        mi.count(igraph.Graph.Full(4), **options)


@pytest.mark.parametrize("unit", ["pair", "arc", "bucket", "vertex"])
def test_the_census_of_a_sample_knows_how_it_was_taken(unit):
    graph = random_graph("directed", 30, 0.3, seed=0)
    sample = mi.sample_edges(graph, 0.5, unit=unit, rng=0)
    census = mi.count(sample)
    assert (record_of(census).rate, record_of(census).unit, census.family.unit) == (0.5, unit, unit)
    assert record_of(mi.count(sample, kind="undirected")).unit == unit
    assert not record_of(mi.count(graph)).is_sample
