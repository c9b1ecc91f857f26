"""Text in a chart: its font, how wide it is, and how it is made to fit. Lengths are in points."""

import re
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from minfer_ig.display.text import BETWEEN_TYPES, without_types
from minfer_ig.errors import warn
from minfer_ig.wording import listed, shortened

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
    font, missing = _font_for(text, FontProperties(size=size, weight=weight))
    text = text.translate(dict.fromkeys(map(ord, missing), "M"))
    return 1.05 * max(_measured(line, font) for line in text.split("\n"))


@lru_cache(maxsize=4096)
def _measured(line: str, font: FontProperties) -> float:
    return text_to_path.get_text_width_height_descent(line, font, ismath=False)[0]


def find_fonts(ax: Any) -> None:
    """Give each text on the axes a font for its script, and warn where none is installed."""
    missing: list[str] = []
    for text in ax.findobj(Text):
        font, lacking = _font_for(text.get_text(), text.get_fontproperties())
        text.set_fontfamily(font.get_family())
        missing += lacking
    if missing:
        warn(
            f"No font that Matplotlib knows has {listed(sorted(set(missing)), 5)}, so the chart "
            "shows boxes there, though the table does not. Install a font for that script, such "
            "as one of the Noto fonts, and pass its file to "
            "matplotlib.font_manager.fontManager.addfont."
        )


def _font_for(text: str, font: FontProperties) -> tuple[FontProperties, list[str]]:
    """The font with fallbacks for the characters that it lacks; and those that all fonts lack."""
    if text.isascii():
        return font, []
    known, installed = _characters(font_manager.findfont(font)), font_manager.fontManager.ttflist
    found = {c: _family_with(c, len(installed)) for c in text if c != "\n" and ord(c) not in known}
    font = font.copy()
    font.set_family(list(dict.fromkeys([*font.get_family(), *filter(None, found.values())])))
    return font, [character for character, family in found.items() if not family]


@cache
def _family_with(character: str, installed: int) -> str:
    """A family that has it, sans serif if possible. `installed` renews the cache for a new font."""
    fonts = font_manager.fontManager.ttflist[:installed]
    # "Last Resort" has every character, but as a box.
    names = {font.name for font in fonts if not font.name.replace(" ", "").startswith("LastRes")}
    for name in sorted(names, key=lambda name: ("Sans" not in name, len(name), name)):
        with suppress(OSError, RuntimeError, ValueError):  # a font may be gone, or damaged
            if ord(character) in _characters(font_manager.findfont(FontProperties(family=[name]))):
                return name
    return ""


@cache
def _characters(path: str) -> frozenset[int]:
    return frozenset(font_manager.get_font(path).get_charmap())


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
    """A motif's name. A hyphen between two words, or in the name of a type, is no sign."""
    shape = without_types(name)
    return re.sub(r"(?<![^\W_])-|-(?![^\W_])", "−", shape) + name[len(shape) :]
