"""Node-link JSON, METIS, XGMML, UCINET DL and npz."""

import io
import json

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from edge_rows import named, notes, pairs, signed

import minfer_ig as mi
from minfer_ig.inputs.files import text

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("write", [nx.node_link_data, nx.cytoscape_data, nx.adjacency_data])
@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_json_as_networkx_writes_it(saved, directed, write):
    graph = nx.relabel_nodes(nx.gnp_random_graph(9, 0.3, 1, directed), "v{}é".format)
    graph.add_node("alone", cell="E")
    nx.set_edge_attributes(graph, {edge: n - 2.5 for n, edge in enumerate(graph.edges)}, "weight")
    read = mi.read_graph(saved(json.dumps(write(graph))))
    expected = {
        (u, v): np.sign(w)
        for u, v, w in graph.to_directed().edges(data="weight")
        if directed or u < v
    }
    ends = [
        tuple(read.vs[edge.tuple if directed else sorted(edge.tuple)]["name"]) for edge in read.es
    ]
    assert (read.is_directed(), dict(zip(ends, read.es["sign"], strict=True))) == (
        directed,
        expected,
    )
    assert read.vs.find("alone")["cell"] == "E"


@pytest.mark.parametrize(
    "content",
    [
        '{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"}],"links":[{"source":0,"target":1},{"source":1,"target":2}]}',
        '{"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"links":[{"source":0,"target":1},{"source":1,"target":2}]}',
        '{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"}],"links":[{"source":{"name":"a"},"target":{"name":"b"}},{"source":"b","target":"c"}]}',
        '{"nodes":[{"id":7,"label":"a"},{"id":1,"label":"b"},{"id":0,"label":"c"}],"edges":[{"from":7,"to":1},{"from":1,"to":0}]}',
        '[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"id":"c"}},{"data":{"source":"a","target":"b"}},{"data":{"source":"b","target":"c"}}]',
        '{"graph":{"nodes":{"a":{},"b":{},"c":{}},"edges":[{"source":"a","target":"b"},{"source":"b","target":"c"}]}}',
        '[{"source":"a","target":"b"},{"source":"b","target":"c"}]',
    ],
)
def test_json_as_other_programs_write_it(saved, content):
    assert named(mi.read_graph(saved(content), directed=True)) == pairs("a-b b-c")


@pytest.mark.slow
@pytest.mark.parametrize("code", ["", " 0", " 1", " 010", " 11 2", " 111"])
@pytest.mark.parametrize("name", ["g.graph", "g.txt"])
@pytest.mark.parametrize("size", [12, 2500])
def test_metis(saved, monkeypatch, code, name, size):
    monkeypatch.setattr(text, "BLOCK_BYTES", 999)
    monkeypatch.setattr(text, "HEAD_BYTES", 9999)
    graph = nx.gnm_random_graph(size, size, 3)
    before = {" 010": [5], " 11 2": [5, 6], " 111": [1, 5]}.get(code, [])
    weight = [9] * (code in (" 1", " 11 2", " 111"))
    rows = [[*before, *(n for u in graph[v] for n in (u + 1, *weight))] for v in graph]
    lines = ["% made up", f"{size} {size}{code}", *(" ".join(map(str, row)) for row in rows)]
    lines.insert(6, "% within")
    read = mi.read_graph(saved("\n".join(lines) + "\n", name))
    assert sorted(read.get_edgelist()) == sorted(graph.edges)
    assert read.vcount() == size


def test_a_graph_file_may_list_edges_or_be_cut_short(saved):
    assert named(mi.read_graph(saved("1 2\n2 3\n1 3\n", "g.graph"))) == pairs("1-2 2-3 1-3")
    with pytest.raises(mi.InputError, match="truncated"):
        mi.read_graph(saved("4 4\n2 3 4\n1 3\n", "g.graph"))


def test_xgmml(saved):
    content = """<?xml version="1.0"?><graph label="n" directed="1" xmlns:cy="http://example.org">
    <att name="name" value="n"/>
    <node id="-1" label="a"><att name="k" type="integer" value="3"/></node>
    <node id="-2" label="b"/>
    <node id="-3" label="c"><att><graph><node xlink:href="#-1"/></graph></att></node>
    <edge source="-1" target="-2"><att name="interaction" value="inhibits"/></edge>
    <edge source="-2" target="-3" cy:directed="0">
    <att name="interaction" value="activates"/></edge>
    </graph>"""
    graph = mi.read_graph(saved(content))
    assert (named(graph), signed(graph)) == (pairs("a-b b-c c-b"), {("a", "b"): -1, ("b", "c"): 1})
    assert graph.vs["k"] == [3, None, None]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("DL N = 3\nData:\n0 1 0\n0 0 1\n1 0 0\n", "1-2 2-3 3-1"),
        ("dl n=3\nformat = fullmatrix\nlabels:\na,b,c\ndata:\n0 1 0 0 0\n1 1 0 0", "a-b b-c c-a"),
        ("dl n=3 labels embedded data:\nb c a\na 1 0 0\nb 0 1 0\nc 0 0 1\n", "a-b b-c c-a"),
        (
            'DL\nN=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"a"\n"b"\n'
            'COLUMN LABELS:\n"a"\n"b"\nDATA:\n0 2\n2 0\n',
            "a-b",
        ),
        ("dl n=3 format=lowerhalf diagonal=absent data:\n1\n0 1\n", "1-2 2-3"),
        ("dl n=3, format=upperhalf\ndata:\n0 1 0\n0 1\n0\n", "1-2 2-3"),
        ("dl n=3 diagonal absent\ndata:\n1 0\n0 1\n1 0\n", "1-2 2-3 3-1"),
        ("dl n=4 format=edgelist1\nlabels:\na b c d\ndata:\n1 2\n3 1 2.5\n1 4 0\n", "a-b c-a"),
        ("dl\nformat=edgelist1\nn=9\nlabels embedded:\ndata:\na b\nb c\nc a\nd\n", "a-b b-c c-a"),
        ("dl n=3 format=nodelist1\ndata:\n1 2 3\n2\n3 1\n", "1-2 1-3 3-1"),
    ],
)
def test_ucinet(saved, content, expected):
    assert named(mi.read_graph(saved(content))) == pairs(expected)


