"""Make draws on threads or on a cluster, and hold what they hit."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from minfer_ig.counting.draws.allocation import apportioned, fractions, typical_motifs
from minfer_ig.counting.draws.kernel import BATCH, Tables, draw_batches, new_batch
from minfer_ig.counting.draws.layouts import bytes_needed, layouts_of
from minfer_ig.counting.draws.lookup import lookup_of
from minfer_ig.counting.draws.tallying import Tallies
from minfer_ig.counting.draws.trees import branches, embeddings, trees
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.graphs.codes import Tally, merged
from minfer_ig.graphs.kinds import Kind
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.messages import Option
from minfer_ig.runtime.memory import require_memory
from minfer_ig.runtime.workers import Workers, interruptibly

DRAWS_A_SLICE = 1 << 18  # some hundredths of a second, so that the clock and Ctrl-C are heard
DRAWS_A_CLUSTER_TASK = 1 << 25  # a cluster cannot stop a task, and redoes a lost one
MOST_TASKS_A_THREAD = 1000  # or the scheduler would choke on a job of days


@dataclass(frozen=True)
class Hits:
    """The motifs that some draws hit, and how often."""

    kind: Kind
    size: int
    tally: Tally
    draws: np.ndarray  # N_T
    layouts: np.ndarray  # W_T

    def __add__(self, other: "Hits") -> "Hits":
        return replace(self, tally=merged(self.tally, other.tally), draws=self.draws + other.draws)

    def chances(self, codes: np.ndarray) -> np.ndarray:
        """Motifs × trees: the chance that one draw hits one given subgraph, e(T, H) / W_T."""
        return embeddings(self.kind, self.size, codes) / np.maximum(self.layouts, 1)

    def exposure(self, codes: np.ndarray) -> np.ndarray:
        """The expected hits on one subgraph of each of these motifs."""
        return (self.chances(codes) * self.draws).sum(axis=1)

    def are_ruled_out(self, codes: np.ndarray) -> np.ndarray:
        """Whether each motif has a spanning tree that the graph lacks, and so cannot occur."""
        return self.chances(codes)[:, self.layouts == 0].sum(axis=1) > 0

    @cached_property
    def counts(self) -> np.ndarray:
        """The estimates of the motifs in the tally."""
        return self.tally.counts / self.exposure(self.tally.codes)


class _Job(NamedTuple):
    tables: Tables
    kind: Kind
    size: int
    draws: np.ndarray  # for each tree
    seeds: np.ndarray
    slices: int
    deadline: float  # by the wall clock, which a cluster's machines have in common


@dataclass(frozen=True)
class Drawer:
    """A graph to draw from. Its tables are built at the first draw."""

    pairs: Pairs
    size: int
    favoured: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int64))  # motifs to aim at

    @cached_property
    def tables(self) -> Tables:
        pairs, graph = self.pairs, adjacency_of(self.pairs)
        require_memory(
            bytes_needed(self.size, len(pairs.u), len(graph.degree)),
            "Drawing from this graph",
            "call approximate with a lower ",
            Option("max_edges"),
            ".",
        )
        layouts = interruptibly(len(graph.twin) * self.size, layouts_of, graph, self.size)
        lookup = interruptibly(len(graph.twin), lookup_of, graph, pairs.kind)
        types = np.zeros(0, np.uint8) if pairs.types is None else pairs.types[graph.vertex]
        return Tables(graph, layouts, lookup, pairs.kind.bits, types)

    @cached_property
    def fractions(self) -> np.ndarray:
        """Each tree's part of the draws."""
        motifs = typical_motifs(self.size)
        if len(self.favoured):
            motifs = embeddings(self.pairs.kind, self.size, self.favoured)
        return fractions(self.tables.layouts.totals, motifs)

    def draw(
        self, draws: int, seed: np.random.SeedSequence, workers: Workers, seconds: float = math.inf
    ) -> Hits:
        """Make so many draws, or as many as the time allows. The workers do not change them."""
        kind, each = self.pairs.kind, apportioned(draws, self.fractions)
        shards = min(workers.at_once, -(-draws // DRAWS_A_SLICE))
        slices = shards * -(-draws // (shards * DRAWS_A_SLICE))
        if workers.client is None:  # each thread takes the next slice, so none waits for another
            pieces: list[Iterable[int]] = [iter(range(slices))] * shards
        else:
            shards *= min(-(-draws // (shards * DRAWS_A_CLUSTER_TASK)), MOST_TASKS_A_THREAD)
            pieces = [range(shard, slices, shards) for shard in range(shards)]
        seeds = seed.generate_state(len(each), np.uint64).view(np.int64)
        job = _Job(self.tables, kind, self.size, each, seeds, slices, time.time() + seconds)
        tallies, made = zip(*workers.map(_draw_slices, job, pieces), strict=True)
        layouts = self.tables.layouts.totals
        return Hits(kind, self.size, merged(*tallies), np.sum(made, axis=0), layouts)


def _draw_slices(job: _Job, numbers: Iterable[int], worker: Workers) -> tuple[Tally, np.ndarray]:
    """The draws go in slices, each with its part of every tree, so that they can end at any."""
    slices = job.slices
    plans = [
        (tree.parent, np.array([0, *map(branches(job.size).index, tree.subtrees[1:])]) - 1)
        for tree in trees(job.size)
    ]
    batch, made = new_batch(job.size), np.zeros(len(plans), np.int64)
    codes = Tallies(job.kind, job.size, is_typed=len(job.tables.types) > 0)
    for number in numbers:
        if worker.stop[0] or time.time() > job.deadline:
            break
        for tree, (draws, seed) in enumerate(zip(job.draws.tolist(), job.seeds, strict=True)):
            batches = -(-draws // BATCH)
            first, last = (min(batches * n // slices * BATCH, draws) for n in (number, number + 1))
            made[tree] += last - first
            while first < last:
                table = codes.with_room(BATCH)
                first = draw_batches(
                    job.tables, tree, *plans[tree], seed, first, last, batch, table
                )
        worker.report(number / slices)
    return codes.canonical(), made
