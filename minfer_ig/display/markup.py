"""What every piece of HTML shares. Colours derive from the text's, so any theme will do."""

from collections.abc import Iterable, Sequence
from html import escape

from minfer_ig.display.drawing import Drawing
from minfer_ig.display.selection import for_gallery, keys_to_types
from minfer_ig.display.text import printable, sentence

LONGEST_FIGURE = 19  # characters that always stay on one line
LONGEST_NAME = 45  # and of a row's name, which may list many types

# The repeated class outranks the rules that notebooks have for all tables.
_STYLE = """
& {line-height: 1.35; max-width: 100%; --rule: rgba(128, 128, 128, .3)}
& .title {font-weight: 600; font-size: 1.08em}
& .aside {opacity: .75; font-size: .92em; max-width: 52em}
& .scroll {overflow: auto; margin: .5em 0}
& svg {vertical-align: middle; flex: none; max-width: none}
& table {border-collapse: collapse; border: 0; margin: 0; font-size: 1em; color: inherit;
  table-layout: auto; font-variant-numeric: tabular-nums}
& table tr, & table tbody tr:nth-child(n) {background: none}
& table tbody tr:hover {background: rgba(128, 128, 128, .12)}
& th, & td {padding: 3px min(.7em, .9vw); text-align: right; vertical-align: middle;
  border: 0; border-bottom: 1px solid var(--rule); max-width: none}
& thead {border: 0}
& thead th {font-weight: 600; vertical-align: bottom; border-bottom: 1px solid}
& tbody th {font-weight: 400; white-space: nowrap}
& tr > th:first-child {text-align: left; padding-left: 2px}
& th > svg:first-child, & .title svg {margin-right: .7em}
& tbody th > svg[width="38"] {margin-block: -2px}
& .words {text-align: left}
& .warning {max-width: 50em; margin: .5em 0; padding: .35em .7em; overflow-wrap: anywhere;
  border-left: 4px solid #d55e00; background: rgba(213, 94, 0, .13)}
& .key {display: flex; flex-wrap: wrap; gap: .1em 1em; margin: .4em 0; max-width: 52em}
& .quiet {opacity: .7}
& ul {margin: .4em 0 0; padding-left: 1.3em; max-width: 52em; overflow-wrap: anywhere}
& .gallery {display: flex; flex-wrap: wrap; gap: .9em .3em; margin: .7em 0}
& .gallery > div {width: 7.6em; text-align: center; font-size: .92em;
  overflow-wrap: anywhere}
& .gallery .word {display: inline-block; white-space: normal}
& .gallery svg {display: block; margin: 0 auto 3px}
& .word, & .formula {white-space: nowrap}
& .long {display: inline-block; min-width: 9em; overflow-wrap: anywhere}
& .name {display: inline-block; vertical-align: middle; width: 22em; white-space: normal;
  overflow-wrap: anywhere}
& .matrix th, & .matrix td {text-align: center; padding: 3px .5em}
& .matrix thead th {font-weight: 400; font-size: .85em; vertical-align: top}
& .matrix thead th > svg {display: block; margin: 0 auto 2px}
& .formula {font-family: 'Latin Modern Roman', 'Times New Roman', serif; font-size: 1.15em}
& .zero {opacity: .3}
& summary {cursor: pointer; padding: 2px 0; display: list-item}
& .entries {display: grid; grid-template-columns: repeat(auto-fill, minmax(17em, 1fr));
  gap: 4px 1em; margin: .3em 0 .8em 2em}
"""
STYLE = " ".join(_STYLE.replace("&", ".minfer.minfer.minfer").split())


def block(title: str, aside: str, body: str) -> str:
    """A titled display, from HTML. MathJax is told to leave the dollar signs in it alone."""
    return (
        f'<div class="minfer tex2jax_ignore mathjax_ignore"><style>{STYLE}</style>'
        f'<div class="title">{title}</div><div class="aside">{aside}</div>{body}</div>'
    )


def warnings(notes: Iterable[str]) -> str:
    return "".join(
        f'<div class="warning" role="alert"><b>Warning:</b> {_note(note)}</div>' for note in notes
    )


def bullets(notes: Iterable[str]) -> str:
    items = "".join(f"<li>{_note(note)}</li>" for note in notes)
    return items and f'<ul class="aside">{items}</ul>'


def key(rows: Sequence[Drawing | str | None]) -> str:
    """The symbols of the vertex types and the lines of the edge types in these drawings."""
    return "".join(
        f'<div class="key"><span class="quiet">{heading.capitalize()}s:</span>'
        + "".join(f"<span>{one.svg(14)} {escape(one.name)}</span>" for one in types)
        + "</div>"
        for heading, types in keys_to_types(rows).items()
    )


def words(name: str) -> str:
    """A name that may wrap at its spaces, but not at a minus sign."""
    return " ".join(f'<span class="word">{escape(word)}</span>' for word in name.split())


def name(text: str) -> str:
    """A row's name. A long one wraps, so that it leaves the figures in sight."""
    return f'<span class="name">{escape(text)}</span>' if len(text) > LONGEST_NAME else escape(text)


def heading(text: str) -> str:
    """A column's heading. One of a single word does not wrap at its hyphen."""
    return escape(text) if " " in text or "-" not in text else words(text)


def figure(cell: str) -> str:
    """A table's cell. On a narrow page it wraps between the bounds of an interval, or if huge."""
    if " " not in cell and len(cell) > LONGEST_FIGURE:
        return f'<span class="long">{escape(cell)}</span>'
    bounds = cell.replace(" – ", " –\n").split("\n")
    return " ".join(f'<span class="word">{escape(bound)}</span>' for bound in bounds)


def gallery(title: str, aside: str, cards: Iterable[tuple[Drawing, str]]) -> str:
    """Drawings side by side, each over its name and a remark."""
    cards = list(cards)
    drawings, omission = for_gallery([drawing for drawing, _ in cards])
    cells = "".join(
        f"<div>{drawing.svg(round(52 * drawing.zoom))}{words(drawing.name)}"
        f'<div class="aside">{escape(remark)}</div></div>'
        for drawing, remark in cards[: len(drawings)]
    )
    body = f'{key(drawings)}<div class="gallery">{cells}</div>'
    return block(escape(printable(title)), escape(f"{aside} {omission}".strip()), body)


def _note(note: str) -> str:
    return escape(printable(sentence(note)))
