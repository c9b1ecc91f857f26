"""Edge types, rows that go both ways, and thresholds, by every door."""

import io
import json
import random
from collections import Counter

import igraph
import networkx as nx
import pandas as pd
import pyarrow as pa
import pytest
from edge_rows import named, pairs

import minfer_ig as mi
from minfer_ig.inputs.objects import as_edges

ROWS = [
    ("a", "b", "chemical", 3),
    ("a", "b", "chemical", 2),
    ("b", "a", "chemical", 1),
    ("a", "b", "gap", 4),
    ("b", "c", "gap", 6),
    ("c", "d", "chemical", 7),
]


def frame(rows=ROWS):
    return pd.DataFrame(rows, columns=["pre", "post", "kind", "n"])


def digraph(rows=ROWS):
    return nx.MultiDiGraph([(u, v, {"kind": kind, "n": n}) for u, v, kind, n in rows])


def written(write, name):
    def door(rows, folder):
        write(rows, folder / name)
        return folder / name

    return door


DOORS = {
    "pandas": lambda rows, _: frame(rows),
    "arrow": lambda rows, _: pa.Table.from_pandas(frame(rows)),
    "stream": lambda rows, _: io.StringIO(frame(rows).to_csv(index=False)),
    "parquet": written(lambda rows, path: frame(rows).to_parquet(path), "g.parquet"),
    "xlsx": written(lambda rows, path: frame(rows).to_excel(path, index=False), "g.xlsx"),
    "dicts": written(lambda rows, path: nx.write_edgelist(digraph(rows), path), "g.txt"),
    "graphml": written(lambda rows, path: nx.write_graphml(digraph(rows), path), "g.graphml"),
    "gml": written(lambda rows, path: nx.write_gml(digraph(rows), path), "g.gml"),
    "gexf": written(lambda rows, path: nx.write_gexf(digraph(rows), path), "g.gexf"),
    "json": lambda rows, _: io.StringIO(json.dumps(nx.adjacency_data(digraph(rows)))),
    "jsonl": lambda rows, _: io.StringIO(frame(rows).to_json(orient="records", lines=True)),
}


def typed_rows(graph):
    names = graph.vs["name"]
    return sorted((names[edge.source], names[edge.target], edge["type"]) for edge in graph.es)


@pytest.mark.parametrize("door", DOORS)
def test_every_door_reads_types_both_ways_and_a_threshold(door, tmp_path):
    options = {"edge_types": "kind", "both_ways": ["gap"], "weight": "n", "min_weight": 5}
    graph = mi.read_graph(DOORS[door](ROWS, tmp_path), **options)
    assert graph.is_directed()
    assert typed_rows(graph) == [
        ("a", "b", "chemical"),
        ("a", "b", "chemical"),
        ("b", "c", "gap"),
        ("c", "b", "gap"),
        ("c", "d", "chemical"),
    ]
    assert sorted(graph.es["weight"]) == [2, 3, 6, 6, 7]


@pytest.mark.parametrize("door", DOORS)
def test_a_weight_that_is_no_number_is_refused_with_its_row(door, tmp_path):
    rows = [(u, v, kind, str(n)) for u, v, kind, n in ROWS] + [("d", "e", "gap", "many")]
    with pytest.raises(mi.InputError, match=r"(line|row|entry) \d+: the weight 'many' is not"):
        mi.read_graph(DOORS[door](rows, tmp_path), weight="n", min_weight=1)


@pytest.mark.parametrize("seed", range(12))
def test_the_threshold_is_on_the_total_of_each_edge_and_type(seed):
    draw, directed, weighed = random.Random(seed), seed % 2 == 0, seed % 3 > 0
    rows = [(*draw.sample("abcde", 2), draw.choice("xy"), draw.randint(-1, 3)) for _ in range(60)]

    def key(u, v, kind, _):
        return (u, v, kind) if directed else (*sorted((u, v)), kind)

    totals = Counter()
    for row in rows:
        totals[key(*row)] += row[3] if weighed else 1
    graph = mi.read_graph(
        DOORS["stream"](rows, None),
        directed=directed,
        edge_types="kind",
        weight="n" if weighed else None,
        min_weight=3,
    )
    kept = Counter(key(*row, 0) for row in typed_rows(graph))
    assert kept == Counter(key(*row) for row in rows if totals[key(*row)] >= 3)


