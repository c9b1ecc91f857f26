"""Parquet, a batch of rows at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Findings, Rows, as_mask
from minfer_ig.inputs.files.tables.ends import choose_ends, choose_signs

BATCH_ROWS = 1 << 17


def read_parquet(stream: Any, options: Options, found: Findings) -> Iterator[Rows]:
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(stream, buffer_size=1 << 20, pre_buffer=False)
        yield from _read(file, options, found)
    except (pa.ArrowException, UnicodeError) as error:
        raise InputError(f"it is not whole, readable Parquet ({error}): save it again.") from None


def all_rows(stream: Any) -> list[list[str]]:
    """The names of the columns, and then every row, as text."""
    from pyarrow import parquet

    table = parquet.read_table(stream)
    return [table.column_names, *map(list, zip(*map(_first_values, table.columns), strict=True))]


def _read(file: Any, options: Options, found: Findings) -> Iterator[Rows]:
    names = [name for name in file.schema_arrow.names if not name.startswith("__index_level_")]
    if len(names) < 2 or len(set(names)) < len(names):
        raise InputError("it needs two columns of ids, and a different name for each column.")
    head = next(file.iter_batches(500, columns=names, use_threads=False), None)
    columns = [_first_values(head[name]) if head else [] for name in names]
    ends = choose_ends(names, columns, options, found)
    sign = choose_signs(names, columns, ends, options, found)
    wanted = list(dict.fromkeys(names[place] for place in (*ends, sign) if place is not None))
    start = 1
    for batch in file.iter_batches(BATCH_ROWS, columns=wanted, use_threads=False):
        lines = np.arange(start, start := start + len(batch))
        source, target = (_ids(batch[names[end]], names[end], lines) for end in ends)
        values = None if sign is None else batch[names[sign]].cast(pa.string())
        yield Rows(source, target, lines, values)


def _first_values(column: pa.Array) -> list[str]:
    try:
        return column.cast(pa.string()).fill_null("").to_pylist()
    except pa.ArrowException:  # lists and the like
        return [""] * len(column)


def _ids(column: pa.Array, name: str, lines: np.ndarray) -> pa.Array:
    if pa.types.is_floating(column.type):
        exact_below = 2.0 ** {16: 11, 32: 24, 64: 53}[column.type.bit_width]
        column = column.cast(pa.float64())
        whole = pc.and_(pc.equal(pc.floor(column), column), pc.less(pc.abs(column), exact_below))
        column = pc.if_else(whole, column, None).cast(pa.int64())
    ids = column.cast(pa.string()).fill_null("")
    if (missing := as_mask(pc.equal(ids, ""))).any():
        raise InputError(
            f"row {lines[np.argmax(missing)]}: the column {name!r} holds no whole number or text: "
            "mend the row, or name other columns with source= and target=."
        )
    return ids
