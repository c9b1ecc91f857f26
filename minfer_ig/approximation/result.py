"""The result of `approximate`."""

from dataclasses import dataclass

import numpy as np

from minfer_ig.counting.census import Census
from minfer_ig.display.estimates import Wording
from minfer_ig.inference.estimator import MomentEstimator
from minfer_ig.inference.result import EstimatedCounts
from minfer_ig.inference.tuning import MIN_SIGHTINGS
from minfer_ig.results.result import frozen
from minfer_ig.runtime.progress import Report
from minfer_ig.wording import counted


@dataclass(frozen=True, eq=False, repr=False)
class Approximation(EstimatedCounts):
    """A whole graph's motif counts, to a known accuracy. Get one from `approximate`.

    ``approximation["paw"]`` is the estimated count of one motif, given as for a `Census`. A motif
    that was never seen has the count 0 and is not `supported`: quote its upper bound.

    Attributes
    ----------
    family : Family
        The motifs. Every array follows ``family.motifs``.
    counts : numpy.ndarray
        The unbiased estimates.
    draws : int
        The number of draws that were made, in all.
    rounds : int
        The number of rounds of buckets. It is 0 if the graph was held whole.
    max_edges : int or None
        The most edges that the rounds were allowed to hold at once.
    census : Census or None
        The exact counts, if counting was the quicker way. `counts` are then the same, as floats.
    """

    _estimator: MomentEstimator
    draws: int = 0
    rounds: int = 0
    max_edges: int | None = None
    census: Census | None = None

    @property
    def standard_errors(self) -> np.ndarray:
        """The standard error of each count. It says nothing of a motif that was never seen."""
        return frozen(np.sqrt(self._estimator.moments()[0]))

    def _wording(self) -> Wording:
        if self.census is not None:
            return Wording("an exact count", "Exact {}", "Exact counts", "count", "All are exact.")
        source = counted(self.draws, "random draw")
        if self.rounds:
            source = f"{counted(self.rounds, 'round')} of buckets"
        return Wording(source, "Approximate {}", "Approximate counts")

    def _uncorrected(self) -> np.ndarray | None:
        return None if self.census is None else self.census.counts


def few_sightings_notes(sightings: np.ndarray) -> list[str]:
    """Of the motifs that are seldom seen, the lucky ones get an estimate and the others a bound."""
    few = int(np.count_nonzero((sightings > 0) & (sightings < MIN_SIGHTINGS)))
    if not few:
        return []
    return [
        f"Seen fewer than {MIN_SIGHTINGS} times: {counted(few, 'motif')}. Such estimates tend to "
        "run high, and their wide intervals are the figures to quote."
    ]


@dataclass(frozen=True)
class ExactCounts(MomentEstimator):
    """A census, as an estimator with no error."""

    census: Census

    @property
    def counts(self) -> np.ndarray:
        return self.census.counts.astype(float)

    @property
    def is_exact(self) -> bool:
        return True

    def support(self, report: Report) -> np.ndarray:
        return np.ones(len(self.counts), bool)

    def count_bounds(self, level: float) -> np.ndarray:
        return np.column_stack([self.counts, self.counts])

    def moments(self) -> tuple[np.ndarray, np.ndarray]:
        return np.zeros(len(self.counts)), np.zeros(len(self.counts))
