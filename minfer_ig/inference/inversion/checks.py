"""Signs, in a sample of pairs or arcs, that the estimates from it cannot be trusted."""

import math

import numpy as np

from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.inference import support
from minfer_ig.inference.inversion.jackknife import Overlap
from minfer_ig.inference.inversion.planning import own_variance
from minfer_ig.inference.inversion.score_test import ScoreTest
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.motifs.family import Family
from minfer_ig.sampling.designs import Design, events_per_pair

FALSE_ALARM = 1e-4  # the chance of so large a misfit in an honest sample, by χ²
MIN_LISTED_TWICE = 5  # pairs; fewer tell nothing

TYPES_TOGETHER = (
    "The edges of several types that join two vertices are taken to have been kept or dropped "
    "together. If each had its own chance, motifs with several types on a pair come out too low."
)


def wrong_rate(test: ScoreTest, p: float) -> list[str]:
    """The warning, if no graph at all would be likely to give this sample at this rate."""
    from scipy.special import chdtri

    least, freedom = test.goodness_of_fit()
    if not freedom or least < chdtri(freedom, FALSE_ALARM):
        return []
    finding = (
        f"This sample does not fit p = {p:g}: it holds more dense motifs than any graph would "
        "leave at that rate. Either the true rate is higher, or the edges were not kept "
        "independently, and the estimates are then wrong."
    )
    remedy = Message(
        *(" Check ", Option("p"), "; if whole vertices were sampled, pass "),
        *(Option("unit", "vertex"), " with the vertices' rate."),
    )
    return [WarningNote(finding, remedy, in_print=finding)]


def listed_twice(sample: PreparedGraph, design: Design) -> list[str]:
    """The warning, if about a fraction p of the rows have a twin in the sample.

    That is what comes of sampling the rows of a list that holds each edge both ways. The twin's
    direction is not looked at, since an undirected graph object forgets it.
    """
    edges, p, pairs = sample.edges, design.p, len(sample.pairs.u)
    if edges.record.unit is not None or design.needs_arcs or len(edges.source) == pairs:
        return []
    if sample.family.edge_types and not sample.has_copies:  # the twins are of other types
        return [] if p == 1 else [TYPES_TOGETHER]
    rows = events_per_pair(edges, sample.vertices, sample.pairs)
    twice = np.count_nonzero(rows > 1)
    chance = p / (2 - p)  # that a pair with one row kept has both
    leeway = 3.5 * math.sqrt(pairs * chance * (1 - chance)) + 0.02 * pairs * chance
    fits = MIN_LISTED_TWICE <= twice < pairs and abs(twice - pairs * chance) <= leeway
    if not fits or np.count_nonzero(rows > 2) > twice / 10:  # those would be a log's events
        return []
    rate = float(f"{1 - (1 - p) ** 2:.4g}")
    finding = (
        f"{2 * twice / (pairs + twice):.0%} of the sample's rows join the same vertices as another "
        f"row, which is close to p = {p:g}. If the rows of a list that holds each edge both ways "
        f"were sampled, a pair was kept at the rate 1 − (1 − p)² = {rate:g}, and these estimates "
        "are far too high"
    )
    return [WarningNote(finding, ": pass ", Option("p", rate), ".", in_print=f"{finding}.")]


def looks_ample(family: Family, p: float, counts: np.ndarray) -> bool:
    """A quick screen: most subgraphs would be counted within 10%, even with cliques unseen."""
    unseen = np.minimum(_as_cliques(family, p, counts), 4 / family.matrix(p).diagonal())
    precise = own_variance(family, p, counts + unseen) <= (0.1 * counts) ** 2
    return bool(counts[precise].sum() > 0.75 * counts.sum())


def thinness(p: float, observed: np.ndarray, counts: np.ndarray, supported: np.ndarray) -> str:
    """The finding, if the supported motifs are a small part of the subgraphs or of those seen."""
    needed = 3 / 4 if supported.sum() < np.count_nonzero(observed) / 5 else 1 / 3
    if counts[supported].sum() > needed * counts.sum():
        return ""
    return (
        f"This sample is too thin: at p = {p:g} it supports {supported.sum()} of the "
        f"{len(counts)} motifs, and the estimates may be worse than no correction at all."
    )


def too_thin(
    family: Family,
    p: float,
    observed: np.ndarray,
    counts: np.ndarray,
    supported: np.ndarray,
    overlap: Overlap,
    shrunk: bool,
) -> list[str]:
    """The warning for that finding, with the rate that would do."""
    if not (finding := thinness(p, observed, counts, supported)):
        return []
    if counts.any():
        remedy = support.sample_again(_ample_rate(family, p, counts, overlap))
    else:
        rate = support.rate_to_see(1000, p, family.size - 1)
        remedy = f" It holds nothing to plan by: try p = {rate:g} next."
    buckets = Message(
        " A sample taken with ",
        Option("unit", "bucket"),
        " keeps motifs whole, and shows far more of the dense ones from as many edges.",
    )
    shrink = Message(" If there can be no other sample, try ", Option("shrink", True), ".")
    last_resort = shrink if counts.any() and not shrunk else ""
    return [WarningNote(finding, remedy, buckets, last_resort, in_print=finding)]


def _ample_rate(family: Family, p: float, counts: np.ndarray, overlap: Overlap) -> float:
    """The first round rate at which no count's error would be over 15% of their total."""
    cautious = counts + _as_cliques(family, p, counts)
    shared = p * overlap.covariance.sum() / (family.matrix(p) @ counts).sum() ** 2
    for rate in support.ROUND_RATES:
        variance = own_variance(family, rate, cautious).max() / counts.sum() ** 2
        if rate >= 1.4 * p and variance + shared * (1 / rate - 1) <= 0.15**2:
            return rate
    return 1.0


def _as_cliques(family: Family, p: float, counts: np.ndarray) -> np.ndarray:
    """A thin sample hides how dense its subgraphs are: these cliques would show as many."""
    chance_seen = family.matrix(p).sum(axis=0)
    cliques = np.zeros(len(family))
    cliques[-1] = chance_seen @ counts / chance_seen[-1]
    return cliques
