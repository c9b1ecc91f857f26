"""Whether a table is a matrix, and where its names and values lie."""

import re
from dataclasses import dataclass
from itertools import product

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.findings import Findings, guess
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import is_count
from minfer_ig.inputs.tables.names import is_column_word, named_endpoints
from minfer_ig.inputs.tables.values import (
    HEAD_ROWS,
    MISSING,
    is_counter,
    is_hollow_or_binary,
    is_number,
    is_zero,
    looks_adjacent,
    usual_width,
)
from minfer_ig.messages import Message, Option, WarningNote

# An edge list that is as long as it is wide, by chance, is smaller than this.
CONVINCING_SIZE = 8
CONVINCING_EDGES = 6  # FANMOD's rows, the longest of whole numbers in common use, have 5 cells
WORDS = {"false": "0", "true": "1"} | dict.fromkeys(MISSING, "0")
TOTALS = ("total", "totals", "grand total")

MAY_BE_MATRIX = WarningNote(
    "The table was read as a list of edges, but has the look of a matrix: if it is one, pass ",
    Option("format", "matrix"),
    ".",
    in_print="The input was read as a list of edges, though it may be a matrix.",
)
MAY_BE_EDGE_INDEX = WarningNote(
    "The table was read as two edges: if each column is an edge, as in an edge_index, "
    "transpose it.",
    in_print="The input was read as two edges, though it may hold three.",
)
TWO_MODE_ADVICE = Message(
    "pass ", Option("format", "matrix"), " if rows and columns are different things"
)

_WHOLE = re.compile(r"\d+(\.0+)?|\d\.\d+e\+\d\d")  # also as numpy.savetxt writes it

Table = list[list[str]]  # the first rows


@dataclass(frozen=True)
class Shape:
    top: int  # the row on which the matrix begins: its header, if it has one
    left: int  # the first column of values. The one before it, if any, names the rows
    columns: int
    header: list[str]  # the columns' names, if they have any
    edge_index: bool = False  # whether its two rows are the sources and the targets

    @property
    def banded(self) -> bool:
        """Whether headings that group the names stand round them."""
        return self.left > 1

    def is_vertex(self, label: str) -> bool:
        """Whether the row with this name is neither one of totals nor of headings."""
        return label.casefold() not in TOTALS and bool(label or not self.banded)


def find_matrix(
    table: Table, whole: bool, options: Options, found: Findings, labelled: bool = False
) -> Shape | None:
    """The shape of the matrix that the table is, if it is one.

    `whole`: these are all its rows. `labelled`: its first column is known to name them.
    """
    asked = options.format == "matrix"
    if not asked and (options.format == "edgelist" or options.source is not None):
        return None
    if not asked and (index := _find_edge_index(table, whole, options, found)):
        return index
    if banded := _find_banded(table):
        return banded
    width, top = usual_width(map(len, table)), 0
    while top + 1 < len(table) and _is_title(table[top], table[top + 1], width):
        top += 1
    rows = [table[top], *(row for row in table[top + 1 :] if row[0].casefold() not in TOTALS)]
    if width > 2 and not any(cell for row in rows for cell in row[width - 1 :]):
        width -= 1  # a separator at the end of each line
    headed, named = _find_names(rows, width, whole, options.header)
    left = int(labelled or named)
    first, body = rows[0][:width], rows[headed:]
    shape = Shape(top, left, width - left, first[left and len(first) == width :] if headed else [])
    labels = [row[0] for row in body] if left else []
    values = [row[left:width] for row in body]
    return shape if asked or _is_matrix(shape, values, labels, whole, found) else None


def _find_edge_index(table: Table, whole: bool, options: Options, found: Findings) -> Shape | None:
    """PyTorch Geometric's two long rows of numbers, perhaps as pandas has labelled them."""
    if len(table) > 2 + (options.header is not False) or len({len(row) for row in table}) > 1:
        return None
    left = int(not table[0][0] or not any(is_number(row[0]) for row in table[-2:]))
    stop = None if any(row[-1] for row in table) else -1  # a separator may end each line
    rows = [row[left:stop] for row in table]
    width = len(rows[0])
    headed = bool(options.header) or len(rows) == 3 or (not whole and is_counter(rows[0]))
    header = rows.pop(0) if headed else []
    if not is_counter([re.sub(r"^\D+", "", name) for name in header]) or (whole and len(rows) != 2):
        return None
    if not all(_WHOLE.fullmatch(cell) for row in rows for cell in row[:HEAD_ROWS]):
        return None
    if width < CONVINCING_EDGES:  # then it may as well be two edges with a few numbers each
        edges = {tuple(map(float, edge)) for edge in zip(*rows, strict=True)} if whole else ()
        simple = len(edges) == width > 2 and all(u != v and max(u, v) <= width for u, v in edges)
        found.notes += [MAY_BE_EDGE_INDEX] * (simple and width == 3)
        if not simple or width == 3:
            return None
    said = "The table's two rows were read as an edge_index, with a column for each edge"
    note = guess(
        f"{said}: if each row is an edge", Option("format", "edgelist"), width < CONVINCING_EDGES
    )
    found.notes.append(note)
    return Shape(0, left, width, header, edge_index=True)


def _find_banded(table: Table) -> Shape | None:
    """The row and the column of names, inside any headings, are known by naming the same things."""
    for top, left in product(range(min(len(table), 6)), (2, 3, 4)):
        header, below = table[top][left:], table[top + 1 :]
        names = {cell for cell in header if not _is_value(cell)}
        if len(names) < 3:
            continue
        labels = {row[left - 1] for row in below if len(row) > left}
        while not header[-1]:
            header.pop()
        corner = [cell for row in below[:3] for cell in row[left : left + 3]]
        shared = len(names & labels)
        if shared >= max(2, min(len(names), len(labels)) / 2) and all(map(_is_value, corner)):
            return Shape(top, left, len(header), header)
    return None


