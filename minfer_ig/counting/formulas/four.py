"""Four nodes, undirected."""

import numpy as np

from minfer_ig.counting.formulas.cliques import count_cliques
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.motifs.family import Family
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import add_product, as_integers, int64, is_raised
from minfer_ig.runtime.workers import Workers

PATHS, CLAWS_3, CYCLES, PAWS_2, DIAMONDS = range(5)  # _k: each is counted k times


def copies(graph: Adjacency, family: Family, workers: Workers) -> np.ndarray:
    passes = Passes(graph)
    (sums,) = passes.run(workers.during(0, 0.6), sum_over_walks)
    (cliques,) = passes.run(workers.during(0.6, 1), count_cliques, tables=(4,))
    paths, claws_3, cycles, paws_2, diamonds = as_integers(*sums)
    (clique_count,) = as_integers(*cliques)
    return np.array([paths, claws_3 // 3, cycles, paws_2 // 2, diamonds, clique_count], object)


@kernel
def sum_over_walks(graph: Adjacency, first: int, last: int, stop: np.ndarray) -> np.ndarray:
    """All but the cliques, from one scan of the walks u → v → w that go down first.

    claws      Σ C(d, 3)
    paths      Σ (d_u − 1)(d_v − 1) − t(uv)
    paws       Σ t(uv)(d_u + d_v − 4) / 2
    diamonds   Σ C(t(uv), 2)
    cycles     Σ C(walks from u to w, 2), where u is the highest vertex
    """
    start, higher, degree, _, neighbour, _, twin = graph
    totals = np.zeros((5, 2), np.int64)
    beside_u = np.zeros(len(degree), np.uint8)
    # Each u counts up from a floor above all earlier tallies, so none is ever cleared.
    walks_to = np.zeros(len(degree), np.uint32)
    for u in range(first, last):
        if is_raised(stop):
            break
        d_u, floor = int64(degree[u]), start[u]
        add_product(totals, CLAWS_3, d_u * (d_u - 1) // 2, d_u - 2)
        if start[u] == higher[u]:
            continue
        for uw in range(start[u], start[u + 1]):
            beside_u[neighbour[uw]] = 1
        paths = cycles = paws_2 = diamonds = 0
        for uv in range(start[u], higher[u]):
            look_ahead(graph, uv)
            v = neighbour[uv]
            d_v, triangles = int64(degree[v]), 0
            for vw in range(start[v], twin[uv]):
                w = neighbour[vw]
                walks = max(walks_to[w], floor)
                walks_to[w] = walks + 1
                cycles += walks - floor  # one with each earlier walk to w
                triangles += beside_u[w]
            for vw in range(twin[uv], start[v + 1]):  # third corners above u
                triangles += beside_u[neighbour[vw]]
            paths += (d_u - 1) * (d_v - 1) - triangles
            paws_2 += triangles * (d_u + d_v - 4)
            diamonds += triangles * (triangles - 1) // 2
        for uw in range(start[u], start[u + 1]):
            beside_u[neighbour[uw]] = 0
        add_product(totals, PATHS, paths, 1)
        add_product(totals, CYCLES, cycles, 1)
        add_product(totals, PAWS_2, paws_2, 1)
        add_product(totals, DIAMONDS, diamonds, 1)
    return totals
