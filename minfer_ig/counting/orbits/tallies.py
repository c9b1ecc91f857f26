"""The triangles, 4-cycles and 4-cliques on each edge or at each vertex, in two passes.

The first walks down from each vertex, for the cycles and for t. The second lists the triangles
from their lowest corner. With m edges, no tally of an edge is above 4m, so all fit 32 bits.
"""

from typing import NamedTuple

import numpy as np

from minfer_ig.counting.formulas.cliques import most_higher_neighbours
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import count_bits, int64, is_raised
from minfer_ig.runtime.workers import Workers

# The columns of the second pass. Over the triangles uvw, a vertex u sums t(vw), and an edge uv
# sums t(uw) + t(vw) and d_w.
CLIQUES, SIDES, CORNERS = range(3)


class Tallies(NamedTuple):
    """The last two have a row for each vertex, or for each index: read those with `on_edge`."""

    triangles: np.ndarray  # t, at both indices of each edge
    cycles: np.ndarray
    closed: np.ndarray


class Room(NamedTuple):
    """What is known of the higher neighbours of one vertex u, numbered from 0."""

    number_after: np.ndarray  # of each vertex: 1 + its number, or 0
    triangles: np.ndarray  # read them with `triangle_in`
    rows: np.ndarray  # a bit for each of the others that one is joined to


def take_tallies(passes: Passes, size: int, of_edges: bool, workers: Workers) -> Tallies:
    """Three nodes need the triangles alone, and get no rows of the rest."""
    t = np.empty(len(passes.graph.twin), np.uint32)
    rows, dtype = (len(t), np.uint32) if of_edges else (len(passes.graph.degree), np.int64)
    if size == 3:
        passes.tally(workers, _walk_down, (0,), t, of_edges, dtype=dtype)
        return Tallies(t, np.zeros(0, dtype), np.zeros((0, 0), dtype))
    cycles = passes.tally(workers.during(0, 0.5), _walk_down, (rows,), t, of_edges, dtype=dtype)
    close, columns = (_close_on_edges, 3) if of_edges else (_close_at_vertices, 2)
    closed = passes.tally(workers.during(0.5, 1), close, (rows, columns), t, dtype=dtype)
    return Tallies(t, cycles, closed)


@bare_kernel
def on_edge(graph: Adjacency, tallies: Tallies, uv: np.uint32) -> tuple[int, int, int, int, int]:
    """t, c, k, and the sums SIDES and CORNERS."""
    vu = graph.twin[uv]
    closed = tallies.closed[min(uv, vu)]
    t, c = int64(tallies.triangles[uv]), int64(tallies.cycles[uv] + tallies.cycles[vu])
    return t, c, int64(closed[CLIQUES]), int64(closed[SIDES]), int64(closed[CORNERS])


