"""The estimate from a bucket or vertex sample, which keeps a subgraph whole or not at all.

    n̂ = m / π,  with π = p^(k − 1) by bucket and p^k by vertex

This is the estimator of Horvitz and Thompson (1952): π is the chance that a connected subgraph
of k vertices survives. Pagh and Tsourakakis (2012) used it for triangles in buckets. A motif is
seen only as itself, so each has its own score interval, and no matrix of motifs is needed. The
variance comes from half-samples (half_samples.py), and docs/method.md derives it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from minfer_ig.inference import support, tuning
from minfer_ig.inference.horvitz_thompson import checks
from minfer_ig.inference.horvitz_thompson.half_samples import Overlap, measure_overlap
from minfer_ig.inference.sample_estimator import SampleEstimator
from minfer_ig.motifs.family import SMALLEST_RATE
from minfer_ig.runtime.progress import Report, silent
from minfer_ig.runtime.workers import Workers

ENDLESS = 1e60  # a count is treated as a concentration among this many sightings

UNSUPPORTED = (
    "The sample cannot support {}: too few sightings, or most of them on the same few vertices. "
    "Only the upper bound is of use there."
)
UNLISTED = "Only the motifs that the sample shows are listed. The whole graph may have others."


@dataclass
class HorvitzThompsonEstimator(SampleEstimator):
    _overlap: Overlap | None = field(default=None, init=False)

    @cached_property
    def unbiased(self) -> np.ndarray:
        return self.observed / self._survival

    @property
    def fitted(self) -> np.ndarray:
        return self.unbiased

    def first_notes(self, report: Report) -> list[str]:
        if self.is_exact:
            return []
        thin = self._too_thin(self._seen_enough) if self.has_scale else []
        hubs = [] if self.sample is None else checks.dominant_hubs(self.sample, self.design)
        unlisted = [] if self.family.complete else [UNLISTED]
        return [*thin, *hubs, *self.design.notes, *unlisted]

    def score_interval(
        self, of: str, level: float, motifs: list[int], workers: Workers
    ) -> np.ndarray:
        overlap, seen, total = self._measured_overlap(workers), self.observed[motifs], self._total
        shared = self._shared_variance(getattr(overlap, of)[motifs])
        others = np.full(len(seen), ENDLESS) if of == "counts" else total - seen
        hubs = self._missed_hubs * (seen * others / (seen + others)) ** 2  # from the log odds
        # Row 0 is for the lower bound, where the others gain, and row 1 for the upper.
        sides, decline = np.array([others, seen]), np.zeros((2, 1))
        if of == "counts":
            # A missed hub can only add to a count. A lower count has less overlap, whereas a
            # concentration may be lower because the others have more.
            hubs, decline[0] = np.outer([0, tuning.MISSED_HUBS_IN_COUNTS], hubs), tuning.DECLINE
        down, up = self._distance(sides, sides[::-1], shared, level, hubs, decline)
        bounds = np.column_stack([seen - down, seen + up])
        return bounds / self._survival if of == "counts" else np.clip(bounds / total, 0, 1)

    def unlisted_bound(self, of: str, level: float) -> float:
        if self.is_exact:
            return 0.0
        total = self._total
        others, scale = (ENDLESS, self._survival) if of == "counts" else (total, total)
        return float(self._distance(0.0, others, np.zeros(1), level)[0]) / scale if scale else 1.0

    def cramer_rao(self, counts: np.ndarray) -> np.ndarray:
        """ω(1 − ω) over the expected sightings: the paper's bound, when P is a multiple of I."""
        if not (total := counts.sum()):
            return np.full(len(counts), np.nan)
        return counts / total * (1 - counts / total) / (total * self._survival)

    def _distance(
        self,
        gaining: np.ndarray | float,
        losing: np.ndarray | float,
        shared: np.ndarray,
        level: float,
        steady: np.ndarray | float = 0,
        decline: np.ndarray | float = 0,
    ) -> np.ndarray:
        """How many of the expected sightings may belong to one side, and not to the other.

        The sides are a motif and all the others. The distance solves step² = z² V(step), where V
        is the variance that would hold after the move. Its `steady` part does not change.
        """
        z, cluster_size = support.critical_z(level), self._cluster_size

        def excess(step: np.ndarray, *each: np.ndarray) -> np.ndarray:
            gaining, losing, shared, steady, decline = each
            binomial = (gaining + step) * ((losing - step) / (gaining + losing))
            left = shared * np.maximum(1 - step / np.maximum(losing, 1), 0) ** decline
            # Sightings that the sample lacks would have overlapped too: as those seen do or,
            # where few were seen, as a typical motif's do.
            grown = shared * ((1 + step / np.maximum(gaining, 1)) ** tuning.GROWTH - 1)
            clustered = cluster_size * step / (1 + gaining / tuning.MIN_SIGHTINGS)
            overlap = left + np.maximum(grown, clustered)
            variance = (1 - self._survival) * binomial + overlap + steady + tuning.VARIANCE_FLOOR
            return np.log(step**2 / (z**2 * variance))

        return _root(excess, 1e-9, losing, gaining, losing, shared, steady, decline)

    def _assess_support(self, workers: Workers) -> tuple[np.ndarray, tuple[str, ...]]:
        supported = self._seen_enough
        if supported.any():
            variance = self._shared_variance(self._measured_overlap(workers).counts)
            z = support.critical_z(support.LEVEL)
            supported &= self.observed**2 > z**2 * (variance + tuning.VARIANCE_FLOOR)
        # If the sightings were too few by their number alone, the first notes have said so.
        thin = [] if self._too_thin(self._seen_enough) else self._too_thin(supported)
        notes = support.describe(UNSUPPORTED, self.family, self.observed, supported)
        return supported, (*thin, *notes)

    def _least_rates(self, relative_error: float, workers: Workers) -> np.ndarray:
        p, seen = self.design.p, np.maximum(self.observed, 1)
        # A sighting shares all its units with itself.
        pairs = np.column_stack([self._measured_overlap(workers).counts, seen]) / seen[:, None] ** 2

        def excess(rate: np.ndarray, *columns: np.ndarray) -> np.ndarray:
            variance = np.sum([x * ((p / rate) ** d - p**d) for d, x in enumerate(columns, 1)], 0)
            return (relative_error**2 - variance) / (relative_error**2 + variance)

        return _root(excess, SMALLEST_RATE, 1.0, *pairs.T)

    def _shared_variance(self, overlap: np.ndarray) -> np.ndarray:
        """Σ X_d (1 − pᵈ): the variance of the sample's counts that comes of overlap."""
        return overlap @ (1 - self.design.p ** np.arange(1, overlap.shape[1] + 1))

    @property
    def _cluster_size(self) -> float:
        """How many more sightings come with one of a typical motif. A rare one cannot show it."""
        overlap, repeated = self._measured_overlap(self._workers(silent)), self.observed > 1
        per_sighting = self._shared_variance(overlap.counts[repeated]) / self.observed[repeated]
        return tuning.CLUSTERS * float(np.median(per_sighting)) if repeated.any() else 0.0

    @cached_property
    def _missed_hubs(self) -> float:
        """The variance that hubs outside the sample add to the log odds of each concentration.

        Such a hub would bring motifs in other proportions than the sample's. It matters if few
        vertices hold most of the stars, and the greatest degrees lie far apart (Hill's index).
        """
        missed = 1 - self.design.survival(1)
        if not missed or self.sample is None or not self.observed.any():
            return 0.0
        degrees = checks.falling_degrees(self.sample.pairs)
        stars, top = degrees ** (self.family.size - 1), degrees[: tuning.HILL_DEGREES + 1]
        hill = np.log(top[:-1] / top[-1]).mean()
        return float(tuning.MISSED_HUBS * missed * hill**2 * (stars @ stars) / stars.sum() ** 2)

    @property
    def _certain(self) -> np.ndarray:
        return self.observed * self.has_scale

    @property
    def _total(self) -> float:
        return float(self.observed.sum())

    @property
    def _survival(self) -> float:
        return self.design.survival(self.family.size)

    @property
    def _seen_enough(self) -> np.ndarray:
        return support.seen_enough(self.observed, self.design.p)

    def _too_thin(self, supported: np.ndarray) -> list[str]:
        return checks.too_thin(self.family.size, self.design, self.observed, supported)

    def _measured_overlap(self, workers: Workers) -> Overlap:
        if self.sample is None or not self.observed.any():
            units = self.design.exponent(self.family.size)
            return Overlap(*np.zeros((2, len(self.family), units - 1)))
        if self._overlap is None:
            self._overlap = measure_overlap(
                self.sample.in_name_order(), self.family, self.design, self.observed, workers
            )
        return self._overlap


def _root(
    rising: Callable[..., np.ndarray],
    low: float,
    high: np.ndarray | float,
    *arguments: np.ndarray | float,
) -> np.ndarray:
    """For each entry, where a rising function passes 0 between two limits, or the nearer limit."""
    from scipy.optimize.elementwise import find_root

    with np.errstate(invalid="ignore", divide="ignore"):  # the upper limit may be 0
        found = find_root(
            lambda log, top, *each: rising(np.minimum(np.exp(log), top), *each),
            (np.log(low), np.log(np.maximum(high, low))),
            args=(high, *arguments),
            tolerances={"xatol": 1e-7},
        )
    limit = np.where(found.f_bracket[0] > 0, low, high)
    return np.minimum(np.where(found.success, np.exp(found.x), limit), high)
