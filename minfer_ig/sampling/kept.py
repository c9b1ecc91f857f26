"""The rows that a hash sample has kept so far, in memory that follows the sample."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.files.assembly import assemble
from minfer_ig.graphs.files.options import Options
from minfer_ig.graphs.files.reading import BATCH, read_batches
from minfer_ig.graphs.files.rows import Findings
from minfer_ig.graphs.files.text import Span
from minfer_ig.sampling.hashing import HashSampler

LEAST_ROWS_TO_MERGE = 100_000
REPEATS = "Merged as repeats of an edge in the sample: {}."


@dataclass
class Kept:
    """Rows in the form `BATCH`. Repeats are merged whenever the rows have doubled."""

    tables: list[pa.Table] = field(default_factory=list)
    held: int = 0
    distinct: int = 0  # as of the last merge

    def add(self, table: pa.Table) -> None:
        if len(table):
            self.tables.append(table)
            self.held += len(table)
        if self.held > max(2 * self.distinct, LEAST_ROWS_TO_MERGE):
            self.tables = [_distinct(self.table())]
            self.held = self.distinct = len(self.tables[0])
        elif len(self.tables) > 256:  # a long, thinly sampled stream gives very many small ones
            self.tables[1:] = [pa.concat_tables(self.tables[1:]).combine_chunks()]

    def table(self) -> pa.Table:
        return pa.concat_tables([BATCH.empty_table(), *self.tables])


def sample_part(
    path: Any,
    sampler: HashSampler,
    options: Options,
    kept: Kept,
    span: Span | None = None,
    tell: Callable[[int], object] | None = None,
) -> Findings:
    """Add the sample of a file, or of a span of it, to `kept`. `tell` hears the bytes read."""
    found = Findings()

    def keep(source: pa.Array, target: pa.Array) -> np.ndarray:
        for seed, p in found.record.seeds:
            if not HashSampler(p, seed=seed).keep(source, target).all():
                raise _altered(seed, p)
        return sampler.keep(source, target)

    for batch, bytes_read in read_batches(path, options, found, span, keep):
        found.tally[REPEATS] += len(batch)  # less the edges that remain, in the end
        kept.add(pa.Table.from_batches([batch]))
        if tell:
            tell(bytes_read)
    return found


def as_sample(kept: Kept, options: Options, found: Findings) -> Edges:
    """Each edge once, in an order that does not depend on how the work was split."""
    table = kept.table()
    directed = bool(found.directed if options.directed is None else options.directed)
    source, target = table["source"], table["target"]
    # Where direction is dropped, or an edge has none, its ends go in order.
    turn = pc.and_(pc.greater(source, target), table["undirected"] if directed else True)
    table = table.set_column(0, "source", pc.if_else(turn, target, source))
    table = table.set_column(1, "target", pc.if_else(turn, source, target))
    merged = _one_row_an_edge(table, directed, found)
    found.tally[REPEATS] -= len(merged)
    found.vertices, found.numbered = None, 0
    if found.directed is None and options.directed is None:
        found.directed = False
        found.notes.append(
            "The file does not state a direction, so the sample is undirected: "
            "to keep arcs, take it with directed=True."
        )
    order = [(name, "ascending") for name in ("source", "target", "undirected")]
    return assemble(merged.sort_by(order), options, found)


def _distinct(table: pa.Table) -> pa.Table:
    return table.group_by(BATCH.names, use_threads=False).aggregate([]).select(BATCH.names)


def _one_row_an_edge(table: pa.Table, directed: bool, found: Findings) -> pa.Table:
    """An edge is negative if any of its rows is, and has no sign only if none has one."""
    if not directed:
        table = table.set_column(3, "undirected", pa.repeat(False, len(table)))
    groups = table.group_by(["source", "target", "undirected"], use_threads=False)
    edges = groups.aggregate([("sign", "min"), ("sign", "max")])
    least, most = edges["sign_min"].to_numpy(), edges["sign_max"].to_numpy()
    if found.plainly_signed or found.any_negative:
        for note, cases in {
            "Given both signs, and so taken as negative: {}.": (least < 0) & (most > 0),
            "Given no sign, but taking that of a repeat: {}.": (least != most)
            & (least * most == 0),
        }.items():
            found.tally[note] += int(cases.sum())
    signs = most.copy()
    signs[least < 0] = -1
    return pa.table([edges["source"], edges["target"], signs, edges["undirected"]], schema=BATCH)


def _altered(seed: int, p: float) -> InputError:
    """Samples under one seed are nested only while the ids stay as they were."""
    return InputError(
        f"it records a hash sample at p={p} with seed {seed}, but holds pairs "
        "that this does not keep: its ids or rows were changed. Use sample_edges, which draws at "
        "random."
    )
