"""The variance of the unbiased counts at other rates than the sample's, to plan the next one.

Each subgraph alone adds a variance that follows from the counts. Two that share k units add a
covariance in proportion to rate⁻ᵏ − 1. How much sharing there is, and over how many units, is
measured on the sample's own counts: measured through P⁻¹, it would be mostly noise.
"""

import numpy as np

from minfer_ig.counting.totals import count_family
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inference.inversion.least_squares import nonnegative_fit
from minfer_ig.inference.resampling import recount
from minfer_ig.motifs.family import SMALLEST_RATE, Family
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import Design

RATES = np.geomspace(SMALLEST_RATE, 1, 700)
THINNINGS = np.array([0.95, 0.75, 0.55, 0.35])
REPEATS = 128


def own_variance(family: Family, p: float, counts: np.ndarray) -> np.ndarray:
    """The unbiased counts' variance if no two subgraphs shared a unit."""
    return np.maximum(family.inverse(p) ** 2 @ (family.matrix(p) @ counts) - counts, 0)


def split_by_units_shared(
    pairs: Pairs, family: Family, design: Design, observed: np.ndarray, workers: Workers
) -> np.ndarray:
    """Motifs × k: weights w with Σ k w_k = 1, from the variance of thinner and thinner samples."""
    # Subgraphs on different vertices share at most a clique of one vertex less.
    most = len(design.unit_masks(pairs.kind, family.size - 1))
    k = np.arange(1, most + 1)
    weights = np.tile(1.0 * (k == 1), (len(family), 1))
    if most == 1:
        return weights
    thinned = recount(_count_thinned, (pairs, family, design), REPEATS, workers)
    measured, alone = np.empty((2, len(family), len(THINNINGS)))
    for index, kept in enumerate(THINNINGS):
        to_copies = family.phi @ family.inverse(kept)  # non-induced, so that nothing cancels
        errors = np.array(thinned)[:, index] @ to_copies.T - family.phi @ observed
        measured[:, index] = (errors**2).mean(axis=0)
        alone[:, index] = to_copies**2 @ (family.matrix(kept) @ observed) - family.phi**2 @ observed
    growth = THINNINGS[:, None] ** -k - 1
    for motif, noise in enumerate(np.maximum(np.maximum(measured, alone), 1e-9)):
        fit, _ = nonnegative_fit(growth / noise[:, None], (measured - alone)[motif] / noise)
        if fit.any():
            weights[motif] = fit / (fit @ k)
    return weights


def variances(family: Family, p: float, counts: np.ndarray, sharing: np.ndarray) -> np.ndarray:
    """Motifs × `RATES`: the variance of the unbiased count.

    `sharing`, motifs × k, is the fraction of the pairs of sightings at p that share k units.
    """
    k = np.arange(1, sharing.shape[1] + 1)
    with np.errstate(over="ignore", invalid="ignore"):  # six nodes, at the least rates
        by_rate = [
            own_variance(family, rate, counts) + counts**2 * (sharing @ ((p / rate) ** k - p**k))
            for rate in RATES
        ]
    return np.nan_to_num(np.transpose(by_rate), nan=np.finfo(float).max)


def rates_for(variances: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """For each motif, the least rate at which its variance is down to the one wanted."""
    return np.array(
        [
            np.interp(most, row[::-1], RATES[::-1])
            for most, row in zip(wanted, variances, strict=True)
        ]
    )


def _count_thinned(shared: tuple[Pairs, Family, Design], seed: int, worker: Workers) -> np.ndarray:
    """One draw serves every thinning, so that their noise cancels in the fit."""
    pairs, family, design = shared
    draws = np.random.default_rng([seed, 1]).random(design.unit_count(pairs))
    samples = (design.keep(pairs, draws < kept) for kept in THINNINGS)
    return np.array([count_family(sample, family, worker) for sample in samples], float)
