"""From batches of rows to `Edges`."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.attributes import declared_sides
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import MAX_ISOLATED, Findings, as_mask, number_names, texts
from minfer_ig.inputs.ids import number_ids
from minfer_ig.wording import listed

PLACEHOLDERS = ("-", "?", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None")


def assemble(table: pa.Table, options: Options, found: Findings, sort_names: bool = False) -> Edges:
    """Number the vertices, settle direction and signs, and say what was assumed."""
    notes = found.all_notes()
    listed_rows = len(table)
    directed = found.directed if options.directed is None else bool(options.directed)
    if directed and (undirected := table.filter(table["undirected"])):
        notes.append("The undirected edges among its arcs were read as two arcs each.")
        undirected = undirected.filter(pc.not_equal(undirected["source"], undirected["target"]))
        swapped = undirected.select([1, 0, 2, 3]).rename_columns(table.column_names)
        table = pa.concat_tables([table, swapped])
    if directed is None and options.kind is None and len(table):
        notes.append(
            "The file does not state a direction, so its edges were read as undirected: "
            "for arcs, pass kind='directed' or directed=True."
        )
    names, source, target = _number(table, _declared(found, len(table), notes), sort_names)
    signed = options.needs_signs or (
        options.looks_for_signs and (found.plainly_signed or found.any_negative)
    )
    if signed and found.sign_place and options.sign is None:
        positive = "" if found.any_negative else "; none is negative"
        notes.append(f"Signs were read from {found.sign_place}{positive}.")
    ids = names.to_numpy(zero_copy_only=False)
    attributes = {name: list(map(given.get, ids)) for name, given in found.attributes.items()}
    sides = declared_sides(attributes)
    if found.two_mode and sides is None:
        sides = np.bincount(target[:listed_rows], minlength=len(ids)) > 0
    return Edges(
        vertex_count=len(names),
        source=source,
        target=target,
        directed=directed,
        names=ids,
        sides=sides,
        vertex_attributes=attributes,
        signs=table["sign"].to_numpy() if signed else None,
        record=found.record,
        notes=tuple(dict.fromkeys([*notes, *_doubts_about(names)])),
    )


def _declared(found: Findings, rows: int, notes: list[str]) -> pa.Array:
    if found.vertices is not None:
        return found.vertices
    if found.numbered > MAX_ISOLATED + 2 * rows:
        notes.append(f"Of {found.numbered:,} declared vertices, those with no edge were left out.")
        return texts([])
    return number_names(np.arange(1, found.numbered + 1))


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


def _doubts_about(names: pa.Array) -> list[str]:
    """Ids are taken to the letter. Say where that may not be what was meant."""
    worded = ~as_mask(pc.ascii_is_decimal(names))
    if not worded.any():
        return []
    doubts = []
    if 5 * worded.sum() <= len(names) and worded.sum() <= 20:
        strays = listed([repr(name) for name in pc.filter(names, worded).to_pylist()])
        doubts.append(f"The ids are numbers, except {strays}: see whether those rows are edges.")
    if placeholders := names.filter(pc.is_in(names, texts(PLACEHOLDERS))).to_pylist():
        doubts.append(
            f"Read as the name of a vertex, not as a missing value: "
            f"{listed(sorted(map(repr, placeholders)))}."
        )
    folded = pc.utf8_trim_whitespace(pc.utf8_lower(pc.utf8_normalize(names, "NFKC")))
    if as_mask(pc.ends_with(folded, ".0")).any():
        folded = pc.replace_substring_regex(folded, r"^(\d+)\.0$", r"\1")
    codes = folded.dictionary_encode().indices.to_numpy()
    if (alike := np.flatnonzero(np.bincount(codes) > 1)).size:
        example = pc.filter(names, codes == alike[0]).to_pylist()[:2]
        doubts.append(
            "Ids that differ only in letter case, spacing or spelling of the same characters "
            f"stay distinct, such as {example[0]!r} and {example[1]!r}."
        )
    return doubts
