"""From the values of the formulas to the counts of the orbits.

Each formula is a sum of multiples of induced orbit counts, and the multiples are the same in
every graph. So they are found by running the formulas on the motifs themselves, whose counts
are known. The system is triangular, and is solved in integers, many rows at a time.
"""

from collections.abc import Callable
from functools import cache
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from minfer_ig.counting.orbits.indices import indices_of, ranks_of
from minfer_ig.counting.passes import Passes, in_blocks
from minfer_ig.graphs.adjacency import Adjacency, adjacency_of
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.orbits import VERTEX, Orbits
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import add_product, prefetch
from minfer_ig.runtime.workers import Workers

# evaluate(items, values) adds to values[i, orbit], as `add_product` does, for the i-th item.
# An item is a vertex of the adjacency lists, or an edge's index in them.
Evaluate = Callable[[np.ndarray, np.ndarray], None]
Formulas = Callable[[Passes, Orbits, Workers], Evaluate]

CELLS_A_BLOCK = 1 << 16  # a block of values stays in the cache
LANES = 64  # the rows that are solved side by side, with vector instructions
NARROW_BITS = 61  # the counts of a motif's orbits, each below this, still have a 64-bit sum


class Sparse(NamedTuple):
    """The non-zero entries of row i are at start[i]:start[i + 1]."""

    start: np.ndarray
    column: np.ndarray
    weight: np.ndarray


class System(NamedTuple):
    """What one copy of each orbit adds to its own formula, and takes off the others."""

    order: np.ndarray  # in which the orbits can be solved for
    own: np.ndarray
    # A multiple of `own` is divided by it in a product that wraps around, and then a shift.
    inverse: np.ndarray
    shift: np.ndarray
    others: Sparse


class Table(NamedTuple):
    """Counts: `low`, plus 2⁶⁴ times `high` in the rows `wide_rows`. Both may be negative."""

    low: np.ndarray
    wide_rows: np.ndarray
    high: np.ndarray

    @classmethod
    def of(cls, counts: np.ndarray) -> "Table":
        return cls(counts, np.zeros(0, np.int64), counts[:0])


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
    """Write in `table[rows[i]]` the induced orbit counts of `items[i]`, times `outputs`."""
    system = _system(formulas, orbits)
    evaluate = formulas(Passes(graph), orbits, workers.during(0, 0.9))

    def solve_block(first: int, last: int) -> tuple[np.ndarray, np.ndarray]:
        values, own_rows = values_of(evaluate, items[first:last], len(orbits)), rows[first:last]
        wide = _solve_narrow_rows(values, system, outputs, own_rows, table)
        if not len(wide):
            return wide, table[:0]
        counts = np.zeros((len(wide), table.shape[1], 2), np.int64)
        _solve_wide_rows(values[wide], system, outputs, counts)
        low, high = counts[..., 0], counts[..., 1] + (counts[..., 0] < 0)
        table[own_rows[wide]] = low
        too_large = high.any(axis=1)
        return own_rows[wide[too_large]], high[too_large]

    step = CELLS_A_BLOCK // len(orbits)
    blocks = in_blocks(workers.during(0.9, 1), len(items), step, solve_block)
    return Table(table, *map(np.concatenate, zip(*blocks, strict=True)))


