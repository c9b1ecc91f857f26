"""A table with a row for each vertex, which gives the vertices their types."""

from collections.abc import Collection
from typing import Any

from minfer_ig.errors import InputError
from minfer_ig.graphs.type_names import type_name
from minfer_ig.inputs.files.delimited.head import read_head
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.formats import excel, parquet
from minfer_ig.inputs.files.opening import display_name, open_source
from minfer_ig.inputs.files.options import Column, Options
from minfer_ig.inputs.files.reading import binary_format
from minfer_ig.inputs.files.rows import excerpt
from minfer_ig.inputs.files.text import Text
from minfer_ig.inputs.tables.names import (
    ROW_NUMBERS,
    THINGS,
    describe,
    find_column,
    is_column_word,
    words,
)
from minfer_ig.inputs.tables.values import is_counter, usual_width
from minfer_ig.messages import Message, Option

TYPE_WORDS = ("type", "class", "category", "group", "kind", "role", "color", "colour")
NO_TYPE = ("", "NA", "NaN", "nan", "#N/A")


def types_in(path: Any, column: Column, known: Collection[str], notes: list[str]) -> dict[str, str]:
    """See `read_types`."""
    try:
        rows = _rows(path)
        names, rows = _split_header(rows, column, known)
        columns = [list(cells) for cells in zip(*rows, strict=True)]
        ids = _id_column(names, columns, known)
        if column is None:
            column = _type_column(display_name(path), names, len(columns), ids, notes)
        option = Option("types", (display_name(path), column))
        given = columns[find_column(names, len(columns), option, column)]
        types: dict[str, str] = {}
        for vertex, value in zip(columns[ids], map(type_name, given), strict=True):
            if vertex and value not in NO_TYPE and types.setdefault(vertex, value) != value:
                raise InputError(
                    f"the vertex {excerpt(vertex)} has two types, {excerpt(types[vertex])} and "
                    f"{excerpt(value)}: give each vertex one row."
                )
    except InputError as error:
        raise InputError(f"{display_name(path)}: ", error.args[0]) from None
    return types


def _rows(path: Any) -> list[list[str]]:
    """The table's rows, past any titles, all of one length."""
    found = Findings()
    with open_source(path, None, found.notes) as source:
        format = binary_format(source)
        if format == "parquet":
            return parquet.whole_frame(source.seekable()).all_rows()
        if format == "xlsx":
            sheet = excel.sheet_rows(source.seekable(), None, found, of_vertices=True)
            text = excel.as_text(list(sheet), found)
        else:
            text = Text(source.stream, None, found.notes)
        head = read_head(text, Options(separator="\t" if format else None), found)
        remarks = {line.number for line in head.comments}
        rows = [
            cells.row(row)
            for cells in text.cells(head.separator)
            for row in range(len(cells))
            if cells.lines[row] not in remarks and cells.lines[row] >= head.rows[0].number
        ]
    width = usual_width(map(len, rows))
    while rows and sum(map(bool, rows[0])) < 2:
        rows.pop(0)
    if rows and len(rows[0]) == width - 1:  # R gives its column of row names no name
        rows[0].insert(0, "")
    if long := next((row for row in rows if any(row[width:])), None):
        raise InputError(
            f"the row {excerpt(long)} has more cells than the others: quote any that holds the "
            "separator."
        )
    return [(row + [""] * width)[:width] for row in rows]


def _split_header(
    rows: list[list[str]], column: Column, known: Collection[str]
) -> tuple[list[str], list[list[str]]]:
    """A header names no vertex, and none of its cells recurs in the column below it."""
    if not rows or len(rows[0]) < 2:
        raise InputError("a table of vertices needs a column of ids and a column of types.")
    top, *body = rows
    recurs = any(cell and row[index] == cell for row in body for index, cell in enumerate(top))
    worded = not top[0] or any(map(is_column_word, top))
    unknown = top[0] not in known if known else worded or len({row[1] for row in body}) < len(body)
    if body and (isinstance(column, str) or (unknown and not recurs)):
        return top, body
    return [], rows


def _id_column(names: list[str], columns: list[list[str]], known: Collection[str]) -> int:
    """The column that holds most of the graph's ids; else the first past any row numbers."""

    def promise(index: int) -> tuple[int, bool, bool]:
        name = words(names[index]) if names else []
        counts_rows = len(columns) > 2 and " ".join(name) in ROW_NUMBERS and name != ["id"]
        return (
            sum(cell in known for cell in set(columns[index])),
            not (counts_rows and names and is_counter(columns[index])),
            name[-1:] == ["id"] or index == 0 or (bool(name) and THINGS.issuperset(name)),
        )

    return max(range(len(columns)), key=promise)


def _type_column(path: str, names: list[str], width: int, ids: int, notes: list[str]) -> int:
    """The column that is named as types; else the one after the ids."""
    others = [*range(ids + 1, width), *reversed(range(ids))]
    spelt = {j: words(names[j]) for j in others if names}
    others = [j for j in others if spelt.get(j) not in ([], ["label"], ["name"])] or others
    named = [
        (TYPE_WORDS.index(w), len(spelt[j]), j) for j in spelt for w in spelt[j] if w in TYPE_WORDS
    ]
    taken = min(named)[-1] if named else others[0]
    if rest := [names[j] if names else j for j in others if j != taken]:
        remedy = Option("types", (path, rest[0]))
        if names and not named:
            shown = ", ".join(excerpt(names[index]) for index in others[:8])
            finding = f"any of the columns {shown} may hold the types: name one, as in "
            raise InputError(finding, remedy, ".")
        read = f"The types of the vertices were read from {describe(names, taken)}"
        notes.append(Message(f"{read}: for another, pass ", remedy, ".", in_print=f"{read}."))
    return taken
