"""Estimates with their intervals. A motif that the sample cannot support shows only a bound."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table


@dataclass(frozen=True)
class Figures:
    """The counts, or the concentrations, of the rows that are shown."""

    of: str
    estimate: np.ndarray
    supported: np.ndarray
    ends: np.ndarray | None
    sample: np.ndarray
    truth: np.ndarray | None

    @property
    def style(self) -> Any:
        return rounding.count if self.of == "counts" else rounding.percent


def table(
    rows: Selection, parts: Sequence[Figures], p: float, level: float, notes: Sequence[str]
) -> Table:
    columns = []
    for figures in parts:
        known = _as_counted if figures.of == "counts" else rounding.percent
        if figures is parts[0] and p < 1:
            columns.append(Column("in sample", [known(n) for n in figures.sample], quiet=True))
        heading = figures.of[:-1] if len(parts) > 1 or p == 1 else "estimate"
        cells = [_cells(figures, place) for place in range(len(rows.places))]
        values = [known(n) for n in figures.sample] if p == 1 else [value for value, _ in cells]
        columns.append(Column(heading, values))
        if p < 1 and any(ends for _, ends in cells):
            columns.append(Column(_interval(level), [ends for _, ends in cells]))
        if figures.truth is not None:
            columns.append(Column("truth", [known(n) for n in figures.truth]))
    about = f"From a sample at p = {p:g}." if p < 1 else "At p = 1 the figures are exact."
    if p < 1 and parts[0].ends is not None and not parts[0].supported.all():
        about += f" Where it supports no figure, ≤ gives the high end of the {_interval(level)}."
    title = "Estimates of the" if len(parts) > 1 else f"Estimated {parts[0].of} of the"
    return rows.table(title, about, columns, notes)


def chart(ax: Any, rows: Selection, figures: Figures, p: float, level: float) -> Any:
    from minfer_ig.display.charts import Marks, log_chart

    estimate = np.where(figures.supported, np.array(figures.estimate, float), np.nan)
    if figures.ends is None or p == 1:
        series = [Marks("estimate", "dot", estimate)]
    else:
        limits = np.where(figures.supported, np.nan, figures.ends[:, 1])
        series = [
            Marks(f"estimate, {_interval(level)}", "dot", estimate, figures.ends),
            Marks("upper bound only", "limit", limits, np.outer(limits, [0, 1])),
        ]
    if p < 1:
        series.append(Marks("sample, uncorrected", "ring", np.array(figures.sample, float)))
    if figures.truth is not None:
        series.append(Marks("truth", "bar", np.array(figures.truth, float)))
    title = rows.chart_title(f"Estimated {figures.of} at p = {p:g}")
    percent = figures.of == "concentrations"
    return log_chart(ax, rows.drawings, series, title, figures.of[:-1], percent=percent)


def extended(frame: Any, parts: Sequence[Figures]) -> Any:
    """The DataFrame with these figures as further columns, unrounded."""
    columns = {}
    for figures in parts:
        name = figures.of[:-1]
        columns[name] = figures.estimate
        if figures.ends is not None:
            prefix = "" if name == "count" else f"{name}_"
            columns[f"{prefix}low"], columns[f"{prefix}high"] = figures.ends.T
        if figures.truth is not None:
            columns[f"true_{name}"] = figures.truth
    return frame.assign(**columns, supported=parts[0].supported)


def _cells(figures: Figures, place: int) -> tuple[str, str]:
    """A row's figure, and its interval."""
    value, supported = figures.estimate[place], figures.supported[place]
    if figures.ends is None:
        return figures.style(value) if supported else "unsupported", ""
    low, high = figures.ends[place]
    figure, interval = rounding.with_interval(figures.style, value, low, high)
    return (figure, interval) if supported else (rounding.at_most(figures.style, high), "")


def _interval(level: float) -> str:
    return f"{100 * level:.10g}% interval"


def _as_counted(value: Any) -> str:
    """Whole, unless it is someone else's concentration that stands in for a count."""
    return rounding.exact(value) if value == int(value) else rounding.number(value)
