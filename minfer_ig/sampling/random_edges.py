"""Keep each pair, or each arc, of a graph in memory with probability p."""

import igraph
import numpy as np

from minfer_ig.errors import InputError, check_choice, check_rate
from minfer_ig.graphs.edges import RATE, UNIT, Edges
from minfer_ig.graphs.inputs import GraphLike, as_edges
from minfer_ig.graphs.labels import UNITS
from minfer_ig.graphs.to_igraph import as_igraph
from minfer_ig.runtime.seeds import Seed, seed_sequence


def sample_edges(
    graph: GraphLike,
    p: float,
    *,
    unit: str = "pair",
    directed: bool | None = None,
    rng: Seed = None,
) -> igraph.Graph:
    """A random sample of the graph's edges, which remembers how it was taken.

    With `unit="pair"` all that joins two vertices stays or goes together; with "arc", each
    direction has its own fate. Every vertex and attribute is kept, and the graph attributes
    "sampling_p" and "sampling_unit" are set. Sampling a sample multiplies the rates.
    `directed=True`, or sampling arcs, reads the rows of an array, table or bare edge list as arcs.

    >>> sample_edges(igraph.Graph.Famous("Zachary"), 0.5, rng=1)["sampling_p"]
    0.5
    """
    p = check_rate(p)
    check_choice("unit", unit, UNITS)
    if directed is None and unit == "arc" and not isinstance(graph, igraph.Graph):
        directed = True
    whole = as_igraph(graph, directed)
    edges = as_edges(whole)
    earlier = edges.rate or 1.0
    _check_unit(edges, unit)
    # The earlier rate joins the seed, so that one seed used twice draws twice.
    draw = np.random.default_rng(seed_sequence(rng, int(earlier * 2**63)))
    u, v = edges.source, edges.target
    if unit == "pair":
        u, v = np.minimum(u, v), np.maximum(u, v)
    units, unit_of_row = np.unique(u * edges.vertex_count + v, return_inverse=True)
    kept = np.flatnonzero((draw.random(len(units)) < p)[unit_of_row])
    sample = whole.subgraph_edges(kept.tolist(), delete_vertices=False)
    sample[RATE] = earlier * p
    sample[UNIT] = unit
    return sample


def _check_unit(edges: Edges, unit: str) -> None:
    earlier_unit = edges.unit or (None if edges.directed else "pair")
    if (edges.rate or 1.0) < 1 and earlier_unit != unit:
        raise InputError(
            f"This graph is already a sample of {earlier_unit or 'unrecorded unit'}s, and no "
            f"one rate would describe a sample of its {unit}s: use the unit that it was sampled "
            f"with, which belongs in graph[{UNIT!r}]."
        )
    if unit == "arc" and not edges.directed:
        raise InputError(
            "unit='arc' needs a directed graph: use unit='pair', or build it with directed=True."
        )
