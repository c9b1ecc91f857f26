"""Read the files in which people keep graphs.

opening → text → cells → a reader in tables/ or formats/ → reading → assembly. All but the last
work a batch at a time, so streams are sampled by the same code.
"""

import os
from collections.abc import Iterable
from typing import Any

import igraph

from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import kind_named
from minfer_ig.inputs.files.options import Column, Options

__all__ = ["read_edges", "read_graph", "read_types"]


def read_graph(
    path: str | os.PathLike[str],
    *,
    directed: bool | None = None,
    source: Column = None,
    target: Column = None,
    sign: Column = None,
    format: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
    sheet: str | None = None,
    drop_unsigned: bool = False,
) -> igraph.Graph:
    """The graph in a file, with its loops and repeated edges. "-" is standard input.

    Edge lists, adjacency tables and lists, Matrix Market, Pajek, GML, GraphML, GEXF, SIF,
    Parquet, xlsx and samples are read, plain or in gz, bz2, xz, zip or tar. The file's ids are
    the vertex attribute "name", as text, and its signs the edge attribute "sign" (0 where a row
    has none). What was guessed is in the graph attribute "minfer_notes".

    Each option settles what would be guessed. `directed` overrides a bare edge list's default,
    undirected. `source`, `target` and `sign` name columns, or give their places from 0. `header`
    says whether the first row is no edge. `member` names a file in an archive, `sheet` one in a
    workbook. `drop_unsigned=True` leaves out the rows whose sign is unknown.
    """
    options = Options(
        directed=directed,
        source=source,
        target=target,
        sign=sign,
        format=format,
        header=header,
        separator=separator,
        encoding=encoding,
        member=member,
        sheet=sheet,
        drop_unsigned=drop_unsigned,
    )
    return read_with(path, options).to_igraph()


def read_types(path: Any, column: Column = None, ids: Iterable[Any] = ()) -> dict[str, str]:
    """Each vertex's type, by its id, both as text, from a table with a row for each vertex.

    `column` names the column of types. The graph's own `ids` help to tell the column of ids
    and the header. A vertex whose cell is empty is left out.
    """
    from minfer_ig.inputs.files.vertices import types_in

    return types_in(path, column, set(map(str, ids)))


def read_edges(path: Any, *, kind: str | None = None, sign: str = "sign") -> Edges:
    """A file's rows, for counting this kind of motif. The default `sign` finds its own column."""
    column = sign if kind is not None and kind_named(kind).signed and sign != "sign" else None
    return read_with(path, Options(sign=column, kind=kind, keep_signs=False))


def read_with(path: Any, options: Options) -> Edges:
    """A file's rows, read with these options."""
    # Imported here so that pyarrow loads only when a file is read.
    import pyarrow as pa

    from minfer_ig.inputs.files.assembly import assemble
    from minfer_ig.inputs.files.reading import BATCH, read_batches
    from minfer_ig.inputs.files.rows import Findings

    found = Findings()
    batches = [batch for batch, _ in read_batches(path, options, found)]
    return assemble(pa.Table.from_batches(batches, BATCH), options, found)
