"""Edge signs, from numbers, symbols or words."""

from collections.abc import Callable
from typing import Any

import numpy as np

from minfer_ig.errors import InputError

SIGN_WORDS = {
    **dict.fromkeys(["+", "positive", "activation"], 1),
    **dict.fromkeys(["-", "negative", "repression", "inhibition"], -1),
}


def sign_of(value: Any) -> int:
    """1, -1, or 0 for a value that gives no sign."""
    if isinstance(value, str):
        value = value.strip().replace("−", "-").casefold()
        if value in SIGN_WORDS:
            return SIGN_WORDS[value]
    try:
        number = float(value)
    except (TypeError, ValueError):
        return 0
    return (number > 0) - (number < 0)


def read_signs(values: Any, describe: Callable[[int], str]) -> np.ndarray:
    """1 or -1 for each value; `describe` names the row of a value that is neither."""
    numbers = np.asarray(values)
    if numbers.dtype.kind in "iuf":
        signs = (numbers > 0).astype(np.int8) - (numbers < 0)
    else:
        signs = np.fromiter(map(sign_of, values), np.int8, len(numbers))
    if not signs.all():
        row = int(np.argmin(signs != 0))
        raise InputError(
            f"The sign of {describe(row)} is {numbers[row : row + 1].tolist()[0]!r}, neither "
            "positive nor negative: give it a sign, or drop the edges that have none."
        )
    return signs
