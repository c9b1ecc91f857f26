import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from edge_rows import named, notes, pairs, signed

import minfer_ig as mi

TABLES = {
    "both labels": ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,1,0\n",
    "a named corner": "who,a,b,c\na,0,1,0\nb,0,0,1\nc,1,1,0\n",
    "columns in another order": ",c,a,b\na,0,0,1\nb,1,0,0\nc,0,1,1\n",
    "R, write.table": '"a" "b" "c"\n"a" 0 1 0\n"b" 0 0 1\n"c" 1 1 0\n',
    "R, its own column names": '"","V1","V2","V3"\n"a",0,1,0\n"b",0,0,1\n"c",1,1,0\n',
    "R, its own row names": '"","a","b","c"\n"1",0,1,0\n"2",0,0,1\n"3",1,1,0\n',
    "a header only": "a;b;c\n0;0,5;0\n0;0;2\n1;1;0\n",
    "labels only": "a 0 1 0\nb 0 0 1\nc 1 1 0\n",
    "blanks and dashes": "\ta\tb\tc\na\t-\t1\t\nb\t\t-\t1\nc\t1\t1\t-\n",
    "a title": "Who names whom,,,\n,,,\n,a,b,c\na,0,1,0\nb,0,0,1\nc,1,1,0\n",
    "a separator at each end": "a,b,c,\n0,1,0,\n0,0,1,\n1,1,0,\n",
    "words": ",a,b,c\na,FALSE,TRUE,FALSE\nb,FALSE,FALSE,TRUE\nc,TRUE,TRUE,FALSE\n",
}


@pytest.mark.parametrize("layout", TABLES)
def test_adjacency_tables(saved, layout):
    graph = mi.read_graph(saved(TABLES[layout]))
    assert named(graph) == pairs("a-b b-c c-a c-b")
    assert "adjacency matrix" in notes(graph)


@pytest.mark.slow
@pytest.mark.parametrize("size", [3, 12, 800])
@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("header", [True, False])
def test_what_pandas_writes(tmp_path, size, index, header):
    cells = np.roll(np.eye(size, dtype=int), 1, axis=1)
    if index and not header and size == 3:
        cells = np.roll(np.eye(5, dtype=int), 1, axis=1)  # so small a table could list edges
    pd.DataFrame(cells).to_csv(tmp_path / "m.csv", index=index, header=header)
    graph = mi.read_graph(tmp_path / "m.csv")
    assert graph.get_edgelist() == [(n, (n + 1) % len(cells)) for n in range(len(cells))]


def test_a_symmetric_table_is_undirected_unless_asked(saved):
    path = saved("0 1 -1\n1 0 0\n-1 0 0\n")
    assert signed(mi.read_graph(path)) == {("1", "2"): 1, ("1", "3"): -1}
    assert mi.read_graph(path).ecount() == 2
    assert mi.count(path, kind="directed")["201"] == 1


def test_a_table_that_is_not_square_is_refused_or_two_mode(saved):
    path = saved(",e1,e2,e3,e4,e5\nann,1,0,0,1,0\nbob,0,0,1,1,0\ncy,0,1,0,0,0\n")
    with pytest.raises(mi.InputError, match="format='matrix'"):
        mi.read_graph(path)
    graph = mi.read_graph(path, format="matrix")
    assert (graph.vcount(), graph.ecount(), graph.is_bipartite()) == (8, 5, True)


@pytest.mark.parametrize(
    ("content", "finding"),
    [
        (",a,b,c\na,0,x,0\nb,0,0,1\nc,1,1,0\n", "line 2"),
        (",a,b,c\na,0,1,0\nb,0,0\nc,1,1,0\n", "line 3"),
        (",a,b,c,d\na,0,1,0,0\nb,0,0,1,0\nc,1,1,0,0\n", "rows|'d'"),
        (",a,b,c,d\na,0,5,3,2\nb,5,0,1,4\nc,3,1,0,2\n", "rows|'d'"),
    ],
)
def test_a_damaged_table_is_an_error(saved, content, finding):
    with pytest.raises(mi.InputError, match=finding):
        mi.read_graph(saved(content))


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_matrix_market_as_scipy_writes_it(tmp_path, dense, symmetry):
    cells = np.random.default_rng(1).integers(-1, 2, (7, 7))
    cells = {"general": cells, "symmetric": cells + cells.T}.get(symmetry, cells - cells.T)
    matrix = cells if dense else scipy.sparse.coo_array(cells)
    scipy.io.mmwrite(tmp_path / "m.mtx", matrix, symmetry=symmetry)
    graph = mi.read_graph(tmp_path / "m.mtx")
    assert graph.is_directed() == (symmetry == "general")
    assert np.array_equal(np.array(graph.get_adjacency().data) != 0, cells != 0)
    if symmetry != "skew-symmetric":
        assert graph.es["sign"] == [np.sign(cells[edge]) for edge in graph.get_edgelist()]


def test_matrix_market_as_network_repository_writes_it(saved):
    for size in ("4 4 2", "% 4 4 2"):
        path = saved(f"%MatrixMarket matrix coordinate pattern symmetric \n{size}\n2 1\n3 2\n")
        graph = mi.read_graph(path)
        assert (graph.vcount(), named(graph)) == (4, pairs("1-2 2-3"))


def test_a_rectangular_matrix_is_two_mode_and_a_stored_zero_is_no_edge(saved):
    banner = "%%MatrixMarket matrix coordinate real general\n"
    graph = mi.read_graph(saved(banner + "2 3 3\n1 1 1.5\n2 1 1\n2 2 0\n"))
    assert named(graph) == [("column 1", "row 1"), ("column 1", "row 2")]


@pytest.mark.parametrize(
    ("body", "finding"),
    [
        ("3 3 2\n1 2\n", "truncated"),
        ("3 3 1\n1 2\n2 3\n", "line 4"),
        ("3 3 1\n1 4\n", "line 3"),
        ("3 3 1\n0 1\n", "line 3"),
        ("1000000000000 1000000000000 1\n1 2\n", "limit"),
    ],
)
def test_damaged_matrix_market(saved, body, finding):
    with pytest.raises(mi.InputError, match=finding):
        mi.read_graph(saved("%%MatrixMarket matrix coordinate pattern general\n" + body))


def test_memory_follows_the_entries_not_the_declared_size(saved):
    path = saved("%%MatrixMarket matrix coordinate pattern general\n400000000 400000000 1\n1 2\n")
    assert mi.read_graph(path).vcount() == 2


def test_a_symmetric_matrix_that_is_marked_general_is_noted(saved):
    banner = "%%MatrixMarket matrix coordinate pattern general\n3 3 4\n1 2\n2 1\n"
    assert "is symmetric" in notes(mi.read_graph(saved(banner + "2 3\n3 2\n")))
    assert "is symmetric" not in notes(mi.read_graph(saved(banner + "2 3\n3 1\n")))


def test_columns_that_were_moved_over_unnamed_rows_are_warned_of(saved):
    rows = "0,1,1,0\n0,0,1,0\n0,0,0,1\n1,0,0,0\n"
    assert not mi.count(saved(f"id1,id2,id3,id4\n{rows}")).warnings
    with pytest.warns(mi.SampleWarning, match="numbers are out of order"):
        mi.count(saved(f"id4,id3,id2,id1\n{rows}"))
