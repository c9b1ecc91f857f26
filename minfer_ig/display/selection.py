"""What a display is asked to show, and the motifs that it then shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from minfer_ig.display.drawing import Drawing, key_to_types
from minfer_ig.display.rounding import NARROW
from minfer_ig.errors import check_whole
from minfer_ig.runtime.progress import Progress


class Default(int):
    """A number that the user did not choose."""


MOST_ROWS = Default(25)
LARGEST_GALLERY, GALLERY_SAMPLE = 500, 100


@dataclass(frozen=True)
class View:
    """The options that choose the figures of a table or a chart, as the user gave them."""

    top: int | None
    motifs: Any
    of: str | None = None
    level: float = 0.95
    truth: Any = None
    progress: Progress = True
    columns: Any = None
    paper: bool = False  # for a column of a printed page, which has little room

    @property
    def widest(self) -> int | None:
        """The most whole digits of a figure. A larger one is written with a power of ten."""
        return NARROW if self.paper else None


@dataclass(frozen=True)
class Selection:
    view: View
    subject: str  # "directed 3-node motifs"
    legend: str
    indices: np.ndarray  # in the family; -1 for a motif that it does not list
    drawings: Sequence[Drawing]
    remark: str  # on the order, and on what is left out
    aliases: Sequence[tuple[str, str]]  # a name, and what else its motif is called
    cut_from: int | None  # how many motifs there are, if only the foremost are shown

    @property
    def glosses(self) -> Sequence[tuple[str, str]]:
        """The aliases of names that are codes, such as 030T."""
        return [(name, alias) for name, alias in self.aliases if name[:3].isdigit()]

    def chart_title(self, title: str) -> str:
        if self.cut_from is None:
            return title
        return f"{title} (top {len(self.indices):,} of {self.cut_from:,})"


def choose(
    ranking: np.ndarray, size: int, top: int | None, superlative: str
) -> tuple[np.ndarray, str]:
    """The indices to show, and a remark. A small family keeps its order; others are ranked.

    Motifs that the ranking leaves out are shown only where all the others are, and then last.
    """
    if top is not None and check_whole("top", top) < size:
        indices = ranking[:top]
        if not len(indices):
            return indices, f"None of the {size:,} occurs."
        return indices, f"These are the {len(indices):,} {superlative} of {size:,}."
    if size <= MOST_ROWS:
        return np.arange(size), ""
    unranked = np.setdiff1d(np.arange(size), ranking)
    return np.concatenate([ranking, unranked]), f"The {superlative} come first."


def descending(values: np.ndarray) -> np.ndarray:
    """Indices from the largest value down, with ties in their order and NaN last."""
    return np.argsort(-np.array(values, float), kind="stable")


def keys_to_types(rows: Sequence[Drawing | str | None]) -> dict[str, list[Drawing]]:
    """The entries of these drawings' legend, under "vertex type" and "edge type"."""
    keys: dict[str, list[Drawing]] = {}
    for one in key_to_types(rows):
        keys.setdefault("vertex type" if one.size == 1 else "edge type", []).append(one)
    return keys


def for_gallery(drawings: Sequence[Drawing]) -> tuple[Sequence[Drawing], str]:
    """As many as a gallery shows, and a remark if that is not all."""
    if len(drawings) <= LARGEST_GALLERY:
        return drawings, ""
    return drawings[:GALLERY_SAMPLE], f"These are the first {GALLERY_SAMPLE} of {len(drawings):,}."
