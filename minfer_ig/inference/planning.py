"""The variance of the unbiased counts at other rates than the sample's, to plan a larger one.

An unbiased count is a polynomial in the units' fates, so its variance at rate p is exactly
Σ W_k x^k, with x = (1 − p)/p and every W_k ≥ 0 (Hoeffding's decomposition). The part of each
subgraph alone follows from the estimated counts. The part from shared units is fitted to the
variance that the sample shows when it is thinned further.
"""

import numpy as np

from minfer_ig.counting.induced import count_by_formula
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inference.least_squares import nonnegative_fit
from minfer_ig.motifs.family import SMALLEST_RATE, Family
from minfer_ig.runtime.work import Crew

THINNINGS = (0.95, 0.75, 0.55, 0.35)
REPEATS = 128
RATES = np.geomspace(SMALLEST_RATE, 1, 700)


def own_variance(family: Family, p: float, counts: np.ndarray) -> np.ndarray:
    """The unbiased counts' variance if no two subgraphs shared a unit."""
    return np.maximum(family.inverse(p) ** 2 @ (family.matrix(p) @ counts) - counts, 0)


def fit_shared_variance(
    pairs: Pairs, family: Family, p: float, observed: np.ndarray, crew: Crew
) -> np.ndarray:
    """Motifs × k: the weights of the shared variance, in the basis of `_powers`."""
    runs = [(share, run) for run in range(REPEATS) for share in THINNINGS]
    thinned = crew.map(_count_thinned, (pairs, family), runs, quick=len(pairs.u) < 500)
    thinned = np.array(thinned, float).reshape(REPEATS, len(THINNINGS), len(family))
    unbiased = family.inverse(p) @ observed
    measured, alone = np.empty((2, len(family), len(THINNINGS)))
    for place, share in enumerate(THINNINGS):
        inverse = family.inverse(p) @ family.inverse(share)
        measured[:, place] = ((thinned[:, place] @ inverse.T - unbiased) ** 2).mean(axis=0)
        alone[:, place] = inverse**2 @ (family.matrix(share) @ observed)
        alone[:, place] -= family.inverse(p) ** 2 @ observed
    growth = _powers(family, p, p * np.array(THINNINGS)) - _powers(family, p, np.array([p]))
    noise = np.maximum(np.maximum(measured, alone), 1e-9)
    return np.array(
        [
            nonnegative_fit(growth / scale[:, None], excess / scale)[0]
            for excess, scale in zip(measured - alone, noise, strict=True)
        ]
    )


def rates_for(
    family: Family, p: float, counts: np.ndarray, shared: np.ndarray, relative_error: float
) -> np.ndarray:
    """For each motif, the least rate at which the standard error is that share of the count."""
    variance = np.array([own_variance(family, rate, counts) for rate in RATES])
    variance += _powers(family, p, RATES) @ shared.T
    allowed = (relative_error * counts) ** 2
    rates = [np.interp(a, v[::-1], RATES[::-1]) for a, v in zip(allowed, variance.T, strict=True)]
    return np.where(counts > 0, rates, 1.0)


def _powers(family: Family, p: float, rates: np.ndarray) -> np.ndarray:
    """(p x)^k, up to the units of a complete graph with one vertex less than a motif."""
    most = (family.size - 1) * (family.size - 2) // (1 if family.unit == "arc" else 2)
    return ((1 / rates - 1) * p)[:, None] ** np.arange(1, most + 1)


def _count_thinned(shared: tuple[Pairs, Family], run: tuple[float, int], hand: Crew) -> np.ndarray:
    (pairs, family), (share, seed) = shared, run
    # One seed serves every share, so that their noise cancels in the fit of the powers.
    draws = np.random.default_rng([seed, 1]).random(pairs.unit_count(family.unit))
    return count_by_formula(pairs.keep(draws < share, family.unit), family.size, hand)
