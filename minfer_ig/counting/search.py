"""A backtracking search for one motif, which can stop and go on: its state is a small array.

Symmetries are broken as by Grochow and Kellis (2007), so that each instance is found once.
"""

from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.adjacency import Adjacency, index_of
from minfer_ig.graphs.codes import decode_types, label_matrix, vertex_orders
from minfer_ig.motifs.family import kind_of
from minfer_ig.motifs.motif import Motif, code_of
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import int64

STEPS_A_CALL = 1_000_000  # then Python can hear Ctrl-C


class Pattern(NamedTuple):
    """A motif with its vertices in the order in which they are matched."""

    label: np.ndarray
    types: np.ndarray
    degree: np.ndarray
    must_precede: np.ndarray  # picks one from each set of matches that differ by a symmetry

    @classmethod
    def of(cls, motif: Motif) -> tuple["Pattern", np.ndarray]:
        """The pattern, and the depth at which each of the motif's own vertices is matched."""
        label = label_matrix(kind_of(motif), motif.size, code_of(motif)).astype(np.uint8)
        order: list[int] = []
        while left := [
            a for a in range(motif.size) if a not in order
        ]:  # the most constrained first
            order.append(max(left, key=lambda a: (sum(label[a, order] > 0), sum(label[a] > 0))))
        label = np.ascontiguousarray(label[order][:, order])
        types = np.array(decode_types(motif.size, code_of(motif)), np.uint8)[order]
        # For each automorphism, the first vertex that it moves must be matched below its image.
        to = vertex_orders(motif.size)[1:]
        same = (label[to[:, :, None], to[:, None]] == label).all(axis=(1, 2))
        symmetries = to[same & (types[to] == types).all(axis=1)]
        first_moved = (symmetries != np.arange(motif.size)).argmax(axis=1)
        must_precede = np.zeros(label.shape, bool)
        must_precede[first_moved, symmetries[np.arange(len(symmetries)), first_moved]] = True
        return cls(label, types, (label > 0).sum(axis=1), must_precede), np.argsort(order)


@bare_kernel
def advance(
    graph: Adjacency,
    types: np.ndarray,
    pattern: Pattern,
    state: np.ndarray,
    depth: int,
    found: np.ndarray,
) -> tuple[int, int]:
    """Search on until `found` is full; return how many were found, and the depth (-1: done).

    For each depth the state holds the vertex matched, and the next and the end index of the list
    that its candidates come from. At depth 0 those indices are the vertices themselves.
    """
    matched, cursor, end = state[0], state[1], state[2]
    count = 0
    for _ in range(STEPS_A_CALL):
        if depth < 0 or count == len(found):
            break
        if cursor[depth] == end[depth]:
            depth -= 1
            continue
        vertex = int64(graph.neighbour[cursor[depth]]) if depth else cursor[0]
        cursor[depth] += 1
        fits = (
            graph.degree[vertex] >= pattern.degree[depth] and types[vertex] == pattern.types[depth]
        )
        for earlier in range(depth):
            fits = (
                fits
                and vertex != matched[earlier]
                and not (pattern.must_precede[earlier, depth] and vertex < matched[earlier])
                and _label(graph, matched[earlier], vertex) == pattern.label[earlier, depth]
            )
        if not fits:
            continue
        matched[depth] = vertex
        if depth == len(matched) - 1:
            for index in range(len(matched)):
                found[count, index] = matched[index]
            count += 1
            continue
        depth += 1
        via = len(graph.degree)  # the neighbour-to-be with the shortest list
        for earlier in range(depth):
            if pattern.label[earlier, depth]:
                via = min(via, matched[earlier])
        cursor[depth], end[depth] = graph.start[via], graph.start[via + 1]
    return count, depth


@bare_kernel
def _label(graph: Adjacency, u: int, v: int) -> int:
    index = index_of(graph, u, v)
    return 0 if index < 0 else int64(graph.label[index])
