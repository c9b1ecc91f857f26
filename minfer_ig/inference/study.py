"""The result of `simulate`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.display import studies
from minfer_ig.display.selection import MOST_ROWS, descending
from minfer_ig.display.table import Table
from minfer_ig.errors import check_choice
from minfer_ig.results.result import Result, frozen

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Study(Result):
    """How far the estimated concentrations fell from the `truth`, over `runs` samples at `p`.

    `rmse` is the default estimate's error and `rmse_unbiased` the paper's. `crlb` bounds the
    square of the latter. `coverage`, if asked for, is the share of the samples whose interval
    at `level` held the true concentration.
    """

    p: float
    runs: int
    truth: np.ndarray
    rmse: np.ndarray
    rmse_unbiased: np.ndarray
    crlb: np.ndarray
    level: float
    coverage: np.ndarray | None

    @property
    def nrmse(self) -> np.ndarray:
        """`rmse` over the truth; NaN for a motif that the graph lacks."""
        return self._over_truth(self.rmse)

    @property
    def nrmse_unbiased(self) -> np.ndarray:
        """`rmse_unbiased` over the truth; NaN for a motif that the graph lacks."""
        return self._over_truth(self.rmse_unbiased)

    def summary(self) -> "pd.DataFrame":
        """One row a motif: its true concentration, both estimators' errors, the bound's root."""
        return self._frame(
            truth=self.truth,
            nrmse=self.nrmse,
            nrmse_unbiased=self.nrmse_unbiased,
            rmse=self.rmse,
            rmse_unbiased=self.rmse_unbiased,
            root_crlb=np.sqrt(self.crlb),
            **({} if self.coverage is None else {"coverage": self.coverage}),
        )

    def plot(self, ax: Any = None, *, of: str = "nrmse", top: int | None = MOST_ROWS) -> Any:
        """Draw both estimators' "nrmse" or "rmse" against the bound, and return the axes."""
        check_choice("of", of, ("nrmse", "rmse"))
        rows = self._rows(descending(self.truth), top)
        return studies.chart(ax, rows, self.summary(), of, self.p, self.runs)

    def _table(self, top: int | None) -> Table:
        rows = self._rows(descending(self.truth), top)
        return studies.table(rows, self.summary(), self.p, self.runs, self.level, self.notes)

    def _over_truth(self, error: np.ndarray) -> np.ndarray:
        return frozen(error / np.where(self.truth > 0, self.truth, np.nan))
