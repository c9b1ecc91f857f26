"""Edge types, rows that go both ways, and thresholds, by every door."""

import io
import random
from collections import Counter

import igraph
import networkx as nx
import pandas as pd
import pyarrow as pa
import pytest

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
