"""What a caller can say about a file."""

import codecs
import math
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from minfer_ig.errors import InputError, check_choice, invalid
from minfer_ig.graphs.kinds import kind_named
from minfer_ig.graphs.type_names import sorted_names
from minfer_ig.messages import InPython, Message, Option

FORMATS = (
    *("edgelist", "matrix", "adjlist", "sif", "mtx", "pajek", "metis", "dl"),
    *("gml", "graphml", "gexf", "xgmml", "json", "npz", "parquet", "xlsx", "sample"),
)

COLUMN_OPTIONS = ("source", "target", "sign", "edge_types", "weight")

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
    edge_types: Column = None
    both_ways: Any = None  # a type or several, which become a tuple of their names
    weight: Column = None
    min_weight: float | None = None
    kind: str | None = None  # of the motifs to be counted
    keep_signs: bool = True  # even where they are not needed

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "Options":
        """Those of a function's arguments that are options of reading."""
        return cls(
            **{own.name: arguments[own.name] for own in fields(cls) if own.name in arguments}
        )

    def __post_init__(self) -> None:
        for name in ("directed", "header", "drop_unsigned", "ignore_case"):
            if getattr(self, name) not in (None, True, False):
                raise invalid(name, "True or False", getattr(self, name))
        for name in COLUMN_OPTIONS:
            _check_column(name, getattr(self, name))
        if (self.source is None) != (self.target is None):
            raise InputError(
                Option("source"), " and ", Option("target"), " go together: pass both, or neither."
            )
        if self.format is not None:
            check_choice("format", self.format, FORMATS)
        if self.separator is not None and not _can_separate(self.separator):
            wanted = "one character, such as ',' or '\\t', or ' ' for any run of spaces and tabs"
            raise invalid("separator", wanted, self.separator)
        if self.encoding is not None and not is_encoding(self.encoding):
            raise InputError(
                Option("encoding", self.encoding),
                " is not known: pass a name such as 'utf-8' or 'cp1251'.",
            )
        if self.min_weight is not None and not _is_finite(self.min_weight):
            raise invalid("min_weight", "a number", self.min_weight)
        self._name_both_ways()

    def _name_both_ways(self) -> None:
        given = self.both_ways
        several = isinstance(given, Iterable) and not isinstance(given, str)
        object.__setattr__(self, "both_ways", sorted_names(given if several else [given]))
        if self.both_ways and self.edge_types is None:
            raise InputError(
                *(Option("both_ways"), " names edge types: name their column with "),
                *(Option("edge_types"), " too."),
            )
        if self.both_ways and self.directed is None:  # for the other types then go one way
            object.__setattr__(self, "directed", True)

    @property
    def attributes(self) -> dict[str, str | int]:
        """The columns or edge attributes to read beside the signs, by their options."""
        named = {"edge_types": self.edge_types, "weight": self.weight}
        return {option: column for option, column in named.items() if column is not None}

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


def with_place_of_options(text: Any) -> Any:
    """A note or an error's text. If it names options that `count` lacks, it says what has them."""
    named = {part.name for part in Message(text).parts if isinstance(part, Option)}
    if named <= {"kind", "sign", "edge_types", "p", "directed"}:
        return text
    place = InPython(" If a function lacks such an option, pass it to read_graph.")
    return type(text)(text, place, in_print=text.in_print)


def is_encoding(name: str) -> bool:
    try:
        "a".encode(name)  # refuses codecs that are not for text, such as "zip"
        return codecs.lookup(name).incrementaldecoder is not None
    except (LookupError, TypeError, ValueError):
        return False


def _is_finite(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value)


def _can_separate(mark: object) -> bool:
    return isinstance(mark, str) and len(mark) == 1 and mark.isascii() and mark not in '"\r\n\0'


def _check_column(name: str, value: object) -> None:
    index = isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= 0
    if not (value is None or index or isinstance(value, str)):
        raise InputError(
            Option(name, value), " is no column: pass its name, or its position counted from 0."
        )
