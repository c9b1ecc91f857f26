"""How many of the draws each tree gets.

A motif's relative variance is about 1 / (count × exposure). The geometric mean of that over some
motifs is least where Σ_H log exposure(H) is greatest, whatever their counts. That is the
likelihood of a mixture's weights, so the EM algorithm finds it, with no pilot run to bias the
estimate. Some draws are spread evenly, as a defensive mixture (Hesterberg, 1995).
"""

from functools import cache

import numpy as np

from minfer_ig.counting.draws.trees import embeddings
from minfer_ig.graphs.codes import pairs_of
from minfer_ig.graphs.kinds import kind_with

# No motif's variance is more than 1 / EVEN times what an even spread would give it.
EVEN = 0.25
EM_STEPS = 50  # the gain of the next 500 is under 1%
TYPICAL_MOTIFS = 300


def fractions(layouts: np.ndarray, motifs: np.ndarray) -> np.ndarray:
    """For each tree, from its W_T, and from the e(T, H) of the motifs to favour."""
    is_there = layouts > 0
    even = is_there / max(is_there.sum(), 1)
    chances = motifs * np.divide(1, layouts, np.zeros(len(layouts)), where=is_there)
    chances, free = chances[chances.any(axis=1)], even
    for _ in range(EM_STEPS if len(chances) else 0):
        exposure = (chances * (EVEN * even + (1 - EVEN) * free)).sum(axis=1, keepdims=True)
        free = free * (chances / exposure).sum(axis=0)
        free /= free.sum()
    return EVEN * even + (1 - EVEN) * free


def apportioned(draws: int, fractions: np.ndarray) -> np.ndarray:
    """Whole numbers of draws, at least one for each tree that has layouts."""
    least = (fractions > 0).astype(np.int64)
    spare = max(draws - int(least.sum()), 0)
    return least + np.diff(np.round(np.cumsum(fractions) * spare), prepend=0).astype(np.int64)


@cache
def typical_motifs(size: int) -> np.ndarray:
    """The e(T, H) of a fixed set of random graphs. Those that are not connected have none."""
    codes = np.random.default_rng(0).integers(1 << len(pairs_of(size)), size=TYPICAL_MOTIFS)
    return embeddings(kind_with(directed=False), size, codes)
