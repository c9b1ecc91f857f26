"""Exact counts, as a table and on a log axis."""

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table

COPIES = "A copy need not be induced: its vertices may have further edges among them."


def table(rows: Selection, counts: np.ndarray, shares: np.ndarray, *, induced: bool) -> Table:
    columns = [
        Column("count", rows.cells(rounding.exact, counts)),
        Column("concentration", rows.cells(rounding.percent, shares)),
    ]
    if induced:
        return Table.of(rows, "Exact counts of the", "", columns)
    return Table.of(rows, "Exact non-induced counts of the", COPIES, columns)


def chart(rows: Selection, of: str, values: np.ndarray, *, induced: bool) -> Chart:
    which = "" if induced else "non-induced "
    layer = Layer(rows.drawings, [Marks("exact", "exact", rows.floats(values))])
    return Chart("log", rows.chart_title(f"Exact {which}{of}"), which + of[:-1], [layer])
