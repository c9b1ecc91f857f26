"""Edge signs, from numbers, symbols or words."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.inputs.tables.names import SIGNS, words
from minfer_ig.messages import Option
from minfer_ig.wording import shortened

_POSITIVE = (
    "+ pos positive activation activate activates activator activating stimulation stimulates "
    "excitatory up trust friend ally"
)
_NEGATIVE = (
    "- neg negative repression repress represses repressor repressing inhibition inhibit inhibits "
    "inhibitor inhibitory down distrust foe enemy"
)
SIGN_WORDS = dict.fromkeys(_POSITIVE.split(), 1) | dict.fromkeys(_NEGATIVE.split(), -1)

_UNITS = dict.fromkeys(map(ord, "$€£¥%"))
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_ACCOUNTANTS_NEGATIVE = re.compile(r"\(([\d.,' ]+)\)|([\d.,' ]+)-")
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}(?:([,.' ’])\d{2,3})?(?:\2\d{2,3})*)(?:[.,](\d+))?")
# SIGNOR's "down-regulates activity", and IntAct's 'psi-mi:"MI:2240"(down-regulates)'.
_REGULATES = re.compile(r"(?:^|[(|])(up|down|positive|negative)(?:ly)?[- _]?regulat")


def names_signs(name: object) -> bool:
    """Whether a column or attribute is named as one of signs."""
    return not SIGNS.isdisjoint(words(name))


def is_dash(value: Any) -> bool:
    """A dash may stand for no value. It is a sign only beside a +, or under a name for signs."""
    return isinstance(value, str) and _plain(value).rstrip(".") == "-"


def shows_plus(values: Iterable[Any]) -> bool:
    return any(isinstance(value, str) and _plain(value).rstrip(".") == "+" for value in values)


def is_sign_word(text: str) -> bool:
    return not _PLAIN_NUMBER.fullmatch(text) and _sign_of_words(_plain(text)) != 0


def grouped_number(text: str) -> str | None:
    """'1,200.5', '1.200,5' and '1 200,5' as '1200.5'. None for other text, and for '1,200'."""
    parts = _GROUPED.fullmatch(_plain(text))
    if not parts or not parts[2] or not parts[1][-3:].isdigit():
        return None
    if not parts[3] and parts[2] in ",." and parts[1].count(parts[2]) == 1:
        return None
    return f"{parts[1].replace(parts[2], '')}.{parts[3] or 0}"


def sign_of(value: Any) -> int:
    """1, -1, or 0 for a value that gives no sign."""
    if isinstance(value, str) and not _PLAIN_NUMBER.fullmatch(value):
        value = _plain(value)
        if sign := _sign_of_words(value):
            return sign
        value = value.translate(_UNITS).strip()
        if negative := _ACCOUNTANTS_NEGATIVE.fullmatch(value):
            value = f"-{negative[1] or negative[2]}"
        value = grouped_number(value) or value.replace(",", ".")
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


def read_signs(values: Any, name: str, describe: Callable[[int], str]) -> np.ndarray:
    """1 or -1 for each value of an attribute; `describe` names the row of one that is neither."""
    signs = signs_or_zero(values)
    if not names_signs(name) and np.asarray(values).dtype.kind not in "iuf":
        signs[[] if shows_plus(values) else list(map(is_dash, values))] = 0
    if not signs.all():
        row = int(np.argmin(signs != 0))
        value = np.asarray(values)[row : row + 1].tolist()[0]
        raise InputError(
            f"The sign of {describe(row)} is {shortened(repr(value))}, neither positive nor "
            "negative: give it a sign, or drop the edges that have none (from a file, by reading "
            "it with ",
            *(Option("drop_unsigned", True), ")."),
        )
    return signs


def _sign_of_words(text: str) -> int:
    ways = {SIGN_WORDS[way] for way in _REGULATES.findall(text)}
    return SIGN_WORDS.get(text.rstrip("."), 0) or sum(ways)


def _plain(text: str) -> str:
    return (
        unicodedata.normalize("NFKC", text).strip().replace("−", "-").replace("–", "-").casefold()
    )
