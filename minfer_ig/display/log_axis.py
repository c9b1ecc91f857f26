"""A logarithmic x axis on which zeros have a place: at the left, beyond a break."""

import math
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullFormatter

from minfer_ig.display.lettering import type_size

BREAK = "//"
# Fractions of the span of the positive values.
ZERO_GAP, MARGIN = 0.2, 0.04

# A later chart on a shared axis can move the place of zero, so the lines' own values are kept.
_VALUES: WeakKeyDictionary[Line2D, np.ndarray] = WeakKeyDictionary()


def plot(ax: Axes, x: np.ndarray, y: np.ndarray, **style: Any) -> None:
    """`ax.plot`, for values that may be 0. Call `fit` after the last."""
    (line,) = ax.plot(np.full(len(y), np.nan), y, scaley=False, solid_capstyle="butt", **style)
    _VALUES[line] = x


def fit(ax: Axes, points: float) -> None:
    """Fit an axis of this length to what was plotted on it, and on the axes that share it."""
    group = ax.get_shared_x_axes().get_siblings(ax)
    lines = [line for axes in group for line in axes.lines if line in _VALUES]
    values = np.concatenate([np.empty(0), *(_VALUES[line] for line in lines)])
    positive = values[(values > 0) & np.isfinite(values)]
    powers = np.log10(positive) if positive.size else np.zeros(1)
    last = math.ceil(powers.max())
    first = min(math.floor(powers.min()), last - 1)
    span = last - first
    zero = 10 ** (first - ZERO_GAP * span) if (values <= 0).any() else None
    left, margin = zero or 10.0**first, 10 ** (MARGIN * span)
    for line in lines:
        line.set_xdata(np.clip(_VALUES[line], left, 10.0**last * margin))
    ax.set_xlim(left / margin, 10.0**last * margin)
    ax.set_xscale("log")
    _tick(ax, first, last, zero, points / (1 + 2 * MARGIN + ZERO_GAP * bool(zero)))
    position = ((MARGIN + 0.4 * ZERO_GAP) / (1 + ZERO_GAP + 2 * MARGIN), 0)
    for axes in group:
        if zero and all(text.get_text() != BREAK for text in axes.texts):
            axes.annotate(BREAK, position, xycoords="axes fraction", ha="center", va="center")


def _tick(ax: Axes, first: int, last: int, zero: float | None, points: float) -> None:
    """Every tick of every log axis is a power of ten."""

    def label(x: float, _: object = None) -> str:
        power = f"{round(math.log10(x), 2) + 0:g}".replace("-", "−")
        return "0" if x == zero else rf"$\mathdefault{{10^{{{power}}}}}$"

    # The powers of ten that one label takes up.
    taken = (last - first) * 3.6 * type_size("xtick.labelsize") / max(points, 1)
    step = math.ceil(taken)
    clear = math.log10(zero) + 0.55 * taken if zero else first
    ticks = sorted(10.0**power for power in range(last, first - 1, -step) if power >= clear)
    between = [k * 10.0**power for power in range(first, last) for k in range(2, 10)]
    ax.set_xticks([zero, *ticks] if zero else ticks)
    ax.set_xticks(between if step == 1 else [], minor=True)
    ax.xaxis.set_major_formatter(FuncFormatter(label))
    ax.xaxis.set_minor_formatter(NullFormatter())
