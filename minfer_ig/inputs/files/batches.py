"""From the rows that a reader gives to batches of edges whose signs have been read and checked."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.type_names import is_missing, type_name
from minfer_ig.inputs.arrays import as_mask, as_numbers, texts
from minfer_ig.inputs.edge_types import NO_TYPE
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Rows, bad_line, excerpt
from minfer_ig.inputs.signs import is_dash, shows_plus, signs_or_zero
from minfer_ig.inputs.tables.values import spelt
from minfer_ig.messages import Option, WarningNote
from minfer_ig.wording import shortened

# A sign is 0 where there is none. An undirected edge in a directed graph is two arcs. Types and
# weights are null unless they are read.
BATCH = pa.schema(
    {
        "source": pa.string(),
        "target": pa.string(),
        "sign": pa.int8(),
        "undirected": pa.bool_(),
        "type": pa.string(),
        "weight": pa.float64(),
    }
)
TYPES_SHOWN = 20
_COMMA_IN_DOUBT = r"^[-+]?[1-9]\d{0,2},\d{3}$"

DASHES = "Holding a dash in place of a value, and so no sign: {}."
LATE_PLUS = WarningNote(
    "Dashes were taken as missing values, but a + stands further down: if they are signs, "
    "name their column 'sign'.",
    in_print="Dashes in the input were taken as missing values, though they may be signs.",
)


def tally(rows: int, undirected: np.ndarray | None, found: Findings) -> None:
    """Count a batch's rows. One arc among them makes the graph directed."""
    found.rows += rows
    if undirected is not None and rows:
        found.directed = bool(found.directed) or not undirected.all()


def as_batch(rows: Rows, options: Options, found: Findings) -> pa.RecordBatch:
    def ids_of(row: int) -> list[str]:
        return [rows.source[row].as_py(), rows.target[row].as_py()]

    columns = [rows.source, rows.target, *read_attributes(rows, ids_of, options, found).values()]
    batch = pa.record_batch(columns, schema=BATCH)
    return batch.filter(pc.not_equal(batch["sign"], 0)) if options.drop_unsigned else batch


def read_attributes(
    rows: Rows, ids_of: Callable[[int], Sequence[Any]], options: Options, found: Findings
) -> dict[str, pa.Array]:
    """The columns of `BATCH` after the ids, read and checked."""
    count = len(rows.lines)
    for option, name in options.attributes.items():
        if count and getattr(rows, option) is None:
            raise InputError(
                "its edges have no such attribute as ", Option(option, name), ": leave that out."
            )
    signs = read_signs(rows.values, rows.lines, ids_of, options, found)
    types, weights = pa.nulls(count, pa.string()), pa.nulls(count, pa.float64())
    if rows.edge_types is not None:
        types = _read_types(rows.edge_types, rows.lines, options, found)
    if rows.weight is not None and options.weight is not None:
        weights = _read_weights(rows.weight, rows.lines)
    elif options.min_weight is not None:
        weights = pa.array(np.ones(count))
    undirected = rows.undirected
    if undirected is None:
        undirected = np.full(count, found.directed is False)
    if options.both_ways:
        undirected = undirected | as_mask(pc.is_in(types, texts(options.both_ways)))
    return dict(
        zip(BATCH.names[2:], (pa.array(signs), pa.array(undirected), types, weights), strict=True)
    )


def merge_repeats(table: pa.Table) -> pa.Table:
    """Rows in the form `BATCH`, each once, with the total weight of its repeats."""
    keys = [name for name in BATCH.names[:-1] if table[name].null_count < len(table)]
    if not keys:
        return table
    merged = table.group_by(keys, use_threads=False).aggregate([("weight", "sum")])
    types = merged["type"] if "type" in keys else pa.nulls(len(merged), pa.string())
    return pa.table([*merged.select(keys[:4]).columns, types, merged["weight_sum"]], schema=BATCH)


