"""`orbits`: how often each vertex, or each edge, holds each position in each motif."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.counting.orbits.frames import (
    as_floats,
    estimated_frame,
    exact_frame,
    new_table,
    vertex_index,
    with_design_if_any,
    within_memory,
)
from minfer_ig.counting.orbits.indices import first_of_each, indices_of
from minfer_ig.counting.orbits.tables import (
    LARGEST_BY_FORMULA,
    add_orbits,
    has_plain_formulas,
    outputs_of,
)
from minfer_ig.counting.preparation import PreparedGraph, prepare
from minfer_ig.errors import InputError, check_choice, check_flag
from minfer_ig.graphs.adjacency import Adjacency, adjacency_of
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.messages import Message, Option
from minfer_ig.motifs.family import title_of
from minfer_ig.motifs.orbits import EDGE, VERTEX, is_plain, orbits_of
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import Design

if TYPE_CHECKING:
    import pandas as pd

POSITIONS = {"vertices": VERTEX, "edges": EDGE}


def orbits(
    graph: GraphLike,
    size: int = 4,
    *,
    of: str = "vertices",
    kind: str | None = None,
    sign: str = "sign",
    edge_types: str | None = None,
    induced: bool = True,
    p: float | None = None,
    unit: str | None = None,
    threads: int | None = None,
    progress: Progress = True,
) -> "pd.DataFrame":
    """Count how often each vertex, or each edge, holds each position in each motif.

    An orbit is a position in a motif, up to symmetry: a wedge has two, its ends and its centre.
    A vertex's row is also known as its graphlet degree vector.

    Parameters
    ----------
    graph : igraph.Graph, array, DataFrame, path or other graph
        Anything that `count` takes. Loops are dropped and repeated edges merged.
    size : int, default 4
        The number of vertices in a motif: 3 to 6 if undirected, 3 or 4 if directed or signed,
        and 3 if both.
    of : {"vertices", "edges"}, default "vertices"
        What the rows stand for.
    kind : {"undirected", "directed", "signed", "signed-directed"}, optional
        What joins two vertices. By default, it follows the graph.
    sign : str, default "sign"
        The edge attribute or column that holds the signs.
    edge_types : str, optional
        The edge attribute, or the column, that holds the type of each edge, as in `count`. There
        must be 500 motifs at most: see `family`.
    induced : bool, default True
        If true, a set of vertices counts once, as the motif that all its edges form. If false,
        every copy of a motif's edges or arcs counts, whatever else joins its vertices.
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
        A row for each vertex, under its own id, or for each edge or arc, under its endpoints and
        in the order of the input. Undirected columns are ORCA's numbers, for all motifs up to
        `size`. Other kinds have a column for each position in each motif of that size, such as
        ``"030T: source 2"``, where the number is a vertex of the motif's `Motif.graph`.

        Counts are exact, and a column that passes 64 bits holds Python integers. For a sample,
        each row is an unbiased estimate of that vertex's row in the whole graph. The notes are
        in ``.attrs["notes"]``.

    Raises
    ------
    InputError
        If the edges of a sample are asked for, or the table cannot fit in memory.

    See Also
    --------
    vertex_counts : The sums of each motif's orbits, also with types and for larger motifs.
    graphlet_distance : Compares graphs by their orbits.

    Notes
    -----
    Formulas give all triads, undirected vertex orbits up to five nodes, and undirected edge
    orbits up to four. The rest is enumerated, in time that follows the number of subgraphs.

    References
    ----------
    Hočevar and Demšar, "A Combinatorial Approach to Graphlet Counting", 2014. It presents ORCA.

    Pashanasangi and Seshadhri, "Efficiently Counting Vertex Orbits of All 5-Vertex Subgraphs, by
    EVOKE", 2020.

    Examples
    --------
    >>> import minfer_ig as mi
    >>> paw = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]
    >>> mi.orbits(paw, 3).loc["c"].tolist()  # edges, ends of wedges, their centres, triangles
    [3, 0, 2, 1]
    >>> mi.orbits(paw, 3, of="edges").loc["c", "d"].tolist()  # wedges, triangles
    [2, 0]
    """
    arity = POSITIONS[check_choice("of", of, list(POSITIONS))]
    induced = check_flag("induced", induced)
    prepared = prepare(graph, size, kind, sign, progress=progress, edge_types=edge_types)
    prepared, design = with_design_if_any(prepared, p, unit)
    if not prepared.family.complete:
        is_typed = prepared.family.edge_types
        raise InputError(
            f"The {title_of(prepared.family)} have too many orbits for a table: use ",
            *(Option("vertex_counts", bare=True), ", which counts the motifs at each vertex, or "),
            Message("leave out ", Option("edge_types")) if is_typed else "choose a smaller size",
            ".",
        )
    if design and arity == EDGE:
        raise InputError(
            f"This graph is a sample taken at p = {design.p:g}, and the orbits of edges are "
            "counted in whole graphs only: pass the whole graph, or ",
            Option("of", "vertices"),
            " for estimates at the vertices.",
        )
    with reporting(progress, "Counting orbits") as report:
        workers = Workers.requested(threads, report=report)
        if arity == EDGE:  # the usual remedy for long work is a sample, which is refused above
            quick = LARGEST_BY_FORMULA[EDGE] if is_plain(prepared.pairs.kind) else 3
            remedy = Message("Formulas are quick, and serve for ", Option("size", quick), ".")
            workers = replace(workers, shortcut=remedy)
        return orbit_frame(prepared, workers, arity, induced, design)


@within_memory()
def orbit_frame(
    prepared: PreparedGraph,
    workers: Workers,
    arity: int = VERTEX,
    induced: bool = True,
    design: Design | None = None,
) -> "pd.DataFrame":
    """With no design, the graph is taken as whole."""
    import pandas as pd

    columns = orbits_of(prepared.pairs.kind, prepared.family.size, arity)
    weights = columns.unbiasing(design, induced) if design else None
    lists = adjacency_of(prepared.pairs)
    if arity == EDGE:
        items, index = _edges_as_given(prepared, lists, workers.during(0, 0))
        rows = np.arange(len(items))
    else:
        items, index = np.arange(len(lists.vertex), dtype=np.uint32), vertex_index(prepared.edges)
        rows = prepared.vertices[lists.vertex]
    by_formula = has_plain_formulas(columns.kind, columns.size, arity)
    empty = new_table(prepared, len(index), len(columns), design, by_formula)
    outputs = outputs_of(columns, induced=induced or design is not None)
    table = add_orbits(lists, prepared.pairs, columns, items, rows, outputs, empty, workers)
    names = pd.Index(columns.names, name="orbit")
    if design:
        return estimated_frame(as_floats(table) @ weights, index, names, prepared, design)
    return exact_frame(table, index, names, prepared)


def _edges_as_given(
    prepared: PreparedGraph, lists: Adjacency, workers: Workers
) -> tuple[np.ndarray, "pd.Index"]:
    """The index of each simple edge or arc and its endpoints, as the first row with it has them."""
    import pandas as pd

    edges, pairs = prepared.edges, prepared.pairs
    endpoints = [edges.source, edges.target]
    if not (joining := edges.source != edges.target).all():
        endpoints = [end[joining] for end in endpoints]
    is_renumbered = len(prepared.vertices) < edges.vertex_count
    u, v = (np.searchsorted(prepared.vertices, end) if is_renumbered else end for end in endpoints)
    indices = indices_of(lists, pairs.vertex_count, u, v, workers)
    if len(indices) > len(pairs.u):
        first = first_of_each(lists, indices, pairs.kind.directed)
        indices, endpoints = indices[first], [end[first] for end in endpoints]
    ids, titles = vertex_index(edges), ["source", "target"]
    if not ids.is_unique or ids.hasnans:
        return indices, pd.MultiIndex.from_arrays([ids[end] for end in endpoints], names=titles)
    return indices, pd.MultiIndex([ids, ids], endpoints, names=titles, verify_integrity=False)
