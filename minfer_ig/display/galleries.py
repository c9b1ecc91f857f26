"""Grids of drawings on Matplotlib axes."""

import math
import re
from collections.abc import Callable, Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from minfer_ig.display import lettering
from minfer_ig.display.canvas import GAP, TALLEST, Canvas, Heading, check_colours
from minfer_ig.display.drawing import Drawing, key_to_types
from minfer_ig.display.icons import Icon
from minfer_ig.display.layouts import Point
from minfer_ig.display.scenes import Scene
from minfer_ig.display.selection import for_gallery
from minfer_ig.display.symbols import COLOURS
from minfer_ig.display.text import BETWEEN_TYPES


def gallery(ax: Any, drawings: Sequence[Drawing]) -> Axes:
    """The drawings in a grid, each over its name."""
    canvas, (drawings, omission) = Canvas.on(ax), for_gallery(drawings)
    size = lettering.small_type()
    ems, gap = (4.2, 2 * GAP) if len(drawings) < 100 else (2.8, GAP)
    icon = ems * size * max((drawing.zoom for drawing in drawings), default=1)
    names = [lettering.with_true_minus(drawing.name) for drawing in drawings]
    words = {word for name in names for word in re.split(f" |{BETWEEN_TYPES}", name)}
    across = max([icon + gap, *(lettering.width(word, size) + gap / 2 for word in words)])
    names = [lettering.wrapped(name, max(across - gap / 2, 1.6 * icon), size) for name in names]
    across = max([across, *(lettering.width(name, size) + gap / 2 for name in names)])
    down = icon + max((lettering.height(name, size) for name in names), default=0) + gap
    keys = [(one, one.name) for one in key_to_types(drawings)]
    heading = Heading.fitted(canvas.room[0], omission, (), keys)

    columns, shrink, tall = _lay_out(canvas, heading, len(drawings), across, down)
    ax, foot = canvas.ax, 1 - (down - icon - gap / 2) * shrink / tall
    for index, (drawing, name) in enumerate(zip(drawings, names, strict=True)):
        y, x = divmod(index, columns)
        ax.add_artist(Icon(drawing, _within(ax, x + 0.1, y + 0.04, x + 0.9, y + foot - 0.04)))
        style = {"ha": "center", "va": "top", "fontsize": shrink * size, **lettering.LITERAL}
        ax.text(x + 0.5, y + foot, name, **style)
    heading.put_on(ax)
    lettering.find_fonts(ax)
    return ax


def surroundings(
    ax: Any, scenes: Sequence[Scene], title: str, warnings: Sequence[str], color: Any
) -> Axes:
    """The scenes in a grid. Their ids and captions are left out where they would be too small."""
    (color,) = check_colours(color, 1)
    canvas, size = Canvas.on(ax), lettering.small_type()
    drawings = [drawing for scene in scenes for drawing in (scene.motif, scene.ties)]
    keys = [(one, one.name) for one in key_to_types(drawings)]
    if color is None:
        color = rcParams["text.color"] if keys else COLOURS[1]  # the types have the colours
    heading = Heading.fitted(canvas.room[0], title, warnings, keys)
    side = math.floor(canvas.room[0] / max(canvas.room[0] // (15 * size), 2)) or 1
    tags, captions = _tags_and_captions(scenes, side, size)
    down = side + max((lettering.height(text, size) for text in captions), default=0) + GAP
    columns, shrink, _ = _lay_out(canvas, heading, len(scenes), side, down)
    ax, size = canvas.ax, max(shrink * size, lettering.SMALLEST_TYPE)
    ax.set_aspect(down / side, anchor="NW")
    style: dict[str, Any] = {"fontsize": size, **lettering.LITERAL}
    for index, (scene, own_tags, caption) in enumerate(zip(scenes, tags, captions, strict=True)):
        y, x = divmod(index, columns)
        frame, foot = _within(ax, x, y, x + 1, y + side / down), y + side / down
        ax.add_artist(Icon(scene.surroundings, frame, pale=True))
        ax.add_artist(Icon(scene.instance, frame, color))
        room = np.array([side, down - side]) * shrink
        taken = lettering.width(caption, size), lettering.height(caption, size)
        if has_caption := (taken <= room).all():
            ax.text(x + 0.5, foot, caption, ha="center", va="top", alpha=0.7, **style)
        if shrink * side >= 9 * size and (has_caption or own_tags is scene.names):
            for tag, (right, up) in zip(own_tags, scene.instance.dots, strict=True):
                at = (x + right, foot - up * side / down)
                _put_tag(ax, tag, at, (right - 0.5, up - 0.5), 0.055 * shrink * side, style)
    heading.put_on(ax)
    lettering.find_fonts(ax)
    return ax


def _tags_and_captions(
    scenes: Sequence[Scene], side: float, size: float
) -> tuple[list[Sequence[str]], list[str]]:
    """Short ids stand beside their vertices. Long ones stand below, after a letter."""
    if all(lettering.width(name, size) <= side / 4 for scene in scenes for name in scene.names):
        return [scene.names for scene in scenes], [scene.caption for scene in scenes]
    letters, captions = ascii_lowercase[: scenes[0].motif.size], []
    for scene in scenes:
        names = (lettering.clipped(name, side - 3 * size, size) for name in scene.names)
        lines = (f"{letter}: {name}" for letter, name in zip(letters, names, strict=True))
        captions.append("\n".join([*lines, scene.caption]))
    return [letters] * len(scenes), captions


def _put_tag(ax: Axes, tag: str, at: Point, outwards: Point, gap: float, style: Any) -> None:
    right, up = np.sign(np.trunc(25 * np.array(outwards))).astype(np.int64)
    up += right == up == 0
    ax.annotate(
        tag,
        at,
        np.array([right, up]) * gap / math.hypot(right, up),
        textcoords="offset points",
        ha=("center", "left", "right")[right],
        va=("center", "bottom", "top")[up],
        bbox={"facecolor": ax.get_facecolor(), "alpha": 0.8, "pad": 0.3, "linewidth": 0},
        **style,
    )


def _lay_out(
    canvas: Canvas, heading: Heading, count: int, across: float, down: float
) -> tuple[int, float, float]:
    """Give the axes a unit for each cell, which wants to be `across` by `down` points.

    Returns the number of columns, the fraction of that size that there is room for, and the height
    of a row. A figure of ours that would be too tall for a page grows wider.
    """
    count = max(count, 1)
    canvas.step_aside(above=heading.height)
    if canvas.is_ours:
        most_rows = max((TALLEST - heading.height - 2 * GAP) // down, 1)
        columns = int(min(max(canvas.room[0] // across, math.ceil(count / most_rows)), count))
        canvas.ask_for(heading.height + down * math.ceil(count / columns), across * columns)
    width, height = canvas.room
    height = max(height - heading.height * canvas.gives_way, GAP)

    def scale(columns: int) -> float:
        return round(min(width / columns / across, height / math.ceil(count / columns) / down), 6)

    columns = max(range(count, 0, -1), key=scale)
    rows = math.ceil(count / columns)
    canvas.ax.set(xlim=(0, columns), ylim=(rows, 0))
    canvas.ax.set_axis_off()
    return columns, min(scale(columns), 1), height / rows


def _within(ax: Axes, left: float, top: float, right: float, foot: float) -> Callable[[], Bbox]:
    def frame() -> Bbox:
        room = Bbox(ax.transData.transform([(left, foot), (right, top)]))
        side = min(room.width, room.height)
        return Bbox.from_bounds(room.x0 + (room.width - side) / 2, room.y0, side, side)

    return frame
