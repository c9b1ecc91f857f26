"""Tell a file's format, and read it as batches of edges."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.errors import InputError
from minfer_ig.inputs.arrays import folded
from minfer_ig.inputs.files import folders
from minfer_ig.inputs.files.batches import BATCH, as_batch, check_arcs, tally
from minfer_ig.inputs.files.delimited import read_table
from minfer_ig.inputs.files.findings import Findings, in_place
from minfer_ig.inputs.files.formats import (
    excel,
    gml,
    lists,
    market,
    metis,
    node_link,
    npz,
    pajek,
    parquet,
    sample,
    ucinet,
    xml,
)
from minfer_ig.inputs.files.opening import Source, display_name, open_source
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import NO_ROWS, EmptyFile, Reading, Rows, has_no_columns
from minfer_ig.inputs.files.text import CannotSplit, Span, Text
from minfer_ig.messages import WarningNote
from minfer_ig.runtime.memory import NotEnoughMemory
from minfer_ig.runtime.progress import Report

__all__ = ["BATCH", "binary_format", "read_all", "read_batches"]

BINARY_READERS: dict[str, Callable[[Any, Options, Findings], Reading]] = {
    "parquet": parquet.read_parquet,
    "xlsx": excel.read_workbook,
    "npz": npz.read_npz,
}
READERS: dict[str, Callable[[Text, Options, Findings], Reading]] = {
    "adjlist": lists.read_adjacency_list,
    "sif": lists.read_sif,
    "mtx": market.read_market,
    "pajek": pajek.read_pajek,
    "gml": gml.read_gml,
    "graphml": xml.read_xml,
    "gexf": xml.read_xml,
    "xgmml": xml.read_xml,
    "json": node_link.read_json,
    "metis": metis.read_metis,
    "dl": ucinet.read_dl,
    "sample": sample.read_sample,
}
_REMARKS = rb"(?:\s|[#%][^\r\n]*[\r\n]|```\w*[\r\n])*"
SIGNATURES = {
    "mtx": rb"\s*(```\w*\s+)?%+ ?MatrixMarket",
    "pajek": rb"(?:[^\r\n]*(?:\r\n|\r(?!\n)|\n)){0,100}?[ \t]*\*(vertices\s+\d|network\s)",
    "graphml": rb"\s*(```\w*\s+)?<(\?xml|!--|!DOCTYPE\s+g|graphml|gexf|graph\s)",
    "json": rb"(\s|(#|//|```)[^\n]*\n)*"
    rb"(\{\s*\"|\[\s*[\[{]|\[[^][\r\n]*,[^][\r\n]*\][ \t]*[\r\n]+\[)",
    "dl": rb"\s*dl[\s,]+((n[rcm]?|format)\s*=|(n[rcm]?|format|labels|diagonal)\b[\s\S]*data\s*:)",
    "gml": _REMARKS
    + rb"((creator|version|comment)\s+(\"[^\"]*\"|[\d.]+)\s+)*graph"
    + _REMARKS
    + rb"\[",
}
SUFFIXES = {".sif": "sif", ".adjlist": "adjlist", ".gml": "gml", ".graphml": "graphml"}
SUFFIXES |= {".gexf": "gexf", ".xgmml": "xgmml"}

# Read as edge lists, these would give nonsense.
PICKLE = "a pickle, which can run code and is never opened"
DOT, GRAPH6 = "Graphviz DOT", "graph6 or one of its kin"
# nfdump's text for reading: a date, and an arrow from an address that is joined to its port.
NFDUMP = rb"([^\n]*\n){0,3}\d{4}-\S+ \S+ .*(\.\d+:\d+|(\.\d+){4}|:\w*\.\d+) +<?-> "
SAVE_AGAIN = "Save the graph as an edge list or GraphML."
FOREIGN = {
    PICKLE: rb"\x80[\x02-\x05]|c(copy_reg|igraph)\n",
    "an old Excel workbook": rb"\xd0\xcf\x11\xe0",
    "compressed in a way that is not read": rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a",
    "a dense NumPy array": rb"\x93NUMPY",
    "a web page": rb"\s*<(!doctype html|html)",
    "a Git LFS pointer, not the file itself": rb"version https://git-lfs",
    DOT: rb"(\s|(//|#)[^\n]*\n|/\*[^*]*\*+([^/*][^*]*\*+)*/)*"
    rb"(strict\s+)?(di)?graph(\s+\"[^\"]*\"|\s+\S+)?\s*\{(?!['}])",
    GRAPH6: rb">>(di)?(graph|sparse)6<<",
    "GUESS GDF": rb"\s*nodedef>",
    "DIMACS": rb"(c\b[^\n]*\n)*p (edge|col|sp|max) +\d+ +\d",
}
FOREIGN_SUFFIXES = dict.fromkeys((".pickle", ".pkl", ".gpickle", ".picklez"), PICKLE)
FOREIGN_SUFFIXES |= {".lgl": "LGL"} | dict.fromkeys((".g6", ".s6", ".d6"), GRAPH6)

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
        for rows, bytes_read in _read(path, options, found, span):
            tally(len(rows.source), rows.undirected, found)
            yield _kept_batch(rows, keep, options, found), bytes_read
    except InputError as error:
        hint = folders.partition_advice(path) if found.table.endpoints is None else ""
        raise in_place(type(error)(*error.args, hint), display_name(path), found) from None
    except MemoryError:
        raise NotEnoughMemory(
            f"{display_name(path)} does not fit in memory as it is parsed: save it as an edge list."
        ) from None
    if span is None:
        check_arcs(display_name(path), options, found)


def read_all(
    path: Any, options: Options, found: Findings, report: Report
) -> Iterator[pa.RecordBatch]:
    """The batches of a file, or of all its parts. A stream's progress stays at 0."""
    parts = folders.parts_of(path)
    sizes, done, most = list(map(folders.size_on_disk, parts)), 0, 0
    total, filled = sum(sizes), list[str]()
    for part, size in zip(parts, sizes, strict=True):
        own, name = found if len(parts) == 1 else Findings(), display_name(part)
        try:
            for batch, bytes_read in read_batches(part, options, own):
                most = max(most, done + bytes_read)
                report(min(most / total, 1.0) if total else 0.0)
                yield batch
        except EmptyFile:
            if not filled and part is parts[-1]:
                raise
            continue
        done += size
        if own is not found:
            _add_part(found, own, [*filled[:1], name], options)
        filled.append(name)


