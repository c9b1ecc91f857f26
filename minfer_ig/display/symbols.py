"""How types look. Each has a colour, and a form that survives black ink.

A vertex type's form is a shape with a fill, and an edge type's is a pattern of line.
"""

from typing import NamedTuple

import numpy as np

from minfer_ig.display.layouts import Point

Outline = tuple[Point, ...]

# Okabe and Ito's colours, for the results in a chart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777")
# Others, so that no type is taken for a result. Their number is prime to that of shapes and fills.
TYPE_COLOURS = ("#8856a7", "#999933", "#44aa99", "#cc6677", "#8c6d31", "#88ccee", "#777777")
# For edge types: middle tones, which show on a light and on a dark ground. The first is not a
# chart's blue.
LINE_COLOURS = (
    "#b04fc2",
    "#dc5b2f",
    "#2f9e55",
    "#3a7dc9",
    "#b08900",
    "#169ba8",
    "#d1477f",
    "#808080",
)


class Symbol(NamedTuple):
    """The rim is drawn, and the core is filled."""

    rim: Outline
    core: Outline
    colour: str


class Lines(NamedTuple):
    """The edges of one colour. None is the colour of the text."""

    strokes: tuple[Outline, ...]
    heads: tuple[Outline, ...]
    colour: str | None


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


# One period of each edge type's line, as strokes. x runs along it from 0 to 1, and y across it.
_PATTERNS: tuple[tuple[Outline, ...], ...] = (
    (((0, 0), (1, 0)),),  # solid
    (((0.2, 0), (0.8, 0)),),  # dashed
    (((0, 0), (0.25, 1), (0.75, -1), (1, 0)),),  # zigzag
    (((0.14, 0), (0.36, 0)), ((0.64, 0), (0.86, 0))),  # dotted
    (((0, 0), (1, 0)), ((0.5, -1.5), (0.5, 1.5))),  # with crossties
    (((0.25, -1.5), (0.25, 1.5)), ((0.75, -1.5), (0.75, 1.5))),  # crossties alone
    (((0, 0), (0.25, 0)), ((0.42, 0), (0.58, 0)), ((0.75, 0), (1, 0))),  # dashes and dots
    (((0.15, -1), (0.85, 1)),),  # slanted
)


def patterned_line(number: int, start: np.ndarray, end: np.ndarray, period: float) -> list[Outline]:
    """The strokes of a family's nth edge type, in a whole number of periods."""
    if number == 0:
        return [outline(start, end)]
    length = np.linalg.norm(end - start)
    periods = max(round(length / period), 2)
    along, across = (end - start) / periods, (end - start)[::-1] * (1, -1) * period / length / 6
    return [
        outline(*(start + (turn + x) * along + y * across for x, y in stroke))
        for turn in range(periods)
        for stroke in _PATTERNS[number]
    ]


def outline(*points: np.ndarray) -> Outline:
    return tuple((float(x), float(y)) for x, y in points)
