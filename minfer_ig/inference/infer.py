"""`infer` and `infer_from_counts`: the whole graph's counts, from a sample's."""

import math
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from minfer_ig.counting.census import Census, record_of
from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import prepare
from minfer_ig.counting.totals import take_census
from minfer_ig.errors import InputError, check_choice, check_flag, invalid, warn_of
from minfer_ig.graphs.record import Record
from minfer_ig.inference.estimate import Estimate
from minfer_ig.inference.horvitz_thompson.estimator import HorvitzThompsonEstimator
from minfer_ig.inference.inversion.estimator import EdgeSampleEstimator
from minfer_ig.inference.sample_estimator import SampleEstimator, detached
from minfer_ig.inference.thinning.estimator import EventSampleEstimator
from minfer_ig.inputs.objects import GraphLike, is_a
from minfer_ig.messages import Message, Option
from minfer_ig.motifs.catalogue import MOST_LISTED
from minfer_ig.motifs.family import SMALLEST_RATE, Family, fewer_motifs, kind_of, title_of
from minfer_ig.results.concentrations import empty_notes
from minfer_ig.runtime.progress import Progress, Report, reporting, silent, stage
from minfer_ig.runtime.workers import Client, Workers
from minfer_ig.sampling.designs import Design, design_named, design_of

SUM_TOLERANCE = 0.02  # how far rounded concentrations may sum from 1, or from 100

NO_INTERVALS = Message(
    "There are no intervals: they need the sampled graph, to see which subgraphs share edges. "
    "For the same reason a motif may be less well supported than it seems.",
    in_print="There are no intervals, since only the sample's counts were known.",
)
NO_SCALE = Message(
    "The sample's figures were taken as concentrations: only the concentrations are estimated, "
    "and the counts are in proportion to them.",
    in_print="Only the sample's concentrations were known.",
)
FRACTIONS = Message(
    "The sample's figures are not whole numbers, and were taken as counts, such as a mean of "
    "several samples. If they are concentrations, pass ",
    Option("of", "concentrations"),
    ".",
    in_print="",
)
SHRUNK = (
    "The estimates are shrunk towards a weak prior, in which like motifs have like counts. The "
    "figure for a motif that was seldom seen, or never, comes mostly from that prior. The "
    "intervals rest on the sample alone."
)


