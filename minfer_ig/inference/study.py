"""The result of `simulate`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.display import studies
from minfer_ig.display.chart import Chart
from minfer_ig.display.selection import View, descending
from minfer_ig.display.table import Table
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
        subgraphs were sampled independently.
    level : float
        The confidence level of the intervals.
    coverage : numpy.ndarray or None
        If it was asked for, the share of the samples whose interval held the true concentration.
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

    def _table(self, view: View) -> Table:
        rows = self._rows(view)
        return studies.table(rows, summary_at(self, rows.indices), self._source, self.level)

    def _chart(self, view: View) -> Chart:
        of, rows = self._quantity(view.of), self._rows(view)
        return studies.chart(rows, summary_at(self, rows.indices), of, self._source)

    @property
    def _source(self) -> str:
        return f"{counted(self.runs, DESIGNS[self.family.unit].title)} at p = {self.p:.4g}"

    def _over_truth(self, error: np.ndarray) -> np.ndarray:
        return frozen(error / np.where(self.truth > 0, self.truth, np.nan))
