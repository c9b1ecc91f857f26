"""Which method of inference suits a sample."""

from minfer_ig.inference.piecemeal import PiecemealUncertainty
from minfer_ig.inference.uncertainty import Uncertainty
from minfer_ig.inference.whole import WholeUncertainty
from minfer_ig.motifs.family import Family
from minfer_ig.sampling.designs import Design


def method_for(family: Family, design: Design, shrink: bool) -> type[Uncertainty]:
    """Whatever needs the matrix P needs all the family's motifs too."""
    return WholeUncertainty if design.keeps_whole else PiecemealUncertainty
