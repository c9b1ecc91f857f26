"""The 5-node formulas that run over pairs of vertices a, b with common neighbours.

Let w be the number of those neighbours, and e that of the edges among them. Over the pairs:

banner               36  a gets C(w, 2) d_b
K2,3                 49  each common neighbour gets w²       50  a gets about w³ / 3
house                51  a gets (w − 1) Σ t(vb) over the common neighbours v
wheel less a spoke   62  each common neighbour gets e        63  a gets e w
                     64  both ends of each of the e edges get w

For one a, the tallies of every b come from pushing a's neighbours on a stack, the highest first.
Pushing a hub for each of its neighbours would cost the square of its degree. So the a are taken
in an order that puts those with the same highest neighbours side by side, and what they share
stays on the stack. A neighbour is credited when it is popped, for all the a that it served.
"""

import numpy as np

from minfer_ig.counting.formulas.triangles import Triangles
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.runtime.jit import bare_kernel, kernel
from minfer_ig.runtime.machine import add_product, int64, is_raised
from minfer_ig.runtime.workers import Workers

# The sums of a vertex, in the order of their orbits.
BANNER, K23_SIDE, K23_END, HOUSE, SPOKELESS_SIDE, SPOKELESS_END, SPOKELESS_EDGE = range(7)
ENDS = (BANNER, K23_END, HOUSE, SPOKELESS_END)

# The tallies of each b. The last three add up what each popped vertex gave to w, w² and e,
# times the number of a that it served. Their rise while v is on the stack is what the vertices
# above v gave. They may wrap around, since only their differences count.
W, E, SIDES, PAST_W, PAST_W2, PAST_E = range(6)


def sum_over_pairs(graph: Adjacency, triangles: Triangles, workers: Workers) -> np.ndarray:
    """Vertices × sums, in the two words of `add_product`."""
    count = len(graph.degree)
    order = np.argsort(_rank_by_highest_neighbours(graph)).astype(np.uint32)
    passes = Passes(graph, _running_cost(graph, order))
    sums = np.zeros((count, 7, 2), np.int64)  # each a is one thread's, so its ends can be shared
    own = passes.tally(workers, _walk_the_stack, (count, 9), triangles, order, sums)
    sums[:, (K23_SIDE, SPOKELESS_SIDE, SPOKELESS_EDGE), 0] = own[:, 6:]
    return sums


@kernel
def _rank_by_highest_neighbours(graph: Adjacency) -> np.ndarray:
    """Each vertex, from the top, splits every group: its neighbours move to the group's end."""
    group = np.zeros(len(graph.degree), np.uint32)  # named by where it begins
    members = np.zeros(len(graph.degree) + 1, np.uint32)
    members[0] = len(graph.degree)
    for v in range(len(graph.degree) - 1, -1, -1):
        for va in range(graph.start[v], graph.start[v + 1]):
            members[group[graph.neighbour[va]]] -= 1
        for va in range(graph.start[v], graph.start[v + 1]):
            group[graph.neighbour[va]] += members[group[graph.neighbour[va]]]
        for va in range(graph.start[v], graph.start[v + 1]):
            members[group[graph.neighbour[va]]] += 1
    return group


@bare_kernel
def _shared(graph: Adjacency, a: np.uint32, b: np.uint32) -> int:
    """How many of their highest neighbours are the same."""
    top_a, top_b = int64(graph.start[a + 1]) - 1, int64(graph.start[b + 1]) - 1
    most, count = int64(min(graph.degree[a], graph.degree[b])), 0
    while count < most and graph.neighbour[top_a - count] == graph.neighbour[top_b - count]:
        count += 1
    return count


@kernel
def _running_cost(graph: Adjacency, order: np.ndarray) -> np.ndarray:
    cost = np.zeros(len(order) + 1, np.int64)
    for turn, a in enumerate(order):
        kept = _shared(graph, a, order[turn - 1]) if turn else 0
        cost[turn + 1] = cost[turn]
        for av in range(int64(graph.start[a]), graph.start[a + 1] - kept):
            cost[turn + 1] += graph.degree[graph.neighbour[av]]
    return cost


