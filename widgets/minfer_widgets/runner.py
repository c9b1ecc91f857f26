"""One job at a time, off the main thread. Only the newest job may touch the panel."""

import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_ig.wording import duration
from minfer_widgets import markup
from minfer_widgets.controls import spell
from minfer_widgets.steps import Outcome, Progress, Step, Values

SECONDS_BEFORE_A_FORECAST = 2
LIBRARYS_FORECAST = "will take"  # a warning with these words stands in for the panel's own forecast

_current_job: ContextVar["Job | None"] = ContextVar("job", default=None)


class Superseded(Exception):
    """Raised inside a job that was cancelled, or that a newer one has replaced."""


class Job:
    """The work on one step, and on those of its earlier ones that are not known."""

    def __init__(self, runner: "Runner", step: Step, accept: Callable[[Outcome], None]) -> None:
        self.step, self.accept = step, accept
        self.outcome = Outcome(step)
        self._runner = runner

    @contextmanager
    def publishing(self) -> Iterator[None]:
        """Change widgets inside this block: it is not entered once the job is superseded."""
        with self._runner.lock:
            if self._runner.job is not self:
                raise Superseded
            yield

    def run(self, known: Values) -> None:
        values = self.outcome.values
        for step in (*self.step.earlier, self.step):
            value = known[step.key] if step.key in known else step.call(values, self._begin(step))
            with self.publishing():
                values[step.key] = value

    def warn(self, sentence: str) -> None:
        """Show a warning at once: the user may want to cancel."""
        with self.publishing():
            self._warnings.append(sentence)
            self._runner.warnings.value = markup.cautions(self._warnings)

    def _begin(self, step: Step) -> Progress:
        """Announce a stage of the work, and return its `progress=` function."""
        # The pace is measured from the first progress, since a stage may begin by compiling.
        first: tuple[float, float] | None = None

        def advance(fraction: float) -> None:
            nonlocal first
            forecast = ""
            if fraction > 0 and LIBRARYS_FORECAST not in "".join(self._warnings):
                first = first or (monotonic(), fraction)
                seconds, done = monotonic() - first[0], fraction - first[1]
                if seconds >= SECONDS_BEFORE_A_FORECAST and done > 0:
                    forecast = f" about {duration(max(seconds * (1 - fraction) / done, 2))} left"
            with self.publishing():
                self._runner.bar.value = round(fraction, 2)
                activity = step.activity or "Working"
                self._runner.message.value = markup.remark(f"{activity}…{forecast}")

        with self.publishing():
            self._warnings = self.outcome.warnings.setdefault(step.key, [])
            self._runner.warnings.value = ""
        advance(0)
        return advance


class Runner:
    """Runs jobs, and owns the widgets that tell of them."""

    def __init__(self, background: bool, ended: Callable[[], None]) -> None:
        """`ended` is called when a job has handed over its outcome, and may start another."""
        self.background = background
        self.lock = threading.RLock()
        self.job: Job | None = None
        self.bar = widgets.FloatProgress(min=0, max=1)
        self.cancel_button = widgets.Button(description="Cancel")
        self.cancel_button.on_click(lambda _: self._end(self.job, markup.remark("Cancelled.")))
        self.message = markup.html().add_class("minfer-message")
        self.warnings = markup.html()
        self._ended = ended
        self._idle = threading.Event()
        self.stop()

    def start(self, step: Step, known: Values, accept: Callable[[Outcome], None]) -> None:
        """Replace any job by one that hands the step's outcome to `accept`. Hold the lock."""
        _relay_warnings()
        self.job = job = Job(self, step, accept)
        self._idle.clear()
        markup.show(self.bar, True)
        markup.show(self.cancel_button, self.background)
        if self.background:
            threading.Thread(target=self._run, args=(job, known), daemon=True).start()
        else:
            self._run(job, known)

    def stop(self) -> None:
        """Free the panel now. The job's thread ends at its next report of progress."""
        self.message.value = self.warnings.value = ""
        markup.show(self.bar, False)
        markup.show(self.cancel_button, False)
        self.abandon()

    def abandon(self) -> None:
        """End the job without touching a widget: they may be closed."""
        self.job = None
        self._idle.set()

    def wait(self, timeout: float | None) -> bool:
        return self._idle.wait(timeout)

    def _run(self, job: Job, known: Values) -> None:
        problem, token = markup.remark("Interrupted."), _current_job.set(job)
        try:
            with mi.spelling(spell):
                try:
                    job.run(known)
                    problem = ""
                except Exception as error:  # whatever goes wrong, the panel says so and lives on
                    problem = markup.problem(error)
        finally:
            _current_job.reset(token)
            self._end(job, problem)

    def _end(self, job: Job | None, problem: str) -> None:
        with self.lock:
            if job and job is self.job:
                self.job, job.outcome.problem = None, problem
                job.accept(job.outcome)
                self._ended()


class _Relay:
    """A `warnings.showwarning` that hands the library's warnings to the job that drew them."""

    def __init__(self, otherwise: Callable[..., None]) -> None:
        self._otherwise = otherwise

    def __call__(self, message: Any, category: type, *where: Any, **options: Any) -> None:
        job = _current_job.get()
        if job and issubclass(category, mi.SampleWarning):
            job.warn(str(message))
        else:
            self._otherwise(message, category, *where, **options)


def _relay_warnings() -> None:
    """`catch_warnings` would do, but it is not safe beside the notebook's own thread."""
    warnings.filterwarnings("always", category=mi.SampleWarning, module=r"minfer_widgets\.")
    if not isinstance(warnings.showwarning, _Relay):
        warnings.showwarning = _Relay(warnings.showwarning)
