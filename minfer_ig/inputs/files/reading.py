"""Tell a file's format, and read it as batches of edges."""

import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.formats import excel, gml, lists, market, pajek, parquet, sample, xml
from minfer_ig.inputs.files.opening import Source, display_name, open_source
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import EmptyFile, Findings, Rows, as_numbers, bad_line, excerpt
from minfer_ig.inputs.files.tables import read_table
from minfer_ig.inputs.files.text import CannotSplit, Span, Text
from minfer_ig.inputs.signs import DROP_UNSIGNED, signs_or_zero

# A sign is 0 where there is none. An undirected edge in a directed graph is two arcs.
BATCH = pa.schema(
    {"source": pa.string(), "target": pa.string(), "sign": pa.int8(), "undirected": pa.bool_()}
)

READERS: dict[str, Callable[[Text, Options, Findings], Iterator[Rows]]] = {
    "adjlist": lists.read_adjacency_list,
    "sif": lists.read_sif,
    "mtx": market.read_market,
    "pajek": pajek.read_pajek,
    "gml": gml.read_gml,
    "graphml": xml.read_xml,
    "gexf": xml.read_xml,
    "sample": sample.read_sample,
}
_REMARKS = rb"(?:\s|[#%][^\r\n]*[\r\n]|```\w*[\r\n])*"
SIGNATURES = {
    "mtx": rb"\s*(```\w*\s+)?%+ ?MatrixMarket",
    "pajek": rb"(?:[^\r\n]*(?:\r\n|\r(?!\n)|\n)){0,100}?[ \t]*\*(vertices\s+\d|network\s)",
    "graphml": rb"\s*(```\w*\s+)?<(\?xml|!--|!DOCTYPE\s+g|graphml|gexf)",
    "gml": _REMARKS + rb"((creator|version|comment)\s+(\"[^\"]*\"|[\d.]+)\s+)*graph\s*\[",
}
SUFFIXES = {".sif": "sif", ".adjlist": "adjlist", ".gml": "gml", ".graphml": "graphml"}
SUFFIXES |= {".gexf": "gexf", ".parquet": "parquet"}

# Read as edge lists, these would give nonsense.
PICKLE = "a pickle, which can run code and is never opened"
FOREIGN = {
    PICKLE: rb"\x80[\x02-\x05]|c(copy_reg|igraph)\n",
    "an old Excel workbook": rb"\xd0\xcf\x11\xe0",
    "compressed in a way that is not read": rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a",
    "JSON": rb"\s*(\{\s*\"|\[\s*[\[{])",
    "a web page": rb"\s*<(!doctype html|html)",
    "a Git LFS pointer, not the file itself": rb"version https://git-lfs",
    "Graphviz DOT": rb"\s*(//[^\n]*\s+)*(strict\s+)?(di)?graph(\s+\S+)?\s*\{(?!['}])",
    "UCINET DL": rb"\s*dl[\s,]+n[rcm]?\s*=",
    "GUESS GDF": rb"\s*nodedef>",
    "DIMACS": rb"(c\b[^\n]*\n)*p (edge|col|sp|max) +\d+ +\d",
}
FOREIGN_SUFFIXES = dict.fromkeys((".pickle", ".pkl", ".gpickle", ".picklez"), PICKLE) | {
    ".lgl": "LGL"
}

Keep = Callable[[pa.Array, pa.Array], np.ndarray]


def read_batches(
    path: Any,
    options: Options,
    found: Findings,
    span: Span | None = None,
    keep: Keep | None = None,
) -> Iterator[tuple[pa.RecordBatch, int]]:
    """The file's edges as batches in the form `BATCH`, each with the bytes read so far.

    `keep` chooses among the rows, which are all checked.
    """
    try:
        with open_source(path, options.member, found.notes) as source:
            for rows in _read_rows(source, options, found, span):
                _tally(rows, found)
                yield _kept_batch(rows, keep, options, found), source.bytes_read()
    except InputError as error:
        joint = ", " if re.match(r"(line|row) \d", str(error)) else ": "
        raise type(error)(f"{display_name(path)}{joint}{error}") from None
    if options.needs_arcs and found.directed is False and span is None:
        raise InputError(
            f"{display_name(path)} says that its edges are undirected, so it holds no arcs: leave "
            "out directed=True and kind='directed'. A sample keeps its arcs only if it is taken "
            "with directed=True."
        )


