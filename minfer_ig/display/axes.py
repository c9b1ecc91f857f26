"""Matplotlib groundwork: axes with a motif on each row, and drawings that fit the rows."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox

from minfer_ig.display.drawing import DOT, STROKE, Drawing
from minfer_ig.errors import InputError

ROW_INCHES = 0.42
ICON_POINTS = 24
GAP_POINTS = 5

# For text that is not ours: dollar signs start no formula, and TeX never sees it.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}


class Icon(Artist):
    """A drawing in the square, in pixels, that `frame` gives each time the figure is drawn."""

    def __init__(self, drawing: Drawing, frame: Callable[[], Bbox]) -> None:
        super().__init__()
        self.set_label(drawing.name)
        self.set_clip_on(False)
        self._frame = frame
        ink = rcParams["text.color"]
        strokes = [Path(stroke) for stroke in drawing.strokes]
        solids = [Path.circle(dot, DOT) for dot in drawing.dots]
        solids += [Path([*head, head[0]], closed=True) for head in drawing.heads]
        self._strokes = PathPatch(Path.make_compound_path(*strokes), fill=False, color=ink)
        self._solids = PathPatch(Path.make_compound_path(*solids), color=ink, linewidth=0)

    def get_window_extent(self, renderer: Any = None) -> Bbox:
        return self._frame()

    def draw(self, renderer: Any) -> None:
        frame = self._frame()
        self._strokes.set_linewidth(STROKE * frame.width / renderer.points_to_pixels(1))
        for patch in (self._strokes, self._solids):
            patch.set_transform(Affine2D().scale(frame.width).translate(frame.x0, frame.y0))
            patch.set_snap(False)
            patch.draw(renderer)


def given_or_new(ax: Axes | None, width: float, height: float) -> Axes:
    """Only a figure that we must make ourselves goes through pyplot, so that it shows."""
    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise InputError(f"ax={ax!r} will not do: pass one Matplotlib Axes, or None.")
    return ax


def row_axes(ax: Axes | None, rows: Sequence[Drawing | str]) -> Axes:
    """Axes whose y = 0, 1, 2, … run downwards, labelled with these names and drawings."""
    drawn = any(isinstance(row, Drawing) for row in rows)
    ax = given_or_new(ax, 7, 1.5 + (ROW_INCHES if drawn else 0.28) * max(len(rows), 2))
    names = [row.name if isinstance(row, Drawing) else row for row in rows]
    ax.set_yticks(range(len(rows)), names, **LITERAL)
    ax.set_ylim(max(len(rows), 1) - 0.5, -0.5)
    side = min(ICON_POINTS, _row_points(ax, len(rows)))
    ax.tick_params(
        axis="y",
        length=0,
        pad=GAP_POINTS + drawn * (side + GAP_POINTS),
        labelsize=min(rcParams["font.size"], 0.8 * side),
    )
    for y, row in enumerate(rows):
        if isinstance(row, Drawing):
            ax.add_artist(Icon(row, _beside_row(ax, y, side)))
        if y % 2 == 0:
            ax.axhspan(y - 0.5, y + 0.5, color="0.5", alpha=0.07, linewidth=0, zorder=0)
    ax.spines[["left", "top", "right"]].set_visible(False)
    ax.grid(axis="x", color="0.5", alpha=0.25, linewidth=0.6)
    ax.grid(axis="y", visible=False)
    ax.set_axisbelow(True)
    return ax


def letters_across(ax: Axes) -> float:
    """About how many letters will fit across the axes, once the rows' names have their room."""
    longest_name = max((len(name.get_text()) for name in ax.get_yticklabels()), default=0)
    return ax.bbox.width / _pixels(ax, 0.55 * rcParams["font.size"]) - longest_name + 4


def headline(ax: Axes, title: str, emblem: Drawing | None = None) -> None:
    """The title and, between it and the data, a key to whatever has a label."""
    keyed: list[Any] = [*ax.lines, *ax.containers]
    keys = [key for key in keyed if not str(key.get_label()).startswith("_")]
    room = letters_across(ax)
    needed = sum(0.83 * len(key.get_label()) + 6 for key in keys)
    columns = 1 if needed > 1.7 * room else 2 if needed > room else max(len(keys), 1)
    if keys:
        ax.legend(
            handles=keys,
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=columns,
            frameon=False,
            fontsize="small",
            borderaxespad=0.6,
            markerscale=0.85,
            borderpad=0,
            handletextpad=0.4,
            columnspacing=1.2,
        )
    pad = 10 + 1.3 * rcParams["font.size"] * math.ceil(len(keys) / columns)
    ax.set_title(title, loc="left", fontsize="medium", fontweight="bold", pad=pad, **LITERAL)
    if emblem:
        ax.add_artist(Icon(emblem, lambda: _left_of(ax, ax.bbox.y1 + _pixels(ax, 14), 24)))


def gallery(ax: Axes | None, drawings: Sequence[Drawing]) -> Axes:
    """The drawings in a grid, each over its name."""
    columns = min(len(drawings), 7 if len(drawings) < 100 else 14)
    rows = math.ceil(len(drawings) / columns)
    cell = 1.05 if columns <= 7 else 0.66
    ax = given_or_new(ax, cell * columns, 1.05 * cell * rows)
    ax.set(xlim=(0, columns), ylim=(rows, 0))
    ax.set_axis_off()
    points = min(_row_points(ax, rows), ax.bbox.width / _pixels(ax, columns))
    for place, drawing in enumerate(drawings):
        y, x = divmod(place, columns)
        ax.add_artist(Icon(drawing, _in_cell(ax, x, y)))
        name = re.sub(" (?=minus|[+-])", "\n", drawing.name)
        size = min(9, points / 5.6 if columns > 7 else points / 7)
        ax.text(x + 0.5, y + 0.68, name, ha="center", va="top", fontsize=size, **LITERAL)
    return ax


def _pixels(ax: Axes, points: float) -> float:
    return points * ax.figure.dpi / 72


def _row_points(ax: Axes, rows: int) -> float:
    return ax.bbox.height / _pixels(ax, max(rows, 1))


def _left_of(ax: Axes, middle: float, points: float) -> Bbox:
    side = _pixels(ax, points)
    return Bbox.from_bounds(
        ax.bbox.x0 - _pixels(ax, GAP_POINTS) - side, middle - side / 2, side, side
    )


def _beside_row(ax: Axes, y: int, points: float) -> Callable[[], Bbox]:
    def frame() -> Bbox:
        middle, below = ax.get_yaxis_transform().transform([(0, y), (0, y + 1)])[:, 1]
        return _left_of(ax, middle, min(points, 0.9 * abs(middle - below) / _pixels(ax, 1)))

    return frame


def _in_cell(ax: Axes, x: int, y: int) -> Callable[[], Bbox]:
    def frame() -> Bbox:
        room = Bbox(ax.transData.transform([(x + 0.15, y + 0.64), (x + 0.85, y + 0.06)]))
        side = min(room.width, room.height)
        return Bbox.from_bounds(room.x0 + (room.width - side) / 2, room.y0, side, side)

    return frame
