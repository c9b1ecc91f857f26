"""φ, and the matrices P and P⁻¹ that SymPy derives from it."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np


def count_spanning_copies(
    codes: Sequence[int], masks: Sequence[int], classify: Callable[[np.ndarray], Any]
) -> np.ndarray:
    """φ[i, j]: in how many ways motif j can lose some of its units and be left as motif i.

    `masks` has the bits of each possible unit. `classify` gives -1 for a code that fell apart.
    """
    remains = []
    for code in codes:
        left = np.array([code], np.int64)
        for mask in filter(code.__and__, masks):  # each unit doubles the subsets: kept, or lost
            left = np.concatenate([left, left & ~mask])
        remains.append(left)
    motif = classify(np.concatenate(remains))
    origin = np.repeat(range(len(codes)), list(map(len, remains)))
    cells = (motif * len(codes) + origin)[motif >= 0]
    return np.bincount(cells, minlength=len(codes) ** 2).reshape(len(codes), -1)


class SamplingMatrix:
    """P, or its inverse, as its few distinct entries and the indices where they stand.

    P[i, j] = φ[i, j] p^e_i (1 − p)^(e_j − e_i). Sampling twice multiplies the rates, so
    P(p) P(r) = P(pr), and the inverse is P(1/p).
    """

    def __init__(self, phi: np.ndarray, units: Sequence[int], *, inverse: bool) -> None:
        import sympy

        p = sympy.Symbol("p")
        rate = 1 / p if inverse else p
        terms = {(0, 0, 0): 0}
        self.indices = np.zeros(phi.shape, np.intp)
        for i, j in zip(*np.nonzero(phi), strict=True):
            term = (int(phi[i, j]), units[i], units[j] - units[i])
            self.indices[i, j] = terms.setdefault(term, len(terms))
        lost = sympy.together(1 - rate)
        self.entries = [copies * rate**kept * lost**dropped for copies, kept, dropped in terms]
        self._evaluate: Callable[[float], list[float]] = sympy.lambdify(p, self.entries, "math")

    def symbolic(self) -> Any:
        import sympy

        return sympy.ImmutableMatrix([[self.entries[k] for k in row] for row in self.indices])

    def at(self, p: float) -> np.ndarray:
        return np.array(self._evaluate(p), float)[self.indices]
