"""The panel: it joins the form, the questions and the runner."""

import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import markup
from minfer_widgets.controls import CONTROLS
from minfer_widgets.exhibits import Exhibit
from minfer_widgets.form import DATA, READING, Form, Settings
from minfer_widgets.kept import KeptResults
from minfer_widgets.listing import LISTING, is_long
from minfer_widgets.questions import COMPARISON, COUNTS, ESTIMATES, QUESTIONS, Question, count_step
from minfer_widgets.runner import Job, Runner
from minfer_widgets.sources import Source, describe
from minfer_widgets.steps import Step, Values, program

STALE = "The settings have changed since this was computed, so it cannot be saved."
MOST_MOTIFS_OFFERED = 500


@dataclass(frozen=True)
class Answer:
    """The last step of a question, and the values of all its steps."""

    step: Step
    values: Values

    @property
    def exhibit(self) -> Exhibit:
        return self.values[self.step.key]

    @property
    def code(self) -> str:
        return program(*(step.code for step in self.step.earlier), self.exhibit.code)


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
        self._question = COUNTS
        self._answers: dict[Question, Answer] = {}
        self._is_unfolded = False  # the other questions wait for the first answer
        self._redrawing: Job | None = None
        self._runner = Runner(background)
        self._form = Form(graph, self._runner.lock, self._edited)
        self._kept = KeptResults(self._update)

        self._tabs = widgets.ToggleButtons().add_class("minfer-tabs")
        self._tabs.observe(self._tab_chosen, "value")
        self._button = widgets.Button(button_style="primary")
        self._button.on_click(lambda _: self._press())
        self._keep_button = widgets.Button()
        self._keep_button.on_click(lambda _: self._keep())
        self._controls, self._listing = markup.row(), markup.row()
        self._heading, self._notice, self._body, self._files, self._python = (
            markup.html() for _ in range(5)
        )
        self._saving = markup.row(self._files, self._keep_button)
        runner = self._runner
        status = markup.row(self._button, runner.cancel_button, runner.bar, runner.message)
        parts = [self._heading, self._kept.box, self._controls, status, runner.warnings]
        parts += [self._notice, self._listing, self._body, self._saving, self._python]
        page = widgets.VBox(parts).add_class("minfer-page")
        super().__init__([markup.style_sheet(), self._form.box, self._tabs, page])
        self.add_class("minfer-panel")
        self._review()
        self._runner.start(self._load, at_once=True)

    def estimate(self) -> None:
        """Open the Estimates tab and press its button. `wait` gives the result."""
        with self._runner.lock:
            self._question, self._is_unfolded = ESTIMATES, True
            self._review()
        self._press()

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

    def _press(self) -> None:
        self._runner.start(partial(self._answer, self._question))

    def _tab_chosen(self, change: Any) -> None:
        if change.new not in (None, self._question):
            self._question = change.new
            self._update()

    def _keep(self) -> None:
        with self._runner.lock:
            answer = self._answers.get(self._question)
            if answer and self._is_current(answer) and answer.step.arguments[0] not in self._kept:
                exhibit = answer.exhibit
                self._kept.add(answer.step.arguments[0], exhibit.result, exhibit.provenance)

    def _edited(self, name: str) -> None:
        if name in DATA:
            self._runner.stop()
            self.result, self.code, self._answers = None, "", {}
            self._form.follow(None)
        if name in (*DATA, *READING) and self._unread_source():
            self._form.follow(None)
            self._review()
            self._runner.start(self._reload)
        else:
            self._update()

    # What the panel shows

    def _update(self) -> None:
        """Answer anew if that needs no counting; otherwise the question waits for its button."""
        with self._runner.lock:
            self._review()
            if self._runner.job not in (None, self._redrawing):
                return
            if step := self._step_to_redraw():
                self._redrawing = self._runner.start(partial(self._run, self._question, step))
            else:
                self._runner.stop()  # its error, if any, was about other settings

    def _step_to_redraw(self) -> Step | None:
        with suppress(mi.InputError):
            step, known = self._question.ask(self._settings()), self._known()
            answer = self._answers.get(self._question)
            is_counted = all(each.key in known for each in step.earlier if each.activity)
            if is_counted and not (answer and answer.step.key == step.key):
                return step
        return None

    def _review(self) -> None:
        """Bring the page in line with the settings."""
        self._offer_questions()
        self._offer_motifs()
        question, form = self._question, self._form
        is_unfolded = self._is_unfolded or form["more"]
        markup.show(self._tabs, is_unfolded)
        markup.show(self._kept.box, question is COMPARISON)
        has_controls = is_unfolded and (question is not COMPARISON or self._kept.are_counts)
        markup.fill(self._controls, form.controls(question.controls * has_controls))
        purpose = question.purpose_for_a_sample * (not form["whole"]) or question.purpose
        self._heading.value = markup.heading(question.title, purpose)
        self._button.description = question.action
        markup.show(self._button, bool(question.action))

        answer = self._answers.get(question)
        is_current = answer is not None and self._is_current(answer)
        self._notice.value = markup.cautions(
            [self._objection(), STALE * bool(answer and not is_current)]
        )
        has_long_list = answer is not None and is_long(answer.exhibit.motifs)
        markup.fill(self._listing, form.controls(LISTING * has_long_list))
        self._body.value = answer.exhibit.html if answer else ""
        (self._body.remove_class if is_current else self._body.add_class)("minfer-stale")
        self._offer_saving(answer if is_current else None)

    def _offer_questions(self) -> None:
        offered = [
            question
            for question in QUESTIONS
            if (self._form["whole"] or not question.needs_whole)
            and (self._kept or question is not COMPARISON)
        ]
        if self._question not in offered or not (self._is_unfolded or self._form["more"]):
            self._question = offered[0]
        options = tuple((question.tab, question) for question in offered)
        if self._tabs.options != options:
            chosen = self._question
            self._tabs.unobserve(self._tab_chosen, "value")
            self._tabs.options, self._tabs.value = options, chosen
            self._tabs.observe(self._tab_chosen, "value")
        self._tabs.value = self._question

    def _offer_motifs(self) -> None:
        """Those that occur, the commonest first, once the graph is counted; until then, all."""
        choices = dict(CONTROLS["motif"].choices)
        with suppress(mi.InputError):
            settings = self._settings()
            census = self._known().get(count_step(settings).key)
            if census is not None:
                ranked = (-census.counts).argsort(kind="stable")[:MOST_MOTIFS_OFFERED]
                motifs = [census.family.motifs[at] for at in ranked if census.counts[at]]
            else:
                family = () if settings.types else mi.family(settings["kind"], settings["size"])
                motifs = getattr(family, "motifs", [])
            choices |= {", ".join((m.name, *m.aliases[1:])): m.name for m in motifs}
        self._form.offer("motif", choices)

    def _offer_saving(self, answer: Answer | None) -> None:
        markup.show(self._saving, answer is not None)
        self._python.value = markup.folded("The same in Python", answer.code) if answer else ""
        if answer is None:
            self._files.value = ""
            return
        exhibit = answer.exhibit
        self._files.value = markup.downloads(exhibit.provenance.stem, exhibit.files)
        is_comparable = isinstance(exhibit.result, mi.Census | mi.Estimate | mi.Significance)
        markup.show(self._keep_button, is_comparable)
        is_kept = self._keep_button.disabled = answer.step.arguments[0] in self._kept
        self._keep_button.description = "Kept: see Compare" if is_kept else "Keep to compare"

    def _objection(self) -> str:
        """Why the question cannot be asked as the form stands, if it is not for want of data."""
        try:
            self._question.ask(self._settings())
        except mi.InputError as error:
            return str(error) if self._form.facts or not self._question.action else ""
        return ""

    def _is_current(self, answer: Answer) -> bool:
        with suppress(mi.InputError):
            return answer.step.key == self._question.ask(self._settings()).key
        return False

    def _settings(self) -> Settings:
        return self._form.settings(self._kept.chosen)

    def _known(self) -> Values:
        """Every value that is at hand. Only those behind the present answers are held on to."""
        known = {k: v for answer in self._answers.values() for k, v in answer.values.items()}
        if facts := self._form.facts:
            known[facts.source.step.key] = facts.graph
        return known

    # The jobs

    def _unread_source(self) -> Source | None:
        source, facts = self._form.source(), self._form.facts
        return None if source and facts and facts.source.step.key == source.step.key else source

    def _load(self, job: Job) -> bool:
        """Read the graph, unless it is read already, and set the form by it."""
        with job.publishing():
            source = self._unread_source()
        if source is None:
            return True
        try:
            graph = source.step.call({}, job.begin)
            facts, failure = describe(source, graph, job.warnings), ""
        except Exception as error:  # it stays with the data, whatever else is changed
            facts, failure = None, markup.problem(error)
        with job.publishing():
            self._form.follow(facts, failure)
            self._review()
        return facts is not None

    def _reload(self, job: Job) -> None:
        self._load(job)
        with job.publishing():
            self._finish(job)

    def _answer(self, question: Question, job: Job) -> None:
        if self._load(job):
            with job.publishing():
                step = question.ask(self._settings())
            self._run(question, step, job)

    def _run(self, question: Question, step: Step, job: Job) -> None:
        with job.publishing():
            known = self._known()
        answer = Answer(step, step.run(known, job.begin))
        with job.publishing():
            self._answers[question], self._is_unfolded = answer, True
            if answer.exhibit.result is not None:
                self.result, self.code = answer.exhibit.result, answer.code
            self._finish(job)

    def _finish(self, job: Job) -> None:
        """The view may have changed while the job ran."""
        self._redrawing = job
        self._update()
