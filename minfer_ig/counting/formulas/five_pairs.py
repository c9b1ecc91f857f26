"""The 5-node sums that run over pairs of vertices a, b with common neighbours.

With w common neighbours, and e edges among those, a pair holds C(w, 3) copies of K2,3 and
e (w − 2) wheels less a spoke. Walking from a to b through a hub would cost the square of its
degree. So the vertices are taken in groups that are joined to the same hubs: the walks through
those hubs are tallied once for the group, and each member adds only its other walks.
"""

import numpy as np

from minfer_ig.counting.formulas.triangles import Triangles
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import add_product, int64, is_raised

BIPARTITE_2, MINUS_SPOKE_2 = range(2)


def order_by_hubs(graph: Adjacency) -> np.ndarray:
    """The vertices, with those that are joined to the same hubs side by side."""
    hubs = range(_first_hub(graph), len(graph.degree))
    fingerprint = np.zeros(len(graph.degree), np.int64)  # a collision would only cost time
    for hub, key in zip(
        hubs, np.random.default_rng(0).integers(2**62, size=len(hubs)), strict=True
    ):
        fingerprint[graph.neighbour[graph.start[hub] : graph.start[hub + 1]]] ^= key
    return np.argsort(fingerprint, kind="stable")


@kernel
def _first_hub(graph: Adjacency) -> int:
    """The walks through one hub would cost more than 16 passes over the whole graph."""
    hub = len(graph.degree)
    while hub and int64(graph.degree[hub - 1]) ** 2 > 16 * len(graph.neighbour):
        hub -= 1
    return hub


@kernel
def sum_over_pairs(
    graph: Adjacency,
    triangles: Triangles,
    order: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> np.ndarray:
    """Both sums over ordered pairs, so twice. What the other walks add is found for b < a."""
    start, higher, degree, _, neighbour, _, twin = graph
    on_edge, begin, corner = triangles
    totals = np.zeros((2, 2), np.int64)
    first_hub = _first_hub(graph)
    common = np.zeros(len(degree), np.int32)  # w
    hub_edges = np.zeros(len(degree), np.int32)  # e, among hubs alone
    beside_a = np.zeros(len(degree), np.uint8)
    group = neighbour[:0]
    group_bipartite = group_minus_spoke = 0
    for a in order[first:last]:
        hubs_begin = start[a + 1]
        while hubs_begin > start[a] and neighbour[hubs_begin - 1] >= first_hub:
            hubs_begin = np.uint32(hubs_begin - 1)
        hubs = neighbour[hubs_begin : start[a + 1]]
        if _differ(hubs, group):
            group_bipartite, group_minus_spoke = _enter_group(
                graph, triangles, group, hubs, common, hub_edges, beside_a
            )
            group = hubs
        w = int64(common[a])  # a is no partner of its own
        add_product(totals, BIPARTITE_2, group_bipartite - w * (w - 1) * (w - 2) // 6, 1)
        add_product(totals, MINUS_SPOKE_2, group_minus_spoke - hub_edges[a] * (w - 2), 1)

        for av in range(start[a], hubs_begin):
            look_ahead(graph, av)
            bipartite = minus_spoke = 0
            for vb in range(start[neighbour[av]], twin[av]):
                b = neighbour[vb]
                w = int64(common[b])
                bipartite += w * (w - 1) >> 1  # C(w + 1, 3) − C(w, 3)
                minus_spoke += hub_edges[b] if len(hubs) > 1 else 0
                common[b] = w + 1
            add_product(totals, BIPARTITE_2, bipartite, 2)
            add_product(totals, MINUS_SPOKE_2, minus_spoke, 2)
        for av in range(start[a], start[a + 1]):
            beside_a[neighbour[av]] = 1
        # An edge vx among a's neighbours adds 1 to the e of each other corner b that it has.
        for av in range(start[a], hubs_begin):
            if is_raised(stop):
                return totals
            if on_edge[av] == 0:
                continue
            v = neighbour[av]
            for vx in range(higher[v], start[v + 1]):
                if beside_a[neighbour[vx]]:
                    minus_spoke = 0
                    for index in range(begin[vx], begin[vx] + on_edge[vx]):
                        if corner[index] == a:
                            break
                        minus_spoke += common[corner[index]] - 2
                    add_product(totals, MINUS_SPOKE_2, minus_spoke, 2)
        for av in range(start[a], start[a + 1]):
            beside_a[neighbour[av]] = 0
        for av in range(start[a], hubs_begin):  # back to the tallies of the group
            for vb in range(start[neighbour[av]], twin[av]):
                common[neighbour[vb]] -= 1
    return totals


@bare_kernel
def _differ(one: np.ndarray, other: np.ndarray) -> bool:
    differ = len(one) != len(other)
    for index in range(min(len(one), len(other))):
        differ |= one[index] != other[index]
    return differ


@bare_kernel
def _enter_group(
    graph: Adjacency,
    triangles: Triangles,
    old_hubs: np.ndarray,
    hubs: np.ndarray,
    common: np.ndarray,
    hub_edges: np.ndarray,
    marked: np.ndarray,
) -> tuple[int, int]:
    """Tally w and e through these hubs alone, and return both sums over every b.

    They fit 64 bits: with m edges there are under √(2m) hubs, so Σ w³ < (2m)².
    """
    start, higher, _, _, neighbour, _, _ = graph
    on_edge, begin, corner = triangles
    for hub in old_hubs:
        for index in range(start[hub], start[hub + 1]):
            common[neighbour[index]] = hub_edges[neighbour[index]] = 0
    bipartite = minus_spoke = 0
    for hub in hubs:
        marked[hub] = 1
        for index in range(start[hub], start[hub + 1]):
            w = int64(common[neighbour[index]])
            bipartite += w * (w - 1) >> 1
            common[neighbour[index]] = w + 1
    for hub in hubs:
        for edge in range(higher[hub], start[hub + 1]):
            if marked[neighbour[edge]]:
                for index in range(begin[edge], begin[edge] + on_edge[edge]):
                    hub_edges[corner[index]] += 1
                    minus_spoke += common[corner[index]] - 2
        marked[hub] = 0
    return bipartite, minus_spoke