@kernel
def _walk_down(
    graph: Adjacency,
    t: np.ndarray,
    of_edges: bool,
    cycles: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> None:
    """With u as the highest corner, a walk u → v → w lies in a cycle with each other walk to w.

    A vertex gets each of its cycles twice. The two indices of an edge share its cycles.
    """
    start, higher, degree, _, neighbour, _, twin = graph
    # Twice the walks to w, plus 1 if it is u's neighbour: above a rising floor, so never cleared.
    seen = np.zeros(len(degree), np.uint32)
    floor = np.uint32(2)
    for u in range(np.uint32(first), np.uint32(last)):
        if start[u] == higher[u]:
            continue
        if is_raised(stop):
            break
        beside = np.uint32(floor + 1)
        for uw in range(start[u], start[u + 1]):
            seen[neighbour[uw]] = beside
        reached = np.uint32(0)
        for uv in range(start[u], higher[u]):
            look_ahead(graph, uv)
            v, vu, triangles = neighbour[uv], twin[uv], 0
            for vw in range(start[v], vu):
                before = max(seen[neighbour[vw]], floor)
                seen[neighbour[vw]] = before + 2
                reached = max(reached, before)
                triangles += int64(before & 1)
            for vw in range(vu, start[v + 1]):
                triangles += seen[neighbour[vw]] == beside
            t[uv] = t[vu] = triangles
        if reached > beside and len(cycles):
            for uv in range(start[u], higher[u]):
                v, through = neighbour[uv], 0
                for vw in range(start[v], twin[uv]):
                    w = neighbour[vw]
                    others = (int64(seen[w] - floor) >> 1) - 1
                    cycles[vw if of_edges else w] += others
                    through += others
                if of_edges:
                    cycles[uv] += through
                else:
                    cycles[u] += through
                    cycles[v] += 2 * through
        floor = np.uint32(floor + 2 * (higher[u] - start[u]) + 2)


@kernel
def room_for(graph: Adjacency, first: int, last: int) -> Room:
    """With m edges, no vertex has over √(2m) higher neighbours, so their numbers fit 16 bits."""
    most = most_higher_neighbours(graph, first, last)
    triangles = np.empty(most * most // 2 + 1, np.int64)
    rows = np.empty(most * (most // 64 + 1), np.int64)
    return Room(np.zeros(len(graph.degree), np.uint16), triangles, rows)


@bare_kernel
def triangles_above(graph: Adjacency, u: int, room: Room) -> int:
    """Put the triangles u < v < w in the room, and say how many there are."""
    start, higher, _, _, neighbour, _, _ = graph
    base, end, found = higher[u], start[u + 1], np.uint64(0)
    if end - base < 2:
        return 0
    for uw in range(base, end):
        room.number_after[neighbour[uw]] = uw - base + 1
    for uv in range(base, np.uint32(end - 1)):
        look_ahead(graph, uv)
        v, a = neighbour[uv], int64(uv - base) << 48
        for vw in range(higher[v], start[v + 1]):
            b = int64(room.number_after[neighbour[vw]])
            room.triangles[found] = a + (b - 1 << 32) + vw
            found += np.uint64(b > 0)
    for uw in range(base, end):
        room.number_after[neighbour[uw]] = 0
    return int64(found)


@bare_kernel
def triangle_in(room: Room, triangle: int) -> tuple[np.uint16, np.uint16, np.uint32]:
    """The numbers of v and w, and the index vw."""
    packed = room.triangles[triangle]
    return np.uint16(packed >> 48), np.uint16(packed >> 32), np.uint32(packed)


@bare_kernel
def _fill_rows(room: Room, count: int, triangles: int) -> np.uint64:
    """Returns how many words a row has."""
    words = np.uint64(count // 64 + 1)
    for word in range(np.uint64(count) * words):
        room.rows[word] = 0
    for triangle in range(triangles):
        a, b, _ = triangle_in(room, triangle)
        room.rows[a * words + np.uint16(b >> 6)] |= 1 << (b & 63)
        room.rows[b * words + np.uint16(a >> 6)] |= 1 << (a & 63)
    return words


@bare_kernel
def _cliques_on(room: Room, a: np.uint16, b: np.uint16, words: np.uint64) -> int:
    """A triangle lies in a 4-clique for each bit of row a AND row b."""
    cliques = count_bits(room.rows[a * words] & room.rows[b * words])
    for word in range(np.uint64(1), words):
        cliques += count_bits(room.rows[a * words + word] & room.rows[b * words + word])
    return cliques


@kernel
def _close_at_vertices(
    graph: Adjacency, t: np.ndarray, closed: np.ndarray, first: int, last: int, stop: np.ndarray
) -> None:
    """A vertex gets each of its cliques six times."""
    room = room_for(graph, first, last)
    near = np.zeros((len(room.rows), 2), np.int64)  # the sums of the higher neighbours
    for u in range(first, last):
        if is_raised(stop):
            break
        triangles = triangles_above(graph, u, room)
        if triangles == 0:
            continue
        base, count = graph.higher[u], int64(graph.start[u + 1] - graph.higher[u])
        words, own_cliques, own_sides = _fill_rows(room, count, triangles), 0, 0
        for triangle in range(triangles):
            a, b, vw = triangle_in(room, triangle)
            cliques = _cliques_on(room, a, b, words)
            own_cliques += cliques
            own_sides += t[vw]
            near[a, CLIQUES] += cliques
            near[a, SIDES] += t[base + b]
            near[b, CLIQUES] += cliques
            near[b, SIDES] += t[base + a]
        closed[u, CLIQUES] += 2 * own_cliques
        closed[u, SIDES] += own_sides
        for index in range(count):
            v = graph.neighbour[base + index]
            closed[v, CLIQUES] += 3 * near[index, CLIQUES]
            closed[v, SIDES] += near[index, SIDES]
            near[index, CLIQUES] = near[index, SIDES] = 0


@kernel
def _close_on_edges(
    graph: Adjacency, t: np.ndarray, closed: np.ndarray, first: int, last: int, stop: np.ndarray
) -> None:
    """The sums stand at the index in the lower end's list. A clique has two triangles on uv."""
    degree, neighbour = graph.degree, graph.neighbour
    room = room_for(graph, first, last)
    twice = np.zeros(len(room.rows), np.int64)
    for u in range(first, last):
        if is_raised(stop):
            break
        triangles = triangles_above(graph, u, room)
        if triangles == 0:
            continue
        base, count = graph.higher[u], int64(graph.start[u + 1] - graph.higher[u])
        words = _fill_rows(room, count, triangles)
        for triangle in range(triangles):
            a, b, vw = triangle_in(room, triangle)
            uv, uw, cliques = base + a, base + b, _cliques_on(room, a, b, words)
            t_uv, t_uw, t_vw = t[uv], t[uw], t[vw]
            twice[a] += cliques
            twice[b] += cliques
            closed[vw, CLIQUES] += cliques
            closed[uv, SIDES] += t_uw + t_vw
            closed[uw, SIDES] += t_uv + t_vw
            closed[vw, SIDES] += t_uv + t_uw
            closed[uv, CORNERS] += degree[neighbour[uw]]
            closed[uw, CORNERS] += degree[neighbour[uv]]
            closed[vw, CORNERS] += degree[u]
        for index in range(count):
            closed[base + index, CLIQUES] += twice[index] >> 1
            twice[index] = 0
