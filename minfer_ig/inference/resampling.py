"""Count many parts of one graph, as intervals, plans and studies do, and warn if that is long."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from minfer_ig.counting.totals import has_formulas
from minfer_ig.errors import warn
from minfer_ig.messages import Message, Option
from minfer_ig.runtime.workers import Workers
from minfer_ig.wording import duration

T = TypeVar("T")

FEW_EDGES = 2_000  # one count of so few, by formulas, is too short for a thread of its own
TIMED_SECONDS = 3.0  # of work, from which the rest is forecast
LONG_SECONDS = 120.0


def recount(
    task: Callable[[Any, int, Workers], T],
    shared: tuple[Any, ...],
    times: int,
    workers: Workers,
) -> list[T]:
    """`task(shared, number, worker)` for each number below `times`.

    `shared` begins with the sample's `Pairs` and its `Family`.
    """
    pairs, family, *_ = shared
    quick = len(pairs.u) < FEW_EDGES and (has_formulas(family) or family.size == 3)
    what = f"Recounting the sample {times} times, to measure its errors,"
    remedy = Message(
        "A cluster, given as ",
        Option("client"),
        ", shares that work. If you hold the whole graph, approximate needs no recounts.",
    )
    return forecasting(workers, times, what, remedy).map(task, shared, range(times), quick=quick)


def forecasting(workers: Workers, pieces: int, what: str, remedy: str) -> Workers:
    """The same workers, who warn once if so many like pieces will take long."""
    forecast = _Forecast(workers, min(workers.at_once / max(pieces, 1), 0.5), what, remedy)
    return replace(workers, report=forecast.report)


@dataclass
class _Forecast:
    workers: Workers
    warm_up: float  # the fraction of the work that is not timed, since it may compile kernels
    what: str
    remedy: str
    start: tuple[float, float] | None = None  # the time, and the fraction done by then
    is_made: bool = False

    def report(self, fraction: float) -> None:
        self.workers.report(fraction)
        if self.is_made or fraction < self.warm_up:
            return
        now = time.monotonic()
        self.start = self.start or (now, fraction)
        seconds, done = now - self.start[0], fraction - self.start[1]
        if seconds >= TIMED_SECONDS and done >= self.warm_up:
            self.is_made = True
            if (left := seconds * (1 - fraction) / done) > LONG_SECONDS:
                warn(Message(f"{self.what} will take about {duration(left)} more. ", self.remedy))
