"""A small graph's canonical code: the least that any order of its vertices gives.

Motifs' names rest on this definition, so it may never change.
"""

import math
from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.codes import FIRST_TYPE_BIT, MOST_TYPES, TYPE_BITS, in_batches, relabellings
from minfer_ig.graphs.kinds import Kind
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.workers import interruptibly

# Trying this many orders takes less time than loading the search, let alone compiling it.
FEW_ORDERS = 1_000_000


class Search(NamedTuple):
    """The scratch space of `least_code`. Level d fills the position size − 1 − d."""

    bits: int
    reversed_label: np.ndarray
    label: np.ndarray  # the graph's matrix
    left: np.ndarray  # at each level, the vertices still to choose, by rising key
    key: np.ndarray  # at each level, a vertex's type and then its labels to those chosen
    tried: np.ndarray
    prefix: np.ndarray  # at each level, the high bits of the code
    chosen: np.ndarray
    vertex_at: np.ndarray  # the answer: which vertex has each position in the canonical code


def new_search(kind: Kind, size: int) -> Search:
    reversed_label = kind.reverse(np.arange(1 << kind.bits))
    squares, rows = np.zeros((3, size, size), np.int64), np.zeros((4, size), np.int64)
    return Search(kind.bits, reversed_label, *squares, *rows)


def canonical(kind: Kind, size: int, codes: np.ndarray) -> np.ndarray:
    """The canonical form of each code."""
    if len(codes) * math.factorial(size) <= FEW_ORDERS:
        return in_batches(size, lambda some: relabellings(kind, size, some).min(axis=1), codes)
    least = np.array(codes, np.int64)
    interruptibly(10 * len(codes), _make_least, least, new_search(kind, size))
    return least


@bare_kernel
def _make_least(codes: np.ndarray, search: Search) -> None:
    for index in range(len(codes)):
        codes[index] = least_code(codes[index], search)


@bare_kernel
def least_code(code: int, search: Search) -> int:
    """Fill the positions from the last down, since it owns the highest bits.

    Only a vertex with the least key can take the next position, and its labels then split the ties
    among the others. A branch ends once its bits exceed those of the best code so far.
    """
    bits, _, label, left, key, tried, prefix, chosen, vertex_at = search
    size, best, level = len(chosen), (1 << 63) - 1, 0
    _unpack(code, search)
    while level >= 0:
        count, turn = size - level, tried[level]
        if turn == count or key[level, turn] != key[level, 0]:
            level -= 1
            continue
        tried[level] += 1
        if _has_earlier_twin(label, left[level], count, turn):
            continue
        vertex = chosen[level] = left[level, turn]
        if count == 1:  # a whole order, whose code is the prefix
            if prefix[level] < best:
                best = prefix[level]
                for index in range(size):
                    vertex_at[index] = chosen[size - 1 - index]
            continue
        for index in range(count - 1):  # the others, sorted by their keys with one more label
            old = index + (index >= turn)
            other = left[level, old]
            new_key = key[level, old] << bits | label[other, vertex]
            _insert(left[level + 1], key[level + 1], index, other, new_key)
        # The vertex's labels to the others, in the order that they are now bound to take.
        row = 0
        for index in range(count - 1):
            row = row << bits | label[left[level + 1, index], vertex]
        shift = bits * ((count - 1) * (count - 2) // 2)
        if prefix[level] >> shift | row <= best >> shift:
            prefix[level + 1], tried[level + 1] = prefix[level] | row << shift, 0
            level += 1
    return best


@bare_kernel
def _unpack(code: int, search: Search) -> None:
    bits, reversed_label, label, left, key, tried, prefix, chosen, _ = search
    size, shift = len(chosen), 0
    for b in range(size):
        # Two shifts, since a processor takes one of 64 bits or more as a short one.
        _insert(left[0], key[0], b, b, code >> FIRST_TYPE_BIT >> TYPE_BITS * b & MOST_TYPES - 1)
        for a in range(b):
            label[a, b] = code >> shift & (1 << bits) - 1
            label[b, a] = reversed_label[label[a, b]]
            shift += bits
    tried[0] = prefix[0] = 0
    for turn in range(size):
        prefix[0] |= key[0, turn] << FIRST_TYPE_BIT << TYPE_BITS * (size - 1 - turn)


@bare_kernel
def _insert(vertices: np.ndarray, keys: np.ndarray, count: int, vertex: int, key: int) -> None:
    """Add a vertex to the first `count`, which are sorted by key."""
    while count > 0 and keys[count - 1] > key:
        vertices[count], keys[count] = vertices[count - 1], keys[count - 1]
        count -= 1
    vertices[count], keys[count] = vertex, key


@bare_kernel
def _has_earlier_twin(label: np.ndarray, vertices: np.ndarray, count: int, turn: int) -> bool:
    """Twins can be swapped and leave the code as it is, so one of them is enough to try."""
    v = vertices[turn]
    for earlier in range(turn):
        u = vertices[earlier]
        alike = label[u, v] == label[v, u]
        for index in range(count):
            w = vertices[index]
            alike &= (label[u, w] == label[v, w]) | (w == u) | (w == v)
        if alike:
            return True
    return False
