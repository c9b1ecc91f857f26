"""Credit every subgraph to its vertices, or its edges, in columns that follow their positions."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from minfer_ig.counting.esu.running import (
    NEIGHBOURS,
    SETS,
    STEPS_A_CALL,
    STEPS_A_SET,
    SUBGRAPHS,
    run_in_shards,
)
from minfer_ig.counting.esu.table import (
    Histogram,
    new_histogram,
    new_table,
    room_in,
    row_of,
    sort_candidates,
)
from minfer_ig.counting.esu.walk import ROOT, Walk, code_of_key, key_count, new_walk, next_set
from minfer_ig.graphs.adjacency import Adjacency, index_of
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.canonical import Search, least_code, new_search
from minfer_ig.motifs.family import Family, codes_of, kind_of
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import int64
from minfer_ig.runtime.memory import require_memory
from minfer_ig.runtime.workers import Workers

CODES_REMEMBERED = 30_000


class Columns(NamedTuple):
    """The columns of each motif's vertices, on the diagonal, or of its edges."""

    codes: np.ndarray  # canonical, rising
    by_motif: np.ndarray  # for these codes: motifs × size × size
    table: np.ndarray  # the codes met lately, as they were found
    by_row: np.ndarray  # for the rows of that table
    row_of_key: np.ndarray  # for the set that the walk is at


def credit_subgraphs(
    graph: Adjacency,
    pairs: Pairs,
    family: Family,
    columns: np.ndarray,
    width: int,
    workers: Workers,
) -> np.ndarray:
    """A table of induced counts, with `width` columns. The family must hold all that occur.

    If `columns` is motifs × size, the rows are the graph's vertices, and one that plays vertex a
    of motif m is credited in column [m, a]. If it is motifs × size × size, the rows are the
    graph's indices. An edge that plays a and b is then credited once: at the index from a to b in
    column [m, a, b], or at its twin in column [m, b, a].
    """
    of_edges, size = columns.ndim == 3, family.size
    rows = len(graph.neighbour if of_edges else graph.degree)
    require_memory(
        8 * rows * width * workers.at_once,
        f"A table of {rows:,} rows and {width:,} columns for each thread",
        "choose a smaller size, fewer types or fewer threads.",
    )
    if not of_edges:
        columns = np.broadcast_to(columns[:, :, None], (len(family), size, size))
    # The kernel knows a subgraph by its canonical order, so put each motif's columns in that order.
    search = new_search(kind_of(family), size)
    codes, by_motif = np.empty(len(family), np.int64), np.empty(columns.shape, np.uint32)
    for motif, code in enumerate(codes_of(family).tolist()):
        codes[motif] = least_code(code, search)
        by_motif[motif] = columns[motif][np.ix_(search.vertex_at, search.vertex_at)]
    order = np.argsort(codes)
    job = _Crediting(size, codes[order], by_motif[order], width, of_edges)
    first, *others = run_in_shards(job, graph, pairs, workers)
    for table in others:
        first += table
    return first


@dataclass(frozen=True)
class _Crediting:
    size: int
    codes: np.ndarray
    by_motif: np.ndarray
    width: int
    of_edges: bool

    def stretches(
        self, graph: Adjacency, pairs: Pairs, shard: int, shards: int, done: np.ndarray
    ) -> Iterator[np.ndarray | None]:
        walk = new_walk(graph, pairs, self.size, self.size - 1, shard, shards)
        keys = key_count(walk)
        margin = min(keys, len(graph.degree))
        table = new_table(min(CODES_REMEMBERED, 20 * len(self.codes)) + 2 * margin)
        by_row = np.empty((len(table), self.size, self.size), np.uint32)
        columns = Columns(self.codes, self.by_motif, table, by_row, np.zeros(keys, np.uint32))
        rows = len(graph.neighbour if self.of_edges else graph.degree)
        credit = np.zeros((rows, self.width), np.int64)
        scratch = new_histogram(keys), new_search(pairs.kind, self.size)
        while _advance(graph, walk, columns, *scratch, credit, self.of_edges, margin, done):
            if room_in(table) < margin:
                table[:] = 0
            yield None
        yield credit

    def absorb(self, result: None, table: np.ndarray) -> np.ndarray:
        return table


