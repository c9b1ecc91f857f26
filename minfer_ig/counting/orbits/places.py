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


def places_of(
    graph: Adjacency, vertex_count: int, u: np.ndarray, v: np.ndarray, workers: Workers
) -> np.ndarray:
    """The place of each edge u → v, whose ends are vertices of the `Pairs`."""
    rank, places = ranks_of(graph, vertex_count), np.empty(len(u), np.uint32)

    def find(first: int, last: int) -> None:
        _find(graph, rank[u[first:last]], rank[v[first:last]], places[first:last])

    in_blocks(workers, len(u), EDGES_A_BLOCK, find)
    return places


@bare_kernel
def _find(graph: Adjacency, u: np.ndarray, v: np.ndarray, places: np.ndarray) -> None:
    """Bisect the lower end's higher neighbours, with no branch on what is found there."""
    for edge in range(len(u)):
        low, high = min(u[edge], v[edge]), max(u[edge], v[edge])
        place = int64(graph.higher[low])
        left = int64(graph.start[low + 1]) - place
        while left > 1:
            half = left >> 1
            place += half * (graph.neighbour[np.uint32(place + half)] <= high)
            left -= half
        places[edge] = place
    for edge in range(len(u)):
        twin = graph.twin[places[edge]]
        places[edge] = places[edge] if u[edge] < v[edge] else twin


@kernel
def first_of_each(graph: Adjacency, places: np.ndarray, directed: bool) -> np.ndarray:
    """Where in `places` each edge, or each arc, stands for the first time."""
    first, seen = np.empty(len(places), np.int64), np.zeros(len(graph.twin), np.bool_)
    count = 0
    for row, place in enumerate(places):
        edge = place if directed else min(place, graph.twin[place])
        first[count] = row
        count += not seen[edge]
        seen[edge] = True
    return first[:count]
