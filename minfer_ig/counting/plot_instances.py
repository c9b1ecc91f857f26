"""`plot_instances`: a motif's instances, each among some of its neighbours."""

from itertools import islice
from typing import Any

import numpy as np

from minfer_ig.counting.given_types import Types
from minfer_ig.counting.instances import locate
from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.display.drawing import draw
from minfer_ig.display.scenes import MOST_NEIGHBOURS, MOST_SCENES, Scene
from minfer_ig.display.text import by_weight, name_of
from minfer_ig.errors import check_whole
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.motifs.keys import MotifKey
from minfer_ig.motifs.motif import drawing_of


def plot_instances(
    graph: GraphLike,
    motif: MotifKey,
    *,
    limit: int | None = 6,
    ax: Any = None,
    kind: str | None = None,
    size: int | None = None,
    sign: str = "sign",
    types: Types = None,
    edge_types: str | None = None,
    color: Any = None,
    title: str | None = None,
) -> Any:
    """Draw the first instances of a motif, each in its surroundings.

    An instance is drawn in bold, with the ids of its vertices. Round it stand up to twelve of
    their neighbours, in grey, with the edges that join them to it. So the picture stays legible
    in a graph of any size.

    Parameters
    ----------
    graph : igraph.Graph, networkx.Graph, array, DataFrame, sparse matrix or path
        The graph to search.
    motif : str, Motif, igraph.Graph or networkx.Graph
        A name, an alias, a motif or a small graph.
    limit : int or None, default 6
        The most instances to draw. They are the first that `instances` gives, and not a random
        choice. One figure holds 60 at most, which is what None asks for.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    kind, size, sign, types, edge_types
        How to read the graph and the motif, as in `instances`.
    color : Matplotlib colour, optional
        The colour of the instances.
    title : str, optional
        Text to replace the title; "" leaves it out.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import igraph
    >>> import minfer_ig as mi
    >>> from matplotlib.figure import Figure
    >>> ax = Figure(layout="constrained").add_subplot()
    >>> mi.plot_instances(igraph.Graph.Famous("Zachary"), "4-clique", ax=ax).get_title("left")
    '4-clique: the first 6 instances'
    """
    from minfer_ig.display.galleries import surroundings
    from minfer_ig.display.lettering import with_true_minus

    most = MOST_SCENES if limit is None else min(check_whole("limit", limit), MOST_SCENES)
    prepared, wanted, batches = locate(graph, motif, kind, size, sign, types, edge_types)
    found = list(islice((row for rows in batches for row in rows), most + 1))
    if title is None:
        alias = f" ({motif})" if isinstance(motif, str) and motif in wanted.aliases else ""
        title = f"{with_true_minus(wanted.name)}{alias}: {_extent(len(found), most)}"
        if prepared.is_sample:
            title += f" in a sample at p = {prepared.edges.record.rate:.4g}"
    nearby = _touching(prepared.pairs, np.array(found, np.int64))
    scenes = [
        Scene(drawing_of(wanted), *_around(prepared, nearby, members)) for members in found[:most]
    ]
    return surroundings(ax, scenes, str(title), by_weight(prepared.notes)[0], color)


def _extent(found: int, most: int) -> str:
    if found > most:
        return f"the first {most} instances" if most > 1 else "the first instance"
    few = ("no instance", "the only instance", "both instances")
    return few[found] if found < len(few) else f"all {found} instances"


def _touching(pairs: Pairs, vertices: np.ndarray) -> Pairs:
    marked = np.zeros(pairs.vertex_count, bool)
    marked[vertices] = True
    return pairs.where(marked[pairs.u] | marked[pairs.v])


def _around(prepared: PreparedGraph, nearby: Pairs, members: np.ndarray) -> tuple[Any, ...]:
    """The members' names, the drawing of their ties to some neighbours, and how many there are."""
    pairs = _touching(nearby, members)
    from_u, from_v = np.isin(pairs.u, members), np.isin(pairs.v, members)
    pairs, from_u = pairs.where(from_u != from_v), from_u[from_u != from_v]
    inner, outer = np.where(from_u, pairs.u, pairs.v), np.where(from_u, pairs.v, pairs.u)
    neighbours, index, tied_to = np.unique(outer, return_inverse=True, return_counts=True)

    # The members take turns, so that a hub does not crowd out the others' neighbours.
    # Each puts first those that are tied to most members.
    turn = np.empty(len(outer), np.int64)
    for member in members:
        own = np.flatnonzero(inner == member)
        turn[own[np.argsort(-tied_to[index[own]], kind="stable")]] = np.arange(len(own))
    first = outer[np.argsort(turn, kind="stable")[: len(members) * MOST_NEIGHBOURS]]
    chosen = list(dict.fromkeys(first.tolist()))[:MOST_NEIGHBOURS]

    shown, vertices = pairs.where(np.isin(outer, chosen)), [*members.tolist(), *chosen]
    edges = zip(map(vertices.index, shown.u), map(vertices.index, shown.v), strict=True)
    graph = pairs.kind.graph(len(vertices), zip(edges, shown.label.tolist(), strict=True))
    if types := prepared.family.types:
        graph.vs["type"] = [types[number] for number in pairs.types_of(np.array(vertices))]
    ties = draw("", graph, types, pairs.kind.edge_types)
    return list(map(name_of, prepared.names_of(members))), ties, len(neighbours)
