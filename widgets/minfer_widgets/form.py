"""The controls that say what the graph is, and what to estimate."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import looks
from minfer_widgets.sources import Facts, column
from minfer_widgets.steps import given

SIZES = mi.sizes()
MOST_ROWS = 25


@dataclass(frozen=True)
class Settings:
    whole: bool
    kind: str
    size: int
    p: float
    unit: str | None
    sign: str | None  # the edge attribute, where it is not the default
    seed: int
    level: float
    of: str
    top: int | None

    @property
    def family(self) -> mi.Family:
        unit = self.unit if self.unit and self.kind == "directed" else "pair"
        return mi.family(self.kind, self.size, unit=unit)


class Form:
    def __init__(self, changed: Callable[[str], None]) -> None:
        """`changed` is called with the name of each setting that the user changes."""
        self.whole = widgets.RadioButtons(
            options=[
                ("This is the whole graph: sample it at p, and compare with the truth", True),
                ("This is a sample, taken at p", False),
            ]
        )
        self.kind = widgets.Dropdown(description="Kind", options=list(SIZES))
        self.size = widgets.Dropdown(description="Nodes", options=SIZES["undirected"])
        self.p = widgets.FloatText(0.3, description="p (share kept)")
        self.unit = widgets.Dropdown(
            description="What is kept or dropped",
            options=[
                ("choose…", ""),
                ("a pair, with both its arcs", "pair"),
                ("each arc on its own", "arc"),
            ],
        )
        self.sign = widgets.Text(
            description="Sign column", placeholder="automatic", continuous_update=False
        )
        self.seed = widgets.IntText(1, description="Seed")
        self.level = widgets.Dropdown(
            description="Level", options=[(f"{n}%", n / 100) for n in (80, 90, 95, 99)], value=0.95
        )
        self.of = widgets.Dropdown(description="Show", options=["counts", "concentrations"])
        self.top = widgets.Dropdown(
            description="Motifs", options=[(f"top {MOST_ROWS}", MOST_ROWS), ("all", 0)]
        )
        self.unsigned = widgets.Dropdown(
            description="Rows with no sign", options=[("refuse", False), ("drop", True)]
        )
        widths = {"kind": 8.5, "size": 5, "p": 7.5, "unit": 16, "sign": 8, "unsigned": 9}
        widths |= {"seed": 6, "level": 5.5, "of": 10.5, "top": 6.5}
        self.row = looks.row(*(looks.field(getattr(self, n), f"{w}em") for n, w in widths.items()))

        self._changed = changed
        self._facts: Facts | None = None
        self._adjusting = False
        self._kind_is_chosen = False  # until then it follows each new graph
        self._from_file = False
        self._arrange()
        for name in ("whole", *widths):
            getattr(self, name).observe(lambda _, name=name: self._edited(name), "value")

    def reading_options(self) -> dict[str, Any]:
        """What the kind of motif asks of `read_graph`: that bare rows be arcs, or carry signs."""
        if self.kind.value == "signed":
            return given(sign=column(self.sign.value), drop_unsigned=self.unsigned.value or None)
        return {"directed": True} if self.kind.value == "directed" and self._kind_is_chosen else {}

    def settings(self) -> Settings:
        names_signs = self.kind.value == "signed" and not self._from_file
        return Settings(
            whole=self.whole.value,
            kind=self.kind.value,
            size=self.size.value,
            p=self.p.value,
            unit=self.unit.value or None if self._needs_unit else None,
            sign=self.sign.value.strip() or None if names_signs else None,
            seed=self.seed.value,
            level=self.level.value,
            of=self.of.value,
            top=self.top.value or None,
        )

    def follow(self, facts: Facts) -> None:
        """Set what the graph says of itself. A recorded p and unit cannot be overruled."""
        self._adjusting = True
        try:
            if not self._kind_is_chosen:
                plain = "signed" if facts.signed else "undirected"
                self.kind.value = "directed" if facts.directed else plain
            if facts.p is not None:
                self.whole.value, self.p.value = False, facts.p
                self.unit.value = facts.unit or ""
            elif self.whole.disabled:
                self.whole.value = True
            self.whole.disabled = self.p.disabled = facts.p is not None
            self.unit.disabled = facts.unit is not None
            self._facts = facts
            self._arrange()
        finally:
            self._adjusting = False

    def expect(self, *, from_file: bool) -> None:
        """A new graph is coming. Only a file may need the user's word on its kind."""
        self._from_file = from_file
        self._kind_is_chosen &= from_file
        looks.show(self.unsigned, self.kind.value == "signed" and from_file)

    @property
    def _needs_unit(self) -> bool:
        has_arcs = self._facts is not None and self._facts.directed
        return self.kind.value == "directed" or (has_arcs and not self.whole.value)

    def _edited(self, name: str) -> None:
        if self._adjusting:
            return
        self._adjusting = True
        try:
            self._kind_is_chosen |= name == "kind"
            if name == "whole" and not self.whole.value:
                self.unit.value = ""  # a wrong guess is wrong by orders of magnitude
            self._arrange()
        finally:
            self._adjusting = False
        self._changed(name)

    def _arrange(self) -> None:
        sizes, size = SIZES[self.kind.value], self.size.value
        if self.size.options != sizes:
            self.size.options = sizes
            self.size.value = min(size, sizes[-1])
        if self.whole.value and not self.unit.value:
            self.unit.value = "pair"
        looks.show(self.unit, self._needs_unit)
        looks.show(self.sign, self.kind.value == "signed")
        looks.show(self.unsigned, self.kind.value == "signed" and self._from_file)
        looks.show(self.seed, self.whole.value)
        looks.show(self.top, len(mi.family(self.kind.value, self.size.value)) > MOST_ROWS)
