"""How far an estimate can be trusted. Each answer is worked out when first asked for, and kept."""

import numbers
from dataclasses import dataclass, field

import numpy as np

from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.errors import InputError, warn
from minfer_ig.inference import planning, support
from minfer_ig.inference.bound import cramer_rao_bound
from minfer_ig.inference.covariance import Sharing, measure_sharing
from minfer_ig.inference.intervals import Misfit
from minfer_ig.motifs.family import Family
from minfer_ig.results.shares import shares
from minfer_ig.runtime.blas import one_blas_thread
from minfer_ig.runtime.progress import Report, stage
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import Design, design_of


@dataclass
class Uncertainty:
    family: Family
    p: float
    observed: np.ndarray  # as floats
    counts: np.ndarray
    sample: PreparedGraph | None  # None: only the counts are known
    threads: int | None = None
    has_scale: bool = True  # False: only the sample's concentrations are known
    notes: tuple[str, ...] = ()  # complete once `support` has run
    _sharing: Sharing | None = None
    _misfit: Misfit | None = None
    _supported: np.ndarray | None = None
    _split: np.ndarray | None = None
    _ends: dict[tuple[str, float, int], tuple[float, float]] = field(default_factory=dict)

    @one_blas_thread()
    def intervals(self, of: str, level: float, motifs: list[int], report: Report) -> np.ndarray:
        self._require_graph("intervals")
        if self.p == 1:
            estimate = self.counts if of == "counts" else shares(self.counts)
            return np.column_stack([estimate, estimate])[motifs]
        self.support(stage(report, 0, 0.5))  # no interval goes out before a warning that is due
        misfit = self._measured_misfit(stage(report, 0.5, 0.6))
        for done, motif in enumerate(motifs):
            if (of, level, motif) not in self._ends:
                report(0.6 + 0.4 * done / len(motifs))
                self._ends[of, level, motif] = misfit.interval(motif, level, of != "counts")
        return np.array([self._ends[of, level, motif] for motif in motifs]).reshape(-1, 2)

    @one_blas_thread()
    def support(self, report: Report) -> np.ndarray:
        """Which motifs the sample supports. The first call warns if that is almost none."""
        if self._supported is not None:
            return self._supported
        if self.p == 1 or not self.has_scale:
            self._supported = (self.counts > 0) | (self.p == 1)
            return self._supported
        supported = support.seen_enough(self.observed, self.p) & (self.counts > 0)
        sharing = Sharing.none(self.family)
        if supported.any():
            sharing = self._measured_sharing(stage(report, 0, 0.8))
            misfit = self._measured_misfit(report)
            for motif in np.flatnonzero(supported).tolist():
                report(0.8 + 0.2 * motif / len(supported))
                supported[motif] = misfit.supports(motif, support.LEVEL)
        notes = support.describe(self.family, self.observed, supported, sharing)
        alarm = support.too_thin(
            self.family, self.p, self.observed, self.counts, supported, sharing
        )
        self.notes, self._supported = (*alarm, *notes), supported
        for sentence in alarm:
            warn(sentence)
        return supported

    @one_blas_thread()
    def rates_for(self, relative_error: float, report: Report) -> np.ndarray:
        sample = self._require_graph("rate_for")
        overlap = self._measured_sharing(stage(report, 0, 0.3)).overlap.diagonal()
        if self._split is None:
            workers = Workers.requested(self.threads, report=stage(report, 0.3, 1))
            self._split = planning.split_by_units_shared(
                sample.in_name_order(), self.family, self._design, self.observed, workers
            )
        sharing = self._split * (overlap / np.maximum(self.observed, 1) ** 2)[:, None]
        return planning.rates_for(self.family, self.p, self.counts, sharing, relative_error)

    def bound(self) -> np.ndarray:
        if not self.has_scale:
            raise InputError(
                "The bound depends on how many subgraphs there are, which concentrations do not "
                "tell: pass the sample's counts to infer_from_counts."
            )
        return cramer_rao_bound(self.family, self.p, self.counts)

    @property
    def _design(self) -> Design:
        return design_of(self.family.unit, self.p)

    def _measured_sharing(self, report: Report) -> Sharing:
        if self.sample is None:
            return Sharing.none(self.family)
        if self._sharing is None:
            pairs, workers = (
                self.sample.in_name_order(),
                Workers.requested(self.threads, report=report),
            )
            self._sharing = measure_sharing(
                pairs, self.family, self._design, self.observed, workers
            )
        return self._sharing

    def _measured_misfit(self, report: Report) -> Misfit:
        if self._misfit is None:
            sharing = self._measured_sharing(report)
            self._misfit = Misfit(self.family, self.p, self.observed, self.counts, sharing)
        return self._misfit

    def _require_graph(self, what: str) -> PreparedGraph:
        if self.sample is None:
            raise InputError(
                f"An estimate from counts alone has no {what}: its errors depend on which "
                "subgraphs share edges, and only the sampled graph shows that. Pass it to infer."
            )
        return self.sample


def check_level(level: object) -> float:
    if not isinstance(level, numbers.Real) or not 0 < float(level) < 1:
        raise InputError(
            f"level={level!r} is not a confidence level: pass a share between 0 and 1. "
            "For 95%, level=0.95."
        )
    return float(level)
