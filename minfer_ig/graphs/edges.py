"""The one form that every input takes on its way in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import igraph
import numpy as np

from minfer_ig.graphs.reading import Reading
from minfer_ig.graphs.record import Record
from minfer_ig.messages import WarningNote
from minfer_ig.wording import shortened

NOTES = "minfer_notes"  # the graph attribute in which a file's graph keeps its notes
SIDE = "type"  # the Boolean vertex attribute in which igraph keeps a graph's two sides
EDGE_TYPE = "type"  # the edge attribute in which a graph that we make keeps its edge types

_WARNING = "Warning: "  # marks a `WarningNote` among notes that are kept as one text


class NotedGraph(igraph.Graph):
    """An igraph graph whose notes, a tuple of sentences, do not keep NetworkX from saving it."""

    def to_networkx(self, *args: Any, **kwargs: Any) -> Any:
        """As igraph's own, but with the notes as one text, and missing values left out."""
        graph = super().to_networkx(*args, **kwargs)
        if isinstance(notes := graph.graph.get(NOTES), tuple | list):
            graph.graph[NOTES] = "\n".join(_WARNING * isinstance(n, WarningNote) + n for n in notes)
        for values in graph.nodes.values():
            for name in [name for name, value in values.items() if value is None]:
                del values[name]
        return graph


def notes_in(attributes: Mapping[str, Any]) -> tuple[str, ...]:
    """The notes that a graph keeps among its attributes."""
    notes = attributes.get(NOTES) or ()
    if not isinstance(notes, str):
        return tuple(notes)
    return tuple(
        WarningNote(line.removeprefix(_WARNING)) if line.startswith(_WARNING) else line
        for line in notes.split("\n")
    )


@dataclass(frozen=True)
class Edges:
    """A graph's rows as they were given, loops and repeats included."""

    vertex_count: int
    source: np.ndarray  # integers in range(vertex_count)
    target: np.ndarray
    directed: bool | None  # None: bare rows, which are arcs only if the caller asks
    names: Any = None  # a list or array of the user's ids, if they are not 0, 1, 2, …
    signs: np.ndarray | None = None  # 1 or -1, a row; read only for signed motifs
    record: Record = field(default_factory=Record)
    notes: tuple[str, ...] = ()
    sides: np.ndarray | None = None  # a Boolean for each vertex, if the input declares two sides
    vertex_attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    edge_types: np.ndarray | None = None  # an index into `edge_type_names`, a row
    edge_type_names: tuple[str, ...] = ()  # as `sorted_names` gives them
    reading: Reading = field(default_factory=Reading)

    def take(self, rows: Any) -> "Edges":
        """These rows, by index or by mask, with their signs and types. All the vertices stay."""
        return replace(
            self,
            source=self.source[rows],
            target=self.target[rows],
            signs=None if self.signs is None else self.signs[rows],
            edge_types=None if self.edge_types is None else self.edge_types[rows],
        )

    def name_list(self) -> list[Any]:
        """The user's id of each vertex."""
        if self.names is None:
            return list(range(self.vertex_count))
        return self.names.tolist() if isinstance(self.names, np.ndarray) else list(self.names)

    def describe(self, row: int) -> str:
        """Words by which a user can find this row."""
        endpoints = [int(self.source[row]), int(self.target[row])]
        u, v = (
            endpoints if self.names is None else [shortened(self.names[end]) for end in endpoints]
        )
        return f"edge {row} ({u} {'→' if self.directed else '–'} {v})"

    def to_igraph(self) -> igraph.Graph:
        rows = zip(self.source.tolist(), self.target.tolist(), strict=True)
        graph = NotedGraph(self.vertex_count, rows, directed=bool(self.directed))
        if self.sides is not None:
            graph.vs[SIDE] = self.sides.tolist()
        for attribute, values in self.vertex_attributes.items():
            taken = attribute == "name" and self.names is not None
            graph.vs["given name" if taken else str(attribute)] = list(values)
        if self.names is not None:
            graph.vs["name"] = self.name_list()
        if self.signs is not None:
            graph.es["sign"] = self.signs.tolist()
        if self.edge_types is not None:
            graph.es[EDGE_TYPE] = np.array(self.edge_type_names, object)[self.edge_types].tolist()
        for attribute, value in (self.record.attributes() | self.reading.attributes()).items():
            if value:
                graph[attribute] = value
        graph[NOTES] = tuple(self.notes)
        return graph
