"""Drawings in Matplotlib: anywhere in a figure, or in a legend."""

from collections.abc import Callable, Sequence
from typing import Any

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.colors import to_rgb
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox

from minfer_ig.display.drawing import Drawing
from minfer_ig.display.symbols import Outline


class Icon(Artist):
    """A drawing in the square, in pixels, that `frame` gives each time the figure is drawn."""

    def __init__(
        self, drawing: Drawing, frame: Callable[[], Bbox], ink: Any = None, pale: bool = False
    ) -> None:
        super().__init__()
        self.set_label(drawing.name)
        self.set_clip_on(False)
        self._frame, self._pen, self._patches = frame, drawing.pen, patches_of(drawing, ink, pale)

    def get_window_extent(self, renderer: Any = None) -> Bbox:
        return self._frame()

    def draw(self, renderer: Any) -> None:
        frame = self._frame()
        for patch in self._patches:
            patch.set_linewidth(self._pen * frame.width / renderer.points_to_pixels(1))
            patch.set_transform(Affine2D().scale(frame.width).translate(frame.x0, frame.y0))
            patch.draw(renderer)


class SymbolHandler:
    """Lets the key of a vertex type, or of an edge type, stand in a legend."""

    def legend_artist(self, legend: Any, drawing: Drawing, size: float, box: Any) -> None:
        side = 1.2 * size if drawing.WIDTH == 1 else box.width / drawing.WIDTH
        spare = box.width - side * drawing.WIDTH, box.height - side
        corner = spare[0] / 2 - box.xdescent, spare[1] / 2 - box.ydescent
        for patch in patches_of(drawing):
            patch.set_linewidth(drawing.pen * side)
            patch.set_transform(Affine2D().scale(side).translate(*corner) + box.get_transform())
            box.add_artist(patch)


def patches_of(drawing: Drawing, ink: Any = None, pale: bool = False) -> list[PathPatch]:
    """The drawing in the unit square."""

    def patch(paths: Sequence[Path], face: Any, edge: Any) -> list[PathPatch]:
        path = Path.make_compound_path(*paths)
        style: dict[str, Any] = {"joinstyle": "round", "capstyle": "butt", "snap": False}
        face, edge = (_paled(each) if pale and each != "none" else each for each in (face, edge))
        return [PathPatch(path, facecolor=face, edgecolor=edge, **style)] if paths else []

    def closed(*outlines: Outline) -> list[Path]:
        return [Path([*points, points[0]], closed=True) for points in outlines if points]

    ink = ink or rcParams["text.color"]
    dots = [] if drawing.types else [Path.circle(dot, drawing.radius) for dot in drawing.dots]
    patches = []
    for strokes, _, colour in drawing.lines:
        patches += patch([Path(stroke) for stroke in strokes], "none", colour or ink)
    for rim, core, colour in drawing.symbols:
        patches += patch(closed(core), colour, "none") + patch(closed(rim), "none", colour)
    for _, heads, colour in drawing.lines:
        patches += patch(closed(*heads), colour or ink, "none")
    return patches + patch(dots, ink, "none")


def _paled(colour: Any) -> tuple[float, ...]:
    """Mixed with the ground, since translucent lines would be darker where they meet."""
    mixed = zip(to_rgb(colour), to_rgb(rcParams["axes.facecolor"]), strict=True)
    return tuple(0.4 * own + 0.6 * ground for own, ground in mixed)
