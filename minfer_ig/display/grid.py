"""Rows and columns in LaTeX, fitted to a page by wrapping and splitting. No type is below 7 pt."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

from minfer_ig.display import tex
from minfer_ig.display.drawing import Drawing
from minfer_ig.display.text import BETWEEN_TYPES

# Lengths are in points.
MILLIMETRE = 2.85
LEAST_GAP, MOST_GAP = 6, 12  # between columns
WIDEST_WORD = 70  # of a name; a longer one may break anywhere
NARROW_NAME = 55  # a long name may be wrapped to this
MOST_SHRINKAGE = 1.1  # a table may be this much too wide, and is then set in 7.3 pt
AFTER_ICON, BELOW_ROW, RULES = 4, 2, 16


@dataclass(frozen=True)
class Cell:
    """Escaped text, with the widths of the pieces between which it may break."""

    latex: str
    pieces: tuple[float, ...]
    icon: str = ""
    icon_side: float = 0

    @classmethod
    def of_figure(cls, text: str) -> "Cell":
        """A number or an interval, which never breaks."""
        text = re.sub(r"^(\S+)(×\S+) – (\S+)\2$", r"(\1 – \3)\2", text)  # one power for both bounds
        return cls(tex.escape(text), (tex.width(text),))

    @classmethod
    def of_name(cls, name: str, drawing: Drawing | None = None, millimetres: float = 5) -> "Cell":
        words = [_broken(word) for word in name.split()]
        latex = " ".join(r"\allowbreak{}".join(map(tex.escape, word)) for word in words)
        pieces = tuple(tex.width(piece) for word in words for piece in word)
        if drawing is None:
            return cls(latex, pieces)
        side = round(millimetres * drawing.zoom, 1)
        return cls(latex, pieces, drawing.tikz(side), side * MILLIMETRE)

    @cached_property
    def widest(self) -> float:
        """The width on one line."""
        return self._indent + _joined(self.pieces)

    @cached_property
    def narrowest(self) -> float:
        """The width on two lines, or on more if the text is long."""
        cuts = range(len(self.pieces) + 1)
        halves = min(max(_joined(self.pieces[:cut]), _joined(self.pieces[cut:])) for cut in cuts)
        return self._indent + max([min(halves, NARROW_NAME), *self.pieces])

    def height(self, width: float) -> float:
        lines, used = 1, 0.0
        for piece in self.pieces:
            if used and used + piece > width - self._indent + 0.01:
                lines, used = lines + 1, 0
            used += piece + tex.width(" ")
        return max(lines * tex.LINE, self.icon_side)

    def set_in(self, width: float, align: str, anchor: str = "c") -> str:
        text = self.latex
        if self.widest > width:
            ragged = {"l": r"\raggedright", "r": r"\raggedleft", "c": r"\centering"}[align]
            room = width - self._indent
            text = rf"\parbox[{anchor}]{{{room:.1f}pt}}{{{ragged}\strut {text}\strut}}"
        return rf"{self.icon}\enspace {text}" if self.icon and text else self.icon + text

    @property
    def _indent(self) -> float:
        return self.icon_side + AFTER_ICON * bool(self.icon and self.pieces)


@dataclass(frozen=True)
class Stack:
    """A column. A row whose cells are all None, in some panel, is left out of that panel."""

    heading: Cell
    cells: Sequence[Cell | None]
    align: str = "r"
    follows: bool = False  # the column before it, into the same panel

    @cached_property
    def widest(self) -> float:
        return max(cell.widest for cell in (self.heading, *self.cells) if cell)

    @cached_property
    def narrowest(self) -> float:
        return max(cell.narrowest for cell in (self.heading, *self.cells) if cell)


@dataclass(frozen=True)
class Block:
    """LaTeX that stays on one page, and about how tall it is."""

    latex: str
    height: float
    follows: bool = False  # the block before it, onto the same page if it can


Item = TypeVar("Item", Stack, Block)


def laid_out(
    labels: Stack,
    columns: Sequence[Stack],
    above: Sequence[Block],
    below: Sequence[Block],
    width: float,
    height: float,
) -> list[Block]:
    """A table between its notes, in as many panels and tabulars as it needs."""
    is_whole = _needed([labels, *columns]) <= MOST_SHRINKAGE * width
    runs = [columns] if is_whole else panels(labels, columns, width)
    blocks: list[Block] = []
    for run in runs:
        beside = [*above] * (run is runs[0]) + [*below] * (run is runs[-1])
        room = max(height - sum(block.height for block in beside), 100)
        blocks += tabulars(labels, run, width, room)
    return [*above, replace(blocks[0], follows=True), *blocks[1:], *below]


def panels(labels: Stack, columns: Sequence[Stack], width: float) -> list[list[Stack]]:
    """The columns in as few runs as will each fit beside the labels."""
    sizes = [column.narrowest + LEAST_GAP for column in columns]
    return _even_runs(columns, sizes, width - labels.narrowest)


def tabulars(
    labels: Stack, columns: Sequence[Stack], width: float, height: float, *, ruled: bool = True
) -> Iterator[Block]:
    """One panel, cut into as many tabulars as it needs. `ruled` ones need booktabs."""
    stacks = [labels, *columns]
    widths = _widths(stacks, width)
    gap = min(max((width - sum(widths)) / max(len(columns), 1), LEAST_GAP), MOST_GAP)

    def line(cells: Sequence[Cell | None], anchor: str = "c") -> Block:
        placed = list(zip(cells, stacks, widths, strict=True))
        texts = [
            cell.set_in(w, stack.align, anchor) if cell else "$0$" for cell, stack, w in placed
        ]
        tall = max(cell.height(w) for cell, _, w in placed if cell)
        space = (r"\addlinespace[2pt]" if ruled else r"\noalign{\kern2pt}") * (anchor == "c")
        return Block(" & ".join(texts) + rf" \\{space}", tall + BELOW_ROW)

    head = line([stack.heading for stack in stacks], "b")
    rows = [line(row) for row in zip(*(s.cells for s in stacks), strict=True) if any(row[1:])]
    top, middle, bottom = (
        (r"\toprule", r"\midrule", r"\bottomrule")
        if ruled
        else ("", r"\noalign{\kern2pt}\hline\noalign{\kern3pt}", "")
    )
    aligns = "".join(stack.align for stack in stacks)
    for part in in_runs(rows, height - head.height - RULES):
        lines = [
            rf"\setlength{{\tabcolsep}}{{{math.floor(gap) / 2:g}pt}}%",
            rf"\begin{{tabular}}{{@{{}}{aligns}@{{}}}}{top}",
            head.latex + middle,
            *(row.latex for row in part),
            rf"{bottom}\end{{tabular}}",
        ]
        tall = head.height + RULES + sum(row.height for row in part)
        yield Block(tex.fitted("\n".join(lines)), tall)


def in_runs(blocks: Sequence[Block], height: float) -> list[list[Block]]:
    """The blocks in order, in as few runs as will each fit the height."""
    return _even_runs(blocks, [block.height for block in blocks], height)


def _even_runs(items: Sequence[Item], sizes: Sequence[float], room: float) -> list[list[Item]]:
    """As few runs as fit the room, and of like size, so that the last is no stub."""
    starts: list[int] = []
    groups: list[float] = []  # the sizes of what must stay together
    for index, (item, size) in enumerate(zip(items, sizes, strict=True)):
        if groups and item.follows and groups[-1] + size <= room:
            groups[-1] += size
        else:
            starts.append(index)
            groups.append(size)

    def cuts(most: float) -> list[int]:
        found: list[int] = [0]
        used = 0.0
        for start, size in zip(starts, groups, strict=True):
            if used and used + size > most:
                found.append(start)
                used = 0
            used += size
        return found

    fewest = len(cuts(room))
    least: int = bisect_left(
        range(math.ceil(room)), True, key=lambda most: len(cuts(most)) <= fewest
    )
    return [list(items[a:b]) for a, b in pairwise([*cuts(min(least, room)), len(items)])]


def _widths(stacks: Sequence[Stack], width: float) -> list[float]:
    """The spare width goes first where it keeps most cells on one line, and last to headings."""
    widths, spare = [stack.narrowest for stack in stacks], width - _needed(stacks)
    wishes = []
    for index, stack in enumerate(stacks):
        wrapped = [cell.widest for cell in stack.cells if cell and cell.widest > widths[index]]
        wishes += [(-len(wrapped), max(wrapped, default=0), index), (0, stack.widest, index)]
    for _, wanted, index in sorted(wishes):
        growth = wanted - widths[index]
        # A figure gains nothing from a part of what it wants, but the long names in the labels do.
        if growth > 0 and spare > 0 and (growth <= spare or index == 0):
            widths[index], spare = widths[index] + min(growth, spare), max(spare - growth, 0)
    return widths


def _needed(stacks: Sequence[Stack]) -> float:
    return sum(stack.narrowest for stack in stacks) + LEAST_GAP * (len(stacks) - 1)


def _joined(pieces: Sequence[float]) -> float:
    return sum(pieces) + tex.width(" ") * max(len(pieces) - 1, 0)


def _broken(word: str) -> list[str]:
    """A word whole, or in short pieces if it is too wide for a column."""
    if tex.width(word) <= WIDEST_WORD:
        return [word]
    parts = filter(None, re.split(BETWEEN_TYPES, word))
    return [
        piece
        for part in parts
        for piece in (
            [part] if tex.width(part) <= WIDEST_WORD else re.findall("[ -~]{1,6}|.", part)
        )
    ]
