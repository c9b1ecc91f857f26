"""Null models in which the two arcs of a mutual pair move apart, and the G(n, m) model."""

from dataclasses import replace

import numpy as np

from minfer_ig.graphs.pairs import Pairs
from minfer_ig.runtime.workers import Workers


def split_arcs(pairs: Pairs) -> Pairs:
    """A row for each arc u → v, so that a mutual pair has two. Undirected edges are left alone."""
    kind = pairs.kind
    if not kind.directed:
        return pairs
    u, v = np.concatenate([pairs.u, pairs.v]), np.concatenate([pairs.v, pairs.u])
    label = np.concatenate([pairs.label, kind.reverse(pairs.label)]) & kind.edge_masks[0]
    return replace(pairs, u=u, v=v, label=label).where(label > 0)


def join_arcs(arcs: Pairs) -> Pairs:
    """The inverse of `split_arcs`: one row for each joined pair."""
    u, v = np.minimum(arcs.u, arcs.v), np.maximum(arcs.u, arcs.v)
    _, first, pair = np.unique(u.astype(np.uint64) << 32 | v, True, True)
    label = np.zeros(len(first), arcs.label.dtype)
    np.bitwise_or.at(label, pair, np.where(u == arcs.u, arcs.label, arcs.kind.reverse(arcs.label)))
    return replace(arcs, u=u[first], v=v[first], label=label)


def erdos_renyi(
    pairs: Pairs, type_sizes: np.ndarray, seed: np.random.SeedSequence, _: Workers
) -> Pairs:
    """The graph's edges, or arcs, each with its label, at distinct places chosen uniformly.

    `type_sizes` holds the number of vertices of each type, those with no edge included.
    """
    n, labels = int(type_sizes.sum()), split_arcs(pairs).label
    # Place k leads from vertex k mod n to the one 1 + k // n further round a circle. The first
    # n (n − 1) places are each arc once, and the first half of those are each pair once.
    places = n * (n - 1) // (1 if pairs.kind.directed else 2)
    step, tail = np.divmod(np.random.default_rng(seed).choice(places, len(labels), False), n)
    joined, endpoints = np.unique(np.concatenate([tail, (tail + step + 1) % n]), False, True)
    u, v = np.split(endpoints.astype(np.uint32), 2)
    types = np.searchsorted(np.cumsum(type_sizes), joined, "right").astype(np.uint8)
    types_if_any = None if pairs.types is None else types
    return join_arcs(Pairs(pairs.kind, len(joined), u, v, labels, types_if_any))
