"""A family: the motifs of one kind and size, and how sampling mixes them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache, partial
from typing import Any

import numpy as np

from minfer_ig.display import markup
from minfer_ig.display.floats import Placement
from minfer_ig.display.matrix import LABELS, Matrix
from minfer_ig.errors import InputError, check_choice, check_rate, invalid
from minfer_ig.graphs.codes import (
    at_every_pair,
)
from minfer_ig.graphs.kinds import KINDS, Kind
from minfer_ig.graphs.type_names import sorted_names, type_name
from minfer_ig.messages import Message, Option
from minfer_ig.motifs.canonical import canonical
from minfer_ig.motifs.catalogue import MOST_LISTED, all_codes, arrange
from minfer_ig.motifs.keys import MotifKey, read_key
from minfer_ig.motifs.latex import written_matrix
from minfer_ig.motifs.matrices import SamplingMatrix, count_spanning_copies
from minfer_ig.motifs.motif import Motif, motifs_of
from minfer_ig.motifs.sizes import check_edge_types, check_size
from minfer_ig.motifs.vertex_types import sorted_types
from minfer_ig.sampling.designs import DESIGNS, PairDesign, design_named

# Below this, the p⁻³⁰ in a variance leaves the range of a float.
SMALLEST_RATE = 1e-9


@dataclass(frozen=True)
class Family:
    """The motifs of one kind and size. Get one from `family`, or from any result.

    ``family["paw"]`` is a `Motif`, and a loop over a family gives all of them. The rows and
    columns of every matrix follow `motifs`, and the matrices are upper triangular.

    Attributes
    ----------
    kind : str
        "undirected", "directed", "signed" or "signed-directed".
    size : int
        The number of vertices in each motif.
    unit : str
        The way of sampling that the matrices describe.
    types : tuple
        The types that a vertex can have, in order. It is empty if the motifs have none.
    edge_types : tuple of str
        Likewise, the types that an edge can have, as text. A pair may have several at once.
    """

    kind: str
    size: int
    unit: str
    types: tuple[Any, ...] = ()
    _occurring: bytes | None = field(default=None, repr=False)  # canonical codes, rising
    edge_types: tuple[str, ...] = ()

    @property
    def complete(self) -> bool:
        """False if there are over 500 such motifs, so that it holds only those that occur."""
        return self._occurring is None

    @cached_property
    def motifs(self) -> tuple[Motif, ...]:
        """The motifs. None comes before one of its own subgraphs."""
        return tuple(motifs_of(self._kind, self.size, codes_of(self), self.types))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of the `motifs`."""
        return tuple(motif.name for motif in self.motifs)

    def __len__(self) -> int:
        return len(self._canonical)

    def __iter__(self) -> Iterator[Motif]:
        return iter(self.motifs)

    def __contains__(self, key: MotifKey) -> bool:
        try:
            return find(self, key) is not None
        except InputError:
            return False

    def __getitem__(self, key: MotifKey) -> Motif:
        """The motif with this name, alias or graph, whether it occurs or not."""
        if self.complete:
            return self.motifs[self.index(key)]
        return with_codes(self, np.array([self._read(key)], np.int64)).motifs[0]

    def __reduce__(self) -> tuple[Any, ...]:
        if self.complete:
            return open_family, (self.kind, self.size, self.unit, self.types, self.edge_types)
        return Family, (
            self.kind,
            self.size,
            self.unit,
            self.types,
            self._occurring,
            self.edge_types,
        )

    def index(self, key: MotifKey) -> int:
        """Find a motif's index in `motifs`, and so in the arrays of a result.

        Parameters
        ----------
        key : str, Motif, igraph.Graph or networkx.Graph
            A name, an alias, a motif or a small graph. A graph gives its signs in the edge
            attribute "sign", and its types in the vertex or edge attribute "type".

        Returns
        -------
        int
            The index, counted from 0.

        Examples
        --------
        >>> import minfer_ig as mi
        >>> mi.family("directed", 3).index("feed-forward loop")
        5
        """
        if (index := find(self, key)) is None:
            raise InputError(
                f"{self[key].name} does not occur, and this family holds only the motifs that do: "
                "its count is 0."
            )
        return index

    @cached_property
    def phi(self) -> np.ndarray:
        """φ[i, j]: in how many ways motif j can lose some of its units and be left as motif i."""
        if not self.complete:
            raise InputError(
                f"There are more than {MOST_LISTED} {title_of(self)}, too many for a matrix: ",
                *(fewer_motifs(self), "."),
            )
        return _phi(self, DESIGNS[self.unit].unit_masks(self._kind, self.size))

    @cached_property
    def P(self) -> Any:
        """The SymPy matrix, in p, of the chances that a motif j is sampled as a motif i."""
        return self._forward.symbolic()

    @cached_property
    def P_inv(self) -> Any:
        """The inverse of `P`, which is P at 1/p."""
        return self._backward.symbolic()

    def matrix(self, p: float) -> np.ndarray:
        """P in numbers: a sample's expected counts are ``matrix(p) @ counts``.

        Parameters
        ----------
        p : float
            The sampling rate, from 10⁻⁹ to 1.

        Returns
        -------
        numpy.ndarray
            Motifs × motifs.
        """
        return self._forward.at(computable_rate(p))

    def inverse(self, p: float) -> np.ndarray:
        """P⁻¹ in numbers: the unbiased estimate is ``inverse(p) @ observed``.

        Parameters
        ----------
        p : float
            The sampling rate, from 10⁻⁹ to 1.

        Returns
        -------
        numpy.ndarray
            Motifs × motifs.
        """
        return self._backward.at(computable_rate(p))

    def to_latex(
        self,
        *,
        inverse: bool = False,
        standalone: bool = False,
        labels: str = "names",
        order: str = "family",
        p: float | None = None,
        wide: bool = False,
        caption: Any = None,
        label: str | None = None,
    ) -> str:
        """Write P, or P⁻¹, as LaTeX in 8 pt type, for a column of a two-column page.

        Parameters
        ----------
        inverse : bool, default False
            Whether to write P⁻¹.
        standalone : bool, default False
            Whether to give a whole document.
        labels : {"names", "numbers", "drawings", "none"}, default "names"
            What stands beside the rows and above the columns.
        order : {"family", "paper"}, default "family"
            "paper" follows the Minfer paper's numbering of the motifs.
        p : float, optional
            A rate at which to give numbers, to four digits. Without it the entries are formulas
            in p and q = 1 − p.
        wide : bool, default False
            Span both columns of the page.
        caption, label : str, optional
            As in `Census.to_latex`. With either, or with `wide`, the matrix is a table that
            floats; otherwise it stands in the text.

        Returns
        -------
        str
            The LaTeX. A matrix that is too wide comes in blocks of columns, and one of more than
            21 rows as the list of its non-zero entries.

        Examples
        --------
        >>> import minfer_ig as mi
        >>> "p^{-2} & -3qp^{-3}" in mi.family("undirected", 3).to_latex(inverse=True)
        True
        """
        check_choice("labels", labels, LABELS)
        placement = Placement(caption, label, wide, standalone)
        return self._written(inverse, p, order).to_latex(labels, placement)

    def to_html(
        self, *, inverse: bool = False, order: str = "family", p: float | None = None
    ) -> str:
        """Write P, or P⁻¹, as HTML with drawings. It needs no script and no network.

        Parameters
        ----------
        inverse : bool, default False
            Whether to write P⁻¹.
        order : {"family", "paper"}, default "family"
            "paper" follows the Minfer paper's numbering of the motifs.
        p : float, optional
            A rate at which to give numbers instead of formulas.

        Returns
        -------
        str
            The HTML.
        """
        return self._written(inverse, p, order).to_html()

    def plot(self, ax: Any = None) -> Any:
        """Draw the gallery of the motifs.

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

        return gallery(ax, [motif._drawing for motif in self.motifs])

    def __str__(self) -> str:
        lines = (", ".join((motif.name, *motif.aliases)) for motif in self.motifs)
        return "\n  ".join((f"{self._heading}:", *lines))

    def _repr_html_(self) -> str:
        cards = ((motif._drawing, ", ".join(motif.aliases)) for motif in self.motifs)
        return markup.gallery(self._heading, self._kind.legend, cards)

    @property
    def _heading(self) -> str:
        return f"The {len(self):,} {title_of(self)}{'' if self.complete else ' that occur'}"

    @cached_property
    def _kind(self) -> Kind:
        return KINDS[self.kind].with_edge_types(self.edge_types)

    def _read(self, key: MotifKey) -> int:
        return read_key(key, self._kind, self.size, list(map(type_name, self.types)))

    def _written(self, inverse: bool, p: float | None, order: str) -> Matrix:
        return written_matrix(self, title_of(self), unit_counts(self), inverse, p, order)

    @cached_property
    def _canonical(self) -> np.ndarray:
        if self._occurring is not None:
            return np.frombuffer(self._occurring, np.int64)
        return np.asarray(all_codes(self._kind, self.size, len(self.types) or 1))

    @cached_property
    def _arranged(self) -> tuple[np.ndarray, np.ndarray]:
        """The code and the index of the motif of each canonical code."""
        return arrange(self._kind, self.size, self._canonical)

    @cached_property
    def _unit_masks(self) -> tuple[tuple[int, ...], ...]:
        masks = DESIGNS[self.unit].unit_masks(self._kind, self.size)
        return tuple(tuple(m for m in masks if code & m) for code in codes_of(self).tolist())

    @cached_property
    def _forward(self) -> SamplingMatrix:
        return SamplingMatrix(self.phi, unit_counts(self), inverse=False)

    @cached_property
    def _backward(self) -> SamplingMatrix:
        return SamplingMatrix(self.phi, unit_counts(self), inverse=True)


def family(
    kind: str, size: int, *, unit: str = "pair", types: Any = None, edge_types: Any = None
) -> Family:
    """List all the motifs of one kind and size, with the matrices by which sampling mixes them.

    Parameters
    ----------
    kind : {"undirected", "directed", "signed", "signed-directed"}
        What joins two vertices.
    size : int
        The number of vertices in a motif. There may be 500 motifs at most, which allows up to
        six undirected vertices, four directed or signed ones, and three signed-directed ones.
    unit : {"pair", "arc", "bucket", "vertex"}, default "pair"
        The way of sampling that the matrices describe, as in `sample_edges`.
    types : iterable, optional
        The types that a vertex can have, such as ``["E", "I"]``.
    edge_types : iterable, optional
        The types that an edge can have. A pair may have several at once, so the motifs are few
        enough only if undirected: up to three types for three vertices, and two for four.

    Returns
    -------
    Family
        The motifs, their names, and the matrices P and P⁻¹.

    References
    ----------
    Wang, Lui and Towsley, "Minfer: Inferring Motif Statistics From Sampled Edges",
    arXiv 1502.06671.

    Examples
    --------
    >>> import minfer_ig as mi
    >>> mi.family("undirected", 3).P
    Matrix([
    [p**2, 3*p**2*(1 - p)],
    [   0,           p**3]])
    >>> mi.family("undirected", 3, types=["E", "I"]).names[:2]
    ('wedge [E, E, E]', 'wedge [E, E, I]')
    >>> mi.family("undirected", 3, edge_types=["bus", "rail"]).names[:3]
    ('wedge (bus)', 'wedge (bus, rail)', 'wedge (rail)')
    """
    edge_types = sorted_names(_listed("edge_types", edge_types))
    motifs = open_family(kind, size, unit, sorted_types(_listed("types", types)), edge_types)
    if not motifs.complete:
        raise InputError(
            f"There are more than {MOST_LISTED} {title_of(motifs)}, too many to list: count a "
            "graph, and the result's family holds those that occur in it."
        )
    return motifs


def open_family(
    kind: str,
    size: int,
    unit: str = PairDesign.unit,
    types: tuple[Any, ...] = (),
    edge_types: tuple[str, ...] = (),
) -> Family:
    """The whole family or, if it is too large to list, one that holds no motif yet."""
    size = check_size(kind, size, bool(types))
    check_edge_types(KINDS[kind], size, edge_types)
    design_named(unit).check_kind(KINDS[kind].with_edge_types(edge_types))
    return _opened(kind, size, unit, tuple(edge_types), *types)


@cache
def family_of(kind: Kind, size: int) -> Family:
    """`open_family` for a kind with its edge types, and vertices with none."""
    return open_family(kind.name, size, edge_types=kind.edge_types)


def kind_of(motifs: Family | Motif) -> Kind:
    """The kind, with any edge types."""
    return motifs._kind


def with_unit(family: Family, unit: str) -> Family:
    """The same motifs, under another way of sampling."""
    opened = open_family(family.kind, family.size, unit, family.types, family.edge_types)
    return opened if opened.complete else replace(family, unit=unit)


def with_codes(family: Family, codes: np.ndarray) -> Family:
    """The family itself if it is complete, else that of these rising canonical codes."""
    return (
        family if family.complete else replace(family, _occurring=codes.astype(np.int64).tobytes())
    )


def spread(family: Family, codes: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The values of distinct canonical codes, in the family's order. Other motifs get 0."""
    indices, row = indices_of(family, codes), np.zeros(len(family), values.dtype)
    row[indices[indices >= 0]] = values[indices >= 0]
    return row


