"""The result of `count`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.display import censuses
from minfer_ig.display.chart import Chart
from minfer_ig.display.selection import View, descending
from minfer_ig.display.table import Table
from minfer_ig.graphs.record import Record
from minfer_ig.motifs.family import find
from minfer_ig.results.result import Result, frozen, summary_at
from minfer_ig.results.shares import shares

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Census(Result):
    """A graph's exact motif counts. Get one from `count`.

    ``census["paw"]`` is the count of one motif, which may be given by its name, by an alias, as a
    `Motif` or as a small graph. A motif that does not occur has the count 0.

    Attributes
    ----------
    family : Family
        The motifs. Every array follows ``family.motifs``. If the graph is a sample that records
        its unit, the family has that unit.
    counts : numpy.ndarray
        The counts, as Python integers, so that they are exact at any size.
    induced : bool
        False if the counts are of copies whose vertices may have further edges among them.
    """

    counts: np.ndarray
    induced: bool = True
    _record: Record = field(default_factory=Record)

    _QUANTITIES = ("counts", "concentrations")

    @property
    def concentrations(self) -> np.ndarray:
        """Each motif's share of all the counts; NaN if they are all 0."""
        return frozen(shares(self.counts))

    def __getitem__(self, motif: Any) -> int:
        index = find(self.family, motif)
        return 0 if index is None else self.counts[index]

    def summary(self) -> "pd.DataFrame":
        """The figures, unrounded.

        Returns
        -------
        pandas.DataFrame
            One row a motif, with its `count` and its `concentration`.
        """
        return self._frame(count=self.counts, concentration=self.concentrations)

    def _ranking(self) -> tuple[np.ndarray, str]:
        return descending(self.counts), "most frequent"

    def _unlisted(self) -> dict[str, float]:
        return {"concentration": 0 if self.counts.any() else np.nan}

    def _table(self, view: View) -> Table:
        rows = self._rows(view)
        return censuses.table(rows, summary_at(self, rows.indices), induced=self.induced)

    def _chart(self, view: View) -> Chart:
        of, rows = self._quantity(view.of), self._rows(view)
        return censuses.chart(rows, summary_at(self, rows.indices), of, induced=self.induced)


def record_of(census: Census) -> Record:
    """What the counted graph records of how it was sampled. It is empty for a whole graph."""
    return getattr(census, "_record", Record())  # one pickled by an earlier release has none
