"""The estimate that is never negative: the Poisson fit of m ≈ Pn under n ≥ 0."""

import numpy as np

from minfer_ig.inference.least_squares import nonnegative_fit
from minfer_ig.runtime.blas import one_blas_thread

ROUNDS = 5


def fit_counts(
    P: np.ndarray, observed: np.ndarray, unbiased: np.ndarray, one: float = 1.0
) -> np.ndarray:
    """P⁻¹m where that has no negative entry; else least squares, reweighted by 1/√(Pn + ½).

    `one` is the figure in `observed` that stands for one sighting.
    """
    if (unbiased >= 0).all():
        return unbiased.copy()
    expected, counts = observed, unbiased
    with one_blas_thread():
        for _ in range(ROUNDS):
            weights = 1 / np.sqrt(expected + one / 2)
            counts, _ = nonnegative_fit(P * weights[:, None], observed * weights, counts)
            expected = P @ counts
    return counts