def find(family: Family, key: MotifKey) -> int | None:
    """A motif's index, or None if it does not occur. A key that is no such motif is an error."""
    index = int(indices_of(family, np.array([family._read(key)], np.int64))[0])
    return None if index < 0 else index


def motifs_at(family: Family, indices: np.ndarray) -> list[Motif]:
    """Some of `family.motifs`, without naming the others, which may be a million."""
    if family.complete:
        return [family.motifs[index] for index in indices]
    return motifs_of(family._kind, family.size, codes_of(family)[indices], family.types)


def canonical_codes(family: Family, keys: Iterable[MotifKey]) -> np.ndarray:
    """Those of some motifs, whether they occur or not."""
    return np.array([family._read(key) for key in keys], np.int64)


def indices_of(family: Family, codes: np.ndarray) -> np.ndarray:
    """The index in the family of each canonical code, or -1."""
    at = np.searchsorted(family._canonical, codes)
    held = np.append(family._canonical, -1)[at] == codes
    return np.where(held, np.append(family._arranged[1], -1)[at], -1)


def classify(family: Family, codes: Any) -> Any:
    """The index in the family of the motif that each code spells, or -1 if there is none."""
    distinct, inverse = np.unique(np.asarray(codes, np.int64), return_inverse=True)
    indices = indices_of(family, canonical(family._kind, family.size, distinct))
    return indices[inverse].reshape(np.shape(codes))[()]


