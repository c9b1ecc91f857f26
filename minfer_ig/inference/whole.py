"""Inference from bucket and vertex samples, which keep a subgraph whole or not at all.

A motif is then seen only as itself, so each has its own estimate and interval, and no matrix
of motifs × motifs is needed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from minfer_ig.inference import checks, support
from minfer_ig.inference.halving import Overlap, measure_overlap
from minfer_ig.inference.intervals import quantile
from minfer_ig.inference.uncertainty import Uncertainty
from minfer_ig.motifs.family import SMALLEST_RATE
from minfer_ig.runtime.progress import Report, silent
from minfer_ig.runtime.workers import Workers

GROWTH = 1.3  # the shared variance grows as this power of the expected count
DECLINE = 0.7  # and, below the count that was seen, falls as this power
MISSED_HUBS = 2.0  # weighs the doubt that a heavy tail of degrees casts on the concentrations
MISSED_COUNTS = 4.0  # how much more of that doubt falls on a count, and only on its high end
TAIL = 12  # the greatest degrees, by which that tail is judged
ENDLESS = 1e60  # a count is taken as a share of this many sightings


@dataclass
class WholeUncertainty(Uncertainty):
    _overlap: Overlap | None = None

    @cached_property
    def unbiased(self) -> np.ndarray:
        return self.observed / self._survival

    @property
    def fitted(self) -> np.ndarray:
        return self.unbiased

    def first_notes(self, report: Report) -> list[str]:
        if self.design.p == 1:
            return []
        thin = self._too_few(self._seen_enough) if self.has_scale else []
        hubs = [] if self.sample is None else checks.ruling_hubs(self.sample.pairs, self.design)
        unlisted = [] if self.family.complete else [support.UNLISTED]
        return [*thin, *hubs, *self.design.notes, *unlisted]

    def unlisted_bound(self, of: str, level: float) -> float:
        if self.design.p == 1:
            return 0.0
        total = self.observed.sum()
        clump = self._clump(self._measured_overlap(self._workers(silent)))
        others = ENDLESS if of == "counts" else total
        sightings = float(self._reach(np.zeros(1), others, np.zeros(1), clump, level)[0])
        return sightings / self._survival if of == "counts" else sightings / total if total else 1.0

    def bound_at(self, counts: np.ndarray) -> np.ndarray:
        """ω(1 − ω) over the expected sightings: the paper's bound, when P is a multiple of I."""
        if not (total := counts.sum()):
            return np.full(len(counts), np.nan)
        return counts / total * (1 - counts / total) / (total * self._survival)

    def _plausible(
        self, motifs: list[int], level: float, as_share: bool, workers: Workers
    ) -> np.ndarray:
        overlap, seen = self._measured_overlap(workers), self.observed[motifs]
        shared = self._shared((overlap.shares if as_share else overlap.counts)[motifs])
        others = self.observed.sum() - seen if as_share else ENDLESS
        clump = self._clump(overlap)
        hubs = self._missed_hubs * (seen * others / (seen + others)) ** 2
        if as_share:
            # A share may be lower because the other motifs have more, and its variance then stays.
            low = seen - self._reach(others, seen, shared, clump, level, hubs)
            high = seen + self._reach(seen, others, shared, clump, level, hubs)
            return np.clip(np.column_stack([low, high]) / self.observed.sum(), 0, 1)
        low = seen - self._reach(others, seen, shared, clump, level, decline=DECLINE)
        high = seen + self._reach(seen, others, shared, clump, level, MISSED_COUNTS * hubs)
        # Whatever was seen is in the whole graph too.
        return np.column_stack([np.maximum(low / self._survival, seen), high / self._survival])

    def _judged(self, workers: Workers) -> tuple[np.ndarray, tuple[str, ...]]:
        supported = self._seen_enough
        if supported.any():
            shared = self._shared(self._measured_overlap(workers).counts)
            supported &= self.observed**2 > quantile(support.LEVEL) ** 2 * (shared + 0.25)
        # If the sightings were too few by their number alone, the first notes have said so.
        thin = [] if self._too_few(self._seen_enough) else self._too_few(supported)
        notes = support.describe(self.family, self.design, self.observed, supported)
        return supported, (*thin, *notes)

    @property
    def _seen_enough(self) -> np.ndarray:
        return support.seen_enough(self.observed, self.design.p)

    def _too_few(self, supported: np.ndarray) -> list[str]:
        return support.too_few(self.family, self.design, self.observed, supported)

    def _least_rates(self, relative_error: float, workers: Workers) -> np.ndarray:
        p, units = self.design.p, self.design.exponent(self.family.size)
        seen = np.maximum(self.observed, 1)
        # A sighting shares all its units with itself.
        pairs = np.column_stack([self._measured_overlap(workers).counts, seen]) / seen[:, None] ** 2
        d = np.arange(1, units + 1)

        def too_low(rates: np.ndarray) -> np.ndarray:
            variance = (pairs * ((p / rates[:, None]) ** d - p**d)).sum(axis=1)
            return variance > relative_error**2

        return _bisect(too_low, SMALLEST_RATE, np.ones(len(seen)))

    def _reach(
        self,
        gaining: np.ndarray | float,
        losing: np.ndarray | float,
        shared: np.ndarray,
        clump: float,
        level: float,
        steady: np.ndarray | float = 0,
        decline: float = 0,
    ) -> np.ndarray:
        """How many of the expected sightings could plausibly belong to one side, not the other.

        As in a score test, the variance is the one that would hold after the move. Its `steady`
        part does not change with the move.
        """
        z, rarity = quantile(level), 1 / (1 + gaining / support.LEAST_SIGHTINGS)

        def plausible(step: np.ndarray) -> np.ndarray:
            own = (1 - self._survival) * (gaining + step) * ((losing - step) / (gaining + losing))
            growth = (1 + step / np.maximum(gaining, 1)) ** GROWTH - 1
            missing = np.maximum(shared * growth, rarity * clump * step)
            left = shared * np.maximum(1 - step / np.maximum(losing, 1), 0) ** decline
            return step**2 <= z**2 * (own + 0.25 + left + missing + steady)

        with np.errstate(invalid="ignore"):  # with no sightings on either side, nothing can move
            return _bisect(plausible, 1e-9, np.broadcast_to(losing, shared.shape))

    def _shared(self, overlap: np.ndarray) -> np.ndarray:
        """The variance of the sample's counts that comes of sightings that overlap."""
        return overlap @ (1 - self.design.p ** np.arange(1, overlap.shape[1] + 1))

    def _clump(self, overlap: Overlap) -> float:
        """How many more sightings come with one of a typical motif. A rare one cannot show it."""
        repeated = self.observed > 1
        per_sighting = self._shared(overlap.counts[repeated]) / self.observed[repeated]
        return float(np.median(per_sighting)) if repeated.any() else 0.0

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
        stars, top = degrees ** (self.family.size - 1), degrees[: TAIL + 1]
        tail = np.log(top[:-1] / top[-1]).mean()
        return float(MISSED_HUBS * missed * tail**2 * (stars @ stars) / stars.sum() ** 2)

    @property
    def _survival(self) -> float:
        return self.design.survival(self.family.size)

    def _measured_overlap(self, workers: Workers) -> Overlap:
        if self.sample is None:
            units = self.design.exponent(self.family.size)
            return Overlap(*np.zeros((2, len(self.family), units - 1)))
        if self._overlap is None:
            self._overlap = measure_overlap(
                self.sample.in_name_order(), self.family, self.design, self.observed, workers
            )
        return self._overlap


def _bisect(holds: Callable[[np.ndarray], np.ndarray], low: float, high: np.ndarray) -> np.ndarray:
    """For each entry, where `holds` stops being true on the way from `low` up to `high`."""
    lows = np.minimum(low, high)
    for _ in range(28):
        middle = np.sqrt(lows * high)
        below = holds(middle)
        lows, high = np.where(below, middle, lows), np.where(below, high, middle)
    return high
