"""Every control, under the name of the library's option that it sets, where there is one."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import parsing
from minfer_widgets.examples import EXAMPLES
from minfer_widgets.units import UNITS

AUTOMATIC = "automatic"
TABLE = ("table",)  # as the choice of types; no attribute has such a name
ERRORS = (0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1.0)


@dataclass(frozen=True)
class Control:
    """A dropdown of `choices` by their labels, a tick box, or a box for text to `parse`.

    Numbers are typed as text too: ipywidgets' own boxes turn "0.2" into 2, and "1/8" into 18.
    """

    label: str
    width: float  # in em
    default: Any = ""
    choices: dict[str, Any] = field(default_factory=dict)
    placeholder: str = AUTOMATIC
    parse: Callable[[str], Any] = str.strip

    def widget(self) -> Any:
        options: dict[str, Any] = {"description": self.label, "value": self.default}
        if isinstance(self.default, bool) and not self.choices:
            return widgets.Checkbox(indent=False, **options)
        options["layout"] = {"width": f"{self.width}em"}
        if self.choices:
            widget = widgets.Dropdown(options=list(self.choices.items()), **options)
        else:
            widget = widgets.Text(placeholder=self.placeholder, continuous_update=False, **options)
        return widget.add_class("minfer-field")

    def meaning(self, value: Any) -> Any:
        """What the widget's value stands for."""
        if self.choices or not isinstance(value, str):
            return value
        try:
            return self.parse(value)
        except ValueError as wanted:
            typed = f", not “{value}”" if value.strip() else ""
            raise mi.InputError(f"“{self.label}” must be {wanted}{typed}.") from None

    def text(self, value: Any) -> str:
        """A value as the user knows it."""
        for label, choice in self.choices.items():
            if choice == value:
                return label.split(":")[0]
        if isinstance(value, list | tuple):
            return ", ".join(map(str, value))
        words = {"True": "on", "False": "off", "\t": "tab", " ": "space"}
        return words.get(str(value), str(value))


def menu(label: str, width: float, choices: dict[str, Any], default: Any = None) -> Control:
    return Control(label, width, default or next(iter(choices.values())), choices)


def plainly(values: Any) -> dict[str, Any]:
    return {str(value): value for value in values}


def percents(fractions: Any) -> dict[str, float]:
    return {f"{fraction:.0%}": fraction for fraction in fractions}


_UNIT, _P = "What is kept or dropped", "p (fraction kept)"
_UNITS = {unit.label: name for name, unit in UNITS.items()}

