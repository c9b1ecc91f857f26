"""GraphML, GEXF and XGMML, through expat. igraph reads only the first, and no edge's direction."""

import re
from itertools import chain
from typing import Any
from xml.parsers import expat

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.formats.document import Document, typed
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Reading, bad_line, excerpt
from minfer_ig.inputs.files.text import Text
from minfer_ig.messages import WarningNote
from minfer_ig.runtime.memory import require_memory

MAX_DEPTH = 200
UNDIRECTED = {"undirected": True, "mutual": True, "directed": False}
UNDIRECTED |= {"false": True, "0": True, "true": False, "1": False}
EDGE_BYTES = 300  # what turning an edge that is held into a row takes, as measured, rounded up
GROUP_WITH_EDGES = WarningNote(
    "A group has edges, and was read as a vertex beside its members: for those alone, ungroup it.",
    in_print="A group of vertices in the input was also counted as a vertex.",
)


def read_xml(text: Text, options: Options, found: Findings) -> Reading:
    parser = expat.ParserCreate("utf-8")
    handler = _Handler(parser, found)
    chunks = text.chunks()
    # Blank lines may stand before the declaration, where XML allows none.
    first = re.sub(rb"^(\s*)<\?xml[^>]*>", rb"\1", next(chunks))
    try:
        for chunk in chain([first], chunks):
            parser.Parse(chunk, False)
            require_memory(EDGE_BYTES * len(handler.document.lines), "It", "save an edge list.")
            yield 1.0
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise bad_line(
            error.lineno,
            f"its XML is damaged or truncated ({expat.ErrorString(error.code)}): save it again.",
        ) from None
    if handler.undirected is None:
        raise InputError("it holds no <graph>: save it again as GraphML or GEXF.")
    if not handler.document.lines and handler.states_direction:
        found.directed = not handler.undirected
    if handler.has_arcs and options.needs_arcs:
        found.directed = True
    _drop_groups(handler.document, handler.groups, found)
    yield handler.document.rows(options, found, handler.states_direction)


def _drop_groups(document: Document, groups: set[str], found: Findings) -> None:
    """Cytoscape saves a group as one more node, which is no vertex unless it has real edges."""
    joined = groups and groups & {*document.sources, *document.targets}
    for group in groups - joined:
        document.labels.pop(group, None)
    found.notes += [GROUP_WITH_EDGES] * bool(joined)


