"""Count every motif, visiting only the sets that are two vertices short.

The last two are both candidates, or a candidate and one of its own neighbours. Two candidates
are counted as a product of how many have each key, and corrected where they are joined. So the
work does not grow with the number of ways to end a subgraph at a hub.
"""

from collections.abc import Iterator
from dataclasses import dataclass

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
from minfer_ig.counting.esu.walk import (
    LEVEL,
    ROOT,
    Walk,
    code_of_key,
    key_count,
    new_walk,
    next_set,
)
from minfer_ig.graphs.adjacency import Adjacency, adjacency_of
from minfer_ig.graphs.codes import Tally, merged
from minfer_ig.graphs.kinds import Kind
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.canonical import canonical
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import int64
from minfer_ig.runtime.workers import Workers

# Codes in a table. It starts within the cache, and grows to where emptying it is rare.
LEAST_ROOM, MOST_ROOM = 2_000, 2_000_000


def enumerate_motifs(pairs: Pairs, size: int, workers: Workers) -> Tally:
    """The motifs that occur, and their induced counts."""
    return merged(*run_in_shards(Tallying(pairs.kind, size), adjacency_of(pairs), pairs, workers))


@dataclass(frozen=True)
class Tallying:
    """Codes are tallied as they are found, and made canonical only when their table is full."""

    kind: Kind
    size: int

    def stretches(
        self, graph: Adjacency, pairs: Pairs, shard: int, shards: int, done: np.ndarray
    ) -> Iterator[np.ndarray | None]:
        walk = new_walk(graph, pairs, self.size, self.size - 2, shard, shards)
        keys = key_count(walk)
        margin = 3 * min(keys, len(graph.degree)) + 1  # the most codes that one candidate adds
        histograms = new_histogram(keys), new_histogram(keys)
        table = new_table(LEAST_ROOM + 2 * margin)
        while _advance(graph, walk, *histograms, table, margin, done):
            if room_in(table) >= margin:
                yield None
            else:
                yield table
                table = new_table(min(len(table), MOST_ROOM))
        yield table

    def absorb(self, result: Tally | None, table: np.ndarray) -> Tally:
        codes, counts = table[np.flatnonzero(table[:-1, 1])].T
        found = Tally(canonical(self.kind, self.size, codes), counts)
        return merged(found) if result is None else merged(result, found)


@bare_kernel
def _advance(
    graph: Adjacency,
    walk: Walk,
    candidates: Histogram,
    neighbours: Histogram,
    table: np.ndarray,
    margin: int,
    done: np.ndarray,
) -> bool:
    """Work on for a while. False at the end of the walk."""
    depth, key, steps = walk.depth, walk.key, 0
    while steps < STEPS_A_CALL and room_in(table) >= margin:
        if walk.state[LEVEL] < depth or walk.cursor[depth] == walk.end[depth]:
            if not next_set(graph, walk):
                return False
            sort_candidates(walk, candidates)
            steps += STEPS_A_SET
            continue
        vertex = walk.candidates[walk.cursor[depth]]
        walk.cursor[depth] += 1
        own = int64(key[vertex])
        key[vertex] |= walk.passed
        code = walk.code[depth] | code_of_key(walk, own, depth)
        found = _add_candidate_pairs(walk, candidates, own, code, table)
        looked_at = _sort_neighbours(graph, walk, neighbours, vertex)
        found += _add_neighbours(walk, neighbours, code, table)
        steps += STEPS_A_SET + looked_at
        done[SETS] += 1
        done[NEIGHBOURS] += looked_at
        done[SUBGRAPHS] += found
    return True


@bare_kernel
def _add_candidate_pairs(
    walk: Walk, candidates: Histogram, own: int, code: int, table: np.ndarray
) -> int:
    """At the first candidate with a key: all the pairs that this key is in, as if not joined."""
    count, found = int64(candidates.vertices[own]), 0
    if count:
        for index in range(candidates.length[0]):
            key = candidates.keys[index]
            pairs = count * (count - 1) // 2 if key == own else count * candidates.vertices[key]
            if pairs:
                table[row_of(table, code | code_of_key(walk, int64(key), walk.depth + 1)), 1] += (
                    pairs
                )
                found += pairs
        candidates.vertices[own] = 0
    return found


@bare_kernel
def _sort_neighbours(graph: Adjacency, walk: Walk, neighbours: Histogram, vertex: int) -> int:
    """Tally the keys that the vertex's neighbours would have if it joined the set."""
    count, keys, length = neighbours.vertices, neighbours.keys, np.uint64(0)
    root, shift = walk.state[ROOT], walk.bits * walk.depth
    first, last = graph.start[vertex], graph.start[vertex + 1]
    for index in range(first, last):
        if graph.neighbour[index] >= root:
            break
        key = keys[length] = np.uint32(
            walk.key[graph.neighbour[index]] | graph.label[index] << shift
        )
        length += np.uint64(count[key] == 0)
        count[key] += 1
    neighbours.length[0] = length
    return int64(last - first)


@bare_kernel
def _add_neighbours(walk: Walk, neighbours: Histogram, code: int, table: np.ndarray) -> int:
    """The subgraphs whose last vertex is joined to the one before it."""
    from_set, found = (1 << walk.bits * walk.depth) - 1, 0
    for index in range(neighbours.length[0]):
        key = int64(neighbours.keys[index])
        count = int64(neighbours.vertices[key])
        neighbours.vertices[key] = 0
        if key & walk.passed:  # a member, or a candidate whose turn counted this pair
            continue
        table[row_of(table, code | code_of_key(walk, key, walk.depth + 1)), 1] += count
        if key & from_set:  # a candidate too, so this pair was counted as not joined
            apart = key & (from_set | -walk.passed)
            table[row_of(table, code | code_of_key(walk, apart, walk.depth + 1)), 1] -= count
        else:
            found += count
    return found
