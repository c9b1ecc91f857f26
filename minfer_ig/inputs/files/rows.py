"""What every format's reader gives: batches of rows, and findings about the whole file."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.record import Record
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.wording import counted, shortened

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


# A reader that has no rows to give for a while yields a share in their place: how far it has come
# through the bytes that it has read. The caller can then report progress, or stop.
Reading = Iterator[Rows | float]
NO_ROWS = Rows(pa.array([], pa.string()), pa.array([], pa.string()), np.empty(0, np.int64))
STEPS_A_REPORT = 5000


@dataclass
class DeclaredVertices:
    """What a file says of its vertices, whether or not they have edges."""

    names: pa.Array | None = None
    numbered: int = 0  # how many it declares by number
    first_number: int = 1
    attributes: dict[str, dict[str, Any]] = field(default_factory=dict)  # by name, then vertex
    two_mode: bool = False  # each row leads from the first of two sides to the second


@dataclass
class ChosenColumns:
    """The columns that were taken from a table, and the doubts about them."""

    endpoints: tuple[int, int] | None = None
    recognised: bool = False  # or named by the caller; else they were guessed
    other_reading: str | None = None  # what to try, if the result looks wrong
    zeros: str | int | None = None  # a column in which 0 may say that a row is no edge

    def if_misread(self) -> tuple[str, ...]:
        """What an error about an id adds, where the columns were guessed."""
        return (" ", self.other_reading) if self.other_reading and not self.recognised else ()


@dataclass
class SignEvidence:
    """Whether the values that were read as signs are signs."""

    origin: str | None = None  # where they were looked for, in words
    certain: bool = False  # by their name or their spelling
    any_negative: bool = False
    dashes_count: bool = False  # as negative signs, and not as missing values


@dataclass
class Findings:
    """What a reader learns beside the rows. It is complete once they have all been read."""

    in_memory: bool = False
    line_word: str = "line"  # what the numbers of its rows count
    directed: bool | None = None
    general_matrix: bool = False  # it is directed only in that its file does not say symmetric
    record: Record = field(default_factory=Record)
    vertices: DeclaredVertices = field(default_factory=DeclaredVertices)
    table: ChosenColumns = field(default_factory=ChosenColumns)
    signs: SignEvidence = field(default_factory=SignEvidence)
    type_names: set[str] = field(default_factory=set)  # a few, and all those that go both ways
    rows: int = 0
    promised_rows: int = 0
    notes: list[str] = field(default_factory=list)
    tally: Counter[str] = field(default_factory=Counter)  # a note with {} for its count of rows

    def absorb(self, other: "Findings") -> None:
        """Add what was found in another part of the same graph."""
        if not self.directed and other.directed is not None:
            self.directed = other.directed
        self.general_matrix |= other.general_matrix
        self.record = other.record
        self.table = other.table if other.table.endpoints else self.table
        self.vertices.two_mode |= other.vertices.two_mode
        self.vertices.attributes = self.vertices.attributes or other.vertices.attributes
        self.signs.origin = self.signs.origin or other.signs.origin
        self.signs.certain |= other.signs.certain
        self.signs.any_negative |= other.signs.any_negative
        self.type_names |= other.type_names
        self.rows += other.rows
        self.promised_rows += other.promised_rows
        self.notes = list(dict.fromkeys(self.notes + other.notes))
        self.tally += other.tally

    def check_alike(self, other: "Findings", both: str, directed: bool | None) -> None:
        """Refuse two parts of one graph that were read differently. `both` names them."""
        if directed is None and bool(self.directed) != bool(other.directed):
            raise InputError(
                f"Only one of {both} says that it is directed: pass ",
                *(Option("directed", True), " or ", Option("directed", False), "."),
            )
        differ = len({self.table.endpoints, other.table.endpoints} - {None}) > 1
        if differ and not (self.table.recognised and other.table.recognised):
            raise InputError(
                f"{both} seem to hold their endpoints in different columns: give the columns' "
                "positions with ",
                *(Option("source"), " and ", Option("target"), "."),
            )

    def declare_matrix(self, square: bool) -> tuple[str, str]:
        """Note that the rows come from a matrix. Gives the prefixes of its rows and columns."""
        self.signs.origin = "the values of the matrix"
        if square:
            return "", ""
        self.vertices.two_mode, self.directed = True, False
        self.notes.append("Rows and columns were read as two different sets of vertices.")
        return "row ", "column "

    def all_notes(self) -> list[str]:
        tallied = [note.format(counted(n, "row")) for note, n in sorted(self.tally.items()) if n]
        if self.rows < self.promised_rows:
            tallied.append(
                WarningNote(
                    f"The file's heading announces {counted(self.promised_rows, 'edge')}, and it "
                    f"holds {self.rows:,}: it may have been cut short."
                )
            )
        return list(dict.fromkeys(self.notes + tallied))


def guess(text: str, option: Option, weak: bool = False) -> Message:
    """A note that says what was assumed, and ends with the option that settles it otherwise."""
    return (WarningNote if weak else Message)(f"{text}, pass ", option, ".", in_print="")


def merged_relations(which: str, *other_remedy: str | Option) -> WarningNote:
    return WarningNote(
        f"The {which} were read as one graph: to tell them apart, pass ",
        *(Option("edge_types", "relation"), *other_remedy, "."),
        in_print="Several relations were taken as one.",
    )


def bad_line(line: int | np.integer, *finding: str | Option) -> InputError:
    """An error on a line. `in_place` puts the file's name before it."""
    return InputError(f"line {line}: ", *finding)


def in_place(error: InputError, name: str, found: Findings) -> InputError:
    """The error, with the name of the input before it."""
    first, *rest = error.args[0].parts
    if isinstance(first, str) and re.match(r"line \d", first):
        return type(error)(f"{name}, {found.line_word}{first.removeprefix('line')}", *rest)
    return type(error)(f"{name}: ", first, *rest)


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


def folded(ids: pa.Array) -> pa.Array:
    """The ids in lower case."""
    return pc.utf8_lower(pc.utf8_upper(ids))  # some letters have two small forms


def as_mask(flags: pa.Array) -> np.ndarray:
    return flags.to_numpy(zero_copy_only=False)


def texts(values: object) -> pa.Array:
    return pa.array(values, pa.string())


def number_names(numbers: np.ndarray, prefix: str = "") -> pa.Array:
    return prefixed(prefix, pa.array(numbers).cast(pa.string()))


def prefixed(prefix: str, ids: pa.Array) -> pa.Array:
    return pc.binary_join_element_wise(prefix, ids, "") if prefix else ids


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


def as_numbers(cells: pa.Array) -> np.ndarray:
    """Each cell as a float, or NaN."""
    try:
        return cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:
        cells = pc.replace_substring(pc.replace_substring(cells, ",", "."), "−", "-")
        numeric = pc.match_substring_regex(cells, r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$")
        return pc.if_else(numeric, cells, "nan").cast(pa.float64()).to_numpy()
