"""A graph whose edges can be moved and looked up in constant time.

An edge lives in a slot, which keeps its label; a single arc's slot also keeps its tail.
"""

from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.pairs import Pairs
from minfer_ig.runtime.jit import bare_kernel

EMPTY = -1
OUT, IN = 1, 2  # the labels of a single arc


class Wiring(NamedTuple):
    """Slots sorted by label, and a chained hash table from a pair of vertices to its slot."""

    tail: np.ndarray
    head: np.ndarray
    label: np.ndarray
    next_in_bucket: np.ndarray
    bucket: np.ndarray  # the first slot in each; a power of two of them
    label_start: np.ndarray
    arc_start: np.ndarray  # the single arcs fill the first slots, sorted by tail


def wire(pairs: Pairs) -> Wiring:
    directed = pairs.kind.directed
    backward = (pairs.label == IN) & directed
    slots = np.empty((len(pairs.u), 4), np.int32)  # a slot's fields share a cache line
    slots[:, 0] = np.where(backward, pairs.v, pairs.u)
    slots[:, 1] = np.where(backward, pairs.u, pairs.v)
    slots[:, 2] = np.where(backward, OUT, pairs.label)
    order = np.argsort(slots[:, 2].astype(np.int64) << 32 | slots[:, 0], kind="stable")
    tail, head, label, next_in_bucket = slots.take(order, axis=0).T
    wiring = Wiring(
        tail,
        head,
        label,
        next_in_bucket,
        bucket=np.full(2 << len(tail).bit_length(), EMPTY, np.int32),
        label_start=np.searchsorted(label, range(5)),
        arc_start=np.searchsorted(
            tail[(label == OUT) & directed], np.arange(pairs.vertex_count + 1)
        ),
    )
    _fill_table(wiring)
    return wiring


@bare_kernel
def pair_key(a: int, b: int) -> int:
    return min(a, b) << 32 | max(a, b)


@bare_kernel
def bucket_of(wiring: Wiring, a: int, b: int) -> int:
    return pair_key(a, b) * 0x2545F4914F6CDD1D >> 32 & len(wiring.bucket) - 1


@bare_kernel
def find_slot(wiring: Wiring, a: int, b: int) -> int:
    slot = wiring.bucket[bucket_of(wiring, a, b)]
    while slot != EMPTY and pair_key(wiring.tail[slot], wiring.head[slot]) != pair_key(a, b):
        slot = wiring.next_in_bucket[slot]
    return slot


@bare_kernel
def _enter(wiring: Wiring, slot: int) -> None:
    bucket = bucket_of(wiring, wiring.tail[slot], wiring.head[slot])
    wiring.next_in_bucket[slot], wiring.bucket[bucket] = wiring.bucket[bucket], slot


@bare_kernel
def move_slot(wiring: Wiring, slot: int, tail: int, head: int) -> None:
    """Give a slot new ends."""
    links, place = wiring.bucket, bucket_of(wiring, wiring.tail[slot], wiring.head[slot])
    if links[place] == slot:
        links[place] = wiring.next_in_bucket[slot]
    else:
        before = links[place]
        while wiring.next_in_bucket[before] != slot:
            before = wiring.next_in_bucket[before]
        wiring.next_in_bucket[before] = wiring.next_in_bucket[slot]
    wiring.tail[slot], wiring.head[slot] = tail, head
    _enter(wiring, slot)


@bare_kernel
def _fill_table(wiring: Wiring) -> None:
    for slot in range(len(wiring.tail)):
        _enter(wiring, slot)


@bare_kernel
def count_unmoved(wiring: Wiring, tail: np.ndarray, head: np.ndarray) -> int:
    """How many of the edges that the slots once held are there now, with the same label."""
    unmoved = 0
    for old in range(len(tail)):
        new = find_slot(wiring, tail[old], head[old])
        if new != EMPTY and wiring.label[new] == wiring.label[old]:
            unmoved += old >= wiring.arc_start[-1] or wiring.tail[new] == tail[old]
    return unmoved
