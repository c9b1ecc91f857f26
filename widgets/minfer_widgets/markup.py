"""The panel's style sheet, and its small pieces of HTML. Text that is not ours is escaped."""

import base64
import os
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from importlib.resources import files
from typing import Any

import anywidget
import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets.controls import CONTROLS, spell
from minfer_widgets.steps import UPLOADS

EXACT = spell("exact")
STORED_ADVICE = re.compile(rf": [^:<]*\b(pass|with) (directed|{'|'.join(CONTROLS)})=[^<]*\.")
FORMATS = {
    ".csv": ("CSV", "text/csv"),
    "_ratios.csv": ("CSV of the ratios", "text/csv"),
    ".pdf": ("PDF", "application/pdf"),
    ".tex": ("LaTeX", "application/x-tex"),
}


def asset(name: str) -> str:
    return files("minfer_widgets").joinpath(name).read_text(encoding="utf-8")


def style_sheet() -> Any:
    return widgets.HTML(f"<style>{asset('panel.css')}</style>", layout={"display": "none"})


class Script(anywidget.AnyWidget):
    """What only the browser can do for the panel."""

    _esm = asset("panel.js")

    def __init__(self) -> None:
        super().__init__(layout={"display": "none"})
        self.on_msg(lambda _, message, __: self.send(message))  # all that came before is handled


def html() -> Any:
    """An HTML widget that takes no room while it is empty."""
    widget = widgets.HTML(layout={"display": "none"})
    widget.observe(lambda change: show(widget, bool(change.new)), "value")
    return widget


def row(*children: Any) -> Any:
    """Widgets side by side, which wrap on a narrow page."""
    return widgets.Box(children).add_class("minfer-row")


def fill(box: Any, children: Sequence[Any]) -> None:
    box.children = tuple(children)
    show(box, bool(children))


def show(widget: Any, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def label(text: str) -> str:
    """Text for a widget's description, which MathJax typesets and ipywidgets 7 takes as HTML."""
    text = text.replace("$", "＄")
    return escape(text) if widgets.__version__.startswith("7.") else text


def heading(title: str, aside: str) -> str:
    return f'<div class="minfer-heading">{escape(title)}</div>{remark(aside)}'


def paragraph(text: str) -> str:
    return f"<div>{escape(text)}</div>"


def remark(text: str) -> str:
    return text and f'<div class="minfer-remark">{escape(text)}</div>'


def cautions(sentences: Iterable[str]) -> str:
    return "".join(
        f'<div class="minfer-caution" role="status">{escape(tidied(sentence))}</div>'
        for sentence in dict.fromkeys(sentences)
        if sentence
    )


def tidied(text: str) -> str:
    """The library's text without an upload's folder, which is not the user's to see.

    It may also name a function, or two options such as `kind` and `directed`, that are one control
    here. A sample file's notes are plain text, and their advice was for whoever took the sample.
    """
    text = STORED_ADVICE.sub(".", text)
    text = text.replace("use approximate instead of count", f"count induced copies without {EXACT}")
    text = re.sub(re.escape(os.path.join(tempfile.gettempdir(), UPLOADS)) + r"\w+.", "", text)
    return re.sub(r"(“[^”]+”),? (?:or|and) [a-z ]*\1", r"\1", text)


def problem(error: Exception) -> str:
    """The library's errors are sentences already; any other is named."""
    sentence = tidied(str(error))
    if not isinstance(error, mi.InputError):
        sentence = f"That did not work. {type(error).__name__}: {sentence or 'no reason given.'}"
    return alert(sentence)


def alert(sentence: str) -> str:
    return f'<div class="minfer-problem" role="alert">{escape(sentence)}</div>'


def table(headings: Sequence[str], rows: Iterable[tuple[str, Sequence[Any]]]) -> str:
    """A table whose rows are each a drawing in SVG, or "", and the cells."""
    head = "".join(f'<th scope="col">{escape(title)}</th>' for title in headings)
    body = "".join(
        f'<tr><th scope="row">{drawing}{escape(str(name))}</th>'
        + "".join(f"<td>{escape(str(cell))}</td>" for cell in cells)
        + "</tr>"
        for drawing, (name, *cells) in rows
    )
    return (
        f'<div class="scroll minfer-table"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def picture(svg: bytes, description: str, *, style: str = "") -> str:
    address = _address("image/svg+xml", svg)
    return f'<img alt="{escape(description)}" style="{style}" src="{address}">'


def beside(table: str, pictures: str) -> str:
    """A table, and its chart next to it or, on a narrow page, below."""
    chart = pictures and f'<div class="minfer-chart">{pictures}</div>'
    return f'<div class="minfer-beside">{table}{chart}</div>'


def downloads(stem: str, contents: Mapping[str, bytes]) -> str:
    """Links that hold their files, and so work wherever the kernel runs."""
    links = "".join(
        f'<a download="{escape(stem)}{ending}" href="{_address(media, contents[ending])}">'
        f"{name}</a>"
        for ending, (name, media) in FORMATS.items()
        if ending in contents
    )
    return links and f'<div class="minfer-save">Save as {links}</div>'


def folded(title: str, text: str) -> str:
    return f"<details><summary>{escape(title)}</summary><pre>{escape(text)}</pre></details>"


def _address(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
