"""One job at a time, off the main thread. Only the newest job may touch the panel."""

import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from time import monotonic
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import markup
from minfer_widgets.controls import spell
from minfer_widgets.steps import Progress

SECONDS_BEFORE_A_FORECAST = 2

_current_job: ContextVar["Job | None"] = ContextVar("job", default=None)


class Superseded(Exception):
    """Raised inside a job that was cancelled, or that a newer one has replaced."""


class Job:
    def __init__(self, runner: "Runner") -> None:
        self.warnings: list[str] = []
        self._runner = runner

    @contextmanager
    def publishing(self) -> Iterator[None]:
        """Change widgets inside this block: it is not entered once the job is superseded."""
        with self._runner.lock:
            if self._runner.job is not self:
                raise Superseded
            yield

    def begin(self, activity: str) -> Progress:
        """Announce a stage of the work, and return its `progress=` function."""
        # The pace is measured from the first progress, since a stage may begin by compiling.
        first: tuple[float, float] | None = None

        def advance(share: float) -> None:
            nonlocal first
            forecast = ""
            if share > 0:
                first = first or (monotonic(), share)
                seconds, done = monotonic() - first[0], share - first[1]
                if seconds >= SECONDS_BEFORE_A_FORECAST and done > 0:
                    forecast = f" about {_duration(seconds * (1 - share) / done)} left"
            with self.publishing():
                self._runner.bar.value = round(share, 2)
                self._runner.message.value = markup.remark(f"{activity}…{forecast}")

        advance(0)
        return advance

    def warn(self, sentence: str) -> None:
        """Show a warning at once: the user may want to cancel."""
        with self.publishing():
            self.warnings.append(sentence)
            self._runner.warnings.value = markup.cautions(self.warnings)


class Runner:
    """Runs jobs, and owns the widgets that tell of them."""

    def __init__(self, background: bool) -> None:
        self.background = background
        self.lock = threading.RLock()
        self.job: Job | None = None
        self.bar = widgets.FloatProgress(min=0, max=1)
        self.cancel_button = widgets.Button(description="Cancel")
        self.cancel_button.on_click(lambda _: self.stop(markup.remark("Cancelled.")))
        self.message = markup.html().add_class("minfer-message")
        self.warnings = markup.html()
        self._idle = threading.Event()
        self.stop()

    def start(self, work: Callable[[Job], object], *, at_once: bool = False) -> Job:
        _relay_warnings()
        with self.lock:
            self.job = job = Job(self)
            self._idle.clear()
            self.warnings.value = ""
            markup.show(self.bar, True)
            markup.show(self.cancel_button, self.background)
        if self.background and not at_once:
            threading.Thread(target=self._run, args=(job, work), daemon=True).start()
        else:
            self._run(job, work)
        return job

    def stop(self, message: str = "") -> None:
        """Free the panel now. The job's thread ends at its next report of progress."""
        with self.lock:
            self.job = None
            self.message.value, self.warnings.value = message, ""
            markup.show(self.bar, False)
            markup.show(self.cancel_button, False)
            self._idle.set()

    def abandon(self) -> None:
        """End the job without touching a widget: they may be closed."""
        self.job = None
        self._idle.set()

    def wait(self, timeout: float | None) -> bool:
        return self._idle.wait(timeout)

    def _run(self, job: Job, work: Callable[[Job], object]) -> None:
        message, token = "", _current_job.set(job)
        with mi.spelling(spell):
            try:
                work(job)
            except Exception as error:  # whatever goes wrong, the panel says so and lives on
                message = markup.problem(error)
            finally:
                _current_job.reset(token)
                with suppress(Superseded), job.publishing():
                    self.stop(message)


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


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 2):.0f} seconds"