def _add_part(found: Findings, part: Findings, names: list[str], options: Options) -> None:
    """`names`: that of the first part, and that of this one if it is another."""
    if part.record.is_sample:
        raise InputError(f"{names[-1]} is a sample: to join samples, pass them to sample_file.")
    if names[1:]:
        found.check_alike(part, " and ".join(names), options.directed)
        part.notes = [note for note in part.notes if isinstance(note, WarningNote)]
    found.absorb(part)


def _read(
    path: Any, options: Options, found: Findings, span: Span | None
) -> Iterator[tuple[Rows, int]]:
    with ExitStack() as cleanup:
        folder = os.path.expanduser(path) if isinstance(path, str | os.PathLike) else None
        if folders.parquet_parts(folder):
            size, source = folders.size_on_disk(path), None
            reading = parquet.read_parquet(folder, options, found)
        else:
            source = cleanup.enter_context(open_source(path, options.member, found.notes))
            reading = _read_rows(source, options, found, span)
        fraction = 1.0
        for item in reading:
            rows, fraction = (item, fraction) if isinstance(item, Rows) else (NO_ROWS, item)
            yield rows, int(fraction * (source.bytes_read() if source else size))
    found.notes += (
        folders.notes_on_folder(folder, found.table.recognised) if folder and source else []
    )


def _read_rows(source: Source, options: Options, found: Findings, span: Span | None) -> Reading:
    # A workbook or a Parquet file may be said to hold a matrix or an edge list.
    format = _packed_format(source) or options.format or binary_format(source)
    if span and (not source.plain or format in BINARY_READERS):
        raise CannotSplit("it is not plain text.")
    if format in BINARY_READERS:
        table_format = None if options.format in BINARY_READERS else options.format
        return BINARY_READERS[format](
            source.seekable(), replace(options, format=table_format), found
        )
    text = Text(source.stream, options.encoding, found.notes, span)
    if text.whole and not text.head.strip():
        raise EmptyFile("it is empty: check what wrote it.")
    # Read in any other way, a sample would lose its p.
    format = (
        "sample" if sample.is_sample(text.head) else format or _text_format(source, text, options)
    )
    if format not in READERS:
        return read_table(text, options, found, counted_first=source.suffix == ".in")
    if span:
        raise CannotSplit("it is not an edge list.")
    if options.source is not None and format not in ("sample", "json"):
        raise has_no_columns(format)
    return READERS[format](text, options, found)


def _packed_format(source: Source) -> str | None:
    return "parquet" if source.start.startswith(b"PAR1\x15") else source.packed_format


def binary_format(source: Source) -> str | None:
    """The format of a file that is not text. One that is known and not read is an error."""
    if format := _packed_format(source):
        return format
    start = source.start.removeprefix(b"\xef\xbb\xbf")
    by_content = (what for what, signature in FOREIGN.items() if re.match(signature, start, re.I))
    if what := next(by_content, FOREIGN_SUFFIXES.get(source.suffix)):
        raise InputError(f"it is {what}. {SAVE_AGAIN}")
    return "parquet" if source.suffix == ".parquet" else None


def _text_format(source: Source, text: Text, options: Options) -> str | None:
    start = text.head[:20_000].replace("\xa0".encode(), b" ")
    for format, signature in SIGNATURES.items():
        if re.match(signature, start, re.I):
            return format
    if re.match(FOREIGN[DOT], start, re.I):  # below a comment too long for `binary_format` to pass
        raise InputError(f"it is {DOT}. {SAVE_AGAIN}")
    if options.source is None and re.match(NFDUMP, start[:2000]):
        raise InputError(
            "it is nfdump's text, which joins each address to its port. Export the flows with "
            "nfdump -o csv."
        )
    as_table = options.source is not None or options.header is not None
    if source.suffix not in SUFFIXES and not as_table and metis.is_metis(text, source.suffix):
        return "metis"
    return SUFFIXES.get(source.suffix)


def _kept_batch(rows: Rows, keep: Keep | None, options: Options, found: Findings) -> pa.RecordBatch:
    if keep is None:
        return as_batch(rows, options, found)
    if options.ignore_case:  # the hash must see one spelling of each id
        rows = replace(rows, source=folded(rows.source), target=folded(rows.target))
    if not (options.needs_signs or options.attributes):  # so only the kept rows need reading
        return as_batch(rows.filter(keep(rows.source, rows.target)), options, found)
    batch = as_batch(rows, options, found)
    return pc.filter(batch, keep(batch["source"], batch["target"]))
