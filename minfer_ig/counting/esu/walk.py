"""Visit every connected set of a given size once, in a walk that can stop and go on.

A set grows from its highest vertex, the root. Its candidates are the vertices that may join it
next: those of its parent that came after its newest member, and the lower neighbours that this
member alone has.
"""

from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.graphs.codes import FIRST_TYPE_BIT, TYPE_BITS
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import int64

LEVEL, ROOT, TURN = range(3)


class Walk(NamedTuple):
    """The arrays by level describe the set of the first `level` members."""

    depth: int  # the size of the sets that are visited
    shards: int  # the walk takes one set in so many
    bits: int
    passed: int  # the bit of a key that says that the vertex has had its turn as a candidate
    type_shift: int
    key: np.ndarray  # of each vertex: the labels from the members, `passed`, and then its type
    candidates: np.ndarray
    member: np.ndarray
    cursor: np.ndarray  # by level: the next candidate
    end: np.ndarray  # by level: where the candidates end
    code: np.ndarray  # by level
    state: np.ndarray  # LEVEL, ROOT, and TURN: how many sets to skip before the next of its own


def new_walk(
    graph: Adjacency, pairs: Pairs, size: int, depth: int, shard: int, shards: int
) -> Walk:
    """One of `shards` walks which between them visit the sets of `depth`, for motifs of `size`.

    They take the sets in turn, which balances them however the hubs lie.
    """
    bits, vertices = pairs.kind.bits, len(graph.degree)
    type_shift = bits * (size - 1) + 1
    key = pairs.types_of(graph.vertex).astype(np.uint32) << np.uint32(type_shift)
    member, cursor, end, code = np.zeros((4, size + 1), np.int64)
    state = np.array([0, vertices, shard], np.int64)
    candidates = np.zeros(vertices + 1, np.uint32)
    return Walk(
        depth,
        shards,
        bits,
        1 << type_shift - 1,
        type_shift,
        key,
        candidates,
        member,
        cursor,
        end,
        code,
        state,
    )


def key_count(walk: Walk) -> int:
    """A bound on the keys, before the walk has begun."""
    return int(walk.key.max(initial=0)) + (1 << walk.type_shift)


@bare_kernel
def code_of_key(walk: Walk, key: int, level: int) -> int:
    """The bits that a vertex with this key adds to a code, as the member after `level` others."""
    labels = (key & walk.passed - 1) << walk.bits * (level * (level - 1) // 2)
    return labels | key >> walk.type_shift << FIRST_TYPE_BIT << TYPE_BITS * level


@bare_kernel
def next_set(graph: Adjacency, walk: Walk) -> bool:
    """Go on to the next set. False if there is none."""
    cursor, end, state = walk.cursor, walk.end, walk.state
    level = state[LEVEL]
    if level == walk.depth:
        level = _leave(graph, walk, level)
    while level < walk.depth:
        if level == 0:  # the next root
            if state[ROOT] == 0:
                break
            vertex = state[ROOT] = state[ROOT] - 1
        elif cursor[level] == end[level]:  # no candidate is left
            level = _leave(graph, walk, level)
            continue
        else:
            vertex = int64(walk.candidates[cursor[level]])
            cursor[level] += 1
            walk.key[vertex] |= walk.passed
        if level + 1 == walk.depth:  # a whole set, which may be another shard's
            state[TURN] -= 1
            if state[TURN] >= 0:
                continue
            state[TURN] = walk.shards - 1
        level = _enter(graph, walk, level, vertex)
    state[LEVEL] = level
    return level > 0


@bare_kernel
def _enter(graph: Adjacency, walk: Walk, level: int, vertex: int) -> int:
    """Add the vertex to the set, and its labels to the keys of its neighbours below the root."""
    key, root, end = walk.key, walk.state[ROOT], np.uint64(walk.end[level])
    walk.member[level] = vertex
    walk.code[level + 1] = walk.code[level] | code_of_key(walk, int64(key[vertex]), level)
    for index in range(graph.start[vertex], graph.start[vertex + 1]):
        neighbour = graph.neighbour[index]
        if neighbour >= root:
            break
        # It stays a candidate only if no earlier member is joined to it. This needs no branch.
        walk.candidates[end] = neighbour
        end += np.uint64(key[neighbour] & walk.passed - 1 == 0)
        key[neighbour] |= graph.label[index] << walk.bits * level
    walk.cursor[level + 1], walk.end[level + 1] = walk.cursor[level], end
    return level + 1


@bare_kernel
def _leave(graph: Adjacency, walk: Walk, level: int) -> int:
    """Undo `_enter`, and give this level's candidates their turns back."""
    key, root, vertex = walk.key, walk.state[ROOT], walk.member[level - 1]
    for index in range(walk.cursor[level - 1], walk.cursor[level]):
        key[walk.candidates[index]] &= ~walk.passed
    for index in range(graph.start[vertex], graph.start[vertex + 1]):
        if graph.neighbour[index] >= root:
            break
        key[graph.neighbour[index]] ^= graph.label[index] << walk.bits * (level - 1)
    return level - 1
