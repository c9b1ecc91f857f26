"""φ, and the matrices P and P⁻¹ that SymPy derives from it."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from minfer_ig.motifs.codes import decode, encode, relabellings
from minfer_ig.motifs.motif import Motif


def count_spanning_copies(motifs: Sequence[Motif], unit: str) -> np.ndarray:
    """φ[i, j]: the spanning subgraphs of motif j that are isomorphic to motif i.

    The paper's Algorithm 1: the permutations that embed i in j, over those that embed i in
    itself. A pair must keep its whole label; an arc needs only itself.
    """
    kind, size = motifs[0].kind, motifs[0].size
    codes = np.array([motif._code for motif in motifs])
    placed = relabellings(kind, size)[:, codes]
    compared = placed
    if unit == "pair" and kind != "undirected":
        both_bits = ((pair, 3 * (label > 0)) for pair, label in decode(kind, size, placed))
        compared = encode(kind, both_bits)
    embeddings = ((codes & compared[..., None]) == placed[..., None]).sum(axis=0)
    return embeddings // np.diag(embeddings)[:, None]


def count_units(motif: Motif, unit: str) -> int:
    """How many pairs, or arcs, must be sampled for the motif to be seen whole."""
    if unit == "arc":
        return motif._code.bit_count()
    return sum(label > 0 for _, label in decode(motif.kind, motif.size, motif._code))


class SamplingMatrix:
    """P, or its inverse, as its few distinct entries and the places where they stand.

    P[i, j] = φ[i, j] p^e_i (1 − p)^(e_j − e_i). Sampling twice multiplies the rates, so
    P(p) P(r) = P(pr), and the inverse is P(1/p).
    """

    def __init__(self, phi: np.ndarray, units: Sequence[int], *, inverse: bool) -> None:
        import sympy

        p = sympy.Symbol("p")
        rate = 1 / p if inverse else p
        terms = {(0, 0, 0): 0}
        self.places = np.zeros(phi.shape, np.intp)
        for i, j in zip(*np.nonzero(phi), strict=True):
            term = (int(phi[i, j]), units[i], units[j] - units[i])
            self.places[i, j] = terms.setdefault(term, len(terms))
        lost = sympy.together(1 - rate)
        self.entries = [copies * rate**kept * lost**dropped for copies, kept, dropped in terms]
        self._evaluate: Callable[[float], list[float]] = sympy.lambdify(p, self.entries, "math")

    def symbolic(self) -> Any:
        import sympy

        return sympy.ImmutableMatrix([[self.entries[k] for k in row] for row in self.places])

    def at(self, p: float) -> np.ndarray:
        return np.array(self._evaluate(p), float)[self.places]
