"""`graph.minfer`: the library's functions as methods of every igraph graph."""

from functools import partial
from typing import Any

import igraph


class Minfer:
    def __init__(self, graph: igraph.Graph) -> None:
        self._graph = graph

    def __getattr__(self, name: str) -> Any:
        import minfer_ig

        return partial(getattr(minfer_ig, name), self._graph)


def install() -> None:
    igraph.Graph.minfer = property(Minfer)
