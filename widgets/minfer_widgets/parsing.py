"""What typed text means. A `ValueError` says what was wanted instead."""

import os
import re
from fractions import Fraction


def rate(typed: str) -> float:
    text = typed.replace(" ", "")
    try:
        value = Fraction(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        value = Fraction(0)
    if not (0 < value <= 1 and float(value) > 0):
        raise ValueError("above 0 and at most 1, such as 0.2, 1/8 or 10%")
    return float(value)


def integer(typed: str) -> int:
    if not re.fullmatch(r"\d{1,30}|\d{1,3}(,\d{3})+", typed.strip()):
        raise ValueError("a whole number, 0 or more")
    return int(typed.replace(",", ""))


def number(typed: str) -> float | None:
    try:
        return float(typed) if typed.strip() else None
    except ValueError:
        raise ValueError("a number, such as 5 or 0.5") from None


def column(typed: str) -> str | int:
    """A column's name or, if it is a number, its position."""
    return int(typed) if typed.strip().isdecimal() else typed.strip()


def names(typed: str) -> list[str] | None:
    return [name.strip() for name in typed.split(",") if name.strip()] or None


def separator(typed: str) -> str:
    """A tab cannot be typed into a box, and a space cannot be seen in one."""
    text = re.sub(r"""^(['"])(.+)\1$""", r"\2", typed.strip() or typed)
    return {r"\t": "\t", "tab": "\t", "space": " "}.get(text.lower(), text)


def path(typed: str) -> str:
    """An absolute path, so that the Python which is shown runs in any folder."""
    text = typed.strip().strip("\"'")  # file managers put quotes round a copied path
    return text and os.path.abspath(os.path.expanduser(text))
