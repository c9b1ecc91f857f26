"""The owner of one question's controls, of its latest answer, and of the view of that answer."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import minfer_ig as mi
from minfer_widgets.controls import CONTROLS
from minfer_widgets.fields import Fields
from minfer_widgets.listing import LISTING, is_long
from minfer_widgets.questions import Question, census_step
from minfer_widgets.settings import Settings, has_arcs
from minfer_widgets.steps import Outcome, Step, Values
from minfer_widgets.units import UNITS

MOST_MOTIFS_OFFERED = 500


class Tab:
    """After `review`, `step` is what the screen asks for, or `objection` says why it cannot."""

    def __init__(self, question: Question, lock: Any, changed: Callable[[], None]) -> None:
        self.question = question
        self.controls = Fields(lock, self._edited)
        self.listing = Fields(lock, self._edited)  # is hidden, and so reset, between two results
        self.step: Step | None = None
        self.objection: mi.InputError | None = None
        self.latest: Outcome | None = None
        self._changed = changed
        self._family: Any = None  # that which the chosen motif belongs to
        self._listed: Any = None  # the key of the result that the listing belongs to

    @property
    def outcome(self) -> Outcome | None:
        """The latest, but only while it is for the settings on the screen."""
        is_current = self.latest and self.step and self.latest.step.key == self.step.key
        return self.latest if is_current else None

    @property
    def has_failed(self) -> bool:
        """Whether the latest job ended in an error, or was cancelled."""
        return bool(self.latest and self.latest.problem)

    def accept(self, outcome: Outcome) -> None:
        self.latest = outcome
        if outcome.value and is_long(outcome.value.motifs):
            self._listed = outcome.step.subject.key

    def review(self, settings: Settings, known: Values) -> None:
        """Show the controls that apply, and work out what they ask for."""
        self._offer_choices(settings, known)
        self.controls.show(lambda: self._wanted(settings | self.controls.values))
        settings |= self.controls.values
        try:
            result, self.objection = self.question.ask(settings).subject, None
        except mi.InputError as error:
            self.step, self.objection, self._listed = None, error, None
            self.listing.clear()
            return
        self.listing.show(lambda: LISTING * (result.key == self._listed and result.key in known))
        self.step = self.question.ask(settings | self.listing.values)

    def _edited(self, name: str) -> None:
        if name == "unit" and UNITS[self.controls["unit"]].has_buckets:
            with suppress(mi.InputError):  # the box shows the nearest rate that buckets can give
                self.controls.set("p", f"1/{round(1 / Settings(self.controls.values)['p'])}")
        self._changed()

    def _wanted(self, settings: Settings) -> list[str]:
        unit, takes_a_sample = UNITS.get(settings.known_unit), settings.whole
        names = self.question.controls
        applies = {
            "unit": takes_a_sample,
            "p": takes_a_sample and (settings["numeric"] or "numeric" not in names),
            "rng": takes_a_sample or "p" not in names,
            "exact": settings["induced"],
            "shrink": unit and unit.may_shrink,
            "nulls": settings["null"] != "given",
            "null_files": settings["null"] == "given",
            "order": "order" in names and _is_in_the_paper(settings.kind, settings["size"]),
        }
        if not self.question.action and any(
            isinstance(kept.result, mi.Significance) for kept in settings.kept
        ):
            applies |= {"level": False, "of": False}
        return [name for name in names if applies.get(name, True)]

    def _offer_choices(self, settings: Settings, known: Values) -> None:
        if settings.facts and "unit" in self.question.controls:
            units = {
                unit.label: name
                for name, unit in UNITS.items()
                if (has_arcs(settings.kind) or not unit.needs_arcs)
                and (unit.has_matrix or "numeric" not in self.question.controls)
            }
            self.controls.offer("unit", units)
        if "motif" in self.question.controls:
            family = [settings.kind, settings.types]
            family += [settings[name] for name in ("size", "type_column", "edge_types")]
            if family != self._family:
                self._family = family
                self.controls.set("motif", "")
            choices = CONTROLS["motif"].choices | _motifs(settings, known)
            if (chosen := self.controls["motif"]) not in choices.values():
                choices[chosen] = chosen
            self.controls.offer("motif", choices)


def _motifs(settings: Settings, known: Values) -> dict[str, str]:
    """The motifs' names by their labels: the commonest first, once the graph is counted."""
    motifs: Any = []
    with suppress(mi.InputError):  # there is no graph, or its family is too large to list
        if (census := known.get(census_step(settings).key)) is not None:
            ranked = (-census.counts).argsort(kind="stable")[:MOST_MOTIFS_OFFERED]
            motifs = [census.family.motifs[index] for index in ranked]
        elif not settings.types and settings["edge_types"] == "":
            motifs = mi.family(settings.kind, settings["size"]).motifs
    return {", ".join((motif.name, *motif.aliases[1:])): motif.name for motif in motifs}


@cache
def _is_in_the_paper(kind: str, size: int) -> bool:
    with suppress(mi.InputError):  # the family is too large to list
        return mi.family(kind, size).motifs[0].paper_id is not None
    return False
