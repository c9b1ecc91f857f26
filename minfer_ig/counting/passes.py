"""Split passes over a graph's vertices into ranges of about equal cost, and run them."""

import pkgutil
import threading
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import prod
from typing import Any, TypeVar

import numpy as np

from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import int64
from minfer_ig.runtime.memory import fits
from minfer_ig.runtime.workers import Workers

# kernel(graph, *tables, first, last, stop): its findings on the vertices first:last
Pass = Callable[..., Any]

T = TypeVar("T")

LEAST_STEPS = 250_000  # less work than this is not worth a call of its own
ENOUGH_RANGES, MOST_RANGES = 24, 512  # to keep threads level; to show the progress of long work
ROWS_A_MERGE = 1 << 17


class Passes:
    """Runs passes over one graph.

    `cost[i]` is the steps before the i-th vertex, for a pass that differs from the usual walk.
    """

    def __init__(self, graph: Adjacency, cost: np.ndarray | None = None) -> None:
        self.graph = graph
        cost = _running_cost(graph) if cost is None else cost
        self.steps = int(cost[-1])
        self.quick = cost[-1] < 4 * LEAST_STEPS
        # Each range sets up scratch arrays as long as the vertices, and must repay that.
        worthwhile = self.steps // max(LEAST_STEPS, 4 * len(cost))
        ranges = min(worthwhile, max(worthwhile // 8, ENOUGH_RANGES), MOST_RANGES)
        rising = [(0, len(graph.degree))] if self.quick else even_ranges(cost, ranges)
        # Some passes are slowest at the hubs, and others at the lowest corners. Both come
        # first, so that no thread is left alone with them.
        self.ranges = [rising[i // 2 if i % 2 else -1 - i // 2] for i in range(len(rising))]

    def run(self, workers: Workers, *passes: Pass, tables: tuple[Any, ...] = ()) -> list[list[Any]]:
        """For each pass, its findings on each range in order."""
        # By name, so that a Dask worker loads the kernel from its own cache.
        names = [f"{each.__module__}:{each.__name__}" for each in passes]
        pieces = [(name, *bounds) for bounds in self.ranges for name in names]
        found = workers.map(_run_piece, (self.graph, *tables), pieces, quick=self.quick)
        turns = sorted(range(len(self.ranges)), key=self.ranges.__getitem__)
        return [[found[turn * len(names) + index] for turn in turns] for index in range(len(names))]

    def tally(
        self,
        workers: Workers,
        each: Pass,
        shape: tuple[int, ...],
        *tables: Any,
        dtype: type = np.int64,
    ) -> np.ndarray:
        """The sum of what a pass adds to an array, which it takes after the tables.

        A range may add to any row, so each thread has an array of its own. A cluster cannot help.
        """
        workers = with_room(workers, np.dtype(dtype).itemsize * prod(shape))
        of_thread: dict[int, np.ndarray] = defaultdict(lambda: np.zeros(shape, dtype))

        def add(_: None, bounds: tuple[int, int], worker: Workers) -> None:
            each(self.graph, *tables, of_thread[threading.get_ident()], *bounds, worker.stop)

        workers.map(add, None, self.ranges, quick=self.quick)
        total, *others = of_thread.values()

        def merge(first: int, last: int) -> None:
            for other in others:
                total[first:last] += other[first:last]

        if others:
            in_blocks(workers.during(1, 1), len(total), ROWS_A_MERGE, merge)
        return total


def with_room(workers: Workers, bytes_each: int) -> Workers:
    """Fewer threads, if an array for each would take over half of the free memory."""
    while workers.threads > 1 and not fits(2 * workers.threads * bytes_each):
        workers = replace(workers, threads=workers.threads // 2)
    return workers


def in_blocks(workers: Workers, count: int, step: int, task: Callable[[int, int], T]) -> list[T]:
    """`task(first, last)` for blocks of `count` items, on threads that may share any array."""
    blocks = [(first, min(first + step, count)) for first in range(0, max(count, 1), step)]
    return workers.map(lambda _, block, __: task(*block), None, blocks[::-1], quick=len(blocks) < 4)


def even_ranges(running_cost: np.ndarray, count: int) -> list[tuple[int, int]]:
    """At most `count` ranges of about equal cost; running_cost[i] is the cost before item i."""
    cuts = np.searchsorted(running_cost, np.linspace(0, running_cost[-1], max(count, 1) + 1)[1:-1])
    return list(pairwise(sorted({0, *cuts.tolist(), len(running_cost) - 1})))


def _run_piece(shared: tuple[Any, ...], piece: tuple[str, int, int], worker: Workers) -> Any:
    name, first, last = piece
    return pkgutil.resolve_name(name)(*shared, first, last, worker.stop)


@kernel
def _running_cost(graph: Adjacency) -> np.ndarray:
    """An edge costs each of its endpoints about the smaller of their degrees."""
    cost = np.zeros(len(graph.degree) + 1, np.int64)
    for u in range(len(graph.degree)):
        steps = int64(graph.start[u + 1] - graph.higher[u]) * graph.degree[u]
        for index in range(graph.start[u], graph.higher[u]):
            steps += graph.degree[graph.neighbour[index]]
        cost[u + 1] = cost[u] + steps
    return cost
