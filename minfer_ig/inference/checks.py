"""Signs, in a sample, that the estimates from it cannot be trusted."""

import math

import numpy as np

from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inference.intervals import Misfit
from minfer_ig.messages import Option, WarningNote
from minfer_ig.sampling.designs import Design

FALSE_ALARM = 1e-4  # the chance of so large a misfit in an honest sample, by χ²
LEAST_REVERSED = 5  # pairs listed both ways; fewer tell nothing
LEAST_HUB = 8  # a hub's degree in the sample
FEW_HUBS = 5  # in the whole graph
RULING_SHARE = 0.6  # of the wedges
RULING_GAP = 3.0  # between the degrees of the last hub and of the next vertex


def wrong_rate(misfit: Misfit, p: float) -> list[str]:
    """The warning, if no graph at all would be likely to give this sample at this rate."""
    from scipy.special import chdtri

    least, freedom = misfit.least()
    if not freedom or least < chdtri(freedom, FALSE_ALARM):
        return []
    finding = (
        f"This sample does not fit p = {p:g}: it holds more dense motifs than any graph would "
        "leave at that rate. Either the true rate is higher, or the edges were not kept "
        "independently, and the estimates are then wrong."
    )
    return [
        WarningNote(
            finding,
            " Check ",
            Option("p"),
            "; if whole vertices were sampled, pass ",
            Option("unit", "vertex"),
            ".",
            in_print=finding,
        )
    ]


def rows_sampled(sample: PreparedGraph, design: Design) -> list[str]:
    """The warning, if about a share p of the rows have their reverse in the sample too.

    That is what comes of sampling the rows of a list that holds each edge both ways.
    """
    edges, p, pairs = sample.edges, design.p, len(sample.pairs.u)
    if edges.record.unit is not None or design.needs_arcs or len(edges.source) == pairs:
        return []
    arcs = edges.source.astype(np.int64) * edges.vertex_count + edges.target
    arcs = np.sort(arcs[edges.source != edges.target])
    both_ways = np.count_nonzero(np.diff(arcs, prepend=-1)) - pairs
    chance = p / (2 - p)  # that a pair with one row kept has both
    leeway = 3.5 * math.sqrt(pairs * chance * (1 - chance)) + 0.02 * pairs * chance
    if not LEAST_REVERSED <= both_ways < pairs or abs(both_ways - pairs * chance) > leeway:
        return []
    rate = float(f"{1 - (1 - p) ** 2:.4g}")
    finding = (
        f"{2 * both_ways / (pairs + both_ways):.0%} of the sample's rows have their reverse in it "
        f"too, which is close to p = {p:g}. If the rows of a list that holds each edge both ways "
        f"were sampled, a pair was kept at the rate 1 − (1 − p)² = {rate:g}, and these estimates "
        "are far too high"
    )
    return [WarningNote(finding, ": pass ", Option("p", rate), ".", in_print=f"{finding}.")]


def falling_degrees(pairs: Pairs) -> np.ndarray:
    """The degrees of the vertices that have an edge, the greatest first."""
    degrees = np.bincount(np.concatenate([pairs.u, pairs.v]))
    return np.sort(degrees[degrees > 0])[::-1].astype(float)


def ruling_hubs(pairs: Pairs, design: Design) -> list[str]:
    """The warning, if a few vertices hold most of the wedges, or stand far above all the others.

    The motifs that join two such hubs are seen only in the rare sample that keeps both together.
    """
    degrees = falling_degrees(pairs)
    wedges = degrees * (degrees - 1)
    seen = design.survival(1)  # the chance that a hub is in the sample at all
    hubs = np.arange(1, np.count_nonzero(degrees >= LEAST_HUB) + 1)
    hold_most = np.cumsum(wedges)[hubs - 1] > RULING_SHARE * wedges.sum()
    stand_out = degrees[hubs - 1] > RULING_GAP * (np.append(degrees, 0)[hubs] + 1)
    few, seldom_together = hubs <= max(FEW_HUBS * seen, 1), hubs <= 3 * seen / design.p
    ruling = hubs[(hubs >= 2 * seen) & (hold_most & few | stand_out & (few | seldom_together))]
    if not len(ruling):
        return []
    finding = (
        f"A few hubs rule this sample, the largest with {degrees[0]:,.0f} neighbours. A "
        f"{design.title} seldom keeps two hubs together, so the motifs that join them may be "
        "far more common than the estimates and their intervals say."
    )
    return [
        WarningNote(
            finding,
            " A sample taken with ",
            Option("unit", "pair"),
            " would show those motifs.",
            in_print=finding,
        )
    ]
