"""Sample files of any size in one pass."""

import glob
import os
from collections.abc import Iterable
from typing import Any

import igraph

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.files.options import Column, Options
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.hashing import HashSampler


def sample_file(
    paths: Any,
    p: float,
    *,
    seed: int = 0,
    client: Any = None,
    directed: bool | None = None,
    source: Column = None,
    target: Column = None,
    sign: Column = None,
    format: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
    sheet: str | None = None,
    drop_unsigned: bool = False,
    progress: Progress = True,
) -> igraph.Graph:
    """The pairs that `HashSampler(p, seed=seed)` keeps, as a graph that remembers its p.

    `paths` is a path, a glob, "-" for standard input, an open binary stream, or a list of
    these; together they make one graph. They are read once, in memory that follows the sample.
    Repeats are merged, and an edge is negative if any of its rows is. Vertices with no edge in
    the sample are left out. A Dask `client` shares the reading, with the same result. The other
    options are those of `read_graph`: a bare edge list keeps its arcs only with `directed=True`.
    """
    options = Options(
        directed=directed,
        source=source,
        target=target,
        sign=sign,
        format=format,
        header=header,
        separator=separator,
        encoding=encoding,
        member=member,
        sheet=sheet,
        drop_unsigned=drop_unsigned,
    )
    sampler = HashSampler(p, seed=seed)
    return sample_with(expand(paths), sampler, options, client, progress).to_igraph()


def sample_with(
    files: list[Any], sampler: HashSampler, options: Options, client: Any, progress: Progress
) -> Edges:
    """The rows of `sample_file`."""
    # Imported here so that pyarrow loads only when a file is read.
    from minfer_ig.sampling.gathering import gather

    with reporting(progress, "Sampling") as report:
        return gather(files, sampler, options, Workers.requested(None, client, report))


def expand(paths: Any) -> list[Any]:
    """The files and streams that a `paths` argument stands for."""
    if isinstance(paths, igraph.Graph) or hasattr(paths, "shape"):
        raise InputError("sample_file reads files: for a graph in memory, use sample_edges.")
    if isinstance(paths, str | bytes) or hasattr(paths, "read") or not isinstance(paths, Iterable):
        paths = [paths]
    files = []
    for path in paths:
        if not isinstance(path, str | bytes | os.PathLike):
            files.append(path)
            continue
        name = os.path.expanduser(os.fsdecode(path))
        if os.path.isdir(name):
            raise InputError(f"{name} is a folder: pass a pattern such as {name + '/*.csv'!r}.")
        if os.path.exists(name) or glob.escape(name) == name:
            files.append(name)
        elif matches := sorted(filter(os.path.isfile, glob.glob(name, recursive=True))):
            files += matches
        else:
            raise InputError(f"No file matches {name}: check the pattern.")
    if not files:
        raise InputError("There is nothing to sample: pass a path, a pattern or '-'.")
    return files
