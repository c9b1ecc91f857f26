"""Exact counts, as a table and on a log axis."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Table


def table(rows: Selection, counts: np.ndarray, shares: np.ndarray, notes: Sequence[str]) -> Table:
    columns = [
        rows.column("count", rounding.exact, counts),
        rows.column("concentration", rounding.percent, shares),
    ]
    return rows.table("Exact counts of the", "", columns, notes)


def chart(ax: Any, rows: Selection, of: str, values: np.ndarray) -> Any:
    from minfer_ig.display.charts import Marks, log_chart

    series, title = [Marks(of, "dot", rows.floats(values))], rows.chart_title(f"Exact {of}")
    return log_chart(ax, rows.drawings, series, title, of[:-1], percent=of == "concentrations")
