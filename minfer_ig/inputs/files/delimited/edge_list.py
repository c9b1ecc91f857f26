"""A table with one edge a row."""

import re
from collections.abc import Iterator
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.inputs.arrays import as_mask, prefixed, texts
from minfer_ig.inputs.files.cells import SPACES, UNCLOSED, Cells
from minfer_ig.inputs.files.delimited.head import (
    COMMENTS,
    SEPARATORS,
    SURE_COMMENTS,
    Head,
    check_columns,
)
from minfer_ig.inputs.files.delimited.header import find_body
from minfer_ig.inputs.files.delimited.layout import WHOLE_FLOAT, Layout, find_layout
from minfer_ig.inputs.files.delimited.size_line import SizeLine
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.formats.sample import SIGNATURE
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import ROUNDED, SHEET_ERRORS, Rows, bad_line, digits_lost, excerpt
from minfer_ig.inputs.files.text import CannotSplit, Text
from minfer_ig.inputs.tables.names import produced
from minfer_ig.inputs.tables.roles import BLANKS, NO_ENDPOINTS, OTHER_ENDPOINTS
from minfer_ig.inputs.tables.values import is_address
from minfer_ig.messages import Message, Option
from minfer_ig.wording import counted

_TOTAL = re.compile(r"(grand )?totals?:?|sum", re.I)
_ROUNDED_BY_R = re.compile(r"\d(\.\d+)?e\+\d\d")  # R writes 100000 as 1e+05
_LISTS = Message(
    " If each row lists a vertex and its neighbours, pass ", Option("format", "adjlist"), "."
)
_RAGGED = Message(
    *(" For rows of any length pass ", Option("source", 0), " and ", Option("target", 1), "."),
    *(_LISTS, " If it lists the neighbours alone, pass ", Option("format", "metis"), "."),
)


def read_edge_list(
    text: Text, head: Head, options: Options, found: Findings, counted_first: bool
) -> Iterator[Rows]:
    # Cytoscape's one column holds both endpoints.
    if not produced(head.rows[0].cells) and head.rows[bool(options.header) :]:
        check_columns(head)
    body = find_body(head, options, found)
    size_line = None
    if options.header is None and not body.names:
        size_line = SizeLine.find(body.rows, counted_first)
    if size_line and text.span:
        raise CannotSplit("its first line may count the others.")
    layout = find_layout(head, body, size_line is not None, options, found)
    first_line = 1
    if text.span and text.span[0]:
        first_line, found.promised_rows = body.after_line + 1, 0
    held = None
    for cells in text.cells(head.separator, line=first_line):
        if len(cells) and cells.lines[0] <= body.after_line:
            cells = cells[cells.lines > body.after_line]
        if size_line and len(cells) and cells.lines[0] <= size_line.line.number:
            held = cells[cells.lines == size_line.line.number]
            cells = cells[cells.lines > size_line.line.number]
        found.tally["Running over several lines, inside quotes: {}."] += cells.folded
        rows = _as_rows(cells, layout, options, found)
        if size_line:
            size_line.watch(rows)
        yield rows
    if size_line and held and size_line.is_edge(found):
        yield _as_rows(held, layout, options, found)


def _as_rows(cells: Cells, layout: Layout, options: Options, found: Findings) -> Rows:
    cells = _without_comments(cells, layout, found)
    endpoints = [cells.column(end) for end in layout.roles.endpoints]
    odd = (cells.widths < layout.least_width) | (cells.widths > layout.most_width)
    for ids in endpoints:
        odd |= pc.binary_length(ids).to_numpy() == 0
    if layout.roles.skips_blanks and b"-" in cells.block:
        odd |= as_mask(pc.equal(endpoints[0], "-"))
    if cells.any_unclosed:
        for end in layout.roles.endpoints:
            odd |= cells.quoting[cells.indices(end)] == UNCLOSED
    heading = "".join(layout.header[layout.roles.endpoints[0] :][:1])
    if heading and heading.encode()[:1] in cells.block:
        odd |= as_mask(pc.equal(endpoints[0], heading))
    if odd.any():
        odd = layout.roles.with_summaries(odd)
        for row in np.flatnonzero(odd):
            odd[row] = not _is_edge(cells, row, layout, found)
        cells, endpoints = cells[~odd], [pc.filter(ids, ~odd) for ids in endpoints]
    roles = layout.roles
    if roles.endpoints[0] == roles.endpoints[1]:
        endpoints = roles.split_endpoints(cells.column, cells.lines)
    elif layout.numeric:
        endpoints = _as_whole_numbers(endpoints, cells.lines, layout, found)
    endpoints = [prefixed(side, ids) for side, ids in zip(layout.sides, endpoints, strict=True)]
    return roles.rows(endpoints, cells.column, cells.lines, options, found)


