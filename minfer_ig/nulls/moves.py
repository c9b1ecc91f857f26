"""The moves of the null model. Each keeps the graph simple, and every vertex's degree per class.

Each move is as likely to be proposed as its reverse, and a refused move counts as a step. The
transition matrix is then symmetric, so the chain's stationary distribution is uniform.
"""

import numpy as np

from minfer_ig.nulls.wiring import (
    EMPTY,
    Wiring,
    chain_of,
    find_slot,
    move_slot,
    pair_key,
)
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import prefetch

# These set how fast the chain mixes, and not where it leads. A change alters what a seed gives.
BATCH = 32
MOST_SHUFFLED = 10
REVERSAL_RATE = 0.05


@bare_kernel
def _below(count: int, draw: np.random.Generator) -> int:
    return int(draw.random() * count)


@kernel
def attempt_moves(
    wiring: Wiring,
    attempts: int,
    shuffle_rate: float,
    slots: np.ndarray,
    draw: np.random.Generator,
) -> int:
    """Run the chain, and return how many moves changed the graph.

    `slots` holds every slot's number, in any order, for the shuffles to choose from.
    """
    stubs = np.empty(2 * MOST_SHUFFLED, np.int32)
    swaps = np.empty((BATCH, 3), np.int64)
    accepted = 0
    for _ in range(0, attempts, BATCH):
        _choose_swaps(wiring, swaps, draw)
        for turn in range(BATCH):
            choice = draw.random()
            if choice < shuffle_rate:
                accepted += _shuffle_edges(wiring, slots, stubs, draw)
            elif choice > 1 - REVERSAL_RATE and wiring.oriented > 0:
                accepted += _reverse_triangle(wiring, draw)
            else:
                accepted += _swap(wiring, swaps[turn, 0], swaps[turn, 1], swaps[turn, 2])
    return accepted


@bare_kernel
def _choose_swaps(wiring: Wiring, swaps: np.ndarray, draw: np.random.Generator) -> None:
    """Two slots of one class, and whether to turn the second, for each of a batch of swaps.

    Choosing ahead lets all that they will read be fetched from memory at once.
    """
    tail, chains = wiring.tail, wiring.chains
    for turn in range(len(swaps)):
        ab = _below(len(tail), draw)
        first, last = _class_around(wiring.class_start, ab)
        end = 2 * first + _below(2 * (last - first), draw)
        swaps[turn, 0], swaps[turn, 1] = ab, end >> 1
        swaps[turn, 2] = end & (ab >= wiring.oriented)
        prefetch(tail, ab)
        prefetch(tail, end >> 1)
    for deeper in range(2):
        for turn in range(len(swaps)):
            a, b, c, d = _endpoints(wiring, swaps[turn, 0], swaps[turn, 1], swaps[turn, 2])
            for u, v in ((a, b), (c, d), (a, d), (c, b)):
                if deeper:
                    prefetch(tail, max(chains[chain_of(wiring, u, v)], 0))
                else:
                    prefetch(chains, chain_of(wiring, u, v))


@bare_kernel
def _class_around(class_start: np.ndarray, slot: int) -> tuple[int, int]:
    """The bounds of a slot's class, by bisection: the slot itself is not yet in the cache."""
    low, span = 0, len(class_start) - 1
    while span > 1:
        half = span >> 1
        low += half * (class_start[low + half] <= slot)
        span -= half
    return class_start[low], class_start[low + 1]


@bare_kernel
def _endpoints(wiring: Wiring, ab: int, cd: int, turned: int) -> tuple[int, int, int, int]:
    tail, head = wiring.tail, wiring.head
    return tail[ab], head[ab], head[cd] if turned else tail[cd], tail[cd] if turned else head[cd]


