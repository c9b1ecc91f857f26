"""A motif's drawing: one geometry of dots, strokes and arrowheads for SVG, TikZ and Matplotlib.

An arc has a head, a mutual pair has two, a negative edge is dashed, and a vertex with a type has
that type's symbol. Nothing needs colour.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from itertools import pairwise

import igraph
import numpy as np

from minfer_ig.display.layouts import place_vertices
from minfer_ig.display.symbols import Outline, Symbol, outline, symbol
from minfer_ig.display.text import name_of, printable

# Lengths are shares of the side of the square, in a drawing whose zoom is 1.
DOT, SYMBOL = 0.08, 0.15
STROKE = 0.04
HEAD_LENGTH, HEAD_HALF_WIDTH = 0.2, 0.08
DASH = 0.092
LANE = 0.045  # from the line between two vertices to either of their two arcs
ZOOM = 1.35


@dataclass(frozen=True)
class Drawing:
    """A named picture in the unit square, y upwards. It is laid out when first shown."""

    name: str
    size: int
    edges: tuple[tuple[int, int], ...]
    directed: bool = False
    signs: tuple[int, ...] = ()  # of the edges
    types: tuple[tuple[int, str], ...] = ()  # of the vertices: the index in the family, the name

    # A square's diagonal gets four, so that two of them cross in a gap and make no false dot.
    MOST_DASHES = 4

    @property
    def zoom(self) -> float:
        """A crowded drawing has finer lines, and wants this much more room than a plain one."""
        crowded = self.types or self.size > 5 - self.directed or (self.directed and self.signs)
        return ZOOM if crowded else 1

    @property
    def radius(self) -> float:
        """Of a vertex."""
        return 0.33 if self.size == 1 else (SYMBOL if self.types else DOT) / self.zoom

    @property
    def pen(self) -> float:
        """The width of a line."""
        return 0.09 if self.size == 1 else STROKE / self.zoom

    @cached_property
    def dots(self) -> Outline:
        """The centres of the vertices."""
        margin = 1.25 * self.radius + self.pen / 2 * bool(self.types)
        indices = place_vertices(igraph.Graph(self.size, self.edges, self.directed))
        return outline(*(margin + (1 - 2 * margin) * np.array(indices)))

    @cached_property
    def symbols(self) -> tuple[Symbol, ...]:
        typed = zip(self.types, self.dots, strict=False)
        return tuple(symbol(number, dot, self.radius) for (number, _), dot in typed)

    @cached_property
    def strokes(self) -> tuple[Outline, ...]:
        return tuple(stroke for strokes, _ in self._lines() for stroke in strokes)

    @cached_property
    def heads(self) -> tuple[Outline, ...]:
        return tuple(head for _, heads in self._lines() for head in heads)

    def svg(self, pixels: int) -> str:
        """Inline SVG in the colour of the text around it, so that it follows the theme."""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{pixels}" height="{pixels}" '
            f'viewBox="0 0 100 100" role="img" aria-label="{escape(self.name)}">'
            f"{self.svg_shapes()}</svg>"
        )

    def svg_shapes(self) -> str:
        def path(outlines: Iterable[Outline], paint: str, ending: str = "") -> str:
            steps = "".join(
                "M" + " ".join(f"{100 * x:.3g} {100 - 100 * y:.3g}" for x, y in points) + ending
                for points in outlines
                if points
            )
            return steps and f'<path d="{steps}" {paint}/>'

        pen = f'stroke-width="{100 * self.pen:.3g}"'
        dot = f'stroke="currentColor" stroke-width="{200 * self.radius:.3g}" stroke-linecap="round"'
        vertices = "".join(
            path([core], f'fill="{colour}"')
            + path([rim], f'fill="none" stroke="{colour}" {pen} stroke-linejoin="round"', "z")
            for rim, core, colour in self.symbols
        )
        return (
            path(self.strokes, f'stroke="currentColor" {pen}')
            + (vertices or path(zip(self.dots), dot, "h.01"))
            + path(self.heads, 'fill="currentColor"')
        )

    def tikz(self, millimetres: float) -> str:
        """A TikZ picture that needs no TikZ library, centred on the line of text."""

        def path(command: str, outlines: Iterable[Outline], ending: str = "--cycle") -> str:
            steps = " ".join(
                "--".join(f"({x:.3g},{y:.3g})" for x, y in np.round(points, 3)) + ending
                for points in outlines
                if points
            )
            return steps and f"{command}{steps};"

        vertices = "".join(
            rf"\definecolor{{minfer}}{{HTML}}{{{colour[1:].upper()}}}"
            + path(r"\fill[minfer]", [core])
            + path(r"\draw[minfer,line join=round]", [rim])
            for rim, core, colour in self.symbols
        )
        shapes = (
            path(r"\draw", self.strokes, "")
            + (vertices or path(r"\fill", zip(self.dots), f"circle({self.radius:.2g})"))
            + path(r"\fill", self.heads)
        )
        return (
            rf"\tikz[x={millimetres:g}mm,y={millimetres:g}mm,"
            rf"baseline={{{millimetres / 2:g}mm-.5ex}},line width={self.pen * millimetres:.2f}mm]"
            rf"{{\useasboundingbox(0,0)rectangle(1,1);{shapes}}}"
        )

    def _lines(self) -> Iterator[tuple[list[Outline], list[Outline]]]:
        """The strokes and the head of each edge."""
        dots, head = np.array(self.dots), HEAD_LENGTH / self.zoom
        for index, (a, b) in enumerate(self.edges):
            along = (dots[b] - dots[a]) / np.linalg.norm(dots[b] - dots[a])
            right = np.array([along[1], -along[0]]) / self.zoom
            mutual = self.directed and (b, a) in self.edges
            negative = bool(self.signs) and self.signs[index] < 0
            start, tip = dots[a] + self.radius * along, dots[b] - self.radius * along
            if not (self.types or self.directed or negative):
                start, tip = dots[a], dots[b]
            barbs = HEAD_HALF_WIDTH * np.array([right, -right])
            if mutual and self.signs:  # each arc has its own sign, so it gets its own lane
                start, tip = start + LANE * right, tip + LANE * right
                barbs = np.array([1.3 * HEAD_HALF_WIDTH * right, -STROKE / 2 * right])
            elif mutual:
                start = start + head / 2 * along
            heads = [outline(tip, *(tip - head * along + barbs))] if self.directed else []
            end = tip - self.directed * (0.8 if negative else 0.5) * head * along
            if mutual and not self.signs and a > b:
                yield [], heads
            else:
                yield self._dashes(start, end) if negative else [outline(start, end)], heads

    def _dashes(self, start: np.ndarray, end: np.ndarray) -> list[Outline]:
        """Evenly spaced dashes, with a gap at either end."""
        room = round((self.zoom * np.linalg.norm(end - start) / DASH - 1) / 2)
        points = np.linspace(start, end, 2 * min(max(room, 2), self.MOST_DASHES) + 2)
        return [outline(*piece) for piece in list(pairwise(points))[1::2]]


def draw(name: str, graph: igraph.Graph, types: Sequence[object] | None = None) -> Drawing:
    """The drawing of a small graph.

    An edge whose "sign" is below 0 is dashed. A vertex whose "type" is the nth of `types` gets
    the nth symbol, so that a type looks the same throughout its family.
    """
    signs = graph.es["sign"] if "sign" in graph.es.attributes() else ()
    values = graph.vs["type"] if "type" in graph.vs.attributes() else ()
    order = list(types or sorted(set(values), key=str))
    return Drawing(
        printable(name),
        graph.vcount(),
        tuple(graph.get_edgelist()),
        graph.is_directed(),
        tuple(signs),
        tuple((order.index(value), name_of(value)) for value in values),
    )


def key_to_types(rows: Iterable[Drawing | str | None]) -> list[Drawing]:
    """A lone vertex of each type that is in these drawings, under the type's name."""
    types = {each for row in rows if isinstance(row, Drawing) for each in row.types}
    return [Drawing(name, 1, (), types=((number, name),)) for number, name in sorted(types)]


def row_name(row: Drawing | str) -> str:
    return row.name if isinstance(row, Drawing) else row
