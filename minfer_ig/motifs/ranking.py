"""The vertices that lie in one motif most often."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.drawing import Drawing
from minfer_ig.display.spreadsheet import Destination, save_csv
from minfer_ig.display.table import Column, Table
from minfer_ig.errors import InputError, check_whole

LONGEST_LABEL = 28


@dataclass(frozen=True, repr=False)
class Ranking:
    """Vertices by the user's own names, with their counts, highest first."""

    vertices: tuple[Any, ...]
    counts: tuple[Any, ...]
    notes: tuple[str, ...]
    _drawing: Drawing

    def summary(self) -> Any:
        """A DataFrame with one row a vertex, unrounded."""
        import pandas as pd

        index = pd.Index(self.vertices, name="vertex", tupleize_cols=False)
        return pd.DataFrame({self._drawing.name: self.counts}, index)

    def to_string(self) -> str:
        return self._table.to_string()

    def to_html(self) -> str:
        return self._table.to_html()

    def to_latex(self, *, drawings: bool = True, standalone: bool = False) -> str:
        return self._table.to_latex(drawings=drawings, standalone=standalone)

    def to_csv(self, path: Destination = None) -> str | None:
        return save_csv(self.summary(), path)

    def plot(self, ax: Any = None) -> Any:
        """Draw the counts as bars on Matplotlib axes, and return them."""
        from minfer_ig.display.charts import bar_chart

        table = self._table
        names = [" ".join(str(vertex).split()) for vertex in self.vertices]
        labels = [n if len(n) <= LONGEST_LABEL else f"{n[: LONGEST_LABEL - 1]}…" for n in names]
        (column,) = table.columns
        values = np.array(self.counts, float)
        return bar_chart(
            ax, labels, values, column.cells, table.title, column.heading, emblem=self._drawing
        )

    __repr__ = to_string
    _repr_html_ = to_html

    @property
    def _table(self) -> Table:
        estimated = any(isinstance(count, float) for count in self.counts)
        style = rounding.count if estimated else rounding.exact
        heading = "estimated instances" if estimated else "instances"
        return Table(
            f"Top vertices of {self._drawing.name}",
            "How many instances of the motif hold each vertex.",
            [str(vertex) for vertex in self.vertices],
            [Column(heading, [style(count) for count in self.counts])],
            self.notes,
            emblem=self._drawing,
        )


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
        notes.append(f"The last place is a tie with {tied:,} more, not shown.")
    best = ordered.iloc[:top]
    return Ranking(tuple(best.index.tolist()), tuple(best.tolist()), tuple(notes), drawing)
