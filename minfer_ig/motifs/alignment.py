"""Put the figures of several families on one, whose motifs and types are the union of theirs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from minfer_ig.graphs.codes import (
    UNTYPED,
    decode,
    decode_types,
    encode,
    encode_types,
)
from minfer_ig.graphs.type_names import sorted_names, type_name
from minfer_ig.motifs.family import Family, open_family, spread, with_codes
from minfer_ig.motifs.vertex_types import sorted_types


def align(counted: Sequence[tuple[Family, np.ndarray]]) -> tuple[Family, np.ndarray]:
    """The union of families of one kind and size, and each one's values as a row on it."""
    first = counted[0][0]
    if all(each == first for each, _ in counted):
        return first, np.array([values for _, values in counted])
    types = sorted_types(value for each, _ in counted for value in each.types)
    edge_types = sorted_names(value for each, _ in counted for value in each.edge_types)
    union = open_family(first.kind, first.size, first.unit, types, edge_types)
    codes = [_retyped(each, union)[np.argsort(each._arranged[1])] for each, _ in counted]
    union = with_codes(union, np.unique(np.concatenate(codes)))
    rows = (
        spread(union, own, np.asarray(values))
        for own, (_, values) in zip(codes, counted, strict=True)
    )
    return union, np.array(list(rows))


def _retyped(family: Family, wider: Family) -> np.ndarray:
    """The canonical codes, with the wider family's numbers for the types.

    The types keep their order, so the least of a motif's codes is still the least.
    """

    def renumbered(own: Sequence[Any], all_types: Sequence[Any]) -> np.ndarray:
        texts = list(map(type_name, all_types))
        return np.array([texts.index(type_name(value)) for value in own] or [0], np.int64)

    codes, size = family._canonical, family.size
    labels = codes & UNTYPED
    if wider.edge_types:
        bits = renumbered(family.edge_types, wider.edge_types)
        values = family._kind.values(decode(family._kind, size, codes)).items()
        moved = ((e, (v >> old & 1) << new) for e, v in values for old, new in enumerate(bits))
        labels = encode(wider._kind, moved)
    number = renumbered(family.types, wider.types)
    return labels | encode_types(number[old] for old in decode_types(size, codes))
