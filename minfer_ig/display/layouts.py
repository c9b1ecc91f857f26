"""Where the vertices of a motif stand, so that it looks like its name."""

from functools import cache

import igraph

Point = tuple[float, float]

# Points in the unit square, y upwards.
TRIANGLE = ((0.5, 0.93), (0.0, 0.07), (1.0, 0.07))
SQUARE = ((0.0, 1.0), (1.0, 1.0), (1.0, 0.0), (0.0, 0.0))
PENTAGON = ((0.5, 0.98), (1.0, 0.61), (0.81, 0.02), (0.19, 0.02), (0.0, 0.61))
HUB = ((0.5, 0.5), *SQUARE)
HOUSE = ((0.5, 1.0), (0.9, 0.6), (0.9, 0.0), (0.1, 0.0), (0.1, 0.6))
FORK = ((0.5, 0.55), (0.0, 1.0), (1.0, 1.0), (0.5, 0.0), (1.0, 0.0))
BULL = ((0.5, 0.0), (0.15, 0.55), (0.85, 0.55), (0.0, 1.0), (1.0, 1.0))
TADPOLE = ((0.5, 0.5), (0.1, 1.0), (0.9, 1.0), (0.5, 0.0), (1.0, 0.0))
FLAG = ((0.35, 0.35), (0.35, 1.0), (1.0, 1.0), (1.0, 0.35), (0.0, 0.0))
THREE_PATHS = ((0.5, 1.0), (0.5, 0.0), (0.0, 0.5), (0.5, 0.5), (1.0, 0.5))
BOOK = ((0.0, 0.38), (1.0, 0.38), (0.5, 0.0), (0.15, 1.0), (0.85, 1.0))

# Every connected graph of 3, 4 or 5 vertices: its edges, as pairs of places among the points.
SHAPES = {
    "01 02": TRIANGLE,
    "01 02 12": TRIANGLE,
    "03 01 12": SQUARE,
    "01 02 03": SQUARE,
    "01 12 23 30": SQUARE,
    "01 02 03 23": SQUARE,
    "01 12 23 30 02": SQUARE,
    "01 12 23 30 02 13": SQUARE,
    "34 40 01 12": PENTAGON,
    "01 02 03 34": FORK,
    "01 02 03 04": HUB,
    "01 02 12 13 24": BULL,
    "01 02 12 03 34": TADPOLE,
    "01 02 03 04 34": HUB,
    "01 12 23 34 40": PENTAGON,
    "01 12 23 30 04": FLAG,
    "01 12 23 30 02 04": FLAG,
    "01 02 03 04 14 23": HUB,
    "01 12 23 30 13 04": FLAG,
    "02 03 04 12 13 14": THREE_PATHS,
    "01 12 23 34 40 14": HOUSE,
    "01 02 03 04 12 13 14": BOOK,
    "01 12 23 30 02 13 04": FLAG,
    "01 02 03 04 12 23 34": PENTAGON,
    "12 23 34 41 01 03 04": HUB,
    "01 12 23 34 40 14 13 24": HOUSE,
    "12 23 34 41 01 02 03 04": HUB,
    "01 12 34 40 02 03 13 14 24": PENTAGON,
    "01 12 23 34 40 02 03 13 14 24": PENTAGON,
}


def place_vertices(graph: igraph.Graph) -> list[Point]:
    """A point for each vertex. Where symmetry leaves a choice, arcs run down and to the right."""
    outline = graph.as_undirected()
    shape, points = _shapes()[outline.vcount(), outline.isoclass()]

    def flow(places: list[Point]) -> float:
        steps = [(places[a], places[b]) for a, b in graph.get_edgelist()]
        return sum(3 * (tail[1] - head[1]) + head[0] - tail[0] for tail, head in steps)

    choices = [[points[place] for place in to] for to in shape.get_isomorphisms_vf2(outline)]
    return max(sorted(choices), key=lambda places: round(flow(places), 6))


@cache
def _shapes() -> dict[tuple[int, int], tuple[igraph.Graph, tuple[Point, ...]]]:
    graphs = [igraph.Graph([divmod(int(edge), 10) for edge in edges.split()]) for edges in SHAPES]
    return {
        (graph.vcount(), graph.isoclass()): (graph, points)
        for graph, points in zip(graphs, SHAPES.values(), strict=True)
    }
