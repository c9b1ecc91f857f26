"""A motif's name: its shape, any signs or edge types, and any types of its vertices.

Examples are "030T +-+ [E, E, I]" and "030T (gap, gap+synapse, synapse)". Signs and edge types
follow the edges of the shape, and vertex types its vertices. Where all the edges have the same
types, these are written once. A name depends on nothing but its motif, and can be read back
without a list of the family.
"""

import json
import re
from collections.abc import Sequence
from functools import cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.codes import UNTYPED, decode, decode_types, encode
from minfer_ig.graphs.kinds import NEGATIVE, POSITIVE, Kind, Pair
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

# A type that holds a mark of its list's syntax is quoted, as in JSON.
_VERTEX_MARKS, _EDGE_MARKS = r'",\[\]', r'",\[\]()+'
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_NAME = re.compile(
    rf'([^(\[]*)(?:\(((?:{_QUOTED}|[^"()])*)\)\s*)?(?:\[((?:{_QUOTED}|[^"\]])*)\]\s*)?'
)


class Naming(NamedTuple):
    name: str
    aliases: tuple[str, ...] = ()
    paper_id: int | None = None


class Reading(NamedTuple):
    """What a name says."""

    code: int  # with no types, of either edges or vertices
    edge_types: dict[Pair, list[str]]
    types: list[str]


def name_motifs(kind: Kind, size: int, codes: np.ndarray, types: Sequence[str]) -> list[Naming]:
    """The names of these arranged codes, whose type numbers stand for `types`."""
    bases, base_of = np.unique(codes & UNTYPED, return_inverse=True)
    name = _name_signed if kind.signed else _name_edge_typed if kind.edge_types else _name_shapes
    namings = name(kind, size, bases)
    namings = [namings[base] for base in base_of.tolist()]
    if not types:
        return namings
    words = np.array([_quoted(word, _VERTEX_MARKS) for word in types], object)
    endings = (f" [{', '.join(row)}]" for row in words[np.transpose(decode_types(size, codes))])
    return list(map(_extended, namings, endings))


def read_name(kind: Kind, size: int, name: str) -> Reading | None:
    """What a name or an alias spells, if it is of this size, and this kind but for edge types."""
    kind, parts = kind.with_edge_types(()), _NAME.fullmatch(name)
    if parts is None:
        return None
    base, of_edges, of_vertices = parts.groups()
    code = _read_untyped(kind, size, " ".join(base.replace("−", "-").casefold().split()))
    if code is None:
        return None
    edges = kind.edges(decode(kind, size, code))
    try:
        types = [] if of_vertices is None else _read_list(of_vertices, _VERTEX_MARKS, ",", size)
        edge_types = {} if of_edges is None else _read_edge_types(of_edges, list(edges))
    except ValueError:
        return None
    return Reading(code, edge_types, types)


def example_name(name: str, size: int, edge_types: Sequence[str], types: Sequence[str]) -> str:
    """An untyped name, with the first of these types at every edge and at every vertex."""
    name += "".join(f" ({_quoted(word, _EDGE_MARKS)})" for word in edge_types[:1])
    return name + "".join(f" [{', '.join([_quoted(w, _VERTEX_MARKS)] * size)}]" for w in types[:1])


def known_names(kind: Kind, size: int) -> dict[str, str]:
    """Names to suggest, by each of their spellings in lower case."""
    return {word: name for word, (_, name) in _listed(kind.with_edge_types(()), size).items()}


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
    shapes = name_motifs(kind.shape, size, shapes_of(kind, size, codes), ())
    for code, shape in zip(codes.tolist(), shapes, strict=True):
        signs = "".join(" +-"[value] for value in kind.edges(decode(kind, size, code)).values())
        name = f"{shape.name} {signs}"
        namings.append(Naming(name, literature.NICKNAMES.get(name, ())))
    return namings


def _name_edge_typed(kind: Kind, size: int, codes: np.ndarray) -> list[Naming]:
    shapes = name_motifs(kind.shape, size, shapes_of(kind, size, codes), ())
    written = [
        "+".join(_quoted(each, _EDGE_MARKS) for each in kind.types_in(value))
        for value in range(1 << kind.edge_bits)
    ]
    rows = np.transpose(list(kind.values(decode(kind, size, codes)).values())).tolist()
    namings = []
    for shape, values in zip(shapes, rows, strict=True):
        words = [written[value] for value in values if value]
        listing = words[0] if len(set(words)) == 1 else ", ".join(words)
        namings.append(_extended(shape, f" ({listing})"))
    return namings


def _extended(naming: Naming, ending: str) -> Naming:
    return Naming(naming.name + ending, tuple(alias + ending for alias in naming.aliases))


def _read_edge_types(text: str, edges: Sequence[Pair]) -> dict[Pair, list[str]]:
    entries = _split(text, ",")
    entries *= len(edges) if len(entries) == 1 else 1
    sets = (_read_list(entry, _EDGE_MARKS, "+") for entry in entries)
    return dict(zip(edges, sets, strict=True))


def _read_list(text: str, marks: str, separator: str, length: int | None = None) -> list[str]:
    """The types in a list. A ValueError says that it is no such list."""
    words = _split(text, separator)
    well_formed = all(re.fullmatch(f"{_QUOTED}|[^{marks}]+", word) for word in words)
    if not well_formed or length not in (None, len(words)):
        raise ValueError(text)
    return [json.loads(word) if word.startswith('"') else word for word in words]


def _split(text: str, separator: str) -> list[str]:
    """The parts between the separators that stand outside quotes."""
    parts = re.findall(f'((?:{_QUOTED}|[^"{separator}])*)[{separator}]', text + separator)
    return [part.strip() for part in parts]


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
    shape = _read_untyped(kind.shape, size, word)
    if shape is None or signs.strip("+-"):
        return None
    edges = kind.shape.edges(decode(kind.shape, size, shape))
    values = [POSITIVE if sign == "+" else NEGATIVE for sign in signs]
    return encode(kind, zip(edges, values, strict=True)) if len(edges) == len(values) else None


def _read_number(kind: Kind, size: int, number: int) -> int | None:
    """The connected shape that has exactly this number."""
    code = number
    if kind.directed:
        arcs = (divmod(bit, size) for bit in range(size * size) if number >> bit & 1)
        code = encode(kind, (((a, b), POSITIVE) for a, b in arcs if a != b))
    labelled = decode(kind, size, code)
    least = canonical(kind, size, np.array([encode(kind, labelled)], np.int64))
    connected = kind.graph(size, labelled).is_connected(mode="weak")
    return int(least[0]) if connected and shape_numbers(kind, size, least)[0] == number else None


def _quoted(word: str, marks: str) -> str:
    plain = re.fullmatch(rf"[^{marks}\s]+( [^{marks}\s]+)*", word) and word.isprintable()
    return word if plain else json.dumps(word, ensure_ascii=False)
