"""JSON that lists nodes and links, as NetworkX, D3, Cytoscape, graphology and vis.js write it."""

import json
import re
from itertools import chain, islice
from typing import Any

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.formats.document import Document
from minfer_ig.inputs.files.formats.records import (
    as_cell,
    fields_of,
    is_json_lines,
    json_lines,
    read_records,
)
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import (
    STEPS_A_REPORT,
    Reading,
    bad_line,
    digits_lost,
    has_no_columns,
)
from minfer_ig.inputs.files.text import Text
from minfer_ig.inputs.tables.names import named_endpoints
from minfer_ig.inputs.tables.values import HEAD_ROWS

MAX_DEPTH = 100
BYTES_A_CHARACTER = 25  # the peak that was measured on NetworkX's files, rounded up
ID_KEYS = ("id", "key", "name", "label")
_PARTS = frozenset(["links", "edges", "elements", "graph"])
NOT_A_GRAPH = (
    "it is JSON, but has no list of 'links' or 'edges', each with a 'source' and a 'target': "
    "save the graph as node-link JSON, an edge list or GraphML."
)

Entry = dict[str, Any]


def read_json(text: Text, options: Options, found: Findings) -> Reading:
    if in_lines := is_json_lines(text.head):
        records = json_lines(text)
        first = list(islice(records, HEAD_ROWS + text.head.count(b"\n")))
    else:
        content = _parse(text.read_all(BYTES_A_CHARACTER))
        first = list(enumerate(_items(content), 1))
        records, found.line_word = iter(()), "entry"
    shown = [item for _, item in first[:HEAD_ROWS] + first[HEAD_ROWS:][-1:]]
    if _is_table(shown, in_lines) or (len(shown) > 1 and options.source is not None):
        yield from read_records(chain(first, records), options, found)
        return
    if in_lines:
        content = [record for _, record in chain(first, records)]
    if options.source is not None:
        raise has_no_columns("json")
    graph = _graph_in(content)
    yield 0.0
    nodes, links = _nodes_and_links(graph)
    keys = _endpoint_keys(links)
    endpoints = [[_id(link.pop(key, None), n) for key in keys] for n, link in enumerate(links, 1)]
    by_networkx = "multigraph" in graph  # whose links hold nothing else of the format's own
    if by_networkx and "elements" in graph:  # its cytoscape_data names a node by 'value'
        ids = {_id(node.get("value")): _id(node.get("id")) for node in nodes}
        endpoints = [[ids.get(end, end) for end in pair] for pair in endpoints]
    document = Document(attributes=own if isinstance(own := graph.get("graph"), dict) else {})
    _add_nodes(document, nodes, [end for pair in endpoints for end in pair], found)
    directed = graph.get("directed")
    if directed not in (None, True, False):
        raise InputError("its key 'directed' is neither true nor false: mend it.")
    for number, (link, (source, target)) in enumerate(zip(links, endpoints, strict=True), 1):
        if number % STEPS_A_REPORT == 0:
            yield number / len(links)
        own_way = link.get("directed") is False or link.get("undirected") is True
        document.add_edge(source, target, (own_way and not by_networkx) or not directed, number)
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
        return json.loads(content)
    except json.JSONDecodeError as error:
        finding = f"its JSON is damaged or truncated ({error.msg}): save it again."
        raise bad_line(error.lineno, finding) from None
    except ValueError as error:  # a number of thousands of digits
        raise InputError(f"its JSON cannot be read ({error}).") from None


def _items(content: Any) -> list[Any]:
    """A document's rows, if it lists them or keys them by their index; else the document."""
    rows = list(content.values()) if isinstance(content, dict) else []
    alike = rows[1:] and all(isinstance(row, dict) and row.keys() == rows[0].keys() for row in rows)
    if alike and named_endpoints(list(rows[0])):
        return rows
    return content if isinstance(content, list) else [content]


def _is_table(items: list[Any], in_lines: bool) -> bool:
    """Whether these are rows, as pandas and Spark write them, with no nodes among them."""
    objects = [item for item in items if isinstance(item, dict)]
    if any(isinstance(item.get("nodes"), list | dict) for item in objects):
        return False
    shapes = {tuple(fields_of(item)) for item in objects}
    pairs = {keys: named_endpoints(keys)[:1] for keys in shapes}
    endpoints = {keys[j] for keys in shapes for pair in pairs[keys] for j in pair}
    if len(items) == 1 and not in_lines:  # a document, or the only row of a part
        return bool(endpoints) and _PARTS.isdisjoint(objects[0])
    has_nodes = endpoints and any("id" in keys and endpoints.isdisjoint(keys) for keys in shapes)
    return (in_lines or len(objects) == len(items) > 0) and not has_nodes


def _endpoint_keys(links: list[Entry]) -> list[str]:
    """The format's own keys win over any attribute that is named like them."""
    keys = list(dict.fromkeys(key for link in links[:100] for key in link))
    own = [pair for pair in (["source", "target"], ["from", "to"]) if {*pair} <= {*keys}]
    pairs = own or [[keys[j] for j in pair] for pair in named_endpoints(keys)]
    if links and not pairs:
        raise InputError(NOT_A_GRAPH)
    return pairs[0] if links else []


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
        index = {_id(node.get("id")): n for n, node in enumerate(nodes)}
        links = [
            (n, link | {"source": node.get("id"), "target": link.pop("id", None)})
            for n, (node, neighbours) in enumerate(zip(nodes, lists, strict=True))
            for link in _entries(neighbours)
        ]
        twice = graph.get("directed") is False  # an edge is then listed under both its endpoints
        return nodes, [
            link for n, link in links if not twice or index.get(_id(link["target"]), n) >= n
        ]
    if "links" not in graph and "edges" not in graph:
        raise InputError(NOT_A_GRAPH)
    return nodes, _entries(graph.get("links") or graph.get("edges") or [], "source", "target")


def _entries(items: Any, *indices: str) -> list[Entry]:
    """Each item as a flat object. `indices` name the values of an item that is a bare list."""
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


def _add_nodes(
    document: Document, nodes: list[Entry], endpoints: list[str], found: Findings
) -> None:
    """Links name their endpoints by one of the nodes' keys or, as in D3, by position."""
    if not nodes:
        nodes = [{"id": end} for end in dict.fromkeys(endpoints) if end]
    keyed = [[_id(node.get(key)) for node in nodes] for key in ID_KEYS]
    keyed = [ids for ids in keyed if all(ids)]
    indices, named = list(map(str, range(len(nodes)))), set(endpoints)
    ids = next((ids for ids in (*keyed, indices) if named <= set(ids)), [*keyed, indices][0])
    if ids is indices and keyed:
        found.notes.append("Links were taken to name the nodes by their positions in the list.")
    for number, (node, own) in enumerate(zip(nodes, ids, strict=True), 1):
        keys = ID_KEYS if ids is indices else ID_KEYS[2:]
        document.add_node(
            own, next(filter(None, (_id(node.get(key)) for key in keys)), None), number
        )
        for name, value in node.items():
            if name != "id" and not isinstance(value, dict | list):
                document.set_node_value(own, name, value)


def _id(value: Any, entry: int | None = None) -> str:
    """`entry`: the number of the link, if this is one of its endpoints."""
    if isinstance(value, dict):  # D3 puts the node itself in place of its id
        value = next((value[key] for key in (*ID_KEYS, "index") if key in value), None)
    if entry and isinstance(value, float) and abs(value) >= 2**53:
        raise bad_line(entry, "the id ", digits_lost(str(value)))
    return as_cell(value)
