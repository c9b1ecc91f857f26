"""What a chart shows, as plain data. Each row is a motif or a vertex."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from minfer_ig.display.drawing import Drawing
from minfer_ig.wording import listed


@dataclass(frozen=True)
class Marks:
    """A value for each row, NaN for none, and perhaps a line between two bounds.

    The `meaning` decides the marker, so that a marker means the same in every chart.
    """

    label: str
    meaning: str
    values: np.ndarray
    bounds: np.ndarray | None = None


@dataclass(frozen=True)
class Layer:
    """One result's part of a chart. Bars have a caption at their ends."""

    rows: Sequence[Drawing | str]
    series: Sequence[Marks]
    captions: Sequence[str] = ()
    name: str = ""
    color: Any = None
    basis: str = ""  # what the figures rest on: "from a pair sample at p = 0.1"


@dataclass(frozen=True)
class Chart:
    form: Literal["log", "bars", "lines"]
    title: str
    quantity: str
    layers: Sequence[Layer]
    aliases: Sequence[tuple[str, str]] = ()  # a row's name, and what else it is called
    emblem: Drawing | None = None
    warnings: Sequence[str] = ()


def joint_basis(parts: Sequence[tuple[str, str]]) -> str:
    """Sentences on what these results rest on, from the name and the basis of each."""
    names: dict[str, list[str]] = {}
    for name, basis in parts:
        names.setdefault(basis, []).append(name)
    sentences = []
    for basis, own in names.items():
        if len(names) > 1 and all(own):
            sentences.append(basis and f"{listed(own, len(own))}: {basis}.")
        else:
            sentences.append(basis and f"{basis[0].upper()}{basis[1:]}.")
    return " ".join(filter(None, sentences))
