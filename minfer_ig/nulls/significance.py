"""`significance`: a graph's motif counts against those of its null graphs."""

import math
from collections.abc import Iterable, Sized
from dataclasses import replace

import numpy as np

from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import prepare
from minfer_ig.display.scores import FEW_HITS
from minfer_ig.errors import InputError, check_whole, warn_of
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.messages import Message, Motifs, Option, WarningNote
from minfer_ig.motifs.alignment import align
from minfer_ig.motifs.family import Family, names_where
from minfer_ig.nulls.ensemble import Ensemble
from minfer_ig.nulls.given import GivenNulls, check_apart, is_series, null_files
from minfer_ig.nulls.models import GIVEN, NULLS, check_sample, choose_model
from minfer_ig.nulls.result import Significance
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.seeds import Seed, seed_sequence
from minfer_ig.runtime.workers import Client, Workers
from minfer_ig.wording import counted, listed

ALPHA = 0.05  # the level at which the notes ask whether there are enough null graphs

ESTIMATED = (
    "The p-values allow for the error of the draws. That error is part of the null s.d., so the "
    "z-scores tend to be smaller than exact counts would give, and a rare motif may be missed."
)


def significance(
    graph: GraphLike,
    size: int = 3,
    *,
    kind: str | None = None,
    sign: str = "sign",
    types: Types = None,
    edge_types: str | None = None,
    null: str | Iterable[GraphLike] | None = None,
    nulls: int = 200,
    draws: int | None = None,
    p: float | None = None,
    unit: str | None = None,
    rng: Seed = None,
    threads: int | None = None,
    client: Client = None,
    progress: Progress = True,
) -> Significance:
    """Test which motifs are more or less common than in random graphs with the same degrees.

    The random graphs, or null graphs, are simple. By default each vertex keeps its number of
    neighbours in each state that the motifs tell apart: in, out and mutual, say, or positive and
    negative. The result says all that they keep.

    Parameters
    ----------
    graph : graph
        An igraph or NetworkX graph, an array or table of edges, a sparse matrix, or the path of
        a file. It may be a bucket or vertex sample, but not a pair or arc sample.
    size : int, default 3
        The number of vertices in a motif.
    kind : {"undirected", "directed", "signed", "signed-directed"}, optional
        The kind of motif. By default it is "directed" for a directed graph, else "undirected".
    sign : str, default "sign"
        The edge attribute or column that holds the signs, for the signed kinds.
    types : str, mapping, pandas.Series or path, optional
        The vertices' types, as in `count`. Motifs are then told apart by their vertices' types,
        and each vertex keeps its degree towards each type.
    edge_types : str, optional
        The edge attribute, or the column, that holds the type of each edge, as in `count`. Each
        type keeps its degrees, and so does each combination of types that share a pair.
    null : {"degrees", "bipartite", "in-out", "edges"}, iterable of graphs or path, optional
        "bipartite" also keeps the two sides of a two-mode network. It is the default where the
        graph declares two sides and no edge lies within one. "in-out" keeps the in- and
        out-degrees, and lets mutual pairs come and go. "edges" keeps only the numbers of vertices
        and edges. An iterable gives your own null graphs, in any form that `graph` may have: all
        are used, one at a time. So does a folder or a pattern of files. With `edge_types`, files
        are read with the graph's `both_ways`. "edges" and your own nulls need a whole graph.
    nulls : int, default 200
        How many null graphs to draw. No p-value can be less than 2 / (nulls + 1). Each costs one
        count, and ten or more attempted swaps for each edge.
    draws : int, optional
        Estimate the counts of the graph and of each null by so many draws, as `approximate` does,
        where exact counts would be too slow. The p-values stay valid, but fewer draws find less.
        The result's `hits` say how many draws each of the graph's counts rests on.
    p : float, optional
        The rate of a sample that does not record it.
    unit : str, optional
        The unit of such a sample. Only "vertex" can be tested without a record.
    rng : int or numpy.random.Generator, optional
        The source of randomness. The same seed gives the same result.
    threads : int, optional
        How many threads to use. By default, one for each core.
    client : dask.distributed.Client, optional
        A cluster to share the work, with the same result.
    progress : bool or callable, default True
        Whether to show a bar during long work, or a function to call with the fraction done.

    Returns
    -------
    Significance
        The counts of the graph and of its null graphs, with z-scores, p-values and q-values. For
        a sample, the p-values test the whole graph, and the z-scores are the sample's.

    References
    ----------
    The test is that of Milo et al., "Network motifs: simple building blocks of complex networks"
    (Science, 2002). The null graphs leave from one rewiring of the graph, as in Besag and
    Clifford, "Generalized Monte Carlo significance tests" (Biometrika, 1989).

    Examples
    --------
    >>> import minfer_ig as mi
    >>> import igraph
    >>> lattice = igraph.Graph.Lattice([100], nei=2)
    >>> mi.significance(lattice, nulls=99, rng=1).pvalue
    array([0.02, 0.02])
    """
    nulls, root = check_whole("nulls", nulls), seed_sequence(rng)
    draws = None if draws is None else check_whole("draws", draws)
    check_apart(graph, files := null_files(null))
    null = files or null
    _check_null(null)
    prepared, design = (
        prepare(graph, size, kind, sign, types, progress, edge_types=edge_types),
        None,
    )
    if p is not None or unit is not None or prepared.is_sample:
        prepared, design = prepared.with_design(p, unit)
        design = design if design.p < 1 else None
    if design is not None:
        check_sample(null, design)
    pairs, ensemble = prepared.in_name_order(), Ensemble(prepared.family, root, draws)
    with reporting(progress, "Null graphs") as report:
        workers = Workers.requested(threads, client, report)
        if isinstance(null, str | None):
            model = choose_model(null, prepared, pairs, types, design)
            warn_of(model.notes)
            censuses, found = ensemble.count_random(pairs, model, nulls, workers)
            name, notes = model.name, [*prepared.notes, *model.notes, *found]
            against = f"{counted(nulls, 'random graph')} with {model.keeps}"
        else:
            given = GivenNulls(null, prepared, sign, types, edge_types)
            length = len(null) if isinstance(null, Sized) else None
            censuses, found = ensemble.count_given(pairs, given, length, workers), given.notes()
            name, notes = GIVEN, [*prepared.notes, *found]
            against = f"{counted(len(censuses) - 1, 'null graph')} given by the user"
        if design is not None:
            against += f", on a {design.title} at p = {design.p:.4g}"
        (family, counts), hits = align(censuses), None
        if draws is not None:
            own = ensemble.hits(pairs, draws, workers.during(1, 1))
            hits = align([own, (family, counts[0])])[1][0].astype(np.int64)
            against += f"; every count is estimated from {counted(draws, 'draw')}"
            notes += [ESTIMATED, *_few_hits(family, hits, counts.sum(axis=0) > 0, draws)]
    warn_of(found)
    result = score(family, counts[0], counts[1:], notes, given=name == GIVEN)
    rate = design.p if design else 1.0
    return replace(result, null=name, p=rate, draws=draws, hits=hits, _against=against)


