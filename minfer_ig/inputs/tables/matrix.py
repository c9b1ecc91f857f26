"""From the cells of a matrix, and the names of its rows and columns, to edges."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import SIDE
from minfer_ig.inputs.arrays import as_numbers, number_names, texts
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Rows, bad_line, excerpt
from minfer_ig.inputs.signs import grouped_number
from minfer_ig.inputs.tables.shape import TOTALS, TWO_MODE_ADVICE, WORDS, Shape
from minfer_ig.inputs.tables.values import is_counter
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.wording import listed

MARGINS = ("All", "Sum")  # what pandas and R call totals. They may also be the names of vertices
REORDERED = WarningNote(
    "The matrix's rows have no names, and were taken to follow its columns, whose numbers are out "
    "of order: if only the columns were moved, give the rows their names.",
    in_print="The matrix's rows were taken to be in the order of its columns.",
)


class Entries(NamedTuple):
    """The cells of a matrix that are not 0."""

    row: np.ndarray
    column: np.ndarray
    value: np.ndarray
    line: np.ndarray

    @classmethod
    def joined(cls, parts: "list[Entries]") -> "Entries":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def where(self, kept: np.ndarray) -> "Entries":
        return Entries(*(part[kept] for part in self))


def read_cells(cells: pa.Array, row: np.ndarray, column: np.ndarray, line: np.ndarray) -> Entries:
    """A blank, NA or a dash is no edge, and neither is any mark on the diagonal."""
    if pa.types.is_string(cells.type):
        coded = cells.dictionary_encode()
        given = coded.dictionary.to_pylist()
        numbers = [WORDS.get(cell.casefold()) or grouped_number(cell) or cell for cell in given]
        value = as_numbers(texts(numbers))[coded.indices.to_numpy()]
    else:
        value = np.nan_to_num(cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False))
    value[np.isnan(value) & (row == column)] = 0
    if (wrong := np.flatnonzero(np.isnan(value))).size:
        raise bad_line(
            line[wrong[0]],
            f"the matrix's cell {excerpt(cells[wrong[0]].as_py())} is not a number: mend it, "
            "with 0 for no edge. If it is a heading round the names, remove it.",
        )
    return Entries(row, column, value, line).where(value != 0)


def matrix_rows(
    entries: Entries,
    shape: Shape,
    labels: list[str],
    height: int,
    options: Options,
    found: Findings,
) -> Rows:
    """The edges of a table that is a matrix. `labels` name its rows, if they have names."""
    header, width = shape.header, shape.columns
    if shape.edge_index:
        return _edge_index_rows(entries, height, width)
    if _last_is_total(header, entries.column, entries.row, entries.value, found):
        header, width = header[:-1], width - 1
        entries = entries.where(entries.column < width)
    if _last_is_total(labels, entries.row, entries.column, entries.value, found):
        labels, height = labels[:-1], height - 1
        entries = entries.where(entries.row < height)
    if not height:
        raise InputError(
            "it holds the names of a matrix's columns, but no rows: check what wrote it."
        )
    if shape.banded:
        found.notes.append("The headings round the matrix's names were passed over.")
    sides = _names(labels, header, height, width, options.format == "matrix", found)
    number = {name: index for index, name in enumerate(dict.fromkeys(sides[0] + sides[1]))}
    row, column = (np.array([number[name] for name in names], np.int64) for names in sides)
    entries = entries._replace(row=row[entries.row], column=column[entries.column])
    vertices = found.vertices.names = texts(list(number))
    found.signs.origin = "the cells of the matrix"
    if found.directed is not False:
        entries, symmetric = settle_direction(entries, options, found)
        how = ", and is symmetric" if symmetric else ", each row the source of its edges"
        ambiguous = width <= 3 and not labels and options.format != "matrix"
        found.notes.append(
            (WarningNote if ambiguous else Message)(
                f"The table was read as an adjacency matrix{how}: if it lists edges, pass ",
                *(Option("format", "edgelist"), "."),
                in_print="The input was read as an adjacency matrix.",
            )
        )
    source, target = vertices.take(entries.row), vertices.take(entries.column)
    return Rows.valued(source, target, entries.line, pa.array(entries.value))


def _edge_index_rows(entries: Entries, height: int, width: int) -> Rows:
    if height != 2 or (entries.value % 1).any() or (np.abs(entries.value) >= 2**53).any():
        raise InputError(
            "an edge_index must be two rows of whole numbers below 2⁵³: save one edge a row."
        )
    ids = np.zeros((2, width), np.int64)
    ids[entries.row, entries.column] = entries.value
    return Rows(number_names(ids[0]), number_names(ids[1]), np.ones(width, np.int64))


def _last_is_total(
    names: list[str], index: np.ndarray, across: np.ndarray, value: np.ndarray, found: Findings
) -> bool:
    """Whether the last of these rows, or columns, adds up the others, whatever its name."""
    last = index == len(names) - 1
    if names and names[-1].casefold() in TOTALS:
        return True
    if not last.any():
        return False
    sums, totals = (np.bincount(across, np.where(part, value, 0)) for part in (~last, last))
    convincing = (np.bincount(across[~last]) > 1).sum() >= (1 if names[-1] in MARGINS else 5)
    if adds_up := bool(convincing and np.allclose(sums, totals)):
        found.notes.append(f"The matrix's totals, under {excerpt(names[-1])}, were left out.")
    return adds_up


def settle_direction(entries: Entries, options: Options, found: Findings) -> tuple[Entries, bool]:
    """The entries, halved if they stand for undirected edges; and whether they are symmetric."""
    row, column, value, _ = entries
    if is_symmetric(row, column, np.sign(value) if options.weight is None else value):
        found.directed = options.needs_arcs
        return entries if options.needs_arcs else entries.where(row <= column), True
    # One triangle alone may stand for a symmetric matrix, or for arcs.
    if not ((row <= column).all() or (row >= column).all()):
        found.directed = True
    return entries, False


def is_symmetric(row: np.ndarray, column: np.ndarray, signs: np.ndarray) -> bool:
    if row.sum() != column.sum():  # which spares most matrices the sorting
        return False
    forward, backward = np.lexsort((column, row)), np.lexsort((row, column))
    mirrored = (row[forward] == column[backward]) & (column[forward] == row[backward])
    return bool(mirrored.all() and (signs[forward] == signs[backward]).all())


def two_sides(rows: list[str], columns: list[str], found: Findings) -> tuple[list[str], list[str]]:
    """Names that keep the rows of a two-mode matrix apart from its columns."""
    left, right = found.declare_matrix(square=False)
    first, second = [left + name for name in rows], [right + name for name in columns]
    found.vertices.attributes[SIDE] = dict.fromkeys(first, False) | dict.fromkeys(second, True)
    return first, second


def _names(
    labels: list[str], header: list[str], height: int, width: int, asked: bool, found: Findings
) -> tuple[list[str], list[str]]:
    """The vertex of each row, and that of each column. `asked`: it need not be square."""
    for names in (labels, header):
        if len(set(names)) < len(names) or "" in names:
            odd = "" if "" in names else Counter(names).most_common(1)[0][0]
            raise InputError(
                f"the name {excerpt(odd)} stands twice" if odd else "a name is missing",
                " among the matrix's rows or columns: give each a name of its own.",
            )
    rows = labels or [str(n + 1) for n in range(height)]
    columns = header or [str(n + 1) for n in range(width)]
    if height == width:
        if labels and set(labels) == set(header):
            return labels, header
        if not header or (labels and (_are_serial(header) or _plain(header) == _plain(labels))):
            return rows, rows
        if not labels or _are_serial(labels):
            if _are_out_of_order(header):
                found.notes.append(REORDERED)
            return header, header
    if not (_are_serial(rows) or _are_serial(columns)):
        label_of = {_as_r_writes(label): label for label in labels}
        known = [name if name in labels else label_of.get(name, name) for name in header]
        cut_short = known[:height] == labels and not asked
        if set(labels) & set(known) and not cut_short:
            _note_overlap(set(labels), set(known), found)
            return labels, known
    if not asked and not (labels and header and height == width):
        raise InputError(
            f"the matrix has {height:,} rows and {width:,} columns, so it may be truncated: "
            "mend it, or ",
            *(TWO_MODE_ADVICE, "."),
        )
    return two_sides(rows, columns, found)


def _note_overlap(labels: set[str], header: set[str], found: Findings) -> None:
    if not (odd := sorted(labels ^ header)):
        return
    shared = sorted(labels & header)
    joined = "The matrix's rows and columns were joined by name"
    if 2 * len(shared) >= min(len(labels), len(header)):
        found.notes.append(f"{joined}. Not among both: {listed(list(map(excerpt, odd)))}.")
    else:
        found.notes.append(
            WarningNote(
                f"{joined}, though they share only {listed(list(map(excerpt, shared)))}: if they "
                "are two different sets of vertices, rename those on one side.",
                in_print=f"{joined}.",
            )
        )


def _are_serial(names: list[str]) -> bool:
    return is_counter([name.strip("VX[],") for name in names])


def _are_out_of_order(names: list[str]) -> bool:
    """Whether these are a series, such as id1, id2, id3, that is sorted in no way."""
    parts = [re.fullmatch(r"(\D*)(\d{1,9})", name) for name in names]
    if len({part and part[1] for part in parts}) > 1 or not all(parts):
        return False
    numbers = [int(part[2]) for part in parts if part]
    is_series = max(numbers) - min(numbers) == len(numbers) - 1
    return is_series and numbers != sorted(numbers) and names != sorted(names)


def _plain(names: list[str]) -> list[str]:
    """The names, but for what programs change in those of columns."""
    return [re.sub(r"^x(?=\d)|[\W_]", "", name.casefold()) for name in names]


def _as_r_writes(name: str) -> str:
    """R rewrites the names of columns: 'Jean Valjean' as 'Jean.Valjean', '7' as 'X7'."""
    return re.sub(r"^(?=\d)", "X", re.sub(r"\W", ".", name))
