"""Parquet, in one file or a folder of parts, a batch of rows at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import numpy as np
import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.folders import parquet_parts, partition_keys
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Reading
from minfer_ig.inputs.tables.frames import Frame, arrow_column, as_cells
from minfer_ig.inputs.tables.values import HEAD_ROWS
from minfer_ig.runtime.memory import require_memory

BATCH_ROWS = 1 << 17

Batches = Callable[..., Iterator[pa.RecordBatch]]  # takes batch_size= and columns=


def read_parquet(source: Any, options: Options, found: Findings) -> Reading:
    """`source` is an open file, or the path of a folder."""
    found.line_word = "row"
    with _opened(source) as (schema, batches, length):
        head = Frame.from_arrow(_first_rows(schema, batches, HEAD_ROWS + 1))
        if shape := head.shape(len(head) <= HEAD_ROWS, options, found):
            whole = Frame.from_arrow(_first_rows(schema, batches))
            yield whole.matrix_rows(shape, options, found)
            return
        head, roles = head.as_edge_list(options, found)
        wanted = [head.fields[j] for j in sorted(roles.indices) if isinstance(head.fields[j], str)]
        start = 0
        for batch in batches(batch_size=BATCH_ROWS, columns=wanted):
            yield start / length if length else 1.0
            column = cache(partial(_cells, batch, head, start))
            yield head.rows(roles, column, start + 1 + np.arange(len(batch)), options, found)
            start += len(batch)


def whole_frame(source: Any) -> Frame:
    with _opened(source) as (schema, batches, _):
        return Frame.from_arrow(_first_rows(schema, batches))


@contextmanager
def _opened(source: Any) -> Iterator[tuple[pa.Schema, Batches, int]]:
    """The table's schema, its batches, and for a folder its number of rows."""
    from pyarrow import parquet

    try:
        if hasattr(source, "read"):
            file = parquet.ParquetFile(source, buffer_size=1 << 20, pre_buffer=False)
            yield file.schema_arrow, partial(file.iter_batches, use_threads=False), 0
            return
        from pyarrow import dataset

        parts = parquet_parts(source)
        schema = pa.unify_schemas([*map(parquet.read_schema, parts)], promote_options="permissive")
        # Folders named like 'source=01' give a column to the parts within them. It stays text.
        keys = partition_keys(parts[0], source)
        named = pa.schema(
            schema.field(key) if key in schema.names else (key, pa.string()) for key in keys
        )
        folder = dataset.dataset(
            parts,
            pa.unify_schemas([schema, named]),
            partitioning=dataset.partitioning(named, flavor="hive"),
            partition_base_dir=str(source),
        )
        one_at_a_time = {"use_threads": False, "batch_readahead": 0, "fragment_readahead": 0}
        yield folder.schema, partial(folder.to_batches, **one_at_a_time), folder.count_rows()
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"it is not whole, readable Parquet ({error}): save it again.") from None


def _first_rows(schema: pa.Schema, batches: Batches, most: float = np.inf) -> pa.Table:
    held, rows, size = [], 0, 0
    for batch in batches(batch_size=HEAD_ROWS + 1):
        held.append(batch)
        require_memory(size := size + 2 * batch.nbytes, "The table", "save it as a list of edges.")
        if (rows := rows + len(batch)) >= most:
            break
    return pa.Table.from_batches(held, schema)


def _cells(batch: pa.RecordBatch, head: Frame, start: int, index: int) -> pa.Array:
    return as_cells(arrow_column(batch, head.fields[index], start))
