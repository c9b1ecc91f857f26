"""The one form that every input takes on its way in."""

from dataclasses import dataclass
from typing import Any

import igraph
import numpy as np

# The graph attributes in which a sample keeps its record, and a file's graph its notes.
RATE, UNIT, SEEDS, NOTES = "sampling_p", "sampling_unit", "sampling_seeds", "minfer_notes"


@dataclass(frozen=True)
class Edges:
    """A graph's rows as they were given, loops and repeats included."""

    vertex_count: int
    source: np.ndarray  # integers in range(vertex_count)
    target: np.ndarray
    directed: bool | None  # None: bare rows, which are arcs only if the caller asks
    names: Any = None  # a list or array of the user's ids, if they are not 0, 1, 2, …
    signs: np.ndarray | None = None  # 1 or -1, a row; read only for signed motifs
    rate: float | None = None  # what a sample records of how it was taken
    unit: str | None = None
    notes: tuple[str, ...] = ()
    seeds: str = ""  # a hash sample's seeds, as `Record.seed_text` spells them

    def name_list(self) -> list[Any]:
        """The user's id of each vertex."""
        if self.names is None:
            return list(range(self.vertex_count))
        return self.names.tolist() if isinstance(self.names, np.ndarray) else list(self.names)

    def describe(self, row: int) -> str:
        """Words by which a user can find this row."""
        ends = [int(self.source[row]), int(self.target[row])]
        u, v = ends if self.names is None else [self.names[end] for end in ends]
        return f"edge {row} ({u} {'→' if self.directed else '–'} {v})"

    def to_igraph(self) -> igraph.Graph:
        rows = zip(self.source.tolist(), self.target.tolist(), strict=True)
        graph = igraph.Graph(self.vertex_count, rows, directed=bool(self.directed))
        if self.names is not None:
            graph.vs["name"] = self.name_list()
        if self.signs is not None:
            graph.es["sign"] = self.signs.tolist()
        record = {RATE: self.rate, UNIT: self.unit, SEEDS: self.seeds, NOTES: self.notes}
        for attribute, value in record.items():
            if value:
                graph[attribute] = value
        return graph
