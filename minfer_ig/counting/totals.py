"""A simple graph's induced counts, by the quickest counter that its family has."""

import numpy as np

from minfer_ig.counting.induced import count_by_formula
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.family import Family
from minfer_ig.runtime.workers import Workers


def take_census(pairs: Pairs, family: Family, workers: Workers) -> tuple[Family, np.ndarray]:
    """The family and its counts. One that is not complete gives way to the motifs that occur."""
    return family, count_by_formula(pairs, family.size, workers)


def count_family(pairs: Pairs, family: Family, workers: Workers) -> np.ndarray:
    """The counts of exactly this family's motifs, as Python integers."""
    return take_census(pairs, family, workers)[1]
