"""The result of `simulate`."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks
from minfer_ig.display.selection import View, descending
from minfer_ig.display.table import Column, Table, in_view
from minfer_ig.results.result import Result, frozen, summary_at
from minfer_ig.sampling.designs import DESIGNS
from minfer_ig.wording import counted

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Study(Result):
    """How far estimated concentrations fell from the true ones. Get one from `simulate`.

    Attributes
    ----------
    family : Family
        The motifs, and the unit of the samples. Every array follows ``family.motifs``.
    p : float
        The rate at which the samples were taken.
    runs : int
        How many samples were taken.
    truth : numpy.ndarray
        The whole graph's concentrations.
    rmse, rmse_unbiased : numpy.ndarray
        The root mean square errors of the concentrations from `Estimate.counts`, and of those
        from `Estimate.unbiased`.
    crlb : numpy.ndarray
        The Cramér-Rao bound: the least that the square of `rmse_unbiased` could be, if the
        subgraphs were sampled independently. It is NaN for samples of events.
    level : float
        The confidence level of the intervals.
    coverage : numpy.ndarray or None
        If it was asked for, the fraction of the samples whose interval held the true concentration.
    """

    p: float
    runs: int
    truth: np.ndarray
    rmse: np.ndarray
    rmse_unbiased: np.ndarray
    crlb: np.ndarray
    level: float
    coverage: np.ndarray | None

    _QUANTITIES = ("nrmse", "rmse")

    @property
    def nrmse(self) -> np.ndarray:
        """`rmse` over the truth; NaN for a motif that the graph lacks."""
        return self._over_truth(self.rmse)

    @property
    def nrmse_unbiased(self) -> np.ndarray:
        """`rmse_unbiased` over the truth; NaN for a motif that the graph lacks."""
        return self._over_truth(self.rmse_unbiased)

    def summary(self) -> "pd.DataFrame":
        """The figures, unrounded.

        Returns
        -------
        pandas.DataFrame
            One row a motif: its true concentration, the errors of both estimates, the root of
            the bound, and the coverage if it was asked for.
        """
        return self._frame(
            truth=self.truth,
            nrmse=self.nrmse,
            nrmse_unbiased=self.nrmse_unbiased,
            rmse=self.rmse,
            rmse_unbiased=self.rmse_unbiased,
            root_crlb=np.sqrt(self.crlb),
            **({} if self.coverage is None else {"coverage": self.coverage}),
        )

    def _ranking(self) -> tuple[np.ndarray, str]:
        return descending(self.truth), "most frequent"

    def _unlisted(self) -> dict[str, float]:
        return dict.fromkeys(["nrmse", "nrmse_unbiased", "coverage"], np.nan)

    @property
    def _basis(self) -> str:
        return f"over {counted(self.runs, DESIGNS[self.family.unit].title)} at p = {self.p:.4g}"

    def _table(self, view: View) -> Table:
        of, rows = self._quantity(view.of), self._rows(view)
        summary, error = self._with_bound(rows.indices, of), partial(rounding.number, digits=2)
        offered = {
            "truth": Column.of("true concentration", rounding.percent, summary["truth"]),
            **{
                name: Column.of(name.upper().replace("_UNBIASED", ", unbiased"), error, values)
                for name, values in summary.filter(like="rmse").items()
            },
            "root_crlb": Column.of("bound on RMSE", error, summary["root_crlb"], quiet=True),
            "bound": Column.of("bound", error, summary["bound"], quiet=True, follows=True),
        }
        screen = paper = ["truth", of, f"{of}_unbiased", *["bound"] * self._has_bound]
        if self.coverage is not None:
            heading = f"{100 * self.level:.10g}% coverage"
            offered["coverage"] = Column.of(heading, rounding.percent, summary["coverage"])
            screen, paper = [*screen, "coverage"], ["truth", of, "coverage"]
        shown = in_view(view, offered, screen, paper)
        about = f"{self._basis.capitalize()}. RMSE is the concentration's root mean square error"
        about += ", and NRMSE is that over the truth." if "nrmse" in " ".join(shown) else "."
        if {"bound", "root_crlb"} & {*shown}:
            about += " The bound (Cramér-Rao) applies to the unbiased estimate alone."
        return Table.of(rows, "Accuracy for the", about, list(shown.values()))

    def _chart(self, view: View) -> Chart:
        of, rows = self._quantity(view.of), self._rows(view)
        summary = self._with_bound(rows.indices, of)
        series = [
            Marks("default estimate", "estimate", summary[of].to_numpy()),
            Marks("unbiased estimate", "unbiased", summary[f"{of}_unbiased"].to_numpy()),
            Marks("Cramér-Rao bound", "lower bound", summary["bound"].to_numpy()),
        ]
        layer = Layer(rows.drawings, series[: 2 + self._has_bound], basis=self._basis)
        title = rows.chart_title(f"Accuracy for the {rows.subject}")
        return Chart("log", title, f"{of.upper()} of the concentration", [layer])

    @property
    def _has_bound(self) -> bool:
        return not np.isnan(self.crlb).all()

    def _with_bound(self, indices: np.ndarray, of: str) -> "pd.DataFrame":
        """Some rows of the summary, with the root of the bound on the scale of this error."""
        summary = summary_at(self, indices)
        scale = summary["truth"].where(summary["truth"] > 0) if of == "nrmse" else 1
        return summary.assign(bound=summary["root_crlb"] / scale)

    def _over_truth(self, error: np.ndarray) -> np.ndarray:
        return frozen(error / np.where(self.truth > 0, self.truth, np.nan))
