"""UCINET's DL. igraph's reader takes no two-mode data, half matrix, or file of several matrices."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.inputs.arrays import number_names, texts
from minfer_ig.inputs.files.findings import Findings, merged_relations
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import (
    Rows,
    bad_line,
    declared_count,
    excerpt,
    is_count,
    vertex_numbers,
)
from minfer_ig.inputs.files.text import Text
from minfer_ig.inputs.tables.matrix import (
    Entries,
    read_cells,
    settle_direction,
    two_sides,
)
from minfer_ig.inputs.tables.values import is_number
from minfer_ig.messages import Option
from minfer_ig.wording import listed

BYTES_A_CHARACTER = 65  # the peak that was measured on lists of short ids, rounded up
_WORD = re.compile(r'"([^"]*)"|([^\s,"]+)')
_SETTING = re.compile(r"\b(n[rcm]?|format|diagonal)\b[\s=,:]*(\w+)", re.I)
_LABELS = re.compile(
    r"\b(?:(row|col|level|matrix)\w*[ \t]+)?labels(?:[\s=]+(embedded):?|\s*:)", re.I
)
_LAYOUT = re.compile(r"(f)(?:ull.*|m)|([ul])(?:pper.*|ower.*|h)|([en])(?:dgelist|odelist|l)([12]?)")
_NEXT_SETTING = re.compile(r"^\s*(n[rcm]?\s*=|format\b|diagonal\b)", re.I | re.M)

Line = tuple[int, list[str]]  # its number, and its words


@dataclass
class _Side:
    """The rows of the matrix, or its columns."""

    count: int
    indices: dict[str, int]  # by label
    embedded: bool  # whether the labels stand among the data

    def find(self, words: list[str], lines: np.ndarray) -> np.ndarray:
        if not self.embedded and not (
            words and words[0] in self.indices and not is_count(words[0])
        ):
            return vertex_numbers(texts(words), lines, self.count) - 1
        indices = np.array(
            [self.indices.setdefault(word, len(self.indices)) for word in words], np.int64
        )
        if len(self.indices) > self.count:
            finding = f"it has more labels than the {self.count:,} that are declared: mend it."
            raise bad_line(lines[np.argmax(indices >= self.count)], finding)
        return indices

    def names(self, indices: np.ndarray, prefix: str) -> pa.Array:
        if not self.indices:
            return number_names(indices + 1, prefix)
        return texts([prefix + label for label in self.indices]).take(indices)


def read_dl(text: Text, options: Options, found: Findings) -> Iterator[Rows]:
    content = text.read_all(BYTES_A_CHARACTER).decode().replace("\r\n", "\n").replace("\r", "\n")
    if not (start := re.search(r"\bdata\s*:", content, re.I)):
        raise InputError("it has no line 'data:', so it is truncated or is not UCINET DL.")
    settings, labels, embedded = _read_heading(content[: start.start()])
    layout = _LAYOUT.fullmatch(settings.get("format", "fullmatrix"))
    if layout is None:
        raise InputError(
            f"its format {excerpt(settings['format'])} is not read: save a full matrix."
        )
    height, width = (
        declared_count(settings.get(key) or settings.get("n", ""), 1) for key in ("nr", "nc")
    )
    rows, columns = (
        _Side(
            count,
            _indices(labels.get(side) or labels.get("", ""), count),
            bool({side, ""} & embedded),
        )
        for side, count in (("row", height), ("col", width))
    )
    if height == width and layout[4] != "2" and layout[3]:
        rows.indices = columns.indices = rows.indices or columns.indices
    lines = [
        (number, words)
        for number, line in enumerate(
            content[start.end() :].split("\n"), content.count("\n", 0, start.end()) + 1
        )
        if (words := _words(line))
    ]
    declared = [*rows.indices, *columns.indices]
    lines = _in_one_case(lines, declared, height + width * (height != width), found)
    if layout[3]:
        matrices = _read_lists(lines, rows, columns, weighed=layout[3] == "e")
    else:
        count = declared_count(settings.get("nm", "1"), 1)
        hollow = settings.get("diagonal", "").startswith("a")
        matrices = _read_matrices(lines, rows, columns, count, layout[2], hollow)
    levels = labels.get("level") or labels.get("matrix", "")
    chosen = _choose(matrices, list(_indices(levels, len(matrices))), options, found)
    apart = rows.indices and columns.indices and not rows.indices.keys() & columns.indices.keys()
    two_mode = height != width or layout[4] == "2" or bool(apart)
    if options.edge_types is None:
        yield _as_rows(Entries.joined([*chosen.values()]), rows, columns, two_mode, options, found)
        return
    for name, entries in chosen.items():
        directed, found.directed = found.directed, None
        given = _as_rows(entries, rows, columns, two_mode, options, found)
        # A symmetric matrix was halved, and among arcs its edges go both ways.
        halved = np.full(len(given.lines), found.directed is False)
        found.directed = directed or found.directed
        yield replace(given, edge_types=texts([name] * len(halved)), undirected=halved)


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _in_one_case(lines: list[Line], declared: list[str], count: int, found: Findings) -> list[Line]:
    """UCINET's labels have no case. Where those of other programs have, they number `count`."""
    given = dict.fromkeys(chain(declared, (word for _, words in lines for word in words)))
    labels = [word for word in given if word.lower() != word.upper() and not is_number(word)]
    first = {label.casefold(): label for label in reversed(labels)}
    if len(labels) in (len(first), count):
        return lines
    found.notes.append("Labels that differ only in letter case were taken as one, as in UCINET.")
    return [(line, [first.get(word.casefold(), word) for word in words]) for line, words in lines]


