"""The result of `infer`."""

import numbers
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.counting.census import Census
from minfer_ig.display import estimates
from minfer_ig.display.chart import Chart
from minfer_ig.display.estimates import Figures
from minfer_ig.display.selection import View, descending
from minfer_ig.display.table import Table
from minfer_ig.errors import InputError, check_choice
from minfer_ig.inference.uncertainty import Uncertainty, check_level
from minfer_ig.messages import Option
from minfer_ig.motifs.family import find, title_of
from minfer_ig.results.result import at_indices, frozen, narrowed
from minfer_ig.results.shares import shares
from minfer_ig.results.uncertain import UncertainResult
from minfer_ig.runtime.progress import Progress, reporting, silent, stage
from minfer_ig.sampling.designs import DESIGNS

if TYPE_CHECKING:
    import pandas as pd

QUANTITIES = ("counts", "concentrations")


@dataclass(frozen=True, eq=False, repr=False)
class Estimate(UncertainResult):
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
        many samples.
    counts : numpy.ndarray
        The estimate to use for one sample: the best fit that is not negative. It equals
        `unbiased` when that has no negative entry, unless it is `shrunk`.
    shrunk : bool
        Whether `counts` were drawn towards a weak prior, as ``shrink=True`` asks.
    """

    p: float
    observed: np.ndarray
    unbiased: np.ndarray
    counts: np.ndarray
    _uncertainty: Uncertainty
    shrunk: bool = False

    _QUANTITIES = QUANTITIES

    def __getitem__(self, motif: Any) -> float:
        index = find(self.family, motif)
        return 0.0 if index is None else float(self.counts[index])

    @property
    def concentrations(self) -> np.ndarray:
        """Each motif's estimated share of all the connected subgraphs of this size."""
        return frozen(shares(self.counts))

    @property
    def has_intervals(self) -> bool:
        """False for an estimate made from counts alone, without the sampled graph."""
        return self._uncertainty.sample is not None

    @property
    def supported(self) -> np.ndarray:
        """False for each motif of which the sample gives only an upper bound."""
        return self._support()

    def interval(
        self, of: str = "counts", level: float = 0.95, *, progress: Progress = True
    ) -> np.ndarray:
        """Confidence intervals for the whole graph's counts or concentrations.

        They allow for subgraphs that share edges, and are the same each time.

        Parameters
        ----------
        of : {"counts", "concentrations"}, default "counts"
            Which figures the intervals are for.
        level : float, default 0.95
            The share of samples in which an interval should hold the true figure.
        progress : bool or callable, default True
            Whether to show a bar, or a function to call with the share that is done.

        Returns
        -------
        numpy.ndarray
            Motifs × 2: the low end and the high end.
        """
        return self._interval_rows(of, level, range(len(self.family)), progress)

    def crlb(self) -> np.ndarray:
        """The Cramér-Rao bound on each concentration's mean squared error, at `counts`.

        It treats the subgraphs as independent, so it is too small to serve as an error bar.

        Returns
        -------
        numpy.ndarray
            The bound for each motif.
        """
        return self._uncertainty.bound()

    def rate_for(self, relative_error: float, *, progress: Progress = True) -> np.ndarray:
        """Plan the next sample: the rate that each motif needs for a given precision.

        Parameters
        ----------
        relative_error : float
            The standard error that you want, as a share of the count: 0.1 for 10%.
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
                Option("relative_error", relative_error),
                " will not do: pass the standard error that you want, as a share of the count. "
                "For 10%, 0.1.",
            )
        with reporting(progress, "Planning") as report:
            return self._uncertainty.rates_for(float(relative_error), report)

    def summary(self, level: float = 0.95, *, progress: Progress = True) -> "pd.DataFrame":
        """The figures, unrounded.

        Parameters
        ----------
        level, progress
            As in `interval`.

        Returns
        -------
        pandas.DataFrame
            One row a motif: `observed`, `unbiased`, the `count` with its `low` and `high` ends,
            the `concentration` with its ends, and `supported`.
        """
        counts = {"observed": self.observed, "unbiased": self.unbiased, "count": self.counts}
        concentrations = {"concentration": self.concentrations}
        if self.has_intervals:
            with reporting(progress, "Intervals") as report:
                ends = self.interval("counts", level, progress=stage(report, 0, 0.75))
                counts.update(low=ends[:, 0], high=ends[:, 1])
                ends = self.interval("concentrations", level, progress=stage(report, 0.75, 1))
                concentrations.update(concentration_low=ends[:, 0], concentration_high=ends[:, 1])
        return self._frame(**counts, **concentrations, supported=self.supported)

    def _messages(self) -> tuple[str, ...]:
        self._support()
        return (*self._notes, *self._uncertainty.notes)

    def _ranking(self) -> tuple[np.ndarray, str]:
        return descending(self.counts), "most frequent"

    def _table(self, view: View) -> Table:
        rows = self._rows(view)
        parts = self._parts(view, self._quantities(view.of), rows.indices)
        return estimates.table(rows, parts, source_of(self), shrunk=self.shrunk)

    def _chart(self, view: View) -> Chart:
        rows = self._rows(view)
        (figures,) = self._parts(view, self._quantities(view.of)[:1], rows.indices)
        return estimates.chart(rows, figures, source_of(self), shrunk=self.shrunk)

    def _figures(self, view: View) -> "pd.DataFrame":
        import pandas as pd

        index, indices = self._rows_in_file(view)
        own = {name: narrowed(getattr(self, name)) for name in ("observed", "unbiased")}
        frame = pd.DataFrame({name: at_indices(own[name], indices) for name in own}, index)
        return estimates.extended(frame, self._parts(view, self._quantities(view.of), indices))

    def _quantities(self, of: str | None) -> tuple[str, ...]:
        if of is not None:
            return (self._quantity(of),)
        return self._QUANTITIES if self._uncertainty.has_scale else ("concentrations",)

    def _parts(self, view: View, quantities: tuple[str, ...], indices: np.ndarray) -> list[Figures]:
        """Each quantity's figures. Only the intervals of these motifs are computed."""
        check_level(view.level)
        truths = self._truths(view, indices)
        with reporting(view.progress, "Intervals") as report:
            share, parts = 1 / (len(quantities) + 1), []
            self._support(stage(report, 0, share))
            for step, of in enumerate(quantities, 1):
                part = stage(report, step * share, (step + 1) * share)
                figures = figures_of(self, of, view.level, indices, part)
                parts.append(replace(figures, truth=truths.get(of)))
        return parts

    def _truths(self, view: View, indices: np.ndarray) -> dict[str, np.ndarray]:
        if (truth := view.truth) is None:
            return {}
        own = self.family
        if not (
            isinstance(truth, Census)
            and truth.induced
            and (truth.family.kind, truth.family.size) == (own.kind, own.size)
            and truth.family.types == own.types
        ):
            raise InputError(
                Option("truth"),
                f" takes the induced counts of the whole graph's {title_of(own)}: pass what count "
                "gives for this kind and size, and for the same types.",
            )
        motifs = [own.motifs[i] for i in indices] if view.motifs is None else self._chosen(view)[0]
        counts = np.array([truth[motif] for motif in motifs], object)
        total = truth.counts.sum() or np.nan
        return {"counts": counts, "concentrations": (counts / total).astype(float)}

    def _interval_rows(
        self, of: str, level: float, rows: Iterable[int], progress: Progress = True
    ) -> np.ndarray:
        """The intervals of some motifs only. Each is computed once."""
        check_choice("of", of, self._QUANTITIES)
        with reporting(progress, "Intervals") as report:
            return self._uncertainty.intervals(of, check_level(level), list(rows), report)

    def _support(self, progress: Progress = True) -> np.ndarray:
        with reporting(progress, "Intervals") as report:
            return frozen(self._uncertainty.support(report))


