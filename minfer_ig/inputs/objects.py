"""Turn any graph argument into `Edges`. The argument is never modified."""

import gc
import io
import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import igraph
import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import SIDE, Edges, notes_in
from minfer_ig.graphs.kinds import Kind, kind_named, kind_with
from minfer_ig.graphs.reading import Reading
from minfer_ig.graphs.record import SEEDS, Record
from minfer_ig.inputs.attributes import NETWORKX_SIDE, LazyAttributes, declared_sides
from minfer_ig.inputs.edge_types import with_edge_types
from minfer_ig.inputs.files import read_edges
from minfer_ig.inputs.holders import is_a, is_frame, is_sparse, summed_cells
from minfer_ig.inputs.ids import number_ids
from minfer_ig.inputs.signs import is_sign_word, read_signs, sign_of
from minfer_ig.inputs.tables.values import looks_adjacent, spelt
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.runtime.progress import Progress
from minfer_ig.wording import listed, shortened

GraphLike = Any  # igraph, NetworkX, an m × 2 array, a DataFrame, a sparse matrix or a path

JOINED_SAMPLES = WarningNote(
    "This graph joins samples that were taken with different seeds. If they are samples of one "
    "graph, no one rate describes it, and estimates from it are too high."
)


def as_edges(
    graph: GraphLike,
    *,
    kind: str | None = None,
    sign: str = "sign",
    edge_types: str | int | None = None,
    progress: Progress = False,
) -> Edges:
    """The rows of a graph; their signs too, from the attribute `sign`, if the kind is signed.

    `edge_types` is the edge attribute, or the column of a table, that holds their types.
    """
    if is_read_by_rule(graph):
        return read_edges(graph, kind=kind, sign=sign, edge_types=edge_types, progress=progress)
    wanted_sign = sign if kind is not None and kind_named(kind).signed else None
    graph = unviewed(graph)
    if isinstance(graph, igraph.Graph):
        edges = _from_igraph(graph)
        attributes = LazyAttributes(graph.es.attributes, graph.es.get_attribute_values)
    elif is_a(graph, "networkx", "Graph"):
        edges = _from_networkx(graph)
        attributes = LazyAttributes(
            lambda: (name for *_, data in graph.edges(data=True) for name in data),
            lambda name: [data.get(name) for *_, data in graph.edges(data=True)],
        )
    else:
        edges = _without_attributes(graph, wanted_sign)
        if edge_types is not None and edges.edge_types is None:
            raise InputError(
                Option("edge_types", edge_types),
                " names an edge attribute or a column, and this input has none: pass an igraph or "
                "NetworkX graph, a DataFrame or a file.",
            )
        return edges
    if wanted_sign is not None:
        edges = _with_signs(edges, _attribute(edges, attributes, "sign", sign), sign)
    if (held := edges.reading.type_attribute) and held not in attributes:  # it has been deleted
        edges = replace(edges, reading=replace(edges.reading, type_attribute=(held := None)))
    if edge_types is not None:
        is_renamed = (
            held and edge_types == edges.reading.type_column and edge_types not in attributes
        )
        name = held if is_renamed else edge_types
        edges = with_edge_types(edges, _attribute(edges, attributes, "edge_types", name))
        # The advice to name them, which a table's graph carries, has been followed.
        asked = Option("edge_types", edge_types)
        edges = replace(edges, notes=tuple(n for n in edges.notes if asked not in Message(n).parts))
    return edges


def _without_attributes(graph: GraphLike, sign: str | None) -> Edges:
    if isinstance(graph, Edges):
        return graph
    if is_sparse(graph):
        return _from_matrix(graph, sign)
    if (array := as_array(graph)) is not None:
        return _from_array(array, sign)
    raise InputError(
        f"This {type(graph).__name__} is not a graph: pass an igraph or NetworkX graph, an m × 2 "
        "array or a DataFrame of edges, a SciPy sparse matrix, or the path of a file."
    )


