"""A family: all the motifs of one kind and size, and how sampling mixes them."""

import difflib
import numbers
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import igraph
import numpy as np

from minfer_ig.display import markup
from minfer_ig.display.matrix import LABELS, Matrix
from minfer_ig.errors import InputError, check_choice, check_rate
from minfer_ig.graphs.codes import encode, relabellings
from minfer_ig.graphs.kinds import KINDS, NEGATIVE, POSITIVE, kind_named
from minfer_ig.inputs.objects import as_edges
from minfer_ig.messages import Option
from minfer_ig.motifs.latex import Terms, written_matrix
from minfer_ig.motifs.matrices import SamplingMatrix, count_spanning_copies
from minfer_ig.motifs.motif import Motif, generate_motifs
from minfer_ig.sampling.designs import DESIGNS, design_named
from minfer_ig.wording import listed

# Below this, the p⁻²⁴ in a variance leaves the range of a float.
SMALLEST_RATE = 1e-9


@dataclass(frozen=True)
class Family:
    """The motifs of one kind and size. Get one from `family`.

    Rows and columns of every matrix follow `motifs`, and the matrices are upper triangular.
    """

    kind: str
    size: int
    unit: str

    @property
    def motifs(self) -> tuple[Motif, ...]:
        return generate_motifs(self.kind, self.size)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(motif.name for motif in self.motifs)

    def __len__(self) -> int:
        return len(self.motifs)

    def __reduce__(self) -> tuple[Any, ...]:
        return _cached_family, (self.kind, self.size, self.unit)

    def index(self, key: str | Motif | igraph.Graph) -> int:
        """The place in `motifs` of a name, an alias, a motif or a small igraph graph.

        >>> family("directed", 3).index("feed-forward loop")
        5
        """
        if isinstance(key, Motif) and key in self.motifs:
            return self.motifs.index(key)
        if isinstance(key, igraph.Graph):
            return self._index_of_graph(key)
        spelling = key.strip().replace("−", "-").casefold() if isinstance(key, str) else ""
        if spelling in self._spellings:
            return self._spellings[spelling]
        close = difflib.get_close_matches(spelling, self._spellings, 3)
        examples = dict.fromkeys(self.names[self._spellings[word]] for word in close)
        raise InputError(
            f"{key!r} is not among the {self.kind} {self.size}-node motifs: pass a name such as "
            f"{' or '.join(map(repr, examples or self.names[:2]))}, an alias, or an igraph.Graph."
        )

    @cached_property
    def phi(self) -> np.ndarray:
        """φ[i, j]: how many spanning subgraphs of motif j are isomorphic to motif i."""
        phi = count_spanning_copies(
            [motif._code for motif in self.motifs], unit_masks(self), self._class_of_code.take
        )
        phi.flags.writeable = False
        return phi

    @cached_property
    def P(self) -> Any:
        """The SymPy matrix, in p, of the chances that a motif j is sampled as a motif i."""
        return self._forward.symbolic()

    @cached_property
    def P_inv(self) -> Any:
        """The inverse of `P`, which is P at 1/p."""
        return self._backward.symbolic()

    def matrix(self, p: float) -> np.ndarray:
        """P at this rate: a sample's expected counts are `matrix(p) @ counts`."""
        return self._forward.at(_computable(p))

    def inverse(self, p: float) -> np.ndarray:
        """P⁻¹ at this rate: the unbiased estimate is `inverse(p) @ observed`."""
        return self._backward.at(_computable(p))

    def to_latex(
        self,
        *,
        inverse: bool = False,
        standalone: bool = False,
        labels: str = "names",
        order: str = "family",
        p: float | None = None,
    ) -> str:
        """P, or P⁻¹, as LaTeX: in p and q = 1 − p or, given `p`, to four digits.

        `labels` are "names", "numbers", "drawings" or "none". `order="paper"` follows the
        Minfer paper's numbers. `standalone` gives a whole document. A matrix of more than
        21 rows comes as the list of its non-zero entries.

        >>> "p^{-2} & -3qp^{-3}" in family("undirected", 3).to_latex(inverse=True)
        True
        """
        check_choice("labels", labels, LABELS)
        return self._written(inverse, p, order).to_latex(labels, standalone=standalone)

    def to_html(
        self, *, inverse: bool = False, order: str = "family", p: float | None = None
    ) -> str:
        """The matrix of `to_latex` as HTML, with drawings. It needs no script and no network."""
        return self._written(inverse, p, order).to_html()

    def plot(self, ax: Any = None) -> Any:
        """Draw the gallery of the motifs on Matplotlib axes, and return them."""
        from minfer_ig.display.axes import gallery

        return gallery(ax, [motif._drawing for motif in self.motifs])

    def __str__(self) -> str:
        lines = (", ".join((motif.name, *motif.aliases)) for motif in self.motifs)
        return "\n  ".join((f"The {len(self)} {title_of(self)}:", *lines))

    def _repr_html_(self) -> str:
        cards = ((motif._drawing, ", ".join(motif.aliases)) for motif in self.motifs)
        legend = KINDS[self.kind].legend
        return markup.gallery(f"The {len(self)} {title_of(self)}", legend, cards)

    def _written(self, inverse: bool, p: float | None, order: str) -> Matrix:
        title = title_of(self) + DESIGNS[self.unit].remark
        values = None if p is None else self.inverse(p) if inverse else self.matrix(p)
        terms = Terms(title, self.motifs, self.phi, unit_counts(self))
        return written_matrix(terms, inverse, p, values, order)

    @cached_property
    def _class_of_code(self) -> np.ndarray:
        """The index of the motif that each code spells, or -1 if it is not connected."""
        permuted = relabellings(KINDS[self.kind], self.size)
        classes = np.full(permuted.shape[1], -1, np.int16)
        classes[permuted[:, [motif._code for motif in self.motifs]]] = np.arange(len(self))
        return classes

    @cached_property
    def _forward(self) -> SamplingMatrix:
        return SamplingMatrix(self.phi, unit_counts(self), inverse=False)

    @cached_property
    def _backward(self) -> SamplingMatrix:
        return SamplingMatrix(self.phi, unit_counts(self), inverse=True)

    @cached_property
    def _spellings(self) -> dict[str, int]:
        return {
            word.casefold(): place
            for place, motif in enumerate(self.motifs)
            for word in (motif.name, *motif.aliases)
        }

    def _index_of_graph(self, graph: igraph.Graph) -> int:
        kind = KINDS[self.kind]
        if not (
            graph.vcount() == self.size
            and graph.is_directed() == kind.directed
            and graph.is_simple()
            and graph.is_connected(mode="weak")
        ):
            raise InputError(
                f"This graph is not among the {self.kind} {self.size}-node motifs: pass a "
                f"connected, {'' if kind.directed else 'un'}directed graph of "
                f"{self.size} vertices with no loops or repeated edges."
            )
        signs = as_edges(graph, kind=self.kind).signs
        labels = [POSITIVE] * graph.ecount()
        if signs is not None:
            labels = [POSITIVE if sign > 0 else NEGATIVE for sign in signs]
        code = encode(kind, zip(graph.get_edgelist(), labels, strict=True))
        return int(self._class_of_code[code])


