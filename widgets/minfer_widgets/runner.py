"""One job at a time, off the main thread. Only the newest job may touch the panel."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import ipywidgets as widgets

from minfer_widgets import looks
from minfer_widgets.steps import Progress


class Superseded(Exception):
    """Raised inside a job that was cancelled, or that a newer one has replaced."""


class Job:
    def __init__(self, runner: "Runner") -> None:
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
        with self.publishing():
            self._runner.message.value = looks.remark(f"{activity}…")
            self._runner.bar.value = 0
        return self._advance

    def _advance(self, share: float) -> None:
        with self.publishing():
            self._runner.bar.value = round(share, 2)


class Runner:
    """Runs jobs, and owns the widgets that tell of them: a bar, Cancel and a message."""

    def __init__(self, background: bool) -> None:
        self.background = background
        self.lock = threading.RLock()
        self.job: Job | None = None
        self.bar = widgets.FloatProgress(min=0, max=1)
        self.cancel_button = widgets.Button(description="Cancel")
        self.cancel_button.on_click(lambda _: self.stop(looks.remark("Cancelled.")))
        self.message = widgets.HTML().add_class("minfer-message")
        self._idle = threading.Event()
        self.stop()

    def start(self, work: Callable[[Job], object], *, at_once: bool = False) -> Job:
        with self.lock:
            self.job = job = Job(self)
            self._idle.clear()
            looks.show(self.bar, True)
            looks.show(self.cancel_button, self.background)
        if self.background and not at_once:
            threading.Thread(target=self._run, args=(job, work), daemon=True).start()
        else:
            self._run(job, work)
        return job

    def stop(self, message: str = "") -> None:
        """Free the panel now. The job's thread ends at its next report of progress."""
        with self.lock:
            self.job = None
            self.message.value = message
            looks.show(self.bar, False)
            looks.show(self.cancel_button, False)
            self._idle.set()

    def abandon(self) -> None:
        """End the job without touching a widget: they may be closed."""
        self.job = None
        self._idle.set()

    def wait(self, timeout: float | None) -> bool:
        return self._idle.wait(timeout)

    def _run(self, job: Job, work: Callable[[Job], object]) -> None:
        message = ""
        try:
            work(job)
        except Exception as error:  # whatever goes wrong, the panel says so and lives on
            message = looks.problem(error)
        finally:
            with suppress(Superseded), job.publishing():
                self.stop(message)
