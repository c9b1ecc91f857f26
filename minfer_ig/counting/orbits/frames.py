"""What `orbits` and `vertex_counts` share: their design, their table, and its DataFrame."""

from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.counting.orbits.solving import Table
from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.graphs.edges import Edges
from minfer_ig.results.frames import with_notes
from minfer_ig.runtime.memory import require_memory
from minfer_ig.sampling.designs import Design

if TYPE_CHECKING:
    import pandas as pd

LARGEST_INT64 = 2**63 - 1


def with_design_if_any(
    prepared: PreparedGraph, p: float | None, unit: str | None
) -> tuple[PreparedGraph, Design | None]:
    """The design is None if the graph is whole."""
    if p is None and unit is None and not prepared.is_sample:
        return prepared, None
    prepared, design = prepared.with_design(p, unit)
    return prepared, design if design.p < 1 else None


def new_table(rows: int, columns: int, design: Design | None) -> np.ndarray:
    """A sample's table is needed twice, since the estimates are made from the counts."""
    require_memory(
        8 * rows * columns * (2 if design else 1),
        f"A table of {rows:,} rows and {columns:,} columns",
        "choose a smaller size, or a part of the graph.",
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

    narrow, wide_rows, wide = table
    too_large = {}
    for place in range(len(columns) if len(wide) else 0):
        counts = wide[:, place] + narrow[wide_rows, place]
        if counts.max() > LARGEST_INT64:
            too_large[place] = narrow[:, place].astype(object)
            too_large[place][wide_rows] = counts
        else:
            narrow[wide_rows, place] = counts
    frame = pd.DataFrame(narrow, index, columns, copy=False)
    for place, counts in too_large.items():
        frame.isetitem(place, pd.Series(counts, index, object))
    return with_notes(frame, prepared.notes)


def estimated_frame(
    estimates: np.ndarray,
    index: "pd.Index",
    columns: "pd.Index",
    prepared: PreparedGraph,
    design: Design,
) -> "pd.DataFrame":
    import pandas as pd

    faults = "rests on few sightings, has no interval, and may be negative"
    if design.keeps_whole:
        faults = "rests on few sightings, and has no interval"
    note = (
        f"These are unbiased estimates from a sample at p = {design.p:g}. "
        f"A vertex's figure {faults}."
    )
    frame = pd.DataFrame(estimates, index, columns, copy=False)
    return with_notes(frame, (*prepared.notes, *design.notes, note))


def as_floats(table: Table) -> np.ndarray:
    counts = table.narrow.astype(float)
    counts[table.wide_rows] += table.wide.astype(float)
    return counts
