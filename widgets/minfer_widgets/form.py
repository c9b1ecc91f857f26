"""The controls at work: which of them apply, and the settings that they make."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import markup, sources
from minfer_widgets.controls import CONTROLS, TABLE, plainly, spell
from minfer_widgets.kept import KeptResult
from minfer_widgets.sources import Facts, Source, column
from minfer_widgets.steps import given
from minfer_widgets.units import DEFAULT_UNIT, NOT_CHOSEN, UNITS
from minfer_widgets.upload import Upload

DATA = ("origin", "example", "path", "upload")
COLUMNS = ("source", "target")
FILE_OPTIONS = ("header", "format", "separator", "encoding", "member", "sheet", "ignore_case")
READING = (*COLUMNS, *FILE_OPTIONS, "kind", "sign", "drop_unsigned")
SAMPLING = ("unit", "p", "buckets")


@dataclass(frozen=True)
class Settings:
    """The form at one moment. `settings["level"]` is the value of a control."""

    values: dict[str, Any]
    facts: Facts | None
    kept: list[KeptResult]  # those that are chosen for comparison
    sign: str  # the edge attribute, where it is not the default
    types: str | Path  # a vertex attribute, a table of vertices, or "" for none

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    @property
    def source(self) -> Source:
        if self.facts is None:
            raise mi.InputError(f"There is no graph yet: choose one under {spell('origin')}.")
        return self.facts.source

    @property
    def p(self) -> float:
        if self.facts and self.facts.p:
            return self.facts.p
        if not UNITS.get(self["unit"], NOT_CHOSEN).has_buckets:
            return self["p"]
        if self["buckets"] < 1:
            raise mi.InputError(f"{spell('buckets', self['buckets'])} will not do: try 2 or more.")
        return 1 / self["buckets"]


class Form:
    def __init__(self, graph: Any, lock: Any, changed: Callable[[str], None]) -> None:
        """`changed` is called, under the lock, with the name of each control that is changed."""
        self.facts: Facts | None = None
        self._lock, self._changed = lock, changed
        self._widgets = {name: control.widget() for name, control in CONTROLS.items()}
        self._upload = Upload("Choose file", lambda: self._edited("upload"))
        self._table_upload = Upload("Upload the table", self._table_uploaded)
        self._kind_is_chosen = False  # until then it follows each new graph
        self._kind_is_kept = False  # it was chosen for another graph
        self._adjusting = False
        self._failure = ""

        is_path = isinstance(graph, str | os.PathLike)
        self._graph = None if is_path else graph
        origins = dict(list(CONTROLS["origin"].choices.items())[self._graph is None :])
        self.offer("origin", origins)
        self._set("origin", "path" if is_path else "example" if graph is None else "caller")
        self._set("path", os.fspath(graph) if is_path else "")

        self._rows = {name: markup.row() for name in ("data", "reading", "sample", "motifs")}
        self._account, self._reminder = markup.html(), markup.html()
        data, reading, sample, motifs = self._rows.values()
        parts = [data, self._account, reading, sample, motifs, self._reminder]
        self.box = widgets.VBox(parts).add_class("minfer-form")
        for name, widget in self._widgets.items():
            widget.observe(lambda _, name=name: self._edited(name), "value")
        self._arrange()

    def __getitem__(self, name: str) -> Any:
        return self._widgets[name].value

    @property
    def is_file(self) -> bool:
        return self["origin"] in ("path", "upload")

    def source(self) -> Source | None:
        """None if a file is wanted, and none is named yet."""
        if self["origin"] == "caller":
            return sources.from_caller(self._graph)
        if self["origin"] == "example":
            return sources.from_example(self["example"])
        if self["origin"] == "upload":
            path = self._upload.path
            return sources.from_upload(path, self._reading()) if path else None
        return sources.from_path(self["path"], self._reading()) if self["path"].strip() else None

    def settings(self, kept: list[KeptResult]) -> Settings:
        values = {
            name: self[name] if self._applies(name) else control.default
            for name, control in CONTROLS.items()
        }
        sign = "" if self.is_file else values["sign"].strip()
        types = self["types"]
        if types == TABLE:
            types = self._table_upload.path or Path(sources.typed_path(self["table"]))
        return Settings(values, self.facts, kept, sign, types)

    def controls(self, names: Sequence[str]) -> list[Any]:
        """The widgets of those of a question's controls that apply."""
        if not self["whole"] and "p" in names:  # the panel takes no sample of a sample
            names = [name for name in names if name not in (*SAMPLING, "rng")]
        return self._applicable(names)

    def follow(self, facts: Facts | None, failure: str = "") -> None:
        """Set what the graph says of itself, or say why there is no graph."""
        self.facts, self._failure = facts, failure
        if facts:
            if not self._kind_is_chosen:
                self._set("kind", own_kind(facts))
            attributes = {f"attribute {name}": name for name in facts.attributes}
            self.offer("types", CONTROLS["types"].choices | attributes)
            if facts.p is not None:
                self._set("whole", False)
            self._ask_for_the_unit()
        self._arrange()

    def offer(self, name: str, choices: dict[str, Any]) -> None:
        """Give a dropdown these choices, and keep its value if that is among them."""
        widget, values = self._widgets[name], list(choices.values())
        if widget.options != tuple(choices.items()):
            value = widget.value if widget.value in values else values[0]
            with self._adjustment():
                widget.options = tuple(choices.items())
                widget.value = value

    def _reading(self) -> dict[str, Any]:
        """The options of `read_graph`. The kind may ask that rows be arcs, or carry signs."""
        options = {name: column(self[name]) for name in COLUMNS}
        options |= {name: self[name] for name in FILE_OPTIONS if self._is_set(name)}
        if self._kind_is_chosen and has_arcs(self["kind"]):
            options["directed"] = True
        if has_signs(self["kind"]):
            options |= given(sign=column(self["sign"]), drop_unsigned=self["drop_unsigned"] or None)
        return given(**options)

    def _edited(self, name: str) -> None:
        with self._lock:
            if not self._adjusting:
                self._draw_consequences(name)
                self._arrange()
                self._changed(name)

    def _draw_consequences(self, name: str) -> None:
        if name in DATA:
            if self["origin"] == "example" or (self.facts and self.facts.p):
                self._set("whole", True)
            self._kind_is_chosen &= self.is_file  # only a file may need the user's word on it
            self._kind_is_kept = self._kind_is_chosen and (self._kind_is_kept or bool(self.facts))
        elif name == "kind":
            self._kind_is_chosen, self._kind_is_kept = True, False
        elif name == "table":
            self._table_upload.path = None
        if name in ("kind", "whole"):
            self._ask_for_the_unit()

    def _table_uploaded(self) -> None:
        path = self._table_upload.path
        self._set("table", path.name if path else "")
        self._edited("types")

    def _ask_for_the_unit(self) -> None:
        """Between pairs and arcs, a wrong guess is wrong by orders of magnitude."""
        if not self["whole"] and self._may_be_of_arcs and self["unit"] == DEFAULT_UNIT:
            self.offer("unit", CONTROLS["unit"].choices)
            self._set("unit", "")

    @property
    def _may_be_of_arcs(self) -> bool:
        is_directed = self.facts is not None and self.facts.directed
        return has_arcs(self["kind"]) or (is_directed and not self["whole"])

    def _arrange(self) -> None:
        self._narrow_choices()
        facts, origin, more = self.facts, self["origin"], self["more"]
        is_recorded = facts is not None and facts.p is not None

        data = self._applicable(["origin", *(name for name in DATA[1:3] if name == origin)])
        data += [self._upload, self._upload.status] * (origin == "upload")
        data += self._applicable(["whole"]) * (origin != "example" and not is_recorded)
        account = facts.to_html(whole=self["whole"]) if facts else self._failure
        reading = [
            name
            for name in (*COLUMNS, *FILE_OPTIONS) * self.is_file
            if more or self._failure or self._is_set(name) or f"“{CONTROLS[name].label}" in account
        ]
        sample = ["unit"] * (not facts or not facts.unit) + ["p", "buckets"] * (not is_recorded)

        has_a_kind = self.is_file or self._is_set("kind") or self._kind_is_chosen
        has_types = self._is_set("types") or bool(facts and facts.attributes)
        motifs = ["size"] + ["kind"] * (more or has_a_kind)
        motifs += ["sign", "drop_unsigned"] * (more or self.is_file)
        motifs += ["types", "table"] * (more or has_types)
        uploads = [self._table_upload, self._table_upload.status] * (self["types"] == TABLE)

        markup.fill(self._rows["data"], data)
        markup.fill(self._rows["reading"], self._applicable(reading))
        markup.fill(self._rows["sample"], self._applicable(sample * (not self["whole"])))
        markup.fill(
            self._rows["motifs"], [*self._applicable(motifs), *uploads, self._widgets["more"]]
        )
        self._account.value = account
        reminder = (
            f"{spell('kind', self['kind'])} was kept from the last graph. "
            "Change it if it does not suit this one."
        )
        self._reminder.value = markup.cautions([reminder] * self._kind_is_kept)

    def _narrow_choices(self) -> None:
        sizes = mi.sizes(typed=self._is_set("types"))[self["kind"]]
        size = min(self["size"], sizes[-1])
        self.offer("size", plainly(sizes))
        self._set("size", size)

        units = CONTROLS["unit"].choices
        if self.facts and self.facts.unit in units.values():
            units = {label: unit for label, unit in units.items() if unit == self.facts.unit}
        else:
            unsuited = [
                n for n, unit in UNITS.items() if unit.needs_arcs and not self._may_be_of_arcs
            ]
            unsuited += [""] * (self["whole"] or not self._may_be_of_arcs)
            units = {label: unit for label, unit in units.items() if unit not in unsuited}
        self.offer("unit", units)

    def _applicable(self, names: Sequence[str]) -> list[Any]:
        return [self._widgets[name] for name in names if self._applies(name)]

    def _applies(self, name: str) -> bool:
        unit = UNITS.get(self["unit"], NOT_CHOSEN)
        match name:
            case "p":
                return not unit.has_buckets
            case "buckets":
                return unit.has_buckets
            case "shrink":
                return unit.may_shrink
            case "sign":
                return has_signs(self["kind"])
            case "drop_unsigned":
                return has_signs(self["kind"]) and self.is_file
            case "table":
                return self["types"] == TABLE
            case "order":
                return is_in_the_paper(self["kind"], self["size"])
        return True

    def _is_set(self, name: str) -> bool:
        return self[name] != CONTROLS[name].default

    def _set(self, name: str, value: Any) -> None:
        with self._adjustment():
            self._widgets[name].value = value

    @contextmanager
    def _adjustment(self) -> Iterator[None]:
        """The changes made in this block are not the user's."""
        self._adjusting = True
        try:
            yield
        finally:
            self._adjusting = False


@cache
def has_arcs(kind: str) -> bool:
    return mi.family(kind, 3).motifs[0].graph.is_directed()


@cache
def has_signs(kind: str) -> bool:
    return "sign" in mi.family(kind, 3).motifs[0].graph.es.attributes()


@cache
def is_in_the_paper(kind: str, size: int) -> bool:
    with suppress(mi.InputError):  # the family is too large to list
        return mi.family(kind, size).motifs[0].paper_id is not None
    return False


def own_kind(facts: Facts) -> str:
    return "directed" if facts.directed else "signed" if facts.signed else "undirected"
