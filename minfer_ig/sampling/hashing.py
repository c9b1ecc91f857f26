"""Decide a pair's fate from its two ids alone. docs/sampling.md defines the hash, for ever."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from minfer_ig.errors import InputError, check_rate, check_whole
from minfer_ig.inputs.ids import id_texts
from minfer_ig.runtime.jit import kernel

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


@dataclass(frozen=True)
class HashSampler:
    """Keeps each pair of vertices with probability p, with no state and no randomness.

    Both directions and all repeats of a pair share one fate, on every machine and in every
    release. The integer 7 and the text "7" are one id. Under one seed, a smaller p keeps a
    subset; different seeds are independent.

    >>> HashSampler(0.5, seed=1).keep([1, 2, 1], ["2", "1", "7"]).tolist()
    [False, False, True]
    """

    p: float
    _: KW_ONLY
    seed: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", check_rate(self.p))
        object.__setattr__(self, "seed", check_whole("seed", self.seed, least=0))
        if self.seed >= 2**64:
            raise InputError(f"seed={self.seed} is too large: pass a number below 2**64.")

    def keep(self, u: Any, v: Any) -> np.ndarray:
        """Whether to keep each pair (u[i], v[i]), for arrays of integer or text ids."""
        shapes = [_shape(u), _shape(v)]
        if len(shapes[0]) > 1 or len(shapes[1]) > 1 or (all(shapes) and shapes[0] != shapes[1]):
            raise InputError(
                f"u and v have the shapes {shapes[0]} and {shapes[1]}: pass two flat arrays of "
                "one length, or an array and one id."
            )
        shape = shapes[0] or shapes[1]
        hashes = [_hash_ids(id_texts(ids), self.seed) for ids in (u, v)]
        if shapes[0] != shapes[1]:
            hashes = [np.broadcast_to(column, shape).copy() for column in hashes]
        return _keep_pairs(hashes[0], hashes[1], self.p).reshape(shape)


def _shape(ids: Any) -> tuple[int, ...]:
    if hasattr(ids, "shape"):
        return tuple(ids.shape)
    return (len(ids),) if hasattr(ids, "__len__") and not isinstance(ids, str | bytes) else ()


def _hash_ids(ids: Any, seed: int) -> np.ndarray:
    """The hash of each string of an Arrow array."""
    _, offsets, text = ids.buffers()
    if not len(ids):
        return np.empty(0, np.uint64)
    width = np.int64 if ids.type == "large_string" else np.int32
    starts = np.frombuffer(offsets, width, len(ids) + 1, ids.offset * np.dtype(width).itemsize)
    words = np.zeros((int(starts[-1]) - int(starts[0])) // 8 + 2, "<u8")
    used = np.frombuffer(text or b"", np.uint8)[starts[0] : starts[-1]]
    words.view(np.uint8)[: len(used)] = used
    starts = np.subtract(starts, starts[0], dtype=np.int64)
    return _hash_texts(words.astype(np.uint64, copy=False), starts, np.uint64(seed))


@kernel
def _mix(x: np.uint64) -> np.uint64:
    """One step of SplitMix64: every bit of x moves every bit of the result."""
    x += _GOLDEN
    x = (x ^ (x >> np.uint64(30))) * _FIRST
    x = (x ^ (x >> np.uint64(27))) * _SECOND
    return x ^ (x >> np.uint64(31))


@kernel
def _hash_texts(words: np.ndarray, starts: np.ndarray, seed: np.uint64) -> np.ndarray:
    """`words` holds all the texts end to end, eight bytes a word; `starts` counts bytes."""
    hashes = np.empty(len(starts) - 1, np.uint64)
    key, one = _mix(seed), np.uint64(1)
    for row in range(len(hashes)):
        at, end = starts[row], starts[row + 1]
        state = _mix(key ^ np.uint64(end - at))
        while at < end:
            shift = np.uint64(8 * (at & 7))
            word = words[at >> 3] >> shift | words[(at >> 3) + 1] << one << np.uint64(63) - shift
            past_end = np.uint64(8 * max(at + 8 - end, 0))
            state = _mix(state ^ (word << past_end >> past_end))
            at += 8
        hashes[row] = state
    return hashes


@kernel
def _keep_pairs(u: np.ndarray, v: np.ndarray, p: float) -> np.ndarray:
    kept = np.empty(len(u), np.bool_)
    for row in range(len(u)):
        pair = _mix(_mix(min(u[row], v[row])) ^ max(u[row], v[row]))
        kept[row] = np.int64(pair >> np.uint64(11)) < p * 2.0**53
    return kept
