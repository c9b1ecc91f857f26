"""Errors, notes and warnings name an option as an `Option`, which each interface spells."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any

from minfer_ig.wording import listed

Speller = Callable[[str, Any], str]

THRESHOLD = "Only the edges with "  # begins the note on a threshold, also in a sample file


def as_python(name: str, value: Any) -> str:
    return f"{name}=" if value is ... else f"{name}={value!r}"


_speller: ContextVar[Speller] = ContextVar("speller", default=as_python)


@dataclass(frozen=True)
class Option:
    """An option by its name in Python, and the value to give it if there is one to name."""

    name: str
    value: Any = ...
    bare: bool = False  # the subject of a sentence: "threads", not "threads="

    def spelled(self, speller: Speller) -> str:
        text = speller(self.name, self.value)
        return text.removesuffix("=") if self.bare else text


@dataclass(frozen=True)
class Motifs:
    """The motifs that a note is about. A table of only some motifs names only those."""

    names: tuple[str, ...]
    most: int = 8

    def __str__(self) -> str:
        return listed(self.names, self.most)


class InPython(str):
    """A part of a message that names a function, and that other interfaces leave out."""


Part = str | Option | Motifs


class Message(str):
    """Text with options in it: Message("Pass ", Option("kind", "signed"), ".").

    As a string it is in Python's spelling. Use it as a part of another message, not in an
    f-string, which would forget the options. `in_print` is what a note says to the reader of a
    paper, who has no use for advice on the program; "" leaves the note out there.
    """

    parts: tuple[Part, ...]
    in_print: str | None

    def __new__(cls, *parts: Part, in_print: str | None = None) -> Any:
        flat = tuple(piece for part in parts for piece in getattr(part, "parts", (part,)))
        message = super().__new__(cls, _joined(flat, as_python))
        message.parts, message.in_print = flat, in_print
        return message


class WarningNote(Message):
    """A note that puts its result in doubt, and so is also issued as a warning."""


def narrowed_to(names: Collection[str], note: str) -> str:
    """The note as it bears on these motifs: "" if it is only about others."""
    if not isinstance(note, Message) or not any(isinstance(p, Motifs) for p in note.parts):
        return note
    parts = [
        replace(part, names=tuple(filter(names.__contains__, part.names)))
        if isinstance(part, Motifs)
        else part
        for part in note.parts
    ]
    if not all(part.names for part in parts if isinstance(part, Motifs)):
        return ""
    return type(note)(*parts, in_print=note.in_print and narrowed_to(names, note.in_print))


def spell(text: str) -> str:
    """The plain text of a message, in the spelling that is in force."""
    return _joined(getattr(text, "parts", (text,)), _speller.get())


@contextmanager
def spelling(speller: Speller) -> Iterator[None]:
    """Have errors, warnings and notes name options as your own interface does.

    It holds for the text that this thread reads inside the `with` block.

    Parameters
    ----------
    speller : callable
        Takes an option's name in Python and its value, and returns the words for them. The
        value is ``...`` where the message names the option alone.

    Yields
    ------
    None

    Examples
    --------
    >>> import minfer_ig as mi
    >>> with mi.spelling(lambda name, value: f"--{name}"):
    ...     try:
    ...         mi.count([(1, 2)], threads=0)
    ...     except mi.InputError as error:
    ...         print(error)
    --threads must be a positive integer, not 0.
    """
    token = _speller.set(speller)
    try:
        yield
    finally:
        _speller.reset(token)


def _joined(parts: tuple[Part, ...], speller: Speller) -> str:
    return "".join(
        part.spelled(speller) if isinstance(part, Option) else str(part)
        for part in parts
        if speller is as_python or not isinstance(part, InPython)
    )
