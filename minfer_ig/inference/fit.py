"""The estimate that is never negative: the Poisson fit of m ≈ Pn under n ≥ 0."""

import numpy as np

ROUNDS = 5


def fit_counts(
    P: np.ndarray, observed: np.ndarray, unbiased: np.ndarray, one: float = 1.0
) -> np.ndarray:
    """P⁻¹m where that has no negative entry; else least squares, reweighted by 1/√(Pn + ½).

    `one` is the figure in `observed` that stands for one sighting.
    """
    if (unbiased >= 0).all():
        return unbiased.copy()
    expected = observed
    for _ in range(ROUNDS):
        weights = 1 / np.sqrt(expected + one / 2)
        counts, _ = nonnegative_fit(P * weights[:, None], observed * weights)
        expected = P @ counts
    return counts


def nonnegative_fit(design: np.ndarray, target: np.ndarray) -> tuple[np.ndarray, float]:
    """The x ≥ 0 that minimises |design x − target|², and that minimum."""
    from scipy.optimize import nnls

    scale = np.sqrt(np.einsum("ij,ij->j", design, design))  # they span tens of powers of ten
    scaled, distance = nnls(design / scale, target, maxiter=100 * len(scale))
    return scaled / scale, distance**2
