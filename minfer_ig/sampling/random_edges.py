"""Keep each pair, or each arc, of a graph in memory with probability p."""

import igraph
import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.record import RATE, UNIT
from minfer_ig.inputs.objects import GraphLike, as_edges
from minfer_ig.inputs.to_igraph import as_igraph
from minfer_ig.runtime.seeds import Seed, seed_sequence
from minfer_ig.sampling.designs import Design, PairDesign, design_of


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
    design = design_of(unit, p)
    if directed is None and design.needs_arcs and not isinstance(graph, igraph.Graph):
        directed = True
    whole = as_igraph(graph, directed)
    edges = as_edges(whole)
    earlier = edges.record.rate or 1.0
    _check_design(edges, design)
    # The earlier rate joins the seed, so that one seed used twice draws twice.
    draw = np.random.default_rng(seed_sequence(rng, int(earlier * 2**63)))
    kept = np.flatnonzero(design.draw_rows(edges, draw))
    sample = whole.subgraph_edges(kept.tolist(), delete_vertices=False)
    sample[RATE] = earlier * design.p
    sample[UNIT] = unit
    return sample


def _check_design(edges: Edges, design: Design) -> None:
    unit, earlier_unit = (
        design.unit,
        edges.record.unit or (None if edges.directed else PairDesign.unit),
    )
    if edges.record.is_sample and earlier_unit != unit:
        raise InputError(
            f"This graph is already a sample of {earlier_unit or 'unrecorded unit'}s, and no "
            f"one rate would describe a sample of its {unit}s: use the unit that it was sampled "
            f"with, which belongs in graph[{UNIT!r}]."
        )
    if design.needs_arcs and not edges.directed:
        raise InputError(
            "unit='arc' needs a directed graph: use unit='pair', or build it with directed=True."
        )
