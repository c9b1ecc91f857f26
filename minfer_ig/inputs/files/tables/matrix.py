"""A table with a row and a column for each vertex."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import SIDE
from minfer_ig.inputs.files.cells import Cells
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import (
    Findings,
    Rows,
    as_mask,
    as_numbers,
    bad_line,
    excerpt,
    texts,
)
from minfer_ig.inputs.files.tables.head import COMMENTS, Head, is_counter
from minfer_ig.inputs.files.tables.shape import WORDS, Shape
from minfer_ig.inputs.files.text import CannotSplit, Text


def read_matrix(
    text: Text, head: Head, shape: Shape, options: Options, found: Findings
) -> Iterator[Rows]:
    if text.span:
        raise CannotSplit("it is a matrix.")
    labels: list[str] = []
    parts, count = [], 0
    for cells in text.cells(head.separator):
        cells = cells[
            (cells.lines >= shape.first_line) & (head.tagged | ~cells.starts_with(*COMMENTS))
        ]
        if shape.labelled:
            cells = cells[~as_mask(pc.equal(pc.utf8_lower(cells.column(0)), "total"))]
            labels += cells.column(0).to_pylist()
        parts.append(_non_zero(cells, shape, count))
        count += len(cells)
    row, column, value, lines = map(np.concatenate, zip(*parts, strict=True))
    row_names, column_names = _names(labels, shape, count, options.format == "matrix", found)
    found.vertices = texts(list(dict.fromkeys(row_names + column_names)))
    found.sign_place = "the cells of the matrix"
    number = {name: place for place, name in enumerate(found.vertices.to_pylist())}
    column = np.array([number[name] for name in column_names], np.int64)[column]
    kept = _settle_direction(row, column, value, options, found)
    yield Rows(
        found.vertices.take(row[kept]),
        found.vertices.take(column[kept]),
        lines[kept],
        pa.array(value[kept]),
    )


def _non_zero(cells: Cells, shape: Shape, above: int) -> tuple[np.ndarray, ...]:
    """The row, column, value and line of each cell that is an edge."""
    if (short := np.flatnonzero(cells.widths < shape.columns + shape.labelled)).size:
        raise bad_line(
            cells.lines[short[0]], f"this row of the matrix has fewer than {shape.columns} values."
        )
    rows, strings = cells.after(int(shape.labelled))
    columns = np.arange(len(rows)) - np.searchsorted(rows, rows)
    coded = strings.dictionary_encode()
    spellings = [WORDS.get(cell.casefold(), cell) for cell in coded.dictionary.to_pylist()]
    values = as_numbers(texts(spellings))[coded.indices.to_numpy()]
    values[np.isnan(values) & (rows + above == columns)] = 0  # a dash on the diagonal
    beyond = (columns >= shape.columns) & (pc.binary_length(strings).to_numpy() > 0)
    if (wrong := np.flatnonzero(np.isnan(values) | beyond)).size:
        what = "lies past the last column" if beyond[wrong[0]] else "is not a number"
        raise bad_line(
            cells.lines[rows[wrong[0]]],
            f"the matrix's cell {excerpt(strings[wrong[0]].as_py())} {what}: mend it, "
            "with 0 for no edge.",
        )
    edge = values != 0
    return rows[edge] + above, columns[edge], values[edge], cells.lines[rows[edge]]


def _names(
    labels: list[str], shape: Shape, rows: int, two_mode: bool, found: Findings
) -> tuple[list[str], list[str]]:
    """The vertex of each row, and that of each column. `two_mode`: it need not be square."""
    header, size = shape.header, shape.columns
    for names in (labels, header):
        if len(set(names)) < len(names) or "" in names:
            raise InputError("the names of the matrix's rows or columns repeat or are missing.")
    if rows == size:
        if labels and set(labels) == set(header):
            return labels, header
        if not header or (labels and (_are_serial(header) or _plain(header) == _plain(labels))):
            names = labels or [str(n + 1) for n in range(size)]
            return names, names
        if not labels or _are_serial(labels):
            return header, header
    if not two_mode and not (labels and header and rows == size):
        raise InputError(
            f"the matrix has {rows:,} rows and {size:,} columns, so it may be truncated: mend it, "
            "or pass format='matrix' if rows and columns are different things."
        )
    if set(labels) & set(header) and not (_are_serial(labels) and _are_serial(header)):
        odd = sorted(set(labels) ^ set(header))
        raise InputError(
            f"the matrix has a row or a column for {odd[0]!r}, but not both: mend its names, "
            "or see whether it is truncated."
        )
    found.directed = False
    found.notes.append("Rows and columns were read as two different sets of vertices.")
    first = [f"row {name}" for name in labels or range(1, rows + 1)]
    second = [f"column {name}" for name in header or range(1, size + 1)]
    found.attributes[SIDE] = dict.fromkeys(first, False) | dict.fromkeys(second, True)
    return first, second


def _are_serial(names: list[str]) -> bool:
    return is_counter([name.strip("VX[],") for name in names])


def _plain(names: list[str]) -> list[str]:
    """R rewrites the names of columns: 'Jean Valjean' as 'Jean.Valjean', '7' as 'X7'."""
    return [re.sub(r"^x(?=\d)|[\W_]", "", name.casefold()) for name in names]


def _settle_direction(
    row: np.ndarray, column: np.ndarray, value: np.ndarray, options: Options, found: Findings
) -> np.ndarray:
    """Which cells to keep: half of them, if the matrix is symmetric and read as undirected."""
    everything = np.ones(len(row), bool)
    if found.directed is False:
        return everything
    note = "The table was read as an adjacency matrix{}: if it lists edges, pass format='edgelist'."
    forward, backward = np.lexsort((column, row)), np.lexsort((row, column))
    mirrored = (row[forward] == column[backward]) & (column[forward] == row[backward])
    if mirrored.all() and (np.sign(value[forward]) == np.sign(value[backward])).all():
        found.directed = options.needs_arcs
        found.notes.append(note.format(", and is symmetric"))
        return everything if options.needs_arcs else row <= column
    # One triangle alone may stand for a symmetric matrix, or for arcs.
    if not ((row <= column).all() or (row >= column).all()):
        found.directed = True
    found.notes.append(note.format(", each row the source of its edges"))
    return everything
