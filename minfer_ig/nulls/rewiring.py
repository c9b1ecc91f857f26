"""A Markov chain over the simple graphs in which each vertex has the same degree in each class."""

import math
from dataclasses import dataclass, replace

import numpy as np

from minfer_ig.graphs.pairs import Pairs
from minfer_ig.nulls.arcs import join_arcs
from minfer_ig.nulls.moves import BATCH, attempt_moves
from minfer_ig.nulls.wiring import ClassedEdges, Wiring, count_unmoved, wire
from minfer_ig.runtime.workers import Workers

# These lengths are rules of thumb, on which the power rests and not the p-values' validity. The
# tests check that a run twenty times as long moves no null mean, on graphs with hubs.
LEAST_ATTEMPTS = 4000  # a small graph is cheap, and may hinge on a rare move
FIRST_SWEEPS, MOST_SWEEPS = 5, 320  # a sweep is one attempt for each edge
LEAST_MOVES_AN_EDGE = 3
ATTEMPTS_AT_ONCE = BATCH << 13  # between two reports


@dataclass(frozen=True)
class Mixing:
    """How long the chain must run, as a pilot run found."""

    attempts: int
    accepted: int
    settled: bool


def rewire(
    edges: ClassedEdges, attempts: int, seed: np.random.SeedSequence, worker: Workers
) -> Pairs:
    wiring = wire(edges)
    _run(wiring, attempts, np.random.default_rng(seed), worker)
    moved = replace(edges.pairs, u=wiring.tail.astype(np.uint32), v=wiring.head.astype(np.uint32))
    return join_arcs(moved) if edges.by_arc else moved


def find_mixing(edges: ClassedEdges, seed: np.random.SeedSequence, worker: Workers) -> Mixing:
    """Double the run until the edges have moved often, and no fewer are found where they began."""
    wiring, draw, count = wire(edges), np.random.default_rng(seed), len(edges.classes)
    start = wiring.tail.copy(), wiring.head.copy()
    first = attempts = max(FIRST_SWEEPS * count, LEAST_ATTEMPTS // 2)
    accepted = _run(wiring, attempts, draw, worker.during(0, 0.5))
    while True:
        before = count_unmoved(wiring, *start)
        left = first / attempts / 2  # the end is not known, so each round takes half of the rest
        accepted += _run(wiring, attempts, draw, worker.during(1 - left, 1 - left / 2))
        attempts *= 2
        after = count_unmoved(wiring, *start)
        # Three standard deviations of the difference of two binomial counts, or a little more.
        steady = before - after <= 3 * math.sqrt(2 * min(after, count - after) + 1)
        settled = steady and accepted >= LEAST_MOVES_AN_EDGE * count
        if settled or attempts >= max(MOST_SWEEPS * count, 8 * LEAST_ATTEMPTS):
            # Where nothing moves, a long run would only waste time.
            return Mixing(attempts if accepted else 0, accepted, settled)


def _run(wiring: Wiring, attempts: int, draw: np.random.Generator, worker: Workers) -> int:
    """How many of the attempted moves changed the graph."""
    count, accepted = len(wiring.tail), 0
    if not count:
        return 0
    # Shuffles are slow, and only in small graphs do they get anywhere that swaps cannot.
    shuffle_rate, slots = min(0.7, 20 / count), np.arange(count)
    for done in range(0, attempts, ATTEMPTS_AT_ONCE):
        if worker.stop[0]:
            raise InterruptedError
        worker.report(done / attempts)
        now = min(ATTEMPTS_AT_ONCE, attempts - done)
        accepted += attempt_moves(wiring, now, shuffle_rate, slots, draw)
    return accepted
