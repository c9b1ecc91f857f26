"""Charts with one row a motif: marks on a log axis, and bars. Shapes differ, not only colours."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogFormatterSciNotation, MaxNLocator, NullFormatter

from minfer_ig.display.axes import LITERAL, headline, row_axes
from minfer_ig.display.drawing import Drawing
from minfer_ig.display.rounding import short

BLUE, ORANGE, GREY = "#1f6fb2", "#d9690f", "#858585"
MARKS: dict[str, dict[str, Any]] = {
    "dot": {"marker": "o", "color": BLUE, "markersize": 6, "zorder": 4},
    "limit": {"marker": "<", "color": BLUE, "markersize": 7, "markerfacecolor": "white"},
    "ring": {"marker": "o", "color": GREY, "markersize": 6, "markerfacecolor": "none"},
    "halo": {"marker": "o", "color": GREY, "markersize": 10, "markerfacecolor": "none"},
    "bar": {"marker": "|", "color": ORANGE, "markersize": 15, "markeredgewidth": 2, "zorder": 3},
}
MOST_TICKS = 7


@dataclass(frozen=True)
class Marks:
    """A value for each row, NaN for none, and perhaps a line from a low end to a high one."""

    label: str
    shape: str
    values: np.ndarray
    ends: np.ndarray | None = None


def log_chart(
    ax: Axes | None,
    rows: Sequence[Drawing],
    series: Sequence[Marks],
    title: str,
    quantity: str,
    *,
    percent: bool = False,
) -> Axes:
    ax = row_axes(ax, rows)
    drawn = [part.ravel() for m in series for part in (m.values, m.ends) if part is not None]
    zero = _log_axis(ax, np.concatenate(drawn), percent)
    y = np.arange(len(rows))
    for marks in series:
        shown = np.isfinite(marks.values)
        if not shown.any():
            continue
        style = MARKS[marks.shape]
        label = marks.label if len(series) > 1 else ""
        ax.plot(np.maximum(marks.values, zero)[shown], y[shown], ls="", label=label, **style)
        if marks.ends is not None:
            low, high = np.clip(marks.ends[shown], zero, ax.get_xlim()[1]).T
            dashes: Any = "dotted" if marks.shape == "limit" else "solid"
            ax.hlines(y[shown], low, high, style["color"], dashes, linewidth=1.6, zorder=1.5)
    ax.set_xlabel(f"{quantity} (log scale)")
    headline(ax, title)
    return ax


def bar_chart(
    ax: Axes | None,
    rows: Sequence[Drawing | str],
    values: np.ndarray,
    captions: Sequence[str],
    title: str,
    quantity: str,
    *,
    groups: Mapping[str, np.ndarray] | None = None,
    emblem: Drawing | None = None,
) -> Axes:
    """Bars from 0, each with a caption. Of two `groups` of rows, the second is hollow."""
    ax = row_axes(ax, rows)
    y, known = np.arange(len(rows)), np.isfinite(values)
    for (label, members), fill in zip(
        (groups or {"": known}).items(), (BLUE, "none"), strict=False
    ):
        if (shown := members & known).any():
            ax.barh(y[shown], values[shown], 0.56, label=label, facecolor=fill, edgecolor=BLUE)
    lengths = np.where(known, values, 0)
    for row, (length, caption) in enumerate(zip(lengths, captions, strict=True)):
        ax.annotate(
            caption,
            (length, row),
            (4 if length >= 0 else -4, 0),
            textcoords="offset points",
            ha="left" if length >= 0 else "right",
            va="center",
            fontsize="small",
            **LITERAL,
        )
    left, right = lengths.min(initial=0), lengths.max(initial=0)
    span = right - left or 1
    room_for_words = 0.6 * span * (not known.all())
    ax.set_xlim(left - 0.2 * span * (left < 0), max(right + 0.2 * span, room_for_words))
    ax.axvline(0, color=GREY, linewidth=0.8)
    ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda x, _: short(x)))
    ax.set_xlabel(quantity)
    headline(ax, title, emblem)
    return ax


def _log_axis(ax: Axes, values: np.ndarray, percent: bool) -> float:
    """Fit the axis to the values, and return the place, beyond a break, where zeros stand."""
    positive = values[(values > 0) & np.isfinite(values)]
    powers = np.log10(positive) if positive.size else np.zeros(1)
    last = math.ceil(powers.max())
    first = min(math.floor(powers.min()), last - 1)
    span = last - first
    zero = 10 ** (first - 0.14 * span)
    ticks = [10.0**power for power in range(last, first - 1, -math.ceil((span + 1) / MOST_TICKS))]
    minor = [k * 10.0**power for power in range(first, last) for k in range(2, 10)]
    has_zeros = bool((values <= 0).any())
    scientific = LogFormatterSciNotation()

    def label(x: float, _: object) -> str:
        if x == zero:
            return "0"
        if percent:
            return f"{short(100 * x)}%"
        return short(x) if first >= -4 and last <= 5 else scientific(x)

    ax.set_xscale("log")
    ax.set_xticks([zero] * has_zeros + ticks[::-1])
    ax.set_xticks(minor * (span < MOST_TICKS), minor=True)
    scientific.set_axis(ax.xaxis)
    ax.xaxis.set_major_formatter(FuncFormatter(label))
    ax.xaxis.set_minor_formatter(NullFormatter())
    margin = 10 ** (0.03 * span)
    ax.set_xlim((zero if has_zeros else 10.0**first) / margin, 10.0**last * margin)
    if has_zeros:
        place = (10 ** (first - 0.07 * span), 0)
        ax.annotate("//", place, xycoords=("data", "axes fraction"), ha="center", va="center")
    return zero
