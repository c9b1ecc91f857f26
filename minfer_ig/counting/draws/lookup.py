"""The label of any pair of vertices, mostly in one look at memory.

Draws favour vertices of high degree, so those have an adjacency matrix. The other pairs share
cells by a hash, as in a Bloom filter: an empty cell proves that there is no edge, and a full one
sends us to the adjacency lists.
"""

import math
from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.graphs.kinds import Kind
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import int64

# Timed on six real graphs of 10⁴ to 10⁶ edges, where up to eight times the cells gained nothing.
MATRIX_CELLS_AN_EDGE, MOST_MATRIX_BITS = 4096, 1 << 26
SHARED_CELLS_AN_EDGE = 16


class Lookup(NamedTuple):
    words: np.ndarray  # the cells, packed: the matrix, then those that are shared
    width: int  # a cell has 2**width bits
    lowest: int  # the first vertex in the matrix
    side: int
    hash_shift: int


def lookup_of(graph: Adjacency, kind: Kind) -> Lookup:
    vertices, edges, width = len(graph.degree), len(graph.twin) // 2, (kind.bits - 1).bit_length()
    side = min(vertices, math.isqrt(min(MATRIX_CELLS_AN_EDGE * edges, MOST_MATRIX_BITS >> width)))
    hash_bits = (SHARED_CELLS_AN_EDGE * edges if side < vertices else 1).bit_length()
    words = np.zeros(((side * side + (1 << hash_bits) << width) >> 6) + 1, np.int64)
    lookup = Lookup(words, width, vertices - side, side, 64 - hash_bits)
    _fill(graph, lookup)
    return lookup


@bare_kernel
def bit_of(lookup: Lookup, u: int, v: int) -> int:
    """Where the pair's cell begins."""
    own = (int64(u) - lookup.lowest) * lookup.side + int64(v) - lookup.lowest
    if lookup.lowest == 0:  # the compiler lifts this test out of a loop
        return own << lookup.width
    low, high = int64(min(u, v)), int64(max(u, v))
    key = np.uint64((low << 32 | high) * 0x2545F4914F6CDD1D)
    shared = lookup.side * lookup.side + int64(key >> np.uint64(lookup.hash_shift))
    return (shared if low < lookup.lowest else own) << lookup.width


@bare_kernel
def listed_label(graph: Adjacency, lookup: Lookup, u: int, v: int) -> int:
    """The label as u sees it, by bisecting the lower vertex's higher neighbours with no branch."""
    low, high = min(u, v), max(u, v)
    index = int64(graph.higher[low])
    left = int64(graph.start[low + 1]) - index
    if left == 0:
        return 0
    while left > 1:
        half = left >> 1
        index += half & int64(graph.neighbour[np.uint64(index + half)]) - int64(high) - 1 >> 63
        left -= half
    is_joined = int64(graph.neighbour[np.uint64(index)] == high)
    if lookup.width == 0 or not is_joined:
        return is_joined
    return int64(graph.label[index if u < v else int64(graph.twin[index])])


@bare_kernel
def _fill(graph: Adjacency, lookup: Lookup) -> None:
    for u in range(len(graph.degree)):
        for index in range(graph.start[u], graph.start[u + 1]):
            bit = bit_of(lookup, u, int64(graph.neighbour[index]))
            lookup.words[bit >> 6] |= int64(graph.label[index]) << (bit & 63)
