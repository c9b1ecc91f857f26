"""The panel's style sheet, and its small pieces of HTML. Text that is not ours is escaped."""

import base64
from collections.abc import Iterable, Mapping
from html import escape
from importlib.resources import files
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi

MEDIA_TYPES = {"csv": "text/csv", "pdf": "application/pdf", "tex": "application/x-tex"}
FORMAT_NAMES = {"csv": "CSV", "pdf": "PDF", "tex": "LaTeX"}


def style_sheet() -> Any:
    css = files("minfer_widgets").joinpath("panel.css").read_text(encoding="utf-8")
    return widgets.HTML(f"<style>{css}</style>", layout={"display": "none"})


def field(control: Any, width: str) -> Any:
    """The control with its description above it."""
    control.layout.width = width
    return control.add_class("minfer-field")


def row(*children: Any) -> Any:
    """Widgets side by side, which wrap on a narrow page."""
    return widgets.Box(children).add_class("minfer-row")


def show(widget: Any, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def remark(text: str) -> str:
    return f'<div class="minfer-remark">{escape(text)}</div>'


def caution(text: str) -> str:
    return f'<div class="minfer-caution" role="status">{escape(text)}</div>'


def problem(error: Exception) -> str:
    """The library's errors are sentences already; any other is named."""
    sentence = str(error)
    if not isinstance(error, mi.InputError):
        sentence = f"That did not work. {type(error).__name__}: {sentence or 'no reason given.'}"
    return f'<div class="minfer-problem" role="alert">{escape(sentence)}</div>'


def facts(headline: str, notes: Iterable[str]) -> str:
    return f"<div>{escape(headline)}</div>" + "".join(map(remark, notes))


def beside(table: str, figure: bytes, description: str) -> str:
    """A result's table, and its SVG figure next to it or, on a narrow page, below."""
    image = f'<img alt="{escape(description)}" src="{_address("image/svg+xml", figure)}">'
    return f'<div class="minfer-beside">{table}{image}</div>'


def downloads(stem: str, contents: Mapping[str, bytes]) -> str:
    """Links that hold their files, and so work wherever the kernel runs."""
    links = "".join(
        f'<a download="{stem}.{ending}" href="{_address(MEDIA_TYPES[ending], contents[ending])}">'
        f"{name}</a>"
        for ending, name in FORMAT_NAMES.items()
        if ending in contents
    )
    return f'<div class="minfer-save">Save as {links}</div>'


def listing(title: str, text: str, *, unfolded: bool = True) -> str:
    return (
        f"<details{' open' * unfolded}><summary>{escape(title)}</summary>"
        f"<pre>{escape(text)}</pre></details>"
    )


def _address(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
