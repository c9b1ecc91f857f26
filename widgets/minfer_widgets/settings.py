"""All that an answer depends on, as it stands on the screen at one moment."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import minfer_ig as mi
from minfer_widgets.controls import CONTROLS, spell
from minfer_widgets.kept import KeptResult
from minfer_widgets.sources import Facts, Source
from minfer_widgets.units import UNITS

THRESHOLD = "Only the edges with "  # begins the library's note on one, which a saved sample keeps
RATE_TOLERANCE = 0.002  # so that 0.333 passes for 1/3, and 0.33 does not


@dataclass(frozen=True)
class Settings:
    """`settings["level"]` is what a control says, or its default if it is not on show."""

    values: dict[str, Any]
    facts: Facts | None = None
    types: str | Path = ""  # a vertex attribute, a table of vertices, or "" for none
    kept: Sequence[KeptResult] = ()  # those that are chosen for comparison

    def __getitem__(self, name: str) -> Any:
        return CONTROLS[name].meaning(self.values.get(name, CONTROLS[name].default))

    def __or__(self, values: dict[str, Any]) -> "Settings":
        return replace(self, values=self.values | values)

    def described(self, names: Iterable[str]) -> dict[str, str]:
        """Those of these controls that are off their default, in the words of the screen."""
        controls = {name: CONTROLS[name] for name in names if name in self.values}
        return {
            control.label.lower().replace(" ", "_"): control.text(self[name])
            for name, control in controls.items()
            if self.values[name] != control.default
        }

    @property
    def source(self) -> Source:
        if self.facts is None:
            raise NoGraph(f"There is no graph yet: choose one under {spell('origin')}.")
        return self.facts.source

    @property
    def whole(self) -> bool:
        return self["whole"] and not (self.facts and self.facts.p)

    @property
    def kind(self) -> str:
        return self["kind"] or (self.facts.kind if self.facts else "undirected")

    @property
    def known_unit(self) -> str:
        """That of the user's sample, if it is known, or of the one that the panel takes."""
        return self["unit"] if self.whole else (self.facts and self.facts.unit) or self["own_unit"]

    @property
    def unit(self) -> str:
        if not self.known_unit:
            raise mi.InputError(
                f"Say under {spell('unit')} how this sample was taken. A wrong guess can be wrong "
                "by orders of magnitude. If each row of a file had its own chance, choose pairs "
                "for an undirected edge list, arcs for a directed one, and events for a log."
            )
        notes = self.facts.notes if self.facts else ()
        if self.known_unit == "event" and any(note.startswith(THRESHOLD) for note in notes):
            raise mi.InputError(
                "A sample of events cannot be combined with a threshold, since the pairs that it "
                f"missed are estimated from the light ones. Do without {spell('min_weight')}, or "
                "sample the whole log by buckets."
            )
        return self.known_unit

    @property
    def p(self) -> float:
        if self.facts and self.facts.p:
            return self.facts.p
        has_buckets, p = UNITS[self.unit].has_buckets, self["p" if self.whole else "own_p"]
        if has_buckets and abs(p * round(1 / p) - 1) > RATE_TOLERANCE:
            raise mi.InputError(
                f"A sample of B buckets keeps 1/B of the edges, and no B gives p = {p:g}. The "
                f"nearest rates are 1/{int(1 / p) + 1} and 1/{int(1 / p)}."
            )
        return 1 / round(1 / p) if has_buckets else p


class NoGraph(mi.InputError):
    """The form says why there is none, if it has more to say than that none was chosen."""


@cache
def has_arcs(kind: str) -> bool:
    return bool(kind) and mi.family(kind, 3).motifs[0].graph.is_directed()


@cache
def has_signs(kind: str) -> bool:
    return bool(kind) and "sign" in mi.family(kind, 3).motifs[0].graph.es.attributes()
