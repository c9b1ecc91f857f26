"""The owner of all that describes one graph. The next graph inherits none of it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import minfer_ig as mi
from minfer_widgets import markup
from minfer_widgets.controls import CONTROLS, TABLE, named_in, spell
from minfer_widgets.fields import Fields
from minfer_widgets.settings import Settings, has_arcs, has_signs
from minfer_widgets.sources import Facts, Source, describe
from minfer_widgets.steps import Outcome, Step, given
from minfer_widgets.units import UNITS
from minfer_widgets.upload import Upload

Opener = Callable[[dict[str, Any]], Source]  # of a file, from the options of `read_graph`

READING = (
    *("source", "target", "sign", "drop_unsigned", "edge_types", "both_ways"),
    *("min_weight", "weight", "header", "format", "separator", "encoding", "member", "sheet"),
    "ignore_case",
)
ARCS = ("kind", "own_unit")  # these may ask that rows be read as arcs

ONE_WAY = (
    "Every type was read one way, as the file lists it. Name any that have no direction under "
    f"{spell('both_ways')}."
)
BOTH_WAYS = "A row of a type that goes both ways counts as two, one each way."
ROWS_WEIGH_ONE = f"Each row weighs 1. To add up a column instead, name it under {spell('weight')}."


class GraphForm:
    """How the graph is read, whether it is a sample, and what tells its motifs apart."""

    def __init__(self, lock: Any, changed: Callable[[], None]) -> None:
        self._lock, self._changed = lock, changed
        self._about, self._reading = (Fields(lock, lambda _: changed()) for _ in range(2))
        self._table_upload = Upload("Upload the table", self._table_uploaded)
        self._account = markup.html()
        self.parts = [self._account, self._about.box, self._reading.box]
        self.open(None)

    def open(self, data: Source | Opener | None, *, is_example: bool = False) -> None:
        """Begin anew, with a graph in memory, with a file, or with nothing."""
        self.data, self.is_example = data, is_example
        # The controls that are shown unasked. The first two apply only once another is set.
        self._unfolded = {"both_ways", "weight", *["kind"] * (not is_example)}
        self._recorded: dict[str, Any] = {}  # by a sample; it holds while that is read again
        self._table_upload.path = None
        self._about.offer("types", CONTROLS["types"].choices)
        self._about.clear()
        self._reading.clear()
        self.source: Source | None = None
        self.facts: Facts | None = None
        self.look_again()

    def look_again(self) -> None:
        """Have the graph read anew if its file or the way to read it changed, or if that failed."""
        self.problem, last = "", self.source
        self._values_that_were_read = self._values_to_read_by()
        try:
            self.source = self.data(self._options()) if callable(self.data) else self.data
        except mi.InputError as error:
            self.source, self.problem = None, markup.problem(error)
        if not (last and self.source and last.step.key == self.source.step.key):
            self.facts = None

    @property
    def unread(self) -> Step | None:
        """The step whose outcome `accept` waits for, if any."""
        if self.source is None or self.facts or self.problem:
            return None
        return Step("facts", describe, [self.source, self.source.step], source="facts")

    def accept(self, outcome: Outcome) -> None:
        self.facts, self.problem = outcome.value, outcome.problem
        self._warnings = [each for stage in outcome.warnings.values() for each in stage]
        if self.facts:
            self._recorded = given(p=self.facts.p, unit=self.facts.unit)
            attributes = {f"attribute {name}": name for name in self.facts.attributes}
            self._about.offer("types", CONTROLS["types"].choices | attributes)

    def review(self, more: bool, messages: str) -> Settings:
        """Show the controls that apply. Without `more`, only those that are set or called for."""
        self._unfolded |= named_in(messages + self._account_of_the_graph())
        self._unfolded |= set(READING) if self.problem else set()
        self._unfolded |= {"types"} if self.facts and self.facts.attributes else set()
        self._unfolded |= {"sign", "drop_unsigned"} if has_signs(self._about["kind"]) else set()
        folded = set() if more else {*READING, "kind", "types"} - self._unfolded

        def show(fields: Fields, parts: Callable[[], list[Any]]) -> None:
            fields.show(lambda: [p for p in parts() if p not in folded or fields.is_set(p)])

        show(self._about, self._wanted_about)
        show(self._reading, self._wanted_reading)
        if self._values_that_were_read != self._values_to_read_by():
            self.look_again()
        self._account.value = self._account_of_the_graph()
        return self._settings()

    def _account_of_the_graph(self) -> str:
        if self.facts is None:
            return self.problem
        settings, reading = self._settings(), self._reading
        arcs = has_arcs(settings.kind)
        html = self.facts.to_html(self._warnings, whole=settings.whole, arcs=arcs)
        if arcs and reading.is_set("edge_types") and "both_ways" in reading.values:
            html += markup.remark(BOTH_WAYS if reading.is_set("both_ways") else ONE_WAY)
        is_unweighted = reading.is_set("min_weight") and not reading.is_set("weight")
        return html + markup.remark(ROWS_WEIGH_ONE * is_unweighted)

    def _values_to_read_by(self) -> list[Any]:
        return [*(self._reading[name] for name in READING), *map(self._about.__getitem__, ARCS)]

    def _settings(self) -> Settings:
        about, upload = self._about, self._table_upload.path
        types = about["types"]
        if types == TABLE and upload and upload.name == about["table"]:
            types = upload
        elif types == TABLE:
            types = Path(CONTROLS["table"].meaning(about["table"]))
        return Settings(about.values | self._reading.values, self.facts, types)

    def _wanted_about(self) -> list[Any]:
        if self.data is None:
            return []
        parts: list[Any] = []
        if self._recorded:
            parts += ["own_unit"] * ("unit" not in self._recorded)
        elif not self.is_example:
            parts += ["whole", *["own_unit", "own_p"] * (not self._about["whole"])]
        parts += ["kind", "types"]
        if self._about["types"] == TABLE:
            parts += ["table", self._table_upload, self._table_upload.status, "type_column"]
        return parts

    def _wanted_reading(self) -> list[str]:
        """They depend on other controls alone, and never on what the reading finds."""
        kind, reading = self._about["kind"], self._reading
        if not callable(self.data):
            return ["sign"] * has_signs(kind) + ["edge_types"] if self.data else []
        applies = {
            "sign": has_signs(kind) or not kind,
            "drop_unsigned": has_signs(kind) or not kind,
            "both_ways": reading.is_set("edge_types"),
            "weight": reading.is_set("min_weight"),
        }
        return [name for name in READING if applies.get(name, True)]

    def _options(self) -> dict[str, Any]:
        """The options of `read_graph`."""
        settings, unit = self._settings(), UNITS.get(self._about["own_unit"])
        options = {name: settings[name] for name in READING if self._reading.is_set(name)}
        if has_arcs(settings["kind"]) or (unit and unit.needs_arcs):
            options["directed"] = True
        return given(**options)

    def _table_uploaded(self) -> None:
        with self._lock:
            path = self._table_upload.path
            self._about.set("table", path.name if path else "")
            self._changed()
