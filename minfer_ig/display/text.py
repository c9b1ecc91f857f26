"""Text that is not ours, made fit to show: names that may hold anything, and a result's notes."""

from collections.abc import Iterable

from minfer_ig.messages import Message, WarningNote, spell
from minfer_ig.wording import shortened

LONGEST_WORD, LONGEST_NOTE = 200, 2000

# Where a name such as "030T[E,I,E]" or "wedge (chemical+electrical)" may break.
BETWEEN_TYPES = r"(?<! )(?=\[)|(?<=,)(?=\D)|(?<=\w\+)(?=\w)"

_JOINERS = "\u00a0\u200c\u200d"  # invisible, but some scripts need them


def printable(text: str) -> str:
    """Control characters spelled out: a terminal would obey them, and XML forbids them."""
    return "".join(c if c.isprintable() or c in _JOINERS else repr(c)[1:-1] for c in text)


def name_of(value: object) -> str:
    """A user's id, or other name, on one line."""
    return printable(shortened(value))


def without_types(name: str) -> str:
    """A motif's name before its edge types, in parentheses, and its vertex types, in brackets."""
    return name.partition(" (")[0].partition(" [")[0]


def sentence(note: str) -> str:
    """A note as the interface spells it, with any huge id in it cut short."""
    words = (shortened(word, LONGEST_WORD) for word in spell(note).split(" "))
    return shortened(" ".join(words), LONGEST_NOTE)


def by_weight(notes: Iterable[str]) -> tuple[list[str], list[str]]:
    """The warnings among the notes, and the bookkeeping."""
    notes = list(notes)
    return (
        [note for note in notes if isinstance(note, WarningNote)],
        [note for note in notes if not isinstance(note, WarningNote)],
    )


def headed(heading: str, note: str) -> Message:
    """The note after a heading, such as "July: ". It keeps its weight and its wording for print."""
    printed, weight = in_print(note), WarningNote if isinstance(note, WarningNote) else Message
    return weight(heading, note, in_print=printed and Message(heading, printed))


def in_print(note: str) -> str:
    """A note for the reader of a paper: its own wording for print, or else the note as it is."""
    wording = getattr(note, "in_print", None)
    return note if wording is None else wording
