"""One pass over files and streams, here or on a Dask cluster, that gives their rows to a `Sink`."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.inputs.arrays import folded, texts
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.folders import parquet_parts, size_on_disk
from minfer_ig.inputs.files.opening import display_name
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.reading import BATCH, Keep, read_batches
from minfer_ig.inputs.files.rows import EmptyFile
from minfer_ig.inputs.files.text import Span
from minfer_ig.runtime.workers import Workers
from minfer_ig.wording import listed

SPAN_BYTES = 128 << 20  # about a second of reading, which hides a task's overhead
PIECES_A_THREAD = 4  # in a wave, so that uneven pieces leave few threads idle
COPIES = "copies"  # the column, after those of `BATCH`, that says how many rows a row stands for
ROWS = BATCH.append(pa.field(COPIES, pa.int64()))

Piece = tuple[str, Span | None]  # a file, or a span of its bytes
Outcome = Findings | EmptyFile


class Sink(ABC):
    """Where rows go. On a cluster each piece fills a sink of its own, and these are joined."""

    options: Options

    @abstractmethod
    def add(self, rows: pa.Table) -> None:
        """Take rows in the form `ROWS`."""

    @abstractmethod
    def fresh(self) -> "Sink":
        """An empty sink for another part of the input."""

    @abstractmethod
    def absorb(self, other: Any) -> None:
        """Take over what such a sink holds."""

    def chooser(self, found: Findings) -> Keep | None:
        """What chooses the wanted rows of a file, by their ids."""
        return None

    def read(
        self, path: Any, span: Span | None = None, tell: Callable[[int], object] | None = None
    ) -> Findings:
        """Add the rows of a file, or of a span of it. `tell` hears the bytes read."""
        found = Findings()
        for batch, bytes_read in read_batches(path, self.options, found, span, self.chooser(found)):
            if len(batch):
                copies = pa.array(np.ones(len(batch), np.int64))
                self.add(pa.Table.from_batches([batch]).append_column(COPIES, copies))
            if tell:
                tell(bytes_read)
        return found

    def read_piece(self, piece: Piece, worker: Workers) -> "Filled":
        """A task for the cluster. It returns an error, which the caller may have a cure for."""
        own = self.fresh()
        try:
            return own, own.read(*piece)
        except InputError as error:
            return error

    def read_pieces(self, pieces: list[Piece], workers: Workers) -> list["Filled"]:
        return workers.map(Sink.read_piece, self.fresh(), pieces)


Filled = tuple[Sink, Findings] | InputError


def scan_files(paths: list[Any], sink: Sink, workers: Workers) -> list[tuple[str, Findings]]:
    """Fill the sink. Gives the name of each file that holds rows, and what was found in it."""
    sizes = list(map(size_on_disk, paths))
    if not are_on_disk(paths):  # a stream is read here, and has no fraction to show
        outcomes = list(_scan_here(paths, [0] * len(paths), sink, workers))
    elif workers.client is None:
        outcomes = list(_scan_here(paths, sizes, sink, workers))
    else:
        outcomes = ClusterScan(list(map(os.path.abspath, paths)), sizes, sink, workers).run()
    named = list(zip(map(display_name, paths), outcomes, strict=True))
    files = [(name, found) for name, found in named if isinstance(found, Findings)]
    empty = {name: error for name, error in named if isinstance(error, EmptyFile)}
    if not files:
        raise next(iter(empty.values()))
    if empty:
        files[-1][1].notes.append(f"Holding no rows: {listed(list(map(os.path.basename, empty)))}.")
    return files


def join_findings(files: list[tuple[str, Findings]], options: Options) -> Findings:
    """The findings of files that make one graph. Vertices with no edge are left out."""
    whole = Findings()
    for name, found in files:
        files[0][1].check_alike(found, f"{files[0][0]} and {name}", options.directed)
        whole.absorb(found)
    if options.ignore_case:
        whole.vertices.attributes = {
            name: folded_keys(by_id) for name, by_id in whole.vertices.attributes.items()
        }
    return whole


def folded_keys(by_id: dict[str, Any]) -> dict[str, Any]:
    """Of several spellings of an id, the first gives its value, as in `read_graph`."""
    ids = folded(texts(list(by_id))).to_pylist()
    return dict(reversed(list(zip(ids, by_id.values(), strict=True))))


def merge_copies(rows: pa.Table) -> pa.Table:
    """Each distinct row once, with the sum of its copies and of their weights."""
    read = [name for name in rows.column_names if rows[name].null_count < len(rows)]
    summed = [name for name in read if name in (COPIES, "weight")]
    groups = rows.group_by([name for name in read if name not in summed], use_threads=False)
    merged = groups.aggregate([(name, "sum") for name in summed])
    columns = {name: merged[f"{name}_sum" if name in summed else name] for name in read}
    unread = {field.name: pa.nulls(len(merged), field.type) for field in rows.schema}
    return pa.table(unread | columns)


def are_on_disk(paths: list[Any]) -> bool:
    """Whether each is a file or a folder of Parquet parts, and none a stream."""
    return all(
        isinstance(path, str) and path != "-" and (os.path.isfile(path) or parquet_parts(path))
        for path in paths
    )


def _scan_here(
    paths: list[Any], sizes: list[int], sink: Sink, workers: Workers
) -> Iterator[Outcome]:
    done, total = 0, sum(sizes)

    def tell(bytes_read: int) -> None:
        workers.report(min((done + bytes_read) / total, 1.0) if total else 0.0)

    for path, size in zip(paths, sizes, strict=True):
        try:
            yield sink.read(path, tell=tell)
        except EmptyFile as error:
            yield error
        done += size


class ClusterScan:
    """Hands out pieces in waves, so that only one wave's sinks wait to be joined.

    The workers must see the files at the same paths.
    """

    def __init__(
        self, paths: Sequence[str], sizes: Sequence[int], sink: Sink, workers: Workers
    ) -> None:
        self.paths, self.sink, self.workers = paths, sink, workers
        self.size_of = dict(zip(paths, sizes, strict=True))
        self.total, self.done = max(sum(sizes), 1), 0
        self.wave = PIECES_A_THREAD * workers.at_once

    def run(self) -> list[Outcome]:
        """Fill the sink, and give what was found in each file."""
        outcomes: dict[int, Outcome] = {}
        for index, path in enumerate(self.paths):
            is_long = os.path.isfile(path) and self.size_of[path] > SPAN_BYTES
            if is_long and (found := self._by_spans(path)):
                outcomes[index] = found
        whole = [index for index in range(len(self.paths)) if index not in outcomes]
        results = self._in_waves([(self.paths[index], None) for index in whole], self.sink)
        for index, result in zip(whole, results, strict=True):
            if isinstance(result, EmptyFile):
                outcomes[index] = result
            elif isinstance(result, InputError):
                raise result
            else:
                filled, outcomes[index] = result
                self.sink.absorb(filled)
        return [outcomes[index] for index in range(len(self.paths))]

    def _by_spans(self, path: str) -> Findings | None:
        """None if the file must be read from its start: it is packed, say, or has a bad line."""
        own, found, done = self.sink.fresh(), Findings(), self.done
        size = self.size_of[path]
        spans = [(at, min(at + SPAN_BYTES, size)) for at in range(0, size, SPAN_BYTES)]
        for result in self._in_waves([(path, span) for span in spans], own):
            if isinstance(result, InputError):
                self.done = done
                return None
            own.absorb(result[0])
            found.absorb(result[1])
        if self.sink.options.needs_arcs and found.directed is False:
            return None
        self.sink.absorb(own)
        return found

    def _in_waves(self, pieces: list[Piece], sink: Sink) -> Iterator[Filled]:
        for start in range(0, len(pieces), self.wave):
            wave = pieces[start : start + self.wave]
            before = self.done
            self.done += sum(span[1] - span[0] if span else self.size_of[p] for p, span in wave)
            workers = self.workers.during(before / self.total, self.done / self.total)
            yield from sink.read_pieces(wave, workers)
