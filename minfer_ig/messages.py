"""Errors, notes and warnings name an option as an `Option`, which each interface spells."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

Speller = Callable[[str, Any], str]


def as_python(name: str, value: Any) -> str:
    return f"{name}=" if value is ... else f"{name}={value!r}"


_speller: ContextVar[Speller] = ContextVar("speller", default=as_python)


@dataclass(frozen=True)
class Option:
    """An option by its name in Python, and the value to give it if there is one to name."""

    name: str
    value: Any = ...


class Message(str):
    """Text with options in it: Message("Pass ", Option("kind", "signed"), ".").

    As a string it is in Python's spelling. Use it as a part of another message, not in an
    f-string, which would forget the options. `in_print` is what a note says to the reader of a
    paper, who has no use for advice on the program; "" leaves the note out there.
    """

    parts: tuple[str | Option, ...]
    in_print: str | None

    def __new__(cls, *parts: str | Option, in_print: str | None = None) -> Any:
        flat = tuple(piece for part in parts for piece in getattr(part, "parts", (part,)))
        message = super().__new__(cls, _joined(flat, as_python))
        message.parts, message.in_print = flat, in_print
        return message


class Doubt(Message):
    """A note that puts its result in doubt, as against one that keeps the books."""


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
    >>> with mi.spelling(lambda name, value: f"--{name} {value}"):
    ...     try:
    ...         mi.count([(1, 2)], threads=0)
    ...     except mi.InputError as error:
    ...         print(error)
    --threads 0 will not do: pass a whole number, 1 or more.
    """
    token = _speller.set(speller)
    try:
        yield
    finally:
        _speller.reset(token)


def _joined(parts: tuple[str | Option, ...], speller: Speller) -> str:
    return "".join(
        speller(part.name, part.value) if isinstance(part, Option) else str(part) for part in parts
    )
