"""The further options of a result whose figures have intervals."""

from typing import Any

from minfer_ig.display.floats import Placement
from minfer_ig.display.selection import MOST_ROWS, View
from minfer_ig.display.spreadsheet import Destination
from minfer_ig.results.result import Result
from minfer_ig.runtime.progress import Progress


class UncertainResult(Result):
    """Its tables and its chart compute only the intervals that they show."""

    def to_string(
        self,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Result | None = None,
        top: int | None = MOST_ROWS,
        motifs: Any = None,
        progress: Progress = True,
    ) -> str:
        """The rounded table as plain text, with the warnings above it and other notes below.

        Parameters
        ----------
        of : str, optional
            "counts" or "concentrations". By default an `Estimate` shows both in a table and the
            counts in a chart, and a `Comparison` shows the concentrations. A comparison of
            significances shows the "profile" for triads, else the "ratio_profile"; or "z".
        level : float, default 0.95
            The confidence level of the intervals.
        truth : Census, optional
            The whole graph's exact counts, to show beside the estimates.
        top : int or None, default 25
            Show at most this many motifs, the most frequent first. None shows all.
        motifs : list, optional
            Show just these motifs, in this order, whatever `top` is. Each is a name, an alias,
            a `Motif` or a small graph.
        progress : bool or callable, default True
            Whether to show a bar while the intervals are computed, or a function to call with
            the fraction that is done.

        Returns
        -------
        str
        """
        return self._text(View(top, motifs, of, level, truth, progress))

    def to_html(
        self,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Result | None = None,
        top: int | None = MOST_ROWS,
        motifs: Any = None,
        progress: Progress = True,
    ) -> str:
        """The table of `to_string` with a drawing of each motif, as a notebook shows it.

        Parameters
        ----------
        of, level, truth, top, motifs, progress
            Which figures to show, as in `to_string`.

        Returns
        -------
        str
            HTML that needs no script and no network.
        """
        return self._html(View(top, motifs, of, level, truth, progress))

    def to_latex(
        self,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Result | None = None,
        top: int | None = None,
        motifs: Any = None,
        columns: Any = None,
        caption: Any = None,
        label: str | None = None,
        notes: Any = True,
        wide: bool = False,
        drawings: bool = True,
        standalone: bool = False,
        progress: Progress = True,
    ) -> str:
        """A booktabs table in 8 pt type that fits a column of a two-column page.

        It shows one quantity with its interval, with powers of ten for large figures. Columns
        that do not fit go into a further panel.

        Parameters
        ----------
        of, level, truth, top, motifs, progress
            Which figures to show, as in `to_string`. All motifs are shown by default.
        columns : list of str, optional
            These columns of `summary()`, in this order; in a `Comparison`, for each result.
            "interval" and "concentration_interval" each join two bounds in one column.
        caption, label : str, optional
            Plain text to replace the title, and the label by which the paper refers to it.
        notes, wide, drawings, standalone
            Which notes to print, and whether to span both columns, to draw the motifs and to
            give a whole document; as in `Census.to_latex`.

        Returns
        -------
        str
            LaTeX, whose first line names the packages that it needs.
        """
        view = View(top, motifs, of, level, truth, progress, columns, paper=True)
        return self._latex(view, notes, Placement(caption, label, wide, standalone), drawings)

    def to_csv(
        self,
        path: Destination = None,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Result | None = None,
        top: int | None = None,
        motifs: Any = None,
        progress: Progress = True,
    ) -> str | None:
        """The unrounded figures of `summary()`, as CSV.

        A last column, `meaning`, says what each row rests on, and where it is only a bound.

        Parameters
        ----------
        path : str or path, optional
            The file to write, in UTF-8.
        of, level, truth, top, motifs, progress
            Which figures to show, as in `to_string`. All are written by default.

        Returns
        -------
        str or None
            The text, if there is no `path`.
        """
        return self._csv(View(top, motifs, of, level, truth, progress), path)

    def plot(
        self,
        ax: Any = None,
        *,
        of: str | None = None,
        level: float = 0.95,
        truth: Result | None = None,
        top: int | None = MOST_ROWS,
        motifs: Any = None,
        color: Any = None,
        label: str | None = None,
        title: str | None = None,
        progress: Progress = True,
    ) -> Any:
        """Draw a chart with the rows of the table. Any warnings are marked above it.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default in a new figure. Results that are drawn on the same axes
            share its rows.
        of, level, truth, top, motifs, progress
            Which figures to show, as in `to_string`.
        color : Matplotlib colour, optional
            The colour of the marks. A `Comparison` takes a list, with one for each result.
        label : str, optional
            The result's name in the legend. In a `Comparison` it stands before each name.
        title : str, optional
            Text to replace the title; "" leaves it out. The line on what the figures rest on stays.

        Returns
        -------
        matplotlib.axes.Axes
        """
        return self._plot(View(top, motifs, of, level, truth, progress), ax, color, label, title)
