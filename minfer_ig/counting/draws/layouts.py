"""Count the layouts of each tree in a graph, and build the tables that draw them uniformly.

A layout maps the tree's edges to the graph's, and never steps straight back. It puts no vertex
on one of lower degree, but may still use a vertex twice. Let g_S(u→v) be the ways to lay the
subtree S from v, coming from u. If v's degree is enough,

    g_S(u→v) = Π_c Σ_{w ≠ u} g_c(v→w),    over the subtrees c on the root of S,

and the same product with no w left out is the number of layouts of a tree from the root v. Drawing
the root in proportion to that, and each child in proportion to g, makes all layouts equally likely.
Each choice takes constant time, by the alias method (Walker, 1977; Vose, 1991).
"""

import math
from typing import NamedTuple

import numpy as np

from minfer_ig.counting.draws.trees import Rooted, branches, trees
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import int64

# A slot is chosen uniformly. It gives its own vertex with some chance, and else its alias.
SLOT = np.dtype([("chance", np.float32), ("own", np.uint32), ("alias", np.uint32)])

# A vertex's choice of child. Its heaviest neighbour is kept out of its slots: if that one is the
# parent, drawing again until another comes could take for ever, and subtracting its weight from
# the sum would lose the others' digits. `light` is the chance of all the others. The heaviest has
# a last slot to itself.
FORK = np.dtype(
    [("start", np.uint32), ("degree", np.uint32), ("heaviest", np.uint32), ("light", np.float64)],
    align=True,
)


class Layouts(NamedTuple):
    """A leaf is chosen uniformly, so `forks` and `slots` begin with the second of `branches`."""

    totals: np.ndarray  # W_T for each tree
    roots: np.ndarray  # trees × vertices, of SLOT
    forks: np.ndarray  # branches × vertices, of FORK
    slots: np.ndarray  # branches × (arcs + vertices), of SLOT


def bytes_needed(size: int, edges: float, vertices: float) -> float:
    """For the tables, and the weights from which they are made."""
    return (40 * edges + 44 * vertices) * len(branches(size)) + 12 * vertices * len(trees(size))


def layouts_of(graph: Adjacency, size: int) -> Layouts:
    vertices, arcs, inner = len(graph.degree), len(graph.neighbour), branches(size)[1:]
    roots = np.zeros((len(trees(size)), vertices), SLOT)
    forks = np.zeros((len(inner), vertices), FORK)
    slots = np.zeros((len(inner), arcs + vertices), SLOT)
    scaled, stack = np.empty(vertices), np.empty(vertices, np.uint32)
    # For each subtree c: Σ g_c(v→w) at each vertex v, and at each arc u→v with w = u left out.
    at_vertex: dict[Rooted, np.ndarray] = {(): graph.degree.astype(float)}
    far_degree = graph.degree[graph.neighbour]
    onward: dict[Rooted, np.ndarray] = {(): far_degree - 1.0}
    for branch, its_forks, its_slots in zip(inner, forks, slots, strict=True):
        ways = math.prod((onward[c] for c in branch), start=far_degree > len(branch))
        at_vertex[branch], others = np.empty(vertices), np.empty(arcs)
        _fill_forks(graph, ways, its_forks, its_slots, at_vertex[branch], others, scaled, stack)
        if any(branch in larger for larger in inner):
            onward[branch] = others[graph.twin]
    totals, everyone = np.zeros(len(roots)), np.arange(vertices, dtype=np.uint32)
    for index, tree in enumerate(trees(size)):
        children = tree.subtrees[0]
        ways = math.prod((at_vertex[c] for c in children), start=graph.degree >= len(children))
        totals[index] = ways.sum()
        _fill_slots(ways, totals[index], everyone, roots[index], stack)
    return Layouts(totals, roots, forks, slots)


@bare_kernel
def _fill_forks(
    graph: Adjacency,
    ways: np.ndarray,
    forks: np.ndarray,
    slots: np.ndarray,
    sums: np.ndarray,
    others: np.ndarray,
    scaled: np.ndarray,
    stack: np.ndarray,
) -> None:
    """From each arc's ways: each vertex's table and sum, and the sum without each arc."""
    for vertex in range(len(forks)):
        first, last = int64(graph.start[vertex]), int64(graph.start[vertex + 1])
        heaviest, rest = first, 0.0
        for index in range(first + 1, last):
            rest += min(ways[index], ways[heaviest])
            heaviest = index if ways[index] > ways[heaviest] else heaviest
        sums[vertex] = total = rest + ways[heaviest]
        for index in range(first, last):
            others[index], scaled[index - first] = total - ways[index], ways[index]
        others[heaviest], scaled[heaviest - first] = rest, 0.0
        fork = forks[vertex]
        fork["start"], fork["degree"] = first + vertex, last - first
        fork["heaviest"], fork["light"] = graph.neighbour[heaviest], rest / max(total, 1.0)
        own = slots[first + vertex : last + vertex + 1]
        _fill_slots(scaled[: last - first], rest, graph.neighbour[first:last], own, stack)
        own[-1]["chance"], own[-1]["own"] = 1, fork["heaviest"]


@bare_kernel
def _fill_slots(
    weights: np.ndarray, total: float, items: np.ndarray, slots: np.ndarray, stack: np.ndarray
) -> None:
    """Vose's method: top up each slot that is short from one that is over. Spoils `weights`."""
    count, scale = len(weights), len(weights) / max(total, 1.0)
    short, over, largest = 0, count, 0  # two stacks, from the two ends of `stack`
    for index in range(count):
        weights[index] *= scale
        largest = index if weights[index] > weights[largest] else largest
        stack[short] = stack[over - 1] = index
        short, over = short + (weights[index] < 1), over - (weights[index] >= 1)
    for index in range(count):  # what rounding leaves on a stack keeps this
        slot = slots[index]
        slot["chance"], slot["own"], slot["alias"] = weights[index], items[index], items[largest]
    while short > 0 and over < count:
        taker, giver = stack[short - 1], stack[over]
        slots[taker]["chance"], slots[taker]["alias"] = weights[taker], items[giver]
        weights[giver] -= 1 - weights[taker]
        if weights[giver] < 1:
            stack[short - 1] = giver
            over += 1
        else:
            short -= 1
