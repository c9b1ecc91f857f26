"""A table of rounded figures, and its forms as text, HTML and LaTeX."""

import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

from minfer_ig.display import grid, markup, rounding, tex
from minfer_ig.display.drawing import Drawing, row_name
from minfer_ig.display.floats import Placement
from minfer_ig.display.grid import Cell, Stack
from minfer_ig.display.selection import Selection, View
from minfer_ig.display.text import by_weight, in_print, printable, sentence
from minfer_ig.errors import InputError, check_choice, invalid
from minfer_ig.messages import Option, narrowed_to, spell

ICON_SIZES = (5, 4.2, 3.5)  # in millimetres. A smaller one is taken if that saves a second float


@dataclass(frozen=True)
class Column:
    heading: str
    cells: Sequence[str]
    quiet: bool = False  # context, which the eye may pass over
    words: bool = False  # other names for the rows, as against figures
    follows: bool = False  # the column before it, without which it means nothing

    @classmethod
    def of(cls, heading: str, style: Callable[[Any], str], values: Any, **role: bool) -> "Column":
        return cls(heading, list(map(style, values)), **role)


@dataclass(frozen=True)
class Table:
    """Rows of motifs or, under the `emblem` of one motif, of vertices. All text is plain.

    In every form, the warnings among the notes stand above the rows, and the others below.
    """

    title: str
    subtitle: str
    rows: Sequence[Drawing | str]
    columns: Sequence[Column]
    legend: str = ""  # about the drawings, so left out where there are none
    emblem: Drawing | None = None

    @classmethod
    def of(cls, rows: Selection, title: str, about: str, columns: Sequence[Column]) -> "Table":
        subtitle = f"{about} {rows.remark}".strip()
        return cls(f"{title} {rows.subject}", subtitle, rows.drawings, columns, rows.legend)

    def to_string(self, notes: Sequence[str]) -> str:
        columns = []
        names = Column(self._corner, [row_name(row) for row in self.rows], words=True)
        for column in (names, *self.columns):
            cells = [column.heading, *map(str if column.words else rounding.plain, column.cells)]
            pad, width = str.ljust if column.words else str.rjust, max(map(len, cells))
            columns.append([pad(cell, width) for cell in cells])
        lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
        heading = [
            self.title,
            *textwrap.wrap(self.subtitle.replace("≤", "<=").replace("−", "-"), 100),
        ]
        warnings, others = self._weighed(notes)
        parts = [heading, _listed("Warning: ", warnings), lines, _listed("Note: ", others)]
        return "\n\n".join("\n".join(part) for part in parts if part)

    def to_html(self, notes: Sequence[str]) -> str:
        head = "".join(
            f'<th scope="col"{_classes(column.words)}>{markup.heading(column.heading)}</th>'
            for column in (Column(self._corner, ()), *self.columns)
        )
        body = "".join(self._html_row(index) for index in range(len(self.rows)))
        warnings, others = self._weighed(notes)
        return markup.block(
            (self.emblem.svg(36) if self.emblem else "") + escape(self.title),
            escape(f"{self.subtitle} {self.legend}".strip()),
            f"{markup.warnings(warnings)}{markup.key([*self.rows, self.emblem])}"
            f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody>'
            f"</table></div>{markup.bullets(others)}",
        )

    def to_latex(
        self, notes: Sequence[str], wanted: Any, placement: Placement, *, drawings: bool
    ) -> str:
        """A booktabs table with the `wanted` notes, in as many panels and floats as it needs."""
        title = tex.escape(self.title)
        explanation = tex.escape(f"{self.subtitle} {self.legend * drawings}".strip())
        if self.emblem and drawings:
            explanation = rf"{self.emblem.tikz(6)} {explanation}"
        room = placement.room(title, explanation)
        warnings, others = self._weighed(_chosen(notes, wanted))
        above = [placement.paragraph(text, "Warning:") for text in _in_print(warnings)]
        below = placement.key([*self.rows, self.emblem] if drawings else [])
        below += [placement.paragraph(text) for text in _in_print(others)]

        # An alias joins its name, since a column of its own would take much of the width.
        names = [row_name(row) for row in self.rows]
        for aliases in (column.cells for column in self.columns if column.words):
            names = [
                f"{n} ({alias})" if alias else n for n, alias in zip(names, aliases, strict=True)
            ]
        stacks = [_stack(column) for column in self.columns if not column.words]

        def blocks_with(millimetres: float) -> list[grid.Block]:
            cells = [
                Cell.of_name(
                    name, row if drawings and isinstance(row, Drawing) else None, millimetres
                )
                for name, row in zip(names, self.rows, strict=True)
            ]
            labels = Stack(Cell.of_name(self._corner), cells, "l")
            return grid.laid_out(labels, stacks, above, below, placement.width, room)

        blocks = blocks_with(ICON_SIZES[0])
        if _height(blocks) * ICON_SIZES[-1] / ICON_SIZES[0] <= room < _height(blocks):
            smaller = map(blocks_with, ICON_SIZES[1:])
            blocks = next((each for each in smaller if _height(each) <= room), blocks)
        body = placement.floats(blocks, title, explanation)
        packages = ["booktabs", "graphicx", *["tikz"] * drawings]
        return tex.finish(body, packages, standalone=placement.standalone)

    def _weighed(self, notes: Sequence[str]) -> tuple[Sequence[str], Sequence[str]]:
        """The warnings, and the other notes that bear on these rows."""
        (warnings, others), shown = by_weight(notes), set(map(row_name, self.rows))
        return warnings, [text for note in others if (text := narrowed_to(shown, note))]

    @property
    def _corner(self) -> str:
        return "vertex" if self.emblem else "motif"

    def _html_row(self, index: int) -> str:
        row = self.rows[index]
        picture = row.svg(34 if row.zoom == 1 else 38) if isinstance(row, Drawing) else ""
        cells = "".join(
            f"<td{_classes(column.words, column.quiet)}>{markup.figure(column.cells[index])}</td>"
            for column in self.columns
        )
        return f'<tr><th scope="row">{picture}{markup.name(row_name(row))}</th>{cells}</tr>'


