"""`sample_edges`: a random sample of a graph in memory."""

from dataclasses import replace

import igraph
import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.inputs.objects import GraphLike, as_edges
from minfer_ig.inputs.to_igraph import as_igraph
from minfer_ig.messages import Option
from minfer_ig.runtime.seeds import Seed, seed_sequence
from minfer_ig.sampling.designs import design_of
from minfer_ig.sampling.resampling import check_same_unit, record_after


def sample_edges(
    graph: GraphLike,
    p: float,
    *,
    unit: str = "pair",
    directed: bool | None = None,
    edge_types: str | None = None,
    rng: Seed = None,
) -> igraph.Graph:
    """Take a random sample of a graph, which remembers how it was taken.

    Parameters
    ----------
    graph : graph
        An igraph or NetworkX graph, an array or table of edges, a sparse matrix, or the path of
        a file. It may be a sample of the same unit, and then the rates multiply.
    p : float
        The fraction of the edges to keep, or of the vertices if `unit` is "vertex". For buckets it
        must be within 1% of 1/B for a whole number B, and the sample records 1/B.
    unit : {"pair", "arc", "bucket", "vertex", "event"}, default "pair"
        What is kept or dropped as one. "pair" is all that joins two vertices, and "arc" one
        direction of it. "bucket" puts each vertex in one of 1/p buckets, and keeps the edges
        inside a bucket, but no loop. It keeps as many edges and far more whole motifs, so prefer
        it. "vertex" keeps a fraction p of the vertices, with the edges among them. "event" gives
        each row of a log its own chance, as a router does with packets, and keeps the repeats.
    directed : bool, optional
        True reads the rows of an array, table or bare edge list as arcs, as sampling arcs does.
        By default the graph decides.
    edge_types : str, optional
        The edge attribute, or the column, that holds each edge's type. From a file or a table it
        fills the edge attribute "type". The types of a pair stay or go together.
    rng : int or numpy.random.Generator, optional
        The source of randomness. The same seed gives the same sample.

    Returns
    -------
    igraph.Graph
        The sample, with all the graph's attributes. The graph attributes "sampling_p",
        "sampling_unit" and, for buckets and vertices, "sampling_seeds" hold its record. It has
        every vertex, except that a vertex sample has only those kept. If they had no names,
        their old numbers become their names.

    See Also
    --------
    sample_file : The same for files of any size, in one pass.

    References
    ----------
    Pairs: Wang, Lui and Towsley, "Minfer: Inferring Motif Statistics From Sampled Edges", arXiv
    1502.06671. Buckets: Pagh and Tsourakakis, "Colorful triangle counting and a MapReduce
    implementation" (2012).

    Examples
    --------
    >>> import minfer_ig as mi
    >>> import igraph
    >>> sample = mi.sample_edges(igraph.Graph.Famous("Zachary"), 0.5, unit="bucket", rng=1)
    >>> sample["sampling_p"], sample["sampling_unit"]
    (0.5, 'bucket')
    """
    design = design_of(unit, p)
    if directed is None and design.needs_arcs and not isinstance(graph, igraph.Graph):
        directed = True
    if edge_types is not None:
        design.check_edge_types()
    whole = as_igraph(graph, directed, edge_types=edge_types)
    edges = as_edges(whole, edge_types=edge_types)
    check_same_unit("This graph", edges.record, edges.directed, design)
    if design.needs_arcs and not edges.directed:
        raise InputError(
            Option("unit", unit),
            " needs a directed graph: use ",
            Option("unit", "pair"),
            ", or build it with ",
            Option("directed", True),
            ".",
        )
    # The earlier rate joins the seed, so that one seed used twice draws twice.
    generator = np.random.default_rng(seed_sequence(rng, int((edges.record.rate or 1.0) * 2**63)))
    drawn = design.draw_rows(edges, generator)
    sample = whole.subgraph_edges(np.flatnonzero(drawn.rows).tolist(), delete_vertices=False)
    if drawn.vertices is not None:
        sample.vs["name"] = edges.name_list()
        sample.delete_vertices(np.flatnonzero(~drawn.vertices).tolist())
    # A threshold on the whole graph only says which graph was sampled.
    reading = replace(
        edges.reading, has_threshold=edges.reading.has_threshold and edges.record.is_sample
    )
    if edge_types not in (None, reading.type_column):
        reading = replace(reading, type_column=edge_types, type_attribute=edge_types)
    record = record_after(edges.record, design, drawn.seed)
    for attribute, value in (record.attributes() | reading.attributes()).items():
        if value:
            sample[attribute] = value
        elif attribute in sample.attributes():
            del sample[attribute]
    return sample
