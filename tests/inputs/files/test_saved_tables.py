"""Graphs saved by pandas in every mix of ids, columns and separators read as they were."""

import csv
import io
import random

import igraph
import numpy as np
import pandas as pd
import pytest

import minfer_ig as mi

ID_STYLES = {
    "from 0": lambda i: i,
    "large": lambda i: 10007 * i + 52341,
    "padded": lambda i: f"{i:04}",
    "like fractions": lambda i: f"0704.{i:03}1",
    "genes": lambda i: f"{'ABCDEFG'[i % 7]}RK{i}",
    "a word and a number": lambda i: f"Node {i}",
    "with a comma": lambda i: f"Surname{i}, First",
    "addresses": lambda i: f"10.0.{i // 9}.{i % 9}",
    "intervals": lambda i: f"chr1:{100 * i}-{100 * i + 99}",
}
HEADERS = [("source", "target"), ("from", "to"), ("TF", "Target"), ("u", "v"), ("citing", "cited")]
WEIGHTS = [
    lambda draw: 1,
    lambda draw: draw.randint(1, 100),
    lambda draw: draw.choice([1, -1]),
    lambda draw: draw.randint(1, 999) / 1000,
]


def saved(graph, name, draw):
    weigh, header = draw.choice(WEIGHTS), draw.random() < 0.6
    separator = draw.choice(",\t; ")
    if draw.random() < 0.3:
        graph.es["weight"] = [weigh(draw) for _ in graph.es]
        names = [name(vertex) for vertex in range(graph.vcount())]
        table = pd.DataFrame(np.array(graph.get_adjacency(attribute="weight").data), names, names)
        index = header and draw.random() < 0.7
    else:
        rows = [(name(a), name(b)) for a, b in graph.get_edgelist()]
        table = pd.DataFrame(draw.sample(rows, len(rows)), columns=draw.choice(HEADERS))
        if draw.random() < 0.6:
            table["weight"] = [weigh(draw) for _ in rows]
        index = header and separator != " " and draw.random() < 0.3
    return draw.choice(["", "", "", "My network\n", "# exported\n"]) + table.to_csv(
        sep=separator,
        header=header,
        index=index,
        decimal="," if separator == ";" and draw.random() < 0.5 else ".",
        quoting=draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC]),
    )


def triads(graph):
    return mi.count(graph, kind="undirected").counts.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("style", ID_STYLES)
def test_a_saved_table_gives_its_graph_back(style):
    draw = random.Random(style)
    for seed in range(80):
        random.seed(seed)  # igraph's generators draw from here
        graph = igraph.Graph.Barabasi(draw.choice([5, 8, 12, 40]), draw.choice([1, 2, 3]))
        text = saved(graph, ID_STYLES[style], draw)
        assert triads(mi.read_graph(io.BytesIO(text.encode()))) == triads(graph), text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("gene 0,gene 1,4\ngene 0,gene 2,5\ngene 1,gene 2,3\n", [0, 1]),
        ("0\t1\t77\t16\t0\n1\t0\t0\t0\t1\n77\t0\t0\t0\t0\n16\t0\t0\t0\t0\n0\t1\t0\t0\t0\n", [4, 0]),
        ("My network\nNode 1\tNode 3\nNode 0\tNode 3\nNode 0\tNode 1\n", [0, 1]),
    ],
)
def test_tables_that_resemble_other_layouts(text, expected):
    assert triads(mi.read_graph(io.BytesIO(text.encode()))) == expected


def test_lgl_is_refused_rather_than_read_as_rows(tmp_path):
    (tmp_path / "graph.lgl").write_text("# a\nb 1\nc 2\n")
    with pytest.raises(mi.InputError, match="LGL"):
        mi.read_graph(tmp_path / "graph.lgl")


def test_stray_words_among_numbered_vertices_are_noted():
    rows = [f"{n} {n + 1}\n" for n in range(20)]
    text = "".join([*rows[:9], "disk full\n", *rows[9:]])
    assert "except 'disk' and 'full'" in " ".join(
        mi.read_graph(io.BytesIO(text.encode()))["minfer_notes"]
    )
