"""Significance: counts against the null graphs, as a table and as bars."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table

FALSE_DISCOVERY_RATE = 0.05
QUANTITIES = {"z": "z-score", "profile": "significance profile"}
VERDICT = f"q < {FALSE_DISCOVERY_RATE}"
FIXED_NULL = {1: "above every null", 0: "as in every null", -1: "below every null"}


def table(rows: Selection, summary: Any, side: np.ndarray, against: str, least: float) -> Table:
    """`side` is 1 where a count is above the nulls', and -1 where below. `least` is a p-value."""
    figures = {name: column.to_numpy() for name, column in summary.items()}
    chance = partial(rounding.number, digits=2)
    is_least = figures["pvalue"] <= min(least * (1 + 1e-9), 0.999)
    pvalues = [
        rounding.at_most(rounding.number, least) if is_least[i] else chance(figures["pvalue"][i])
        for i in rows.places
    ]
    columns = [
        *alias_column(rows),
        Column("count", rows.cells(rounding.exact, figures["count"])),
        Column("null mean", rows.cells(_null, figures["null_mean"]), quiet=True),
        Column("null s.d.", rows.cells(_null, figures["null_sd"]), quiet=True, follows=True),
        Column("z", rows.cells(partial(score, "z"), figures["z"])),
        Column("p-value", pvalues, follows=True),
        Column("q-value", rows.cells(chance, figures["qvalue"]), follows=True),
        Column(VERDICT, verdicts(side[rows.places], rows.floats(figures["qvalue"])), follows=True),
    ]
    about = f"Against {against}."
    if is_least[rows.places].any():
        about += " A p-value marked ≤ is the least that so many null graphs allow."
    return Table.of(rows, "Significance of the", about, columns)


def chart(
    rows: Selection, of: str, values: np.ndarray, side: np.ndarray, qvalue: np.ndarray, against: str
) -> Chart:
    values = rows.floats(values)
    captions = [
        FIXED_NULL[way] if math.isnan(value) else score(of, value)
        for value, way in zip(values, side[rows.places], strict=True)
    ]
    layer = Layer(rows.drawings, marks(values, rows.floats(qvalue)), captions)
    title = rows.chart_title(f"Against {against}")
    return Chart("bars", title, QUANTITIES[of], [layer], rows.aliases)


def marks(values: np.ndarray, qvalue: np.ndarray) -> list[Marks]:
    significant, rate = qvalue < FALSE_DISCOVERY_RATE, FALSE_DISCOVERY_RATE
    return [
        Marks(f"significant (q < {rate})", "significant", np.where(significant, values, np.nan)),
        Marks("not significant", "not significant", np.where(significant, np.nan, values)),
    ]


def alias_column(rows: Selection) -> list[Column]:
    aliases = dict(rows.aliases)
    cells = [aliases.get(drawing.name, "") for drawing in rows.drawings]
    return [Column("also called", cells, words=True)] if aliases else []


def score(of: str, value: float) -> str:
    return rounding.fixed(value, 1 if of == "z" else 2)


def verdicts(side: np.ndarray, qvalue: np.ndarray) -> Sequence[str]:
    return [
        ("more" if way > 0 else "fewer") if q < FALSE_DISCOVERY_RATE else ""
        for way, q in zip(side, qvalue, strict=True)
    ]


def _null(value: float) -> str:
    """The whole part in full, since a count may differ from the mean in its last digit only."""
    return rounding.fixed(value, 0 if value >= 1000 or value == 0 else 1 if value >= 1 else 3)
