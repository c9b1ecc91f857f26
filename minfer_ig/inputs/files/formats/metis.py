"""METIS: a line of sizes, and then on the n-th line the neighbours of vertex n."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.inputs.arrays import number_names
from minfer_ig.inputs.files.cells import SPACES
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Rows, bad_line, declared_count, excerpt, vertex_numbers
from minfer_ig.inputs.files.text import Text
from minfer_ig.messages import Option

SUFFIXES = (".graph", ".metis")
_SIZES = re.compile(r"(\d{1,18}) (\d{1,18})(?: ([01]{1,3})(?: (\d{1,4}))?)?")


class _Sizes(NamedTuple):
    vertices: int
    edges: int
    skipped: int  # the size and the weights of a vertex, which stand before its neighbours
    step: int  # 2 if a weight follows each neighbour

    @classmethod
    def read(cls, cells: list[str]) -> "_Sizes | None":
        if not (given := _SIZES.fullmatch(" ".join(cells))):
            return None
        sized, weighed, edges_weighed = map(int, (given[3] or "0").zfill(3))
        skipped = sized + weighed * int(given[4] or 1)
        return cls(int(given[1]), int(given[2]), skipped, 1 + edges_weighed)


def is_metis(text: Text, suffix: str) -> bool:
    """Whether the first lines name each other as neighbours do. A list of edges may be a .graph."""
    start = text.head[: 1 << 16]
    whole = text.whole and len(start) == len(text.head)
    lines = [line for line in start.splitlines()[: None if whole else -1] if line[:1] != b"%"]
    if not lines or not (sizes := _Sizes.read(lines[0].decode().split())):
        return False
    rows = [line.split() for line in lines[1:2000]]
    widths = {len(row) for row in rows if row}
    if suffix not in SUFFIXES and widths == {2}:
        return False
    if not all(cell.isdigit() for row in rows for cell in row[sizes.skipped :: sizes.step]):
        return False
    if suffix in SUFFIXES and len(widths) > 1:
        return True
    lists = {b"%d" % n: set(row[sizes.skipped :: sizes.step]) for n, row in enumerate(rows, 1)}
    mutual = [v in lists[u] for v, others in lists.items() for u in others if u in lists and u != v]
    if whole and len(lines) <= 2000:
        return (
            all(mutual) and len(mutual) == 2 * sizes.edges > 0 and not any(rows[sizes.vertices :])
        )
    return all(mutual) and len(mutual) >= (2 if suffix in SUFFIXES else 20)


def read_metis(text: Text, options: Options, found: Findings) -> Iterator[Rows]:
    found.directed, found.signs.origin = False, "the weights of the edges"
    sizes, first_line, comments, entries, balance = None, 0, 0, 0, 0
    for cells in text.cells(SPACES, quotes=False):
        remark = cells.starts_with(b"%")
        # A blank line is a vertex with no neighbours, so only comments do not count.
        indices = (cells.lines - comments - np.cumsum(remark))[~remark]
        comments, cells = comments + int(remark.sum()), cells[~remark]
        if sizes is None and len(cells):
            if not (sizes := _Sizes.read(cells.row(0))):
                finding = f"{excerpt(cells.row(0))} is not its numbers of vertices and edges."
                raise bad_line(cells.lines[0], finding)
            found.vertices.numbered = declared_count(str(sizes.vertices), cells.lines[0])
            first_line, indices, cells = indices[0], indices[1:], cells[1:]
        if sizes is None:
            continue
        listed = cells.widths - sizes.skipped
        wrong = (indices - first_line > sizes.vertices) | (listed < 0) | (listed % sizes.step > 0)
        if wrong.any():
            raise bad_line(
                cells.lines[np.argmax(wrong)],
                "it lacks a weight, or lies past the last vertex: mend it or the line of sizes.",
            )
        rows, given = cells.after(sizes.skipped)
        rows = rows[:: sizes.step]
        vertex, lines = indices[rows] - first_line, cells.lines[rows]
        neighbour = vertex_numbers(given[:: sizes.step], lines, sizes.vertices)
        entries += len(rows)
        # The two listings of an edge cancel.
        balance += int(((vertex - neighbour) * (vertex * neighbour + 1)).sum())
        values = given[1::2] if sizes.step == 2 else None
        both = Rows.valued(number_names(vertex), number_names(neighbour), lines, values)
        yield both.filter(vertex <= neighbour)
    if sizes is None or balance % 2**64 or entries not in (sizes.edges, 2 * sizes.edges):
        raise InputError(
            "as a METIS file it must list each edge that it declares under both its endpoints, "
            "and it does not: it may be truncated. If it lists one edge a row, pass ",
            *(Option("format", "edgelist"), "."),
        )
