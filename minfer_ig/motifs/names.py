"""A motif's name, as in "030T +-+ [E, E, I]": its shape, any signs, and any types.

The signs follow the edges of the motif's graph, and the types its vertices. A name depends on
nothing but its motif, and can be read back without a list of the family.
"""

import json
import re
from collections.abc import Sequence
from functools import cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.codes import UNTYPED, decode, decode_types, encode
from minfer_ig.graphs.kinds import NEGATIVE, POSITIVE, Kind
from minfer_ig.motifs import literature
from minfer_ig.motifs.canonical import canonical
from minfer_ig.motifs.catalogue import (
    all_codes,
    arrange,
    isoclass,
    shape_numbers,
    shapes_of,
    written_signs,
)

_TYPE = r'\s*("(?:[^"\\]|\\.)*"|[^",\[\]]+?)\s*'
_PLAIN_TYPE = re.compile(r'[^",\[\]\s]+( [^",\[\]\s]+)*')


class Naming(NamedTuple):
    name: str
    aliases: tuple[str, ...] = ()
    paper_id: int | None = None


def name_motifs(kind: Kind, size: int, codes: np.ndarray, types: Sequence[str]) -> list[Naming]:
    """The names of these arranged codes, whose type numbers stand for `types`."""
    bases, base_of = np.unique(codes & UNTYPED, return_inverse=True)
    namings = (_name_signed if kind.signed else _name_shapes)(kind, size, bases)
    namings = [namings[base] for base in base_of.tolist()]
    if not types:
        return namings
    words = np.array([_quoted(word) for word in types], object)
    endings = (f" [{', '.join(row)}]" for row in words[np.transpose(decode_types(size, codes))])
    return [
        Naming(name + ending, tuple(alias + ending for alias in aliases))
        for (name, aliases, _), ending in zip(namings, endings, strict=True)
    ]


def read_name(kind: Kind, size: int, name: str) -> tuple[int, list[str]] | None:
    """The untyped code that a name or an alias spells, and the types that it lists."""
    base, bracket, rest = name.partition("[")
    types = re.findall(rf"{_TYPE}[,\]]", rest)
    if bracket and not re.fullmatch(rf"({_TYPE},){{{size - 1}}}{_TYPE}\]\s*", rest):
        return None
    code = _read_untyped(kind, size, " ".join(base.replace("−", "-").casefold().split()))
    try:
        return None if code is None else (code, [_unquoted(word) for word in types])
    except ValueError:
        return None


def known_names(kind: Kind, size: int) -> dict[str, str]:
    """Names to suggest, by each of their spellings in lower case."""
    return {word: name for word, (_, name) in _listed(kind, size).items()}


def _name_shapes(kind: Kind, size: int, codes: np.ndarray) -> list[Naming]:
    named, namings = literature.NAMED.get((kind.name, size)), []
    for code, number in zip(codes.tolist(), shape_numbers(kind, size, codes).tolist(), strict=True):
        serial = f"id{number}" if kind.directed else f"u{size}-{number}"
        if named:
            index = list(named).index(isoclass(kind, size, code))  # type: ignore[arg-type]
            name, paper_id = list(named.values())[index]
            serial = serial if kind.directed else f"G{literature.FIRST_GRAPHLET[size] + index}"
            namings.append(Naming(name, (serial, *literature.NICKNAMES.get(name, ())), paper_id))
        elif nickname := _nicknames(kind, size).get(code):
            namings.append(Naming(nickname, (serial,)))
        else:
            namings.append(Naming(serial))
    return namings


@cache
def _nicknames(kind: Kind, size: int) -> dict[int, str]:
    """The few shapes with a name, where the literature has no table of them all."""
    path = list(pairwise(range(size)))
    shapes = literature.DIRECTED_SHAPES.get(size, {})
    if not kind.directed:
        shapes = {
            f"{size}-path": path,
            f"{size - 1}-leaf star": [(0, leaf) for leaf in range(1, size)],
            f"{size}-cycle": [*path, (0, size - 1)],
            f"{size}-clique": list(combinations(range(size), 2)),
        }
    codes = [encode(kind, ((edge, POSITIVE) for edge in edges)) for edges in shapes.values()]
    return dict(zip(canonical(kind, size, np.array(codes, np.int64)).tolist(), shapes, strict=True))


def _name_signed(kind: Kind, size: int, codes: np.ndarray) -> list[Naming]:
    if written := written_signs(kind, size):
        by_code = {
            code: Naming(signs, (), number) if size == 3 else Naming(f"{shape} {signs}")
            for number, (code, shape, signs) in enumerate(written.values(), 1)
        }
        return [by_code[code] for code in codes.tolist()]
    namings = []
    shapes = name_motifs(kind.unsigned, size, shapes_of(kind, size, codes), ())
    for code, shape in zip(codes.tolist(), shapes, strict=True):
        signs = "".join(" +-"[value] for value in kind.edges(decode(kind, size, code)).values())
        name = f"{shape.name} {signs}"
        namings.append(Naming(name, literature.NICKNAMES.get(name, ())))
    return namings


def _read_untyped(kind: Kind, size: int, name: str) -> int | None:
    if name in (known := _listed(kind, size)):
        return known[name][0]
    if kind.signed:
        return None if written_signs(kind, size) else _read_signed(kind, size, name)
    if all_codes(kind, size) is not None:
        return None
    serial = re.fullmatch(r"id(\d{1,12})" if kind.directed else rf"u{size}-(\d{{1,12}})", name)
    return _read_number(kind, size, int(serial[1])) if serial else None


@cache
def _listed(kind: Kind, size: int) -> dict[str, tuple[int, str]]:
    """By each name and alias in lower case: the code and the name of the motifs that are listed."""
    codes = all_codes(kind, size)
    if codes is None:
        codes = np.array([] if kind.signed else list(_nicknames(kind, size)), np.int64)
    codes, indices = arrange(kind, size, codes)
    codes = codes[np.argsort(indices)]
    return {
        word.casefold(): (code, naming.name)
        for code, naming in zip(codes.tolist(), name_motifs(kind, size, codes, ()), strict=True)
        for word in (naming.name, *naming.aliases)
    }


def _read_signed(kind: Kind, size: int, name: str) -> int | None:
    word, _, signs = name.rpartition(" ")
    shape = _read_untyped(kind.unsigned, size, word)
    if shape is None or signs.strip("+-"):
        return None
    edges = kind.unsigned.edges(decode(kind.unsigned, size, shape))
    values = [POSITIVE if sign == "+" else NEGATIVE for sign in signs]
    return encode(kind, zip(edges, values, strict=True)) if len(edges) == len(values) else None


def _read_number(kind: Kind, size: int, number: int) -> int | None:
    """The connected shape that has exactly this number."""
    code = number
    if kind.directed:
        arcs = (divmod(bit, size) for bit in range(size * size) if number >> bit & 1)
        code = encode(kind, (((a, b), POSITIVE) for a, b in arcs if a != b))
    labelled = decode(kind, size, code)
    least = canonical(kind, size, np.array([encode(kind, labelled)]))
    connected = kind.graph(size, labelled).is_connected(mode="weak")
    return int(least[0]) if connected and shape_numbers(kind, size, least)[0] == number else None


def _quoted(word: str) -> str:
    plain = _PLAIN_TYPE.fullmatch(word) and word.isprintable()
    return word if plain else json.dumps(word, ensure_ascii=False)


def _unquoted(word: str) -> str:
    return json.loads(word) if word.startswith('"') else word
