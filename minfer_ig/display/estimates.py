"""Estimates with their intervals, for one result or several, as tables and charts.

A motif that is not supported shows only an upper bound.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR
from functools import partial
from typing import Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks, joint_basis
from minfer_ig.display.selection import Selection, View
from minfer_ig.display.spreadsheet import MEANING
from minfer_ig.display.table import Column, Table, in_view, side_by_side


@dataclass(frozen=True)
class Wording:
    """What a result calls its estimates, in tables and charts."""

    source: str  # "a pair sample at p = 0.1": it follows "From" in every output
    title: str = "Estimated {}"  # with "counts" or "concentrations"
    of_both: str = "Estimates"  # the title of a table that has both
    heading: str = "estimate"  # of the column, in a table that has one of them
    if_exact: str = "The figures are exact."  # the caption, in the place of the source
    qualifier: str = ""  # follows the source, since a caption may replace the title
    has_prior: bool = False  # so that a motif has a figure even where it is not supported


@dataclass(frozen=True)
class Figures:
    """The counts, or the concentrations, of the rows that are shown."""

    of: str
    level: float
    estimate: np.ndarray
    supported: np.ndarray
    bounds: np.ndarray | None
    sample: np.ndarray | None = None  # the uncorrected figures, if there is a sample
    wording: Wording | None = None  # None: the figures are exact
    truth: np.ndarray | None = None
    exact_basis: str = ""  # what exact figures rest on, if it needs saying

    @classmethod
    def exact(cls, of: str, level: float, values: np.ndarray, basis: str = "") -> "Figures":
        bounds = np.column_stack([values, values]).astype(float)
        return cls(of, level, values, np.ones(len(values), bool), bounds, exact_basis=basis)

    @property
    def is_exact(self) -> bool:
        return self.wording is None

    @property
    def basis(self) -> str:
        if self.wording is None:
            return self.exact_basis or "counted exactly"
        return f"from {self.wording.source}{self.wording.qualifier}"

    @property
    def percent(self) -> str:
        return f"{100 * self.level:.10g}%"

    @property
    def names(self) -> tuple[str, str]:
        """The figure's name in a summary, and what stands before those of its bounds."""
        return self.of[:-1], "" if self.of == "counts" else "concentration_"

    @property
    def is_shown(self) -> np.ndarray:
        """Where the figure itself is worth showing."""
        return self.supported | bool(self.wording and self.wording.has_prior)

    def known(self, values: np.ndarray, widest: int | None) -> list[str]:
        """The cells of figures that are no estimates."""
        style = partial(_as_counted, widest=widest) if self.of == "counts" else rounding.percent
        return list(map(style, values))

    def columns(self, heading: str, widest: int | None) -> dict[str, Column]:
        """Every column that a table may show, under its name in the summary."""
        name, prefix = self.names
        style = self.style(widest or rounding.widest_in(self.estimate, self.bounds))
        if self.is_exact:
            figures = lows = highs = self.known(self.estimate, None)
            intervals = [""] * len(figures)
        else:
            cells = [self._cells(index, style) for index in range(len(self.estimate))]
            figures, intervals, lows, highs = ([row[at] for row in cells] for at in range(4))
        columns = {
            name: Column(heading, figures),
            f"{prefix}interval": Column(f"{self.percent} interval", intervals, follows=True),
            f"{prefix}low": Column(f"{self.percent} low", lows, follows=True),
            f"{prefix}high": Column(f"{self.percent} high", highs, follows=True),
            "supported": Column("supported", np.where(self.supported, "yes", "no").tolist()),
        }
        if self.truth is not None:
            columns[f"true_{name}"] = Column("truth", self.known(self.truth, widest))
        return columns

    def marks(self) -> list[Marks]:
        estimate = np.where(self.is_shown, np.array(self.estimate, float), np.nan)
        if self.is_exact:
            return [Marks("exact", "exact", estimate)]
        if self.bounds is None:
            return [Marks("estimate", "estimate", estimate)]
        limits = np.where(self.supported, np.nan, self.bounds[:, 1])
        intervals = np.where(self.supported[:, None], self.bounds, np.nan)
        return [
            Marks(f"estimate, {self.percent} interval", "estimate", estimate, intervals),
            Marks("upper bound only", "upper bound", limits, np.outer(limits, [0, 1])),
        ]

    def style(self, widest: int | None) -> rounding.Style:
        return partial(rounding.count, widest=widest) if self.of == "counts" else rounding.percent

    def _cells(self, index: int, style: rounding.Style) -> tuple[str, str, str, str]:
        """A row's figure, its interval, and the interval's two bounds."""
        value, is_shown = self.estimate[index], self.is_shown[index]
        low, high = (np.nan, np.nan) if self.bounds is None else self.bounds[index]
        figure, interval = rounding.with_interval(style, value, low, high)
        digits = rounding.digits_between(low, high)
        bounds = style(low, digits, ROUND_FLOOR), style(high, digits, ROUND_CEILING)
        if self.bounds is None:
            return figure if is_shown else "unsupported", "", *bounds
        if not self.supported[index]:
            limit = rounding.at_most(style, high)
            figure, interval = (figure, limit) if is_shown else (limit, "")
        return figure, interval, *bounds


