"""From batches of rows to `Edges`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import EDGE_TYPE, Edges
from minfer_ig.graphs.reading import Reading
from minfer_ig.graphs.type_names import sorted_names
from minfer_ig.inputs.arrays import folded, number_names, texts
from minfer_ig.inputs.attributes import declared_sides
from minfer_ig.inputs.files.batches import BATCH, merge_repeats
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options, with_place_of_options
from minfer_ig.inputs.files.rows import MAX_ISOLATED
from minfer_ig.inputs.files.suspects import notes_on_ids, notes_on_rows
from minfer_ig.inputs.files.threshold import (
    is_heavy,
    notes_on_mirrored,
    tally_mirrored,
    threshold_note,
)
from minfer_ig.inputs.ids import number_ids
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.runtime.memory import fits, require_memory
from minfer_ig.wording import counted, listed

# What numbering a row takes, and what igraph takes for it beside, in bytes.
ROW_BYTES, IGRAPH_ROW_BYTES = 80, 120

NO_DIRECTION = Message(
    "The file does not state a direction, so its edges were read as undirected: for arcs, give ",
    *("the file with ", Option("kind", "directed"), ", or read it with "),
    *(Option("directed", True), "."),
    in_print="",
)
TWO_ARCS = "The undirected edges among its arcs were read as two arcs each."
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
            # The first row stays apart, so that the graph is still known to have repeats.
            distinct = merge_repeats(pa.Table.from_batches([batch.slice(1)], BATCH))
            if 2 * len(distinct) < len(batch):
                merged = len(batch) - len(distinct) - 1
                found.tally["Merged as repeats while reading, to save memory: {}."] += merged
                table = pa.concat_tables([pa.Table.from_batches([batch.slice(0, 1)]), distinct])
                batch = table.combine_chunks().to_batches()[0]
        held.append(batch)
        rows += len(batch)
        require_memory(
            row_bytes * rows,
            f"Holding the file's first {counted(rows, 'row')}, repeats included,",
            "estimate its counts with approximate, which reads it in rounds; or merge its repeats "
            "with sample_file, where ",
            *(Option("p", 1), " keeps every edge."),
        )
    return pa.Table.from_batches(held, BATCH)


def assemble(table: pa.Table, options: Options, found: Findings, sort_names: bool = False) -> Edges:
    """Number the vertices of rows in the form `BATCH`, and `settle` the rest."""
    return settle(numbered(table, found, sort_names), table, options, found)[0]


def numbered(table: pa.Table, found: Findings, sort_names: bool = False) -> Edges:
    names, source, target = _number(table, _declared(found, len(table)), sort_names)
    return Edges(len(names), source, target, None, names)


def settle(
    edges: Edges, columns: Mapping[str, Any], options: Options, found: Findings
) -> tuple[Edges, Any]:
    """Settle direction, signs, types, the threshold and sides, and say what was assumed.

    `columns` are those of `BATCH` after the ids. The second result picks, from a value for each
    row given, the value for each edge.
    """
    notes = found.all_notes()
    edges, id_notes = _settle_vertices(edges, options, found, notes)
    directed = found.directed if options.directed is None else bool(options.directed)
    signs, undirected = (columns[name].to_numpy(False) for name in ("sign", "undirected"))
    signed = options.needs_signs or (
        options.looks_for_signs and (found.signs.certain or found.signs.any_negative)
    )
    edges = replace(edges, directed=directed, signs=signs if signed else None, record=found.record)
    edges = _with_types(edges, columns["type"], options, found)
    rows: Any = slice(None)
    if options.drop_unsigned and not signs.all():
        rows = np.flatnonzero(signs)
        edges = edges.take(rows)
    if options.min_weight is not None:
        weights = columns["weight"].to_numpy(False)
        summed = undirected | (not (directed or options.needs_arcs))
        found.mirrored = tally_mirrored(edges, weights[rows], summed[rows])
        notes += notes_on_mirrored(found.mirrored, options)
    if directed and undirected.any():
        notes += [TWO_ARCS] * (not options.both_ways)
        rows = np.arange(len(signs))[rows]
        back = np.flatnonzero(undirected[rows] & (edges.source != edges.target))
        edges, rows = _with_reversed(edges, back), np.append(rows, rows[back])
    if options.min_weight is not None:
        heavy = is_heavy(edges, weights[rows], options)
        edges, rows = _without_unused_types(edges.take(heavy)), np.arange(len(signs))[rows][heavy]
        notes.append(threshold_note(heavy, options))
    if directed is None and options.kind is None and len(edges.source) and not found.in_memory:
        notes.append(NO_DIRECTION)
    matters = options.needs_signs or (signed and found.signs.any_negative)
    if matters and found.signs.origin and options.sign is None:
        positive = "" if found.signs.any_negative else "; none is negative"
        notes.append(f"Signs were read from {found.signs.origin}{positive}.")
    notes += [*id_notes, *notes_on_rows(edges, options, found)]
    return replace(edges, notes=tuple(dict.fromkeys(map(with_place_of_options, notes)))), rows


def _settle_vertices(
    edges: Edges, options: Options, found: Findings, notes: list[str]
) -> tuple[Edges, list[str]]:
    """Merge the ids that are to be one, and give them their attributes. Also the notes on ids."""
    names, source, target = edges.names, edges.source, edges.target
    if found.in_memory:  # the other readers have trimmed their cells
        trimmed = pc.ascii_trim_whitespace(_texts_among(names))
        names, source, target = _merge(names, source, target, trimmed, "outer spaces", notes)
    if options.ignore_case:
        lower = folded(_texts_among(names))
        names, source, target = _merge(names, source, target, lower, "letter case", notes)
        if len(names) < edges.vertex_count and found.record.is_sample:
            notes.append(MERGED_SAMPLE)
    ids = names if isinstance(names, np.ndarray) else names.to_numpy(zero_copy_only=False)
    attributes = {
        name: list(map(given.get, ids)) for name, given in found.vertices.attributes.items()
    }
    sides = declared_sides(attributes)
    if found.vertices.two_mode and sides is None:
        sides = np.bincount(target, minlength=len(ids)) > 0
    edges = Edges(len(ids), source, target, None, ids, sides=sides, vertex_attributes=attributes)
    return edges, notes_on_ids(_texts_among(names), edges)


def _with_types(edges: Edges, types: Any, options: Options, found: Findings) -> Edges:
    """A file that has types unasked, as a sample may, keeps them only where signs are kept."""
    if unknown := [name for name in options.both_ways if name not in found.type_names]:
        present = listed([repr(name) for name in sorted_names(found.type_names)] or ["none"])
        raise InputError(
            *(Option("both_ways"), f" names the type {unknown[0]!r}, which no edge has: "),
            f"choose from those that there are ({present}).",
        )
    is_typed = options.edge_types is not None or types.null_count < len(types)
    attribute, has_threshold = EDGE_TYPE if is_typed else None, options.min_weight is not None
    reading = Reading(options.edge_types, attribute, options.both_ways, has_threshold)
    edges = replace(edges, reading=reading)
    if options.edge_types is None and not (options.keep_signs and is_typed):
        return edges
    if types.null_count:
        raise InputError("Only some of the files have edge types: pass those on their own.")
    names = sorted_names(pc.unique(types).to_pylist())
    codes = pc.index_in(types, texts(names)).to_numpy(False).astype(np.int64)
    return replace(edges, edge_types=codes, edge_type_names=names)


def _without_unused_types(edges: Edges) -> Edges:
    if edges.edge_types is None:
        return edges
    used, codes = np.unique(edges.edge_types, return_inverse=True)
    names = tuple(edges.edge_type_names[code] for code in used)
    return replace(edges, edge_types=codes, edge_type_names=names)


def _with_reversed(edges: Edges, rows: np.ndarray) -> Edges:
    """All the rows, and then these once more, the other way."""
    source = np.append(edges.source, edges.target[rows])
    target = np.append(edges.target, edges.source[rows])
    doubled = edges.take(np.append(np.arange(len(edges.source)), rows))
    return replace(doubled, source=source, target=target)


def _declared(found: Findings, rows: int) -> pa.Array:
    if found.vertices.names is not None:
        return found.vertices.names
    if found.vertices.numbered > MAX_ISOLATED + 2 * rows:
        found.notes.append(
            f"Of {found.vertices.numbered:,} declared vertices, those with no edge were left out."
        )
        return texts([])
    return number_names(np.arange(found.vertices.numbered) + found.vertices.first_number)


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