@bare_kernel
def _advance(
    graph: Adjacency,
    walk: Walk,
    columns: Columns,
    candidates: Histogram,
    search: Search,
    credit: np.ndarray,
    of_edges: bool,
    margin: int,
    done: np.ndarray,
) -> bool:
    """Work on for a while. False at the end of the walk."""
    depth, steps = walk.depth, 0
    while steps < STEPS_A_CALL and room_in(columns.table) >= margin:
        if not next_set(graph, walk):
            return False
        sort_candidates(walk, candidates)
        for key in candidates.keys[: candidates.length[0]]:
            code = walk.code[depth] | code_of_key(walk, int64(key), depth)
            columns.row_of_key[key] = _remember(columns, code, search)
        if of_edges:
            _credit_edges(graph, walk, columns, candidates, credit)
        else:
            _credit_vertices(walk, columns, candidates, credit)
        for key in candidates.keys[: candidates.length[0]]:
            candidates.vertices[key] = 0
        subgraphs = walk.end[depth] - walk.cursor[depth]
        steps += STEPS_A_SET + subgraphs
        done[SETS] += 1
        done[NEIGHBOURS] += subgraphs
        done[SUBGRAPHS] += subgraphs
    return True


@bare_kernel
def _remember(columns: Columns, code: int, search: Search) -> np.uint64:
    """The code's row, which holds the columns for its own order of the vertices."""
    row = row_of(columns.table, code)
    if columns.table[row, 1] == 0:
        columns.table[row, 1] = 1
        least, motif, beyond = least_code(code, search), 0, len(columns.codes)
        while beyond - motif > 1:  # bisect for its motif
            middle = (motif + beyond) // 2
            motif, beyond = (middle, beyond) if columns.codes[middle] <= least else (motif, middle)
        for a, vertex in enumerate(search.vertex_at):
            for b, other in enumerate(search.vertex_at):
                columns.by_row[row, vertex, other] = columns.by_motif[motif, a, b]
    return row


@bare_kernel
def _credit_vertices(
    walk: Walk, columns: Columns, candidates: Histogram, credit: np.ndarray
) -> None:
    last, by_row, row_of_key = walk.depth, columns.by_row, columns.row_of_key
    # The members are in one subgraph for each candidate, and a candidate is in its own alone.
    for key in candidates.keys[: candidates.length[0]]:
        for a in range(last):
            credit[walk.member[a], by_row[row_of_key[key], a, a]] += candidates.vertices[key]
    for vertex in walk.candidates[walk.cursor[last] : walk.end[last]]:
        credit[vertex, by_row[row_of_key[walk.key[vertex]], last, last]] += 1


@bare_kernel
def _credit_edges(
    graph: Adjacency, walk: Walk, columns: Columns, candidates: Histogram, credit: np.ndarray
) -> None:
    last, by_row, row_of_key = walk.depth, columns.by_row, columns.row_of_key
    for a in range(last):
        member = walk.member[a]
        for b in range(a + 1, last):  # an edge between members
            index = index_of(graph, member, walk.member[b])
            if index >= 0:
                for key in candidates.keys[: candidates.length[0]]:
                    credit[index, by_row[row_of_key[key], a, b]] += candidates.vertices[key]
        for onward in range(graph.start[member], graph.start[member + 1]):  # or to a candidate
            if graph.neighbour[onward] >= walk.state[ROOT]:
                break
            key = walk.key[graph.neighbour[onward]]
            if not key & walk.passed:
                credit[onward, by_row[row_of_key[key], a, last]] += 1
