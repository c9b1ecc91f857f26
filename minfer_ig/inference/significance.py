"""The result of `significance`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.motifs.result import Result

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
