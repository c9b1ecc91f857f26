"""Split lines of text into cells, and keep the line that each row came from.

pyarrow's CSV reader has no runs of spaces, comments or ragged rows, and loses line numbers.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.runtime.jit import bare_kernel

SPACES = " "  # as a separator: any run of spaces and tabs
BARE, QUOTED, UNCLOSED = 0, 1, 2

_TAB, _LF, _CR, _DOS_END, _SPACE, _QUOTE, _HASH, _PERCENT, _APOSTROPHE = b"\t\n\r\x1a \"#%'"
_OPEN_BRACE, _CLOSE_BRACE = b"{}"
_NO_CLOSE, _LITERAL, _NEEDS_MORE = -1, -2, -3


@dataclass(frozen=True)
class Cells:
    """The rows of a block of text that hold anything."""

    block: bytes
    text: np.ndarray  # the bytes of all cells, trimmed and unquoted
    offsets: np.ndarray  # where each cell starts; the last cell is an empty spare
    quoting: np.ndarray  # BARE, QUOTED or UNCLOSED, a cell
    first: np.ndarray  # the first cell of each row
    widths: np.ndarray
    lines: np.ndarray
    folded: int  # how many rows run over several lines

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, rows: Any) -> "Cells":
        return replace(
            self, first=self.first[rows], widths=self.widths[rows], lines=self.lines[rows]
        )

    @cached_property
    def strings(self) -> pa.Array:
        buffers = pa.py_buffer(self.offsets), pa.py_buffer(self.text)
        return pa.StringArray.from_buffers(len(self.offsets) - 1, *buffers)

    @property
    def any_unclosed(self) -> bool:
        return self.quoting.max() == UNCLOSED

    def without_first(self, rows: np.ndarray) -> "Cells":
        """The same, but for the first cell of the rows that are marked."""
        return replace(self, first=self.first + rows, widths=self.widths - rows)

    def indices(self, column: int) -> np.ndarray:
        """Each row's cell in this column, or the spare where the row is too short."""
        spare = len(self.offsets) - 2
        column = min(column, spare)
        if self.widths.min(initial=column + 1) > column:
            return self.first + column
        return np.where(self.widths > column, self.first + column, spare)

    def column(self, column: int) -> pa.Array:
        return pc.take(self.strings, self.indices(column), boundscheck=False)

    def row(self, row: int | np.integer) -> list[str]:
        return self.strings.slice(self.first[row], self.widths[row]).to_pylist()

    def after(self, skipped: int) -> tuple[np.ndarray, pa.Array]:
        """All cells but the first few of each row, and the row of each."""
        counts = np.maximum(self.widths - skipped, 0)
        rows = np.repeat(np.arange(len(self)), counts)
        shift = self.first + skipped - (np.cumsum(counts) - counts)
        return rows, self.strings.take(np.arange(len(rows)) + shift[rows])

    def starts_with(self, *marks: bytes) -> np.ndarray:
        """Which rows begin, outside quotes, with one of these."""
        found = np.zeros(len(self), bool)
        if not any(mark[:1] in self.block for mark in marks):
            return found
        starts = self.offsets[self.first]
        leading = np.zeros(256, bool)
        leading[[mark[0] for mark in marks]] = True
        rows = np.flatnonzero(leading[self.text[starts]])
        rows = rows[self.quoting[self.first[rows]] == BARE]
        lengths = self.offsets[self.first[rows] + 1] - starts[rows]
        for mark in marks:
            alike = rows[lengths >= len(mark)]
            for index, byte in enumerate(mark):
                alike = alike[self.text[starts[alike] + index] == byte]
            found[alike] = True
        return found


