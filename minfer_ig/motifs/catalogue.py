"""Which motifs exist, in which order they stand, and how each one's vertices are numbered.

A motif is a shape, whose edges may have signs or types, and whose vertices may then have types.
It keeps the numbering of its shape, and none comes before one of its own subgraphs. All of this
may never change.
"""

import math
from functools import cache, reduce
from itertools import product
from operator import or_
from typing import Any

import numpy as np

from minfer_ig.graphs.codes import (
    UNTYPED,
    decode,
    decode_types,
    encode,
    encode_types,
    in_batches,
    pairs_of,
    relabellings,
    vertex_orders,
)
from minfer_ig.graphs.kinds import NEGATIVE, POSITIVE, Kind
from minfer_ig.motifs import literature
from minfer_ig.motifs.canonical import canonical
from minfer_ig.runtime.blas import one_blas_thread

MOST_LISTED = 500


@cache
def all_codes(kind: Kind, size: int, type_count: int = 1) -> np.ndarray | None:
    """The canonical codes of all the motifs, rising; None if there are too many to list.

    Each is a smaller motif with one more vertex, so a larger size never has fewer.
    """
    # A motif has at most size! codes, and at least half of all codes are connected.
    labellings = (len(kind.labels) + 1) ** len(pairs_of(size)) * type_count**size
    if labellings > 2 * MOST_LISTED * math.factorial(size):
        return None
    last_type = encode_types([0] * (size - 1) + [np.arange(type_count, dtype=np.int64)])
    if size == 1:
        return last_type
    smaller = all_codes(kind, size - 1, type_count)
    if smaller is None:
        return None
    # Every connected graph has a vertex without which it is still connected.
    labels = np.array(list(product((0, *kind.labels), repeat=size - 1))[1:], np.int64)
    joins = encode(kind, zip(pairs_of(size)[1 - size :], labels.T, strict=True))
    grown = smaller[:, None, None] | joins[:, None] | last_type
    codes = np.unique(canonical(kind, size, grown.ravel()))
    return codes if len(codes) <= MOST_LISTED else None