def _find_names(rows: Table, width: int, whole: bool, header: bool | None) -> tuple[bool, bool]:
    """Whether the first row, and the first column, hold names. These may be numbers."""
    top = rows[0][:width]
    cornerless = len(top) == width - 1 and len(rows) > 1
    echoed = (
        len(top) > 2
        and [row[0] for row in rows[1:4]] == top[1:4]
        and (
            not top[0]
            or ((len(rows) == width or not whole) and width > 4 and _are_names(top, rows))
        )
    )
    counts = len(top) > 2 and is_counter(top if top[0] else top[1:])
    # Any numbers may name the columns, above a square with nothing on its diagonal.
    spare = len(set(top)) == width == len(rows) - 1 > 3 and all(
        is_zero(row[n]) for n, row in enumerate(rows[1:]) if n < len(row)
    )
    numbered = spare or (counts and (len(rows) >= width or not whole))
    blank_corner = not top[0] and len(set(top)) == width > 3 and all(row[0] for row in rows[1:])
    # A table of counts between numbered vertices has only the name of its index to show.
    numbers = [top[1:], [row[0] for row in rows[1:]]]
    if (
        header is not False
        and not _is_value(top[0])
        and all(len(set(ids)) == len(ids) > 3 and all(map(is_count, ids)) for ids in numbers)
    ):
        return True, True
    if header is None:
        header = cornerless or echoed or numbered or not all(map(_is_value, top[1:]))
        header = header or (blank_corner and len({row[0] for row in rows}) == len(rows))
    side = [row[0] for row in rows[header:]]
    indexed = len(side) > 3 and is_counter(side) and (len(side) == width - 1 or not whole)
    cornered = header and (cornerless or echoed or not top[0])
    return header, cornered or indexed or not all(map(_is_value, side))


def _are_names(top: list[str], rows: Table) -> bool:
    """The first column of a symmetric matrix repeats its first row too, with no names at all."""
    if not all(map(_is_value, top)):
        return True
    plain = all(is_zero(cell) or cell in ("1", "-1") for row in rows[1:] for cell in row[1:])
    return plain and len(set(top[1:])) == len(top[1:]) and not any(map(is_zero, top[2:]))


def _is_title(cells: list[str], below: list[str], width: int) -> bool:
    if len(cells) < width - 1:
        return True
    header_below = 2 * sum(map(_is_value, below[1:])) < len(below[1:])
    if all(map(_is_value, cells[1:])):  # blank cells are values too
        return header_below and not any(cells[1:])
    return header_below or any(cells[width:]) or sum(map(bool, cells)) < min(3, width - 1)


def _is_matrix(
    shape: Shape, values: Table, labels: list[str], whole: bool, found: Findings
) -> bool:
    size, header = shape.columns, shape.header
    echoes = len(set(labels) & set(header))
    if size > 1 and echoes == size == len(labels):
        return True
    cells = [cell for row in values[:50] for cell in row[:50]]
    numeric = bool(cells) and 10 * sum(map(_is_value, cells)) >= 9 * len(cells)
    distinct = len(set(labels)) == len(labels) > 1
    if not is_counter(header) and (
        echoes >= max(3, len(labels) / 2) or (numeric and distinct and echoes >= 1 + (size < 3))
    ):
        return True
    if size < 3 or not values:
        return False
    # Among species, 'Bombus sp1' and 'Bombus sp2' are no endpoints: they stand above zeros.
    for pair in named_endpoints(header)[:1]:
        below = [cell for row in values for index in pair for cell in row[index : index + 1]]
        if not (distinct and numeric and 2 * sum(map(is_zero, below)) > len(below)):
            return False
    if numeric and (len(values) == size or (not whole and size > max(len(values), 30))):
        symmetric_by_chance = size == 3 and not labels and not is_hollow_or_binary(values)
        if size >= CONVINCING_SIZE or (looks_adjacent(values) and not symmetric_by_chance):
            return True
        if (size > 3 or looks_adjacent(values)) and not any(map(is_column_word, header)):
            found.notes.append(MAY_BE_MATRIX)
    endpoints = [cell for row in values for cell in row[: 2 - shape.left]]
    few_ids = len(set(endpoints)) <= 2 or sum(map(is_zero, endpoints)) > 0.6 * len(endpoints)
    sparse = sum(is_zero(cell) and cell != "" for cell in cells) > 0.3 * len(cells)
    # Names down the side and along the top, and nothing but numbers between them.
    framed = numeric and distinct and bool(header) and not any(map(is_number, labels))
    rectangle = size > 3 and len(values) > 2 and few_ids and all(map(_is_value, endpoints))
    if sparse and (framed or (rectangle and (numeric or any(map(is_zero, endpoints))))):
        raise InputError(
            f"it looks like a matrix, but its {size} columns do not match its rows. Mend it; or ",
            *(TWO_MODE_ADVICE, ", or ", Option("format", "edgelist"), "."),
        )
    # In a nested table of visits, the first columns are full and the zeros come later.
    wide = numeric and sparse and size >= CONVINCING_SIZE and all(map(_is_value, endpoints))
    if (framed or wide) and not any(map(is_column_word, header)):
        found.notes.append(MAY_BE_MATRIX)
    return False


def _is_value(cell: str) -> bool:
    return is_number(cell) or cell.casefold() in WORDS
