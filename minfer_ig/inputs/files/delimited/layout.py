"""All that the first rows of an edge list tell about how to read the rest."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from minfer_ig.inputs.files.cells import SPACES
from minfer_ig.inputs.files.delimited.head import Head, Line
from minfer_ig.inputs.files.delimited.header import Body, could_be_names
from minfer_ig.inputs.files.findings import Findings, guess
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import bad_line, excerpt, is_count
from minfer_ig.inputs.files.text import MAX_LINE_BYTES
from minfer_ig.inputs.tables.names import TWINS, is_column_word, named_endpoints
from minfer_ig.inputs.tables.roles import Roles
from minfer_ig.inputs.tables.values import (
    is_address,
    is_counter,
    is_number,
    usual_width,
)
from minfer_ig.messages import Option, WarningNote

WHOLE_FLOAT = re.compile(r"\d{1,30}\.0+|\d(\.\d{1,30})?[eE]\+?\d\d?")

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b\s*(\w*)")
_PROMISE = re.compile(r"# Nodes: \d+ Edges: (\d{1,18})|% (\d{1,18}) \d+ \d+")


@dataclass(frozen=True)
class Layout:
    separator: str
    header: list[str]
    roles: Roles
    least_width: int
    most_width: int
    sides: tuple[str, str]  # prefixes that keep the two numberings of a two-mode graph apart
    numeric: bool  # whether the ids are whole numbers
    floats: tuple[bool, ...]  # whether each endpoint's are all written as floats
    tagged: bool


def find_layout(head: Head, body: Body, sized: bool, options: Options, found: Findings) -> Layout:
    """`sized`: the first row may be the size of the graph."""
    rows = [row for row in body.rows[sized:] if row.cells != body.header]
    konect, sides = _read_comments(head.comments_above(body.rows), found)
    width = _width(body, rows)
    full = [row.cells for row in rows if len(row.filled) > 1]
    widest = max(width, min(max(map(len, full), default=0), 100))
    columns = [[row[j] if j < len(row) else "" for row in full] for j in range(widest)]
    if konect and options.source is None:  # whose endpoints always come first
        options = replace(options, source=0, target=1)
    within = width if options.source is None else None
    roles = Roles.find(body.names, columns, options, found, _quoted_numbers(rows), within)
    endpoints = roles.endpoints
    ids = [columns[end] for end in endpoints]
    _check_first_row(rows, body, endpoints, options, found)
    floats = tuple(bool(cells) and all(map(WHOLE_FLOAT.fullmatch, cells)) for cells in ids)
    numeric = bool(full) and all(
        written or all(re.fullmatch(r"\d+|\d([.,]\d+)?[eE]\+\d\d", cell) for cell in cells)
        for cells, written in zip(ids, floats, strict=True)
    )
    spaced = head.separator == SPACES
    ragged = (spaced and options.source is not None) or (
        not body.header and _has_optional_weights(full, endpoints, numeric)
    )
    may_fall_short = ragged or (not spaced and sorted(endpoints) == [0, 1] and bool(body.names))
    return Layout(
        separator=head.separator,
        header=body.header,
        roles=roles,
        least_width=max(endpoints) + 1 if may_fall_short else width,
        most_width=MAX_LINE_BYTES if ragged else width,
        sides=sides,
        numeric=numeric,
        floats=floats,
        tagged=head.tagged or (bool(body.header) and not numeric and not spaced),
    )


def _width(body: Body, rows: list[Line]) -> int:
    widths = [len(row.cells) for row in rows]
    if body.names and (len(set(widths)) != 1 or widths[0] < len(body.names) or len(rows) < 2):
        return max(len(body.names), 2)
    if len(set(widths)) > 1 and widths[0] > 1 and widths.count(widths[0]) * 2 >= len(widths):
        return widths[0]
    return usual_width(widths)


def _read_comments(comments: list[Line], found: Findings) -> tuple[bool, tuple[str, str]]:
    """Whether this is a KONECT file, whose first line gives its direction; and its sides."""
    remarks = [" ".join(line.filled) for line in comments]
    for remark in remarks:
        if promise := _PROMISE.fullmatch(remark):
            found.promised_rows = int(promise[1] or promise[2])
    konect = next(filter(None, map(_KONECT.match, remarks[:3])), None)
    if konect is None:
        return False, ("", "")
    found.directed = konect[1] == "asym"
    if konect[2] == "dynamic":
        found.notes.append(
            WarningNote("The file records edges added and removed: each was read as an edge.")
        )
    if konect[1] != "bip":
        return True, ("", "")
    found.vertices.two_mode = True
    found.notes.append("The graph is bipartite: its vertices were named 'left 1', 'right 1', ….")
    return True, ("left ", "right ")


def _quoted_numbers(rows: list[Line]) -> bool:
    """R quotes the numbers that it gives to rows."""
    first = [row.cells[0] for row in rows]
    bare = all(row.quoted[0] and not all(row.quoted) for row in rows)
    return bare and len(rows) > 1 and is_counter(first)


def _has_optional_weights(rows: list[list[str]], endpoints: tuple[int, int], numeric: bool) -> bool:
    """Whether some rows go on with numbers that could not be more neighbours."""
    extras = [cell for row in rows for cell in row[2:] if cell]
    return (
        endpoints == (0, 1)
        and {len(row) for row in rows} == {2, 3}
        and all(map(is_number, extras))
        and not (all(map(is_count, extras)) and (numeric or any(is_count(row[1]) for row in rows)))
    )


def _check_first_row(
    rows: list[Line], body: Body, endpoints: tuple[int, int], options: Options, found: Findings
) -> None:
    if not rows or len(rows[0].cells) <= max(endpoints):
        return
    ids = [rows[0].cells[end] for end in endpoints]
    if re.fullmatch(r"\([^()]*", ids[0]) and ")" in "".join(rows[0].cells):
        raise bad_line(
            rows[0].number, "its ids are tuples, which hold the separator: quote or rename them."
        )
    if body.names or options.header is not None or any(is_number(c) or is_address(c) for c in ids):
        return
    if not any(cell in ids for row in rows[1:] for cell in row.cells):
        # Odd, if it has a header's words, or if the other rows nearly all meet one another.
        below = Counter(
            cell for row in rows[1:] for end in endpoints for cell in row.cells[end:][:1]
        )
        lone = sum(all(below[cell] < 2 for cell in row.cells) for row in rows[1:])
        twins = tuple(map(str.lower, ids)) in TWINS and all(len(cell) > 1 for cell in below)
        paired = named_endpoints(ids) and could_be_names(ids, set(below))
        odd = (
            any(map(is_column_word, ids))
            or ((twins or paired) and len(rows) > 1)
            or 10 * (lone + 1) < len(rows)
        )
        read = f"Line {rows[0].number}, {excerpt(rows[0].cells)}, was read as an edge"
        weak = odd and not any(map(is_number, rows[0].cells))
        note = guess(f"{read}: if it is a header", Option("header", True), weak)
        found.notes += [note] * (len(rows) > 2)
        if len(rows) == 1:
            found.table.other_reading = note
