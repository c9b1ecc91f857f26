"""What a graph shows, once it is read, of a reading that may not be what was meant."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.arrays import as_mask, folded, texts
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import ROUNDED, SHEET_ERRORS, digits_lost, excerpt
from minfer_ig.inputs.tables.matrix import is_symmetric
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.wording import listed

PLACEHOLDERS = ("-", "?", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", *SHEET_ERRORS)
SPREADSHEET_DIGITS = 15  # those after them become zeros
# Past this fraction of the edges at ids that are nearly alike, the note is a warning. A few slips
# of the pen stay below it, and a table that spells a factor apart from its gene is far above.
MOST_AT_TWINS = 0.05

SYMMETRIC = Message(
    "The matrix is symmetric, though its file says 'general', which is read as arcs: for "
    "undirected edges, pass ",
    *(Option("kind", "undirected"), " or ", Option("directed", False), "."),
    in_print="",
)


def notes_on_rows(edges: Edges, options: Options, found: Findings) -> list[str]:
    source, target = edges.source, edges.target
    notes: list[str] = []
    if found.general_matrix and options.directed is None and (source != target).any():
        signs = np.ones(len(source)) if edges.signs is None else edges.signs
        notes += [SYMMETRIC] * is_symmetric(source, target, signs)
    if found.table.zeros is not None and not options.drop_unsigned and _lists_all_pairs(edges):
        notes.append(
            WarningNote(
                "The table lists every pair, and each row was read as an edge: if a 0 means no "
                "edge, read it with ",
                *(Option("sign", found.table.zeros), " and ", Option("drop_unsigned", True), "."),
                in_print="Every pair in the input was read as an edge, whatever its value.",
            )
        )
    guessed = found.table.other_reading and len(source) and not found.record.is_sample
    if guessed and not _has_wedge(source[:1000], target[:1000]) and not _has_wedge(source, target):
        notes.append(
            WarningNote(
                "No two edges meet, so the table may have been misread. ",
                found.table.other_reading or "",
                in_print="No two edges of the input meet, so it may have been misread.",
            )
        )
    return notes


def notes_on_ids(names: pa.Array, edges: Edges) -> list[str]:
    """Ids are taken to the letter. Say where that may not be what was meant."""
    worded = ~as_mask(pc.ascii_is_decimal(names))
    if not worded.any():
        return _notes_on_long_numbers(names)
    notes: list[str] = []
    if rounded := names.filter(pc.match_substring_regex(names, f"^(?:{ROUNDED})$")).to_pylist():
        if len(rounded) == worded.sum():
            raise InputError("In the ids, ", digits_lost(rounded[0]))
        notes.append(_warning("In the ids, ", digits_lost(rounded[0])))
    if 5 * worded.sum() <= len(names) and worded.sum() <= 20:
        strays = listed([excerpt(name) for name in pc.filter(names, worded).to_pylist()])
        notes.append(
            _warning(f"The ids are numbers, except {strays}: see whether those rows are edges.")
        )
    if placeholders := names.filter(pc.is_in(names, texts(PLACEHOLDERS))).to_pylist():
        shown = listed(sorted(map(repr, placeholders)))
        notes.append(_warning(f"Read as the name of a vertex, not as a missing value: {shown}."))
    return notes + _notes_on_near_twins(names, edges)


def _notes_on_near_twins(names: pa.Array, edges: Edges) -> list[str]:
    plain = pc.utf8_trim_whitespace(pc.utf8_lower(pc.utf8_normalize(names, "NFKC")))
    if as_mask(pc.ends_with(plain, ".0")).any():
        plain = pc.replace_substring_regex(plain, r"^(\d+)\.0$", r"\1")
    example, has_twin = _first_alike(names, plain)
    if not example:
        return []
    by_case = _first_alike(names, folded(names))[0]
    one, other = map(excerpt, by_case or example)
    advice = (
        " To merge those that differ in case, read the graph with ",
        Option("ignore_case", True),
    )
    touched = has_twin[edges.source] | has_twin[edges.target]
    many = touched.sum() > MOST_AT_TWINS * len(touched)
    return [
        (WarningNote if many else Message)(
            "Ids that differ only in letter case, spacing or spelling of the same characters "
            f"stay distinct, such as {one} and {other}",
            f", and {touched.mean():.0%} of the edges meet such an id." if many else ".",
            *((*advice, ".") if by_case else ()),
            in_print="Ids that differ only in letter case or spacing were kept distinct.",
        )
    ]


def _first_alike(names: pa.Array, keys: pa.Array) -> tuple[list[str], np.ndarray]:
    """Two names that have one key, if there are any; and which names share theirs."""
    codes = keys.dictionary_encode().indices.to_numpy()
    shared = np.bincount(codes)[codes] > 1
    example = pc.filter(names, shared & (codes == codes[np.argmax(shared)]))
    return example[:2].to_pylist(), shared


def _notes_on_long_numbers(names: pa.Array) -> list[str]:
    long = names.filter(pc.greater(pc.binary_length(names), SPREADSHEET_DIGITS + 1))
    if not len(long):
        return []
    if len(long) > 2 and pc.all(pc.match_substring_regex(long, r"^\d{15}0+$")).as_py():
        return [
            _warning(
                f"Every long id has only zeros after its 15th digit, as {excerpt(long[0].as_py())} "
                "has: if a spreadsheet has saved them, digits were lost and vertices merged."
            )
        ]
    if len(long) == len(names) - 1 and pc.index(names, "0").as_py() >= 0:
        return [
            _warning(
                "The id 0 was read as a vertex, though among such long ids it often means none."
            )
        ]
    return []


def _warning(*parts: str) -> WarningNote:
    return WarningNote(
        *parts, in_print="Some ids in the input may not name the vertices that were meant."
    )


def _lists_all_pairs(edges: Edges) -> bool:
    """As a matrix does once it is melted into rows: whole, hollow, half or two-mode."""
    size, rows = edges.vertex_count, len(edges.source)
    height, width = (
        np.count_nonzero(np.bincount(endpoints)) for endpoints in (edges.source, edges.target)
    )
    full = (height * width, size * (size - 1), size * (size - 1) // 2, size * (size + 1) // 2)
    return rows > 8 and int(min(height, width)) > 1 and rows in full


def _has_wedge(source: np.ndarray, target: np.ndarray) -> bool:
    """Whether some vertex has two different neighbours."""
    joined = source != target
    endpoints = np.append(source[joined], target[joined])
    neighbours = np.roll(endpoints, len(endpoints) // 2)
    last_neighbour = np.empty(int(endpoints.max(initial=0)) + 1, endpoints.dtype)
    last_neighbour[endpoints] = neighbours
    return bool((last_neighbour[endpoints] != neighbours).any())
