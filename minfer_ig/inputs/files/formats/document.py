"""What GML, GraphML and GEXF share: declared nodes, and edges with attributes."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.record import RATE, SEEDS, UNIT, Record
from minfer_ig.inputs.columns import find_signs
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Findings, Rows, bad_line, excerpt, texts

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
    attributes: dict[str, str] = field(default_factory=dict)  # the graph's own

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
        """Give the latest edge an attribute."""
        self.values.setdefault(attribute, {})[len(self.sources) - 1] = value

    def set_node_value(self, node: str, attribute: str, value: Any) -> None:
        self.node_values.setdefault(attribute, {})[node] = value

    def rows(self, options: Options, found: Findings, states_direction: bool = True) -> Rows:
        names = self._names(found)
        found.vertices = texts(list(names.values()))
        for name in {**self.node_values, **self.node_defaults}:
            given, default = self.node_values.get(name, {}), self.node_defaults.get(name)
            values = {vertex: given.get(node, default) for node, vertex in names.items()}
            if name not in ("name", "label") or list(values) != list(values.values()):
                found.attributes[name] = values
        # igraph drops underscores from the keys of GML.
        own = {key.replace("_", ""): value for key, value in self.attributes.items()}
        found.record = Record.from_attributes(
            {key: own.get(key.replace("_", "")) for key in (RATE, UNIT, SEEDS)}
        )
        for line, *ends in zip(self.lines, self.sources, self.targets, strict=True):
            for end in ends:
                if end not in names:
                    raise bad_line(line, f"an edge names {excerpt(end)}, which is no node: add it.")
        attribute = self._sign_attribute(options, found)
        return Rows(
            texts([names[end] for end in self.sources]),
            texts([names[end] for end in self.targets]),
            np.array(self.lines, np.int64),
            None if attribute is None else texts(self._column(attribute, len(self.lines))),
            np.array(self.undirected, bool) if states_direction else None,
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

    def _sign_attribute(self, options: Options, found: Findings) -> str | None:
        names = list({**self.values, **self.defaults})
        if not options.looks_for_signs or not self.lines:
            return None
        if options.sign is not None:
            for name in sorted(names, key=lambda name: name != options.sign):
                if name.casefold() == str(options.sign).casefold():
                    return name
            raise InputError(
                f"sign={options.sign!r} is not among the attributes of its edges, which are: "
                f"{', '.join(map(repr, names)) or 'none'}."
            )
        columns = [self._column(name, min(len(self.lines), 500)) for name in names]
        if not (choice := find_signs(names, dict(enumerate(columns)))):
            return None
        found.sign_place, found.plainly_signed = f"the attribute {names[choice[0]]!r}", choice[1]
        return names[choice[0]]
