"""What the estimators from a sample share. Each answer is worked out when first asked for."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.counting.totals import count_family
from minfer_ig.errors import InputError, warn_of
from minfer_ig.inference.estimator import Estimator
from minfer_ig.inference.shrinkage import shrink_counts
from minfer_ig.motifs.family import Family
from minfer_ig.results.concentrations import concentrations_of
from minfer_ig.runtime.blas import one_blas_thread
from minfer_ig.runtime.progress import Report, silent, stage
from minfer_ig.runtime.workers import Client, Workers
from minfer_ig.sampling.designs import Design


@dataclass
class SampleEstimator(Estimator):
    family: Family
    design: Design
    observed: np.ndarray  # m, as floats
    sample: PreparedGraph | None = None  # None: only the counts are known
    has_scale: bool = True  # False: only the sample's concentrations are known
    shrunk: bool = False
    threads: int | None = None
    client: Client = None
    _supported: np.ndarray | None = field(default=None, init=False)
    _known: dict[tuple[str, float], np.ndarray] = field(default_factory=dict, init=False)

    @property
    @abstractmethod
    def unbiased(self) -> np.ndarray:
        """The estimate whose mean over all samples is the truth."""

    @property
    @abstractmethod
    def fitted(self) -> np.ndarray:
        """The estimate that is never negative. Intervals and `support` rest on it."""

    @abstractmethod
    def first_notes(self, report: Report) -> list[str]:
        """The notes that the result begins with. If a warning may be due, `support` runs now."""

    @abstractmethod
    def score_interval(
        self, of: str, level: float, motifs: list[int], workers: Workers
    ) -> np.ndarray:
        """Motifs × 2: the least and greatest values that a score test does not reject."""

    @abstractmethod
    def cramer_rao(self, counts: np.ndarray) -> np.ndarray:
        """The Cramér-Rao bound on each concentration's mean squared error, at these counts."""

    @abstractmethod
    def _assess_support(self, workers: Workers) -> tuple[np.ndarray, tuple[str, ...]]:
        """Which motifs are supported, and the notes that come of that."""

    @abstractmethod
    def _least_rates(self, relative_error: float, workers: Workers) -> np.ndarray:
        """For each motif, the least rate at which the unbiased count has that standard error."""

    @cached_property
    def counts(self) -> np.ndarray:
        """The estimate that the user asked for."""
        counts = self.fitted
        if self.shrunk and not self.is_exact and self.observed.any():
            counts = self._shrunk_counts()
        return np.maximum(counts, self._certain)

    @property
    def is_exact(self) -> bool:
        return self.design.p == 1

    @property
    def has_intervals(self) -> bool:
        return self.sample is not None

    def bounds(self, of: str, level: float, motifs: Sequence[int], report: Report) -> np.ndarray:
        self._require_graph("intervals")
        self.support(stage(report, 0, 0.5))  # no interval goes out before a warning that is due
        known = self._known.setdefault((of, level), np.full((len(self.family), 2), np.nan))
        if new := [motif for motif in motifs if np.isnan(known[motif, 0])]:
            known[new] = self.intervals(of, level, new, self._workers(stage(report, 0.5, 1)))
        return known[list(motifs)]

    @one_blas_thread()
    def intervals(self, of: str, level: float, motifs: list[int], workers: Workers) -> np.ndarray:
        """The score intervals, less what the sample rules out, and widened to hold the estimate."""
        estimate = (self.counts if of == "counts" else concentrations_of(self.counts))[motifs]
        if self.is_exact:
            return np.column_stack([estimate, estimate])
        if of != "counts" and not self.observed.any():
            return np.tile([0.0, 1.0], (len(motifs), 1))
        low, high = self.score_interval(of, level, motifs, workers).T
        certain, others = self._certain[motifs], self._certain.sum() - self._certain[motifs]
        if of == "counts":
            low = np.maximum(low, certain)
        elif ((low == 0) & (certain > 0) | (high == 1) & (others > 0)).any():
            total = self._greatest_total(level, replace(workers, report=silent))
            low = np.where(low == 0, certain / total, low)
            high = np.where(high == 1, 1 - others / total, high)
        return np.column_stack([np.minimum(low, estimate), np.maximum(high, estimate)])

    @one_blas_thread()
    def support(self, report: Report) -> np.ndarray:
        """Which motifs the sample supports. The first call issues the warnings that it finds."""
        if self._supported is None:
            if self.is_exact or not self.has_scale:
                self._supported = (self.fitted > 0) | self.is_exact
            else:
                self._supported, self.notes = self._assess_support(self._workers(report))
                warn_of(self.notes)
        return self._supported

    @one_blas_thread()
    def rates_for(self, relative_error: float, report: Report) -> np.ndarray:
        self._require_graph("rate_for")
        rates = self._least_rates(relative_error, self._workers(report))
        valid = [self.design.rates_around(rate)[1] for rate in rates.tolist()]
        return np.where(self.counts > 0, valid, 1.0)

    def crlb(self) -> np.ndarray:
        if not self.has_scale:
            raise InputError(
                "The bound depends on how many subgraphs there are, which concentrations do not "
                "tell: pass the sample's counts to infer_from_counts."
            )
        return self.cramer_rao(self.counts)

    def resampled(self, rng: np.random.Generator, worker: Workers) -> "SampleEstimator":
        """Take this estimator's graph as whole, and give the estimator of a sample of it."""
        graph = self._require_graph("samples")
        sample = replace(graph, pairs=self.design.draw(graph.pairs, rng))
        observed = count_family(sample.pairs, self.family, worker).astype(float)
        return replace(self, observed=observed, sample=sample)

    def study_notes(self) -> list[str]:
        """What a study of samples of this estimator's graph must say."""
        return []

    @cached_property
    def _certain(self) -> np.ndarray:
        """The sightings that are surely in the whole graph: no other motif can be seen as these."""
        return self.observed * (np.count_nonzero(self.family.phi, axis=1) == 1) * self.has_scale

    def _greatest_total(self, level: float, workers: Workers) -> float:
        """Roughly the upper bound on the sum of the counts, from the commonest motif's."""
        top = int(self.counts.argmax())
        high = self.intervals("counts", level, [top], workers)[0, 1]
        return float(self.counts.sum() * high / self.counts[top])

    def _shrunk_counts(self) -> np.ndarray:
        sightings = self.observed / self._one_sighting
        return self._one_sighting * shrink_counts(self.family, self.design, sightings)

    @property
    def _one_sighting(self) -> float:
        """Among concentrations, the smallest is taken as one sighting."""
        seen = self.observed[self.observed > 0]
        return 1.0 if self.has_scale or not len(seen) else float(seen.min())

    def _workers(self, report: Report) -> Workers:
        """An estimate may outlive its cluster, and then recounts on this machine."""
        running = getattr(self.client, "status", "running") == "running"
        return Workers.requested(self.threads, self.client if running else None, report)

    def _require_graph(self, what: str) -> PreparedGraph:
        if self.sample is None:
            raise InputError(
                f"An estimate from counts alone has no {what}: its errors depend on which "
                "subgraphs overlap, and only the sampled graph shows that. Pass it to infer."
            )
        return self.sample

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "client": None}


def detached(graph: PreparedGraph, family: Family) -> PreparedGraph:
    """The graph with this family, and no hold on the user's object, which may not pickle."""
    return replace(graph, family=family, edges=replace(graph.edges, vertex_attributes={}))
