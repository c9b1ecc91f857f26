"""The variance of the unbiased counts at other rates than the sample's, to plan the next one."""

import numpy as np

from minfer_ig.motifs.family import SMALLEST_RATE, Family

RATES = np.geomspace(SMALLEST_RATE, 1, 700)


def own_variance(family: Family, p: float, counts: np.ndarray) -> np.ndarray:
    """The unbiased counts' variance if no two subgraphs shared a unit."""
    return np.maximum(family.inverse(p) ** 2 @ (family.matrix(p) @ counts) - counts, 0)


def rates_for(
    family: Family, counts: np.ndarray, sharing: np.ndarray, relative_error: float
) -> np.ndarray:
    """For each motif, the least rate at which the standard error is that share of the count.

    Shared units add the relative variance `sharing` × (1/rate − 1). That is measured on the
    motif's own sightings, which is exact for a triangle. Measured on the count, through P⁻¹,
    it would be mostly noise.
    """
    shared = sharing * counts**2
    variances = [own_variance(family, rate, counts) + shared * (1 / rate - 1) for rate in RATES]
    rates = [
        np.interp((relative_error * count) ** 2, variance[::-1], RATES[::-1])
        for count, variance in zip(counts, np.transpose(variances), strict=True)
    ]
    return np.where(counts > 0, rates, 1.0)
