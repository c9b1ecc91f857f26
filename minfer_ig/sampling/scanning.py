"""One pass over files, here or on a Dask cluster, that keeps the rows of a hash sample.

Each file gives its kept rows to one `RowBuffer`, and its `Findings`. The findings are joined, and
the rows become the sample. Memory follows the sample, not the files.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.files.assembly import assemble
from minfer_ig.inputs.files.opening import display_name, parquet_parts
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.reading import BATCH, read_batches
from minfer_ig.inputs.files.rows import EmptyFile, Findings, folded, texts
from minfer_ig.inputs.files.text import Span
from minfer_ig.messages import Message, Option
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.resampling import check_joinable, check_rows, check_same_unit, record_after
from minfer_ig.sampling.sampler import HashSampler, design_for
from minfer_ig.wording import counted, listed

LEAST_ROWS_TO_MERGE = 100_000
SPAN_BYTES = 128 << 20
PIECES_A_THREAD = 4
KEPT = "kept"  # the tally of rows that the hash kept, repeats included

Piece = tuple[str, Span | None]  # a file, or a span of its bytes
Outcome = Findings | EmptyFile


def scan_files(paths: list[Any], sampler: HashSampler, options: Options, workers: Workers) -> Edges:
    """The one sample of all these files and streams."""
    scanner, kept = Scanner(sampler, options), RowBuffer()
    sizes = [size for size in map(_size_on_disk, paths) if size is not None]
    if len(sizes) < len(paths):  # a stream is read here, and has no share to show
        outcomes = list(_scan_here(scanner, paths, [0] * len(paths), kept, workers))
    elif workers.client is None:
        outcomes = list(_scan_here(scanner, paths, sizes, kept, workers))
    else:
        outcomes = ClusterScan(scanner, list(map(os.path.abspath, paths)), sizes, workers).run(kept)
    named = list(zip(map(display_name, paths), outcomes, strict=True))
    return _finish(kept, _join(named, sampler, options), options)


def _size_on_disk(path: Any) -> int | None:
    """The bytes of a file, or of a folder of Parquet parts. None for a stream."""
    if not isinstance(path, str) or path == "-":
        return None
    files = [path] if os.path.isfile(path) else parquet_parts(path)
    return sum(map(os.path.getsize, files)) if files else None


@dataclass
class RowBuffer:
    """Rows in the form `BATCH`. Repeats are merged whenever the rows have grown fourfold."""

    tables: list[pa.Table] = field(default_factory=list)
    held: int = 0
    distinct: int = 0  # as of the last merge

    def add(self, table: pa.Table) -> None:
        if len(table):
            self.tables.append(table)
            self.held += len(table)
        if self.held > max(4 * self.distinct, LEAST_ROWS_TO_MERGE):
            groups = self.table().group_by(BATCH.names, use_threads=False)
            self.tables = [groups.aggregate([]).select(BATCH.names)]
            self.held = self.distinct = len(self.tables[0])
        elif len(self.tables) > 256:  # a long, thinly sampled stream gives very many small ones
            self.tables[1:] = [pa.concat_tables(self.tables[1:]).combine_chunks()]

    def table(self) -> pa.Table:
        return pa.concat_tables([BATCH.empty_table(), *self.tables])


@dataclass(frozen=True)
class Scanner:
    """How a file is read, and which of its rows are kept."""

    sampler: HashSampler
    options: Options

    def scan(
        self,
        path: Any,
        kept: RowBuffer,
        span: Span | None = None,
        tell: Callable[[int], object] | None = None,
    ) -> Findings:
        """Add the sample of a file, or of a span of it, to `kept`. `tell` hears the bytes read."""
        found = Findings()

        def keep(source: pa.Array, target: pa.Array) -> np.ndarray:
            check_rows(found.record, source, target, self.sampler.seed, self.options.ignore_case)
            return self.sampler.keep(source, target)

        for batch, bytes_read in read_batches(path, self.options, found, span, keep):
            found.tally[KEPT] += len(batch)
            kept.add(pa.Table.from_batches([batch]))
            if tell:
                tell(bytes_read)
        found.vertices, found.numbered = None, 0  # those with no kept edge are left out
        if self.options.ignore_case:
            found.attributes = {
                name: _folded_keys(by_id) for name, by_id in found.attributes.items()
            }
        return found

    def scan_piece(self, piece: Piece, worker: Workers) -> tuple[pa.Table, Findings] | InputError:
        """A task for the cluster. It returns an error, which the caller may have a cure for."""
        (path, span), kept = piece, RowBuffer()
        try:
            found = self.scan(path, kept, span)
        except InputError as error:
            return error
        return kept.table(), found


def _folded_keys(by_id: dict[str, Any]) -> dict[str, Any]:
    """Of several spellings of an id, the first gives its value, as in `read_graph`."""
    ids = folded(texts(list(by_id))).to_pylist()
    return dict(reversed(list(zip(ids, by_id.values(), strict=True))))


def _scan_here(
    scanner: Scanner, paths: list[Any], sizes: list[int], kept: RowBuffer, workers: Workers
) -> Iterator[Outcome]:
    done, total = 0, sum(sizes)

    def tell(bytes_read: int) -> None:
        workers.report(min((done + bytes_read) / total, 1.0) if total else 0.0)

    for path, size in zip(paths, sizes, strict=True):
        try:
            yield scanner.scan(path, kept, tell=tell)
        except EmptyFile as error:
            yield error
        done += size


class ClusterScan:
    """Hands out pieces in waves, so that only one wave's samples wait to be merged.

    The workers must see the files at the same paths.
    """

    def __init__(
        self, scanner: Scanner, paths: Sequence[str], sizes: Sequence[int], workers: Workers
    ) -> None:
        self.scanner, self.paths, self.workers = scanner, paths, workers
        self.size_of = dict(zip(paths, sizes, strict=True))
        self.total, self.done = max(sum(sizes), 1), 0
        self.wave = PIECES_A_THREAD * workers.at_once

    def run(self, kept: RowBuffer) -> list[Outcome]:
        """Add each file's sample to `kept`, and give what was found in each."""
        outcomes: dict[int, Outcome] = {}
        for index, path in enumerate(self.paths):
            is_long = os.path.isfile(path) and self.size_of[path] > SPAN_BYTES
            if is_long and (found := self._by_spans(path, kept)):
                outcomes[index] = found
        whole = [index for index in range(len(self.paths)) if index not in outcomes]
        results = self._in_waves([(self.paths[index], None) for index in whole])
        for index, result in zip(whole, results, strict=True):
            if isinstance(result, EmptyFile):
                outcomes[index] = result
            elif isinstance(result, InputError):
                raise result
            else:
                rows, outcomes[index] = result
                kept.add(rows)
        return [outcomes[index] for index in range(len(self.paths))]

    def _by_spans(self, path: str, kept: RowBuffer) -> Findings | None:
        """None if the file must be read from its start: it is packed, say, or has a bad line."""
        own, found, done = RowBuffer(), Findings(), self.done
        size = self.size_of[path]
        spans = [(at, min(at + SPAN_BYTES, size)) for at in range(0, size, SPAN_BYTES)]
        for result in self._in_waves([(path, span) for span in spans]):
            if isinstance(result, InputError):
                self.done = done
                return None
            own.add(result[0])
            found.absorb(result[1])
        if self.scanner.options.needs_arcs and found.directed is False:
            return None
        kept.add(own.table())
        return found

    def _in_waves(self, pieces: list[Piece]) -> Iterator[tuple[pa.Table, Findings] | InputError]:
        for start in range(0, len(pieces), self.wave):
            wave = pieces[start : start + self.wave]
            before = self.done
            self.done += sum(span[1] - span[0] if span else self.size_of[p] for p, span in wave)
            workers = self.workers.during(before / self.total, self.done / self.total)
            yield from workers.map(Scanner.scan_piece, self.scanner, wave)


