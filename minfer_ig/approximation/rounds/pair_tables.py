"""Labelled pairs as a table whose vertices are hashes, so that its rows can go anywhere."""

from typing import Any

import numpy as np
import pyarrow as pa

from minfer_ig.graphs.kinds import Kind
from minfer_ig.graphs.pairs import Pairs

DEGREE_CELLS = 1024


def as_table(pairs: Pairs, hashes: np.ndarray) -> pa.Table:
    """`hashes` has one for each vertex."""
    columns = {"u": hashes[pairs.u], "v": hashes[pairs.v], "label": pairs.label}
    if pairs.types is not None:
        columns |= {"u_type": pairs.types[pairs.u], "v_type": pairs.types[pairs.v]}
    return pa.table(columns)


def as_pairs(table: pa.Table, kind: Kind) -> Pairs:
    """The graph, numbered by hash: draws from it do not depend on how its rows came together."""
    hashes, a, b = numbered(table["u"], table["v"])
    rank = np.empty(len(hashes), np.uint32)
    rank[np.argsort(hashes)] = np.arange(len(hashes))
    a, b, label, types = rank[a], rank[b], table["label"].to_numpy(), None
    if "u_type" in table.column_names:
        types = np.empty(len(hashes), np.uint8)
        types[a], types[b] = table["u_type"].to_numpy(), table["v_type"].to_numpy()
    u, v, label = np.minimum(a, b), np.maximum(a, b), np.where(a < b, label, kind.reverse(label))
    order = np.argsort(u.astype(np.uint64) << np.uint64(32) | v)
    return Pairs(kind, len(hashes), u[order], v[order], label[order], types)


def numbered(u: Any, v: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The distinct hashes in two columns, and the index among them of each entry."""
    coded = pa.chunked_array([*u.chunks, *v.chunks], pa.uint64()).combine_chunks()
    coded = coded.dictionary_encode()
    indices = coded.indices.to_numpy()
    return coded.dictionary.to_numpy(), indices[: len(u)], indices[len(u) :]


def degree_sums(table: pa.Table) -> np.ndarray:
    """The degrees, added up in cells by hash. A hub's cell stands above the others by its degree.

    This is one row of a count-min sketch (Cormode and Muthukrishnan, 2005).
    """
    cells = (table[name].to_numpy() % np.uint64(DEGREE_CELLS) for name in "uv")
    return np.sum([np.bincount(c.astype(np.int64), minlength=DEGREE_CELLS) for c in cells], axis=0)
