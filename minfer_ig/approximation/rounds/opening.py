"""Read a graph once, and hold it whole if it fits, or else store it for rounds."""

import math
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from minfer_ig.approximation.rounds.whole import Whole, edges_in
from minfer_ig.counting.draws.census import bytes_an_edge
from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import prepare
from minfer_ig.errors import InputError, check_whole
from minfer_ig.graphs.kinds import kind_named
from minfer_ig.graphs.pairs import MOST_PAIRS
from minfer_ig.inputs.files import read_with
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.holders import is_frame
from minfer_ig.messages import Option
from minfer_ig.motifs.sizes import check_size, check_unsigned
from minfer_ig.runtime.cluster import worker_memory
from minfer_ig.runtime.memory import fits, free_memory
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.stream import expand

if TYPE_CHECKING:
    from minfer_ig.approximation.rounds.dealing import Rounds

HEADROOM = 2  # the default takes half of the memory, since ids may be long and trees many


@contextmanager
def open_graph(
    graph: Any,
    size: int,
    *,
    kind: str | None,
    sign: Any,
    types: Types,
    edge_types: Any,
    reading: dict[str, Any],
    max_edges: int | None,
    workers: Workers,
    progress: Progress,
) -> Iterator["Whole | Rounds"]:
    """`reading` holds the reading options that were given. Temporary files end with the block."""
    check_size(kind or "undirected", size, types is not None)  # before a large file is read
    if edge_types is not None:
        check_unsigned(kind_named(kind or "undirected"))
    if max_edges is not None:  # a bucket must have room for a clique, or none would be counted
        max_edges = min(check_whole("max_edges", max_edges, math.comb(size, 2)), MOST_PAIRS - 1)
    graph = list(graph) if isinstance(graph, Iterator) and not _is_file(graph) else graph
    several = isinstance(graph, list | tuple | set) and graph and all(map(_is_file, graph))
    in_files, prepared = several or _is_file(graph), None
    if not in_files:
        if reading:
            graph = _read_table(graph, _options(kind, sign, edge_types, reading), reading, progress)
        prepared = prepare(graph, size, kind, sign, types, progress, edge_types=edge_types)
        if max_edges is None:
            is_small = fits(bytes_an_edge(size) * len(prepared.pairs.u))
        else:
            is_small = edges_in(prepared.pairs) <= max_edges
        if is_small:
            yield Whole.of(prepared)
            return
    # Imported here so that pyarrow loads only when it is needed.
    from minfer_ig.approximation.rounds.storing import store_files, store_graph

    max_edges = max_edges or _default_max_edges(size, workers)
    with ExitStack() as cleanup:
        if prepared is not None:
            yield store_graph(prepared, max_edges, cleanup)
            return
        options = _options(kind, sign, edge_types, reading)
        # A function hears 0, since the work whose fraction it is told has not begun.
        with reporting(False if callable(progress) else progress, "Reading") as report:
            workers = replace(
                workers, report=(lambda _: progress(0.0)) if callable(progress) else report
            )
            opened = store_files(expand(graph), options, size, types, max_edges, workers, cleanup)
        yield opened


def _is_file(graph: Any) -> bool:
    is_stream = hasattr(graph, "read") and not is_frame(graph)
    return is_stream or isinstance(graph, str | bytes | os.PathLike)


def _options(kind: str | None, sign: Any, edge_types: Any, reading: dict[str, Any]) -> Options:
    """As `count` reads: the default `sign` finds its own column."""
    needs_signs = reading.get("drop_unsigned") or (kind is not None and kind_named(kind).signed)
    column = sign if needs_signs and sign != "sign" else None
    return Options(**reading, sign=column, edge_types=edge_types, kind=kind, keep_signs=False)


def _read_table(graph: Any, options: Options, reading: dict[str, Any], progress: Progress) -> Any:
    if not is_frame(graph):
        name = next(iter(reading))
        arcs = (", or for arcs use ", Option("kind", "directed")) * (name == "directed")
        raise InputError(
            Option(name), " is for files and tables, and this is neither: leave it out", *arcs, "."
        )
    return read_with(graph, options, progress)


def _default_max_edges(size: int, workers: Workers) -> int:
    """Cut to one digit, so that it seldom changes between runs."""
    room = min(free_memory(), worker_memory(workers.client) / HEADROOM)  # the store is there too
    edges = min(max(room / HEADROOM / bytes_an_edge(size), 1000), MOST_PAIRS - 1)
    unit = 10 ** int(math.log10(edges))
    return int(edges // unit * unit)
