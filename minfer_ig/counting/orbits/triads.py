"""Triads of every kind, at vertices and edges: wedges follow from degrees, triangles are listed.

An arm is an edge as one end sees it: its label and the type of its far end, as one number from 1.
`cells[own type, a, b, label]` is the column of a vertex 0 that has the arms a and b to the
vertices 1 and 2, which that label joins. `at_end[own type, a, b]` is that of a vertex 0 with the
arm a to a vertex 1 that has the arm b. For edges, both hold the column of the edge from 0 to 1.
"""

import math
from itertools import permutations

import numpy as np

from minfer_ig.counting.esu.credit import credit_subgraphs
from minfer_ig.counting.formulas.any_triads import MOST_CELLS, labels_in, table_shape
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency, look_ahead
from minfer_ig.graphs.codes import decode_types, label_matrix
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.family import Family, codes_of
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import is_raised
from minfer_ig.runtime.workers import Workers


def credit_triads(
    graph: Adjacency,
    pairs: Pairs,
    family: Family,
    columns: np.ndarray,
    width: int,
    workers: Workers,
) -> np.ndarray:
    """What `credit_subgraphs` gives, by formula."""
    kind, occurring = pairs.kind, labels_in(pairs)
    shape = table_shape(pairs, occurring)
    # Enumerating visits every wedge at a hub, so here it is put off for longer than in a census.
    if math.prod(shape) > 8 * MOST_CELLS:
        return credit_subgraphs(graph, pairs, family, columns, width, workers)
    number = np.zeros(1 << kind.bits, np.uint8)
    number[occurring] = np.arange(len(occurring))

    def arms(labels: np.ndarray, far_types: np.ndarray) -> np.ndarray:
        return ((len(occurring) - 1) * far_types.astype(np.uint16) + number[labels]) * (labels > 0)

    # A complete family also has motifs with labels or types that the tables have no room for.
    codes = codes_of(family)
    label, type_of = label_matrix(kind, 3, codes), np.array(decode_types(3, codes))
    possible = np.isin(label, occurring).all(axis=(0, 1)) & (type_of < shape[0]).all(axis=0)
    label, type_of, columns = label[..., possible], type_of[:, possible], columns[possible]
    # A wedge that is never induced may have no column. What it gains and loses goes in a spare one.
    cells = np.full(shape, width, np.uint32)
    at_end = np.full(cells.shape[:3], width, np.uint32)
    for u, v, w in permutations(range(3)):
        column = columns[:, u] if columns.ndim == 2 else columns[:, u, v]
        uv, uw = arms(label[u, v], type_of[v]), arms(label[u, w], type_of[w])
        cells[type_of[u], uv, uw, number[label[v, w]]] = column
        at_end[type_of[u], uv, arms(label[v, w], type_of[w]) * (uw == 0)] = column

    types = pairs.types_of(graph.vertex)
    arm = arms(graph.label, types[graph.neighbour]) if family.types else number[graph.label]
    arm = arm.astype(np.uint16)
    lookups = (types, arm, number[graph.label], _degrees(graph, arm, shape[1]), cells, at_end)
    each, rows = (_at_vertices, graph.degree) if columns.ndim == 2 else (_at_edges, graph.twin)
    table = np.zeros((len(rows), width + 1), np.int64)
    Passes(graph).run(workers, each, tables=(lookups, table))
    return table[:, :width]


@kernel
def _degrees(graph: Adjacency, arm: np.ndarray, arm_count: int) -> np.ndarray:
    degrees = np.zeros((len(graph.degree), arm_count), np.int32)
    for u in range(len(graph.degree)):
        for uv in range(graph.start[u], graph.start[u + 1]):
            degrees[u, arm[uv]] += 1
    return degrees


@kernel
def _at_vertices(
    graph: Adjacency,
    lookups: tuple[np.ndarray, ...],
    table: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> None:
    """The wedges with u as centre or as an end, of which each triangle closes three."""
    start, higher, _, _, neighbour, _, twin = graph
    types, arm, label, degrees, cells, at_end = lookups
    arm_to = np.zeros(len(higher), np.uint16)
    for u in range(first, last):
        if is_raised(stop):
            break
        own = types[u]
        for a in range(1, degrees.shape[1]):
            if degrees[u, a]:
                table[u, cells[own, a, a, 0]] += degrees[u, a] * (degrees[u, a] - 1) // 2
                for b in range(1, a):
                    table[u, cells[own, a, b, 0]] += degrees[u, a] * degrees[u, b]
        for uv in range(start[u], start[u + 1]):
            arm_to[neighbour[uv]] = arm[uv]
        for uv in range(start[u], start[u + 1]):
            look_ahead(graph, uv)
            v, a = neighbour[uv], arm[uv]
            for b in range(1, degrees.shape[1]):
                table[u, at_end[own, a, b]] += degrees[v, b]
            table[u, at_end[own, a, arm[twin[uv]]]] -= 1
            for vw in range(higher[v], start[v + 1]):
                b = arm_to[neighbour[vw]]
                if b:
                    table[u, cells[own, a, b, label[vw]]] += 1
                    table[u, cells[own, a, b, 0]] -= 1
                    table[u, at_end[own, a, arm[vw]]] -= 1
                    table[u, at_end[own, b, arm[twin[vw]]]] -= 1
        for uv in range(start[u], start[u + 1]):
            arm_to[neighbour[uv]] = 0


@kernel
def _at_edges(
    graph: Adjacency,
    lookups: tuple[np.ndarray, ...],
    table: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> None:
    """From its higher end u: an edge's wedges at u and at v, of which each triangle closes two."""
    start, higher, _, _, neighbour, _, twin = graph
    types, arm, label, degrees, cells, at_end = lookups
    arm_to = np.zeros(len(higher), np.uint16)
    for u in range(first, last):
        if is_raised(stop):
            break
        own = types[u]
        for uv in range(start[u], start[u + 1]):
            arm_to[neighbour[uv]] = arm[uv]
        for uv in range(start[u], higher[u]):
            look_ahead(graph, uv)
            v, a = neighbour[uv], arm[uv]
            for b in range(1, degrees.shape[1]):
                table[uv, cells[own, a, b, 0]] += degrees[u, b] - (b == a)
                table[uv, at_end[own, a, b]] += degrees[v, b] - (b == arm[twin[uv]])
            for vw in range(start[v], start[v + 1]):
                b = arm_to[neighbour[vw]]
                if b:
                    table[uv, cells[own, a, b, label[vw]]] += 1
                    table[uv, cells[own, a, b, 0]] -= 1
                    table[uv, at_end[own, a, arm[vw]]] -= 1
        for uv in range(start[u], start[u + 1]):
            arm_to[neighbour[uv]] = 0
