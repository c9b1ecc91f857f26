"""How much the sightings in a bucket or vertex sample overlap, measured on random half-samples.

Two sightings that share d units survive together more often than two apart, by the factor p⁻ᵈ.
With X_d the ordered pairs of sightings that share d units, a random half of the sample, scaled
up, has the variance Σ X_d (2ᵈ − 1), and the sample itself has about Σ X_d (1 − pᵈ), which is
Horvitz and Thompson's estimate of the variance. Listing those pairs would take too long, so the
halves' variance is measured (McCarthy, 1969), and split among the X_d by a model.
"""

from dataclasses import dataclass

import numpy as np

from minfer_ig.counting.totals import count_family
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inference.resampling import recount
from minfer_ig.motifs.family import Family
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import Design

HALVINGS = 96  # a variance is then known to within √(2 / 96), or 14%
CHOICES = np.geomspace(1e-3, 1e12, 400)  # the values of t that `_split` looks among


@dataclass(frozen=True)
class Overlap:
    """Motifs × d: X_d, for d from 1 to one less than the units of a motif."""

    counts: np.ndarray
    concentrations: np.ndarray  # the like for m_i − ω_i Σ m, which is the delta method


def measure_overlap(
    pairs: Pairs, family: Family, design: Design, observed: np.ndarray, workers: Workers
) -> Overlap:
    half, units = design.at(0.5), design.exponent(family.size)
    halves = recount(_count_half, (pairs, family, half), HALVINGS, workers)
    scale, omega = 1 / half.survival(family.size), observed / observed.sum()
    squares = np.zeros((2, len(family)))
    for kept in halves:
        errors = scale * kept - observed
        # What each sighting adds to the squared error by itself is known, and is taken off.
        alone = kept * (scale - 1) ** 2 + observed - kept
        omega_alone = (1 - omega) ** 2 * alone + omega**2 * (alone.sum() - alone)
        squares += errors**2 - alone, (errors - omega * errors.sum()) ** 2 - omega_alone
    of_counts, of_concentrations = np.maximum(squares / HALVINGS, 0)
    split = _split(of_counts / np.maximum(observed, 1), units)
    return Overlap(split * of_counts[:, None], split * of_concentrations[:, None])


def _split(per_sighting: np.ndarray, units: int) -> np.ndarray:
    """Motifs × d: X_d, for each 1 of the halves' variance.

    If a unit of a sighting can be swapped in t ways, the sighting shares d units with about
    t^(units − d) others. The t that would give the measured variance says how it splits: few
    sightings overlap closely, and many overlap loosely.
    """
    d = np.arange(1, units)
    weights = 2.0**d - 1
    variances = CHOICES[:, None] ** (units - d) @ weights
    others = np.interp(per_sighting, variances, CHOICES)[:, None] ** (units - d)
    return others / (others @ weights)[:, None]


def _count_half(shared: tuple[Pairs, Family, Design], seed: int, worker: Workers) -> np.ndarray:
    pairs, family, half = shared
    kept = half.draw(pairs, np.random.default_rng([seed, 2]))
    return count_family(kept, family, worker).astype(float)
