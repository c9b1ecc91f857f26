"""Small pieces of English for notes and error messages."""

from collections.abc import Sequence


def counted(number: int, noun: str) -> str:
    """'1 loop', '2,500 loops'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], most: int = 8, word: str = "and") -> str:
    """'a, b and c', cut short after `most` names."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most} more"
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def shortened(value: object, most: int = 80) -> str:
    """At most so many characters. The middle goes, since ids often differ only at their ends."""
    text = str(value)
    if len(text) <= most:
        return text
    tail = (most - 1) // 2
    return f"{text[: most - 1 - tail]}…{text[len(text) - tail :]}"


def duration(seconds: float) -> str:
    """'3 minutes', '40 hours', '2,000 years': in the largest unit of which there are two."""
    units = {"year": 31_557_600, "day": 86_400, "hour": 3_600, "minute": 60}
    unit, length = next(((u, n) for u, n in units.items() if seconds >= 2 * n), ("second", 1))
    return counted(round(float(f"{seconds / length:.2g}")), unit)
