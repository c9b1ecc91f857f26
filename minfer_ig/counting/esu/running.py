"""Run an enumeration in shards, with its progress, and with a warning if it will be long."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

import numpy as np

from minfer_ig.errors import InputError, warn
from minfer_ig.graphs.adjacency import Adjacency, adjacency_of
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.messages import Message, Option
from minfer_ig.runtime.workers import Workers
from minfer_ig.wording import duration

STEPS_A_CALL = 5_000_000  # then a kernel returns, and the flag `stop` is looked at
STEPS_A_SET = 10  # about what a set costs, in looks at a neighbour
SHARDS_A_CLUSTER_THREAD = 16  # a cluster reports only finished shards, and redoes a lost one

PATIENCE_SECONDS = 1.0  # a job that is over by then needs no forecast
TRIAL_SECONDS = 0.5
TRIAL_FRACTION = 0.02  # of a short job's time: the trials take a core from it
LONG_SECONDS, QUICK_SECONDS = 120.0, 60.0

SETS, NEIGHBOURS, SUBGRAPHS = range(3)


class Enumeration(Protocol):
    """What is done with the subgraphs of one size."""

    @property
    def size(self) -> int: ...

    def stretches(
        self, graph: Adjacency, pairs: Pairs, shard: int, shards: int, done: np.ndarray
    ) -> Iterator[Any]:
        """Do one shard, adding to `done`. Yield often: a table that is finished, or None."""

    def absorb(self, result: Any, table: Any) -> Any:
        """The shard's result so far, which starts as None, with one more table in it."""


class Effort(NamedTuple):
    """What an enumeration does, and the time that it takes on one thread."""

    sets: float  # the connected sets that are one vertex short
    neighbours: float  # those looked at, for these sets
    subgraphs: float
    seconds: float = 0.0

    @property
    def steps(self) -> float:
        return STEPS_A_SET * self.sets + self.neighbours

    def scaled(self, p: float, size: int) -> "Effort":
        """The effort on a bucket sample at p. Above 1, p leads from a sample to its graph."""
        # A connected set of k vertices is in one bucket with the chance p^(k − 1).
        whole = p ** (size - 1)
        work = Effort(self.sets * whole / p, self.neighbours * whole, self.subgraphs * whole)
        return work._replace(seconds=self.seconds * work.steps / max(self.steps, 1))


def run_in_shards(job: Enumeration, graph: Adjacency, pairs: Pairs, workers: Workers) -> list[Any]:
    """The result of each shard."""
    shards = workers.at_once * (1 if workers.client is None else SHARDS_A_CLUSTER_THREAD)
    done = np.zeros((shards, 3), np.int64)
    gauge = _Gauge(job, pairs, workers, done, time.monotonic() + PATIENCE_SECONDS)
    return replace(workers, report=gauge.tell).map(
        _run_shard, (job, graph, pairs, done), range(shards)
    )


def forecast(job: Enumeration, pairs: Pairs) -> Effort:
    """Try ever thicker bucket samples while they are quick, then pool a few at the last rate."""
    draw = np.random.default_rng(0)
    # With as many buckets as the largest degree, even a hub keeps about one edge.
    buckets = int(np.bincount(np.concatenate([pairs.u, pairs.v])).max(initial=1))
    trials: list[Effort] = []
    rate, budget = 0.0, TRIAL_SECONDS
    while sum(trial.seconds for trial in trials) < budget and len(trials) < 20 and rate < 1:
        bucket = draw.integers(buckets, size=pairs.vertex_count)
        effort = _measure(job, pairs.where(bucket[pairs.u] == bucket[pairs.v]))
        if effort is None and trials:
            break
        if effort is None:
            buckets *= 2
            continue
        trials, rate = [*trials, effort] if rate == 1 / buckets else [effort], 1 / buckets
        whole = Effort(*np.mean(trials, axis=0).tolist()).scaled(1 / rate, job.size)
        budget = min(max(TRIAL_FRACTION * whole.seconds, TRIAL_SECONDS / 5), TRIAL_SECONDS)
        if len(trials) == 1 and effort.seconds < budget / 10:
            buckets = max(int(buckets / 8 ** (1 / (job.size - 1))), 1)  # eight times the subgraphs
    return whole


@dataclass
class _Gauge:
    """Stands between the workers and their report, since a shard may run for hours."""

    job: Enumeration
    pairs: Pairs
    workers: Workers
    done: np.ndarray
    due: float
    whole: Effort | None = None

    def tell(self, finished: float) -> None:
        # The first steps also show that the kernels are compiled, and so can be timed.
        begun = self.done.any() or self.workers.client is not None
        if self.whole is None and begun and finished < 1 and time.monotonic() >= self.due:
            self.whole = forecast(self.job, self.pairs)
            self._warn_if_long(self.whole)
        if self.whole is not None:
            fraction = Effort(*self.done.sum(axis=0).tolist()).steps / max(self.whole.steps, 1)
            # Past four fifths, go ever more slowly: the forecast may have been too low.
            finished = max(finished, fraction if fraction < 0.8 else 1 - 0.04 / (fraction - 0.6))
        self.workers.report(finished)

    def _warn_if_long(self, whole: Effort) -> None:
        rounds = self.workers.rounds

        def seconds_at(p: float) -> float:
            return whole.scaled(p, self.job.size).seconds * rounds / self.workers.at_once

        if seconds_at(1) < LONG_SECONDS:
            return
        if self.workers.shortcut:
            finding = f"Counting will take about {duration(seconds_at(1))}. "
            warn(Message(finding, self.workers.shortcut))
            return
        buckets = 2
        while seconds_at(1 / buckets) > QUICK_SECONDS:
            buckets = math.ceil(1.05 * buckets)
        warn(
            Message(
                f"Counting some {whole.subgraphs * rounds:.0e} subgraphs will take about "
                f"{duration(seconds_at(1))}. To take about a minute instead, use a sample with ",
                Option("unit", "bucket"),
                " and ",
                Option("p", float(f"{1 / buckets:.3g}")),
                ".",
            )
        )


def _run_shard(
    shared: tuple[Enumeration, Adjacency, Pairs, np.ndarray], shard: int, worker: Workers
) -> Any:
    job, graph, pairs, done = shared
    result, own = None, np.zeros(3, np.int64)  # or the threads would fight over a cache line
    for table in job.stretches(graph, pairs, shard, len(done), own):
        if worker.stop[0]:
            break
        if int(own[SUBGRAPHS]) * len(done) >= 2**63:
            raise InputError("There are too many subgraphs to count, over 10¹⁸: take a sample.")
        if table is not None:
            result = job.absorb(result, table)
        if done.flags.writeable:  # a cluster's copy may not be, and nobody reads it
            done[shard] = own
    return result


def _measure(job: Enumeration, pairs: Pairs) -> Effort | None:
    """None if it takes too long."""
    graph, done = adjacency_of(pairs), np.zeros(3, np.int64)
    started = time.thread_time()
    for _ in job.stretches(graph, pairs, 0, 1, done):
        if time.thread_time() - started > 2 * TRIAL_SECONDS:
            return None
    return Effort(*done.tolist())._replace(seconds=time.thread_time() - started)
