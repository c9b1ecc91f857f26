"""A table of rounded figures, and its forms as text, HTML and LaTeX."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from minfer_ig.display import markup, tex
from minfer_ig.display.drawing import Drawing
from minfer_ig.display.rounding import LOWER, SUPERSCRIPTS

ROWS_ON_A_PAGE = 21

_TO_ASCII = str.maketrans({"−": "-", "–": "-", "≤": "<=", "∞": "inf", "√": "sqrt "})


@dataclass(frozen=True)
class Column:
    heading: str
    cells: Sequence[str]
    quiet: bool = False  # context, which the eye may pass over


@dataclass(frozen=True)
class Table:
    """Rows of motifs or, under the `emblem` of one motif, of vertices. All text is plain."""

    title: str
    subtitle: str
    rows: Sequence[Drawing | str]
    columns: Sequence[Column]
    notes: Sequence[str]
    legend: str = ""  # about the drawings, so left out where there are none
    emblem: Drawing | None = None

    def to_string(self) -> str:
        names = [self._corner, *(_printable(_name(row)) for row in self.rows)]
        columns = [[name.ljust(max(map(len, names))) for name in names]]
        for column in self.columns:
            cells = [_plain(cell) for cell in (column.heading, *column.cells)]
            columns.append([cell.rjust(max(map(len, cells))) for cell in cells])
        lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
        wrapper = textwrap.TextWrapper(100, "Note: ", " " * 6, break_on_hyphens=False)
        notes = [wrapper.fill(_printable(note)) for note in self.notes]
        heading = "\n".join([self.title, *textwrap.wrap(self.subtitle.replace("≤", "<="), 100)])
        return "\n\n".join(filter(None, [heading, "\n".join(lines), "\n".join(notes)]))

    def to_html(self) -> str:
        headings = [self._corner, *(column.heading for column in self.columns)]
        head = "".join(f'<th scope="col">{escape(heading)}</th>' for heading in headings)
        body = "".join(self._html_row(place) for place in range(len(self.rows)))
        return markup.block(
            (self.emblem.svg(36) if self.emblem else "") + escape(self.title),
            escape(f"{self.subtitle} {self.legend}".strip()),
            f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody>'
            f"</table></div>{markup.bullets(self.notes)}",
        )

    def to_latex(self, *, drawings: bool, standalone: bool) -> str:
        """A booktabs table with the notes under it, continued in as many floats as it needs."""
        caption = tex.escape(
            " ".join(f"{self.title}. {self.subtitle} {self.legend * drawings}".split())
        )
        if self.emblem and drawings:
            caption = rf"{self.emblem.tikz(6)} {caption}"
        headings = [self._corner, *(column.heading for column in self.columns)]
        rows = [self._latex_row(place, drawings) for place in range(len(self.rows))]
        lines = []
        for start in range(0, max(len(rows), 1), ROWS_ON_A_PAGE):
            tabular = [
                rf"\begin{{tabular}}{{l{'r' * len(self.columns)}}}\toprule",
                _latex_row(list(map(tex.escape, headings))) + r"\midrule",
                *rows[start : start + ROWS_ON_A_PAGE],
                r"\bottomrule\end{tabular}",
            ]
            lines += [
                r"\begin{table}[htbp]\centering",
                r"\addtocounter{table}{-1}\caption[]{Continued.}"
                if start
                else rf"\caption[{tex.escape(self.title)}]{{{caption}}}",
                r"\smallskip" + tex.fitted("\n".join(tabular)),
                r"\end{table}",
            ]
        if self.notes:
            notes = (rf"{tex.escape(note)}\par" for note in self.notes)
            lines[-1:-1] = [r"\par\medskip\footnotesize\raggedright", *notes]
        packages = ["booktabs", "graphicx", *["tikz"] * drawings]
        return tex.finish("\n".join(lines), packages, standalone=standalone)

    @property
    def _corner(self) -> str:
        return "vertex" if self.emblem else "motif"

    def _html_row(self, place: int) -> str:
        row = self.rows[place]
        picture = row.svg(34) if isinstance(row, Drawing) else ""
        cells = "".join(
            ('<td class="quiet">' if column.quiet else "<td>")
            + f"{markup.figure(column.cells[place])}</td>"
            for column in self.columns
        )
        return f'<tr><th scope="row">{picture}{escape(_name(row))}</th>{cells}</tr>'

    def _latex_row(self, place: int, drawings: bool) -> str:
        row = self.rows[place]
        cells = [tex.escape(_name(row)), *(tex.escape(c.cells[place]) for c in self.columns)]
        if drawings and isinstance(row, Drawing):
            return (
                _latex_row([rf"{row.tikz(5.5)}\enspace {cells[0]}", *cells[1:]])
                + r"\addlinespace[2pt]"
            )
        return _latex_row(cells)


def _name(row: Drawing | str) -> str:
    return row.name if isinstance(row, Drawing) else row


def _latex_row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _plain(cell: str) -> str:
    """A figure in ASCII, which any terminal shows."""
    cell = re.sub(f"×10([{SUPERSCRIPTS}]+)", lambda power: f"e{power[1].translate(LOWER)}", cell)
    return cell.replace(" – ", " to ").translate(_TO_ASCII)


def _printable(text: str) -> str:
    """Control characters in a name are spelled out, or a terminal would obey them."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