def wanted(view: View, quantities: tuple[str, ...]) -> tuple[str, ...]:
    """Those of a result's quantities that a table needs. A paper's column has room for one."""
    return quantities[:1] if view.paper and view.columns is None else quantities


def table(
    rows: Selection, parts: Sequence[Figures], wording: Wording, own: Mapping[str, np.ndarray]
) -> Table:
    """`own` holds the further columns of the result's summary, which are counts."""
    first, view = parts[0], rows.view
    alone = f"estimated {first.names[0]}" if view.paper else wording.heading
    offered, usual = _offered(parts, view, alone if len(parts) == 1 and not first.is_exact else "")
    for name, values in own.items():
        style = partial(rounding.exact, widest=view.widest)
        if values.dtype.kind == "f":
            style = partial(rounding.count, widest=view.widest or rounding.widest_in(values))
        offered[name] = Column.of(name, style, values)
    screen = usual
    if first.sample is not None:
        offered["sample"] = Column("in sample", first.known(first.sample, view.widest), quiet=True)
        screen = ["sample", *usual]
    about = wording.if_exact if first.is_exact else joint_basis([("", first.basis)])
    title = wording.of_both if len(parts) > 1 else wording.title.format(first.of)
    columns = list(in_view(view, offered, screen, usual).values())
    return Table.of(rows, f"{title} of the", about + _about_bounds([first]), columns)


def chart(rows: Selection, figures: Figures, wording: Wording) -> Chart:
    series = figures.marks()
    if figures.sample is not None:
        series.append(Marks("sample, uncorrected", "uncorrected", np.array(figures.sample, float)))
    if figures.truth is not None:
        series.append(Marks("truth", "truth", np.array(figures.truth, float)))
    title = rows.chart_title(wording.title.format(figures.of))
    layer = Layer(rows.drawings, series, basis=figures.basis)
    return Chart("log", title, figures.names[0], [layer], rows.glosses)


def joint_table(rows: Selection, parts: Mapping[str, Sequence[Figures]], what: str) -> Table:
    """`what` names the figures: "concentrations", or "non-induced counts"."""
    view, firsts = rows.view, {name: own[0] for name, own in parts.items()}
    shown = {name: in_view(view, *_offered(own, view)) for name, own in parts.items()}
    basis = joint_basis([(name, figures.basis) for name, figures in firsts.items()])
    about = f"The figures are {what}. {basis}{_about_bounds(list(firsts.values()))}"
    return Table.of(rows, "Comparison of the", about, side_by_side(view, shown))


def joint_chart(rows: Selection, parts: Mapping[str, Figures], what: str) -> Chart:
    """A forest plot."""
    layers = [
        Layer(rows.drawings, figures.marks(), name=name, basis=figures.basis)
        for name, figures in parts.items()
    ]
    title = rows.chart_title(f"{what.capitalize()} of the {rows.subject}")
    return Chart("log", title, what[:-1], layers, rows.glosses)


def extended(frame: Any, parts: Sequence[Figures]) -> Any:
    """The DataFrame with these figures as further columns, unrounded, and with what they mean."""
    columns, first = {}, parts[0]
    for figures in parts:
        name, prefix = figures.names
        columns[name] = figures.estimate
        if figures.bounds is not None:
            columns[f"{prefix}low"], columns[f"{prefix}high"] = figures.bounds.T
        if figures.truth is not None:
            columns[f"true_{name}"] = figures.truth
    meanings = [_meaning(first, index) for index in range(len(frame))]
    return frame.assign(**columns, supported=first.supported, **{MEANING: meanings})


def _meaning(figures: Figures, index: int) -> str:
    if figures.is_exact:
        return figures.basis
    high = np.nan if figures.bounds is None else figures.bounds[index, 1]
    if np.isnan(high):
        return f"{'estimate' if figures.supported[index] else 'unsupported'}, {figures.basis}"
    if figures.supported[index]:
        return f"estimate with its {figures.percent} interval, {figures.basis}"
    limit = rounding.plain(figures.style(None)(high, 2, ROUND_CEILING))
    return (
        f"upper bound only: the {figures.names[0]} is at most {limit}, the high end of its "
        f"{figures.percent} interval, {figures.basis}"
    )


def _offered(
    parts: Sequence[Figures], view: View, heading: str = ""
) -> tuple[dict[str, Column], list[str]]:
    """All the columns of one result, and the names of those that a table usually shows."""
    offered: dict[str, Column] = {}
    usual = []
    for figures in parts:
        name, prefix = figures.names
        offered |= figures.columns(heading or name, view.widest)
        usual += [name, *[f"{prefix}interval"] * any(offered[f"{prefix}interval"].cells)]
        usual += [f"true_{name}"] * (figures.truth is not None)
    return offered, usual


def _about_bounds(parts: Sequence[Figures]) -> str:
    if all(figures.bounds is None or figures.supported.all() for figures in parts):
        return ""
    interval = f"{parts[0].percent} interval"
    return f" Where no figure is supported, ≤ gives the high end of the {interval}."


def _as_counted(value: Any, widest: int | None) -> str:
    """Whole, unless it is someone else's concentration that stands in for a count."""
    return rounding.exact(value, widest) if value == int(value) else rounding.number(value)
