"""A graph's edges by name, in forms that tests can compare with what they wrote."""


def named(graph):
    """The edges as sorted pairs of names; an undirected edge has its ends in order."""
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    pairs = [(names[u], names[v]) for u, v in graph.get_edgelist()]
    return sorted(pair if graph.is_directed() else tuple(sorted(pair)) for pair in pairs)


def signed(graph):
    """The sign of each edge, by its ends in order."""
    names = graph.vs["name"]
    return {tuple(sorted((names[e.source], names[e.target]))): e["sign"] for e in graph.es}


def pairs(text):
    """'a-b b-c' as [('a', 'b'), ('b', 'c')]."""
    return sorted(tuple(pair.split("-")) for pair in text.split())


def notes(graph):
    return " ".join(graph["minfer_notes"]) if "minfer_notes" in graph.attributes() else ""