def codes_of(family: Family) -> np.ndarray:
    """The code of each motif's graph, in the family's order."""
    codes, indices = family._arranged
    return codes[np.argsort(indices)]


def unit_masks(family: Family) -> tuple[tuple[int, ...], ...]:
    """For each motif, the bits of its code that go with each of its units."""
    return family._unit_masks


@lru_cache(maxsize=16)
def copies_within(family: Family) -> np.ndarray:
    """[i, j]: the copies of motif i's edges in motif j. It is φ with single edges as units."""
    return _phi(family, at_every_pair(family._kind, family.size, family._kind.single_edge_masks))


def unit_counts(family: Family) -> tuple[int, ...]:
    """e: how many units must be kept for each motif to be seen whole."""
    return tuple(map(len, unit_masks(family)))


def fewer_motifs(family: Family) -> Message:
    """The remedy for a family that is too large. At three nodes, only types can make it so."""
    if family.size > 3:
        return Message("choose a smaller size", ", or fewer types" * bool(family.types))
    return Message("leave out ", Option("edge_types" if family.edge_types else "types"))


def title_of(family: Family) -> str:
    typed = " and ".join(["typed"] * bool(family.types) + ["edge-typed"] * bool(family.edge_types))
    return f"{typed} {family.kind} {family.size}-node motifs".lstrip()


