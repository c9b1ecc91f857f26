"""Which motifs a sample supports, and what to tell the user about the others."""

from statistics import NormalDist

import numpy as np

from minfer_ig.inference import tuning
from minfer_ig.messages import Message, Motifs
from minfer_ig.motifs.family import Family, names_where

LEVEL = 0.95  # of the test that must tell a supported motif's estimate from 0
FEW_SIGHTINGS = 20
MOST_NAMED = 21
ROUND_RATES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, *(tenths / 10 for tenths in range(1, 11)))

ROUGH = f"Fewer than {FEW_SIGHTINGS} sightings stand behind {{}}: the interval is rough."


def critical_z(level: float) -> float:
    """The z within which a standard normal falls with this chance."""
    return max(-NormalDist().inv_cdf((1 - level) / 2), 1e-9)


def seen_enough(observed: np.ndarray, p: float) -> np.ndarray:
    """Fewer sightings will do as the sample nears the whole graph."""
    return observed >= max(tuning.MIN_SIGHTINGS * min(2 * (1 - p), 1), 1)


def describe(
    unsupported: str, family: Family, observed: np.ndarray, supported: np.ndarray
) -> list[str]:
    """The notes on the motifs that are not supported, in these words, and on those barely so."""
    return [
        *naming(unsupported, family, ~supported),
        *naming(ROUGH, family, supported & (observed < FEW_SIGHTINGS)),
    ]


def naming(sentence: str, family: Family, motifs: np.ndarray) -> list[str]:
    """The sentence with these motifs in it, if there are any. Very many are only counted."""
    if not motifs.any():
        return []
    if not family.complete and motifs.sum() > MOST_NAMED:
        return [sentence.format(f"{motifs.sum():,} of the {len(family):,} motifs listed")]
    before, after = sentence.split("{}")
    names = tuple(names_where(family, motifs))
    in_print = Message(before, Motifs(names), after)  # fewer names, since a page is short
    return [Message(before, Motifs(names, MOST_NAMED), after, in_print=in_print)]


def sample_again(rate: float) -> str:
    return f" Sample again at p = {rate:.3g} or more." if rate < 1 else " Count the whole graph."


def rate_to_see(gain: float, p: float, units: int) -> float:
    """The first round rate that shows `gain` times as many subgraphs with this many units."""
    return next((rate for rate in ROUND_RATES if (rate / p) ** units >= gain), 1.0)
