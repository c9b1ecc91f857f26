"""Significance: counts against the null graphs, as a table and as bars."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table

FALSE_DISCOVERY_RATE = 0.05
QUANTITIES = {"z": "z-score", "profile": "significance profile"}
VERDICT = f"q < {FALSE_DISCOVERY_RATE}"
FIXED_NULL = {1: "above every null", 0: "as in every null", -1: "below every null"}


class Scores(NamedTuple):
    """One significance's z-scores or profile, for the rows that are shown."""

    values: np.ndarray
    side: np.ndarray  # 1 where a count is above the null graphs' mean, -1 where below, else 0
    is_significant: np.ndarray
    occurs: np.ndarray  # in the graph, or in some null graph


def table(rows: Selection, summary: Any, scores: Scores, against: str, least: float) -> Table:
    """`least` is the least p-value that there can be."""
    chance = partial(rounding.number, digits=2)
    is_least = summary["pvalue"] <= min(least * (1 + 1e-9), 0.999)
    pvalues = [
        rounding.at_most(rounding.number, least) if at_least else chance(pvalue)
        for pvalue, at_least in zip(summary["pvalue"], is_least, strict=True)
    ]
    columns = [
        *alias_column(rows),
        Column.of("count", rounding.exact, summary["count"]),
        Column.of("null mean", _null, summary["null_mean"], quiet=True),
        Column.of("null s.d.", _null, summary["null_sd"], quiet=True, follows=True),
        Column.of("z", partial(score, "z"), summary["z"]),
        Column("p-value", pvalues, follows=True),
        Column.of("q-value", chance, summary["qvalue"], follows=True),
        Column(VERDICT, verdicts(scores), follows=True),
    ]
    about = f"Against {against}."
    if is_least.any():
        about += " A p-value marked ≤ is the least that so many null graphs allow."
    return Table.of(rows, "Significance of the", about, columns)


def chart(rows: Selection, scores: Scores, of: str, against: str) -> Chart:
    captions = [
        score(of, value) if not math.isnan(value) else FIXED_NULL[way] if occurs else "absent"
        for value, way, _, occurs in zip(*scores, strict=True)
    ]
    layer = Layer(rows.drawings, marks(scores), captions)
    title = rows.chart_title(f"Against {against}")
    return Chart("bars", title, QUANTITIES[of], [layer], rows.aliases)


def marks(scores: Scores) -> list[Marks]:
    values, _, significant, _ = scores
    return [
        Marks(f"significant ({VERDICT})", "significant", np.where(significant, values, np.nan)),
        Marks("not significant", "not significant", np.where(significant, np.nan, values)),
    ]


def off_scale(scores: Scores) -> list[Marks]:
    """A count that differs from a null that never varies has no score, and is marked at 0."""
    fixed = np.isnan(scores.values)
    return [
        Marks(
            f"{FIXED_NULL[way]}, so no z",
            meaning,
            np.where(fixed & (scores.side == way), 0, np.nan),
        )
        for way, meaning in ((1, "above"), (-1, "below"))
    ]


def alias_column(rows: Selection) -> list[Column]:
    aliases = dict(rows.aliases)
    cells = [aliases.get(drawing.name, "") for drawing in rows.drawings]
    return [Column("also called", cells, words=True)] if aliases else []


def score(of: str, value: float) -> str:
    return rounding.fixed(value, 1 if of == "z" else 2)


def verdicts(scores: Scores) -> Sequence[str]:
    return [
        ("more" if way > 0 else "fewer") if significant else ""
        for way, significant in zip(scores.side, scores.is_significant, strict=True)
    ]


def _null(value: float) -> str:
    """The whole part in full, since a count may differ from the mean in its last digit only."""
    return rounding.fixed(value, 0 if value >= 1000 or value == 0 else 1 if value >= 1 else 3)
