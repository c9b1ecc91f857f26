"""The moves of the null model. Each keeps the graph simple, and every vertex's degree per label.

Each move is as likely to be proposed as its reverse, so all rewirings are equally likely in the
end.
"""

import numpy as np

from minfer_ig.nulls.wiring import (
    EMPTY,
    Wiring,
    bucket_of,
    find_slot,
    move_slot,
    pair_key,
)
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import is_raised, prefetch

BATCH = 32
MOST_SHUFFLED = 10
REVERSAL_SHARE = 0.05


@bare_kernel
def _below(count: int, draw: np.random.Generator) -> int:
    return int(draw.random() * count)


@kernel
def attempt_moves(
    wiring: Wiring, attempts: int, shuffle_share: float, draw: np.random.Generator, stop: np.ndarray
) -> int:
    """Run the chain, and return how many moves changed the graph."""
    slots = np.arange(len(wiring.tail))
    ends = np.empty(2 * MOST_SHUFFLED, np.int32)
    swaps = np.empty((BATCH, 3), np.int64)
    accepted = 0
    for _ in range(0, attempts, BATCH):
        if is_raised(stop):
            break
        _choose_swaps(wiring, swaps, draw)
        for turn in range(BATCH):
            choice = draw.random()
            if choice < shuffle_share:
                accepted += _shuffle_edges(wiring, slots, ends, draw)
            elif choice > 1 - REVERSAL_SHARE and wiring.arc_start[-1] > 0:
                accepted += _reverse_triangle(wiring, draw)
            else:
                accepted += _swap(wiring, swaps[turn, 0], swaps[turn, 1], swaps[turn, 2])
    return accepted


@bare_kernel
def _choose_swaps(wiring: Wiring, swaps: np.ndarray, draw: np.random.Generator) -> None:
    """Two slots of one label, and whether to turn the second, for each of a batch of swaps.

    Choosing ahead lets all that they will read be fetched from memory at once.
    """
    tail, _, _, _, bucket, label_start, arc_start = wiring
    for turn in range(len(swaps)):
        ab, label = _below(len(tail), draw), 1
        while label_start[label + 1] <= ab:
            label += 1
        first, last = label_start[label], label_start[label + 1]
        end = 2 * first + _below(2 * (last - first), draw)
        swaps[turn, 0], swaps[turn, 1] = ab, end >> 1
        swaps[turn, 2] = end & (ab >= arc_start[-1])
        prefetch(tail, ab)
        prefetch(tail, end >> 1)
    for deeper in range(2):
        for turn in range(len(swaps)):
            a, b, c, d = _ends(wiring, swaps[turn, 0], swaps[turn, 1], swaps[turn, 2])
            for u, v in ((a, b), (c, d), (a, d), (c, b)):
                if deeper:
                    prefetch(tail, max(bucket[bucket_of(wiring, u, v)], 0))
                else:
                    prefetch(bucket, bucket_of(wiring, u, v))


@bare_kernel
def _ends(wiring: Wiring, ab: int, cd: int, turned: int) -> tuple[int, int, int, int]:
    tail, head = wiring.tail, wiring.head
    return tail[ab], head[ab], head[cd] if turned else tail[cd], tail[cd] if turned else head[cd]


@bare_kernel
def _swap(wiring: Wiring, ab: int, cd: int, turned: int) -> bool:
    """Trade ab and cd for ad and cb. If those share another label, it takes ab and cd in turn."""
    tail, _, label, _, _, _, arc_start = wiring
    a, b, c, d = _ends(wiring, ab, cd, turned)
    if a == c or a == d or b == c or b == d:  # noqa: SIM109
        return False
    ad, cb = find_slot(wiring, a, d), find_slot(wiring, c, b)
    if ad != EMPTY or cb != EMPTY:
        if ad == EMPTY or cb == EMPTY or label[ad] != label[cb]:
            return False
        onward = ad >= arc_start[-1] or (tail[ad] == a and tail[cb] == c)
        if onward and label[ad] != label[ab]:
            move_slot(wiring, ad, a, b)
            move_slot(wiring, cb, c, d)
        elif ad < arc_start[-1] and tail[ad] == d and tail[cb] == b:
            move_slot(wiring, ad, d, c)
            move_slot(wiring, cb, b, a)
        else:
            return False
    move_slot(wiring, ab, a, d)
    move_slot(wiring, cd, c, b)
    return True


@bare_kernel
def _reverse_triangle(wiring: Wiring, draw: np.random.Generator) -> bool:
    """Turn a cycle of single arcs a → b → c → a round, which no swap can do."""
    tail, head, _, _, _, _, arc_start = wiring
    ab = _below(arc_start[-1], draw)
    a, b = tail[ab], head[ab]
    if arc_start[b] == arc_start[b + 1]:
        return False
    bc = arc_start[b] + _below(arc_start[b + 1] - arc_start[b], draw)
    c = head[bc]
    ca = find_slot(wiring, c, a)
    if ca == EMPTY or ca >= arc_start[-1] or tail[ca] != c:
        return False
    move_slot(wiring, ab, a, c)
    move_slot(wiring, bc, b, a)
    move_slot(wiring, ca, c, b)
    return True


@bare_kernel
def _shuffle_edges(
    wiring: Wiring, slots: np.ndarray, ends: np.ndarray, draw: np.random.Generator
) -> bool:
    """Take a few edges of any labels, and join their ends anew at random within each label.

    This reaches the rewirings in which three labels, or a long cycle, must change at once.
    """
    tail, head, label, _, _, _, arc_start = wiring
    count = 1 + _below(min(len(tail), MOST_SHUFFLED), draw)
    for new in range(count):  # a random choice of slots, kept sorted
        other = new + _below(len(slots) - new, draw)
        slots[new], slots[other] = slots[other], slots[new]
        while new > 0 and slots[new - 1] > slots[new]:
            slots[new - 1], slots[new] = slots[new], slots[new - 1]
            new -= 1
    first = 0
    for i in range(count):
        ends[2 * i], ends[2 * i + 1] = tail[slots[i]], head[slots[i]]
        if label[slots[i]] != label[slots[first]]:
            first = i
        if slots[i] < arc_start[-1]:  # heads alone
            other = 2 * (first + _below(i - first + 1, draw)) + 1
        else:
            other = 2 * first + _below(2 * (i - first) + 1, draw)
            ends[2 * i], ends[other] = ends[other], ends[2 * i]
            other = 2 * first + _below(2 * (i - first) + 2, draw)
        ends[2 * i + 1], ends[other] = ends[other], ends[2 * i + 1]

    changed = False
    for i in range(count):
        a, b = ends[2 * i], ends[2 * i + 1]
        holder = find_slot(wiring, a, b)
        free = holder == EMPTY
        for j in range(count):
            free |= holder == slots[j]
            if j < i and pair_key(a, b) == pair_key(ends[2 * j], ends[2 * j + 1]):
                return False
        if a == b or not free:
            return False
        changed |= holder == EMPTY or label[holder] != label[slots[i]]
        changed |= 0 <= holder < arc_start[-1] and tail[holder] != a
    for i in range(count):
        move_slot(wiring, slots[i], ends[2 * i], ends[2 * i + 1])
    return changed