def names_where(family: Family, chosen: np.ndarray) -> list[str]:
    return [family.names[index] for index in np.flatnonzero(chosen)]


def _phi(family: Family, masks: Sequence[int]) -> np.ndarray:
    phi = count_spanning_copies(codes_of(family).tolist(), masks, partial(classify, family))
    phi.flags.writeable = False
    return phi


def _listed(option: str, types: Any) -> Iterable[Any]:
    if isinstance(types, str) or not isinstance(types, Iterable | None):
        raise invalid(option, "a list of the types, such as ['a', 'b']", types)
    return () if types is None else types.values() if isinstance(types, Mapping) else types


# Each vertex type is an argument of its own, so that the cache tells 1 from 1.0 and True.
@lru_cache(maxsize=256, typed=True)
def _opened(kind: str, size: int, unit: str, edge_types: tuple[str, ...], *types: Any) -> Family:
    too_many = all_codes(KINDS[kind].with_edge_types(edge_types), size, len(types) or 1) is None
    return Family(kind, size, unit, types, b"" if too_many else None, edge_types)


def computable_rate(p: float) -> float:
    rate = check_rate(p)
    if rate < SMALLEST_RATE:
        raise InputError(
            Option("p", p), f" is too small to compute with: sample at {SMALLEST_RATE:g} or more."
        )
    return rate
