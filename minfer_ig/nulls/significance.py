"""`significance`: a graph's motif counts against those of its rewirings."""

import math
from dataclasses import replace

import numpy as np

from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import prepare
from minfer_ig.errors import check_choice, check_whole, warn, warn_of
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.messages import Message, Motifs, Option, WarningNote
from minfer_ig.motifs.family import Family, names_where
from minfer_ig.nulls.ensemble import count_ensemble
from minfer_ig.nulls.models import NULLS, choose_model
from minfer_ig.nulls.result import Significance
from minfer_ig.nulls.rewiring import Mixing
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.seeds import Seed, seed_sequence
from minfer_ig.runtime.workers import Client, Workers

ALPHA = 0.05  # the level at which the notes ask whether there are enough null graphs


def significance(
    graph: GraphLike,
    size: int = 3,
    *,
    kind: str | None = None,
    sign: str = "sign",
    types: Types = None,
    null: str | None = None,
    nulls: int = 200,
    p: float | None = None,
    unit: str | None = None,
    rng: Seed = None,
    threads: int | None = None,
    client: Client = None,
    progress: Progress = True,
) -> Significance:
    """Test which motifs are more or less common than in random graphs with the same degrees.

    The random graphs, or null graphs, are simple. Each vertex keeps its number of neighbours in
    each state that the motifs tell apart: in, out and mutual, say, or positive and negative.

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
    null : {"degrees", "bipartite"}, optional
        "bipartite" also keeps the two sides of a two-mode network. It is the default where the
        graph declares two sides and no edge lies within one.
    nulls : int, default 200
        How many null graphs to draw. No p-value can be less than 2 / (nulls + 1). Each costs one
        count, and ten or more attempted swaps for each edge.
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
        Whether to show a bar during long work, or a function to call with the share done.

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
    if null is not None:
        check_choice("null", null, NULLS)
    prepared, design = prepare(graph, size, kind, sign, types, progress), None
    if p is not None or unit is not None or prepared.is_sample:
        prepared, design = prepared.with_design(p, unit)
        design = design if design.p < 1 else None
    pairs = prepared.in_name_order()
    model = choose_model(null, prepared.edges, pairs, prepared.name_order(), design)
    warn_of(model.notes)
    with reporting(progress, "Null graphs") as report:
        workers = Workers.requested(threads, client, report)
        family, counts, mixing = count_ensemble(
            pairs, model.colours, prepared.family, nulls, root, workers
        )
    notes = [*prepared.notes, *model.notes]
    if not mixing.settled:
        notes.append(_slow_mixing(mixing, len(pairs.u)))
        warn(notes[-1])
    result = score(family, counts[0], counts[1:], notes)
    return replace(result, null=model.name, p=design.p if design else 1.0, _keeps=model.keeps)


def _slow_mixing(mixing: Mixing, edges: int) -> WarningNote:
    return WarningNote(
        f"Few rewiring moves were accepted ({mixing.accepted:,} in a trial run, for {edges:,} "
        "edges), or the edges had not stopped drifting: the null graphs stay close to the graph, "
        "and may understate its significance."
    )


def score(
    family: Family, counts: np.ndarray, null_counts: np.ndarray, notes: list[str]
) -> Significance:
    from scipy.stats import false_discovery_control

    nulls = len(null_counts)
    # Subtracted exactly, and then rounded.
    excess = np.subtract(null_counts, counts, out=np.empty(null_counts.shape), casting="unsafe")
    null_varies = (null_counts != null_counts[0]).any(axis=0)
    spread = excess.std(axis=0, ddof=min(nulls - 1, 1)) * null_varies
    z = 0.0 - excess.mean(axis=0) / np.where(null_varies, spread, np.nan)
    as_extreme = np.minimum((excess >= 0).sum(axis=0), (excess <= 0).sum(axis=0))
    pvalue = np.minimum(2 * (as_extreme + 1) / (nulls + 1), 1.0)
    tested = excess.any(axis=0)
    qvalue = np.full(len(family), np.nan)
    qvalue[tested] = false_discovery_control(pvalue[tested])
    profile = z / (math.sqrt(np.nansum(z**2)) or 1.0)

    def names(motifs: np.ndarray) -> Motifs:
        return Motifs(tuple(names_where(family, motifs)))

    if not null_varies.all():
        fixed = Message("The null does not vary for ", names(~null_varies), ", so z is ")
        notes = [*notes, Message(fixed, "NaN there.", in_print=Message(fixed, "undefined there."))]
    if (tested & ~null_varies).any():
        differs = Message(
            "Yet the graph differs from every null graph in ", names(tested & ~null_varies)
        )
        notes.append(Message(differs, ": go by the p-value.", in_print=Message(differs, ".")))
    needed = math.ceil(2 * tested.sum() / ALPHA)
    if nulls < needed and not (qvalue < ALPHA).any():
        finding = (
            "There are too few null graphs to decide: no p-value can fall below "
            f"{min(2 / (nulls + 1), 1):.2g}, and one motif alone needs "
        )
        in_print = f"{finding}{needed:,} of them to reach q < {ALPHA}."
        goal = f" to reach q < {ALPHA}."
        notes.append(WarningNote(finding, Option("nulls", needed), goal, in_print=in_print))
    mean = counts.astype(float) + excess.mean(axis=0)
    return Significance(
        family, tuple(notes), counts, null_counts, mean, spread, z, pvalue, qvalue, profile
    )
