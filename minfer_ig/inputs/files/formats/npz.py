"""A sparse matrix as SciPy's save_npz writes it. SciPy reads it, and never unpickles."""

import zipfile
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.inputs.arrays import number_names
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import MAX_VERTICES, Rows
from minfer_ig.inputs.holders import summed_cells
from minfer_ig.runtime.memory import require_memory

BATCH_ROWS = 1 << 20


def read_npz(stream: Any, options: Options, found: Findings) -> Iterator[Rows]:
    cells = _load(stream)
    height, width = cells.shape
    sides, found.line_word = found.declare_matrix(square=height == width), "entry"
    found.vertices.numbered, found.vertices.first_number = height * (height == width), 0
    for start in range(0, cells.nnz, BATCH_ROWS):
        row, column, value = (
            part[start : start + BATCH_ROWS] for part in (cells.row, cells.col, cells.data)
        )
        source, target = number_names(row, sides[0]), number_names(column, sides[1])
        lines = start + 1 + np.arange(len(row))
        yield Rows.valued(source, target, lines, pa.array(value.astype(float)))


def _load(stream: Any) -> Any:
    from scipy import sparse

    try:
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(stream).infolist())
        require_memory(4 * unpacked, "Unpacking the matrix", "save it as a list of edges.")
        stream.seek(0)
        matrix = sparse.load_npz(stream)
        if matrix.ndim != 2 or max(matrix.shape) > MAX_VERTICES:
            raise InputError(
                f"its matrix has the shape {matrix.shape}: it must have two sides, each within "
                f"the limit of {MAX_VERTICES:,} vertices."
            )
        if hasattr(matrix, "check_format"):  # SciPy's own loops trust the indices
            matrix.check_format(full_check=True)
        cells = summed_cells(matrix)
    except InputError:
        raise
    except Exception as error:  # NumPy and SciPy let out whatever their parts raise
        raise InputError(
            f"it holds no readable sparse matrix ({str(error)[:200]}): write it with "
            "scipy.sparse.save_npz."
        ) from None
    if cells.dtype.kind not in "biuf" or np.isnan(cells.data).any():
        raise InputError("its matrix holds NaN or complex values: put 1 for an edge, 0 for none.")
    return cells
