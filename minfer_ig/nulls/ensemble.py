"""Draw the null graphs and count their motifs, in memory that is checked as the motifs turn up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from minfer_ig.counting.tally import BYTES_A_MOTIF
from minfer_ig.counting.totals import take_census
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.messages import Option
from minfer_ig.motifs.family import Family, align, codes_of
from minfer_ig.nulls.rewiring import Mixing, find_mixing, rewire
from minfer_ig.nulls.wiring import ClassedEdges, classify_edges
from minfer_ig.runtime.memory import require_memory
from minfer_ig.runtime.seeds import nth_seed
from minfer_ig.runtime.workers import Workers
from minfer_ig.wording import counted

MOST_TASKS = 1000
WAVE_GROWTH = 4
BYTES_A_COUNT = 100  # in one graph's own census
BYTES_A_CELL = 32  # in the table of graphs × motifs, and in the arrays that score it
PILOT_STREAM, CENTRE_STREAM, FIRST_NULL_STREAM = range(3)

Counted = tuple[Family, np.ndarray]


def count_ensemble(
    pairs: Pairs,
    colours: np.ndarray,
    family: Family,
    nulls: int,
    root: np.random.SeedSequence,
    workers: Workers,
) -> tuple[Family, np.ndarray, Mixing]:
    """The motifs, a row of counts for the graph and then for each null, and how the chain mixed."""
    _require_room(nulls, [family])
    step = 1 / (nulls + 3)  # the count, the pilot and the centre each cost about one null
    # This count stands for them all in any forecast. The nulls' counts make none.
    censuses = [take_census(pairs, family, replace(workers.during(0, step), rounds=nulls + 1))]
    edges, pilot_seed = classify_edges(pairs, colours), nth_seed(root, PILOT_STREAM)
    (mixing,) = workers.during(step, 2 * step).map(find_mixing, edges, [pilot_seed])
    # All the chains leave from one rewiring, the centre. That makes the graph and its nulls
    # exchangeable, so the p-values hold however slowly the chain mixes.
    chain = _Chain(edges, mixing.attempts, root, family)
    (centre,) = workers.during(2 * step, 3 * step).map(_Chain.rewire, chain, [CENTRE_STREAM])
    chain = replace(chain, start=classify_edges(centre, colours))
    for wave in _waves(nulls, first=nulls if family.complete else workers.at_once):
        each = -(-len(wave) // MOST_TASKS)
        tasks = [wave[at : at + each] for at in range(0, len(wave), each)]
        on_wave = workers.during((3 + wave.start) * step, (3 + wave.stop) * step)
        for task in on_wave.map(_Chain.count_nulls, chain, tasks):
            censuses += task
        if not family.complete:
            _require_room(nulls, [found for found, _ in censuses])
    return *align(censuses), mixing


@dataclass(frozen=True)
class _Chain:
    """Runs of one length from one graph, each on its own numbered stream of random numbers."""

    start: ClassedEdges
    attempts: int
    root: np.random.SeedSequence
    family: Family

    def rewire(self, stream: int, worker: Workers) -> Pairs:
        return rewire(self.start, self.attempts, nth_seed(self.root, stream), worker)

    def count_nulls(self, numbers: range, worker: Workers) -> list[Counted]:
        censuses, half = [], 0.5 / len(numbers)
        for index, number in enumerate(numbers):
            middle = (2 * index + 1) * half
            null = self.rewire(FIRST_NULL_STREAM + number, worker.during(middle - half, middle))
            censuses.append(take_census(null, self.family, worker.during(middle, middle + half)))
        return censuses


def _waves(nulls: int, first: int) -> Iterator[range]:
    """The nulls' numbers, in runs that grow: most motifs turn up in the early ones."""
    start, stop = 0, first
    while start < nulls:
        yield range(start, min(stop, nulls))
        start, stop = stop, WAVE_GROWTH * stop


def _require_room(nulls: int, found: Sequence[Family]) -> None:
    """`found` holds the motifs of the graph, and of each null so far."""
    motifs = len(np.unique(np.concatenate([codes_of(family) for family in found])))
    to_come = (nulls + 1 - len(found)) * (len(found[-1]) + 2)
    require_memory(
        to_come * BYTES_A_COUNT + motifs * (nulls * BYTES_A_CELL + BYTES_A_MOTIF),
        f"Keeping the counts of {counted(nulls, 'null graph')}",
        "" if found[0].complete else "choose a smaller size, or ",
        "ask for fewer, such as ",
        Option("nulls", min(1000, nulls // 10 + 1)),
        ".",
    )
