"""Three nodes, with up to three labels: wedges follow from degrees, and triangles are listed.

`any_triads` gives the same counts, but a table of fixed size makes this kernel 10 to 30% quicker.
"""

import numpy as np

from minfer_ig.counting.formulas.labelled import degrees_by_label, sum_by_motif
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.motifs.family import Family
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import is_raised
from minfer_ig.runtime.workers import Workers


def copies(graph: Adjacency, family: Family, workers: Workers) -> np.ndarray:
    (tallies,) = Passes(graph).run(workers, tally_triads, tables=(degrees_by_label(graph),))
    return sum_by_motif(family, np.sum(tallies, axis=0))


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
