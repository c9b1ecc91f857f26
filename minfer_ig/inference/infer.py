"""`infer` and `infer_from_counts`: the whole graph's counts, from a sample's."""

import math
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from minfer_ig.counting.census import Census
from minfer_ig.counting.induced import count_by_formula
from minfer_ig.counting.preparation import PreparedGraph, prepare
from minfer_ig.errors import InputError, check_rate
from minfer_ig.inference.estimate import Estimate
from minfer_ig.inference.fit import fit_counts
from minfer_ig.inference.support import looks_ample
from minfer_ig.inference.uncertainty import Uncertainty
from minfer_ig.inputs.objects import GraphLike, is_a
from minfer_ig.motifs.family import Family
from minfer_ig.results.shares import empty_notes
from minfer_ig.runtime.progress import Progress, Report, reporting, silent, stage
from minfer_ig.runtime.workers import Workers

QUICK_TO_RECOUNT = 50_000  # edges

NO_INTERVALS = (
    "There are no intervals: they need the sampled graph, to see which subgraphs share edges. "
    "For the same reason a motif may be less well supported than it seems."
)
NO_SCALE = (
    "The sample's figures are not whole numbers, and were taken as concentrations: only the "
    "concentrations are estimated, and the counts are in proportion to them."
)
CONSTRAINED = (
    "The paper's estimate (unbiased) has a negative count, so the counts are the best fit that "
    "has none."
)


def infer(
    sample: GraphLike,
    size: int = 3,
    *,
    p: float | None = None,
    kind: str | None = None,
    sign: str = "sign",
    unit: str | None = None,
    threads: int | None = None,
    progress: Progress = True,
) -> Estimate:
    """Estimate a graph's motif counts from a sample that kept each edge with probability `p`.

    `p` and `unit` ("pair" or "arc") come from the sample where it records them; a directed
    sample must have a unit. `size`, `kind` and `sign` are as in `count`, and so is the cost.
    The method is that of Wang, Lui and Towsley (arXiv 1502.06671), held to counts of 0 or more.

    >>> import igraph
    >>> estimate = infer(igraph.Graph.Star(101), p=0.5)
    >>> estimate.observed, estimate.counts
    (array([4950, 0], dtype=object), array([19800.,     0.]))
    """
    if p is not None:
        check_rate(p)
    prepared, design = prepare(sample, size, kind, sign).with_design(p, unit)
    with reporting(progress, "Inferring") as report:
        workers = Workers.requested(threads, report=stage(report, 0, 0.9))
        observed = count_by_formula(prepared.pairs, prepared.family.size, workers)
        return _estimate(
            prepared.family,
            design.p,
            observed,
            prepared.notes,
            prepared,
            threads,
            stage(report, 0.9, 1),
        )


def infer_from_counts(observed: Any, family: Family, p: float) -> Estimate:
    """Estimate from the induced counts, or the concentrations, that someone found in a sample.

    `observed` follows `family.motifs`, or maps motif names to figures (those left out are 0).
    The family's unit must be the sample's. Without the graph there are no intervals.

    >>> from minfer_ig import family
    >>> infer_from_counts([1300, 100], family("undirected", 3), 0.5).counts
    array([4000.,  800.])
    """
    if not isinstance(family, Family):
        raise InputError(
            f"family={family!r} is not a family of motifs: pass one such as "
            "minfer_ig.family('undirected', 3)."
        )
    figures = _in_family_order(observed, family)
    notes = (NO_INTERVALS,) if figures.dtype == object else (NO_INTERVALS, NO_SCALE)
    return _estimate(family, check_rate(p), figures, notes)


def _estimate(
    family: Family,
    p: float,
    observed: np.ndarray,
    notes: tuple[str, ...],
    sample: PreparedGraph | None = None,
    threads: int | None = None,
    report: Report = silent,
) -> Estimate:
    m, has_scale = observed.astype(float), observed.dtype == object
    unbiased = family.inverse(p) @ m
    # Among concentrations, the smallest is taken as one sighting.
    one = 1.0 if has_scale else m[m > 0].min()
    counts = fit_counts(family.matrix(p), m, unbiased, one)
    notes += (CONSTRAINED,) if (unbiased < 0).any() else ()
    notes += tuple(empty_notes(family, counts))
    uncertainty = Uncertainty(family, p, m, counts, sample, threads, has_scale)
    if (sample is None or len(sample.pairs.u) < QUICK_TO_RECOUNT) and not looks_ample(
        family, p, counts
    ):
        uncertainty.support(report)  # warn now; a large sample waits until its notes are read
    return Estimate(family, notes, p, observed, unbiased, counts, uncertainty)


def _in_family_order(observed: Any, family: Family) -> np.ndarray:
    """Python integers if all the figures are whole, and floats if not."""
    if isinstance(observed, Census):
        observed = dict(zip(observed.family.motifs, observed.counts, strict=True))
    elif is_a(observed, "pandas", "Series") and observed.index.inferred_type == "string":
        observed = observed.to_dict()
    if isinstance(observed, Mapping):
        by_place = {family.index(motif): figure for motif, figure in observed.items()}
        if len(by_place) < len(observed):
            raise InputError("A motif is given twice, under two of its names: give each once.")
        observed = [by_place.get(place, 0) for place in range(len(family))]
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
