"""What every piece of LaTeX shares: text that stays text, and the document around it."""

import re
import unicodedata
from collections.abc import Sequence

from minfer_ig.display.rounding import LOWER, SUPERSCRIPTS

# The size of the type in tables, whatever the document's own. Journals ask for 7 pt or more.
TYPE = r"\fontsize{8}{9.5}\selectfont"
LINE = 9.5

_SYMBOLS = {
    **{character: f"\\{character}" for character in "#%&_{}"},
    "$": r"$\$$",  # in text, it may come from a font that exists only as a bitmap
    **{character: f"{{{character}}}" for character in "[]*"},  # or a \\ before would take them
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": "{`}",
    "'": "{'}",
    '"': r"\texttt{\char34}",
    "–": "--",
    "—": "---",
    "…": r"\dots{}",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "½": "1/2",
    "−": "$-$",
    "×": r"$\times$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "±": r"$\pm$",
    "∞": r"$\infty$",
    "√": r"$\surd$",
    "→": r"$\to$",
    "←": r"$\leftarrow$",
    "↔": r"$\leftrightarrow$",
    "≈": r"$\approx$",
    "·": r"$\cdot$",
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi "
    "omicron pi rho varsigma sigma tau upsilon phi chi psi omega"
)
_SYMBOLS |= {chr(ord("α") + i): rf"$\{name}$" for i, name in enumerate(_GREEK.split())} | {"ο": "o"}
_LETTERS = "ßæÆœŒøØłŁı"
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvc", strict=True))
_PIECE = re.compile(
    rf"(?P<signs>(?<!\S)[+-]+(?=[,.:;)]?(?!\S)))|(?P<raised>[{SUPERSCRIPTS}]+)|.", re.S
)

# The most that each character takes in Computer Modern at 8 pt, which is among the widest.
_WIDTHS = {
    character: points
    for characters, points in {
        "il.,:;!|[]": 2.4,
        " fj": 2.9,
        "()Irst": 3.4,
        SUPERSCRIPTS[:10]: 3.8,
        "0123456789acegoz/?*'`\"{}$–": 4.3,
        "bdhknpquvxyJS": 4.8,
        "⁻EFLPZ": 5.9,
        "mw%#": 7.1,
        "MW∞—": 8.8,
        "…": 11.4,
    }.items()
    for character in characters
}
_WIDTH, _WIDTH_OF_CODE = 6.7, 47


def escape(text: str) -> str:
    """Text that pdflatex prints as it is. A character that it has no font for shows its code."""
    return _PIECE.sub(_escape_piece, unicodedata.normalize("NFC", text))


def width(text: str) -> float:
    """How many points the escaped text may take in `TYPE`."""
    return sum(
        _WIDTHS.get(c) or (_WIDTH_OF_CODE if "U+" in escape(c) else _WIDTH)
        for c in unicodedata.normalize("NFC", text)
    )


def fitted(box: str) -> str:
    """The box, shrunk if the line is narrower than that of any usual page. Needs graphicx."""
    return rf"\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{{box}}}"


def finish(body: str, packages: Sequence[str], *, standalone: bool) -> str:
    """A whole document, or a fragment whose first line names the packages that it needs."""
    uses = rf"\usepackage{{{','.join(packages)}}}" if packages else ""
    if not standalone:
        return f"% Needs {uses}\n{body}\n" if uses else f"{body}\n"
    lines = [
        r"\documentclass{article}",
        r"\usepackage[T1]{fontenc}",
        r"\usepackage{lmodern}",
        r"\usepackage[a4paper,margin=18mm]{geometry}",
        uses,
        r"\pagestyle{empty}",
        r"\begin{document}",
        body,
        r"\end{document}",
    ]
    return "\n".join(filter(None, lines)) + "\n"


def _escape_piece(match: re.Match[str]) -> str:
    piece = match[0]
    if match["signs"]:
        return "$" + "".join(f"{{{sign}}}" for sign in piece) + "$"
    if match["raised"]:
        return f"$^{{{piece.translate(LOWER)}}}$"
    if piece == "-" and match.string.startswith("-", match.end()):
        return "-{}"
    if piece == "'" and match.string[: match.start()][-1:] in ("", " ", "("):
        return "{`}"
    if piece in _SYMBOLS:
        return _SYMBOLS[piece]
    if piece.isspace():
        return " "
    if (piece.isascii() and piece.isprintable()) or piece in _LETTERS:
        return piece
    parts = unicodedata.normalize("NFD", piece)
    letter, mark = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and mark in _ACCENTS:
        return rf"\{_ACCENTS[mark]}{{{letter}}}"
    return f"{{[}}U+{ord(piece):04X}{{]}}"
