"""Tally the codes of the draws, and make few of them canonical.

Eight-node draws give millions of different codes, and a canonical form costs as much as ten draws.
So when the table of raw codes is full, each has its vertices sorted by an invariant. That is cheap,
and leaves only a few codes for each motif.
"""

import numpy as np

from minfer_ig.counting.esu.table import new_table, room_in, row_of
from minfer_ig.graphs.codes import FIRST_TYPE_BIT, MOST_TYPES, TYPE_BITS, Tally, merged, pairs_of
from minfer_ig.graphs.kinds import Kind
from minfer_ig.motifs.canonical import canonical
from minfer_ig.runtime.jit import bare_kernel

LEAST_RAW_BITS, MOST_RAW_BITS = 11, 16  # larger tables were slower, for they leave the cache
AT_ONCE = 256  # codes are sorted side by side, in vector instructions


class Tallies:
    """One thread's tables."""

    def __init__(self, kind: Kind, size: int, *, is_typed: bool) -> None:
        self.kind, self.size = kind, size
        bits = kind.bits * len(pairs_of(size)) + is_typed * TYPE_BITS * size
        self.raw = new_table(1 << min(max(bits - 3, LEAST_RAW_BITS), MOST_RAW_BITS))
        self.sorted = new_table(len(self.raw) // 2)

    def with_room(self, room: int) -> np.ndarray:
        """The table of raw codes, emptied if need be."""
        if room_in(self.raw) <= room:
            self._empty_raw()
        return self.raw

    def canonical(self) -> Tally:
        self._empty_raw()
        codes, hits = _rows_in_use(self.sorted)
        return merged(Tally(canonical(self.kind, self.size, codes), hits))

    def _empty_raw(self) -> None:
        codes, hits = _rows_in_use(self.raw)
        self.raw[:] = 0
        if room_in(self.sorted) < len(codes):
            full, self.sorted = self.sorted, new_table(len(self.sorted))
            _add(self.sorted, *_rows_in_use(full))
        half = self.kind.edge_bits if self.kind.directed else 0
        scratch = np.zeros((3, self.size, AT_ONCE), np.int64)
        for first in range(0, len(codes), AT_ONCE):
            _sort_vertices(codes[first : first + AT_ONCE], self.kind.bits, half, scratch)
        _add(self.sorted, codes, hits)


def _rows_in_use(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    rows = np.flatnonzero(table[:-1, 0] > 0)  # the discarded draws are under -1
    return table[rows, 0], table[rows, 1]


@bare_kernel
def add_codes(table: np.ndarray, codes: np.ndarray) -> None:
    for code in codes:
        table[row_of(table, max(code, -1)), 1] += 1


@bare_kernel
def _add(table: np.ndarray, codes: np.ndarray, hits: np.ndarray) -> None:
    for index in range(len(codes)):
        table[row_of(table, codes[index]), 1] += hits[index]


@bare_kernel
def _sort_vertices(codes: np.ndarray, bits: int, half: int, scratch: np.ndarray) -> None:
    """By two rounds of colour refinement. Any order is right; a good one joins more codes.

    A label is reversed by turning it `half` bits round.
    """
    colour, refined, rank = scratch[0], scratch[1], scratch[2]
    size, mask, count = len(colour), (1 << bits) - 1, len(codes)
    for a in range(size):
        for i in range(count):
            refined[a, i] = 1 + (codes[i] >> FIRST_TYPE_BIT >> TYPE_BITS * a & MOST_TYPES - 1)
            rank[a, i] = 0
    for _ in range(2):
        for a in range(size):
            for i in range(count):
                colour[a, i] = refined[a, i] * (refined[a, i] + 40503) >> 3 & 0xFFFF
        for b in range(size):
            for a in range(b):
                shift = bits * (b * (b - 1) // 2 + a)
                for i in range(count):
                    label = codes[i] >> shift & mask
                    back = (label >> half | label << half) & mask
                    refined[a, i] += label * label * colour[b, i]
                    refined[b, i] += back * back * colour[a, i]
    for b in range(size):
        for a in range(b):
            for i in range(count):
                rank[a, i] += refined[a, i] > refined[b, i]
                rank[b, i] += refined[a, i] <= refined[b, i]
    moved = colour[0]
    for i in range(count):
        moved[i] = 0
    for b in range(size):
        for i in range(count):
            number = codes[i] >> FIRST_TYPE_BIT >> TYPE_BITS * b & MOST_TYPES - 1
            moved[i] |= number << FIRST_TYPE_BIT << TYPE_BITS * rank[b, i]
        for a in range(b):
            shift = bits * (b * (b - 1) // 2 + a)
            for i in range(count):
                label, low, high = codes[i] >> shift & mask, rank[a, i], rank[b, i]
                if low > high:
                    label, low, high = (label >> half | label << half) & mask, high, low
                moved[i] |= label << bits * ((high * (high - 1) >> 1) + low)
    for i in range(count):
        codes[i] = moved[i]
