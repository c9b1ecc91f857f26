"""The motifs that a display shows, and in which order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from minfer_ig.display.drawing import Drawing
from minfer_ig.display.table import Column, Table
from minfer_ig.errors import check_whole

MOST_ROWS = 25


@dataclass(frozen=True)
class Selection:
    subject: str  # "directed 3-node motifs"
    legend: str
    total: int  # of motifs in the family
    places: np.ndarray  # in the family
    drawings: Sequence[Drawing]
    remark: str  # on the order, and on what is left out

    def column(
        self, heading: str, style: Callable[[Any], str], values: np.ndarray, *, quiet: bool = False
    ) -> Column:
        """A column from an array that follows the whole family."""
        return Column(heading, [style(value) for value in values[self.places]], quiet)

    def table(self, title: str, about: str, columns: list[Column], notes: Sequence[str]) -> Table:
        subtitle = f"{about} {self.remark}".strip()
        return Table(
            f"{title} {self.subject}", subtitle, self.drawings, columns, notes, self.legend
        )

    def floats(self, values: np.ndarray) -> np.ndarray:
        return np.array(values[self.places], float)

    def chart_title(self, title: str) -> str:
        shown = len(self.places)
        return title + f" (top {shown} of {self.total})" * (shown < self.total)


def choose(ranking: np.ndarray, top: int | None, superlative: str) -> tuple[np.ndarray, str]:
    """The places to show, and a remark. A small family keeps its order; others are ranked."""
    size = len(ranking)
    shown = size if top is None else min(size, check_whole("top", top))
    if shown == size <= MOST_ROWS:
        return np.arange(size), ""
    if shown == size:
        return ranking, f"The {superlative} come first."
    return ranking[:shown], f"These are the {shown} {superlative} of {size}."


def descending(values: np.ndarray) -> np.ndarray:
    """Places from the largest value down, with ties in their order and NaN last."""
    return np.argsort(-np.array(values, float), kind="stable")
