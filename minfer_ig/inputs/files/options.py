"""What a caller can say about a file."""

import codecs
import numbers
from dataclasses import dataclass

from minfer_ig.errors import InputError, check_choice
from minfer_ig.graphs.kinds import kind_named
from minfer_ig.messages import Option

FORMATS = (
    *("edgelist", "matrix", "adjlist", "sif", "mtx", "pajek", "metis", "dl"),
    *("gml", "graphml", "gexf", "xgmml", "json", "npz", "parquet", "xlsx", "sample"),
)

Column = str | int | None


@dataclass(frozen=True)
class Options:
    """The options of `read_graph`, and what the graph is read for."""

    directed: bool | None = None
    source: Column = None
    target: Column = None
    sign: Column = None
    format: str | None = None
    header: bool | None = None
    separator: str | None = None
    encoding: str | None = None
    member: str | None = None
    sheet: str | None = None
    drop_unsigned: bool = False
    ignore_case: bool = False
    kind: str | None = None  # of the motifs to be counted
    keep_signs: bool = True  # even where they are not needed

    def __post_init__(self) -> None:
        for name in ("directed", "header", "drop_unsigned", "ignore_case"):
            if getattr(self, name) not in (None, True, False):
                raise InputError(
                    Option(name, getattr(self, name)), " will not do: pass True or False."
                )
        for name in ("source", "target", "sign"):
            _check_column(name, getattr(self, name))
        if (self.source is None) != (self.target is None):
            raise InputError(
                Option("source"), " and ", Option("target"), " go together: pass both, or neither."
            )
        if self.format is not None:
            check_choice("format", self.format, FORMATS)
        if self.separator is not None and not _can_separate(self.separator):
            raise InputError(
                Option("separator", self.separator),
                " will not do: pass one character, such as ',' or "
                "'\\t', or ' ' for any run of spaces and tabs.",
            )
        if self.encoding is not None and not is_encoding(self.encoding):
            raise InputError(
                Option("encoding", self.encoding),
                " is not known: pass a name such as 'utf-8' or 'cp1251'.",
            )

    @property
    def needs_arcs(self) -> bool:
        return bool(self.directed) or (self.kind is not None and kind_named(self.kind).directed)

    @property
    def needs_signs(self) -> bool:
        signed = self.kind is not None and kind_named(self.kind).signed
        return signed or self.sign is not None or bool(self.drop_unsigned)

    @property
    def looks_for_signs(self) -> bool:
        return self.needs_signs or self.keep_signs


def is_encoding(name: str) -> bool:
    try:
        "a".encode(name)  # refuses codecs that are not for text, such as "zip"
        return codecs.lookup(name).incrementaldecoder is not None
    except (LookupError, TypeError, ValueError):
        return False


def _can_separate(mark: object) -> bool:
    return isinstance(mark, str) and len(mark) == 1 and mark.isascii() and mark not in '"\r\n\0'


def _check_column(name: str, value: object) -> None:
    index = isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= 0
    if not (value is None or index or isinstance(value, str)):
        raise InputError(
            Option(name, value), " is no column: pass its name, or its position counted from 0."
        )
