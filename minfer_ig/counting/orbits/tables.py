"""Tables of orbit counts: by formula as far as there are formulas, and enumerated beyond."""

from functools import cache

import numpy as np

from minfer_ig.counting.esu.credit import credit_subgraphs
from minfer_ig.counting.orbits import five, four
from minfer_ig.counting.orbits.solving import Sparse, Table, solve, sparse
from minfer_ig.counting.orbits.triads import credit_triads
from minfer_ig.counting.passes import with_room
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.graphs.kinds import Kind
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.family import Family, family_of
from minfer_ig.motifs.orbits import EDGE, VERTEX, Orbits, is_plain, orbits_of
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.workers import Workers

LARGEST_BY_FORMULA = {VERTEX: 5, EDGE: 4}  # of plain motifs; the others have them for triads


def has_plain_formulas(kind: Kind, size: int, arity: int) -> bool:
    """Whether formulas write the orbits of this size straight into the caller's table."""
    return is_plain(kind) and size <= LARGEST_BY_FORMULA[arity]


def add_orbits(
    graph: Adjacency,
    pairs: Pairs,
    orbits: Orbits,
    items: np.ndarray,
    rows: np.ndarray,
    outputs: Sparse,
    table: np.ndarray,
    workers: Workers,
) -> Table:
    """Put in `table[rows[i]]`, which is 0, the induced orbit counts of `items[i]` × `outputs`.

    An item is a vertex of the adjacency lists, or an edge's index in them.
    """
    found, sizes = Table.of(table), range(orbits.size, orbits.size + 1)
    if is_plain(orbits.kind):
        size = min(orbits.size, LARGEST_BY_FORMULA[orbits.arity])
        sizes = range(size + 1, orbits.size + 1)
        formulas = five.formulas if size == 5 else four.formulas
        smaller = orbits_of(orbits.kind, size, orbits.arity)
        step = workers.during(0, 0) if sizes else workers
        found = solve(formulas, graph, smaller, items, rows, outputs, table, step)
    for size in sizes:
        (block,) = np.nonzero(orbits.sizes == size)
        step = workers if size == orbits.size else workers.during(0, 0)
        columns = orbits.columns_in_motifs(size) - block[0]
        counts = credit(graph, pairs, family_of(pairs.kind, size), columns, len(block), step)
        _add_rows(counts, items, block, outputs, rows, table)
        if orbits.arity == EDGE:
            _add_rows(counts, graph.twin[items], orbits.returning[block], outputs, rows, table)
    return found


def credit(
    graph: Adjacency,
    pairs: Pairs,
    family: Family,
    columns: np.ndarray,
    width: int,
    workers: Workers,
) -> np.ndarray:
    """What `credit_subgraphs` gives, in the quickest way."""
    rows = len(graph.degree if columns.ndim == 2 else graph.twin)
    if family.size == 3:
        return credit_triads(graph, pairs, family, columns, width, workers)
    workers = with_room(workers, 8 * rows * width)
    return credit_subgraphs(graph, pairs, family, columns, width, workers)


@cache
def outputs_of(orbits: Orbits, *, induced: bool = True, by_motif: bool = False) -> Sparse:
    """What one induced copy of each orbit adds to each column of a table."""
    matrix = np.eye(len(orbits), dtype=np.int64) if induced else orbits.copies.T
    return sparse(matrix @ orbits.in_motif if by_motif else matrix)


@bare_kernel
def _add_rows(
    counts: np.ndarray,
    items: np.ndarray,
    orbit_of_column: np.ndarray,
    outputs: Sparse,
    rows: np.ndarray,
    table: np.ndarray,
) -> None:
    for turn, item in enumerate(items):
        for column, orbit in enumerate(orbit_of_column):
            count = counts[item, column]
            if count:
                for entry in range(outputs.start[orbit], outputs.start[orbit + 1]):
                    table[rows[turn], outputs.column[entry]] += count * outputs.weight[entry]
