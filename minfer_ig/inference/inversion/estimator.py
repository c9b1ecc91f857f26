"""The estimate from a sample of pairs or arcs, in which a motif that loses an edge is another.

    E[m] = P n,  so  n̂ = P⁻¹ m

Here m holds the sample's counts, n the whole graph's, and P[i, j] is the chance that motif j is
seen as motif i. This is the moment estimator of Wang, Lui and Towsley, "Minfer: Inferring motif
statistics from sampled edges", arXiv 1502.06671. Where it has a negative entry, the counts are
the Poisson fit under n ≥ 0 instead. The intervals invert a score test (score_test.py), whose
covariance comes from a jackknife over the edges (jackknife.py).
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from minfer_ig.inference import support
from minfer_ig.inference.inversion import checks, planning
from minfer_ig.inference.inversion.jackknife import Overlap, measure_overlap
from minfer_ig.inference.inversion.least_squares import nonnegative_fit
from minfer_ig.inference.inversion.score_test import ScoreTest
from minfer_ig.inference.sample_estimator import SampleEstimator
from minfer_ig.messages import Message
from minfer_ig.runtime.blas import one_blas_thread
from minfer_ig.runtime.progress import Report
from minfer_ig.runtime.workers import Workers

REWEIGHTINGS = 5
QUICK_TO_RECOUNT = 50_000  # edges
GROSS_MISFIT = 0.02  # of a motif's sightings: what a large sample is allowed before a recount

CONSTRAINED = Message(
    "The paper's estimate (unbiased) has a negative count, so the counts are the best fit that "
    "has none.",
    in_print="The counts are the best fit to the sample in which none is negative.",
)
UNSUPPORTED = (
    "The sample cannot support {}: too few sightings, or too much noise from other motifs. "
    "The point estimate is biased there, and only the upper bound is of use."
)
ONE_EDGE = "Most sightings of {} rest on one edge: the interval is rough."


@dataclass
class EdgeSampleEstimator(SampleEstimator):
    own_counts: np.ndarray | None = None  # of `sample`, if `observed` is a mean of several like it
    _overlap: Overlap | None = field(default=None, init=False)
    _test: ScoreTest | None = field(default=None, init=False)
    _variances: np.ndarray | None = field(default=None, init=False)

    @cached_property
    def unbiased(self) -> np.ndarray:
        """The paper's estimate, P⁻¹m."""
        return self.family.inverse(self.design.p) @ self.observed

    @cached_property
    def fitted(self) -> np.ndarray:
        """The Poisson fit of m ≈ Pn under n ≥ 0, by iteratively reweighted least squares."""
        if not self._is_constrained:
            return self.unbiased.copy()
        P, expected, counts = self.family.matrix(self.design.p), self.observed, self.unbiased
        with one_blas_thread():
            for _ in range(REWEIGHTINGS):
                weights = 1 / np.sqrt(expected + self._one_sighting / 2)  # finite where Pn is 0
                counts, _ = nonnegative_fit(P * weights[:, None], self.observed * weights, counts)
                expected = P @ counts
        return counts

    def first_notes(self, report: Report) -> list[str]:
        if self._looks_doubtful():
            self.support(report)
        notes = [] if self.sample is None else checks.listed_twice(self.sample, self.design)
        return [*notes, CONSTRAINED] if self._is_constrained and not self.shrunk else notes

    def score_interval(
        self, of: str, level: float, motifs: list[int], workers: Workers
    ) -> np.ndarray:
        test = self._score_test(workers.during(0, 0.2))
        bounds = np.empty((len(motifs), 2))
        for done, motif in enumerate(motifs):
            workers.report(0.2 + 0.8 * done / len(motifs))
            bounds[done] = test.interval(motif, level, of)
        return bounds

    def cramer_rao(self, counts: np.ndarray) -> np.ndarray:
        """The paper's ((J⁻¹)_ii − ω_i²) / n; NaN for a graph with no subgraph.

        With ξ = Pω, the paper's J is Pᵀ diag(1/ξ) P + P₀P₀ᵀ/ξ₀, where P₀ holds the chances that a
        subgraph falls apart. By Sherman and Morrison, J⁻¹ = C − ccᵀ/(ξ₀ + P₀ᵀ C P₀), with
        C = P⁻¹ diag(ξ) P⁻ᵀ and c = C P₀. That form divides by no ξ_i, so it holds where one is 0.
        """
        if not (total := counts.sum()):
            return np.full(len(counts), np.nan)
        P, inverse = self.family.matrix(self.design.p), self.family.inverse(self.design.p)
        omega = counts / total
        xi, apart = P @ omega, 1 - P.sum(axis=0)
        apart_by_class = inverse.sum(axis=0) - 1  # P⁻ᵀ P₀
        c = inverse @ (xi * apart_by_class)
        weight = apart @ omega + xi @ apart_by_class**2
        variance = inverse**2 @ xi - (c**2 / weight if weight > 0 else 0)
        return np.maximum(variance - omega**2, 0) / total

    def clear_of_zero(self, workers: Workers) -> np.ndarray:
        """The motifs that were seen often enough, and for which the test rejects a count of 0."""
        supported = support.seen_enough(self.observed, self.design.p) & (self.fitted > 0)
        for motif in np.flatnonzero(supported).tolist():
            test = self._score_test(workers.during(0, 0.8))
            workers.report(0.8 + 0.2 * motif / len(supported))
            supported[motif] = test.supports(motif, support.LEVEL)
        return supported

    def _assess_support(self, workers: Workers) -> tuple[np.ndarray, tuple[str, ...]]:
        family, p, observed = self.family, self.design.p, self.observed
        supported, overlap, warnings = self.clear_of_zero(workers), Overlap.none(family), []
        if support.seen_enough(observed, p).any() and self.sample is not None:
            overlap = self._measured_overlap(workers)
            warnings = checks.wrong_rate(self._score_test(workers), p)
        warnings = warnings or checks.too_thin(
            family, p, observed, self.fitted, supported, overlap, self.shrunk
        )
        notes = support.describe(UNSUPPORTED, family, observed, supported)
        on_one_edge = supported & (overlap.greatest_loss > observed / 2)
        return supported, (*warnings, *notes, *support.naming(ONE_EDGE, family, on_one_edge))

    def _least_rates(self, relative_error: float, workers: Workers) -> np.ndarray:
        if self._variances is None:
            overlap = self._measured_overlap(workers.during(0, 0.2)).covariance.diagonal()
            pairs = self._require_graph("rate_for").in_name_order()
            split = planning.split_by_units_shared(
                pairs, self.family, self.design, self.observed, workers.during(0.2, 1)
            )
            sharing = split * (overlap / np.maximum(self.observed, 1) ** 2)[:, None]
            self._variances = planning.variances(self.family, self.design.p, self.counts, sharing)
        return planning.rates_for(self._variances, (relative_error * self.counts) ** 2)

    @property
    def _is_constrained(self) -> bool:
        return bool((self.unbiased < 0).any())

    @one_blas_thread()
    def _looks_doubtful(self) -> bool:
        """Screens that need no recount. A large sample's thinness waits until it is asked about."""
        family, p = self.family, self.design.p
        small = self.sample is None or len(self.sample.pairs.u) < QUICK_TO_RECOUNT
        if small and not checks.looks_ample(family, p, self.fitted):
            return True
        if self.sample is None or not self._is_constrained:
            return False
        slack = Overlap.independent((0 if small else GROSS_MISFIT) * self.observed)
        return bool(checks.wrong_rate(ScoreTest(family, p, self.observed, self.fitted, slack), p))

    def _measured_overlap(self, workers: Workers) -> Overlap:
        if self.sample is None:
            return Overlap.none(self.family)
        if self._overlap is None:
            counts = self.observed if self.own_counts is None else self.own_counts
            self._overlap = measure_overlap(self.sample, self.design, counts, workers)
        return self._overlap

    def _score_test(self, workers: Workers) -> ScoreTest:
        if self._test is None:
            overlap = self._measured_overlap(workers)
            self._test = ScoreTest(self.family, self.design.p, self.observed, self.fitted, overlap)
        return self._test
