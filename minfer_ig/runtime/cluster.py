"""Run pieces of work on a Dask cluster, whose scheduler redoes those of a worker that dies."""

import math
import operator
import time
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from minfer_ig.runtime.progress import Report

POLL_SECONDS = 0.02


def map_on_cluster(
    client: Any, task: Callable[[Any, Any], Any], shared: Any, pieces: Sequence[Any], report: Report
) -> list[Any]:
    """Return `task(shared, piece)` for each piece, in order."""
    return gather(client, submit(client, task, shared, pieces), report)


def submit(
    client: Any,
    task: Callable[..., Any],
    shared: Any,
    pieces: Sequence[Any],
    inputs: Sequence[list[Any]] = (),
) -> list[Any]:
    """The futures of `task(shared, piece, *results)`. `inputs` has the results' futures."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        # A task, unlike scattered data, is rebuilt by the scheduler when its worker dies.
        held = client.submit(_Parcel(shared).open, pure=False)
    parcels = [_Parcel((task, piece)) for piece in pieces]
    return client.map(_run, parcels, inputs or [[]] * len(pieces), shared=held, pure=False)


def pick(client: Any, futures: Sequence[Any], indices: Sequence[int]) -> list[Any]:
    """The future of one item of each result, which stays on the cluster."""
    return client.map(operator.getitem, futures, indices, pure=False)


def worker_memory(client: Any) -> float:
    """The bytes for one thread, on the worker that has least. Infinite if none has a limit."""
    workers = client.scheduler_info()["workers"].values() if client is not None else ()
    limits = (each["memory_limit"] / each["nthreads"] for each in workers if each["memory_limit"])
    return min(limits, default=math.inf)


def gather(client: Any, futures: list[Any], report: Report) -> list[Any]:
    """Wait for the results. The work is cancelled on an error, or if the report raises."""
    try:
        # A status is known here; fetching each result to see it would take a round trip.
        while (finished := [future.status for future in futures].count("finished")) < len(futures):
            for future in futures:
                if future.status in ("error", "cancelled"):
                    future.result()
            report(finished / len(futures))
            time.sleep(POLL_SECONDS)
        return client.gather(futures)
    except BaseException:
        client.cancel(futures)
        raise


class _Parcel:
    """Keeps Dask from looking inside tuples and lists for tasks of its own."""

    def __init__(self, content: Any) -> None:
        self.content = content

    def open(self) -> Any:
        return self.content


def _run(parcel: _Parcel, inputs: list[Any], shared: Any) -> Any:
    task, piece = parcel.content
    return task(shared, piece, *inputs)