def arrange(kind: Kind, size: int, codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For canonical codes: each as its motif's graph spells it, and its rank among them."""
    if (codes > UNTYPED).any():
        return _arrange_typed(kind, size, codes)
    if kind != kind.shape:
        return _arrange_valued(kind, size, codes)
    if listed := literature.NAMED.get((kind.name, size)):
        order: list[int | None] = list(listed)
        return codes, _ranks([order.index(isoclass(kind, size, c)) for c in codes.tolist()])
    return codes, _ranks(_bits_set(kind, size, codes), shape_numbers(kind, size, codes))


def shapes_of(kind: Kind, size: int, codes: Any) -> Any:
    """The codes without their edges' signs or types, as codes of `kind.shape`."""
    present = _present(kind, size, codes)
    edges = range(kind.shape.bits * len(pairs_of(size)))
    return sum((present >> kind.edge_bits * edge & 1) << edge for edge in edges)


def shape_numbers(kind: Kind, size: int, codes: np.ndarray) -> np.ndarray:
    """The numbers in the names of canonical shapes: mfinder's ids if directed, else the codes.

    An id is the least number that the adjacency matrix spells in binary, over all vertex orders.
    """
    if not kind.directed:
        return codes
    to = vertex_orders(size)
    arcs = [arc for a, b in pairs_of(size) for arc in ((a, b), (b, a))]
    worth = np.array([2.0 ** (to[:, a] * size + to[:, b]) for a, b in arcs])  # exact as floats

    def least(some: np.ndarray) -> np.ndarray:
        has_arc = (some[:, None] >> np.arange(len(arcs)) & 1).astype(float)
        return (has_arc @ worth).min(axis=1).astype(np.int64)

    with one_blas_thread():
        return in_batches(size, least, codes)


def isoclass(kind: Kind, size: int, code: int) -> int | None:
    """igraph's number for the graph, where it has one."""
    if kind != kind.shape or size > (4 if kind.directed else 6):
        return None
    return kind.graph(size, decode(kind, size, code)).isoclass()


@cache
def written_signs(kind: Kind, size: int) -> dict[int, tuple[int, str, str]]:
    """For the shapes whose edges have an order by custom: canonical code → code, shape, signs."""
    spelt = [
        (encode(kind, zip(edges, labels, strict=True)), shape, "".join(" +-"[i] for i in labels))
        for shape, edges in literature.SHAPE_EDGES.get((kind.name, size), {}).items()
        for labels in product((POSITIVE, NEGATIVE), repeat=len(edges))
    ]
    first: dict[int, tuple[int, str, str]] = {}
    codes = canonical(kind, size, np.array([code for code, _, _ in spelt], np.int64))
    for code, spelling in zip(codes.tolist(), spelt, strict=True):
        first.setdefault(code, spelling)
    return first


def _arrange_typed(kind: Kind, size: int, codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each is laid on its untyped motif, and ranked by that and then by its vertices' types."""
    untyped, untyped_of = np.unique(codes & UNTYPED, return_inverse=True)
    bases, base_of = np.unique(canonical(kind, size, untyped), return_inverse=True)
    base_codes, base_ranks = (each[base_of][untyped_of] for each in arrange(kind, size, bases))
    shown = _laid_on(kind, size, codes, base_codes, lambda moved: moved & UNTYPED)
    types = np.ravel_multi_index(decode_types(size, shown), [1 << 8] * size)
    return shown, _ranks(base_ranks << 8 * size | types)


def _arrange_valued(kind: Kind, size: int, codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each is laid on its shape, and ranked by that and then by its edges' signs or types."""
    if written := written_signs(kind, size):
        index = {code: index for index, code in enumerate(written)}
        shown = np.array([written[code][0] for code in codes.tolist()], np.int64)
        return shown, _ranks([index[code] for code in codes.tolist()])
    shapes = canonical(kind.shape, size, shapes_of(kind, size, codes))
    distinct, shape_of = np.unique(shapes, return_inverse=True)
    edges = range(kind.shape.bits * len(pairs_of(size)))
    widened = sum((shapes >> edge & 1) << kind.edge_bits * edge for edge in edges)
    shown = _laid_on(kind, size, codes, widened, lambda moved: _present(kind, size, moved))
    shape_ranks = arrange(kind.shape, size, distinct)[1][shape_of]
    values = kind.values(decode(kind, size, shown)).values()
    # Within a shape, those with fewer typed edges come first: they may be subgraphs of the others.
    return shown, _ranks(shape_ranks, _bits_set(kind, size, codes), *values)


def _present(kind: Kind, size: int, codes: Any) -> Any:
    """The codes in which every edge has the value 1."""
    ones = sum(1 << bit for bit in range(0, kind.bits * len(pairs_of(size)), kind.edge_bits))
    return reduce(or_, (codes >> bit for bit in range(kind.edge_bits))) & ones


def _bits_set(kind: Kind, size: int, codes: np.ndarray) -> Any:
    return sum(codes >> bit & 1 for bit in range(kind.bits * len(pairs_of(size))))


def _laid_on(kind: Kind, size: int, codes: np.ndarray, bases: Any, strip: Any) -> np.ndarray:
    """The greatest relabelling of each code that, once stripped, is its base."""

    def greatest(some: np.ndarray, wanted: np.ndarray) -> np.ndarray:
        moved = relabellings(kind, size, some)
        return (moved * (strip(moved) == wanted[:, None])).max(axis=1)

    return in_batches(size, greatest, codes, bases)


def _ranks(*keys: Any) -> np.ndarray:
    """Each item's index when they are sorted by the first key, then by the next."""
    order = np.lexsort(keys[::-1])
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order))
    return ranks
