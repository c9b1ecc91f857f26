"""What every result has in common."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.display.selection import MOST_ROWS, Selection, choose
from minfer_ig.display.spreadsheet import Destination, save_csv
from minfer_ig.display.table import Table
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.messages import Doubt, spell
from minfer_ig.motifs.family import Family, title_of
from minfer_ig.motifs.motif import drawing_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Immutable figures for the motifs of a family. Its arrays follow `family.motifs`.

    Tables and charts of a large family show its `top` motifs, the foremost first; `top=None`
    shows all.
    """

    family: Family
    _notes: tuple[str, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        """Plain sentences: what was dropped or merged, and what not to trust."""
        return tuple(map(spell, self._messages()))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the `notes` that put the result in doubt."""
        return tuple(spell(note) for note in self._messages() if isinstance(note, Doubt))

    def summary(self) -> "pd.DataFrame":
        """One row a motif, unrounded."""
        raise NotImplementedError

    def to_string(self, *, top: int | None = MOST_ROWS) -> str:
        """The rounded table and the notes, as plain text."""
        return self._table(top).to_string()

    def to_html(self, *, top: int | None = MOST_ROWS) -> str:
        """The rounded table and the notes, with drawings, as a notebook shows them."""
        return self._table(top).to_html()

    def to_latex(
        self, *, top: int | None = None, drawings: bool = True, standalone: bool = False
    ) -> str:
        """A booktabs table with TikZ `drawings`; `standalone` gives a whole document."""
        return self._table(top).to_latex(drawings=drawings, standalone=standalone)

    def to_csv(self, path: Destination = None) -> str | None:
        """Write `summary()` as CSV or, with no path, return the text."""
        return save_csv(self.summary(), path)

    def __repr__(self) -> str:
        return self.to_string()

    def _repr_html_(self) -> str:
        return self.to_html()

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                frozen(value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def _messages(self) -> tuple[str, ...]:
        """The notes, still with their options and their weight."""
        return self._notes

    def _table(self, top: int | None) -> Table:
        raise NotImplementedError

    def _rows(
        self, ranking: np.ndarray, top: int | None, foremost: str = "most frequent"
    ) -> Selection:
        places, remark = choose(ranking, top, foremost)
        family = self.family
        drawings = [drawing_of(family.motifs[place]) for place in places]
        legend = KINDS[family.kind].legend
        return Selection(title_of(family), legend, len(family), places, drawings, remark)

    def _frame(self, **columns: np.ndarray) -> "pd.DataFrame":
        """One row a motif. Exact counts are int64 while they fit, and Python integers beyond."""
        import pandas as pd

        index = pd.Index(self.family.names, name="motif")
        return pd.DataFrame(
            {
                name: pd.Series(_narrowed(values), index, copy=True)
                for name, values in columns.items()
            }
        )


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def _narrowed(values: np.ndarray) -> np.ndarray:
    if values.dtype == object and values.sum() < 2**63:
        return values.astype(np.int64)
    return values
