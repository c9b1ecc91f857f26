"""The result of `infer`."""

import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.counting.census import Census
from minfer_ig.display import estimates
from minfer_ig.display.selection import MOST_ROWS, Selection, descending
from minfer_ig.display.spreadsheet import Destination, save_csv
from minfer_ig.display.table import Table
from minfer_ig.errors import InputError, check_choice
from minfer_ig.inference.uncertainty import Uncertainty, check_level
from minfer_ig.motifs.family import title_of
from minfer_ig.results.result import Result, frozen
from minfer_ig.results.shares import shares
from minfer_ig.runtime.progress import Progress, reporting, stage

if TYPE_CHECKING:
    import pandas as pd

QUANTITIES = ("counts", "concentrations")


@dataclass(frozen=True, eq=False, repr=False)
class Estimate(Result):
    """The whole graph's motif counts, as a sample taken at rate `p` shows them.

    `observed` holds the sample's own counts m. `unbiased` is the paper's estimate P⁻¹m, which
    may be negative: use it to average many samples. `counts` is the best fit that is not
    negative, and equals `unbiased` when that has no negative entry: use it for one sample.
    Intervals, `supported` and `notes` recount the sample, once, when first asked for.

    Its tables and its chart show `of` "counts" or "concentrations" (tables: both by default)
    with intervals at `level`, beside the `truth` if given a `Census` of the whole graph.
    They compute only the intervals that they show.
    """

    p: float
    observed: np.ndarray
    unbiased: np.ndarray
    counts: np.ndarray
    _uncertainty: Uncertainty
    shrunk: bool = False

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
        """Motifs × 2: the ends of a confidence interval for the "counts" or "concentrations".

        It allows for subgraphs that share edges, contains the estimate, and is the same each time.
        """
        return self._interval_rows(of, level, range(len(self.family)), progress)

    def crlb(self) -> np.ndarray:
        """The paper's Cramér-Rao bound on each concentration's mean squared error, at `counts`.

        It treats the subgraphs as independent, so it is too small to serve as an error bar.
        """
        return self._uncertainty.bound()

    def rate_for(self, relative_error: float, *, progress: Progress = True) -> np.ndarray:
        """For each motif, the p at which the unbiased count has this relative standard error.

        It is 1 for a motif estimated at zero, and only a guess for one that is not `supported`.
        """
        if not isinstance(relative_error, numbers.Real) or not 0 < relative_error < np.inf:
            raise InputError(
                f"relative_error={relative_error!r} will not do: pass the standard error that "
                "you want, as a share of the count. For 10%, 0.1."
            )
        with reporting(progress, "Planning") as report:
            return self._uncertainty.rates_for(float(relative_error), report)

    def summary(self, level: float = 0.95, *, progress: Progress = True) -> "pd.DataFrame":
        """One row a motif: the sample's count, both estimates, the intervals and `supported`."""
        counts = {"observed": self.observed, "unbiased": self.unbiased, "count": self.counts}
        concentrations = {"concentration": self.concentrations}
        if self.has_intervals:
            with reporting(progress, "Intervals") as report:
                ends = self.interval("counts", level, progress=stage(report, 0, 0.75))
                counts.update(low=ends[:, 0], high=ends[:, 1])
                ends = self.interval("concentrations", level, progress=stage(report, 0.75, 1))
                concentrations.update(concentration_low=ends[:, 0], concentration_high=ends[:, 1])
        return self._frame(**counts, **concentrations, supported=self.supported)

    def plot(
        self,
        ax: Any = None,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Census | None = None,
        top: int | None = MOST_ROWS,
        progress: Progress = True,
    ) -> Any:
        """Draw the estimates and the uncorrected sample on a log axis, and return the axes."""
        of = self._quantities(of)[0]
        rows, (figures,) = self._shown(top, of, level, truth, progress)
        return estimates.chart(ax, rows, figures, self.p, level)

    def to_string(
        self,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Census | None = None,
        top: int | None = MOST_ROWS,
        progress: Progress = True,
    ) -> str:
        """The rounded table and the notes, as plain text."""
        return self._table(top, of, level, truth, progress).to_string()

    def to_html(
        self,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Census | None = None,
        top: int | None = MOST_ROWS,
        progress: Progress = True,
    ) -> str:
        """The rounded table and the notes, with drawings, as a notebook shows them."""
        return self._table(top, of, level, truth, progress).to_html()

    def to_latex(
        self,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Census | None = None,
        top: int | None = None,
        drawings: bool = True,
        standalone: bool = False,
        progress: Progress = True,
    ) -> str:
        """A booktabs table with TikZ `drawings`; `standalone` gives a whole document."""
        table = self._table(top, of, level, truth, progress)
        return table.to_latex(drawings=drawings, standalone=standalone)

    def to_csv(
        self,
        path: Destination = None,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Census | None = None,
        top: int | None = None,
        progress: Progress = True,
    ) -> str | None:
        """Write the columns of `summary()` as CSV or, with no path, return the text."""
        rows, parts = self._shown(top, of, level, truth, progress)
        frame = self._frame(observed=self.observed, unbiased=self.unbiased).iloc[rows.places]
        frame = estimates.extended(frame, parts)
        return save_csv(frame.iloc[np.argsort(rows.places)] if top is None else frame, path)

    def _table(
        self,
        top: int | None,
        of: str | None = None,
        level: float = 0.95,
        truth: Census | None = None,
        progress: Progress = True,
    ) -> Table:
        rows, parts = self._shown(top, of, level, truth, progress)
        return estimates.table(rows, parts, self.p, level, self.notes)

    def _messages(self) -> tuple[str, ...]:
        self._support()
        return (*self._notes, *self._uncertainty.notes)

    def _quantities(self, of: str | None) -> tuple[str, ...]:
        if of is not None:
            return (check_choice("of", of, QUANTITIES),)
        return QUANTITIES if self._uncertainty.has_scale else ("concentrations",)

    def _shown(
        self,
        top: int | None,
        of: str | None,
        level: float,
        truth: Census | None,
        progress: Progress,
    ) -> tuple[Selection, list[estimates.Figures]]:
        wanted = self._quantities(of)
        check_level(level)
        if truth is not None and not (
            isinstance(truth, Census) and truth.family.motifs == self.family.motifs
        ):
            raise InputError(
                f"truth= takes the Census of the whole graph's {title_of(self.family)}: pass what "
                "count gives for this kind and size."
            )
        rows = self._rows(descending(self.counts), top)
        at, parts = rows.places, []
        with reporting(progress, "Intervals") as report:
            share = 1 / (len(wanted) + 1)
            supported = self._support(stage(report, 0, share))[at]
            for step, name in enumerate(wanted, 1):
                part = stage(report, step * share, (step + 1) * share)
                ends = self._interval_rows(name, level, at, part) if self.has_intervals else None
                sample = self.observed if name == "counts" else shares(self.observed)
                true = None if truth is None else getattr(truth, name)[at]
                estimate = getattr(self, name)[at]
                parts.append(estimates.Figures(name, estimate, supported, ends, sample[at], true))
        return rows, parts

    def _interval_rows(
        self, of: str, level: float, rows: Iterable[int], progress: Progress = True
    ) -> np.ndarray:
        """The intervals of some motifs only. Each is computed once."""
        check_choice("of", of, QUANTITIES)
        with reporting(progress, "Intervals") as report:
            return self._uncertainty.intervals(of, check_level(level), list(rows), report)

    def _support(self, progress: Progress = True) -> np.ndarray:
        with reporting(progress, "Intervals") as report:
            return frozen(self._uncertainty.support(report))
