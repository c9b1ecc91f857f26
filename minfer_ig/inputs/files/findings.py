"""What a reader learns about a file beside its rows."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.graphs.record import Record
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.wording import counted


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
    mirrored: Counter[tuple[str, bool]] = field(default_factory=Counter)  # see `threshold`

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
    printed = f"{text.rpartition(': ')[0]}." if weak else ""
    return (WarningNote if weak else Message)(f"{text}, pass ", option, ".", in_print=printed)


def merged_relations(which: str, *other_remedy: str | Option) -> WarningNote:
    return WarningNote(
        f"The {which} were read as one graph: to tell them apart, pass ",
        *(Option("edge_types", "relation"), *other_remedy, "."),
        in_print="Several relations were taken as one.",
    )


def in_place(error: InputError, name: str, found: Findings) -> InputError:
    """The error, with the name of the input before it."""
    first, *rest = error.args[0].parts
    if isinstance(first, str) and re.match(r"line \d", first):
        return type(error)(f"{name}, {found.line_word}{first.removeprefix('line')}", *rest)
    return type(error)(f"{name}: ", first, *rest)
