"""The vertices that lie in one motif most often."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks
from minfer_ig.display.drawing import Drawing
from minfer_ig.display.exports import Exportable
from minfer_ig.display.selection import Default, View
from minfer_ig.display.table import Column, Table, in_view
from minfer_ig.display.text import name_of
from minfer_ig.errors import InputError, check_whole
from minfer_ig.messages import Option

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Ranking(Exportable):
    """The vertices that lie in one motif most often. Get one from `Motif.top_vertices`.

    It has the tables, the chart and the exports of the other results. Its rows are vertices,
    so their option `top` counts vertices.

    Attributes
    ----------
    vertices : tuple
        The user's ids, the highest count first.
    counts : tuple
        For each of them, how many instances of the motif hold it.
    """

    vertices: tuple[Any, ...]
    counts: tuple[Any, ...]
    _notes: tuple[str, ...]
    _drawing: Drawing

    _QUANTITIES = ("counts",)

    def summary(self) -> "pd.DataFrame":
        """The counts, unrounded.

        Returns
        -------
        pandas.DataFrame
            One row a vertex, and one column under the motif's name.
        """
        import pandas as pd

        index = pd.Index(self.vertices, name="vertex", tupleize_cols=False)
        return pd.DataFrame({self._drawing.name: self.counts}, index)

    def _shown(self, view: View) -> slice:
        if view.motifs is not None:
            raise InputError(
                "A ranking's rows are the vertices of one motif, so ",
                Option("motifs"),
                " has nothing to choose: ask another motif for its top_vertices.",
            )
        # The ranking was cut to size when it was made, so the default cuts it no further.
        return slice(None if isinstance(view.top, Default | None) else check_whole("top", view.top))

    def _figures(self, view: View) -> "pd.DataFrame":
        return self.summary().iloc[self._shown(view)]

    def _table(self, view: View) -> Table:
        shown = self._shown(view)
        estimated = any(isinstance(count, float) for count in self.counts)
        style = rounding.count if estimated else rounding.exact
        heading = "estimated instances" if estimated else "instances"
        column = Column.of(heading, style, self.counts[shown])
        return Table(
            f"Top vertices of {self._drawing.name}",
            "How many instances of the motif hold each vertex.",
            [name_of(vertex) for vertex in self.vertices[shown]],
            list(in_view(view, {self._drawing.name: column}).values()),
            emblem=self._drawing,
        )

    def _chart(self, view: View) -> Chart:
        self._quantity(view.of)
        table = self._table(view)
        (column,) = table.columns
        bars = Marks("", "exact", np.array(self.counts[self._shown(view)], float))
        layer = Layer(table.rows, [bars], column.cells)
        return Chart("bars", table.title, column.heading, [layer], emblem=self._drawing)


def rank(drawing: Drawing, counts: Any, top: int) -> Ranking:
    """The `top` positive entries in the drawing's column of a vertices × motifs DataFrame."""
    check_whole("top", top)
    if drawing.name not in getattr(counts, "columns", ()):
        raise InputError(
            f"The counts have no column {drawing.name!r}: pass the table that vertex_counts "
            "gives for this motif's kind and size."
        )
    column = counts[drawing.name]
    ordered = column[column > 0].sort_values(ascending=False, kind="stable")
    notes = list(counts.attrs.get("notes", ()))
    if ordered.empty:
        notes.append("No vertex was found in this motif.")
    elif len(ordered) > top and (tied := (ordered.iloc[top:] == ordered.iloc[top - 1]).sum()):
        notes.append(f"The last vertex ties with {tied:,} more, not shown.")
    best = ordered.iloc[:top]
    return Ranking(tuple(best.index.tolist()), tuple(best.tolist()), tuple(notes), drawing)
