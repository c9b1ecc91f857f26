"""`count`: the exact motif counts of a graph."""

from minfer_ig.counting.census import Census
from minfer_ig.counting.enumeration import enumerate_census
from minfer_ig.counting.induced import count_by_formula
from minfer_ig.counting.preparation import prepare
from minfer_ig.errors import check_choice
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.results.shares import empty_notes
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.workers import Client, Workers


def count(
    graph: GraphLike,
    size: int = 3,
    *,
    kind: str | None = None,
    sign: str = "sign",
    method: str = "auto",
    threads: int | None = None,
    client: Client = None,
    progress: Progress = True,
) -> Census:
    """Count the connected induced subgraphs of `size` vertices, once for each set of vertices.

    `kind` is "undirected", "directed" or "signed" (by the edge attribute `sign`); None follows
    the graph. Loops are dropped and repeats merged, and the result's notes say so. The counts
    come from formulas, at a cost that does not grow with their size. `method="enumerate"` visits
    every subgraph as the Minfer paper does. The work runs on `threads` (default: all cores),
    or on a Dask `client`.

    >>> import igraph
    >>> count(igraph.Graph.Famous("Zachary"), 4)["4-clique"]
    11
    """
    check_choice("method", method, ("auto", "enumerate"))
    prepared = prepare(graph, size, kind, sign)
    with reporting(progress, "Counting") as report:
        workers = Workers.requested(threads, client, report)
        if method == "enumerate":
            counts = enumerate_census(adjacency_of(prepared.pairs), prepared.family, workers)
        else:
            counts = count_by_formula(prepared.pairs, prepared.family.size, workers)
    notes = [*prepared.notes, *prepared.sample_notes(), *empty_notes(prepared.family, counts)]
    return Census(prepared.family, tuple(notes), counts)
