"""The types that vertices can have, as a family holds them."""

import math
import numbers
from collections.abc import Iterable
from typing import Any

from minfer_ig.errors import InputError
from minfer_ig.graphs.codes import MOST_TYPES
from minfer_ig.wording import listed


def as_text(value: Any) -> str:
    """What tells one type, or one id, from another: 7, 7.0 and "7" are the same."""
    whole = isinstance(value, numbers.Real) and not isinstance(value, bool) and value % 1 == 0
    return str(int(value) if whole else value)  # type: ignore[call-overload]


def is_missing(value: Any) -> bool:
    """None, NaN, pandas' NA and empty text are no type."""
    if isinstance(value, str):
        return not value.strip()
    if isinstance(value, numbers.Real):
        return value != value
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def sorted_types(values: Iterable[Any]) -> tuple[Any, ...]:
    """Each type once: numbers by size, then text. So two types have one order in every graph."""
    by_text: dict[str, Any] = {}
    for value in values:
        if not is_missing(value):
            by_text.setdefault(as_text(value), value.item() if hasattr(value, "item") else value)
    if len(by_text) > MOST_TYPES:
        examples = listed([repr(text[:30]) for text in by_text], most=4)
        raise InputError(
            f"There are {len(by_text):,} types ({examples}), and the limit is {MOST_TYPES}: "
            "merge the rare ones into one, such as 'other'."
        )
    return tuple(by_text[text] for text in sorted(by_text, key=_natural))


def _natural(text: str) -> tuple[float, str]:
    try:
        number = float(text)
    except ValueError:
        return math.inf, text
    return number if math.isfinite(number) else math.inf, text
