"""What `progress=` means: True for a bar after two seconds, False for none, or a function.

The bar gives the time left. It shows on a terminal or in a notebook, and never in a log.
A function is called with the fraction of the work done, from the caller's thread and several
times a second. An exception that it raises stops the work and reaches the caller.
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from minfer_ig.errors import invalid

Report = Callable[[float], object]
Progress = bool | Report | None

BAR_DELAY_SECONDS = 2.0


def silent(fraction: float) -> None:
    """The report that tells nobody."""


def stage(report: Report, start: float, end: float) -> Report:
    """The report of a step that takes the work from one fraction to another."""
    return lambda fraction: report(start + (end - start) * fraction)


@contextmanager
def plain_interrupts() -> Iterator[None]:
    """Numba wraps a Ctrl-C that arrives while a kernel returns an array in SystemErrors."""
    try:
        yield
    except SystemError as error:
        cause: BaseException | None = error
        while isinstance(cause, SystemError):
            cause = cause.__cause__ or cause.__context__
        if isinstance(cause, KeyboardInterrupt):
            raise KeyboardInterrupt from None
        raise


@contextmanager
def reporting(progress: Progress, title: str) -> Iterator[Report]:
    """Turn a user's `progress=` into a report, and clear its bar away afterwards."""
    if not (callable(progress) or progress is None or isinstance(progress, bool)):
        raise invalid("progress", "True, False or a function of the fraction done", progress)
    bar = _LateBar(title)
    try:
        with plain_interrupts():
            yield (
                progress if callable(progress) else bar.show if progress and _watched() else silent
            )
    finally:
        bar.close()
    if callable(progress):
        progress(1.0)


def _watched() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())


class _LateBar:
    """Quick calls neither import tqdm nor flash a bar."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.due = time.monotonic() + BAR_DELAY_SECONDS
        self.bar: Any = None

    def show(self, fraction: float) -> None:
        if self.bar is not None:
            self.bar.update(min(fraction, 1.0) - self.bar.n)
        elif time.monotonic() >= self.due:
            from tqdm.auto import tqdm

            self.bar = tqdm(
                desc=self.title,
                total=1.0,
                initial=fraction,
                leave=False,
                miniters=0,
                smoothing=0,
                mininterval=0.5,
                bar_format="{l_bar}{bar}| {elapsed} so far, {remaining} left",
            )

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
