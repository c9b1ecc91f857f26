"""Where the vertices of a motif stand, so that it looks like its name."""

from functools import cache
from itertools import combinations, permutations

import igraph
import numpy as np

from minfer_ig.runtime.blas import one_blas_thread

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

# Every connected graph of 3, 4 or 5 vertices: its edges, as pairs of indices among the points.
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
    if graph.vcount() == 1:
        return [(0.5, 0.5)]
    if graph.vcount() > 5:
        return _least_tangled(graph)
    outline = graph.as_undirected()
    shape, points = _shapes()[outline.vcount(), outline.isoclass()]

    def flow(seats: list[Point]) -> float:
        steps = [(seats[a], seats[b]) for a, b in graph.get_edgelist()]
        return sum(3 * (tail[1] - head[1]) + head[0] - tail[0] for tail, head in steps)

    choices = [[points[index] for index in to] for to in shape.get_isomorphisms_vf2(outline)]
    return max(sorted(choices), key=lambda seats: round(flow(seats), 6))


@cache
def _shapes() -> dict[tuple[int, int], tuple[igraph.Graph, tuple[Point, ...]]]:
    graphs = [igraph.Graph([divmod(int(edge), 10) for edge in edges.split()]) for edges in SHAPES]
    return {
        (graph.vcount(), graph.isoclass()): (graph, points)
        for graph, points in zip(graphs, SHAPES.values(), strict=True)
    }


@one_blas_thread()
def _least_tangled(graph: igraph.Graph) -> list[Point]:
    """The best way to seat the vertices in a ring, with or without one in the middle."""
    size = graph.vcount()
    joined = np.array(graph.as_undirected().get_adjacency().data, np.float32)
    a, b = np.triu_indices(size, 1)
    best = []
    for ring in (size, size - 1):
        points, seatings, costs = _seats(size, ring)
        lines = joined[seatings[:, a], seatings[:, b]]
        tangles = np.round(np.einsum("ij,ij->i", lines @ costs, lines))
        best.append((tangles.min(), points[np.argsort(seatings[tangles.argmin()])].tolist()))
    return [(x, y) for x, y in min(best)[1]]


@cache
def _seats(size: int, ring: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The points; who sits at each, in every seating; and what each two lines cost together.

    The costs are whole numbers, so that ties fall the same way on every machine.
    """
    angles = 2 * np.pi * (np.arange(ring) + 0.5 * (ring == 8)) / ring
    points = np.zeros(size, complex)
    points[:ring] = 1j * np.exp(-1j * angles)
    seatings = np.array(list(permutations(range(size))), np.intp)
    seatings = seatings[seatings[:, 0] == seatings[:, :ring].min(axis=1)]  # not mere rotations

    def side(a: int, b: int, c: int) -> float:
        return round(((points[c] - points[a]) / (points[b] - points[a])).imag, 9)

    lines = list(combinations(range(size), 2))
    costs = np.zeros((len(lines), len(lines)), np.float32)
    for i, (a, b) in enumerate(lines):
        length = abs(points[b] - points[a])
        clearance = min(abs(side(a, b, c)) * length for c in range(size) if c not in (a, b))
        hides_a_vertex = length > 1.5 and clearance < 0.1
        costs[i, i] = round(10 * length) + 15 * (clearance < 0.25) + 10_000 * hides_a_vertex
        for j, (c, d) in enumerate(lines):
            costs[i, j] += 20 * (side(a, b, c) * side(a, b, d) < 0 > side(c, d, a) * side(c, d, b))
    corners = np.column_stack([points.real, points.imag])
    corners -= (corners.min(axis=0) + corners.max(axis=0)) / 2
    return 0.5 + corners / (2 * np.abs(corners).max()), seatings, costs
