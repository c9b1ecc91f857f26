"""The paper's Cramér-Rao bound on the mean squared error of each concentration."""

import numpy as np

from minfer_ig.motifs.family import Family


def cramer_rao_bound(family: Family, p: float, counts: np.ndarray) -> np.ndarray:
    """((J⁻¹)_ii − ω_i²) / n, for a graph with these counts; NaN if it has no subgraph.

    With ξ = Pω, the paper's J is Pᵀ diag(1/ξ) P + P₀P₀ᵀ/ξ₀, where P₀ holds the chances that a
    subgraph falls apart. By Sherman and Morrison, J⁻¹ = C − ccᵀ/(ξ₀ + P₀ᵀ C P₀), with
    C = P⁻¹ diag(ξ) P⁻ᵀ and c = C P₀. That form divides by no ξ_i, so it holds where one is 0.
    """
    total = counts.sum()
    if not total:
        return np.full(len(family), np.nan)
    P, inverse, shares = family.matrix(p), family.inverse(p), counts / total
    seen = P @ shares
    apart = 1 - P.sum(axis=0)
    apart_by_class = inverse.sum(axis=0) - 1  # P⁻ᵀ P₀
    pull = inverse @ (seen * apart_by_class)
    weight = apart @ shares + seen @ apart_by_class**2
    variance = inverse**2 @ seen - (pull**2 / weight if weight > 0 else 0)
    return np.maximum(variance - shares**2, 0) / total
