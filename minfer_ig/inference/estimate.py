"""The result of `infer`."""

import numbers
from dataclasses import dataclass, replace

import numpy as np

from minfer_ig.display.estimates import Wording
from minfer_ig.errors import InputError
from minfer_ig.inference.result import EstimatedCounts
from minfer_ig.inference.sample_estimator import SampleEstimator
from minfer_ig.messages import Option
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.sampling.designs import DESIGNS


@dataclass(frozen=True, eq=False, repr=False)
class Estimate(EstimatedCounts):
    """The whole graph's motif counts, as a sample shows them. Get one from `infer`.

    ``estimate["paw"]`` is the estimated count of one motif, given as for a `Census`. Look at
    `supported` or `interval` before you quote it. These two and `notes` recount the sample,
    once, when they are first asked for.

    Attributes
    ----------
    family : Family
        The motifs, and the unit of the sample. Every array follows ``family.motifs``.
    p : float
        The rate at which the sample was taken.
    observed : numpy.ndarray
        The sample's own counts.
    unbiased : numpy.ndarray
        The estimate P⁻¹m, which is right on average but may be negative. Use it to average
        many samples. From events it is right on average only if their model holds.
    counts : numpy.ndarray
        The estimate to use for one sample: the best fit that is not negative. It equals
        `unbiased` when that has no negative entry, unless it is `shrunk`.
    shrunk : bool
        Whether `counts` were drawn towards a weak prior, as ``shrink=True`` asks.
    """

    _estimator: SampleEstimator
    p: float
    observed: np.ndarray
    unbiased: np.ndarray
    shrunk: bool = False

    def crlb(self) -> np.ndarray:
        """The Cramér-Rao bound on each concentration's mean squared error, at `counts`.

        It treats the subgraphs as independent, so it is too small to serve as an error bar.

        Returns
        -------
        numpy.ndarray
            The bound for each motif.
        """
        return self._estimator.crlb()

    def rate_for(self, relative_error: float, *, progress: Progress = True) -> np.ndarray:
        """Plan the next sample: the rate that each motif needs for a given precision.

        Parameters
        ----------
        relative_error : float
            The standard error that you want, as a fraction of the count: 0.1 for 10%.
        progress : bool or callable, default True
            As in `interval`.

        Returns
        -------
        numpy.ndarray
            For each motif, the p at which its unbiased count would have that error. It is 1 for
            a motif estimated at zero, and only a guess for one that is not `supported`.
        """
        if not isinstance(relative_error, numbers.Real) or not 0 < relative_error < np.inf:
            raise InputError(
                Option("relative_error", bare=True),
                f" must be a positive fraction of the count, not {relative_error!r}. For 10%, 0.1.",
            )
        with reporting(progress, "Planning") as report:
            return self._estimator.rates_for(float(relative_error), report)

    def _wording(self) -> Wording:
        sample = DESIGNS[self.family.unit].title
        source = f"{'an' if sample[0] in 'aeiou' else 'a'} {sample} at p = {self.p:.4g}"
        plain = Wording(source, if_exact="At p = 1 the figures are exact.")
        if not self.shrunk:
            return plain
        return replace(
            plain,
            title="Shrunk estimates of the {}",
            of_both="Shrunk estimates",
            qualifier=", shrunk",
            has_prior=True,
        )

    def _own_columns(self) -> dict[str, np.ndarray]:
        return {"observed": self.observed, "unbiased": self.unbiased}

    def _uncorrected(self) -> np.ndarray:
        return self.observed


def hash_seeds(estimate: Estimate) -> set[int]:
    """The seeds under which its sample was hashed, as far as the sample records them."""
    sample = estimate._estimator.sample
    return {seed for seed, p in sample.edges.record.seeds if p < 1} if sample else set()
