"""The result of `significance`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.display import scores
from minfer_ig.display.selection import MOST_ROWS, Selection
from minfer_ig.display.table import Table
from minfer_ig.errors import check_choice
from minfer_ig.results.result import Result

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Significance(Result):
    """A graph's `counts` against `null_counts`, those of its rewirings (null graphs × motifs).

    `z` is NaN for a motif whose null does not vary, and `profile` is z scaled to unit length.
    `pvalue` is two-sided and empirical. `qvalue` is its Benjamini-Hochberg adjustment over the
    motifs that vary, and NaN for the others.
    """

    counts: np.ndarray
    null_counts: np.ndarray
    null_mean: np.ndarray
    null_sd: np.ndarray
    z: np.ndarray
    pvalue: np.ndarray
    qvalue: np.ndarray
    profile: np.ndarray
    null: str = "degrees"
    _keeps: str = "the same degrees"  # follows "random graphs with"

    def summary(self) -> "pd.DataFrame":
        """One row a motif: its count, the null's mean and spread, and the scores."""
        return self._frame(
            count=self.counts,
            null_mean=self.null_mean,
            null_sd=self.null_sd,
            z=self.z,
            pvalue=self.pvalue,
            qvalue=self.qvalue,
            profile=self.profile,
        )

    def plot(self, ax: Any = None, *, of: str = "z", top: int | None = MOST_ROWS) -> Any:
        """Draw "z" or the "profile" as bars, filled where q < 0.05, and return the axes."""
        check_choice("of", of, ("z", "profile"))
        rows, nulls = self._most_significant(top), len(self.null_counts)
        return scores.chart(ax, rows, of, getattr(self, of), self.qvalue, nulls)

    def _table(self, top: int | None) -> Table:
        rows = self._most_significant(top)
        return scores.table(rows, self.summary(), len(self.null_counts), self.notes)

    def _most_significant(self, top: int | None) -> Selection:
        return self._rows(np.lexsort((-np.abs(self.z), self.pvalue)), top, "most significant")
