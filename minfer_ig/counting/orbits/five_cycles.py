"""The 5-cycles and the wheels at each vertex.

The census tallies walks by their far end, and multiplies the tallies. Going over the same walks
once more hands each its part of the products, so no cycle is listed here either.
"""

import numpy as np

from minfer_ig.counting.formulas.triangles import Triangles
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import int64, is_raised

RIM, CENTRE = range(2)


@kernel
def tally_5_cycles(
    graph: Adjacency, tally: np.ndarray, first: int, last: int, stop: np.ndarray
) -> None:
    """Orbit 34: the closed walks of five steps, credited to each vertex that they pass.

    Such a walk has one vertex u from which it goes down twice, to v and k, and then up to l,
    while the other way round, u → x → l, does not go up and then down.
    """
    start, higher, degree, _, neighbour, _, _ = graph
    down_to = np.zeros(len(degree), np.uint32)  # the walks u → v → k
    round_to = np.zeros(len(degree), np.uint32)  # the walks u → x → l
    long_to = np.zeros(len(degree), np.uint32)  # the walks u → v → k → l, where round_to > 0
    closing = np.zeros(len(degree), np.uint32)  # the walks k → l → x → u
    reached = np.empty(len(degree) + 1, np.uint32)
    for u in range(first, last):
        if is_raised(stop):
            break
        reached_count = 0
        for uv in range(start[u], higher[u]):
            look_ahead(graph, uv)
            v = neighbour[uv]
            for vk in range(start[v], higher[v]):
                k = reached[reached_count] = neighbour[vk]
                reached_count += down_to[k] == 0
                down_to[k] += 1
        if reached_count == 0:
            continue
        for ux in range(start[u], start[u + 1]):
            look_ahead(graph, ux)
            x = neighbour[ux]
            for xl in range(start[x] if x < u else higher[x], start[x + 1]):
                round_to[neighbour[xl]] += 1
                long_to[neighbour[xl]] = 0
        for k in reached[:reached_count]:
            down, back = down_to[k], 0
            for kl in range(higher[k], start[k + 1]):
                back += round_to[neighbour[kl]]
                long_to[neighbour[kl]] += down
            closing[k], down_to[k] = back, 0
            tally[k, 0] += down * back
            tally[u, 0] += down * back
        for uv in range(start[u], higher[u]):
            v, walks = neighbour[uv], 0
            for vk in range(start[v], higher[v]):
                walks += closing[neighbour[vk]]
            tally[v, 0] += walks
        for ux in range(start[u], start[u + 1]):
            x, walks = neighbour[ux], 0
            for xl in range(start[x] if x < u else higher[x], start[x + 1]):
                far = neighbour[xl]
                walks += long_to[far]
                tally[far, 0] += long_to[far]
                round_to[far] = 0
            tally[x, 0] += walks


@kernel
def tally_wheels(
    graph: Adjacency,
    triangles: Triangles,
    tally: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> None:
    """Orbits 68 and 69: the 4-cycles among the neighbours of each centre.

    With u as the highest corner, a walk u → v → w lies in a cycle with each other walk to w.
    """
    start, _, degree, _, neighbour, _, _ = graph
    on_edge, begin, corner = triangles
    # Where the walks through each v end: its corners below u, a run that grows as u rises.
    run_begin = np.zeros(len(degree), np.uint64)
    run_length = np.zeros(len(degree), np.uint32)
    walks_to = np.zeros(len(degree), np.int64)  # above a rising floor, so never cleared
    floor = 0
    for centre in range(first, last):
        for spoke in range(start[centre], start[centre + 1]):
            if is_raised(stop):
                return
            u = neighbour[spoke]
            cycles = below = 0
            for index in range(begin[spoke], begin[spoke] + on_edge[spoke]):
                v = corner[index]
                if v > u:
                    break
                for far in range(run_begin[v], run_begin[v] + run_length[v]):
                    w = corner[far]
                    walks = max(walks_to[w], floor)
                    walks_to[w] = walks + 1
                    tally[w, RIM] += walks - floor
                    cycles += walks - floor
                below += 1
            for index in range(begin[spoke], begin[spoke] + np.uint64(below)):
                v = corner[index]
                if cycles:
                    walks = 0
                    for far in range(run_begin[v], run_begin[v] + run_length[v]):
                        walks += walks_to[corner[far]] - floor
                    tally[v, RIM] += walks - int64(run_length[v])
                run_length[v] += 1
            run_begin[u], run_length[u] = begin[spoke], below
            floor += below
            tally[u, RIM] += cycles
            tally[centre, CENTRE] += cycles
