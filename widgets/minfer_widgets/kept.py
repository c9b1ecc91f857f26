"""The results that are set aside to be compared."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import ipywidgets as widgets

import minfer_ig as mi
from minfer_widgets import markup
from minfer_widgets.provenance import Provenance
from minfer_widgets.sources import Source
from minfer_widgets.steps import Outcome


@dataclass(frozen=True, eq=False)
class KeptResult:
    variable: str
    result: Any
    provenance: Provenance
    code: str  # assigns the result to its variable


class KeptResults:
    """A list of them with a tick box each."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.box = widgets.VBox().add_class("minfer-kept")
        self._changed = changed
        self._kept: dict[Hashable, KeptResult] = {}  # by the key of the step that gave the result
        self._ticks: dict[KeptResult, Any] = {}
        self._namesakes: dict[str, list[Hashable]] = {}  # the files that were kept, by their name

    def __contains__(self, outcome: Outcome) -> bool:
        return outcome.step.subject.key in self._kept

    @property
    def chosen(self) -> list[KeptResult]:
        return [kept for kept, tick in self._ticks.items() if tick.value]

    def add(self, outcome: Outcome, source: Source) -> None:
        """Keep a result, and tick those that it can be compared with."""
        step, exhibit = outcome.step.subject, outcome.value
        code, provenance = outcome.code_of([*step.earlier, step]), exhibit.provenance
        namesakes, file = self._namesakes.setdefault(source.name, []), source.step.version
        namesakes += [file] * (file not in namesakes)
        if number := namesakes.index(file):
            provenance = replace(provenance, graph=f"{source.name} ({number + 1})")
            if source.path == source.name:  # two uploads cannot both lie beside the script
                code = code.replace(repr(source.path), repr(f"{number + 1}/{source.path}"), 1)
        rivals = [kept for kept in self._kept.values() if _comparable(kept.result, exhibit.result)]
        self._kept[step.key] = KeptResult(step.variable, exhibit.result, provenance, code)
        self._list([*rivals, self._kept[step.key]])

    def _forget(self, key: Hashable) -> None:
        self._kept.pop(key, None)
        self._list(self.chosen)

    def _list(self, ticked: list[KeptResult]) -> None:
        self._ticks, rows = {}, []
        for key, kept in self._kept.items():
            origin = kept.provenance
            name = ", ".join([origin.graph, *origin.details])
            about = markup.label(f"{name}: {origin.motifs} {origin.subject}")
            tick = widgets.Checkbox(kept in ticked, description=about, indent=False)
            tick.observe(lambda _: self._changed(), "value")
            self._ticks[kept] = tick
            forget = widgets.Button(description="Forget")
            forget.on_click(lambda _, key=key: self._forget(key))
            rows.append(markup.row(tick, forget))
        self.box.children = rows
        self._changed()


def named(results: Sequence[KeptResult]) -> dict[str, KeptResult]:
    """Each under the name of its graph, and the settings that not all of them share."""
    shared = set.intersection(*(set(kept.provenance.details) for kept in results))
    names: dict[str, KeptResult] = {}
    for kept in results:
        details = (each for each in kept.provenance.details if each not in shared)
        name = ", ".join([kept.provenance.graph, *details])
        while name in names:
            name += "′"
        names[name] = kept
    return names


def _comparable(one: Any, other: Any) -> bool:
    try:
        mi.compare({"one": one, "other": other})
    except mi.InputError:
        return False
    return True
