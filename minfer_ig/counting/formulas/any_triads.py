"""Triads with any labels and types: the formulas of `triads`, with every term kept by its arms.

An arm is an edge as one end sees it: its label, and the type of its far end. The labels that
occur are numbered 1, 2, … here, and the arm 0 is no edge.
"""

import math
from typing import Any

import numpy as np

from minfer_ig.counting.esu.census import enumerate_motifs
from minfer_ig.graphs.adjacency import Adjacency, adjacency_of, look_ahead
from minfer_ig.graphs.codes import Tally, encode, encode_types, merged, pairs_of
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.canonical import canonical
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import int64, is_raised
from minfer_ig.runtime.workers import Workers

EDGES_A_SHARD = 100_000
MOST_SHARDS_EACH = 16


# Beyond this many cells, clearing and reading the table costs more than a hash table does.
MOST_CELLS = 1 << 22


def labels_in(pairs: Pairs) -> np.ndarray:
    """0, and then the labels that occur, from either end. With edge types, most may not."""
    occurs = np.bincount(pairs.label, minlength=1 << pairs.kind.bits) > 0
    occurs[0] = True
    return np.flatnonzero(occurs | occurs[pairs.kind.reverse(np.arange(len(occurs)))])


def table_shape(pairs: Pairs, labels: np.ndarray) -> tuple[int, int, int, int]:
    """A vertex's type, two of its arms, and the label between their far ends."""
    type_count = 1 if pairs.types is None else int(pairs.types.max(initial=0)) + 1
    arms = (len(labels) - 1) * type_count + 1
    return type_count, arms, arms, len(labels)


def tally_triads(pairs: Pairs, workers: Workers) -> Tally:
    """The triads that occur, and their induced counts."""
    labels = labels_in(pairs)
    shape = table_shape(pairs, labels)
    if math.prod(shape) > MOST_CELLS:
        return enumerate_motifs(pairs, 3, workers)
    graph, kind = adjacency_of(pairs), pairs.kind
    types = pairs.types_of(graph.vertex)
    number = np.zeros(1 << kind.bits, np.uint8)
    number[labels] = np.arange(len(labels))
    # Each shard fills a table of its own, so there are few: one a thread, or more to show progress.
    wanted = len(pairs.u) // EDGES_A_SHARD + 1
    shards = min(wanted, workers.at_once * min(wanted // 50 + 1, MOST_SHARDS_EACH))
    shared = (graph, kind, types, number[graph.label], labels, shape, shards)
    raw = merged(*workers.map(_tally_shard, shared, range(shards), quick=wanted == 1))
    codes, copies = merged(Tally(canonical(kind, 3, raw.codes), raw.counts))

    # These are copies. Each triangle holds three wedges that are not induced.
    masks = [encode(kind, [(pair, (1 << kind.bits) - 1)]) for pair in pairs_of(3)]
    closed = np.all([codes & mask for mask in masks], axis=0)
    wedges = (Tally(canonical(kind, 3, codes[closed] & ~mask), -copies[closed]) for mask in masks)
    return merged(Tally(codes, copies), *wedges)


def _tally_shard(shared: tuple[Any, ...], shard: int, worker: Workers) -> Tally:
    graph, kind, types, label, labels, shape, shards = shared
    table = np.zeros(shape, np.int64)
    tally_by_arms(graph, types, label, table, shard, shards, worker.stop)
    table[:, :, 0] = 0  # the walks that did not close
    cells = np.flatnonzero(table)
    own_type, *both_arms, third = np.unravel_index(cells, table.shape)
    far_types, first_labels = np.divmod(np.array(both_arms) - 1, max(len(labels) - 1, 1))
    edges = zip(pairs_of(3), (*labels[first_labels + 1], labels[third]), strict=True)
    return Tally(encode(kind, edges) | encode_types([own_type, *far_types]), table.ravel()[cells])


@kernel
def tally_by_arms(
    graph: Adjacency,
    types: np.ndarray,
    label: np.ndarray,
    table: np.ndarray,
    shard: int,
    shards: int,
    stop: np.ndarray,
) -> None:
    """Copies by a vertex's type, two of its arms, and the label between their far ends.

    Wedges, with no label there, come from their centre, and triangles from their lowest corner.
    """
    start, higher, _, _, neighbour, _, _ = graph
    labels = np.uint64(table.shape[3] - 1)
    arm_to = np.zeros(len(higher), np.uint16)
    count, arms = np.zeros(table.shape[1], np.int64), np.zeros(table.shape[1] + 1, np.uint16)
    for u in range(shard, len(higher), shards):
        if is_raised(stop):
            break
        own, distinct = types[u], np.uint64(0)
        for uv in range(start[u], start[u + 1]):  # count u's arms, and list the distinct ones
            arm = arms[distinct] = labels * types[neighbour[uv]] + label[uv]
            distinct += np.uint64(count[arm] == 0)
            count[arm] += 1
            arm_to[neighbour[uv]] = arm
        for uv in range(higher[u], start[u + 1]):
            look_ahead(graph, uv)
            v = neighbour[uv]
            by_second_arm = table[own, arm_to[v]]
            for vw in range(higher[v], start[v + 1]):
                by_second_arm[arm_to[neighbour[vw]], label[vw]] += 1
        for uv in range(start[u], start[u + 1]):
            arm_to[neighbour[uv]] = 0
        for index in range(int64(distinct)):  # wedges: d_a d_b, or C(d_a, 2)
            a = arms[index]
            table[own, a, a, 0] += count[a] * (count[a] - 1) // 2
            for later in range(index + 1, int64(distinct)):
                table[own, a, arms[later], 0] += count[a] * count[arms[later]]
            count[a] = 0
