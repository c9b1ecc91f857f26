"""Inference from pair and arc samples, in which a motif that loses an edge is seen as another."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from minfer_ig.inference import checks, planning, support
from minfer_ig.inference.bound import cramer_rao_bound
from minfer_ig.inference.covariance import Sharing, measure_sharing
from minfer_ig.inference.fit import fit_counts
from minfer_ig.inference.intervals import Misfit
from minfer_ig.inference.uncertainty import Uncertainty
from minfer_ig.messages import Message
from minfer_ig.runtime.blas import one_blas_thread
from minfer_ig.runtime.progress import Report
from minfer_ig.runtime.workers import Workers

QUICK_TO_RECOUNT = 50_000  # edges
GROSS_MISFIT = 0.02  # of a motif's sightings: what a large sample is allowed before a recount

CONSTRAINED = Message(
    "The paper's estimate (unbiased) has a negative count, so the counts are the best fit that "
    "has none.",
    in_print="The counts are the best fit to the sample in which none is negative.",
)


@dataclass
class PiecemealUncertainty(Uncertainty):
    _sharing: Sharing | None = None
    _misfit: Misfit | None = None
    _variances: np.ndarray | None = None

    @cached_property
    def unbiased(self) -> np.ndarray:
        return self.family.inverse(self.design.p) @ self.observed

    @cached_property
    def fitted(self) -> np.ndarray:
        P = self.family.matrix(self.design.p)
        return fit_counts(P, self.observed, self.unbiased, self._one_sighting)

    def first_notes(self, report: Report) -> list[str]:
        if self._looks_doubtful():
            self.support(report)
        notes = [] if self.sample is None else checks.rows_sampled(self.sample, self.design)
        return [*notes, CONSTRAINED] if self._is_constrained and not self.shrunk else notes

    def bound_at(self, counts: np.ndarray) -> np.ndarray:
        return cramer_rao_bound(self.family, self.design.p, counts)

    def _plausible(
        self, motifs: list[int], level: float, as_share: bool, workers: Workers
    ) -> np.ndarray:
        misfit = self._measured_misfit(workers.during(0, 0.2))
        ends = np.empty((len(motifs), 2))
        for done, motif in enumerate(motifs):
            workers.report(0.2 + 0.8 * done / len(motifs))
            ends[done] = misfit.interval(motif, level, as_share)
        return ends

    def _judged(self, workers: Workers) -> tuple[np.ndarray, tuple[str, ...]]:
        family, p, observed = self.family, self.design.p, self.observed
        supported = support.seen_enough(observed, p) & (self.fitted > 0)
        sharing, doubts = Sharing.none(family), []
        if support.seen_enough(observed, p).any():
            sharing = self._measured_sharing(workers.during(0, 0.8))
            misfit = self._measured_misfit(workers)
            for motif in np.flatnonzero(supported).tolist():
                workers.report(0.8 + 0.2 * motif / len(supported))
                supported[motif] = misfit.supports(motif, support.LEVEL)
            doubts = [] if self.sample is None else checks.wrong_rate(misfit, p)
        doubts = doubts or support.too_thin(
            family, p, observed, self.fitted, supported, sharing, self.shrunk
        )
        notes = support.describe(family, self.design, observed, supported)
        on_one_edge = supported & (sharing.greatest_loss > observed / 2)
        return supported, (*doubts, *notes, *support.naming(support.ONE_EDGE, family, on_one_edge))

    def _least_rates(self, relative_error: float, workers: Workers) -> np.ndarray:
        if self._variances is None:
            overlap = self._measured_sharing(workers.during(0, 0.2)).overlap.diagonal()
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
        if small and not support.looks_ample(family, p, self.fitted):
            return True
        if self.sample is None or not self._is_constrained:
            return False
        slack = Sharing.apart((0 if small else GROSS_MISFIT) * self.observed)
        return bool(checks.wrong_rate(Misfit(family, p, self.observed, self.fitted, slack), p))

    def _measured_sharing(self, workers: Workers) -> Sharing:
        if self.sample is None:
            return Sharing.none(self.family)
        if self._sharing is None:
            self._sharing = measure_sharing(self.sample, self.design, self.observed, workers)
        return self._sharing

    def _measured_misfit(self, workers: Workers) -> Misfit:
        if self._misfit is None:
            sharing = self._measured_sharing(workers)
            self._misfit = Misfit(self.family, self.design.p, self.observed, self.fitted, sharing)
        return self._misfit
