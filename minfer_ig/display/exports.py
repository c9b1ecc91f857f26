"""What everything with a table and a chart offers its user."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from minfer_ig.display.chart import Chart
from minfer_ig.display.floats import Placement
from minfer_ig.display.selection import MOST_ROWS, View
from minfer_ig.display.spreadsheet import Destination, save_csv, with_threshold
from minfer_ig.display.table import Table
from minfer_ig.display.text import by_weight
from minfer_ig.errors import check_choice
from minfer_ig.messages import spell

if TYPE_CHECKING:
    import pandas as pd


class Exportable:
    """Text, HTML, LaTeX, CSV and a chart. A subclass says what they hold for a given `View`."""

    _notes: tuple[str, ...]
    _QUANTITIES: ClassVar[tuple[str, ...]]  # that a chart can show; the first is the default

    @property
    def notes(self) -> tuple[str, ...]:
        """Plain sentences about the result: what was dropped or merged, and what not to trust."""
        return tuple(map(spell, self._messages()))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the `notes` that put the result in doubt, as against bookkeeping."""
        return tuple(map(spell, by_weight(self._messages())[0]))

    def to_string(
        self, *, of: str | None = None, top: int | None = MOST_ROWS, motifs: Any = None
    ) -> str:
        """The rounded table as plain text, with the warnings above it and other notes below.

        Parameters
        ----------
        of : str, optional
            What to show. For a `Significance`, "z" (the default), "profile" or "ratio_profile";
            for a `Study`, "nrmse" or "rmse". The chart of a `Census` shows its "counts" or its
            "concentrations", and the table both.
        top : int or None, default 25
            Show at most this many rows: the most frequent, or the most significant. None shows
            all.
        motifs : list, optional
            Show just these motifs, in this order, whatever `top` is. Each is a name, an alias,
            a `Motif` or a small graph.

        Returns
        -------
        str
        """
        return self._text(View(top, motifs, of))

    def to_html(
        self, *, of: str | None = None, top: int | None = MOST_ROWS, motifs: Any = None
    ) -> str:
        """The table of `to_string` with a drawing of each motif, as a notebook shows it.

        Parameters
        ----------
        of, top, motifs
            Which figures to show, as in `to_string`.

        Returns
        -------
        str
            HTML that needs no script and no network.
        """
        return self._html(View(top, motifs, of))

    def to_latex(
        self,
        *,
        of: str | None = None,
        top: int | None = None,
        motifs: Any = None,
        columns: Any = None,
        caption: Any = None,
        label: str | None = None,
        notes: Any = True,
        wide: bool = False,
        drawings: bool = True,
        standalone: bool = False,
    ) -> str:
        """A booktabs table in 8 pt type that fits a column of a two-column page.

        It has fewer columns than the table on a screen. Any that do not fit go into a further
        panel, and rows into a further float.

        Parameters
        ----------
        of, top, motifs
            Which figures to show, as in `to_string`. All rows are shown by default.
        columns : list of str, optional
            These columns of `summary()`, in this order.
        caption : str, optional
            Plain text to replace the title. The sentences on what the figures mean stay. For
            LaTeX in a caption, pass ``IPython.display.Latex(r"...")``.
        label : str, optional
            The label by which the paper refers to the table, such as "tab:motifs".
        notes : bool, "warnings" or list of str, default True
            Which notes to print: all, none, only the warnings, or these sentences. The result's
            own are worded for the reader of a paper, without advice on the program.
        wide : bool, default False
            Span both columns of the page.
        drawings : bool, default True
            Draw each motif, with TikZ.
        standalone : bool, default False
            Give a whole document, ready for pdflatex.

        Returns
        -------
        str
            LaTeX, whose first line names the packages that it needs.
        """
        placement = Placement(caption, label, wide, standalone)
        view = View(top, motifs, of, columns=columns, paper=True)
        return self._latex(view, notes, placement, drawings)

    def to_csv(
        self, path: Destination = None, *, top: int | None = None, motifs: Any = None
    ) -> str | None:
        """The unrounded figures of `summary()`, as CSV.

        Unless they are a plain census, a last column, `meaning`, says what they rest on.

        Parameters
        ----------
        path : str or path, optional
            The file to write, in UTF-8.
        top, motifs
            Which rows to write, as in `to_string`. All are written by default.

        Returns
        -------
        str or None
            The text, if there is no `path`.
        """
        return self._csv(View(top, motifs), path)

    def plot(
        self,
        ax: Any = None,
        *,
        of: str | None = None,
        top: int | None = MOST_ROWS,
        motifs: Any = None,
        color: Any = None,
        label: str | None = None,
        title: str | None = None,
    ) -> Any:
        """Draw a chart with the rows of the table. Any warnings are marked above it.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default in a new figure. Results that are drawn on the same axes
            share its rows.
        of, top, motifs
            Which figures to show, as in `to_string`.
        color : Matplotlib colour, optional
            The colour of the marks or bars.
        label : str, optional
            The result's name in the legend.
        title : str, optional
            Text to replace the title; "" leaves it out. The line on what the figures rest on stays.

        Returns
        -------
        matplotlib.axes.Axes
        """
        return self._plot(View(top, motifs, of), ax, color, label, title)

    def __repr__(self) -> str:
        return self.to_string()

    def _repr_html_(self) -> str:
        return self.to_html()

    def _text(self, view: View) -> str:
        return self._table(view).to_string(self._messages())

    def _html(self, view: View) -> str:
        return self._table(view).to_html(self._messages())

    def _latex(self, view: View, notes: Any, placement: Placement, drawings: bool) -> str:
        return self._table(view).to_latex(self._messages(), notes, placement, drawings=drawings)

    def _csv(self, view: View, path: Destination) -> str | None:
        return save_csv(with_threshold(self._figures(view), self._notes), path)

    def _plot(self, view: View, ax: Any, color: Any, label: Any, title: Any) -> Any:
        from minfer_ig.display.charts import show

        chart = replace(self._chart(view), warnings=by_weight(self._messages())[0])
        return show(ax, chart, color, label, title)

    def _quantity(self, of: str | None) -> str:
        return self._QUANTITIES[0] if of is None else check_choice("of", of, self._QUANTITIES)

    def _messages(self) -> tuple[str, ...]:
        """The notes, still with their options and their weight."""
        return self._notes

    def _table(self, view: View) -> Table:
        raise NotImplementedError

    def _chart(self, view: View) -> Chart:
        raise NotImplementedError

    def _figures(self, view: View) -> "pd.DataFrame":
        """The rows of the summary that are in view."""
        raise NotImplementedError


def messages_of(result: Exportable) -> tuple[str, ...]:
    return result._messages()
