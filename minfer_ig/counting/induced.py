"""Induced counts from the fast counters' non-induced ones: N = Φn, solved in integers."""

from functools import cache
from typing import Any

import numpy as np

from minfer_ig.counting.formulas import five, four, four_labelled, triads
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.family import Family, family_of, kind_of, unit_counts
from minfer_ig.runtime.workers import Workers


def has_formulas(motifs: Family) -> bool:
    return _counter(motifs) is not None


def count_by_formula(pairs: Pairs, size: int, workers: Workers) -> np.ndarray:
    """The graph's induced counts, as Python integers."""
    motifs = family_of(pairs.kind, size)
    copies = _counter(motifs).copies(adjacency_of(pairs), motifs, workers)
    row_starts, columns, weights = _sparse_inverse(motifs)
    return np.add.reduceat(weights * copies[columns], row_starts)


def inverse_phi(motifs: Family) -> np.ndarray:
    """Φ⁻¹, by inclusion and exclusion: φ[i, j] (−1)^(e_j − e_i)."""
    parity = (-1) ** np.array(unit_counts(motifs))
    return motifs.phi * np.outer(parity, parity)


def _counter(motifs: Family) -> Any:
    """The formulas keep their terms by label, for up to three labels and no types."""
    labels = 0 if motifs.types else max(kind_of(motifs).labels)
    if labels == 1:
        return {3: triads, 4: four, 5: five}.get(motifs.size)
    return {3: triads, 4: four_labelled}.get(motifs.size) if 1 < labels <= 3 else None


@cache
def _sparse_inverse(motifs: Family) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    inverse = inverse_phi(motifs)
    rows, columns = np.nonzero(inverse)
    return np.searchsorted(rows, range(len(motifs))), columns, inverse[rows, columns].astype(object)
