"""A simple graph's induced counts, by the quickest counter that its family has.

The formulas count copies N, induced or not. The induced counts n follow from N = φn, which is
solved in integers. The other counters do not know their motifs beforehand, and tally codes.
"""

from functools import cache
from typing import Any

import numpy as np

from minfer_ig.counting.enumeration import enumerate_census
from minfer_ig.counting.esu.census import enumerate_motifs
from minfer_ig.counting.formulas import five, four, four_labelled, triads
from minfer_ig.counting.formulas.any_triads import tally_triads
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.graphs.codes import Tally
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.family import Family, family_of, kind_of, spread, unit_counts, with_codes
from minfer_ig.runtime.workers import Workers


def take_census(pairs: Pairs, family: Family, workers: Workers) -> tuple[Family, np.ndarray]:
    """The family and its counts. One that is not complete gives way to the motifs that occur."""
    if has_formulas(family):
        return family, _count_by_formula(pairs, family.size, workers)
    return _in_family(family, _tally(pairs, family.size, workers))


def take_census_by_enumeration(
    pairs: Pairs, family: Family, workers: Workers
) -> tuple[Family, np.ndarray]:
    """The same with no formula, by the Minfer paper's enumerators where they serve."""
    if has_formulas(family):
        return family, enumerate_census(adjacency_of(pairs), family, workers)
    return _in_family(family, enumerate_motifs(pairs, family.size, workers))


def count_family(pairs: Pairs, family: Family, workers: Workers) -> np.ndarray:
    """The counts of exactly this family's motifs, as Python integers."""
    if has_formulas(family):
        return _count_by_formula(pairs, family.size, workers)
    return spread(family, *_tally(pairs, family.size, workers)).astype(object)


def has_formulas(family: Family) -> bool:
    return _formulas(family) is not None


def inverse_phi(family: Family) -> np.ndarray:
    """φ⁻¹, by inclusion and exclusion: φ[i, j] (−1)^(e_j − e_i)."""
    parity = (-1) ** np.array(unit_counts(family), np.int64)
    return family.phi * np.outer(parity, parity)


def _formulas(family: Family) -> Any:
    """The module that has them. They keep their terms by label, for up to three and no types."""
    labels = 0 if family.types else max(kind_of(family).labels)
    if labels == 1:
        return {3: triads, 4: four, 5: five}.get(family.size)
    return {3: triads, 4: four_labelled}.get(family.size) if 1 < labels <= 3 else None


def _count_by_formula(pairs: Pairs, size: int, workers: Workers) -> np.ndarray:
    family = family_of(pairs.kind, size)  # a copy keeps or omits whole pairs, whatever the sample
    copies = _formulas(family).copies(adjacency_of(pairs), family, workers)
    row_starts, columns, weights = _sparse_inverse(family)
    return np.add.reduceat(weights * copies[columns], row_starts)


@cache
def _sparse_inverse(family: Family) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The non-zero entries of φ⁻¹, row by row, since products of Python integers are slow."""
    inverse = inverse_phi(family)
    rows, columns = np.nonzero(inverse)
    return np.searchsorted(rows, range(len(family))), columns, inverse[rows, columns].astype(object)


def _tally(pairs: Pairs, size: int, workers: Workers) -> Tally:
    return tally_triads(pairs, workers) if size == 3 else enumerate_motifs(pairs, size, workers)


def _in_family(family: Family, tally: Tally) -> tuple[Family, np.ndarray]:
    family = with_codes(family, tally.codes)
    return family, spread(family, *tally).astype(object)
