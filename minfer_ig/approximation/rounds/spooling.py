"""Parse files once, into a store of distinct pairs that the rounds read.

An id becomes its 64-bit hash, so no table of ids is needed. The rows are then split by the hashes
of their pairs into shards that fit in memory. All the rows of a pair meet in one shard, which is
therefore settled and simplified as a whole graph is.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.approximation.rounds.dealing import Rounds
from minfer_ig.approximation.rounds.pair_tables import as_table, degree_sums, numbered
from minfer_ig.approximation.rounds.stores import DiskStore, Part, Store, rows_in
from minfer_ig.approximation.rounds.whole import edges_in
from minfer_ig.counting.given_types import Types, as_mapping, number_types
from minfer_ig.counting.preparation import PreparedGraph, prepare
from minfer_ig.errors import InputError, warn_of
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.pairs import account_for_rows, simplify
from minfer_ig.graphs.type_names import as_text, is_missing, sorted_names
from minfer_ig.inputs.arrays import as_mask, folded, texts
from minfer_ig.inputs.files.assembly import assemble, settle
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options, with_place_of_options
from minfer_ig.inputs.files.suspects import PLACEHOLDERS
from minfer_ig.inputs.files.threshold import notes_on_mirrored
from minfer_ig.messages import Option, WarningNote
from minfer_ig.runtime.cluster import worker_memory
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.hashing import count_distinct, hash_ids, hash_pairs
from minfer_ig.sampling.scanning import COPIES, ROWS, Filled, Piece, Sink, folded_keys, merge_copies

ENDPOINTS = ("source", "target")
MIN_ROWS_HELD = 100_000  # a few megabytes: so short a file never touches the disk
ROW_BYTES = 100  # a longer row counts as several, so that long ids take no more memory
WITNESS_ROWS = 20_000  # the first rows, whose ids stand for all in the checks on ids
FEW_ODD_ROWS = 100  # in a chunk; as many rows with odd ids join them
MAX_TYPE_NAMES = 1000  # far past any limit on edge types, and enough for the error
MAX_WAYS = 32  # of one split, so that its parts stay long


def _as_part(table: pa.Table) -> Part:
    return Part(len(table), table)


@dataclass
class Intake(Sink):
    """Holds the rows as they were read while they are few, and else spools them."""

    options: Options
    store: Any  # None on a worker, where the parts are tables
    chunk_rows: int
    rows_to_hold: int = 0
    held: list[pa.Table] = field(default_factory=list)
    held_rows: int = 0
    parts: list[Part] = field(default_factory=list)
    witnesses: pa.Table = field(default_factory=ROWS.empty_table)
    type_names: set[str] = field(default_factory=set)
    save: Callable[[pa.Table], Part] = _as_part

    @classmethod
    def into(cls, store: Store, options: Options) -> "Intake":
        intake = cls(options, store, store.chunk_rows, max(store.max_edges, MIN_ROWS_HELD))
        return (
            replace(intake, save=store.new_file().save) if isinstance(store, DiskStore) else intake
        )

    def fresh(self) -> "Intake":
        return Intake(self.options, self.store, self.chunk_rows)

    def add(self, rows: pa.Table) -> None:
        self.held.append(rows)
        self.held_rows += max(len(rows), rows.nbytes // ROW_BYTES)
        if self.held_rows > (self.chunk_rows if self.parts else self.rows_to_hold):
            self.flush()

    def absorb(self, other: "Intake") -> None:
        self.parts += other.parts
        self._remember(other.witnesses, other.type_names)

    def read_pieces(self, pieces: list[Piece], workers: Workers) -> list[Filled]:
        jobs, filled = [(piece, list[Part]()) for piece in pieces], list[Filled]()
        shared = (self.options, self.chunk_rows, worker_memory(workers.client) / 2)
        for parts, result in self.store.run(_read, shared, jobs, workers):
            if not isinstance(result, InputError):
                witnesses, type_names, found = result
                own = replace(self.fresh(), parts=parts, witnesses=witnesses, type_names=type_names)
                result = own, found
            filled.append(result)
        return filled

    def take_held(self) -> pa.Table:
        held, self.held, self.held_rows = self.held, [], 0
        return pa.concat_tables([ROWS.empty_table(), *held])

    def take_parts(self) -> list[Part]:
        """All the rows. It lets go of their file, which can then be freed."""
        self.flush()
        parts, self.parts, self.save = self.parts, [], _as_part
        return parts

    def flush(self) -> None:
        rows = self.take_held()
        count = math.ceil(len(rows) / self.chunk_rows / 1.5)  # rather than a chunk and a scrap
        for chunk in range(count):
            self._spool(rows[len(rows) * chunk // count : len(rows) * (chunk + 1) // count])

    def _spool(self, rows: pa.Table) -> None:
        if self.options.ignore_case:
            rows = pa.table([*map(folded, rows.columns[:2]), *rows.columns[2:]], schema=ROWS)
        self._remember(rows, set(pc.unique(rows["type"]).drop_null().to_pylist()))
        hashes = {name: hash_ids(rows[name], 0) for name in ENDPOINTS}
        wanted = ["sign", "undirected", COPIES]
        wanted += ["type"] * (self.options.edge_types is not None)
        wanted += ["weight"] * (self.options.min_weight is not None)
        rows = pa.table(hashes | {name: rows[name] for name in wanted})
        # Else one busy pair could fill its shard.
        has_many_repeats = len(rows) > 1.1 * count_distinct(hash_pairs(*hashes.values()))
        self.parts.append(self.save(merge_copies(rows) if has_many_repeats else rows))

    def _remember(self, rows: pa.Table, type_names: set[str]) -> None:
        if len(self.type_names) < MAX_TYPE_NAMES:
            self.type_names |= type_names
        if len(self.witnesses) < 2 * WITNESS_ROWS:
            first = min(max(WITNESS_ROWS - len(self.witnesses), 0), len(rows))
            chosen = np.append(np.arange(first), first + _odd_rows(rows[first:]))
            self.witnesses = pa.concat_tables([self.witnesses, rows.take(chosen)]).combine_chunks()


def _odd_rows(rows: pa.Table) -> np.ndarray:
    """A few rows with words among numbers, or else with such ids as NA."""
    odd = ~as_mask(pc.and_(*(pc.ascii_is_decimal(rows[name]) for name in ENDPOINTS)))
    if odd.sum() > FEW_ODD_ROWS:
        odd = as_mask(pc.or_(*(pc.is_in(rows[name], texts(PLACEHOLDERS)) for name in ENDPOINTS)))
    return np.flatnonzero(odd)[:FEW_ODD_ROWS]


def _read(shared: Any, piece: Piece, _: None, worker: Workers) -> tuple[Any, Any]:
    """A task for the cluster. It returns an error, which the caller may have a cure for."""
    options, chunk_rows, room = shared

    def save(table: pa.Table) -> Part:
        nonlocal room
        if (room := room - table.nbytes) < 0:
            raise InputError(
                f"{piece[0]} can be read only by one worker, and its edges do not fit in that "
                "one's memory: pass it as several files, or leave out ",
                *(Option("client"), " to keep them on this machine's disk."),
            )
        return _as_part(table)

    own = Intake(options, None, chunk_rows, save=save)
    try:
        found = own.read(*piece)
        return [part.handle for part in own.take_parts()], (own.witnesses, own.type_names, found)
    except InputError as error:
        return [], error


def merge_spooled(
    intake: Intake, found: Findings, size: int, types: Types, workers: Workers
) -> tuple[Rounds, int]:
    """The simple graph of all the rows, with the notes that `count` would give; and its edges."""
    groups = [intake.take_parts()]
    blank, type_table = _blank_graph(intake, found, size, types)
    kind, store = blank.pairs.kind, intake.store
    shards = max(rows_in(groups[0]) / store.chunk_rows, 1)
    levels = math.ceil(math.log(shards, MAX_WAYS))
    for level in range(levels):
        ways, step = math.ceil(shards ** (1 / levels)), 1 / (levels + 2)
        route, count = partial(_shard_of, np.uint64(level), ways), len(groups)
        during = workers.during(level * step, (level + 1) * step).during
        groups = [
            shard
            for at, group in enumerate(groups)
            for shard in store.split(group, route, ways, during(at / count, (at + 1) / count))
            if shard
        ]
    options = replace(intake.options, ignore_case=False)
    shared = (options, Findings(directed=found.directed, type_names=found.type_names), kind)
    jobs = [(None, group) for group in groups]
    workers = workers.during(levels / (levels + 2), 1)
    outcomes = store.run(_simplify_shard, (*shared, type_table), jobs, workers)
    counted = [outcome[1] for outcome in outcomes]
    rows, loops, edges, tally, sums, notes, mirrored = (
        sum(values[1:], values[0]) for values in zip(*counted, strict=True)
    )
    # A shard's warning, such as that no edge is heavy enough, holds only if every shard gives it.
    common = [
        note
        for note, times in Counter(notes).items()
        if times == len(jobs) or not isinstance(note, WarningNote)
    ]
    common += map(with_place_of_options, notes_on_mirrored(mirrored, options))
    on_rows = account_for_rows(rows, blank.edges.directed, kind, tally, loops)[0]
    warn_of(
        added := [note for note in dict.fromkeys([*common, *on_rows]) if note not in blank.notes]
    )
    notes = (*blank.notes, *added, *blank.sample_notes())
    return Rounds(blank.family, notes, store, [parts[0] for parts, _ in outcomes], sums), edges


def _shard_of(salt: np.uint64, ways: int, rows: pa.Table) -> np.ndarray:
    hashes = hash_pairs(*(rows[name].to_numpy() ^ salt for name in ENDPOINTS))
    return (hashes % np.uint64(ways)).astype(np.int64)


class _TypeTable(NamedTuple):
    hashes: np.ndarray  # of the ids that have a type, rising
    types: np.ndarray

    def look_up(self, hashes: np.ndarray) -> np.ndarray:
        at = np.searchsorted(self.hashes, hashes).clip(max=len(self.hashes) - 1)
        if not len(self.hashes) or (self.hashes[at] != hashes).any():
            raise InputError(
                f"There is no type for some vertices that appear after the first {WITNESS_ROWS:,} "
                "rows: give every vertex one, such as 'unknown'."
            )
        return self.types[at]


def _blank_graph(
    intake: Intake, found: Findings, size: int, types: Types
) -> tuple[PreparedGraph, _TypeTable | None]:
    """A graph with no edge, but with the family and the notes of the input."""
    options, notes, type_table = intake.options, list[str](), None
    # The first rows of a huge sparse graph need not meet, which would look like a misreading.
    found = replace(found, table=replace(found.table, other_reading=None))
    edges = assemble(intake.witnesses, replace(options, min_weight=None), found).take(slice(0))
    edges = replace(edges, edge_type_names=sorted_names(intake.type_names))
    if types is not None:
        declared = found.vertices.attributes.get(types) if isinstance(types, str) else None
        given = as_mapping(edges, types, notes) if declared is None else declared
        types = {as_text(vertex): value for vertex, value in given.items() if not is_missing(value)}
        types = folded_keys(types) if options.ignore_case else types
        typed = replace(edges, vertex_count=len(types), names=list(types))
        hashes = hash_ids(texts(typed.names), 0)
        order = np.argsort(hashes)
        type_table = _TypeTable(hashes[order], number_types(typed, types)[1][order])
    edges = replace(edges, notes=(*edges.notes, *notes))
    blank = prepare(edges, size, options.kind, "sign", types, edge_types=options.edge_types)
    on_no_rows = simplify(replace(edges, notes=()), blank.pairs.kind).notes
    return replace(blank, notes=tuple(n for n in blank.notes if n not in on_no_rows)), type_table


class _Shard(NamedTuple):
    """What a shard held. Every field adds up over the shards."""

    rows: int
    loops: int
    edges: int
    tally: np.ndarray
    degree_sums: np.ndarray
    notes: tuple[str, ...]
    mirrored: Counter[tuple[str, bool]]


def _simplify_shard(
    shared: Any, piece: None, rows: pa.Table, worker: Workers
) -> tuple[list[pa.Table], _Shard]:
    options, found, kind, type_table = shared
    found = replace(found)  # the shards' tallies must not meet
    hashes, source, target = numbered(rows["source"], rows["target"])
    columns = {"type": pa.nulls(len(rows))} | {name: rows[name] for name in rows.column_names}
    edges, taken = settle(Edges(len(hashes), source, target, None, hashes), columns, options, found)
    if edges.edge_types is not None:  # a shard numbers only the types that it has
        numbers = np.array(list(map(kind.edge_types.index, edges.edge_type_names)), np.int64)
        edges = replace(edges, edge_types=numbers[edges.edge_types])
    simple, copies = simplify(edges, kind), rows[COPIES].to_numpy()[taken]
    pairs, hashes = simple.pairs, hashes[simple.vertices]
    table = as_table(replace(pairs, types=type_table and type_table.look_up(hashes)), hashes)
    loops = int(copies[edges.source == edges.target].sum())
    sums = degree_sums(table)
    return [table], _Shard(
        int(copies.sum()), loops, edges_in(pairs), simple.tally, sums, edges.notes, found.mirrored
    )
