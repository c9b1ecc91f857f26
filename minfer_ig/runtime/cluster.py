"""Run pieces of work on a Dask cluster, whose scheduler redoes those of a worker that dies."""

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
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        # A task, unlike scattered data, is rebuilt by the scheduler when its worker dies.
        held = client.submit(_Parcel(shared).open, pure=False)
    futures = client.map(
        _run, [_Parcel((task, piece)) for piece in pieces], shared=held, pure=False
    )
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


def _run(parcel: _Parcel, shared: Any) -> Any:
    task, piece = parcel.content
    return task(shared, piece)
