"""Settle how a sample was taken, from its record and from what the caller says."""

import math

from minfer_ig.errors import InputError, check_rate
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import Kind
from minfer_ig.messages import Doubt, Option
from minfer_ig.sampling.designs import Design, PairDesign, design_named, design_of

COPIES_WARNING = Doubt(
    "The sample lists some edges more than once. If the copies were sampled one by one, such a "
    "pair survives more often than p, and the estimates are too high: merge the repeats before "
    "sampling, or sample by pair with HashSampler."
)


def settle_design(edges: Edges, kind: Kind, p: float | None, unit: str | None) -> Design:
    """Neither the rate nor the unit is ever guessed."""
    rate = _rate(edges.record.rate, p)
    design = design_of(_unit(edges.record.unit, unit, edges.directed or kind.directed), rate)
    design.check_kind(kind)
    return design


def _rate(recorded: float | None, given: float | None) -> float:
    if given is None:
        if recorded is None:
            raise InputError(
                "This graph records no sampling rate: pass ",
                Option("p"),
                ", the probability with which each edge was kept (for 10%, ",
                Option("p", 0.1),
                "). For a whole graph, use count.",
            )
        return recorded
    rate = check_rate(given)
    if recorded is not None and not math.isclose(rate, recorded, rel_tol=1e-9):
        raise InputError(
            Option("p", given),
            f" was given, but the sample records p={recorded}: leave p out, or, if the "
            "record is wrong, correct the graph's 'sampling_p' attribute.",
        )
    return rate


def _unit(recorded: str | None, given: str | None, directed: bool) -> str:
    if given is not None and recorded not in (None, design_named(given).unit):
        raise InputError(
            Option("unit", given),
            f" was given, but the sample records unit={recorded!r}: leave unit out.",
        )
    if given is recorded is None and directed:
        raise InputError(
            "This directed sample does not record how it was taken: pass ",
            Option("unit", "pair"),
            " if the two arcs between a pair of vertices were kept or dropped together, or ",
            Option("unit", "arc"),
            " if each arc had its own chance, as when the rows of a file are sampled.",
        )
    return given or recorded or PairDesign.unit
