"""Exact counts, as a table and on a log axis."""

from typing import Any

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table

COPIES = "A copy need not be induced: its vertices may have further edges among them."


def table(rows: Selection, summary: Any, *, induced: bool) -> Table:
    columns = [
        Column.of("count", rounding.exact, summary["count"]),
        Column.of("concentration", rounding.percent, summary["concentration"]),
    ]
    if induced:
        return Table.of(rows, "Exact counts of the", "", columns)
    return Table.of(rows, "Exact non-induced counts of the", COPIES, columns)


def chart(rows: Selection, summary: Any, of: str, *, induced: bool) -> Chart:
    which = "" if induced else "non-induced "
    layer = Layer(rows.drawings, [Marks("exact", "exact", summary[of[:-1]].to_numpy(float))])
    title = rows.chart_title(f"Exact {which}{of}")
    return Chart("log", title, which + of[:-1], [layer], rows.glosses)
