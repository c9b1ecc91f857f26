"""Draw the null graphs and count their motifs, in memory that is checked as the motifs turn up."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from minfer_ig.counting.draws.census import estimate_census, seconds_to_count
from minfer_ig.counting.draws.hits import Drawer
from minfer_ig.counting.esu.running import LONG_SECONDS
from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.counting.totals import has_formulas, take_census
from minfer_ig.errors import warn
from minfer_ig.graphs.codes import BYTES_A_MOTIF
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.motifs.family import Family, codes_of, fewer_motifs, spread, with_codes
from minfer_ig.nulls.arcs import erdos_renyi
from minfer_ig.nulls.models import EDGES, IN_OUT, NullModel
from minfer_ig.nulls.rewiring import find_mixing, rewire
from minfer_ig.nulls.wiring import classify_edges
from minfer_ig.runtime.memory import require_memory
from minfer_ig.runtime.seeds import nth_seed
from minfer_ig.runtime.workers import Workers
from minfer_ig.wording import counted, duration

MOST_TASKS = 1000
WAVE_GROWTH = 4
BYTES_A_COUNT = 100  # in one graph's own census
BYTES_A_CELL = 32  # in the table of graphs × motifs, and in the arrays that score it
PILOT_STREAM, CENTRE_STREAM, FIRST_NULL_STREAM = range(3)
USUAL_NULLS = 200  # the progress bar's guess, for an iterable that has no length

# A million draws take a few tenths of a second, so they save nothing on a count of under one.
USE_DRAWS = Message("To estimate the counts far sooner, pass ", Option("draws", 1_000_000), ".")
QUICK_COUNT_SECONDS = 1.0

Counted = tuple[Family, np.ndarray]
NullSampler = Callable[[np.random.SeedSequence, Workers], Pairs]


@dataclass(frozen=True)
class Ensemble:
    """Counts the graph and its nulls alike. Each has its own numbered stream of random numbers."""

    family: Family
    root: np.random.SeedSequence
    draws: int | None  # for each graph; None for exact counts

    def count_random(
        self, pairs: Pairs, model: NullModel, nulls: int, workers: Workers
    ) -> tuple[list[Counted], list[str]]:
        """The census of the graph and then of each null, and any warning on the mixing."""
        _require_room(nulls, [self.family])
        step = 1 / (nulls + 3)  # the count, the pilot and the centre each cost about one null
        censuses = [self._count_observed(pairs, nulls, workers.during(0, step))]
        sampler, notes = self._sampler(pairs, model, workers.during(step, 3 * step))
        for wave in _waves(nulls, first=nulls if self.family.complete else workers.at_once):
            each = -(-len(wave) // MOST_TASKS)
            tasks = [wave[at : at + each] for at in range(0, len(wave), each)]
            on_wave = workers.during((3 + wave.start) * step, (3 + wave.stop) * step)
            for task in on_wave.map(_count_nulls, (self, sampler), tasks):
                censuses += task
            if not self.family.complete:
                _require_room(nulls, [found for found, _ in censuses])
        return censuses, notes

    def count_given(
        self, pairs: Pairs, graphs: Iterable[PreparedGraph], nulls: int | None, workers: Workers
    ) -> list[Counted]:
        """The same for the user's own null graphs, of which there are `nulls` if that is known."""

        def done(count: int) -> float:
            return count / (nulls + 1 if nulls else count + USUAL_NULLS)

        censuses = [self._count_observed(pairs, nulls or 1, workers.during(0, done(1)))]
        for number, null in enumerate(graphs, 1):
            on_null = workers.during(done(number), done(number + 1))
            on_null.report(0)
            own = replace(self, family=null.family)  # it may have other types than the graph
            censuses.append(own.count(null.pairs, FIRST_NULL_STREAM + number - 1, on_null))
            if number.bit_count() == 1:
                _require_room(nulls or 2 * number, [found for found, _ in censuses], given=True)
        return censuses

    def count(self, pairs: Pairs, stream: int, workers: Workers) -> Counted:
        if self.draws is None:
            return take_census(pairs, self.family, workers)
        return estimate_census(pairs, self.family, self.draws, self._seed(stream), workers)

    def hits(self, pairs: Pairs, draws: int, workers: Workers) -> Counted:
        """Those behind the graph's own count, whose draws are made again."""
        tally = Drawer(pairs, self.family.size).draw(draws, self._seed(PILOT_STREAM), workers).tally
        family = with_codes(self.family, tally.codes)
        return family, spread(family, *tally)

    def _seed(self, stream: int) -> np.random.SeedSequence:
        # Estimates keep the graphs exchangeable, if all get as many draws from independent streams.
        return nth_seed(nth_seed(self.root, stream), 0)

    def _count_observed(self, pairs: Pairs, nulls: int, workers: Workers) -> Counted:
        """This count stands for them all in any forecast of the time."""
        if self.draws is None and has_formulas(self.family):  # an enumeration makes its own
            each = seconds_to_count(Drawer(pairs, self.family.size), self.family)
            seconds = each * (nulls + 1) / workers.at_once
            if each > QUICK_COUNT_SECONDS and seconds > LONG_SECONDS:
                warn(Message(f"Counting will take about {duration(seconds)}. ", USE_DRAWS))
        return self.count(
            pairs, PILOT_STREAM, replace(workers, rounds=nulls + 1, shortcut=USE_DRAWS)
        )

    def _sampler(
        self, pairs: Pairs, model: NullModel, workers: Workers
    ) -> tuple[NullSampler, list[str]]:
        if model.name == EDGES:
            return partial(erdos_renyi, pairs, model.type_sizes), []
        classify = partial(classify_edges, colours=model.colours, by_arc=model.name == IN_OUT)
        edges, pilot = classify(pairs), nth_seed(self.root, PILOT_STREAM)
        (mixing,) = workers.during(0, 0.5).map(find_mixing, edges, [pilot])
        # Besag and Clifford's parallel method: all the chains leave from one rewiring, the centre.
        # The graph and its nulls are then exchangeable, and p-values hold however slow the mixing.
        seed = nth_seed(self.root, CENTRE_STREAM)
        from_graph = partial(rewire, edges, mixing.attempts)
        (centre,) = workers.during(0.5, 1).map(_sample, from_graph, [seed])
        warning = WarningNote(
            f"Few rewiring moves were accepted ({mixing.accepted:,} in a trial run, for "
            f"{len(edges.classes):,} edges), or the edges had not stopped drifting: the null "
            "graphs stay close to the graph, and may understate its significance."
        )
        return partial(rewire, classify(centre), mixing.attempts), [warning] * (not mixing.settled)


