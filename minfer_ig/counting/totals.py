"""A simple graph's induced counts, by the quickest counter that its family has."""

import numpy as np

from minfer_ig.counting.enumeration import enumerate_census
from minfer_ig.counting.esu.census import enumerate_motifs
from minfer_ig.counting.formulas.any_triads import tally_triads
from minfer_ig.counting.induced import count_by_formula, has_formulas
from minfer_ig.counting.tally import Tally
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.family import Family, spread, with_codes
from minfer_ig.runtime.workers import Workers


def take_census(pairs: Pairs, family: Family, workers: Workers) -> tuple[Family, np.ndarray]:
    """The family and its counts. One that is not complete gives way to the motifs that occur."""
    if has_formulas(family):
        return family, count_by_formula(pairs, family.size, workers)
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
        return count_by_formula(pairs, family.size, workers)
    return spread(family, *_tally(pairs, family.size, workers)).astype(object)


def _tally(pairs: Pairs, size: int, workers: Workers) -> Tally:
    return tally_triads(pairs, workers) if size == 3 else enumerate_motifs(pairs, size, workers)


def _in_family(family: Family, tally: Tally) -> tuple[Family, np.ndarray]:
    family = with_codes(family, tally.codes)
    return family, spread(family, *tally).astype(object)
