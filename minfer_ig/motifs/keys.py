"""The ways to ask for a motif: a name, an alias, a `Motif`, or a small graph."""

import difflib
import re
from collections.abc import Sequence
from typing import Any

import igraph
import numpy as np

from minfer_ig.errors import InputError, warn
from minfer_ig.graphs.codes import encode, encode_types
from minfer_ig.graphs.edges import EDGE_TYPE
from minfer_ig.graphs.kinds import KINDS, NEGATIVE, POSITIVE, Kind, Pair, kind_named, kind_with
from minfer_ig.graphs.type_names import type_name
from minfer_ig.inputs.objects import as_edges, is_a
from minfer_ig.inputs.to_igraph import as_igraph
from minfer_ig.messages import Message, Option
from minfer_ig.motifs.canonical import canonical
from minfer_ig.motifs.catalogue import all_codes
from minfer_ig.motifs.motif import Motif
from minfer_ig.motifs.names import Reading, example_name, known_names, read_name
from minfer_ig.wording import listed

MotifKey = Any  # a name, an alias, a Motif, or a small igraph or NetworkX graph


def is_graph(key: MotifKey) -> bool:
    return isinstance(key, igraph.Graph) or is_a(key, "networkx", "Graph")


def read_key(key: MotifKey, kind: Kind, size: int, types: Sequence[str]) -> int:
    """The canonical code of the motif that is meant, among those with these types."""
    edge_types = kind.edge_types
    read = (
        _read_graph(key, kind, size, bool(types)) if is_graph(key) else _read_words(key, kind, size)
    )
    given_edge_types = [word for words in read.edge_types.values() for word in words]
    for noun, option, given, offered in (
        ("edge", "edge_types", given_edge_types, edge_types),
        ("vertex", "types", read.types, types),
    ):
        what = option.replace("_", " ")
        if given and not offered:
            raise InputError(
                f"{key!r} has {what}, and these motifs have none: pass ", Option(option), "."
            )
        if offered and not given:
            shape = re.split(r"\s*[(\[]", str(getattr(key, "name", key)))[0]
            example = example_name(shape, size, edge_types, types)
            raise InputError(
                f"These motifs have {what}: give one for each {noun}, as in {example!r}."
            )
        if unknown := [word for word in given if word not in offered]:
            choices = listed(list(map(repr, offered)))
            raise InputError(f"No {noun} has the type {unknown[0]!r}: choose from {choices}.")
    code = read.code
    if edge_types:
        sets = read.edge_types.items()
        code = encode(
            kind, ((edge, 1 << edge_types.index(w)) for edge, words in sets for w in words)
        )
    return int(
        canonical(
            kind, size, np.array([code | encode_types(map(types.index, read.types))], np.int64)
        )[0]
    )


def identify(key: MotifKey, kind: str | None, size: int | None) -> tuple[str, int]:
    """The kind and the size of the motif that is meant, where they are not given."""
    if isinstance(key, Motif):
        return kind or key.kind, size or key.size
    if is_graph(key):
        graph = as_igraph(key)
        directed, signed = graph.is_directed(), "sign" in graph.es.attributes()
        # A directed graph's signs count only if that kind is asked for, as in the first release.
        own = kind_with(directed=directed, signed=signed and not directed)
        return kind or own.name, size or graph.vcount()
    if kind is not None and size is not None:
        return kind, size
    kinds = KINDS.values() if kind is None else [kind_named(kind)]
    matches = [
        (each, n)
        for each in kinds
        for n in each.sizes
        if size in (None, n) and isinstance(key, str) and read_name(each, n, key)
    ]
    # An id of a listed family keeps its meaning, though it may name a larger motif too.
    matches = [match for match in matches if all_codes(*match) is not None] or matches
    if len(matches) > 1:
        (_, one), (_, other) = matches[:2]
        raise InputError(
            f"{key!r} names a {one}-node and a {other}-node motif: pass ",
            Option("size", one),
            " or ",
            Option("size", other),
            ".",
        )
    if not matches:
        asked = "".join(f" of the {n} {v!r}" for n, v in (("kind", kind), ("size", size)) if v)
        raise InputError(
            f"There is no motif {key!r}{asked}: pass a name such as 'triangle' or 'bi-fan', "
            "as the tables show them, or a small igraph or NetworkX graph."
        )
    return matches[0][0].name, matches[0][1]


