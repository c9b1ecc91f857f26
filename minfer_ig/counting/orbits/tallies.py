"""What lies on each edge: triangles, 4-cycles and 4-cliques, and two sums over its triangles.

With m edges, none of these is above 4m, so all fit 32 bits.
"""

from typing import NamedTuple

import numpy as np

from minfer_ig.counting.formulas.cliques import most_higher_neighbours
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import count_bits, int64, is_raised
from minfer_ig.runtime.workers import Workers


class OnEdges(NamedTuple):
    """Each array has the same entry at both places of an edge uv."""

    triangles: np.ndarray
    cycles: np.ndarray
    cliques: np.ndarray
    corner_degrees: np.ndarray  # Σ d_w over the triangles uvw
    side_triangles: np.ndarray  # Σ t(uw) + t(vw) over them


def tally_on_edges(passes: Passes, size: int, workers: Workers) -> OnEdges:
    """Three nodes need the triangles alone, and get zeros for the rest."""
    places = len(passes.graph.neighbour)

    def tally(start: float, end: float, rows: int, each: object, *tables: object) -> np.ndarray:
        shape = (rows, places)
        step = workers.during(start, end)
        found = passes.tally(step, each, shape=shape, dtype=np.uint32, tables=tables)
        passes.run(workers.during(end, end), _add_twins, tables=(found,))
        return found

    triangles, cliques = tally(0, 0.4, 2, _tally_cliques, size > 3)
    if size == 3:
        return OnEdges(triangles, cliques, cliques, cliques, cliques)
    (cycles,) = tally(0.4, 0.8, 1, _tally_cycles)
    return OnEdges(triangles, cycles, cliques, *tally(0.8, 1, 2, _tally_corners, triangles))


@kernel
def room_for_triangles(graph: Adjacency, first: int, last: int) -> tuple[np.ndarray, np.ndarray]:
    """The two arrays that `triangles_above` needs for these vertices."""
    most = most_higher_neighbours(graph, first, last)
    return np.zeros(len(graph.degree), np.uint32), np.empty((most * most // 2 + 1, 3), np.uint32)


@bare_kernel
def triangles_above(graph: Adjacency, u: int, place_of: np.ndarray, sides: np.ndarray) -> int:
    """How many triangles u < v < w there are. Their places uv, uw and vw go into `sides`.

    u must rise from call to call, so that a stale entry of `place_of` lies before u's list.
    """
    start, higher, _, _, neighbour, _, _ = graph
    for uw in range(higher[u], start[u + 1]):
        place_of[neighbour[uw]] = uw
    found = np.uint64(0)
    for uv in range(higher[u], np.uint32(start[u + 1] - 1)):
        look_ahead(graph, uv)
        v, before = neighbour[uv], found
        for vw in range(higher[v], start[v + 1]):
            sides[found, 2] = vw
            found += np.uint64(place_of[neighbour[vw]] > uv)
        for triangle in range(before, found):
            sides[triangle, 0], sides[triangle, 1] = uv, place_of[neighbour[sides[triangle, 2]]]
    return int64(found)


@kernel
def _tally_cliques(
    graph: Adjacency, with_4: bool, tally: np.ndarray, first: int, last: int, stop: np.ndarray
) -> None:
    """Triangles and 4-cliques, from their lowest corner u.

    Row v has a bit for each of u's higher neighbours that v is joined to, so the triangle uvw
    lies in a clique for each bit of row v AND row w. A clique has two triangles on uv.
    """
    start, higher = graph.start, graph.higher
    place_of, sides = room_for_triangles(graph, first, last)
    most = most_higher_neighbours(graph, first, last)
    rows = np.empty((most, most // 64 + 1), np.int64)
    twice = np.empty(most, np.int64)
    for u in range(first, last):
        if is_raised(stop):
            break
        triangles = triangles_above(graph, u, place_of, sides)
        for triangle in range(triangles):
            for side in range(3):
                tally[0, sides[triangle, side]] += 1
        if triangles < 3 or not with_4:
            continue
        base, count = higher[u], start[u + 1] - higher[u]
        words = int64(count) // 64 + 1
        for v in range(count):
            twice[v] = 0
            for word in range(words):
                rows[v, word] = 0
        for triangle in range(triangles):
            v, w = np.uint32(sides[triangle, 0] - base), np.uint32(sides[triangle, 1] - base)
            rows[v, np.uint32(w >> 6)] |= 1 << (w & 63)
            rows[w, np.uint32(v >> 6)] |= 1 << (v & 63)
        for triangle in range(triangles):
            v, w = np.uint32(sides[triangle, 0] - base), np.uint32(sides[triangle, 1] - base)
            cliques = count_bits(rows[v, 0] & rows[w, 0])
            for word in range(1, words):
                cliques += count_bits(rows[v, word] & rows[w, word])
            twice[v] += cliques
            twice[w] += cliques
            tally[1, sides[triangle, 2]] += cliques
        for v in range(count):
            tally[1, base + v] += twice[v] >> 1


@kernel
def _tally_cycles(
    graph: Adjacency, tally: np.ndarray, first: int, last: int, stop: np.ndarray
) -> None:
    """With u as the highest corner, a walk u → v → w lies in a cycle with each other walk to w."""
    start, higher, _, _, neighbour, _, twin = graph
    walks_to = np.zeros(last, np.uint32)  # above a floor that rises with u, so never cleared
    for u in range(first, last):
        if is_raised(stop):
            break
        floor = start[u]
        if higher[u] - floor < 2:
            continue
        for uv in range(start[u], higher[u]):
            look_ahead(graph, uv)
            for vw in range(start[neighbour[uv]], twin[uv]):
                walks_to[neighbour[vw]] = max(walks_to[neighbour[vw]], floor) + 1
        for uv in range(start[u], higher[u]):
            cycles = 0
            for vw in range(start[neighbour[uv]], twin[uv]):
                others = int64(walks_to[neighbour[vw]] - floor) - 1
                tally[0, vw] += others
                cycles += others
            tally[0, uv] += cycles


@kernel
def _tally_corners(
    graph: Adjacency, t: np.ndarray, tally: np.ndarray, first: int, last: int, stop: np.ndarray
) -> None:
    """Give each side of a triangle the degree of the far corner, and the t of the other sides."""
    degree, neighbour = graph.degree, graph.neighbour
    place_of, sides = room_for_triangles(graph, first, last)
    for u in range(first, last):
        if is_raised(stop):
            break
        for triangle in range(triangles_above(graph, u, place_of, sides)):
            uv, uw, vw = sides[triangle, 0], sides[triangle, 1], sides[triangle, 2]
            tally[0, uv] += degree[neighbour[uw]]
            tally[0, uw] += degree[neighbour[uv]]
            tally[0, vw] += degree[u]
            tally[1, uv] += t[uw] + t[vw]
            tally[1, uw] += t[uv] + t[vw]
            tally[1, vw] += t[uv] + t[uw]


@bare_kernel
def _add_twins(
    graph: Adjacency, tally: np.ndarray, first: int, last: int, stop: np.ndarray
) -> None:
    """Give both places of each edge the sum of the two."""
    for row in range(len(tally)):
        for u in range(first, last):
            for uv in range(graph.higher[u], graph.start[u + 1]):
                vu = graph.twin[uv]
                tally[row, uv] = tally[row, vu] = tally[row, uv] + tally[row, vu]
