"""What the counters of labelled motifs share.

They tally copies in an array with one axis for each pair of the vertices 0, 1, 2, …, in the
order 01, 02, 12, 03, 13, 23, indexed by the pair's label; a copy has 0 for a pair that it omits.
"""

from functools import cache

import numpy as np

from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.graphs.codes import encode, pairs_of
from minfer_ig.motifs.family import Family, classify, kind_of
from minfer_ig.runtime.jit import kernel


@cache
def motif_of_cell(family: Family) -> np.ndarray:
    """The motif that each cell of the tally stands for, or -1."""
    labels = np.indices((4,) * len(pairs_of(family.size)))
    kind = kind_of(family)
    possible = (labels <= max(kind.labels)).all(axis=0)
    codes = encode(kind, zip(pairs_of(family.size), labels * possible, strict=True))
    return classify(family, codes)


def sum_by_motif(family: Family, tally: np.ndarray) -> np.ndarray:
    """Each motif's copies, as Python integers."""
    copies = np.zeros(len(family) + 1, np.int64)  # the last takes the cells of no motif
    np.add.at(copies, motif_of_cell(family).ravel(), tally.ravel())
    return copies[:-1].astype(object)


@kernel
def degrees_by_label(graph: Adjacency) -> np.ndarray:
    degrees = np.zeros((len(graph.degree), 4), np.int32)
    for u in range(len(graph.degree)):
        for index in range(graph.start[u], graph.start[u + 1]):
            degrees[u, graph.label[index]] += 1
    return degrees
