"""Flat, sorted adjacency lists, with the vertices numbered by rising degree."""

from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.pairs import Pairs
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import int64, prefetch
from minfer_ig.runtime.workers import interruptibly


class Adjacency(NamedTuple):
    """Vertex u's lower neighbours stand at the indices start[u]:higher[u], and its higher ones
    at higher[u]:start[u + 1]. Isolated vertices are left out.

    The arrays are unsigned, which spares every look-up Numba's test for a negative index.
    """

    start: np.ndarray
    higher: np.ndarray
    degree: np.ndarray
    vertex: np.ndarray  # each vertex's number among the `Pairs`
    neighbour: np.ndarray
    label: np.ndarray  # of the pair, as the list's owner sees it
    twin: np.ndarray  # the index of the same pair in the neighbour's list


def adjacency_of(pairs: Pairs) -> Adjacency:
    return interruptibly(len(pairs.u), _build, pairs)


def _build(pairs: Pairs) -> Adjacency:
    degree, vertex, rank = _rank_by_degree(pairs.vertex_count, pairs.u, pairs.v)
    indices = 2 * len(pairs.u)
    # Allocated here, since NumPy asks for huge pages and Numba does not.
    graph = Adjacency(
        start=np.zeros(len(degree) + 1, np.uint32),
        higher=np.empty(len(degree), np.uint32),
        degree=degree,
        vertex=vertex,
        neighbour=np.empty(indices, np.uint32),
        label=np.empty(indices, np.uint8),
        twin=np.empty(indices, np.uint32),
    )
    np.cumsum(degree, out=graph.start[1:])
    reversed_label = pairs.kind.reverse(np.arange(1 << pairs.kind.bits, dtype=np.uint8))
    _fill_lists(
        graph, rank[pairs.u], rank[pairs.v], pairs.label, reversed_label, graph.start.copy()
    )
    return graph


@kernel
def _rank_by_degree(vertex_count: int, u: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, ...]:
    """A counting sort: the degree and the vertex of each rank, and the rank of each vertex."""
    rank = np.zeros(vertex_count, np.uint32)  # first holds the degree
    for pair in range(len(u)):
        rank[u[pair]] += 1
        rank[v[pair]] += 1
    next_rank = np.zeros(vertex_count + 1, np.uint32)
    for a in range(vertex_count):
        next_rank[rank[a] + 1] += rank[a] > 0
    for smaller in range(vertex_count):
        next_rank[smaller + 1] += next_rank[smaller]
    degree = np.empty(int64(next_rank[vertex_count]), np.uint32)
    vertex = np.empty(len(degree), np.uint32)
    for a in range(vertex_count):
        d = rank[a]
        if d > 0:
            rank[a] = next_rank[d]
            next_rank[d] += 1
            degree[rank[a]], vertex[rank[a]] = d, a
    return degree, vertex, rank


@bare_kernel
def _fill_lists(
    graph: Adjacency,
    u: np.ndarray,
    v: np.ndarray,
    pair_label: np.ndarray,
    reversed_label: np.ndarray,
    free: np.ndarray,
) -> None:
    """Sort with no comparisons: lists filled from their owners, in order, come out in order."""
    start, higher, _, _, neighbour, label, twin = graph
    for pair in range(len(u)):  # the lower neighbours, in any order
        a, b = u[pair], v[pair]
        index = free[max(a, b)]
        free[max(a, b)] += 1
        neighbour[index] = min(a, b)
        label[index] = pair_label[pair] if a < b else reversed_label[pair_label[pair]]
    for high in range(len(higher)):  # the higher neighbours, sorted
        higher[high] = free[high]
        for index in range(start[high], higher[high]):
            there = free[neighbour[index]]
            free[neighbour[index]] += 1
            neighbour[there], label[there] = high, label[index]
    for low in range(len(higher) - 1, -1, -1):  # the lower neighbours again, sorted from the top
        free[low] = higher[low]
        for index in range(higher[low], start[low + 1]):
            free[neighbour[index]] -= 1
            there = free[neighbour[index]]
            neighbour[there], label[there] = low, reversed_label[label[index]]
            twin[there], twin[index] = index, there


@bare_kernel
def look_ahead(graph: Adjacency, index: int) -> None:
    """Have the lists of the neighbours at the next indices on their way into the cache."""
    last = len(graph.neighbour) - 1
    prefetch(graph.start, graph.neighbour[min(int64(index) + 12, last)])
    prefetch(graph.higher, graph.neighbour[min(int64(index) + 12, last)])
    prefetch(graph.neighbour, graph.higher[graph.neighbour[min(int64(index) + 6, last)]])


@bare_kernel
def index_of(graph: Adjacency, u: int, v: int) -> int:
    """The index of v in u's list, or -1, by bisecting the shorter of their lists."""
    owner, other = min(u, v), max(u, v)
    low, high = int64(graph.higher[owner]), int64(graph.start[owner + 1])
    while low < high:
        middle = (low + high) // 2
        if graph.neighbour[middle] == other:
            return middle if u < v else int64(graph.twin[middle])
        low, high = (middle + 1, high) if graph.neighbour[middle] < other else (low, middle)
    return -1
