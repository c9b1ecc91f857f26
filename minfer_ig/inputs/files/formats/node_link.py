"""JSON that lists nodes and links, as NetworkX, D3, Cytoscape, graphology and vis.js write it."""

import json
import re
from typing import Any

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.formats.document import Document
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import STEPS_A_REPORT, Findings, Reading, bad_line
from minfer_ig.inputs.files.text import Text
from minfer_ig.inputs.tables.names import named_ends
from minfer_ig.inputs.tables.values import spelt

MAX_DEPTH = 100
ID_KEYS = ("id", "key", "name", "label")
NOT_A_GRAPH = (
    "it is JSON, but has no list of 'links' or 'edges', each with a 'source' and a 'target': "
    "save the graph as node-link JSON, an edge list or GraphML."
)

Entry = dict[str, Any]


def read_json(text: Text, options: Options, found: Findings) -> Reading:
    graph = _graph_in(_parse(text.read_all()))
    found.line_word = "entry"
    yield 0.0
    nodes, links = _nodes_and_links(graph)
    keys = list(dict.fromkeys(key for link in links[:100] for key in link))
    if links and not named_ends(keys):
        raise InputError(NOT_A_GRAPH)
    end_keys = [keys[index] for index in named_ends(keys)[0]] if links else []
    ends = [[_id(link.pop(key, None)) for key in end_keys] for link in links]
    document = Document(attributes=own if isinstance(own := graph.get("graph"), dict) else {})
    _add_nodes(document, nodes, [end for pair in ends for end in pair], found)
    directed = graph.get("directed")
    if directed not in (None, True, False):
        raise InputError("its key 'directed' is neither true nor false: mend it.")
    for number, (link, (source, target)) in enumerate(zip(links, ends, strict=True), 1):
        if number % STEPS_A_REPORT == 0:
            yield number / len(links)
        own_way = link.pop("directed", directed) is False or link.pop("undirected", None) is True
        document.add_edge(source, target, own_way or not directed, number)
        for name, value in link.items():
            if not isinstance(value, dict | list):
                document.set_value(name, _id(value))
    found.directed = None if directed is None else bool(directed)
    yield document.rows(options, found, states_direction=directed is not None)


def _parse(content: bytes) -> Any:
    marks = np.frombuffer(re.sub(rb'"[^"]*"|[^\[\]{}"]+', b"", re.sub(rb"\\.", b"", content)), "u1")
    steps = np.isin(marks, list(b"[{")).astype(np.int8) - np.isin(marks, list(b"]}"))
    if steps.cumsum().max(initial=0) > MAX_DEPTH:
        raise InputError(f"its JSON lies more than {MAX_DEPTH} deep: mend the file.")
    try:
        return _load(content)
    except json.JSONDecodeError as error:
        finding = f"its JSON is damaged or truncated ({error.msg}): save it again."
        raise bad_line(error.lineno, finding) from None
    except ValueError as error:  # a number of thousands of digits
        raise InputError(f"its JSON cannot be read ({error}).") from None


def _load(content: bytes) -> Any:
    """One value or, from JSON Lines, the list of the lines' values."""
    try:
        return json.loads(content)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
    first, *others = content.decode("utf-8-sig").rstrip().split("\n")
    return json.loads("[" + first + "".join(f"\n{',' * bool(v.strip())}{v}" for v in others) + "]")


def _graph_in(content: Any) -> Entry:
    """The object that holds the lists, from within what each program puts round it."""
    if isinstance(content, list):
        are_pairs = content and all(isinstance(item, list) and len(item) == 2 for item in content)
        # Two pairs might as well be a matrix.
        content = {"edges" if are_pairs and len(content) != 2 else "elements": content}
    if not isinstance(content, dict):
        raise InputError(NOT_A_GRAPH)
    inner = content.get("graph")
    if "nodes" not in content and isinstance(inner, dict) and "nodes" in inner:
        content = {"directed": True} | inner  # the JSON Graph Format's default
    if isinstance(elements := content.get("elements"), list):
        entries = _entries(elements)
        linked = [{"source", "from"} & set(e) and {"target", "to"} & set(e) for e in entries]
        elements = {"nodes": [], "edges": []} if any(linked) else {}
        for entry, is_link in zip(entries, linked, strict=True):
            elements.get("edges" if is_link else "nodes", []).append(entry)
    if isinstance(settings := content.get("options"), dict) and "type" in settings:
        content["directed"] = settings["type"] != "undirected"
    return content | elements if isinstance(elements, dict) else content


def _nodes_and_links(graph: Entry) -> tuple[list[Entry], list[Entry]]:
    given = graph.get("nodes", [])
    if isinstance(given, dict):
        given = [
            node | {"id": key} for key, node in zip(given, _entries([*given.values()]), strict=True)
        ]
    nodes, lists = _entries(given), graph.get("adjacency")
    if isinstance(lists, list) and len(lists) == len(nodes):  # NetworkX's adjacency_data
        return nodes, [
            {"source": node.get("id"), "target": link.pop("id", None)} | link
            for node, neighbours in zip(nodes, lists, strict=True)
            for link in _entries(neighbours)
        ]
    if "links" not in graph and "edges" not in graph:
        raise InputError(NOT_A_GRAPH)
    return nodes, _entries(graph.get("links") or graph.get("edges") or [], "source", "target")


def _entries(items: Any, *indices: str) -> list[Entry]:
    """Each item as a flat object. `places` name the values of an item that is a bare list."""
    if not isinstance(items, list):
        raise InputError(NOT_A_GRAPH)
    entries = []
    for item in items:
        if indices and isinstance(item, list) and len(item) == len(indices):
            item = dict(zip(indices, item, strict=True))
        entry = item if isinstance(item, dict) else {"id": item}
        if isinstance(entry.get("data"), dict) and not {"id", "source"} & set(entry):
            entry = entry["data"]  # the rest is how Cytoscape draws it
        for key in ("data", "attributes", "metadata"):
            if isinstance(entry.get(key), dict):
                entry = entry.pop(key) | entry
        entries.append(entry)
    return entries


def _add_nodes(document: Document, nodes: list[Entry], ends: list[str], found: Findings) -> None:
    """Links name their ends by one of the nodes' keys or, as in D3, by their places in the list."""
    if not nodes:
        nodes = [{"id": end} for end in dict.fromkeys(ends) if end]
    keyed = [[_id(node.get(key)) for node in nodes] for key in ID_KEYS]
    keyed = [ids for ids in keyed if all(ids)]
    indices, named = list(map(str, range(len(nodes)))), set(ends)
    ids = next((ids for ids in (*keyed, indices) if named <= set(ids)), [*keyed, indices][0])
    if ids is indices and keyed:
        found.notes.append("Links were taken to name the nodes by their places in the list.")
    for number, (node, own) in enumerate(zip(nodes, ids, strict=True), 1):
        keys = ID_KEYS if ids is indices else ID_KEYS[2:]
        document.add_node(
            own, next(filter(None, (_id(node.get(key)) for key in keys)), None), number
        )
        for name, value in node.items():
            if name != "id" and not isinstance(value, dict | list):
                document.set_node_value(own, name, value)


def _id(value: Any) -> str:
    if isinstance(value, dict):  # D3 puts the node itself in place of its id
        value = next((value[key] for key in (*ID_KEYS, "index") if key in value), None)
    return (value if isinstance(value, str) else spelt(value)).encode(errors="replace").decode()
