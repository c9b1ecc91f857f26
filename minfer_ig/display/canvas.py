"""Matplotlib axes, the room that they have in their figure, and what stands above them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like
from matplotlib.transforms import Bbox, ScaledTranslation

from minfer_ig.display import lettering
from minfer_ig.display.drawing import Drawing
from minfer_ig.display.icons import SymbolHandler
from minfer_ig.display.lettering import LITERAL
from minfer_ig.display.text import in_print, printable, sentence
from minfer_ig.errors import invalid
from minfer_ig.wording import shortened

# Lengths are in points.
TALLEST = 9 * 72  # a page's text
MARGIN, GAP = 5, 5
WARNING_INK = "#c43c00"
MOST_WARNINGS = 3


@dataclass(frozen=True)
class Canvas:
    ax: Axes
    is_ours: bool  # so that we may choose its size

    @classmethod
    def on(cls, ax: Any) -> "Canvas":
        """Only a figure that we must make ourselves goes through pyplot, so that it shows."""
        if ax is None:
            from matplotlib import pyplot

            return cls(pyplot.figure(layout="constrained").add_subplot(), True)
        if not isinstance(ax, Axes):
            raise invalid("ax", "one Matplotlib Axes, or None", ax)
        return cls(ax, False)

    @property
    def gives_way(self) -> bool:
        """Whether the axes will shrink to make room for their labels."""
        figure: Any = self.ax.figure
        return figure.figure.get_layout_engine() is not None and bool(self.ax.get_subplotspec())

    @property
    def names_rows(self) -> bool:
        """False if the labels at the left are switched off, as on axes that share another's."""
        return bool(self.ax.yaxis.get_tick_params().get("labelleft", True))

    @property
    def room(self) -> tuple[float, float]:
        """The width and height of the axes, with their labels if they give way to those."""
        figure: Any = self.ax.figure
        spec, points = self.ax.get_subplotspec(), self.pixels(1)
        if not (spec and self.gives_way):
            return self.ax.bbox.width / points, self.ax.bbox.height / points
        cell = spec.get_position(figure)
        grid = spec.get_topmost_subplotspec().get_gridspec()[:, :].get_position(figure)
        return (
            figure.bbox.width / points * cell.width / grid.width - 2 * MARGIN,
            figure.bbox.height / points * cell.height / grid.height - 2 * MARGIN,
        )

    def pixels(self, points: float) -> float:
        return points * self.ax.figure.dpi / 72

    def step_aside(self, left: float = 0, above: float = 0) -> float:
        """Shrink a subplot that no layout engine looks after, until it has so much room beside it.

        Returns how far its left edge has moved.
        """
        figure: Any = self.ax.figure
        spec, box = self.ax.get_subplotspec(), self.ax.get_position(original=True)
        if self.gives_way or not spec:
            return 0
        bottoms, tops, _, rights = spec.get_gridspec().get_grid_positions(figure)
        row, column = spec.rowspan.start, spec.colspan.start
        wall = rights[column - 1] if column else 0
        ceiling = (bottoms[row - 1] + tops[row]) / 2 if row else 1
        width, height = figure.bbox.size / self.pixels(1)
        x0 = np.clip(wall + (left and left + MARGIN) / width, box.x0, box.x0 + 0.6 * box.width)
        y1 = np.clip(ceiling - (above and above + MARGIN) / height, box.y1 - box.height / 2, box.y1)
        self.ax.set_position(Bbox.from_extents(x0, box.y0, box.x1, y1))
        self.ax.set_in_layout(True)  # so that a later tight_layout still places it
        return (x0 - box.x0) * width

    def ask_for(self, height: float, width: float = 0) -> None:
        """Make a figure of ours this tall, as far as a page allows, and at least this wide."""
        if self.is_ours:
            figure: Any = self.ax.figure
            inches = max(rcParams["figure.figsize"][0], (width + 2 * MARGIN) / 72)
            figure.set_size_inches(inches, min(height + 2 * MARGIN, TALLEST) / 72)


