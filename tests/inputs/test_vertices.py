"""What inputs say about their vertices: attributes, types and sides."""

import io

import igraph
import networkx as nx
import pandas as pd
import pytest

import minfer_ig as mi
from minfer_ig.inputs.files import read_types
from minfer_ig.inputs.objects import as_edges
from minfer_ig.inputs.to_igraph import as_igraph


def second_side(graph):
    edges = as_edges(graph)
    return {name for name, side in zip(edges.name_list(), edges.sides, strict=True) if side}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("% bip unweighted\n1 1\n1 2\n2 1\n", {"right 1", "right 2"}),
        ('*Vertices 4 2\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n*Edges\n3 1\n2 3\n', {"x", "y"}),
        ("*Vertices 3 1\n*Edges\n1 2\n", {"2", "3"}),
        (
            "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1\n2 3\n",
            {"column 1", "column 3"},
        ),
        (",x,y,z\na,1,0,0\nb,1,1,0\nc,0,1,0\n", {"column x", "column y", "column z"}),
    ],
)
def test_files_declare_two_sides(tmp_path, content, expected):
    (path := tmp_path / "graph").write_text(content)
    assert second_side(path) == second_side(mi.read_graph(path)) == expected


def test_graphs_declare_two_sides(tmp_path):
    graph = nx.complete_bipartite_graph(2, 3)
    assert second_side(graph) == second_side(as_igraph(graph)) == {2, 3, 4}
    assert as_igraph(graph).vs["type"] == [False, False, True, True, True]
    graph = igraph.Graph.Full_Bipartite(2, 3)
    assert second_side(graph) == {2, 3, 4}
    graph.write_graphml(str(tmp_path / "graph"))
    assert second_side(tmp_path / "graph") == {"n2", "n3", "n4"}
    graph.vs["type"] = list("aabbb")
    assert as_edges(graph).sides is None


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf])
def test_attributes_of_vertices_are_kept(tmp_path, write):
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": "E", "c": "I"}, "cell")
    nx.set_node_attributes(graph, {"a": 1, "b": 2, "c": 2}, "layer")
    write(graph, tmp_path / "graph")
    for given in (graph, tmp_path / "graph", mi.read_graph(tmp_path / "graph")):
        attributes = as_edges(given).vertex_attributes
        assert (attributes["cell"], attributes["layer"]) == (["E", None, "I"], [1, 2, 2])


@pytest.mark.parametrize(
    "content",
    [
        "a E\nb I\nc E\n",
        "id,type\na,E\nb,I\nc,E\nd,\n",
        "# cells\nneuron\ttransmitter\na\tE\nb\tI\nc\tE\n",
        "Id;Label;Cell type\na;Ann;E\nb;Bob;I\nc;Cy;E\n",
        ",name,layer\n0,a,E\n1,b,I\n2,c,E\n",
        '"name" "layer"\n"1" "a" "E"\n"2" "b" "I"\n"3" "c" "E"\n',
    ],
)
@pytest.mark.parametrize("ids", ["", "abc"])
def test_tables_of_vertices(content, ids):
    assert read_types(io.StringIO(content), ids=ids) == {"a": "E", "b": "I", "c": "E"}


@pytest.mark.parametrize("suffix", ["csv", "parquet", "xlsx"])
def test_a_column_of_types_can_be_named(tmp_path, suffix):
    table, path = pd.DataFrame({"id": [7, 8], "sex": ["f", "m"], "year": [1, 1]}), tmp_path / suffix
    getattr(table, "to_excel" if suffix == "xlsx" else f"to_{suffix}")(path.open("wb"), index=False)
    assert read_types(path, "year") == {"7": "1", "8": "1"}
    with pytest.raises(mi.InputError, match="'sex', 'year'"):
        read_types(path)


def test_a_vertex_has_one_type():
    with pytest.raises(mi.InputError, match="'a' has two types"):
        read_types(io.StringIO("id,type\na,E\na,I\n"))


@pytest.mark.filterwarnings("error::minfer_ig.SampleWarning")
def test_types_are_one_in_any_spelling_but_for_their_case(tmp_path):
    triangle, path = [(1, 2), (2, 3), (3, 1)], tmp_path / "types.csv"

    def doors(*types):
        path.write_text("".join(f"{n},{own}\n" for n, own in enumerate(types, 1)), "utf-8")
        return path, dict(enumerate(types, 1))

    for types, expected in (("1 1.0 2", ("1", "2")), ("n\xe9 ne\u0301 x", ("n\xe9", "x"))):
        for door in doors(*types.split()):
            assert mi.count(triangle, types=door).family.types == expected
    for door in doors("Glia", "glia", "x"):
        with pytest.warns(mi.SampleWarning, match="'Glia' and 'glia'"):
            assert len(mi.count(triangle, types=door).warnings) == 1


def test_the_column_of_types_is_noted_and_can_be_named(tmp_path):
    (path := tmp_path / "cells.csv").write_text("id,class,side\n1,E,l\n2,I,r\n3,E,r\n")
    wedge = [(1, 2), (2, 3)]
    (note,) = mi.count(wedge, types=path).notes
    assert f"from the column 'class': for another, pass types={(str(path), 'side')}" in note
    census = mi.count(wedge, types=(str(path), "side"))
    assert (census.family.types, census.notes) == (("l", "r"), ())
    path.write_text("")
    with pytest.raises(mi.InputError, match="empty"):
        mi.count(wedge, types=path)


def test_a_list_of_graphs_is_refused_as_that():
    for graph in (nx.path_graph(2), igraph.Graph.Ring(4), pd.DataFrame([(1, 2)])):
        with pytest.raises(mi.InputError, match="holds graphs"):
            mi.orbits([graph] * 3)