@kernel
def _walk_the_stack(
    graph: Adjacency,
    triangles: Triangles,
    order: np.ndarray,
    sums: np.ndarray,
    own: np.ndarray,
    first: int,
    last: int,
    stop: np.ndarray,
) -> None:
    start, _, degree, _, neighbour, _, _ = graph
    on_stack = np.zeros(len(degree), np.uint8)
    deepest = degree[-1] if len(degree) else np.uint32(0)
    pushed_at = np.empty(deepest, np.int64)
    gave = np.empty((deepest, len(ENDS)), np.int64)  # what each vertex on the stack gave the ends
    ends = np.zeros((len(ENDS), 2), np.int64)
    a, depth = np.uint32(0), 0
    for turn in range(first, last + 1):
        kept = _shared(graph, a, order[turn]) if first < turn < last else 0
        while depth > kept:
            depth -= 1
            v = neighbour[start[a + 1] - 1 - depth]
            _pop(graph, triangles, v, turn - pushed_at[depth], on_stack, own)
            for end in range(len(ENDS)):
                add_product(ends, end, gave[depth, end], -1)
        if turn == last:
            break
        a = order[turn]
        while depth < degree[a]:
            if is_raised(stop):
                return
            v = neighbour[start[a + 1] - 1 - depth]
            _push(graph, triangles, v, on_stack, own, gave[depth])
            for end in range(len(ENDS)):
                add_product(ends, end, gave[depth, end], 1)
            pushed_at[depth] = turn
            depth += 1
        for end, column in enumerate(ENDS):
            sums[a, column, 0], sums[a, column, 1] = ends[end, 0], ends[end, 1]


@bare_kernel
def _push(
    graph: Adjacency,
    triangles: Triangles,
    v: int,
    on_stack: np.ndarray,
    own: np.ndarray,
    gave: np.ndarray,
) -> None:
    start, higher, degree, _, neighbour, _, _ = graph
    on_edge, begin, corner = triangles
    banners = cubes = houses = spokeless = past_w2 = past_e = 0
    for vb in range(start[v], start[v + 1]):
        b, t = neighbour[vb], on_edge[vb]
        w = own[b, W]
        banners += w * degree[b]
        cubes += w * w
        houses += own[b, SIDES] + t * w
        spokeless += own[b, E]
        past_w2 += own[b, PAST_W2]
        past_e += own[b, PAST_E]
        own[b, W] = w + 1
        own[b, SIDES] += t
    own[v, 6] -= past_w2
    own[v, 7] -= past_e
    for vx in range(higher[v], start[v + 1]):
        if on_stack[neighbour[vx]]:
            past_w = 0
            for index in range(begin[vx], begin[vx] + on_edge[vx]):
                b = corner[index]
                spokeless += own[b, W]
                past_w += own[b, PAST_W]
                own[b, E] += 1
            own[v, 8] -= past_w
            own[neighbour[vx], 8] -= past_w
    on_stack[v] = 1
    gave[0], gave[1], gave[2], gave[3] = banners, cubes, houses, spokeless


@bare_kernel
def _pop(
    graph: Adjacency,
    triangles: Triangles,
    v: int,
    served: int,
    on_stack: np.ndarray,
    own: np.ndarray,
) -> None:
    start, higher, _, _, neighbour, _, _ = graph
    on_edge, begin, corner = triangles
    on_stack[v] = 0
    for vx in range(higher[v], start[v + 1]):
        if on_stack[neighbour[vx]]:
            all_w = 0
            for index in range(begin[vx], begin[vx] + on_edge[vx]):
                b = corner[index]
                all_w += served * own[b, W] + own[b, PAST_W]
                own[b, PAST_E] += served
                own[b, E] -= 1
            own[v, 8] += all_w
            own[neighbour[vx], 8] += all_w
    all_w2 = all_e = 0
    for vb in range(start[v], start[v + 1]):
        b = neighbour[vb]
        w = own[b, W]
        all_w2 += served * w * w + own[b, PAST_W2]
        all_e += served * own[b, E] + own[b, PAST_E]
        own[b, PAST_W2] += served * (2 * w - 1)
        own[b, PAST_W] += served
        own[b, W] = w - 1
        own[b, SIDES] -= on_edge[vb]
    own[v, 6] += all_w2
    own[v, 7] += all_e
