"""Estimates with their intervals. A motif that the sample cannot support shows only a bound."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table


@dataclass(frozen=True)
class Wording:
    """What a result calls its estimates, in tables and charts."""

    source: str  # "a pair sample at p = 0.1": it follows "From" in a caption, and a chart's title
    title: str = "Estimated {}"  # with "counts" or "concentrations"
    of_both: str = "Estimates"  # the title of a table that has both
    heading: str = "estimate"  # of the column, in a table that has one of them
    if_exact: str = "The figures are exact."  # the caption, in the place of the source
    qualifier: str = ""  # follows the source in a comparison, where the title is not shown


@dataclass(frozen=True)
class Figures:
    """The counts, or the concentrations, of the rows that are shown."""

    of: str
    level: float
    estimate: np.ndarray
    supported: np.ndarray
    ends: np.ndarray | None
    sample: np.ndarray | None = None  # the uncorrected figures, if there is a sample
    truth: np.ndarray | None = None
    is_exact: bool = False

    @classmethod
    def exact(cls, of: str, level: float, values: np.ndarray) -> "Figures":
        ends = np.column_stack([values, values]).astype(float)
        return cls(of, level, values, np.ones(len(values), bool), ends, is_exact=True)

    @property
    def interval(self) -> str:
        return f"{100 * self.level:.10g}% interval"

    @property
    def has_bounds(self) -> bool:
        return self.ends is not None and not self.supported.all()

    def known(self, values: np.ndarray) -> list[str]:
        """The cells of figures that are no estimates."""
        return list(map(_as_counted if self.of == "counts" else rounding.percent, values))

    def columns(self, heading: str) -> list[Column]:
        """The figures, and their intervals if they have any."""
        if self.is_exact:
            return [Column(heading, self.known(self.estimate))]
        cells = [self._cells(index) for index in range(len(self.estimate))]
        columns = [Column(heading, [figure for figure, _ in cells])]
        if any(ends for _, ends in cells):
            columns.append(Column(self.interval, [ends for _, ends in cells], follows=True))
        return columns

    def marks(self) -> list[Marks]:
        estimate = np.where(self.supported, np.array(self.estimate, float), np.nan)
        if self.is_exact:
            return [Marks("exact", "exact", estimate)]
        if self.ends is None:
            return [Marks("estimate", "estimate", estimate)]
        limits = np.where(self.supported, np.nan, self.ends[:, 1])
        return [
            Marks(f"estimate, {self.interval}", "estimate", estimate, self.ends),
            Marks("upper bound only", "upper bound", limits, np.outer(limits, [0, 1])),
        ]

    def _cells(self, index: int) -> tuple[str, str]:
        """A row's figure, and its interval."""
        style = rounding.count if self.of == "counts" else rounding.percent
        value, supported = self.estimate[index], self.supported[index]
        if self.ends is None:
            return style(value) if supported else "unsupported", ""
        low, high = self.ends[index]
        figure, interval = rounding.with_interval(style, value, low, high)
        return (figure, interval) if supported else (rounding.at_most(style, high), "")


def table(rows: Selection, parts: Sequence[Figures], wording: Wording) -> Table:
    first, columns = parts[0], []
    if first.sample is not None:
        columns.append(Column("in sample", first.known(first.sample), quiet=True))
    for figures in parts:
        heading = figures.of[:-1] if len(parts) > 1 or first.is_exact else wording.heading
        columns += figures.columns(heading)
        if figures.truth is not None:
            columns.append(Column("truth", figures.known(figures.truth)))
    about = wording.if_exact if first.is_exact else f"From {wording.source}."
    if first.has_bounds:
        about += f" Where it supports no figure, ≤ gives the high end of the {first.interval}."
    title = wording.of_both if len(parts) > 1 else wording.title.format(first.of)
    return Table.of(rows, f"{title} of the", about, columns)


def chart(rows: Selection, figures: Figures, wording: Wording) -> Chart:
    series = figures.marks()
    if figures.sample is not None:
        series.append(Marks("sample, uncorrected", "uncorrected", np.array(figures.sample, float)))
    if figures.truth is not None:
        series.append(Marks("truth", "truth", np.array(figures.truth, float)))
    title = rows.chart_title(f"{wording.title.format(figures.of)} from {wording.source}")
    return Chart("log", title, figures.of[:-1], [Layer(rows.drawings, series)], rows.glosses)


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


def _as_counted(value: Any) -> str:
    """Whole, unless it is someone else's concentration that stands in for a count."""
    return rounding.exact(value) if value == int(value) else rounding.number(value)
