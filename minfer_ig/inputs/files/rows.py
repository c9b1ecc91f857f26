"""What every format's reader gives: batches of rows, and errors that name their line."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.messages import Option
from minfer_ig.wording import shortened

MAX_VERTICES = 500_000_000
# A few bytes can declare millions of vertices: past this, only those with edges are kept.
MAX_ISOLATED = 1_000_000
SHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!")
ROUNDED = r"\d([.,]\d{1,9})?E\+(1[1-9]|[2-9]\d)"  # a spreadsheet's spelling of a long number


class EmptyFile(InputError):
    """The file holds nothing but blank lines and comments."""


@dataclass(frozen=True)
class Rows:
    """A batch of edges, their ids as text."""

    source: pa.Array
    target: pa.Array
    lines: np.ndarray
    values: pa.Array | None = None  # what may be signs, as the file spells them
    undirected: np.ndarray | None = None  # in formats where each edge says so for itself
    edge_types: pa.Array | None = None  # as the file spells them
    weight: pa.Array | None = None

    @classmethod
    def valued(
        cls, source: pa.Array, target: pa.Array, lines: np.ndarray, values: Any, **more: Any
    ) -> "Rows":
        """For formats whose edges have one value, with no name: it is the sign and the weight."""
        return cls(source, target, lines, values, weight=values, **more)

    def filter(self, kept: np.ndarray) -> "Rows":
        indices = np.flatnonzero(kept)
        parts: list[Any] = [
            part if part is None else part.take(indices) for part in vars(self).values()
        ]
        return Rows(*parts)


# A reader that has no rows to give for a while yields a fraction instead: how far it has come
# through the bytes that it has read. The caller can then report progress, or stop.
Reading = Iterator[Rows | float]
NO_ROWS = Rows(pa.array([], pa.string()), pa.array([], pa.string()), np.empty(0, np.int64))
STEPS_A_REPORT = 5000


def bad_line(line: int | np.integer, *finding: str | Option) -> InputError:
    """An error on a line. `in_place` puts the file's name before it."""
    return InputError(f"line {line}: ", *finding)


def has_no_columns(format: str) -> InputError:
    both = Option("source"), " and ", Option("target")
    return InputError(f"a {format} file has no columns: leave out ", *both, ".")


def digits_lost(spelling: str) -> str:
    return (
        f"{excerpt(spelling)} is a long number that a spreadsheet or a float has rounded, so "
        "digits were lost: get the table again, and keep its ids as text."
    )


def excerpt(cells: list[str] | str) -> str:
    return repr(shortened(cells if isinstance(cells, str) else " ".join(filter(None, cells))))


def is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 100


def declared_count(text: str, line: int) -> int:
    """A number of vertices that a file announces."""
    if not is_count(text):
        raise bad_line(line, f"{excerpt(text)} is not a number of vertices: mend the line.")
    if int(text) > MAX_VERTICES:
        raise bad_line(
            line,
            f"it declares {int(text):,} vertices, past the limit of {MAX_VERTICES:,}: "
            "mend the line, or save the graph as an edge list.",
        )
    return int(text)


def vertex_numbers(ids: pa.Array, lines: np.ndarray, most: int) -> np.ndarray:
    """Ids that must be numbers from 1 to `most`."""
    digits = pc.and_(pc.ascii_is_decimal(ids), pc.less(pc.binary_length(ids), 19))
    numbers = pc.if_else(digits, ids, "0").cast(pa.int64()).to_numpy()
    if (wrong := np.flatnonzero((numbers < 1) | (numbers > most))).size:
        raise bad_line(
            lines[wrong[0]],
            f"{excerpt(ids[wrong[0]].as_py())} is not a vertex number from 1 to {most:,}: "
            "mend the line.",
        )
    return numbers
