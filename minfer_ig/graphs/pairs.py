"""A simple, labelled graph: each joined pair of vertices once."""

from dataclasses import dataclass, replace

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.labels import EDGE, IN, MUTUAL, NEGATIVE, OUT, POSITIVE
from minfer_ig.runtime.jit import kernel
from minfer_ig.runtime.work import interruptibly
from minfer_ig.wording import counted

# Below this, places fit 32 bits, and a count of order (edges)² fits 64.
MOST_PAIRS = 2**30


@dataclass(frozen=True)
class Pairs:
    """Pair i joins u[i] and v[i], and label[i] is its label as u[i] sees it."""

    kind: str
    vertex_count: int
    u: np.ndarray  # uint32
    v: np.ndarray  # uint32
    label: np.ndarray  # uint8

    def unit_count(self, unit: str) -> int:
        """How many pairs, or arcs, there are."""
        return len(self.label) + (len(self._mutual()) if unit == "arc" else 0)

    def keep(self, kept: np.ndarray, unit: str) -> "Pairs":
        """The graph of the units marked true: one for each pair, then the mutual pairs' returns."""
        label = self.label * kept[: len(self.label)]
        if unit == "arc":
            mutual = self._mutual()
            label[mutual] = OUT * kept[mutual] + IN * kept[len(label) :]
        left = np.flatnonzero(label)
        return replace(self, u=self.u[left], v=self.v[left], label=label[left])

    def _mutual(self) -> np.ndarray:
        return np.flatnonzero(self.label == MUTUAL)


@dataclass(frozen=True)
class Simplified:
    """The pairs of a graph, and what became of its rows."""

    pairs: Pairs
    vertices: np.ndarray  # each vertex's number among the `Edges`
    has_copies: bool  # some unit was listed more than once, and others perhaps were not
    notes: tuple[str, ...]


def simplify(edges: Edges, kind: str) -> Simplified:
    """Drop the loops and merge the repeats. A pair is negative if any of its rows is."""
    source, target = edges.source, edges.target
    if edges.vertex_count > 4 * len(source):  # memory must follow the rows
        vertices, ends = np.unique(np.concatenate([source, target]), return_inverse=True)
        source, target = np.split(ends, 2)
    else:
        vertices = np.arange(edges.vertex_count)
    if len(vertices) >= 2**32:
        raise _too_large(counted(len(vertices), "vertex id"))
    signs = edges.signs if kind == "signed" else None
    negative = np.zeros(len(source), bool) if signs is None else signs < 0
    u, v, seen, loops = interruptibly(
        len(source),
        _merge_rows,
        len(vertices),
        source.astype(np.uint32),
        target.astype(np.uint32),
        negative,
    )
    if len(u) >= MOST_PAIRS:
        raise _too_large(counted(len(u), "edge"))

    arcs, signs_seen = seen & MUTUAL, seen >> 2
    both_ways = int(np.count_nonzero(arcs == MUTUAL))
    repeats = len(source) - loops - len(u) - both_ways
    notes = [f"{counted(loops, 'loop')} ignored."] if loops else []
    if kind == "directed":
        label = arcs
    else:
        label = np.minimum(signs_seen, NEGATIVE) if kind == "signed" else np.full_like(arcs, EDGE)
        if edges.directed:
            notes.append(f"Directions dropped; {counted(both_ways, 'mutual pair')} merged.")
        elif both_ways == len(u) > 0:
            notes.append("Every edge is listed in both directions, and was counted once.")
        else:
            repeats += both_ways
    if repeats:
        notes.append(f"{counted(repeats, 'repeated edge')} merged.")
    if conflicts := int(np.count_nonzero(signs_seen == POSITIVE | NEGATIVE)):
        notes.append(f"{counted(conflicts, 'pair')} with both signs taken as negative.")
    pairs = Pairs(kind, len(vertices), u, v, label)
    return Simplified(pairs, vertices, repeats > 0, (*edges.notes, *notes))


def _too_large(size: str) -> InputError:
    return InputError(
        f"A graph of {size} is past the limit of 2³⁰ edges and 2³² vertices: "
        "take a sample with sample_file, and infer from that."
    )


@kernel
def _merge_rows(
    vertex_count: int, source: np.ndarray, target: np.ndarray, negative: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
    """Each pair u < v, the directions (two bits) and signs (two more) seen on it, and the loops."""
    end = np.zeros(vertex_count + 1, np.int64)
    for row in range(len(source)):
        end[min(source[row], target[row]) + 1] += 1
    for vertex in range(vertex_count):
        end[vertex + 1] += end[vertex]
    v = np.empty(len(source), np.uint32)
    seen = np.empty(len(source), np.uint8)
    for row in range(len(source)):
        a, b = source[row], target[row]
        place = end[min(a, b)]
        end[min(a, b)] += 1
        v[place] = max(a, b)
        seen[place] = (OUT if a < b else IN) | (NEGATIVE if negative[row] else POSITIVE) << 2

    u = np.empty(len(source), np.uint32)
    after_pair_with = np.zeros(vertex_count, np.int64)
    pairs = loops = begin = 0
    for a in range(vertex_count):
        first_pair = pairs
        for place in range(begin, end[a]):
            b = v[place]
            if a == b:
                loops += 1
            elif after_pair_with[b] > first_pair:
                seen[after_pair_with[b] - 1] |= seen[place]
            else:
                u[pairs], v[pairs], seen[pairs] = a, b, seen[place]
                pairs += 1
                after_pair_with[b] = pairs
        begin = end[a]
    return u[:pairs], v[:pairs], seen[:pairs], loops
