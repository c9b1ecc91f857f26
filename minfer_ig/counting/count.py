"""`count`: the exact motif counts of a graph."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from minfer_ig.counting.census import Census
from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import prepare
from minfer_ig.counting.totals import take_census, take_census_by_enumeration
from minfer_ig.errors import InputError, check_choice, check_flag
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.messages import Option
from minfer_ig.motifs.catalogue import MOST_LISTED
from minfer_ig.motifs.family import Family, copies_within, fewer_motifs, title_of, with_unit
from minfer_ig.results.concentrations import empty_notes
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.workers import Client, Workers

USE_APPROXIMATE = (
    "For estimates with intervals in about a minute, use approximate instead of count."
)


def count(
    graph: GraphLike,
    size: int = 3,
    *,
    kind: str | None = None,
    sign: str = "sign",
    types: Types = None,
    edge_types: str | None = None,
    induced: bool = True,
    method: str = "auto",
    threads: int | None = None,
    client: Client = None,
    progress: Progress = True,
) -> Census:
    """Count a graph's motifs exactly.

    Each connected set of `size` vertices counts once, as the motif that all the edges among them
    form. Loops are dropped and repeated edges merged, and the result's notes say so.

    Parameters
    ----------
    graph : igraph.Graph, networkx.Graph, array, DataFrame, sparse matrix or path
        The whole graph. An array or a table has one row for each edge.
    size : int, default 3
        The number of vertices in a motif: up to 8 if undirected, 6 if directed or signed, and 4
        if signed-directed. With types it is 5 at most.
    kind : {"undirected", "directed", "signed", "signed-directed"}, optional
        What tells edges apart. By default "directed" if the graph says that it is, and else
        "undirected". "undirected" and "signed" drop any directions.
    sign : str, default "sign"
        The edge attribute, or the column, that holds the signs of the signed kinds.
    types : str, mapping, pandas.Series or path, optional
        Gives each vertex a type, of 32 at most, and tells motifs apart by them: the name of a
        vertex attribute, a mapping from ids to types, or a file with a table of the two.
    edge_types : str, optional
        The edge attribute, or the column, that holds the type of each edge. Motifs then differ
        by the set of types that joins each pair, each way. Triads may have 4 types if directed
        and 8 if not, and larger motifs fewer: see `sizes`.
    induced : bool, default True
        If False, count the copies of each motif's edges, or arcs, whatever else joins their
        vertices. A triangle then holds three wedges. It needs a family of 500 motifs at most.
    method : {"auto", "enumerate"}, default "auto"
        "enumerate" visits the subgraphs even where formulas exist, as a cross-check.
    threads : int, optional
        How many threads to use. By default, one for each core.
    client : dask.distributed.Client, optional
        A cluster to do the work instead.
    progress : bool or callable, default True
        True shows a bar with the time left, after two seconds. A function is called with the
        fraction that is done, and can cancel the work by raising an exception.

    Returns
    -------
    Census
        The counts, as Python integers. Of a family of more than 500 motifs, it holds those
        that occur.

    See Also
    --------
    approximate : Estimate the counts that would take too long.
    infer : Estimate the counts from a sample.
    orbits : Count for each vertex or edge.

    Notes
    -----
    Triads, undirected motifs of up to five vertices, and directed or signed ones of four come
    from formulas, whose cost does not grow with the counts. The others are enumerated. If that
    will take minutes, a `SampleWarning` says so within seconds.

    References
    ----------
    Pinar, Seshadhri and Vishal, "ESCAPE: Efficiently Counting All 5-Vertex Subgraphs", 2017.

    Wernicke, "Efficient Detection of Network Motifs", 2006.

    Examples
    --------
    >>> import igraph
    >>> import minfer_ig as mi
    >>> karate = igraph.Graph.Famous("Zachary")
    >>> mi.count(karate, 4)["4-clique"]
    11
    >>> cells = {"a": "E", "b": "I", "c": "I"}
    >>> mi.count([("a", "b"), ("a", "c")], types=cells)["wedge [E, I, I]"]
    1
    """
    check_choice("method", method, ("auto", "enumerate"))
    induced = check_flag("induced", induced)
    prepared = prepare(graph, size, kind, sign, types, progress, edge_types=edge_types)
    motifs = prepared.family
    copies_in = None if induced else _copies_in_motifs(motifs)
    with reporting(progress, "Counting") as report:
        workers = Workers.requested(threads, client, report)
        if not prepared.is_sample:
            workers = replace(workers, shortcut=USE_APPROXIMATE)
        counter = take_census_by_enumeration if method == "enumerate" else take_census
        motifs, counts = counter(prepared.pairs, motifs, workers)
    notes = (*prepared.notes, *prepared.sample_notes(), *empty_notes(motifs, counts))
    if copies_in is not None:
        counts = copies_in @ counts
    record = prepared.edges.record
    if record.unit is not None:
        with suppress(InputError):  # the unit does not suit this kind, as inferring will say
            motifs = with_unit(motifs, record.unit)
    return Census(motifs, notes, counts, induced, record)


def _copies_in_motifs(motifs: Family) -> np.ndarray:
    """How many copies of each motif's edges, or arcs, lie in each other motif."""
    if not motifs.complete:
        raise InputError(
            Option("induced", False),
            f" needs a list of all the motifs, and there are more than {MOST_LISTED} "
            f"{title_of(motifs)}: ",
            fewer_motifs(motifs),
            ".",
        )
    return copies_within(motifs).astype(object)
