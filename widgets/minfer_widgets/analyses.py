"""The four analyses that the panel offers, each with its own controls."""

from collections.abc import Callable

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import looks, recipes
from minfer_widgets.pages import Page


class Analyses:
    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed = changed
        self._following = False
        self._motif = widgets.Dropdown(description="Motif")
        self._drawing = widgets.HTML()
        self.pages = [_estimates(), _accuracy(), _significance(), self._vertices()]
        for page in self.pages:
            for control in page.controls:
                if control is not self._drawing:
                    control.observe(lambda _: self._edited(), "value")

    def follow(self, family: mi.Family) -> None:
        """Offer the family's motifs, and draw the one that is chosen."""
        if self._following:
            return
        self._following = True
        try:
            options = tuple((_label(motif), motif.name) for motif in family.motifs)
            if self._motif.options != options:
                self._motif.options = options
                self._motif.value = family.names[-1 if len(family) == 2 else 0]
            self._drawing.value = family.motifs[family.index(self._motif.value)].to_svg(42)
        finally:
            self._following = False

    def _edited(self) -> None:
        if not self._following:
            self._changed()

    def _vertices(self) -> Page:
        top = widgets.Dropdown(description="How many", options=[5, 10, 20, 50], value=10)
        return Page(
            "Vertices",
            "Find vertices",
            "Which vertices lie in a motif most often: exactly in a whole graph, and estimated "
            "from a sample.",
            lambda settings: recipes.vertices(settings, self._motif.value, top.value),
            [looks.field(self._motif, "16em"), self._drawing, looks.field(top, "6em")],
        )


def _label(motif: mi.Motif) -> str:
    """The name, and the nickname that follows the motif's number if it has one."""
    return ", ".join((motif.name, *motif.aliases[1:]))


def _estimates() -> Page:
    purpose = (
        "Press “Estimate” to see how many of each motif the whole graph has, with intervals. "
        "The first run after installing takes longer, since it compiles the counters."
    )
    return Page("Estimates", "Estimate", purpose, recipes.estimate)


def _accuracy() -> Page:
    runs = widgets.IntText(100, description="Samples")
    error = widgets.Dropdown(
        description="Error", options=[("relative (NRMSE)", "nrmse"), ("absolute (RMSE)", "rmse")]
    )
    return Page(
        "Accuracy",
        "Run study",
        "How far off the concentrations are at this p: the whole graph is sampled many times, "
        "and each estimate is compared with the truth.",
        lambda settings: recipes.study(settings, runs.value, error.value),
        [looks.field(runs, "7em"), looks.field(error, "11.5em")],
    )


def _significance() -> Page:
    nulls = widgets.IntText(200, description="Null graphs")
    bars = widgets.Dropdown(description="Bars", options=[("z-scores", "z"), ("profile", "profile")])
    return Page(
        "Significance",
        "Run test",
        "Which motifs are commoner, or rarer, than in random graphs with the same degrees.",
        lambda settings: recipes.significance(settings, nulls.value, bars.value),
        [looks.field(nulls, "7em"), looks.field(bars, "8em")],
    )
