"""Text in a chart: how wide it is, and how it is made to fit. Lengths are in points."""

import re
from functools import lru_cache
from typing import Any

from matplotlib import rcParams
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from minfer_ig.display.text import BETWEEN_TYPES
from minfer_ig.wording import shortened

SMALLEST_TYPE = 7
LEADING = 1.2

# For text that is not ours: dollar signs start no formula, and TeX never sees it.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}


def type_size(setting: Any = "font.size") -> float:
    """The size that the style gives to some kind of text."""
    return FontProperties(size=rcParams[setting]).get_size_in_points()


def small_type() -> float:
    return min(type_size("legend.fontsize"), max(0.85 * type_size(), 7.5))


def width(text: str, size: float, weight: str = "normal") -> float:
    """Of the longest line, with a little to spare for a screen's hinting."""
    font = FontProperties(size=size, weight=weight)
    return 1.05 * max(_measured(line, font) for line in text.split("\n"))


@lru_cache(maxsize=4096)
def _measured(line: str, font: FontProperties) -> float:
    return text_to_path.get_text_width_height_descent(line, font, ismath=False)[0]


def height(text: str, size: float) -> float:
    return LEADING * size * len(text.splitlines())


def wrapped(text: str, room: float, size: float, weight: str = "normal") -> str:
    """Lines that fit the room. A word that cannot fit loses its middle."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        lines.append("")
        for word in filter(str.strip, re.split(rf"(?= (?!\d$))|{BETWEEN_TYPES}", paragraph)):
            longer = f"{lines[-1]}{word}".strip()
            if not lines[-1] or width(longer, size, weight) <= room:
                lines[-1] = longer
            else:
                lines.append(word.strip())
    return "\n".join(clipped(line, room, size, weight) for line in lines)


def clipped(line: str, room: float, size: float, weight: str = "normal") -> str:
    most = len(line)
    while most > 3 and (taken := width(shortened(line, most), size, weight)) > room:
        most = max(min(most - 1, int(most * room / taken) + 1), 3)
    return shortened(line, most)


def with_true_minus(name: str) -> str:
    """A motif's name. A hyphen that stands between two words is no sign."""
    return re.sub(r"(?<![^\W_])-|-(?![^\W_])", "−", name)
