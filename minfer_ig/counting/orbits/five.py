"""The formulas of the vertex orbits of five nodes, under ORCA's numbers.

f[i] is the value of the formula of orbit i. Those up to 14 are in `four`. A motif with a cut
vertex is a product or a sum of these, and each of the others has a pass.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from minfer_ig.counting.formulas.triangles import Triangles, list_triangles
from minfer_ig.counting.orbits import four
from minfer_ig.counting.orbits.five_cycles import tally_5_cycles, tally_wheels
from minfer_ig.counting.orbits.five_pairs import sum_over_pairs
from minfer_ig.counting.orbits.solving import CELLS_A_BLOCK, Evaluate, values_of
from minfer_ig.counting.orbits.tallies import (
    CLIQUES,
    SIDES,
    Tallies,
    on_edge,
    room_for,
    take_tallies,
    triangle_in,
    triangles_above,
)
from minfer_ig.counting.passes import Pass, Passes, in_blocks
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.motifs.orbits import Orbits
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import add_product, count_bits, int64, is_raised, lowest_bit
from minfer_ig.runtime.workers import Workers

SMALLER_ORBITS = 15

# The orbits that the columns of each pass stand for.
OVER_TRIANGLES = (25, 40, 46, 52, 54, 59, 60, 61, 65)
OVER_CLIQUES = (66, 70, 71, 72)
OVER_WHEELS = (68, 69)
OVER_PAIRS = (36, 49, 50, 51, 62, 63, 64)


class Sums(NamedTuple):
    """What the passes found for each vertex. The pairs' sums take two words, and the others one."""

    smaller: np.ndarray
    triangles: np.ndarray
    cliques: np.ndarray
    wheels: np.ndarray
    cycles: np.ndarray
    pairs: np.ndarray


