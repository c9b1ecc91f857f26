"""A graph whose edges can be moved and looked up in constant time.

Each vertex has a colour, and an edge's class is its label with the colours of its endpoints. An
edge lives in a slot, which keeps its class. A class is oriented if its endpoints can be told apart,
as those of a single arc or of two colours can. The slot of an oriented edge also keeps its tail.

A slot holds all that joins a pair of vertices. If the wiring is `by_arc` it holds one arc, and
a → b and b → a are different places.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.pairs import Pairs
from minfer_ig.nulls.arcs import split_arcs
from minfer_ig.runtime.jit import bare_kernel

EMPTY = -1


@dataclass(frozen=True)
class ClassedEdges:
    """Pairs from tail u to head v, sorted by class and then by tail."""

    pairs: Pairs
    classes: np.ndarray
    oriented: int  # how many edges are oriented; they come first
    by_arc: bool


class Wiring(NamedTuple):
    """The slots, and a chained hash table from a pair of vertices to its slot."""

    tail: np.ndarray
    head: np.ndarray
    edge_class: np.ndarray
    next_in_chain: np.ndarray
    chains: np.ndarray  # the first slot in each; a power of two of them
    class_start: np.ndarray
    oriented: int
    out_slots: np.ndarray  # the oriented slots, sorted by tail
    out_start: np.ndarray  # where each vertex's begin among those
    by_arc: bool


def classify_edges(pairs: Pairs, colours: np.ndarray, by_arc: bool = False) -> ClassedEdges:
    """`colours` numbers each vertex's colour from 0."""
    kind, pairs = pairs.kind, split_arcs(pairs) if by_arc else pairs
    from_u = colours[pairs.u] << kind.bits | pairs.label
    from_v = colours[pairs.v] << kind.bits | kind.reverse(pairs.label)
    turned, symmetric = (from_v < from_u) & (not by_arc), from_v == from_u
    tail, head = np.where(turned, pairs.v, pairs.u), np.where(turned, pairs.u, pairs.v)
    label = np.where(turned, kind.reverse(pairs.label), pairs.label)
    count = colours.max(initial=0) + 1
    key = ((symmetric * count + colours[tail]) * count + colours[head]) << kind.bits | label
    order = np.lexsort((tail, key))
    classes = np.unique(key[order], return_inverse=True)[1]
    in_order = replace(pairs, u=tail[order], v=head[order], label=label[order])
    return ClassedEdges(in_order, classes, int((~symmetric).sum()), by_arc)


def wire(edges: ClassedEdges) -> Wiring:
    pairs, count = edges.pairs, len(edges.classes)
    slots = np.empty((count, 4), np.int32)  # a slot's fields share a cache line
    tail, head, edge_class, next_in_chain = slots.T
    tail[:], head[:], edge_class[:] = pairs.u, pairs.v, edges.classes
    out_slots = np.argsort(tail[: edges.oriented], kind="stable")
    wiring = Wiring(
        tail,
        head,
        edge_class,
        next_in_chain,
        chains=np.full(2 << count.bit_length(), EMPTY, np.int32),
        class_start=_starts(edges.classes, 0),
        oriented=edges.oriented,
        out_slots=out_slots,
        out_start=_starts(tail[: edges.oriented], pairs.vertex_count),
        by_arc=edges.by_arc,
    )
    _fill_table(wiring)
    return wiring


def _starts(values: np.ndarray, least: int) -> np.ndarray:
    """Where each value would begin if they were sorted, and where the last would end."""
    return np.concatenate([[0], np.cumsum(np.bincount(values, minlength=least))])


@bare_kernel
def pair_key(wiring: Wiring, a: int, b: int) -> int:
    return a << 32 | b if wiring.by_arc else min(a, b) << 32 | max(a, b)


@bare_kernel
def chain_of(wiring: Wiring, a: int, b: int) -> int:
    """Multiplicative hashing: the product's middle bits depend on both vertices."""
    return pair_key(wiring, a, b) * 0x2545F4914F6CDD1D >> 32 & len(wiring.chains) - 1


@bare_kernel
def find_slot(wiring: Wiring, a: int, b: int) -> int:
    slot, key = wiring.chains[chain_of(wiring, a, b)], pair_key(wiring, a, b)
    while slot != EMPTY and pair_key(wiring, wiring.tail[slot], wiring.head[slot]) != key:
        slot = wiring.next_in_chain[slot]
    return slot


@bare_kernel
def _enter(wiring: Wiring, slot: int) -> None:
    chain = chain_of(wiring, wiring.tail[slot], wiring.head[slot])
    wiring.next_in_chain[slot], wiring.chains[chain] = wiring.chains[chain], slot


@bare_kernel
def move_slot(wiring: Wiring, slot: int, tail: int, head: int) -> None:
    """Give a slot new endpoints."""
    chains, chain = wiring.chains, chain_of(wiring, wiring.tail[slot], wiring.head[slot])
    if chains[chain] == slot:
        chains[chain] = wiring.next_in_chain[slot]
    else:
        before = chains[chain]
        while wiring.next_in_chain[before] != slot:
            before = wiring.next_in_chain[before]
        wiring.next_in_chain[before] = wiring.next_in_chain[slot]
    wiring.tail[slot], wiring.head[slot] = tail, head
    _enter(wiring, slot)


@bare_kernel
def _fill_table(wiring: Wiring) -> None:
    for slot in range(len(wiring.tail)):
        _enter(wiring, slot)


@bare_kernel
def count_unmoved(wiring: Wiring, tail: np.ndarray, head: np.ndarray) -> int:
    """How many of the edges that the slots once held are there now, in the same class."""
    unmoved = 0
    for old in range(len(tail)):
        new = find_slot(wiring, tail[old], head[old])
        if new != EMPTY and wiring.edge_class[new] == wiring.edge_class[old]:
            unmoved += old >= wiring.oriented or wiring.tail[new] == tail[old]
    return unmoved
