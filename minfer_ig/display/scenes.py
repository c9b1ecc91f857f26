"""One instance of a motif, in the middle of a ring of its neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from minfer_ig.display.drawing import STROKE, Drawing
from minfer_ig.display.symbols import Outline, outline
from minfer_ig.wording import counted

MOST_SCENES, MOST_NEIGHBOURS = 60, 12
SEATS = 16
MIDDLE, RING = 0.46, 0.455  # the instance's side and the ring's radius, in the unit square


@dataclass(frozen=True)
class Placed(Drawing):
    """A fine drawing, whose vertices stand where they are told."""

    points: Outline = ()
    weight: float = 1

    MOST_DASHES = 20

    @classmethod
    def of(cls, drawing: Drawing, points: np.ndarray, weight: float) -> "Placed":
        own = {field.name: getattr(drawing, field.name) for field in fields(Drawing)}
        return cls(**own, points=outline(*points), weight=weight)

    @property
    def zoom(self) -> float:
        return 4 if self.types or self.edge_types else 3.3

    @property
    def pen(self) -> float:
        return self.weight * STROKE / self.zoom

    @cached_property
    def dots(self) -> Outline:
        return self.points


@dataclass(frozen=True)
class Scene:
    motif: Drawing
    names: Sequence[str]  # of its vertices
    ties: Drawing  # from those vertices, which come first, to the neighbours that are shown
    neighbours: int

    @property
    def caption(self) -> str:
        shown, whole = self.ties.size - self.motif.size, counted(self.neighbours, "neighbour")
        return whole if shown == self.neighbours else f"{shown} of {whole}"

    @cached_property
    def instance(self) -> Drawing:
        return Placed.of(self.motif, 0.5 + MIDDLE * (np.array(self.motif.dots) - 0.5), 1.2)

    @cached_property
    def surroundings(self) -> Drawing:
        """Each neighbour takes the seat in the ring that keeps the ties short."""
        from scipy.optimize import linear_sum_assignment

        angles, size = 2 * np.pi * (np.arange(SEATS) + 0.5) / SEATS, self.motif.size
        seats = 0.5 + RING * np.column_stack([np.sin(angles), np.cos(angles)])
        members = np.array(self.instance.dots)
        costs = np.zeros((self.ties.size - size, SEATS))
        for member, neighbour in set(map(tuple, map(sorted, self.ties.edges))):
            costs[neighbour - size] += _tie_costs(members, member, seats)
        return Placed.of(
            self.ties, np.vstack([members, seats[linear_sum_assignment(costs)[1]]]), 0.5
        )


def _tie_costs(members: np.ndarray, member: int, seats: np.ndarray) -> np.ndarray:
    """The squared length to each seat, and more if the line runs through an id or a member."""
    lines, others = seats - members[member], np.delete(members, member, axis=0) - members[member]
    squares = (lines**2).sum(axis=1)
    nearest = np.clip(others @ lines.T / squares, 0, 1)[..., None] * lines
    outwards = (members[member] - 0.5) / max(np.linalg.norm(members[member] - 0.5), 1e-9)
    under_its_id = lines @ outwards > 0.8 * np.sqrt(squares)
    through_a_member = (np.linalg.norm(nearest - others[:, None], axis=2) < 0.04).any(axis=0)
    return squares + 0.3 * under_its_id + through_a_member
