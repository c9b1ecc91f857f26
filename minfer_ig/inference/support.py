"""Which motifs a sample supports, and what to tell the user about the others."""

import numpy as np

from minfer_ig.inference.covariance import Sharing
from minfer_ig.inference.planning import own_variance
from minfer_ig.messages import Message, Motifs, Option, WarningNote
from minfer_ig.motifs.family import Family, names_where
from minfer_ig.sampling.designs import Design
from minfer_ig.wording import counted

LEVEL = 0.95  # of the test that must tell a supported motif's estimate from 0
LEAST_SIGHTINGS = 5
FEW_SIGHTINGS = 20
MOST_NAMED = 21
ROUND_RATES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, *(tenths / 10 for tenths in range(1, 11)))

UNSUPPORTED = (
    "The sample cannot support {}: too few sightings, or too much noise from other motifs. "
    "Take the upper end of the interval as a bound, since the point estimate is biased."
)
CLUMPED = (
    "The sample cannot support {}: too few sightings, or most of them on the same few vertices. "
    "Take the upper end of the interval as a bound."
)
ROUGH = f"Fewer than {FEW_SIGHTINGS} sightings stand behind {{}}: the interval is rough."
ONE_EDGE = "Most sightings of {} rest on one edge: the interval is rough."
UNLISTED = "Only the motifs that the sample shows are listed. The whole graph may have others."


def seen_enough(observed: np.ndarray, p: float) -> np.ndarray:
    """Fewer sightings will do as the sample nears the whole graph."""
    return observed >= max(LEAST_SIGHTINGS * min(2 * (1 - p), 1), 1)


def looks_ample(family: Family, p: float, counts: np.ndarray) -> bool:
    """A quick screen: most subgraphs would be counted within 10%, even with cliques unseen."""
    unseen = np.minimum(_as_cliques(family, p, counts), 4 / family.matrix(p).diagonal())
    precise = own_variance(family, p, counts + unseen) <= (0.1 * counts) ** 2
    return bool(counts[precise].sum() > 0.75 * counts.sum())


def describe(
    family: Family, design: Design, observed: np.ndarray, supported: np.ndarray
) -> list[str]:
    """The notes on the motifs that are not supported, or barely."""
    return [
        *naming(CLUMPED if design.keeps_whole else UNSUPPORTED, family, ~supported),
        *naming(ROUGH, family, supported & (observed < FEW_SIGHTINGS)),
    ]


def naming(sentence: str, family: Family, motifs: np.ndarray) -> list[str]:
    """The sentence with these motifs in it, if there are any. Very many are only counted."""
    if not motifs.any():
        return []
    if not family.complete and motifs.sum() > MOST_NAMED:
        return [sentence.format(f"{motifs.sum():,} of the {len(family):,} motifs listed")]
    before, after = sentence.split("{}")
    note = Message(before, Motifs(tuple(names_where(family, motifs)), MOST_NAMED), after)
    return [Message(note, in_print=note)]


def too_thin(
    family: Family,
    p: float,
    observed: np.ndarray,
    counts: np.ndarray,
    supported: np.ndarray,
    sharing: Sharing,
    shrunk: bool,
) -> list[str]:
    """The warning, if the supported motifs are a small part of the subgraphs or of those seen."""
    needed = 3 / 4 if supported.sum() < np.count_nonzero(observed) / 5 else 1 / 3
    if counts[supported].sum() > needed * counts.sum():
        return []
    finding = (
        f"This sample is too thin: at p = {p:g} it supports {supported.sum()} of the "
        f"{len(family)} motifs, and the estimates may be worse than no correction at all."
    )
    if counts.any():
        remedy = _sample_again(_ample_rate(family, p, counts, sharing))
    else:
        rate = _rate_to_see(1000, p, family.size - 1)
        remedy = f" It holds nothing to plan by: try p = {rate:g} next."
    buckets = Message(
        " A sample taken with ",
        Option("unit", "bucket"),
        " keeps motifs whole, and shows far more of the dense ones from as many edges.",
    )
    shrink = Message(" If there can be no other sample, try ", Option("shrink", True), ".")
    last_resort = shrink if counts.any() and not shrunk else ""
    return [WarningNote(finding, remedy, buckets, last_resort, in_print=finding)]


def too_few(
    family: Family, design: Design, observed: np.ndarray, supported: np.ndarray
) -> list[str]:
    """The like warning for a sample that keeps motifs whole."""
    total = observed.sum()
    if observed[supported].sum() > total / 3:
        return []
    finding = (
        f"This sample is too thin: at p = {design.p:g} it holds "
        f"{counted(int(total), 'connected subgraph')} of {family.size} vertices, too few or too "
        "close together to tell how common each motif is."
    )
    gain = max(1000 / max(total, 1), 10)
    rate = design.rates_around(_rate_to_see(gain, design.p, design.exponent(family.size)))[1]
    return [WarningNote(finding, _sample_again(rate), in_print=finding)]


def _sample_again(rate: float) -> str:
    return f" Sample again at p = {rate:.3g} or more." if rate < 1 else " Count the whole graph."


def _rate_to_see(gain: float, p: float, units: int) -> float:
    """The first round rate that shows `gain` times as many subgraphs with this many units."""
    return next((rate for rate in ROUND_RATES if (rate / p) ** units >= gain), 1.0)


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
