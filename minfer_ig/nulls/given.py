"""The user's own null graphs, each read as the graph was, and only when its turn comes."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import PreparedGraph, prepare
from minfer_ig.display.text import by_weight, headed
from minfer_ig.errors import InputError
from minfer_ig.inputs.holders import is_a, is_frame, is_sparse
from minfer_ig.inputs.objects import GraphLike, as_edges
from minfer_ig.messages import Option, WarningNote
from minfer_ig.nulls.arcs import split_arcs

# Counts grow as the edges to the power of size − 1 or more, so this much shifts them by a fifth.
MOST_EDGE_GAP = 0.1


def is_series(null: object) -> bool:
    """Whether this holds graphs. One graph may be iterable too: over its vertices or its rows."""
    is_one = (
        isinstance(null, str | bytes | os.PathLike | io.IOBase | Mapping)
        or is_a(null, "networkx", "Graph")
        or is_frame(null)
        or is_sparse(null)
    )
    return isinstance(null, Iterable) and not is_one


@dataclass
class GivenNulls:
    """Iterates once over the null graphs, and can then say what was noticed in them."""

    graphs: Iterable[GraphLike]
    observed: PreparedGraph
    sign: str
    types: Types
    edge_types: str | None
    _edge_counts: list[int] = field(default_factory=list)
    _warnings: list[str] = field(default_factory=list)

    def __iter__(self) -> Iterator[PreparedGraph]:
        for number, graph in enumerate(self.graphs, 1):
            heading = f"Null graph {number}: "
            try:
                null = self._prepare(graph)
            except InputError as error:
                error.args = (headed(heading, error.args[0]),)
                raise
            self._edge_counts.append(len(split_arcs(null.pairs).u))
            if not self._warnings:  # the others were most likely made in the same way
                self._warnings = [headed(heading, note) for note in by_weight(null.notes)[0]]
            yield null
        if not self._edge_counts:
            raise InputError(
                Option("null", bare=True),
                " holds no graph: pass one or more. A generator can be used only once.",
            )

    def notes(self) -> list[str]:
        own, counts = len(split_arcs(self.observed.pairs).u), self._edge_counts
        if set(counts) == {own}:
            return self._warnings
        sizes = " to ".join(f"{count:,}" for count in sorted({min(counts), max(counts)}))
        note = f"Without loops and repeats, the graph has {own:,} edges and its nulls {sizes}."
        if abs(np.mean(counts) - own) > MOST_EDGE_GAP * own:
            note = WarningNote(note, " That alone may make motifs significant.")
        return [*self._warnings, note]

    def _prepare(self, graph: GraphLike) -> PreparedGraph:
        family, own, types = self.observed.family, self.observed.edges, self.types
        edges = as_edges(graph, kind=family.kind, sign=self.sign, edge_types=self.edge_types)
        if edges.record.is_sample:
            raise InputError(f"It is a sample at p = {edges.record.rate:g}: pass whole graphs.")
        if isinstance(types, str) and types in {*own.vertex_attributes} - {
            *edges.vertex_attributes
        }:
            # A bare list of edges takes its vertices' types from the graph, by their ids.
            types = dict(zip(own.name_list(), own.vertex_attributes[types], strict=True))
        return prepare(
            edges, family.size, family.kind, self.sign, types, edge_types=self.edge_types
        )
