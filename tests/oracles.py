"""Slow, plain twins of the library's counters, and graphs to try them on."""

from collections import Counter
from functools import cache
from itertools import combinations, permutations, product

import igraph
import numpy as np
from hypothesis import strategies as st

import minfer_ig as mi

FAMILIES = [
    ("undirected", 3),
    ("undirected", 4),
    ("undirected", 5),
    ("directed", 3),
    ("directed", 4),
    ("signed", 3),
    ("signed", 4),
]
FAMILIES_AND_UNITS = [(kind, size, "pair") for kind, size in FAMILIES] + [
    ("directed", 3, "arc"),
    ("directed", 4, "arc"),
]


def matrix_of(graph):
    """A simple graph's adjacency matrix, holding the signs if it has them."""
    matrix = np.zeros((graph.vcount(),) * 2, int)
    signs = graph.es["sign"] if "sign" in graph.es.attributes() else [1] * graph.ecount()
    for (u, v), sign in zip(graph.get_edgelist(), signs, strict=True):
        matrix[u, v] = sign
        if not graph.is_directed():
            matrix[v, u] = sign
    return matrix


def graph_of(matrix, kind):
    directed = kind in ("directed", "signed-directed")
    rows, columns = np.nonzero(matrix if directed else np.triu(matrix))
    edges = list(zip(rows.tolist(), columns.tolist(), strict=True))
    graph = igraph.Graph(len(matrix), edges, directed=directed)
    if kind.startswith("signed"):
        graph.es["sign"] = matrix[rows, columns].tolist()
    return graph


def form_of(matrix, types):
    """The same for two small graphs exactly if they are isomorphic, by igraph's BLISS.

    Each edge becomes a vertex of its own, coloured by its sign. Types are one letter each.
    """
    size, arcs = len(matrix), np.argwhere(matrix).tolist()
    links = [link for i, (u, v) in enumerate(arcs, size) for link in ((u, i), (i, v))]
    graph = igraph.Graph(size + len(arcs), links, directed=True)
    graph.vs["colour"] = [*map(ord, types), *(int(matrix[u, v]) + 1 for u, v in arcs)]
    graph = graph.permute_vertices(graph.canonical_permutation(color=graph.vs["colour"]))
    return tuple(graph.vs["colour"]), frozenset(graph.get_edgelist())


def types_of(graph):
    return np.array(graph.vs["type"] if "type" in graph.vs.attributes() else ["."] * len(graph.vs))


def sets_by_form(graph, size):
    """Every connected set of vertices, under its `form_of`, for motifs of any kind."""
    matrix, types, found = matrix_of(graph), types_of(graph), {}
    for vertices in map(list, combinations(range(graph.vcount()), size)):
        if graph.induced_subgraph(vertices).is_connected(mode="weak"):
            form = form_of(matrix[np.ix_(vertices, vertices)], types[vertices])
            found.setdefault(form, []).append(tuple(vertices))
    return found


def form_of_motif(motif):
    return form_of(matrix_of(motif.graph), types_of(motif.graph))


@cache
def _motif_of_matrix(kind, size):
    return {
        matrix_of(motif.graph)[np.ix_(order, order)].tobytes(): index
        for index, motif in enumerate(mi.family(kind, size).motifs)
        for order in permutations(range(size))
    }


def classify(matrix, kind):
    """The index of the motif that a matrix is, or None."""
    return _motif_of_matrix(kind, len(matrix)).get(matrix.tobytes())


def all_instances(graph, kind, size):
    """(motif index, vertices) for every connected set of vertices."""
    matrix = matrix_of(graph)
    for vertices in combinations(range(graph.vcount()), size):
        index = classify(matrix[np.ix_(vertices, vertices)], kind)
        if index is not None:
            yield index, vertices


def brute_force(graph, kind, size):
    tally = Counter(index for index, _ in all_instances(graph, kind, size))
    return [tally[index] for index in range(len(mi.family(kind, size)))]


def all_samples(graph, unit, p):
    """(probability, sample) for every outcome of sampling a simple graph."""
    units = {}
    for edge in graph.es:
        units.setdefault(edge.tuple if unit == "arc" else frozenset(edge.tuple), []).append(edge)
    for kept in range(len(units) + 1):
        for chosen in combinations(units.values(), kept):
            edges = [edge.index for group in chosen for edge in group]
            chance = p**kept * (1 - p) ** (len(units) - kept)
            yield chance, graph.subgraph_edges(edges, delete_vertices=False)


def all_assignments(graph, unit, buckets):
    """Each distinct sample, and its chance, when every vertex draws one of so many buckets."""
    edges, tally = graph.get_edgelist(), Counter()
    for bucket in product(range(buckets), repeat=graph.vcount()):
        kept = (bucket[u] == bucket[v] and (unit == "bucket" or bucket[u] == 0) for u, v in edges)
        tally[tuple(np.flatnonzero(list(kept)).tolist())] += 1
    for kept, ways in tally.items():
        yield ways / tally.total(), graph.subgraph_edges(list(kept), delete_vertices=False)


def random_graph(kind, vertices, density, seed, skew=0.0):
    """Each pair is joined with about this chance; `skew` favours the first vertices."""
    rng = np.random.default_rng(seed)
    weight = np.arange(1, vertices + 1) ** -float(skew)
    weight /= weight.mean()
    joined = np.triu(rng.random((vertices, vertices)) < density * np.outer(weight, weight), 1)
    label = rng.integers(1, 4, joined.shape) * joined
    arcs = (label & 1) + (label >> 1).T
    if kind == "directed":
        return graph_of(arcs, kind)
    if kind == "signed-directed":
        return graph_of(arcs * rng.choice([1, -1], arcs.shape), kind)
    matrix = np.where(label == 3, -1, joined) if kind == "signed" else joined.astype(int)
    return graph_of(matrix + matrix.T, kind)


def small_graphs(kind, most=10):
    return st.builds(
        random_graph,
        st.just(kind),
        st.integers(1, most),
        st.sampled_from([0.15, 0.3, 0.5, 0.7, 0.9, 1.0]),
        st.integers(0, 10**6),
        st.sampled_from([0, 0.7]),
    )
