"""What every result with estimated counts offers, whichever `Estimator` stands behind it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.counting.census import Census
from minfer_ig.display import estimates
from minfer_ig.display.chart import Chart
from minfer_ig.display.estimates import Figures, Wording
from minfer_ig.display.selection import View, descending
from minfer_ig.display.table import Table
from minfer_ig.errors import InputError, check_choice
from minfer_ig.inference.estimator import Estimator, check_level
from minfer_ig.messages import Option
from minfer_ig.motifs.family import find, motifs_at, title_of
from minfer_ig.results.concentrations import concentrations_of
from minfer_ig.results.result import at_indices, frozen, narrowed
from minfer_ig.results.uncertain import UncertainResult
from minfer_ig.runtime.progress import Progress, reporting, stage

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class EstimatedCounts(UncertainResult):
    """Counts and concentrations with their intervals, as figures, tables and charts.

    A subclass gives its `_wording`, and may add `_own_columns` and an `_uncorrected` column.
    """

    _estimator: Estimator

    _QUANTITIES = ("counts", "concentrations")

    def __getitem__(self, motif: Any) -> float:
        index = find(self.family, motif)
        return 0.0 if index is None else float(self.counts[index])

    @property
    def counts(self) -> np.ndarray:
        """Each motif's estimated count in the whole graph. None is negative."""
        return frozen(self._estimator.counts)

    @property
    def concentrations(self) -> np.ndarray:
        """Each motif's estimated fraction of all the connected subgraphs of this size."""
        return frozen(concentrations_of(self.counts))

    @property
    def has_intervals(self) -> bool:
        """False for an estimate made from counts alone, without the sampled graph."""
        return self._estimator.has_intervals

    @property
    def supported(self) -> np.ndarray:
        """False for each motif of which only an upper bound is known."""
        return self._support()

    def interval(
        self, of: str = "counts", level: float = 0.95, *, progress: Progress = True
    ) -> np.ndarray:
        """Confidence intervals for the whole graph's counts or concentrations.

        They are the same each time. Those from a sample allow for subgraphs that share edges.

        Parameters
        ----------
        of : {"counts", "concentrations"}, default "counts"
            Which figures the intervals are for.
        level : float, default 0.95
            The chance that an interval holds the true figure.
        progress : bool or callable, default True
            Whether to show a bar, or a function to call with the fraction that is done.

        Returns
        -------
        numpy.ndarray
            Motifs × 2: the lower bound and the upper bound.
        """
        return self._interval_rows(of, level, range(len(self.family)), progress)

    def summary(self, level: float = 0.95, *, progress: Progress = True) -> "pd.DataFrame":
        """The figures, unrounded.

        Parameters
        ----------
        level, progress
            As in `interval`.

        Returns
        -------
        pandas.DataFrame
            One row a motif: the `count` with its `low` and `high` bounds, the `concentration`
            with its bounds, and `supported`. An `Estimate` has `observed` and `unbiased` too.
        """
        counts = {**self._own_columns(), "count": self.counts}
        concentrations = {"concentration": self.concentrations}
        if self.has_intervals:
            with reporting(progress, "Intervals") as report:
                bounds = self.interval("counts", level, progress=stage(report, 0, 0.75))
                counts.update(low=bounds[:, 0], high=bounds[:, 1])
                bounds = self.interval("concentrations", level, progress=stage(report, 0.75, 1))
                concentrations.update(
                    concentration_low=bounds[:, 0], concentration_high=bounds[:, 1]
                )
        return self._frame(**counts, **concentrations, supported=self.supported)

    def _wording(self) -> Wording:
        """The title, heading and caption of its tables and charts."""
        raise NotImplementedError

    def _own_columns(self) -> dict[str, np.ndarray]:
        """The columns that stand before the count in the summary and in a CSV file."""
        return {}

    def _uncorrected(self) -> np.ndarray | None:
        """A sample's own counts, for tables and charts to show beside the estimates."""
        return None

    def _messages(self) -> tuple[str, ...]:
        self._support()
        return (*self._notes, *self._estimator.notes)

    def _ranking(self) -> tuple[np.ndarray, str]:
        return descending(self.counts), "most frequent"

    def _table(self, view: View) -> Table:
        rows = self._rows(view)
        parts = self._parts(view, estimates.wanted(view, self._quantities(view.of)), rows.indices)
        own = {name: at_indices(each, rows.indices) for name, each in self._own_columns().items()}
        return estimates.table(rows, parts, self._wording(), own)

    def _chart(self, view: View) -> Chart:
        rows = self._rows(view)
        (figures,) = self._parts(view, self._quantities(view.of)[:1], rows.indices)
        return estimates.chart(rows, figures, self._wording())

    def _figures(self, view: View) -> "pd.DataFrame":
        import pandas as pd

        index, indices = self._rows_in_file(view)
        own = {name: narrowed(values) for name, values in self._own_columns().items()}
        frame = pd.DataFrame({name: at_indices(own[name], indices) for name in own}, index)
        return estimates.extended(frame, self._parts(view, self._quantities(view.of), indices))

    def _quantities(self, of: str | None) -> tuple[str, ...]:
        if of is not None:
            return (self._quantity(of),)
        return self._QUANTITIES if self._estimator.has_scale else ("concentrations",)

    def _parts(self, view: View, quantities: tuple[str, ...], indices: np.ndarray) -> list[Figures]:
        """Each quantity's figures. Only the intervals of these motifs are computed."""
        check_level(view.level)
        truths = self._truths(view, indices)
        with reporting(view.progress, "Intervals") as report:
            fraction, parts = 1 / (len(quantities) + 1), []
            self._support(stage(report, 0, fraction))
            for step, of in enumerate(quantities, 1):
                part = stage(report, step * fraction, (step + 1) * fraction)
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
            and bool(truth.family.edge_types) == bool(own.edge_types)
            and set(truth.family.edge_types) >= set(own.edge_types)  # a sample may lack a type
        ):
            raise InputError(
                Option("truth"),
                f" takes the induced counts of the whole graph's {title_of(own)}: pass what count "
                "gives for this kind and size, and for the same types.",
            )
        motifs = motifs_at(own, indices) if view.motifs is None else self._chosen(view)[0]
        counts = np.array([truth[motif] for motif in motifs], object)
        total = truth.counts.sum() or np.nan
        return {"counts": counts, "concentrations": (counts / total).astype(float)}

    def _interval_rows(
        self, of: str, level: float, rows: Iterable[int], progress: Progress = True
    ) -> np.ndarray:
        """The intervals of some motifs only."""
        check_choice("of", of, self._QUANTITIES)
        level, rows = check_level(level), list(rows)
        with reporting(progress, "Intervals") as report:
            return self._estimator.bounds(of, level, rows, report)

    def _support(self, progress: Progress = True) -> np.ndarray:
        with reporting(progress, "Intervals") as report:
            return frozen(self._estimator.support(report))


