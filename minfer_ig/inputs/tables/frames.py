"""Tables whose columns have types: those of pandas, pyarrow and polars, and Parquet's."""

import re
import uuid
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.inputs.arrays import as_mask, texts
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import COLUMN_OPTIONS, Options
from minfer_ig.inputs.files.rows import EmptyFile, Rows, bad_line, excerpt
from minfer_ig.inputs.tables.matrix import Entries, matrix_rows, read_cells
from minfer_ig.inputs.tables.names import NEVER_IDS, words
from minfer_ig.inputs.tables.roles import BLANKS, NO_ENDPOINTS, OTHER_ENDPOINTS, Cells, Roles
from minfer_ig.inputs.tables.shape import MAY_BE_MATRIX, Shape, find_matrix
from minfer_ig.inputs.tables.values import (
    HEAD_ROWS,
    is_address,
    is_counter,
    is_number,
    looks_adjacent,
    spelt,
)
from minfer_ig.messages import Option, WarningNote

HEAD_CELLS = 100_000  # of a very wide table, fewer rows are looked at

_UNNAMED = re.compile(r"__index_level_|__null_dask_index__")  # as pandas and Dask save an index

Column = Any  # a pandas Series, or an Arrow array


@dataclass(frozen=True)
class Frame:
    """A table's columns in the order in which pandas would save them: its index comes first."""

    labels: list[Any]  # None for a level of the index that has no name
    columns: list[Column]
    levels: int  # how many of the columns are the index
    fields: list[Any]  # where each column is in an Arrow table: see `arrow_column`

    @classmethod
    def from_pandas(cls, table: Any) -> "Frame":
        import pandas as pd

        index = table.index
        counts = isinstance(index, pd.RangeIndex) and (index.start, index.step) == (0, 1)
        levels = range(0 if counts and index.name is None else index.nlevels)
        columns = [pd.Series(index.get_level_values(level)) for level in levels]
        columns += [column for _, column in table.items()]
        labels = [*(index.names[level] for level in levels), *table.columns.get_level_values(-1)]
        return cls(labels, columns, len(levels), [None] * len(labels))

    @classmethod
    def from_arrow(cls, table: pa.Table) -> "Frame":
        if len(set(table.column_names)) < len(table.column_names):
            raise InputError("it needs a different name for each column.")
        index = [
            field
            for field in (table.schema.pandas_metadata or {}).get("index_columns", [])
            if field in table.column_names or (isinstance(field, dict) and field["name"])
        ]
        fields = [*index, *(name for name in table.column_names if name not in index)]
        names = [field["name"] if isinstance(field, dict) else field for field in fields]
        return cls(names, [arrow_column(table, field) for field in fields], len(index), fields)

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @cached_property
    def names(self) -> list[str]:
        return ["" if _UNNAMED.match(name) else name for name in map(spelt, self.labels)]

    @cached_property
    def head(self) -> list[list[str]]:
        """The first values of each column, as text."""
        rows = min(HEAD_ROWS, max(HEAD_CELLS // max(len(self.columns), 1), 60))
        return [_first_texts(column, rows) for column in self.columns]

    @property
    def has_default_labels(self) -> bool:
        """Whether they count from 0, or are the column_1, … of polars or the f0, … of pyarrow."""
        own = self.names[self.levels :]
        numbers = [re.sub(r"^(column_|f)", "", name) for name in own]
        return own[:1] in (["0"], ["f0"], ["column_0"], ["column_1"]) and is_counter(numbers)

    def all_rows(self) -> list[list[str]]:
        """The names of the columns, and then every row, as text."""
        columns = [_first_texts(column, len(self)) for column in self.columns]
        return [self.names, *map(list, zip(*columns, strict=True))]

    def cells(self, index: int) -> pa.Array:
        return as_cells(self.columns[index])

    def shape(self, whole: bool, options: Options, found: Findings) -> Shape | None:
        """Where the matrix lies, if the table is one. `whole`: the frame has all its rows."""
        if len(self.columns) < 2:
            return None
        rows = list(map(list, zip(*self.head, strict=True)))
        if self.has_default_labels and len(self.columns) - self.levels <= 3 and not options.format:
            values = [row[self.levels :] for row in rows]
            square = len(values) == len(self.columns) - self.levels > 2
            if not (square and all(map(is_number, values[0])) and looks_adjacent(values)):
                return None
            if self.head[: self.levels] != [self.names[1:]]:
                found.notes.append(MAY_BE_MATRIX)
                return None
        whole = whole and len(rows) == len(self)
        options = replace(options, header=True)
        shape = find_matrix([self.names, *rows], whole, options, found, labelled=self.levels > 0)
        if shape and 1 < self.levels != shape.left:  # the outer levels are headings
            header = self.names[self.levels :]
            return Shape(0, self.levels, len(header), header)
        return shape

    def matrix_rows(self, shape: Shape, options: Options, found: Findings) -> Rows:
        labels = _first_texts(self.columns[shape.left - 1], len(self)) if shape.left else []
        # The names of the columns are row 0 of the table that the shape describes.
        indices = range(shape.top, len(self))
        rows = np.array([n for n in indices if not labels or shape.is_vertex(labels[n])], np.int64)
        numbers = np.arange(len(rows))
        parts = [
            read_cells(
                self.cells(shape.left + j).take(rows), numbers, np.full(len(rows), j), rows + 1
            )
            for j in range(shape.columns)
        ]
        entries = Entries.joined(parts)
        entries = entries.where(np.argsort(entries.row, kind="stable"))
        labels = [labels[row] for row in rows] if labels else []
        return matrix_rows(entries, shape, labels, len(rows), options, found)

    def as_edge_list(self, options: Options, found: Findings) -> tuple["Frame", Roles]:
        """The frame less an index that only numbers its rows, and what its columns are for."""
        frame = self._without_unnamed_index()
        names = [
            name or f"level_{j}" if j < frame.levels else name for j, name in enumerate(frame.names)
        ]
        if frame.has_default_labels and not frame.levels:
            labelled: dict[str, Any] = {
                option: frame.names.index(label)
                for option in COLUMN_OPTIONS
                if (label := getattr(options, option)) in frame.names
            }
            names, options = [], replace(options, **labelled)
        roles = Roles.find(names, frame.head, options, found, frame._index_names_rows())
        if names and not found.table.recognised:
            _check_names([names[end] for end in roles.endpoints], frame, roles, found)
        return frame, roles

    def rows(
        self, roles: Roles, column: Cells, lines: np.ndarray, options: Options, found: Findings
    ) -> Rows:
        """A batch of the table that this frame begins."""
        if (kept := edge_rows(roles, column, found)) is not None:
            whole, lines = column, lines[kept]

            def column(index: int) -> pa.Array:
                return whole(index).take(kept)

        if roles.endpoints[0] == roles.endpoints[1]:
            ids = roles.split_endpoints(column, lines)
        else:
            ids = [as_ids(column(end), self.names[end], lines) for end in roles.endpoints]
        return roles.rows(ids, column, lines, options, found)

    def take(self, rows: np.ndarray) -> "Frame":
        return replace(self, columns=[column.take(rows) for column in self.columns])

    def _without_unnamed_index(self) -> "Frame":
        own = self.names[self.levels :]
        could_be_ends = sum(" ".join(words(name)) not in NEVER_IDS for name in own)
        if (len(own) if self.levels == 1 else could_be_ends) < 2:
            return self
        kept = [j for j, name in enumerate(self.names) if name or j >= self.levels]
        labels, columns, fields = (
            [part[j] for j in kept] for part in (self.labels, self.columns, self.fields)
        )
        return Frame(labels, columns, len(kept) - len(own), fields)

    def _index_names_rows(self) -> bool:
        """Whether the index counts the rows, and the two columns after it share their ids."""
        if self.levels != 1 or len(self.columns) < 3 or not is_counter(self.head[0]):
            return False
        measured = " ".join(words(self.names[2])) in NEVER_IDS
        return not measured and bool(set(self.head[1]) & set(self.head[2]))


def _check_names(names: list[str], frame: Frame, roles: Roles, found: Findings) -> None:
    """Names that do not speak of endpoints may be those of a lost matrix, or the first edge."""
    if not len(frame) and len(frame.columns) > 3:
        raise EmptyFile("it has a header and no rows: check what wrote it.")
    if any(name in frame.head[end] for name in names for end in roles.endpoints):
        found.notes.append(
            WarningNote(
                f"The names of the columns, {excerpt(names)}, are also ids: if they are the first "
                "edge, load the table again with no header.",
                in_print="The first edge of the input may have been taken for a header.",
            )
        )


def edge_rows(roles: Roles, column: Cells, found: Findings) -> np.ndarray | None:
    """The rows to keep, if some have neither endpoint and may be skipped: see `NO_ENDPOINTS`."""

    def is_blank(index: int) -> np.ndarray:
        text = pa.types.is_string((cells := column(index)).type)
        return as_mask(pc.is_in(cells, texts(BLANKS)) if text else cells.is_null(nan_is_null=True))

    if not roles.skips_blanks or not (blank := is_blank(roles.endpoints[0])).any():
        return None
    blank = blank & is_blank(roles.endpoints[1])
    if any((blank & ~is_blank(one) & ~is_blank(other)).any() for one, other in roles.other_pairs):
        found.notes.append(OTHER_ENDPOINTS)
    endpoints = list(map(column, roles.endpoints))
    for row in np.flatnonzero(roles.with_summaries(blank) & ~blank):
        blank[row] = not any(is_address(str(own[row].as_py())) for own in endpoints)
    found.tally[NO_ENDPOINTS] += int(blank.sum())
    return np.flatnonzero(~blank)


def arrow_column(table: Any, field: Any, first_row: int = 0) -> pa.Array:
    """A column by its name, or an index that pandas describes as a range and does not store."""
    if isinstance(field, dict):
        return pa.array(field["start"] + field["step"] * (first_row + np.arange(len(table))))
    return table[field]


def as_cells(column: Column) -> pa.Array:
    """A column as an Arrow array of numbers or Booleans, or else of text with no nulls."""
    if not isinstance(column, pa.Array | pa.ChunkedArray):
        try:
            column = pa.array(column, from_pandas=True)
        except (pa.ArrowException, OverflowError, UnicodeError):  # objects of several types
            return texts(
                [text.encode(errors="replace") for text in _first_texts(column, len(column))]
            )
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if isinstance(column, pa.ChunkedArray):
        column = column.combine_chunks()
    if isinstance(column, pa.ExtensionArray):
        column = column.storage
    kind = column.type
    if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_boolean(kind):
        return column
    if kind == pa.binary(16):
        return texts([str(uuid.UUID(bytes=raw)) if raw else "" for raw in column.to_pylist()])
    try:
        if pa.types.is_decimal(kind) and pc.all(pc.equal(pc.floor(column), column)).as_py():
            column = column.cast(pa.decimal256(76, 0))
        return pc.ascii_trim_whitespace(column.cast(pa.string()).fill_null(""))
    except pa.ArrowException:  # lists, bytes that are no text, and the like
        return texts(list(map(spelt, column.to_pylist())))


def as_ids(column: Column, name: str, lines: np.ndarray) -> pa.Array:
    """A column of whole numbers or text, as text."""
    cells = given = as_cells(column)
    if pa.types.is_floating(cells.type):
        exact_below = 2.0 ** {16: 11, 32: 24, 64: 53}[cells.type.bit_width]
        cells = cells.cast(pa.float64())
        whole = pc.and_(pc.equal(pc.floor(cells), cells), pc.less(pc.abs(cells), exact_below))
        cells = pc.if_else(whole, cells, None).cast(pa.int64())
    ids = cells.cast(pa.string()).fill_null("")
    if (missing := as_mask(pc.equal(ids, ""))).any():
        row = int(np.argmax(missing))
        value = given[row].as_py()
        lost = isinstance(value, float) and value % 1 == 0
        raise bad_line(
            lines[row],
            f"the column {excerpt(name)} holds "
            + ("a float so large that digits were lost" if lost else "no whole number or text"),
            ": mend the row, or name other columns with ",
            *(Option("source"), " and ", Option("target"), "."),
        )
    return ids


def _first_texts(column: Column, rows: int) -> list[str]:
    if isinstance(column, pa.Array | pa.ChunkedArray):
        return list(map(spelt, as_cells(column.slice(0, rows)).to_pylist()))
    first = column.iloc[:rows]
    if isinstance(first.dtype, np.dtype) and first.dtype.kind in "iu":
        return list(map(str, first.tolist()))
    return [
        "" if gap else spelt(value)
        for value, gap in zip(first.tolist(), first.isna().tolist(), strict=True)
    ]
