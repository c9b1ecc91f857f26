"""What `orbits` and `vertex_counts` share: their design, their table, and its DataFrame."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.counting.orbits.solving import Table
from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.graphs.edges import Edges
from minfer_ig.messages import Message
from minfer_ig.results.frames import with_notes
from minfer_ig.runtime.memory import NotEnoughMemory, require_memory
from minfer_ig.sampling.designs import Design

if TYPE_CHECKING:
    import pandas as pd

# The size of the formulas' arrays, for each pair and each vertex: below five nodes, and at five.
SCRATCH_BYTES = (40, 50), (80, 450)

LESS_MEMORY = "choose a smaller size, or a part of the graph."


def with_design_if_any(
    prepared: PreparedGraph, p: float | None, unit: str | None
) -> tuple[PreparedGraph, Design | None]:
    """The design is None if the graph is whole."""
    if p is None and unit is None and not prepared.is_sample:
        return prepared, None
    prepared, design = prepared.with_design(p, unit)
    return prepared, design if design.p < 1 else None


@contextmanager
def within_memory() -> Iterator[None]:
    """What the estimates of memory miss, such as the threads' stacks, is still an `InputError`."""
    try:
        yield
    except MemoryError as error:
        if isinstance(error, NotEnoughMemory):
            raise
        raise NotEnoughMemory(
            f"The memory ran out while the table was filled: {LESS_MEMORY}"
        ) from None


def new_table(
    prepared: PreparedGraph, rows: int, columns: int, design: Design | None, by_formula: bool
) -> np.ndarray:
    """A table of zeros, if there is room for it and for the work of filling it."""
    # A sample's counts are copied as floats, from which the estimates are made. The enumerator
    # and the triads' formulas fill a table of their own first.
    copies = 3 if design else 1 if by_formula else 2
    pairs = prepared.pairs
    a_pair, a_vertex = SCRATCH_BYTES[by_formula and prepared.family.size == 5]
    require_memory(
        8 * rows * columns * copies + a_pair * len(pairs.u) + a_vertex * pairs.vertex_count,
        f"Filling a table of {rows:,} rows and {columns:,} columns",
        LESS_MEMORY,
    )
    return np.zeros((rows, columns), np.int64)


def vertex_index(edges: Edges) -> "pd.Index":
    """The user's ids."""
    import pandas as pd

    if edges.names is None:
        return pd.RangeIndex(edges.vertex_count, name="vertex")
    is_numbered = isinstance(edges.names, np.ndarray) and edges.names.dtype == np.int64
    names = edges.names if is_numbered else edges.name_list()
    return pd.Index(names, name="vertex", tupleize_cols=False, copy=is_numbered)


def exact_frame(
    table: Table, index: "pd.Index", columns: "pd.Index", prepared: PreparedGraph
) -> "pd.DataFrame":
    """A column is of 64-bit integers, unless it needs Python's."""
    import pandas as pd

    low, wide_rows, high = table
    frame = pd.DataFrame(low, index, columns, copy=False)
    for position in np.flatnonzero(high.any(axis=0)):
        counts = low[:, position].astype(object)
        counts[wide_rows] += high[:, position].astype(object) << 64
        frame.isetitem(position, pd.Series(counts, index, object))
    return with_notes(frame, (*prepared.notes, *_gap_notes(index)))


def estimated_frame(
    estimates: np.ndarray,
    index: "pd.Index",
    columns: "pd.Index",
    prepared: PreparedGraph,
    design: Design,
) -> "pd.DataFrame":
    import pandas as pd

    note = (
        f"These are unbiased estimates from a sample at p = {design.p:g}. "
        f"A vertex's figure rests on few sightings, {design.vertex_caveat}."
    )
    frame = pd.DataFrame(estimates, index, columns, copy=False)
    return with_notes(frame, (*prepared.notes, *design.notes, note, *_gap_notes(index)))


def _gap_notes(index: "pd.Index") -> list[str]:
    """Ids that count from 0 are taken for row numbers, as of an array of features, by many."""
    if index.dtype.kind != "i" or not len(index) or index.min() != 0:
        return []
    missing = int(index.max()) + 1 - len(index)
    if not 0 < missing <= len(index):  # more gaps than ids: those are no row numbers
        return []
    return [
        Message(
            f"Of the ids 0 to {index.max()}, {missing:,} {'is' if missing == 1 else 'are'} in no "
            "edge and so without a row: to have row i stand for id i, use the table's "
            f"reindex(range({index.max() + 1}), fill_value=0).",
            in_print="",
        )
    ]


def as_floats(table: Table) -> np.ndarray:
    counts = table.low.astype(float)
    counts[table.wide_rows] += table.high * 2.0**64
    return counts
