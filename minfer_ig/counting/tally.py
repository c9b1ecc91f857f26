"""Counts by canonical code, for the counters that do not know their motifs beforehand."""

from typing import NamedTuple

import numpy as np

from minfer_ig.runtime.memory import require_memory

BYTES_A_MOTIF = 1000  # with its name, once a result is shown


class Tally(NamedTuple):
    codes: np.ndarray
    counts: np.ndarray


def merged(*tallies: Tally) -> Tally:
    """The sum, with each code that has a count once, rising."""
    codes, code_of = np.unique(np.concatenate([t.codes for t in tallies]), return_inverse=True)
    require_memory(
        BYTES_A_MOTIF * len(codes),
        f"Holding the {len(codes):,} motifs found so far",
        "choose a smaller size, or fewer types.",
    )
    counts = np.zeros(len(codes), np.int64)
    np.add.at(counts, code_of, np.concatenate([t.counts for t in tallies]))
    return Tally(codes[counts != 0], counts[counts != 0])
