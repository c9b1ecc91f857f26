"""A graph argument, checked and made ready for counting."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from minfer_ig.errors import warn, warn_of
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.pairs import Pairs, simplify
from minfer_ig.inputs.objects import GraphLike, as_edges, resolve_kind
from minfer_ig.motifs.family import Family, family
from minfer_ig.sampling.designs import Design
from minfer_ig.sampling.settling import COPIES_WARNING, settle_design


@dataclass(frozen=True)
class PreparedGraph:
    family: Family
    edges: Edges
    pairs: Pairs
    vertices: np.ndarray  # the number among `edges` of each vertex of `pairs`
    has_copies: bool
    notes: tuple[str, ...]

    @property
    def is_sample(self) -> bool:
        return self.edges.record.is_sample

    def sample_notes(self) -> list[str]:
        """For work that takes the graph as whole."""
        if not self.is_sample:
            return []
        return [
            f"This graph is a sample taken at p = {self.edges.record.rate:g}, and these figures "
            "describe the sample itself: infer estimates the whole graph's."
        ]

    def with_design(self, p: float | None, unit: str | None) -> tuple["PreparedGraph", Design]:
        """The graph as a sample, with the family of its unit; and how it was taken."""
        design, notes = settle_design(self.edges, self.pairs.kind, p, unit), self.notes
        if self.has_copies and self.edges.record.unit is None and design.p < 1:
            warn(COPIES_WARNING)
            notes += (COPIES_WARNING,)
        motifs = family(self.family.kind, self.family.size, unit=design.unit)
        return replace(self, family=motifs, notes=notes), design

    def names_of(self, vertices: np.ndarray) -> list[Any]:
        """The user's ids of these vertices of `pairs`."""
        numbers, names = self.vertices[vertices], self.edges.names
        if isinstance(names, np.ndarray):
            return names[numbers].tolist()
        return numbers.tolist() if names is None else [names[number] for number in numbers]

    def in_name_order(self) -> Pairs:
        """The pairs in an order that follows the ids, and not the rows or the input's type."""
        pairs = self.pairs
        joined, ends = np.unique(np.concatenate([pairs.u, pairs.v]), return_inverse=True)
        names = [str(name) for name in self.names_of(joined)]
        rank = np.argsort(sorted(range(len(names)), key=names.__getitem__)).astype(np.uint32)
        a, b = np.split(rank[ends], 2)
        u, v = np.minimum(a, b), np.maximum(a, b)
        label = np.where(a < b, pairs.label, pairs.kind.reverse(pairs.label))
        order = np.lexsort((v, u))
        return Pairs(pairs.kind, len(joined), u[order], v[order], label[order])


def prepare(graph: GraphLike, size: int, kind: str | None, sign: str) -> PreparedGraph:
    family(kind or "undirected", size)  # a wrong size should not wait for a large file
    edges = as_edges(graph, kind=kind, sign=sign)
    warn_of(edges.notes)
    resolved = resolve_kind(edges, kind)
    motifs, simple = family(resolved.name, size), simplify(edges, resolved)
    return PreparedGraph(
        motifs, edges, simple.pairs, simple.vertices, simple.has_copies, simple.notes
    )
