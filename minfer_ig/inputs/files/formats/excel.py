"""Excel workbooks: a sheet is written out as text, and read as any other table."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.delimited import read_table
from minfer_ig.inputs.files.findings import Findings, guess
from minfer_ig.inputs.files.formats.sample import is_sample, read_sample
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import STEPS_A_REPORT, Reading
from minfer_ig.inputs.files.text import Text
from minfer_ig.inputs.tables.names import named_endpoints
from minfer_ig.inputs.tables.values import spelt
from minfer_ig.messages import Option
from minfer_ig.wording import listed

_ABOUT_EDGES = re.compile(r"edge|link|interaction|connection|arcs|ties|adjacency|matrix", re.I)
_ABOUT_OTHERS = re.compile(r"node|vertices|attribute|note|read ?me|legend|about|info|meta", re.I)


def read_workbook(stream: Any, options: Options, found: Findings) -> Reading:
    rows = []
    for row in sheet_rows(stream, options.sheet, found):
        rows.append(row)
        if len(rows) % (STEPS_A_REPORT // 10) == 0:
            yield 1.0
    text = as_text(rows, found)
    read = read_sample if is_sample(text.head) else read_table
    yield from read(text, replace(options, separator="\t"), found)


def sheet_rows(
    stream: Any, sheet: str | None, found: Findings, of_vertices: bool = False
) -> Iterator[list[str]]:
    """The rows of the sheet that is named, or else of the likeliest."""
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            "reading xlsx needs the extra excel: pip install openpyxl defusedxml."
        ) from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no edges
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        yield from _rows(_choose_sheet(book.worksheets, sheet, found, of_vertices))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets out whatever its parts raise
        raise InputError(f"it is not a readable workbook ({error}): save it again.") from None


def as_text(rows: list[list[str]], found: Findings) -> Text:
    """The rows with tabs between their cells."""
    margin = min((next(n for n, cell in enumerate(row) if cell) for row in rows if row), default=0)
    width = max(map(len, rows), default=0)
    table = io.StringIO()
    csv.writer(table, delimiter="\t").writerows(
        [*row, *[""] * (width - len(row))][margin:] for row in rows
    )
    return Text(io.BytesIO(table.getvalue().encode(errors="replace") + b"\n"), None, found.notes)


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs write them wrong
    given = sheet.values
    while True:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            rows = [list(map(spelt, values)) for values in islice(given, 30)]
        if not rows:
            return
        for row in rows:
            while row and not row[-1]:
                row.pop()
            yield row


def _choose_sheet(sheets: list[Any], wanted: str | None, found: Findings, of_vertices: bool) -> Any:
    if wanted is not None:
        likely = [sheet for sheet in sheets if sheet.title.casefold() == str(wanted).casefold()]
    else:
        promise = [_promise(sheet, of_vertices) for sheet in sheets]
        likely = [sheet for sheet, own in zip(sheets, promise, strict=True) if own == max(promise)]
    if len(likely) != 1:
        titles = listed([repr(sheet.title) for sheet in sheets] or ["none"])
        raise InputError(
            f"its sheets are {titles}: name the one with the edges with ", Option("sheet"), "."
        )
    if wanted is None and len(sheets) > 1:
        read = f"The sheet {likely[0].title!r} was read"
        found.notes.append(guess(f"{read}: for another", Option("sheet")))
    return likely[0]


def _promise(sheet: Any, of_vertices: bool) -> tuple[bool, ...]:
    """How much a sheet looks like the one that holds the edges, or the vertices."""
    rows = [row for row in islice(_rows(sheet), 30) if sum(map(bool, row)) > 1]
    of_edges = (
        any(named_endpoints(row) for row in rows[:5]),
        bool(_ABOUT_EDGES.search(sheet.title)),
        not _ABOUT_OTHERS.search(sheet.title),
    )
    return bool(rows), *(sign != of_vertices for sign in of_edges)
