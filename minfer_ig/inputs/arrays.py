"""Small operations on Arrow's arrays of text."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc


def folded(ids: pa.Array) -> pa.Array:
    """The ids in lower case."""
    return pc.utf8_lower(pc.utf8_upper(ids))  # some letters have two small forms


def as_mask(flags: pa.Array) -> np.ndarray:
    return flags.to_numpy(zero_copy_only=False)


def texts(values: object) -> pa.Array:
    return pa.array(values, pa.string())


def number_names(numbers: np.ndarray, prefix: str = "") -> pa.Array:
    return prefixed(prefix, pa.array(numbers).cast(pa.string()))


def prefixed(prefix: str, ids: pa.Array) -> pa.Array:
    return pc.binary_join_element_wise(prefix, ids, "") if prefix else ids


def as_numbers(cells: pa.Array) -> np.ndarray:
    """Each cell as a float, or NaN."""
    try:
        return cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:
        cells = pc.replace_substring(pc.replace_substring(cells, ",", "."), "−", "-")
        numeric = pc.match_substring_regex(cells, r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$")
        return pc.if_else(numeric, cells, "nan").cast(pa.float64()).to_numpy()
