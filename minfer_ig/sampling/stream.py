"""`sample_file`: sample files of any size in one pass."""

import math
import os
from collections.abc import Iterable
from typing import Any

import igraph

from minfer_ig.errors import InputError, check_whole, warn_of
from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.files.folders import parts_of
from minfer_ig.inputs.files.options import Column, Options
from minfer_ig.messages import Option
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.sampler import HashSampler


def sample_file(
    paths: Any,
    p: float | None = None,
    *,
    max_edges: int | None = None,
    unit: str = "pair",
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
    ignore_case: bool = False,
    edge_types: Column = None,
    both_ways: Any = None,
    weight: Column = None,
    min_weight: float | None = None,
    progress: Progress = True,
) -> igraph.Graph:
    """Sample the edges of files or streams in one pass, in memory that follows the sample.

    The sample holds the edges that ``HashSampler(p, seed=seed, unit=unit)`` keeps, so it does
    not depend on the order of the files or of their rows.

    Parameters
    ----------
    paths : path, stream or list
        A path, a pattern such as ``"flows/*.csv.gz"``, a folder of Parquet parts, "-" for standard
        input, an open binary stream, or a list of these. Together they make one graph.
    p : float, optional
        The fraction of the edges to keep, or of the vertices if `unit` is "vertex". For buckets it
        must be within 1% of 1/B for a whole number B, and the sample records 1/B.
    max_edges : int, optional
        Take the sample at the highest of p, p/2, p/4, … that has no more edges than this. The
        sample records that rate. If `p` is not given, it is 1.
    unit : {"pair", "bucket", "vertex"}, default "pair"
        "pair" gives each pair of vertices its own chance. "bucket" puts each vertex in one of
        1/p buckets, and keeps the edges inside a bucket, but no loop. It keeps as many edges and
        far more whole motifs, so prefer it. "vertex" keeps the edges among a fraction p of the
        vertices.
    seed : int, default 0
        Chooses the hash. Samples under different seeds are independent.
    client : dask.distributed.Client, optional
        A cluster to share the reading, with the same result.
    directed : bool, optional
        Whether the rows are arcs. A bare edge list keeps its arcs only if this is True.
    source, target : str or int, optional
        The columns of the edges' endpoints, by name or by position from 0.
    sign : str or int, optional
        The column or attribute that holds the signs.
    format : str, optional
        The files' format, as in `read_graph`, if it should not be guessed.
    header : bool, optional
        Whether the first row of a table holds the names of its columns.
    separator : str, optional
        The character between cells. " " stands for any run of spaces and tabs.
    encoding : str, optional
        The encoding of the text, if it is not UTF-8.
    member : str, optional
        The file to read within a zip or tar archive.
    sheet : str, optional
        The sheet to read within a workbook.
    drop_unsigned : bool, default False
        Leave out the rows whose sign is unknown.
    ignore_case : bool, default False
        Take ids that differ only by letter case as one vertex. They are hashed, and named, in
        lower case.
    edge_types : str or int, optional
        The column or edge attribute that holds each edge's type. It fills the edge attribute
        "type", and a pair has one edge for each of its types.
    both_ways : str or list of str, optional
        The edge types whose rows are two arcs each. The other rows are then single arcs.
    weight : str or int, optional
        The column or edge attribute that `min_weight` adds up. The sample does not keep it.
    min_weight : float, optional
        Keep an edge only if the weights of all its rows add up to this much, each type apart.
        With no `weight`, a row weighs 1. Lighter edges must be held until the end, and so count
        towards `max_edges`.
    progress : bool or callable, default True
        Whether to show a bar during long work, or a function to call with the fraction done.

    Returns
    -------
    igraph.Graph
        The sample, with its record in the graph attributes "sampling_p", "sampling_unit" and
        "sampling_seeds". Repeats are merged, and an edge is negative if any of its rows is.
        Vertices with no edge in the sample are left out.

    See Also
    --------
    write_sample : Save the sample with its record.

    Notes
    -----
    docs/sampling.md defines the hashes, and says which samples can be sampled again or joined.

    Examples
    --------
    >>> import minfer_ig as mi
    >>> import io
    >>> rows = "".join(f"{n},{n + 1}\\n" for n in range(1000))
    >>> sample = mi.sample_file(io.BytesIO(rows.encode()), 0.1, unit="bucket")
    >>> sample.ecount(), sample["sampling_p"]
    (108, 0.1)
    >>> mi.sample_file(io.BytesIO(rows.encode()), max_edges=200)["sampling_p"]
    0.125
    """
    options = Options.among(locals())
    sampler = HashSampler(first_rate(p, max_edges), seed=seed, unit=unit)
    edges = sample_with(expand(paths), sampler, options, client, progress, max_edges)
    warn_of(edges.notes)
    return edges.to_igraph()


def first_rate(p: float | None, max_edges: int | None) -> float:
    """The rate at which sampling starts."""
    if p is max_edges is None:
        raise InputError(
            *("Say how large the sample is to be: pass a rate, such as ", Option("p", 0.1)),
            *(", or a number of edges, such as ", Option("max_edges", 1_000_000), "."),
        )
    return 1.0 if p is None else p


def sample_with(
    files: list[Any],
    sampler: HashSampler,
    options: Options,
    client: Any,
    progress: Progress,
    max_edges: int | None = None,
) -> Edges:
    """The rows of `sample_file`."""
    # Imported here so that pyarrow loads only when a file is read.
    from minfer_ig.sampling.hash_sample import sample_files

    limit = math.inf if max_edges is None else check_whole("max_edges", max_edges)
    with reporting(progress, "Sampling") as report:
        return sample_files(files, sampler, options, limit, Workers.requested(None, client, report))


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
        files += parts_of(os.path.expanduser(os.fsdecode(path)))
    if not files:
        raise InputError("There is nothing to read: pass a path, a pattern or '-'.")
    return files
