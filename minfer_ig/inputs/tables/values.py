"""What a cell, or a column of cells, is: a number, a count of the rows, a time, or nothing."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from math import gcd
from typing import Any

import numpy as np

HEAD_ROWS = 500  # all guesses rest on so many rows
MISSING = frozenset(["", "-", ".", "?", "na", "n/a", "#n/a", "nan", "null", "none", "unknown"])

_NUMBER = re.compile(r"[-+−]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_ZERO = re.compile(r"-?0*[.,]?0*(e[-+]0+)?|false", re.I)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)([ruceilyhstbmoa]{1,6}|\.)?"
_TIME = re.compile(
    r"\d{4}[-/]\d\d[-/]\d\d.*|\d\d?/\d\d?/\d{2,4}.*|\d\d?[-.]\d\d?[-.](19|20)\d\d( .*)?"
    rf"|\d\d?:\d\d(:\d\d[.\d]*)?|\d\d?[- ]{_MONTH}[- ]\d{{2,4}}.*|{_MONTH} \d\d?,? \d{{4}}.*",
    re.I,
)
_ADDRESS = re.compile(
    r"(\d{1,3}\.){3}\d{1,3}|(?=.*::|(\w+:){7}\w+$)[\da-f:]{2,39}(\.\d{1,3}){0,3}", re.I
)
_SOCKET = re.compile(r"(?:\w+=)?\[?((?:\d{1,3}\.){3}\d{1,3}|[\da-f:]{2,39})\]?(?:[:.]\w+:?)?", re.I)
_WEEKDAY = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day|\.)?", re.I)


def spelt(value: Any) -> str:
    """A typed value as a file of text would hold it."""
    if isinstance(value, float | np.floating):
        # Past 2⁵³ a float has lost digits, which its spelling must not hide.
        if value != value or (float(value).is_integer() and abs(float(value)) < 2**53):
            return "" if value != value else str(int(value))
    elif isinstance(value, bytes):
        value = value.decode(errors="backslashreplace")
    return "" if value is None else str(value).strip()


def usual_width(widths: Iterable[int]) -> int:
    """The commonest number of cells, 2 or more. Titles come first, so later rows win a tie."""
    counts = Counter(reversed([width for width in widths if width > 1]))
    return counts.most_common(1)[0][0] if counts else 2


def is_number(cell: str) -> bool:
    return len(cell) < 400 and _NUMBER.fullmatch(cell) is not None


def is_zero(cell: str) -> bool:
    return cell.casefold() in MISSING or _ZERO.fullmatch(cell[:100]) is not None


def looks_adjacent(square: list[list[str]]) -> bool:
    """Whether values have a matrix's look: they are binary, symmetric, or 0 on the diagonal."""
    return is_hollow_or_binary(square) or square == list(map(list, zip(*square, strict=False)))


def is_hollow_or_binary(square: list[list[str]]) -> bool:
    cells = [cell for row in square[:50] for cell in row[:50]]
    return all(is_zero(row[n]) for n, row in enumerate(square) if n < len(row)) or all(
        is_zero(cell) or cell.upper() in ("1", "-1", "1.0", "TRUE") for cell in cells
    )


def is_counter(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    return any(cells == [str(n + start) for n in range(len(cells))] for start in (0, 1))


def are_times(cells: list[str]) -> bool:
    """Dates, times of day or weekdays."""
    return bool(cells) and any(all(map(kind.fullmatch, cells)) for kind in (_TIME, _WEEKDAY))


def is_address(cell: str) -> bool:
    """Whether it is an IP address, of version 4 or 6."""
    return len(cell) < 46 and _ADDRESS.fullmatch(cell) is not None


def address_in(cell: str) -> str:
    """The IP address in a cell such as '10.0.0.1:443' or 'src=10.0.0.1', if there is one."""
    parts = _SOCKET.fullmatch(cell[:100])
    return cell if is_address(cell) else parts[1] if parts and is_address(parts[1]) else ""


def are_addresses(cells: list[str]) -> bool:
    """Whether at least half are, since a log may end in a summary. Dashes and 0.0.0.0 are none."""
    given = [cell for cell in cells[:100] if cell not in ("", "-", "0.0.0.0")]
    return 2 * sum(map(bool, map(address_in, given))) >= len(given) > 0


def are_fractions(cells: list[str]) -> bool:
    return all(map(is_number, cells)) and any(
        float(cell.replace(",", ".").replace("−", "-")) % 1 for cell in cells
    )


def common_step(cells: list[str]) -> int:
    """What all differences between these whole numbers are multiples of; 0 for other cells."""
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 20 for cell in cells):
        return 0
    return gcd(*(int(after) - int(before) for before, after in pairwise(cells)))
