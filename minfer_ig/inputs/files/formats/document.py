"""What GML, JSON and the XML formats share: declared nodes, and edges with attributes."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa

from minfer_ig.graphs.record import RATE, SEEDS, UNIT, Record
from minfer_ig.inputs.arrays import texts
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Rows, bad_line, excerpt
from minfer_ig.inputs.signs import is_dash, sign_of
from minfer_ig.inputs.tables.names import find_column
from minfer_ig.inputs.tables.roles import notes_on_types
from minfer_ig.inputs.tables.sign_column import choose_signs, sign_values
from minfer_ig.inputs.tables.values import HEAD_ROWS

_RANK = {0: 0, 1: 1, -1: 2}  # of signs: which prevails
_SERIAL = re.compile(r"n?-?\d+(\.0)?")


def typed(text: str, type_name: str) -> Any:
    """A value as the type that its file declares, if it is one."""
    try:
        if type_name in ("int", "integer", "long", "short", "byte"):
            return int(text)
        if type_name in ("float", "double", "real"):
            return None if text.lower() == "nan" else float(text)
        if type_name == "boolean":
            return {"true": True, "1": True, "false": False, "0": False}[text.lower()]
    except (ValueError, KeyError):
        pass
    return text or None


@dataclass
class Document:
    labels: dict[str, str | None] = field(default_factory=dict)  # by the id of the node
    sources: list[str] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    undirected: list[bool] = field(default_factory=list)
    values: dict[str, dict[int, str]] = field(default_factory=dict)  # by attribute, then edge
    defaults: dict[str, str] = field(default_factory=dict)
    node_values: dict[str, dict[str, Any]] = field(default_factory=dict)  # by attribute, then id
    node_defaults: dict[str, Any] = field(default_factory=dict)
    attributes: dict[str, Any] = field(default_factory=dict)  # the graph's own

    def add_node(self, node: str | None, label: str | None, line: int) -> None:
        if not node:
            raise bad_line(line, "a node has no id: mend the file.")
        if node in self.labels:
            raise bad_line(line, f"a second node has the id {excerpt(node)}: mend the file.")
        self.labels[node] = label

    def add_edge(self, source: str | None, target: str | None, undirected: bool, line: int) -> None:
        if not source or not target:
            raise bad_line(line, "an edge lacks its source or its target: mend the file.")
        self.sources.append(source)
        self.targets.append(target)
        self.undirected.append(undirected)
        self.lines.append(line)

    def set_value(self, attribute: str, value: str) -> None:
        """Give the latest edge an attribute. One that changes is negative if it ever is."""
        given, edge = self.values.setdefault(attribute, {}), len(self.sources) - 1
        if (
            edge not in given
            or is_dash(given[edge])
            or _RANK[sign_of(given[edge])] <= _RANK[sign_of(value)]
        ):
            given[edge] = value

    def drop_edge(self) -> None:
        """Take back the latest edge."""
        for part in (self.sources, self.targets, self.undirected, self.lines):
            part.pop()
        for given in self.values.values():
            given.pop(len(self.lines), None)

    def set_node_value(self, node: str, attribute: str, value: Any) -> None:
        self.node_values.setdefault(attribute, {})[node] = value

    def rows(self, options: Options, found: Findings, states_direction: bool = True) -> Rows:
        names = self._names(found)
        found.vertices.names = texts(list(names.values()))
        for name in {**self.node_values, **self.node_defaults}:
            given, default = self.node_values.get(name, {}), self.node_defaults.get(name)
            values = {vertex: given.get(node, default) for node, vertex in names.items()}
            if name not in ("name", "label") or list(values) != list(values.values()):
                found.vertices.attributes[name] = values
        # igraph drops underscores from the keys of GML.
        own = {key.replace("_", "").lower(): value for key, value in self.attributes.items()}
        found.record = Record.from_attributes(
            {key: own.get(key.replace("_", "")) for key in (RATE, UNIT, SEEDS)}
        )
        if odd := {*self.sources, *self.targets} - names.keys():
            # An endpoint may spell a node's number in its own way: 1 for 01.
            numbered = {_as_number(node): name for node, name in names.items()}
            names |= {end: numbered[_as_number(end)] for end in odd if _as_number(end) in numbered}
            for line, *endpoints in zip(self.lines, self.sources, self.targets, strict=True):
                if lost := next((end for end in endpoints if end not in names), None):
                    raise bad_line(
                        line, f"an edge names {excerpt(lost)}, which is no node: add it."
                    )
        return Rows(
            texts([names[end] for end in self.sources]),
            texts([names[end] for end in self.targets]),
            np.array(self.lines, np.int64),
            undirected=np.array(self.undirected, bool) if states_direction else None,
            **self._attributes(options, found),
        )

    def _names(self, found: Findings) -> dict[str, str]:
        """Ids that merely count the nodes give way to labels, if those tell all nodes apart."""
        ids = {node: node for node in self.labels}
        if not any(self.labels.values()) or not all(map(_SERIAL.fullmatch, ids)):
            return ids
        labels = {node: label or node for node, label in self.labels.items()}
        if len(set(labels.values())) == len(labels):
            return labels
        found.notes.append("Vertices were named by their ids, as their labels repeat.")
        return ids

    def _column(self, attribute: str, rows: int) -> list[str]:
        given, default = self.values.get(attribute, {}), self.defaults.get(attribute, "")
        return [given.get(row, default) for row in range(rows)]

    def _attributes(self, options: Options, found: Findings) -> dict[str, Any]:
        """The signs, types and weights, as the fields of `Rows`."""
        names, count = list({**self.values, **self.defaults}), len(self.lines)
        if not count:
            return {}
        head = [self._column(name, min(count, HEAD_ROWS)) for name in names]
        found.notes += notes_on_types(names, head, set(), options)

        def cells(index: int) -> pa.Array:
            return texts(self._column(names[index], count))

        signs = choose_signs(names, head, (), options, found, "edge attribute")
        return {"values": sign_values(list(map(cells, signs)))} | {
            option: cells(find_column(names, len(names), option, name, "edge attribute"))
            for option, name in options.attributes.items()
        }


def _as_number(node: str) -> str:
    return re.sub(r"^\+?0*(?=\d+$)", "", node)
