"""Write a sample to a file that carries its record."""

import os
from collections import Counter
from dataclasses import replace

import igraph
import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.record import RATE, UNIT
from minfer_ig.inputs.ids import id_texts
from minfer_ig.inputs.objects import GraphLike, as_edges
from minfer_ig.inputs.signs import signs_or_zero
from minfer_ig.inputs.to_igraph import as_igraph
from minfer_ig.runtime.saving import write_whole


def write_sample(
    sample: GraphLike, path: str | os.PathLike[str], *, sign: str | None = None
) -> None:
    """Save a sample's edges with its p, unit, direction, seed and notes, for `read_graph`.

    The file is plain text, compressed if its name ends in .gz, .bz2 or .xz; "-" is standard
    output. It appears whole or not at all. The signs of the edge attribute `sign` are saved
    too; by default, those of "sign" or else "weight". Other attributes, and vertices with no
    edge, are not.
    """
    graph = as_igraph(sample)
    write_edges(replace(as_edges(graph), signs=_signs(graph, sign)), path)


def write_edges(edges: Edges, path: str | os.PathLike[str]) -> None:
    """`write_sample`, for rows that need no graph."""
    from minfer_ig.inputs.files.formats.sample import sample_text

    if edges.record.rate is None:
        raise InputError(
            "This graph records no sampling rate: take it with sample_edges or sample_file, or "
            f"set graph[{RATE!r}] and graph[{UNIT!r}] to how it was sampled."
        )
    if edges.record.unit is None and edges.directed:
        raise InputError(
            f"This directed sample records no unit: set graph[{UNIT!r}] to 'pair' if mutual arcs "
            "were kept or dropped together, or to 'arc' if each had its own fate."
        )
    edges = replace(edges, record=replace(edges.record, unit=edges.record.unit or "pair"))
    write_whole((piece.encode() for piece in sample_text(edges, _names(edges))), path)


def _signs(graph: igraph.Graph, sign: str | None) -> np.ndarray | None:
    present = graph.es.attributes()
    if sign is not None and sign not in present and graph.ecount():
        raise InputError(
            f"sign={sign!r} is not among the edge attributes, which are: "
            f"{', '.join(map(repr, present)) or 'none'}."
        )
    name = next((name for name in (sign, "sign", "weight") if name in present), None)
    return None if name is None else signs_or_zero(graph.es[name])


def _names(edges: Edges) -> list[str]:
    """Each vertex's id as text, which must tell it from the others that have edges."""
    used = np.unique(np.concatenate([edges.source, edges.target])).tolist()
    given = edges.name_list()
    # Tuples and the like, which NetworkX allows, are saved as they print.
    ids = [str(name) if isinstance(name, tuple) else name for name in (given[v] for v in used)]
    try:
        spelt = id_texts(ids).to_pylist()
    except InputError:
        raise InputError(
            "A vertex's name is missing, or is neither text nor a whole number: name it, or "
            "delete the vertex attribute 'name' to save the vertices' numbers."
        ) from None
    if len(set(spelt)) < len(spelt):
        raise InputError(
            f"Two vertices are named {Counter(spelt).most_common(1)[0][0]!r}, and would be read "
            "as one: rename them, or delete the vertex attribute 'name'."
        )
    names = [""] * edges.vertex_count
    for vertex, name in zip(used, spelt, strict=True):
        names[vertex] = name
    return names