@pytest.mark.parametrize(
    "make", [frame, digraph, lambda rows: igraph.Graph.from_networkx(digraph(rows))]
)
def test_types_are_numbered_in_one_order_and_spelling(make):
    rows = [("a", "b", 10, 0), ("a", "c", "2.0", 0), ("b", "c", "x", 0), ("c", "d", 2, 0)]
    edges = as_edges(make(rows), edge_types="kind")
    assert edges.edge_type_names == ("2", "10", "x")
    assert edges.edge_types.tolist() == [1, 0, 2, 0]
    with pytest.raises(mi.InputError, match="has no type"):
        as_edges(make([*rows, ("d", "e", None, 0)]), edge_types="kind")
    with pytest.raises(mi.InputError, match="'kind'"):
        as_edges(make(rows), edge_types="sort")


@pytest.mark.parametrize(
    ("options", "finding"),
    [
        ({"both_ways": "gap"}, "name their column with edge_types="),
        ({"edge_types": "kind", "both_ways": "gaps"}, "no edge has.*'chemical'.*'gap'"),
        ({"min_weight": "5"}, "min_weight must be a number"),
    ],
)
def test_wrong_options_are_refused(options, finding):
    with pytest.raises(mi.InputError, match=finding):
        mi.read_graph(frame(), **options)


@pytest.mark.parametrize(
    "content",
    [
        ",a,b,c\na,0,5,0\nb,2,0,7\nc,0,1,0\n",
        '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n1 2 5\n2 1 2\n2 3 7\n3 2\n',
        "dl n=3\nlabels: a b c\ndata:\n0 5 0\n2 0 7\n0 1 0\n",
    ],
)
def test_values_with_no_name_are_weights(content):
    graph = mi.read_graph(io.StringIO(content), weight="weight", min_weight=5)
    assert named(graph) == pairs("a-b b-c")


def test_an_undirected_edge_that_a_format_lists_twice_weighs_once():
    graph = nx.Graph([(0, 1, {"weight": 3}), (1, 2, {"weight": 5}), (2, 3, {"weight": 1})])
    for content in (
        json.dumps(nx.adjacency_data(graph)),
        nx.to_pandas_adjacency(graph).to_csv(),
        "4 3 1\n2 3\n1 3 3 5\n2 5 4 1\n3 1\n",
        "%%MatrixMarket matrix coordinate real symmetric\n4 4 3\n2 1 3\n3 2 5\n4 3 1\n",
    ):
        read = mi.read_graph(io.StringIO(content), weight="weight", min_weight=5)
        assert read.es["weight"] == [5]


@pytest.mark.parametrize(
    ("content", "format"),
    [
        ("a eats b\nb knows c\nc knows b\n", "sif"),
        ('*Vertices 3\n1 a\n2 b\n3 c\n*Arcs :1 "eats"\n1 2\n*Edges :2 "knows"\n2 3\n', None),
        ("*Vertices 3\n1 a\n2 b\n3 c\n*Arcs :1 eats\n*Arcs :2 knows\n2 3\n3 2\n1: 1 2\n", None),
        (
            "dl n=3 nm=2\nlabels: a b c\nmatrix labels: knows eats\ndata:\n"
            "0 0 0 0 0 1 0 1 0\n0 1 0 0 0 0 0 0 0\n",
            None,
        ),
    ],
)
@pytest.mark.filterwarnings("error::minfer_ig.SampleWarning")
def test_relations_are_edge_types(content, format):
    directed = True if format else None
    graph = mi.read_graph(
        io.StringIO(content), directed=directed, format=format, edge_types="relation"
    )
    assert typed_rows(graph) == [("a", "b", "eats"), ("b", "c", "knows"), ("c", "b", "knows")]


def test_a_column_named_like_a_type_is_noted_until_it_is_asked_for():
    assert "edge_types='kind'" in " ".join(mi.count(frame()).notes)
    for graph in (frame(), mi.read_graph(frame())):
        assert "edge_types" not in " ".join(mi.count(graph, edge_types="kind").notes)
    assert "edge_types" not in " ".join(
        mi.count(frame().rename(columns={"kind": "pre_type"})).notes
    )


def test_weights_that_are_fractions_reach_their_sum():
    table = frame([("a", "b", "x", 0.1), ("a", "b", "x", 0.7), ("b", "c", "x", 0.7999)])
    assert mi.read_graph(table, weight="n", min_weight=0.8).ecount() == 2


@pytest.mark.parametrize(("least", "loops"), [(None, 1777), (5, 110)])
def test_the_worms_chemical_feed_forward_loops(shared, least, loops):
    worm = mi.read_graph(
        shared / "data" / "logs" / "worm-white-1986.tsv",
        edge_types="type",
        both_ways=["electrical"],
        weight="synapses",
        min_weight=least,
    )
    assert mi.count(worm.es.select(type="chemical").subgraph())["030T"] == loops
