"""Every control, under the name of the library's option that it sets, where there is one."""

from dataclasses import dataclass, field
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets.examples import EXAMPLES
from minfer_widgets.units import DEFAULT_UNIT, NOT_CHOSEN, UNITS

AUTOMATIC = "automatic"
TABLE = ("table",)  # as the choice of types; no attribute has such a name
ERRORS = (0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1.0)


@dataclass(frozen=True)
class Control:
    """A dropdown of `choices`, by their labels, or else a box for a value like its default."""

    label: str
    width: float  # in em
    default: Any = ""
    choices: dict[str, Any] = field(default_factory=dict)
    placeholder: str = AUTOMATIC

    def widget(self) -> Any:
        options: dict[str, Any] = {"description": self.label, "value": self.default}
        if isinstance(self.default, bool) and not self.choices:
            return widgets.Checkbox(indent=False, **options)
        options["layout"] = {"width": f"{self.width}em"}
        if self.choices:
            widget = widgets.Dropdown(options=list(self.choices.items()), **options)
        elif isinstance(self.default, str):
            widget = widgets.Text(placeholder=self.placeholder, continuous_update=False, **options)
        else:
            number = widgets.IntText if isinstance(self.default, int) else widgets.FloatText
            widget = number(**options)
        return widget.add_class("minfer-field")


def menu(label: str, width: float, choices: dict[str, Any], default: Any = None) -> Control:
    return Control(label, width, default or next(iter(choices.values())), choices)


def plainly(values: Any) -> dict[str, Any]:
    return {str(value): value for value in values}


def percents(shares: Any) -> dict[str, float]:
    return {f"{share:.0%}": share for share in shares}


CONTROLS = {
    # The graph
    "origin": menu(
        "Data",
        10,
        {"Your graph": "caller", "An example": "example", "A file": "path", "An upload": "upload"},
    ),
    "example": menu("Example", 26, {label: name for name, (label, _) in EXAMPLES.items()}),
    "path": Control("Path", 26, placeholder="edges.csv, then Enter"),
    "whole": menu("It is", 12, {"the whole graph": True, "a sample": False}),
    "more": Control("More options", 0, False),
    # How a file is read
    "source": Control("From column", 8),
    "target": Control("To column", 8),
    "header": menu("First row", 9, {AUTOMATIC: "", "a header": True, "an edge": False}),
    "format": Control("Format", 7.5),
    "separator": Control("Separator", 7.5),
    "encoding": Control("Encoding", 7.5),
    "member": Control("File in archive", 8),
    "sheet": Control("Sheet", 7.5),
    "ignore_case": Control("Ignore case in ids", 0, False),
    "sign": Control("Sign column", 8),
    "drop_unsigned": menu("Rows with no sign", 9.5, {"refuse": False, "drop": True}),
    # The motifs
    "size": menu("Nodes in a motif", 8.5, plainly(mi.sizes()["undirected"])),
    "kind": menu("Kind", 11.5, plainly(mi.sizes())),
    "types": menu("Vertex types", 13, {"none": "", "from a table": TABLE}),
    "table": Control("Table of vertices", 18, placeholder="vertices.csv, then Enter"),
    # The sample
    "unit": menu(
        "What is kept or dropped",
        20,
        {NOT_CHOSEN.label: ""} | {unit.label: name for name, unit in UNITS.items()},
        DEFAULT_UNIT,
    ),
    "p": Control("p (share kept)", 8, 0.3),
    "buckets": Control("Buckets (p = 1/B)", 9.5, 3),
    "rng": Control("Seed", 6, 1),
    # The questions
    "induced": menu("Copies", 15, {"induced": True, "extra edges allowed": False}),
    "shrink": Control("Shrink a thin sample's estimate", 0, False),
    "level": menu("Level", 6, percents([0.8, 0.9, 0.95, 0.99]), 0.95),
    "of": menu("Show", 11.5, plainly(["counts", "concentrations"])),
    "relative_error": menu("Error wanted", 8, percents(ERRORS), 0.2),
    "runs": Control("Samples", 8, 100),
    "error": menu("Error", 13, {"relative (NRMSE)": "nrmse", "absolute (RMSE)": "rmse"}),
    "nulls": Control("Null graphs", 8, 1000),
    "null": menu(
        "Null graphs keep",
        15,
        {AUTOMATIC: "", "degrees": "degrees", "degrees and two sides": "bipartite"},
    ),
    "bars": menu("Bars", 8, {"z-scores": "z", "profile": "profile"}),
    "motif": menu("Motif", 20, {"the densest that occurs": ""}),
    "top": menu("How many", 6.5, plainly([5, 10, 20, 50]), 10),
    "limit": menu("Instances", 6.5, plainly([1, 3, 6, 12]), 6),
    "inverse": menu(
        "Matrix", 17, {"P: from graph to sample": False, "P⁻¹: from sample to graph": True}
    ),
    "numeric": menu("Entries", 8.5, {"symbolic": False, "at this p": True}),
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
    control = CONTROLS.get(option)
    if control is None:
        return f"{option}{'' if value is ... else f' {value}'} (in Python)"
    if value is ...:
        return f"“{control.label}”"
    labels = [label for label, choice in control.choices.items() if choice == value]
    shown = labels[0].split(":")[0] if labels else {"True": "on", "False": "off"}.get(str(value))
    return f"“{control.label}: {shown or value}”"
