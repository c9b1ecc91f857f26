"""Formats in which a line holds a vertex and all its neighbours."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.inputs.arrays import as_mask, texts
from minfer_ig.inputs.files.cells import BARE, SPACES, Cells
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Rows, bad_line, excerpt
from minfer_ig.inputs.files.text import Text


def read_sif(text: Text, options: Options, found: Findings) -> Iterator[Rows]:
    """Cytoscape's 'source type target target …'. If it holds a tab, names may hold spaces."""
    found.signs.origin = "the types of interaction"
    separator = options.separator or ("\t" if b"\t" in text.head else SPACES)
    return _read_lists(text, separator, options, found, typed=True)


def read_adjacency_list(text: Text, options: Options, found: Findings) -> Iterator[Rows]:
    """NetworkX's 'source target target …', or the same with commas or semicolons between."""
    separator = options.separator or SPACES
    if not options.separator and not re.search(rb"[^\s,;][ \t]+[^\s,;]", text.head):
        separator = next((mark for mark in ";," if mark.encode() in text.head), SPACES)
    return _read_lists(text, separator, options, found, typed=False)


def _before_comments(cells: Cells) -> Cells:
    """As in NetworkX, a comment runs from a # to the end of its line."""
    rows, strings = cells.after(0)
    indices = np.arange(len(rows)) - np.searchsorted(rows, rows)
    marked = as_mask(pc.starts_with(strings, "#")) & (
        cells.quoting[cells.first[rows] + indices] == BARE
    )
    widths = cells.widths.copy()
    np.minimum.at(widths, rows[marked], indices[marked])
    return replace(cells, widths=widths)


def _read_lists(
    text: Text, separator: str, options: Options, found: Findings, typed: bool
) -> Iterator[Rows]:
    lone, headed = [texts([])], options.header
    for cells in text.cells(separator):
        cells = cells[~cells.starts_with(b"#", b"```")]
        if headed and len(cells):
            cells, headed = cells[1:], False
        if not typed:
            cells = _before_comments(cells)
        rows, targets = cells.after(1 + typed)
        given = as_mask(pc.not_equal(targets, ""))
        rows, targets = rows[given], pc.filter(targets, given)
        sources, types = cells.column(0), cells.column(1) if typed else None
        alone = np.bincount(rows, minlength=len(cells)) == 0
        wrong = as_mask(pc.equal(sources, ""))
        if typed:
            wrong = wrong | (alone & as_mask(pc.not_equal(types, "")))
            if separator == "\t":  # a row that is spaced where the others are tabbed
                wrong |= alone & as_mask(pc.match_substring_regex(sources, r" (pp|pd) "))
        if wrong.any():
            row = np.argmax(wrong)
            raise bad_line(
                cells.lines[row], f"the row {excerpt(cells.row(row))} lacks an endpoint: mend it."
            )
        lone.append(pc.filter(sources, alone))
        values = None if types is None else types.take(rows)
        asked = None if options.edge_types is None else values
        yield Rows(sources.take(rows), targets, cells.lines[rows], values, edge_types=asked)
    found.vertices.names = pa.concat_arrays(lone)