def _read_heading(heading: str) -> tuple[dict[str, str], dict[str, str], set[str]]:
    """Its settings; the text of each list of labels; and the sides whose labels are embedded."""
    plain, *parts = _LABELS.split(heading)
    labels, embedded = {}, set()
    for side, is_embedded, after in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        setting = _NEXT_SETTING.search(after)
        end = 0 if is_embedded else setting.start() if setting else len(after)
        plain += " " + after[end:]
        if is_embedded:
            embedded.add((side or "").lower())
        else:
            labels[(side or "").lower()] = after[:end]
    return dict(_SETTING.findall(plain.lower())), labels, embedded


def _indices(text: str, count: int) -> dict[str, int]:
    """Labels may hold spaces without quotes, where commas or line ends part them."""
    for labels in (_words(text), re.split(r"\s*[,\n]\s*", text.strip()), text.strip().split("\n")):
        if not labels or len(labels) == len(set(labels)) == count:
            return {label.strip(): index for index, label in enumerate(labels)}
    raise InputError(
        f"it needs {count:,} different labels, from {excerpt(text.strip())} on: mend them."
    )


def _read_lists(lines: list[Line], rows: _Side, columns: _Side, weighed: bool) -> list[Entries]:
    """A line holds an edge and its value, or a vertex and its neighbours. '!' ends a matrix."""
    matrices: list[list[Line]] = [[]]
    for line, words in lines:
        if words == ["!"]:
            matrices.append([])
        elif weighed and len(words) > 3:
            raise bad_line(
                line, f"{excerpt(words)} is more than two endpoints and a value: mend it."
            )
        else:
            if len(words) == 1:  # a vertex with no edge
                rows.find(words, np.array([line]))
            value = [*words, "1", "1"][2] if weighed else "1"
            matrices[-1] += [
                (line, [words[0], end, value]) for end in words[1 : 2 if weighed else None]
            ]
    read = []
    for links in [links for links in matrices if links] or [[]]:
        sources, targets, values = ([words[n] for _, words in links] for n in range(3))
        at = np.array([line for line, _ in links], np.int64)
        read.append(
            read_cells(texts(values), rows.find(sources, at), columns.find(targets, at), at)
        )
    return read


