"""Graphs to try things on. All but the karate club are generated, the same every time."""

import random
from collections.abc import Callable
from itertools import combinations

import igraph

import minfer_ig as mi


def example(name: str) -> igraph.Graph:
    """Make one of the graphs that the panel offers as examples.

    Parameters
    ----------
    name : str
        "collaboration" (undirected), "followers" or "regulation" (directed), "trust" (signed),
        "neurons" (signed arcs, and the vertex attribute "cell type") or "karate club".

    Returns
    -------
    igraph.Graph
        A new copy, the same every time.

    Notes
    -----
    The karate club is Zachary's (1977), as igraph has it. The others are generated.

    Examples
    --------
    >>> import minfer_ig as mi
    >>> from minfer_widgets import example
    >>> mi.count(example("karate club"), 3)["triangle"]
    45
    """
    if name not in EXAMPLES:
        raise mi.InputError(
            f"There is no example {name!r}: choose from {', '.join(map(repr, EXAMPLES))}."
        )
    _, make = EXAMPLES[name]
    return make(random.Random(1))


def _collaboration(draw: random.Random) -> igraph.Graph:
    """Each newcomer joins a team round a busy author, and a team is a clique."""
    authorships, partners = [0, 1], {0: [1], 1: [0]}
    for newcomer in range(2, 3000):
        lead = draw.choice(authorships)
        team = {newcomer, lead, *draw.choices(partners[lead], k=draw.randrange(3))}
        if draw.random() < 0.5:
            team.add(draw.randrange(newcomer))
        for a, b in combinations(sorted(team), 2):
            partners.setdefault(a, []).append(b)
            partners.setdefault(b, []).append(a)
        authorships += [newcomer, lead, draw.randrange(newcomer)]
    return igraph.Graph([(a, b) for a in partners for b in partners[a]]).simplify()


def _followers(draw: random.Random) -> igraph.Graph:
    """Newcomers follow someone and that one's contacts; some follow back."""
    contacts, arcs = {0: [1], 1: [0]}, [(0, 1)]
    for newcomer in range(2, 3000):
        first = draw.randrange(newcomer)
        contacts[newcomer] = []
        for other in sorted({first, *draw.choices(contacts[first], k=7)}):
            contacts[newcomer].append(other)
            contacts[other].append(newcomer)
            out, back = (newcomer, other), (other, newcomer)
            arcs += draw.choices([[out], [back], [out, back]], [6, 1, 3])[0]
    return igraph.Graph(arcs, directed=True)


def _trust(draw: random.Random) -> igraph.Graph:
    """Two camps that mostly trust their own and distrust the other."""
    graph = _collaboration(draw)
    camp = [draw.random() < 0.25 for _ in graph.vs]
    graph.es["sign"] = [
        1 if (camp[a] == camp[b]) == (draw.random() < 0.92) else -1 for a, b in graph.get_edgelist()
    ]
    return graph


def _regulation(draw: random.Random) -> igraph.Graph:
    """Regulators and their genes; a regulator's own regulator often acts on the gene too."""
    regulators, genes = 30, 110
    parent = {child: draw.randrange(6) for child in range(6, regulators)}
    arcs = [(above, child) for child, above in parent.items()]
    for gene in range(regulators, regulators + genes):
        regulator = draw.randrange(regulators)
        arcs.append((regulator, gene))
        if regulator in parent and draw.random() < 0.3:
            arcs.append((parent[regulator], gene))
        elif draw.random() < 0.2:
            arcs.append((draw.randrange(regulators), gene))
    graph = igraph.Graph(arcs, directed=True).simplify()
    graph.vs["name"] = [f"R{i + 1}" for i in range(regulators)] + [
        f"g{i + 1}" for i in range(genes)
    ]
    return graph


def _neurons(draw: random.Random) -> igraph.Graph:
    """Cells on a ring reach those nearby. A fifth of them inhibit, with all their arcs."""
    cells = 400
    inhibits = [draw.random() < 0.2 for _ in range(cells)]
    arcs = [
        (cell, (cell + step) % cells)
        for cell in range(cells)
        for step in range(-12, 13)
        if step and draw.random() < (0.35 if inhibits[cell] else 0.15)
    ]
    graph = igraph.Graph(cells, arcs, directed=True)
    graph.es["sign"] = [-1 if inhibits[cell] else 1 for cell, _ in arcs]
    graph.vs["cell type"] = ["I" if inhibitory else "E" for inhibitory in inhibits]
    return graph


# name: (what the panel calls it, how it is made)
EXAMPLES: dict[str, tuple[str, Callable[[random.Random], igraph.Graph]]] = {
    "collaboration": ("Collaboration (generated)", _collaboration),
    "followers": ("Followers (generated, directed)", _followers),
    "trust": ("Trust (generated, signed)", _trust),
    "regulation": ("Gene regulation (generated, directed)", _regulation),
    "neurons": ("Neurons (generated, signed arcs, types)", _neurons),
    "karate club": ("Zachary's karate club", lambda _: igraph.Graph.Famous("Zachary")),
}
