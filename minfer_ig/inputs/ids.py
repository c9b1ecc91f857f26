"""Number the user's vertex ids 0, 1, 2, …, in memory that follows the rows."""

import numbers
from decimal import Decimal
from itertools import count
from typing import Any
from uuid import UUID

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.wording import shortened


def number_ids(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For an m × 2 array of ids: the same array in vertex numbers, and each number's id."""
    if cells.dtype.kind == "f":
        cells = _whole_numbers(cells)
    if cells.dtype.kind in "iu":
        return _number_integers(cells)
    if cells.dtype.kind in "OUST":
        return _number_objects(cells)
    raise InputError(f"Vertex ids of type {cells.dtype} cannot be used: pass integers or text.")


def id_texts(ids: Any) -> Any:
    """One id, or a flat array of them, as an Arrow array of text: 7, 7.0 and "7" give "7"."""
    import pyarrow as pa

    if isinstance(ids, pa.Array) and ids.type == pa.string() and not ids.null_count:
        return ids
    # NumPy would turn a list's large integers into floats.
    array = np.asarray(ids) if hasattr(ids, "__array__") else np.array(ids, object)
    if array.ndim > 1:
        raise InputError("Vertex ids must be integers or text, in a flat array.")
    array = array.reshape(-1, 1)
    if array.dtype.kind == "f":
        array = _whole_numbers(array)
    if array.dtype.kind in "iu":
        native = array.ravel().astype(array.dtype.newbyteorder("="), copy=False)
        return pa.array(native).cast(pa.large_string())
    return pa.array(list(map(_id_text, count(), array.ravel().tolist())), pa.large_string())


def _id_text(row: int, value: Any) -> bytes:
    try:
        if isinstance(value, bytes):
            value = value.decode()
        if isinstance(value, str):
            return value.encode()
    except UnicodeError:
        raise _bad_id(row, ascii(value)) from None
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return b"%d" % value
    if isinstance(value, float | np.floating) and value % 1 == 0 and abs(float(value)) < 2**53:
        return b"%d" % value
    raise _bad_id(row, value)


def _whole_numbers(cells: np.ndarray) -> np.ndarray:
    # Past its mantissa a float has already merged neighbouring ids.
    exact = (cells == np.floor(cells)) & (np.abs(cells) < 2.0 ** (np.finfo(cells.dtype).nmant + 1))
    if not exact.all():
        row, column = np.argwhere(~exact)[0]
        raise _bad_id(int(row), cells[row, column])
    return cells.astype(np.int64)


def _number_integers(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if cells.size and cells.min() >= 0 and (top := int(cells.max())) < 16 * cells.size:
        used = np.zeros(top + 1, bool)
        used[cells] = True
        ids = np.flatnonzero(used)
        if len(ids) <= top:
            cells = (np.cumsum(used, dtype=np.int64 if top >= 2**32 else np.uint32) - 1)[cells]
        return cells, ids
    ids, numbered = np.unique(cells, return_inverse=True)
    return numbered.reshape(cells.shape), ids


def _number_objects(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The integer 7, the float 7.0 and the text "7" are one id."""
    import pandas as pd

    try:
        first_numbers, values = pd.factorize(cells.astype(object).ravel(), use_na_sentinel=False)
    except TypeError as error:
        raise InputError(f"A vertex id cannot be used ({error}): pass integers or text.") from None
    if pd.api.types.infer_dtype(values, skipna=False) == "string" and (values != "").all():
        return first_numbers.reshape(cells.shape), values
    number_of: dict[Any, int] = {}
    ids: list[Any] = []
    final_numbers = []
    for index, value in enumerate(values):
        if isinstance(value, UUID):
            value = str(value)
        elif isinstance(value, Decimal):
            value = int(value) if value.is_finite() and value == int(value) else float(value)
        if isinstance(value, float) and abs(value) >= 2**53:
            raise _bad_id(int(np.argmax(first_numbers == index)) // 2, value)
        if isinstance(value, numbers.Real) and value % 1 == 0:
            value = int(value)  # type: ignore[call-overload]
        elif isinstance(value, numbers.Real) or pd.isna(value) is True or value == "":
            raise _bad_id(int(np.argmax(first_numbers == index)) // 2, value)
        final_numbers.append(number_of.setdefault(_key(value), len(number_of)))
        if len(ids) < len(number_of):
            ids.append(value)
    numbered = np.array(final_numbers, np.int64)[first_numbers].reshape(cells.shape)
    return numbered, np.fromiter(ids, object, len(ids))


def _key(value: Any) -> Any:
    return str(value) if isinstance(value, int) else value


def _bad_id(row: int, value: Any) -> InputError:
    held = f"Row {row} of the edges holds {shortened(value) or 'nothing'}"
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return InputError(
            f"{held}, a float so large that digits were lost: keep such ids as integers or text."
        )
    return InputError(
        f"{held}, which is no vertex id: ids are whole numbers or text. Mend or drop the row."
    )
