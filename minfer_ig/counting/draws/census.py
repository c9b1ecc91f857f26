"""Counts by draws, and the choice between them and an exact count."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from minfer_ig.counting.draws.hits import Drawer, Hits
from minfer_ig.counting.draws.layouts import bytes_needed
from minfer_ig.counting.totals import has_formulas, take_census
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.canonical import canonical
from minfer_ig.motifs.family import Family, codes_of, spread, with_codes
from minfer_ig.runtime.workers import Workers

# Work is predicted in the seconds of one nominal core, so that no choice depends on the machine.
# The figures were fitted on six real graphs and seven generated ones, sparse, dense and with hubs.
# They are within a factor of about three there.
SECONDS_A_DRAW = 1.5e-7
SECONDS_A_SUBGRAPH = 6e-9  # of enumeration
SECONDS_A_STEP = {3: 2e-9, 4: 4e-9, 5: 6e-8}  # of the formulas: a step is one of Σ min(d_u, d_v)
LABELLED_STEP, DENSE_DEGREE = 4, 200  # how much labels cost; the degree at which cliques double it
PILOT_DRAWS = 4096  # a millisecond, and far closer to the number of subgraphs than that factor

GRAPH_BYTES_AN_EDGE = 120  # the rows, the pairs and the adjacency lists, at their peak


class Sighted(NamedTuple):
    """Unbiased counts, and what stands behind them."""

    codes: np.ndarray
    counts: np.ndarray
    sightings: np.ndarray  # about how many different subgraphs of each motif were seen
    chance: Callable[[np.ndarray], np.ndarray]  # that a given subgraph of each code was seen
    draws: int = 0


def estimate_census(
    pairs: Pairs, family: Family, draws: int, seed: np.random.SeedSequence, workers: Workers
) -> tuple[Family, np.ndarray]:
    """As `take_census`, by so many draws."""
    hits = Drawer(pairs, family.size).draw(draws, seed, workers)
    family = with_codes(family, hits.tally.codes)
    return family, spread(family, hits.tally.codes, hits.counts)


def count_or_draw(
    pairs: Pairs, family: Family, draws: int, seed: np.random.SeedSequence, workers: Workers
) -> Sighted:
    """Count exactly if that is predicted to be no more work than these draws."""
    drawer = Drawer(pairs, family.size)
    if seconds_to_count(drawer, family) > draws * SECONDS_A_DRAW:
        hits = drawer.draw(draws, seed, workers)
        sightings = np.minimum(hits.tally.counts, np.ceil(hits.counts))
        chance, made = partial(_chance_of_a_hit, hits), int(hits.draws.sum())
        return Sighted(hits.tally.codes, hits.counts, sightings, chance, made)
    del drawer
    family, exact = take_census(pairs, family, workers)
    seen = np.flatnonzero(exact)
    codes, counts = canonical(pairs.kind, family.size, codes_of(family)[seen]), exact[seen]
    order = np.argsort(codes)
    counts = counts[order].astype(float)
    return Sighted(codes[order], counts, counts, partial(np.ones_like, dtype=float))


def seconds_to_count(drawer: Drawer, family: Family) -> float:
    """The predicted work of an exact count. It depends on the graph alone."""
    pairs = drawer.pairs
    if family.size > 3 and not has_formulas(family):
        pilot = drawer.draw(PILOT_DRAWS, np.random.SeedSequence(0), Workers())
        return SECONDS_A_SUBGRAPH * float(pilot.counts.sum())
    degree = sum(np.bincount(end, minlength=pairs.vertex_count) for end in (pairs.u, pairs.v))
    steps = float(np.minimum(np.take(degree, pairs.u), np.take(degree, pairs.v)).sum())
    labels = LABELLED_STEP if pairs.kind.bits > 1 else 1
    cliques = (1 + steps / max(len(pairs.u), 1) / DENSE_DEGREE) ** (family.size - 3)
    return SECONDS_A_STEP[family.size] * steps * labels * cliques


def bytes_an_edge(size: int) -> float:
    """The memory that counting or drawing takes, if the mean degree is four or more."""
    return GRAPH_BYTES_AN_EDGE + bytes_needed(size, edges=1, vertices=0.5)


def _chance_of_a_hit(hits: Hits, codes: np.ndarray) -> np.ndarray:
    return np.where(hits.are_ruled_out(codes), 1.0, -np.expm1(-hits.exposure(codes)))