def in_view(
    view: View,
    offered: Mapping[str, Column],
    screen: Sequence[str] | None = None,
    paper: Sequence[str] | None = None,
) -> dict[str, Column]:
    """The columns that the user named, or else the usual ones for a screen or for a paper."""
    names = view.columns
    if names is None:
        names = (view.paper and paper) or screen or offered
    elif isinstance(names, str) or not isinstance(names, Iterable):
        names = [names]
    if not (names := list(names)):
        raise InputError(Option("columns"), " is empty: name a column, or leave the option out.")
    return {name: offered[name] for name in (check_choice("columns", n, [*offered]) for n in names)}


def side_by_side(view: View, results: Mapping[str, Mapping[str, Column]]) -> list[Column]:
    """The columns of several results. Each result's name stands over the first of its own."""
    columns = []
    for name, own in results.items():
        first, *others = own.values()
        heading = name if view.columns is None else f"{name}: {first.heading}"
        columns.append(replace(first, heading=heading, follows=False))
        columns += [replace(column, follows=True) for column in others]
    return columns


def _classes(words: bool, quiet: bool = False) -> str:
    names = " ".join(["words"] * words + ["quiet"] * quiet)
    return names and f' class="{names}"'


def _listed(lead: str, notes: Iterable[str]) -> list[str]:
    wrapper = textwrap.TextWrapper(100, lead, " " * len(lead), break_on_hyphens=False)
    return [wrapper.fill(printable(sentence(note))) for note in notes]


def _height(blocks: Sequence[grid.Block]) -> float:
    return sum(block.height for block in blocks)


def _stack(column: Column) -> Stack:
    cells = list(map(Cell.of_figure, column.cells))
    return Stack(Cell.of_name(column.heading), cells, "r", column.follows)


def _chosen(notes: Sequence[str], wanted: Any) -> Sequence[str]:
    """The notes that were asked for. One of the result's own keeps its weight and its wording."""
    if isinstance(wanted, bool):
        return notes if wanted else ()
    if isinstance(wanted, str):
        wanted = by_weight(notes)[0] if wanted == "warnings" else [wanted]
    if not isinstance(wanted, list | tuple) or not all(isinstance(note, str) for note in wanted):
        raise invalid("notes", "True, False, 'warnings' or a list of sentences", wanted)
    own = {text: note for note in notes for text in (spell(note), note)}
    return [own.get(note) or note for note in wanted]


def _in_print(notes: Iterable[str]) -> list[str]:
    return [sentence(text) for text in map(in_print, notes) if text]
