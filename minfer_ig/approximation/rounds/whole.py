"""A graph that fits in memory, and the measure by which it does."""

from typing import NamedTuple

import numpy as np

from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.family import Family


class Whole(NamedTuple):
    family: Family
    pairs: Pairs
    notes: tuple[str, ...]

    @classmethod
    def of(cls, prepared: PreparedGraph) -> "Whole":
        return cls(prepared.family, prepared.pairs, (*prepared.notes, *prepared.sample_notes()))


def edges_in(pairs: Pairs) -> int:
    """The distinct edges. Each arc counts, and so does each type of edge."""
    return sum(int(np.count_nonzero(pairs.label & mask)) for mask in pairs.kind.single_edge_masks)
