"""Sorting and filtering a long list of motifs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

import minfer_ig as mi
from minfer_widgets.controls import CONTROLS, spell

LONGEST_SHORT_LIST = 10
LISTING = ("sort", "find", "occurring", "rows")


@dataclass(frozen=True)
class Listing:
    """The values of the controls in `LISTING`."""

    sort: str
    find: str
    occurring: bool
    rows: int  # 0 for all

    def options(self, result: Any) -> dict[str, Any]:
        """The options with which the library's tables and charts show this list."""
        if not is_long(result):
            return {}
        if self._is_usual and not self.find.strip() and not self.occurring:
            return {"top": self.rows or None}
        return {"motifs": [result.family.names[index] for index in self.indices(result)]}

    def indices(self, result: Any) -> list[int]:
        """The indices in the family of the motifs to list, in order."""
        motifs = result.family.motifs
        if not is_long(result):
            return list(range(len(motifs)))
        amounts, wanted = _amounts(result), self.find.strip().replace("−", "-").casefold()
        indices = [
            index
            for index in self._order(result, amounts)
            if (amounts[index] or not self.occurring)
            and any(wanted in name.casefold() for name in _names(motifs[index]))
        ]
        if not indices:
            raise mi.InputError(
                f"No motif is left to list: change {spell('find')} or {spell('occurring')}."
            )
        return indices[: self.rows or None]

    def remark(self, listed: int, total: int) -> str:
        """What to say of a list that leaves motifs out."""
        if listed == total:
            return ""
        more = f" {spell('rows', 0)} gives every one." * (listed == self.rows)
        return f"{listed:,} of the {total:,} motifs are listed and saved.{more}"

    @property
    def _is_usual(self) -> bool:
        return self.sort == CONTROLS["sort"].default

    def _order(self, result: Any, amounts: np.ndarray) -> list[int]:
        if self.sort == "name":
            return sorted(range(len(amounts)), key=result.family.names.__getitem__)
        if self._is_usual and isinstance(result, mi.Significance):
            return np.lexsort((-amounts, -np.abs(result.z), result.pvalue)).tolist()
        return np.argsort(amounts if self.sort == "rarest" else -amounts, kind="stable").tolist()


def is_long(result: Any) -> bool:
    return len(getattr(result, "family", ())) > LONGEST_SHORT_LIST


def _names(motif: mi.Motif) -> tuple[str, ...]:
    return (motif.name, *motif.aliases)


def _amounts(result: Any) -> np.ndarray:
    """How common each motif is."""
    if isinstance(result, mi.Comparison):
        totals = dict.fromkeys(result.family.names, 0.0)
        for each in result.results.values():
            amounts = _amounts(each)
            for name, fraction in zip(
                each.family.names, amounts / (amounts.sum() or 1), strict=True
            ):
                totals[name] += fraction
        return np.array(list(totals.values()))
    return np.array(result.truth if isinstance(result, mi.Study) else result.counts, float)
