"""What reading says: its notes, its errors, and its refusals for want of memory."""

import gzip
import io
import pickle

import igraph
import networkx as nx
import pandas as pd
import pytest

import minfer_ig as mi
from minfer_ig.inputs.files import read_edges, text
from minfer_ig.runtime import memory

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

DOUBTFUL = "layer,who,whom,n\nx,a,b,1\nx,b,c,1\nx,c,a,1\n"


def test_notes_are_always_there():
    assert mi.read_graph(io.StringIO("1 2\n"), directed=True)["minfer_notes"] == ()


def test_notes_keep_their_options_and_their_doubt():
    graph = mi.read_graph(io.StringIO(DOUBTFUL))
    for held in (graph, pickle.loads(pickle.dumps(graph)), graph.to_networkx()):
        with pytest.warns(mi.SampleWarning, match="weak guess"):
            assert mi.count(held).notes[: len(graph["minfer_notes"])] == graph["minfer_notes"]
    with mi.spelling(lambda name, _: f"<{name}>"), pytest.warns(mi.SampleWarning, match="<source>"):
        mi.count(graph)


@pytest.mark.parametrize(
    "content",
    [DOUBTFUL, 'graph [ directed 1 node [ id 1 k "x" ] node [ id 2 ] edge [ source 1 target 2 ] ]'],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_graph_with_notes_can_be_saved(tmp_path, content):
    graph, path = mi.sample_edges(mi.read_graph(io.StringIO(content)), 1), str(tmp_path / "g")
    nx.write_graphml(graph.to_networkx(), path)
    assert nx.read_graphml(path).number_of_edges() == graph.ecount()
    graph.write_graphml(path)
    assert igraph.Graph.Read_GraphML(path).get_edgelist() == graph.get_edgelist()


def test_a_huge_id_is_shortened():
    huge = "x" * 2_000_000
    numbers = "".join(f"{n} {n + 1} 1\n" for n in range(600))
    rows = f"{numbers}{huge} {huge.upper()} 0\n"
    said = list(mi.read_graph(io.StringIO(rows))["minfer_notes"])
    for graph in (
        io.StringIO(rows),
        [(huge, 1, 0)],
        pd.DataFrame({huge: [huge], "b": [1], "sign": [0]}),
    ):
        with pytest.raises(mi.InputError) as error:
            read_edges(graph, kind="signed") if hasattr(graph, "read") else mi.count(
                graph, kind="signed"
            )
        said.append(str(error.value))
    assert "xxx…" in said[-1]
    assert max(map(len, said)) < 500


def test_repeated_rows_are_counted_or_refused_with_the_cause(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "free_memory", lambda: 2_000_000)
    monkeypatch.setattr(text, "HEAD_BYTES", 9999)
    monkeypatch.setattr(text, "BLOCK_BYTES", 9999)
    (path := tmp_path / "rows.gz").write_bytes(gzip.compress(b"1 2\n2 3\n3 1\n" * 50_000))
    edges = read_edges(path)
    assert {*zip(edges.source.tolist(), edges.target.tolist(), strict=True)} == {
        (0, 1),
        (1, 2),
        (2, 0),
    }
    assert len(edges.source) < 25_000
    with pytest.raises(mi.InputError, match=r"repeats included.*memory"):
        mi.read_graph(path)
    with pytest.raises(mi.InputError, match="memory"):
        mi.read_graph(io.BytesIO(gzip.compress(b'{"nodes": [' + b" " * 500_000)))
