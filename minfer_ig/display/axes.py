"""A gallery of motifs on Matplotlib axes."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from minfer_ig.display import lettering
from minfer_ig.display.canvas import GAP, TALLEST, Canvas, Heading
from minfer_ig.display.drawing import Drawing, key_to_types
from minfer_ig.display.icons import Icon
from minfer_ig.display.selection import for_gallery
from minfer_ig.display.text import BETWEEN_TYPES


def gallery(ax: Any, drawings: Sequence[Drawing]) -> Axes:
    """The drawings in a grid, each over its name. A grid too tall for a page grows wider."""
    canvas, (drawings, omission) = Canvas.on(ax), for_gallery(drawings)
    size = lettering.small_type()
    icon = (4.2 if len(drawings) < 100 else 2.8) * size * max((d.zoom for d in drawings), default=1)
    names = [lettering.with_true_minus(drawing.name) for drawing in drawings]
    words = {word for name in names for word in re.split(f" |{BETWEEN_TYPES}", name)}
    across = max([icon, *(lettering.width(word, size) for word in words)]) + 2 * GAP
    names = [lettering.wrapped(name, max(across - GAP, 1.6 * icon), size) for name in names]
    across = max([across, *(lettering.width(name, size) + GAP for name in names)])
    down = icon + max((lettering.height(name, size) for name in names), default=0) + 2 * GAP
    keys = [(one, one.name) for one in key_to_types(drawings)]
    heading = Heading.fitted(canvas.room[0], omission, (), keys)

    count = max(len(drawings), 1)
    if canvas.is_ours:
        most_rows = (TALLEST - heading.height - 2 * GAP) // down
        columns = int(min(max(canvas.room[0] // across, math.ceil(count / most_rows)), count))
        canvas.ask_for(heading.height + down * math.ceil(count / columns), across * columns)
    width, height = canvas.room
    height -= heading.height * canvas.gives_way

    def scale(columns: int) -> float:
        return min(width / columns / across, height / math.ceil(count / columns) / down)

    columns = max(range(count, 0, -1), key=scale)
    shrink = min(scale(columns), 1)
    ax, rows = canvas.ax, math.ceil(count / columns)
    ax.set(xlim=(0, columns), ylim=(rows, 0))
    ax.set_axis_off()
    foot = 1 - (down - icon - GAP) * shrink * rows / height
    for place, (drawing, name) in enumerate(zip(drawings, names, strict=True)):
        y, x = divmod(place, columns)
        ax.add_artist(Icon(drawing, _within(ax, x + 0.1, y + 0.04, x + 0.9, y + foot - 0.04)))
        style = {"ha": "center", "va": "top", "fontsize": shrink * size, **lettering.LITERAL}
        ax.text(x + 0.5, y + foot, name, **style)
    heading.put_on(ax)
    return ax


def _within(ax: Axes, left: float, top: float, right: float, foot: float) -> Callable[[], Bbox]:
    def frame() -> Bbox:
        room = Bbox(ax.transData.transform([(left, foot), (right, top)]))
        side = min(room.width, room.height)
        return Bbox.from_bounds(room.x0 + (room.width - side) / 2, room.y0, side, side)

    return frame
