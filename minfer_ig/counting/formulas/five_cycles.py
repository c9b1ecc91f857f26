"""The 5-node sums that run over cycles. They tally walks by their far end, and list no cycle."""

import numpy as np

from minfer_ig.counting.formulas.triangles import Triangles
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import add_product, int64, is_raised

CYCLES_2, BANNERS_2, HOUSES = range(3)


@kernel
def sum_over_4_cycles(
    graph: Adjacency, triangles: Triangles, first: int, last: int, stop: np.ndarray
) -> np.ndarray:
    """Over the 4-cycles: banners, Σ (d − 2) over the corners; houses, Σ t over the sides.

    With u as the highest corner, a walk u → v → w lies in a cycle with each other walk to w.
    """
    start, higher, degree, _, neighbour, _, twin = graph
    on_edge = triangles.on_edge
    totals = np.zeros((3, 2), np.int64)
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
            v = neighbour[uv]
            cycles = far_degrees = far_triangles = 0
            for vw in range(start[v], twin[uv]):
                others = int64(walks_to[neighbour[vw]] - floor) - 1
                cycles += others
                far_degrees += others * degree[neighbour[vw]]
                far_triangles += others * on_edge[vw]
            add_product(totals, CYCLES_2, cycles, 1)
            add_product(totals, BANNERS_2, cycles, degree[u] + 2 * degree[v] - 8)
            add_product(totals, BANNERS_2, far_degrees, 1)
            add_product(totals, HOUSES, cycles, on_edge[uv])
            add_product(totals, HOUSES, far_triangles, 1)
    return totals


@kernel
def count_wheels(
    graph: Adjacency, triangles: Triangles, first: int, last: int, stop: np.ndarray
) -> np.ndarray:
    """The 4-cycles among the neighbours of each centre, from their highest corner u."""
    start, _, degree, _, neighbour, _, _ = graph
    on_edge, begin, corner = triangles
    total = np.zeros((1, 2), np.int64)
    # Where the walks through each v end: its corners below u, a run that grows as u rises.
    run_begin = np.zeros(len(degree), np.uint64)
    run_length = np.zeros(len(degree), np.uint32)
    walks_to = np.zeros(len(degree), np.int64)  # above a rising floor, so never cleared
    floor = 0
    for centre in range(first, last):
        for spoke in range(start[centre], start[centre + 1]):
            if is_raised(stop):
                return total
            u = neighbour[spoke]
            cycles = below = 0
            for index in range(begin[spoke], begin[spoke] + on_edge[spoke]):
                v = corner[index]
                if v > u:
                    break
                for far in range(run_begin[v], run_begin[v] + run_length[v]):
                    walks = max(walks_to[corner[far]], floor)
                    walks_to[corner[far]] = walks + 1
                    cycles += walks - floor
                run_length[v] += 1
                below += 1
            run_begin[u], run_length[u] = begin[spoke], below
            floor += below
            add_product(total, 0, cycles, 1)
    return total


@kernel
def sum_closed_5_walks(
    graph: Adjacency, triangles: Triangles, first: int, last: int, stop: np.ndarray
) -> np.ndarray:
    """Each 5-cycle once, and some walks round a triangle, with no test for an edge.

    Every 5-cycle has one vertex u from which it goes down twice to k, and then up to l, while
    the other way round, from u to l, does not go up and then down. So the sum is
    Σ down[k] × Σ walks[l] over k's higher neighbours, less the walks in which l is the first step.
    """
    start, higher, degree, _, neighbour, _, _ = graph
    total = np.zeros((1, 2), np.int64)
    walks_to = np.zeros(len(degree), np.uint32)
    down_to = np.zeros(len(degree), np.uint32)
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
        for uv in range(start[u], start[u + 1]):
            look_ahead(graph, uv)
            v = neighbour[uv]
            for vl in range(start[v] if v < u else higher[v], start[v + 1]):
                walks_to[neighbour[vl]] += 1
        walks_to[u] = 0
        for index in range(reached_count):
            k, closing = reached[index], 0
            for kl in range(higher[k], start[k + 1]):
                closing += walks_to[neighbour[kl]]
            add_product(total, 0, down_to[k], closing)
            down_to[k] = 0
        for uv in range(start[u], higher[u]):
            v = neighbour[uv]
            add_product(total, 0, walks_to[v], int64(start[v]) - higher[v])
        for uv in range(start[u], start[u + 1]):
            v = neighbour[uv]
            for vl in range(start[v] if v < u else higher[v], start[v + 1]):
                walks_to[neighbour[vl]] = 0
    return total