def family(kind: str, size: int, *, unit: str = "pair") -> Family:
    """The family of "undirected" (3, 4 or 5 nodes), "directed" or "signed" (3 or 4) motifs.

    `unit` says what sampling keeps or drops: a "pair" of vertices with all that joins them,
    as in the paper, or, in the directed families, each "arc" on its own.

    >>> family("undirected", 3).P
    Matrix([
    [p**2, 3*p**2*(1 - p)],
    [   0,           p**3]])
    """
    offered, design = kind_named(kind), design_named(unit)
    if not isinstance(size, numbers.Integral) or size not in offered.sizes:
        offers = (
            f"{name}, {listed(list(map(str, each)), word='or')}" for name, each in sizes().items()
        )
        raise InputError(
            f"There are no {kind} motifs of size {size!r} here. Offered: {'; '.join(offers)}."
        )
    design.check_kind(offered)
    return _cached_family(kind, int(size), unit)


def sizes() -> dict[str, tuple[int, ...]]:
    """The sizes of motif that are offered, for each kind."""
    return {name: kind.sizes for name, kind in KINDS.items()}


def title_of(family: Family) -> str:
    return f"{family.kind} {family.size}-node motifs"


def names_where(family: Family, chosen: np.ndarray) -> list[str]:
    return [family.names[place] for place in np.flatnonzero(chosen)]


def classify(family: Family, codes: Any) -> Any:
    """The place in the family of the motif that each code spells, or -1 if there is none."""
    return family._class_of_code[codes]


@cache
def unit_masks(family: Family) -> tuple[tuple[int, ...], ...]:
    """For each motif, the bits of its code that go with each of its units."""
    masks = DESIGNS[family.unit].unit_masks(KINDS[family.kind], family.size)
    return tuple(tuple(mask for mask in masks if motif._code & mask) for motif in family.motifs)


def unit_counts(family: Family) -> tuple[int, ...]:
    """e: how many units must be kept for each motif to be seen whole."""
    return tuple(map(len, unit_masks(family)))


@cache
def _cached_family(kind: str, size: int, unit: str) -> Family:
    return Family(kind, size, unit)


def _computable(p: float) -> float:
    rate = check_rate(p)
    if rate < SMALLEST_RATE:
        raise InputError(
            Option("p", p), f" is too small to compute with: sample at {SMALLEST_RATE:g} or more."
        )
    return rate