def _read_words(key: MotifKey, kind: Kind, size: int) -> Reading:
    name = key.name if isinstance(key, Motif) and (key.kind, key.size) == (kind.name, size) else key
    if isinstance(name, str) and (found := read_name(kind, size, name)):
        return found
    for other in KINDS.values() if isinstance(key, str) else ():
        if size in other.sizes and read_name(other, size, key):
            raise InputError(
                f"{key!r} is not among the {kind.name} {size}-node motifs: for that one, use ",
                Option("kind", other.name),
                ".",
            )
    known = known_names(kind, size)
    close = difflib.get_close_matches(name.casefold() if isinstance(name, str) else "", known, 3)
    examples = list(dict.fromkeys(known[word] for word in close or known))[: 3 if close else 2]
    examples = [example_name(each, size, kind.edge_types, ()) for each in examples]
    such_as = f" such as {' or '.join(map(repr, examples))}" if examples else " from a result"
    raise InputError(
        f"{key!r} is not among the {kind.name} {size}-node motifs: pass a name{such_as}, "
        "an alias, or a small igraph or NetworkX graph."
    )


def _read_graph(graph: Any, kind: Kind, size: int, typed: bool) -> Reading:
    edges, given = as_edges(graph, kind=kind.name), as_igraph(graph)
    rows = list(zip(edges.source.tolist(), edges.target.tolist(), strict=True))
    shape = igraph.Graph(edges.vertex_count, rows, directed=bool(edges.directed))
    has_edge_types = EDGE_TYPE in given.es.attributes()
    if has_edge_types and not kind.signed:
        shape.simplify(loops=False)  # a pair has an edge for each of its types
    if not (
        (shape.vcount(), shape.is_directed()) == (size, kind.directed)
        and shape.is_simple()
        and shape.is_connected(mode="weak")
    ):
        raise InputError(
            f"This graph is not among the {kind.name} {size}-node motifs: pass a connected, "
            f"{'' if kind.directed else 'un'}directed graph of {size} vertices with no loops or "
            "repeated edges."
        )
    _warn_of_unmatched(given, kind, typed)
    if typed and "type" not in edges.vertex_attributes:
        raise InputError("These motifs have types: give the graph the vertex attribute 'type'.")
    if kind.edge_types and not has_edge_types:
        raise InputError("These motifs have edge types: give the graph the edge attribute 'type'.")
    edge_types: dict[Pair, list[str]] = {}
    for row, value in zip(rows, given.es[EDGE_TYPE] if kind.edge_types else (), strict=False):
        edge_types.setdefault(row, []).append(type_name(value))
    signs = [1] * len(rows) if edges.signs is None else edges.signs.tolist()
    values = [POSITIVE if sign > 0 else NEGATIVE for sign in signs]
    types = list(map(type_name, edges.vertex_attributes["type"])) if typed else []
    code = encode(kind.with_edge_types(()), zip(rows, values, strict=True))
    return Reading(code, edge_types, types)


def _warn_of_unmatched(given: igraph.Graph, kind: Kind, typed: bool) -> None:
    """The answer is for all the motifs of this shape, which are more than the graph asks for."""
    if EDGE_TYPE in given.es.attributes() and not kind.edge_types:
        ignored = "The types of the motif's edges were ignored"
        warn(
            Message(f"{ignored}: to match them, give the graph's with ", Option("edge_types"), ".")
        )
    if "sign" in given.es.attributes() and not kind.signed:
        signed = Option("kind", kind_with(directed=kind.directed, signed=True).name)
        ignored = f"The signs of the motif's {'arcs' if kind.directed else 'edges'} were ignored"
        warn(Message(f"{ignored}: to match them, use ", signed, "."))
    if "type" in given.vs.attributes() and not typed:
        ignored = "The types of the motif's vertices were ignored"
        warn(Message(f"{ignored}: to match them, give the graph's with ", Option("types"), "."))
