import importlib.util
import pickle

import igraph
import networkx as nx
import pandas as pd
import pytest
from edge_rows import named, notes, pairs, signed

import minfer_ig as mi

SIGNS = {("Zoë & co", "b b"): 1, ("b b", "c"): -1, ("Zoë & co", "c"): -1}


def triangle(kind):
    graph = kind()
    graph.add_edges_from((u, v, {"weight": 2.5 * sign}) for (u, v), sign in SIGNS.items())
    graph.add_node("alone")
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek])
def test_what_networkx_writes_is_known_by_its_content(tmp_path, kind, write):
    write(triangle(kind), tmp_path / "graph")
    graph = mi.read_graph(tmp_path / "graph")
    assert graph.is_directed() == (kind is nx.DiGraph)
    assert (named(graph), signed(graph)) == (sorted(SIGNS), SIGNS)
    assert "alone" in graph.vs["name"]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("format", ["gml", "graphml"])
def test_a_sample_that_igraph_saves_keeps_its_record(tmp_path, format):
    whole = igraph.Graph.Famous("Zachary")
    whole.vs["name"] = [f"v{n}" for n in range(34)]
    sample = mi.sample_edges(whole, 0.5, rng=1)
    sample.write(str(tmp_path / "sample"), format=format)
    graph = mi.read_graph(tmp_path / "sample")
    assert (named(graph), graph["sampling_p"]) == (named(sample), 0.5)


def test_gml_with_repeated_labels_text_ids_and_no_word_on_direction(saved):
    nodes = 'node [ id 1 label "x" ] node [ id 2 label "x" graphics [ id 9 ] ]'
    graph = mi.read_graph(saved(f'Creator "me"\ngraph\n[\n{nodes} edge [ source 2 target 1 ] ]'))
    assert (named(graph), "labels repeat" in notes(graph)) == (pairs("1-2"), True)
    path = saved('graph [ node [ id "a" ] node [ id "b" ] edge [ source "b" target "a" ] ]')
    assert named(mi.read_graph(path, directed=True)) == pairs("b-a")


def test_an_undirected_edge_among_arcs_is_mutual(saved):
    for content in (
        "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n",
        '<graphml><graph edgedefault="directed"><node id="1"/><node id="2"/><node id="3"/>'
        '<edge source="1" target="2"/><edge source="2" target="3" directed="false"/>'
        "</graph></graphml>",
        '<gexf><graph><nodes><node id="1"/><node id="2"/><node id="3"/></nodes><edges>'
        '<edge source="1" target="2" type="directed"/><edge source="2" target="3"/>'
        "</edges></graph></gexf>",
    ):
        assert named(mi.read_graph(saved(content))) == pairs("1-2 2-3 3-2")


def test_graphml_defaults_and_declared_encoding(saved):
    content = (
        '<?xml version="1.0" encoding="windows-1251"?><graphml>'
        '<key id="d" for="edge" attr.name="sign"><default>1</default></key>'
        '<graph edgedefault="undirected"><node id="я"/><node id="b"/><node id="c"/>'
        '<edge source="я" target="b"/><edge source="b" target="c"><data key="d">-1</data></edge>'
        "</graph></graphml>"
    )
    assert signed(mi.read_graph(saved(content.encode("cp1251")))) == {("b", "я"): 1, ("b", "c"): -1}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("*Vertices 3\n*Arcslist\n1 2 3\n3 1\n2\n", "1-2 1-3 3-1"),
        ('*vertices 3\n1 "a"\n3 c\n*edgeslist\n1 2 3\n', "2-a a-c"),
        ("*Vertices 3\n*Matrix\n0 1 0\n0 0 1\n1 0 0\n", "1-2 2-3 3-1"),
        ("*Vertices 5 2\n*Matrix\n1 0 1\n0 1 0\n", "1-3 1-5 2-4"),
        ("*Vertices 4 2\n*Edges\n1 3\n2 4 1 c Blue\n", "1-3 2-4"),
        ('*Vertices 2\n1 "x"\n2 "x"\n*Arcs\n2 1\n', "2-1"),
        ('*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Arcs\n2: 2 3 1\n', "1-2 2-3"),
        ("*Network n\n*Vertices 2\n*Arcs\n1 2\n*Partition p\n*Vertices 2\n1\n2\n", "1-2"),
    ],
)
def test_pajek_sections(saved, content, expected):
    assert named(mi.read_graph(saved(content, "graph.net"))) == pairs(expected)