CONTROLS = {
    # These outlast a graph
    "origin": menu(
        "Data",
        10,
        {"An example": "example", "A file": "path", "An upload": "upload", "Your graph": "caller"},
    ),
    "example": menu("Example", 26, {label: name for name, (label, _) in EXAMPLES.items()}),
    "path": Control("Path", 26, placeholder="edges.csv, then Enter", parse=parsing.path),
    "size": menu("Nodes in a motif", 8.5, plainly(mi.sizes()["undirected"])),
    "more": Control("More options", 0, False),
    # What a graph is. The unit and p of the user's own sample have no default to guess with.
    "whole": menu("It is", 12, {"the whole graph": True, "a sample": False}),
    "own_unit": menu(_UNIT, 20, {"choose…": ""} | _UNITS),
    "own_p": Control(_P, 8.5, placeholder="0.1 or 1/8", parse=parsing.rate),
    "kind": menu("Kind", 11.5, {AUTOMATIC: ""} | plainly(mi.sizes())),
    "types": menu("Vertex types", 13, {"none": "", "from a table": TABLE}),
    "table": Control(
        "Table of vertices", 18, placeholder="vertices.csv, then Enter", parse=parsing.path
    ),
    "type_column": Control("Column of types", 9, parse=parsing.column),
    # How it is read
    "source": Control("From column", 8, parse=parsing.column),
    "target": Control("To column", 8, parse=parsing.column),
    "sign": Control("Sign column", 8, parse=parsing.column),
    "drop_unsigned": menu("Rows with no sign", 9.5, {"refuse": False, "drop": True}),
    "edge_types": Control("Edge type column", 9.5, placeholder="none", parse=parsing.column),
    "both_ways": Control("Types that go both ways", 13, placeholder="none", parse=parsing.names),
    "min_weight": Control("Least weight", 7.5, placeholder="none", parse=parsing.number),
    "weight": Control("Weight column", 8.5, placeholder="1 a row", parse=parsing.column),
    "header": menu("First row", 9, {AUTOMATIC: "", "a header": True, "an edge": False}),
    "format": Control("Format", 7.5),
    "separator": Control("Separator", 7.5, parse=parsing.separator),
    "encoding": Control("Encoding", 7.5),
    "member": Control("File in archive", 8),
    "sheet": Control("Sheet", 7.5),
    "ignore_case": Control("Ignore case in ids", 0, False),
    # The questions
    "unit": menu(_UNIT, 20, _UNITS),
    "p": Control(_P, 8.5, "0.3", placeholder="0.1 or 1/8", parse=parsing.rate),
    "rng": Control("Seed", 6, "1", placeholder="", parse=parsing.integer),
    "induced": menu("Copies", 15, {"induced": True, "extra edges allowed": False}),
    "exact": Control("Exactly, however long it takes", 0, False),
    "shrink": Control("Shrink a thin sample's estimate", 0, False),
    "level": menu("Level", 6, percents([0.8, 0.9, 0.95, 0.99]), 0.95),
    "of": menu("Show", 11.5, plainly(["counts", "concentrations"])),
    "relative_error": menu("Error wanted", 8, percents(ERRORS), 0.2),
    "runs": Control("Samples", 8, "100", placeholder="", parse=parsing.integer),
    "error": menu("Error", 13, {"relative (NRMSE)": "nrmse", "absolute (RMSE)": "rmse"}),
    "null": menu(
        "Null model",
        19,
        {
            AUTOMATIC: "",
            "same degrees": "degrees",
            "same degrees and two sides": "bipartite",
            "same in- and out-degrees": "in-out",
            "same number of edges": "edges",
            "my own graphs": "given",
        },
    ),
    "nulls": Control("Null graphs", 8, "1000", placeholder="", parse=parsing.integer),
    "null_files": Control("Null files", 20, placeholder="nulls/*.csv", parse=parsing.path),
    "bars": menu(
        "Bars", 9.5, {"z-scores": "z", "profile": "profile", "ratio profile": "ratio_profile"}
    ),
    "motif": menu("Motif", 20, {"the densest that occurs": ""}),
    "top": menu("How many", 6.5, plainly([5, 10, 20, 50]), 10),
    "limit": menu("Instances", 6.5, plainly([1, 3, 6, 12]), 6),
    "inverse": menu(
        "Matrix", 17, {"P: from graph to sample": False, "P⁻¹: from sample to graph": True}
    ),
    "numeric": menu("Entries", 8.5, {"symbolic": False, "numbers": True}),
    "order": menu("Order", 10, {"the library's": "", "the paper's": "paper"}),
    "labels": menu("Labels in LaTeX", 9, plainly(["drawings", "names", "numbers", "none"])),
    # Long lists of motifs
    "sort": menu("Sort by", 13, plainly(["the usual order", "commonest", "rarest", "name"])),
    "find": Control("Name contains", 11, placeholder="text, then Enter"),
    "occurring": Control("Only those found", 0, False),
    "rows": menu("Rows", 5.5, {"25": 25, "50": 50, "100": 100, "all": 0}),
}


def spell(option: str, value: Any = ...) -> str:
    """The panel's words for an option in one of the library's messages."""
    if option == "directed":
        option, value = "kind", value if value is ... else "directed" if value else "undirected"
    if option == "types" and isinstance(value, tuple):
        option, value = "type_column", value[1]
    control = CONTROLS.get(option)
    if control is None:
        return f"{option}{'' if value is ... else f' {value}'} (in Python)"
    return f"“{control.label}”" if value is ... else f"“{control.label}: {control.text(value)}”"


def named_in(text: str) -> set[str]:
    """The controls that a message names."""
    labels = set(re.findall("“([^”:]+)", text))
    return {name for name, control in CONTROLS.items() if control.label in labels}
