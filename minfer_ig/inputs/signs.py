"""Edge signs, from numbers, symbols or words."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any

import numpy as np

from minfer_ig.errors import InputError

_POSITIVE = (
    "+ pos positive activation activate activates activator activating stimulation stimulates "
    "excitatory up up-regulates upregulation trust friend ally"
)
_NEGATIVE = (
    "- neg negative repression repress represses repressor repressing inhibition inhibit inhibits "
    "inhibitor inhibitory down down-regulates downregulation distrust foe enemy"
)
SIGN_WORDS = dict.fromkeys(_POSITIVE.split(), 1) | dict.fromkeys(_NEGATIVE.split(), -1)

_ACCOUNTANTS_NEGATIVE = re.compile(r"\(([\d.]+)\)|([\d.]+)-")

DROP_UNSIGNED = "read_graph(path, drop_unsigned=True)"


def is_sign_word(text: str) -> bool:
    return _plain(text).rstrip(".") in SIGN_WORDS


def sign_of(value: Any) -> int:
    """1, -1, or 0 for a value that gives no sign."""
    if isinstance(value, str):
        value = _plain(value).replace(",", ".")
        if (word := value.rstrip(".")) in SIGN_WORDS:
            return SIGN_WORDS[word]
        if negative := _ACCOUNTANTS_NEGATIVE.fullmatch(value):
            value = f"-{negative[1] or negative[2]}"
    try:
        number = float(value)
    except OverflowError:
        number = value
    except (TypeError, ValueError):
        return 0
    return (number > 0) - (number < 0)


def signs_or_zero(values: Any) -> np.ndarray:
    """`sign_of` each value."""
    numbers = np.asarray(values)
    if numbers.dtype.kind in "iuf":
        return (numbers > 0).astype(np.int8) - (numbers < 0)
    return np.fromiter(map(sign_of, values), np.int8, len(numbers))


def read_signs(values: Any, describe: Callable[[int], str]) -> np.ndarray:
    """1 or -1 for each value; `describe` names the row of a value that is neither."""
    signs = signs_or_zero(values)
    if not signs.all():
        row = int(np.argmin(signs != 0))
        raise InputError(
            f"The sign of {describe(row)} is {np.asarray(values)[row : row + 1].tolist()[0]!r}, "
            "neither positive nor negative: give it a sign, or drop the edges that have none "
            f"(from a file, with {DROP_UNSIGNED})."
        )
    return signs


def _plain(text: str) -> str:
    return (
        unicodedata.normalize("NFKC", text).strip().replace("−", "-").replace("–", "-").casefold()
    )
