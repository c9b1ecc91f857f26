"""The symbol of each vertex type: a shape and a fill, which survive black ink, and a colour."""

from typing import NamedTuple

import numpy as np

from minfer_ig.display.layouts import Point

Outline = tuple[Point, ...]

# Okabe and Ito's colours, for the results in a chart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777")
# Others, so that no type is taken for a result. Their number is prime to that of shapes and fills.
TYPE_COLOURS = ("#8856a7", "#999933", "#44aa99", "#cc6677", "#8c6d31", "#88ccee", "#777777")


class Symbol(NamedTuple):
    """The rim is drawn, and the core is filled."""

    rim: Outline
    core: Outline
    colour: str


def _polygon(radii: list[float], turn: float = 0) -> np.ndarray:
    """Corners at equal angles, anticlockwise from the top."""
    angles = 2 * np.pi * (np.arange(len(radii)) + turn) / len(radii)
    return np.column_stack([-np.sin(angles), np.cos(angles)]) * np.array(radii)[:, None]


_SHAPES = (
    _polygon([0.95] * 20),
    _polygon([1.15] * 4, turn=0.5),
    _polygon([1.15] * 4),
    _polygon([1.25] * 3),
    _polygon([1.25] * 3, turn=0.5),
    _polygon([1.25, 0.65] * 5),
    _polygon([1.15, 1.15, 0.6] * 4, turn=-0.5),
    _polygon([1.15, 1.15, 0.6] * 4, turn=1),
)


def symbol(number: int, centre: Point, radius: float) -> Symbol:
    """The symbol of a family's nth type. Neighbours in the order differ in both shape and fill."""
    rim = _SHAPES[(number % 4 + number // 16 * 4) % len(_SHAPES)]
    left_half = np.column_stack([np.minimum(rim[:, 0], 0), rim[:, 1]])
    core = (rim, rim[:0], left_half, 0.4 * rim)[(number + number // 4) % 4]
    colour = TYPE_COLOURS[number % len(TYPE_COLOURS)]
    return Symbol(outline(*(centre + radius * rim)), outline(*(centre + radius * core)), colour)


def outline(*points: np.ndarray) -> Outline:
    return tuple((float(x), float(y)) for x, y in points)
