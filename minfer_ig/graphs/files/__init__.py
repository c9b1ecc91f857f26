"""Read the files in which people keep graphs."""

import gzip
import io
from dataclasses import replace
from pathlib import Path
from typing import Any

import igraph
import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.signs import read_signs


def read_edges(path: Any, *, kind: str | None = None, sign: str = "sign") -> Edges:
    """The rows of a plain or gzipped edge list."""
    import pyarrow as pa
    from pyarrow import csv

    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    data = (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).lstrip(b"\xef\xbb\xbf")
    while data[:1] in (b"#", b"%"):
        data = data.partition(b"\n")[2]
    first = data.partition(b"\n")[0].decode()
    table = csv.read_csv(
        io.BytesIO(data),
        csv.ReadOptions(autogenerate_column_names=True),
        csv.ParseOptions(delimiter=next((mark for mark in "\t,;" if mark in first), " ")),
        csv.ConvertOptions(column_types={"f0": pa.string(), "f1": pa.string()}),
    )
    coded = pa.chunked_array(table[0].chunks + table[1].chunks).combine_chunks().dictionary_encode()
    source, target = coded.indices.to_numpy().astype(np.int64).reshape(2, -1)
    edges = Edges(len(coded.dictionary), source, target, None, coded.dictionary.to_pylist())
    if kind != "signed":
        return edges
    return replace(edges, signs=read_signs(table[2].to_numpy(), edges.describe))


def read_graph(path: Any, *, directed: bool | None = None, sign: Any = None) -> igraph.Graph:
    """The graph in a plain or gzipped edge list."""
    edges = read_edges(path, kind=None if sign is None else "signed")
    return replace(edges, directed=directed).to_igraph()
