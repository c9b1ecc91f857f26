"""What a type of vertex or edge is called, and the order in which types stand."""

import math
import numbers
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from minfer_ig.messages import WarningNote
from minfer_ig.wording import shortened

_WHOLE_FLOAT = re.compile(r"(-?\d+)\.0+")


def as_text(value: Any) -> str:
    """What tells one id from another: 7, 7.0 and "7" are the same."""
    whole = isinstance(value, numbers.Real) and not isinstance(value, bool) and value % 1 == 0
    return str(int(value) if whole else value)  # type: ignore[call-overload]


def type_name(value: Any) -> str:
    """What tells one type from another: so are "7.0" and Unicode's two spellings of "é"."""
    text = unicodedata.normalize("NFC", as_text(value)).strip()
    return whole[1] if (whole := _WHOLE_FLOAT.fullmatch(text)) else text


def is_missing(value: Any) -> bool:
    """None, NaN, pandas' NA and empty text are no type."""
    if isinstance(value, str):
        return not value.strip()
    if isinstance(value, numbers.Real):
        return value != value
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def sorted_names(values: Iterable[Any]) -> tuple[str, ...]:
    """Each type's name once: numbers by size, then text. So they have one order in every graph."""
    return tuple(sorted({type_name(v) for v in values if not is_missing(v)}, key=_natural))


def notes_on_spelling(names: Iterable[str]) -> list[str]:
    """A warning, if two of these types differ only in letter case, spacing or a number's form."""
    seen: dict[float | str, str] = {}
    for name in names:
        number = _natural(name)[0]
        plain = re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", name).casefold())
        if (twin := seen.setdefault(number if number < math.inf else plain, name)) != name:
            finding = f"{shortened(twin)!r} and {shortened(name)!r} were taken as different types"
            advice = ": if they are one, spell them alike."
            return [WarningNote(finding, advice, in_print=f"{finding}.")]
    return []


def _natural(text: str) -> tuple[float, str]:
    try:
        number = float(text)
    except ValueError:
        return math.inf, text
    return number if math.isfinite(number) else math.inf, text
