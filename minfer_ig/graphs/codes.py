"""A small labelled graph as one integer.

The pairs of vertices stand in the order 01, 02, 12, 03, 13, 23, …, so the last vertex owns the
highest of their bits. Each pair holds its label as its first vertex sees it (see `kinds`). The
vertices' types, if they have any, follow from bit 32 on.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from minfer_ig.graphs.kinds import MOTIF_BITS, Kind, Pair
from minfer_ig.runtime.memory import require_memory

FIRST_TYPE_BIT, TYPE_BITS = MOTIF_BITS, 5
UNTYPED = (1 << FIRST_TYPE_BIT) - 1  # the mask that takes the types off a code
MOST_TYPES = 1 << TYPE_BITS

CELLS_AT_ONCE = 1 << 18
BYTES_A_MOTIF = 1000  # with its name, once a result is shown


class Tally(NamedTuple):
    """Counts by code, from the counters that do not know their motifs beforehand."""

    codes: np.ndarray
    counts: np.ndarray


def pairs_of(size: int) -> list[Pair]:
    return [(a, b) for b in range(size) for a in range(b)]


def encode(kind: Kind, labelled_pairs: Iterable[tuple[Pair, Any]]) -> Any:
    """The code of these pairs and labels. Arrays of labels give an array of codes."""
    code = 0
    for (a, b), label in labelled_pairs:
        if a > b:
            a, b, label = b, a, kind.reverse(label)
        code = code | label << kind.bits * (b * (b - 1) // 2 + a)
    return code


def decode(kind: Kind, size: int, code: Any) -> list[tuple[Pair, Any]]:
    """Every pair with its label, 0 where there is no edge. The code may be an array."""
    bits = kind.bits
    return [(pair, code >> bits * i & (1 << bits) - 1) for i, pair in enumerate(pairs_of(size))]


def label_matrix(kind: Kind, size: int, code: Any) -> np.ndarray:
    """[a, b] is the label of the pair as a sees it. An array of codes adds a last axis."""
    labels = np.zeros((size, size, *np.shape(code)), np.int64)
    for (a, b), label in decode(kind, size, code):
        labels[a, b], labels[b, a] = label, kind.reverse(label)
    return labels


def at_every_pair(kind: Kind, size: int, masks: Sequence[int]) -> list[int]:
    """Masks of a label's bits, as masks of a code: each of them at each pair."""
    return [encode(kind, [(pair, mask)]) for pair in pairs_of(size) for mask in masks]


def encode_types(types: Iterable[Any]) -> Any:
    """The bits that give the vertices 0, 1, 2, … these types."""
    return sum(number << FIRST_TYPE_BIT + TYPE_BITS * vertex for vertex, number in enumerate(types))


def decode_types(size: int, code: Any) -> list[Any]:
    return [code >> FIRST_TYPE_BIT + TYPE_BITS * vertex & MOST_TYPES - 1 for vertex in range(size)]


@cache
def vertex_orders(size: int) -> np.ndarray:
    """Permutations × vertices: where each vertex goes. The first row moves none."""
    return np.array(list(permutations(range(size))), np.int64)


def relabellings(kind: Kind, size: int, codes: np.ndarray) -> np.ndarray:
    """Codes × `vertex_orders`: each code with its vertices moved."""
    moved = np.zeros((len(codes), len(vertex_orders(size))), np.int64)
    for (_, label), table in zip(decode(kind, size, codes), _moved_labels(kind, size), strict=True):
        moved |= table[label]
    if (codes > UNTYPED).any():
        for number, indices in zip(decode_types(size, codes), vertex_orders(size).T, strict=True):
            moved |= number[:, None] << FIRST_TYPE_BIT + TYPE_BITS * indices
    return moved


def in_batches(size: int, work: Callable[..., np.ndarray], *columns: np.ndarray) -> np.ndarray:
    """`work(*columns)`, on so few rows at a time that all their relabellings fit the cache."""
    rows = max(CELLS_AT_ONCE // len(vertex_orders(size)), 1)
    starts = range(0, max(len(columns[0]), 1), rows)
    return np.concatenate([work(*(each[at : at + rows] for each in columns)) for at in starts])


@cache
def _moved_labels(kind: Kind, size: int) -> list[np.ndarray]:
    """For each pair, labels × vertex orders: the bits that the label sets after the move."""
    to, labels = vertex_orders(size), np.arange(1 << kind.bits, dtype=np.int64)[:, None]
    tables = []
    for a, b in pairs_of(size):
        low, high = np.minimum(to[:, a], to[:, b]), np.maximum(to[:, a], to[:, b])
        seen = np.where(to[:, a] < to[:, b], labels, kind.reverse(labels))
        tables.append(seen << kind.bits * (high * (high - 1) // 2 + low))
    return tables


def merged(*tallies: Tally) -> Tally:
    """The sum, with each code that has a count once, rising."""
    codes, code_of = np.unique(np.concatenate([t.codes for t in tallies]), return_inverse=True)
    require_memory(
        BYTES_A_MOTIF * len(codes),
        f"Holding the {len(codes):,} motifs found so far",
        "choose a smaller size, or fewer types.",
    )
    counts = np.zeros(len(codes), np.int64)
    np.add.at(counts, code_of, np.concatenate([t.counts for t in tallies]))
    return Tally(codes[counts != 0], counts[counts != 0])