def test_sif_and_adjacency_lists(saved):
    graph = mi.read_graph(saved("a pp b c\nb pd c\nalone\n", "graph.sif"))
    assert (named(graph), graph.vcount()) == (pairs("a-b a-c b-c"), 4)
    graph = mi.read_graph(saved("a 1\tactivates\tb 2\nb 2\tinhibits\tc\n", "GRAPH.SIF"))
    assert signed(graph) == {("a 1", "b 2"): 1, ("b 2", "c"): -1}
    path = saved("# made by a program\n1 2 3 4\n2 3\n3\n")
    assert named(mi.read_graph(path, format="adjlist")) == pairs("1-2 1-3 1-4 2-3")
    with pytest.raises(mi.InputError, match="adjlist"):
        mi.read_graph(saved("1 2 3 4\n2 3\n3 4\n"))


def test_parquet(tmp_path):
    path = tmp_path / "edges"
    table = pd.DataFrame({"w": [0.5, -1], "dst": [2.0, 7.0], "src": ["007", "2"], "l": [[1], []]})
    table.set_axis([5, 9]).astype({"src": "category"}).to_parquet(path)
    graph = mi.read_graph(path, directed=True)
    assert (named(graph), graph.es["sign"]) == (pairs("007-2 2-7"), [1, -1])
    pd.DataFrame({"u": [1, 2], "v": [2, None]}).to_parquet(path)
    with pytest.raises(mi.InputError, match="row 2"):
        mi.read_graph(path)
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(mi.InputError, match="Parquet"):
        mi.read_graph(path)


def test_xlsx(tmp_path, require):
    require(importlib.util.find_spec("openpyxl"), "the extra 'excel'")
    path = tmp_path / "book.xlsx"
    edges = pd.DataFrame({"From": [1, "NA"], "To": [2.0, "007"], "Sign": [1, -1]})
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Id": [1, 2], "Label": ["a", "b"]}).to_excel(book, sheet_name="People")
        edges.to_excel(book, sheet_name="May", index=False, startrow=2, startcol=1)
    assert signed(mi.read_graph(path)) == {("1", "2"): 1, ("007", "NA"): -1}
    with pd.ExcelWriter(path, mode="a") as book:
        edges[:1].to_excel(book, sheet_name="June")
    with pytest.raises(mi.InputError, match=r"'May' and 'June'.*sheet="):
        mi.read_graph(path)
    assert named(mi.read_graph(path, sheet="june")) == pairs("1-2")


