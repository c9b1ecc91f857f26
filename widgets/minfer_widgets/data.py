"""The controls that choose the graph."""

import os
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from minfer_widgets import looks, sources
from minfer_widgets.examples import EXAMPLES
from minfer_widgets.steps import given

ORIGINS = {"Your graph": "caller", "An example": "example", "A file": "path", "An upload": "upload"}


class DataPicker:
    def __init__(self, graph: Any, changed: Callable[[], None]) -> None:
        is_path = isinstance(graph, str | os.PathLike)
        self._graph = None if is_path else graph
        self._origin = widgets.Dropdown(
            description="Data",
            options=list(ORIGINS.items())[self._graph is None :],
            value="path" if is_path else "example" if graph is None else "caller",
        )
        self._example = widgets.Dropdown(
            description="Example", options=[(label, name) for name, (label, _) in EXAMPLES.items()]
        )
        self._path = _text("Path", "edges.csv, then Enter")
        self._path.value = os.fspath(graph) if is_path else ""
        self._upload = widgets.FileUpload(description="Choose file", layout={"width": "11em"})
        self._limit = widgets.HTML(looks.remark("Up to 10 MB. Open a larger file by its path."))
        first_row = [("automatic", ""), ("a header", True), ("an edge", False)]
        self._layout = [
            _text("From column", "automatic"),
            _text("To column", "automatic"),
            widgets.Dropdown(description="First row", options=first_row),
        ]
        self.facts = widgets.HTML()
        self.row = looks.row(
            looks.field(self._origin, "10em"),
            looks.field(self._example, "22em"),
            looks.field(self._path, "28em"),
            self._upload,
            *(looks.field(control, "8em") for control in self._layout),
            self._limit,
        )
        self._arrange()
        for control in (self._origin, self._example, self._path, self._upload, *self._layout):
            control.observe(lambda _: self._arrange(), "value")
            control.observe(lambda _: changed(), "value")

    @property
    def is_file(self) -> bool:
        return self._origin.value in ("path", "upload")

    @property
    def is_blank(self) -> bool:
        """A file is wanted, and none is named yet."""
        named = self._path.value.strip() if self._origin.value == "path" else self._upload.value
        return self.is_file and not named

    def source(self, reading_options: dict[str, Any]) -> sources.Source:
        if self._origin.value == "caller":
            return sources.from_caller(self._graph)
        if self._origin.value == "example":
            return sources.from_example(self._example.value)
        source, target, header = (control.value for control in self._layout)
        options = reading_options | given(
            source=sources.column(source), target=sources.column(target), header=header
        )
        if self._origin.value == "path":
            return sources.from_path(self._path.value, options)
        return sources.from_upload(self._upload.value, options)

    def _arrange(self) -> None:
        origin = self._origin.value
        looks.show(self._example, origin == "example")
        looks.show(self._path, origin == "path")
        for widget in (self._upload, self._limit):
            looks.show(widget, origin == "upload")
        for control in self._layout:
            looks.show(control, self.is_file)


def _text(description: str, placeholder: str) -> Any:
    return widgets.Text(description=description, placeholder=placeholder, continuous_update=False)