def _read_rows(
    source: Source, options: Options, found: Findings, span: Span | None
) -> Iterator[Rows]:
    format = options.format or binary_format(source)
    if span and (not source.plain or format in ("parquet", "xlsx")):
        raise CannotSplit("it is not plain text.")
    if format == "parquet":
        return parquet.read_parquet(source.seekable(), options, found)
    if format == "xlsx" or source.start.startswith(b"PK\x03\x04"):
        return excel.read_workbook(source.seekable(), options, found)
    text = Text(source.stream, options.encoding, found.notes, span)
    if text.whole and not text.head.strip():
        raise EmptyFile("it is empty: check what wrote it.")
    # Read in any other way, a sample would lose its p.
    format = "sample" if sample.is_sample(text.head) else format or _text_format(source, text)
    if format not in READERS:
        return read_table(text, options, found, counted_first=source.suffix == ".in")
    if span:
        raise CannotSplit("it is not an edge list.")
    if options.source is not None and format != "sample":
        raise InputError(f"a {format} file has no columns: leave out source= and target=.")
    return READERS[format](text, options, found)


def binary_format(source: Source) -> str | None:
    if source.start.startswith(b"PAR1\x15"):
        return "parquet"
    if source.start.startswith(b"PK\x03\x04"):
        return "xlsx"
    start = source.start.removeprefix(b"\xef\xbb\xbf")
    by_content = (what for what, signature in FOREIGN.items() if re.match(signature, start, re.I))
    if what := next(by_content, FOREIGN_SUFFIXES.get(source.suffix)):
        raise InputError(f"it is {what}. Save the graph as an edge list or GraphML.")
    return "parquet" if source.suffix == ".parquet" else None


def _text_format(source: Source, text: Text) -> str | None:
    start = text.head[:20_000].replace("\xa0".encode(), b" ")
    for format, signature in SIGNATURES.items():
        if re.match(signature, start, re.I):
            return format
    return SUFFIXES.get(source.suffix)


def _tally(rows: Rows, found: Findings) -> None:
    found.rows += len(rows.source)
    if rows.undirected is not None and len(rows.source):
        found.directed = bool(found.directed) or not rows.undirected.all()


def _kept_batch(rows: Rows, keep: Keep | None, options: Options, found: Findings) -> pa.RecordBatch:
    if keep is None:
        return _as_batch(rows, options, found)
    if not options.needs_signs:  # so only the signs of the kept rows need reading
        return _as_batch(rows.filter(keep(rows.source, rows.target)), options, found)
    batch = _as_batch(rows, options, found)
    return pc.filter(batch, keep(batch["source"], batch["target"]))


def _as_batch(rows: Rows, options: Options, found: Findings) -> pa.RecordBatch:
    count = len(rows.source)
    undirected = rows.undirected
    if undirected is None:
        undirected = np.full(count, found.directed is False)
    signs = np.zeros(count, np.int8)
    if rows.values is not None and options.looks_for_signs:
        signs = _signs(rows.values)
        found.any_negative |= bool((signs < 0).any())
    elif options.needs_signs and count:
        raise InputError(
            "no signs were found in it: name their column or attribute with sign=, "
            "or count another kind of motif."
        )
    batch = pa.record_batch([rows.source, rows.target, signs, undirected], schema=BATCH)
    if not options.needs_signs or signs.all():
        return batch
    if options.drop_unsigned:
        found.tally["Dropped for want of a sign: {}."] += int((signs == 0).sum())
        return pc.filter(batch, signs != 0)
    row = int(np.argmin(signs != 0))
    source, target = rows.source[row].as_py(), rows.target[row].as_py()
    given = None if rows.values is None else rows.values[row].as_py()
    value = "" if given is None else str(given)
    raise bad_line(
        rows.lines[row],
        f"the sign of the edge {source} – {target} is {excerpt(value)}, neither positive nor "
        f"negative: give it a sign, or drop such rows with {DROP_UNSIGNED}.",
    )


def _signs(values: pa.Array) -> np.ndarray:
    try:
        return signs_or_zero(values.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False))
    except pa.ArrowInvalid:
        coded = values.fill_null("").dictionary_encode()
    numbers = as_numbers(coded.dictionary)
    signs, worded = signs_or_zero(numbers), np.flatnonzero(np.isnan(numbers))
    signs[worded] = signs_or_zero(coded.dictionary.take(worded).to_pylist())
    return signs[coded.indices.to_numpy()]
