"""One motif."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import igraph
import numpy as np

from minfer_ig.display import markup
from minfer_ig.display.drawing import Drawing, draw
from minfer_ig.graphs.codes import decode, decode_types
from minfer_ig.graphs.kinds import KINDS, Kind
from minfer_ig.graphs.type_names import type_name
from minfer_ig.motifs.catalogue import all_codes, isoclass
from minfer_ig.motifs.names import name_motifs, read_name
from minfer_ig.motifs.ranking import Ranking, rank


@dataclass(frozen=True)
class Motif:
    """A small connected graph, up to the order of its vertices. Get one from a `Family`.

    Attributes
    ----------
    name : str
        Its name, which is the same for every graph and in every release.
    aliases : tuple of str
        Its other names, such as "feed-forward loop" for "030T".
    kind : str
        "undirected", "directed", "signed" or "signed-directed".
    size : int
        The number of its vertices.
    isoclass : int or None
        igraph's number for it. igraph has none for a motif with signs or types, or for one of
        more than four directed or six undirected vertices.
    paper_id : int or None
        Its number in the Minfer paper, if the paper covers it.
    """

    name: str
    aliases: tuple[str, ...]
    kind: str
    size: int
    isoclass: int | None
    paper_id: int | None
    _code: int = field(repr=False, compare=False)
    _types: tuple[Any, ...] = field(default=(), repr=False, compare=False)  # its family's
    _edge_types: tuple[str, ...] = field(default=(), repr=False, compare=False)  # likewise

    @property
    def graph(self) -> igraph.Graph:
        """A new igraph graph of the motif.

        Its signs are in the edge attribute "sign", and its types in the vertex attribute "type".
        With edge types, a pair has an edge for each of its types, in the edge attribute "type".
        """
        graph = self._kind.graph(self.size, decode(self._kind, self.size, self._code))
        if self._types:
            graph.vs["type"] = [self._types[n] for n in decode_types(self.size, self._code)]
        return graph

    def to_svg(self, pixels: int = 48) -> str:
        """The drawing as SVG. Set in a web page, it takes the colour of the text.

        Parameters
        ----------
        pixels : int, default 48
            Its width and height.

        Returns
        -------
        str
            One ``<svg>`` element.
        """
        return self._drawing.svg(pixels)

    def to_latex(self, millimetres: float = 6) -> str:
        """The drawing as a TikZ picture, for a line of text or a cell of a table.

        Parameters
        ----------
        millimetres : float, default 6
            Its width and height.

        Returns
        -------
        str
            LaTeX that needs the package ``tikz``.
        """
        return self._drawing.tikz(millimetres)

    def plot(self, ax: Any = None) -> Any:
        """Draw the motif over its name.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, in a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes drawn on.
        """
        from minfer_ig.display.galleries import gallery

        return gallery(ax, [self._drawing])

    def top_vertices(self, counts: Any, top: int = 10) -> Ranking:
        """The vertices that lie in this motif most often.

        Parameters
        ----------
        counts : pandas.DataFrame
            The table that `vertex_counts` gives for this motif's kind and size.
        top : int, default 10
            How many vertices to keep.

        Returns
        -------
        Ranking
            The vertices and their counts. It shows, plots and exports as the other results do.
        """
        if self._is_absent_from(counts):
            counts = counts.assign(**{self.name: 0})
        return rank(self._drawing, counts, top)

    def _is_absent_from(self, counts: Any) -> bool:
        """Whether this is a table of its family, which is too large to have a column for each."""
        kind, columns = self._kind, list(getattr(counts, "columns", [self.name]))
        if self.name in columns or all_codes(kind, self.size, len(self._types) or 1) is not None:
            return False
        read = (read_name(kind, self.size, str(column)) for column in columns[:1])
        own = bool(self._types), bool(self._edge_types)
        return all(found and (bool(found.types), bool(found.edge_types)) == own for found in read)

    def _repr_html_(self) -> str:
        return markup.gallery("", "", [(self._drawing, ", ".join(self.aliases))])

    @property
    def _kind(self) -> Kind:
        return KINDS[self.kind].with_edge_types(self._edge_types)

    @cached_property
    def _drawing(self) -> Drawing:
        return draw(self.name, self.graph, self._types, self._edge_types)


def motifs_of(kind: Kind, size: int, codes: np.ndarray, types: tuple[Any, ...]) -> list[Motif]:
    """The motifs of these arranged codes."""
    namings = name_motifs(kind, size, codes, list(map(type_name, types)))
    classes = (None if types else isoclass(kind, size, code) for code in codes.tolist())
    return [
        Motif(name, aliases, kind.name, size, number, paper_id, code, types, kind.edge_types)
        for (name, aliases, paper_id), number, code in zip(
            namings, classes, codes.tolist(), strict=True
        )
    ]


def code_of(motif: Motif) -> int:
    """The code of `motif.graph`, with its types numbered as in its family."""
    return motif._code


def drawing_of(motif: Motif) -> Drawing:
    return motif._drawing
