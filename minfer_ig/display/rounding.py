"""Numbers as a reader wants them: no more digits than they deserve, and never a false 0 or 100%."""

import math
import re
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from typing import Any

import numpy as np

MISSING = "–"
WIDEST = 12  # whole digits, beyond which an inexact number has a power of ten
NARROW = 6  # the same, on paper or among larger figures
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
RAISE = str.maketrans("0123456789-", SUPERSCRIPTS)
LOWER = str.maketrans(SUPERSCRIPTS, "0123456789-")
_TO_ASCII = str.maketrans({"−": "-", "–": "-", "≤": "<=", "∞": "inf", "√": "sqrt "})

# A value, its significant digits and the way to round, to text.
Style = Callable[[float, int, str], str]


def exact(value: int, widest: int | None = None) -> str:
    """Every digit of a whole number, unless it has more than `widest`."""
    if widest is not None and value >= 10**widest:
        return number(float(value), widest=widest)
    return f"{int(value):,}"


def number(value: float, digits: int = 3, way: str = ROUND_HALF_EVEN, widest: int = WIDEST) -> str:
    """'1,230', '0.0457' or, with more than `widest` whole digits, '2.73×10¹⁹'."""
    if not math.isfinite(value):
        return MISSING if math.isnan(value) else "−∞" if value < 0 else "∞"
    if value == 0:
        return "0"
    # Twelve digits drop the noise of floats, which rounding up or down would magnify.
    decimal = Decimal(f"{value:.12g}")
    for _ in range(2):  # 9.996 becomes 10.00, and then 10.0
        decimal = decimal.quantize(Decimal(1).scaleb(decimal.adjusted() - digits + 1), way)
    power = decimal.adjusted()
    if -4 <= power < widest:
        return f"{decimal:,f}".replace("-", "−")
    return f"{decimal.scaleb(-power):f}×10{str(power).translate(RAISE)}".replace("-", "−")


def widest_in(*columns: Any, limit: int = WIDEST) -> int | None:
    """A column in which some figure needs a power of ten has them from a million up."""
    values = np.concatenate([np.ravel(each) for each in columns if each is not None]).astype(float)
    return NARROW if (abs(values[np.isfinite(values)]) >= 0.99 * 10**limit).any() else None


def short(value: float, digits: int = 3, widest: int = NARROW) -> str:
    """A number without trailing zeros: '0.5', '1×10⁻⁹'."""
    figure, times, power = number(value, digits, widest=widest).partition("×")
    return (figure.rstrip("0").rstrip(".") if "." in figure else figure) + times + power


def count(
    value: float, digits: int = 3, way: str = ROUND_HALF_EVEN, widest: int | None = None
) -> str:
    """An estimated count: no decimals from 100 up, and at most one below."""
    if not 0 < abs(value) < math.inf:
        return number(value)
    whole_digits = math.floor(math.log10(abs(value))) + 1
    most = whole_digits + 1 if abs(value) < 100 else whole_digits
    return number(value, max(1, min(digits, most)), way, widest or WIDEST)


def percent(fraction: float, digits: int = 3, way: str = ROUND_HALF_EVEN) -> str:
    if math.isnan(fraction):
        return MISSING
    if 0.99 < fraction < 1 - 1e-10:
        digits = max(digits, -math.floor(math.log10(1 - fraction)))
    return f"{number(100 * fraction, digits, way)}%"


def fixed(value: float, decimals: int) -> str:
    if not abs(value) < 1e15:
        return number(value)
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def digits_between(low: float, high: float) -> int:
    """Enough significant digits to tell an interval's bounds apart."""
    if not 0 < high - low < math.inf:
        return 3
    return min(max(3, math.ceil(math.log10(high / (high - low))) + 1), 10)


def with_interval(style: Style, value: float, low: float, high: float) -> tuple[str, str]:
    """A figure and its interval, which is rounded outwards."""
    if math.isnan(low) or math.isnan(high):
        return style(value, 3, ROUND_HALF_EVEN), MISSING
    digits = digits_between(low, high)
    interval = f"{style(low, digits, ROUND_FLOOR)} – {style(high, digits, ROUND_CEILING)}"
    return style(value, digits, ROUND_HALF_EVEN), interval


def plain(cell: str) -> str:
    """A figure in ASCII, which any terminal shows."""
    cell = re.sub(f"×10([{SUPERSCRIPTS}]+)", lambda power: f"e{power[1].translate(LOWER)}", cell)
    return cell.replace(" – ", " to ").translate(_TO_ASCII)


def at_most(style: Style, high: float) -> str:
    return MISSING if math.isnan(high) else f"≤ {style(high, 2, ROUND_CEILING)}"