def _join(named: list[tuple[str, Outcome]], sampler: HashSampler, options: Options) -> Findings:
    """The findings of all the files, with the record of their sample."""
    files = [(name, found) for name, found in named if isinstance(found, Findings)]
    empty = {name: error for name, error in named if isinstance(error, EmptyFile)}
    if not files:
        raise next(iter(empty.values()))
    for name, found in files:
        _record_sampling(name, found, sampler)
    check_joinable([(name, found.record) for name, found in files])
    whole = Findings()
    for name, found in files:
        _check_read_alike(*files[0], name, found, options)
        whole.absorb(found)
    if empty:
        whole.notes.append(f"Holding no rows: {listed(list(map(os.path.basename, empty)))}.")
    return whole


def _record_sampling(name: str, found: Findings, sampler: HashSampler) -> None:
    earlier, design = found.record, design_for(sampler)
    check_same_unit(name, earlier, found.directed, design)
    found.record = record_after(earlier, design, sampler.seed)
    if earlier.is_sample:
        nested = sampler.seed in dict(earlier.seeds)
        found.notes.append(
            f"A sample at p={earlier.rate:g} was sampled again, which gave "
            f"p={found.record.rate:g}{', as samples under one seed are nested' if nested else ''}."
        )


def _check_read_alike(
    one: str, first: Findings, other: str, found: Findings, options: Options
) -> None:
    if options.directed is None and bool(first.directed) != bool(found.directed):
        raise InputError(
            f"Only one of {one} and {other} says that it is directed: pass ",
            Option("directed", True),
            " or ",
            Option("directed", False),
            ".",
        )
    columns_differ = first.ends and found.ends and first.ends != found.ends
    if columns_differ and not (first.ends_named and found.ends_named):
        raise InputError(
            f"{one} and {other} seem to hold the ends of their edges in different columns: "
            "give the columns' positions with ",
            Option("source"),
            " and ",
            Option("target"),
            ".",
        )


