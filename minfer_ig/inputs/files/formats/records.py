"""A table as JSON: an object for each row, on a line of its own (JSON Lines) or in a list."""

import json
import re
from collections.abc import Iterator
from functools import cache, partial
from itertools import chain, islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.inputs.arrays import as_mask, texts
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Reading, bad_line, digits_lost
from minfer_ig.inputs.files.text import Text
from minfer_ig.inputs.tables.frames import Frame
from minfer_ig.inputs.tables.names import named_endpoints
from minfer_ig.inputs.tables.roles import OTHER_ENDPOINTS
from minfer_ig.inputs.tables.values import HEAD_ROWS, spelt

BATCH_ROWS = 5000
_WRAPPERS = ("data", "attributes", "metadata", "properties")  # their names are not the columns'
# Past any comments, a whole value on one line, and another that begins on the next.
_LINES = re.compile(rb"(?:\s|(?:#|//|```)[^\n]*\n)*(?:\{[^\n]*\}|\[[^\n]*\])\s*\n\s*[\[{#]")

Path = tuple[str | int, ...]  # the keys that lead to a value
Record = tuple[int, Any]  # a row's line, and its value


def is_json_lines(head: bytes) -> bool:
    return _LINES.match(head) is not None


def json_lines(text: Text) -> Iterator[Record]:
    decode = json.JSONDecoder().decode
    for number, line in enumerate(text.lines(), 1):
        try:
            record = decode(line)
        except (ValueError, RecursionError):
            if not line.strip() or line.lstrip().startswith(("#", "//", "```")):
                continue
            raise bad_line(number, "its JSON is damaged or truncated: mend the line.") from None
        # Neo4j lists all its vertices first.
        if not (type(record) is dict and record.get("type") == "node" and "labels" in record):
            yield number, record


def read_records(records: Iterator[Record], options: Options, found: Findings) -> Reading:
    first = list(islice(records, HEAD_ROWS))
    paths = {name: path for _, record in first for name, path in fields_of(record).items()}
    head = Frame([*paths], [_cells(first, path) for path in paths.values()], 0, [*paths.values()])
    if head.shape(len(first) < HEAD_ROWS, options, found):
        raise InputError("its lines are the rows of a matrix: save it as CSV.")
    head, roles = head.as_edge_list(options, found)

    def column(batch: list[Record], index: int) -> pa.Array:
        path = head.fields[index]
        if index not in roles.endpoints:
            return _cells(batch, path)
        ids = _cells(batch, path, are_ids=True)
        if roles.addresses and options.source is None and pc.equal(ids, "").true_count:
            # nfdump names a flow's address 'src4_addr' or 'src6_addr', by its version.
            twin = _cells(batch, (*path[:-1], str(path[-1]).translate(str.maketrans("46", "64"))))
            ids = pc.if_else(pc.equal(ids, ""), twin, ids)
        # The first rows need not show all the keys.
        bare = (fields_of(batch[row][1]) for row in np.flatnonzero(as_mask(pc.equal(ids, ""))))
        if any(
            map(named_endpoints, {tuple(key for key in own if key not in paths) for own in bare})
        ):
            found.notes.append(OTHER_ENDPOINTS)
        return ids

    records = chain(first, records)
    while batch := list(islice(records, BATCH_ROWS)):
        lines = np.array([line for line, _ in batch])
        yield head.rows(roles, cache(partial(column, batch)), lines, options, found)


def fields_of(record: Any, above: Path = ()) -> dict[str, Path]:
    """The columns of a row. One within an object is named like 'source.ip'."""
    fields: dict[str, Path] = {}
    items = enumerate(record) if isinstance(record, list) else ()
    for key, value in islice(record.items() if isinstance(record, dict) else items, 1000):
        path = (*above, key)
        if isinstance(value, dict) and len(path) < 4:
            fields = fields | {n: p for n, p in fields_of(value, path).items() if n not in fields}
        else:
            steps = [step for step in above if step not in _WRAPPERS]
            fields[".".join(map(str, [*steps, key]))] = path
    return fields


def as_cell(value: Any) -> str:
    return (value if isinstance(value, str) else spelt(value)).encode(errors="replace").decode()


def _cells(batch: list[Record], path: Path, are_ids: bool = False) -> pa.Array:
    values = [record for _, record in batch]
    for key in path:
        if isinstance(key, str):
            values = [own.get(key) if type(own) is dict else None for own in values]
        else:
            values = [own[key] if type(own) is list and key < len(own) else None for own in values]
    kinds = set(map(type, values))
    for (line, _), value in zip(batch, values, strict=True) if are_ids and float in kinds else ():
        if isinstance(value, float) and abs(value) >= 2**53:
            raise bad_line(line, "the id ", digits_lost(str(value)))
    return texts(list(map(str if kinds == {int} else as_cell, values)))
