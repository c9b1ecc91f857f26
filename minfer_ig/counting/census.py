"""The result of `count`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks, joint_basis
from minfer_ig.display.selection import View, descending
from minfer_ig.display.table import Column, Table, in_view
from minfer_ig.graphs.record import Record
from minfer_ig.motifs.family import find
from minfer_ig.results.concentrations import concentrations_of
from minfer_ig.results.result import Result, frozen, summary_at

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
        """Each motif's fraction of all the counts; NaN if they are all 0."""
        return frozen(concentrations_of(self.counts))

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

    @property
    def _basis(self) -> str:
        record, parts = self._record, []
        if not self.induced:
            parts.append("non-induced copies, whose vertices may have further edges")
        if record.is_sample:
            sample = " ".join(filter(None, [record.unit, "sample"]))
            parts.append(f"of the {sample} itself (p = {record.rate:.4g}), uncorrected")
        return "; ".join(parts)

    def _table(self, view: View) -> Table:
        self._quantity(view.of)
        summary = summary_at(self, (rows := self._rows(view)).indices)
        styles: dict[str, Any] = {"count": rounding.exact, "concentration": rounding.percent}
        offered = {name: Column.of(name, style, summary[name]) for name, style in styles.items()}
        title = f"Exact {'non-induced ' * (not self.induced)}counts of the"
        about = joint_basis([("", self._basis)])
        return Table.of(rows, title, about, list(in_view(view, offered).values()))

    def _chart(self, view: View) -> Chart:
        of, rows = self._quantity(view.of), self._rows(view)
        values = summary_at(self, rows.indices)[of[:-1]].to_numpy(float)
        what = "non-induced " * (not self.induced) + of
        layer = Layer(rows.drawings, [Marks("exact", "exact", values)], basis=self._basis)
        return Chart("log", rows.chart_title(f"Exact {what}"), what[:-1], [layer], rows.glosses)


def record_of(census: Census) -> Record:
    """What the counted graph records of how it was sampled. It is empty for a whole graph."""
    return getattr(census, "_record", Record())  # one pickled by an earlier release has none
