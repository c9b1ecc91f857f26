"""A small labelled graph as one integer.

The pairs of vertices stand in the order 01, 02, 12, 03, 13, 23, …, so the last vertex owns the
highest bits. Each pair holds its label as its first vertex sees it (see `kinds`).
"""

from collections.abc import Iterable
from functools import cache
from itertools import permutations
from typing import Any

import numpy as np

from minfer_ig.graphs.kinds import Kind, Pair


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


@cache
def relabellings(kind: Kind, size: int) -> np.ndarray:
    """Row: a permutation of the vertices. Column: a code. Entry: the permuted code."""
    labelled = decode(kind, size, np.arange(1 << kind.bits * len(pairs_of(size))))
    return np.array(
        [
            encode(kind, (((to[a], to[b]), label) for (a, b), label in labelled))
            for to in permutations(range(size))
        ]
    )
