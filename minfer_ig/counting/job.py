"""A graph argument, checked and made ready for counting."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.inputs import GraphLike, as_edges, resolve_kind
from minfer_ig.graphs.labels import reverse
from minfer_ig.graphs.pairs import Pairs, simplify
from minfer_ig.motifs.family import Family, family


@dataclass(frozen=True)
class Job:
    family: Family
    edges: Edges
    pairs: Pairs
    vertices: np.ndarray  # the number among `edges` of each vertex of `pairs`
    has_copies: bool
    notes: tuple[str, ...]

    @property
    def is_sample(self) -> bool:
        return self.edges.rate is not None and self.edges.rate < 1

    def sample_notes(self) -> list[str]:
        """For work that takes the graph as whole."""
        if not self.is_sample:
            return []
        return [
            f"This graph is a sample taken at p = {self.edges.rate:g}, and these figures describe "
            "the sample itself: infer estimates the whole graph's."
        ]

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
        label = np.where(a < b, pairs.label, reverse(pairs.kind, pairs.label))
        order = np.lexsort((v, u))
        return Pairs(pairs.kind, len(joined), u[order], v[order], label[order])


def prepare(graph: GraphLike, size: int, kind: str | None, sign: str) -> Job:
    family(kind or "undirected", size)  # a wrong size should not wait for a large file
    edges = as_edges(graph, kind=kind, sign=sign)
    motifs = family(resolve_kind(edges, kind), size)
    simple = simplify(edges, motifs.kind)
    return Job(motifs, edges, simple.pairs, simple.vertices, simple.has_copies, simple.notes)
