"""JSON Lines is a table, and in node-link JSON the format's own keys win."""

import io
import json

import networkx as nx
import pandas as pd
import pytest
from edge_rows import named, pairs

import minfer_ig as mi
from minfer_ig.inputs.files import text
from minfer_ig.runtime import memory

pytestmark = pytest.mark.filterwarnings("error::minfer_ig.SampleWarning")

PAW = pairs("a-b b-c c-a c-d")


def as_lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)


@pytest.mark.parametrize("write", [as_lines, json.dumps])
@pytest.mark.parametrize(
    "record",
    [
        lambda u, v: {"src": u, "dst": v},
        lambda u, v: {"source": f"crawl {u}", "from": u, "to": v},
        lambda u, v: {"day": "2020-01-02", "boss": u, "worker": v},
        lambda u, v: {"data": {"id": u + v, "source": u, "target": v}},
        lambda u, v: {"source": {"id": u, "size": 3}, "target": {"id": v, "size": 1}},
    ],
)
def test_records_are_read_by_the_rule_for_tables(saved, write, record):
    path = saved(write([record(u, v) for u, v in PAW]))
    for graph in (mi.read_graph(path, directed=True), mi.sample_file(path, 1, directed=True)):
        assert named(graph) == PAW
    back = write([{"source": u, "target": u, "p": u, "q": {"r": v}} for u, v in PAW])
    assert named(mi.read_graph(saved(back), directed=True, source="p", target="q.r")) == PAW


def test_a_source_that_is_no_endpoint_in_a_frame():
    table = pd.DataFrame([("crawl", *edge) for edge in PAW], columns=["source", "from", "to"])
    assert named(mi.read_graph(table, directed=True)) == PAW


@pytest.mark.parametrize("write", [as_lines, json.dumps])
def test_nodes_among_the_edges_keep_their_attributes(saved, write):
    nodes = [
        {"id": name, "cell": name.upper()} for name in [*"abcd", *map("n{}".format, range(600))]
    ]
    graph = mi.read_graph(saved(write(nodes + [{"from": u, "to": v} for u, v in PAW])))
    assert (graph.ecount(), graph.vs["cell"][:4]) == (4, list("ABCD"))


@pytest.mark.parametrize(
    ("last", "finding"),
    [
        ('{"id":9,"target":3}', "line 4: the column 'source'"),
        ('{"source":3,"target":7.205759406123457e+17}', "line 4: .*digits were lost"),
        ('{"source":3,"tar', "line 4: its JSON is damaged"),
        ("[" * 100_000, "line 4: its JSON is damaged"),
    ],
    ids=range(4),
)
def test_a_bad_line_is_named(saved, last, finding):
    with pytest.raises(mi.InputError, match=finding):
        mi.count(saved('{"source":1,"target":2}\n\n{"source":2,"target":3}\n' + last))


def test_a_rounded_id_in_a_document(saved):
    with pytest.raises(mi.InputError, match="digits were lost"):
        mi.count(saved('{"links": [{"source": 1, "target": 7.205759406123457e+17}]}'))


def test_lines_that_are_graphs_are_refused(saved):
    with pytest.raises(mi.InputError, match="node-link JSON"):
        mi.count(saved(as_lines([nx.adjacency_data(nx.path_graph(3))] * 2)))


def test_json_lines_are_streamed_and_a_document_is_refused_early(monkeypatch):
    monkeypatch.setattr(memory, "ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "free_memory", lambda: 3_000_000)
    monkeypatch.setattr(text, "HEAD_BYTES", 999)
    monkeypatch.setattr(text, "BLOCK_BYTES", 999)
    links = [{"source": n, "target": n + 1, "remark": "é" * 4} for n in range(3000)]
    assert mi.count(io.StringIO(as_lines(links)))["wedge"] == 2999
    listed = "dl n=9 format=edgelist1\ndata:\n" + "1 2\n" * 20_000
    for content in (json.dumps({"links": links}), listed):
        with pytest.raises(mi.InputError, match=r"memory.*edge list"):
            mi.count(io.StringIO(content))


@pytest.mark.parametrize(
    "write", [lambda g: nx.node_link_data(g, edges="links"), nx.adjacency_data, nx.cytoscape_data]
)
@pytest.mark.parametrize(
    "attributes", [{"origin": "a"}, {"pre": "a", "post": "b"}, {"from": "a", "to": "b"}]
)
def test_attributes_do_not_displace_the_endpoints(saved, write, attributes):
    graph = nx.DiGraph([(u, v, attributes | {"directed": False}) for u, v in PAW])
    assert named(mi.read_graph(saved(json.dumps(write(graph))))) == PAW


def test_an_attribute_called_source_in_adjacency_data(saved):
    graph = nx.Graph([(u, v, {"source": "screen"}) for u, v in PAW])
    assert named(mi.read_graph(saved(json.dumps(nx.adjacency_data(graph))))) == pairs(
        "a-b b-c a-c c-d"
    )


def test_networkxs_cytoscape_data_names_nodes_by_value(saved):
    graph = nx.DiGraph([(2, 0), (2, 1)])
    nx.set_node_attributes(graph, {2: "hub", 0: "2", 1: "0"}, "id")
    read = mi.read_graph(saved(json.dumps(nx.cytoscape_data(graph))))
    assert named(read) == pairs("hub-2 hub-0")
