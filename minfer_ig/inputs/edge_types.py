"""Edge types, from the values of an attribute or a column."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.type_names import is_missing, sorted_names, type_name

NO_TYPE = "has no type: give it one, such as 'unknown', or remove it."


def with_edge_types(edges: Edges, values: Sequence[Any]) -> Edges:
    """The rows with these types, one value a row."""
    if any(
        issubclass(kind, list | tuple | set | dict | np.ndarray) for kind in {*map(type, values)}
    ):
        raise InputError(
            "An edge's type must be text or a number: for a pair with several types, add an edge "
            "for each."
        )
    distinct = dict.fromkeys(values)
    names = sorted_names(distinct)
    index = {name: code for code, name in enumerate(names)}
    code_of = {value: -1 if is_missing(value) else index[type_name(value)] for value in distinct}
    codes = np.fromiter(map(code_of.__getitem__, values), np.int64, len(values))
    if (codes < 0).any():
        raise InputError(f"The graph's {edges.describe(int(np.argmin(codes)))} {NO_TYPE}")
    return replace(edges, edge_types=codes, edge_type_names=names)
