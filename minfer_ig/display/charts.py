"""Charts with one row a motif: marks on a log axis, and bars. Shapes differ, not only colours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from minfer_ig.display import log_axis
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
    y = np.arange(len(rows))
    for marks in series:
        shown = np.isfinite(marks.values)
        if not shown.any():
            continue
        style = MARKS[marks.shape]
        label = marks.label if len(series) > 1 else ""
        log_axis.plot(ax, marks.values[shown], y[shown], linestyle="", label=label, **style)
        if marks.ends is not None:
            ends_and_gaps = np.column_stack([marks.ends[shown], np.full(shown.sum(), np.nan)])
            line = {"color": style["color"], "linestyle": ":" if marks.shape == "limit" else "-"}
            log_axis.plot(ax, ends_and_gaps.ravel(), y[shown].repeat(3), zorder=1.8, **line)
    log_axis.fit(ax, percent)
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
