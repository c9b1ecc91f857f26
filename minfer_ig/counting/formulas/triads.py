"""Three nodes, of every kind: wedges follow from degrees, and triangles are listed."""

import numpy as np

from minfer_ig.counting.formulas.labelled import degrees_by_label, motif_of_cell, sum_by_motif
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.motifs.family import Family
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import is_raised
from minfer_ig.runtime.workers import Workers


def copies(graph: Adjacency, family: Family, workers: Workers) -> np.ndarray:
    (tallies,) = Passes(graph).run(workers, tally_triads, tables=(degrees_by_label(graph),))
    return sum_by_motif(family, np.sum(tallies, axis=0))


def copies_at_vertices(graph: Adjacency, family: Family, workers: Workers) -> np.ndarray:
    """Vertices × motifs: the non-induced copies in which each vertex lies."""
    tables = (degrees_by_label(graph), motif_of_cell(family), len(family))
    (rows,) = Passes(graph).run(workers, tally_at_vertices, tables=tables)
    return np.concatenate(rows)


@kernel
def tally_triads(
    graph: Adjacency, degrees: np.ndarray, first: int, last: int, stop: np.ndarray
) -> np.ndarray:
    """Wedges from their centre: d_a d_b, or C(d_a, 2). Triangles from their lowest corner."""
    start, higher, _, _, neighbour, label, _ = graph
    tally = np.zeros((4, 4, 4), np.int64)
    triangles = np.zeros((4, 4, 4), np.int64)
    label_from_u = np.zeros(len(higher), np.uint8)
    for u in range(first, last):
        if is_raised(stop):
            break
        for uw in range(higher[u], start[u + 1]):
            label_from_u[neighbour[uw]] = label[uw]
        for uv in range(higher[u], start[u + 1]):
            look_ahead(graph, uv)
            v, a = neighbour[uv], label[uv]
            for vw in range(higher[v], start[v + 1]):
                triangles[a, label_from_u[neighbour[vw]], label[vw]] += 1
        for uw in range(higher[u], start[u + 1]):
            label_from_u[neighbour[uw]] = 0
        for a in range(1, 4):
            tally[a, a, 0] += degrees[u, a] * (degrees[u, a] - 1) // 2
            for b in range(1, a):
                tally[a, b, 0] += degrees[u, a] * degrees[u, b]
    # Tallying open walks too, and dropping them here, is quicker than a test for each.
    for a in range(1, 4):
        for b in range(1, 4):
            for c in range(1, 4):
                tally[a, b, c] = triangles[a, b, c]
    return tally


@kernel
def tally_at_vertices(
    graph: Adjacency,
    degrees: np.ndarray,
    motif: np.ndarray,
    motif_count: int,
    first: int,
    last: int,
    stop: np.ndarray,
) -> np.ndarray:
    """For each vertex u: the wedges with u as centre, those with u as an end, the triangles."""
    start, higher, _, _, neighbour, label, twin = graph
    rows = np.zeros((last - first, motif_count), np.int64)
    label_from_u = np.zeros(len(higher), np.uint8)
    earlier = np.zeros(4, np.int64)
    for u in range(first, last):
        if is_raised(stop):
            break
        row = rows[u - first]
        earlier[:] = 0
        for uv in range(start[u], start[u + 1]):
            label_from_u[neighbour[uv]] = label[uv]
        for uv in range(start[u], start[u + 1]):
            v, a = neighbour[uv], label[uv]
            for b in range(1, 4):
                if motif[a, b, 0] >= 0:
                    row[motif[a, b, 0]] += earlier[b]
                    row[motif[a, 0, b]] += degrees[v, b] - (b == label[twin[uv]])
            earlier[a] += 1
            for vw in range(higher[v], start[v + 1]):
                b = label_from_u[neighbour[vw]]
                if b > 0:
                    row[motif[a, b, label[vw]]] += 1
        for uv in range(start[u], start[u + 1]):
            label_from_u[neighbour[uv]] = 0
    return rows
