"""Cliques, found from their lowest corner among its higher neighbours, who are few."""

import numpy as np

from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import add_product, count_bits, int64, is_raised, lowest_bit


@kernel
def most_higher_neighbours(graph: Adjacency, first: int, last: int) -> int:
    most = 0
    for u in range(first, last):
        most = max(most, int64(graph.start[u + 1] - graph.higher[u]))
    return most


@kernel
def count_cliques(
    graph: Adjacency, size: int, first: int, last: int, stop: np.ndarray
) -> np.ndarray:
    """The cliques of 4 or 5 vertices.

    u's higher neighbours are numbered from the top, and row a has a bit for each one above a
    that a is joined to. A triangle u, a, b lies in a 4-clique for each bit of row a AND row b.
    """
    start, higher, _, _, neighbour, _, _ = graph
    total = np.zeros((1, 2), np.int64)
    most = most_higher_neighbours(graph, first, last)
    rows = np.zeros((most, most // 64 + 1), np.int64)
    joined = np.empty(most + 1, np.uint32)
    number_after = np.zeros(len(higher), np.uint32)  # 0: no higher neighbour of u
    for u in range(first, last):
        if start[u + 1] - higher[u] < size - 1:
            continue
        top = int64(start[u + 1]) - 1
        for a in range(top + 1 - higher[u]):
            if is_raised(stop):
                return total
            look_ahead(graph, int64(higher[u]) + a)
            v = neighbour[top - a]
            triangles = 0
            for vw in range(higher[v], start[v + 1]):
                joined[triangles] = number_after[neighbour[vw]]
                triangles += joined[triangles] > 0
            number_after[v] = a + 1
            for word in range(a // 64 + 1):
                rows[a, word] = 0
            cliques = 0
            for index in range(triangles - 1, -1, -1):
                b = int64(joined[index]) - 1
                rows[a, b >> 6] |= 1 << (b & 63)
                for word in range((b >> 6) + 1):
                    fourth = rows[a, word] & rows[b, word]
                    if size == 4:
                        cliques += count_bits(fourth)
                        continue
                    while fourth:  # each fourth vertex c, and the fifths that all three rows have
                        c = 64 * word + lowest_bit(fourth)
                        fourth &= fourth - 1
                        for lower in range(word + 1):
                            cliques += count_bits(rows[a, lower] & rows[b, lower] & rows[c, lower])
            add_product(total, 0, cliques, 1)
        for uv in range(higher[u], start[u + 1]):
            number_after[neighbour[uv]] = 0
    return total


@kernel
def tally_labelled_cliques(graph: Adjacency, first: int, last: int, stop: np.ndarray) -> np.ndarray:
    """The 4-cliques u, a, b, c by their labels, and, under ac = 0, some paths that are none."""
    start, higher, _, _, neighbour, label, _ = graph
    tally = np.zeros((4, 4, 4, 4, 4, 4), np.int64)
    most = most_higher_neighbours(graph, first, last)
    # Among u's higher neighbours, numbered from the top: those above each one, with their labels.
    above = np.empty(most * (most + 1) // 2 + 1, np.uint32)
    label_to = np.empty(len(above), np.uint8)
    above_start = np.zeros(most + 2, np.uint32)
    label_from_u = np.zeros(most + 1, np.uint8)
    label_from_a = np.zeros(most + 1, np.uint8)
    number = np.zeros(len(higher), np.uint32)  # 0: no higher neighbour of u
    for u in range(first, last):
        if start[u + 1] - higher[u] < 3:
            continue
        for a in range(1, int64(start[u + 1] - higher[u]) + 1):
            if is_raised(stop):
                return tally
            index = int64(start[u + 1]) - a
            v, ua = neighbour[index], label[index]
            end = int64(above_start[a])
            for vw in range(higher[v], start[v + 1]):
                above[end], label_to[end] = number[neighbour[vw]], label[vw]
                end += above[end] > 0
            number[v], label_from_u[a], above_start[a + 1] = a, ua, end
            for ab in range(above_start[a], above_start[a + 1]):
                label_from_a[above[ab]] = label_to[ab]
            for ab in range(above_start[a], above_start[a + 1]):
                b = above[ab]
                ub, a_to_b = label_from_u[b], label_to[ab]
                for bc in range(above_start[b], above_start[b + 1]):
                    c = above[bc]
                    tally[ua, ub, a_to_b, label_from_u[c], label_from_a[c], label_to[bc]] += 1
            for ab in range(above_start[a], above_start[a + 1]):
                label_from_a[above[ab]] = 0
        for uv in range(higher[u], start[u + 1]):
            number[neighbour[uv]] = 0
    return tally