def _finish(kept: RowBuffer, found: Findings, options: Options) -> Edges:
    """Each edge once, in an order that does not depend on how the work was split."""
    rows_kept = found.tally.pop(KEPT, 0)
    if found.directed is None and options.directed is None:
        found.directed = False
        found.notes.append(
            Message(
                "The file does not state a direction, so the sample is undirected: "
                "to keep arcs, take it with ",
                Option("directed", True),
                ".",
                in_print="",
            )
        )
    table = kept.table()
    edges = _merge_repeats(assemble(table, options, found, sort_names=True))
    doubled = edges.directed and pc.any(table["undirected"]).as_py()
    if (repeats := rows_kept - len(edges.source)) and not doubled:
        note = f"Merged as repeats of an edge in the sample: {counted(repeats, 'row')}."
        edges = replace(edges, notes=(*edges.notes, note))
    return edges


def _merge_repeats(edges: Edges) -> Edges:
    """An edge is negative if any of its rows is, and has no sign only if none has one."""
    u, v, count = edges.source, edges.target, max(edges.vertex_count, 1)
    if not edges.directed:
        u, v = np.minimum(u, v), np.maximum(u, v)
    keys, edge_of_row = np.unique(u * count + v, return_inverse=True)
    edges = replace(edges, source=keys // count, target=keys % count)
    if edges.signs is None:
        return edges
    seen = np.zeros((3, len(keys)), bool)
    seen[edges.signs, edge_of_row] = True
    unsigned, positive, negative = seen
    notes = [
        note.format(counted(int(cases.sum()), "edge"))
        for note, cases in (
            ("Given both signs, and so taken as negative: {}.", positive & negative),
            ("Given a sign in some rows only: {}.", unsigned & (positive | negative)),
        )
        if cases.any()
    ]
    signs = np.where(negative, -1, positive).astype(np.int8)
    return replace(edges, signs=signs, notes=(*edges.notes, *notes))
