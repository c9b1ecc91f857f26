"""The result of `compare`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.comparison.ratios import ratio_bounds
from minfer_ig.counting.census import Census
from minfer_ig.display import estimates, scores
from minfer_ig.display.chart import Chart
from minfer_ig.display.estimates import Figures
from minfer_ig.display.exports import messages_of
from minfer_ig.display.scores import Scores
from minfer_ig.display.selection import View, descending
from minfer_ig.display.spreadsheet import MEANING, with_threshold
from minfer_ig.display.table import Table
from minfer_ig.display.text import headed, name_of
from minfer_ig.errors import InputError
from minfer_ig.inference.estimator import check_level
from minfer_ig.inference.result import figures_of, has_scale
from minfer_ig.messages import Option
from minfer_ig.nulls.result import scores_of
from minfer_ig.results.frames import with_notes
from minfer_ig.results.result import at_indices, basis_of, narrowed
from minfer_ig.results.uncertain import UncertainResult
from minfer_ig.runtime.progress import Progress, reporting, stage
from minfer_ig.wording import listed

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(UncertainResult):
    """Several results side by side. Get one from `compare`.

    Its chart is a forest plot of counts and estimates, or a line for each significance profile.
    Its `notes` and `warnings` are those of the results, each after its result's name.

    Attributes
    ----------
    family : Family
        The motifs of all the results.
    """

    _results: dict[Any, Any]
    _indices: np.ndarray  # results × motifs: the index in the result's own family, or -1

    @property
    def results(self) -> Mapping[Any, Any]:
        """The results under their names, as they were given."""
        return MappingProxyType(self._results)

    def summary(self, level: float = 0.95, *, progress: Progress = True) -> "pd.DataFrame":
        """The figures, unrounded. ``summary().loc[name]`` has those of one result.

        Parameters
        ----------
        level : float, default 0.95
            The confidence level of the intervals.
        progress : bool or callable, default True
            Whether to show a bar, or a function to call with the fraction that is done.

        Returns
        -------
        pandas.DataFrame
            One row for each result and motif. It has the `count` and the `concentration`, each
            with its low and high bound, and `supported`; an exact figure is its own bounds.
            For significances it has the columns of `Significance.summary`.
        """
        return self._figures(View(None, None, level=level, progress=progress)).drop(columns=MEANING)

    def ratio(
        self,
        a: Any,
        b: Any,
        *,
        of: str = "concentrations",
        level: float = 0.95,
        progress: Progress = True,
    ) -> "pd.DataFrame":
        """One result's figures over another's. They differ where the interval leaves out 1.

        The interval allows for the sampling of both, and takes the two samples as independent.
        It holds for each motif alone: among many, one in twenty may leave out 1 by chance.

        Parameters
        ----------
        a, b : str
            The names of two results that hold counts: the numerator and the denominator.
        of : {"concentrations", "counts"}, default "concentrations"
            Which figures to divide.
        level, progress
            As in `summary`.

        Returns
        -------
        pandas.DataFrame
            One row a motif: the `ratio`, and the `low` and `high` of its interval. `high` is
            infinite if b's figure may be 0, and 0 over 0 is NaN. Its ``attrs`` hold the two
            results' "notes" and "warnings".

        References
        ----------
        Zou and Donner, "Construction of confidence limits about effect measures: a general
        approach", Statistics in Medicine 27 (2008).
        """
        raise InputError(
            "Significances have no ratio, since a z-score grows with the graph: compare their "
            "profiles in the chart, or compare the graphs' counts or estimates."
        )

    def _each(self, rows: np.ndarray) -> Iterator[tuple[str, Any, np.ndarray]]:
        """Each result's name, the result, and the indices in it of these motifs."""
        for (name, result), indices in zip(self._results.items(), self._indices, strict=True):
            yield name_of(name), result, at_indices(indices, rows, -1)

    def _messages(self) -> tuple[str, ...]:
        own = (
            headed(f"{name_of(name)}: ", note)
            for name, result in self._results.items()
            for note in messages_of(result)
        )
        return (*self._notes, *own)

    def _stacked(self, motifs: "pd.Index", frames: list["pd.DataFrame"]) -> "pd.DataFrame":
        import pandas as pd

        names = pd.Index(list(self._results), tupleize_cols=False)
        index = pd.MultiIndex.from_product([names, motifs], names=["result", "motif"])
        notes = map(messages_of, self._results.values())
        return pd.concat(map(with_threshold, frames, notes)).set_axis(index)

    def _checked(self, view: View) -> str:
        """The quantity in view."""
        check_level(view.level)
        if view.truth is not None:
            raise InputError(
                "A comparison takes no ", Option("truth"), ": give compare that census too."
            )
        return self._quantity(view.of)


