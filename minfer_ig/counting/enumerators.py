"""The paper's enumerators (its Algorithms 2, 3 and 4), which visit every subgraph.

Each pivots a vertex u and its neighbours v < w (< x). A subgraph is counted only from its
responsible vertex: the lowest of those with enough neighbours in it. `touch[y]` holds the
labels from u, v, w and x to y, `bits` wide each, which are the last bits of a subgraph's code.
The kernels run over indices u → v of the adjacency lists, so that a hub's work can be split.
"""

import numpy as np

from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import is_raised


@bare_kernel
def _flip(graph: Adjacency, touch: np.ndarray, vertex: int, shift: int) -> None:
    """Write the vertex's labels into its neighbours' `touch`, or erase them again."""
    for index in range(graph.start[vertex], graph.start[vertex + 1]):
        touch[graph.neighbour[index]] ^= graph.label[index] << shift


@kernel
def enumerate_3(
    graph: Adjacency,
    motif_of: np.ndarray,
    pivots_of: np.ndarray,
    bits: int,
    census: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> None:
    """Algorithm 2."""
    start, higher, degree, _, neighbour, label, twin = graph
    touch = np.zeros(len(degree), np.uint8)
    for uv in range(first, last):
        if is_raised(stop):
            return
        u, v = neighbour[twin[uv]], neighbour[uv]
        for vw in range(higher[v], start[v + 1]):
            touch[neighbour[vw]] = label[vw] << bits
        for uw in range(uv + 1, start[u + 1]):
            w = neighbour[uw]
            code = label[uv] | (label[uw] | touch[w]) << bits
            # A triangle is counted from its lowest vertex, and a wedge from its centre.
            census[motif_of[code]] += pivots_of[code] & (v < u) << 1 == 0
        for vw in range(higher[v], start[v + 1]):
            touch[neighbour[vw]] = 0


@kernel
def enumerate_4(
    graph: Adjacency,
    motif_of: np.ndarray,
    pivots_of: np.ndarray,
    bits: int,
    census: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> None:
    """Algorithm 3. The fourth vertex is a later neighbour of u, or else one of v or of w."""
    start, _, degree, _, neighbour, label, twin = graph
    touch = np.zeros(len(degree), np.uint8)
    for uv in range(first, last):
        u, v = neighbour[twin[uv]], neighbour[uv]
        if uv == first or uv == start[u]:
            _flip(graph, touch, u, 0)
        _flip(graph, touch, v, bits)
        for uw in range(uv + 1, start[u + 1]):
            if is_raised(stop):
                return
            w = neighbour[uw]
            known = label[uv] | touch[w] << bits
            lower = (v < u) << 1 | (w < u) << 2
            if pivots_of[known] & lower:  # a lower vertex is responsible already
                continue
            _flip(graph, touch, w, 2 * bits)
            for turn, via in enumerate((u, v, w)):
                if via < u:  # with a neighbour of its own, it would be responsible
                    continue
                earlier = (1 << turn * bits) - 1  # x is taken from the first that it touches
                for index in range(start[via] if turn else np.uint32(uw + 1), start[via + 1]):
                    x = neighbour[index]
                    code = known | touch[x] << 3 * bits
                    if touch[x] & earlier or x == u or pivots_of[code] & (lower | (x < u) << 3):
                        continue
                    census[motif_of[code]] += 1
            _flip(graph, touch, w, 2 * bits)
        _flip(graph, touch, v, bits)
        if uv + 1 == start[u + 1]:
            _flip(graph, touch, u, 0)


@kernel
def enumerate_5(
    graph: Adjacency,
    motif_of: np.ndarray,
    pivots_of: np.ndarray,
    bits: int,
    census: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> None:
    """Algorithm 4: subgraphs in which u has three neighbours, then paths and cycles round u."""
    start, _, degree, _, neighbour, label, twin = graph
    touch = np.zeros(len(degree), np.uint8)
    for uv in range(first, last):
        u, v = neighbour[twin[uv]], neighbour[uv]
        if uv == first or uv == start[u]:
            _flip(graph, touch, u, 0)
        _flip(graph, touch, v, bits)
        for uw in range(uv + 1, start[u + 1]):
            w = neighbour[uw]
            triad = label[uv] | touch[w] << bits
            v_and_w_apart = touch[w] >> bits == 0  # the paper tests (u, v) here, by a slip
            _flip(graph, touch, w, 2 * bits)
            for ux in range(uw + 1, start[u + 1]):
                if is_raised(stop):
                    return
                x = neighbour[ux]
                known = triad | touch[x] << 3 * bits
                lower = (v < u) << 1 | (w < u) << 2 | (x < u) << 3
                if pivots_of[known] & lower:
                    continue
                _flip(graph, touch, x, 3 * bits)
                for turn, via in enumerate((u, v, w, x)):
                    earlier = (1 << turn * bits) - 1
                    for index in range(start[via] if turn else np.uint32(ux + 1), start[via + 1]):
                        y = neighbour[index]
                        code = known | touch[y] << 6 * bits
                        if touch[y] & earlier or y == u or pivots_of[code] & (lower | (y < u) << 4):
                            continue
                        census[motif_of[code]] += 1
                _flip(graph, touch, x, 3 * bits)
            for vx in range(start[v], start[v + 1] if v_and_w_apart else start[v]):
                if is_raised(stop):
                    return
                x = neighbour[vx]
                if touch[x] != label[vx] << bits:  # x must touch v alone
                    continue
                known = triad | touch[x] << 3 * bits
                _flip(graph, touch, x, 3 * bits)
                for wy in range(start[w], start[w + 1]):
                    y = neighbour[wy]
                    closed = touch[y] >> 3 * bits
                    if touch[y] & (1 << 2 * bits) - 1 or (closed and min(v, x, y) < u):
                        continue
                    census[motif_of[known | touch[y] << 6 * bits]] += 1
                _flip(graph, touch, x, 3 * bits)
            _flip(graph, touch, w, 2 * bits)
        _flip(graph, touch, v, bits)
        if uv + 1 == start[u + 1]:
            _flip(graph, touch, u, 0)
