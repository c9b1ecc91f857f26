"""The side of a chart: a name and a drawing for each row, or for some if the rows are too many."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from matplotlib.transforms import Bbox

from minfer_ig.display import lettering
from minfer_ig.display.canvas import GAP, Canvas
from minfer_ig.display.drawing import Drawing, row_name
from minfer_ig.display.icons import Icon
from minfer_ig.display.lettering import LEADING, LITERAL, SMALLEST_TYPE
from minfer_ig.display.text import without_types

# Fractions of the chart's width, for names that may wrap and for those that may not.
NAMES_WRAPPED, NAMES_AT_MOST = 0.28, 0.42
MOST_LINES, MOST_MEASURED = 4, 60  # more rows than that fill a page anyway


@dataclass(frozen=True)
class Side:
    """Lengths are in points."""

    rows: Sequence[Drawing | str]
    step: int  # from one named row to the next
    names: Sequence[str]
    type_size: float
    icon: float

    @staticmethod
    def wanted_pitch(
        rows: Sequence[Drawing | str], aliases: Mapping[str, str], width: float
    ) -> float:
        """The height of a row that has room for its drawing, and for the whole of its name."""
        size = lettering.type_size("ytick.labelsize")
        names = _names(rows[:MOST_MEASURED], aliases, width, size, MOST_LINES)
        return max([_natural_pitch(rows), *(lettering.height(name, size) + GAP for name in names)])

    @classmethod
    def fitted(
        cls, rows: Sequence[Drawing | str], aliases: Mapping[str, str], width: float, pitch: float
    ) -> "Side":
        """For rows that are `pitch` apart."""
        wanted = _natural_pitch(rows)
        step = 1 if pitch >= 1.1 * SMALLEST_TYPE else math.ceil(wanted / pitch)
        size = min(lettering.type_size("ytick.labelsize"), step * pitch / 1.1)
        lines = max(int((step * pitch - 1) / (LEADING * size)), 1)
        names = _names(rows[::step], aliases, width, size, lines)
        drawn = any(isinstance(row, Drawing) for row in rows)
        return cls(rows, step, names, size, drawn * 0.88 * min(wanted, step * pitch))

    @property
    def width(self) -> float:
        names = max((lettering.width(name, self.type_size) for name in self.names), default=0)
        return names / 1.05 + self._pad

    def put_on(self, canvas: Canvas) -> None:
        """Make y = 0, 1, 2, … run downwards, and label them."""
        ax, named = canvas.ax, range(0, len(self.rows), self.step)
        ax.set_yticks(named, self.names, **LITERAL)
        ax.set_ylim(max(len(self.rows), 1) - 1 + self.step / 2, -self.step / 2)
        tick = 3 * (self.step > 1)
        ax.tick_params(axis="y", length=tick, pad=self._pad - tick, labelsize=self.type_size)
        for y in named:
            if isinstance(row := self.rows[y], Drawing) and canvas.names_rows:
                ax.add_artist(Icon(row, self._beside(canvas, y)))
            if self.step == 1 and y % 2 == 0:
                ax.axhspan(y - 0.5, y + 0.5, color="0.5", alpha=0.07, linewidth=0, zorder=0)
        ax.spines[["left", "top", "right"]].set_visible(False)
        ax.grid(axis="x", color="0.5", alpha=0.25, linewidth=0.6)
        ax.grid(axis="y", visible=False)
        ax.set_axisbelow(True)

    @property
    def _pad(self) -> float:
        return GAP + (self.icon and self.icon + GAP)

    def _beside(self, canvas: Canvas, y: int) -> Callable[[], Bbox]:
        def frame() -> Bbox:
            ax = canvas.ax
            middle, below = ax.get_yaxis_transform().transform([(0, y), (0, y + self.step)])[:, 1]
            side = min(canvas.pixels(self.icon), 0.9 * abs(middle - below))
            left = ax.bbox.x0 - canvas.pixels(GAP) - side
            return Bbox.from_bounds(left, middle - side / 2, side, side)

        return frame


def _natural_pitch(rows: Sequence[Drawing | str]) -> float:
    """The height of a row whose drawing has all the room it wants."""
    ems = max((2.6 * row.zoom if isinstance(row, Drawing) else 1.8 for row in rows), default=2)
    return ems * lettering.type_size()


def _names(
    rows: Sequence[Drawing | str], aliases: Mapping[str, str], width: float, size: float, lines: int
) -> list[str]:
    """Each row's name, as full as fits. The legend spells out edge types that are cut short."""
    types = {name for row in rows if isinstance(row, Drawing) for _, name in row.edge_types}
    any_type = "|".join(map(re.escape, sorted(types, key=len, reverse=True)))

    def initials(name: re.Match[str]) -> str:
        starts = (name[0][:end] for end in range(1, len(name[0])))
        return next((s for s in starts if sum(t.startswith(s) for t in types) == 1), name[0])

    def fitted(row: Drawing | str) -> str:
        name = row_name(row)
        full = lettering.with_true_minus(name) if isinstance(row, Drawing) else name
        alias = [aliases[name]] if name in aliases else []
        short = re.sub(rf"(?<=[(+ ])(?:{any_type})(?=[,+)])", initials, full) if types else full
        for form in dict.fromkeys([full, short]):
            for fraction, most in ((NAMES_WRAPPED, min(lines, 2)), (NAMES_AT_MOST, lines)):
                text = lettering.wrapped("\n".join([form, *alias]), fraction * width, size)
                if len(text.splitlines()) <= most and "…" not in text:
                    return text
        # Lists of types would look alike if cut short, and the drawing shows the types too.
        if isinstance(row, Drawing) and (row.types or row.edge_types):
            full = without_types(full) + " (as drawn)" * bool(row.edge_types)
        parts = [full, *alias] if len(alias) < lines else [", ".join([full, *alias])]
        return "\n".join(lettering.clipped(part, NAMES_AT_MOST * width, size) for part in parts)

    return list(map(fitted, rows))
