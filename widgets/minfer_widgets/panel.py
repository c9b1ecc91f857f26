"""The panel: it joins the controls, the tabs and the runner."""

import sys
import warnings
from functools import partial
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import looks
from minfer_widgets.analyses import Analyses
from minfer_widgets.data import DataPicker
from minfer_widgets.form import Form, Settings
from minfer_widgets.pages import MatrixPage, Page
from minfer_widgets.runner import Job, Runner
from minfer_widgets.sources import Source, describe

HEADING = (
    '<span class="minfer-heading">Motif inference</span> <span class="minfer-remark">'
    "The motifs of a whole graph, from a random sample of its edges</span>"
)
READING = ("kind", "sign", "unsigned")  # the settings that bear on how a file is read
STALE = "The settings have changed since this was computed: press “{}” again."


class Panel(widgets.VBox):
    """Estimate, study and test the motifs of a graph by point and click.

    `graph` is anything that `minfer_ig.count` takes; without one the panel opens on an example.
    `result` is the latest result, and `code` the Python that gives it. The work runs on a
    thread unless `background=False`, which is the default in Colab: it shows no thread's updates.
    """

    def __init__(self, graph: Any = None, *, background: bool | None = None) -> None:
        if background is None:
            background = "google.colab" not in sys.modules
        # The panel shows every warning as a note, under the result that it concerns.
        warnings.filterwarnings("ignore", category=mi.SampleWarning, module=r"minfer_widgets\.")
        self.result: Any = None
        self.code = ""
        self._source: Source | None = None
        self._redrawing: Job | None = None
        self._runner = Runner(background)
        self._data = DataPicker(graph, self._data_changed)
        self._form = Form(self._setting_changed)
        self._analyses = Analyses(self._view_changed)
        self._pages = self._analyses.pages
        self._matrices = MatrixPage(self._form.settings)
        super().__init__([looks.style_sheet(), widgets.HTML(HEADING), self._top(), self._tabs()])
        self.add_class("minfer-panel")
        self._form.expect(from_file=self._data.is_file)
        self._runner.start(self._load, at_once=True)

    def estimate(self) -> None:
        """Press "Estimate"."""
        self._pressed(self._pages[0])

    def wait(self, timeout: float | None = None) -> Any:
        """Block until the panel is idle, and return `result`."""
        if not self._runner.wait(timeout):
            raise TimeoutError(f"The panel is still at work after {timeout} seconds.")
        return self.result

    def close(self) -> None:
        if hasattr(self, "_runner"):
            self._runner.abandon()
        super().close()

    def _top(self) -> Any:
        runner = self._runner
        actions = looks.row(self._pages[0].button, runner.cancel_button, runner.bar, runner.message)
        rows = [self._data.row, self._data.facts, self._form.whole, self._form.row, actions]
        return widgets.VBox(rows).add_class("minfer-form")

    def _tabs(self) -> Any:
        pages: list[Page | MatrixPage] = [*self._pages, self._matrices]
        self._tab = widgets.Tab([page.box for page in pages])
        for place, page in enumerate(pages):
            self._tab.set_title(place, page.title)
        for page in self._pages:
            page.button.on_click(lambda _, page=page: self._pressed(page))
        self._tab.selected_index = 0
        self._tab.observe(lambda _: self._view_changed(), "selected_index")
        return self._tab

    def _pressed(self, page: Page) -> None:
        self._tab.selected_index = self._pages.index(page)
        self._runner.start(partial(self._analyse, page, {}))

    def _data_changed(self) -> None:
        with self._runner.lock:
            self._runner.stop()
            self.result, self.code, self._source = None, "", None
            self._data.facts.value = ""
            for page in self._pages:
                page.clear()
            self._form.expect(from_file=self._data.is_file)
        if not self._data.is_blank:
            self._runner.start(self._load)

    def _setting_changed(self, name: str) -> None:
        if name in READING and self._data.is_file and not self._data.is_blank:
            self._runner.start(self._load)
        self._view_changed()

    def _view_changed(self) -> None:
        """Show the open page anew if that needs no counting; otherwise it waits for its button."""
        self._review()
        is_free = self._runner.job in (None, self._redrawing)
        if is_free and self._tab.selected_index in range(len(self._pages)):
            page = self._pages[self._tab.selected_index]
            if page.only_looks_differ(self._form.settings()):
                self._redrawing = self._runner.start(partial(self._analyse, page, page.values))

    def _review(self) -> None:
        """Bring the tabs in line with the settings."""
        with self._runner.lock:
            settings = self._form.settings()
            self._analyses.follow(settings.family)
            for page in self._pages:
                page.warn(self._objection(page, settings))
            if self._tab.selected_index == len(self._pages):
                self._matrices.refresh()

    def _objection(self, page: Page, settings: Settings) -> str:
        try:
            recipe = page.recipe(settings)
        except mi.InputError as error:
            return str(error)
        is_current = self._source is not None and page.code == recipe.code(self._source.code)
        return STALE.format(page.button.description) if page.code and not is_current else ""

    def _load(self, job: Job) -> tuple[Source, Settings]:
        """Read the graph, unless it is read already, and set the form by it."""
        job.begin("Reading the graph")
        with job.publishing():
            source = self._data.source(self._form.reading_options())
            if self._source is not None and self._source.key == source.key:
                return self._source, self._form.settings()
            self._source, self._data.facts.value = None, ""
        facts = describe(source.graph())
        with job.publishing():
            self._source = source
            self._data.facts.value = looks.facts(facts.headline, facts.notes)
            self._form.follow(facts)
            self._review()
            return source, self._form.settings()

    def _analyse(self, page: Page, known: dict[str, Any], job: Job) -> None:
        """Run the page's steps, but for those whose values are `known`, and show the result."""
        earlier = self._source
        source, settings = self._load(job)
        recipe = page.recipe(settings)
        known = known if source is earlier else {}
        variables = {"graph": source.graph()}
        for step in recipe.steps:
            progress = job.begin(step.activity or "Working")
            if step.code in known:
                variables[step.variable] = known[step.code]
            else:
                variables[step.variable] = step.run(variables, progress)
                known = {}  # the later steps may depend on this one

        def shown() -> None:
            self.result = variables[recipe.variable]
            self.code = page.code = recipe.code(source.code)
            page.values = {step.code: variables[step.variable] for step in recipe.steps}
            self._review()

        page.present(job, recipe, variables, shown)