@bare_kernel
def _swap(wiring: Wiring, ab: int, cd: int, turned: int) -> bool:
    """Trade ab and cd for ad and cb. If those share another class, it takes ab and cd in turn."""
    tail, edge_class, oriented = wiring.tail, wiring.edge_class, wiring.oriented
    a, b, c, d = _endpoints(wiring, ab, cd, turned)
    if a == c or a == d or b == c or b == d:  # noqa: SIM109
        return False
    ad, cb = find_slot(wiring, a, d), find_slot(wiring, c, b)
    if ad != EMPTY or cb != EMPTY:
        if ad == EMPTY or cb == EMPTY or edge_class[ad] != edge_class[cb]:
            return False
        onward = ad >= oriented or (tail[ad] == a and tail[cb] == c)
        if onward and edge_class[ad] != edge_class[ab]:
            move_slot(wiring, ad, a, b)
            move_slot(wiring, cb, c, d)
        elif ad < oriented and tail[ad] == d and tail[cb] == b:
            move_slot(wiring, ad, d, c)
            move_slot(wiring, cb, b, a)
        else:
            return False
    move_slot(wiring, ab, a, d)
    move_slot(wiring, cd, c, b)
    return True


@bare_kernel
def _reverse_triangle(wiring: Wiring, draw: np.random.Generator) -> bool:
    """Turn a cycle a → b → c → a of one oriented class round, which no swap can do."""
    tail, head, edge_class = wiring.tail, wiring.head, wiring.edge_class
    ab = _below(wiring.oriented, draw)
    a, b = tail[ab], head[ab]
    first, last = wiring.out_start[b], wiring.out_start[b + 1]
    if first == last:
        return False
    bc = wiring.out_slots[first + _below(last - first, draw)]
    c = head[bc]
    ca = find_slot(wiring, c, a)
    if ca == EMPTY or tail[ca] != c or not edge_class[ab] == edge_class[bc] == edge_class[ca]:
        return False
    if wiring.by_arc and (
        max(find_slot(wiring, b, a), find_slot(wiring, c, b), find_slot(wiring, a, c)) != EMPTY
    ):
        return False
    move_slot(wiring, ab, a, c)
    move_slot(wiring, bc, b, a)
    move_slot(wiring, ca, c, b)
    return True


@bare_kernel
def _shuffle_edges(
    wiring: Wiring, slots: np.ndarray, stubs: np.ndarray, draw: np.random.Generator
) -> bool:
    """Take a few edges of any classes, and join their endpoints anew at random within each class.

    This reaches the rewirings in which three classes, or a long cycle, must change at once.
    """
    tail, head, edge_class, oriented = wiring.tail, wiring.head, wiring.edge_class, wiring.oriented
    count = 1 + _below(min(len(tail), MOST_SHUFFLED), draw)
    for new in range(count):  # a random choice of slots, kept sorted
        other = new + _below(len(slots) - new, draw)
        slots[new], slots[other] = slots[other], slots[new]
        while new > 0 and slots[new - 1] > slots[new]:
            slots[new - 1], slots[new] = slots[new], slots[new - 1]
            new -= 1
    # An inside-out Fisher-Yates shuffle of the stubs within each class, which begins at `first`.
    first = 0
    for i in range(count):
        stubs[2 * i], stubs[2 * i + 1] = tail[slots[i]], head[slots[i]]
        if edge_class[slots[i]] != edge_class[slots[first]]:
            first = i
        if slots[i] < oriented:  # heads alone
            other = 2 * (first + _below(i - first + 1, draw)) + 1
        else:
            other = 2 * first + _below(2 * (i - first) + 1, draw)
            stubs[2 * i], stubs[other] = stubs[other], stubs[2 * i]
            other = 2 * first + _below(2 * (i - first) + 2, draw)
        stubs[2 * i + 1], stubs[other] = stubs[other], stubs[2 * i + 1]

    # Refuse a loop, a repeat, or a place that an edge outside the shuffle holds.
    changed = False
    for i in range(count):
        a, b = stubs[2 * i], stubs[2 * i + 1]
        holder = find_slot(wiring, a, b)
        free = holder == EMPTY
        for j in range(count):
            free |= holder == slots[j]
            if j < i and pair_key(wiring, a, b) == pair_key(wiring, stubs[2 * j], stubs[2 * j + 1]):
                return False
        if a == b or not free:
            return False
        changed |= holder == EMPTY or edge_class[holder] != edge_class[slots[i]]
        changed |= 0 <= holder < oriented and tail[holder] != a
    for i in range(count):
        move_slot(wiring, slots[i], stubs[2 * i], stubs[2 * i + 1])
    return changed
