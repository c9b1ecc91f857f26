import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import minfer_ig as mi
from minfer_ig.inputs.objects import as_edges, resolve_kind
from minfer_ig.inputs.signs import sign_of

ARCS = [(0, 1), (1, 2), (2, 0), (2, 3)]


def rows(graph, **options):
    edges = as_edges(graph, **options)
    names = edges.name_list()
    return sorted((names[u], names[v]) for u, v in zip(edges.source, edges.target, strict=True))


@pytest.mark.parametrize(
    "graph",
    [
        ARCS,
        np.array(ARCS, np.uint8),
        np.array(ARCS, float),
        igraph.Graph(ARCS, directed=True),
        nx.DiGraph(ARCS),
        nx.MultiDiGraph(ARCS),
        pd.DataFrame(ARCS),
        pd.DataFrame([(9, v, u) for u, v in ARCS], columns=["weight", "Target", "Source"]),
        pd.DataFrame([(9, u, v) for u, v in ARCS], columns=["time", "src_ip", "dst_ip"]),
        pd.DataFrame([(9, u, v) for u, v in ARCS], columns=["Unnamed: 0", "boss", "worker"]),
        scipy.sparse.csr_array(([1, 1, 1, 1, 0], ([0, 1, 2, 2, 3], [1, 2, 0, 3, 0]))),
    ],
    ids=lambda graph: type(graph).__name__,
)
def test_every_container_gives_the_same_rows(graph):
    assert rows(graph) == ARCS


def test_only_bare_rows_may_be_read_as_arcs():
    assert resolve_kind(as_edges(ARCS), None).name == "undirected"
    assert resolve_kind(as_edges(ARCS), "directed").name == "directed"
    assert resolve_kind(as_edges(nx.DiGraph(ARCS)), None).name == "directed"
    with pytest.raises(mi.InputError, match="needs arcs"):
        resolve_kind(as_edges(igraph.Graph(ARCS)), "directed")


def test_large_ids_cost_no_memory_and_stay_apart():
    large = [(10**12, 10**12 + 1), (10**12 + 1, 2**63 - 1), (2**63 - 2, 2**63 - 1)]
    assert rows(np.array(large)) == large
    assert rows([(2**70, 2**70 + 1), (-1, 2**63)]) == [(-1, 2**63), (2**70, 2**70 + 1)]
    cells = scipy.sparse.coo_array(([1, 1, 1], ([0, 1, 499_999], [1, 499_999, 0])), (500_000,) * 2)
    assert mi.count(cells)["triangle"] == 1


def test_a_number_and_its_text_are_one_id():
    assert as_edges([(7, "a"), ("7", "b"), (7.0, "007")]).vertex_count == 4


@pytest.mark.parametrize(
    "graph",
    [
        np.array([[0, 0.5]]),
        np.array([[0, 2.0**60]]),
        [(0, None)],
        [("a", "")],
        pd.DataFrame({"source": ["a", None], "target": ["b", "c"]}),
        pd.DataFrame({"source": [1]}),
        np.eye(3),
        scipy.sparse.csr_array((2, 3)),
        scipy.sparse.csr_array([[0, np.nan], [0, 0]]),
        {"a": "b"},
        None,
    ],
    ids=lambda graph: type(graph).__name__,
)
def test_what_is_no_graph_is_refused(graph):
    with pytest.raises(mi.InputError):
        as_edges(graph)


def test_the_sign_of_a_weight_counts():
    graph = igraph.Graph(ARCS[:3], edge_attrs={"weight": [3, 0.5, -2]})
    assert as_edges(graph, kind="signed", sign="weight").signs.tolist() == [1, 1, -1]
    with pytest.raises(mi.InputError, match=r"sign=.*'weight'"):
        as_edges(graph, kind="signed")


@pytest.mark.parametrize("sign", [0, None, float("nan"), "Unknown", pd.NA])
def test_an_edge_with_no_sign_is_named(sign):
    graph = igraph.Graph(ARCS[:2], vertex_attrs={"name": list("abc")})
    graph.es["sign"] = [1, sign]
    with pytest.raises(mi.InputError, match="b – c"):
        as_edges(graph, kind="signed")


def test_spellings_of_signs():
    assert {sign_of(value) for value in ("+", " Activation", "0,5", "１", 10**400, "1e-9")} == {1}
    assert {sign_of(value) for value in ("−", "REPRESSION", "−2", "(3)", "4-", -np.inf)} == {-1}
    assert {sign_of(value) for value in ("", "+-", "?", "-0.0", "nan", "dual", [])} == {0}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
def test_views_of_networkx_edges(kind):
    graph = kind()
    graph.add_edges_from(ARCS, sign=-1)
    for view in (graph.edges, graph.edges(), graph.edges(data=True), graph.edges(data="sign")):
        assert rows(view) == rows(graph)
        assert as_edges(view).directed == graph.is_directed()
    for view in (graph.edges, graph.edges(data="sign")):
        assert mi.count(view, kind="signed")["---"] == 1


def test_masked_cells_are_no_vertex():
    assert rows(np.ma.masked_equal(ARCS, 9)) == ARCS
    for use in (mi.count, lambda graph: mi.sample_edges(graph, 1)):
        with pytest.raises(mi.InputError, match="masked"):
            use(np.ma.masked_equal(ARCS, 3))


@pytest.mark.parametrize(
    ("array", "other"),
    [(1 - np.eye(3, dtype=int), "adjacency matrix"), ([[0, 1, 2], [1, 2, 0]], "transpose")],
)
def test_an_array_that_may_be_something_else_is_warned_of(array, other):
    with pytest.warns(mi.SampleWarning, match=other):
        assert mi.sample_edges(array, 1).ecount() == len(array)


@pytest.mark.filterwarnings("error")
def test_plain_signed_rows_draw_no_warning():
    assert mi.sample_edges([(0, 1, 1), (1, 2, 1), (2, 0, -1)], 1).es["sign"] == [1, 1, -1]
    assert mi.count([(0, 1, 1), (1, 2, -1)], kind="signed")["+-"] == 1
    with pytest.raises(mi.InputError, match="transpose"):
        mi.count(np.array(ARCS).T)


def test_a_dash_is_a_sign_only_where_it_plainly_is():
    graph = igraph.Graph(ARCS[:2], edge_attrs={"sign": [1, "-"], "score": [1, "-"], "x": "+-"})
    graph.es["x"] = ["+", "-"]
    for name in ("sign", "x"):
        assert as_edges(graph, kind="signed", sign=name).signs.tolist() == [1, -1]
    with pytest.raises(mi.InputError, match="neither"):
        as_edges(graph, kind="signed", sign="score")
