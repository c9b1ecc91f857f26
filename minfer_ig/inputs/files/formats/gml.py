"""GML. igraph's reader takes neither a stream, ids that are text, nor numeric entities."""

import html
import re
from collections.abc import Iterator

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.formats.document import Document, typed
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import STEPS_A_REPORT, Reading, bad_line, excerpt
from minfer_ig.inputs.files.text import Text

MAX_DEPTH = 100
BYTES_A_CHARACTER = 8  # the peak that was measured on NetworkX's files, rounded up
_ENTRY = re.compile(
    r"""\s*(?: (?P<comment>\#[^\n]*|```\w*) | (?P<close>\])
             | (?P<key>[^\W\d][\w.-]*) (?:\s*\#[^\n]*(?=\n))*
                                     (?: \s*(?P<open>\[) | \s*"(?P<text>[^"]*)"
                                         | \s+(?P<word>[^\s"\[\]]+) )
             | (?P<stray>\S+) | $ )""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&#?\w{1,10};")


def read_gml(text: Text, options: Options, found: Findings) -> Reading:
    document = Document()
    graphs = 0
    ways: list[str | None] = []  # each edge's own word on its direction
    content = text.read_all(BYTES_A_CHARACTER).decode().replace("\r\n", "\n").replace("\r", "\n")
    for step, (path, entries, line, end) in enumerate(_lists(content)):
        if step % STEPS_A_REPORT == 0:
            yield end / len(content)
        if path == ["graph", "node"]:
            # A node that no edge names needs no id.
            node = _take(entries, "id") or f"n-{len(document.labels) + 1}"
            named = dict(entries)
            document.add_node(node, _take(named, "label") or _take(named, "name"), line)
            for key, value in entries.items():
                number = "int" if value.lstrip("-").isdigit() else "real"
                document.set_node_value(
                    node, key, str(value) if isinstance(value, _Quoted) else typed(value, number)
                )
        elif path == ["graph", "edge"]:
            document.add_edge(_take(entries, "source"), _take(entries, "target"), False, line)
            ways.append(entries.pop("directed") if entries.get("directed") in ("0", "1") else None)
            for attribute, value in entries.items():
                document.set_value(attribute, value)
        elif path == ["graph"]:
            document.attributes = entries
            if (graphs := graphs + 1) > 1:
                raise bad_line(line, "a second graph begins here: save each in its own file.")
    if not graphs:
        raise InputError("it holds no 'graph [ … ]', so it is not GML.")
    if (directed := _take(document.attributes, "directed")) is not None:
        if directed not in ("0", "1"):
            raise InputError(f"its key 'directed' is {excerpt(directed)}: make it 0 or 1.")
        found.directed = directed == "1"
    document.undirected = [(way or directed) != "1" for way in ways]
    yield document.rows(options, found, states_direction=any(ways))


class _Quoted(str):
    """A value that is text, even if it looks like a number."""


def _take(entries: dict[str, str], key: str) -> str | None:
    """Remove a key of GML's own. Where that is there, 'Source' or 'ID' is a user's attribute."""
    if key not in entries:
        key = next((given for given in entries if given.lower() == key), key)
    return str(entries.pop(key)) if key in entries else None


def _lists(content: str) -> Iterator[tuple[list[str], dict[str, str], int, int]]:
    """Each list as it closes: the keys that lead to it, its plain values, its line, its end."""
    path: list[str] = []
    opened: list[tuple[dict[str, str], int]] = [({}, 1)]
    line, counted_to = 1, 0
    for entry in _ENTRY.finditer(content):
        kind = entry.lastgroup
        if kind == "word":
            opened[-1][0][entry["key"]] = entry["word"]
        elif kind == "text":
            value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), entry["text"])
            opened[-1][0][entry["key"]] = _Quoted(value)
        elif kind == "close" and path:
            yield path, *opened.pop(), entry.end()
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
