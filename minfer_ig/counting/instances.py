"""`instances`: where a motif occurs, found one at a time by backtracking."""

import sys
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import PreparedGraph, prepare
from minfer_ig.counting.search import Pattern, advance
from minfer_ig.errors import check_whole
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.motifs.keys import MotifKey, identify
from minfer_ig.motifs.motif import Motif

BATCH = 1024


def instances(
    graph: GraphLike,
    motif: MotifKey,
    *,
    limit: int | None = None,
    kind: str | None = None,
    size: int | None = None,
    sign: str = "sign",
    types: Types = None,
    edge_types: str | None = None,
) -> Iterator[tuple[Any, ...]]:
    """Find where a motif occurs.

    Parameters
    ----------
    graph : igraph.Graph, networkx.Graph, array, DataFrame, sparse matrix or path
        The graph to search.
    motif : str, Motif, igraph.Graph or networkx.Graph
        A name, an alias, a motif or a small graph. It decides the kind and the size.
    limit : int, optional
        The most instances to give.
    kind : {"undirected", "directed", "signed", "signed-directed"}, optional
        The kind, where a small graph leaves it open. The signs of a directed one are matched
        only with "signed-directed".
    size : int, optional
        The size, for an mfinder id such as "id14" that stands for motifs of two sizes.
    sign : str, default "sign"
        The edge attribute, or the column, that holds the graph's signs.
    types : str, mapping, pandas.Series or path, optional
        The types of the graph's vertices, as in `count`. The motif must then have types too.
    edge_types : str, optional
        The edge attribute, or the column, that holds the type of each edge, likewise.

    Returns
    -------
    iterator of tuple
        The ids of each set of vertices that forms the motif, once. Position i holds the vertex that
        plays vertex i of `Motif.graph`. They are found as they are asked for.

    Notes
    -----
    The search backtracks, and orders the vertices that a symmetry would swap, as Grochow and
    Kellis do ("Network Motif Discovery Using Subgraph Enumeration and Symmetry-Breaking", 2007).

    Examples
    --------
    >>> import minfer_ig as mi
    >>> list(mi.instances([("a", "b"), ("b", "c")], "wedge"))
    [('b', 'a', 'c')]
    """
    if limit is not None:
        limit = min(check_whole("limit", limit, least=0), sys.maxsize)
    prepared, wanted, batches = locate(graph, motif, kind, size, sign, types, edge_types)
    names = (name for rows in batches for name in prepared.names_of(rows.ravel()))
    return islice(zip(*[names] * wanted.size, strict=True), limit)


def locate(
    graph: GraphLike,
    motif: MotifKey,
    kind: str | None,
    size: int | None,
    sign: str,
    types: Types,
    edge_types: str | None,
) -> tuple[PreparedGraph, Motif, Iterator[np.ndarray]]:
    """The graph, the motif, and batches of its instances as rows of vertices of the pairs."""
    kind, size = identify(motif, kind, size)
    prepared = prepare(graph, size, kind, sign, types, edge_types=edge_types)
    wanted = prepared.family[motif]
    return prepared, wanted, _search(prepared, wanted)


def _search(prepared: PreparedGraph, motif: Motif) -> Iterator[np.ndarray]:
    lists, (pattern, depth_of_role) = adjacency_of(prepared.pairs), Pattern.of(motif)
    types = prepared.pairs.types_of(lists.vertex)
    state = np.zeros((3, motif.size), np.int64)
    state[2, 0] = len(lists.degree)
    found, depth = np.empty((BATCH, motif.size), np.int64), 0
    while depth >= 0:
        count, depth = advance(lists, types, pattern, state, depth, found)
        yield lists.vertex[found[:count, depth_of_role]]
