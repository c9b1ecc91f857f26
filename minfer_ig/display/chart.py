"""What a chart shows, as plain data. Each row is a motif or a vertex."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from minfer_ig.display.drawing import Drawing


@dataclass(frozen=True)
class Marks:
    """A value for each row, NaN for none, and perhaps a line from a low end to a high one.

    The `meaning` decides the marker, so that a marker means the same in every chart.
    """

    label: str
    meaning: str
    values: np.ndarray
    ends: np.ndarray | None = None


@dataclass(frozen=True)
class Layer:
    """One result's part of a chart. Bars have a caption at their ends."""

    rows: Sequence[Drawing | str]
    series: Sequence[Marks]
    captions: Sequence[str] = ()
    name: str = ""
    color: Any = None


@dataclass(frozen=True)
class Chart:
    form: Literal["log", "bars", "lines"]
    title: str
    quantity: str
    layers: Sequence[Layer]
    aliases: Sequence[tuple[str, str]] = ()  # a row's name, and what else it is called
    emblem: Drawing | None = None
    warnings: Sequence[str] = ()