@dataclass(frozen=True)
class Heading:
    """From the top down: a title, what the figures rest on, any warnings, and a legend."""

    title: str
    basis: str
    warning: str
    keys: Sequence[tuple[Any, str]]
    columns: int

    @classmethod
    def fitted(
        cls,
        width: float,
        title: str,
        warnings: Sequence[str],
        keys: Sequence[tuple[Any, str]],
        basis: str = "",
    ) -> "Heading":
        small = lettering.small_type()
        gists = list(dict.fromkeys(map(_gist, warnings)))
        if len(gists) > MOST_WARNINGS:
            gists[MOST_WARNINGS:] = [f"{len(gists) - MOST_WARNINGS} more are with the table."]
        warning = "\n".join(f"Warning: {gist}" for gist in gists)
        keys = [(key, lettering.clipped(name, width - 3 * small, small)) for key, name in keys]
        widths = [lettering.width(name, small) + 3.2 * small for _, name in keys]

        def fits(columns: int) -> bool:
            return sum(max(part) for part in np.array_split(widths, columns)) <= width + small

        title = "\n".join(map(printable, shortened(title, 400).split("\n")))
        return cls(
            lettering.wrapped(title, width, lettering.type_size(), "bold"),
            lettering.wrapped(shortened(basis, 800), width, small),
            lettering.wrapped(warning, width, small),
            keys,
            max(filter(fits, range(1, len(keys) + 1)), default=1),
        )

    @property
    def height(self) -> float:
        return self._under_title + lettering.height(self.title, lettering.type_size())

    def put_on(self, ax: Axes, overhang: float = 0) -> None:
        """Above the axes, from so far to the left of them."""
        inches = ax.figure.dpi_scale_trans
        corner = ax.transAxes + ScaledTranslation(-overhang / 72, 0, inches)
        small = lettering.small_type()
        if self.keys:
            legend = ax.legend(
                *zip(*self.keys, strict=True),
                handler_map={Drawing: SymbolHandler()},
                loc="lower left",
                bbox_to_anchor=(0, 1),
                bbox_transform=corner + ScaledTranslation(0, GAP / 72, inches),
                ncols=self.columns,
                frameon=False,
                fontsize=small,
                borderaxespad=0,
                borderpad=0,
                handlelength=1.8,
                handletextpad=0.4,
                labelspacing=0.35,
                columnspacing=1,
            )
            for text in legend.get_texts():
                text.set(**LITERAL)
        for words, above, ink in (
            (self.warning, self._under_warning, WARNING_INK),
            (self.basis, self._under_basis, rcParams["text.color"]),
        ):
            if words:
                ax.annotate(
                    words,
                    (0, 1),
                    (-overhang, above),
                    xycoords="axes fraction",
                    textcoords="offset points",
                    va="bottom",
                    color=ink,
                    fontsize=small,
                    **LITERAL,
                )
        style: dict[str, Any] = {"fontsize": "medium", "fontweight": "bold", "va": "bottom"}
        title = ax.set_title(self.title, loc="left", y=1, **style, **LITERAL)
        title.set_transform(corner + ScaledTranslation(0, self._under_title / 72, inches))

    @property
    def _under_warning(self) -> float:
        rows = math.ceil(len(self.keys) / self.columns)
        return GAP + 1.42 * lettering.small_type() * rows

    @property
    def _under_basis(self) -> float:
        return self._under_warning + _room_for(self.warning)

    @property
    def _under_title(self) -> float:
        return self._under_basis + _room_for(self.basis)


def check_colours(color: Any, count: int) -> Sequence[Any]:
    """A colour, or None, for each of so many things."""
    colors = [color] * count if color is None or is_color_like(color) else color
    if not (
        isinstance(colors, list | tuple)
        and len(colors) == count
        and all(each is None or is_color_like(each) for each in colors)
    ):
        several = f", or a list of {count}" * (count > 1)
        raise invalid("color", f"a Matplotlib colour, such as 'black' or '#0072b2'{several}", color)
    return colors


def _room_for(small_text: str) -> float:
    return lettering.height(small_text, lettering.small_type()) + 3 if small_text else 0


def _gist(warning: str) -> str:
    """The first statement of a warning, after the name of its result if it has one."""
    text = printable(sentence(in_print(warning) or warning))
    first = re.match(r"(.{20,}?)[.:;](?: |$)|.*", text)
    return shortened(f"{first[1]}." if first and first[1] else text, 150)
