"""Run one task over many pieces, on threads or on a Dask cluster."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

import numpy as np

from minfer_ig.errors import InputError, check_whole
from minfer_ig.messages import Option
from minfer_ig.runtime.cluster import map_on_cluster
from minfer_ig.runtime.progress import Report, plain_interrupts, silent, stage

T = TypeVar("T")
Client = Any  # a dask.distributed.Client, or None

POLL_SECONDS = 0.1
LONG_STEPS = 2_000_000


def _new_flag() -> np.ndarray:
    return np.zeros(1, np.uint8)


@dataclass(frozen=True)
class Workers:
    """Who does the work, and who is told how far it is.

    `stop` is the flag that long kernels watch. It is raised when the caller stops waiting:
    on Ctrl-C, on an error, or when the report raises.
    """

    threads: int = 1
    client: Client = None
    report: Report = silent
    stop: np.ndarray = field(default_factory=_new_flag)
    rounds: int = 1  # how many times the caller will do such work, for a forecast of its time
    shortcut: str = ""  # the caller's own remedy, if that forecast is long

    @classmethod
    def requested(
        cls, threads: int | None, client: Client = None, report: Report = silent
    ) -> "Workers":
        """The workers that a user's `threads=` and `client=` ask for."""
        if client is not None and not (hasattr(client, "submit") and hasattr(client, "gather")):
            raise InputError(
                Option("client", client),
                " is not a Dask client: pass dask.distributed.Client(...), "
                "or leave it out to work on this machine.",
            )
        return cls(_cores() if threads is None else check_whole("threads", threads), client, report)

    @property
    def at_once(self) -> int:
        """How many pieces can run at the same time."""
        return self.threads if self.client is None else sum(self.client.nthreads().values()) or 1

    def during(self, start: float, end: float) -> "Workers":
        """The same workers, on the step that takes the work from one fraction to another."""
        return replace(self, report=stage(self.report, start, end))

    def map(
        self,
        task: Callable[[Any, Any, "Workers"], T],
        shared: Any,
        pieces: Sequence[Any],
        *,
        quick: bool = False,
    ) -> list[T]:
        """Return `task(shared, piece, worker)` for each piece, in order.

        `worker` does any work inside the task on its own thread, and shares the flag `stop`.
        Quick work stays on the caller's thread.
        """
        if self.client is not None:
            return map_on_cluster(self.client, partial(_alone, task), shared, pieces, self.report)
        if quick:
            worker = OneWorker(stop=self.stop)
            results: list[T] = []
            for piece in pieces:
                self.report(len(results) / len(pieces))
                results.append(task(shared, piece, worker))
            return results
        try:
            return self._on_threads(partial(task, shared), pieces)
        except BaseException:
            self.stop[0] = 1
            raise

    def _on_threads(self, task: Callable[[Any, "Workers"], T], pieces: Sequence[Any]) -> list[T]:
        """The caller only waits, so that it hears Ctrl-C.

        Futures will not do: Ctrl-C in `concurrent.futures.wait` can leave their locks held.
        """
        indices = count()
        begun: dict[int, float] = {}  # how far each running piece says that it is
        finished: SimpleQueue[Any] = SimpleQueue()

        def work() -> None:
            while not self.stop[0] and (index := next(indices)) < len(pieces):
                worker = OneWorker(stop=self.stop, report=partial(begun.__setitem__, index))
                try:
                    finished.put((index, task(pieces[index], worker)))
                except BaseException as error:
                    finished.put(error)
                    return

        for number in range(min(self.threads, len(pieces))):
            threading.Thread(target=work, name=f"minfer_{number}").start()
        results: dict[int, T] = {}
        told = due = 0.0
        while len(results) < len(pieces):
            if time.monotonic() >= due:
                told = max(told, (len(results) + sum(list(begun.values()))) / len(pieces))
                self.report(min(told, 1.0))
                due = time.monotonic() + POLL_SECONDS / 2
            try:
                outcome = finished.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if isinstance(outcome, BaseException):
                raise outcome
            index, results[index] = outcome
            begun.pop(index, None)
        return [results[index] for index in range(len(pieces))]


class OneWorker(Workers):
    """One thread, or one worker of a cluster: it does all the pieces itself."""

    def map(
        self,
        task: Callable[[Any, Any, Workers], T],
        shared: Any,
        pieces: Sequence[Any],
        **_: Any,
    ) -> list[T]:
        results = []
        for piece in pieces:
            results.append(task(shared, piece, self))
            if self.stop[0]:  # the kernel left early, so its result is partial
                raise InterruptedError
            self.report(len(results) / len(pieces))
        return results


def interruptibly(steps: int, task: Callable[..., T], *arguments: Any) -> T:
    """Run one compiled call. If it is long, Ctrl-C is heard at once and it ends unheeded."""
    if steps < LONG_STEPS:
        with plain_interrupts():
            return task(*arguments)
    return Workers().map(lambda *_: task(*arguments), None, [None])[0]


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _alone(task: Callable[[Any, Any, Workers], T], shared: Any, piece: Any) -> T:
    return task(shared, piece, OneWorker())
