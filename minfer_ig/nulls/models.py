"""Which null model a graph gets, and all that the model keeps.

A graph is rewired within the colours of its vertices. A colour is a vertex's side, its type and
its bucket, as far as it has those.
"""

from dataclasses import dataclass

import numpy as np

from minfer_ig.counting.given_types import Types, number_types
from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import Kind
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.sampling.designs import Design

DEGREES, BIPARTITE, IN_OUT, EDGES = NULLS = ("degrees", "bipartite", "in-out", "edges")
GIVEN = "given"  # the name, in a result, of the user's own null graphs
MOST_GUESSED = 0.1  # of the edges: if the sides of more are a guess, that is a warning

LOOKS_TWO_MODE = WarningNote(
    "The graph has cycles but no odd one, as a two-mode network has, yet declares no sides for "
    "the null graphs to keep. If its vertices are of two sorts that never join their own, pass ",
    Option("null", BIPARTITE),
    ". If not, pass ",
    Option("null", DEGREES),
    ".",
    in_print="The graph has cycles but no odd one, as a two-mode network has. The null model "
    "knows of no sides.",
)


@dataclass(frozen=True)
class NullModel:
    name: str
    keeps: str  # follows "random graphs with"
    notes: tuple[str, ...]
    colours: np.ndarray  # of the vertices that have edges
    type_sizes: np.ndarray  # how many vertices each type has, with edges or without


def choose_model(
    null: str | None, graph: PreparedGraph, pairs: Pairs, types: Types, design: Design | None
) -> NullModel:
    """`pairs` is the graph in name order. `design` is None for a whole graph."""
    edges, vertices = graph.edges, graph.name_order()
    if null == IN_OUT and not pairs.kind.directed:
        raise InputError(
            Option("null", IN_OUT),
            f" needs arcs, and these motifs are {pairs.kind.name}: pass ",
            Option("null", DEGREES),
            ", or count directed motifs.",
        )
    groups = np.zeros_like(vertices) if design is None else design.null_groups(edges)[vertices]
    sides, notes = None, list[str]()
    if null in (None, BIPARTITE):
        sides, notes = _sides(null, edges, pairs, vertices, groups)
    elif null != DEGREES and edges.sides is not None:
        notes.append("The graph declares two sides, which the null graphs do not keep.")
    if sides is not None:
        sides = sides != sides[:1]  # so that it makes no difference which is the first
    name = null or (DEGREES if sides is None else BIPARTITE)
    type_sizes = np.array([edges.vertex_count])
    if name == EDGES and pairs.types is not None:
        type_sizes = np.bincount(number_types(edges, types)[1])
    if name == EDGES and (isolated := edges.vertex_count - pairs.vertex_count):
        notes.append(f"Of the {edges.vertex_count:,} vertices, {isolated:,} had no edge.")
    if design is not None:
        notes.append(
            f"This is a {design.title} at p = {design.p:g}. The p-values test the whole graph, but "
            "the counts and z-scores are the sample's. Where a motif is significant, the whole "
            "graph's z-score is usually larger."
        )
    colours = np.zeros(pairs.vertex_count, np.int64)
    for trait in (groups, sides, pairs.types):
        if trait is not None:
            values, index = np.unique(trait, return_inverse=True)
            colours = np.unique(colours * len(values) + index, return_inverse=True)[1]
    keeps = _keeps(name, pairs.kind, pairs.types is not None, design)
    return NullModel(name, keeps, tuple(notes), colours, type_sizes)


def check_sample(null: object, design: Design) -> None:
    """Refuse the nulls that say nothing of a sample, whatever its unit."""
    if null == EDGES:
        reason = "needs the numbers of vertices and edges, which a sample does not keep"
        option: Option = Option("null", EDGES)
    elif not isinstance(null, str | None):
        reason = "holds whole graphs, which have far more motifs than any sample of them"
        option = Option("null", bare=True)
    else:
        return
    raise InputError(
        option,
        f" {reason}, and this graph is a sample at p = {design.p:g}: pass the whole graph or, "
        "for a bucket or vertex sample, ",
        Option("null", DEGREES),
        ".",
    )


