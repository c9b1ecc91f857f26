"""Significance: counts against the null graphs, as a table and as bars."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table
from minfer_ig.wording import counted

FALSE_DISCOVERY_RATE = 0.05
QUANTITIES = {"z": "z-score", "profile": "significance profile (z-scores scaled to length 1)"}


def table(rows: Selection, summary: Any, nulls: int, notes: Sequence[str]) -> Table:
    figures = {name: column.to_numpy() for name, column in summary.items()}
    chance = partial(rounding.number, digits=2)
    verdicts = [_verdict(figures["z"][i], figures["qvalue"][i]) for i in rows.places]
    columns = [
        rows.column("count", rounding.exact, figures["count"]),
        rows.column("null mean", _null, figures["null_mean"], quiet=True),
        rows.column("null s.d.", _null, figures["null_sd"], quiet=True),
        rows.column("z", partial(rounding.fixed, decimals=1), figures["z"]),
        rows.column("p-value", chance, figures["pvalue"]),
        rows.column("q-value", chance, figures["qvalue"]),
        Column(f"q < {FALSE_DISCOVERY_RATE}", verdicts),
    ]
    about = f"Against {counted(nulls, 'random graph')} with the same degrees."
    return rows.table("Significance of the", about, columns, notes)


def chart(
    ax: Any, rows: Selection, of: str, values: np.ndarray, qvalue: np.ndarray, nulls: int
) -> Any:
    from minfer_ig.display.charts import bar_chart

    values, significant = rows.floats(values), rows.floats(qvalue) < FALSE_DISCOVERY_RATE
    captions = [
        "the null does not vary" if math.isnan(value) else rounding.fixed(value, 1 + (of != "z"))
        for value in values
    ]
    groups = {
        f"significant (q < {FALSE_DISCOVERY_RATE})": significant,
        f"not significant (q ≥ {FALSE_DISCOVERY_RATE})": ~significant,
    }
    title = rows.chart_title(f"Against {counted(nulls, 'null graph')}")
    return bar_chart(ax, rows.drawings, values, captions, title, QUANTITIES[of], groups=groups)


def _null(value: float) -> str:
    """The whole part in full, since a count may differ from the mean in its last digit only."""
    return rounding.fixed(value, 0 if value >= 1000 or value == 0 else 1 if value >= 1 else 3)


def _verdict(z: float, qvalue: float) -> str:
    if not qvalue < FALSE_DISCOVERY_RATE:
        return ""
    return "more" if z > 0 else "fewer"
