"""Draw layouts of one tree, and tally the codes of the subgraphs that they induce.

The draws of a batch advance together, one vertex or one pair at a time. Their time goes in waiting
for memory, so each step is two short loops: one finds the addresses and prefetches them, and the
next reads them, with no branch to mispredict.
"""

from typing import NamedTuple

import numpy as np

from minfer_ig.counting.draws.layouts import Layouts
from minfer_ig.counting.draws.lookup import Lookup, bit_of, listed_label
from minfer_ig.counting.draws.tallying import add_codes
from minfer_ig.counting.esu.table import room_in
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.graphs.codes import FIRST_TYPE_BIT, TYPE_BITS
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import int64, prefetch

BATCH = 512  # its arrays fit the first-level cache
NOBODY = 2**32 - 1  # the root's parent

# SplitMix64 (Steele, Lea and Flood, 2014) is a function of a counter. Each batch has its own
# stretch of the counter, so its draws are the same whichever thread makes them.
STEP, MIX_1, MIX_2 = 0x9E3779B97F4A7C15 - 2**64, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB
COUNTER_BITS_A_BATCH = 20


class Tables(NamedTuple):
    """All that the draws read."""

    graph: Adjacency
    layouts: Layouts
    lookup: Lookup
    bits: int  # of a label
    types: np.ndarray  # of each vertex; empty if they have none


class Batch(NamedTuple):
    """Scratch space."""

    vertex: np.ndarray  # the tree's vertices × draws, and a last row of NOBODY
    code: np.ndarray  # negative if a vertex was used twice
    pending: np.ndarray  # the draws that need another look
    address: np.ndarray  # of what has been prefetched
    rest: np.ndarray  # the fraction of a uniform number that is left once it has chosen a slot


def new_batch(size: int) -> Batch:
    vertex = np.full((size + 1, BATCH), NOBODY, np.uint32)
    code, pending, address = (np.zeros(BATCH, each) for each in (np.int64, np.uint32, np.uint64))
    return Batch(vertex, code, pending, address, np.zeros(BATCH))


