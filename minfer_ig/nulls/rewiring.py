"""The null model: a Markov chain over the simple graphs with the same degrees per label."""

import math
from dataclasses import dataclass, replace

import numpy as np

from minfer_ig.graphs.pairs import Pairs
from minfer_ig.nulls.moves import attempt_moves
from minfer_ig.nulls.wiring import Wiring, count_unmoved, wire
from minfer_ig.runtime.workers import Workers

LEAST_ATTEMPTS = 4000  # a small graph is cheap, and may hinge on a rare move
FIRST_SWEEPS, MOST_SWEEPS = 5, 320  # a sweep is one attempt for each edge
LEAST_MOVES_AN_EDGE = 3


@dataclass(frozen=True)
class Mixing:
    """How long the chain must run, as a pilot run found."""

    attempts: int
    accepted: int
    settled: bool


def rewire(pairs: Pairs, attempts: int, seed: np.random.SeedSequence, worker: Workers) -> Pairs:
    wiring = wire(pairs)
    _run(wiring, attempts, np.random.default_rng(seed), worker)
    u, v = wiring.tail.astype(np.uint32), wiring.head.astype(np.uint32)
    return replace(pairs, u=u, v=v, label=wiring.label.astype(np.uint8))


def find_mixing(pairs: Pairs, seed: np.random.SeedSequence, worker: Workers) -> Mixing:
    """Double the run until the edges have moved often, and no fewer are found where they began."""
    wiring, draw, edges = wire(pairs), np.random.default_rng(seed), len(pairs.u)
    start = wiring.tail.copy(), wiring.head.copy()
    attempts = max(FIRST_SWEEPS * edges, LEAST_ATTEMPTS // 2)
    accepted = _run(wiring, attempts, draw, worker)
    while True:
        before = count_unmoved(wiring, *start)
        accepted += _run(wiring, attempts, draw, worker)
        attempts *= 2
        after = count_unmoved(wiring, *start)
        steady = before - after <= 3 * math.sqrt(2 * min(after, edges - after) + 1)
        settled = steady and accepted >= LEAST_MOVES_AN_EDGE * edges
        if settled or attempts >= max(MOST_SWEEPS * edges, 8 * LEAST_ATTEMPTS):
            # Where nothing moves, a long run would only waste time.
            return Mixing(attempts if accepted else 0, accepted, settled)


def _run(wiring: Wiring, attempts: int, draw: np.random.Generator, worker: Workers) -> int:
    edges = len(wiring.tail)
    # Shuffles are slow, and only in small graphs do they get anywhere that swaps cannot.
    return attempt_moves(wiring, attempts, min(0.7, 20 / edges), draw, worker.stop) if edges else 0
