"""From batches of rows to `Edges`."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.attributes import declared_sides
from minfer_ig.inputs.files.batches import BATCH
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import MAX_ISOLATED, Findings, folded, number_names, texts
from minfer_ig.inputs.files.suspects import notes_on_ids, notes_on_rows
from minfer_ig.inputs.ids import number_ids
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.runtime.memory import fits, require_memory
from minfer_ig.wording import counted

# What numbering a row takes, and what igraph takes for it beside, in bytes.
ROW_BYTES, IGRAPH_ROW_BYTES = 80, 120

NO_DIRECTION = Message(
    "The file does not state a direction, so its edges were read as undirected: for arcs, pass ",
    *(Option("kind", "directed"), " or ", Option("directed", True), "."),
    in_print="",
)
MERGED_SAMPLE = WarningNote(
    "Vertices were merged after the sample was taken, so its p no longer describes it: sample "
    "the original file with ",
    *(Option("ignore_case", True), "."),
    in_print="Vertices were merged after the sample was taken, which biases the estimates.",
)


def collect(batches: Iterable[pa.RecordBatch], options: Options, found: Findings) -> pa.Table:
    """All the rows, if they fit in memory. Where they are only to be counted, repeats make room."""
    row_bytes = ROW_BYTES + IGRAPH_ROW_BYTES * options.keep_signs
    held: list[pa.RecordBatch] = []
    rows = 0
    for batch in batches:
        if not options.keep_signs and not fits(4 * row_bytes * rows):
            table = pa.Table.from_batches([batch])
            distinct = table.group_by(BATCH.names, use_threads=False).aggregate([])
            if 2 * len(distinct) < len(batch):
                # One repeat stays, so that the graph is still known to have them.
                merged = len(batch) - len(distinct) - 1
                found.tally["Merged as repeats while reading, to save memory: {}."] += merged
                table = pa.concat_tables([distinct.select(BATCH.names), table.take([0])])
                batch = table.combine_chunks().to_batches()[0]
        held.append(batch)
        rows += len(batch)
        require_memory(
            row_bytes * rows,
            f"Holding the file's first {counted(rows, 'row')}, repeats included,",
            "take a sample of the file, which merges its repeats and needs memory only for the "
            "edges that it keeps. With ",
            *(Option("p", 1), " it keeps them all."),
        )
    return pa.Table.from_batches(held, BATCH)


def assemble(table: pa.Table, options: Options, found: Findings, sort_names: bool = False) -> Edges:
    """Number the vertices of rows in the form `BATCH`, and `settle` the rest."""
    names, source, target = _number(table, _declared(found, len(table)), sort_names)
    edges = Edges(len(names), source, target, None, names, table["sign"].to_numpy())
    return settle(edges, table["undirected"].to_numpy(), options, found)[0]


def settle(
    edges: Edges, undirected: np.ndarray | None, options: Options, found: Findings
) -> tuple[Edges, Any]:
    """Settle direction, signs and sides, and say what was assumed.

    The second result picks, from a value for each row given, the value for each edge.
    """
    notes, names, source, target = found.all_notes(), edges.names, edges.source, edges.target
    signs: Any = edges.signs
    rows: Any = slice(None)
    if found.in_memory:  # the other readers have trimmed their cells
        trimmed = pc.ascii_trim_whitespace(_texts_among(names))
        names, source, target = _merge(names, source, target, trimmed, "outer spaces", notes)
    if options.ignore_case:
        lower = folded(_texts_among(names))
        names, source, target = _merge(names, source, target, lower, "letter case", notes)
        if len(names) < edges.vertex_count and found.record.is_sample:
            notes.append(MERGED_SAMPLE)
    notes_after = notes_on_ids(_texts_among(names))
    ids = names if isinstance(names, np.ndarray) else names.to_numpy(zero_copy_only=False)
    attributes = {name: list(map(given.get, ids)) for name, given in found.attributes.items()}
    sides = declared_sides(attributes)
    if found.two_mode and sides is None:
        sides = np.bincount(target, minlength=len(ids)) > 0
    directed = found.directed if options.directed is None else bool(options.directed)
    if options.drop_unsigned and not signs.all():
        rows = np.flatnonzero(signs)
        source, target = source[rows], target[rows]
    if directed and undirected is not None and undirected.any():
        notes.append("The undirected edges among its arcs were read as two arcs each.")
        rows = np.arange(len(signs))[rows]
        back = undirected[rows] & (source != target)
        source, target = np.append(source, target[back]), np.append(target, source[back])
        rows = np.append(rows, rows[back])
    if directed is None and options.kind is None and len(source) and not found.in_memory:
        notes.append(NO_DIRECTION)
    signed = options.needs_signs or (
        options.looks_for_signs and (found.plainly_signed or found.any_negative)
    )
    if signed and found.sign_index and options.sign is None:
        positive = "" if found.any_negative else "; none is negative"
        notes.append(f"Signs were read from {found.sign_index}{positive}.")
    edges = Edges(
        vertex_count=len(ids),
        source=source,
        target=target,
        directed=directed,
        names=ids,
        signs=signs[rows] if signed else None,
        record=found.record,
        sides=sides,
        vertex_attributes=attributes,
    )
    notes += [*notes_after, *notes_on_rows(edges, options, found)]
    return replace(edges, notes=tuple(dict.fromkeys(notes))), rows


def _declared(found: Findings, rows: int) -> pa.Array:
    if found.vertices is not None:
        return found.vertices
    if found.numbered > MAX_ISOLATED + 2 * rows:
        found.notes.append(
            f"Of {found.numbered:,} declared vertices, those with no edge were left out."
        )
        return texts([])
    return number_names(np.arange(found.numbered) + found.first_number)


def _number(
    table: pa.Table, declared: pa.Array, sort_names: bool
) -> tuple[pa.Array, np.ndarray, np.ndarray]:
    ids = pa.chunked_array([declared, *table["source"].chunks, *table["target"].chunks])
    if not len(ids):
        return declared, np.empty(0, np.int64), np.empty(0, np.int64)
    if _are_plain_integers(ids):  # which are numbered several times faster than text
        numbers, integers = number_ids(ids.cast(pa.int64()).to_numpy())
        names = number_names(integers)
    else:
        coded = ids.dictionary_encode().chunks
        numbers = np.concatenate([chunk.indices.to_numpy() for chunk in coded])
        names = coded[-1].dictionary
        if sort_names:
            order = pc.sort_indices(names).to_numpy()
            names, numbers = names.take(order), np.argsort(order)[numbers]
    source, target = numbers[len(declared) :].astype(np.int64).reshape(2, -1)
    return names, source, target


def _are_plain_integers(ids: pa.ChunkedArray) -> bool:
    """Whether each id is the usual spelling of an int64: 7, but not 007."""
    if not pc.all(pc.ascii_is_decimal(ids)).as_py():
        return False
    lengths = pc.binary_length(ids).to_numpy()
    return lengths.max() < 19 and not (pc.starts_with(ids, "0").to_numpy() & (lengths > 1)).any()


def _texts_among(names: Any) -> pa.Array:
    """The ids as text, unless they are an array of numbers."""
    if isinstance(names, pa.Array):
        return names
    if names.dtype != object:
        return texts([])
    try:
        return texts(names)
    except (pa.ArrowException, UnicodeError):
        return texts([str(name).encode(errors="replace") for name in names])


def _merge(
    names: Any, source: np.ndarray, target: np.ndarray, keys: pa.Array, how: str, notes: list[str]
) -> tuple[Any, np.ndarray, np.ndarray]:
    """Ids that have the same key become one, under the first of their spellings."""
    codes = keys.dictionary_encode().indices.to_numpy().astype(np.int64)
    first = np.unique(codes, return_index=True)[1]
    if len(first) == len(codes):
        return names, source, target
    merged = counted(len(codes) - len(first), "id")
    notes.append(f"Merged with another that differs only in {how}: {merged}.")
    return names.take(first), codes[source], codes[target]
