"""A table with a row and a column for each vertex."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.columns import find_ends
from minfer_ig.graphs.files.cells import Cells
from minfer_ig.graphs.files.options import Options
from minfer_ig.graphs.files.rows import (
    Findings,
    Rows,
    as_mask,
    as_numbers,
    bad_line,
    excerpt,
    texts,
)
from minfer_ig.graphs.files.tables.head import (
    COMMENTS,
    MISSING,
    Head,
    is_counter,
    is_number,
    usual_width,
)
from minfer_ig.graphs.files.text import CannotSplit, Text

# An edge list that is as long as it is wide, by chance, is smaller than this.
CONVINCING_SIZE = 8
_WORDS = {"": "0", "false": "0", "true": "1"}


@dataclass(frozen=True)
class Shape:
    first_line: int  # of the values
    columns: int
    header: list[str]  # the columns' names, if they have any
    labelled: bool  # whether each row begins with its name


def find_matrix(head: Head, options: Options) -> Shape | None:
    """The shape of the matrix that the table is, if it is one."""
    asked = options.format == "matrix"
    if not asked and (options.format == "edgelist" or options.source is not None):
        return None
    width = usual_width(len(row.cells) for row in head.rows)
    lines = [row for row in head.rows if not _is_total(row.cells)]
    while len(lines) > 1 and _is_title(lines[0].cells, lines[1].cells, width):
        lines.pop(0)
    if not lines:
        return None
    rows = [line.cells for line in lines]
    if width > 2 and not any(cell for row in rows for cell in row[width - 1 :]):
        width -= len(rows) != width  # a separator at the end of each line
    top = rows[0][:width]
    first_column = [row[0] for row in rows[1:]]
    short = len(top) == width - 1 and len(rows) > 1
    echoed = (
        len(top) > 2 and first_column[:3] == top[1:4] and (not top[0] or len(rows) == width > 4)
    )
    numbered = len(top) > 2 and (is_counter(top) or (not top[0] and is_counter(top[1:])))
    headed = (
        short or echoed or (numbered and len(rows) >= width) or not all(map(_is_value, top[1:]))
    )
    headed = headed if options.header is None else options.header
    body = rows[headed:]
    labelled = (
        short or (headed and (echoed or not top[0])) or not all(_is_value(r[0]) for r in body)
    )
    header = (top if short else top[labelled:]) if headed else []
    shape = Shape(lines[min(headed, len(lines) - 1)].number, width - labelled, header, labelled)
    values = [row[labelled:width] for row in body]
    labels = [row[0] for row in body] if labelled else []
    return shape if asked or _is_matrix(shape, values, labels, head.whole) else None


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
    row_names, column_names = _names(labels, shape, count, found)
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


def _is_value(cell: str) -> bool:
    return is_number(cell) or cell.casefold() in MISSING or cell.casefold() in _WORDS


def _is_zero(cell: str) -> bool:
    return (
        cell.casefold() in MISSING
        or re.fullmatch(r"-?0*[.,]?0*(e[-+]0+)?|false", cell, re.I) is not None
    )


def _is_total(cells: list[str]) -> bool:
    return cells[0].casefold() == "total"


def _is_title(cells: list[str], below: list[str], width: int) -> bool:
    filled = [cell for cell in cells if cell]
    if is_number(filled[0]) and len(cells) >= width - 1:
        return False
    if not width - 1 <= len(cells) <= width or len(filled) < min(3, width - 1):
        return (
            not all(map(_is_value, cells[1:]))
            or any(cells[width:])
            or (not any(cells[1:])
            and not all(map(_is_value, below[1:])))
            or len(cells) < width - 1
        )
    return not all(map(_is_value, cells[1:])) and not any(map(_is_value, below[1:]))


def _is_matrix(shape: Shape, values: list[list[str]], labels: list[str], whole: bool) -> bool:
    size = shape.columns
    if labels and size > 1 and set(labels) == set(shape.header) and len(labels) == size:
        return True
    cells = [cell for row in values[:50] for cell in row[:50]]
    if size < 3 or not cells or 10 * sum(map(_is_value, cells)) < 9 * len(cells):
        return False
    if find_ends(shape.header) or find_ends(["", *shape.header]):
        return False
    zeros = sum(map(_is_zero, cells)) / len(cells)
    if len(values) == size or (not whole and size > max(len(values), 30)):
        hollow = all(_is_zero(row[n]) for n, row in enumerate(values) if n < len(row))
        binary = all(_is_zero(cell) or cell.upper() in ("1", "-1", "1.0", "TRUE") for cell in cells)
        symmetric = size > 3 and values == [list(row) for row in zip(*values, strict=False)]
        if hollow or binary or symmetric or size >= CONVINCING_SIZE:
            return True
    ends = [cell for row in values for cell in row[: 2 - shape.labelled]]
    few_ids = len(set(ends)) <= 2 or sum(map(_is_zero, ends)) > 0.6 * len(ends)
    if size > 3 and len(values) > 2 and zeros > 0.3 and few_ids:
        raise InputError(
            f"it looks like a matrix, but its {size} columns do not match its rows. Mend it; or "
            "pass format='matrix' if rows and columns are different things, or format='edgelist'."
        )
    return False


def _non_zero(cells: Cells, shape: Shape, above: int) -> tuple[np.ndarray, ...]:
    """The row, column, value and line of each cell that is an edge."""
    if (short := np.flatnonzero(cells.widths < shape.columns + shape.labelled)).size:
        raise bad_line(
            cells.lines[short[0]], f"this row of the matrix has fewer than {shape.columns} values."
        )
    rows, strings = cells.after(int(shape.labelled))
    columns = np.arange(len(rows)) - np.searchsorted(rows, rows)
    coded = strings.dictionary_encode()
    spellings = [_WORDS.get(cell.casefold(), cell) for cell in coded.dictionary.to_pylist()]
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
    labels: list[str], shape: Shape, rows: int, found: Findings
) -> tuple[list[str], list[str]]:
    """The vertex of each row, and that of each column."""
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
    if set(labels) & set(header) and not (_are_serial(labels) and _are_serial(header)):
        odd = sorted(set(labels) ^ set(header))
        raise InputError(
            f"the matrix has a row or a column for {odd[0]!r}, but not both: mend its names, "
            "or see whether it is truncated."
        )
    found.directed = False
    found.notes.append("Rows and columns were read as two different sets of vertices.")
    return (
        [f"row {name}" for name in labels or range(1, rows + 1)],
        [f"column {name}" for name in header or range(1, size + 1)],
    )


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
