"""What `types=` means: a vertex attribute, a mapping, a Series, or a table's path and column."""

import os
from collections.abc import Mapping, Sequence
from itertools import repeat
from typing import Any

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.type_names import as_text, is_missing, notes_on_spelling, type_name
from minfer_ig.inputs.files import read_types
from minfer_ig.inputs.objects import is_a
from minfer_ig.messages import Option
from minfer_ig.motifs.vertex_types import sorted_types
from minfer_ig.wording import listed

Types = Any


def number_types(
    edges: Edges, types: Types, notes: list[str] | None = None
) -> tuple[tuple[Any, ...], np.ndarray]:
    """All the types that are given, in order, and the index among them of each vertex's.

    `notes` hears what was guessed.
    """
    if isinstance(types, str) and types in edges.vertex_attributes:
        values = given = edges.vertex_attributes[types]
    else:
        mapping = as_mapping(edges, types, notes)
        values, given = _look_up(edges, mapping), list(mapping.values())
    try:
        distinct = dict.fromkeys(given)
    except TypeError as error:
        raise InputError(f"A type cannot be used ({error}): use text or numbers.") from None
    ordered = sorted_types(distinct)
    if notes is not None:
        notes += notes_on_spelling(list(map(type_name, ordered)))
    number = {type_name(value): index for index, value in enumerate(ordered)}
    of_value = {value: number[type_name(value)] for value in distinct if not is_missing(value)}
    numbers = np.fromiter(map(of_value.get, values, repeat(-1)), np.int8)
    if (numbers < 0).any():
        names = edges.name_list()
        untyped = [repr(names[vertex])[:60] for vertex in np.flatnonzero(numbers < 0)]
        raise InputError(
            f"There is no type for the {'vertex' if len(untyped) == 1 else 'vertices'} "
            f"{listed(untyped, most=5)}: give every vertex one, such as 'unknown'. In a file, "
            "an empty cell and NA stand for no type."
        )
    return ordered, numbers.view(np.uint8)


def as_mapping(edges: Edges, types: Types, notes: list[str] | None = None) -> Mapping[Any, Any]:
    """Each vertex's type, from any `types` but the name of an attribute."""
    path, column = types if isinstance(types, tuple) and len(types) == 2 else (types, None)
    if isinstance(path, os.PathLike) or (
        isinstance(path, str) and (column is not None or os.path.isfile(os.path.expanduser(path)))
    ):
        return read_types(path, column, edges.name_list(), notes)
    if isinstance(types, str):
        present = listed(list(map(repr, edges.vertex_attributes)) or ["none"])
        raise InputError(
            Option("types", types),
            " is neither a vertex attribute nor a file: name one of those, or pass a mapping "
            f"from each vertex to its type. The graph's vertex attributes are: {present}.",
        )
    if isinstance(types, Mapping):
        return types
    if not is_a(types, "pandas", "Series"):
        raise InputError(
            Option("types"),
            f" takes no {type(types).__name__}: pass the name of a vertex attribute, a "
            "mapping or a Series from each vertex to its type, or (path, column) for a table.",
        )
    vertices, values = types.index.tolist(), types.tolist()
    mapping = dict(zip(vertices, values, strict=True))
    if len(mapping) < len(vertices):
        for vertex, value in zip(vertices, values, strict=True):
            _check_same(vertex, value, mapping[vertex])
    return mapping


def _look_up(edges: Edges, mapping: Mapping[Any, Any]) -> Sequence[Any]:
    """An id is found as it is or, failing that, by its text: 7 and "7" are one."""
    names = edges.name_list()
    values = list(map(mapping.get, names))
    if type(None) not in set(map(type, values)):
        return values
    by_text = {as_text(vertex): value for vertex, value in mapping.items()}
    return [
        by_text.get(as_text(name)) if value is None else value
        for name, value in zip(names, values, strict=True)
    ]


def _check_same(vertex: Any, one: Any, other: Any) -> None:
    if type_name(one) != type_name(other):
        raise InputError(f"The vertex {vertex!r} has two types, {one!r} and {other!r}: keep one.")