def _without_comments(cells: Cells, layout: Layout, found: Findings) -> Cells:
    comment = cells.starts_with(*COMMENTS)
    if not comment.any():
        return cells
    comment &= ~cells.starts_with(*map(str.encode, SHEET_ERRORS))
    if layout.tagged:
        bare_mark = np.diff(cells.offsets)[cells.first] == 1
        fits = (cells.widths >= layout.least_width) & (cells.widths <= layout.most_width)
        tags = comment & fits & ~bare_mark & ~cells.starts_with(*SURE_COMMENTS)
        found.tally["Read as edges, though they begin as comments do: {}."] += int(tags.sum())
        comment &= ~tags
    for row in np.flatnonzero(comment):
        if " ".join(cells.row(row)) == SIGNATURE:
            raise bad_line(
                cells.lines[row], "a sample begins here, inside another file: pass each on its own."
            )
    found.tally["Skipped as comments among the edges: {}."] += int(comment.sum())
    return cells[~comment]


def _is_edge(cells: Cells, row: np.integer, layout: Layout, found: Findings) -> bool:
    """Judge a row that is not like the others: an edge, a row to skip, or an error."""
    values, line = cells.row(row), cells.lines[row]
    if values == layout.header:
        found.tally["Skipped as repeats of the header: {}."] += 1
        return False
    ids = [values[end] if end < len(values) else "" for end in layout.roles.endpoints]
    if not all(ids) and _TOTAL.fullmatch(next(filter(None, values))):
        found.tally["Skipped as totals: {}."] += 1
        return False
    fits = layout.least_width <= len(values) <= layout.most_width
    # The summary that ends a flow log holds no address.
    summary = layout.roles.addresses and not any(map(is_address, values))
    if summary or (fits and layout.roles.skips_blanks and set(ids) <= set(BLANKS)):
        found.tally[NO_ENDPOINTS] += 1
        filled = {j for j, cell in enumerate(values) if fits and cell not in BLANKS}
        if OTHER_ENDPOINTS not in found.notes and any(
            map(filled.issuperset, layout.roles.other_pairs)
        ):
            found.notes.append(OTHER_ENDPOINTS)
        return False
    if not all(ids):
        raise bad_line(
            line,
            f"the row {excerpt(values)} lacks an endpoint: mend or remove it.",
            *found.table.if_misread(),
        )
    if any(cells.quoting[cells.first[row] + end] == UNCLOSED for end in layout.roles.endpoints):
        raise bad_line(line, f"the row {excerpt(values)} opens a quote and does not close it.")
    if len(values) < layout.least_width or any(values[layout.most_width :]):
        raise bad_line(
            line,
            f"the row {excerpt(values)} has {counted(len(values), 'cell')} between "
            f"{SEPARATORS.get(layout.separator, 'separators')}, where others have "
            f"{layout.most_width}: mend it, and quote any id that holds the separator.",
            _RAGGED if layout.separator == SPACES else "" if layout.header else _LISTS,
        )
    return True


def _as_whole_numbers(
    endpoints: list[pa.Array], lines: np.ndarray, layout: Layout, found: Findings
) -> list[pa.Array]:
    """Among numbered vertices, undo the spellings that NumPy, pandas and R give to integers."""
    mended = []
    worded = np.zeros(len(endpoints[0]), bool)
    for ids, floats in zip(endpoints, layout.floats, strict=True):
        if not _only_digits(ids):
            spelling = WHOLE_FLOAT if floats else _ROUNDED_BY_R
            coded = ids.dictionary_encode()
            given = coded.dictionary.to_pylist()
            if lost := next(filter(_has_lost_digits, given), None):
                raise bad_line(lines[pc.index(ids, lost).as_py()], "the id ", digits_lost(lost))
            whole = [_whole(name) if spelling.fullmatch(name) else name for name in given]
            if whole != given:
                found.notes[:] = dict.fromkeys(
                    [*found.notes, "Ids written like 7.0 or 1e+05 were read as whole numbers."]
                )
            ids = texts(whole).take(coded.indices)
            worded |= ~as_mask(pc.ascii_is_decimal(ids))
        mended.append(ids)
    found.tally["Holding ids that are not numbers, unlike the first rows: {}."] += int(worded.sum())
    return mended


def _only_digits(ids: pa.Array) -> bool:
    """Of an array that owns all its text. Several times faster than asking cell by cell."""
    text = np.frombuffer(ids.buffers()[2] or b"", np.uint8)
    return text.min(initial=ord("0")) >= ord("0") and text.max(initial=0) <= ord("9")


def _whole(number: str) -> str:
    value = Decimal(number)
    return str(int(value)) if value == int(value) else number


def _has_lost_digits(name: str) -> bool:
    past_float = WHOLE_FLOAT.fullmatch(name) and float(name) >= 2**53
    return bool(past_float or re.fullmatch(ROUNDED, name))
