"""A sparse square matrix over motifs, as HTML and as LaTeX."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from minfer_ig.display import markup, tex
from minfer_ig.display.drawing import Drawing

LABELS = ("names", "numbers", "drawings", "none")
LARGEST_GRID = 21
LARGEST_NARROW_GRID = 7

# Box registers far above those that packages take; they are set inside a group.
_FIRST_BOX = 20_000


class Formula(NamedTuple):
    latex: str
    html: str


@dataclass(frozen=True)
class Matrix:
    """A grid if it fits a page, and otherwise the list of its non-zero entries."""

    symbol: Formula
    condition: Formula  # what the letters in the entries stand for
    title: str
    explanation: str
    drawings: Sequence[Drawing]
    rows: Sequence[Mapping[int, Formula]]

    def to_html(self) -> str:
        body = self._html_list() if len(self.rows) > LARGEST_GRID else self._html_grid()
        symbol, condition = _formula(self.symbol), _formula(self.condition)
        return markup.block(
            f"{symbol} {escape(self.title)}, with {condition}", escape(self.explanation), body
        )

    def to_latex(self, labels: str, *, standalone: bool) -> str:
        size = len(self.rows)
        packages = ["graphicx"] * (size <= LARGEST_GRID) + ["tikz"] * (labels == "drawings")
        body = self._latex_list(labels) if size > LARGEST_GRID else self._latex_grid(labels)
        if standalone:
            heading = rf"\noindent\textbf{{${self.symbol.latex}$ {tex.escape(self.title)}.}}"
            body = f"{heading}\n{tex.escape(self.explanation)}\n\n{body}"
        wide = LARGEST_NARROW_GRID < size <= LARGEST_GRID
        return tex.finish(body, packages, standalone=standalone, wide=wide)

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

    def _latex_labels(self, labels: str) -> list[str]:
        if labels == "drawings":
            return [drawing.tikz(6) for drawing in self.drawings]
        if labels == "names":
            return [tex.escape(drawing.name) for drawing in self.drawings]
        return [str(number) for number in range(1, len(self.rows) + 1)]

    def _latex_grid(self, labels: str) -> str:
        size = len(self.rows)
        lines = [
            " & ".join(row[j].latex if j in row else "0" for j in range(size)) for row in self.rows
        ]
        headroom = ""
        if labels == "none":
            rows = " \\\\[2pt]\n".join(lines)
            grid = f"\\left(\\begin{{array}}{{*{{{size}}}{{c}}}}\n{rows}\n\\end{{array}}\\right)"
        else:
            sides = tops = [rf"\mbox{{\small {label}}}" for label in self._latex_labels(labels)]
            if labels == "names" and size == LARGEST_GRID:
                # \bordermatrix wants its top row no taller than the others.
                tops = [rf"\smash{{\rotatebox{{90}}{{{label}}}}}" for label in sides]
                headroom = rf"\hbox{{\vphantom{{\rotatebox{{90}}{{{max(sides, key=len)}}}}}}}"
            rows = "".join(
                f"\\noalign{{\\kern3pt}}\\hfill{side} & {line} \\cr\n"
                for side, line in zip(sides, lines, strict=True)
            )
            grid = f"\\;\\bordermatrix{{ & {' & '.join(tops)} \\cr\n{rows}}}"
        equation = f"${self.symbol.latex} = {grid}$"
        if headroom:
            equation = rf"\vbox{{{headroom}\hbox{{{equation}}}}}"
        condition = rf"\par\medskip ${self.condition.latex}$"
        return "\n".join([r"\begin{center}", tex.fitted(equation), condition, r"\end{center}"])

    def _latex_list(self, labels: str) -> str:
        names = self._latex_labels(labels)
        lines = [r"\begingroup\small\raggedright"]
        if labels == "drawings":  # TikZ is slow: draw each motif once
            lines += [rf"\sbox{{{_FIRST_BOX + i}}}{{{name}}}" for i, name in enumerate(names)]
            names = [rf"\usebox{{{_FIRST_BOX + i}}}" for i in range(len(names))]
            lines.append(r"\lineskip=4pt")
        longest = max(len(drawing.name) for drawing in self.drawings) if labels == "names" else 3
        lines.append(
            rf"The non-zero entries of ${self.symbol.latex}$, each after its column, "
            rf"with ${self.condition.latex}$.\par"
        )
        for name, row in zip(names, self.rows, strict=True):
            lines.append(rf"\medskip\textbf{{Row {name}}}\par\nopagebreak")
            lines += [
                rf"\makebox[{7.5 + 0.6 * longest:.1f}em][l]{{{names[j]}\quad${entry.latex}$}}"
                for j, entry in row.items()
            ]
            lines.append(r"\par")
        return "\n".join([*lines, r"\endgroup"])


def _formula(formula: Formula) -> str:
    return f'<span class="formula">{formula.html}</span>'
