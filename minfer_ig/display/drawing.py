"""A motif's drawing: one geometry of dots, strokes and arrowheads for SVG, TikZ and Matplotlib.

An arc has a head, a mutual pair has two, a negative edge is dashed, and a vertex with a type has
that type's symbol. A pair has a line for each of its edge types, side by side, in that type's
pattern. Nothing needs colour.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from itertools import pairwise
from typing import Any

import igraph
import numpy as np

from minfer_ig.display.layouts import place_vertices
from minfer_ig.display.symbols import (
    LINE_COLOURS,
    Lines,
    Outline,
    Symbol,
    outline,
    patterned_line,
    symbol,
)
from minfer_ig.display.text import name_of, printable

# Lengths are fractions of the side of the square, in a drawing whose zoom is 1.
DOT, SYMBOL = 0.08, 0.15
STROKE = 0.04
HEAD_LENGTH, HEAD_HALF_WIDTH = 0.2, 0.08
DASH = 0.092
LANE = 0.045  # from the line between two vertices to either of their two arcs
PERIOD, TYPE_LANE = 0.19, 0.125  # of an edge type's pattern; from one type's line to the next
ZOOM = 1.35

_Edge = tuple[list[Outline], list[Outline]]  # its strokes and its heads


@dataclass(frozen=True)
class Drawing:
    """A named picture in the unit square, y upwards. It is laid out when first shown."""

    name: str
    size: int
    edges: tuple[tuple[int, int], ...]
    directed: bool = False
    signs: tuple[int, ...] = ()  # of the edges
    types: tuple[tuple[int, str], ...] = ()  # of the vertices: the index in the family, the name
    edge_types: tuple[tuple[int, str], ...] = ()  # of the edges, likewise

    # A square's diagonal gets four, so that two of them cross in a gap and make no false dot.
    MOST_DASHES = 4
    WIDTH = 1  # as a multiple of the height

    @property
    def zoom(self) -> float:
        """A crowded drawing has finer lines, and wants this much more room than a plain one."""
        crowded = self.types or self.size > 5 - self.directed or (self.directed and self.signs)
        return ZOOM * max(self._most_lanes / 2, 1) ** 0.6 if crowded or self.edge_types else 1

    @property
    def radius(self) -> float:
        """Of a vertex."""
        if self.size == 1:
            return 0.33
        # A vertex is wide enough for all the lines that arrive side by side.
        lanes = 0.4 * TYPE_LANE * max(self._most_lanes, 2) * bool(self.edge_types)
        return max(SYMBOL if self.types else DOT, lanes) / self.zoom

    @property
    def pen(self) -> float:
        """The width of a line."""
        return 0.09 if self.size == 1 else STROKE / self.zoom

    @cached_property
    def dots(self) -> Outline:
        """The centres of the vertices."""
        margin = 1.25 * self.radius + self.pen / 2 * bool(self.types)
        shape = igraph.Graph(self.size, self.edges, self.directed).simplify()
        return outline(*(margin + (1 - 2 * margin) * np.array(place_vertices(shape))))

    @cached_property
    def symbols(self) -> tuple[Symbol, ...]:
        typed = zip(self.types, self.dots, strict=False)
        return tuple(symbol(number, dot, self.radius) for (number, _), dot in typed)

    @cached_property
    def lines(self) -> tuple[Lines, ...]:
        if not self.edge_types:
            return (_gathered(self._plain_lines(), None),)
        numbers = sorted({number for number, _ in self.edge_types})
        return tuple(_gathered(self._typed_lines(n), LINE_COLOURS[n]) for n in numbers)

    def svg(self, pixels: int) -> str:
        """Inline SVG in the colour of the text around it, so that it follows the theme."""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.WIDTH * pixels}" '
            f'height="{pixels}" viewBox="0 0 {self.WIDTH * 100} 100" role="img" '
            f'aria-label="{escape(self.name)}">'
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
        strokes = heads = ""
        for lines in self.lines:
            ink = lines.colour or "currentColor"
            strokes += path(lines.strokes, f'fill="none" stroke="{ink}" {pen}')
            heads += path(lines.heads, f'fill="{ink}"')
        return strokes + (vertices or path(zip(self.dots), dot, "h.01")) + heads

    def tikz(self, millimetres: float) -> str:
        """A TikZ picture that needs no TikZ library, centred on the line of text."""

        def path(command: str, outlines: Iterable[Outline], ending: str = "--cycle") -> str:
            steps = " ".join(
                "--".join(f"({x:.3g},{y:.3g})" for x, y in np.round(points, 3)) + ending
                for points in outlines
                if points
            )
            return steps and f"{command}{steps};"

        def coloured(colour: str | None, command: str, *rest: Any) -> str:
            if colour is None:
                return path(command, *rest)
            defined = rf"\definecolor{{minfer}}{{HTML}}{{{colour[1:].upper()}}}"
            return path(f"{defined}{command}[minfer,line join=round]", *rest)

        vertices = "".join(
            coloured(colour, r"\fill", [core]) + coloured(colour, r"\draw", [rim])
            for rim, core, colour in self.symbols
        )
        shapes = (
            "".join(coloured(colour, r"\draw", strokes, "") for strokes, _, colour in self.lines)
            + (vertices or path(r"\fill", zip(self.dots), f"circle({self.radius:.2g})"))
            + "".join(coloured(colour, r"\fill", heads) for _, heads, colour in self.lines)
        )
        return (
            rf"\tikz[x={millimetres:g}mm,y={millimetres:g}mm,"
            rf"baseline={{{millimetres / 2:g}mm-.5ex}},line width={self.pen * millimetres:.2f}mm]"
            rf"{{\useasboundingbox(0,0)rectangle({self.WIDTH},1);{shapes}}}"
        )

    @cached_property
    def _lanes(self) -> dict[tuple[int, int], dict[int, set[int]]]:
        """For each pair and each of its edge types: the vertices at which such an edge arrives."""
        lanes: dict[tuple[int, int], dict[int, set[int]]] = {}
        for (a, b), (number, _) in zip(self.edges, self.edge_types, strict=False):
            lanes.setdefault((min(a, b), max(a, b)), {}).setdefault(number, set()).add(b)
        return lanes

    @property
    def _most_lanes(self) -> int:
        return max(map(len, self._lanes.values()), default=1)

    def _typed_lines(self, number: int) -> Iterator[_Edge]:
        """The line of this edge type at each pair that has it, with a head for each of its arcs."""
        dots, head = np.array(self.dots), 0.9 * HEAD_LENGTH / self.zoom
        for (a, b), lanes in self._lanes.items():
            if number not in lanes:
                continue
            along = (dots[b] - dots[a]) / np.linalg.norm(dots[b] - dots[a])
            right = np.array([along[1], -along[0]]) / self.zoom
            aside = (sorted(lanes).index(number) - (len(lanes) - 1) / 2) * TYPE_LANE * right
            half_width = HEAD_HALF_WIDTH if len(lanes) == 1 else 0.55 * TYPE_LANE
            barbs = half_width * np.array([right, -right])
            line, heads = [], []
            for vertex, outwards in ((a, along), (b, -along)):
                tip = dots[vertex] + aside + self.radius * outwards
                has_head = self.directed and vertex in lanes[number]
                heads += [outline(tip, *(tip + head * outwards + barbs))] * has_head
                line.append(tip + has_head * 0.9 * head * outwards)
            yield patterned_line(number, line[0], line[1], PERIOD / self.zoom), heads

    def _plain_lines(self) -> Iterator[_Edge]:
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


@dataclass(frozen=True)
class _LineKey(Drawing):
    """An edge of one type, for a legend. Its vertices tell it from the key of an interval."""

    WIDTH = 2

    @property
    def pen(self) -> float:
        return 0.11

    @property
    def radius(self) -> float:
        return 0.2

    @cached_property
    def dots(self) -> Outline:
        return (self.radius, 0.5), (self.WIDTH - self.radius, 0.5)

    @cached_property
    def lines(self) -> tuple[Lines, ...]:
        ((number, _),), (start, end) = self.edge_types, np.array(self.dots)
        strokes = patterned_line(number, start, end, self.WIDTH / 4)
        return (Lines(tuple(strokes), (), LINE_COLOURS[number]),)


def _gathered(edges: Iterable[_Edge], colour: str | None) -> Lines:
    edges = list(edges)
    strokes = tuple(stroke for own, _ in edges for stroke in own)
    return Lines(strokes, tuple(head for _, own in edges for head in own), colour)


def draw(
    name: str,
    graph: igraph.Graph,
    types: Sequence[object] | None = None,
    edge_types: Sequence[str] = (),
) -> Drawing:
    """The drawing of a small graph.

    An edge whose "sign" is below 0 is dashed. A vertex whose "type" is the nth of `types` gets
    the nth symbol, so that a type looks the same throughout its family. Likewise an edge whose
    "type" is the nth of `edge_types` gets the nth pattern.
    """
    signs = graph.es["sign"] if "sign" in graph.es.attributes() else ()
    values = graph.vs["type"] if "type" in graph.vs.attributes() else ()
    order = list(types or sorted(set(values), key=str))
    of_edges = graph.es["type"] if edge_types else ()
    return Drawing(
        printable(name),
        graph.vcount(),
        tuple(graph.get_edgelist()),
        graph.is_directed(),
        tuple(signs),
        tuple((order.index(value), name_of(value)) for value in values),
        tuple((edge_types.index(value), name_of(value)) for value in of_edges),
    )


def key_to_types(rows: Iterable[Drawing | str | None]) -> list[Drawing]:
    """The legend of these drawings, each entry under its type's name.

    It has a lone vertex (of size 1) for each vertex type, then a line (2) for each edge type.
    """
    drawings = [row for row in rows if isinstance(row, Drawing)]
    types = sorted({each for drawing in drawings for each in drawing.types})
    edge_types = sorted({each for drawing in drawings for each in drawing.edge_types})
    return [
        *(Drawing(name, 1, (), types=((number, name),)) for number, name in types),
        *(_LineKey(name, 2, (), edge_types=((number, name),)) for number, name in edge_types),
    ]


def row_name(row: Drawing | str) -> str:
    return row.name if isinstance(row, Drawing) else row
