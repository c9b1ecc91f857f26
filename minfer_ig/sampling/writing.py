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
from minfer_ig.messages import Option
from minfer_ig.runtime.saving import write_whole
from minfer_ig.sampling.designs import PairDesign, design_named, design_of
from minfer_ig.sampling.settling import check_threshold


def write_sample(
    sample: GraphLike,
    path: str | os.PathLike[str],
    *,
    sign: str | None = None,
    edge_types: str | None = None,
) -> None:
    """Save a sample with the record of how it was taken.

    `read_graph` opens the file, and so does every function that takes a graph. It is plain
    text, and appears whole or not at all. It holds the edges, their signs, p, the unit, the hash
    seeds and the notes. Other attributes, and vertices with no edge, are not saved.

    Parameters
    ----------
    sample : graph
        A sample from `sample_edges` or `sample_file`, or any igraph or NetworkX graph with the
        graph attributes "sampling_p" and "sampling_unit".
    path : str or path
        Where to write. The file is compressed if its name ends in .gz, .bz2 or .xz. "-" is
        standard output.
    sign : str, optional
        The edge attribute whose signs to save. By default it is "sign", or else "weight".
    edge_types : str, optional
        The edge attribute whose types to save. They are read back as "type". By default those
        are saved with which the graph was read or sampled, if its unit can have edge types.

    Returns
    -------
    None

    Notes
    -----
    docs/sampling.md defines the format. Every later release will open it.

    Examples
    --------
    >>> import minfer_ig as mi
    >>> import pathlib, tempfile
    >>> sample = mi.sample_edges([(1, 2), (2, 3), (3, 1)], 0.5, unit="bucket", rng=1)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     mi.write_sample(sample, pathlib.Path(folder, "sample.tsv"))
    ...     again = mi.read_graph(pathlib.Path(folder, "sample.tsv"))
    >>> again["sampling_p"], again["sampling_unit"]
    (0.5, 'bucket')
    """
    graph = as_igraph(sample, edge_types=edge_types)
    edges = as_edges(graph, edge_types=edge_types)
    if edge_types is None and (held := edges.reading.type_attribute):
        design = design_named(edges.record.unit or PairDesign.unit)
        edges = as_edges(graph, edge_types=held) if design.keeps_labels else edges
    write_edges(replace(edges, signs=_signs(graph, sign)), path)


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
    design = design_of(edges.record.unit or PairDesign.unit, edges.record.rate)
    check_threshold(edges, design)  # the file would pass for a true sample
    if edges.edge_types is not None:
        design.check_edge_types()
    edges = replace(edges, record=replace(edges.record, rate=design.p, unit=design.unit))
    write_whole((piece.encode() for piece in sample_text(edges, _names(edges))), path)


def _signs(graph: igraph.Graph, sign: str | None) -> np.ndarray | None:
    present = graph.es.attributes()
    if sign is not None and sign not in present and graph.ecount():
        raise InputError(
            Option("sign", sign),
            " is not among the edge attributes, which are: "
            f"{', '.join(map(repr, present)) or 'none'}.",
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
