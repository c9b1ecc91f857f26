"""`significance`: a graph's motif counts against those of its rewirings."""

import math

import numpy as np

from minfer_ig.counting.induced import count_by_formula
from minfer_ig.counting.preparation import prepare
from minfer_ig.errors import InputError, check_whole, warn
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.motifs.family import Family, names_where
from minfer_ig.nulls.result import Significance
from minfer_ig.nulls.rewiring import find_mixing, rewire
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.seeds import Seed, seed_sequence
from minfer_ig.runtime.workers import Client, Workers
from minfer_ig.wording import listed

ALPHA = 0.05  # the level at which the notes ask whether there are enough null graphs


def significance(
    graph: GraphLike,
    size: int = 3,
    *,
    kind: str | None = None,
    sign: str = "sign",
    nulls: int = 200,
    rng: Seed = None,
    threads: int | None = None,
    client: Client = None,
    progress: Progress = True,
) -> Significance:
    """Compare a whole graph's counts with those of `nulls` random graphs of the same degrees.

    The null graphs are simple, and keep each vertex's in, out and mutual degree, or its positive
    and negative one. Each costs a count, and ten or more attempted swaps for each edge.

    >>> import igraph
    >>> lattice = igraph.Graph.Lattice([100], nei=2)
    >>> significance(lattice, nulls=99, rng=1).pvalue
    array([0.02, 0.02])
    """
    pilot_seed, centre_seed, *seeds = seed_sequence(rng).spawn(check_whole("nulls", nulls) + 2)
    prepared = prepare(graph, size, kind, sign)
    if prepared.is_sample:
        raise InputError(
            f"This graph is a sample (p = {prepared.edges.record.rate:g}), and rewiring a sample "
            "is no valid null model: it finds significant motifs even in samples of random graphs. "
            "Pass the whole graph."
        )
    size, pairs, notes = prepared.family.size, prepared.in_name_order(), list(prepared.notes)
    with reporting(progress, "Null graphs") as report:
        workers = Workers.requested(threads, client, report)
        first = workers.during(0, 0)
        counts = count_by_formula(pairs, size, first)
        (mixing,) = first.map(find_mixing, pairs, [pilot_seed])
        # All the chains leave from one rewiring. That makes the graph and its nulls exchangeable,
        # so the p-values hold however slowly the chain mixes.
        (centre,) = first.map(_rewire, (pairs, mixing.attempts), [centre_seed])
        null_counts = np.array(workers.map(_count_null, (centre, mixing.attempts, size), seeds))
    if not mixing.settled:
        notes.append(
            f"Few rewiring moves were accepted ({mixing.accepted:,} in a trial run, for "
            f"{len(pairs.u):,} edges), or the edges had not stopped drifting: the null graphs "
            "stay close to the graph, and may understate its significance."
        )
        warn(notes[-1])
    return score(prepared.family, counts, null_counts, notes)


def score(
    family: Family, counts: np.ndarray, null_counts: np.ndarray, notes: list[str]
) -> Significance:
    from scipy.stats import false_discovery_control

    nulls = len(null_counts)
    excess = (null_counts - counts).astype(float)  # subtracted exactly, then rounded
    null_varies = (null_counts != null_counts[0]).any(axis=0)
    spread = excess.std(axis=0, ddof=min(nulls - 1, 1)) * null_varies
    z = 0.0 - excess.mean(axis=0) / np.where(null_varies, spread, np.nan)
    as_extreme = np.minimum((excess >= 0).sum(axis=0), (excess <= 0).sum(axis=0))
    pvalue = np.minimum(2 * (as_extreme + 1) / (nulls + 1), 1.0)
    tested = excess.any(axis=0)
    qvalue = np.full(len(family), np.nan)
    qvalue[tested] = false_discovery_control(pvalue[tested])
    profile = z / (math.sqrt(np.nansum(z**2)) or 1.0)

    def names(motifs: np.ndarray) -> str:
        return listed(names_where(family, motifs))

    if not null_varies.all():
        notes = [*notes, f"The null does not vary for {names(~null_varies)}, so z is NaN there."]
    if (tested & ~null_varies).any():
        notes.append(
            f"Yet the graph differs from every null graph in {names(tested & ~null_varies)}: "
            "go by the p-value."
        )
    needed = math.ceil(2 * tested.sum() / ALPHA)
    if nulls < needed and not (qvalue < ALPHA).any():
        notes.append(
            f"There are too few null graphs to decide: no p-value can fall below "
            f"{min(2 / (nulls + 1), 1):.2g}, and one motif alone needs nulls={needed} to reach "
            f"q < {ALPHA}."
        )
    mean = counts.astype(float) + excess.mean(axis=0)
    return Significance(
        family, tuple(notes), counts, null_counts, mean, spread, z, pvalue, qvalue, profile
    )


def _rewire(shared: tuple[Pairs, int], seed: np.random.SeedSequence, worker: Workers) -> Pairs:
    return rewire(*shared, seed, worker)


def _count_null(
    shared: tuple[Pairs, int, int], seed: np.random.SeedSequence, worker: Workers
) -> np.ndarray:
    centre, attempts, size = shared
    return count_by_formula(rewire(centre, attempts, seed, worker), size, worker)
