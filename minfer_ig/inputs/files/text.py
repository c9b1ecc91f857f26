"""A file's text, in any encoding, as blocks of UTF-8 and of cells."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.cells import SPACES, Cells, split
from minfer_ig.inputs.files.findings import guess
from minfer_ig.inputs.files.options import is_encoding
from minfer_ig.inputs.files.rows import bad_line
from minfer_ig.messages import Option
from minfer_ig.runtime.memory import require_memory

BLOCK_BYTES = 1 << 20
HEAD_BYTES = 1 << 20
MAX_LINE_BYTES = 16 << 20

NO_BREAK_SPACE = "\xa0".encode()
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
NOT_UTF8 = guess(
    "The file is not UTF-8, so its other bytes were read as Windows-1252: if names look garbled",
    Option("encoding"),
)

Span = tuple[int, int]


class CannotSplit(InputError):
    """The file cannot be read a span at a time."""


class Text:
    """Text that is read once. `head` is its beginning, and `whole` says if that is all of it.

    With a `span` of bytes, the cells are those of the lines that begin within it.
    """

    def __init__(
        self, stream: Any, encoding: str | None, notes: list[str], span: Span | None = None
    ) -> None:
        self.stream, self.notes, self.span = stream, notes, span
        start = stream.read(HEAD_BYTES)
        self.encoding = encoding or _marked_encoding(start)
        self.whole = len(start) < HEAD_BYTES
        self._chunks = self._decoded(chain([start], iter(lambda: stream.read(BLOCK_BYTES), b"")))
        self.head = next(self._chunks)
        if self.whole:
            self.head += b"".join(self._chunks)

    def finish_first_line(self) -> None:
        """Lengthen the head until a line ends in it, or the limit of a line is passed."""
        while b"\n" not in self.head and len(self.head) <= MAX_LINE_BYTES and not self.whole:
            chunk = next(self._chunks, None)
            self.head, self.whole = self.head + (chunk or b""), chunk is None

    def chunks(self) -> Iterator[bytes]:
        if self.span is None:
            return chain([self.head], self._chunks)
        if self.encoding is not None:
            raise CannotSplit("its encoding has to be read from the beginning.")
        return self._decoded(self._span_chunks(*self.span))

    def read_all(self, growth: int) -> bytes:
        """For the formats that are parsed whole, into objects `growth` times their size."""
        held = bytearray()
        for chunk in self.chunks():
            held += chunk
            require_memory(growth * len(held), "Parsing it", "save the graph as an edge list.")
        return bytes(held)

    def lines(self) -> Iterator[str]:
        rest = b""
        for chunk in self.chunks():
            whole, newline, rest = (rest + chunk).rpartition(b"\n")
            yield from whole.decode().split("\n") if newline else ()
            if len(rest) > MAX_LINE_BYTES:
                raise InputError(
                    f"a line is past the limit of {MAX_LINE_BYTES >> 20} MiB: mend it."
                )
        yield rest.decode()

    def cells(self, separator: str, *, line: int = 1, quotes: bool = True) -> Iterator[Cells]:
        rest = b""
        for chunk in self.chunks():
            rest += chunk
            # A CR at the very end may be half of a CRLF.
            cut = max(rest.rfind(b"\n"), rest.rfind(b"\r", 0, len(rest) - 1)) + 1
            block, rest = _tidy(rest[:cut], separator, line), rest[cut:]
            cells, used, line = split(block, separator, line=line, quotes=quotes, last=False)
            yield cells
            rest = block[used:] + rest
            if len(rest) > MAX_LINE_BYTES:
                raise bad_line(
                    line,
                    f"it is longer than the limit of {MAX_LINE_BYTES >> 20} MiB, or opens a "
                    "quote that never closes: mend it.",
                )
        block = _tidy(rest + b"\n", separator, line)
        cells, used, _ = split(block, separator, line=line, quotes=quotes, last=not self.span)
        if used < len(block):
            raise CannotSplit("a quoted cell runs past the end of the span.")
        yield cells

    def _span_chunks(self, start: int, end: int) -> Iterator[bytes]:
        start, end = self._line_start(start), self._line_start(end)
        self.stream.seek(start)
        for at in range(start, end, BLOCK_BYTES):
            yield self.stream.read(min(BLOCK_BYTES, end - at))

    def _line_start(self, at: int) -> int:
        if at == 0:
            return 0
        self.stream.seek(at - 1)
        line = self.stream.readline(MAX_LINE_BYTES)
        if len(line) == MAX_LINE_BYTES:
            raise CannotSplit("its lines do not end in a line feed.")
        return at - 1 + len(line)

    def _decoded(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self.encoding or "utf-8")()
        for chunk in chain(filter(None, chunks), [b""]):
            state = decoder.getstate()
            if self.encoding is None and chunk.isascii() and not state[0]:
                yield chunk
                continue
            try:
                decoded = decoder.decode(chunk, not chunk).encode()
            except UnicodeError:
                if self.encoding is not None:
                    raise InputError(
                        f"it is not whole, valid {self.encoding}: pass its encoding with ",
                        Option("encoding"),
                        ", or save it again.",
                    ) from None
                self.notes.append(NOT_UTF8)
                decoder.setstate(state)
                decoder.errors = "minfer-windows"
                decoded = decoder.decode(chunk, not chunk).encode()
            yield decoded.replace(codecs.BOM_UTF8, b"")  # joined files hold several


def tidy_spaces(block: bytes, separator: str) -> bytes:
    """No-break spaces, as copied from a web page, count as spaces between and around cells."""
    if block.isascii() or NO_BREAK_SPACE not in block:
        return block
    if separator == SPACES:
        return block.replace(NO_BREAK_SPACE, b" ")
    inside = b"[^\r\n" + re.escape(separator.encode()) + b"]"
    return re.sub(b"(?<!%s)\xc2\xa0|\xc2\xa0(?!%s)" % (inside, inside), b" ", block)


def _tidy(block: bytes, separator: str, line: int) -> bytes:
    if (at := block.find(b"\0")) >= 0:
        raise bad_line(
            line + len((block[:at] + b".").splitlines()) - 1,
            "it holds a NUL byte, so the file is damaged or is not text: save it again.",
        )
    return tidy_spaces(block, separator)


def _marked_encoding(start: bytes) -> str | None:
    """The encoding that a file shows or declares. None is UTF-8, with allowance for Windows."""
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0:400:2], start[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 10 * others.count(0) < len(others):
            return encoding
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", start):
        name = declared[1].decode()
        if is_encoding(name) and not name.lower().startswith(("utf", "us-ascii", "ascii")):
            return name
    return None


def _as_windows(error: Any) -> tuple[str, int]:
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("minfer-windows", _as_windows)
