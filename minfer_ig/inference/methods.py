"""Which method of inference suits a sample."""

from minfer_ig.errors import InputError
from minfer_ig.inference.piecemeal import PiecemealUncertainty
from minfer_ig.inference.uncertainty import Uncertainty
from minfer_ig.inference.whole import WholeUncertainty
from minfer_ig.messages import Option
from minfer_ig.motifs.catalogue import MOST_LISTED
from minfer_ig.motifs.family import Family, title_of
from minfer_ig.sampling.designs import Design


def method_for(family: Family, design: Design, shrink: bool) -> type[Uncertainty]:
    """Whatever reasons about the motifs that were not seen needs a list of them all."""
    too_many = f"there are more than {MOST_LISTED} {title_of(family)}, too many to list"
    if not family.complete and not design.keeps_whole:
        raise InputError(
            f"A sample of {design.plural} shows a motif as one of its sparser relatives, so every "
            f"motif must be corrected for, and {too_many}. Sample the whole graph with ",
            Option("unit", "bucket"),
            ", which keeps each motif whole, or choose a smaller size.",
        )
    if not family.complete and shrink:
        raise InputError(
            Option("shrink", True),
            f" gives a figure to every motif, seen or not, and {too_many}: leave it out. The "
            f"estimates from a {design.title} are unbiased and never negative without it.",
        )
    return WholeUncertainty if design.keeps_whole else PiecemealUncertainty