def values_of(evaluate: Evaluate, items: np.ndarray, orbit_count: int) -> np.ndarray:
    values = np.zeros((len(items), orbit_count, 2), np.int64)
    evaluate(items, values)
    return values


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
    endpoints = u.astype(np.uint32), v.astype(np.uint32)
    graph = adjacency_of(Pairs(orbits.kind, count, *endpoints, label.astype(np.uint8)))
    if orbits.arity == VERTEX:
        items = ranks_of(graph, count)[first]
    else:
        items = indices_of(graph, count, first, first + 1, Workers())
    values = values_of(formulas(Passes(graph), orbits, Workers()), items, len(orbits))[:, :, 0]

    for smaller in np.flatnonzero(orbits.sizes < orbits.size):  # leave each motif's own part
        larger = orbits.sizes > orbits.sizes[smaller]
        values[larger] -= np.outer(orbits.in_own_motif[larger, smaller], values[smaller])
    own = values.diagonal().copy()
    others = values - np.diag(own)
    needs = {orbit: np.flatnonzero(others[:, orbit]).tolist() for orbit in range(len(orbits))}
    order = np.fromiter(TopologicalSorter(needs).static_order(), np.uint32)
    # own = odd × 2^shift, and an odd number has an inverse modulo 2⁶⁴.
    shift = np.log2(own & -own).astype(np.int64)
    inverse = np.array([pow(odd, -1, 2**64) for odd in (own >> shift).tolist()], np.uint64)
    return System(order, own, inverse.view(np.int64), shift, sparse(-others))


@kernel
def _solve_narrow_rows(
    values: np.ndarray, system: System, outputs: Sparse, rows: np.ndarray, table: np.ndarray
) -> np.ndarray:
    """Returns the indices of the rows whose values are too large for it."""
    wide, wide_count = np.empty(len(values), np.int64), 0
    left = np.zeros((len(system.own), LANES), np.int64)
    found = np.zeros((table.shape[1], LANES), np.int64)
    for first in range(0, len(values), LANES):
        lanes = min(len(values) - first, LANES)
        for lane in range(lanes):
            own_values, high_bits = values[first + lane], 0
            for orbit in range(len(left)):
                left[orbit, lane] = own_values[orbit, 0]
                high_bits |= own_values[orbit, 1] | own_values[orbit, 0] >> NARROW_BITS
            wide[wide_count] = first + lane
            wide_count += high_bits != 0
            for column in range(0, len(found) + 7, 8):  # each cache line of the row to be written
                prefetch(table[rows[first + lane]], min(column, len(found) - 1))
        for orbit in system.order:
            counts, inverse, shift = left[orbit], system.inverse[orbit], system.shift[orbit]
            occurs = 0
            for lane in range(LANES):
                counts[lane] = counts[lane] * inverse >> shift
                occurs |= counts[lane]
            if occurs:
                _add_multiples(counts, system.others, orbit, left)
                _add_multiples(counts, outputs, orbit, found)
        for lane in range(lanes):
            row = table[rows[first + lane]]
            for column in range(len(found)):
                row[column], found[column, lane] = found[column, lane], 0
    return wide[:wide_count]


@bare_kernel
def _add_multiples(counts: np.ndarray, matrix: Sparse, orbit: int, sums: np.ndarray) -> None:
    for entry in range(matrix.start[orbit], matrix.start[orbit + 1]):
        target, weight = sums[matrix.column[entry]], matrix.weight[entry]
        for lane in range(len(counts)):
            target[lane] += weight * counts[lane]


@bare_kernel
def _solve_wide_rows(
    values: np.ndarray, system: System, outputs: Sparse, counts: np.ndarray
) -> None:
    """The same steps, in the two words of `add_product`."""
    for item in range(len(values)):
        left = values[item]
        for orbit in system.order:
            own, word = system.own[orbit], left[orbit, 0]
            if word | left[orbit, 1] == 0:
                continue
            high, rest = divmod(left[orbit, 1], own)  # long division, by half words
            middle, rest = divmod(rest << 32 | word >> 32 & 0xFFFFFFFF, own)
            low = middle << 32 | (rest << 32 | word & 0xFFFFFFFF) // own
            for matrix, sums in (system.others, left), (outputs, counts[item]):
                for entry in range(matrix.start[orbit], matrix.start[orbit + 1]):
                    add_product(sums, matrix.column[entry], low, matrix.weight[entry])
                    sums[matrix.column[entry], 1] += (high + (low < 0)) * matrix.weight[entry]
