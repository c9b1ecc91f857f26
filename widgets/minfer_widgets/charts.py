"""Charts as pictures for the page and as PDF, made without pyplot and its global state."""

import io
import textwrap
import threading
from collections.abc import Callable
from typing import Any

from minfer_widgets import markup
from minfer_widgets.provenance import Provenance

Draw = Callable[[Any], object]  # on the axes that it is given

# In pixels, as in panel.css
ROW, FOOT = 44, 64
NARROW, WIDE = 300, 580
PIXELS_AN_INCH = 96

# A cancelled job may still be drawing, and Matplotlib is not made for two threads.
_DRAWING = threading.Lock()


def render(
    draw: Draw, provenance: Provenance, *, height: float = 380, needs_names: bool = False
) -> tuple[str, bytes]:
    """The chart as HTML and as PDF. If it has rows, they are as tall as those of a table.

    Unless it `needs_names`, such a chart comes twice, and the page shows the one without the rows'
    names where only that fits beside the table.
    """
    description = f"Chart of the {provenance.subject}"
    with _DRAWING:
        ax = _drawn(draw, WIDE, height)
        if not (ax.axison and ax.yaxis_inverted()):
            pictures = markup.picture(_saved(ax.figure, "svg"), description)
        else:
            widths = [WIDE] if needs_names else [WIDE, NARROW]
            ax, *bare = [_drawn(draw, width, _rows(ax) + 4 * FOOT) for width in widths]
            pictures = "".join(_lined_up(axes, description) for axes in (ax, *bare))
        return pictures, _pdf(ax.figure, provenance)


def _drawn(draw: Draw, width: int, height: float) -> Any:
    from matplotlib.figure import Figure

    inches = width / PIXELS_AN_INCH, height / PIXELS_AN_INCH
    ax = Figure(inches, dpi=PIXELS_AN_INCH, layout="constrained").add_subplot()
    ax.tick_params(labelleft=width != NARROW)
    draw(ax)
    return ax


def _rows(ax: Any) -> float:
    """The height of a chart's rows. A cramped chart counts some more, which hold its legend."""
    return ROW * abs(ax.get_ylim()[0] - ax.get_ylim()[1])


def _lined_up(ax: Any, description: str) -> str:
    """Stretch the axes to a table's rows, and have them end FOOT pixels above the bottom."""
    figure = ax.figure
    figure.draw_without_rendering()
    foot, rows, head = ax.bbox.y0, _rows(ax), figure.bbox.height - ax.bbox.y1
    box, height = ax.get_position(), foot + rows + head
    figure.set_layout_engine("none")
    figure.set_figheight(height / PIXELS_AN_INCH)
    ax.set_position([box.x0, foot / height, box.width, rows / height])
    style = f"margin-bottom: {FOOT - foot:.1f}px"
    return markup.picture(_saved(figure, "svg"), description, style=style)


def _pdf(figure: Any, provenance: Provenance) -> bytes:
    from matplotlib import rc_context

    footer = textwrap.fill("".join(filter(str.isprintable, provenance.sentence)), 100)
    figure.text(0.01, -0.01, footer, va="top", fontsize=8, parse_math=False, usetex=False)
    with rc_context({"pdf.fonttype": 42}):  # TrueType: journals refuse Type 3
        return _saved(figure, "pdf", bbox_inches="tight", metadata={"Subject": provenance.sentence})


def _saved(figure: Any, ending: str, **options: Any) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format=ending, **{"bbox_inches": figure.bbox_inches} | options)
    return file.getvalue()
