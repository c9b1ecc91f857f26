"""A motif's drawing: one geometry of dots, strokes and arrowheads for SVG, TikZ and Matplotlib.

An arc has a head, a mutual pair has two, and a negative edge is dashed. Nothing needs colour.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise

import igraph
import numpy as np

from minfer_ig.display.layouts import Point, place_vertices

# Lengths are shares of the side of the drawing's square.
DOT = 0.08
STROKE = 0.04
MARGIN = 0.1
HEAD_LENGTH, HEAD_HALF_WIDTH = 0.2, 0.08

Outline = tuple[Point, ...]


@dataclass(frozen=True)
class Drawing:
    """A named picture in the unit square, y upwards."""

    name: str
    dots: Outline
    strokes: tuple[Outline, ...]
    heads: tuple[Outline, ...]

    def svg(self, pixels: int) -> str:
        """Inline SVG in the colour of the text around it, so that it follows the theme."""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{pixels}" height="{pixels}" '
            f'viewBox="0 0 100 100" role="img" aria-label="{escape(self.name)}">'
            f"{self.svg_shapes()}</svg>"
        )

    def svg_shapes(self) -> str:
        def path(outlines: tuple[Outline, ...]) -> str:
            return "".join(
                "M" + " ".join(f"{100 * x:.3g} {100 - 100 * y:.3g}" for x, y in outline)
                for outline in outlines
            )

        dots = "".join(path(((dot,),)) + "h.01" for dot in self.dots)
        heads = f'<path d="{path(self.heads)}" fill="currentColor"/>' if self.heads else ""
        return (
            f'<path d="{path(self.strokes)}" stroke="currentColor" '
            f'stroke-width="{100 * STROKE:g}"/>'
            f'<path d="{dots}" stroke="currentColor" stroke-width="{200 * DOT:g}" '
            f'stroke-linecap="round"/>{heads}'
        )

    def tikz(self, millimetres: float) -> str:
        """A TikZ picture that needs no TikZ library, centred on the line of text."""

        def path(outlines: tuple[Outline, ...], ending: str = "") -> str:
            return " ".join(
                "--".join(f"({x:.2f},{y:.2f})" for x, y in outline) + ending for outline in outlines
            )

        dots = path(tuple((dot,) for dot in self.dots), f"circle({DOT})")
        return (
            rf"\tikz[x={millimetres:g}mm,y={millimetres:g}mm,"
            rf"baseline={{{millimetres / 2:g}mm-.5ex}},line width={STROKE * millimetres:.2f}mm]"
            rf"{{\useasboundingbox(0,0)rectangle(1,1);\draw{path(self.strokes)};"
            rf"\fill{dots}{path(self.heads, '--cycle')};}}"
        )


def draw(name: str, graph: igraph.Graph, types: Sequence[object] | None = None) -> Drawing:
    """The drawing of a connected graph of 3 to 5 vertices; an edge "sign" below 0 is dashed."""
    dots = MARGIN + (1 - 2 * MARGIN) * np.array(place_vertices(graph))
    arcs = set(graph.get_edgelist()) if graph.is_directed() else set()
    strokes, heads = [], []
    for edge in graph.es:
        a, b = edge.tuple
        along = (dots[b] - dots[a]) / np.linalg.norm(dots[b] - dots[a])
        start, end = dots[a], dots[b]
        if (a, b) in arcs:
            heads.append(_head(end - DOT * along, along))
            end = end - (DOT + HEAD_LENGTH / 2) * along
        if (b, a) in arcs:
            if a > b:
                continue
            start = start + (DOT + HEAD_LENGTH / 2) * along
        if edge.attributes().get("sign", 1) < 0:
            strokes += _dashes(start + DOT * along, end - DOT * along)
        else:
            strokes.append(_outline(start, end))
    return Drawing(name, _outline(*dots), tuple(strokes), tuple(heads))


def _head(tip: np.ndarray, along: np.ndarray) -> Outline:
    base = tip - HEAD_LENGTH * along
    across = HEAD_HALF_WIDTH * np.array([-along[1], along[0]])
    return _outline(tip, base + across, base - across)


def _dashes(start: np.ndarray, end: np.ndarray) -> list[Outline]:
    """Evenly spaced dashes, with a gap at either end."""
    # A diagonal gets four, so that two of them cross in a gap and make no false dot.
    dashes = 4 if np.linalg.norm(end - start) > 0.8 else 3
    pieces = list(pairwise(np.linspace(start, end, 2 * dashes + 2)))
    return [_outline(*piece) for piece in pieces[1::2]]


def _outline(*points: np.ndarray) -> Outline:
    return tuple((float(x), float(y)) for x, y in points)
