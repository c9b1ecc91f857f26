"""Where the vertices and the edges that a caller names stand in the adjacency lists."""

import numpy as np

from minfer_ig.counting.passes import in_blocks
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import int64
from minfer_ig.runtime.workers import Workers

EDGES_A_BLOCK = 1 << 15


def ranks_of(graph: Adjacency, vertex_count: int) -> np.ndarray:
    """The number in the adjacency lists of each vertex of the `Pairs` that has an edge."""
    rank = np.zeros(vertex_count, np.uint32)
    rank[graph.vertex] = np.arange(len(graph.vertex), dtype=np.uint32)
    return rank


def indices_of(
    graph: Adjacency, vertex_count: int, u: np.ndarray, v: np.ndarray, workers: Workers
) -> np.ndarray:
    """The index of each edge u → v, whose endpoints are vertices of the `Pairs`."""
    rank, indices = ranks_of(graph, vertex_count), np.empty(len(u), np.uint32)

    def find(first: int, last: int) -> None:
        _find(graph, rank[u[first:last]], rank[v[first:last]], indices[first:last])

    in_blocks(workers, len(u), EDGES_A_BLOCK, find)
    return indices


@bare_kernel
def _find(graph: Adjacency, u: np.ndarray, v: np.ndarray, indices: np.ndarray) -> None:
    """Bisect the lower endpoint's higher neighbours, with no branch on what is found there."""
    for edge in range(len(u)):
        low, high = min(u[edge], v[edge]), max(u[edge], v[edge])
        index = int64(graph.higher[low])
        left = int64(graph.start[low + 1]) - index
        while left > 1:
            half = left >> 1
            index += half * (graph.neighbour[np.uint32(index + half)] <= high)
            left -= half
        indices[edge] = index
    for edge in range(len(u)):
        twin = graph.twin[indices[edge]]
        indices[edge] = indices[edge] if u[edge] < v[edge] else twin


@kernel
def first_of_each(graph: Adjacency, indices: np.ndarray, directed: bool) -> np.ndarray:
    """Where in `indices` each edge, or each arc, stands for the first time."""
    first, seen = np.empty(len(indices), np.int64), np.zeros(len(graph.twin), np.bool_)
    count = 0
    for row, index in enumerate(indices):
        edge = index if directed else min(index, graph.twin[index])
        first[count] = row
        count += not seen[edge]
        seen[edge] = True
    return first[:count]
