"""The formulas of undirected motifs up to four nodes, under ORCA's numbers."""

from functools import partial

import numpy as np

from minfer_ig.counting.orbits.solving import Evaluate
from minfer_ig.counting.orbits.tallies import OnEdges, tally_on_edges
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.motifs.orbits import VERTEX, Orbits
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import add_product, int64
from minfer_ig.runtime.workers import Workers


def formulas(passes: Passes, orbits: Orbits, workers: Workers) -> Evaluate:
    on_edges = tally_on_edges(passes, orbits.size, workers)
    evaluate = at_vertices if orbits.ends == VERTEX else _at_edges
    return partial(evaluate, passes.graph, on_edges, sums_around(passes.graph, on_edges))


@kernel
def sums_around(graph: Adjacency, on_edges: OnEdges) -> np.ndarray:
    """For each vertex: its degree, s = Σ d_v, and T = Σ t(uv), which is twice its triangles."""
    sums = np.empty((len(graph.degree), 3), np.uint32)
    for u in range(len(graph.degree)):
        onward = triangles = 0
        for uv in range(graph.start[u], graph.start[u + 1]):
            onward += graph.degree[graph.neighbour[uv]]
            triangles += on_edges.triangles[uv]
        sums[u, 0], sums[u, 1], sums[u, 2] = graph.degree[u], onward, triangles
    return sums


@bare_kernel
def at_vertices(
    graph: Adjacency, on_edges: OnEdges, sums: np.ndarray, vertices: np.ndarray, values: np.ndarray
) -> None:
    """The formula of each vertex orbit:

    edge       0  d
    wedge      1  s           2  d²
    triangle   3  T
    path       4  Σ s_v       5  d s
    claw       6  Σ d_v²      7  d³
    cycle      8  Σ c
    paw        9  Σ T_v      10  Σ t d_v     11  d T
    diamond   12  Σ the t of the other sides of the triangles on uv      13  Σ t²
    clique    14  Σ k
    """
    for item, u in enumerate(vertices):
        f = values[item]
        d, s, triangles = int64(sums[u, 0]), int64(sums[u, 1]), int64(sums[u, 2])
        f[0, 0], f[1, 0], f[2, 0], f[3, 0] = d, s, d * d, triangles
        if len(f) == 4:
            continue
        f[5, 0], f[11, 0] = d * s, d * triangles
        add_product(f, 7, d * d, d)
        for uv in range(graph.start[u], graph.start[u + 1]):
            v, t = graph.neighbour[uv], int64(on_edges.triangles[uv])
            d_v = int64(sums[v, 0])
            f[4, 0] += sums[v, 1]
            f[6, 0] += d_v * d_v
            f[8, 0] += on_edges.cycles[uv]
            f[9, 0] += sums[v, 2]
            f[10, 0] += t * d_v
            f[12, 0] += on_edges.side_triangles[uv]
            f[13, 0] += t * t
            f[14, 0] += on_edges.cliques[uv]


@bare_kernel
def _at_edges(
    graph: Adjacency, on_edges: OnEdges, sums: np.ndarray, places: np.ndarray, values: np.ndarray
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
    for item, uv in enumerate(places):
        f = values[item]
        u, v = graph.neighbour[graph.twin[uv]], graph.neighbour[uv]
        d_u, d_v, t = int64(sums[u, 0]), int64(sums[v, 0]), int64(on_edges.triangles[uv])
        f[0, 0], f[1, 0] = d_u + d_v - 2, t
        if len(f) == 2:
            continue
        f[2, 0], f[3, 0] = int64(sums[u, 1] + sums[v, 1]) - 2, d_u * d_v - 1
        f[4, 0] = d_u * d_u + d_v * d_v - 2
        f[5, 0] = on_edges.cycles[uv]
        f[6, 0], f[7, 0] = sums[u, 2] + sums[v, 2], on_edges.corner_degrees[uv]
        f[8, 0] = t * (d_u + d_v)
        f[9, 0], f[10, 0] = on_edges.side_triangles[uv], t * t
        f[11, 0] = on_edges.cliques[uv]
