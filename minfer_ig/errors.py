"""The library's own error and warning, and the checks that every entry point shares."""

import numbers
import sys
import warnings
from collections.abc import Iterable, Sequence

from minfer_ig.messages import Message, Option, WarningNote, spell


class InputError(ValueError):
    """The input cannot be used. The message gives the finding and the remedy."""

    def __init__(self, *parts: str | Option) -> None:
        super().__init__(Message(*parts))

    def __str__(self) -> str:
        return spell(self.args[0])


class SampleWarning(UserWarning):
    """A result was computed, but should not be taken at face value."""


def warn(message: str) -> None:
    """Issue a `SampleWarning` that points at the user's own line."""
    depth, frame = 1, sys._getframe()
    inside = ("minfer_ig.", "contextlib")
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(inside):
        depth, frame = depth + 1, frame.f_back
    warnings.warn(spell(message), SampleWarning, stacklevel=depth)


def warn_of(notes: Iterable[str]) -> None:
    """Issue the warnings among these notes."""
    for note in notes:
        if isinstance(note, WarningNote):
            warn(note)


def invalid(name: str, wanted: str, value: object) -> InputError:
    """The error "threads must be a positive integer, not 0", in each interface's spelling."""
    return InputError(Option(name, bare=True), f" must be {wanted}, not {value!r}.")


def check_rate(p: object) -> float:
    """Return p as a float if it is a sampling probability."""
    if isinstance(p, bool) or not isinstance(p, numbers.Real) or not 0 < float(p) <= 1:
        raise InputError(
            Option("p", p),
            " is not a sampling probability: pass the share of edges kept, in (0, 1]. For 10%, ",
            Option("p", 0.1),
            ".",
        )
    return float(p)


def check_whole(name: str, value: object, least: int = 1) -> int:
    """Return the option's value if it is a whole number, `least` or more, such as 1e6."""
    if isinstance(value, float) and value.is_integer() and value >= 1e3:
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        wanted = "a positive integer" if least == 1 else f"an integer of at least {least}"
        raise invalid(name, wanted, value)
    return int(value)


def check_draws(draws: object) -> int:
    """Return the number of draws if it can be made."""
    if (number := check_whole("draws", draws)) > 10**15:
        raise invalid("draws", "at most 10¹⁵, which would take years", draws)
    return number


def check_flag(name: str, value: object) -> bool:
    """Return the option's value if it is True or False."""
    if value not in (True, False):
        raise invalid(name, "True or False", value)
    return bool(value)


def check_choice(name: str, value: object, choices: Sequence[str]) -> str:
    """Return the option's value if it is one of the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(
            Option(name, value), f" is not offered: choose from {', '.join(map(repr, choices))}."
        )
    return value
