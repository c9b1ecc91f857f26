"""How many pairs a sample of events missed, judged by the repeats of those that it saw.

A pair with w events is seen j times with the chance Binomial(j; w, p). With f_j the pairs seen j
times, the unknown is x = f_0 / f_1, the unseen pairs for each pair seen once. Under any law of w,

    f_1 / (2 f_2 + f_1 p / (1 − p))  ≤  x  ≤  (1 − p) / p

in expectation. The left side is Chao's bound for sampling without replacement (Chao and Lin,
Biometrics 68, 2012). Between the two no sample can decide, so the estimate assumes a law: the
discrete log-normal exp(−a log w − b log² w), b ≥ 0, which includes the power laws, with perhaps an
extra mass at w = 1. It is fitted to f_1, f_2, … by maximum likelihood.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from minfer_ig.inference import tuning

REJECTION_LEVEL = 0.001
PROFILE_DROP = 1.92  # in the log likelihood: half the 95% quantile of χ² with one degree
MIN_EXPECTED = 5  # pairs in a class, for the χ² test to hold
MAX_CURVATURE = 1e4  # b: the law is then as good as one constant w


@dataclass(frozen=True)
class _Fit:
    extra: float  # the fraction of the pairs seen that belong to the extra mass
    expected: np.ndarray  # pairs in each class
    deviance: float  # twice the log likelihood that is lost against a perfect fit
    ratio: float  # x


class UnseenPairs:
    """The ratio x for one sample, from the number of events that it has on each of its pairs."""

    def __init__(self, events: np.ndarray, p: float) -> None:
        self.p, self.greatest = p, (1 - p) / p
        self.once, self.twice = (int(np.count_nonzero(events == j)) for j in (1, 2))
        self.has_repeats = self.once < len(events)
        if self.has_repeats and p < 1:
            self._tabulate(events)

    @cached_property
    def ratio(self) -> float:
        """The estimate of x. With no repeats, every pair is taken to have had one event."""
        if not self.has_repeats or self.p == 1:
            return self.greatest
        return float(np.clip(self._best.ratio, self._chao(self.twice), self.greatest))

    @cached_property
    def ratio_range(self) -> tuple[float, float]:
        """The least and the greatest x that the intervals allow for."""
        if not self.has_repeats or self.p == 1:
            return self.greatest, self.greatest
        low = self._chao(self.twice + 2 * np.sqrt(self.twice))  # f_2 may be two errors too low
        if self.is_rejected:
            return low, self.greatest
        return low, min(max(self._profile_limit(), self.ratio), self.greatest)

    @cached_property
    def is_rejected(self) -> bool:
        """Whether Pearson's χ² test rejects the fitted law. Sparse classes are pooled."""
        from scipy.special import chdtrc

        if not self.has_repeats or self.p == 1:
            return False
        pools = [np.zeros(2)]
        for each in np.column_stack([self.frequencies, self._best.expected]):
            if pools[-1][1] >= MIN_EXPECTED:
                pools.append(np.zeros(2))
            pools[-1] += each
        observed, expected = np.transpose(pools)
        expected_or_few = np.maximum(expected, MIN_EXPECTED)  # the last pool may fall short
        freedom = max(len(pools) - 3 - (self._best.extra > 0), 1)
        statistic = ((observed - expected) ** 2 / expected_or_few).sum()
        return bool(chdtrc(freedom, statistic) < REJECTION_LEVEL)

    def _chao(self, twice: float) -> float:
        return self.once and self.once / (2 * twice + self.once / self.greatest)

    def _tabulate(self, events: np.ndarray) -> None:
        """Pool the high j into classes, and the high w into cells, so that no table is long."""
        from scipy.special import betainc

        most = int(events.max())
        starts = _ladder(most + 2, 1.25)  # the last class has no end
        self.frequencies = np.bincount(
            np.searchsorted(starts, events, "right") - 1, minlength=len(starts)
        )
        cells = _ladder(4 * (most + 5) / self.p, 1.03)
        self.widths, w = np.diff(cells), (cells[:-1] + cells[1:] - 1) // 2
        j = starts[:, None]
        at_least = np.where(w >= j, betainc(j, np.maximum(w - j + 1, 1), self.p), 0)
        self.chances = np.maximum(-np.diff(at_least, axis=0, append=0), 0)  # classes × cells
        self.missed, self.log_w = np.exp(w * np.log1p(-self.p)), np.log(w)

    @cached_property
    def _best(self) -> _Fit:
        """The extra mass is taken only if it gains enough."""
        plain, mixed = self._fit(0.0), self._mixed
        return mixed if plain.deviance - mixed.deviance > 2 * tuning.EXTRA_MASS_GAIN else plain

    @cached_property
    def _mixed(self) -> _Fit:
        return self._fit(None)

    def _profile_limit(self) -> float:
        """The x at the greatest extra mass whose profile likelihood is still near the best."""
        from scipy.optimize import brentq

        best, most = self._mixed, self.once / self.frequencies.sum()

        def excess(extra: float) -> float:
            lost = max(self._fit(extra).deviance - best.deviance, 0) / 2
            return float(np.sqrt(lost) - np.sqrt(PROFILE_DROP))

        if excess(most) <= 0:
            return self.greatest
        if excess(best.extra) >= 0:  # only if the optimiser stopped short this time
            return best.ratio
        return self._fit(brentq(excess, best.extra, most, xtol=0.01 * most)).ratio

    def _fit(self, extra: float | None) -> _Fit:
        """Maximum likelihood, as least squares of the deviance residuals, from a coarse grid."""
        from scipy.optimize import least_squares

        def residuals(shape: np.ndarray) -> np.ndarray:
            return self._residuals(self._law(shape, extra)[0])

        modes, b = np.meshgrid(np.linspace(-4, self.log_w[-1], 24), [0.03, 0.1, 0.3, 1, 4, 30])
        grid = np.column_stack([(-2 * b * modes).ravel(), b.ravel()])
        start = grid[(residuals(grid) ** 2).sum(axis=1).argmin()]
        limits = [-np.inf, 0], [np.inf, MAX_CURVATURE]
        found = least_squares(
            residuals, start, bounds=limits, x_scale="jac", ftol=1e-5, max_nfev=50
        )
        expected, mass, ratio = self._law(found.x, extra)
        return _Fit(mass.item(), expected, 2 * found.cost, ratio.item())

    def _law(self, shape: np.ndarray, extra: float | None) -> tuple[np.ndarray, ...]:
        """For each row of a and b: the pairs expected in each class, the extra mass, and x.

        An `extra` of None is fitted: it is the mass that leaves no pair seen once unexplained.
        """
        logs = -shape @ [self.log_w, self.log_w**2]
        weights = self.widths * np.exp(logs - logs.max(axis=-1, keepdims=True))
        seen = weights @ self.chances.T + 1e-300
        total, pairs = seen.sum(axis=-1, keepdims=True), self.frequencies.sum()
        once = seen[..., :1] / total
        mass = np.maximum(self.once / pairs - once, 0) / np.maximum(1 - once, 1e-12)
        mass = mass if extra is None else np.full(mass.shape, extra)
        fractions = (1 - mass) * seen / total
        fractions[..., :1] += mass
        unseen = mass * self.greatest + (1 - mass) * (weights @ self.missed)[..., None] / total
        return pairs * fractions, mass, unseen / fractions[..., :1]

    def _residuals(self, expected: np.ndarray) -> np.ndarray:
        from scipy.special import kl_div

        deviances = 2 * kl_div(self.frequencies, np.maximum(expected, 1e-300))
        return np.sign(self.frequencies - expected) * np.sqrt(np.maximum(deviances, 0))


def _ladder(top: float, growth: float) -> np.ndarray:
    """Whole numbers from 1 to about `top`: all of them at first, and then ever further apart."""
    return np.unique(np.round(growth ** np.arange(np.log(top) / np.log(growth) + 1)))
