"""The panel: it joins the form, the tabs and the runner.

State has three owners. `Form` has what outlasts a graph, `GraphForm` what describes one graph, and
each `Tab` its question's controls and its answer. The panel keeps no settings of its own: after
every event, `_update` works out from those three what to show and what to run.
"""

import sys
from dataclasses import replace
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import markup
from minfer_widgets.controls import spell
from minfer_widgets.exhibits import Exhibit
from minfer_widgets.form import Form
from minfer_widgets.kept import KeptResults
from minfer_widgets.questions import (
    COMPARISON,
    COUNTS,
    ESTIMATES,
    QUESTIONS,
    SIGNIFICANCE,
    Question,
)
from minfer_widgets.runner import Runner
from minfer_widgets.settings import NoGraph, Settings
from minfer_widgets.steps import Outcome, Step, Values, program
from minfer_widgets.tab import Tab
from minfer_widgets.units import UNITS


class Panel(widgets.VBox):
    """Count, estimate, test and compare the motifs of graphs by point and click.

    Parameters
    ----------
    graph : graph or path, optional
        Anything that `minfer_ig.count` takes. Without one, the panel opens on an example.
    background : bool, optional
        Whether the work runs on a thread, so that it can be cancelled. By default it does,
        except in Colab, which shows no updates from a thread.

    Attributes
    ----------
    result : object or None
        The latest result, such as a `Census` or an `Estimate`. It is None until there is one,
        and again when the data changes.
    code : str
        The Python that gives `result`.

    Examples
    --------
    >>> import minfer_ig as mi
    >>> from minfer_widgets import Panel, example
    >>> panel = Panel(example("karate club"))
    >>> panel.estimate()
    >>> isinstance(panel.wait(), mi.Estimate)
    True
    """

    def __init__(self, graph: Any = None, *, background: bool | None = None) -> None:
        if background is None:
            background = "google.colab" not in sys.modules
        self.result: Any = None
        self.code = ""
        self._runner = runner = Runner(False, self._update)
        self._form = Form(graph, runner.lock, self._update)
        self._tabs = {question: Tab(question, runner.lock, self._update) for question in QUESTIONS}
        self._kept = KeptResults(self._update)
        self._source: Any = None  # the key of the graph that the tabs' answers are for
        self._data: Any = None  # the same, however it is read
        self._chosen: Question | None = None  # until the user chooses a tab, the graph does
        self._pressed: Tab | None = None  # the tab whose button was pressed, until its job ends

        self._bar = widgets.ToggleButtons().add_class("minfer-tabs")
        self._bar.observe(self._tab_chosen, "value")
        self._button = widgets.Button(button_style="primary")
        self._button.on_click(lambda _: self._press(self._tab))
        self._keep_button = widgets.Button()
        self._keep_button.on_click(lambda _: self._keep())
        self._trial_buttons = {unit: widgets.Button() for unit in UNITS}
        for unit, button in self._trial_buttons.items():
            button.on_click(lambda _, unit=unit: self._try(unit))
        self._controls, self._listing, self._trials, self._saving = (markup.row() for _ in range(4))
        self._heading, self._notice, self._body, self._files, self._python = (
            markup.html() for _ in range(5)
        )
        status = markup.row(self._button, runner.cancel_button, runner.bar, runner.message)
        parts = [self._heading, self._kept.box, self._controls, status, runner.warnings]
        parts += [self._notice, self._trials, self._listing, self._body, self._saving, self._python]
        self._page = widgets.VBox(parts).add_class("minfer-page")
        for part in (self._trials, self._body, self._saving, self._python):
            part.add_class("minfer-answer")
        self._body.add_class("minfer-figures")
        super().__init__(
            [markup.style_sheet(), markup.Script(), self._form.box, self._bar, self._page]
        )
        self.add_class("minfer-panel")
        self._update()  # the first graph is read before the panel is shown
        runner.background = background

    def estimate(self) -> None:
        """Open the Estimates tab and press its button. `wait` gives the result."""
        with self._runner.lock:
            self._chosen = ESTIMATES
            self._press(self._tabs[ESTIMATES])

    def wait(self, timeout: float | None = None) -> Any:
        """Block until the panel is idle.

        Parameters
        ----------
        timeout : float, optional
            The most seconds to wait. By default there is no limit.

        Returns
        -------
        object or None
            The panel's `result`.

        Raises
        ------
        TimeoutError
            If the panel is still at work after `timeout`.
        """
        if not self._runner.wait(timeout):
            raise TimeoutError(f"The panel is still at work after {timeout} seconds.")
        return self.result

    def close(self) -> None:
        """End any work, and remove the panel from the page."""
        if hasattr(self, "_runner"):
            self._runner.abandon()
        super().close()

    # What the user does

    def _press(self, tab: Tab) -> None:
        with self._runner.lock:
            self._form.graph.look_again()
            self._review()
            self._pressed = tab
            if tab.has_failed:
                tab.latest = None
            self._update()

    def _tab_chosen(self, change: Any) -> None:
        with self._runner.lock:
            if change.new is not self._tab.question:
                self._chosen = change.new
                self._update()

    def _keep(self) -> None:
        with self._runner.lock:
            outcome, facts = self._tab.outcome, self._form.graph.facts
            if facts and outcome and _can_keep(outcome.value) and outcome not in self._kept:
                self._kept.add(outcome, facts.source)

    def _try(self, unit: str) -> None:
        with self._runner.lock:
            outcome = self._tab.outcome
            if outcome and outcome.value and (p := outcome.value.trials.get(unit)):
                self._tabs[ESTIMATES].controls.set("unit", unit)
                self._tabs[ESTIMATES].controls.set("p", p)
                self.estimate()

    # What runs

    def _update(self) -> None:
        with self._runner.lock:
            self._review()
            job, runner = self._next_job(), self._runner
            self._page.layout.min_height = job and "600px"  # or the page would scroll in a redraw
            if job is None:
                runner.stop()
            elif not (runner.job and _same_result(runner.job.step, job[0])):
                runner.start(job[0], self._known(), job[1])

    def _next_job(self) -> tuple[Step, Any] | None:
        """Read the graph; else answer the button; else redraw what needs no counting."""
        graph, tab, pressed = self._form.graph, self._tab, self._pressed
        if step := graph.unread:
            return step, graph.accept
        if pressed and pressed.step and not pressed.outcome and not pressed.has_failed:
            return pressed.step, pressed.accept
        self._pressed = None
        if tab.step and not tab.outcome:
            known = self._known()
            if all(step.key in known for step in tab.step.earlier if step.activity):
                return tab.step, tab.accept
        return None

    def _known(self) -> Values:
        """Every value that is at hand. Only those behind the latest answers are held on to."""
        outcomes = [tab.latest for tab in self._tabs.values() if tab.latest]
        known = {key: value for outcome in outcomes for key, value in outcome.values.items()}
        if facts := self._form.graph.facts:
            known[facts.source.step.key] = facts.graph
        return known

    # What is shown

    def _review(self) -> None:
        """Bring the page in line with the settings."""
        with mi.spelling(spell):
            settings = replace(self._form.review(""), kept=self._kept.chosen)
            self._follow_the_graph()
            self._offer_tabs(settings)
            pressed, known = self._pressed, self._known()
            asked = pressed and pressed.step
            for tab in filter(None, {self._tab, pressed}):
                tab.review(settings, known)
            if pressed and asked and not (pressed.step and _same_result(pressed.step, asked)):
                self._pressed = None  # its settings were changed, so its answer could not be shown
            self._show(self._tab, settings)
            self._form.review(self._notice.value + self._body.value)

    def _follow_the_graph(self) -> None:
        source = self._form.graph.source
        if (key := source and source.step.key) != self._source:
            self._source, self._pressed, self.result, self.code = key, None, None, ""
            for tab in self._tabs.values():
                tab.latest = tab.step = None
        if self._data is not self._form.graph.data:
            self._data = self._form.graph.data
            self._tabs[SIGNIFICANCE].controls.set("null", "")  # which takes the null files away

    def _offer_tabs(self, settings: Settings) -> None:
        offered = [each for each in QUESTIONS if settings.whole or not each.needs_whole]
        first = COUNTS if settings.whole and not self._form.graph.is_example else ESTIMATES
        self._tab = self._tabs[self._chosen if self._chosen in offered else first]
        if self._pressed and self._pressed.question not in offered:
            self._pressed = self._tab  # the file turned out to be a sample
        options = tuple((question.tab, question) for question in offered)
        if self._bar.options != options:
            self._bar.unobserve(self._tab_chosen, "value")
            self._bar.options, self._bar.value = options, self._tab.question
            self._bar.observe(self._tab_chosen, "value")
        self._bar.value = self._tab.question

    def _show(self, tab: Tab, settings: Settings) -> None:
        question, outcome = tab.question, tab.outcome
        purpose = question.purpose_for_a_sample * (not settings.whole) or question.purpose
        self._heading.value = markup.heading(question.title, purpose)
        markup.show(self._kept.box, question is COMPARISON)
        markup.fill(self._controls, [tab.controls.box] * bool(tab.controls.values))
        markup.fill(self._listing, [tab.listing.box] * bool(tab.listing.values))
        self._button.description = question.action or "Try again"
        markup.show(self._button, bool(question.action or (outcome and outcome.problem)))
        self._notice.value = self._notice_of(tab)

        exhibit = outcome and outcome.value
        self._body.value = exhibit.html if exhibit else ""
        trials = exhibit.trials if exhibit else {}
        for unit, p in trials.items():
            self._trial_buttons[unit].description = f"Try {UNITS[unit].plural} at p = {p}"
        markup.fill(self._trials, [self._trial_buttons[unit] for unit in trials])
        self._offer_saving(outcome if exhibit else None)

    def _notice_of(self, tab: Tab) -> str:
        outcome, graph = tab.outcome, self._form.graph
        if isinstance(tab.objection, NoGraph) and (graph.source or graph.problem):
            return ""  # it is being read, or the form says why it could not be
        if tab.objection:
            return markup.cautions([str(tab.objection)])
        if outcome is None:
            must_count = tab.step and tab.step.subject.key not in self._known()
            is_out_of_date = must_count and tab.latest and tab is not self._pressed
            words = f"The settings have changed: press {tab.question.action} for their figures."
            return markup.remark(words) if is_out_of_date and tab.question.action else ""
        # Of the warnings, only those about the drawing are not in the table already.
        in_table = getattr(outcome.value and outcome.value.result, "warnings", ())
        warnings = outcome.warnings.get(outcome.step.key, ())
        return outcome.problem or markup.cautions(w for w in warnings if w not in in_table)

    def _offer_saving(self, outcome: Outcome | None) -> None:
        if outcome is None:
            self._files.value = self._python.value = ""
            markup.fill(self._saving, [])
            return
        exhibit = outcome.value
        code = program(outcome.code_of(outcome.step.earlier), exhibit.code)
        if exhibit.result is not None:
            self.result, self.code = exhibit.result, code
        self._python.value = markup.folded("The same in Python", code)
        self._files.value = markup.downloads(exhibit.provenance.stem, exhibit.files)
        is_kept = self._keep_button.disabled = outcome in self._kept
        self._keep_button.description = "Kept: see Compare" if is_kept else "Keep to compare"
        markup.fill(self._saving, [self._files, *[self._keep_button] * _can_keep(exhibit)])


def _same_result(one: Step, other: Step) -> bool:
    """Whether two answers differ at most in their view."""
    return one.subject.key == other.subject.key


def _can_keep(exhibit: Exhibit | None) -> bool:
    comparable = mi.Census | mi.Approximation | mi.Estimate | mi.Significance
    return exhibit is not None and isinstance(exhibit.result, comparable)
