"""Confidence intervals by inverting a test, under the constraint n ≥ 0.

The misfit of counts n is Q(n) = (m − Pn)ᵀ Σ⁻¹ (m − Pn). A value for a motif is plausible if
holding it there raises the least Q by less than the χ² quantile. Σ is taken at the fit under
that value, as in a score test, so a motif that was never seen still gets a finite upper end.
"""

import math
from collections.abc import Callable
from functools import partial
from statistics import NormalDist

import numpy as np

from minfer_ig.inference.covariance import Sharing, own_covariance
from minfer_ig.inference.least_squares import nonnegative_fit
from minfer_ig.motifs.family import Family

ROUNDS = 3  # of fitting n and Σ to each other
GROWTH = 1.25  # the shared variance grows as this power of the expected count
MOST_LACK = 4.0  # how much faster than all the sightings one motif's may go missing by chance
TOLERANCE = 0.01  # of an end's distance from the centre, or of its score


class Misfit:
    """Q for one sample, with these `observed` counts and this estimate of the whole graph's."""

    def __init__(
        self, family: Family, p: float, observed: np.ndarray, counts: np.ndarray, sharing: Sharing
    ) -> None:
        self.P, self.observed, self.estimate = family.matrix(p), observed, counts
        self.shared, self.clump = (1 - p) * sharing.overlap, (1 - p) * sharing.clump
        for _ in range(ROUNDS):
            self.start = self._whitened(counts)
            counts, _ = nonnegative_fit(*self.start, counts)
        self.centre = counts

    def least(self) -> tuple[float, int]:
        """The least Q, and its degrees of freedom: the motifs that the fit holds at 0.

        The growth of the variance is capped here, or a gross lack of sightings would pass as noise.
        """
        counts = self.centre
        for _ in range(ROUNDS):
            shortfall = (self.P @ counts).sum() / max(self.observed.sum(), 1)
            counts, least = nonnegative_fit(*self._whitened(counts, MOST_LACK * shortfall), counts)
        return least, int(np.count_nonzero(counts == 0))

    def interval(self, motif: int, level: float, as_share: bool) -> tuple[float, float]:
        """The least and greatest plausible count, or concentration."""
        total = float(self.centre.sum()) if as_share else 1.0
        if total == 0:
            return 0.0, 1.0
        score = partial(self.score, motif, as_share)
        z = quantile(level)
        centre = float(self.centre[motif]) / total
        guess = z * self._rough_error(motif) / total
        room_above = 1 - centre if as_share else math.inf
        low = 0.0
        if centre > 0 and score(0.0) > z:
            low = centre - _reach(lambda step: score(centre - step) / z, guess, centre)
        high = centre + _reach(lambda step: score(centre + step) / z, guess, room_above)
        return low, min(high, 1.0) if as_share else high

    def supports(self, motif: int, level: float) -> bool:
        """Whether the motif's estimate is plausible, and a count of 0 is not."""
        score, z = partial(self.score, motif, False), quantile(level)
        return self.centre[motif] > 0 and score(0.0) > z > score(self.estimate[motif])

    def score(self, motif: int, as_share: bool, value: float) -> float:
        """The root of the rise in Q when the motif is held at this count, or concentration."""
        design, target = self.start
        others = np.arange(len(target)) != motif
        counts = self.centre.copy()
        for later in reversed(range(ROUNDS)):
            held = value * design[:, motif]
            if as_share:
                mixed = (1 - value) * design[:, others] + held[:, None]
                rest, misfit = nonnegative_fit(mixed, target, counts[others])
                counts[others], counts[motif] = (1 - value) * rest, value * rest.sum()
            else:
                rest, misfit = nonnegative_fit(design[:, others], target - held, counts[others])
                counts[others], counts[motif] = rest, value
            if later:
                design, target = self._whitened(counts)
        return math.sqrt(max(misfit - nonnegative_fit(design, target, self.centre)[1], 0))

    def _whitened(
        self, counts: np.ndarray, most_growth: float = math.inf
    ) -> tuple[np.ndarray, np.ndarray]:
        """A and b such that Q(n) = |An − b|², with Σ taken at these counts."""
        from scipy.linalg import lapack

        covariance = own_covariance(self.P, counts) + self.shared
        variances = np.einsum("ii->i", covariance)
        variances += 0.25 + 1e-11 * (variances + self.observed)  # for no sightings, and rounding
        # Sightings that these counts expect, and the sample lacks, would have shared edges too.
        missing = np.maximum(self.P @ counts - self.observed, 0)
        growth = (1 + np.minimum(missing / np.maximum(self.observed, 1), most_growth)) ** GROWTH - 1
        variances += np.maximum(self.shared.diagonal() * growth, self.clump * missing)
        root, failed = lapack.dpotrf(covariance, lower=True)
        if failed:  # rounding has swamped the correlations; this bounds them all
            root = np.diag(np.sqrt(len(variances) * np.abs(variances)))
        inverse_root, _ = lapack.dtrtri(root, lower=True)
        return inverse_root @ self.P, inverse_root @ self.observed

    def _rough_error(self, motif: int) -> float:
        """The count's standard error if Σ, and the motifs fitted at 0, stayed as they are."""
        design = self.start[0]
        free = np.flatnonzero(self.centre)
        triangle = np.asarray(np.linalg.qr(design[:, [*free[free != motif], motif]], mode="r"))
        return float(1 / max(abs(triangle[-1, -1]), 1e-9 * np.linalg.norm(design[:, motif])))


def quantile(level: float) -> float:
    """The z within which a standard normal falls with this chance."""
    return max(-NormalDist().inv_cdf((1 - level) / 2), 1e-9)


def _reach(score: Callable[[float], float], step: float, room: float) -> float:
    """The step, at most `room`, at which a rising score reaches 1.

    Scores grow about as a power of the step, so this is a guarded secant search in logarithms.
    """
    inside, outside = 0.0, math.inf
    power, last = 1.0, None
    step = min(step, room)
    for _ in range(100):
        value = max(score(step), 1e-6) if step else 1.0
        if abs(value - 1) < TOLERANCE / 2 or (value < 1 and step == room):
            return step
        inside, outside = (step, outside) if value < 1 else (inside, step)
        if inside > outside * (1 - TOLERANCE / 10):
            break
        if last is not None:
            power = math.log(value / last[1]) / math.log(step / last[0])
        last = step, value
        step = min(step * min(max(value ** -(1 / max(power, 0.2)), 0.03), 30), room)
        if not inside < step < outside:
            step = math.sqrt(inside * outside)
    return min(outside, room)