def infer(
    sample: GraphLike,
    size: int = 3,
    *,
    p: float | None = None,
    kind: str | None = None,
    sign: str = "sign",
    types: Types = None,
    edge_types: str | None = None,
    unit: str | None = None,
    shrink: bool = False,
    threads: int | None = None,
    client: Client = None,
    progress: Progress = True,
) -> Estimate:
    """Estimate a graph's motif counts from a random sample of it.

    A motif is a pattern of edges that connects `size` vertices. A sample loses some motifs and
    turns others into sparser ones, so its own counts mislead. This corrects them, gives each an
    interval, and says which motifs the sample cannot support.

    Parameters
    ----------
    sample : graph
        The sampled graph, in any form that `count` takes. One from `sample_edges` or
        `sample_file` records its own `p` and `unit`.
    size : int, default 3
        The number of vertices in a motif, as in `count`. A family of more than 500 motifs needs
        a bucket or vertex sample, and the estimate then lists the motifs that the sample shows.
    p : float, optional
        The fraction of the edges that was kept, or of the vertices or events if those were
        sampled. It is needed if the sample does not record it.
    kind : str, optional
        The kind of motif, as in `count`. By default it follows the graph.
    sign : str, default "sign"
        The edge attribute that holds the signs, for signed motifs.
    types : str, mapping, pandas.Series or path, optional
        The vertices' types, as in `count`. A sample file holds none, so give them again with it.
        The family is that of all the types given, whether or not they were sampled.
    edge_types : str, optional
        The edge attribute, or the column, that holds the edges' types, as in `count`. A sample file
        holds them as "type". The family is that of the types that the sample shows.
    unit : {"pair", "arc", "bucket", "vertex", "event"}, optional
        How the sample was taken, if it does not record that. "pair": all that joins two vertices
        was kept or dropped together. "arc": each direction had its own chance. "bucket": each
        vertex fell in one of 1/p buckets, and the edges inside a bucket were kept. "vertex":
        each vertex had the chance p, and all the edges among those chosen were kept. "event":
        each row of a log had the chance p, and the repeats are still there; this estimate alone
        rests on a model, and is for undirected motifs. An undirected sample is taken as one of
        pairs; a directed one must say.
    shrink : bool, default False
        Pull the counts towards a weak prior, in which like motifs have like counts. This is for
        a thin sample that cannot be taken again. It changes `counts` and `concentrations`, but
        not `supported`, and widens an interval only to hold the estimate. The family may have
        500 motifs at most.
    threads : int, optional
        How many threads count. By default, one for each core.
    client : dask.distributed.Client, optional
        A cluster on which to count the sample, and to recount it for the intervals. The result
        is the same as without it.
    progress : bool or callable, default True
        Whether long work shows a bar, or a function to call with the fraction of the work done.

    Returns
    -------
    Estimate
        The estimated `counts` and `concentrations`. This call costs about one count of the
        sample. The intervals take up to 128 recounts, and are worked out when they are first
        asked for. But a pair or arc sample that looks thin, or wrong for its `p`, is recounted at
        once, so that its warning comes with the estimate.

    Warns
    -----
    SampleWarning
        If the sample is too thin, does not fit its `p`, or is dominated by a few hubs.

    See Also
    --------
    infer_from_counts : The same, from counts that someone else found in a sample.
    simulate : How large the errors would be, on a graph that you hold whole.

    References
    ----------
    .. [1] P. Wang, J. C. S. Lui and D. Towsley, "Minfer: Inferring motif statistics from sampled
       edges", arXiv 1502.06671. It gives the estimate from a pair sample.
    .. [2] R. Pagh and C. Tsourakakis, "Colorful triangle counting and a MapReduce
       implementation", 2012. It gives the bucket sample, for triangles.

    Examples
    --------
    A star of 100 edges that was left by sampling at p = 0.5 holds a quarter of the wedges:

    >>> import minfer_ig as mi
    >>> import igraph
    >>> estimate = mi.infer(igraph.Graph.Star(101), p=0.5)
    >>> estimate.observed, estimate.counts
    (array([4950, 0], dtype=object), array([19800.,     0.]))

    A bucket sample shows even the densest motifs:

    >>> graph = igraph.Graph.Lattice([5000], nei=6)
    >>> estimate = mi.infer(mi.sample_edges(graph, 0.25, unit="bucket", rng=1), 4)
    >>> low, high = estimate.interval()[estimate.family.index("4-clique")]
    >>> bool(low < mi.count(graph, 4)["4-clique"] < high)
    True
    """
    if p is not None:
        design_of(unit or "pair", p)  # a wrong rate should not wait for a large file
    shrink = check_flag("shrink", shrink)
    prepared = prepare(sample, size, kind, sign, types, progress, edge_types=edge_types)
    prepared, design = prepared.with_design(p, unit)
    method = estimator_for(prepared.family, design, shrink)
    with reporting(progress, "Inferring") as report:
        workers = Workers.requested(threads, client, stage(report, 0, 0.9))
        family, observed = take_census(prepared.pairs, prepared.family, workers)
        estimator = method(
            family,
            design,
            observed.astype(float),
            detached(prepared, family),
            shrunk=shrink,
            threads=threads,
            client=client,
        )
        return _estimate(estimator, observed, prepared.notes, stage(report, 0.9, 1))


def infer_from_counts(
    observed: Any, family: Family, p: float, *, of: str | None = None, shrink: bool = False
) -> Estimate:
    """Estimate a graph's motif counts from those that someone found in a sample of it.

    Without the sampled graph there are no intervals. If you have it, use `infer`.

    Parameters
    ----------
    observed : sequence, mapping, pandas.Series or Census
        The sample's induced counts, or its concentrations: a figure for each of `family.motifs`,
        in order, or by the motifs' names. A motif that is not named has the figure 0.
    family : Family
        The motifs, from `family`. Its `unit` must be the one by which the sample was taken.
    p : float
        The fraction of the edges that was kept or, for a vertex sample, of the vertices.
    of : {"counts", "concentrations"}, optional
        What the figures are. By default they are counts, unless some are not whole numbers and
        they sum to within 2% of 1 or of 100.
    shrink : bool, default False
        Pull the counts towards a weak prior, as in `infer`.

    Returns
    -------
    Estimate
        It has no intervals. From concentrations, only the concentrations have a meaning.

    References
    ----------
    .. [1] P. Wang, J. C. S. Lui and D. Towsley, "Minfer: Inferring motif statistics from sampled
       edges", arXiv 1502.06671.

    Examples
    --------
    >>> import minfer_ig as mi
    >>> mi.infer_from_counts([1300, 100], mi.family("undirected", 3), 0.5).counts
    array([4000.,  800.])
    >>> buckets = mi.family("undirected", 3, unit="bucket")
    >>> mi.infer_from_counts({"wedge": 1300, "triangle": 100}, buckets, 0.5).counts
    array([5200.,  400.])
    """
    if not isinstance(family, Family):
        raise InputError(
            Option("family", family),
            " is not a family of motifs: pass one such as minfer_ig.family('undirected', 3).",
        )
    shrink = check_flag("shrink", shrink)
    design, figures = design_of(family.unit, p), _in_family_order(observed, family)
    if isinstance(observed, Census):
        _check_record(record_of(observed), design, family)
    whole = figures.dtype == object
    if of is None:
        sums_up = any(abs(figures.sum() / total - 1) <= SUM_TOLERANCE for total in (1, 100))
        has_scale = whole or not sums_up
    else:
        has_scale = check_choice("of", of, ("counts", "concentrations")) == "counts"
    notes = [NO_INTERVALS] if has_scale else [NO_INTERVALS, NO_SCALE]
    if of is None and has_scale and not whole:
        notes.append(FRACTIONS)
    estimator = estimator_for(family, design, shrink)(
        family, design, figures.astype(float), has_scale=has_scale, shrunk=shrink
    )
    return _estimate(estimator, figures, tuple(notes))


