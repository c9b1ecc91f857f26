"""An estimate, and how far it can be trusted. Each answer is worked out when first asked for.

A sample keeps a subgraph either piece by piece (piecemeal.py) or whole (whole.py). This is what
the two have in common.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.errors import InputError, warn_of
from minfer_ig.inference.estimator import Estimator
from minfer_ig.inference.shrinkage import shrink_counts
from minfer_ig.motifs.family import Family
from minfer_ig.results.shares import shares
from minfer_ig.runtime.blas import one_blas_thread
from minfer_ig.runtime.progress import Report, stage
from minfer_ig.runtime.workers import Client, Workers
from minfer_ig.sampling.designs import Design


@dataclass
class Uncertainty(Estimator):
    family: Family
    design: Design
    observed: np.ndarray  # as floats
    sample: PreparedGraph | None = None  # None: only the counts are known
    has_scale: bool = True  # False: only the sample's concentrations are known
    shrunk: bool = False
    threads: int | None = None
    client: Client = None
    notes: tuple[str, ...] = ()  # complete once `support` has run
    _supported: np.ndarray | None = None
    _known_ends: dict[tuple[str, float], np.ndarray] = field(default_factory=dict)

    @property
    @abstractmethod
    def unbiased(self) -> np.ndarray:
        """P⁻¹m."""

    @property
    @abstractmethod
    def fitted(self) -> np.ndarray:
        """The estimate that is never negative. Intervals and `support` rest on it."""

    @cached_property
    def counts(self) -> np.ndarray:
        """The estimate that the user asked for."""
        if not self.shrunk or self.design.p == 1 or not self.observed.any():
            return self.fitted
        sightings = self.observed / self._one_sighting
        return self._one_sighting * shrink_counts(self.family, self.design, sightings)

    @abstractmethod
    def first_notes(self, report: Report) -> list[str]:
        """The notes that need no recount. If a warning may be due, `support` runs now too."""

    def bounds(self, of: str, level: float, motifs: Sequence[int], report: Report) -> np.ndarray:
        self._require_graph("intervals")
        self.support(stage(report, 0, 0.5))  # no interval goes out before a warning that is due
        known = self._known_ends.setdefault((of, level), np.full((len(self.family), 2), np.nan))
        if new := [motif for motif in motifs if np.isnan(known[motif, 0])]:
            known[new] = self.ends(of, level, new, self._workers(stage(report, 0.5, 1)))
        return known[list(motifs)]

    @property
    def is_exact(self) -> bool:
        return self.design.p == 1

    @property
    def has_intervals(self) -> bool:
        return self.sample is not None

    @one_blas_thread()
    def ends(self, of: str, level: float, motifs: list[int], workers: Workers) -> np.ndarray:
        """Motifs × 2: the least and greatest plausible values, widened to hold the estimate."""
        as_share = of != "counts"
        estimate = (shares(self.counts) if as_share else self.counts)[motifs]
        if self.design.p == 1:
            return np.column_stack([estimate, estimate])
        if as_share and not self.observed.any():
            return np.tile([0.0, 1.0], (len(motifs), 1))
        low, high = self._plausible(motifs, level, as_share, workers).T
        return np.column_stack([np.minimum(low, estimate), np.maximum(high, estimate)])

    @one_blas_thread()
    def support(self, report: Report) -> np.ndarray:
        """Which motifs the sample supports. The first call issues the warnings that it finds."""
        if self._supported is None:
            if self.design.p == 1 or not self.has_scale:
                self._supported = (self.fitted > 0) | (self.design.p == 1)
            else:
                self._supported, self.notes = self._judged(self._workers(report))
                warn_of(self.notes)
        return self._supported

    @one_blas_thread()
    def rates_for(self, relative_error: float, report: Report) -> np.ndarray:
        self._require_graph("rate_for")
        rates = self._least_rates(relative_error, self._workers(report))
        valid = [self.design.rates_around(rate)[1] for rate in rates.tolist()]
        return np.where(self.counts > 0, valid, 1.0)

    def bound(self) -> np.ndarray:
        if not self.has_scale:
            raise InputError(
                "The bound depends on how many subgraphs there are, which concentrations do not "
                "tell: pass the sample's counts to infer_from_counts."
            )
        return self.bound_at(self.counts)

    @abstractmethod
    def bound_at(self, counts: np.ndarray) -> np.ndarray:
        """The Cramér-Rao bound on each concentration's mean squared error, at these counts."""

    @abstractmethod
    def _plausible(
        self, motifs: list[int], level: float, as_share: bool, workers: Workers
    ) -> np.ndarray:
        """Motifs × 2: the ends of the counts, or concentrations, that the sample bears out."""

    @abstractmethod
    def _judged(self, workers: Workers) -> tuple[np.ndarray, tuple[str, ...]]:
        """Which motifs are supported, and the notes that come of that."""

    @abstractmethod
    def _least_rates(self, relative_error: float, workers: Workers) -> np.ndarray:
        """For each motif, the least rate at which the standard error is that share of the count."""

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
