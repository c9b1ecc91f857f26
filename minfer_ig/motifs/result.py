"""What every result has in common."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.motifs.family import Family

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Immutable figures for the motifs of a family. Its arrays follow `family.motifs`."""

    family: Family
    _notes: tuple[str, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        """Plain sentences: what was dropped or merged, and what not to trust."""
        return self._notes

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                frozen(value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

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
