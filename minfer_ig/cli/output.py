"""A result as a table, CSV, JSON or LaTeX, with its notes."""

import json
import math
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from minfer_ig.cli.arguments import in_flags
from minfer_ig.runtime.saving import write_whole

SUFFIXES = {".csv": "csv", ".json": "json", ".tex": "latex"}


def tell(what: str, message: str) -> None:
    """One line on standard error. A file's text must not move the terminal's cursor."""
    line = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in message)
    print(f"minfer: {what}: {line}", file=sys.stderr)


def tell_notes(notes: Iterable[str]) -> None:
    for note in notes:
        tell("note", in_flags(note))


def chosen_format(arguments: Namespace) -> str:
    return arguments.format or SUFFIXES.get(Path(arguments.output).suffix.lower(), "table")


def show(result: Any, arguments: Namespace, facts: dict[str, Any], **options: Any) -> None:
    """`facts` go into JSON beside the rows; `options` to the result's own tables."""
    format = chosen_format(arguments)
    # CSV and JSON hold every row, in the order of the family.
    unranked = {name: value for name, value in options.items() if name != "top"}
    if format == "json":
        rows = _records(result.summary(**unranked))
        text = as_json({**facts, "rows": rows, "notes": list(result.notes)})
    elif format == "csv":
        text = result.to_csv(**unranked)
    else:
        text = (result.to_string if format == "table" else result.to_latex)(**options)
    if format in ("csv", "latex"):
        tell_notes(result.notes)
    write(text, arguments.output)


def write(text: str, path: str) -> None:
    write_whole([text.removesuffix("\n").encode(), b"\n"], path)


def as_json(value: Any) -> str:
    return json.dumps(value, indent=2, ensure_ascii=False, allow_nan=False)


def _records(frame: Any) -> list[dict[str, Any]]:
    """Column by column, so that integers stay integers. What is not a number is null."""
    columns = {frame.index.name: frame.index, **dict(frame.items())}
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, map(_finite, row), strict=True)) for row in rows]


def _finite(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value
