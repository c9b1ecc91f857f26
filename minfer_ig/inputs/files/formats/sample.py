"""The sample file, which docs/sampling.md defines. Every version must open for ever."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError, check_choice
from minfer_ig.graphs.edges import EDGE_TYPE, Edges
from minfer_ig.graphs.record import RATE, SEEDS, UNIT, Record
from minfer_ig.inputs.arrays import as_mask, texts
from minfer_ig.inputs.files.cells import Cells
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Rows, bad_line, excerpt
from minfer_ig.inputs.files.text import Text
from minfer_ig.messages import Message, Option, WarningNote

SIGNATURE = "# minfer-ig sample"
# A sample is written in the oldest version that has its unit, so that most releases can read it.
VERSION_OF_UNIT = {"pair": 1, "arc": 1, "bucket": 2, "vertex": 2}
LATEST_VERSION = 3  # any other unit, and edge types
KEYS = ["version", "p", "unit", "directed", "seed"]
TWO_MODE = "two-mode"  # an optional last key, from version 2 on
WARNING = "Warning: "  # begins a note that is a `WarningNote`
END = "# end:"
ENDPOINTS, SIGN = ["source", "target"], "sign"
LAYOUTS = [[*ENDPOINTS, *more] for more in ([], [SIGN], [EDGE_TYPE], [SIGN, EDGE_TYPE])]
ADVICE = re.compile(rf"\b(pass|with) ({'|'.join(field.name for field in fields(Options))})=")
ROWS_AT_ONCE = 1 << 16
RESAVED = (
    "The sample file was saved again by a spreadsheet, which may have changed ids that look like "
    "numbers or dates."
)


def is_sample(head: bytes) -> bool:
    """Also true of a sample with a line put above it, which must not pass for an edge list."""
    return re.search(rb'(^|[\r\n])"?' + SIGNATURE.encode(), head[:4096]) is not None


def sample_text(edges: Edges, names: list[str]) -> Iterator[str]:
    """The text of the file, in pieces."""
    record, version = edges.record, VERSION_OF_UNIT.get(str(edges.record.unit), LATEST_VERSION)
    if edges.edge_types is not None:
        version = LATEST_VERSION
    yield (
        f"{SIGNATURE}\n# version: {version}\n"
        f"# p: {record.rate!r}\n# unit: {record.unit}\n"
        f"# directed: {'true' if edges.directed else 'false'}\n"
        f"# seed: {record.seed_text or 'none'}\n"
    )
    if version > 1 and (by_side := _from_side_to_side(edges)):
        edges = by_side
        yield f"# {TWO_MODE}: true\n"
    for note in edges.notes:
        yield f"# note: {_quoted(WARNING + note if isinstance(note, WarningNote) else note)}\n"
    ids = _spelt(names)
    columns = {"source": (ids, edges.source), "target": (ids, edges.target)}
    if edges.signs is not None:
        columns[SIGN] = _spelt(["0", "1", "-1"]), edges.signs
    if edges.edge_types is not None:
        columns[EDGE_TYPE] = _spelt(edges.edge_type_names), edges.edge_types
    yield "\t".join(columns) + "\n"
    for start in range(0, len(edges.source), ROWS_AT_ONCE):
        cells = [spelt[codes[start : start + ROWS_AT_ONCE]] for spelt, codes in columns.values()]
        yield "\n".join(map("\t".join, zip(*cells, strict=True))) + "\n"
    yield f"{END} {len(edges.source)} rows\n"


def _spelt(names: Sequence[str]) -> np.ndarray:
    return np.array([name if _is_plain(name) else _quoted(name) for name in names], object)


def _from_side_to_side(edges: Edges) -> Edges | None:
    """The same edges with the sources all on one side, if the graph's sides allow that."""
    if edges.sides is None or not len(edges.source):
        return None
    source, target = edges.source, edges.target
    turned = edges.sides[source]
    if (turned == edges.sides[target]).any():
        return None
    if edges.directed:
        return edges if (turned == turned[0]).all() else None
    source, target = np.where(turned, target, source), np.where(turned, source, target)
    return replace(edges, source=source, target=target)


def read_sample(text: Text, options: Options, found: Findings) -> Iterator[Rows]:
    heading: list[str] = []
    columns: list[str] = []
    count, ending = 0, None
    separator = _separator(text.head)
    if separator != "\t" or not re.match(SIGNATURE.encode() + rb"[\r\n]", text.head):
        found.notes.append(RESAVED)
    # Between tabs a quoted cell is a JSON string, unless a spreadsheet has quoted them all.
    for cells in text.cells(separator, quotes=separator != "\t" or text.head.startswith(b'"')):
        while not columns and len(cells):
            row, line, cells = list(filter(None, cells.row(0))), cells.lines[0], cells[1:]
            row = list(map(_unwrapped, row))
            if row[0].startswith("#") or not heading:
                heading.append(row[0])
                continue
            _read_heading(heading, found)
            if (columns := list(map(str.lower, row))) not in LAYOUTS:
                raise bad_line(line, f"{excerpt(row)} is not the sample's line of column names.")
            found.signs.certain = SIGN in columns
            _check_types(columns, options)
        ends = _end_lines(cells)
        last = 0 if ending else ends[0] + 1 if ends.size else len(cells)
        if last < len(cells):
            raise bad_line(
                cells.lines[last],
                "it follows the end of the sample. To join samples, pass them to sample_file.",
            )
        if ends.size:
            ending, cells = _unwrapped(cells.row(last - 1)[0]), cells[:-1]
        count += len(cells)
        if len(cells):
            yield _read_rows(cells, columns)
    if not columns:
        _check_version(heading)
    if ending != f"{END} {count} rows":
        raise InputError(
            f"the sample is truncated or altered: its {count:,} rows are not followed by the line "
            f"'{END} {count} rows'. Copy or write it again."
        )


