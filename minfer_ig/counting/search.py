"""A search for one motif that can stop and go on: its whole state is a small array."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.graphs.codes import decode
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.motifs.motif import Motif, code_of
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import int64

STEPS_A_CALL = 1_000_000  # then Python can hear Ctrl-C


class Pattern(NamedTuple):
    """A motif with its vertices in the order in which they are placed."""

    label: np.ndarray
    degree: np.ndarray
    must_precede: np.ndarray  # picks one from each set of matches that differ by a symmetry

    @classmethod
    def of(cls, motif: Motif) -> tuple["Pattern", np.ndarray]:
        """The pattern, and the depth at which each of the motif's own vertices is placed."""
        kind, label = KINDS[motif.kind], np.zeros((motif.size, motif.size), np.uint8)
        for (a, b), value in decode(kind, motif.size, code_of(motif)):
            label[a, b], label[b, a] = value, kind.reverse(value)
        order: list[int] = []
        while left := [a for a in range(motif.size) if a not in order]:  # the most bound first
            order.append(max(left, key=lambda a: (sum(label[a, order] > 0), sum(label[a] > 0))))
        label = np.ascontiguousarray(label[order][:, order])
        must_precede = np.zeros(label.shape, bool)
        for to in permutations(range(motif.size)):
            moved = [a for a in range(motif.size) if to[a] != a]
            if moved and (label[np.ix_(to, to)] == label).all():
                must_precede[moved[0], to[moved[0]]] = True
        return cls(label, (label > 0).sum(axis=1), must_precede), np.argsort(order)


@bare_kernel
def advance(
    graph: Adjacency, pattern: Pattern, state: np.ndarray, depth: int, found: np.ndarray
) -> tuple[int, int]:
    """Search on until `found` is full; return how many were found, and the depth (-1: done).

    For each depth the state holds the vertex placed, and the next and the end place of the list
    that its candidates come from. At depth 0 those places are the vertices themselves.
    """
    placed, cursor, end = state[0], state[1], state[2]
    count = 0
    for _ in range(STEPS_A_CALL):
        if depth < 0 or count == len(found):
            break
        if cursor[depth] == end[depth]:
            depth -= 1
            continue
        vertex = int64(graph.neighbour[cursor[depth]]) if depth else cursor[0]
        cursor[depth] += 1
        fits = graph.degree[vertex] >= pattern.degree[depth]
        for earlier in range(depth):
            fits = (
                fits
                and vertex != placed[earlier]
                and not (pattern.must_precede[earlier, depth] and vertex < placed[earlier])
                and _label(graph, placed[earlier], vertex) == pattern.label[earlier, depth]
            )
        if not fits:
            continue
        placed[depth] = vertex
        if depth == len(placed) - 1:
            for place in range(len(placed)):
                found[count, place] = placed[place]
            count += 1
            continue
        depth += 1
        via = len(graph.degree)  # the neighbour-to-be with the shortest list
        for earlier in range(depth):
            if pattern.label[earlier, depth]:
                via = min(via, placed[earlier])
        cursor[depth], end[depth] = graph.start[via], graph.start[via + 1]
    return count, depth


@bare_kernel
def _label(graph: Adjacency, u: int, v: int) -> int:
    """The label from u to v, or 0, by bisecting the shorter of their lists."""
    owner, other = min(u, v), max(u, v)
    low, high = int64(graph.higher[owner]), int64(graph.start[owner + 1])
    while low < high:
        middle = (low + high) // 2
        if graph.neighbour[middle] == other:
            return int64(graph.label[middle] if u < v else graph.label[graph.twin[middle]])
        low, high = (middle + 1, high) if graph.neighbour[middle] < other else (low, middle)
    return 0
