"""Where LaTeX goes on a page: the room that there is, and floats with a caption and a label."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from minfer_ig.display import tex
from minfer_ig.display.drawing import Drawing
from minfer_ig.display.grid import Block, in_runs
from minfer_ig.display.selection import keys_to_types
from minfer_ig.errors import InputError, invalid
from minfer_ig.messages import Option

# In points. LaTeX's two-column article has less room than the journals' own classes do.
COLUMN, BOTH_COLUMNS, HEIGHT = 228, 465, 540
A4_WIDTH, A4_HEIGHT = 490, 725
FLOATS_IN_A_QUEUE = 12  # LaTeX stops when too many wait for a page


@dataclass(frozen=True)
class Placement:
    """The options that every table and matrix has, as the user gave them."""

    caption: Any = None
    label: str | None = None
    wide: bool = False
    standalone: bool = False

    def __post_init__(self) -> None:
        if not (isinstance(self.caption, str | None) or hasattr(self.caption, "_repr_latex_")):
            raise invalid("caption", "text", self.caption)
        if self.label is not None and not (
            isinstance(self.label, str) and re.fullmatch(r"[\w :.+/-]+", self.label)
        ):
            raise InputError(
                Option("label", self.label),
                " cannot be a LaTeX label: use letters, digits and : . _ -, as in 'tab:motifs'.",
            )

    @property
    def width(self) -> float:
        return A4_WIDTH if self.standalone else BOTH_COLUMNS if self.wide else COLUMN

    def room(self, title: str, explanation: str) -> float:
        """The height that is left under the caption."""
        words = self._caption(title, explanation)[1]
        lines = math.ceil(1.3 * (tex.width(re.sub(r"\\tikz.*;}", "", words)) + 40) / self.width)
        return max((A4_HEIGHT if self.standalone else HEIGHT) - 12 * lines - 20, 200)

    def paragraph(self, text: str, lead: str = "") -> Block:
        """A note of plain text, after a word in bold."""
        lines = math.ceil(1.1 * tex.width(f"{lead} {text}") / self.width)
        words = (re.findall(".{1,30}", word) for word in text.split())
        latex = " ".join(r"\allowbreak{}".join(map(tex.escape, word)) for word in words)
        bold = lead and rf"\textbf{{{lead}}} "
        return Block(rf"{{\raggedright {bold}{latex}\par}}", lines * tex.LINE + 3, follows=True)

    def key(self, rows: Sequence[Drawing | str | None]) -> list[Block]:
        """The symbols of the vertex types and the lines of the edge types in these drawings."""
        blocks = []
        for heading, types in keys_to_types(rows).items():
            items = (rf"{one.tikz(2.6)}~{tex.escape(one.name)}\quad" for one in types)
            width = 60 + sum(tex.width(one.name) + 12 + 8 * one.size for one in types)
            latex = "\n".join([rf"{{\raggedright {heading.capitalize()}s:", *items, r"\par}"])
            blocks.append(Block(latex, math.ceil(1.3 * width / self.width) * tex.LINE + 3, True))
        return blocks

    def floats(self, blocks: Sequence[Block], title: str, explanation: str) -> str:
        """The blocks as one table, which goes on in further floats if it is taller than a page."""
        name, where = ("table*", "tp") if self.wide else ("table", "htbp")
        first = r"\caption[{{{}}}]{{{}}}".format(*self._caption(title, explanation))
        if self.label is not None:
            first += rf"\label{{{self.label}}}"
        lines = []
        for number, run in enumerate(in_runs(blocks, self.room(title, explanation))):
            if number and number % FLOATS_IN_A_QUEUE == 0:
                lines.append(r"\clearpage")
            lines += [
                rf"\begin{{{name}}}[{where}]\centering",
                r"\addtocounter{table}{-1}\caption[]{Continued.}" if number else first,
                rf"\smallskip{tex.TYPE}",
                *(rf"\smallskip {block.latex}\par" for block in run),
                rf"\end{{{name}}}",
            ]
        return "\n".join(lines)

    def _caption(self, title: str, explanation: str) -> tuple[str, str]:
        """For the list of tables, and in full. The user's caption replaces the title alone."""
        if isinstance(self.caption, str):
            title = tex.escape(self.caption).strip()
        elif self.caption is not None:
            title = self.caption._repr_latex_().strip()
        stop = "." if explanation and re.search(r"[^.?!:}]}*$", title) else ""
        return title, f"{title}{stop} {explanation}".strip()
