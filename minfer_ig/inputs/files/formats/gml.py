"""GML. igraph's reader takes neither a stream, ids that are text, nor numeric entities."""

import html
import re
from collections.abc import Iterator

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.formats.document import Document, typed
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Findings, Rows, bad_line, excerpt
from minfer_ig.inputs.files.text import Text

MAX_DEPTH = 100
_ENTRY = re.compile(
    r"""\s*(?: (?P<comment>\#[^\n]*|```\w*) | (?P<close>\])
             | (?P<key>[^\W\d][\w.-]*) (?: \s*(?P<open>\[) | \s*"(?P<text>[^"]*)"
                                         | \s+(?P<word>[^\s"\[\]]+) )
             | (?P<stray>\S+) | $ )""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&#?\w{1,10};")


def read_gml(text: Text, options: Options, found: Findings) -> Iterator[Rows]:
    document = Document()
    graphs = 0
    for path, entries, line in _lists(b"".join(text.chunks()).decode()):
        if path == ["graph", "node"]:
            # A node that no edge names needs no id.
            node = entries.get("id", f"n-{len(document.labels) + 1}")
            document.add_node(node, entries.get("label") or entries.get("name"), line)
            for key in entries.keys() - {"id"}:
                number = "int" if entries[key].lstrip("-").isdigit() else "real"
                document.set_node_value(node, key, typed(entries[key], number))
        elif path == ["graph", "edge"]:
            document.add_edge(entries.pop("source", None), entries.pop("target", None), False, line)
            for attribute, value in entries.items():
                document.set_value(attribute, value)
        elif path == ["graph"]:
            document.attributes = entries
            if (graphs := graphs + 1) > 1:
                raise bad_line(line, "a second graph begins here: save each in its own file.")
    if not graphs:
        raise InputError("it holds no 'graph [ … ]', so it is not GML.")
    if (directed := document.attributes.get("directed")) is not None:
        if directed not in ("0", "1"):
            raise InputError(f"its key 'directed' is {excerpt(directed)}: make it 0 or 1.")
        found.directed = directed == "1"
    yield document.rows(options, found, states_direction=False)


def _lists(content: str) -> Iterator[tuple[list[str], dict[str, str], int]]:
    """Each bracketed list as it closes: the keys that lead to it, its plain values, its line."""
    content = content.replace("\r\n", "\n").replace("\r", "\n")
    path: list[str] = []
    opened: list[tuple[dict[str, str], int]] = [({}, 1)]
    line, counted_to = 1, 0
    for entry in _ENTRY.finditer(content):
        kind = entry.lastgroup
        if kind == "word":
            opened[-1][0][entry["key"].lower()] = entry["word"]
        elif kind == "text":
            value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), entry["text"])
            opened[-1][0][entry["key"].lower()] = value
        elif kind == "close" and path:
            yield path, *opened.pop()
            path.pop()
        elif kind not in ("comment", None):
            line += content.count("\n", counted_to, entry.end())
            counted_to = entry.end()
            if kind != "open":
                raise bad_line(line, f"{excerpt(entry[0].strip())} is out of place: mend the file.")
            if len(path) == MAX_DEPTH:
                raise bad_line(line, f"its lists lie more than {MAX_DEPTH} deep: mend the file.")
            path.append(entry["key"].lower())
            opened.append(({}, line))
    if path:
        raise bad_line(opened[-1][1], "its '[' never closes, so the file may be truncated.")
