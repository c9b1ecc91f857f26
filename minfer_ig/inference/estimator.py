"""What a result asks of its estimator: counts, intervals, support and notes.

Whatever needs a sample, a rate or a design lies behind this interface.
"""

import math
import numbers
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.messages import Option
from minfer_ig.runtime.progress import Report


class Estimator(ABC):
    """One method's estimate of a graph's counts. Its arrays follow the motifs of a family."""

    notes: tuple[str, ...] = ()  # what working out the `support` has shown
    has_scale = True  # False: the counts are only in proportion to the true ones

    @property
    @abstractmethod
    def counts(self) -> np.ndarray:
        """The estimated counts, none of them negative."""

    @abstractmethod
    def bounds(self, of: str, level: float, motifs: Sequence[int], report: Report) -> np.ndarray:
        """These motifs × 2: confidence bounds on their "counts" or "concentrations"."""

    @abstractmethod
    def support(self, report: Report) -> np.ndarray:
        """For each motif, whether there is an estimate of it, and not only an upper bound."""

    @property
    def is_exact(self) -> bool:
        """Whether the counts have no error, so that tables show them with no interval."""
        return False

    @property
    def has_intervals(self) -> bool:
        return True

    def unlisted_bound(self, of: str, level: float) -> float:
        """The upper bound for a motif that the family does not list. A complete one has none."""
        return 0.0


class MomentEstimator(Estimator):
    """An estimator that bounds its counts and knows their variances. Concentrations follow.

    A concentration is a / (a + b), with a the motif's count and b the sum of the others. The
    bounds on log(a / b) are recovered from those on a and on b, and from their correlation: the
    MOVER interval of Zou and Donner, Statistics in Medicine 27 (2008).
    """

    degrees_of_freedom = math.inf  # of the variances, for Student's quantile

    @abstractmethod
    def count_bounds(self, level: float) -> np.ndarray:
        """All the motifs × 2: confidence bounds on the counts."""

    @abstractmethod
    def moments(self) -> tuple[np.ndarray, np.ndarray]:
        """Each count's variance, and its covariance with the sum of all the counts.

        These are the diagonal and the row sums of the covariance matrix, which may be too large
        to hold. For independent counts the two are the same.
        """

    def unlisted_count_bound(self, level: float) -> float:
        """The upper bound on the count of a motif that the family does not list."""
        return 0.0

    def bounds(self, of: str, level: float, motifs: Sequence[int], report: Report) -> np.ndarray:
        all_bounds = self.count_bounds if of == "counts" else self._concentration_bounds
        return all_bounds(level)[list(motifs)]

    def unlisted_bound(self, of: str, level: float) -> float:
        high = self.unlisted_count_bound(level)
        return high if of == "counts" or not high else high / (high + self.counts.sum())

    def _concentration_bounds(self, level: float) -> np.ndarray:
        from scipy.special import stdtrit

        a, (low, high) = self.counts, self.count_bounds(level).T
        b, (variance, with_total) = np.maximum(a.sum() - a, 0), self.moments()
        b_variance = np.maximum(with_total.sum() - 2 * with_total + variance, 0)
        # A motif that was never seen adds no variance, but b may lack as much as its bound.
        unseen = max(high[a == 0].max(initial=0), self.unlisted_count_bound(level))
        critical = stdtrit(min(self.degrees_of_freedom, 1e9), (1 + level) / 2)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            correlation = np.nan_to_num((with_total - variance) / np.sqrt(variance * b_variance))
            b_down = np.nan_to_num(critical * np.sqrt(b_variance) / b)  # on the log scale
            b_up = np.hypot(b_down, np.log1p(unseen / b))

            def joined(x: np.ndarray, y: np.ndarray) -> np.ndarray:
                return np.sqrt(np.maximum(x**2 + y**2 - 2 * correlation.clip(-1, 1) * x * y, 0))

            odds = np.array(
                [
                    a / b / np.exp(joined(np.log(a / low), b_up)),
                    a / b * np.exp(joined(np.log(high / a), b_down)),
                ]
            )
            # A 0 has no logarithm, so there the two extremes are simply divided.
            extremes = np.array([low / (b + unseen), high / b * np.exp(b_down)])
            odds = np.where(np.isnan(odds) | (a * b == 0), extremes, odds)
            concentrations = 1 / (1 + 1 / odds.T)
        return np.where(np.isnan(concentrations), [0.0, 1.0], concentrations)


def check_level(level: object) -> float:
    if not isinstance(level, numbers.Real) or not 0 < float(level) < 1:
        raise InputError(
            Option("level", level),
            " is not a confidence level: pass a fraction between 0 and 1. For 95%, ",
            Option("level", 0.95),
            ".",
        )
    return float(level)
