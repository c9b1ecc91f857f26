"""Turn any graph argument into an igraph graph that keeps its attributes."""

from dataclasses import replace
from typing import Any

import igraph

from minfer_ig.errors import warn_of
from minfer_ig.graphs.kinds import kind_with
from minfer_ig.inputs.files import read_graph
from minfer_ig.inputs.holders import is_a, is_sparse, summed_cells
from minfer_ig.inputs.objects import (
    GraphLike,
    as_array,
    as_edges,
    is_read_by_rule,
    resolve_kind,
    unviewed,
    with_warnings_about,
)


def as_igraph(
    graph: GraphLike, directed: bool | None = None, edge_types: str | int | None = None
) -> igraph.Graph:
    """An igraph graph of that direction, new only if need be. `directed=None` follows the graph.

    The `edge_types` of a file or a table fill the attribute "type"; a graph keeps its own.
    A doubtful reading is warned of here, since the caller may give no notes.
    """
    if is_read_by_rule(graph):
        return read_graph(graph, directed=directed, edge_types=edge_types)
    if isinstance(graph, igraph.Graph) and directed in (None, graph.is_directed()):
        return graph
    graph = unviewed(graph)
    edge_attributes: dict[Any, list[Any]] = {}
    if (array := as_array(graph)) is not None and array.shape[1:] == (3,):
        edges = with_warnings_about(array, as_edges(array[:, :2]))
        edge_attributes = {"sign": array[:, 2].tolist()}
    else:
        edges = as_edges(graph)
    if directed:
        resolve_kind(edges, kind_with(directed=True).name)
    if isinstance(graph, igraph.Graph):
        whole = graph.copy()
        whole.to_undirected(mode="each")
        return whole
    warn_of(edges.notes)
    whole = replace(edges, directed=edges.directed if directed is None else directed).to_igraph()
    if is_sparse(graph):
        edge_attributes = {"sign": summed_cells(graph).data.tolist()}
    if is_a(graph, "networkx", "Graph"):
        records = [data for *_, data in graph.edges(data=True)]
        names = dict.fromkeys(name for record in records for name in record)
        edge_attributes = {name: [record.get(name) for record in records] for name in names}
        for name in graph.graph.keys() - set(whole.attributes()):
            whole[str(name)] = graph.graph[name]
    for name, values in edge_attributes.items():
        whole.es[str(name)] = values
    return whole
