"""Turn any graph argument into `Edges`. The argument is never modified."""

import gc
import os
import sys
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

import igraph
import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import NOTES, SIDE, Edges
from minfer_ig.graphs.kinds import Kind, kind_named, kind_with
from minfer_ig.graphs.record import Record
from minfer_ig.inputs.attributes import NETWORKX_SIDE, LazyAttributes, declared_sides
from minfer_ig.inputs.columns import end_columns
from minfer_ig.inputs.ids import number_ids
from minfer_ig.inputs.signs import read_signs
from minfer_ig.messages import Option

GraphLike = Any  # igraph, NetworkX, an m × 2 array, a DataFrame, a sparse matrix or a path


def as_edges(graph: GraphLike, *, kind: str | None = None, sign: str = "sign") -> Edges:
    """The rows of a graph; their signs too, from the attribute `sign`, if the kind is signed."""
    wanted_sign = sign if kind is not None and kind_named(kind).signed else None
    if isinstance(graph, Edges):
        return graph
    if isinstance(graph, igraph.Graph):
        return _from_igraph(graph, wanted_sign)
    if isinstance(graph, str | os.PathLike):
        from minfer_ig.inputs.files import read_edges

        return read_edges(graph, kind=kind, sign=sign)
    if is_a(graph, "pandas", "DataFrame"):
        return _from_table(graph, wanted_sign)
    if is_a(graph, "networkx", "Graph"):
        return _from_networkx(graph, wanted_sign)
    if is_sparse(graph):
        return _from_matrix(graph, wanted_sign)
    if isinstance(graph, np.ndarray | list | tuple):
        return _from_array(graph, wanted_sign)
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


def is_a(value: object, module: str, name: str) -> bool:
    """isinstance, without importing a library that the caller is not using."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))


def is_sparse(value: object) -> bool:
    return is_a(value, "scipy.sparse", "sparray") or is_a(value, "scipy.sparse", "spmatrix")


def summed_cells(matrix: Any) -> Any:
    """A sparse matrix's non-zero cells, each once, in coordinate form."""
    cells = matrix.tocoo(copy=True)
    cells.sum_duplicates()
    cells.eliminate_zeros()
    return cells


def _from_igraph(graph: igraph.Graph, sign: str | None) -> Edges:
    ends = _ends_of(graph)
    names = graph.vs["name"] if "name" in graph.vs.attributes() else None
    edges = Edges(graph.vcount(), ends[0::2], ends[1::2], graph.is_directed(), names)
    attributes = LazyAttributes(graph.vs.attributes, graph.vs.get_attribute_values)
    edges = replace(edges, vertex_attributes=attributes, sides=declared_sides(attributes))
    edges = _with_record(edges, {name: graph[name] for name in graph.attributes()})
    if sign is None:
        return edges
    if graph.ecount() and sign not in graph.es.attributes():
        raise _no_signs("edge attribute", sign, graph.es.attributes())
    return _with_signs(edges, graph.es[sign] if graph.ecount() else [])


def _ends_of(graph: igraph.Graph) -> np.ndarray:
    collecting = gc.isenabled()
    gc.disable()  # a tuple for each edge would set the collector off again and again
    try:
        return np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int64, 2 * graph.ecount())
    finally:
        if collecting:
            gc.enable()


def _from_networkx(graph: Any, sign: str | None) -> Edges:
    number = {node: place for place, node in enumerate(graph)}
    ends = np.fromiter((number[end] for edge in graph.edges() for end in edge), np.int64)
    edges = Edges(len(number), ends[0::2], ends[1::2], graph.is_directed(), list(number))
    attributes = LazyAttributes(
        lambda: chain.from_iterable(graph.nodes.values()),
        lambda name: [value for _, value in graph.nodes(data=name)],
    )
    sided = {SIDE, NETWORKX_SIDE} & set(next(iter(graph.nodes.values()), ()))
    sides = declared_sides(attributes) if sided else None
    edges = _with_record(replace(edges, vertex_attributes=attributes, sides=sides), graph.graph)
    if sign is None:
        return edges
    present = {name for *_, data in graph.edges(data=True) for name in data}
    if len(ends) and sign not in present:
        raise _no_signs("edge attribute", sign, sorted(present, key=str))
    return _with_signs(edges, [value for *_, value in graph.edges(data=sign)])


def _from_array(rows: Any, sign: str | None) -> Edges:
    # NumPy would turn a list's large integers into floats, and its numbers beside text into text.
    array = np.asarray(rows) if isinstance(rows, np.ndarray) else np.array(rows, object)
    columns = 3 if sign else 2
    if array.shape in ((0,), (0, 2)):
        array = np.empty((0, columns), np.int64)
    if array.ndim != 2 or array.shape[1] != columns:
        raise InputError(
            f"An array of shape {array.shape} is not a list of {'signed ' if sign else ''}edges: "
            "pass one row an edge, m × 2 (for kind='signed', m × 3 with the sign last). "
            "For an adjacency matrix, pass scipy.sparse.csr_array(matrix)."
        )
    edges = _from_ends(array[:, :2])
    return _with_signs(edges, array[:, 2]) if sign else edges


def _from_table(table: Any, sign: str | None) -> Edges:
    if table.shape[1] < 2:
        raise InputError("A table of edges needs two columns of ids: name them source and target.")
    headers = [str(column).strip().casefold() for column in table.columns]
    ends = table.iloc[:, list(end_columns(list(table.columns)))]
    same_type = ends.dtypes.iloc[0] == ends.dtypes.iloc[1]
    edges = _from_ends((ends if same_type else ends.astype(object)).to_numpy())
    source, target = ends.columns
    if table.shape[1] > 2 and (str(source).casefold(), str(target).casefold()) != (
        "source",
        "target",
    ):
        note = f"The columns {source!r} and {target!r} were taken as the ends of each edge."
        edges = replace(edges, notes=(note,))
    if sign is None:
        return edges
    if str(sign).casefold() not in headers:
        raise _no_signs("column", sign, list(table.columns))
    return _with_signs(edges, table.iloc[:, headers.index(str(sign).casefold())].to_numpy())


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


def _from_ends(ends: np.ndarray) -> Edges:
    numbered, ids = number_ids(ends)
    return Edges(len(ids), numbered[:, 0], numbered[:, 1], None, ids)


def _with_signs(edges: Edges, values: Any) -> Edges:
    return replace(edges, signs=read_signs(values, edges.describe))


def _with_record(edges: Edges, attributes: Mapping[str, Any]) -> Edges:
    record, notes = Record.from_attributes(attributes), attributes.get(NOTES) or ()
    return replace(
        edges,
        record=record,
        notes=(notes,) if isinstance(notes, str) else tuple(notes),
    )


def _no_signs(place: str, sign: str, present: list[Any]) -> InputError:
    return InputError(
        f"kind='signed' reads the {place} {sign!r}, and there is none: name the one that holds "
        f"the signs with sign=. There are: {', '.join(map(repr, present)) or 'none'}."
    )