@bare_kernel
def draw_batches(
    tables: Tables,
    tree: int,
    parent: np.ndarray,
    branch: np.ndarray,
    seed: int,
    first: int,
    last: int,
    batch: Batch,
    tally: np.ndarray,
) -> int:
    """Make the draws first:last of a tree, or fewer if the tally is full. Returns the next one."""
    while first < last and room_in(tally) > BATCH:
        count = min(BATCH, last - first)
        counter = seed + STEP * (first // BATCH << COUNTER_BITS_A_BATCH)
        lay_out(tables, tree, parent, branch, counter, count, batch)
        _read_codes(tables, parent, count, batch)
        add_codes(tally, batch.code[:count])
        first += count
    return first


@bare_kernel
def lay_out(
    tables: Tables,
    tree: int,
    parent: np.ndarray,
    branch: np.ndarray,
    counter: int,
    count: int,
    batch: Batch,
) -> None:
    """Fill the batch with uniform layouts. `branch` indexes `forks`, and is -1 for a leaf."""
    graph, layouts, vertex = tables.graph, tables.layouts, batch.vertex
    counter = _draw_roots(layouts.roots[tree], vertex[0, :count], batch, counter)
    for child in range(1, len(parent)):
        at, came_from, to = vertex[parent[child]], vertex[parent[parent[child]]], vertex[child]
        if branch[child] < 0:
            counter = _draw_leaves(graph, at, came_from, to[:count], batch, counter)
        else:
            forks, slots = layouts.forks[branch[child]], layouts.slots[branch[child]]
            counter = _draw_children(forks, slots, at, came_from, to[:count], batch, counter)


@bare_kernel
def _uniform(counter: int) -> float:
    """Strictly between 0 and 1."""
    word = np.uint64(counter)
    word = (word ^ word >> np.uint64(30)) * np.uint64(MIX_1)
    word = (word ^ word >> np.uint64(27)) * np.uint64(MIX_2)
    return (int64((word ^ word >> np.uint64(31)) >> np.uint64(11)) | 1) * 2.0**-53


@bare_kernel
def _either(condition: bool, a: int, b: int) -> int:
    """A choice with no branch, which would be mispredicted half the time."""
    return int64(b) + (int64(a) - int64(b)) * condition


@bare_kernel
def _draw_roots(slots: np.ndarray, to: np.ndarray, batch: Batch, counter: int) -> int:
    index, rest = batch.address, batch.rest
    for draw in range(len(to)):
        counter += STEP
        point = _uniform(counter) * len(slots)
        index[draw], rest[draw] = int64(point), point - int64(point)
        prefetch(slots, index[draw])
    for draw in range(len(to)):
        slot = slots[index[draw]]
        to[draw] = _either(rest[draw] < slot["chance"], slot["own"], slot["alias"])
    return counter


@bare_kernel
def _draw_leaves(
    graph: Adjacency,
    at: np.ndarray,
    came_from: np.ndarray,
    to: np.ndarray,
    batch: Batch,
    counter: int,
) -> int:
    """Choose among all the neighbours but the last, which stands in for the parent."""
    index, start, has_parent = batch.address, graph.start, came_from[0] != NOBODY
    for draw in range(len(to)):
        prefetch(start, at[draw])
    for draw in range(len(to)):
        counter += STEP
        first, end = int64(start[at[draw]]), int64(start[at[draw] + np.uint32(1)])
        index[draw] = first + int64(_uniform(counter) * (end - first - has_parent))
        prefetch(graph.neighbour, index[draw])
    for draw in range(len(to)):
        to[draw] = graph.neighbour[index[draw]]
        if to[draw] == came_from[draw]:
            to[draw] = graph.neighbour[start[at[draw] + 1] - 1]
    return counter


@bare_kernel
def _draw_children(
    forks: np.ndarray,
    slots: np.ndarray,
    at: np.ndarray,
    came_from: np.ndarray,
    to: np.ndarray,
    batch: Batch,
    counter: int,
) -> int:
    """A draw that steps back is made again. That has a chance of a half at most: see `FORK`."""
    pending, index, rest, waiting = batch.pending, batch.address, batch.rest, len(to)
    for draw in range(waiting):
        pending[draw] = draw
        prefetch(forks, at[draw])
    while waiting:
        for turn in range(waiting):
            counter += STEP
            draw = pending[turn]
            fork = forks[at[draw]]
            # Below `light` the number is uniform again. Past the slots stands the heaviest.
            light = max(fork["light"], came_from[draw] == fork["heaviest"])
            point = min(_uniform(counter) / light, 1.0) * fork["degree"]
            index[turn], rest[turn] = fork["start"] + int64(point), point - int64(point)
            prefetch(slots, index[turn])
        for turn in range(waiting):
            slot = slots[index[turn]]
            to[pending[turn]] = _either(rest[turn] < slot["chance"], slot["own"], slot["alias"])
        tried, waiting = waiting, 0
        for turn in range(tried):
            draw = pending[turn]
            if to[draw] == came_from[draw]:
                pending[np.uint64(waiting)] = draw
                waiting += 1
    return counter


@bare_kernel
def _read_codes(tables: Tables, parent: np.ndarray, count: int, batch: Batch) -> None:
    vertex, code, shift = batch.vertex, batch.code[:count], 0
    for draw in range(count):
        code[draw] = 0
    for b in range(len(parent)):
        for a in range(b):
            if a == parent[b] and tables.bits == 1:  # the tree's own edge, with only one label
                for draw in range(count):
                    code[draw] |= 1 << shift
            else:
                _read_labels(tables, vertex[a], vertex[b], shift, code, batch)
            shift += tables.bits
        for draw in range(count if len(tables.types) else 0):
            code[draw] |= int64(tables.types[vertex[b, draw]]) << FIRST_TYPE_BIT + TYPE_BITS * b


@bare_kernel
def _read_labels(
    tables: Tables, u: np.ndarray, v: np.ndarray, shift: int, code: np.ndarray, batch: Batch
) -> None:
    graph, lookup, mask = tables.graph, tables.lookup, (1 << tables.bits) - 1
    found, pending, waiting = batch.address, batch.pending, 0
    for draw in range(len(code)):
        code[draw] |= -int64(u[draw] == v[draw])
        found[draw] = bit_of(lookup, u[draw], v[draw])
    for draw in range(len(code)):
        bit = int64(found[draw])
        found[draw] = lookup.words[np.uint64(bit >> 6)] >> (bit & 63) & mask
    if lookup.lowest > 0:
        for draw in range(len(code)):
            pending[np.uint64(waiting)] = draw
            waiting += (min(u[draw], v[draw]) < lookup.lowest) & (found[draw] != 0)
        for draw in pending[:waiting]:
            prefetch(graph.start, min(u[draw], v[draw]) + 1)
            prefetch(graph.higher, min(u[draw], v[draw]))
        for draw in pending[:waiting]:
            prefetch(graph.neighbour, graph.higher[min(u[draw], v[draw])])
        for draw in pending[:waiting]:
            found[draw] = listed_label(graph, lookup, u[draw], v[draw])
    for draw in range(len(code)):
        code[draw] |= int64(found[draw]) << shift
