"""Run one task over many pieces, on threads or on a Dask cluster."""

import concurrent.futures
import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from minfer_ig.errors import InputError, check_whole
from minfer_ig.runtime.progress import Report, silent, stage

T = TypeVar("T")
Client = Any  # a dask.distributed.Client, or None

POLL_SECONDS = 0.1
LONG_STEPS = 2_000_000


def _new_flag() -> np.ndarray:
    return np.zeros(1, np.uint8)


@dataclass(frozen=True)
class Crew:
    """Who does the work, and who is told how far it is.

    `stop` is the flag that long kernels watch. It is raised when the caller stops waiting:
    on Ctrl-C, on an error, or when the report raises.
    """

    threads: int = 1
    client: Client = None
    report: Report = silent
    stop: np.ndarray = field(default_factory=_new_flag)

    @classmethod
    def hire(cls, threads: int | None, client: Client = None, report: Report = silent) -> "Crew":
        """The crew that a user's `threads=` and `client=` ask for."""
        if client is not None and not (hasattr(client, "submit") and hasattr(client, "scatter")):
            raise InputError(
                f"client={client!r} is not a Dask client: pass dask.distributed.Client(...), "
                "or leave it out to work on this machine."
            )
        return cls(_cores() if threads is None else check_whole("threads", threads), client, report)

    def during(self, start: float, end: float) -> "Crew":
        """The same crew, on the step that takes the work from one share to another."""
        return replace(self, report=stage(self.report, start, end))

    def map(
        self,
        task: Callable[[Any, Any, "Crew"], T],
        shared: Any,
        pieces: Sequence[Any],
        *,
        quick: bool = False,
        weigh: Callable[[T], float] | None = None,
    ) -> list[T]:
        """Return `task(shared, piece, hand)` for each piece, in order.

        `hand` is a crew of one, for any work inside the task; it shares this crew's `stop`.
        Quick work stays on the caller's thread. `weigh` gives the share of the work that a
        result stands for, where the pieces are not equal.
        """
        hand = _Hand(stop=self.stop)
        if quick and self.client is None:
            results: list[T] = []
            for piece in pieces:
                self.report(len(results) / len(pieces))
                results.append(task(shared, piece, hand))
            return results
        pool = None
        if self.client is None:
            # Even one thread is a pool: the caller must be free to hear Ctrl-C.
            pool = concurrent.futures.ThreadPoolExecutor(self.threads, "minfer")
        futures: list[Any] = []
        try:
            if pool is None:
                futures += _submit_to_cluster(self.client, task, shared, pieces)
            else:
                futures.extend(pool.submit(task, shared, piece, hand) for piece in pieces)
            self._wait(futures, weigh or (lambda _: 1 / len(futures)))
            return [future.result() for future in futures]
        except BaseException:
            self.stop[0] = 1
            if pool is None:
                self.client.cancel(futures)
            raise
        finally:
            if pool is not None:
                pool.shutdown(wait=False, cancel_futures=True)

    def _wait(self, futures: list[Any], weigh: Callable[[Any], float]) -> None:
        share = 0.0
        while futures:
            self.report(min(share, 1.0))
            if self.client is None:
                concurrent.futures.wait(futures, POLL_SECONDS, "FIRST_EXCEPTION")
            else:
                _wait_on_cluster(self.client, futures)
            pending = []
            for future in futures:
                if future.done():
                    share += weigh(future.result())
                else:
                    pending.append(future)
            futures = pending


class _Hand(Crew):
    """One thread or worker of a crew: it does all the pieces itself."""

    def map(
        self,
        task: Callable[[Any, Any, Crew], T],
        shared: Any,
        pieces: Sequence[Any],
        **_: Any,
    ) -> list[T]:
        results = []
        for piece in pieces:
            results.append(task(shared, piece, self))
            if self.stop[0]:  # the kernel left early, so its result is partial
                raise concurrent.futures.CancelledError
        return results


def interruptibly(steps: int, task: Callable[..., T], *arguments: Any) -> T:
    """Run one compiled call. If it is long, Ctrl-C is heard at once and it ends unheeded."""
    if steps < LONG_STEPS:
        return task(*arguments)
    pool = concurrent.futures.ThreadPoolExecutor(1, "minfer")
    try:
        return pool.submit(task, *arguments).result()
    finally:
        pool.shutdown(wait=False)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _submit_to_cluster(client: Any, task: Any, shared: Any, pieces: Sequence[Any]) -> list[Any]:
    # A task, unlike scattered data, is rebuilt by the scheduler when its worker dies.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        held = client.submit(_Parcel(shared).open, pure=False)
    return [client.submit(_Parcel((task, piece)).run, held, pure=False) for piece in pieces]


class _Parcel:
    """Keeps Dask from looking inside tuples and lists for tasks of its own."""

    def __init__(self, content: Any) -> None:
        self.content = content

    def open(self) -> Any:
        return self.content

    def run(self, shared: Any) -> Any:
        task, piece = self.content
        return task(shared, piece, _Hand())


def _wait_on_cluster(client: Client, futures: list[Any]) -> None:
    import asyncio
    from contextlib import suppress

    from distributed import wait

    with client.as_current(), suppress(TimeoutError, asyncio.TimeoutError):
        wait(futures, timeout=POLL_SECONDS)
