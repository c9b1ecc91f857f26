"""Draw a `Chart`: marks on a log axis, bars or lines. Shapes differ, and not only colours."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import Bbox

from minfer_ig.display import lettering, log_axis, rounding
from minfer_ig.display.canvas import Canvas, Heading, check_colours
from minfer_ig.display.chart import Chart, Layer, Marks, joint_basis
from minfer_ig.display.drawing import Drawing, key_to_types, row_name
from minfer_ig.display.icons import Icon
from minfer_ig.display.rows import Side
from minfer_ig.display.symbols import COLOURS
from minfer_ig.display.text import name_of

ORANGE, GREY = "#e69f00", "#858585"
LINE_STYLES = ("-", "--", ":", "-.")

# A marker for each meaning, and its size against the style's. An interval's caps are drawn over
# all of these, and stand taller, so that no marker can hide a narrow interval.
MARKERS: dict[str, dict[str, Any]] = {
    "estimate": {"marker": "o", "size": 0.7, "zorder": 4},
    "exact": {"marker": "D", "size": 0.9, "zorder": 3},
    "upper bound": {"marker": "<", "size": 1, "markerfacecolor": "none"},
    "lower bound": {"marker": ">", "size": 1, "markerfacecolor": "none", "color": GREY},
    "uncorrected": {"marker": "x", "size": 0.9, "color": GREY},
    "unbiased": {"marker": "+", "size": 1.6},
    "significant": {"marker": "s", "size": 0.85},
    "not significant": {"marker": "s", "size": 0.85, "markerfacecolor": "none"},
    "above": {"marker": "^", "size": 1.1},
    "below": {"marker": "v", "size": 1.1},
}
MARKERS["truth"] = {**MARKERS["exact"], "color": ORANGE}
INTERVAL_CAP = {"marker": "|", "size": 1.6, "zorder": 5}


class Drawn(Artist):
    """Stays on the axes, unseen, so that a later chart on them can join this one."""

    def __init__(self, chart: Chart, canvas: Canvas, parts: Sequence[Any]) -> None:
        super().__init__()
        self.set_visible(False)
        self.chart, self.canvas, self.parts = chart, canvas, parts


def show(ax: Any, chart: Chart, color: Any, label: Any, title: Any) -> Axes:
    """Draw the chart with the user's options, in lanes beside any like it that the axes hold."""
    chart = replace(chart, layers=_dressed(chart.layers, color, label))
    canvas = Canvas.on(ax)
    for earlier in [artist for artist in canvas.ax.artists if isinstance(artist, Drawn)]:
        if (earlier.chart.form, earlier.chart.quantity) == (chart.form, chart.quantity):
            for part in (earlier, *earlier.parts):
                part.remove()
            chart, canvas = _joined(earlier.chart, chart), earlier.canvas
    chart = chart if title is None else replace(chart, title=str(title))
    ax = canvas.ax
    before = {*map(id, ax.get_children()), *map(id, ax.containers)}
    _draw(canvas, chart)
    lettering.find_fonts(ax)
    bars = [container for container in ax.containers if id(container) not in before]
    before |= {id(bar) for container in bars for bar in container}
    parts = [child for child in ax.get_children() if id(child) not in before]
    ax.add_artist(Drawn(chart, canvas, [*bars, *(p for p in parts if p is not ax.get_legend())]))
    return ax


def _dressed(layers: Sequence[Layer], color: Any, label: Any) -> list[Layer]:
    colors = check_colours(color, len(layers))
    own = "" if label is None else name_of(label)
    return [
        replace(layer, color=each, name=": ".join(filter(None, [own, layer.name])))
        for layer, each in zip(layers, colors, strict=True)
    ]


def _joined(first: Chart, second: Chart) -> Chart:
    """Both charts' layers. A title that is true of only one of them gives way."""
    return replace(
        second,
        title=first.title if first.title == second.title else "",
        layers=[*first.layers, *second.layers],
        aliases=[*first.aliases, *second.aliases],
        warnings=[*first.warnings, *second.warnings],
    )


