"""A simple, labelled graph: each joined pair of vertices once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import NEGATIVE, POSITIVE, Kind
from minfer_ig.messages import Option, WarningNote
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.workers import interruptibly
from minfer_ig.wording import counted

# Below this, indices fit 32 bits, and a count of order (edges)² fits 64.
MOST_PAIRS = 2**30

# More edges with both signs than this fraction are a warning: one triangle in ten then has one.
MOST_CONFLICTS = 0.035


@dataclass(frozen=True)
class Pairs:
    """Pair i joins u[i] and v[i], and label[i] is its label as u[i] sees it."""

    kind: Kind
    vertex_count: int
    u: np.ndarray  # uint32
    v: np.ndarray  # uint32
    label: np.ndarray  # uint8
    types: np.ndarray | None = None  # uint8: each vertex's index among its family's types

    def types_of(self, vertices: np.ndarray) -> np.ndarray:
        """The types of these vertices. In a graph with none, all have the type 0."""
        return np.zeros(len(vertices), np.uint8) if self.types is None else self.types[vertices]

    def where(self, kept: np.ndarray) -> "Pairs":
        """The graph of the pairs that are marked true."""
        left = np.flatnonzero(kept)
        return replace(self, u=self.u[left], v=self.v[left], label=self.label[left])


@dataclass(frozen=True)
class Simplified:
    """The pairs of a graph, and what became of its rows."""

    pairs: Pairs
    vertices: np.ndarray  # each vertex's number among the `Edges`
    has_copies: bool  # some unit was listed more than once, and others perhaps were not
    notes: tuple[str, ...]
    tally: np.ndarray  # how many pairs were seen in each way, for `account_for_rows`


def simplify(edges: Edges, kind: Kind) -> Simplified:
    """Drop the loops and merge the repeats.

    An edge is negative if any of its rows is, and has the types of all its rows.
    """
    source, target = edges.source, edges.target
    if edges.vertex_count > 4 * len(source):  # memory must follow the rows
        vertices, endpoints = np.unique(np.concatenate([source, target]), return_inverse=True)
        source, target = np.split(endpoints, 2)
    else:
        vertices = np.arange(edges.vertex_count)
    if len(vertices) >= 2**32:
        raise _too_large(counted(len(vertices), "vertex id"))
    u, v, seen, tally, loops = interruptibly(
        len(source),
        _merge_rows,
        len(vertices),
        source.astype(np.uint32),
        target.astype(np.uint32),
        _values_of_rows(edges, kind),
        kind.edge_bits,
    )
    if len(u) >= MOST_PAIRS:
        raise _too_large(counted(len(u), "edge"))
    pairs = Pairs(kind, len(vertices), u, v, _label_of_seen(kind)[seen])
    notes, repeats = account_for_rows(len(source), edges.directed, kind, tally, loops)
    return Simplified(pairs, vertices, repeats > 0, (*edges.notes, *notes), tally)


def _values_of_rows(edges: Edges, kind: Kind) -> np.ndarray:
    if kind.edge_types and edges.edge_types is not None:
        return np.uint8(1) << edges.edge_types.astype(np.uint8)
    if kind.signed and edges.signs is not None:
        return np.where(edges.signs < 0, np.uint8(NEGATIVE), np.uint8(POSITIVE))
    return np.full(len(edges.source), POSITIVE, np.uint8)


def account_for_rows(
    rows: int, directed: bool | None, kind: Kind, tally: np.ndarray, loops: int
) -> tuple[list[str], int]:
    """The notes on what was merged, and the number of repeated rows."""
    back, out = np.divmod(np.arange(len(tally)), 1 << kind.edge_bits)

    def edges_in(values: np.ndarray) -> int:
        masks = kind.single_edge_masks[: len(kind.edge_types) or 1]
        return sum(int(tally[values & mask > 0].sum()) for mask in masks)

    arcs, undirected = edges_in(out) + edges_in(back), edges_in(out | back)
    both_ways, repeats = arcs - undirected, rows - loops - arcs
    notes = [f"{counted(loops, 'loop')} ignored."] if loops else []
    if not kind.directed:
        if directed:
            notes.append(f"Directions dropped; {counted(both_ways, 'mutual pair')} merged.")
        elif both_ways == undirected > 0:
            notes.append("Every edge is listed in both directions, and was counted once.")
        else:
            repeats += both_ways
    if repeats:
        notes.append(f"{counted(repeats, 'repeated edge')} merged.")
    if kind.signed:
        notes += _sign_notes(kind, tally, (out, back) if kind.directed else (out | back,))
    return notes, repeats


def _sign_notes(kind: Kind, tally: np.ndarray, each_way: Sequence[np.ndarray]) -> list[str]:
    """`each_way` holds, for each entry of the tally, the signs seen of an edge or of each arc."""
    positive, negative, both = (
        sum(int(tally[seen == signs].sum()) for seen in each_way)
        for signs in (POSITIVE, NEGATIVE, POSITIVE | NEGATIVE)
    )
    as_types = Option("edge_types"), ", with ", Option("kind", kind.shape.name)
    if positive and not (negative or both):
        finding = "No edge is negative"
        remedy = ": if the signs are codes, such as 1 and 2, recode them as 1 and -1, or name their"
        return [
            WarningNote(f"{finding}{remedy} column in ", *as_types, ".", in_print=f"{finding}.")
        ]
    finding = (
        f"{counted(both, 'arc' if kind.directed else 'pair')} with both signs taken as negative"
    )
    if (fraction := both / max(positive + negative + both, 1)) > MOST_CONFLICTS:
        finding += f", which is {fraction:.0%} of all"
        remedy = ": to keep both signs, name their column in "
        return [WarningNote(finding, remedy, *as_types, ".", in_print=f"{finding}.")]
    return [f"{finding}."] if both else []


@cache
def _label_of_seen(kind: Kind) -> np.ndarray:
    values = range(1 << kind.edge_bits)
    return np.array([kind.label(out, back) for back in values for out in values], np.uint8)


def _too_large(size: str) -> InputError:
    return InputError(
        f"A graph of {size} is past the limit of 2³⁰ edges and 2³² vertices: "
        "pass its files to approximate, which holds only a part at a time."
    )


@kernel
def _merge_rows(
    vertex_count: int, source: np.ndarray, target: np.ndarray, value: np.ndarray, width: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, int]:
    """Each pair u < v, and the values seen from u (`width` bits) and from v (as many more).

    Then how many pairs have each value of those bits, and how many loops there are.
    """
    # A counting sort of the rows by their lower endpoint. Afterwards a's rows stop at end[a].
    end = np.zeros(vertex_count + 1, np.int64)
    for row in range(len(source)):
        end[min(source[row], target[row]) + 1] += 1
    for vertex in range(vertex_count):
        end[vertex + 1] += end[vertex]
    v = np.empty(len(source), np.uint32)
    seen = np.empty(len(source), np.uint16)
    for row in range(len(source)):
        a, b = source[row], target[row]
        index = end[min(a, b)]
        end[min(a, b)] += 1
        v[index] = max(a, b)
        seen[index] = value[row] << (0 if a < b else width)

    # Merge in place. after_pair_with[b] is one past b's latest pair, which may be with a itself.
    u = np.empty(len(source), np.uint32)
    after_pair_with = np.zeros(vertex_count, np.int64)
    pairs = loops = begin = 0
    for a in range(vertex_count):
        first_pair = pairs
        for index in range(begin, end[a]):
            b = v[index]
            if a == b:
                loops += 1
            elif after_pair_with[b] > first_pair:
                seen[after_pair_with[b] - 1] |= seen[index]
            else:
                u[pairs], v[pairs], seen[pairs] = a, b, seen[index]
                pairs += 1
                after_pair_with[b] = pairs
        begin = end[a]
    tally = np.zeros(1 << 2 * width, np.int64)
    for pair in range(pairs):
        tally[seen[pair]] += 1
    return u[:pairs], v[:pairs], seen[:pairs], tally, loops
