"""Four nodes, directed or signed: the undirected formulas, with every term kept per label.

All shapes but the claw hold two disjoint edges, so their counts stay within 64 bits.
"""

import numpy as np

from minfer_ig.counting.formulas.cliques import tally_labelled_cliques
from minfer_ig.counting.formulas.labelled import degrees_by_label, motif_of_cell, sum_by_motif
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.motifs.family import Family
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import add_product, as_integers, is_raised
from minfer_ig.runtime.workers import Workers


def copies(graph: Adjacency, family: Family, workers: Workers) -> np.ndarray:
    passes, degrees = Passes(graph), degrees_by_label(graph)
    (on_edges,) = passes.run(workers.during(0, 0.3), tally_twice_on_edges, tables=(degrees,))
    cycles, cliques = passes.run(workers.during(0.3, 1), tally_cycles, tally_labelled_cliques)

    once = np.sum(cliques, axis=0)
    once[:, :, :, :, 0, :] = 0  # the paths that did not close to a clique
    once[:, :, 0, 0, :, :] = np.sum(cycles, axis=0)  # a cycle omits the pairs 12 and 03
    found = sum_by_motif(family, 2 * once + np.sum(on_edges, axis=0)) // 2

    ordered_claws = np.zeros(len(family) + 1, object)
    claw_of_cell = motif_of_cell(family)[:, :, 0, :, 0, 0]
    np.add.at(ordered_claws, claw_of_cell.ravel(), as_integers(_tally_ordered_claws(degrees)))
    return found + ordered_claws[:-1] // 6


@kernel
def _tally_ordered_claws(degrees: np.ndarray) -> np.ndarray:
    """The ordered choices of three of a vertex's pairs, by their labels a, b and c."""
    totals = np.zeros((64, 2), np.int64)
    for u in range(len(degrees)):
        for a in range(1, 4):
            for b in range(1, 4):
                two = degrees[u, a] * (degrees[u, b] - (b == a))
                if two > 0:
                    for c in range(1, 4):
                        third = degrees[u, c] - (c == a) - (c == b)
                        add_product(totals, 16 * a + 4 * b + c, two, third)
    return totals


@kernel
def tally_twice_on_edges(
    graph: Adjacency, degrees: np.ndarray, first: int, last: int, stop: np.ndarray
) -> np.ndarray:
    """Each path, paw and diamond twice, from an edge uv with u as vertex 0 and v as vertex 1.

    t[a, b] counts the triangles on uv whose third corner u sees as a, and v as b.
    """
    start, higher, _, _, neighbour, label, twin = graph
    tally = np.zeros((4, 4, 4, 4, 4, 4), np.int64)
    label_from_u = np.zeros(len(higher), np.uint8)
    t = np.zeros((4, 4), np.int64)
    others_at_u, others_at_v = np.zeros(4, np.int64), np.zeros(4, np.int64)
    for u in range(first, last):
        if is_raised(stop):
            break
        for uw in range(start[u], start[u + 1]):
            label_from_u[neighbour[uw]] = label[uw]
        for uv in range(start[u], higher[u]):
            look_ahead(graph, uv)
            v, edge = neighbour[uv], label[uv]
            for a in range(1, 4):
                others_at_u[a] = degrees[u, a] - (a == edge)
                others_at_v[a] = degrees[v, a] - (a == label[twin[uv]])
                t[a, 1] = t[a, 2] = t[a, 3] = 0
            for vw in range(start[v], start[v + 1]):
                t[label_from_u[neighbour[vw]], label[vw]] += 1
            for a in range(1, 4):
                for b in range(1, 4):
                    # paths: an edge at each end, unless the two meet
                    tally[edge, a, 0, 0, b, 0] += 2 * (others_at_u[a] * others_at_v[b] - t[a, b])
                    if t[a, b] == 0:
                        continue
                    for c in range(1, 4):  # paws, with the tail at u or at v
                        tally[edge, a, b, c, 0, 0] += t[a, b] * (others_at_u[c] - (c == a))
                        tally[edge, a, b, 0, c, 0] += t[a, b] * (others_at_v[c] - (c == b))
                        for d in range(1, 4):  # diamonds: two triangles, in either order
                            tally[edge, a, b, c, d, 0] += t[a, b] * t[c, d]
                    tally[edge, a, b, a, b, 0] -= t[a, b]  # but not one triangle twice
        for uw in range(start[u], start[u + 1]):
            label_from_u[neighbour[uw]] = 0
    return tally


@kernel
def tally_cycles(graph: Adjacency, first: int, last: int, stop: np.ndarray) -> np.ndarray:
    """The 4-cycles, by the labels 01, 02, 13 and 23, where 0 is the highest vertex.

    Each walk u → v → w closes a cycle with every earlier walk from u to w. A walk's sort is
    its two labels, as one number below 9.
    """
    start, higher, _, _, neighbour, label, twin = graph
    cycles = np.zeros((9, 9), np.int64)
    walks_to = np.zeros((last, 9), np.uint32)
    for u in range(first, last):
        if is_raised(stop):
            break
        for uv in range(start[u], higher[u]):
            look_ahead(graph, uv)
            for vw in range(start[neighbour[uv]], twin[uv]):
                w, sort = neighbour[vw], np.uint8(3 * label[uv] + label[vw] - 4)
                for earlier in range(9):
                    cycles[sort, earlier] += walks_to[w, earlier]
                walks_to[w, sort] += 1
        for uv in range(start[u], higher[u]):
            for vw in range(start[neighbour[uv]], twin[uv]):
                walks_to[neighbour[vw], np.uint8(3 * label[uv] + label[vw] - 4)] = 0
    tally = np.zeros((4, 4, 4, 4), np.int64)
    for one in range(9):
        for other in range(9):
            tally[one // 3 + 1, other // 3 + 1, one % 3 + 1, other % 3 + 1] = cycles[one, other]
    return tally
