"""A sparse square matrix over motifs, as HTML and as LaTeX."""

import hashlib
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape, unescape
from typing import NamedTuple

from minfer_ig.display import grid, markup, tex
from minfer_ig.display.drawing import Drawing
from minfer_ig.display.floats import Placement
from minfer_ig.display.grid import Block, Cell, Stack
from minfer_ig.display.rounding import RAISE

LABELS = ("names", "numbers", "drawings", "none")
LARGEST_GRID = 21
LINES_OF_A_LIST = 20  # that stay together

# Box registers far above those that packages take; they are set inside a group.
_FIRST_BOX = 20_000


class Formula(NamedTuple):
    latex: str
    html: str

    @property
    def cell(self) -> Cell:
        def raised(power: re.Match[str]) -> str:
            return power[1].replace("−", "-").translate(RAISE)

        text = re.sub("<.*?>", "", re.sub("<sup>(.*?)</sup>", raised, self.html))
        return Cell(f"${self.latex}$", (tex.width(unescape(text)),))


@dataclass(frozen=True)
class Matrix:
    """A grid, in blocks if it is too wide; or if it is large, the list of its non-zero entries."""

    symbol: Formula
    condition: Formula  # what the letters in the entries stand for
    title: str
    explanation: str
    drawings: Sequence[Drawing]
    rows: Sequence[Mapping[int, Formula]]

    def to_html(self) -> str:
        symbol, condition = _formula(self.symbol), _formula(self.condition)
        if len(self.rows) <= LARGEST_GRID:
            body = markup.key(self.drawings) + self._html_grid()
        elif self._scalar:
            body = f"<p>{symbol} = {_formula(self._scalar)} × the identity matrix</p>"
        else:
            body = markup.key(self.drawings) + self._html_list()
        return markup.block(
            f"{symbol} {escape(self.title)}, with {condition}", escape(self.explanation), body
        )

    def to_latex(self, labels: str, placement: Placement) -> str:
        """Running text or, given a caption, a label or both columns, a table that floats."""
        title = f"${self.symbol.latex}$ {tex.escape(self.title)}"
        explanation = tex.escape(self.explanation)
        names, saved = self._latex_labels(labels)
        height = placement.room(title, explanation)
        blocks = list(self._latex_blocks(names, labels, placement.width, height))
        blocks += placement.key(self.drawings if labels == "drawings" else [])
        if placement.wide or placement.caption is not None or placement.label is not None:
            body = placement.floats(blocks, title, explanation)
        else:
            lines = (rf"\smallskip {block.latex}\par" for block in blocks)
            body = "\n".join([r"\begin{center}" + tex.TYPE, *lines, r"\end{center}"])
            if placement.standalone:
                body = f"\\noindent\\textbf{{{title}.}}\n{explanation}\n\n{body}"
        if saved:
            body = "\n".join([r"\begingroup", *saved, body, r"\endgroup"])
        packages = ["graphicx", *["tikz"] * (labels == "drawings")]
        return tex.finish(body, packages, standalone=placement.standalone)

    @property
    def _scalar(self) -> Formula | None:
        """The entry of a matrix that is a multiple of the identity."""
        entry = self.rows[0].get(0)
        return entry if all(row == {i: entry} for i, row in enumerate(self.rows)) else None

    def _html_grid(self) -> str:
        head = "".join(
            f'<th scope="col">{drawing.svg(30)}{markup.words(drawing.name)}</th>'
            for drawing in self.drawings
        )
        body = "".join(
            f'<tr><th scope="row">{drawing.svg(30)}{escape(drawing.name)}</th>'
            + "".join(
                f"<td>{_formula(row[j])}</td>" if j in row else '<td class="formula zero">0</td>'
                for j in range(len(self.rows))
            )
            + "</tr>"
            for drawing, row in zip(self.drawings, self.rows, strict=True)
        )
        return (
            f'<div class="scroll"><table class="matrix"><thead><tr><th></th>{head}</tr></thead>'
            f"<tbody>{body}</tbody></table></div>"
        )

    def _html_list(self) -> str:
        # Each drawing is defined once and used hundreds of times. Its id follows from its
        # shapes, so that two lists on one page agree.
        shapes = [drawing.svg_shapes() for drawing in self.drawings]
        ids = [f"m{hashlib.sha256(shape.encode()).hexdigest()[:8]}" for shape in shapes]
        symbols = "".join(
            f'<symbol id="{key}" viewBox="0 0 100 100">{shape}</symbol>'
            for key, shape in zip(ids, shapes, strict=True)
        )
        labels = [
            f'<svg width="32" height="32"><use href="#{key}"/></svg> {escape(drawing.name)}'
            for key, drawing in zip(ids, self.drawings, strict=True)
        ]
        rows = "".join(
            f'<details{" open" * (i == 0)}><summary>{labels[i]} <span class="aside">· row with '
            f"{len(row)} non-zero {'entry' if len(row) == 1 else 'entries'}</span></summary>"
            '<div class="entries">'
            + "".join(f"<div>{labels[j]}: {_formula(entry)}</div>" for j, entry in row.items())
            + "</div></details>"
            for i, row in enumerate(self.rows)
        )
        return (
            f'<svg width="0" height="0" style="position:absolute">{symbols}</svg>'
            f'<div class="scroll" style="max-height:36em">{rows}</div>'
        )

    def _latex_labels(self, labels: str) -> tuple[list[Cell], list[str]]:
        """A label for each motif, and the commands that must come before them."""
        if labels == "names":
            return [Cell.of_name(drawing.name) for drawing in self.drawings], []
        if labels != "drawings":
            return [Cell.of_figure(str(index + 1)) for index in range(len(self.rows))], []
        # TikZ is slow, so each motif is drawn once.
        drawn = list(enumerate((Cell.of_name("", one, 4.5) for one in self.drawings), _FIRST_BOX))
        return (
            [Cell("", (), rf"\usebox{{{box}}}", cell.icon_side) for box, cell in drawn],
            [rf"\sbox{{{box}}}{{{cell.icon}}}%" for box, cell in drawn],
        )

    def _latex_blocks(
        self, names: list[Cell], labels: str, width: float, height: float
    ) -> Iterator[Block]:
        size, symbol, condition = len(self.rows), self.symbol.latex, self.condition.latex
        if size <= LARGEST_GRID:
            side = Stack(Cell("", ()), names, "l")
            columns = [
                Stack(name, [row[j].cell if j in row else None for row in self.rows], "c")
                for j, name in enumerate(names)
            ]
            # A quad stands between the columns; the symbol and the parentheses take 55 pt.
            if sum(stack.widest + 8.5 for stack in (side, *columns)) + 55 <= width:
                tall = (size + 1) * (names[0].height(width) + 4) + 20
                whole = tex.fitted(self._latex_whole(names if labels != "none" else []))
                yield Block(rf"{whole}\par\nopagebreak\medskip ${condition}$", tall)
                return
        if self._scalar:
            equation = rf"${symbol} = {self._scalar.latex}\,I$, with ${condition}$"
            yield Block(f"{equation}; $I$ is the identity matrix.", 2 * tex.LINE)
        elif size > LARGEST_GRID:
            yield from self._latex_list(names, width)
        else:
            last = 0
            for panel in grid.panels(side, columns, width):
                first, last = last + 1, last + len(panel)
                which = f"columns {first}--{last}" if last > first else f"column {last}"
                which = f" {which} of {size}," * (len(panel) < size)
                heading = f"${symbol}$,{which} with ${condition}$."
                if not all(map(any, zip(*(column.cells for column in panel), strict=True))):
                    heading += " Other rows are 0."
                for part in grid.tabulars(side, panel, width, height - 30, ruled=False):
                    latex = rf"\medskip {heading}\par\nopagebreak\smallskip{part.latex}"
                    yield Block(latex, part.height + 30)

    def _latex_whole(self, names: list[Cell]) -> str:
        size = len(self.rows)
        lines = [
            " & ".join(row[j].latex if j in row else "0" for j in range(size)) for row in self.rows
        ]
        if not names:
            rows = " \\\\[2pt]\n".join(lines)
            array = f"\\begin{{array}}{{@{{}}*{{{size}}}{{c@{{\\quad}}}}}}\n{rows}\n\\end{{array}}"
            return rf"${self.symbol.latex} = \left({array}\right)$"
        labels = [rf"\mbox{{{name.set_in(math.inf, 'l')}}}" for name in names]
        rows = "".join(
            f"\\noalign{{\\kern3pt}}\\hfill{label} & {line} \\cr\n"
            for label, line in zip(labels, lines, strict=True)
        )
        return f"${self.symbol.latex} = \\;\\bordermatrix{{ & {' & '.join(labels)} \\cr\n{rows}}}$"

    def _latex_list(self, names: list[Cell], width: float) -> Iterator[Block]:
        """Each row's entries, in blocks that say what they are, since they run over many pages."""
        entries = [{j: entry.cell for j, entry in row.items()} for row in self.rows]
        widest = max(cell.widest for row in entries for cell in row.values())
        name_width = min(max(name.widest for name in names), width - widest - 15)
        across = max(int(width // (name_width + widest + 15)), 1)
        line = max(name.height(name_width) for name in names) + 2
        labels = [name.set_in(name_width, "l") for name in names]
        about = f"of ${self.symbol.latex}$, with ${self.condition.latex}$"
        yield Block(f"The non-zero entries {about}, each after its column.", 2 * tex.LINE)
        for label, row in zip(labels, entries, strict=True):
            boxes = [
                rf"\makebox[{width // across}pt][l]{{{labels[j]}\quad{cell.latex}}}\allowbreak"
                for j, cell in row.items()
            ]
            for start in range(0, len(boxes), across * LINES_OF_A_LIST):
                part = boxes[start : start + across * LINES_OF_A_LIST]
                heading = rf"\textbf{{Row {label}}} {about}{', continued' if start else ''}"
                lines = [rf"{{\raggedright\lineskip=2pt {heading}\par\nopagebreak", *part, r"\par}"]
                yield Block("\n".join(lines), (math.ceil(len(part) / across) + 2) * line)


def _formula(formula: Formula) -> str:
    return f'<span class="formula">{formula.html}</span>'