def split(
    block: bytes, separator: str, *, line: int = 1, quotes: bool = True, last: bool = True
) -> tuple[Cells, int, int]:
    """The cells of UTF-8 text that ends with a line end, the bytes used and the next line.

    Unless this is the `last` block, a row whose quotes are still open is left for the next.
    """
    data = np.frombuffer(block, np.uint8)
    size = len(data) + 2
    text, quoting = np.empty(size, np.uint8), np.empty(size, np.uint8)
    offsets, first = np.empty(size, np.int32), np.empty(size, np.int32)
    lines = np.empty(size // 2, np.int64)
    stops, blanks = np.zeros(256, bool), np.zeros(256, bool)
    blanks[[_SPACE, _TAB, _DOS_END]] = True
    stops[[_LF, _CR, ord(separator)]] = True
    if spaced := separator == SPACES:
        stops |= blanks
    else:
        blanks[ord(separator)] = False
    used, line, rows, folded = _split(
        data, stops, blanks, spaced, quotes, last, line, text, offsets, quoting, first, lines
    )
    count = first[rows]
    offsets[count + 1], quoting[count] = offsets[count], BARE
    widths = np.diff(first[: rows + 1])
    offsets, quoting = offsets[: count + 2], quoting[: count + 1]
    return (
        Cells(block, text, offsets, quoting, first[:rows], widths, lines[:rows], folded),
        used,
        line,
    )


@bare_kernel
def _split(
    data: np.ndarray,
    stops: np.ndarray,
    blanks: np.ndarray,
    spaced: bool,
    quotes: bool,
    last: bool,
    line: int,
    text: np.ndarray,
    offsets: np.ndarray,
    quoting: np.ndarray,
    first: np.ndarray,
    lines: np.ndarray,
) -> tuple[int, int, int, int]:
    at = filled = cells = rows = folded = 0
    offsets[0] = first[0] = 0
    while at < len(data):
        row_start, row_line = at, line
        # A comment may hold a stray quote. A row that begins with a hashtag is no comment.
        marked = data[at] in (_HASH, _PERCENT)
        tagged = marked and data[at + 1] > _HASH and not stops[data[at + 1]]
        while True:
            while blanks[data[at]]:
                at += 1
            byte, past_ids = data[at], cells - first[rows] >= 2
            if spaced and past_ids and byte == _HASH and stops[data[at + 1]]:
                at = _line_end(data, at)
            if spaced and _ends_line(data[at]):
                break
            close = _LITERAL
            if quotes and byte == _QUOTE:
                may_fold = not spaced and (not marked or (tagged and cells > first[rows]))
                close = _closing_quote(data, at, stops, blanks, may_fold, last)
                if close == _NEEDS_MORE:
                    return row_start, row_line, rows, folded
            if close >= 0:
                at += 1
                while at < close:
                    text[filled] = data[at]
                    filled += 1
                    line += data[at] == _LF or (data[at] == _CR and data[at + 1] != _LF)
                    at += 2 if data[at] == _QUOTE else 1
                at += 1
                while not stops[data[at]]:
                    at += 1
            else:
                whole_until = at
                if past_ids and byte == _OPEN_BRACE and data[at + 1] == _APOSTROPHE:
                    whole_until = _dict_end(data, at)
                while at < whole_until or not stops[data[at]]:
                    text[filled] = data[at]
                    filled += 1
                    at += 1
                while filled > offsets[cells] and blanks[text[filled - 1]]:
                    filled -= 1
            quoting[cells] = QUOTED if close >= 0 else UNCLOSED if close == _NO_CLOSE else BARE
            cells += 1
            offsets[cells] = filled
            if _ends_line(data[at]):
                break
            at += 1
        if filled > offsets[first[rows]]:
            lines[rows] = row_line
            folded += line > row_line
            rows += 1
            first[rows] = cells
        cells = first[rows]
        at += 2 if data[at] == _CR and at + 1 < len(data) and data[at + 1] == _LF else 1
        line += 1
    return at, line, rows, folded


@bare_kernel
def _ends_line(byte: int) -> bool:
    return (byte == _LF) | (byte == _CR)


@bare_kernel
def _line_end(data: np.ndarray, at: int) -> int:
    while not _ends_line(data[at]):
        at += 1
    return at


@bare_kernel
def _dict_end(data: np.ndarray, at: int) -> int:
    """NetworkX ends a row with a Python dict, separators and all."""
    end = _line_end(data, at)
    while data[end - 1] == _SPACE:
        end -= 1
    return end if data[end - 1] == _CLOSE_BRACE else at


@bare_kernel
def _closing_quote(
    data: np.ndarray, at: int, stops: np.ndarray, blanks: np.ndarray, may_fold: bool, last: bool
) -> int:
    """Where the cell's quotes close. A quote that text follows on its line is part of the text."""
    folded = False
    at += 1
    while at < len(data):
        if data[at] == _QUOTE:
            after = at + 1
            if data[after] != _QUOTE:
                while blanks[data[after]] and not stops[data[after]]:
                    after += 1
                return at if stops[data[after]] else _NO_CLOSE if folded else _LITERAL
            at += 1
        elif _ends_line(data[at]):
            if not may_fold:
                return _NO_CLOSE
            folded = True
        at += 1
    return _NO_CLOSE if last else _NEEDS_MORE
