"""`approximate`: a whole graph's motif counts, to the accuracy that is asked for."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from minfer_ig.approximation.draws import DrawsEstimator, draw_until
from minfer_ig.approximation.goal import Goal, check_seconds
from minfer_ig.approximation.result import Approximation, ExactCounts, few_sightings_notes
from minfer_ig.approximation.rounds.opening import open_graph
from minfer_ig.approximation.rounds.whole import Whole
from minfer_ig.counting.census import Census
from minfer_ig.counting.draws.census import seconds_to_count
from minfer_ig.counting.draws.hits import Drawer
from minfer_ig.counting.given_types import Types
from minfer_ig.counting.totals import take_census
from minfer_ig.errors import check_draws, check_whole, warn_of
from minfer_ig.inputs.files.options import Column
from minfer_ig.messages import Message, Option
from minfer_ig.motifs.family import canonical_codes
from minfer_ig.results.concentrations import empty_notes
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.seeds import Seed, seed_sequence
from minfer_ig.runtime.workers import Client, Workers

# An exact count cannot be cut short, and may take three times as long as predicted.
EXACT_FRACTION_OF_TIME = 1 / 3


def approximate(
    graph: Any,
    size: int = 3,
    *,
    error: float = 0.05,
    motifs: Any = None,
    seconds: float | None = 60,
    draws: int | None = None,
    rounds: int | None = None,
    max_edges: int | None = None,
    exact_within: float = 0.1,
    rng: Seed = None,
    kind: str | None = None,
    sign: Column = "sign",
    types: Types = None,
    edge_types: Column = None,
    threads: int | None = None,
    client: Client = None,
    directed: bool | None = None,
    source: Column = None,
    target: Column = None,
    both_ways: Any = None,
    weight: Column = None,
    min_weight: float | None = None,
    format: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
    sheet: str | None = None,
    drop_unsigned: bool = False,
    ignore_case: bool = False,
    progress: Progress = True,
) -> Approximation:
    """Estimate the motif counts of a whole graph that is too slow to count, or too large to hold.

    A graph that fits in memory is drawn from at random, unless an exact count is quicker. A
    larger one is counted in rounds, each of which holds one small part of it at a time. Both
    estimates are unbiased for a fixed amount of work, and their intervals take no more.

    Parameters
    ----------
    graph : igraph.Graph, networkx.Graph, array, DataFrame, sparse matrix, path, stream or list
        The whole graph, as for `count`, or files and streams, as for `sample_file`.
    size : int, default 3
        The number of vertices in a motif, as for `count`.
    error : float, default 0.05
        Stop when the median motif found has this standard error, as a fraction of its count. A
        95% interval reaches about twice as far each way. Half the error takes four times the work.
    motifs : motif or list of motifs, optional
        Stop when each of these has that error instead, and aim the draws at them.
    seconds : float or None, default 60
        Stop after this time in any case, with a warning that says what was reached. It runs from
        when the graph has been read. The least work that gives an interval is always done.
    draws : int, optional
        Make this many draws, whatever the error and the time. With rounds, it is for each round.
    rounds : int, optional
        Make this many rounds, 2 or more, if the graph does not fit. By default there are 8, and
        as time allows 32 or more.
    max_edges : int, optional
        The most distinct edges to hold at once, on each worker. A larger graph is counted in
        rounds. By default it follows the free memory.
    exact_within : float, default 0.1
        Count exactly if that is predicted to take no more than so many seconds, even if draws
        would be quicker.
    rng : int or numpy.random.Generator, optional
        The seed. With the same `max_edges` it gives the same result on any number of threads or
        workers, unless the time runs out.
    kind, sign, types, edge_types
        What tells motifs apart, as for `count`.
    threads, client
        Who does the work, as for `count`.
    directed, source, target, both_ways, weight, min_weight, format, header, separator
        How to read files, as for `read_graph`.
    encoding, member, sheet, drop_unsigned, ignore_case
        The same.
    progress : bool or callable, default True
        As for `count`.

    Returns
    -------
    Approximation
        The counts and their intervals. Of a family of more than 500 motifs, it holds those that
        were found, and `motifs`.

    See Also
    --------
    count : Count exactly.
    infer : Estimate the counts if all you have is a sample.

    Notes
    -----
    docs/approximate.md has the method of draws, and docs/rounds.md that of rounds.

    References
    ----------
    Jha, Seshadhri and Pinar, "Path Sampling: A Fast and Provable Method for Estimating 4-Vertex
    Subgraph Counts", 2015.

    Examples
    --------
    >>> import igraph
    >>> import minfer_ig as mi
    >>> karate = igraph.Graph.Famous("Zachary")
    >>> result = mi.approximate(karate, 4, draws=1_000_000, rng=1)
    >>> round(result["4-clique"])
    11
    """
    goal = Goal.requested(error, motifs, seconds)
    draws = None if draws is None else check_draws(draws)
    rounds = None if rounds is None else check_whole("rounds", rounds, 2)
    exact_within, seed = check_seconds("exact_within", exact_within), seed_sequence(rng)
    workers = Workers.requested(threads, client)
    options = {
        "directed": directed,
        "source": source,
        "target": target,
        "both_ways": both_ways,
        "weight": weight,
        "min_weight": min_weight,
        "format": format,
        "header": header,
        "separator": separator,
        "encoding": encoding,
        "member": member,
        "sheet": sheet,
        "drop_unsigned": drop_unsigned or None,
        "ignore_case": ignore_case or None,
    }
    reading = {name: value for name, value in options.items() if value is not None}
    opening = open_graph(
        graph,
        size,
        kind=kind,
        sign=sign,
        types=types,
        edge_types=edge_types,
        reading=reading,
        max_edges=max_edges,
        workers=workers,
        progress=progress,
    )
    with opening as opened, reporting(progress, "Approximating") as report:
        workers, goal = replace(workers, report=report), replace(goal)
        if isinstance(opened, Whole):
            return _held_whole(opened, goal, draws, rounds, exact_within, seed, workers)
        estimator, notes = opened.run(goal, rounds, draws, seed, workers)
    work = (estimator.draws, estimator.rounds, opened.store.max_edges)
    return Approximation(estimator.family, notes, estimator, *work)


def _held_whole(
    whole: Whole,
    goal: Goal,
    draws: int | None,
    rounds: int | None,
    exact_within: float,
    seed: np.random.SeedSequence,
    workers: Workers,
) -> Approximation:
    family, notes = whole.family, list(whole.notes)
    drawer = Drawer(whole.pairs, family.size, canonical_codes(family, goal.motifs))
    if rounds is not None:
        unused = " was ignored, since the graph fits in memory. To force rounds, lower "
        notes.append(Message(Option("rounds"), unused, Option("max_edges"), ".", in_print=""))
    if draws is not None:
        estimator = DrawsEstimator.of(family, drawer.draw(draws, seed, workers), drawer.favoured)
    else:
        exact = seconds_to_count(drawer, family)
        in_time = exact if exact <= EXACT_FRACTION_OF_TIME * goal.seconds else math.inf
        drawn = exact > exact_within and draw_until(goal, drawer, family, seed, workers, in_time)
        if not drawn:
            return _counted(whole, notes, workers)
        estimator, reached = drawn
        warn_of(missed := goal.notes(estimator.family, reached))
        notes += missed
    notes += few_sightings_notes(estimator.hits.tally.counts)
    notes += empty_notes(estimator.family, estimator.counts)
    return Approximation(estimator.family, tuple(notes), estimator, estimator.draws)


def _counted(whole: Whole, notes: list[str], workers: Workers) -> Approximation:
    family, counts = take_census(whole.pairs, whole.family, workers)
    notes = [*notes, *empty_notes(family, counts)]
    census = Census(family, tuple(notes), counts)
    why = Message("The counts are exact, since counting was the quicker way.", in_print="")
    return Approximation(family, (*notes, why), ExactCounts(census), census=census)