class _Handler:
    """Collects a `Document`. The formats' elements differ, but none means two things."""

    def __init__(self, parser: Any, found: Findings) -> None:
        self.parser, self.found = parser, found
        self.document = Document()
        self.path: list[tuple[str, dict[str, str]]] = []
        self.keys: dict[tuple[str, str], str] = {}  # the name of each attribute, by owner and id
        self.types: dict[str, str] = {}  # that of each attribute of nodes, by its name
        self.undirected: bool | None = None  # the outermost graph's default
        self.defaults: list[bool] = []  # those of the graphs that are open
        self.states_direction = False
        self.has_arcs = False  # whether it speaks of arcs, even if they are all mutual
        self.groups: set[str] = set()  # XGMML's nodes that hold other nodes
        self.characters: list[str] = []
        parser.buffer_text = True
        parser.StartElementHandler = self.start
        parser.EndElementHandler = self.end
        parser.CharacterDataHandler = self.characters.append
        parser.EntityDeclHandler = self.refuse_entity

    def refuse_entity(self, *_: Any) -> None:
        raise self._error("it declares an XML entity, and none is expanded: remove the <!ENTITY>.")

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        parent, parents_own = self.path[-1] if self.path else ("", {})
        self.path.append((tag, given))
        self.characters.clear()
        line = self.parser.CurrentLineNumber
        if not parent and tag not in ("graphml", "gexf", "graph"):
            raise self._error(f"its XML is <{tag}>: save the graph as GraphML or GEXF.")
        if len(self.path) > MAX_DEPTH:
            raise self._error(f"its elements lie more than {MAX_DEPTH} deep: mend the file.")
        if tag == "node" and [own for own, _ in self.path[-4:]] == ["node", "att", "graph", "node"]:
            self.groups.add(self.path[-4][1].get("id", ""))
        if "xlink:href" in given and tag in ("node", "edge"):
            return  # XGMML's way to mention, in a group, what is declared elsewhere
        if tag == "node" and parent in ("graph", "nodes"):
            self.document.add_node(given.get("id"), given.get("label"), line)
        elif tag == "edge" and parent in ("graph", "edges"):
            self._add_edge(given, line)
        elif tag == "attvalue" and self.path[-3:][0][0] == "edge":
            key = given.get("for") or given.get("id", "")
            name = key if key == "weight" else self.keys.get(("edge", key), key)
            self.document.set_value(name, given.get("value", ""))
        elif tag == "att" and "name" in given and "value" in given:
            self._add_att(parent, given)
        elif tag == "attvalue" and self.path[-3:][0][0] == "node":
            key = given.get("for") or given.get("id", "")
            self._describe_node(self.keys.get(("node", key), key), given.get("value", ""))
        elif tag == "graph":
            self._begin_graph(given)
        elif tag in ("key", "attribute"):
            key = given.get("id", "")
            name = given.get("attr.name") or given.get("title") or key
            owner = given.get("for") or parents_own.get("class") or "all"
            given.update(name=name, owner=owner)
            for kind in ("graph", "node", "edge") if owner == "all" else (owner,):
                self.keys[kind, key] = name
            if owner in ("node", "all"):
                self.types[name] = given.get("attr.type") or given.get("type", "")
        elif tag == "hyperedge":
            raise self._error("it holds a hyperedge, which joins no two vertices: remove it.")

    def end(self, _: str) -> None:
        tag, given = self.path.pop()
        if tag == "graph":
            self.defaults.pop()
        # A meta-edge only sums up the edges of a group's members.
        if tag == "edge" and given.get("__meta") and self.document.lines:
            self.document.drop_edge()
        if tag not in ("data", "default", "NodeLabel"):
            return
        parent, parents_own = self.path[-1]
        value = "".join(self.characters).strip()
        name = self.keys.get((parent, given.get("key", "")), given.get("key", ""))
        if tag == "default" and parents_own.get("owner") in ("node", "all"):
            name = parents_own["name"]
            self.document.node_defaults[name] = typed(value, self.types[name])
        elif tag == "data" and parent == "node" and value:
            self._describe_node(name, value)
        if tag == "default" and parents_own.get("owner") in ("edge", "all"):
            self.document.defaults[parents_own["name"]] = value
        elif tag == "NodeLabel" or (parent == "node" and name.lower() in ("name", "label")):
            node = self._node()
            if node in self.document.labels and (name == "name" or not self.document.labels[node]):
                self.document.labels[node] = value
        elif tag == "data" and parent == "edge":
            self.document.set_value(name, value)
        elif tag == "data" and parent == "graph":
            self.document.attributes[name] = value

    def _begin_graph(self, given: dict[str, str]) -> None:
        """A graph within a node has a direction of its own, or else that of the one round it."""
        outer = self.defaults[-1] if self.defaults else None
        if outer is None and self.undirected is not None:
            raise self._error("a second graph begins here: save each in a file of its own.")
        way = given.get("edgedefault") or given.get("defaultedgetype") or given.get("directed")
        self.defaults.append(
            outer is not False if way in (None, "mixed") else self._is_undirected(way)
        )
        if outer is None:
            self.undirected = self.defaults[-1]

    def _add_att(self, owner: str, given: dict[str, str]) -> None:
        name, value = given["name"], given["value"]
        if owner == "edge" and name == "__isMetaEdge":
            self.path[-2][1]["__meta"] = "yes" if typed(value, "boolean") is True else ""
        elif owner == "edge":
            self.document.set_value(name, value)
        elif owner == "node":
            self.document.set_node_value(self._node(), name, typed(value, given.get("type", "")))
        elif len(self.path) == 2:
            self.document.attributes[name] = value

    def _node(self) -> str:
        return next((own.get("id", "") for tag, own in self.path[::-1] if tag == "node"), "")

    def _describe_node(self, name: str, value: str) -> None:
        self.document.set_node_value(self._node(), name, typed(value, self.types.get(name, "")))

    def _add_edge(self, given: dict[str, str], line: int) -> None:
        way = given.get("directed") or given.get("cy:directed") or given.get("type")
        undirected = all(self.defaults[-1:]) if way is None else self._is_undirected(way)
        self.document.add_edge(given.get("source"), given.get("target"), undirected, line)
        if self.path[0][0] == "gexf":
            self.document.defaults.setdefault("weight", "1")
        for attribute in ("weight", "label", "kind"):
            if attribute in given:
                self.document.set_value(attribute, given[attribute])

    def _is_undirected(self, way: str) -> bool:
        if way.lower() not in UNDIRECTED:
            raise self._error(f"{excerpt(way)} is neither directed nor undirected: mend it.")
        self.states_direction = True
        self.has_arcs |= way.lower() in ("directed", "mutual")
        return UNDIRECTED[way.lower()]

    def _error(self, finding: str) -> InputError:
        return bad_line(self.parser.CurrentLineNumber, finding)