class CountComparison(Comparison):
    """A `Comparison` of censuses, estimates and approximations."""

    _QUANTITIES = ("concentrations", "counts")

    def ratio(
        self,
        a: Any,
        b: Any,
        *,
        of: str = "concentrations",
        level: float = 0.95,
        progress: Progress = True,
    ) -> "pd.DataFrame":
        names = list(self._results)
        for name in (a, b):
            if name not in names:
                offered = listed([repr(each) for each in names], word="or")
                raise InputError(f"No result here is named {name!r}: choose {offered}.")
        chosen = {name: self._results[name] for name in (a, b)}
        indices = self._indices[[names.index(name) for name in chosen]]
        both = replace(self, _results=chosen, _indices=indices)
        view = View(None, None, of, level, progress=progress)
        parts = list(both._parts(view, np.arange(len(self.family))).values())
        top, bottom = (np.array(part.estimate, float) for part in (parts[0], parts[-1]))
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = top / bottom
        low, high = ratio_bounds(top, _bounds(parts[0]), bottom, _bounds(parts[-1])).T
        if chosen[a] is chosen[b] or all(part.is_exact for part in parts):
            low = high = ratio
        return with_notes(self._frame(ratio=ratio, low=low, high=high), both._messages())

    ratio.__doc__ = Comparison.ratio.__doc__

    def _ranking(self) -> tuple[np.ndarray, str]:
        each = self._each(np.arange(len(self.family)))
        fractions = [at_indices(result.concentrations, indices) for _, result, indices in each]
        return descending(np.nansum(fractions, axis=0)), "most frequent"

    def _table(self, view: View) -> Table:
        rows = self._rows(view)
        quantities = [self._checked(view)] if view.columns is None else self._in_summary(view)
        parts = self._all_parts(view, quantities, rows.indices)
        return estimates.joint_table(rows, parts, self._what(listed(quantities)))

    def _chart(self, view: View) -> Chart:
        of, rows = self._checked(view), self._rows(view)
        return estimates.joint_chart(rows, self._parts(view, rows.indices), self._what(of))

    def _figures(self, view: View) -> "pd.DataFrame":
        import pandas as pd

        motifs, rows = self._rows_in_file(view)
        frames = [
            estimates.extended(
                pd.DataFrame(index=motifs),
                [replace(one, estimate=narrowed(one.estimate), bounds=_bounds(one)) for one in own],
            )
            for own in self._all_parts(view, self._in_summary(view), rows).values()
        ]
        return self._stacked(motifs, frames)

    def _what(self, figures: str) -> str:
        induced = all(getattr(result, "induced", True) for result in self._results.values())
        return "non-induced " * (not induced) + figures

    def _in_summary(self, view: View) -> list[str]:
        scaled = all(map(_has_scale, self._results.values()))
        return ["counts", "concentrations"][not scaled :] if view.of is None else [view.of]

    def _all_parts(
        self, view: View, quantities: list[str], rows: np.ndarray
    ) -> dict[str, list[Figures]]:
        """Each result's figures, for each of these quantities."""
        with reporting(view.progress, "Intervals") as report:
            fraction, parts = 1 / len(quantities), []
            for step, of in enumerate(quantities):
                part = stage(report, step * fraction, (step + 1) * fraction)
                parts.append(self._parts(replace(view, of=of, progress=part), rows))
        return {name: [each[name] for each in parts] for name in parts[0]}

    def _parts(self, view: View, rows: np.ndarray) -> dict[str, Figures]:
        of, fraction, parts = self._checked(view), 1 / len(self._results), {}
        with reporting(view.progress, "Intervals") as report:
            for step, (name, result, indices) in enumerate(self._each(rows)):
                if of == "counts" and not _has_scale(result):
                    raise InputError(
                        f"{name} was estimated from concentrations, so it has no counts: use ",
                        Option("of", "concentrations"),
                        ".",
                    )
                if isinstance(result, Census):
                    fill = np.nan if of != "counts" and not result.counts.any() else 0
                    values = at_indices(getattr(result, of), indices, fill)
                    parts[name] = Figures.exact(of, view.level, values, basis_of(result))
                else:
                    part = stage(report, step * fraction, (step + 1) * fraction)
                    parts[name] = figures_of(result, of, view.level, indices, part)
        return parts


class ProfileComparison(Comparison):
    """A `Comparison` of significances."""

    _QUANTITIES = ("profile", "ratio_profile", "z")

    def _quantity(self, of: str | None) -> str:
        """Beyond triads, scaled z-scores depend on a graph's size (Milo et al., 2004)."""
        return "ratio_profile" if of is None and self.family.size > 3 else super()._quantity(of)

    def _ranking(self) -> tuple[np.ndarray, str]:
        """First by how many results find a motif significant, and then by the profiles."""
        parts = self._scores(np.arange(len(self.family))).values()
        found = np.sum([part.is_significant for part in parts], axis=0)
        extent = np.nansum([part.summary[self._quantity(None)].abs() for part in parts], axis=0)
        ranking = np.lexsort((-extent, -found))
        return ranking[np.any([part.occurs for part in parts], axis=0)[ranking]], "most significant"

    def _table(self, view: View) -> Table:
        of, rows = self._checked(view), self._rows(view)
        return scores.joint_table(rows, self._scores(rows.indices), of)

    def _chart(self, view: View) -> Chart:
        of, rows = self._checked(view), self._rows(view)
        return scores.joint_chart(rows, self._scores(rows.indices), of)

    def _figures(self, view: View) -> "pd.DataFrame":
        self._checked(view)
        motifs, rows = self._rows_in_file(view)
        parts = self._scores(rows).values()
        return self._stacked(motifs, [one.summary.assign(**{MEANING: one.basis}) for one in parts])

    def _scores(self, rows: np.ndarray) -> dict[str, Scores]:
        return {name: scores_of(test, indices) for name, test, indices in self._each(rows)}


def _has_scale(result: Any) -> bool:
    return isinstance(result, Census) or has_scale(result)


def _bounds(figures: Figures) -> np.ndarray:
    return np.full((len(figures.estimate), 2), np.nan) if figures.bounds is None else figures.bounds
