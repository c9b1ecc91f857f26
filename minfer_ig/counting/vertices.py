"""`vertex_counts`: how often each vertex lies in each motif."""

from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.counting.given_types import Types
from minfer_ig.counting.orbits.frames import (
    as_floats,
    estimated_frame,
    exact_frame,
    new_table,
    vertex_index,
    with_design_if_any,
    within_memory,
)
from minfer_ig.counting.orbits.solving import Table
from minfer_ig.counting.orbits.tables import add_orbits, credit, has_plain_formulas, outputs_of
from minfer_ig.counting.preparation import PreparedGraph, prepare
from minfer_ig.counting.totals import take_census
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.motifs.family import Family, fewer_motifs, title_of
from minfer_ig.motifs.orbits import VERTEX, orbits_of
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import Design

if TYPE_CHECKING:
    import pandas as pd

CENSUS_FRACTION = 0.2  # of the time, where a census must first find which motifs occur


def vertex_counts(
    graph: GraphLike,
    size: int = 3,
    *,
    kind: str | None = None,
    sign: str = "sign",
    types: Types = None,
    edge_types: str | None = None,
    p: float | None = None,
    unit: str | None = None,
    threads: int | None = None,
    progress: Progress = True,
) -> "pd.DataFrame":
    """Count the induced copies of each motif in which each vertex lies.

    Parameters
    ----------
    graph : igraph.Graph, array, DataFrame, path or other graph
        Anything that `count` takes. Loops are dropped and repeated edges merged.
    size : int, default 3
        The number of vertices in a motif. `sizes` lists those that are offered.
    kind : {"undirected", "directed", "signed", "signed-directed"}, optional
        What joins two vertices. By default, it follows the graph.
    sign : str, default "sign"
        The edge attribute or column that holds the signs.
    types : str, mapping or Series, optional
        The name of a vertex attribute, or the type of each vertex by its id. Motifs then differ
        by the types of their vertices too.
    edge_types : str, optional
        The edge attribute, or the column, that holds the type of each edge, as in `count`.
    p : float, optional
        The rate at which `graph` was sampled, if it is a sample that does not record it.
    unit : {"pair", "arc", "bucket", "vertex"}, optional
        How it was sampled, likewise.
    threads : int, optional
        How many threads count. By default, one for each core.
    progress : bool or callable, default True
        Whether to show a bar for long work, or a function to call with the fraction done.

    Returns
    -------
    pandas.DataFrame
        A row for each vertex, under its own id, and a column for each motif. If there are more
        than 500 motifs of the kind, only those that occur have a column.

        Counts are exact, and a column that passes 64 bits holds Python integers. For a sample,
        each row is an unbiased estimate of that vertex's row in the whole graph. The notes are
        in ``.attrs["notes"]``.

    Raises
    ------
    InputError
        If the table cannot fit in memory.

    See Also
    --------
    orbits : Tells apart the positions that a vertex can hold in a motif.
    Motif.top_vertices : Ranks the vertices by one column of this table.

    Notes
    -----
    All triads, and undirected motifs of up to five nodes with no types, are counted by formula,
    as `orbits` counts them. The rest is enumerated, in time that follows the number of subgraphs.

    Examples
    --------
    >>> import minfer_ig as mi
    >>> paw = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]
    >>> mi.vertex_counts(paw).loc["c"].to_dict()
    {'wedge': 2, 'triangle': 1}
    """
    prepared = prepare(graph, size, kind, sign, types, progress, edge_types=edge_types)
    prepared, design = with_design_if_any(prepared, p, unit)
    motifs = prepared.family
    if design:
        design.check_family(motifs.complete, title_of(motifs), fewer_motifs(motifs))
    with reporting(progress, "Counting at vertices") as report:
        workers = Workers.requested(threads, report=report)
        if not motifs.complete:
            motifs, _ = take_census(prepared.pairs, motifs, workers.during(0, CENSUS_FRACTION))
            workers = workers.during(CENSUS_FRACTION, 1)
        return _frame(prepared, motifs, design, workers)


@within_memory()
def _frame(
    prepared: PreparedGraph, motifs: Family, design: Design | None, workers: Workers
) -> "pd.DataFrame":
    import pandas as pd

    pairs, size = prepared.pairs, motifs.size
    by_orbits = has_plain_formulas(pairs.kind, size, VERTEX) and size > 3 and not motifs.types
    empty = new_table(prepared, prepared.edges.vertex_count, len(motifs), design, by_orbits)
    lists, table = adjacency_of(pairs), Table.of(empty)
    rows = prepared.vertices[lists.vertex]
    if by_orbits:  # a motif's column is the sum of those of its orbits
        orbits, items = orbits_of(pairs.kind, size, VERTEX), np.arange(len(rows), dtype=np.uint32)
        outputs = outputs_of(orbits, by_motif=True)
        table = add_orbits(lists, pairs, orbits, items, rows, outputs, empty, workers)
    elif len(motifs):
        own_column = np.arange(len(motifs)).repeat(size).reshape(-1, size)
        empty[rows] = credit(lists, pairs, motifs, own_column, len(motifs), workers)
    index, columns = vertex_index(prepared.edges), pd.Index(motifs.names, name="motif")
    if design is None:
        return exact_frame(table, index, columns, prepared)
    estimates = design.unbias(as_floats(table), motifs, given=1)
    return estimated_frame(estimates, index, columns, prepared, design)
