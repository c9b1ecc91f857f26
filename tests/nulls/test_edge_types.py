"""Each edge type keeps its degrees."""

from collections import Counter

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import random_graph

import minfer_ig as mi
from minfer_ig.nulls import ensemble

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")


def layered(kind, names, seed=1):
    layers = [random_graph(kind, 14, 0.25, seed + n).get_edgelist() for n in range(len(names))]
    graph = igraph.Graph(14, [row for rows in layers for row in rows], kind == "directed")
    graph.es["link"] = [name for name, rows in zip(names, layers, strict=True) for _ in rows]
    return graph


def counted_graphs(graph, **options):
    """The graph and its nulls, as they reach the counter."""
    seen, real = [], ensemble.take_census

    def spy(pairs, *rest):
        rows = zip(pairs.u.tolist(), pairs.v.tolist(), strict=True)
        seen.append(pairs.kind.graph(14, zip(rows, pairs.label.tolist(), strict=True)))
        return real(pairs, *rest)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ensemble, "take_census", spy)
        mi.significance(graph, edge_types="link", nulls=2, rng=1, threads=1, **options)
    return seen


def degrees(graph):
    into = "in" if graph.is_directed() else "out"
    out = Counter((edge["type"], "out", edge.source) for edge in graph.es)
    return out + Counter((edge["type"], into, edge.target) for edge in graph.es)


@pytest.mark.parametrize(
    ("kind", "null"), [("undirected", None), ("directed", None), ("directed", "in-out")]
)
@settings(max_examples=8)
@given(names=st.sampled_from(["ab", "abcd"]), seed=st.integers(0, 10**6))
def test_each_type_keeps_its_degrees(kind, null, names, seed):
    own, *nulls = counted_graphs(layered(kind, names, seed), null=null)
    assert all(degrees(each) == degrees(own) for each in nulls)


def test_edges_keeps_the_number_of_each_type():
    graph = layered("directed", "abc")
    for each in counted_graphs(graph, null="edges"):
        assert Counter(each.es["type"]) == Counter(graph.es["link"])


def test_a_motif_that_only_the_types_show_is_found():
    """Triangles of one type and hexagons of another: alike in their degrees."""
    graph = igraph.disjoint_union([igraph.Graph.Ring(3)] * 20 + [igraph.Graph.Ring(6)] * 10)
    graph.es["link"] = ["a"] * 60 + ["b"] * 60
    result = mi.significance(graph, edge_types="link", nulls=199, rng=1)
    summary = result.summary()
    assert summary["qvalue"]["triangle (a)"] < 0.05 < summary["qvalue"]["triangle (b)"]
    assert "for each combination of edge types" in " ".join(str(result).split())


def test_given_nulls_may_have_other_types():
    graph, null = layered("directed", "ab"), layered("directed", "bc", seed=5)
    result = mi.significance(graph, edge_types="link", null=[null])
    for row, each in ((result.counts, graph), (result.null_counts[0], null)):
        census = mi.count(each, edge_types="link")
        found = {result.family.names[index]: row[index] for index in np.flatnonzero(row)}
        assert found == census.summary()["count"].to_dict()


def test_results_with_different_edge_types_are_compared():
    results = {
        names: mi.count(layered("directed", names), edge_types="link") for names in ("ab", "bc")
    }
    counts = mi.compare(results).summary()["count"]
    for name, own in results.items():
        assert counts[name][counts[name] > 0].to_dict() == own.summary()["count"].to_dict()
    with pytest.raises(mi.InputError, match="edge-typed"):
        mi.compare({**results, "plain": mi.count(layered("directed", "a"))})
