"""The 5-node sums that run over single vertices, edges and triangles."""

import numpy as np

from minfer_ig.counting.formulas.triangles import Triangles
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import add_product, count_bits, int64, is_raised

STARS_6, FORKS, PATHS_2, CRICKETS, TADPOLES, BOWTIES, BULLS, DARTS, BOOKS_3 = range(9)
TRIANGLES_3, PAWS, DIAMONDS, TRIANGLE_WALKS = range(9, 13)
CLIQUES_4, KITES, GEMS, TAILED_3, MINUS_WEDGE_2, MINUS_EDGE = range(6)


@kernel
def _choose_2(n: int) -> int:
    return n * (n - 1) // 2


@kernel
def sum_over_vertices(
    graph: Adjacency, triangles: Triangles, first: int, last: int, stop: np.ndarray
) -> np.ndarray:
    """With s(u) = Σ (d_v − 1) over u's neighbours, and h(u) its higher neighbours:

    stars      Σ C(d, 4)                     tadpoles  Σ t(u) s(u)
    forks      Σ C(d − 1, 2) s(u)            bowties   Σ C(t(u), 2)
    paths      Σ (s² − Σ (d_v − 1)²) / 2     bulls     Σ t(uv)(d_u − 2)(d_v − 2)
    crickets   Σ t(u) C(d − 2, 2)            darts     Σ C(t(uv), 2)(d_u + d_v − 6)
    books      Σ C(t(uv), 3)                 the closed 5-walks on a triangle  Σ t(u)(h(u) − 1)
    """
    start, higher, degree, _, neighbour, _, _ = graph
    totals = np.zeros((13, 2), np.int64)
    for u in range(first, last):
        d = int64(degree[u])
        onward = onward_squares = t_twice = 0
        for uv in range(start[u], start[u + 1]):
            d_v, t_uv = int64(degree[neighbour[uv]]), int64(triangles.on_edge[uv])
            onward += d_v - 1
            onward_squares += (d_v - 1) * (d_v - 1)
            t_twice += t_uv
            if uv < higher[u]:
                add_product(totals, BULLS, t_uv * (d - 2), d_v - 2)
                add_product(totals, DARTS, _choose_2(t_uv), d + d_v - 6)
                add_product(totals, BOOKS_3, _choose_2(t_uv), t_uv - 2)
                add_product(totals, DIAMONDS, _choose_2(t_uv), 1)
        t = t_twice // 2
        add_product(totals, STARS_6, _choose_2(d), _choose_2(d - 2))
        add_product(totals, FORKS, _choose_2(d - 1), onward)
        add_product(totals, PATHS_2, onward * onward - onward_squares, 1)
        add_product(totals, CRICKETS, t, _choose_2(d - 2))
        add_product(totals, TADPOLES, t, onward)
        add_product(totals, BOWTIES, _choose_2(t), 1)
        add_product(totals, TRIANGLES_3, t, 1)
        add_product(totals, PAWS, t, d - 2)
        add_product(totals, TRIANGLE_WALKS, t, int64(start[u + 1] - higher[u]) - 1)
    return totals


@kernel
def sum_over_triangles(
    graph: Adjacency, triangles: Triangles, first: int, last: int, stop: np.ndarray
) -> np.ndarray:
    """For each triangle u < v < w that lies in k 4-cliques:

    kites                    Σ over the sides, (t − 1)(d − 2) of the opposite corner
    gems                     Σ over pairs of sides, (t − 1)(t − 1)
    tailed 4-cliques         k Σ (d − 3) over the corners / 3
    5-cliques less a wedge   k Σ (t − 2) over the sides / 2
    5-cliques less an edge   C(k, 2)

    k is the number of bits in row v AND row w, where a row marks its neighbours among u's.
    """
    start, higher, degree, _, neighbour, _, _ = graph
    on_edge, begin, corner = triangles
    totals = np.zeros((6, 2), np.int64)
    room = 0
    for u in range(first, last):
        room = max(room, int64(start[u + 1] - higher[u]) * (degree[u] // 64 + 1))
    rows = np.empty(room, np.int64)
    index_of = np.zeros(len(degree), np.uint32)  # in u's list; a stale one lies before it
    for u in range(first, last):
        top, words = int64(start[u + 1]) - 1, int64(degree[u]) // 64 + 1
        if top <= higher[u]:
            continue
        for uv in range(start[u], start[u + 1]):
            look_ahead(graph, uv)
            index_of[neighbour[uv]] = uv
        for uv in range(top, int64(higher[u]) - 1, -1):
            if is_raised(stop):
                return totals
            if on_edge[uv] == 0:
                continue
            v, row_v = neighbour[uv], (top - uv) * words
            for word in range(words):
                rows[row_v + word] = 0
            for index in range(begin[uv], begin[uv] + on_edge[uv]):
                bit = int64(index_of[corner[index]] - start[u])
                rows[row_v + (bit >> 6)] |= 1 << (bit & 63)
            for vw in range(higher[v], start[v + 1]):
                w = neighbour[vw]
                uw = int64(index_of[w])
                if uw <= uv:
                    continue
                k, row_w = 0, (top - uw) * words
                for word in range(words):
                    k += count_bits(rows[row_v + word] & rows[row_w + word])
                a, b, c = on_edge[vw] - 1, on_edge[uw] - 1, on_edge[uv] - 1
                x, y, z = degree[u] - 2, degree[v] - 2, degree[w] - 2
                add_product(totals, CLIQUES_4, k, 1)
                add_product(totals, KITES, a * x + b * y + c * z, 1)
                add_product(totals, GEMS, a * b + b * c + c * a, 1)
                add_product(totals, TAILED_3, k, x + y + z - 3)
                add_product(totals, MINUS_WEDGE_2, k, a + b + c - 3)
                add_product(totals, MINUS_EDGE, _choose_2(k), 1)
    return totals