def resolve_kind(edges: Edges, kind: str | None) -> Kind:
    """The kind of motif to count: the one asked for, or else the graph's own."""
    if kind is None:
        return kind_with(directed=bool(edges.directed))
    asked = kind_named(kind)
    if asked.directed and edges.directed is False:
        raise InputError(
            Option("kind", kind),
            " needs arcs, and this graph is undirected: use ",
            Option("kind", kind_with(directed=False, signed=asked.signed).name),
            ", or build or read the graph with ",
            Option("directed", True),
            ".",
        )
    return asked


def is_read_by_rule(graph: GraphLike) -> bool:
    """Whether this is a file or a table, whose layout has to be found."""
    return isinstance(graph, str | os.PathLike | io.IOBase) or is_frame(graph)


def unviewed(graph: GraphLike) -> GraphLike:
    """For a view of a NetworkX graph's edges, a graph of those edges. Anything else, as it is."""
    view = type(graph)
    if not (view.__module__.startswith("networkx.") and "Edge" in view.__name__):
        return graph
    networkx = sys.modules["networkx"]
    whole = (
        networkx.MultiDiGraph()
        if view.__name__.startswith(("In", "Out"))
        else networkx.MultiGraph()
    )
    keyed = getattr(graph, "keys", None) is True
    for source, target, *rest in graph(data=True) if callable(graph) else graph:
        data = rest[-1] if len(rest) > keyed else {}
        whole.add_edges_from([(source, target, data if isinstance(data, dict) else {"sign": data})])
    return whole


def as_array(rows: GraphLike) -> np.ndarray | None:
    """An array, a list or a tuple of rows as a plain array. None for anything else."""
    if is_a(rows, "numpy.ma", "MaskedArray") and np.ma.is_masked(rows):
        raise InputError(
            "The array has masked cells, which name no vertex: drop their rows, as "
            "numpy.ma.compress_rows does."
        )
    if isinstance(rows, np.ndarray):
        return np.asarray(rows)
    if isinstance(rows, list | tuple) and rows and _is_graph(rows[0]):
        raise InputError(f"This {type(rows).__name__} holds graphs: pass them one at a time.")
    # NumPy would turn a list's large integers into floats, and its numbers beside text into text.
    return np.array(rows, object) if isinstance(rows, list | tuple) else None


def _is_graph(value: Any) -> bool:
    held = isinstance(value, igraph.Graph | os.PathLike) or is_a(value, "networkx", "Graph")
    return held or is_frame(value) or is_sparse(value) or getattr(value, "ndim", 0) == 2


def with_warnings_about(array: np.ndarray, edges: Edges) -> Edges:
    """Two or three rows of three cells are signed edges, but may have been meant otherwise."""
    if array.shape == (3, 3) and looks_adjacent([list(map(spelt, row)) for row in array.tolist()]):
        other = "an adjacency matrix, pass scipy.sparse.csr_array(array)"
    elif array.shape == (2, 3) and not all(
        sign_of(value) < 0 or spelt(value) == "1" or is_sign_word(spelt(value))
        for value in array[:, 2]
    ):
        other = "an edge_index, with a column for each edge, transpose it"
    else:
        return edges
    read = f"The {len(array)} × 3 array was read as {len(array)} edges, each with its sign"
    return replace(edges, notes=(WarningNote(f"{read}: if it is {other}.", in_print=f"{read}."),))


def _from_igraph(graph: igraph.Graph) -> Edges:
    endpoints = _endpoints_of(graph)
    names = graph.vs["name"] if "name" in graph.vs.attributes() else None
    edges = Edges(graph.vcount(), endpoints[0::2], endpoints[1::2], graph.is_directed(), names)
    attributes = LazyAttributes(graph.vs.attributes, graph.vs.get_attribute_values)
    edges = replace(edges, vertex_attributes=attributes, sides=declared_sides(attributes))
    return _with_record(edges, {name: graph[name] for name in graph.attributes()})


