"""The hash sample of files and streams, in memory that follows the sample.

Samples under one seed are nested as the rate halves. So a sample that outgrows `max_edges` halves
its rate and drops what no longer passes: adaptive sampling (Flajolet, Computing 43, 1990). It ends
as the plain sample at the highest of p, p/2, p/4, … that fits, whatever the order of the rows.
"""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.files.assembly import numbered, settle
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.reading import Keep
from minfer_ig.messages import Message, Option
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.hashing import count_distinct, hash_ids, hash_pairs
from minfer_ig.sampling.resampling import (
    check_joinable,
    check_rows,
    check_same_unit,
    common_rate,
    record_after,
)
from minfer_ig.sampling.sampler import HashSampler, design_for
from minfer_ig.sampling.scanning import COPIES, ROWS, Sink, join_findings, merge_copies, scan_files
from minfer_ig.wording import counted

MIN_ROWS_TO_TIDY = 100_000  # a few megabytes, which are not worth the time
MAX_TABLES = 256  # a long, thinly sampled stream gives very many small ones

UNDIRECTED = Message(
    "The file does not state a direction, so the sample is undirected: to keep arcs, take it with ",
    *(Option("directed", True), "."),
    in_print="",
)


def sample_files(
    paths: list[Any], sampler: HashSampler, options: Options, max_edges: float, workers: Workers
) -> Edges:
    """The one sample of all these files and streams."""
    sample = HashSample(options, sampler, max_edges)
    files = scan_files(paths, sample, workers)
    for name, found in files:
        check_same_unit(name, found.record, found.directed, design_for(sampler))
    if max_edges < math.inf:
        sample.tidy()
    sample.thin(common_rate([found.record for _, found in files], sample.sampler))
    # Pairs were counted so far. With arcs or types there may be more edges than pairs.
    while len((edges := _finish(sample, files)).source) > max_edges:
        sample.thin(sample.sampler.p / 2)
    return edges


@dataclass
class HashSample(Sink):
    """The rows that a sampler keeps. They are tidied whenever they have grown enough."""

    options: Options
    sampler: HashSampler
    max_edges: float
    tables: list[pa.Table] = field(default_factory=list)
    held: int = 0
    due: float = 0  # the rows at which to tidy next

    def fresh(self) -> "HashSample":
        return HashSample(self.options, self.sampler, self.max_edges)

    def chooser(self, found: Findings) -> Keep:
        def keep(source: pa.Array, target: pa.Array) -> np.ndarray:
            check_rows(found.record, source, target, self.sampler.seed, self.options.ignore_case)
            return self.sampler.keep(source, target)

        return keep

    def add(self, rows: pa.Table) -> None:
        self.tables.append(rows)
        self.held += len(rows)
        if self.held > max(self.due, MIN_ROWS_TO_TIDY):
            self.tidy()
        elif len(self.tables) > MAX_TABLES:
            self.tables[1:] = [pa.concat_tables(self.tables[1:]).combine_chunks()]

    def absorb(self, other: "HashSample") -> None:
        """What was too much for a part is too much for the whole, so the lower rate prevails."""
        self.thin(other.sampler.p)
        other.thin(self.sampler.p)
        self.add(other.table())

    def table(self) -> pa.Table:
        return pa.concat_tables([ROWS.empty_table(), *self.tables])

    def thin(self, p: float) -> None:
        """Go down to this rate, if it is lower."""
        if p < self.sampler.p:
            self.sampler, rows = replace(self.sampler, p=p), self.table()
            self._hold(rows.filter(design_for(self.sampler).keeps_hashed(*self._hashes(rows))))

    def tidy(self) -> None:
        """Halve the rate until the distinct pairs fit, and merge the repeats if they are many."""
        rows = self.table()
        u, v = self._hashes(rows)
        while (pairs := count_distinct(hash_pairs(u, v))) > self.max_edges:
            self.sampler = replace(self.sampler, p=self.sampler.p / 2)
            kept = design_for(self.sampler).keeps_hashed(u, v)
            rows, u, v = rows.filter(kept), u.compress(kept), v.compress(kept)
        self._hold(merge_copies(rows) if len(rows) > 2 * pairs else rows)
        # Growth by a factor keeps the work linear. Just past the budget, few rows are held in vain.
        self.due = max(1.5 * self.held, min(4 * self.held, 1.1 * self.max_edges))

    def _hashes(self, rows: pa.Table) -> list[np.ndarray]:
        return [hash_ids(rows[name], self.sampler.seed) for name in ("source", "target")]

    def _hold(self, rows: pa.Table) -> None:
        is_scattered = rows[COPIES].num_chunks > MAX_TABLES
        self.tables, self.held = [rows.combine_chunks() if is_scattered else rows], len(rows)


def _finish(sample: HashSample, files: list[tuple[str, Findings]]) -> Edges:
    """Each edge once, in an order that does not depend on how the work was split."""
    options, table = sample.options, sample.table()
    files = [(name, _sampled_again(found, sample.sampler)) for name, found in files]
    check_joinable([(name, found.record) for name, found in files])
    found = join_findings(files, options)
    if not options.needs_signs:  # rows that were held for a while must leave no trace
        found.signs.any_negative = bool(pc.any(pc.less(table["sign"], 0)).as_py())
    if found.directed is None and options.directed is None:
        found.directed = False
        found.notes.append(UNDIRECTED)
    edges, rows = settle(numbered(table, found, sort_names=True), table, options, found)
    edges = _merge_repeats(edges)
    repeats = int(table[COPIES].to_numpy()[rows].sum()) - len(edges.source)
    if repeats and not (edges.directed and pc.any(table["undirected"]).as_py()):
        note = f"Merged as repeats of an edge in the sample: {counted(repeats, 'row')}."
        edges = replace(edges, notes=(*edges.notes, note))
    return edges


def _sampled_again(found: Findings, sampler: HashSampler) -> Findings:
    """A file's findings, with the record of its sample."""
    earlier, notes = found.record, list(found.notes)
    record = record_after(earlier, design_for(sampler), sampler.seed)
    if earlier.is_sample and record.rate != earlier.rate:
        nested = ", as samples under one seed are nested" * (sampler.seed in dict(earlier.seeds))
        notes.append(
            f"A sample at p = {earlier.rate:g} was sampled again, which gave "
            f"p = {record.rate:g}{nested}."
        )
    return replace(found, record=record, notes=notes)


def _merge_repeats(edges: Edges) -> Edges:
    """An edge is negative if any of its rows is, and has no sign only if none has one."""
    u, v = edges.source, edges.target
    if not edges.directed:
        u, v = np.minimum(u, v), np.maximum(u, v)
    keys = u * edges.vertex_count + v
    if edges.edge_types is not None:  # numbered first, so that the key fits 64 bits
        keys = np.unique(keys, return_inverse=True)[1] * len(edges.edge_type_names)
        keys += edges.edge_types
    _, first_row, edge_of_row = np.unique(keys, return_index=True, return_inverse=True)
    merged = replace(edges, source=u, target=v).take(first_row)
    if edges.signs is None:
        return merged
    seen = np.zeros((3, len(first_row)), bool)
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
    return replace(merged, signs=signs, notes=(*edges.notes, *notes))
