"""The kernels' two containers: a hash table from codes to numbers, and a histogram of keys."""

from typing import NamedTuple

import numpy as np

from minfer_ig.counting.esu.walk import Walk
from minfer_ig.runtime.jit import bare_kernel


class Histogram(NamedTuple):
    """How many vertices have each key, and a list of the keys that some have."""

    vertices: np.ndarray
    keys: np.ndarray
    length: np.ndarray


def new_histogram(keys: int) -> Histogram:
    return Histogram(
        np.zeros(keys, np.uint32), np.zeros(keys + 1, np.uint32), np.zeros(1, np.int64)
    )


@bare_kernel
def sort_candidates(walk: Walk, histogram: Histogram) -> None:
    """Fill an empty histogram with the candidates of the set that the walk is at."""
    count, keys, length = histogram.vertices, histogram.keys, np.uint64(0)
    for index in range(walk.cursor[walk.depth], walk.end[walk.depth]):
        # The key is always written, and stays in the list only if it is new.
        key = keys[length] = walk.key[walk.candidates[np.uint64(index)]]
        length += np.uint64(count[key] == 0)
        count[key] += 1
    histogram.length[0] = length


def new_table(room: int) -> np.ndarray:
    """Rows of a code and its number, a power of two of them; then one that counts those in use."""
    return np.zeros(((2 << room.bit_length()) + 1, 2), np.int64)


@bare_kernel
def room_in(table: np.ndarray) -> int:
    return len(table) // 2 - table[len(table) - 1, 0]


@bare_kernel
def row_of(table: np.ndarray, code: int) -> np.uint64:
    """Where the code is kept. If it is new, it is entered with the number 0."""
    # Multiplicative hashing, then linear probing. The code 0 is no motif, and marks a free row.
    mask = np.uint64(len(table) - 2)
    row = np.uint64((code ^ code >> 29) * 0x2545F4914F6CDD1D >> 36) & mask
    while table[row, 0] != code:
        if table[row, 0] == 0:
            table[row, 0] = code
            table[len(table) - 1, 0] += 1
        else:
            row = row + np.uint64(1) & mask
    return row
