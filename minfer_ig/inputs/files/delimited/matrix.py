"""Text with a row and a column for each vertex."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.inputs.arrays import as_mask
from minfer_ig.inputs.files.cells import Cells
from minfer_ig.inputs.files.delimited.head import COMMENTS, Head
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Reading, bad_line, excerpt
from minfer_ig.inputs.files.text import CannotSplit, Text
from minfer_ig.inputs.tables.matrix import Entries, matrix_rows, read_cells
from minfer_ig.inputs.tables.shape import Shape


def read_matrix(text: Text, head: Head, shape: Shape, options: Options, found: Findings) -> Reading:
    if text.span:
        raise CannotSplit("it is a matrix.")
    first_line = head.rows[shape.top].number + bool(shape.header)
    labels: list[str] = []
    parts, height = [], 0
    for cells in text.cells(head.separator):
        cells = cells[(cells.lines >= first_line) & (head.tagged | ~cells.starts_with(*COMMENTS))]
        if shape.left:
            names = cells.column(shape.left - 1).to_pylist()
            cells = cells[np.array(list(map(shape.is_vertex, names)), bool)]
            labels += filter(shape.is_vertex, names)
        parts.append(_entries(cells, shape, height))
        height += len(cells)
        yield 1.0
    yield matrix_rows(Entries.joined(parts), shape, labels, height, options, found)


def _entries(cells: Cells, shape: Shape, above: int) -> Entries:
    if (short := np.flatnonzero(cells.widths < shape.columns + shape.left)).size:
        raise bad_line(
            cells.lines[short[0]], f"this row of the matrix has fewer than {shape.columns} values."
        )
    rows, strings = cells.after(shape.left)
    columns = np.arange(len(rows)) - np.searchsorted(rows, rows)
    if (beyond := columns >= shape.columns).any():
        filled = np.flatnonzero(beyond & as_mask(pc.not_equal(strings, "")))
        if filled.size and not shape.banded:
            raise bad_line(
                cells.lines[rows[filled[0]]],
                f"the matrix's cell {excerpt(strings[filled[0]].as_py())} lies past the last "
                "column: mend it.",
            )
        rows, columns, strings = rows[~beyond], columns[~beyond], strings.filter(pa.array(~beyond))
    return read_cells(strings, rows + above, columns, cells.lines[rows])
