"""The kinds of edge, and the label that each puts on a pair of vertices (0: no edge).

An edge's value is POSITIVE, which is also that of a plain edge, or NEGATIVE. With edge types it
is the set of its types, as one bit for each. A directed label holds the value of the arc out in
its low bits, and that of the arc in above them.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import igraph

from minfer_ig.errors import check_choice
from minfer_ig.graphs.edges import EDGE_TYPE

POSITIVE, NEGATIVE = 1, 2

# The room for one label, and for those of all the pairs of a motif (see `codes`).
LABEL_BITS, MOTIF_BITS = 8, 32

Pair = tuple[int, int]


@dataclass(frozen=True)
class Kind:
    """What may join two vertices, and the sizes of motif that are offered for it."""

    name: str
    directed: bool
    signed: bool
    sizes: tuple[int, ...]
    typed_sizes: tuple[int, ...]  # where the vertices have types
    legend: str = ""  # explains the drawings
    edge_types: tuple[str, ...] = ()  # in the order of their bits

    def with_edge_types(self, edge_types: Iterable[Any]) -> "Kind":
        """The kind whose edges have these types. Its sizes are those whose labels fit a code."""
        base = KINDS[self.name]
        kind = replace(base, edge_types=tuple(map(str, edge_types)))

        def fitting(sizes: tuple[int, ...]) -> tuple[int, ...]:
            fits = (n for n in sizes if kind.bits * math.comb(n, 2) <= MOTIF_BITS)
            return tuple(fits) if kind.bits <= LABEL_BITS else ()

        return replace(kind, sizes=fitting(base.sizes), typed_sizes=fitting(base.typed_sizes))

    @cached_property
    def shape(self) -> "Kind":
        """The kind with neither signs nor edge types."""
        return kind_with(directed=self.directed)

    @cached_property
    def edge_bits(self) -> int:
        """The width of an edge's value."""
        return len(self.edge_types) or (2 if self.signed else 1)

    @cached_property
    def bits(self) -> int:
        """The width of a label."""
        return self.edge_bits * (2 if self.directed else 1)

    @cached_property
    def edge_masks(self) -> tuple[int, ...]:
        """The bits of a label that each direction of the pair holds."""
        out = (1 << self.edge_bits) - 1
        return (out, out << self.edge_bits) if self.directed else (out,)

    @cached_property
    def single_edge_masks(self) -> tuple[int, ...]:
        """The bits of each edge or arc that a pair can have: with edge types, one a type."""
        return tuple(1 << bit for bit in range(self.bits)) if self.edge_types else self.edge_masks

    @cached_property
    def labels(self) -> tuple[int, ...]:
        """The states in which a joined pair can be."""
        values = range(1 << self.edge_bits)
        backs = values if self.directed else [0]
        return tuple(sorted({self.label(out, back) for out in values for back in backs} - {0}))

    def label(self, out: int, back: int) -> int:
        """The label of a pair whose rows had these values, ORed, each way. Negative prevails."""
        most = NEGATIVE if self.signed else self.edge_masks[0]
        if not self.directed:
            return min(out | back, most)
        return min(out, most) | min(back, most) << self.edge_bits

    def reverse(self, label: Any) -> Any:
        """A label, or an array of them, as the other end of the pair sees it."""
        if not self.directed:
            return label
        return (label & self.edge_masks[0]) << self.edge_bits | label >> self.edge_bits

    def values(self, labelled_pairs: Iterable[tuple[Pair, Any]]) -> dict[Pair, Any]:
        """The value of each edge, or of each arc in sorted order; 0 where there is none."""
        values = {
            edge: label >> way * self.edge_bits & self.edge_masks[0]
            for (a, b), label in labelled_pairs
            for way, edge in enumerate([(a, b), (b, a)][: len(self.edge_masks)])
        }
        return dict(sorted(values.items())) if self.directed else values

    def edges(self, labelled_pairs: Iterable[tuple[Pair, int]]) -> dict[Pair, int]:
        """The `values` of the edges that are there."""
        return {edge: value for edge, value in self.values(labelled_pairs).items() if value}

    def types_in(self, value: int) -> list[str]:
        """The edge types that an edge's value stands for."""
        return [each for bit, each in enumerate(self.edge_types) if value >> bit & 1]

    def graph(self, size: int, labelled_pairs: Iterable[tuple[Pair, int]]) -> igraph.Graph:
        """The small graph with these labels: signs in "sign", or an edge for each "type"."""
        edges = self.edges(labelled_pairs)
        if self.edge_types:
            typed = [(edge, each) for edge, value in edges.items() for each in self.types_in(value)]
            graph = igraph.Graph(size, [edge for edge, _ in typed], directed=self.directed)
            graph.es[EDGE_TYPE] = [each for _, each in typed]
            return graph
        graph = igraph.Graph(size, list(edges), directed=self.directed)
        if self.signed:
            graph.es["sign"] = [-1 if value == NEGATIVE else 1 for value in edges.values()]
        return graph


_ARCS = "An edge with two heads is a pair of mutual arcs."
_SIGNS = "Solid edges are positive, dashed edges negative."
_SIGNED_ARCS = "Solid arcs are positive, dashed arcs negative. Two half-arrows are mutual arcs."

KINDS = {
    kind.name: kind
    for kind in (
        # name, directed, signed, sizes, sizes with vertex types
        Kind("undirected", False, False, (3, 4, 5, 6, 7, 8), (3, 4, 5)),
        Kind("directed", True, False, (3, 4, 5, 6), (3, 4, 5), _ARCS),
        Kind("signed", False, True, (3, 4, 5, 6), (3, 4, 5), _SIGNS),
        Kind("signed-directed", True, True, (3, 4), (3, 4), _SIGNED_ARCS),
    )
}


def kind_named(name: object) -> Kind:
    return KINDS[check_choice("kind", name, list(KINDS))]


def kind_with(*, directed: bool, signed: bool = False) -> Kind:
    return next(k for k in KINDS.values() if (k.directed, k.signed) == (directed, signed))
