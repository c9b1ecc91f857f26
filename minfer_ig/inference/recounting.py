"""What it costs to count a sample again and again, as its intervals and plans do."""

from minfer_ig.counting.totals import has_formulas
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.family import Family

FEW_EDGES = 2_000


def is_quick(pairs: Pairs, family: Family) -> bool:
    """Whether one count is too short for a thread of its own. An enumeration may be long."""
    return len(pairs.u) < FEW_EDGES and (has_formulas(family) or family.size == 3)