def _draw(canvas: Canvas, chart: Chart) -> None:
    ax, layers, em = canvas.ax, _coloured(chart.layers), lettering.type_size()
    rows = list({row_name(row): row for layer in layers for row in layer.rows}.values())
    count, lanes = max(len(rows), 1), 1 if chart.form == "lines" else len(layers)
    types = key_to_types([*rows * canvas.names_rows, chart.emblem])
    keys = _keys(chart.form, layers) + [
        (one, f"type {one.name}" if one.size == 1 else f"{one.name} edge") for one in types
    ]
    emblem = 3.2 * em * bool(chart.emblem)
    width = canvas.room[0]
    basis = joint_basis([(layer.name, layer.basis) for layer in layers])
    heading = Heading.fitted(width - emblem, chart.title, chart.warnings, keys, basis)
    around = max(heading.height, emblem) + 3.6 * em  # above the rows, and below
    wanted = Side.wanted_pitch(rows, dict(chart.aliases), width)
    canvas.ask_for(around + max(count, 2) * max(wanted, em * (lanes + 0.6)))
    canvas.step_aside(above=max(heading.height, emblem))
    pitch = max(canvas.room[1] - around * canvas.gives_way, em) / count

    side = Side.fitted(rows, dict(chart.aliases), width, pitch)
    side.put_on(canvas)
    beside = side.width * canvas.names_rows
    overhang = beside if canvas.gives_way and rows else canvas.step_aside(left=beside)
    heading.put_on(ax, overhang)
    if chart.emblem:
        _put_emblem(canvas, chart.emblem, emblem)
    across = max(width - overhang - em, 4 * em)
    size, quantity = lettering.type_size("axes.labelsize"), f"{chart.quantity} (log scale)"
    if chart.form != "log" or lettering.width(quantity, size) > across:
        quantity = chart.quantity
    ax.set_xlabel(lettering.wrapped(quantity, across, size))
    if side.step > 1:
        ax.set_ylabel(f"one row in {side.step:,} is named", fontsize=lettering.small_type())

    y_of = {row_name(row): y for y, row in enumerate(rows)}
    lane = 0.8 / lanes
    scale = float(np.clip(pitch * lane / 1.6, 1.5, rcParams["lines.markersize"]))
    captions: list[tuple[str, float, float]] = []
    for number, layer in enumerate(layers):
        y = np.array([y_of[row_name(row)] for row in layer.rows], float)
        y += (number % lanes - (lanes - 1) / 2) * lane
        if chart.form == "bars":
            _bars(ax, layer, y, 0.7 * lane, thin=side.step > 1)
            if pitch / lanes >= lettering.small_type():
                lengths = np.nansum([marks.values for marks in layer.series], axis=0)
                captions += zip(layer.captions, lengths.tolist(), y, strict=True)
        else:
            if chart.form == "lines":
                on_line = [marks.values for marks in layer.series if "significant" in marks.meaning]
                values = np.fmax.reduce(on_line)
                ax.plot(values, y, scaley=False, **_line_style(layer, number))
            _marks(ax, layer, y, scale, log=chart.form == "log", alone=len(layers) == 1)
    values = np.concatenate([marks.values for layer in layers for marks in layer.series])
    if not (captions or np.isfinite(values).any()):
        ax.set_xticks([])
        ax.text(0.5, 0.5, "nothing to show", ha="center", va="center", transform=ax.transAxes)
    elif chart.form == "log":
        log_axis.fit(ax, across)
    else:
        _fit_linear_axis(ax, values[np.isfinite(values)], captions, across)


def _coloured(layers: Sequence[Layer]) -> list[Layer]:
    free = cycle(COLOURS)
    return [replace(one, color=next(free)) if one.color is None else one for one in layers]


def _keys(form: str, layers: Sequence[Layer]) -> list[tuple[Any, str]]:
    """A key to each result that has a name, and to each meaning where there is a choice."""
    alone, scale = len(layers) == 1, rcParams["lines.markersize"]
    names, meanings = [], {}
    for number, layer in enumerate(layers):
        if layer.name:
            line = Line2D([], [], **_line_style(layer, number))
            names.append((line if form == "lines" else Patch(color=layer.color), layer.name))
        ink = layer.color if alone else rcParams["text.color"]
        for marks in layer.series:
            if marks.label and np.isfinite(marks.values).any():
                style = _style(MARKERS[marks.meaning], ink, scale, alone=alone)
                line_style: Any = "" if marks.bounds is None else _interval_style(marks)
                meanings[marks.label] = (
                    Patch(facecolor=style.get("markerfacecolor", ink), edgecolor=ink)
                    if form == "bars"
                    else Line2D([], [], linestyle=line_style, **style)
                )
    is_plain = len({marks.label for layer in layers for marks in layer.series}) == 1
    return names + ([] if is_plain else [(key, label) for label, key in meanings.items()])


