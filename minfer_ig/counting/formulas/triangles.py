"""The list of triangles on each edge, which the 5-node counters share."""

from typing import NamedTuple

import numpy as np

from minfer_ig.counting.formulas.labelled import degrees_by_label
from minfer_ig.counting.formulas.triads import tally_triads
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.messages import Option
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import int64, is_raised
from minfer_ig.runtime.memory import fits, require_memory
from minfer_ig.runtime.workers import Workers

BYTES_A_CORNER = 8  # four, and as many again while the parts are joined


class Triangles(NamedTuple):
    """For the edge at an adjacency index: `on_edge` third corners, sorted, from `begin` on."""

    on_edge: np.ndarray
    begin: np.ndarray
    corner: np.ndarray


def list_triangles(passes: Passes, workers: Workers) -> Triangles:
    # The steps are at least twice the corners, so they settle it for all but dense graphs.
    if not fits(BYTES_A_CORNER * passes.steps / 2):
        counting, workers = workers.during(0, 0.3), workers.during(0.3, 1)
        (tallies,) = passes.run(counting, tally_triads, tables=(degrees_by_label(passes.graph),))
        count = int(np.sum(tallies, axis=0)[1:, 1:, 1:].sum())
        require_memory(
            BYTES_A_CORNER * 3 * count,
            f"Listing the {count:,} triangles, as five nodes require,",
            "for the totals use approximate, or take a sample with sample_edges, or choose ",
            Option("size", 4),
            ".",
        )
    (parts,) = passes.run(workers, find_corners)
    counts, corners = map(np.concatenate, zip(*parts, strict=True))
    return Triangles(*_index_both_ways(passes.graph, counts), corners)


@kernel
def find_corners(
    graph: Adjacency, first: int, last: int, stop: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each edge from these vertices down: how many third corners it has, and which."""
    start, higher, degree, _, neighbour, _, _ = graph
    beside_u = np.zeros(len(degree), np.uint8)
    counts = np.empty(int64(start[last] - start[first]), np.uint32)
    corners = np.empty(0, np.uint32)
    edges = found = 0
    for u in range(first, last):
        if is_raised(stop):
            break
        room = found
        for uv in range(start[u], higher[u]):
            room += degree[neighbour[uv]]
        if room > len(corners):
            corners = _resized(corners, found, room + found)
        for uw in range(start[u], start[u + 1]):
            beside_u[neighbour[uw]] = 1
        for uv in range(start[u], higher[u]):
            look_ahead(graph, uv)
            v, before = neighbour[uv], found
            for vw in range(start[v], start[v + 1]):
                corners[found] = neighbour[vw]  # overwritten next, unless it is a corner
                found += beside_u[neighbour[vw]]
            counts[edges] = found - before
            edges += 1
        for uw in range(start[u], start[u + 1]):
            beside_u[neighbour[uw]] = 0
    return _resized(counts, edges, edges), _resized(corners, found, found)


@kernel
def _resized(items: np.ndarray, used: int, length: int) -> np.ndarray:
    moved = np.empty(length, np.uint32)
    for index in range(used):
        moved[index] = items[index]
    return moved


@kernel
def _index_both_ways(graph: Adjacency, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    on_edge = np.empty(len(graph.twin), np.uint32)
    begin = np.empty(len(graph.twin), np.uint64)
    edge = found = 0
    for u in range(len(graph.degree)):
        for uv in range(graph.start[u], graph.higher[u]):
            on_edge[uv] = on_edge[graph.twin[uv]] = counts[edge]
            begin[uv] = begin[graph.twin[uv]] = found
            found += counts[edge]
            edge += 1
    return on_edge, begin
