"""The kinds of edge, and the label that each puts on a pair of vertices (0: no edge).

An edge's value is POSITIVE, which is also that of an edge with no sign, or NEGATIVE. A directed
label holds the value of the arc out in its low bits, and that of the arc in above them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import igraph

from minfer_ig.errors import check_choice

POSITIVE, NEGATIVE = 1, 2

Pair = tuple[int, int]


@dataclass(frozen=True)
class Kind:
    """What may join two vertices, and the sizes of motif that are offered for it."""

    name: str
    directed: bool
    signed: bool
    sizes: tuple[int, ...]
    typed_sizes: tuple[int, ...]
    legend: str = ""  # explains the drawings

    @property
    def unsigned(self) -> "Kind":
        return kind_with(directed=self.directed)

    @cached_property
    def edge_bits(self) -> int:
        return 2 if self.signed else 1

    @cached_property
    def bits(self) -> int:
        """The width of a label."""
        return self.edge_bits * (2 if self.directed else 1)

    @cached_property
    def edge_masks(self) -> tuple[int, ...]:
        """The bits of a label that each edge, or arc, of the pair holds."""
        out = (1 << self.edge_bits) - 1
        return (out, out << self.edge_bits) if self.directed else (out,)

    @cached_property
    def labels(self) -> tuple[int, ...]:
        """The states in which a joined pair can be."""
        return tuple(sorted({self.label(out, back) for out in range(4) for back in range(4)} - {0}))

    def label(self, out: int, back: int) -> int:
        """The label of a pair whose rows had these values, ORed, each way. Negative prevails."""
        most = NEGATIVE if self.signed else POSITIVE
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
            ends: label >> way * self.edge_bits & self.edge_masks[0]
            for (a, b), label in labelled_pairs
            for way, ends in enumerate([(a, b), (b, a)][: len(self.edge_masks)])
        }
        return dict(sorted(values.items())) if self.directed else values

    def edges(self, labelled_pairs: Iterable[tuple[Pair, int]]) -> dict[Pair, int]:
        """The `values` of the edges that are there."""
        return {ends: value for ends, value in self.values(labelled_pairs).items() if value}

    def graph(self, size: int, labelled_pairs: Iterable[tuple[Pair, int]]) -> igraph.Graph:
        """The small graph with these labels; signs go in the edge attribute "sign"."""
        edges = self.edges(labelled_pairs)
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
        # name, directed, signed, sizes, sizes with types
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
