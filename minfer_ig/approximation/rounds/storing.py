"""Put a graph in a store, unless it turns out to fit in memory."""

from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from minfer_ig.approximation.rounds.dealing import Rounds
from minfer_ig.approximation.rounds.pair_tables import as_pairs, as_table, degree_sums
from minfer_ig.approximation.rounds.spooling import Intake, merge_spooled
from minfer_ig.approximation.rounds.stores import ClusterStore, DiskStore, Store
from minfer_ig.approximation.rounds.whole import Whole, edges_in
from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import PreparedGraph, prepare
from minfer_ig.errors import InputError
from minfer_ig.inputs.arrays import folded, texts
from minfer_ig.inputs.files.assembly import assemble
from minfer_ig.inputs.files.options import Options
from minfer_ig.motifs.family import kind_of
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.hashing import hash_vertices
from minfer_ig.sampling.scanning import are_on_disk, join_findings, scan_files

PARSING_FRACTION = 0.4  # of the time before the rounds, for plain CSV


def store_graph(prepared: PreparedGraph, max_edges: int, cleanup: ExitStack) -> Rounds:
    """A graph in memory goes to the disk too, so that the rounds have one way to read."""
    store, table = _on_disk(max_edges, cleanup), _hashed(prepared)
    save, step = store.new_file().save, store.chunk_rows
    parts = [save(table[start : start + step]) for start in range(0, len(table), step)]
    return Rounds(prepared.family, Whole.of(prepared).notes, store, parts, degree_sums(table))


def store_files(
    paths: list[Any],
    options: Options,
    size: int,
    types: Types,
    max_edges: int,
    workers: Workers,
    cleanup: ExitStack,
) -> Whole | Rounds:
    """On every path from here the vertices are numbered by hash, so all give one result."""
    store: Store = _on_disk(max_edges, cleanup)
    if workers.client is not None and are_on_disk(paths):
        store = ClusterStore(max_edges, workers.client)
    intake = Intake.into(store, options)
    files = scan_files(paths, intake, workers.during(0, PARSING_FRACTION))
    found = files[0][1]
    if len(files) > 1:
        if samples := [name for name, each in files if each.record.is_sample]:
            raise InputError(
                f"{samples[0]} is a sample: to join samples, pass them to sample_file."
            )
        found = join_findings(files, replace(options, ignore_case=False))
    if intake.parts:
        rounds, edges = merge_spooled(
            intake, found, size, types, workers.during(PARSING_FRACTION, 1)
        )
        if edges > max_edges:
            return rounds
        pairs = as_pairs(store.load(rounds.parts), kind_of(rounds.family))
        return Whole(rounds.family, pairs, rounds.notes)
    rows = assemble(intake.take_held(), options, found)
    prepared = prepare(rows, size, options.kind, "sign", types, edge_types=options.edge_types)
    if options.ignore_case:
        prepared = replace(prepared, edges=replace(rows, names=folded(texts(rows.names))))
    if edges_in(prepared.pairs) > max_edges:
        return store_graph(prepared, max_edges, cleanup)
    return Whole.of(prepared)._replace(pairs=as_pairs(_hashed(prepared), prepared.pairs.kind))


def _on_disk(max_edges: int, cleanup: ExitStack) -> DiskStore:
    cleanup.callback((store := DiskStore(max_edges)).close)
    return store


def _hashed(prepared: PreparedGraph) -> Any:
    return as_table(prepared.pairs, hash_vertices(prepared.edges, 0)[prepared.vertices])