def _sample(sampler: NullSampler, seed: np.random.SeedSequence, worker: Workers) -> Pairs:
    return sampler(seed, worker)


def _count_nulls(
    shared: tuple[Ensemble, NullSampler], numbers: range, worker: Workers
) -> list[Counted]:
    (ensemble, sampler), censuses, half = shared, [], 0.5 / len(numbers)
    for index, number in enumerate(numbers):
        middle, stream = (2 * index + 1) * half, FIRST_NULL_STREAM + number
        null = sampler(nth_seed(ensemble.root, stream), worker.during(middle - half, middle))
        censuses.append(ensemble.count(null, stream, worker.during(middle, middle + half)))
    return censuses


def _waves(nulls: int, first: int) -> Iterator[range]:
    """The nulls' numbers, in runs that grow: most motifs turn up in the early ones."""
    start, stop = 0, first
    while start < nulls:
        yield range(start, min(stop, nulls))
        start, stop = stop, WAVE_GROWTH * stop


def _require_room(nulls: int, found: Sequence[Family], given: bool = False) -> None:
    """`found` holds the motifs of the graph, and of each null so far."""
    motifs = len(np.unique(np.concatenate([codes_of(family) for family in found])))
    to_come = (nulls + 1 - len(found)) * (len(found[-1]) + 2)
    fewer = Option("nulls", min(1000, nulls // 10 + 1))
    require_memory(
        to_come * BYTES_A_COUNT + motifs * (nulls * BYTES_A_CELL + BYTES_A_MOTIF),
        f"Keeping the counts of {counted(nulls, 'null graph')}",
        "" if found[0].complete else Message(fewer_motifs(found[0]), ", or "),
        "pass fewer." if given else Message("ask for fewer, such as ", fewer, "."),
    )