def figures_of(
    estimate: Estimate, of: str, level: float, indices: np.ndarray, progress: Progress
) -> Figures:
    """The counts or concentrations of some motifs. The index -1 is that of one not listed."""
    listed, observed = indices >= 0, estimate.observed
    unlisted = np.nan if of != "counts" and not observed.any() else 0
    sample = at_indices(observed if of == "counts" else shares(observed), indices, unlisted)
    if estimate.p == 1:
        return Figures.exact(of, level, sample)
    ends = None
    if estimate.has_intervals:
        ends = np.zeros((len(indices), 2))
        ends[listed] = estimate._interval_rows(of, level, indices[listed].tolist(), progress)
        if not listed.all():
            ends[~listed, 1] = estimate._uncertainty.unseen(of, level, silent)
    values = at_indices(getattr(estimate, of), indices, unlisted)
    supported = at_indices(estimate._support(progress), indices)
    return Figures(of, level, values, supported, ends, sample)


def source_of(estimate: Estimate) -> str:
    """'a pair sample at p = 0.1'."""
    sample = DESIGNS[estimate.family.unit].title
    return f"{'an' if sample[0] in 'aeiou' else 'a'} {sample} at p = {estimate.p:.4g}"


def hash_seeds(estimate: Estimate) -> set[int]:
    """The seeds under which its sample was hashed, as far as the sample records them."""
    sample = estimate._uncertainty.sample
    return {seed for seed, p in sample.edges.record.seeds if p < 1} if sample else set()


def has_scale(estimate: Estimate) -> bool:
    """False if it was made from concentrations, so that its counts are only in proportion."""
    return estimate._uncertainty.has_scale
