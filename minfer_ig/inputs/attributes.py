"""What a graph says about its vertices: their attributes, and its two sides if it has them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from minfer_ig.graphs.edges import SIDE

NETWORKX_SIDE = "bipartite"


class LazyAttributes(Mapping[str, Sequence[Any]]):
    """Attributes that are copied out of a graph only when they are asked for."""

    def __init__(
        self, names: Callable[[], Iterable[str]], values: Callable[[str], Sequence[Any]]
    ) -> None:
        self._list_names, self._values = names, values

    @cached_property
    def _names(self) -> dict[str, None]:
        return dict.fromkeys(self._list_names())

    def __getitem__(self, name: str) -> Sequence[Any]:
        if name not in self._names:
            raise KeyError(name)
        return self._values(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def declared_sides(attributes: Mapping[str, Sequence[Any]]) -> np.ndarray | None:
    """Each vertex's side, from igraph's Boolean "type" or the two values of "bipartite"."""
    types = attributes.get(SIDE, ())
    if len(types) and all(isinstance(value, bool | np.bool_) for value in types):
        return np.array(types, bool)
    sides = list(map(str, attributes.get(NETWORKX_SIDE, ())))
    if len(set(sides)) == 2 and "None" not in sides:
        return np.array(sides) == max(sides)
    return None
