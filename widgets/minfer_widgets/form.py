"""The choice of data, and the other controls that outlast a graph."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import sources
from minfer_widgets.controls import CONTROLS, plainly
from minfer_widgets.fields import Fields
from minfer_widgets.graph_form import GraphForm
from minfer_widgets.settings import Settings
from minfer_widgets.upload import Upload

DATA = ("origin", "example", "path", "upload")


class Form:
    """One row of its own, and below that the `GraphForm` of the data that it names."""

    def __init__(self, graph: Any, lock: Any, changed: Callable[[], None]) -> None:
        self._lock, self._changed = lock, changed
        self._fields = fields = Fields(lock, self._edited)
        self._upload = Upload("Choose file", lambda: self._edited("upload"))
        self.graph = GraphForm(lock, changed)
        self.box = widgets.VBox([fields.box, *self.graph.parts]).add_class("minfer-form")

        self._callers_graph = None
        if isinstance(graph, str | os.PathLike):
            fields.set("origin", "path")
            fields.set("path", os.fspath(graph))
        elif graph is not None:
            self._callers_graph = graph
            fields.set("origin", "caller")
        if self._callers_graph is None:
            fields.offer("origin", dict(list(CONTROLS["origin"].choices.items())[:-1]))
        # Enter in a box whose text is unchanged reaches the kernel only as this message.
        fields.widget("path").on_msg(lambda *_: self._edited("enter"))
        self._open()

    def review(self, messages: str) -> Settings:
        """Show the controls that apply, or that the page's messages name, and read them."""
        fields = self._fields
        fields.show(self._wanted)
        settings = self.graph.review(fields["more"], messages)
        sizes = mi.sizes(typed=bool(settings.types))[settings.kind]
        if settings.facts:
            fields.set("size", min(fields["size"], sizes[-1]))
            fields.offer("size", plainly(sizes))
        return replace(settings, values=settings.values | fields.values)

    def _wanted(self) -> list[Any]:
        origin = self._fields["origin"]
        choosers = {"caller": [], "upload": [self._upload, self._upload.status]}
        return ["origin", *choosers.get(origin, [origin]), "size", "more"]

    def _edited(self, name: str) -> None:
        with self._lock:
            if name in DATA:
                self._open()
            elif name == "enter":
                self.graph.look_again()
            self._changed()

    def _open(self) -> None:
        origin, path = self._fields["origin"], CONTROLS["path"].meaning(self._fields["path"])
        if origin == "caller":
            self.graph.open(sources.from_caller(self._callers_graph))
        elif origin == "example":
            self.graph.open(sources.from_example(self._fields["example"]), is_example=True)
        elif origin == "upload":
            upload = self._upload.path
            self.graph.open(partial(sources.from_upload, upload) if upload else None)
        else:
            self.graph.open(partial(sources.from_path, path) if path else None)
