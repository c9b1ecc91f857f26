"""Deal the vertices into buckets, count each bucket, and do it again."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from minfer_ig.approximation.goal import Goal
from minfer_ig.approximation.result import few_sightings_notes
from minfer_ig.approximation.rounds.estimator import Round, RoundsEstimator
from minfer_ig.approximation.rounds.pair_tables import as_pairs
from minfer_ig.approximation.rounds.stores import Part, Store, rows_in
from minfer_ig.counting.draws.census import count_or_draw
from minfer_ig.errors import warn_of
from minfer_ig.messages import Option, WarningNote
from minfer_ig.motifs.family import Family, canonical_codes, kind_of
from minfer_ig.runtime.seeds import nth_seed
from minfer_ig.runtime.workers import Workers, interruptibly
from minfer_ig.sampling.hashing import buckets_of

MIN_ROUNDS = 8  # with fewer, the spread is too uncertain for an interval
# A run that has had no high round yet looks precise, so stopping early biases it low. On a clique
# of 30, stopping from 8 rounds on covered 77%, and from this many 90%.
TRUSTED_ROUNDS = 32
# A round's draws, by default, for each edge within its buckets. Of 2, 6, 20 and 60, this gave the
# least variance for the time, at six nodes of email-Enron and of com-dblp.
DRAWS_AN_EDGE, MIN_DRAWS = 6, 1 << 20
MIN_BUCKET_DRAWS = 256  # so that every tree has some
# A hub has this fraction of the wedges, apart from those of the greatest vertex. Of sixteen real
# and generated cases, those whose second vertex had less covered 93% or more in the mean.
HUB_FRACTION = 0.07
MEETINGS = 5  # the rounds in which the hubs should meet: none do in 0.7% of the runs
# Times a bound. At 10, the 4-cycles of K(2, 140) beside a lattice were missed in silence.
DOUBTFUL_CLUMP = 5


class Bucket(NamedTuple):
    parts: list[Part]
    one_in: int  # a given vertex lies in it with the chance 1 / one_in
    seed: np.random.SeedSequence


@dataclass(frozen=True)
class Rounds:
    """A simple graph in a store, on which rounds can be run."""

    family: Family
    notes: tuple[str, ...]
    store: Store
    parts: list[Part]
    degree_sums: np.ndarray

    @cached_property
    def buckets(self) -> int:
        """The least B at which the greatest hub's bucket should fit.

        It holds 1/B² of the edges, give or take two standard errors, and 1/B of the hub's.
        """
        edges, hub = rows_in(self.parts), self._degrees[0]
        linear, room = hub + 2 * math.sqrt(edges), self.store.max_edges
        root = (linear + math.sqrt(linear**2 + 4 * room * edges)) / (2 * room)
        return max(math.ceil(root), 2)

    def run(
        self,
        goal: Goal,
        rounds: int | None,
        draws: int | None,
        seed: np.random.SeedSequence,
        workers: Workers,
    ) -> tuple[RoundsEstimator, tuple[str, ...]]:
        """The estimator, and all the notes. `rounds` or `draws` fixes the work."""
        is_fixed, needed = rounds is not None or draws is not None, rounds or MIN_ROUNDS
        enough = max(MEETINGS * self.buckets, TRUSTED_ROUNDS)  # to stop by the error
        draws = draws or max(DRAWS_AN_EDGE * rows_in(self.parts) // self.buckets, MIN_DRAWS)
        listed = canonical_codes(self.family, goal.motifs)
        estimator, shown, reached = (
            RoundsEstimator.empty(self.family, listed, self.buckets),
            0.0,
            0.0,
        )
        while (done := estimator.rounds) < needed:
            start, shown = shown, shown + (1 - shown) / (needed - done)
            if not is_fixed:  # the goal may ask for more
                by_goal = goal.fraction_done(reached or math.inf) + 1 / needed
                shown = max(start, min(shown, by_goal, (done + 1) / enough))
            step = workers.during(start, shown)
            estimator = estimator.with_round(
                self._round(estimator.probed, draws, nth_seed(seed, done), step)
            )
            if not is_fixed:
                errors = np.sqrt(estimator.moments()[0])
                reached = goal.reached(estimator.family, estimator.counts, errors)
                is_short = reached > goal.error or needed < enough
                needed += done + 1 == needed and is_short and goal.seconds_left > 0
        notes = self._hub_warnings(estimator.rounds) or self._clump_warnings(estimator)
        notes += [*goal.notes(estimator.family, reached), *few_sightings_notes(estimator.sums[3])]
        warn_of(notes)
        return estimator, (*self.notes, *notes)

    def _hub_warnings(self, rounds: int) -> list[str]:
        """Motifs through j hubs are seen in one round of B^(j−1), and the others cannot tell."""
        degrees = self._degrees
        least = max(self._ordinary_degree, math.sqrt(HUB_FRACTION * (degrees[1:] ** 2).sum()))
        hubs = int(np.count_nonzero(degrees > least))
        needed = MEETINGS * self.buckets ** (min(hubs, self.family.size - 1) - 1)
        if hubs < 2 or rounds >= needed:
            return []
        finding = (
            f"A few hubs dominate this graph, the largest with about {degrees[0]:,.0f} neighbours. "
            f"Two of them share a bucket in only one round of {self.buckets}, so the motifs that "
            "join them may be far more common than the estimates and their intervals say."
        )
        advice = (" Pass ", Option("rounds", needed), ", or raise ", Option("max_edges"), ".")
        return [WarningNote(finding, *advice, in_print=finding)]

    def _clump_warnings(self, estimator: RoundsEstimator) -> list[str]:
        """Two vertices with d neighbours in common lie in C(d, k − 2) subgraphs, hubs or not."""
        apart = (1 - 1 / self.buckets) ** estimator.rounds
        # The sketch's noise reaches about as far up as down, and somewhat further for its skew.
        noise = max(2 * self._ordinary_degree, -1.5 * self._degrees[-1])
        common = int(self._degrees[1]) if self._degrees[1] > noise else 0
        clump = math.comb(common, self.family.size - 2)
        bounds = estimator.count_bounds(0.95)[estimator.counts == 0, 1]
        least = bounds.min(initial=estimator.unlisted_count_bound(0.95) or math.inf)
        if apart < 0.05 or clump < DOUBTFUL_CLUMP * least:
            return []
        finding = (
            f"Two given vertices share no bucket in {apart:.0%} of such short runs. If a motif "
            "that was never seen always passes through the same two, its upper bound may be far "
            "too low."
        )
        advice = (" Pass ", Option("rounds", MEETINGS * self.buckets), ".")
        return [WarningNote(finding, *advice, in_print=finding)]

    @cached_property
    def _degrees(self) -> np.ndarray:
        """About the greatest degrees, falling. The squares of them all add up to about Σ d²."""
        return np.sort(self.degree_sums - np.median(self.degree_sums))[::-1]

    @cached_property
    def _ordinary_degree(self) -> float:
        """How high one of `_degrees` can stand by chance, with no hub in its cell."""
        degrees = self._degrees
        return 2 * float(np.median(np.abs(degrees[degrees != 0]))) if degrees.any() else 0

    def _round(
        self, probed: np.ndarray, draws: int, seed: np.random.SeedSequence, workers: Workers
    ) -> Round:
        dealt = self._deal(Bucket(self.parts, 1, seed), self.buckets, workers.during(0, 0.2))
        buckets = [each for each in dealt if rows_in(each.parts) >= self.family.size - 1]
        edges = sum(rows_in(each.parts) for each in buckets)
        jobs: list[Any] = [
            ((one_in, own, rows_in(parts) / edges), parts) for parts, one_in, own in buckets
        ]
        shared = (self.family, probed, draws)
        counted = self.store.run(_count, shared, jobs, workers.during(0.2, 1))
        return sum((result for _, result in counted), Round.empty(len(probed)))

    def _deal(self, bucket: Bucket, ways: int, workers: Workers) -> Iterator[Bucket]:
        """A bucket that overflows is dealt again into two, and its counts weigh 2^(k−1) more.

        To discard its round would bias the estimates, for those are the rounds where hubs meet.
        """
        salt = bucket.seed.generate_state(1, np.uint64)[0]
        inside = self.store.split(bucket.parts, partial(_is_inside, salt, ways), 1, workers)[0]
        workers = workers.during(1, 1)
        groups = self.store.split(inside, partial(_bucket_of, salt, ways), ways, workers)
        for number, parts in enumerate(groups):
            smaller = Bucket(parts, bucket.one_in * ways, nth_seed(bucket.seed, number))
            if rows_in(parts) > self.store.max_edges:
                yield from self._deal(smaller, 2, workers)
            else:
                yield smaller


def _bucket_of(salt: np.uint64, ways: int, rows: pa.Table, end: str = "u") -> np.ndarray:
    return buckets_of(rows[end].to_numpy() ^ salt, ways)


def _is_inside(salt: np.uint64, ways: int, rows: pa.Table) -> np.ndarray:
    """The route 0 for an edge within a bucket, and -1 for one between two."""
    return (_bucket_of(salt, ways, rows, "u") == _bucket_of(salt, ways, rows, "v")) - 1


def _count(shared: Any, piece: Any, rows: pa.Table, worker: Workers) -> tuple[list[Any], Round]:
    (family, probed, draws), (one_in, seed, fraction) = shared, piece
    pairs = interruptibly(len(rows), as_pairs, rows, kind_of(family))
    draws = max(round(draws * fraction), MIN_BUCKET_DRAWS)
    sighted = count_or_draw(pairs, family, draws, seed, worker)
    weight = float(one_in) ** (family.size - 1)
    # A motif that is not probed is taken to be as hard to see as the hardest that was seen.
    chance = np.append(sighted.chance(probed), sighted.chance(sighted.codes).min(initial=1))
    return [], Round(
        codes=sighted.codes,
        counts=weight * sighted.counts,
        sightings=sighted.sightings.astype(float),
        rarity=fraction * weight / chance,
        draws=sighted.draws,
    )
