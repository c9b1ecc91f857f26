"""Confidence intervals by inverting a score test, under the constraint n ≥ 0.

    Q(n) = (m − Pn)ᵀ Σ⁻¹ (m − Pn)

A value for a motif is in its interval if holding it there raises the least Q by less than the χ²
quantile. Σ is taken at the fit under that value, as in Wilson's (1927) interval for a proportion,
so a motif that was never seen still gets a finite upper bound. docs/method.md derives Σ.
"""

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from minfer_ig.inference import tuning
from minfer_ig.inference.inversion.jackknife import Overlap
from minfer_ig.inference.inversion.least_squares import nonnegative_fit
from minfer_ig.inference.support import critical_z
from minfer_ig.motifs.family import Family

ITERATIONS = 3  # of fitting n and Σ to each other
TOLERANCE = 0.005  # of the score at a bound, relative to its critical value


def multinomial_covariance(P: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """That of m, were each subgraph sampled independently: one multinomial draw for each."""
    return np.diag(P @ counts) - (P * counts) @ P.T


class ScoreTest:
    """Q for one sample, with these `observed` counts and this estimate of the whole graph's."""

    def __init__(
        self, family: Family, p: float, observed: np.ndarray, counts: np.ndarray, overlap: Overlap
    ) -> None:
        self.P, self.observed, self.estimate = family.matrix(p), observed, counts
        self.shared = (1 - p) * overlap.covariance
        self.cluster_size = (1 - p) * tuning.INVERSION_CLUSTERS * overlap.cluster_size
        for _ in range(ITERATIONS):
            self.start = self._whitened(counts)
            counts, _ = nonnegative_fit(*self.start, counts)
        self.centre = counts

    def goodness_of_fit(self) -> tuple[float, int]:
        """The least Q, and its degrees of freedom: the motifs that the fit holds at 0.

        The growth of the variance is capped here, or a gross lack of sightings would pass as noise.
        """
        counts = self.centre
        for _ in range(ITERATIONS):
            shortfall = (self.P @ counts).sum() / max(self.observed.sum(), 1)
            whitened = self._whitened(counts, tuning.MAX_SHORTFALL_RATIO * shortfall)
            counts, least = nonnegative_fit(*whitened, counts)
        return least, int(np.count_nonzero(counts == 0))

    def interval(self, motif: int, level: float, of: str) -> tuple[float, float]:
        """The least and greatest count, or concentration, that the test does not reject."""
        total, most = (1.0, math.inf) if of == "counts" else (float(self.centre.sum()), 1.0)
        if total == 0:
            return 0.0, 1.0
        score, z = partial(self.score, motif, of), critical_z(level)
        centre = float(self.centre[motif]) / total
        guess = z * self._rough_error(motif) / total
        low = 0.0
        if centre > 0 and score(0.0) > z:
            low = centre - _distance(lambda step: score(centre - step) / z, guess, centre)
        high = centre + _distance(lambda step: score(centre + step) / z, guess, most - centre)
        return low, min(high, most)

    def supports(self, motif: int, level: float) -> bool:
        """Whether the test rejects a count of 0, and does not reject the estimate."""
        score, z = partial(self.score, motif, "counts"), critical_z(level)
        return self.centre[motif] > 0 and score(0.0) > z > score(self.estimate[motif])

    def score(self, motif: int, of: str, value: float) -> float:
        """The root of the rise in Q when the motif is held at this count, or concentration."""
        design, target = self.start
        others = np.arange(len(target)) != motif
        counts = self.centre.copy()
        for later in reversed(range(ITERATIONS)):
            held = value * design[:, motif]
            if of == "counts":
                rest, misfit = nonnegative_fit(design[:, others], target - held, counts[others])
                counts[others], counts[motif] = rest, value
            else:  # each unknown then stands for a mix: `value` of this motif, the rest of another
                mixed = (1 - value) * design[:, others] + held[:, None]
                rest, misfit = nonnegative_fit(mixed, target, counts[others])
                counts[others], counts[motif] = (1 - value) * rest, value * rest.sum()
            if later:
                design, target = self._whitened(counts)
        return math.sqrt(max(misfit - nonnegative_fit(design, target, self.centre)[1], 0))

    def _whitened(
        self, counts: np.ndarray, most_growth: float = math.inf
    ) -> tuple[np.ndarray, np.ndarray]:
        """A and b such that Q(n) = |An − b|², with Σ taken at these counts."""
        from scipy.linalg import lapack

        covariance = multinomial_covariance(self.P, counts) + self.shared
        variances = np.einsum("ii->i", covariance)  # a view, so the sums below reach the matrix
        variances += tuning.VARIANCE_FLOOR + 1e-11 * (variances + self.observed)  # and rounding
        # Sightings that these counts expect, and the sample lacks, would have shared edges too.
        missing = np.maximum(self.P @ counts - self.observed, 0)
        ratio = 1 + np.minimum(missing / np.maximum(self.observed, 1), most_growth)
        grown = self.shared.diagonal() * (ratio**tuning.INVERSION_GROWTH - 1)
        variances += np.maximum(grown, self.cluster_size * missing)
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


def _distance(score: Callable[[float], float], guess: float, room: float) -> float:
    """The step, at most `room`, at which a rising score reaches 1.

    A score grows about as a power of the step, so in logarithms Brent's method needs few calls.
    """
    from scipy.optimize import brentq

    @cache
    def excess(log_step: float) -> float:
        found = math.log(max(score(min(math.exp(log_step), room)), 1e-6))
        return 0.0 if abs(found) < TOLERANCE else found

    if min(guess, room) <= 0:
        return 0.0
    last = math.log(min(room, 1e150))
    near = far = min(math.log(guess), last)
    for stride in 2.0 ** np.arange(60):  # ever longer, until the root is bracketed
        if not excess(far) or (excess(far) < 0 and far == last):
            return room if far == last else math.exp(far)
        if excess(near) * excess(far) < 0:
            return math.exp(brentq(excess, near, far, xtol=TOLERANCE / 5))
        near, far = far, min(far - np.clip(stride * excess(far), -3.5, 3.5), last)
    return math.exp(far)
