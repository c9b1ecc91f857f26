"""Counts and intervals from R independent rounds, whose estimates of a motif are x₁ … x_R.

    count = x̄,    standard error = s / √R,    interval = x̄ exp(± t s / (√R x̄))

That is Student's interval, taken to the log scale by the delta method since the rounds are skewed.
A few rounds can agree by chance on a motif that is seldom seen. So the interval is widened to hold
Garwood's (1936) for the Poisson number of its sightings, which also bounds a motif never seen.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from minfer_ig.inference.estimator import MomentEstimator
from minfer_ig.motifs.canonical import canonical
from minfer_ig.motifs.family import Family, codes_of, kind_of, spread, with_codes
from minfer_ig.runtime.progress import Report

TOP_DEGREES = 32


@dataclass(frozen=True)
class Round:
    """What one round saw, or some of its buckets. Counts are scaled to the whole graph."""

    codes: np.ndarray
    counts: np.ndarray
    sightings: np.ndarray
    rarity: np.ndarray  # 1 / the chance of a sighting, for each probed code and then for any other
    draws: int
    wedges: float  # Σ d (d − 1)
    top_wedges: np.ndarray  # the greatest terms of that sum

    @classmethod
    def empty(cls, probed: int) -> "Round":
        none = np.zeros(0)
        return cls(
            none.astype(np.int64), none, none, np.zeros(probed + 1), 0, 0.0, np.zeros(TOP_DEGREES)
        )

    def __add__(self, other: "Round") -> "Round":
        codes, sums = _added(
            *(self.codes, np.array([self.counts, self.sightings])),
            *(other.codes, np.array([other.counts, other.sightings])),
        )
        top = np.sort(np.append(self.top_wedges, other.top_wedges))[::-1][:TOP_DEGREES]
        rarity, wedges = self.rarity + other.rarity, self.wedges + other.wedges
        return Round(codes, sums[0], sums[1], rarity, self.draws + other.draws, wedges, top)


@dataclass(frozen=True)
class RoundsEstimator(MomentEstimator):
    """It holds sums over the rounds, so its memory does not grow with them."""

    family: Family
    buckets: int
    probed: np.ndarray  # the codes that are listed even if never seen
    codes: np.ndarray
    sums: np.ndarray  # for each code: Σ x, Σ x², Σ x × (the round's total), Σ sightings
    rarity: np.ndarray
    wedges: np.ndarray  # the sums of the rounds' top wedges, and then of all their wedges
    rounds: int = 0
    draws: int = 0

    @classmethod
    def empty(cls, family: Family, listed: np.ndarray, buckets: int) -> "RoundsEstimator":
        codes = np.union1d(listed, canonical(kind_of(family), family.size, codes_of(family)))
        sums, rarity = np.zeros((4, len(codes))), np.zeros(len(codes) + 1)
        return cls(family, buckets, codes, codes, sums, rarity, np.zeros(TOP_DEGREES + 1))

    def with_round(self, seen: Round) -> "RoundsEstimator":
        x = seen.counts
        terms = np.array([x, x**2, x * x.sum(), seen.sightings])
        codes, sums = _added(self.codes, self.sums, seen.codes, terms)
        least_rarity = float(self.buckets) ** (self.family.size - 1)  # if no bucket was counted
        return replace(
            self,
            family=with_codes(self.family, codes),
            codes=codes,
            sums=sums,
            rarity=self.rarity + np.maximum(seen.rarity, least_rarity),
            wedges=self.wedges + np.append(seen.top_wedges, seen.wedges),
            rounds=self.rounds + 1,
            draws=self.draws + seen.draws,
        )

    @property
    def degrees_of_freedom(self) -> float:  # type: ignore[override]
        return self.rounds - 1

    @cached_property
    def counts(self) -> np.ndarray:
        return self._sums[0] / self.rounds

    def support(self, report: Report) -> np.ndarray:
        return self.counts > 0

    def moments(self) -> tuple[np.ndarray, np.ndarray]:
        mean, (_, squares, products, sightings) = self.counts, self._sums
        freedom = max(self.rounds - 1, 1)
        variance = (squares / self.rounds - mean**2) / freedom
        with_total = (products / self.rounds - mean * mean.sum()) / freedom
        floored = np.maximum(variance, mean**2 / np.maximum(sightings, 1))
        return floored, with_total + floored - variance

    def count_bounds(self, level: float) -> np.ndarray:
        from scipy.special import gammainccinv, gammaincinv, stdtrit

        mean, (_, squares, _, sightings) = self.counts, self._sums
        seen, tail = mean > 0, (1 - level) / 2
        variance = np.maximum(squares / self.rounds - mean**2, 0) / (self.rounds - 1)
        relative = np.sqrt(variance) / np.where(seen, mean, 1)
        factor = np.exp(np.minimum(-stdtrit(self.rounds - 1, tail) * relative, 200))
        each = np.where(seen, mean / np.maximum(sightings, 1), self._unseen_weights)
        low = np.minimum(mean / factor, each * gammaincinv(np.maximum(sightings, 1), tail))
        high = np.maximum(mean * factor, each * gammainccinv(sightings + 1, tail))
        return np.column_stack([np.maximum(low, np.minimum(mean, 1)), high])

    def unlisted_count_bound(self, level: float) -> float:
        if self.family.complete:
            return 0.0
        return -math.log((1 - level) / 2) * self.rarity[-1] / self.rounds**2 * self._clump

    def hub_warnings(self) -> list[str]:
        return []

    @cached_property
    def _sums(self) -> list[np.ndarray]:
        return [spread(self.family, self.codes, row) for row in self.sums]

    @property
    def _unseen_weights(self) -> np.ndarray:
        """What one sighting, with those that come with it, would have added to a count."""
        return spread(self.family, self.probed, self.rarity[:-1]) / self.rounds**2 * self._clump

    @property
    def _clump(self) -> float:
        return 1.0


def _added(
    codes: np.ndarray, values: np.ndarray, other_codes: np.ndarray, other_values: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The sum of two tables that have a column for each of their rising codes."""
    union = np.union1d(codes, other_codes)
    sums = np.zeros((len(values), len(union)))
    sums[:, np.searchsorted(union, codes)] = values
    sums[:, np.searchsorted(union, other_codes)] += other_values
    return union, sums
