"""Which motifs a sample supports, and what to tell the user about the others."""

import numpy as np

from minfer_ig.inference.covariance import Sharing
from minfer_ig.inference.planning import own_variance
from minfer_ig.messages import Doubt
from minfer_ig.motifs.family import Family, names_where
from minfer_ig.wording import listed

LEVEL = 0.95  # of the test that must tell a supported motif's estimate from 0
LEAST_SIGHTINGS = 5
FEW_SIGHTINGS = 20
ROUND_RATES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, *(tenths / 10 for tenths in range(1, 11)))


def seen_enough(observed: np.ndarray, p: float) -> np.ndarray:
    """Fewer sightings will do as the sample nears the whole graph."""
    return observed >= max(LEAST_SIGHTINGS * min(2 * (1 - p), 1), 1)


def looks_ample(family: Family, p: float, counts: np.ndarray) -> bool:
    """A quick screen: most subgraphs would be counted within 10%, even with cliques unseen."""
    unseen = np.minimum(_as_cliques(family, p, counts), 4 / family.matrix(p).diagonal())
    precise = own_variance(family, p, counts + unseen) <= (0.1 * counts) ** 2
    return bool(counts[precise].sum() > 0.75 * counts.sum())


def describe(
    family: Family, observed: np.ndarray, supported: np.ndarray, sharing: Sharing
) -> list[str]:
    sentences = (
        (
            ~supported,
            "The sample cannot support {}: too few sightings, or too much noise from other motifs. "
            "Take the upper end of the interval as a bound, since the point estimate is biased.",
        ),
        (
            supported & (observed < FEW_SIGHTINGS),
            f"Fewer than {FEW_SIGHTINGS} sightings stand behind {{}}: the interval is rough.",
        ),
        (
            supported & (sharing.greatest_loss > observed / 2),
            "Most sightings of {} rest on one edge: the interval is rough.",
        ),
    )
    return [
        sentence.format(listed(names_where(family, motifs), most=21))
        for motifs, sentence in sentences
        if motifs.any()
    ]


def too_thin(
    family: Family,
    p: float,
    observed: np.ndarray,
    counts: np.ndarray,
    supported: np.ndarray,
    sharing: Sharing,
) -> list[str]:
    """The warning, if the supported motifs are a small part of the subgraphs or of those seen."""
    needed = 3 / 4 if supported.sum() < np.count_nonzero(observed) / 5 else 1 / 3
    if counts[supported].sum() > needed * counts.sum():
        return []
    if counts.any():
        remedy = f"Sample again at p = {_ample_rate(family, p, counts, sharing):g} or more."
    else:
        rate = min(p * 1000 ** (1 / (family.size - 1)), 1)  # for a thousand times as many trees
        remedy = f"It holds nothing to plan by: try p = {rate:.1g} next."
    return [
        Doubt(
            f"This sample is too thin: at p = {p:g} it supports {supported.sum()} of the "
            f"{len(family)} motifs, and the estimates may be worse than no correction at all. "
            f"{remedy}"
        )
    ]


def _ample_rate(family: Family, p: float, counts: np.ndarray, sharing: Sharing) -> float:
    """The first round rate at which no count's error would be over 15% of their total."""
    cautious = counts + _as_cliques(family, p, counts)
    shared = p * sharing.overlap.sum() / (family.matrix(p) @ counts).sum() ** 2
    for rate in ROUND_RATES:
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