def formulas(passes: Passes, orbits: Orbits, workers: Workers) -> Evaluate:
    graph, count = passes.graph, len(passes.graph.degree)

    def tally(each: Pass, columns: int, start: float, end: float, *tables: object) -> np.ndarray:
        return passes.tally(workers.during(start, end), each, (count, columns), *tables)

    triangles = list_triangles(passes, workers.during(0, 0.03))
    over_pairs = sum_over_pairs(graph, triangles, workers.during(0.03, 0.6))
    over_cliques = tally(_sum_over_cliques, len(OVER_CLIQUES), 0.6, 0.7, triangles)
    wheels = tally(tally_wheels, len(OVER_WHEELS), 0.7, 0.8, triangles)
    del triangles
    cycles = tally(tally_5_cycles, 1, 0.8, 0.93)
    on_edges = take_tallies(passes, 4, True, workers.during(0.93, 0.97))
    over_triangles = tally(_sum_over_triangles, len(OVER_TRIANGLES), 0.97, 1, on_edges)

    done = workers.during(1, 1)
    at_vertices = Tallies(
        on_edges.triangles, np.zeros(count, np.int64), np.zeros((count, 2), np.int64)
    )
    around = four.sums_around(graph, on_edges.triangles, done)
    smaller_formulas = partial(four.at_vertices, graph, at_vertices, around)
    smaller = np.empty((count, SMALLER_ORBITS), np.int64)

    def fill_smaller(first: int, last: int) -> None:
        _sum_edges(graph, on_edges, at_vertices, first, last)
        vertices = np.arange(first, last, dtype=np.uint32)
        smaller[first:last] = values_of(smaller_formulas, vertices, SMALLER_ORBITS)[:, :, 0]

    in_blocks(done, count, CELLS_A_BLOCK // SMALLER_ORBITS, fill_smaller)
    sums = Sums(smaller, over_triangles, over_cliques, wheels, cycles, over_pairs)

    def evaluate(vertices: np.ndarray, values: np.ndarray) -> None:
        smaller_formulas(vertices, values)
        _at_vertices(graph, on_edges, sums, vertices, values)

    return evaluate


@bare_kernel
def _sum_edges(
    graph: Adjacency, on_edges: Tallies, at_vertices: Tallies, first: int, last: int
) -> None:
    """Multiples of the tallies at the vertices, from those on their edges."""
    for u in range(first, last):
        for uv in range(graph.start[u], graph.start[u + 1]):
            t, c, k, sides, _ = on_edge(graph, on_edges, np.uint32(uv))
            at_vertices.cycles[u] += c
            at_vertices.closed[u, CLIQUES] += k
            at_vertices.closed[u, SIDES] += sides - t * t


@bare_kernel
def _at_vertices(
    graph: Adjacency, on_edges: Tallies, sums: Sums, vertices: np.ndarray, values: np.ndarray
) -> None:
    """With g[i] for the formula i at the neighbour v, and D for the degrees of uv's third corners:

    path          15  Σ g[4]      16  d f[4]      17  f[1]²
    fork          18  Σ g[6]      19  Σ g[5]      20  d f[6]      21  d² f[1]
    star          22  Σ d_v³      23  d⁴
    bull          24  Σ g[10]     26  d f[10]
    tadpole       27  Σ g[9]      28  d f[9]      29  Σ t g[1]    30  f[1] f[3]
    cricket       31  Σ g[11]     32  Σ t d_v²    33  d² f[3]
    banner        35  Σ g[8]      37  Σ c d_v     38  d f[8]
    dart          39  Σ g[13]     41  Σ t² d_v    42  d f[13]
    bowtie        43  Σ t g[3]    44  f[3]²
    kite          45  Σ g[12]     47  d f[12]     48  Σ t D
    house         53  Σ t c
    book          55  Σ t³
    tailed clique 56  Σ g[14]     57  Σ k d_v     58  d f[14]
    clique less a wedge           67  Σ k t
    """
    for item, u in enumerate(vertices):
        f, own = values[item], sums.smaller[u]
        d = own[0]
        for uv in range(graph.start[u], graph.start[u + 1]):
            g = sums.smaller[graph.neighbour[uv]]
            d_v, (t, c, k, _, corners) = g[0], on_edge(graph, on_edges, np.uint32(uv))
            for orbit, i in (15, 4), (18, 6), (19, 5), (24, 10), (27, 9), (31, 11):
                add_product(f, orbit, g[i], 1)
            for orbit, i in (35, 8), (39, 13), (45, 12), (56, 14):
                add_product(f, orbit, g[i], 1)
            add_product(f, 22, d_v * d_v, d_v)
            add_product(f, 29, t, g[1])
            add_product(f, 32, t, d_v * d_v)
            add_product(f, 37, c, d_v)
            add_product(f, 41, t * t, d_v)
            add_product(f, 43, t, g[3])
            add_product(f, 48, t, corners)
            add_product(f, 53, t, c)
            add_product(f, 55, t * t, t)
            add_product(f, 57, k, d_v)
            add_product(f, 67, k, t)
        for orbit, i in (16, 4), (20, 6), (26, 10), (28, 9), (38, 8), (42, 13), (47, 12), (58, 14):
            add_product(f, orbit, d, own[i])
        for orbit, i, j in (17, 1, 1), (21, 2, 1), (23, 2, 2), (30, 1, 3), (33, 2, 3), (44, 3, 3):
            add_product(f, orbit, own[i], own[j])

        f[34, 0] = sums.cycles[u, 0]
        for column, orbit in enumerate(OVER_TRIANGLES):
            f[orbit, 0] = sums.triangles[u, column]
        for column, orbit in enumerate(OVER_CLIQUES):
            f[orbit, 0] = sums.cliques[u, column]
        for column, orbit in enumerate(OVER_WHEELS):
            f[orbit, 0] = sums.wheels[u, column]
        for column, orbit in enumerate(OVER_PAIRS):
            f[orbit, 0], f[orbit, 1] = sums.pairs[u, column, 0], sums.pairs[u, column, 1]


@kernel
def _sum_over_triangles(
    graph: Adjacency, on_edges: Tallies, tally: np.ndarray, first: int, last: int, stop: np.ndarray
) -> None:
    """The terms that the triangle uvw gives u. Tallies with no edge named are those of vw.

    bull     25  d_v d_w                    book     54  t²
    dart     40  t (d_v + d_w)              gem      59  the t of the sides of vw's triangles
    kite     46  D                                   60  t (t(uv) + t(uw))      61  t(uv) t(uw)
    house    52  c                          clique less a wedge     65  k
    """
    degree, neighbour, room = graph.degree, graph.neighbour, room_for(graph, first, last)
    for u in range(first, last):
        if is_raised(stop):
            break
        for triangle in range(triangles_above(graph, u, room)):
            a, b, index = triangle_in(room, triangle)
            to_v, to_w = np.uint32(graph.higher[u] + a), np.uint32(graph.higher[u] + b)
            v, w = neighbour[to_v], neighbour[to_w]
            uv, uw = on_edge(graph, on_edges, to_v), on_edge(graph, on_edges, to_w)
            vw = on_edge(graph, on_edges, index)
            _credit_corner(tally[u], degree[v], degree[w], uv[0], uw[0], vw)
            _credit_corner(tally[v], degree[u], degree[w], uv[0], vw[0], uw)
            _credit_corner(tally[w], degree[u], degree[v], uw[0], vw[0], uv)


@bare_kernel
def _credit_corner(
    sums: np.ndarray, d_v: int, d_w: int, t_uv: int, t_uw: int, far_side: tuple[int, ...]
) -> None:
    t, c, k, sides, corners = far_side
    sums[0] += d_v * d_w
    sums[1] += t * (d_v + d_w)
    sums[2] += corners
    sums[3] += c
    sums[4] += t * t
    sums[5] += sides
    sums[6] += t * (t_uv + t_uw)
    sums[7] += t_uv * t_uw
    sums[8] += k


@kernel
def _sum_over_cliques(
    graph: Adjacency,
    triangles: Triangles,
    tally: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> None:
    """For each triangle u < v < w, and the k vertices x that make a 4-clique with it:

    clique less a wedge    66  x gets the t of the triangle's sides
    clique less an edge    70  x gets k         71  the corners get k²
    clique                 72  if x > w, all four get the 5-cliques on them

    A row has a bit for each of u's neighbours, so the x are the bits of row v AND row w.
    """
    start, higher, degree, _, neighbour, _, _ = graph
    t, begin, corner = triangles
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
                return
            if t[uv] == 0:
                continue
            v, row_v = neighbour[uv], (top - uv) * words
            for word in range(words):
                rows[row_v + word] = 0
            for index in range(begin[uv], begin[uv] + t[uv]):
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
                sides, fives = int64(t[uv] + t[uw] + t[vw]), 0
                for word in range(words):
                    fourth = rows[row_v + word] & rows[row_w + word]
                    while fourth:
                        ux = start[u] + 64 * word + lowest_bit(fourth)
                        fourth &= fourth - 1
                        x = neighbour[np.uint32(ux)]
                        tally[x, 0] += sides
                        tally[x, 1] += k
                        if ux > uw:
                            fifths = _common_bits(rows, row_v, row_w, (top - ux) * words, words)
                            tally[x, 3] += fifths
                            fives += fifths
                for each in np.uint32(u), v, w:
                    tally[each, 2] += k * k
                    tally[each, 3] += fives


@bare_kernel
def _common_bits(rows: np.ndarray, a: int, b: int, c: int, words: int) -> int:
    common = 0
    for word in range(words):
        common += count_bits(
            rows[np.uint64(a + word)] & rows[np.uint64(b + word)] & rows[np.uint64(c + word)]
        )
    return common
