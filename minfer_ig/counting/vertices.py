"""`vertex_counts`: how often each vertex lies in each motif."""

from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.counting.enumeration import enumerate_at_vertices
from minfer_ig.counting.formulas import triads
from minfer_ig.counting.induced import count_by_formula, inverse_phi
from minfer_ig.counting.preparation import prepare
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.motifs.family import family
from minfer_ig.results.frames import with_notes
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.workers import Workers

if TYPE_CHECKING:
    import pandas as pd


def vertex_counts(
    graph: GraphLike,
    size: int = 3,
    *,
    kind: str | None = None,
    sign: str = "sign",
    p: float | None = None,
    unit: str | None = None,
    threads: int | None = None,
    progress: Progress = True,
) -> "pd.DataFrame":
    """Vertices × motifs: the induced copies in which each vertex lies, under the user's own ids.

    For a sample (one that records its rate, or with `p` given) each row is the unbiased estimate
    for the whole graph, and may be negative. Triads are counted by formula; larger motifs are
    enumerated, in time that follows their number. The notes are in `.attrs["notes"]`.

    >>> vertex_counts([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]).loc["c"].tolist()
    [2, 1]
    """
    import pandas as pd

    prepared, rate = prepare(graph, size, kind, sign), 1.0
    if p is not None or unit is not None or prepared.is_sample:
        prepared, design = prepared.with_design(p, unit)
        rate = design.p
    motifs, lists = family(prepared.family.kind, size), adjacency_of(prepared.pairs)
    with reporting(progress, "Counting at vertices") as report:
        workers = Workers.requested(threads, report=report)
        if size == 3:
            rows = triads.copies_at_vertices(lists, motifs, workers) @ inverse_phi(motifs).T
        else:
            total = count_by_formula(prepared.pairs, motifs.size, workers.during(0, 0)).sum()
            rows = enumerate_at_vertices(lists, motifs, total, workers)
    notes = prepared.notes
    if rate < 1:
        rows = rows @ prepared.family.inverse(rate).T
        notes += (
            f"These are unbiased estimates from a sample at p = {rate:g}. A vertex's figure rests "
            "on few sightings, has no interval, and may be negative.",
        )
    table = np.zeros((prepared.edges.vertex_count, len(motifs)), rows.dtype)
    table[prepared.vertices[lists.vertex]] = rows
    index = pd.Index(prepared.edges.name_list(), name="vertex", tupleize_cols=False)
    frame = pd.DataFrame(table, index, pd.Index(motifs.names, name="motif"), copy=False)
    return with_notes(frame, notes)
