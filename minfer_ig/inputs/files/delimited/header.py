"""Where an edge list's rows begin: past its titles, and its header if it has one."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from minfer_ig.inputs.files.cells import SPACES
from minfer_ig.inputs.files.delimited.head import Head, Line
from minfer_ig.inputs.files.findings import Findings, guess
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import bad_line, excerpt
from minfer_ig.inputs.signs import grouped_number, sign_of
from minfer_ig.inputs.tables.names import is_column_word, named_endpoints, produced, words
from minfer_ig.inputs.tables.values import (
    MISSING,
    are_times,
    is_address,
    is_counter,
    is_number,
    usual_width,
)
from minfer_ig.messages import Option

MAX_TITLE_ROWS = 60
_COUNTED = re.compile(r"(\d{1,20}|[A-Za-z])$")
_UNITLESS = re.compile(r"-?|\(.*\)|\[.*\]")


@dataclass(frozen=True)
class Body:
    """The first rows of edges, and the names of their columns."""

    rows: list[Line]
    names: list[str]  # none, if there is no header
    header: list[str]  # the header as it is written
    after_line: int  # no edge stands on this line or above it


def find_body(head: Head, options: Options, found: Findings) -> Body:
    rows = head.rows
    if options.header is None and {*options.attributes.values()} & {*rows[0].cells}:
        options = replace(options, header=True)
    index = None if options.header is False else _named_header(head, options)
    if index is not None:
        titles, header, body = rows[:index], rows[index], rows[index + 1 :]
    else:
        if len(rows) == 1 and options.header is None:
            _check_only_row(rows[0])
        count = _count_titles(rows)
        titles, header, body = rows[:count], None, rows[count:]
        if options.header is False:
            count -= bool(titles) and _fits(titles[-1], body)
            titles, body = rows[:count], rows[count:]
        elif titles and _fits(titles[-1], body) and _looks_like_header(titles[-1], body):
            header = titles.pop()
            taken = f"Line {header.number}, {excerpt(header.cells)}, was taken as a header"
            below = body[0].cells[:2] if body else [""]
            if not all(is_number(cell) or is_address(cell) for cell in below):
                found.notes.append(guess(f"{taken}: if it is an edge", Option("header", False)))
        elif options.header and body and not (titles and is_number(body[0].cells[0])):
            header, body = body[0], body[1:]
    if header and body and _is_units(body[0], body[1:]):
        titles, body = [*titles, body[0]], body[1:]
    if titles:
        more = f", with {len(titles) - 1} more" if titles[1:] else ""
        found.notes.append(
            f"Line {titles[0].number}, {excerpt(titles[0].cells)}, was skipped as a title{more}."
        )
    after_line = max((line.number for line in [*titles, header] if line), default=0)
    after_line = max(after_line, body[0].number - 1 if body and not header else 0)
    if header is None:
        return Body(body, commented_names(head, body, options), [], after_line)
    if is_counter(header.cells):
        return Body(body, [], header.cells, after_line)
    names = [header.cells[0].lstrip("#% "), *header.cells[1:]]
    return Body(body, [""] * _has_row_names(header, body) + names, header.cells, after_line)


def _check_only_row(row: Line) -> None:
    """A row of words with nothing below it may be a header whose table was lost."""
    if any(is_number(cell) or sign_of(cell) for cell in row.cells):
        return
    if not row.cells[0] or len(row.filled) > 3 or _looks_like_header(row, []):
        raise bad_line(
            row.number,
            f"{excerpt(row.cells)} looks like a header, and no row follows it: check what wrote "
            "the file. If it is an edge, pass ",
            *(Option("header", False), "."),
        )


def _names_endpoints(cells: list[str], options: Options) -> tuple[int, ...] | None:
    if isinstance(options.source, str) and isinstance(options.target, str):
        spelt = [cell.lstrip("#% ").casefold() for cell in cells]
        wanted = [name.strip().casefold() for name in (options.source, options.target)]
        if set(wanted) <= set(spelt):
            return tuple(map(spelt.index, wanted))
    return next(iter(named_endpoints(cells)), None)


def _named_header(head: Head, options: Options) -> int | None:
    """The row that names the two endpoints, as 'source, target' does."""
    rows = head.rows
    width = usual_width(len(row.cells) for row in rows)
    asked = isinstance(options.source, str)
    for index, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if len(row.cells) > 1 and all(map(is_number, row.cells[:2])):
            # pandas numbers the columns that have no names.
            worded = [not any(map(is_number, line.cells[:2])) for line in rows[1:]]
            return 0 if is_counter(row.cells) and len(worded) > 2 and all(worded) else None
        if not (asked or any(map(_could_name_an_endpoint, row.cells[:20])) or produced(row.cells)):
            continue
        if not (endpoints := _names_endpoints(row.cells, options)):
            continue
        body = [line for line in rows[index + 1 :] if line.cells != row.cells]
        if head.separator == SPACES and body and len(row.cells) > width:
            continue
        # A last row has nothing below it, so it is compared with those above.
        others = body or rows[1:index]
        ids = {line.cells[end] for line in others for end in endpoints if end < len(line.cells)}
        names = [row.cells[end] for end in endpoints]
        # In a network of words, these two are still far likelier a header than the first edge.
        usual = index == 0 and list(map(str.casefold, names)) == ["source", "target"]
        if not (asked or usual or could_be_names(names, ids) or _contrasts(row, body)):
            continue
        set_apart = (
            index == 0
            or asked
            or len(set(rows[0].filled)) != width
            or row.number > rows[index - 1].number + 1
            or _contrasts(row, body)
        )
        if set_apart and not any(_is_edge(line, ids) for line in rows[:index]):
            return index
    return None


def _could_name_an_endpoint(cell: str) -> bool:
    sourced = not {"source", "src", "from"}.isdisjoint(words(cell))
    return sourced or is_column_word(cell) or re.fullmatch(r"[ui]|[VXn][012]", cell) is not None


def could_be_names(cells: list[str], ids: set[str]) -> bool:
    """'node1 node2' is an edge where 'node2' or 'node7' stands below it."""
    stems = {_COUNTED.sub("", cell) for cell in cells if re.search(r"[\dA-Zabuvij]$", cell)}
    series = any(_COUNTED.sub("", cell) in stems - {""} for cell in ids)
    letters = any(len(cell) == 1 for cell in cells) and any(
        len(cell) == 1 and cell.isalpha() for cell in ids
    )
    genes = any(re.fullmatch(r"[A-Z]{2,}\d", cell) and not is_column_word(cell) for cell in cells)
    return not (series or letters or genes or ids.intersection(cells))


def _is_edge(row: Line, ids: set[str]) -> bool:
    return any(cell in ids and not is_number(cell) for cell in row.filled[:2] + row.filled[-1:])


def _count_titles(rows: list[Line]) -> int:
    """How many of the first rows are not edges."""
    width = usual_width(len(row.cells) for row in rows)
    later = rows[len(rows) // 2 + 1 :]
    numbered = bool(later) and all(all(map(is_number, row.cells[:2])) for row in later)
    most = min(len(rows) - 1, MAX_TITLE_ROWS)
    for index, row in enumerate(rows[:most]):
        below = [line for line in rows[index + 1 :] if line.cells != row.cells]
        ids = {cell for line in below for cell in line.cells}
        if is_number(row.cells[0]) or _is_edge(row, ids):
            return index
        misfit = len(row.cells) != width and (numbered or not any(map(is_number, row.cells[1:3])))
        details = (index > 0 or len(row.filled) < width) and _are_details(rows[index:], ids)
        if not (len(row.filled) == 1 or misfit or details or _looks_like_header(row, below)):
            return index
    return most


def _are_details(rows: list[Line], ids: set[str]) -> bool:
    """Whether a few short rows, such as 'Exported by, Ann', lead up to a blank line."""
    for row, following in pairwise(rows[:7]):
        if len(row.filled) > 2 or _is_edge(row, ids):
            return False
        if following.number > row.number + 1:
            return True
    return False


def _looks_like_header(row: Line, body: list[Line]) -> bool:
    if len(row.filled) < 2:
        return False
    if not row.cells[0] and body and all(line.cells[0] for line in body):
        return True  # an unnamed first column, as R and pandas write it
    ids = {cell for line in body for cell in line.cells}
    worded = all(map(is_column_word, row.filled[:2])) and could_be_names(row.filled[:2], ids)
    wordy = 2 * sum(map(is_column_word, row.filled)) > len(row.filled) > 2
    known = any(endpoints for endpoints, _ in produced(row.cells)) and ids.isdisjoint(row.filled)
    unlike = (wordy and could_be_names(row.filled, ids)) or (known and len(row.filled) > 2)
    return worded or unlike or _contrasts(row, body) or _has_row_names(row, body)


def _contrasts(row: Line, body: list[Line]) -> bool:
    """Whether the row has words only, and one is above numbers, times, addresses or signs."""
    if any(is_number(cell) or is_address(cell) for cell in row.cells):
        return False
    for index, cell in enumerate(row.cells):
        below = [line.cells[index] for line in body[-100:] if index < len(line.cells)]
        below = [value for value in below if value.casefold() not in MISSING or value == "-"]
        if cell.casefold() not in MISSING and not sign_of(cell) and below:
            numbers = sum(
                is_number(value) or is_address(value) or bool(grouped_number(value))
                for value in below
            )
            signs = sum(sign_of(value) != 0 for value in below) if is_column_word(cell) else 0
            if 10 * max(numbers, signs) >= 9 * len(below):
                return True
            if are_times(below) and not any(map(str.isdigit, cell)) and not are_times([cell]):
                return True
    return False


def _fits(header: Line, body: list[Line]) -> bool:
    width = usual_width(len(row.cells) for row in body)
    return len(header.filled) > 1 and (len(header.cells) == width or _has_row_names(header, body))


def _has_row_names(header: Line, body: list[Line]) -> bool:
    """R's write.table names every column but the first, which holds the rows' own names."""
    if not body or any(len(row.cells) != len(header.cells) + 1 for row in body[:20]):
        return False
    if not any(row.cells[-1] for row in body) or any(map(is_number, header.cells)):
        return False
    first = [row.cells[0] for row in body]
    quoted = header.quoted[0] and all(row.quoted[0] for row in body)
    return len(set(first)) == len(first) and (quoted or (is_counter(first) and len(first) > 2))


def _is_units(row: Line, body: list[Line]) -> bool:
    """Under a header, a row such as '-, -, kg'."""
    unitless = [all(map(_UNITLESS.fullmatch, line.cells[:2])) for line in (row, *body[:1])]
    return unitless == [True, False] and not any(map(is_number, row.cells))


def commented_names(head: Head, body: list[Line], options: Options) -> list[str]:
    """The header that SNAP, STRING, BioGRID and Zeek put in a comment."""
    width = usual_width(len(row.cells) for row in body)
    for line in reversed(head.comments_above(body)[-10:]):
        cells = [line.cells[0].lstrip("#%/ "), *line.cells[1:]]
        for names in (cells, cells[1:] if cells[0] in ("", "fields") else [], cells[0].split()):
            if len(names) == width and _names_endpoints(names, options):
                return names
    return []
