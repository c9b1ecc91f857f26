"""The tabs: one kind for an analysis with its table, figure, files and Python; one for matrices."""

import io
import threading
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import looks
from minfer_widgets.form import Settings
from minfer_widgets.recipes import Recipe
from minfer_widgets.runner import Job
from minfer_widgets.steps import call_text, given, values_of

# A cancelled job may still be drawing, and Matplotlib is not made for two threads.
_DRAWING = threading.Lock()


class Page:
    """One analysis. `recipe` turns the settings, and the page's own controls, into steps."""

    def __init__(
        self,
        title: str,
        action: str,
        purpose: str,
        recipe: Callable[[Settings], Recipe],
        controls: Sequence[Any] = (),
    ) -> None:
        self.title, self.recipe, self.controls = title, recipe, controls
        self.button = widgets.Button(description=action, button_style="primary")
        self.code = ""
        self.values: dict[str, Any] = {}  # of the steps that gave what is shown, by their code
        self._purpose = looks.remark(purpose)
        self._notice, self._body, self._files, self._python = (widgets.HTML() for _ in range(4))
        own_row = [looks.row(*controls, self.button)] if controls else []
        self.box = widgets.VBox([*own_row, self._notice, self._body, self._files, self._python])
        self.box.add_class("minfer-page")
        self.clear()

    def clear(self) -> None:
        self.code, self.values = "", {}
        self._body.value = self._purpose
        self._files.value = self._python.value = ""
        self.warn("")

    def warn(self, sentence: str) -> None:
        """Say why what is shown does not answer the settings, or that it does, with ''."""
        self._notice.value = sentence and looks.caution(sentence)
        looks.show(self._notice, bool(sentence))
        dim = self._body.add_class if sentence and self.code else self._body.remove_class
        dim("minfer-stale")

    def only_looks_differ(self, settings: Settings) -> bool:
        """Whether the settings ask for another view of what has been counted already."""
        try:
            recipe = self.recipe(settings)
        except mi.InputError:
            return False
        counted = all(step.code in self.values for step in recipe.steps if step.is_dear)
        return counted and not self.code.endswith(recipe.code("").split("\n\n")[-1])

    def present(
        self, job: Job, recipe: Recipe, variables: dict[str, Any], shown: Callable[[], None]
    ) -> None:
        """Show the result with its files. `shown` is called as it appears."""
        result = variables[recipe.variable]
        options, stem = values_of(recipe.table, variables), self.title.lower()
        if recipe.has_intervals:
            table = result.to_html(**options, progress=job.begin("Computing intervals"))
            csv = result.to_csv(**options)
            stem += f"-top-{options['top']}" if options.get("top") else ""
        else:
            table, csv = result.to_html(**options), result.to_csv()
        job.begin("Drawing")
        svg, pdf = _figures(result, recipe.inches, values_of(recipe.figure, variables))
        latex = result.to_latex(standalone=True, **options)
        files = {"csv": csv.encode(), "pdf": pdf, "tex": latex.encode()}
        with job.publishing():
            shown()
            self._body.value = looks.beside(table, svg, f"{self.title}: the table as a chart")
            self._files.value = looks.downloads(stem, files)
            self._python.value = looks.listing("The same in Python", self.code)


class MatrixPage:
    """P and its inverse. They need no graph and take no time, so they follow the settings."""

    title = "Matrices"

    def __init__(self, settings: Callable[[], Settings]) -> None:
        self._settings = settings
        self._inverse = widgets.Dropdown(
            description="Matrix",
            options=[("P: from graph to sample", False), ("P⁻¹: from sample to graph", True)],
        )
        self._numeric = widgets.Dropdown(
            description="Entries", options=[("symbolic", False), ("at this p", True)]
        )
        self._order = widgets.Dropdown(
            description="Order", options=[("the library's", "family"), ("the paper's", "paper")]
        )
        self._labels = widgets.Dropdown(
            description="Labels in LaTeX", options=["drawings", "names", "numbers", "none"]
        )
        controls = {self._inverse: 16, self._numeric: 8, self._order: 9, self._labels: 8.5}
        for control in controls:
            control.observe(lambda _: self.refresh(), "value")
        self._parts = [widgets.HTML() for _ in range(4)]
        row = looks.row(*(looks.field(control, f"{em}em") for control, em in controls.items()))
        self.box = widgets.VBox([row, *self._parts]).add_class("minfer-page")

    def refresh(self) -> None:
        try:
            parts = self._render(self._settings())
        except mi.InputError as error:
            parts = [looks.problem(error), "", "", ""]
        for widget, html in zip(self._parts, parts, strict=True):
            widget.value = html

    def _render(self, settings: Settings) -> list[str]:
        family = settings.family
        is_numbered = family.motifs[0].paper_id is not None
        looks.show(self._order, is_numbered)
        options = given(
            inverse=self._inverse.value or None,
            p=settings.p if self._numeric.value else None,
            order="paper" if is_numbered and self._order.value == "paper" else None,
        )
        typeset = options | {"labels": self._labels.value}
        unit = {"unit": "arc"} if family.unit == "arc" else {}
        code = (
            "import minfer_ig as mi\n\n"
            f"family = {call_text('mi.family', [family.kind, family.size], unit)}\n"
            f"print({call_text('family.to_latex', [], typeset)})"
        )
        document = family.to_latex(standalone=True, **typeset).encode()
        return [
            family.to_html(**options),
            looks.downloads("P-inverse" if self._inverse.value else "P", {"tex": document}),
            looks.listing("LaTeX to paste", family.to_latex(**typeset), unfolded=False),
            looks.listing("The same in Python", code),
        ]


def _figures(result: Any, inches: float, options: dict[str, Any]) -> list[bytes]:
    """The result's chart as SVG and as PDF, made without pyplot and its global state."""
    from matplotlib.figure import Figure

    pictures = {"svg": io.BytesIO(), "pdf": io.BytesIO()}
    with _DRAWING:
        figure = Figure((6.2, inches), layout="constrained")
        result.plot(figure.add_subplot(), **options)
        for ending, picture in pictures.items():
            figure.savefig(picture, format=ending)
    return [picture.getvalue() for picture in pictures.values()]
