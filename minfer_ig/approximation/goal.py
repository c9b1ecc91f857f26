"""When to stop: at a relative standard error, or else at a time."""

import math
import numbers
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from minfer_ig.errors import InputError, invalid
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.motifs.family import Family, find
from minfer_ig.wording import duration, listed


@dataclass(frozen=True)
class Goal:
    """The error to reach, for each of `motifs` or else for the median motif found.

    The time runs from when the goal is made, and anew for a copy made by `dataclasses.replace`.
    """

    error: float
    motifs: tuple[Any, ...]
    seconds: float
    started: float = field(default_factory=time.monotonic, init=False)

    @classmethod
    def requested(cls, error: float, motifs: Any, seconds: float | None) -> "Goal":
        """The goal that a user's options ask for."""
        if not (_is_number(error) and 0 < error < 1):
            raise invalid("error", "a fraction between 0 and 1, such as 0.05 for 5%", error)
        limit = math.inf if seconds is None else check_seconds("seconds", seconds)
        # A NetworkX graph can be iterated too, and is one motif.
        is_one = isinstance(motifs, str) or hasattr(motifs, "edges")
        several = isinstance(motifs, Iterable) and not is_one
        named = () if motifs is None else tuple(motifs) if several else (motifs,)
        if several and not named:
            raise InputError(Option("motifs"), " names no motif: name some, or leave it out.")
        return cls(float(error), named, limit)

    @property
    def seconds_left(self) -> float:
        return self.seconds - (time.monotonic() - self.started)

    def reached(self, family: Family, counts: np.ndarray, standard_errors: np.ndarray) -> float:
        """The relative standard error that is held against `error`; infinite with nothing seen."""
        seen = counts > 0
        relative = np.divide(standard_errors, counts, np.full(len(counts), math.inf), where=seen)
        if not self.motifs:
            return float(np.median(relative[seen])) if seen.any() else math.inf
        indices = [find(family, motif) for motif in self.motifs]
        return max(math.inf if index is None else float(relative[index]) for index in indices)

    def fraction_done(self, reached: float) -> float:
        """For a progress bar. The work needed goes as the inverse square of the error."""
        by_time = 1 - self.seconds_left / self.seconds if 0 < self.seconds < math.inf else 0.0
        return min(max(by_time, (self.error / max(reached, self.error)) ** 2), 1.0)

    def notes(self, family: Family, reached: float) -> list[str]:
        """The warning that the time ran out first, if it did."""
        if reached <= self.error:
            return []
        names = [family[motif].name for motif in self.motifs]
        subject = f"the worst of {listed(names)}" if names[1:] else [*names, "the median motif"][0]
        finding = f"The limit of {self.seconds:g} s ended the work before the standard error was "
        finding += f"{100 * self.error:.3g}%: "
        if math.isinf(reached):
            finding += f"{subject} was never seen" if names else "no motif was seen"
            advice = Message(" It may not occur: see the upper bound, or raise ", Option("seconds"))
        else:
            finding += f"that of {subject} is {100 * reached:.3g}%"
            needed = (self.seconds - self.seconds_left) * (reached / self.error) ** 2
            advice = Message(
                f" The goal needs {duration(max(needed, 1))} or more: raise ",
                Option("seconds"),
                ", or accept a larger ",
                Option("error"),
            )
        return [WarningNote(f"{finding}.", advice, ".", in_print=f"{finding}.")]


def check_seconds(name: str, value: float) -> float:
    if not (_is_number(value) and value >= 0):
        raise invalid(name, "a number of seconds, 0 or more", value)
    return float(value)


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)
