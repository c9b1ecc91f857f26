"""Orbits: the positions that a vertex or an edge can hold in a motif, up to symmetry."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import combinations, permutations
from typing import Any

import numpy as np

from minfer_ig.graphs.codes import at_every_pair, encode, label_matrix, pairs_of
from minfer_ig.graphs.kinds import Kind
from minfer_ig.motifs.family import computable_rate, family_of
from minfer_ig.motifs.matrices import count_spanning_copies
from minfer_ig.motifs.motif import Motif, code_of
from minfer_ig.sampling.designs import Design

Position = tuple[int, ...]  # a vertex, or the two endpoints of an edge or arc

VERTEX, EDGE = 1, 2  # the length of a position


@dataclass(frozen=True, eq=False)
class Orbit:
    """One position in one motif."""

    motif: Motif | None  # None: the lone edge, whose endpoints are ORCA's orbit 0
    position: Position  # the first in `motif.graph` that belongs to the orbit
    labels: np.ndarray  # the motif's matrix of labels, reordered so that the position comes first

    @property
    def size(self) -> int:
        return len(self.labels)


@dataclass(frozen=True, eq=False)
class Orbits:
    """The columns of a table of orbits, in order. Get one from `orbits_of`."""

    kind: Kind
    size: int
    arity: int  # VERTEX or EDGE
    members: tuple[Orbit, ...]

    def __len__(self) -> int:
        return len(self.members)

    @cached_property
    def names(self) -> Sequence[int | str]:
        if is_plain(self.kind):
            return range(len(self))
        return [_name(self.kind, orbit) for orbit in self.members]

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.array([orbit.size for orbit in self.members])

    @cached_property
    def of_code(self) -> dict[int, np.ndarray]:
        """For each size and code: the orbit of vertex 0, or of the edge 0 → 1. -1 if none."""
        sizes = np.unique(self.sizes).tolist()
        tables = {k: np.full(1 << self.kind.bits * len(pairs_of(k)), -1, np.int64) for k in sizes}
        for column, orbit in enumerate(self.members):
            first = tuple(range(self.arity))
            tables[orbit.size][_codes(self.kind, orbit.labels, first)] = column
        return tables

    @cached_property
    def in_motif(self) -> np.ndarray:
        """Orbits × the motifs of the full size: 1 where the orbit is a position in the motif."""
        motifs = family_of(self.kind, self.size).motifs
        return np.array([[orbit.motif == m for m in motifs] for orbit in self.members], np.int64)

    @cached_property
    def in_own_motif(self) -> np.ndarray:
        """Row i: the induced orbit counts of orbit i's position, in its motif alone."""
        counts = np.zeros((len(self), len(self) + 1), np.int64)  # the last takes the -1s
        for row, orbit in enumerate(self.members):
            for size, of_code in self.of_code.items():
                for others in combinations(range(self.arity, orbit.size), size - self.arity):
                    order = np.array([*range(self.arity), *others])
                    counts[row, of_code[_code(self.kind, orbit.labels, order)]] += 1
        return counts[:, :-1]

    @cached_property
    def returning(self) -> np.ndarray:
        """For an edge's orbit: that of the arc back, if its pair is mutual, and else itself."""
        back = [_column(self, orbit.labels, (1, 0)) for orbit in self.members]
        return np.where(np.less(back, 0), np.arange(len(self)), back)

    @cached_property
    def copies(self) -> np.ndarray:
        """[i, j]: the copies of orbit i, induced or not, that one induced copy of j holds."""
        return _phi(self, _single_edges)[0]

    def columns_in_motifs(self, size: int) -> np.ndarray:
        """The column of each motif's vertex a, at [motif, a], or of its edge ab, at [motif, a, b].

        Where only the arc from b to a exists, [motif, a, b] has that arc's column.
        """
        return _columns_in_motifs(self, size)

    def unbiasing(self, design: Design, induced: bool) -> np.ndarray:
        """A sample's induced counts at a vertex, times this, estimate the whole graph's.

        It is the transpose of P⁻¹, given that the vertex itself is in the sample. As for motifs,
        P[i, j] = φ[i, j] p^e_i (1 − p)^(e_j − e_i), and P⁻¹ is P at 1/p.
        """
        return _unbiasing(self, design, induced)


def is_plain(kind: Kind) -> bool:
    """Whether the edges have neither a direction nor a sign."""
    return len(kind.labels) == 1


@cache
def orbits_of(kind: Kind, size: int, arity: int) -> Orbits:
    """Plain graphs get ORCA's columns, which hold the smaller motifs too."""
    members = []
    if is_plain(kind) and arity == VERTEX:
        members.append(Orbit(None, (0,), 1 - np.eye(2, dtype=np.int64)))
    for each_size in range(3 if is_plain(kind) else size, size + 1):
        for motif in family_of(kind, each_size).motifs:
            members += _orbits_in(kind, motif, arity)
    return Orbits(kind, size, arity, tuple(members))


