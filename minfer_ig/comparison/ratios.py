"""An interval for the ratio of two independent estimates, from their own intervals.

This is the method of variance estimates recovery (MOVER) of Zou and Donner, in Fieller's form:
a ratio R is plausible if the interval of a − R b holds 0, where each side of that interval
takes its variances from the sides of the two intervals that face it.
"""

import numpy as np


def ratio_bounds(
    a: np.ndarray, a_bounds: np.ndarray, b: np.ndarray, b_bounds: np.ndarray
) -> np.ndarray:
    """Rows × 2: the bounds for a / b. They lie within a's low / b's high and a's high / b's low."""
    a, b = np.clip(a, *a_bounds.T), np.clip(b, *b_bounds.T)  # a shrunk estimate may lie outside
    with np.errstate(divide="ignore", invalid="ignore"):
        low = _least_ratio(a, a_bounds[:, 0], b, b_bounds[:, 1])
        high = 1 / _least_ratio(b, b_bounds[:, 0], a, a_bounds[:, 1])
    return np.column_stack([low, high])


def _least_ratio(a: np.ndarray, low: np.ndarray, b: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The lesser root R of (a − R b)² = (a − low)² + R² (high − b)², with nothing cancelling."""
    excess = low * (2 * a - low)
    root = np.sqrt((b * (a - low)) ** 2 + excess * (high - b) ** 2)
    return np.where(excess == 0, 0.0, excess / (a * b + root))
