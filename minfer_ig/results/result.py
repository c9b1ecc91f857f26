"""What every result has in common."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.display.exports import Exportable
from minfer_ig.display.selection import Selection, View, choose
from minfer_ig.display.text import printable
from minfer_ig.errors import InputError
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.messages import Option
from minfer_ig.motifs.family import Family, title_of
from minfer_ig.motifs.motif import drawing_of

if TYPE_CHECKING:
    import pandas as pd

_SERIAL_NUMBER = re.compile(r"(G|id|u\d-)\d")  # an alias that tells a reader nothing


@dataclass(frozen=True, eq=False, repr=False)
class Result(Exportable):
    """Immutable figures for the motifs of a family. Its arrays follow `family.motifs`."""

    family: Family
    _notes: tuple[str, ...]

    __iter__ = None  # or Python would try the keys 0, 1, 2, … on those that take a motif

    def summary(self) -> "pd.DataFrame":
        """One row a motif, unrounded."""
        raise NotImplementedError

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                frozen(value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def _ranking(self) -> tuple[np.ndarray, str]:
        """The places of the motifs, the foremost first, and in what they are foremost."""
        raise NotImplementedError

    def _rows(self, view: View) -> Selection:
        family, cut_from = self.family, None
        if view.motifs is None:
            ranking, foremost = self._ranking()
            places, remark = choose(ranking, len(family), view.top, foremost)
            cut_from = len(family) if len(places) < len(family) else None
        else:
            places, remark = _places_of(family, view.motifs), ""
        motifs = [family.motifs[place] for place in places]
        aliases = [
            (printable(motif.name), printable(alias))
            for motif in motifs
            for alias in [alias for alias in motif.aliases if not _SERIAL_NUMBER.match(alias)][:1]
        ]
        drawings, legend = list(map(drawing_of, motifs)), KINDS[family.kind].legend
        return Selection(title_of(family), legend, places, drawings, remark, aliases, cut_from)

    def _figures(self, view: View) -> "pd.DataFrame":
        return self.summary().iloc[self._places_in_file(view)]

    def _places_in_file(self, view: View) -> np.ndarray:
        """A file that holds every motif keeps them in the family's order."""
        if view.top is None and view.motifs is None:
            return np.arange(len(self.family))
        return self._rows(view).places

    def _frame(self, **columns: np.ndarray) -> "pd.DataFrame":
        """One row a motif. Exact counts are int64 while they fit, and Python integers beyond."""
        import pandas as pd

        index = pd.Index(self.family.names, name="motif")
        return pd.DataFrame(
            {
                name: pd.Series(narrowed(values), index, copy=True)
                for name, values in columns.items()
            }
        )


def _places_of(family: Family, keys: Any) -> np.ndarray:
    is_one = isinstance(keys, str) or not isinstance(keys, Iterable) or hasattr(keys, "edges")
    places = list(dict.fromkeys(family.index(key) for key in ([keys] if is_one else keys)))
    if not places:
        raise InputError(Option("motifs"), " is empty: name a motif, or leave the option out.")
    return np.array(places)


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def narrowed(values: np.ndarray) -> np.ndarray:
    if values.dtype == object and values.sum() < 2**63:
        return values.astype(np.int64)
    return values


def at_places(values: np.ndarray, places: np.ndarray, unlisted: float = 0) -> np.ndarray:
    """The values of some motifs. The place -1 is that of one which the family does not list."""
    return np.append(values, np.array([unlisted], values.dtype))[places]
