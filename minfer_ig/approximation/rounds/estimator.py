"""Counts and intervals from R independent rounds, whose estimates of a motif are x₁ … x_R.

    count = x̄,    standard error e = s / √R,    low = x̄ exp(−t e / x̄)

That is Student's interval, taken to the log scale by the delta method. The rounds are skewed: the
rare ones in which hubs meet give the most. So, as in the gamma interval of Fay and Feuer (1997),
the high bound allows for one more such round. With w = (max x − x̄) / R,

    high = (x̄ + w) exp(t √(e² + w²) / (x̄ + w)).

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

RAREST = 3  # motifs, by which the clumping of an unseen one is judged: a median, and still rare


@dataclass(frozen=True)
class Round:
    """What one round saw, or some of its buckets. Counts are scaled to the whole graph."""

    codes: np.ndarray
    counts: np.ndarray
    sightings: np.ndarray
    rarity: np.ndarray  # 1 / the chance of a sighting, for each probed code and then for any other
    draws: int

    @classmethod
    def empty(cls, probed: int) -> "Round":
        none = np.zeros(0)
        return cls(none.astype(np.int64), none, none, np.zeros(probed + 1), 0)

    def __add__(self, other: "Round") -> "Round":
        codes, sums = _merged(
            *(self.codes, np.array([self.counts, self.sightings])),
            *(other.codes, np.array([other.counts, other.sightings])),
        )
        return Round(codes, sums[0], sums[1], self.rarity + other.rarity, self.draws + other.draws)


@dataclass(frozen=True)
class RoundsEstimator(MomentEstimator):
    """It holds sums over the rounds, so its memory does not grow with them."""

    family: Family
    buckets: int
    probed: np.ndarray  # the codes that are listed even if never seen
    codes: np.ndarray
    sums: np.ndarray  # for each code: Σ x, Σ x², Σ x × (the round's total), Σ sightings
    highest: np.ndarray  # for each code: max x
    rarity: np.ndarray  # the sum of the rounds'
    rounds: int = 0
    draws: int = 0

    @classmethod
    def empty(cls, family: Family, listed: np.ndarray, buckets: int) -> "RoundsEstimator":
        codes = np.union1d(listed, canonical(kind_of(family), family.size, codes_of(family)))
        sums, rarity = np.zeros((4, len(codes))), np.zeros(len(codes) + 1)
        return cls(family, buckets, codes, codes, sums, sums[0], rarity)

    def with_round(self, seen: Round) -> "RoundsEstimator":
        x = seen.counts
        terms = np.array([x, x**2, x * x.sum(), seen.sightings])
        codes, sums = _merged(self.codes, self.sums, seen.codes, terms)
        least_rarity = float(self.buckets) ** (self.family.size - 1)  # if no bucket was counted
        return replace(
            self,
            family=with_codes(self.family, codes),
            codes=codes,
            sums=sums,
            highest=_merged(self.codes, self.highest[None], seen.codes, x[None], np.maximum)[1][0],
            rarity=self.rarity + np.maximum(seen.rarity, least_rarity),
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
        mean, products = self.counts, self._sums[2] / self.rounds
        with_total = (products - mean * mean.sum()) / max(self.rounds - 1, 1)
        floored = np.maximum(self._variance, self._poisson_variance)
        return floored, with_total + floored - self._variance

    def count_bounds(self, level: float) -> np.ndarray:
        from scipy.special import gammainccinv, gammaincinv, stdtrit

        mean, sightings, tail = self.counts, self._sums[3], (1 - level) / 2
        t, seen = -stdtrit(self.rounds - 1, tail), mean > 0
        extra = (spread(self.family, self.codes, self.highest) - mean) / self.rounds
        down = t * np.sqrt(self._variance) / np.where(seen, mean, 1)
        up = t * np.sqrt(self._variance + extra**2) / np.where(seen, mean + extra, 1)
        low, high = mean * np.exp(-down), (mean + extra) * np.exp(np.minimum(up, 200))
        unseen = spread(self.family, self.probed, self._unseen_weights[:-1])
        weight = np.where(seen, mean / np.maximum(sightings, 1), unseen)
        low = np.minimum(low, weight * gammaincinv(np.maximum(sightings, 1), tail))
        high = np.maximum(high, weight * gammainccinv(sightings + 1, tail))
        return np.column_stack([np.maximum(low, np.minimum(mean, 1)), high])  # one was seen

    def unlisted_count_bound(self, level: float) -> float:
        if self.family.complete:
            return 0.0
        return -math.log((1 - level) / 2) * float(self._unseen_weights[-1])

    @cached_property
    def _sums(self) -> list[np.ndarray]:
        return [spread(self.family, self.codes, row) for row in self.sums]

    @property
    def _variance(self) -> np.ndarray:
        """e², from the spread of the rounds."""
        return np.maximum(self._sums[1] / self.rounds - self.counts**2, 0) / max(self.rounds - 1, 1)

    @property
    def _poisson_variance(self) -> np.ndarray:
        return self.counts**2 / np.maximum(self._sums[3], 1)

    @property
    def _unseen_weights(self) -> np.ndarray:
        """What a sighting would have added to a count, with the others that come in its clump.

        The size of a clump is the design effect of the rarest motifs that were seen twice.
        """
        sightings = self._sums[3]
        repeated = np.flatnonzero(sightings > 1)
        rarest = repeated[np.argsort(sightings[repeated], kind="stable")[:RAREST]]
        effects = self._variance[rarest] / self._poisson_variance[rarest]
        clump = max(np.median(effects), 1) if len(rarest) else 1
        return clump * self.rarity / self.rounds**2


def _merged(
    codes: np.ndarray,
    values: np.ndarray,
    other_codes: np.ndarray,
    other_values: np.ndarray,
    by: np.ufunc = np.add,
) -> tuple[np.ndarray, np.ndarray]:
    """One table from two, which have a column for each of their rising codes."""
    union = np.union1d(codes, other_codes)
    sums = np.zeros((len(values), len(union)))
    sums[:, np.searchsorted(union, codes)] = values
    at = np.searchsorted(union, other_codes)
    sums[:, at] = by(sums[:, at], other_values)
    return union, sums
