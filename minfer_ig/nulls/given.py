"""The user's own null graphs, each read as the graph was, and only when its turn comes."""

import glob
import io
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import PreparedGraph, prepare
from minfer_ig.display.text import by_weight, headed
from minfer_ig.errors import InputError
from minfer_ig.inputs.files import read_edges
from minfer_ig.inputs.holders import is_a, is_frame, is_sparse
from minfer_ig.inputs.objects import GraphLike, as_edges, is_read_by_rule
from minfer_ig.messages import Option, WarningNote
from minfer_ig.nulls.arcs import split_arcs
from minfer_ig.nulls.models import NULLS

# Counts grow as the edges to the power of size − 1 or more, so this much shifts them by a fifth.
MOST_EDGE_GAP = 0.1


def null_files(null: object) -> list[str]:
    """The files, each a null graph, in the folder or of the pattern; none for any other `null`."""
    if not isinstance(null, str | os.PathLike) or null in NULLS:
        return []
    name = os.path.expanduser(null)
    pattern = os.path.join(glob.escape(name), "*") if os.path.isdir(name) else name
    if not (files := sorted(filter(os.path.isfile, glob.glob(pattern)))):
        raise InputError(
            Option("null", name),
            f" is no model and names no files: choose from {', '.join(map(repr, NULLS))}, or "
            "give a folder or a quoted pattern of null graphs.",
        )
    return files


def check_apart(graph: GraphLike, files: list[str]) -> None:
    """A folder or a pattern may catch the graph's own file."""
    is_file = isinstance(graph, str | os.PathLike) and os.path.isfile(graph)
    if is_file and any(os.path.samefile(graph, file) for file in files):
        raise InputError(
            f"{graph} is among its own null graphs: move it, or narrow ",
            Option("null", bare=True),
            ".",
        )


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
    _sizes: list[Counter[str]] = field(default_factory=list)
    _warnings: list[str] = field(default_factory=list)

    def __iter__(self) -> Iterator[PreparedGraph]:
        for number, graph in enumerate(self.graphs, 1):
            heading = f"Null graph {number}: "
            try:
                null = self._prepare(graph)
            except InputError as error:
                error.args = (headed(heading, error.args[0]),)
                raise
            self._sizes.append(_sizes(null))
            if not self._warnings:  # the others were most likely made in the same way
                self._warnings = [headed(heading, note) for note in by_weight(null.notes)[0]]
            yield null
        if not self._sizes:
            raise InputError(
                Option("null", bare=True),
                " holds no graph: pass one or more. A generator can be used only once.",
            )

    def notes(self) -> list[str]:
        own = _sizes(self.observed)
        measures = dict.fromkeys(chain(own, *self._sizes))
        theirs = {what: [one[what] for one in self._sizes] for what in measures}
        far = [w for w in theirs if abs(np.mean(theirs[w]) - own[w]) > MOST_EDGE_GAP * own[w]]
        if not far and set(theirs["edges"]) == {own["edges"]}:
            return self._warnings
        sizes = "; ".join(
            f"{own[what]:,} {what} and its nulls "
            + " to ".join(f"{n:,}" for n in sorted({min(theirs[what]), max(theirs[what])}))
            for what in far or ["edges"]
        )
        note = f"Without loops and repeats, the graph has {sizes}."
        if far:
            note += " That alone may make motifs significant."
            advice = " See that the nulls were read as the graph was, with any types spelt alike."
            note = WarningNote(note, advice, in_print=note)
        return [*self._warnings, note]

    def _prepare(self, graph: GraphLike) -> PreparedGraph:
        family, own, types = self.observed.family, self.observed.edges, self.types
        asked: dict[str, Any] = {"kind": family.kind, "sign": self.sign}
        asked["edge_types"] = self.edge_types
        if is_read_by_rule(graph) and family.edge_types and self.observed.pairs.kind.directed:
            both_ways = [name for name in own.reading.both_ways if name in family.edge_types]
            graph = read_edges(graph, both_ways=both_ways, **asked)
        edges = as_edges(graph, **asked)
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


def _sizes(graph: PreparedGraph) -> Counter[str]:
    """The number of edges; and type by type, those of edges and of mutual pairs."""
    kind, arcs = graph.pairs.kind, split_arcs(graph.pairs).label
    sizes = Counter(edges=len(arcs))
    mutual = graph.pairs.label & kind.reverse(graph.pairs.label)
    for name, mask in zip(kind.edge_types, kind.single_edge_masks, strict=False):
        sizes[f"edges of type {name!r}"] = int(np.count_nonzero(arcs & mask))
        if kind.directed:
            sizes[f"mutual pairs of type {name!r}"] = int(np.count_nonzero(mutual & mask))
    return sizes