@pytest.mark.parametrize(
    ("content", "finding"),
    [
        ("*Vertices 2\n*Arcs\n1 2\n1 3\n", "line 4"),
        ("*Vertices 2\n*Arcs\n1\n", "line 3"),
        ("*Vertices 2\n*Matrix\n0 1\n", "truncated"),
        ("*Vertices 3\n1 a\n", "truncated"),
        ("*Vertices 99999999999\n", "limit"),
        ("*Vertices 2\n*Arks\n1 2\n", "line 2"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", "line 3"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", "line 3"),
        ("graph [\nnode [ id 1 ]\n", "truncated"),
        ("graph [" + " a [" * 200, "deep"),
        ('<graphml>\n<graph>\n<node id="a"/>', "truncated"),
        ('<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "b">]><graphml>&a;</graphml>', "entity"),
        ('<?xml version="1.0"?><svg/>', "GraphML or GEXF"),
        ('{"name": "a package"}', "JSON"),
        ("digraph G {\n a -> b;\n}", "DOT"),
        ("<!DOCTYPE html>\n<html>404 Not Found</html>", "web page"),
        (bytes(range(256)), "not text"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_damaged_and_foreign_files(saved, content, finding):
    with pytest.raises(mi.InputError, match=finding):
        mi.read_graph(saved(content))


@pytest.mark.parametrize(("name", "protocol"), [("g.pickle", 0), ("g.txt", 0), ("g.txt", 5)])
def test_a_pickled_graph_is_refused(saved, name, protocol):
    with pytest.raises(mi.InputError, match="pickle"):
        mi.read_graph(saved(pickle.dumps(igraph.Graph.Ring(3), protocol), name))


NODES = "node [ id 1 ] node [ id 2 ] node [ id 3 ]"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"graph [ {NODES} edge [ Target 3 source 1 target 2 Source 3 ] ]", "1-2"),
        ("graph [ node [ id 1 ID 7 ] node [ ID 7 id 2 ] edge [ source 1 target 2 ] ]", "1-2"),
        ("Graph [ Directed 1 Node [ ID 1 ] Node [ ID 2 ] Edge [ Source 2 Target 1 ] ]", "2-1"),
        (f"graph # why\n# not\n[ {NODES} edge [ source 1 # here\ntarget # too\n2 ] ]", "1-2"),
        ("graph [ node [ id 01 ] node [ id 2 ] edge [ source 1 target 002 ] ]", "01-2"),
        (
            f"graph [ directed 1 {NODES} edge [ source 1 target 2 directed 0 ] "
            "edge [ source 2 target 3 ] ]",
            "1-2 2-1 2-3",
        ),
        (
            '<graphml><graph edgedefault="directed"><node id="1"/><node id="g">'
            '<graph edgedefault="undirected"><node id="2"/><node id="3"/>'
            '<edge source="2" target="3"/></graph></node><edge source="1" target="2"/>'
            "</graph></graphml>",
            "1-2 2-3 3-2",
        ),
        ("*Vertices 3\n*Arcslist\n1 -2 3\n", "1-2 1-3"),
        ("%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 1\n2 1 5\n", "2-1"),
    ],
)
def test_corners_of_the_formats(saved, content, expected):
    assert named(mi.read_graph(saved(content))) == pairs(expected)


def test_a_comment_ends_a_line_of_neighbours(saved):
    graph = mi.read_graph(saved("a b C# # and d\ne #alone\n", "g.adjlist"))
    assert (named(graph), graph.vcount()) == (pairs("a-b C#-a"), 4)


def gexf(*edges):
    return (
        '<gexf><graph><attributes class="edge"><attribute id="weight" title="Weight"/>'
        '</attributes><nodes><node id="a"/><node id="b"/><node id="c"/></nodes>'
        f"<edges>{''.join(edges)}</edges></graph></gexf>"
    )


def test_mutual_edges_are_arcs_if_asked(saved):
    path = saved(gexf(*(f'<edge source="a" target="{end}" type="mutual"/>' for end in "bc")))
    assert mi.count(path, kind="directed")["201"] == mi.count(path)["wedge"] == 1


@pytest.mark.parametrize("sign", [None, "weight"])
def test_a_weight_that_changes_is_negative_if_it_ever_is(saved, sign):
    edge = '<edge source="a" target="{}"><attvalues>{}</attvalues></edge>'
    spells = [
        "".join(f'<attvalue for="weight" value="{value}"/>' for value in values)
        for values in ((2, -1, 3), (4, 0))
    ]
    graph = mi.read_graph(saved(gexf(*map(edge.format, "bc", spells))), sign=sign)
    assert signed(graph) == {("a", "b"): -1, ("a", "c"): 1}


def test_lists_of_neighbours_from_a_spreadsheet(saved):
    path = saved("id;friend1;friend2\na;b;c\nb;c;\nd;;\n")
    graph = mi.read_graph(path, format="adjlist", header=True)
    assert (named(graph), graph.vcount()) == (pairs("a-b a-c b-c"), 4)
    with pytest.raises(mi.InputError, match="format='adjlist'"):
        mi.read_graph(saved("a;b\nb;c;d\nf;a;g;h\n"))


def test_several_pajek_relations_are_warned_of(saved):
    path = saved('*Vertices 3\n*Edges :1 "kin"\n1 2\n*Edges :2 "trade"\n2 3\n')
    with pytest.warns(mi.SampleWarning, match="2 relations"):
        assert mi.count(path)["wedge"] == 1
