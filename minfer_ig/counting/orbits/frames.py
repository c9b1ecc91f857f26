"""What `orbits` and `vertex_counts` share: their design, their table, and its DataFrame."""

from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.counting.orbits.solving import Table
from minfer_ig.counting.orbits.tables import require_table
from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.graphs.edges import Edges
from minfer_ig.results.frames import with_notes
from minfer_ig.sampling.designs import Design

if TYPE_CHECKING:
    import pandas as pd


def with_design_if_any(
    prepared: PreparedGraph, p: float | None, unit: str | None
) -> tuple[PreparedGraph, Design | None]:
    """The design is None if the graph is whole."""
    if p is None and unit is None and not prepared.is_sample:
        return prepared, None
    prepared, design = prepared.with_design(p, unit)
    return prepared, design if design.p < 1 else None


def new_table(rows: int, columns: int, design: Design | None) -> np.ndarray:
    """A sample's counts are copied as floats, from which the estimates are made."""
    require_table(rows, columns, copies=3 if design else 1)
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
    return with_notes(frame, prepared.notes)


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
    return with_notes(frame, (*prepared.notes, *design.notes, note))


def as_floats(table: Table) -> np.ndarray:
    counts = table.low.astype(float)
    counts[table.wide_rows] += table.high * 2.0**64
    return counts
