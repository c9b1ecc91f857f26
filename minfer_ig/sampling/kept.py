"""The rows that a hash sample has kept so far, in memory that follows the sample."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.files.assembly import assemble
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.reading import BATCH, read_batches
from minfer_ig.inputs.files.rows import Findings
from minfer_ig.inputs.files.text import Span
from minfer_ig.sampling.hashing import HashSampler
from minfer_ig.wording import counted

LEAST_ROWS_TO_MERGE = 100_000
KEPT = "kept"  # the tally of rows that the hash kept, repeats included


@dataclass
class Kept:
    """Rows in the form `BATCH`. Repeats are merged whenever the rows have grown fourfold."""

    tables: list[pa.Table] = field(default_factory=list)
    held: int = 0
    distinct: int = 0  # as of the last merge

    def add(self, table: pa.Table) -> None:
        if len(table):
            self.tables.append(table)
            self.held += len(table)
        if self.held > max(4 * self.distinct, LEAST_ROWS_TO_MERGE):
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
        found.tally[KEPT] += len(batch)
        kept.add(pa.Table.from_batches([batch]))
        if tell:
            tell(bytes_read)
    return found


def as_sample(kept: Kept, options: Options, found: Findings) -> Edges:
    """Each edge once, in an order that does not depend on how the work was split."""
    rows_kept = found.tally.pop(KEPT, 0)
    found.vertices, found.numbered = None, 0
    if found.directed is None and options.directed is None:
        found.directed = False
        found.notes.append(
            "The file does not state a direction, so the sample is undirected: "
            "to keep arcs, take it with directed=True."
        )
    table = kept.table()
    edges = _merged(assemble(table, options, found, sort_names=True))
    doubled = edges.directed and pc.any(table["undirected"]).as_py()
    if (repeats := rows_kept - len(edges.source)) and not doubled:
        note = f"Merged as repeats of an edge in the sample: {counted(repeats, 'row')}."
        edges = replace(edges, notes=(*edges.notes, note))
    return edges


def _distinct(table: pa.Table) -> pa.Table:
    return table.group_by(BATCH.names, use_threads=False).aggregate([]).select(BATCH.names)


def _merged(edges: Edges) -> Edges:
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


def _altered(seed: int, p: float) -> InputError:
    """Samples under one seed are nested only while the ids stay as they were."""
    return InputError(
        f"it records a hash sample at p={p} with seed {seed}, but holds pairs "
        "that this does not keep: its ids or rows were changed. Use sample_edges, which draws at "
        "random."
    )
