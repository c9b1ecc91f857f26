"""Types, signed arcs and progress, through every kind of file and object."""

import io
import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io as scipy_io
from scipy import sparse

import minfer_ig as mi
from minfer_ig.inputs.objects import as_edges

KIND = "signed-directed"


@pytest.fixture(scope="module")
def graph():
    graph = nx.relabel_nodes(nx.gnp_random_graph(14, 0.35, 1, directed=True), "v{}".format)
    for number, vertex in enumerate(graph):
        graph.nodes[vertex].update(cell="EI"[number % 3 == 0], layer=number % 2 + 1)
    for number, (*_, data) in enumerate(graph.edges(data=True)):
        data["sign"] = -1 if number % 3 else 1
    return graph


def signed_matrix(graph):
    return nx.to_scipy_sparse_array(graph, weight="sign")


WITH_TYPES = {
    "g.graphml": nx.write_graphml,
    "g.gml": nx.write_gml,
    "g.gexf": nx.write_gexf,
    "g.json": lambda g, path: path.write_text(json.dumps(nx.node_link_data(g, edges="links"))),
    "g.cyjs": lambda g, path: path.write_text(json.dumps(nx.cytoscape_data(g))),
    "i.graphml": lambda g, path: igraph.Graph.from_networkx(g).write_graphml(str(path)),
}
WRITERS = WITH_TYPES | {
    "g.txt": nx.write_edgelist,
    "g.csv": lambda g, path: nx.to_pandas_edgelist(g).to_csv(path),
    "g.xlsx": lambda g, path: nx.to_pandas_edgelist(g).to_excel(path),
    "g.parquet": lambda g, path: nx.to_pandas_edgelist(g).to_parquet(path),
    "matrix.csv": lambda g, path: nx.to_pandas_adjacency(g, weight="sign").to_csv(path),
    "g.npz": lambda g, path: sparse.save_npz(path, signed_matrix(g)),
    "g.mtx": lambda g, path: scipy_io.mmwrite(path, signed_matrix(g)),
}
HOLDERS = (
    nx.to_pandas_edgelist,
    igraph.Graph.from_networkx,
    signed_matrix,
    lambda g: nx.to_pandas_adjacency(g, weight="sign"),
    lambda g: list(g.edges(data="sign")),
    lambda g: g.edges,
)


def counts(graph, **options):
    return mi.count(graph, kind=KIND, **options).counts.tolist()


@pytest.mark.parametrize("name", WRITERS)
def test_each_arc_of_a_file_keeps_its_sign(graph, tmp_path, name):
    WRITERS[name](graph, path := tmp_path / name)
    for door in (path, mi.read_graph(path, directed=True), mi.sample_file(path, 1, directed=True)):
        assert counts(door) == counts(graph)


def test_each_arc_in_memory_keeps_its_sign(graph):
    assert any(graph.has_edge(v, u) and graph[v][u] != own for u, v, own in graph.edges(data=True))
    for hold in HOLDERS:
        assert counts(hold(graph)) == counts(graph)


def test_an_arc_given_both_signs_is_negative_and_its_opposite_is_not():
    text = "source,target,sign\na,b,1\na,b,-1\nb,a,1\nb,c,1\n"
    expected = counts([("a", "b", -1), ("b", "a", 1), ("b", "c", 1), ("c", "c", 1)])
    assert counts(pd.read_csv(io.StringIO(text))) == expected
    assert counts(mi.read_graph(io.StringIO(text), directed=True)) == expected
    assert counts(mi.sample_file(io.StringIO(text), 1, directed=True)) == expected


@pytest.mark.parametrize("name", WITH_TYPES)
@pytest.mark.parametrize("attribute", ["cell", "layer"])
def test_types_from_a_file(graph, tmp_path, name, attribute):
    WRITERS[name](graph, path := tmp_path / name)
    expected = mi.count(graph, types=dict(graph.nodes(data=attribute)))
    for door in (path, mi.read_graph(path)):
        census = mi.count(door, types=attribute)
        assert census.family.types == expected.family.types
        assert np.array_equal(census.counts, expected.counts)


class Stop(Exception):
    pass


@pytest.mark.parametrize("name", ["g.graphml", "g.gml", "g.json", "g.xlsx", "g.csv"])
def test_reading_reports_before_it_ends_and_can_be_stopped(tmp_path, name):
    WRITERS[name](nx.path_graph(600), path := tmp_path / name)
    shares = []
    assert mi.read_graph(path, progress=shares.append).ecount() == 599
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert len(shares) > (1 if name == "g.csv" else 2)

    def stop(share):
        raise Stop

    with pytest.raises(Stop):
        as_edges(path, progress=stop)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("job", "options"),
    [
        (mi.count, {}),
        (mi.infer, {"p": 0.5}),
        (mi.simulate, {"p": 0.5}),
        (mi.significance, {}),
        (mi.orbits, {}),
        (mi.vertex_counts, {}),
    ],
)
def test_a_job_can_be_stopped_while_its_file_is_read(tmp_path, job, options):
    """The last row is bad, so a job that read to the end would raise another error."""
    rows = "".join(f"{n},{n + 1}\n" for n in range(10**6, 10**6 + 1000))
    (path := tmp_path / "g.csv").write_text(f"{rows * 1200}600,\n")
    with pytest.raises(mi.InputError):
        job(path, **options)

    def stop(share):
        raise Stop

    with pytest.raises(Stop):
        job(path, progress=stop, **options)


def test_a_folder_reports_its_share(tmp_path):
    table = pd.DataFrame({"src": range(40), "dst": range(1, 41), "part": np.arange(40) // 10})
    table.to_parquet(tmp_path, partition_cols=["part"])
    shares = []
    mi.read_graph(tmp_path, progress=shares.append)
    assert sorted({round(share, 2) for share in shares}) == [0, 0.25, 0.5, 0.75, 1]
