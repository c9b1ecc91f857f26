"""The result of `significance`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.display import scores
from minfer_ig.display.chart import Chart
from minfer_ig.display.scores import Scores
from minfer_ig.display.selection import View
from minfer_ig.display.table import Table
from minfer_ig.results.result import Result, at_indices, frozen, summary_at

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Significance(Result):
    """A graph's motif counts against those of random graphs. Get one from `significance`.

    Attributes
    ----------
    family : Family
        The motifs. Every array follows ``family.motifs``.
    counts : numpy.ndarray
        The graph's own counts: exact, or estimates if there were `draws`.
    null_counts : numpy.ndarray
        Null graphs × motifs: the counts of the random graphs.
    null_mean, null_sd : numpy.ndarray
        The mean and the standard deviation of those.
    z : numpy.ndarray
        By how many standard deviations each count exceeds the mean. It is NaN for a motif whose
        count is the same in every null graph: go by the p-value there.
    pvalue : numpy.ndarray
        Two-sided, from the fraction of the null graphs that are as extreme as the graph. It cannot
        fall below `least_pvalue`.
    qvalue : numpy.ndarray
        The p-values adjusted for testing many motifs, by the method of Benjamini and Hochberg.
        It is NaN for a motif that has one count in the graph and in all the null graphs.
    profile : numpy.ndarray
        The z-scores scaled to length 1, by which the triads of graphs of different sizes can be
        compared. For larger motifs it depends on the graph's size: use `ratio_profile`.
    null : str
        The null model: "degrees", "bipartite", "in-out", "edges", or "given" for your own graphs.
    p : float
        Below 1 if the graph was a sample. The z-scores are then the sample's own.
    draws : int or None
        The draws from which each graph's counts were estimated; None if they are exact.
    hits : numpy.ndarray or None
        How many of the graph's draws found each motif. A count from h hits has a relative
        standard error of about 1 / √h.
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
    p: float = 1.0
    draws: int | None = None
    hits: np.ndarray | None = None
    _against: str = "null graphs"  # "200 random graphs with the same degrees"

    _QUANTITIES = tuple(scores.QUANTITIES)

    @property
    def least_pvalue(self) -> float:
        """The least p-value that so many null graphs allow: 2 / (nulls + 1)."""
        return min(2 / (len(self.null_counts) + 1), 1.0)

    @property
    def ratio_profile(self) -> np.ndarray:
        """(count − null mean) / (count + null mean + 4), scaled to length 1.

        This is the subgraph ratio profile of Milo et al., "Superfamilies of evolved and designed
        networks" (Science, 2004). Unlike `profile`, it depends little on the graph's size.
        """
        counts = self.counts.astype(float)
        ratios = (counts - self.null_mean) / (counts + self.null_mean + scores.RATIO_DAMPING)
        return frozen(ratios / (np.linalg.norm(ratios) or 1.0))

    def summary(self) -> "pd.DataFrame":
        """The figures, unrounded.

        Returns
        -------
        pandas.DataFrame
            One row a motif: its `count`, `null_mean`, `null_sd`, `z`, `pvalue`, `qvalue`,
            `profile` and `ratio_profile`; and its `hits`, if there were `draws`.
        """
        return self._frame(
            count=self.counts,
            null_mean=self.null_mean,
            null_sd=self.null_sd,
            z=self.z,
            pvalue=self.pvalue,
            qvalue=self.qvalue,
            profile=self.profile,
            ratio_profile=self.ratio_profile,
            **({} if self.hits is None else {"hits": self.hits}),
        )

    def _unlisted(self) -> dict[str, float]:
        return {"z": np.nan, "pvalue": 1, "qvalue": np.nan, "profile": np.nan}

    @property
    def _basis(self) -> str:
        return f"against {self._against}"

    def _ranking(self) -> tuple[np.ndarray, str]:
        """A motif that occurs nowhere has no rank. A gap from a fixed null outranks any z.

        Among equal p-values, a count that rests on few hits comes last.
        """
        own = scores_of(self, np.arange(len(self.family)))
        distance = np.where(np.isnan(self.z), np.where(own.side, np.inf, 0), np.abs(self.z))
        thin = [] if self.hits is None else [self.hits < scores.FEW_HITS]
        ranking = np.lexsort((-distance, *thin, self.pvalue))
        return ranking[own.occurs[ranking]], "most significant"

    def _table(self, view: View) -> Table:
        of, rows = self._quantity(view.of), self._rows(view)
        return scores.table(rows, scores_of(self, rows.indices), of)

    def _chart(self, view: View) -> Chart:
        of, rows = self._quantity(view.of), self._rows(view)
        return scores.chart(rows, scores_of(self, rows.indices), of)


def scores_of(test: Significance, indices: np.ndarray) -> Scores:
    """The figures of some motifs. The index -1 is that of one which the family does not list."""
    from_first = (test.counts - test.null_counts[0]).astype(float)
    side = at_indices(
        np.sign(np.where(np.isnan(test.z), from_first, test.z)).astype(np.int64), indices
    )
    summary = summary_at(test, indices)
    return Scores(summary, side, test._basis, test.least_pvalue)
