"""Turn any graph argument into an igraph graph that keeps its attributes."""

import os
from dataclasses import replace
from typing import Any

import igraph
import numpy as np

from minfer_ig.inputs.objects import (
    GraphLike,
    as_edges,
    is_a,
    is_sparse,
    resolve_kind,
    summed_cells,
)


def as_igraph(graph: GraphLike, directed: bool | None = None) -> igraph.Graph:
    """The graph itself if it will do, else a new one. `directed=None` follows the graph."""
    if isinstance(graph, str | os.PathLike):
        from minfer_ig.inputs.files import read_graph

        return read_graph(graph, directed=directed)
    if isinstance(graph, igraph.Graph) and directed in (None, graph.is_directed()):
        return graph
    rows, edge_attributes = _split_attributes(graph)
    edges = as_edges(rows)
    if directed:
        resolve_kind(edges, "directed")
    if isinstance(graph, igraph.Graph):
        whole = graph.copy()
        whole.to_undirected(mode="each")
        return whole
    whole = replace(edges, directed=edges.directed if directed is None else directed).to_igraph()
    for name, values in edge_attributes.items():
        whole.es[str(name)] = values
    if is_a(graph, "networkx", "Graph"):
        for name, value in graph.graph.items():
            whole[str(name)] = value
    return whole


def _split_attributes(graph: GraphLike) -> tuple[GraphLike, dict[Any, list[Any]]]:
    """The graph's rows, and the values that they carry."""
    if is_a(graph, "networkx", "Graph"):
        return graph, _columns([data for *_, data in graph.edges(data=True)])
    if is_a(graph, "pandas", "DataFrame"):
        return graph, {
            "sign" if str(name).casefold() == "sign" else name: column.tolist()
            for name, column in graph.items()
        }
    if is_sparse(graph):
        return graph, {"sign": summed_cells(graph).data.tolist()}
    if isinstance(graph, np.ndarray | list | tuple):
        array = np.asarray(graph) if isinstance(graph, np.ndarray) else np.array(graph, object)
        if array.ndim == 2 and array.shape[1] == 3:
            return array[:, :2], {"sign": array[:, 2].tolist()}
    return graph, {}


def _columns(records: list[dict[Any, Any]]) -> dict[Any, list[Any]]:
    names = dict.fromkeys(name for record in records for name in record)
    return {name: [record.get(name) for record in records] for name in names}
