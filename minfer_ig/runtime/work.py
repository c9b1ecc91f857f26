"""Run one task over many pieces, on threads or on a Dask cluster."""

import concurrent.futures
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from minfer_ig.errors import InputError, check_whole
from minfer_ig.runtime.cluster import map_on_cluster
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
        if client is not None and not (hasattr(client, "submit") and hasattr(client, "gather")):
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
        result stands for, where the pieces are not equal; a cluster takes them as equal.
        """
        if self.client is not None:
            return map_on_cluster(self.client, partial(_alone, task), shared, pieces, self.report)
        hand = _Hand(stop=self.stop)
        if quick:
            results: list[T] = []
            for piece in pieces:
                self.report(len(results) / len(pieces))
                results.append(task(shared, piece, hand))
            return results
        # Even one thread is a pool: the caller must be free to hear Ctrl-C.
        pool = concurrent.futures.ThreadPoolExecutor(self.threads, "minfer")
        try:
            futures = [pool.submit(task, shared, piece, hand) for piece in pieces]
            self._wait(set(futures), weigh or (lambda _: 1 / len(futures)))
            return [future.result() for future in futures]
        except BaseException:
            self.stop[0] = 1
            raise
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _wait(self, pending: set[Any], weigh: Callable[[Any], float]) -> None:
        share = 0.0
        while pending:
            self.report(min(share, 1.0))
            done, pending = concurrent.futures.wait(pending, POLL_SECONDS, "FIRST_EXCEPTION")
            share += sum(weigh(future.result()) for future in done)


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


def _alone(task: Callable[[Any, Any, Crew], T], shared: Any, piece: Any) -> T:
    return task(shared, piece, _Hand())
