"""The hashes that decide a fate from ids alone. docs/sampling.md defines them, for ever."""

from typing import Any

import numpy as np

from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.ids import id_texts
from minfer_ig.runtime.jit import kernel

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
# Each unit mixes an id's hash in its own way, so that under one seed they are independent.
_FOR_BUCKETS, _FOR_VERTICES = np.uint64(1), np.uint64(2)


def hash_ids(ids: Any, seed: int) -> np.ndarray:
    """The hash of each id in a flat array of integers or text."""
    if hasattr(ids, "num_chunks"):  # an Arrow column, which may be too long for one array of text
        return np.concatenate([np.empty(0, np.uint64), *(hash_ids(c, seed) for c in ids.chunks)])
    ids = id_texts(ids)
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


def hash_vertices(edges: Edges, seed: int) -> np.ndarray:
    """A hash of its own for each vertex: that of its id, or else of its number.

    A graph in memory may have names that are no ids, and vertices that share a name.
    """
    if edges.names is None:
        return hash_ids(np.arange(edges.vertex_count), seed)
    try:
        hashes = hash_ids(edges.names, seed)
    except ValueError:
        hashes = hash_ids(list(map(_as_id, edges.name_list())), seed)
    repeated = np.setdiff1d(np.arange(len(hashes)), np.unique(hashes, return_index=True)[1])
    hashes[repeated] = hash_ids([f"\0{vertex}" for vertex in repeated], seed)
    return hashes


def count_distinct(hashes: np.ndarray) -> int:
    """It sorts them in place, which is several times quicker than `numpy.unique`."""
    hashes.sort()
    return min(len(hashes), 1) + int(np.count_nonzero(hashes[1:] != hashes[:-1]))


def _as_id(name: Any) -> str:
    """A name as it prints, but for objects that may print otherwise in the next run."""
    steady = isinstance(name, str | int | np.integer | tuple)
    return str(name).encode(errors="replace").decode() if steady else ""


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
def _is_below(mixed: np.uint64, p: float) -> np.bool_:
    return np.int64(mixed >> np.uint64(11)) < p * 2.0**53


@kernel
def hash_pairs(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """The hash of each unordered pair, from the hashes of its endpoints."""
    hashes = np.empty(len(u), np.uint64)
    for row in range(len(u)):
        hashes[row] = _mix(_mix(min(u[row], v[row])) ^ max(u[row], v[row]))
    return hashes


@kernel
def pairs_kept(u: np.ndarray, v: np.ndarray, p: float) -> np.ndarray:
    """Whether each pair is kept, from the hashes of its endpoints."""
    kept, hashes = np.empty(len(u), np.bool_), hash_pairs(u, v)
    for row in range(len(u)):
        kept[row] = _is_below(hashes[row], p)
    return kept


@kernel
def vertices_kept(hashes: np.ndarray, p: float) -> np.ndarray:
    """Whether each vertex is kept, from its hash."""
    kept = np.empty(len(hashes), np.bool_)
    for row in range(len(hashes)):
        kept[row] = _is_below(_mix(hashes[row] ^ _FOR_VERTICES), p)
    return kept


@kernel
def buckets_of(hashes: np.ndarray, count: int) -> np.ndarray:
    """Each vertex's bucket, from its hash.

    It is a remainder, so that sampling with B and then with C buckets is sampling with lcm(B, C).
    """
    buckets = np.empty(len(hashes), np.int64)
    for row in range(len(hashes)):
        buckets[row] = _mix(hashes[row] ^ _FOR_BUCKETS) % np.uint64(count)
    return buckets
