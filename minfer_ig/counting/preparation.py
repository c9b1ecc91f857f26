"""A graph argument, checked and made ready for counting."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from minfer_ig.counting.given_types import Types, number_types
from minfer_ig.errors import warn_of
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import kind_named
from minfer_ig.graphs.pairs import Pairs, simplify
from minfer_ig.graphs.type_names import notes_on_spelling
from minfer_ig.inputs.objects import GraphLike, as_edges, resolve_kind
from minfer_ig.messages import Message, Option
from minfer_ig.motifs.family import Family, open_family, with_unit
from minfer_ig.motifs.sizes import check_edge_types, check_size, check_unsigned
from minfer_ig.runtime.progress import Progress
from minfer_ig.sampling.designs import Design
from minfer_ig.sampling.settling import added_rows_notes, copies_notes, settle_design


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
        finding = (
            f"This graph is a sample taken at p = {self.edges.record.rate:g}, and these figures "
            "describe the sample itself"
        )
        return [Message(f"{finding}: infer estimates the whole graph's.", in_print=f"{finding}.")]

    def with_design(self, p: float | None, unit: str | None) -> tuple["PreparedGraph", Design]:
        """The graph as a sample, with the family of its unit; and how it was taken."""
        design = settle_design(self.edges, self.pairs.kind, p, unit)
        warnings = copies_notes(self.edges, design, self.has_copies)
        warn_of(warnings := warnings + added_rows_notes(self.edges, design))
        motifs = with_unit(self.family, design.unit)
        return replace(self, family=motifs, notes=(*self.notes, *warnings)), design

    def names_of(self, vertices: np.ndarray) -> list[Any]:
        """The user's ids of these vertices of `pairs`."""
        numbers, names = self.vertices[vertices], self.edges.names
        if isinstance(names, np.ndarray):
            return names[numbers].tolist()
        return numbers.tolist() if names is None else [names[number] for number in numbers]

    def in_name_order(self) -> Pairs:
        """The pairs in an order that follows the ids, and not the rows or the input's type."""
        pairs, order = self.pairs, self._by_name
        rank = np.zeros(pairs.vertex_count, np.uint32)
        rank[order] = np.arange(len(order))
        a, b = rank[pairs.u], rank[pairs.v]
        u, v = np.minimum(a, b), np.maximum(a, b)
        label = np.where(a < b, pairs.label, pairs.kind.reverse(pairs.label))
        rows = np.argsort(u.astype(np.int64) << 32 | v)
        types = None if pairs.types is None else pairs.types[order]
        return Pairs(pairs.kind, len(order), u[rows], v[rows], label[rows], types)

    def name_order(self) -> np.ndarray:
        """The number among `edges` of each vertex of `in_name_order()`."""
        return self.vertices[self._by_name]

    @cached_property
    def _by_name(self) -> np.ndarray:
        """The vertices of `pairs` that have an edge, sorted by the text of their ids."""
        joined = np.flatnonzero(np.bincount(np.concatenate([self.pairs.u, self.pairs.v])))
        names = [str(name) for name in self.names_of(joined)]
        return joined[sorted(range(len(names)), key=names.__getitem__)]


def prepare(
    graph: GraphLike,
    size: int,
    kind: str | None,
    sign: str,
    types: Types = None,
    progress: Progress = False,
    *,
    edge_types: str | int | None = None,
) -> PreparedGraph:
    """If the family is too large to list, it holds no motif until a census is taken."""
    check_size(kind or "undirected", size, types is not None)  # before a large file is read
    if edge_types is not None:
        check_unsigned(kind_named(kind or "undirected"))
    edges = as_edges(graph, kind=kind, sign=sign, edge_types=edge_types, progress=progress)
    warn_of(edges.notes)
    resolved = resolve_kind(edges, kind)
    if edge_types is not None:
        check_edge_types(resolved, size, edges.edge_type_names)
        resolved = resolved.with_edge_types(edges.edge_type_names)
    simple = simplify(edges, resolved)
    pairs, values = simple.pairs, tuple[Any, ...]()
    notes = notes_on_spelling(resolved.edge_types)
    if edge_types is None and edges.reading.type_attribute and not resolved.signed:
        said = "Edges were counted alike, whatever their type"
        remedy = ": to tell them apart, pass ", Option("edge_types", edges.reading.type_attribute)
        notes.append(Message(said, *remedy, ".", in_print=f"{said}."))
    if types is not None:
        values, numbers = number_types(edges, types, notes)
        pairs = replace(pairs, types=numbers[simple.vertices])
    motifs = open_family(resolved.name, size, types=values, edge_types=resolved.edge_types)
    warn_of([*simple.notes[len(edges.notes) :], *notes])
    return PreparedGraph(
        motifs, edges, pairs, simple.vertices, simple.has_copies, (*simple.notes, *notes)
    )
