"""The results that are set aside to be compared."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import markup
from minfer_widgets.provenance import Provenance
from minfer_widgets.steps import Step


@dataclass(frozen=True, eq=False)
class KeptResult:
    name: str
    result: Any
    provenance: Provenance
    code: str  # assigns the result to kept[name]
    group: tuple[Any, ...]  # results can be compared if they are of one group


class KeptResults:
    """A list of them with a tick box each."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.box = widgets.VBox().add_class("minfer-kept")
        self._changed = changed
        self._kept: dict[Any, KeptResult] = {}  # by the key of the step that gave the result
        self._ticks: dict[KeptResult, Any] = {}

    def __len__(self) -> int:
        return len(self._kept)

    def __contains__(self, step: Step) -> bool:
        return step.key in self._kept

    @property
    def chosen(self) -> list[KeptResult]:
        return [kept for kept, tick in self._ticks.items() if tick.value]

    @property
    def are_counts(self) -> bool:
        """Whether those that are chosen are counts or estimates, as against significances."""
        return not any(isinstance(kept.result, mi.Significance) for kept in self.chosen)

    def add(self, step: Step, result: Any, provenance: Provenance) -> None:
        """Keep a result, and tick those that it can be compared with."""
        name, group = provenance.name, (provenance.motifs, isinstance(result, mi.Significance))
        while any((kept.name, kept.group) == (name, group) for kept in self._kept.values()):
            name += "′"
        lines = [each.code for each in (*step.earlier, step)]
        code = "\n".join([*lines, f"kept[{name!r}] = {step.variable}"])
        self._kept[step.key] = KeptResult(name, result, provenance, code, group)
        self._list(lambda kept: kept.group == group)

    def _forget(self, key: Any) -> None:
        del self._kept[key]
        self._list(self.chosen.__contains__)

    def _list(self, is_ticked: Callable[[KeptResult], bool]) -> None:
        self._ticks, rows = {}, []
        for key, kept in self._kept.items():
            tick = self._ticks[kept] = widgets.Checkbox(is_ticked(kept), indent=False)
            tick.observe(lambda _: self._changed(), "value")
            about = f"{kept.name} ({kept.provenance.motifs} {kept.provenance.subject})"
            forget = widgets.Button(description="Forget")
            forget.on_click(lambda _, key=key: self._forget(key))
            rows.append(markup.row(tick, widgets.HTML(markup.paragraph(about)), forget))
        self.box.children = rows
        self._changed()
