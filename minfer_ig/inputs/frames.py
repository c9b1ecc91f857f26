"""A table in memory, read by the rule for files. Its ids keep their types."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import EDGE_TYPE, Edges
from minfer_ig.inputs.files.assembly import assemble, settle
from minfer_ig.inputs.files.batches import as_batch, check_arcs, read_attributes, tally
from minfer_ig.inputs.files.findings import Findings, in_place
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import NO_ROWS
from minfer_ig.inputs.holders import is_a
from minfer_ig.inputs.ids import number_ids
from minfer_ig.inputs.tables.frames import Frame, as_ids, edge_rows
from minfer_ig.inputs.tables.shape import Shape

NAME = "The table"


def read_frame(table: Any, options: Options) -> tuple[Edges, dict[str, Any]]:
    """The table's edges; and, if `options.keep_signs`, its columns, with a value for each edge."""
    found = Findings(line_word="row", in_memory=True)
    try:
        frame = _as_frame(table)
        if shape := frame.shape(True, options, found):
            read: tuple[Edges, dict[str, Any]] = _read_matrix(frame, shape, options, found), {}
        else:
            read = _read_edge_list(frame, options, found)
    except InputError as error:
        raise in_place(error, NAME, found) from None
    check_arcs(NAME, options, found)
    return read


def _as_frame(table: Any) -> Frame:
    if hasattr(table, "iloc"):
        return Frame.from_pandas(table.to_frame() if table.ndim == 1 else table)
    if hasattr(table, "collect"):
        table = table.collect()
    try:
        if is_a(table, "polars", "DataFrame"):  # Arrow has no integers of 128 bits
            wide = {name: str for name, own in table.schema.items() if str(own).endswith("Int128")}
            table = table.cast(wide).to_arrow()
        return Frame.from_arrow(pa.table(table))
    except pa.ArrowException as error:
        raise InputError(f"a column cannot be read ({error}): make it text or numbers.") from None


def _read_matrix(frame: Frame, shape: Shape, options: Options, found: Findings) -> Edges:
    rows = frame.matrix_rows(shape, options, found)
    edges = assemble(pa.Table.from_batches([as_batch(rows, options, found)]), options, found)
    if shape.edge_index:
        return replace(edges, names=list(map(int, edges.names)))
    given = [*frame.labels, *(_values(frame.columns[shape.left - 1]) if shape.left else [])]
    numbers = {str(label): int(label) for label in given if isinstance(label, int | np.integer)}
    return replace(edges, names=[numbers.get(name, name) for name in edges.names])


def _read_edge_list(
    frame: Frame, options: Options, found: Findings
) -> tuple[Edges, dict[str, Any]]:
    if options.needs_signs and options.sign is None and "sign" in frame.names:
        options = replace(options, sign="sign")
    frame, roles = frame.as_edge_list(options, found)
    lines = np.arange(1, len(frame) + 1)
    if (kept := edge_rows(roles, frame.cells, found)) is not None:
        frame, lines = frame.take(kept), lines[kept]
    if roles.endpoints[0] == roles.endpoints[1]:
        endpoints = [
            ids.to_numpy(zero_copy_only=False) for ids in roles.split_endpoints(frame.cells, lines)
        ]
    else:
        endpoints = [_ids(frame, end, lines) for end in roles.endpoints]
    if endpoints[0].dtype != endpoints[1].dtype:  # NumPy would turn large integers into floats
        endpoints = [ids.astype(object) for ids in endpoints]
    try:
        numbered, ids = number_ids(np.stack(endpoints).T)
    except InputError as error:
        raise InputError(error.args[0], *found.table.if_misread()) from None
    source, target = numbered.T
    given = roles.rows([NO_ROWS.source] * 2, frame.cells, lines, options, found)
    tally(len(lines), given.undirected, found)
    columns = read_attributes(given, lambda row: ids[numbered[row]].tolist(), options, found)
    edges, rows = settle(Edges(len(ids), source, target, None, ids), columns, options, found)
    if not options.keep_signs:
        return edges, {}
    attributes = {
        "sign" if name.casefold() == "sign" else name: _values(column)[rows]
        for name, column in zip(frame.names, frame.columns, strict=True)
    }
    if options.needs_signs:  # then the signs are those that were read, whatever the columns' names
        attributes.pop("sign", None)
    if options.edge_types is not None:
        attributes.pop(EDGE_TYPE, None)
    if options.weight is not None:
        attributes["weight"] = columns["weight"].to_numpy()[rows]
    return edges, attributes


def _ids(frame: Frame, index: int, lines: np.ndarray) -> np.ndarray:
    column = frame.columns[index]
    if hasattr(column, "iloc"):
        return column.to_numpy()
    ids = as_ids(column, frame.names[index], lines)
    if pa.types.is_integer(column.type):
        return column.to_numpy()
    return ids.to_numpy(zero_copy_only=False)


def _values(column: Any) -> np.ndarray:
    values = column.tolist() if hasattr(column, "iloc") else column.to_pylist()
    return np.fromiter(values, object, len(values))