def _style(marker: dict[str, Any], color: Any, scale: float, *, alone: bool) -> dict[str, Any]:
    """Among several results, a colour tells whose a mark is, and nothing else."""
    style = {"color": color, **marker} if alone else {**marker, "color": color}
    style["markersize"] = style.pop("size") * scale
    return {"markeredgewidth": scale / 5.5, "linewidth": scale / 4.5, **style}


def _line_style(layer: Layer, number: int) -> dict[str, Any]:
    return {"color": layer.color, "linestyle": LINE_STYLES[number % len(LINE_STYLES)]}


def _interval_style(marks: Marks) -> Any:
    return ":" if marks.meaning == "upper bound" else "-"


def _marks(ax: Axes, layer: Layer, y: np.ndarray, scale: float, *, log: bool, alone: bool) -> None:
    def plot(x: np.ndarray, y: np.ndarray, marker: dict[str, Any], **more: Any) -> None:
        style = {**_style(marker, layer.color, scale, alone=alone), **more}
        if log:
            log_axis.plot(ax, x, y, **style)
        else:
            ax.plot(x, y, scaley=False, **style)

    name = layer.name
    for marks in layer.series:
        if not (shown := np.isfinite(marks.values)).any():
            continue
        label, name = name or marks.label, ""
        plot(marks.values[shown], y[shown], MARKERS[marks.meaning], linestyle="", label=label)
        if marks.bounds is not None:
            line = _interval_style(marks)
            bounds_and_gaps = np.column_stack([marks.bounds[shown], np.full(shown.sum(), np.nan)])
            cap = INTERVAL_CAP if line == "-" else {"size": 0}
            plot(bounds_and_gaps.ravel(), y[shown].repeat(3), cap, linestyle=line)


def _bars(ax: Axes, layer: Layer, y: np.ndarray, height: float, *, thin: bool) -> None:
    name = layer.name
    for marks in layer.series:
        if not (shown := np.isfinite(marks.values)).any():
            continue
        label, name = name or marks.label, ""
        fill = MARKERS[marks.meaning].get("markerfacecolor", layer.color)
        at, lengths = y[shown], marks.values[shown]
        if thin:  # too thin to look hollow, so pale instead
            alpha = 1 if fill is layer.color else 0.3
            ax.hlines(at, 0, lengths, colors=layer.color, alpha=alpha, label=label)
        else:
            ax.barh(at, lengths, height, label=label, facecolor=fill, edgecolor=layer.color)


def _fit_linear_axis(
    ax: Axes, values: np.ndarray, captions: Sequence[tuple[str, float, float]], points: float
) -> None:
    """An axis through 0, with room for each caption beyond the end of its bar."""
    small = lettering.small_type()
    low, high = values.min(initial=0), values.max(initial=0)
    high += low == high
    left, right = low - 0.05 * (high - low) * (low < 0), high + 0.05 * (high - low)
    fractions = [min((lettering.width(text, small) + 6) / points, 0.8) for text, _, _ in captions]
    # A long caption with no bar goes to the side that has room already.
    leftwards = [
        x < 0 or (x == 0 and fraction > 0.45 and -low > high)
        for fraction, (_, x, _) in zip(fractions, captions, strict=True)
    ]
    for _ in range(12):  # each widening of the range calls for a smaller one
        for fraction, back, (_, x, _) in zip(fractions, leftwards, captions, strict=True):
            reach = fraction * (right - left)
            left, right = (min(left, x - reach), right) if back else (left, max(right, x + reach))
    for back, (text, x, y) in zip(leftwards, captions, strict=True):
        ax.annotate(
            text,
            (x, y),
            (-3 if back else 3, 0),
            textcoords="offset points",
            ha="right" if back else "left",
            va="center",
            fontsize=small,
            **lettering.LITERAL,
        )
    ax.set_xlim(left, right)
    ax.axvline(0, color=GREY, linewidth=0.8)
    widest = 6 if max(-left, right) < 1e6 else 0  # all the ticks in one notation

    def label(x: float, _: object = None) -> str:
        return rounding.short(x, widest=widest)

    size = lettering.type_size("xtick.labelsize")
    taken = max(lettering.width(label(end), size) for end in (left, right)) + size
    ax.xaxis.set_major_locator(MaxNLocator(int(np.clip(points / taken, 2, 8)), steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(FuncFormatter(label))


def _put_emblem(canvas: Canvas, drawing: Drawing, points: float) -> None:
    def frame() -> Bbox:
        side, box = canvas.pixels(0.85 * points), canvas.ax.bbox
        return Bbox.from_bounds(box.x1 - side, box.y1 + 0.1 * side, side, side)

    canvas.ax.add_artist(Icon(drawing, frame))
