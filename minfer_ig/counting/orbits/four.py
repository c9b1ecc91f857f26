"""The formulas of undirected motifs up to four nodes, under ORCA's numbers."""

from functools import partial

import numpy as np

from minfer_ig.counting.orbits.solving import Evaluate
from minfer_ig.counting.orbits.tallies import CLIQUES, SIDES, Tallies, on_edge, take_tallies
from minfer_ig.counting.passes import Passes, in_blocks
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.motifs.orbits import EDGE, Orbits
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import add_product, int64
from minfer_ig.runtime.workers import Workers

VERTICES_A_BLOCK = 1 << 14


def formulas(passes: Passes, orbits: Orbits, workers: Workers) -> Evaluate:
    graph, of_edges = passes.graph, orbits.arity == EDGE
    tallies = take_tallies(passes, orbits.size, of_edges, workers)
    sums = sums_around(graph, tallies.triangles, workers.during(1, 1))
    return partial(_at_edges if of_edges else at_vertices, graph, tallies, sums)


def sums_around(graph: Adjacency, t: np.ndarray, workers: Workers) -> np.ndarray:
    """For each vertex: its degree, s = Σ d_v, and T = Σ t(uv), which is twice its triangles."""
    sums = np.empty((len(graph.degree), 3), np.uint32)
    in_blocks(workers, len(sums), VERTICES_A_BLOCK, partial(_sum_around, graph, t, sums))
    return sums


@bare_kernel
def _sum_around(graph: Adjacency, t: np.ndarray, sums: np.ndarray, first: int, last: int) -> None:
    for u in range(first, last):
        onward = triangles = 0
        for uv in range(graph.start[u], graph.start[u + 1]):
            onward += graph.degree[graph.neighbour[uv]]
            triangles += t[uv]
        sums[u, 0], sums[u, 1], sums[u, 2] = graph.degree[u], onward, triangles


@bare_kernel
def at_vertices(
    graph: Adjacency, tallies: Tallies, sums: np.ndarray, vertices: np.ndarray, values: np.ndarray
) -> None:
    """The formula of each vertex orbit:

    edge       0  d
    wedge      1  s           2  d²
    triangle   3  T
    path       4  Σ s_v       5  d s
    claw       6  Σ d_v²      7  d³
    cycle      8  the 4-cycles at u
    paw        9  Σ T_v      10  Σ t d_v     11  d T
    diamond   12  the t of the far sides of u's triangles      13  Σ t²
    clique    14  the 4-cliques at u
    """
    for item, u in enumerate(vertices):
        f = values[item]
        d, s, triangles = int64(sums[u, 0]), int64(sums[u, 1]), int64(sums[u, 2])
        f[0, 0], f[1, 0], f[2, 0], f[3, 0] = d, s, d * d, triangles
        if len(f) == 4:
            continue
        paths = claws = tails = paws = diamonds = 0
        for uv in range(graph.start[u], graph.start[u + 1]):
            v, t = graph.neighbour[uv], int64(tallies.triangles[uv])
            d_v = int64(sums[v, 0])
            paths += sums[v, 1]
            claws += d_v * d_v
            tails += sums[v, 2]
            paws += t * d_v
            diamonds += t * t
        f[4, 0], f[5, 0], f[6, 0] = paths, d * s, claws
        add_product(f, 7, d * d, d)
        f[8, 0] = tallies.cycles[u]
        f[9, 0], f[10, 0], f[11, 0] = tails, paws, d * triangles
        f[12, 0], f[13, 0] = tallies.closed[u, SIDES], diamonds
        f[14, 0] = tallies.closed[u, CLIQUES]


@bare_kernel
def _at_edges(
    graph: Adjacency, tallies: Tallies, sums: np.ndarray, indices: np.ndarray, values: np.ndarray
) -> None:
    """The formula of each orbit of an edge uv. A lone edge has no orbit, so it must give 0.

    wedge      0  d_u + d_v − 2
    triangle   1  t
    path       2  s_u + s_v − 2    3  d_u d_v − 1
    claw       4  d_u² + d_v² − 2
    cycle      5  c
    paw        6  T_u + T_v        7  the degrees of the third corners       8  t (d_u + d_v)
    diamond    9  the t of the other sides of its triangles                 10  t²
    clique    11  k
    """
    for item, uv in enumerate(indices):
        f = values[item]
        u, v = graph.neighbour[graph.twin[uv]], graph.neighbour[uv]
        d_u, d_v = int64(sums[u, 0]), int64(sums[v, 0])
        f[0, 0], f[1, 0] = d_u + d_v - 2, tallies.triangles[uv]
        if len(f) == 2:
            continue
        t, c, k, sides, corners = on_edge(graph, tallies, uv)
        f[2, 0], f[3, 0] = int64(sums[u, 1] + sums[v, 1]) - 2, d_u * d_v - 1
        f[4, 0] = d_u * d_u + d_v * d_v - 2
        f[5, 0] = c
        f[6, 0], f[7, 0], f[8, 0] = sums[u, 2] + sums[v, 2], corners, t * (d_u + d_v)
        f[9, 0], f[10, 0] = sides, t * t
        f[11, 0] = k
