"""A result as a table, CSV, JSON, LaTeX or a chart, with its notes."""

import io
import json
import math
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from minfer_ig.display.spreadsheet import to_csv
from minfer_ig.errors import InputError, SampleWarning
from minfer_ig.messages import WarningNote, spell
from minfer_ig.runtime.saving import write_whole

SUFFIXES = {".csv": "csv", ".json": "json", ".tex": "latex"}
CHART_SUFFIXES = (".pdf", ".svg", ".png")


def tell(what: str, message: str) -> None:
    """One line on standard error. A file's text must not move the terminal's cursor."""
    line = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in message)
    print(f"minfer: {what}: {line}", file=sys.stderr)


@contextmanager
def warnings_told_once() -> Iterator[None]:
    """A warning is issued as soon as it is known, and is among its result's notes again."""
    tell_warning = cache(lambda text: tell("warning", text))
    before, warnings.showwarning = warnings.showwarning, lambda text, *_: tell_warning(str(text))
    try:
        yield
    finally:
        warnings.showwarning = before


def tell_notes(notes: Iterable[str], doubts: Iterable[str] = ()) -> None:
    doubtful = set(doubts)
    for note in notes:
        if isinstance(note, WarningNote) or note in doubtful:
            warnings.warn(spell(note), SampleWarning, stacklevel=1)
        else:
            tell("note", spell(note))


def chosen_format(arguments: Namespace, default: str = "table") -> str:
    return arguments.format or SUFFIXES.get(Path(arguments.output).suffix.lower(), default)


def placement(arguments: Namespace) -> dict[str, Any]:
    return {"caption": arguments.caption, "label": arguments.label, "wide": arguments.wide}


def show(result: Any, arguments: Namespace, facts: dict[str, Any], **options: Any) -> None:
    """`facts` go into JSON beside the rows; `options` to the result's own tables."""
    format = chosen_format(arguments)
    # CSV and JSON hold every row, in the order of the family.
    unranked = {name: value for name, value in options.items() if name != "top"}
    if format == "json":
        rows = _records(result.summary(**{k: v for k, v in unranked.items() if k != "of"}))
        text = as_json({**facts, "rows": rows, "notes": result.notes, "warnings": result.warnings})
    elif format == "csv":
        text = result.to_csv(**unranked)
    elif format == "latex":
        text = result.to_latex(**options, **placement(arguments))
    else:
        text = result.to_string(**options)
    tell_notes(result.notes if format in ("csv", "latex") else result.warnings, result.warnings)
    write(text, arguments.output)
    if arguments.chart:
        _draw(result, arguments.chart, unranked)


def show_frame(frame: Any, arguments: Namespace, facts: dict[str, Any], format: str) -> None:
    """A table that is no result, and so has no LaTeX and no chart."""
    if format == "latex" or arguments.chart:
        raise InputError("This table has no LaTeX and no chart: choose table, csv or json.")
    notes, doubts = (frame.attrs.get(name, ()) for name in ("notes", "warnings"))
    if format == "json":
        text = as_json({**facts, "rows": _records(frame), "notes": notes, "warnings": doubts})
    else:
        text = to_csv(frame) if format == "csv" else frame.to_string()
    tell_notes(doubts if format == "json" else notes, doubts)
    write(text, arguments.output)


def write(text: str, path: str) -> None:
    write_whole([text.removesuffix("\n").encode(), b"\n"], path)


def as_json(value: Any) -> str:
    return json.dumps(value, indent=2, ensure_ascii=False, allow_nan=False)


def _draw(result: Any, path: str, options: dict[str, Any]) -> None:
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    picture = io.BytesIO()
    with plt.style.context("minfer_ig.paper"):
        figure = result.plot(**options).figure
        figure.savefig(picture, format=Path(path).suffix[1:].lower())
    plt.close(figure)
    write_whole([picture.getvalue()], path)


def _records(frame: Any) -> list[dict[str, Any]]:
    """Column by column, so that integers stay integers. What is not a number is null."""
    index = [(name, frame.index.get_level_values(name)) for name in frame.index.names]
    names, columns = zip(*index, *frame.items(), strict=True)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [dict(zip(names, map(_finite, row), strict=True)) for row in rows]


def _finite(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value
