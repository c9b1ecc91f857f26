"""Tell what a user holds, without importing a library that they are not using."""

import sys
from typing import Any

_FRAMES = {
    "pandas": ("DataFrame", "Series"),
    "pyarrow": ("Table", "RecordBatch"),
    "polars": ("DataFrame", "LazyFrame"),
}


def is_a(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))


def is_frame(value: object) -> bool:
    return any(is_a(value, module, name) for module, names in _FRAMES.items() for name in names)


def is_sparse(value: object) -> bool:
    return is_a(value, "scipy.sparse", "sparray") or is_a(value, "scipy.sparse", "spmatrix")


def summed_cells(matrix: Any) -> Any:
    """A sparse matrix's non-zero cells, each once, in coordinate form."""
    cells = matrix.tocoo(copy=True)
    cells.sum_duplicates()
    cells.eliminate_zeros()
    return cells
