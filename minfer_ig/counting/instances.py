"""`instances`: where a motif occurs, found one at a time by backtracking."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import igraph
import numpy as np

from minfer_ig.counting.preparation import PreparedGraph, prepare
from minfer_ig.counting.search import Pattern, advance
from minfer_ig.errors import InputError, check_whole
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.graphs.kinds import kind_with
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.motifs.family import family, sizes
from minfer_ig.motifs.motif import Motif

BATCH = 1024


def instances(
    graph: GraphLike,
    motif: str | Motif | igraph.Graph,
    *,
    limit: int | None = None,
    kind: str | None = None,
    size: int | None = None,
    sign: str = "sign",
) -> Iterator[tuple[Any, ...]]:
    """Each set of vertices that induces the motif, once, lazily, as a tuple of the user's ids.

    The motif is a name, an alias, a `Motif` or a small igraph graph, and decides the kind and
    size; give `size` for an mfinder id that has two meanings. In each tuple, place i holds the
    vertex that plays vertex i of the family's `Motif.graph`.

    >>> list(instances([("a", "b"), ("b", "c")], "wedge"))
    [('b', 'a', 'c')]
    """
    if limit is not None:
        limit = min(check_whole("limit", limit, least=0), sys.maxsize)
    wanted = _identify(motif, kind, size)
    return islice(_search(prepare(graph, wanted.size, wanted.kind, sign), wanted), limit)


def _search(prepared: PreparedGraph, motif: Motif) -> Iterator[tuple[Any, ...]]:
    lists, (pattern, depth_of_role) = adjacency_of(prepared.pairs), Pattern.of(motif)
    state = np.zeros((3, motif.size), np.int64)
    state[2, 0] = len(lists.degree)
    found, depth = np.empty((BATCH, motif.size), np.int64), 0
    while depth >= 0:
        count, depth = advance(lists, pattern, state, depth, found)
        names = prepared.names_of(lists.vertex[found[:count, depth_of_role].ravel()])
        yield from zip(*[iter(names)] * motif.size, strict=True)


def _identify(key: str | Motif | igraph.Graph, kind: str | None, size: int | None) -> Motif:
    if isinstance(key, igraph.Graph):
        signed = "sign" in key.es.attributes()
        kind = (
            kind
            or kind_with(directed=key.is_directed(), signed=signed and not key.is_directed()).name
        )
        size = size or key.vcount()
    if kind is not None and size is not None:
        return family(kind, size).motifs[family(kind, size).index(key)]
    matches = []
    for motifs in (family(k, s) for k, offered in sizes().items() for s in offered):
        if kind in (None, motifs.kind) and size in (None, motifs.size):
            with suppress(InputError):
                matches.append(motifs.motifs[motifs.index(key)])
    if len(matches) > 1:
        raise InputError(f"{key!r} names a 3-node and a 4-node motif: pass size=3 or size=4.")
    if not matches:
        asked = "".join(f" with {n}={v!r}" for n, v in (("kind", kind), ("size", size)) if v)
        raise InputError(
            f"There is no motif {key!r}{asked}: pass a name such as 'triangle' or 'bi-fan' "
            "(see family(kind, size).names), or an igraph.Graph."
        )
    return matches[0]
