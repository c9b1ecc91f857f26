"""Split passes over a graph's vertices into ranges of about equal cost, and run them."""

import pkgutil
import threading
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import prod
from typing import Any

import numpy as np

from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.machine import int64
from minfer_ig.runtime.memory import fits
from minfer_ig.runtime.workers import Workers

# kernel(graph, *tables, first, last, stop): its findings on the vertices first:last
Pass = Callable[..., Any]

LEAST_STEPS = 250_000  # less work than this is not worth a call of its own
MOST_RANGES = 512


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
        ranges = min(cost[-1] // max(LEAST_STEPS, 4 * len(cost)), MOST_RANGES)
        self.ranges = [(0, len(graph.degree))] if self.quick else even_ranges(cost, ranges)

    def run(self, workers: Workers, *passes: Pass, tables: tuple[Any, ...] = ()) -> list[list[Any]]:
        """For each pass, its findings on each range in order."""
        # By name, so that a Dask worker loads the kernel from its own cache.
        names = [f"{each.__module__}:{each.__name__}" for each in passes]
        # The hubs come first, so that no thread is left alone with them at the end.
        pieces = [(name, *bounds) for bounds in reversed(self.ranges) for name in names]
        found = workers.map(_run_piece, (self.graph, *tables), pieces, quick=self.quick)
        return [found[place :: len(passes)][::-1] for place in range(len(passes))]

    def tally(
        self,
        workers: Workers,
        *passes: Pass,
        shape: tuple[int, ...],
        dtype: type = np.int64,
        tables: tuple[Any, ...] = (),
    ) -> np.ndarray:
        """The sum of what the passes add to an array, which they take after the tables.

        A range may add to any row, so each thread has an array of its own. A cluster cannot help.
        """
        threads = workers.threads
        while threads > 1 and not fits(2 * threads * np.dtype(dtype).itemsize * prod(shape)):
            threads //= 2
        of_thread: dict[int, np.ndarray] = defaultdict(lambda: np.zeros(shape, dtype))

        def add(_: None, piece: tuple[Pass, int, int], worker: Workers) -> None:
            each, first, last = piece
            each(self.graph, *tables, of_thread[threading.get_ident()], first, last, worker.stop)

        pieces = [(each, *bounds) for bounds in reversed(self.ranges) for each in passes]
        replace(workers, threads=threads, client=None).map(add, None, pieces, quick=self.quick)
        total, *others = of_thread.values()
        for other in others:
            total += other
        return total


def even_ranges(running_cost: np.ndarray, count: int) -> list[tuple[int, int]]:
    """At most `count` ranges of about equal cost; running_cost[i] is the cost before item i."""
    cuts = np.searchsorted(running_cost, np.linspace(0, running_cost[-1], max(count, 1) + 1)[1:-1])
    return list(pairwise(sorted({0, *cuts.tolist(), len(running_cost) - 1})))


def _run_piece(shared: tuple[Any, ...], piece: tuple[str, int, int], worker: Workers) -> Any:
    name, first, last = piece
    return pkgutil.resolve_name(name)(*shared, first, last, worker.stop)


@kernel
def _running_cost(graph: Adjacency) -> np.ndarray:
    """An edge costs each of its ends about the smaller of their degrees."""
    cost = np.zeros(len(graph.degree) + 1, np.int64)
    for u in range(len(graph.degree)):
        steps = int64(graph.start[u + 1] - graph.higher[u]) * graph.degree[u]
        for place in range(graph.start[u], graph.higher[u]):
            steps += graph.degree[graph.neighbour[place]]
        cost[u + 1] = cost[u] + steps
    return cost
