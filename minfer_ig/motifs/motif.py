"""One motif, and the generation of all the motifs of a kind and size."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import permutations, product
from typing import Any

import igraph
import numpy as np

from minfer_ig.display import markup
from minfer_ig.display.drawing import Drawing, draw
from minfer_ig.graphs.codes import decode, encode, relabellings
from minfer_ig.graphs.kinds import KINDS, NEGATIVE, POSITIVE
from minfer_ig.motifs import names
from minfer_ig.motifs.ranking import Ranking, rank


@dataclass(frozen=True)
class Motif:
    """A connected graph of 3 to 5 vertices, up to isomorphism.

    `isoclass` is igraph's number (None if signed). `paper_id` is the number in the Minfer
    paper (None for the labelled 4-node motifs, which it does not cover).
    """

    name: str
    aliases: tuple[str, ...]
    kind: str
    size: int
    isoclass: int | None
    paper_id: int | None
    _code: int = field(repr=False)

    @property
    def graph(self) -> igraph.Graph:
        """A new igraph graph of the motif; a signed one has the edge attribute "sign"."""
        return _graph_of(self.kind, self.size, self._code)

    def to_svg(self, pixels: int = 48) -> str:
        """The drawing as SVG. Set in a web page, it takes the colour of the text."""
        return self._drawing.svg(pixels)

    def to_latex(self, millimetres: float = 6) -> str:
        """The drawing as a TikZ picture, for a line of text or a cell of a table."""
        return self._drawing.tikz(millimetres)

    def plot(self, ax: Any = None) -> Any:
        """Draw the motif over its name on Matplotlib axes, and return them."""
        from minfer_ig.display.axes import gallery

        return gallery(ax, [self._drawing])

    def top_vertices(self, counts: Any, top: int = 10) -> Ranking:
        """The vertices that lie in this motif most often, from the table of `vertex_counts`.

        The ranking shows, plots and exports as the other results do.
        """
        return rank(self._drawing, counts, top)

    def _repr_html_(self) -> str:
        return markup.gallery("", "", [(self._drawing, ", ".join(self.aliases))])

    @cached_property
    def _drawing(self) -> Drawing:
        return draw(self.name, self.graph)


def code_of(motif: Motif) -> int:
    """The code of `motif.graph`."""
    return motif._code


def drawing_of(motif: Motif) -> Drawing:
    return motif._drawing


@cache
def generate_motifs(kind: str, size: int) -> tuple[Motif, ...]:
    """All the motifs, in an order in which none comes before one of its subgraphs."""
    if kind == "signed":
        return tuple(_signed(size))
    codes = {
        graph.isoclass(): code
        for code in np.unique(relabellings(KINDS[kind], size).min(axis=0)).tolist()
        if (graph := _graph_of(kind, size, code)).is_connected(mode="weak")
    }
    if (kind, size) in names.LITERATURE:
        return tuple(_named(kind, size, codes))
    return tuple(_directed_4(codes))


def _named(kind: str, size: int, codes: dict[int, int]) -> Iterator[Motif]:
    literature = names.LITERATURE[kind, size]
    for place, isoclass in enumerate(sorted(codes, key=list(literature).index)):
        name, paper_id = literature[isoclass]
        code = codes[isoclass]
        graphlet = f"G{names.FIRST_GRAPHLET[size] + place}"
        number = f"id{_mfinder_id(size, code)}" if kind == "directed" else graphlet
        aliases = (number, names.NICKNAMES[name]) if name in names.NICKNAMES else (number,)
        yield Motif(name, aliases, kind, size, isoclass, paper_id, code)


def _directed_4(codes: dict[int, int]) -> Iterator[Motif]:
    ids = {isoclass: _mfinder_id(4, code) for isoclass, code in codes.items()}
    for isoclass in sorted(codes, key=lambda c: (codes[c].bit_count(), ids[c])):
        number = f"id{ids[isoclass]}"
        name = names.DIRECTED_4_NAMES.get(number, number)
        aliases = () if name == number else (number,)
        yield Motif(name, aliases, "directed", 4, isoclass, None, codes[isoclass])


def _signed(size: int) -> Iterator[Motif]:
    canonical = relabellings(KINDS["signed"], size).min(axis=0)
    seen = set()
    for shape in generate_motifs("undirected", size):
        edges = names.SHAPE_EDGES[shape.name]
        for labels in product((POSITIVE, NEGATIVE), repeat=len(edges)):
            code = encode(KINDS["signed"], zip(edges, labels, strict=True))
            if canonical[code] not in seen:
                seen.add(canonical[code])
                signs = "".join("+" if label == POSITIVE else "-" for label in labels)
                name, paper_id = (
                    (signs, len(seen)) if size == 3 else (f"{shape.name} {signs}", None)
                )
                yield Motif(name, (), "signed", size, None, paper_id, code)


def _mfinder_id(size: int, code: int) -> int:
    """The least number that the adjacency matrix spells in binary, over all vertex orders."""
    arcs = _graph_of("directed", size, code).get_edgelist()
    orders = permutations(range(size))
    return min(sum(1 << to[a] * size + to[b] for a, b in arcs) for to in orders)


def _graph_of(kind: str, size: int, code: int) -> igraph.Graph:
    return KINDS[kind].graph(size, decode(KINDS[kind], size, code))
