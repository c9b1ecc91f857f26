"""Signs, in a bucket or vertex sample, that the estimates from it cannot be trusted."""

import numpy as np

from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inference import support, tuning
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.sampling.designs import Design
from minfer_ig.wording import counted, listed, shortened


def too_thin(size: int, design: Design, observed: np.ndarray, supported: np.ndarray) -> list[str]:
    """The warning, if the supported motifs are a small part of the subgraphs."""
    total = observed.sum()
    if observed[supported].sum() > total / 3:
        return []
    finding = (
        f"This sample is too thin: at p = {design.p:g} it holds "
        f"{counted(int(total), 'connected subgraph')} of {size} vertices, too few or too "
        "close together to tell how common each motif is."
    )
    gain = max(1000 / max(total, 1), 10)
    rate = design.rates_around(support.rate_to_see(gain, design.p, design.exponent(size)))[1]
    return [WarningNote(finding, support.sample_again(rate), in_print=finding)]


def degrees_of(pairs: Pairs) -> np.ndarray:
    return np.bincount(np.concatenate([pairs.u, pairs.v]))


def falling_degrees(pairs: Pairs) -> np.ndarray:
    """The degrees of the vertices that have an edge, the greatest first."""
    degrees = degrees_of(pairs)
    return np.sort(degrees[degrees > 0])[::-1].astype(float)


def dominant_hubs(sample: PreparedGraph, design: Design) -> list[str]:
    """The warning, if a few vertices hold most of the wedges, or stand far above all the others.

    The motifs that join two such hubs are seen only in the rare sample that keeps both together.
    """
    degrees = falling_degrees(sample.pairs)
    wedges = degrees * (degrees - 1)
    seen = design.survival(1)  # the chance that a hub is in the sample at all
    # Each test is made of the greatest hub alone, then of the two greatest, and so on.
    hubs = np.arange(1, np.count_nonzero(degrees >= tuning.MIN_HUB_DEGREE) + 1)
    hold_most = np.cumsum(wedges)[hubs - 1] > tuning.HUB_WEDGE_FRACTION * wedges.sum()
    gaps = degrees[hubs - 1] / (np.append(degrees, 0)[hubs] + 1)
    stand_out = gaps > tuning.HUB_GAP
    few, seldom_together = hubs <= max(tuning.MAX_HUBS * seen, 1), hubs <= 3 * seen / design.p
    dominant = hubs[(hubs >= 2 * seen) & (hold_most & few | stand_out & (few | seldom_together))]
    if not len(dominant):
        return []
    finding = (
        f"A few hubs dominate this sample, the largest with {degrees[0]:,.0f} neighbours. A "
        f"{design.title} seldom keeps two hubs together, so the motifs that join them may be "
        "far more common than the estimates and their intervals say."
    )
    last = dominant[gaps[dominant - 1].argmax()]  # the hubs to name end at the widest gap
    greatest = np.flatnonzero(degrees_of(sample.pairs) >= degrees[last - 1])
    names = listed(sorted(shortened(name, 40) for name in sample.names_of(greatest)))
    # A family that is too large to list cannot be inferred from pairs.
    by_pair = (
        Message(", or sample it with ", Option("unit", "pair")) if sample.family.complete else ""
    )
    remedy = Message(
        *(" To see those motifs, pass the whole graph to approximate", by_pair),
        f". To estimate the graph without its hubs, leave {names} out of the sample.",
    )
    return [WarningNote(finding, remedy, in_print=finding)]