def _keeps(name: str, kind: Kind, typed: bool, design: Design | None) -> str:
    """All that the null graphs have in common with the graph."""
    values = "sign" if kind.signed else "combination of edge types" * bool(kind.edge_types)
    if name == EDGES:
        edges = ("arcs" if kind.directed else "edges") + (values and f" of each {values}")
        return f"the same numbers of vertices{' of each type' * typed} and {edges}"
    keeps = "the same degrees"
    if name == IN_OUT:
        keeps = "the same in- and out-degrees"
    elif kind.directed:
        keeps = "the same in-degree, out-degree and number of mutual pairs at each vertex"
        values = "sign and pair of signs" if kind.signed else values
    parts = [
        keeps + (design.null_remark if design else ""),
        values and f"for each {values}",
        "towards each type of vertex" * typed,
        "and the same two sides" * (name == BIPARTITE),
    ]
    return ", ".join(filter(None, parts))


def _sides(
    null: str | None, edges: Edges, pairs: Pairs, vertices: np.ndarray, groups: np.ndarray
) -> tuple[np.ndarray | None, list[str]]:
    """The sides that the null graphs are to keep, if any, and the notes on that choice."""
    if edges.sides is not None:
        sides = edges.sides[vertices]
        if not (sides[pairs.u] == sides[pairs.v]).any():
            return sides, []
        within = (edges.sides[edges.source] == edges.sides[edges.target]) & (
            edges.source != edges.target
        )
        finding = f"two sides, but {edges.describe(int(np.argmax(within)))} lies within one"
        if null is None:
            return None, [f"The graph declares {finding}, so the null graphs do not keep them."]
        raise _not_two_mode(f"it declares {finding}")
    colouring = _two_colouring(pairs.vertex_count, pairs.u, pairs.v)
    if null is None:
        return None, [LOOKS_TWO_MODE] if colouring and _may_lose_sides(pairs, colouring[1]) else []
    if colouring is None:
        raise _not_two_mode("it has a cycle of odd length, so it has no two sides")
    return _sides_by_rows(edges, pairs, vertices, groups, *colouring)


def _may_lose_sides(pairs: Pairs, component: np.ndarray) -> bool:
    """A forest has two sides by no design, and types that fall into two sides keep them."""
    if len(pairs.u) == pairs.vertex_count - len(np.unique(component)):
        return False
    types = pairs.types_of(pairs.u), pairs.types_of(pairs.v)
    return _two_colouring(int(np.max(types)) + 1, *types) is None


def _two_colouring(
    count: int, u: np.ndarray, v: np.ndarray
) -> tuple[np.ndarray, np.ndarray] | None:
    """Each vertex's side and component, or None if the graph has an odd cycle.

    Join each vertex's first copy to its neighbours' second copies. Only an odd cycle then leads
    from one copy of a vertex to the other.
    """
    from scipy.sparse import coo_matrix, csgraph

    u, v = u.astype(np.int64), v.astype(np.int64)
    copies = np.concatenate([u, v]), np.concatenate([v, u]) + count
    cover = coo_matrix((np.ones(2 * len(u), bool), copies), shape=(2 * count, 2 * count))
    first, second = np.split(csgraph.connected_components(cover, directed=False)[1], 2)
    return None if (first == second).any() else (first > second, np.minimum(first, second))


def _sides_by_rows(
    edges: Edges,
    pairs: Pairs,
    vertices: np.ndarray,
    groups: np.ndarray,
    sides: np.ndarray,
    component: np.ndarray,
) -> tuple[np.ndarray, list[str]]:
    """A component can lie either way round. Turn each so that most rows lead to the second side."""
    leaning = np.isin(vertices, edges.target).astype(np.int64) - np.isin(vertices, edges.source)
    agrees = np.where(sides, leaning, -leaning)
    turned = (np.bincount(component, agrees) < 0)[component]
    sides, sizes = sides ^ turned, np.bincount(component[pairs.u], minlength=1)
    largest = np.zeros(len(groups) + 1, np.int64)  # in each group, the one that is not a guess
    np.maximum.at(largest, np.unique(groups, return_inverse=True)[1], sizes[component])
    guessed = len(pairs.u) - largest.sum()
    if not guessed:
        return sides, []
    columns_are_sides = (np.where(turned, -agrees, agrees) == 1).all()
    in_doubt = not columns_are_sides and guessed > MOST_GUESSED * len(pairs.u)
    finding = (
        f"The graph declares no sides, and has {np.count_nonzero(sizes):,} components. Each was "
        "laid with most of its edges' sources on one side"
    )
    remedy = ": to declare the sides, give the vertices a Boolean attribute 'type'."
    return sides, [(WarningNote if in_doubt else Message)(finding, remedy, in_print=finding + ".")]


def _not_two_mode(finding: str) -> InputError:
    return InputError(
        Option("null", BIPARTITE),
        f" needs a two-mode graph, and {finding}: mend the graph, or pass ",
        Option("null", DEGREES),
        ".",
    )
