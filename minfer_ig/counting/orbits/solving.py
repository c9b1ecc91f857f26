"""From the values of the formulas to the counts of the orbits.

Each formula is a sum of multiples of induced orbit counts, and the multiples are the same in
every graph. So they are found by running the formulas on the motifs themselves, whose counts
are known. The system is triangular, and is solved in integers, a row of the table at a time.
"""

from collections.abc import Callable
from functools import cache
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency, adjacency_of
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.orbits import VERTEX, Orbits
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import as_integers, int64
from minfer_ig.runtime.workers import Workers

# evaluate(items, values) adds to values[i, orbit], as `add_product` does, for the i-th item.
# An item is a vertex of the adjacency lists, or an edge's place in them.
Evaluate = Callable[[np.ndarray, np.ndarray], None]
Formulas = Callable[[Passes, Orbits, Workers], Evaluate]

CELLS_A_BLOCK = 1 << 16  # a block of values stays in the cache
NARROW_BITS = 61  # the counts of a motif's orbits, each below this, still have a 64-bit sum


class Sparse(NamedTuple):
    """The non-zero entries of row i are at start[i]:start[i + 1]."""

    start: np.ndarray
    column: np.ndarray
    weight: np.ndarray


class System(NamedTuple):
    """What one copy of each orbit adds to its own formula and to the others."""

    order: np.ndarray  # in which the orbits can be solved for
    own: np.ndarray
    others: Sparse


class Table(NamedTuple):
    """Counts. The rows that may pass 64 bits are 0 in `narrow`, and Python integers in `wide`."""

    narrow: np.ndarray
    wide_rows: np.ndarray
    wide: np.ndarray


def sparse(matrix: np.ndarray) -> Sparse:
    rows, columns = np.nonzero(matrix)
    start = np.searchsorted(rows, np.arange(len(matrix) + 1))
    return Sparse(start.astype(np.uint32), columns.astype(np.uint32), matrix[rows, columns])


def solve(
    formulas: Formulas,
    graph: Adjacency,
    orbits: Orbits,
    items: np.ndarray,
    rows: np.ndarray,
    outputs: Sparse,
    table: np.ndarray,
    workers: Workers,
) -> Table:
    """Add to `table[rows[i]]` the induced orbit counts of `items[i]`, times `outputs`."""
    system = _system(formulas, orbits)
    evaluate = formulas(Passes(graph), orbits, workers.during(0, 0.9))
    step = CELLS_A_BLOCK // len(orbits)

    def solve_block(_: None, first: int, __: Workers) -> tuple[np.ndarray, np.ndarray]:
        block = slice(first, first + step)
        values = values_of(evaluate, items[block], len(orbits))
        wide = _solve_narrow_rows(values, system, outputs, rows[block], table)
        return rows[block][wide], values[wide]

    firsts = range(0, max(len(items), 1), step)
    blocks = workers.during(0.9, 1).map(solve_block, None, firsts, quick=len(firsts) < 4)
    wide_rows = np.concatenate([rows for rows, _ in blocks])
    wide = [_solve_wide_rows(v, system, outputs, table.shape[1]) for _, v in blocks if len(v)]
    return Table(table, wide_rows, np.concatenate(wide) if wide else table[:0])


def values_of(evaluate: Evaluate, items: np.ndarray, orbit_count: int) -> np.ndarray:
    values = np.zeros((len(items), orbit_count, 2), np.int64)
    evaluate(items, values)
    return values


def ranks_of(graph: Adjacency, vertex_count: int) -> np.ndarray:
    """The number in the adjacency lists of each vertex of the `Pairs` that has an edge."""
    rank = np.zeros(vertex_count, np.uint32)
    rank[graph.vertex] = np.arange(len(graph.vertex))
    return rank


@kernel
def places_of(graph: Adjacency, u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """The place of each edge u → v, by bisection among the lower end's higher neighbours."""
    places = np.empty(len(u), np.uint32)
    for edge in range(len(u)):
        low, high = min(u[edge], v[edge]), max(u[edge], v[edge])
        place = int64(graph.higher[low])
        left = int64(graph.start[low + 1]) - place
        while left > 1:
            half = left >> 1
            place += half * (graph.neighbour[place + half] <= high)
            left -= half
        places[edge] = place if u[edge] == low else int64(graph.twin[place])
    return places


@cache
def _system(formulas: Formulas, orbits: Orbits) -> System:
    """Run the formulas on a graph that holds each orbit's motif, side by side."""
    first = np.cumsum(orbits.sizes) - orbits.sizes
    u, v, label = np.transpose(
        [
            (offset + a, offset + b, orbit.labels[a, b])
            for offset, orbit in zip(first, orbits.members, strict=True)
            for a, b in np.argwhere(np.triu(orbit.labels))
        ]
    )
    count = int(orbits.sizes.sum())
    ends = u.astype(np.uint32), v.astype(np.uint32)
    graph = adjacency_of(Pairs(orbits.kind, count, *ends, label.astype(np.uint8)))
    rank = ranks_of(graph, count)
    items = rank[first] if orbits.ends == VERTEX else places_of(graph, rank[first], rank[first + 1])
    values = values_of(formulas(Passes(graph), orbits, Workers()), items, len(orbits))[:, :, 0]

    for smaller in np.flatnonzero(orbits.sizes < orbits.size):  # leave each motif's own share
        larger = orbits.sizes > orbits.sizes[smaller]
        values[larger] -= np.outer(orbits.in_own_motif[larger, smaller], values[smaller])
    own = values.diagonal().copy()
    others = values - np.diag(own)
    needs = {orbit: np.flatnonzero(others[:, orbit]).tolist() for orbit in range(len(orbits))}
    order = np.fromiter(TopologicalSorter(needs).static_order(), np.uint32)
    return System(order, own, sparse(others))


@kernel
def _solve_narrow_rows(
    values: np.ndarray, system: System, outputs: Sparse, rows: np.ndarray, table: np.ndarray
) -> np.ndarray:
    """Returns the places of the rows that it leaves, since their values are too large."""
    order, own, others = system
    wide, wide_count = np.empty(len(values), np.int64), 0
    left = np.empty(len(order), np.int64)
    for item in range(len(values)):
        high_bits = 0
        for orbit in range(len(order)):
            left[orbit] = values[item, orbit, 0]
            high_bits |= values[item, orbit, 1] | left[orbit] >> NARROW_BITS
        if high_bits:
            wide[wide_count] = item
            wide_count += 1
            continue
        for orbit in order:
            if left[orbit]:
                count = left[orbit] // own[orbit]
                for entry in range(others.start[orbit], others.start[orbit + 1]):
                    left[others.column[entry]] -= count * others.weight[entry]
                for entry in range(outputs.start[orbit], outputs.start[orbit + 1]):
                    table[rows[item], outputs.column[entry]] += count * outputs.weight[entry]
    return wide[:wide_count]


def _solve_wide_rows(values: np.ndarray, system: System, outputs: Sparse, width: int) -> np.ndarray:
    """The same steps, in Python's integers."""
    left, table = as_integers(values), np.zeros((len(values), width), object)
    for orbit in system.order:
        if left[:, orbit].any():
            counts = left[:, orbit] // int(system.own[orbit])
            for target, sign, matrix in (left, -1, system.others), (table, 1, outputs):
                entries = slice(matrix.start[orbit], matrix.start[orbit + 1])
                target[:, matrix.column[entries]] += np.outer(counts, sign * matrix.weight[entries])
    return table
