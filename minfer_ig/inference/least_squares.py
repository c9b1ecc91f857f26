"""Least squares under x ≥ 0."""

import numpy as np

WORTH_A_GUESS = 40  # with fewer unknowns, solving afresh is quicker
MOST_SWAPS = 12


def nonnegative_fit(
    design: np.ndarray, target: np.ndarray, guess: np.ndarray | None = None
) -> tuple[np.ndarray, float]:
    """The x ≥ 0 that minimises |design x − target|², and that minimum.

    `guess` is the answer to a similar problem. It saves time, and changes nothing else.
    """
    from scipy.optimize import nnls

    scale = np.sqrt(np.einsum("ij,ij->j", design, design))  # they span tens of powers of ten
    design = design / scale
    x = None
    if guess is not None and len(guess) > WORTH_A_GUESS:
        x = _swap_blocks(design, target, guess > 0)
    if x is None:
        x, _ = nnls(design, target, maxiter=100 * len(scale))
    residual = design @ x - target
    return x / scale, float(residual @ residual)


def _swap_blocks(design: np.ndarray, target: np.ndarray, free: np.ndarray) -> np.ndarray | None:
    """Block pivoting: solve for the free unknowns, then move all that are on the wrong side.

    None if that does not settle, or if the normal equations are too ill-conditioned to trust.
    """
    from scipy.linalg import lapack

    gram, pull = design.T @ design, design.T @ target
    for _ in range(MOST_SWAPS):
        if not free.any():
            return None
        root, solution, failed = lapack.dposv(gram[free][:, free], pull[free])
        if failed or root.diagonal().min() < 1e-4:
            return None
        x = np.zeros(len(free))
        x[free] = solution
        wrong = np.where(free, x < 0, pull - gram @ x > 1e-9)
        if not wrong.any():
            return x
        free = free ^ wrong
    return None
