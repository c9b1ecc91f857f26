"""Least squares under x ≥ 0."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

WORTH_A_GUESS = 40  # with fewer unknowns, solving afresh is quicker
MOST_SWAPS = 12
ROUNDING = 1e-10
DUST = 1e-14  # of the largest unknown: a smaller one is 0 but for rounding


def nonnegative_fit(
    design: np.ndarray, target: np.ndarray, guess: np.ndarray | None = None
) -> tuple[np.ndarray, float]:
    """The x ≥ 0 that minimises |design x − target|², and that minimum.

    `guess` is the answer to a similar problem. It saves time, and changes nothing else.
    """
    scale = np.sqrt(np.einsum("ij,ij->j", design, design))  # they span tens of powers of ten
    design = design / scale
    best, least = np.zeros(len(scale)), np.inf
    for x in _solutions(design, target, guess):
        residual = design @ x - target
        if residual @ residual < least:
            best, least = x, float(residual @ residual)
        if _is_optimal(x, residual @ design, target):
            break
    best[best < DUST * best.max(initial=0)] = 0
    return best / scale, least


def _solutions(
    design: np.ndarray, target: np.ndarray, guess: np.ndarray | None
) -> Iterator[np.ndarray]:
    """The answers of ever slower solvers. SciPy's `nnls` sometimes stops short of the minimum."""
    from scipy.optimize import lsq_linear, nnls

    if guess is not None and len(guess) > WORTH_A_GUESS:
        x = _swap_blocks(design, target, guess > 0)
        if x is not None:
            yield x
    most_steps = 100 * design.shape[1]
    with suppress(RuntimeError, np.linalg.LinAlgError):
        yield nnls(design, target, maxiter=most_steps)[0]
    size = np.linalg.norm(target) or 1.0  # this solver's tolerance is not relative
    found = lsq_linear(design, target / size, (0, np.inf), "bvls", 1e-15, max_iter=most_steps)
    yield size * np.maximum(found.x, 0)


def _is_optimal(x: np.ndarray, slope: np.ndarray, target: np.ndarray) -> bool:
    """No unknown can rise, nor a positive one fall, and lower the misfit beyond rounding."""
    descent = np.maximum(-slope, slope * (x > 0))
    return bool(descent.max() <= ROUNDING * (math.sqrt(target @ target) + x.sum()))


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