@lru_cache(maxsize=8)
def _unbiasing(orbits: Orbits, design: Design, induced: bool) -> np.ndarray:
    phi, units = _phi(orbits, design.unit_masks)
    rate, kept = 1 / computable_rate(design.p), units[:, None]
    inverse = phi * rate**kept * (1 - rate) ** np.maximum(units - kept, 0) * design.survival(1)
    return (inverse if induced else orbits.copies @ inverse).T


def _single_edges(kind: Kind, size: int) -> list[int]:
    return at_every_pair(kind, size, kind.single_edge_masks)


@cache
def _phi(
    orbits: Orbits, unit_masks: Callable[[Kind, int], list[int]]
) -> tuple[np.ndarray, np.ndarray]:
    """φ[i, j]: in how many ways orbit j can lose units and be left as i; and the units of each."""
    phi, units = np.zeros((len(orbits), len(orbits)), np.int64), np.zeros(len(orbits), np.int64)
    for size, of_code in orbits.of_code.items():
        (block,) = np.nonzero(orbits.sizes == size)
        codes = [int(_code(orbits.kind, orbits.members[i].labels, np.arange(size))) for i in block]
        masks = unit_masks(orbits.kind, size)
        in_block = np.maximum(of_code - block[0], -1)
        phi[np.ix_(block, block)] = count_spanning_copies(codes, masks, in_block.take)
        units[block] = [sum(bool(code & mask) for mask in masks) for code in codes]
    return phi, units


@cache
def _columns_in_motifs(orbits: Orbits, size: int) -> np.ndarray:
    motifs = family_of(orbits.kind, size).motifs
    columns = np.full((len(motifs), *[size] * orbits.arity), -1, np.int64)
    for own, motif in zip(columns, motifs, strict=True):
        labels = label_matrix(orbits.kind, size, code_of(motif))
        for position in permutations(range(size), orbits.arity):
            own[position] = _column(orbits, labels, position)
        own[own < 0] = own.T[own < 0]
    return columns


def _column(orbits: Orbits, labels: np.ndarray, position: Position) -> int:
    order = _orders(len(labels), position)[0]
    return int(orbits.of_code[len(labels)][_code(orbits.kind, labels, order)])


def _orbits_in(kind: Kind, motif: Motif, arity: int) -> Iterator[Orbit]:
    labels = label_matrix(kind, motif.size, code_of(motif))
    positions: list[Position] = [(a,) for a in range(motif.size)]
    if arity == EDGE:
        positions = list(map(tuple, np.argwhere(labels & kind.edge_masks[0]).tolist()))
    if is_plain(kind):
        # ORCA's order is that of the degree, and then of the sum of the neighbours' degrees.
        degree = labels.sum(axis=1)
        positions.sort(
            key=lambda position: sorted((degree[a], labels[a] @ degree) for a in position)
        )
    seen = set()
    for position in positions:
        if (form := _codes(kind, labels, position).min()) not in seen:
            seen.add(form)
            order = _orders(motif.size, position)[0]
            yield Orbit(motif, position, labels[np.ix_(order, order)])


def _codes(kind: Kind, labels: np.ndarray, position: Position) -> np.ndarray:
    """The motif's code in every order that starts with the position. Only arcs have a direction."""
    ways = [position] if kind.directed else [position, position[::-1]]
    return _code(kind, labels, np.concatenate([_orders(len(labels), way) for way in ways]).T)


def _code(kind: Kind, labels: np.ndarray, order: np.ndarray) -> Any:
    """The code of these vertices, in this order. Several orders, as columns, give an array."""
    return encode(kind, (((a, b), labels[order[a], order[b]]) for a, b in pairs_of(len(order))))


@cache
def _orders(size: int, position: Position) -> np.ndarray:
    others = [a for a in range(size) if a not in position]
    return np.array([(*position, *rest) for rest in permutations(others)])


def _name(kind: Kind, orbit: Orbit) -> str:
    """Such as "030T: source 0" or "030T: 0->1". The numbers are vertices of `Motif.graph`."""
    assert orbit.motif is not None
    if len(orbit.position) == EDGE:
        return (
            f"{orbit.motif.name}: {('->' if kind.directed else '-').join(map(str, orbit.position))}"
        )
    (vertex,), graph = orbit.position, orbit.motif.graph.simplify()
    if not kind.directed:
        is_cut = vertex in graph.articulation_points()
        role = "centre" if is_cut else "end" if graph.degree(vertex) == 1 else "corner"
    elif graph.indegree(vertex) and graph.outdegree(vertex):
        role = "relay"
    else:
        role = "source" if graph.outdegree(vertex) else "sink"
    return f"{orbit.motif.name}: {role} {vertex}"
