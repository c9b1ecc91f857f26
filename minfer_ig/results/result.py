"""What every result has in common."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.display.exports import Exportable
from minfer_ig.display.selection import Selection, View, choose
from minfer_ig.display.spreadsheet import MEANING
from minfer_ig.display.text import printable, without_types
from minfer_ig.errors import InputError
from minfer_ig.messages import Option
from minfer_ig.motifs.family import Family, find, kind_of, motifs_at, title_of
from minfer_ig.motifs.keys import is_graph
from minfer_ig.motifs.motif import Motif, drawing_of

if TYPE_CHECKING:
    import pandas as pd

_SERIAL_NUMBER = re.compile(r"(G|id|u\d-)\d")  # an alias that tells a reader nothing

BY_ALL_TYPES = (
    "An induced subgraph is only in the row that shows all its edges: an edge of a further type "
    "moves it to another row."
)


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
        """The indices of the motifs, the foremost first, and in what they are foremost."""
        raise NotImplementedError

    @property
    def _basis(self) -> str:
        """What the figures rest on, such as "against 200 random graphs with the same degrees"."""
        return ""

    def _unlisted(self) -> dict[str, float]:
        """The figures, other than 0, of a motif that the family does not list."""
        return {}

    def _chosen(self, view: View) -> tuple[list[Motif], np.ndarray, str]:
        """The motifs in view, their indices, and a remark on the choice."""
        family, keys = self.family, view.motifs
        if keys is None:
            ranking, foremost = self._ranking()
            indices, remark = choose(ranking, len(family), view.top, foremost)
            return motifs_at(family, indices), indices, remark
        if isinstance(keys, str) or not isinstance(keys, Iterable) or is_graph(keys):
            keys = [keys]
        if not (motifs := list(dict.fromkeys(family[key] for key in keys))):
            raise InputError(Option("motifs"), " is empty: name a motif, or leave the option out.")
        found = (find(family, motif) for motif in motifs)
        return motifs, np.array([-1 if index is None else index for index in found]), ""

    def _rows(self, view: View) -> Selection:
        family, (motifs, indices, remark) = self.family, self._chosen(view)
        cut_from = len(family) if view.motifs is None and len(indices) < len(family) else None
        aliases = [
            (printable(motif.name), printable(without_types(alias)))
            for motif in motifs
            for alias in [alias for alias in motif.aliases if not _SERIAL_NUMBER.match(alias)][:1]
        ]
        if len(family.edge_types) > 1:
            remark = f"{remark} {BY_ALL_TYPES}".strip()
        drawings, legend = list(map(drawing_of, motifs)), kind_of(family).legend
        return Selection(
            view, title_of(family), legend, indices, drawings, remark, aliases, cut_from
        )

    def _figures(self, view: View) -> "pd.DataFrame":
        index, indices = self._rows_in_file(view)
        frame = summary_at(self, indices).set_axis(index)
        return frame.assign(**{MEANING: self._basis}) if self._basis else frame

    def _rows_in_file(self, view: View) -> tuple["pd.Index", np.ndarray]:
        """Their names and indices. A file that holds every motif keeps the family's order."""
        import pandas as pd

        if view.top is None and view.motifs is None:
            return pd.Index(self.family.names, name="motif"), np.arange(len(self.family))
        motifs, indices, _ = self._chosen(view)
        return pd.Index([motif.name for motif in motifs], name="motif"), indices

    def _frame(self, **columns: np.ndarray) -> "pd.DataFrame":
        """One row a motif. Exact counts are int64 while they fit, and Python integers beyond."""
        import pandas as pd

        index = pd.Index(self.family.names, dtype=str, name="motif")
        return pd.DataFrame(
            {
                name: pd.Series(narrowed(values), index, copy=True)
                for name, values in columns.items()
            }
        )


def basis_of(result: Result) -> str:
    return result._basis


def summary_at(result: Result, indices: np.ndarray) -> "pd.DataFrame":
    """The rows of the summary at these indices."""
    import pandas as pd

    unlisted = result._unlisted()
    return pd.DataFrame(
        {
            name: at_indices(column.to_numpy(), indices, unlisted.get(name, 0))
            for name, column in result.summary().items()
        }
    )


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def narrowed(values: np.ndarray) -> np.ndarray:
    if values.dtype == object and values.sum() < 2**63:
        return values.astype(np.int64)
    return values


def at_indices(values: np.ndarray, indices: np.ndarray, unlisted: float = 0) -> np.ndarray:
    """The values of some motifs. The index -1 is that of one which the family does not list."""
    return np.append(values, np.array([unlisted], values.dtype))[indices]
