"""Where a graph's edges lie between passes: in temporary files, or on the workers of a cluster."""

import tempfile
import weakref
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import IO, Any, NamedTuple

import numpy as np
import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.runtime.cluster import gather, pick, submit
from minfer_ig.runtime.workers import Client, OneWorker, Workers

# A pass takes as many rows at once as a bucket may hold, within these limits. Fewer would spend
# the time on overhead, and more would be slow to hear Ctrl-C.
MIN_CHUNK_ROWS, MAX_CHUNK_ROWS = 1 << 16, 1 << 22


class Part(NamedTuple):
    """A table in a store. Its room is freed when the last reference to it goes."""

    rows: int
    handle: Any


# task(shared, piece, the rows of the job's parts, worker) gives tables to store, and a result.
Task = Callable[[Any, Any, Any, Workers], tuple[Sequence[pa.Table], Any]]
Job = tuple[Any, list[Part]]  # a piece, and its parts


def rows_in(parts: Sequence[Part]) -> int:
    return sum(part.rows for part in parts)


@dataclass
class Store(ABC):
    max_edges: int

    @property
    def chunk_rows(self) -> int:
        return min(max(self.max_edges, MIN_CHUNK_ROWS), MAX_CHUNK_ROWS)

    @abstractmethod
    def run(
        self, task: Task, shared: Any, jobs: list[Job], workers: Workers
    ) -> list[tuple[list[Part], Any]]:
        """For each job, the tables that the task gave, as parts, and its result."""

    @abstractmethod
    def load(self, parts: list[Part]) -> pa.Table:
        """The rows of these parts, on this machine."""

    def split(
        self, parts: list[Part], route: Callable[[pa.Table], Any], ways: int, workers: Workers
    ) -> list[list[Part]]:
        """Send each row to the group that `route` gives it, or for -1 to none."""
        jobs = [(None, chunk) for chunk in self._in_chunks(parts)]
        sent = [made for made, _ in self.run(_split, (route, ways), jobs, workers)]
        return [[made[way] for made in sent if made[way].rows] for way in range(ways)]

    def _in_chunks(self, parts: list[Part]) -> list[list[Part]]:
        chunks: list[list[Part]] = []
        room = -1
        for part in parts:
            if part.rows > room:
                chunks.append([])
                room = self.chunk_rows
            chunks[-1].append(part)
            room -= part.rows
        return chunks


def _split(shared: Any, piece: None, rows: pa.Table, worker: Workers) -> tuple[list[Any], None]:
    route, ways = shared
    way = route(rows)
    if ways == 1:
        return [rows.filter(way == 0)], None
    order = np.argsort(way.astype(np.min_scalar_type(-ways)), kind="stable")  # a radix sort
    starts = np.searchsorted(way[order], np.arange(ways))
    rows = rows.combine_chunks()
    return [rows.take(indices) for indices in np.split(order, starts)[1:]], None


@dataclass
class DiskStore(Store):
    """Its files have no names, so the system frees them however the process ends."""

    files: "weakref.WeakSet[SpoolFile]" = field(default_factory=weakref.WeakSet)

    def new_file(self) -> "SpoolFile":
        self.files.add(file := SpoolFile())
        return file

    def run(
        self, task: Task, shared: Any, jobs: list[Job], workers: Workers
    ) -> list[tuple[list[Part], Any]]:
        """One job at a time, so that one job's rows are held. Threads share the work within it."""
        file, outcomes = self.new_file(), list[tuple[list[Part], Any]]()
        worker = replace(workers, report=lambda _: workers.report(len(outcomes) / len(jobs)))
        for piece, parts in jobs:
            worker.report(0)
            tables, result = task(shared, piece, self.load(parts), worker)
            outcomes.append((list(map(file.save, tables)), result))
        return outcomes

    def load(self, parts: list[Part]) -> pa.Table:
        return pa.concat_tables(part.handle() for part in parts)

    def close(self) -> None:
        for file in list(self.files):
            file.close()


class SpoolFile:
    """Tables, one after the other. The file is made when the first is saved."""

    def __init__(self) -> None:
        self.opened: list[IO[bytes]] = []
        self.close = weakref.finalize(self, _discard, self.opened)

    def save(self, table: pa.Table) -> Part:
        data = pa.BufferOutputStream()
        with pa.ipc.new_stream(data, table.schema) as writer:
            writer.write_table(table.combine_chunks())
        with _disk_errors():
            if not self.opened:
                self.opened.append(tempfile.TemporaryFile(prefix="minfer-"))  # noqa: SIM115
            file = self.opened[0]
            start = file.seek(0, 2)
            size = file.write(data.getvalue())
            file.flush()
        return Part(len(table), partial(self._read, start, size))

    def _read(self, start: int, size: int) -> pa.Table:
        with _disk_errors():
            self.opened[0].seek(start)
            return pa.ipc.open_stream(self.opened[0].read(size)).read_all()


def _discard(files: list[IO[bytes]]) -> None:
    for file in files:
        with suppress(OSError):  # on a full disk it fails to write what nobody needs
            file.close()


@contextmanager
def _disk_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        folder = tempfile.tempdir or "any folder"
        raise InputError(
            f"The temporary copy of the edges could not be kept in {folder} "
            f"({error.strerror}). It needs about 60 bytes a row: make room on that disk, or start "
            "Python with the environment variable TMPDIR set to a folder on another."
        ) from None


@dataclass
class ClusterStore(Store):
    """Parts are the results of Dask tasks, so the scheduler redoes those of a worker that dies.

    Only their lengths and the tasks' small results come to this machine.
    """

    client: Client

    def run(
        self, task: Task, shared: Any, jobs: list[Job], workers: Workers
    ) -> list[tuple[list[Part], Any]]:
        pieces, inputs = [job[0] for job in jobs], [[p.handle for p in job[1]] for job in jobs]
        done = submit(self.client, partial(_on_worker, task), shared, pieces, inputs)
        try:
            told = gather(self.client, pick(self.client, done, [0] * len(done)), workers.report)
        except BaseException:
            self.client.cancel(done)
            raise
        outcomes = []
        for future, (lengths, result) in zip(done, told, strict=True):
            tables = pick(self.client, [future] * len(lengths), range(1, len(lengths) + 1))
            outcomes.append((list(map(Part, lengths, tables)), result))
        return outcomes

    def load(self, parts: list[Part]) -> pa.Table:
        return pa.concat_tables(self.client.gather([part.handle for part in parts]))


def _on_worker(task: Task, shared: Any, piece: Any, *inputs: pa.Table) -> list[Any]:
    rows = pa.concat_tables(inputs) if inputs else None
    tables, result = task(shared, piece, rows, OneWorker())
    return [(list(map(len, tables)), result), *tables]
