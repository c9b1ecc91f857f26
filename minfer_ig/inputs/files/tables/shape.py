"""Whether a table is a matrix, and where its names and values lie."""

import re
from dataclasses import dataclass

from minfer_ig.errors import InputError
from minfer_ig.inputs.columns import find_ends
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.tables.head import MISSING, Head, is_counter, is_number, usual_width

# An edge list that is as long as it is wide, by chance, is smaller than this.
CONVINCING_SIZE = 8
WORDS = {"": "0", "false": "0", "true": "1"}

_ZERO = re.compile(r"-?0*[.,]?0*(e[-+]0+)?|false", re.I)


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
    lines = [row for row in head.rows if row.cells[0].casefold() != "total"]
    while len(lines) > 1 and _is_title(lines[0].cells, lines[1].cells, width):
        lines.pop(0)
    if not lines:
        return None
    rows = [line.cells for line in lines]
    if width > 2 and not any(cell for row in rows for cell in row[width - 1 :]):
        width -= 1  # a separator at the end of each line
    headed, labelled = _find_names(rows, width, head.whole, options.header)
    top, body = rows[0][:width], rows[headed:]
    header = top[labelled and len(top) == width :] if headed else []
    shape = Shape(lines[0].number + headed, width - labelled, header, labelled)
    labels = [row[0] for row in body] if labelled else []
    values = [row[labelled:width] for row in body]
    return shape if asked or _is_matrix(shape, values, labels, head.whole) else None


def _find_names(
    rows: list[list[str]], width: int, whole: bool, header: bool | None
) -> tuple[bool, bool]:
    """Whether the first row, and the first column, hold names. These may be numbers."""
    top = rows[0][:width]
    cornerless = len(top) == width - 1 and len(rows) > 1
    echoed = (
        len(top) > 2
        and [row[0] for row in rows[1:4]] == top[1:4]
        and (not top[0] or (len(rows) == width > 4 and _are_names(top, rows)))
    )
    counts = len(top) > 2 and is_counter(top if top[0] else top[1:])
    # Any numbers may name the columns, above a square with nothing on its diagonal.
    spare = len(set(top)) == width == len(rows) - 1 > 3 and all(
        _is_zero(row[n]) for n, row in enumerate(rows[1:]) if n < len(row)
    )
    numbered = spare or (counts and (len(rows) >= width or not whole))
    if header is None:
        header = cornerless or echoed or numbered or not all(map(_is_value, top[1:]))
    side = [row[0] for row in rows[header:]]
    indexed = len(side) > 3 and is_counter(side) and (len(side) == width - 1 or not whole)
    cornered = header and (cornerless or echoed or not top[0])
    return header, cornered or indexed or not all(map(_is_value, side))


def _are_names(top: list[str], rows: list[list[str]]) -> bool:
    """The first column of a symmetric matrix repeats its first row too, with no names at all."""
    if not all(map(_is_value, top)):
        return True
    plain = all(_is_zero(cell) or cell in ("1", "-1") for row in rows[1:] for cell in row[1:])
    return plain and len(set(top[1:])) == len(top[1:]) and not any(map(_is_zero, top[2:]))


def _is_title(cells: list[str], below: list[str], width: int) -> bool:
    if len(cells) < width - 1:
        return True
    header_below = 2 * sum(map(_is_value, below[1:])) < len(below[1:])
    if all(map(_is_value, cells[1:])):  # blank cells are values too
        return header_below and not any(cells[1:])
    return header_below or any(cells[width:]) or sum(map(bool, cells)) < min(3, width - 1)


def _is_matrix(shape: Shape, values: list[list[str]], labels: list[str], whole: bool) -> bool:
    size = shape.columns
    echoes = len(set(labels) & set(shape.header))
    if size > 1 and (echoes == size == len(labels) or echoes >= max(3, len(labels) / 2)):
        return True
    if size < 3 or not values or find_ends(shape.header):
        return False
    cells = [cell for row in values[:50] for cell in row[:50]]
    numeric = 10 * sum(map(_is_value, cells)) >= 9 * len(cells)
    if numeric and (len(values) == size or (not whole and size > max(len(values), 30))):
        hollow = all(_is_zero(row[n]) for n, row in enumerate(values) if n < len(row))
        binary = all(_is_zero(cell) or cell.upper() in ("1", "-1", "1.0", "TRUE") for cell in cells)
        symmetric = size > 3 and values == [list(row) for row in zip(*values, strict=False)]
        if hollow or binary or symmetric or size >= CONVINCING_SIZE:
            return True
    ends = [cell for row in values for cell in row[: 2 - shape.labelled]]
    few_ids = len(set(ends)) <= 2 or sum(map(_is_zero, ends)) > 0.6 * len(ends)
    sparse = sum(_is_zero(cell) and cell != "" for cell in cells) > 0.3 * len(cells)
    if size > 3 and len(values) > 2 and sparse and few_ids and all(map(_is_value, ends)):
        raise InputError(
            f"it looks like a matrix, but its {size} columns do not match its rows. Mend it; or "
            "pass format='matrix' if rows and columns are different things, or format='edgelist'."
        )
    return False


def _is_value(cell: str) -> bool:
    return is_number(cell) or cell.casefold() in MISSING or cell.casefold() in WORDS


def _is_zero(cell: str) -> bool:
    return cell.casefold() in MISSING or _ZERO.fullmatch(cell[:100]) is not None