def _check_types(columns: list[str], options: Options) -> None:
    if options.edge_types is not None and EDGE_TYPE not in columns:
        raise InputError(
            "the sample has no edge types: take it, and write it, with ", Option("edge_types"), "."
        )
    if options.edge_types not in (None, EDGE_TYPE, len(columns) - 1):
        raise InputError(
            f"a sample keeps its edge types under the name {EDGE_TYPE!r}: pass ",
            *(Option("edge_types", EDGE_TYPE), "."),
        )


def _separator(head: bytes) -> str:
    """A tab, unless a spreadsheet has put another between the names of the columns."""
    names = re.search(rb'[\r\n]"?source"?([,;])"?target', head)
    return names[1].decode() if names else "\t"


def _end_lines(cells: Cells) -> np.ndarray:
    """The rows that begin as the last line does, and have no second id."""
    lone = np.flatnonzero(as_mask(pc.equal(cells.column(1), "")))
    return np.array(
        [row for row in lone if cells.row(row)[0].lstrip('"').startswith(END)], np.int64
    )


def _check_version(heading: list[str]) -> None:
    version = re.fullmatch(r"# version: (\d+)", [*heading, "", ""][1])
    if version and version[1] not in map(str, range(1, LATEST_VERSION + 1)):
        raise InputError(
            f"the sample is of format version {version[1]}, and this release reads up to version "
            f"{LATEST_VERSION}: upgrade minfer-ig."
        )


def _read_heading(heading: list[str], found: Findings) -> None:
    _check_version(heading)
    entries = [line.removeprefix("# ").partition(": ")[::2] for line in heading[1:]]
    keys = [key for key, _ in entries if key != "note"]
    if heading[0] != SIGNATURE or keys not in (KEYS, [*KEYS, TWO_MODE]):
        raise InputError("the sample's heading is truncated or altered: copy or write it again.")
    given = dict(entries)
    seeds = "" if given["seed"] == "none" else given["seed"]
    if given["version"] != str(LATEST_VERSION):  # there, whoever uses the record knows the units
        check_choice(UNIT, given["unit"], list(VERSION_OF_UNIT))
    found.record = Record.from_attributes({RATE: given["p"], UNIT: given["unit"], SEEDS: seeds})
    found.directed, found.vertices.two_mode = (
        check_choice(key, given.get(key, "false"), ("true", "false")) == "true"
        for key in ("directed", TWO_MODE)
    )
    for line, (key, value) in enumerate(entries, 2):
        if key == "note":
            found.notes.append(_as_note(_unquoted(value, line)))


def _as_note(text: str) -> str:
    if text.startswith(WARNING):
        return WarningNote(text.removeprefix(WARNING))
    # A note that names an option is advice on the program, which a paper's reader does not need.
    return Message(text, in_print="") if ADVICE.search(text) else text


def _read_rows(cells: Cells, names: list[str]) -> Rows:
    width = len(names)
    columns = [cells.column(index) for index in range(width + 1)]
    wrong = (cells.widths > width + 1) | as_mask(pc.not_equal(columns.pop(), ""))
    for column in columns:
        wrong |= as_mask(pc.equal(column, ""))
    if wrong.any():
        row = np.argmax(wrong)
        raise bad_line(
            cells.lines[row],
            f"the row {excerpt(cells.row(row))} does not have {width} cells, so the sample is "
            "truncated or altered: copy or write it again.",
        )
    source, target = (_read_ids(column, cells.lines) for column in columns[:2])
    types = _read_ids(columns[-1], cells.lines) if EDGE_TYPE in names else None
    signs = columns[2] if SIGN in names else None
    return Rows(source, target, cells.lines, signs, edge_types=types)


def _read_ids(cells: pa.Array, lines: np.ndarray) -> pa.Array:
    quoted = pc.starts_with(cells, '"')
    if not quoted.true_count:
        return cells
    ids = map(_read_id, cells.filter(quoted).to_pylist(), lines[as_mask(quoted)])
    return pc.replace_with_mask(cells, quoted, texts(list(ids)))


def _read_id(cell: str, line: int) -> str:
    try:
        return _unquoted(cell, line)
    except InputError:
        if (inner := _unwrapped(cell)) == cell:
            raise
    return _unquoted(inner, line) if inner.startswith('"') else inner


def _unwrapped(cell: str) -> str:
    """A cell without the quotes that a spreadsheet puts round it, and doubles within it."""
    wrapped = re.fullmatch(r'"((?:[^"]|"")*)"', cell)
    return wrapped[1].replace('""', '"') if wrapped else cell


def _is_plain(name: str) -> bool:
    return name.isprintable() and name == name.strip() and name[:1] not in ('"', "#", "")


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())


def _unquoted(cell: str, line: int) -> str:
    try:
        if cell.startswith('"'):
            return json.loads(cell).encode().decode()
    except ValueError:
        pass
    raise bad_line(line, f"{excerpt(cell)} is not a JSON string: write the sample again.")
