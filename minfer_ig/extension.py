"""`graph.minfer`: the functions that take a graph first, as methods of every igraph graph."""

from collections.abc import Callable
from types import MethodType
from typing import Any

import igraph


class Minfer:
    """minfer-ig's functions, bound to one graph: `graph.minfer.count(4)` is `count(graph, 4)`."""

    def __init__(self, graph: igraph.Graph, functions: tuple[Callable[..., Any], ...]) -> None:
        for function in functions:
            setattr(self, function.__name__, MethodType(function, graph))

    def __repr__(self) -> str:
        return f"<minfer-ig on a graph: {', '.join(vars(self))}>"


def install(*functions: Callable[..., Any]) -> None:
    igraph.Graph.minfer = property(lambda graph: Minfer(graph, functions), doc=Minfer.__doc__)