@pytest.mark.parametrize(
    "content",
    [
        "dl nr=2 nc=3\nrow labels:\na b\ncol labels:\nx y z\ndata:\n1 0 1\n0 1 1\n",
        "dl nr=2 nc=3\nrow labels embedded\ncol labels embedded\ndata:\nx y z\na 1 0 1\nb 0 1 1\n",
        "dl nr=2 nc=3 format=edgelist2 labels embedded\ndata:\na x\nb y\na z\nb z\n",
    ],
)
def test_two_mode_ucinet(saved, content):
    graph = mi.read_graph(saved(content))
    assert sorted(graph.get_edgelist()) == [(0, 2), (0, 4), (1, 3), (1, 4)]
    assert graph.vs["type"] == [False, False, True, True, True]


def test_several_ucinet_matrices(saved):
    path = saved("dl n=2 nm=2\nlevel labels:\nlikes\nhelps\ndata:\n0 1\n0 0\n0 0\n1 0\n")
    assert "sheet='likes'" in notes(mi.read_graph(path))
    assert named(mi.read_graph(path, sheet="helps", directed=True)) == pairs("2-1")


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_npz(tmp_path, layout):
    cells = np.random.default_rng(1).integers(-1, 2, (7, 7))
    scipy.sparse.save_npz(tmp_path / "m.npz", scipy.sparse.coo_array(cells).asformat(layout))
    graph = mi.read_graph(tmp_path / "m.npz", directed=True)
    assert graph.vs["name"] == list("0123456")
    assert np.array_equal(graph.get_adjacency(attribute="sign").data, cells)


def test_npz_is_never_unpickled_nor_trusted(tmp_path):
    csr = {"format": "csr", "shape": [2, 2], "indptr": [0, 1, 1], "indices": [1], "data": [1]}
    for change, finding in (
        ({"data": np.array([igraph.Graph()], object)}, "pickle"),
        ({"indices": [99]}, "no readable sparse matrix"),
        ({"format": "coo", "shape": [10**12] * 2, "row": [0], "col": [1]}, "limit"),
    ):
        np.savez(tmp_path / "m.npz", **csr | change)
        with pytest.raises(mi.InputError, match=finding):
            mi.read_graph(tmp_path / "m.npz")


@pytest.mark.parametrize(
    ("content", "finding"),
    [
        ('{"nodes": [{"id": 1}], "links": [{"source": 1, "tar', "truncated"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}', "entry 1.*no node"),
        ("[" * 100_000, "deep"),
        ('<graph directed="1">' + "<att>" * 300, "deep"),
        ("dl n=3\ndata:\n0 1 0\n0 0\n", "truncated"),
        ("dl n=400000000\ndata:\n0 1\n", "truncated"),
        ("dl n=99999999999 format=edgelist1\ndata:\n1 2\n", "limit"),
        ("dl n=2 format=edgelist1\ndata:\n1 2\n1 3\n", "line 4"),
        ("dl n=2 format=blockmatrix\ndata:\n", "not read"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_damaged_files_of_these_formats(content, finding):
    with pytest.raises(mi.InputError, match=finding):
        mi.read_graph(io.StringIO(content))


@pytest.mark.parametrize(
    "content",
    [
        '["a", "b"]\n["b", "c"]\n\n["c", "a"]\n',
        '[["a", "b"], ["b", "c"], ["c", "a"]]',
        '{"source": "a", "target": "b"}\r\n{"source": "b", "target": "c"}\r\n'
        '{"source": "c", "target": "a"}',
    ],
)
def test_a_list_of_edges_as_json_or_json_lines(saved, content):
    assert named(mi.read_graph(saved(content), directed=True)) == pairs("a-b b-c c-a")


def test_a_damaged_line_of_json_lines_is_named(saved):
    with pytest.raises(mi.InputError, match="line 3"):
        mi.read_graph(saved("[1, 2]\n[2, 3]\n[3 1]\n"))