def estimator_for(family: Family, design: Design, shrink: bool) -> type[SampleEstimator]:
    """Which estimator suits a sample, if any does."""
    if design.p < SMALLEST_RATE:
        raise invalid("p", f"{SMALLEST_RATE:g} or more to compute with", design.p)
    title = f"{title_of(family)}, more than {MOST_LISTED},"
    design.check_family(family.complete, title, fewer_motifs(family))
    if shrink and not family.complete:
        raise InputError(
            Option("shrink", True),
            f" gives a figure to every motif, seen or not, and the {title} are too many "
            f"to list: leave it out. The estimates from a {design.title} are unbiased and never "
            "negative without it.",
        )
    if design.counts_repeats:
        return EventSampleEstimator
    return HorvitzThompsonEstimator if design.keeps_whole else EdgeSampleEstimator


def _estimate(
    estimator: SampleEstimator,
    observed: np.ndarray,
    notes: tuple[str, ...],
    report: Report = silent,
) -> Estimate:
    found = estimator.first_notes(report)
    family, p, counts = estimator.family, estimator.design.p, estimator.counts
    warn_of(found)
    if estimator.shrunk and p < 1 and counts.any():
        found.append(SHRUNK)
    notes = (*notes, *found, *empty_notes(family, counts))
    return Estimate(family, notes, estimator, p, observed, estimator.unbiased, estimator.shrunk)


def _check_record(record: Record, design: Design, family: Family) -> None:
    """A census knows how its graph was sampled, if the graph did."""
    if record.unit not in (None, design.unit):
        design_named(record.unit).check_kind(kind_of(family))
        raise InputError(
            f"These are the counts of a sample of {design_named(record.unit).plural}, and the "
            f"family is for one of {design.plural}: pass the census's own family."
        )
    if record.rate is not None and not math.isclose(record.rate, design.p, rel_tol=1e-9):
        raise InputError(
            *(Option("p", design.p), " was given, but the counted sample records its rate: pass "),
            *(Option("p", record.rate), "."),
        )


def _in_family_order(observed: Any, family: Family) -> np.ndarray:
    """Python integers if all the figures are whole, and floats if not."""
    if isinstance(observed, Census):
        if not observed.induced:
            raise InputError(
                "These counts are of copies that need not be induced: count the sample with ",
                Option("induced", True),
                ".",
            )
        observed = dict(zip(observed.family.motifs, observed.counts, strict=True))
    elif is_a(observed, "pandas", "Series") and observed.index.inferred_type == "string":
        observed = observed.to_dict()
    if isinstance(observed, Mapping):
        by_index = {family.index(motif): figure for motif, figure in observed.items()}
        if len(by_index) < len(observed):
            raise InputError("A motif is given twice, under two of its names: give each once.")
        observed = [by_index.get(index, 0) for index in range(len(family))]
    figures = np.array(observed, object)
    if figures.shape != (len(family),):
        raise InputError(
            f"The {family.kind} {family.size}-node family has {len(family)} motifs, and observed "
            f"has the shape {figures.shape}: give one figure for each of family.motifs, in order."
        )
    for name, figure in zip(family.names, figures, strict=True):
        if not isinstance(figure, numbers.Real) or not 0 <= float(figure) < math.inf:
            raise InputError(
                f"The figure for {name} is {figure!r}: give a count or a concentration, 0 or more."
            )
    if any(figure % 1 for figure in figures):
        return figures.astype(float)
    return np.array([int(figure) for figure in figures], object)
