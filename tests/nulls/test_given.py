"""The user's own null graphs."""

import gc
import weakref

import igraph
import networkx
import numpy as np
import pandas as pd
import pytest
from oracles import brute_force, form_of_motif, random_graph, sets_by_form

import minfer_ig as mi

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

KARATE = igraph.Graph.Famous("Zachary")


@pytest.mark.parametrize("kind", ["undirected", "directed", "signed"])
def test_all_are_counted_whatever_nulls_is(kind):
    graph, *nulls = (random_graph(kind, 10, 0.5, seed) for seed in range(6))
    result = mi.significance(graph, kind=kind, null=iter(nulls), nulls=2)
    assert result.null_counts.tolist() == [brute_force(null, kind, 3) for null in nulls]
    assert (result.null, result.least_pvalue) == ("given", 2 / 6)
    assert "5 null graphs given by the user" in str(result)
    assert "nulls=" not in str(result)


@pytest.mark.slow
def test_they_are_taken_one_at_a_time():
    alive = []

    def nulls():
        for seed in range(4):
            assert sum(each() is not None for each in alive) <= 1
            graph = networkx.gnm_random_graph(34, 78, seed)
            alive.append(weakref.ref(graph))
            yield graph
            del graph
            gc.collect()

    assert len(mi.significance(KARATE, null=nulls()).null_counts) == 4


def test_they_may_take_any_form_and_borrow_the_graphs_types(tmp_path):
    graph = random_graph("directed", 9, 0.6, seed=1)
    graph.vs["type"] = list("aab")
    rows = [(b, a) for a, b in graph.get_edgelist()]
    (path := tmp_path / "null.txt").write_text("".join(f"{a} {b}\n" for a, b in rows))
    forms = [path, str(path), rows, pd.DataFrame(rows, columns=["source", "target"])]
    result = mi.significance(graph, 4, types="type", null=forms)
    expected = sets_by_form(igraph.Graph(rows, True, vertex_attrs={"type": graph.vs["type"]}), 4)
    for row in result.null_counts:
        found = {form_of_motif(m): n for m, n in zip(result.family, row, strict=True) if n}
        assert found == {form: len(sets) for form, sets in expected.items()}


def test_a_null_may_have_a_type_that_the_graph_lacks():
    graph, null = igraph.Graph.Full(3), igraph.Graph.Full(3)
    graph.vs["cell"], null.vs["cell"] = list("BBC"), list("ABB")
    summary = mi.significance(graph, types="cell", null=[null]).summary()
    assert summary["count"]["triangle [B, B, C]"] == summary["null_mean"]["triangle [A, B, B]"] == 1


def test_nulls_that_lose_edges_are_pointed_out():
    rows = KARATE.get_edgelist()
    assert "78 edges and its nulls 77 to 78" in str(mi.significance(KARATE, null=[rows, rows[1:]]))
    with pytest.warns(mi.SampleWarning, match="78 edges and its nulls 39"):
        mi.significance(KARATE, null=[rows[:39] * 2])


def test_progress_rises_with_or_without_a_length():
    for nulls in ([KARATE] * 3, iter([KARATE] * 3)):
        mi.significance(KARATE, null=nulls, progress=(told := []).append)
        assert len(set(told)) > 3 and (np.diff(told) >= -1e-12).all()


@pytest.mark.parametrize(
    ("null", "finding"),
    [
        ([], "holds no graph"),
        (KARATE, "takes no Graph"),
        (networkx.path_graph(3), "takes no Graph"),
        ({"a": KARATE}, "takes no dict"),
        ([KARATE.as_directed(), 7], "Null graph 2: This int is not a graph"),
        ([KARATE], "Null graph 1: .*undirected"),
        ([mi.sample_edges(KARATE.as_directed(), 0.5, rng=1)], "Null graph 1: It is a sample"),
    ],
)
def test_what_is_no_series_of_null_graphs_is_refused(null, finding):
    with pytest.raises(mi.InputError, match=finding):
        mi.significance(KARATE.as_directed(), null=null)
