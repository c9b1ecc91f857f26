"""Pajek networks. igraph's reader gives one direction to a file that holds arcs and edges."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import SIDE
from minfer_ig.inputs.arrays import as_mask, as_numbers, number_names, texts
from minfer_ig.inputs.files.cells import SPACES, Cells
from minfer_ig.inputs.files.findings import Findings, merged_relations
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import (
    MAX_ISOLATED,
    Rows,
    bad_line,
    declared_count,
    excerpt,
    vertex_numbers,
)
from minfer_ig.inputs.files.text import Text

LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
# A project file goes on with these, each with a *Vertices line of its own.
EXTRAS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(text: Text, options: Options, found: Findings) -> Iterator[Rows]:
    network = _Network(found, typed=options.edge_types is not None)
    for cells in text.cells(SPACES):
        cells = cells[~cells.starts_with(b"%", b"#", b"```")]
        headings = cells.starts_with(b"*")
        for start, end in pairwise(sorted({0, *np.flatnonzero(headings).tolist(), len(cells)})):
            if headings[start]:
                network.begin(cells.row(start), int(cells.lines[start]))
                start += 1
            if start < end:
                yield from network.read(cells[start:end])
    network.finish()


class _Network:
    """The state of the reading: the section that it is in, and the vertices so far."""

    def __init__(self, found: Findings, typed: bool) -> None:
        self.found, self.typed = found, typed
        self.section = ""
        self.count: int | None = None
        self.first_mode = 0  # how many vertices are of the first kind, in a two-mode network
        self.labels: dict[int, str] = {}
        self.names: pa.Array | None = None
        self.matrix_cells = 0
        self.relations: dict[str, str] = {}  # their names, by number
        self.relation = ""  # the number of this section's
        found.signs.origin = "the values of the lines"

    def begin(self, heading: list[str], line: int) -> None:
        self._end_section()
        keyword = heading[0].lower().partition(":")[0]
        if keyword in EXTRAS or (self.section in EXTRAS and keyword == "*vertices"):
            self.section = EXTRAS[0]
            return
        if keyword in ("*network", "*vertices") and self.count is not None:
            raise bad_line(line, "a second network begins here: save each in a file of its own.")
        if keyword == "*vertices":
            self.count = self.found.vertices.numbered = declared_count([*heading, ""][1], line)
            self.first_mode = declared_count([*heading, "0"][2], line)
        elif keyword in LINKS and self.count is None:
            raise bad_line(line, "the line '*Vertices n' must come before it: mend the file.")
        elif keyword not in (*LINKS, "*network", "*description"):
            raise bad_line(line, f"{excerpt(heading)} is no Pajek section: mend the line.")
        numbered = re.match(r"\*\w+ ?: ?(\d+) ?(.*)", " ".join(heading))
        self.relation = numbered[1] if numbered else ""
        if numbered:
            self.relations[numbered[1]] = numbered[2] or self.relations.get(numbered[1], "")
        self.section = keyword

    def read(self, cells: Cells) -> Iterator[Rows]:
        if self.section == "*vertices":
            self._read_labels(cells)
        elif self.section == "*matrix":
            yield self._read_matrix(cells)
        elif self.section in ("*arcslist", "*edgeslist"):
            yield self._read_lists(cells)
        elif self.section in LINKS:
            yield self._read_pairs(cells)

    def finish(self) -> None:
        self._end_section()
        if self.count is None:
            raise InputError("it has no line '*Vertices n', so it is no Pajek network.")
        if self.section == "*vertices" and 0 < len(self.labels) < self.count:
            raise InputError("it is truncated: it ends within its list of vertices.")
        self.found.directed = bool(self.found.directed)
        if len(self.relations) > 1 and not self.typed:
            self.found.notes.append(merged_relations(f"network's {len(self.relations)} relations"))
        if 0 < self.first_mode < self.count <= MAX_ISOLATED + 2 * self.found.rows:
            names = self.names or number_names(np.arange(1, self.count + 1))
            self.found.vertices.attributes[SIDE] = {
                name: index >= self.first_mode for index, name in enumerate(names.to_pylist())
            }

    def _end_section(self) -> None:
        if self.section == "*vertices" and self.labels:
            self._name_vertices()
        if self.section == "*matrix":
            height, width = self._matrix_shape()
            if self.matrix_cells != height * width:
                raise InputError(
                    f"its *Matrix holds {self.matrix_cells:,} values, not {height:,} × {width:,}: "
                    "it may be truncated."
                )
            self.matrix_cells = 0

    def _read_labels(self, cells: Cells) -> None:
        numbers = self._numbers(cells.column(0), cells.lines)
        self.labels.update(zip(numbers.tolist(), cells.column(1).to_pylist(), strict=True))

    def _name_vertices(self) -> None:
        count = self.count or 0
        if count > 1000 + 10 * len(self.labels):
            reason = "most have no label"
        else:
            names = [self.labels.get(number) or str(number) for number in range(1, count + 1)]
            if len(set(names)) == count:
                self.names = self.found.vertices.names = texts(names)
                return
            reason = "their labels repeat"
        self.found.notes.append(f"Vertices were named by their numbers, as {reason}.")

    def _read_pairs(self, cells: Cells) -> Rows:
        # A row may begin with its relation: '2: 5 7 1'.
        related = as_mask(pc.ends_with(cells.column(0), ":"))
        relations = pc.if_else(related, pc.ascii_rtrim(cells.column(0), ":"), self.relation)
        for number in pc.unique(relations.filter(related)).to_pylist():
            self.relations.setdefault(number, "")
        cells = cells.without_first(related)
        source, target = (self._numbers(cells.column(end), cells.lines) for end in (0, 1))
        given = cells.column(2)
        # With no value, a line's is 1, and its drawing instructions may follow at once.
        absent = as_mask(pc.match_substring_regex(given, r"^([a-zA-Z]{1,2}\d?|\[.*)?$"))
        absent = absent & as_mask(pc.not_equal(given, "NA"))
        values = np.where(absent, 1, as_numbers(given))
        return self._rows(source, target, cells.lines, values, relations)

    def _read_lists(self, cells: Cells) -> Rows:
        sources = self._numbers(pc.ascii_ltrim(cells.column(0), "-"), cells.lines)
        rows, targets = cells.after(1)
        lines = cells.lines[rows]
        # A minus before a number marks the line, and does not say that its value is negative.
        values = np.where(as_mask(pc.starts_with(targets, "-")), np.nan, 1)
        endpoints = self._numbers(pc.ascii_ltrim(targets, "-"), lines)
        return self._rows(sources[rows], endpoints, lines, values)

    def _read_matrix(self, cells: Cells) -> Rows:
        rows, given = cells.after(0)
        values, (height, width) = as_numbers(given), self._matrix_shape()
        indices = self.matrix_cells + np.arange(len(values))
        if (wrong := np.isnan(values) | (indices >= height * width)).any():
            raise bad_line(
                cells.lines[rows[np.argmax(wrong)]],
                f"the matrix should hold {height:,} × {width:,} numbers: mend the line.",
            )
        self.matrix_cells += len(values)
        edge = values != 0
        row, column = np.divmod(indices[edge], width)
        return self._rows(
            row + 1, column + 1 + self.first_mode, cells.lines[rows[edge]], values[edge]
        )

    def _matrix_shape(self) -> tuple[int, int]:
        count = self.count or 0
        return self.first_mode or count, count - self.first_mode

    def _numbers(self, ids: pa.Array, lines: np.ndarray) -> np.ndarray:
        return vertex_numbers(ids, lines, self.count or 0)

    def _rows(
        self,
        source: np.ndarray,
        target: np.ndarray,
        lines: np.ndarray,
        values: np.ndarray,
        relations: pa.Array | None = None,
    ) -> Rows:
        endpoints = [
            number_names(end) if self.names is None else self.names.take(end - 1)
            for end in (source, target)
        ]
        two_mode_matrix = self.section == "*matrix" and self.first_mode > 0
        undirected = np.full(len(lines), self.section.startswith("*edges") or two_mode_matrix)
        types = None
        if self.typed:
            numbers = [self.relation] * len(lines) if relations is None else relations.to_pylist()
            types = texts([self.relations.get(number) or number for number in numbers])
        return Rows.valued(
            endpoints[0],
            endpoints[1],
            lines,
            pa.array(values),
            undirected=undirected,
            edge_types=types,
        )
