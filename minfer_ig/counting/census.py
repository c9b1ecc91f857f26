"""The result of `count`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import igraph
import numpy as np

from minfer_ig.display import censuses
from minfer_ig.display.selection import MOST_ROWS, descending
from minfer_ig.display.table import Table
from minfer_ig.errors import check_choice
from minfer_ig.motifs.motif import Motif
from minfer_ig.results.result import Result, frozen
from minfer_ig.results.shares import shares

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Census(Result):
    """A graph's exact motif counts. `counts` is an array of Python integers."""

    counts: np.ndarray
    induced: bool = True

    @property
    def concentrations(self) -> np.ndarray:
        """Each motif's share of all the connected subgraphs of this size."""
        return frozen(shares(self.counts))

    __iter__ = None  # or Python would try the keys 0, 1, 2, …

    def __getitem__(self, motif: str | Motif | igraph.Graph) -> int:
        """The count of a motif, by name, alias or graph."""
        return self.counts[self.family.index(motif)]

    def summary(self) -> "pd.DataFrame":
        """One row a motif: its count and its concentration."""
        return self._frame(count=self.counts, concentration=self.concentrations)

    def plot(self, ax: Any = None, *, of: str = "counts", top: int | None = MOST_ROWS) -> Any:
        """Draw the "counts" or "concentrations" on a log axis, and return the Matplotlib axes."""
        check_choice("of", of, ("counts", "concentrations"))
        return censuses.chart(ax, self._rows(descending(self.counts), top), of, getattr(self, of))

    def _table(self, top: int | None) -> Table:
        rows = self._rows(descending(self.counts), top)
        return censuses.table(rows, self.counts, self.concentrations, self.notes)