def _endpoints_of(graph: igraph.Graph) -> np.ndarray:
    collecting = gc.isenabled()
    gc.disable()  # a tuple for each edge would set the collector off again and again
    try:
        return np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int64, 2 * graph.ecount())
    finally:
        if collecting:
            gc.enable()


def _from_networkx(graph: Any) -> Edges:
    number = {node: index for index, node in enumerate(graph)}
    endpoints = np.fromiter((number[end] for edge in graph.edges() for end in edge), np.int64)
    edges = Edges(len(number), endpoints[0::2], endpoints[1::2], graph.is_directed(), list(number))
    attributes = LazyAttributes(
        lambda: chain.from_iterable(graph.nodes.values()),
        lambda name: [value for _, value in graph.nodes(data=name)],
    )
    sided = {SIDE, NETWORKX_SIDE} & set(next(iter(graph.nodes.values()), ()))
    sides = declared_sides(attributes) if sided else None
    return _with_record(replace(edges, vertex_attributes=attributes, sides=sides), graph.graph)


def _from_array(array: np.ndarray, sign: str | None) -> Edges:
    columns = 3 if sign else 2
    if array.shape in ((0,), (0, 2)):
        array = np.empty((0, columns), np.int64)
    if array.ndim != 2 or array.shape[1] != columns:
        lying = array.ndim == 2 and len(array) in (2, columns)
        raise InputError(
            f"An array of shape {array.shape} is not a list of {'signed ' if sign else ''}edges: "
            "pass one row an edge, m × 2 (for ",
            Option("kind", kind_with(directed=False, signed=True).name),
            ", m × 3 with the sign last). ",
            "If each column is an edge, as in an edge_index, transpose it. " if lying else "",
            "For an adjacency matrix, pass scipy.sparse.csr_array(matrix).",
        )
    numbered, ids = number_ids(array[:, :2])
    edges = with_warnings_about(array, Edges(len(ids), numbered[:, 0], numbered[:, 1], None, ids))
    return _with_signs(edges, array[:, 2]) if sign else edges


def _from_matrix(matrix: Any, sign: str | None) -> Edges:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"A sparse matrix of shape {matrix.shape} is no adjacency matrix: pass a square one."
        )
    cells = summed_cells(matrix)
    edges = Edges(matrix.shape[0], cells.row, cells.col, None)
    if (missing := np.flatnonzero(cells.data != cells.data)).size:
        raise InputError(
            f"The matrix holds NaN for {edges.describe(missing[0])}: put 0 for no edge."
        )
    return _with_signs(edges, cells.data) if sign else edges


def _with_signs(edges: Edges, values: Any, name: str = "sign") -> Edges:
    return replace(edges, signs=read_signs(values, name, edges.describe))


def _with_record(edges: Edges, attributes: Mapping[str, Any]) -> Edges:
    notes = notes_in(attributes)
    if f"{SEEDS}_1" in attributes:  # igraph numbers those on which the graphs it joins disagree
        notes = (*notes, JOINED_SAMPLES)
    record, reading = Record.from_attributes(attributes), Reading.from_attributes(attributes)
    return replace(edges, record=record, reading=reading, notes=notes)


def _attribute(
    edges: Edges, attributes: Mapping[str, Sequence[Any]], option: str, name: Any
) -> Sequence[Any]:
    """The values of the edge attribute that an option names."""
    if not len(edges.source):
        return []
    if isinstance(name, str | int) and (values := attributes.get(name)) is not None:  # type: ignore[arg-type]
        return values
    present = listed([shortened(repr(own)) for own in sorted(attributes, key=str)] or ["none"], 40)
    raise InputError(
        f"The graph has no edge attribute {shortened(repr(name))}: name the one that holds the "
        f"{'signs' if option == 'sign' else 'types'} with ",
        *(Option(option), f". There are: {present}."),
    )
