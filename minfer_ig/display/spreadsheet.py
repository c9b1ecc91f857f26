"""CSV that a spreadsheet opens without running any of it."""

import os
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.messages import THRESHOLD
from minfer_ig.runtime.saving import write_whole

Destination = str | os.PathLike[str] | None

MEANING = "meaning"  # a last column, which says in words what each row rests on

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_HARMLESS = re.compile(r"[+-]+|[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def with_threshold(frame: Any, notes: Iterable[str]) -> Any:
    """The figures, whose meaning now ends with any threshold that the notes tell of."""
    said = [note[0].lower() + note[1:-1] for note in notes if note.startswith(THRESHOLD)]
    if not said:
        return frame
    before = frame[MEANING] + "; " if MEANING in frame else ""
    return frame.assign(**{MEANING: before + "; ".join(said)})


def to_csv(frame: Any) -> str:
    """A DataFrame with its index, unrounded. Text that would run as a formula gets a leading '."""
    safe = frame.rename(index=defused, columns=defused).rename_axis(
        index=[defused(name) for name in frame.index.names]
    )
    for index, dtype in enumerate(frame.dtypes):
        if dtype.kind not in "biufc":
            # Series.map would turn large integers beside a gap into floats.
            safe.isetitem(index, np.fromiter(map(defused, frame.iloc[:, index]), object))
    # With this ending a lone CR inside a name is quoted too, and cannot start a new row.
    rows = safe.to_csv(lineterminator="\r\n").split('"')
    rows[::2] = [unquoted.replace("\r\n", "\n") for unquoted in rows[::2]]
    return '"'.join(rows)


def save_csv(frame: Any, path: Destination) -> str | None:
    """Write the CSV to the path as UTF-8 or, with no path, return it."""
    text = to_csv(frame)
    if path is None:
        return text
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"The table could not be written to {path!r}: pass the path of a file.")
    write_whole([text.encode(errors="backslashreplace")], path)
    return None


def defused(value: Any) -> Any:
    """A value that no spreadsheet will run as a formula."""
    if isinstance(value, str) and _FORMULA.match(value) and not _HARMLESS.fullmatch(value):
        return f"'{value}"
    return value