def _read_types(cells: pa.Array, lines: np.ndarray, options: Options, found: Findings) -> pa.Array:
    coded = cells.dictionary_encode()
    names = [None if is_missing(v) else type_name(v) for v in coded.dictionary.to_pylist()]
    types = texts(names).take(coded.indices)
    if types.null_count:
        raise bad_line(lines[np.argmax(as_mask(types.is_null()))], f"the edge {NO_TYPE}")
    for name in filter(None, names):
        if len(found.type_names) < TYPES_SHOWN or name in options.both_ways:
            found.type_names.add(name)
    return types


def _read_weights(cells: pa.Array, lines: np.ndarray) -> pa.Array:
    weights = as_numbers(cells)
    wrong = ~np.isfinite(weights)
    if pa.types.is_string(cells.type):  # 1,200 is a thousand times more in some lands than others
        wrong |= as_mask(pc.match_substring_regex(cells.fill_null(""), _COMMA_IN_DOUBT))
    if wrong.any():
        row = int(np.argmax(wrong))
        raise bad_line(
            lines[row],
            f"the weight {excerpt(spelt(cells[row].as_py()))} is not a plain number: write it as "
            "one, such as 1200 or 1.2, or remove the row.",
        )
    return pa.array(weights)


def read_signs(
    values: pa.Array | None,
    lines: np.ndarray,
    ids_of: Callable[[int], Sequence[Any]],
    options: Options,
    found: Findings,
) -> np.ndarray:
    """1, -1 or 0 for each row. A 0 is an error if signs are needed and it is not to be dropped."""
    signs = np.zeros(len(lines), np.int8)
    if values is not None and options.looks_for_signs:
        signs = _signs(values, found)
        found.signs.any_negative |= bool((signs < 0).any())
    elif options.needs_signs and len(lines):
        raise InputError(
            "no signs were found in it: name their column or attribute with ",
            *(Option("sign"), ", or count another kind of motif."),
        )
    if not options.needs_signs or signs.all():
        return signs
    if options.drop_unsigned:
        found.tally["Dropped for want of a sign: {}."] += int((signs == 0).sum())
        return signs
    row = int(np.argmin(signs != 0))
    source, target = map(shortened, ids_of(row))
    given = None if values is None else values[row].as_py()
    raise bad_line(
        lines[row],
        f"the sign of the edge {source} – {target} is "
        f"{excerpt('' if given is None else str(given))}, neither positive nor negative: give it "
        "a sign, or drop such rows by reading it with ",
        *(Option("drop_unsigned", True), "."),
    )


def check_arcs(name: str, options: Options, found: Findings) -> None:
    """Refuse to take arcs from an input that says it has none."""
    if options.needs_arcs and found.directed is False:
        asking = (
            Option("both_ways") if options.both_ways else Option("kind", options.kind or "directed")
        )
        raise InputError(
            f"{name} says that its edges are undirected, so it holds no arcs: leave out ",
            *(Option("directed", True), " and ", asking),
            *(". A sample keeps its arcs only if it is taken with ", Option("directed", True), "."),
        )


def _signs(values: pa.Array, found: Findings) -> np.ndarray:
    try:
        return signs_or_zero(values.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False))
    except pa.ArrowInvalid:
        coded = values.fill_null("").dictionary_encode()
    numbers, codes = as_numbers(coded.dictionary), coded.indices.to_numpy()
    signs, worded = signs_or_zero(numbers), np.flatnonzero(np.isnan(numbers))
    words = coded.dictionary.take(worded).to_pylist()
    signs[worded] = signs_or_zero(words)
    if not found.signs.dashes_count and shows_plus(words):
        if found.tally[DASHES]:
            found.notes.append(LATE_PLUS)
        found.signs.dashes_count = True
    if not found.signs.dashes_count and (dashes := worded[list(map(is_dash, words))]).size:
        signs[dashes] = 0
        found.tally[DASHES] += int(np.isin(codes, dashes).sum())
    return signs[codes]