def figures_of(
    result: EstimatedCounts, of: str, level: float, indices: np.ndarray, progress: Progress
) -> Figures:
    """The counts or concentrations of some motifs. The index -1 is that of one not listed."""
    estimator, listed = result._estimator, indices >= 0

    def in_view(counts: np.ndarray) -> np.ndarray:
        if of == "counts":
            return at_indices(counts, indices)
        return at_indices(concentrations_of(counts), indices, 0 if counts.any() else np.nan)

    uncorrected = result._uncorrected()
    if estimator.is_exact:
        exact = result.counts if uncorrected is None else uncorrected
        return Figures.exact(of, level, in_view(exact))
    bounds = None
    if result.has_intervals:
        bounds = np.zeros((len(indices), 2))
        bounds[listed] = result._interval_rows(of, level, indices[listed].tolist(), progress)
        if not listed.all():
            bounds[~listed, 1] = estimator.unlisted_bound(of, level)
    supported = at_indices(result._support(progress), indices)
    sample = None if uncorrected is None else in_view(uncorrected)
    return Figures(of, level, in_view(result.counts), supported, bounds, sample, result._wording())


def has_scale(result: EstimatedCounts) -> bool:
    """False if it was made from concentrations, so that its counts are only in proportion."""
    return result._estimator.has_scale
