"""The designs of a sample: what is kept or dropped as one, and how that is drawn.

A design's `unit` is its name. Each unit is kept independently, with chance p.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from minfer_ig.errors import InputError, check_choice, check_rate
from minfer_ig.graphs.codes import pairs_of
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import Kind
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.messages import Option


@dataclass(frozen=True)
class Design(ABC):
    """One way of sampling, at one rate."""

    p: float
    unit: ClassVar[str]
    needs_arcs: ClassVar[bool] = False
    remark: ClassVar[str] = ""  # follows the title of its matrices

    @classmethod
    def check_kind(cls, kind: Kind) -> None:
        """Refuse the motifs about which such a sample says nothing."""
        if cls.needs_arcs and not kind.directed:
            raise InputError(
                Option("unit", cls.unit),
                " exists for directed motifs only. A sample of single arcs cannot give "
                f"{kind.name} motifs, since its mutual pairs survived more often than the others: "
                "use ",
                Option("kind", "directed"),
                ", or sample with ",
                Option("unit", "pair"),
                ".",
            )

    @classmethod
    @abstractmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        """For each unit that a subgraph may have, the bits of its code that go with the unit.

        P follows from these: a subgraph survives whole if all its units do.
        """

    @abstractmethod
    def draw_rows(self, edges: Edges, draw: np.random.Generator) -> np.ndarray:
        """Whether a random sample keeps each row."""

    @abstractmethod
    def unit_count(self, pairs: Pairs) -> int:
        """How many units a simple graph has."""

    @abstractmethod
    def keep(self, pairs: Pairs, kept: np.ndarray) -> Pairs:
        """The graph of the units that are marked true."""

    def draw(self, pairs: Pairs, draw: np.random.Generator) -> Pairs:
        """A random sample of a simple graph."""
        return self.keep(pairs, draw.random(self.unit_count(pairs)) < self.p)


class PairDesign(Design):
    """All that joins two vertices stays or goes together, as in the Minfer paper."""

    unit = "pair"

    @classmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        return _at_every_pair([sum(kind.edge_masks)], kind, size)

    def draw_rows(self, edges: Edges, draw: np.random.Generator) -> np.ndarray:
        low, high = np.minimum(edges.source, edges.target), np.maximum(edges.source, edges.target)
        return _draw_by_key(low * edges.vertex_count + high, self.p, draw)

    def unit_count(self, pairs: Pairs) -> int:
        return len(pairs.label)

    def keep(self, pairs: Pairs, kept: np.ndarray) -> Pairs:
        return pairs.where(kept)


class ArcDesign(Design):
    """Each direction of a pair has its own fate."""

    unit = "arc"
    needs_arcs = True
    remark = ", sampled arc by arc"

    @classmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        return _at_every_pair(list(kind.edge_masks), kind, size)

    def draw_rows(self, edges: Edges, draw: np.random.Generator) -> np.ndarray:
        return _draw_by_key(edges.source * edges.vertex_count + edges.target, self.p, draw)

    def unit_count(self, pairs: Pairs) -> int:
        return len(pairs.label) + len(self._mutual(pairs))

    def keep(self, pairs: Pairs, kept: np.ndarray) -> Pairs:
        """The units are each pair's first arc, and then the mutual pairs' returns."""
        mutual, (out, back) = self._mutual(pairs), pairs.kind.edge_masks
        label = pairs.label * kept[: len(pairs.label)]
        label[mutual] = pairs.label[mutual] & (out * kept[mutual] + back * kept[len(label) :])
        return replace(pairs, label=label).where(label > 0)

    @staticmethod
    def _mutual(pairs: Pairs) -> np.ndarray:
        out, back = pairs.kind.edge_masks
        return np.flatnonzero((pairs.label & out > 0) & (pairs.label & back > 0))


DESIGNS: dict[str, type[Design]] = {design.unit: design for design in (PairDesign, ArcDesign)}


def design_named(unit: object) -> type[Design]:
    return DESIGNS[check_choice("unit", unit, list(DESIGNS))]


def design_of(unit: object, p: object) -> Design:
    """The design that a user's `unit` and `p` ask for."""
    return design_named(unit)(check_rate(p))


def _at_every_pair(masks: list[int], kind: Kind, size: int) -> list[int]:
    return [mask << kind.bits * place for place in range(len(pairs_of(size))) for mask in masks]


def _draw_by_key(keys: np.ndarray, p: float, draw: np.random.Generator) -> np.ndarray:
    units, unit_of_row = np.unique(keys, return_inverse=True)
    return (draw.random(len(units)) < p)[unit_of_row]