def _few_hits(family: Family, hits: np.ndarray, occurs: np.ndarray, draws: int) -> list[str]:
    if not (names := tuple(names_where(family, occurs & (hits < FEW_HITS)))):
        return []
    finding = Message(
        f"Fewer than {FEW_HITS} hits stand behind the count and z of ",
        *(Motifs(names), ", which may be off severalfold"),
    )
    remedy = Message(": pass ", Option("draws", 10 * draws), ", or count those with approximate.")
    return [Message(finding, remedy, in_print=Message(finding, "."))]


def _check_null(null: object) -> None:
    if not isinstance(null, str | None) and not is_series(null):
        raise InputError(
            Option("null", bare=True),
            f" takes no {type(null).__name__}: pass {listed([*map(repr, NULLS)], word='or')}, "
            "or else a folder, a list or a generator of graphs.",
        )


def score(
    family: Family,
    counts: np.ndarray,
    null_counts: np.ndarray,
    notes: list[str],
    given: bool = False,
) -> Significance:
    """The Monte Carlo test of each motif. `given` nulls are the user's own."""
    from scipy.stats import false_discovery_control

    nulls = len(null_counts)
    # Counts may pass 2⁵³, or dwarf the nulls'. So each is first subtracted from a null's, exactly.
    first = null_counts[0]
    offsets = np.subtract(null_counts, first, out=np.empty(null_counts.shape), casting="unsafe")
    null_varies, centre = offsets.any(axis=0), offsets.mean(axis=0)
    mean, spread = first.astype(float) + centre, offsets.std(axis=0, ddof=min(nulls - 1, 1))
    z = ((counts - first).astype(float) - centre) / np.where(null_varies, spread, np.nan)
    above, below = (null_counts > counts).sum(axis=0), (null_counts < counts).sum(axis=0)
    # Ties are as extreme, and the graph is one of its own nulls: so no p-value is too small.
    pvalue = np.minimum(2 * (nulls - np.maximum(above, below) + 1) / (nulls + 1), 1.0)
    tested = above + below > 0
    qvalue = np.full(len(family), np.nan)
    qvalue[tested] = false_discovery_control(pvalue[tested])
    profile = z / (math.sqrt(np.nansum(z**2)) or 1.0)

    def names(motifs: np.ndarray) -> Motifs:
        return Motifs(tuple(names_where(family, motifs)))

    if not null_varies.all():
        fixed = Message(
            "The null does not vary for ", names(~null_varies), ", so z is undefined there."
        )
        notes = [*notes, fixed]
    if (tested & ~null_varies).any():
        differs = Message(
            "Yet the graph differs from every null graph in ", names(tested & ~null_varies)
        )
        notes.append(Message(differs, ": go by the p-value.", in_print=Message(differs, ".")))
    # Benjamini and Hochberg multiply the least p-value, 2 / (nulls + 1), by the number of tests.
    needed = math.ceil(2 * tested.sum() / ALPHA)
    if nulls < needed and not (qvalue < ALPHA).any():
        finding = (
            "There are too few null graphs to decide: no p-value can fall below "
            f"{min(2 / (nulls + 1), 1):.2g}, and one motif alone needs "
        )
        in_print = f"{finding}{needed:,} of them to reach q < {ALPHA}."
        goal = f" to reach q < {ALPHA}."
        remedy = Message(finding, Option("nulls", needed), goal)
        notes.append(WarningNote(in_print if given else remedy, in_print=in_print))
    return Significance(
        family, tuple(notes), counts, null_counts, mean, spread, z, pvalue, qvalue, profile
    )