def _read_matrices(
    lines: list[Line], rows: _Side, columns: _Side, count: int, half: str | None, hollow: bool
) -> list[Entries]:
    """The values run on from line to line. `half` is 'u' or 'l' for one triangle of each."""
    words = [word for _, line in lines for word in line if word != "!"]
    at = np.array([number for number, line in lines for word in line if word != "!"], np.int64)
    height, width = rows.count, columns.count
    cells = (height * (width + 1) // 2 if half else height * width) - hollow * min(height, width)
    size = cells + rows.embedded * height + columns.embedded * width
    if len(words) != count * size or not cells or (half and height != width):
        raise InputError(
            f"it holds {len(words):,} values and labels, where its heading calls for "
            f"{count * size:,}: it may be truncated."
        )
    given = np.ones((height, width), bool)
    given = np.triu(given) if half == "u" else np.tril(given) if half else given
    row, column = np.nonzero(given & ~np.eye(height, width, dtype=bool) if hollow else given)
    top = columns.embedded * width
    values = top + np.arange(cells) + rows.embedded * (row + 1)
    side = top + np.searchsorted(row, np.arange(height)) + np.arange(height)
    matrices = []
    for start in range(0, len(words), size):
        indices = [
            own.find([words[n] for n in start + labels], at[start + labels])
            if own.embedded
            else np.arange(own.count)
            for own, labels in ((rows, side), (columns, np.arange(width)))
        ]
        if (rows.embedded and len(rows.indices) < height) or (
            columns.embedded and len(columns.indices) < width
        ):
            raise InputError("the labels of its rows or columns repeat: mend them.")
        strings = texts(words[start : start + size]).take(values)
        entries = read_cells(strings, indices[0][row], indices[1][column], at[start + values])
        mirror = entries._replace(row=entries.column, column=entries.row)
        matrices.append(
            Entries.joined([entries, mirror.where(entries.row != entries.column)])
            if half
            else entries
        )
    return matrices


def _choose(
    matrices: list[Entries], names: list[str], options: Options, found: Findings
) -> dict[str, Entries]:
    names = names or [str(n + 1) for n in range(len(matrices))]
    shown, chosen = listed(list(map(excerpt, names))), dict(zip(names, matrices, strict=True))
    if options.sheet is not None:
        chosen = {n: chosen[n] for n in names if n.casefold() == str(options.sheet).casefold()}
    if not chosen:
        raise InputError(f"its matrices are {shown}: name one with ", Option("sheet"), ".")
    if len(chosen) > 1 and options.edge_types is None:
        alone = "; for one alone, ", Option("sheet", names[0][:60])
        found.notes.append(merged_relations(f"matrices {shown}", *alone))
    return chosen


def _as_rows(
    entries: Entries, rows: _Side, columns: _Side, two_mode: bool, options: Options, found: Findings
) -> Rows:
    left, right = found.declare_matrix(square=not two_mode)
    if two_mode:
        if rows.indices and columns.indices:
            first, second = two_sides(list(rows.indices), list(columns.indices), found)
            found.vertices.names = texts(first + second)
        source, target = rows.names(entries.row, left), columns.names(entries.column, right)
        return Rows.valued(source, target, entries.line, pa.array(entries.value))
    if rows.indices and columns.indices:  # which may stand in another order
        indices = [
            rows.indices.setdefault(label, len(rows.indices)) for label in list(columns.indices)
        ]
        entries = entries._replace(column=np.array(indices)[entries.column])
    side = rows if rows.indices else columns
    found.vertices.numbered, found.vertices.names = (
        side.count,
        texts(list(side.indices)) if side.indices else None,
    )
    entries, _ = settle_direction(entries, options, found)
    source, target = side.names(entries.row, ""), side.names(entries.column, "")
    return Rows.valued(source, target, entries.line, pa.array(entries.value))
