"""Matrix Market. SciPy's reader holds all entries at once, and refuses Network Repository's."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.inputs.arrays import as_numbers, number_names
from minfer_ig.inputs.files.cells import SPACES, Cells
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import (
    Rows,
    bad_line,
    declared_count,
    excerpt,
    is_count,
    vertex_numbers,
)
from minfer_ig.inputs.files.text import Text

MAX_DENSE_SIDE = 1_000_000
_COMMENTED_SIZE = re.compile(rb"^% *(\d+ +\d+ +\d+)\s*$", re.M)
_BANNER = re.compile(
    r"%+ ?matrixmarket\s+matrix\s+(coordinate|array)"
    r"\s+(pattern|real|double|(?:unsigned-)?integer|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)"
)


@dataclass(frozen=True)
class _Matrix:
    dense: bool
    field: str
    symmetry: str
    height: int
    width: int
    entries: int


def read_market(text: Text, options: Options, found: Findings) -> Iterator[Rows]:
    banner = _BANNER.search(text.head[:1000].decode(errors="replace").lower())
    if banner is None:
        raise bad_line(1, "it should read like '%%MatrixMarket matrix coordinate real general'.")
    matrix, count = None, 0
    for cells in text.cells(SPACES, quotes=False):
        cells = cells[~cells.starts_with(b"%", b"```")]
        if matrix is None and len(cells):
            size, line = cells.row(0), int(cells.lines[0])
            commented = _COMMENTED_SIZE.search(text.head[:1000])
            if commented and len(size) == 2 and banner[1] == "coordinate":
                size = commented[1].decode().split()
            else:
                cells = cells[1:]
            matrix = _read_size(size, line, *banner.groups())
            sides = found.declare_matrix(square=matrix.height == matrix.width)
            if not found.vertices.two_mode:
                found.vertices.numbered = matrix.height
                found.directed = found.general_matrix = matrix.symmetry == "general"
        if matrix is not None:
            if count + len(cells) > matrix.entries:
                raise bad_line(
                    cells.lines[matrix.entries - count],
                    f"it lies past the {matrix.entries:,} entries that the size line declares.",
                )
            yield _read_entries(cells, matrix, count, sides, found)
            count += len(cells)
    if matrix is None or count < matrix.entries:
        raise InputError(
            f"it is truncated: it ends after {count:,} entries"
            + (f" of the {matrix.entries:,} that it declares." if matrix else ".")
        )


def _read_size(size: list[str], line: int, storage: str, field: str, symmetry: str) -> _Matrix:
    dense = storage == "array"
    if len(size) != 3 - dense or not all(map(is_count, size)):
        raise bad_line(line, f"{excerpt(size)} is not the size of the matrix: mend the line.")
    height, width = (declared_count(side, line) for side in size[:2])
    if symmetry != "general" and height != width:
        raise bad_line(line, f"a {symmetry} matrix must be square: mend the line.")
    if not dense:
        return _Matrix(dense, field, symmetry, height, width, int(size[2]))
    if max(height, width) > MAX_DENSE_SIDE or field == "pattern":
        raise bad_line(line, "a dense matrix cannot be so large or lack values: mend the file.")
    side = height - (symmetry == "skew-symmetric")
    entries = height * width if symmetry == "general" else side * (side + 1) // 2
    return _Matrix(dense, field, symmetry, height, width, entries)


def _read_entries(
    cells: Cells, matrix: _Matrix, before: int, sides: tuple[str, str], found: Findings
) -> Rows:
    indices = 0 if matrix.dense else 2
    parts = {"pattern": 0, "complex": 2}.get(matrix.field, 1)
    values = [as_numbers(cells.column(indices + part)) for part in range(parts)]
    # Network Repository gives weights in some files that it calls patterns.
    wrong = (cells.widths < indices + parts) | (cells.widths > indices + (parts or 2))
    if (wrong := wrong | np.isnan(values).any(axis=0)).any():
        at = np.argmax(wrong)
        raise bad_line(cells.lines[at], f"{excerpt(cells.row(at))} is not an entry: mend it.")
    if matrix.dense:
        row, column = _dense_indices(np.arange(before, before + len(cells)), matrix)
    else:
        row = vertex_numbers(cells.column(0), cells.lines, matrix.height)
        column = vertex_numbers(cells.column(1), cells.lines, matrix.width)
    edge = np.any(values, axis=0) if parts else np.ones(len(cells), bool)
    if not matrix.dense:
        found.tally["Holding a stored 0, which is no edge: {}."] += int((~edge).sum())
    signs = None
    if parts == 1 and matrix.symmetry != "skew-symmetric":
        signs = pa.array(values[0][edge])
    elif not parts and (cells.widths > 2).any():
        signs = cells.column(2)
    source, target = number_names(row[edge], sides[0]), number_names(column[edge], sides[1])
    return Rows.valued(source, target, cells.lines[edge], signs)


def _dense_indices(entries: np.ndarray, matrix: _Matrix) -> tuple[np.ndarray, np.ndarray]:
    """Values run down the columns; in a symmetric matrix, from the diagonal down."""
    top = np.zeros(matrix.width, np.int64)
    if matrix.symmetry != "general":
        top = np.arange(matrix.width) + (matrix.symmetry == "skew-symmetric")
    stops = np.cumsum(matrix.height - top)
    column = np.searchsorted(stops, entries, side="right")
    return matrix.height - (stops[column] - entries) + 1, column + 1
