"""A first line that counts the vertices and edges, as ORCA's does, and looks like an edge."""

import numpy as np

from minfer_ig.inputs.arrays import as_numbers
from minfer_ig.inputs.files.delimited.head import Line
from minfer_ig.inputs.files.findings import Findings, guess
from minfer_ig.inputs.files.rows import Rows, bad_line, excerpt, is_count
from minfer_ig.inputs.tables.values import usual_width
from minfer_ig.messages import Option
from minfer_ig.wording import counted

# With fewer rows than this, an ordinary edge may equal the counts by chance.
CONVINCING_ROWS = 20


class SizeLine:
    """'n', 'n m' or 'n n m'. Only the end of the file shows whether the counts are true."""

    def __init__(self, line: Line, misfit: bool, expected: bool) -> None:
        self.line, self.misfit, self.expected = line, misfit, expected
        numbers = list(map(int, line.filled))
        self.vertices, self.edges = numbers[0], numbers[-1] if numbers[1:] else None
        self.rows, self.least, self.most = 0, np.inf, -np.inf

    @classmethod
    def find(cls, rows: list[Line], expected: bool) -> "SizeLine | None":
        """The first row, if those below it could be what it counts."""
        if len(rows) < 2:
            return None
        first, below = rows[0].filled, [row.cells[:2] for row in rows[1:]]
        if len(first) > 3 or not all(map(is_count, first)) or (first[2:] and first[0] != first[1]):
            return None
        if not all(is_count(cell) and int(cell) <= int(first[0]) for row in below for cell in row):
            return None
        if first[1:] and int(first[-1]) < len(below) and not expected:
            return None
        return cls(
            rows[0], len(first) != usual_width(len(row.filled) for row in rows[1:]), expected
        )

    def watch(self, rows: Rows) -> None:
        self.rows += len(rows.source)
        for ids in map(as_numbers, (rows.source, rows.target)):
            self.least = ids.min(initial=self.least)
            self.most = ids.max(initial=self.most)

    def is_edge(self, found: Findings) -> bool:
        """The verdict, once all the other rows have been watched."""
        shown = excerpt(self.line.cells)
        within = self.most < self.vertices or (self.most == self.vertices and self.least >= 1)
        agrees = within and self.edges in (None, self.rows)
        if self.edges is None:
            agrees = agrees and self.most >= self.vertices - 1 >= self.least + 1
        exact = (self.least, self.most) == (0, self.vertices - 1) or len(self.line.filled) == 3
        if agrees and (self.misfit or self.expected or exact or self.rows >= CONVINCING_ROWS):
            taken = f"Line {self.line.number}, {shown}, was taken as the size of the graph"
            found.notes.append(guess(f"{taken}: if it is an edge", Option("header", False)))
            return False
        if self.misfit or (self.expected and self.most < self.vertices):
            raise bad_line(
                self.line.number,
                f"{shown} is not the size of the {counted(self.rows, 'row')} below it, so the file "
                "may be truncated. Mend it, or pass ",
                *(Option("header", True), " to skip the line or "),
                *(Option("header", False), " to read it as an edge."),
            )
        if agrees or (within and self.rows >= CONVINCING_ROWS):
            read = f"Line {self.line.number}, {shown}, was read as an edge: if it gives the size"
            found.notes.append(guess(f"{read} of the graph", Option("header", True), weak=True))
        return True
