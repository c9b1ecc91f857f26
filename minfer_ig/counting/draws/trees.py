"""The trees on a motif's vertices, and e(T, H): the one-to-one maps of a tree into a motif."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from minfer_ig.graphs.codes import decode
from minfer_ig.graphs.kinds import Kind
from minfer_ig.runtime.jit import bare_kernel
from minfer_ig.runtime.machine import count_bits, lowest_bit
from minfer_ig.runtime.workers import interruptibly

Rooted = tuple["Rooted", ...]  # a rooted tree is the sorted tuple of its root's subtrees
LEAF: Rooted = ()


class Tree(NamedTuple):
    """A tree with its vertices in breadth-first order, from a centroid."""

    subtrees: tuple[Rooted, ...]  # what hangs from each vertex
    parent: np.ndarray  # -1 at the root
    twin: np.ndarray  # the previous sibling if it has the same subtree, else -1

    @property
    def symmetries(self) -> int:
        """The automorphisms that fix the root: the ways to reorder runs of twins."""
        run = np.ones(len(self.twin), np.int64)
        for vertex in np.flatnonzero(self.twin >= 0):
            run[vertex] += run[vertex - 1]
        return math.prod(run.tolist())


@cache
def rooted_trees(size: int) -> tuple[Rooted, ...]:
    """Each is a smaller one with one more subtree on its root."""
    if size == 1:
        return (LEAF,)
    grown = {
        tuple(sorted((*rest, added), reverse=True))
        for part in range(1, size)
        for added in rooted_trees(part)
        for rest in rooted_trees(size - part)
    }
    return tuple(sorted(grown))


@cache
def branches(size: int) -> tuple[Rooted, ...]:
    """The subtrees that can hang below a centroid, smallest first. The first is the leaf."""
    return tuple(tree for part in range(1, size // 2 + 1) for tree in rooted_trees(part))


@cache
def trees(size: int) -> tuple[Tree, ...]:
    """Every unrooted tree once."""

    def is_from_centroid(tree: Rooted) -> bool:
        # A subtree of half the vertices starts at a second centroid: keep one of the two.
        halves = [i for i, child in enumerate(tree) if size == 2 * _size_of(child)]
        is_first = all(tree[:i] + tree[i + 1 :] >= tree[i] for i in halves)
        return is_first and all(child in branches(size) for child in tree)

    return tuple(map(_breadth_first, filter(is_from_centroid, rooted_trees(size))))


def embeddings(kind: Kind, size: int, codes: np.ndarray) -> np.ndarray:
    """Motifs × `trees`: e(T, H), which ignores the labels and the types."""
    neighbours = np.zeros((len(codes), 8), np.uint8)  # a bit for each neighbour of each vertex
    for (a, b), label in decode(kind, size, codes):
        neighbours[label > 0, a] |= 1 << b
        neighbours[label > 0, b] |= 1 << a
    shapes, shape_of = np.unique(neighbours.view(np.int64), return_inverse=True)
    known = _known_embeddings(size)
    new = np.array([shape for shape in shapes.tolist() if shape not in known], np.int64)
    found = interruptibly(5000 * len(new), _count_embeddings, size, new)
    known.update(zip(new.tolist(), found, strict=True))
    rows = np.array([known[shape] for shape in shapes.tolist()]).reshape(-1, len(trees(size)))
    return rows[shape_of.ravel()]


@cache
def _known_embeddings(size: int) -> dict[int, np.ndarray]:
    """Kept, since all the eight-node motifs take a second, and each null graph asks again."""
    return {}


def _size_of(tree: Rooted) -> int:
    return 1 + sum(map(_size_of, tree))


def _breadth_first(tree: Rooted) -> Tree:
    subtrees, parent, twin = [tree], [-1], [-1]
    for vertex in range(_size_of(tree)):
        for child in subtrees[vertex]:
            is_twin = parent[-1] == vertex and subtrees[-1] == child
            twin.append(len(subtrees) - 1 if is_twin else -1)
            subtrees.append(child)
            parent.append(vertex)
    return Tree(tuple(subtrees), np.array(parent, np.int64), np.array(twin, np.int64))


def _count_embeddings(size: int, shapes: np.ndarray) -> np.ndarray:
    neighbours = shapes.view(np.uint8).reshape(-1, 8)
    found = np.zeros((len(trees(size)), len(shapes)), np.int64)
    for tree, row in zip(trees(size), found, strict=True):
        _backtrack(neighbours, tree.parent, tree.twin, np.zeros((2, size), np.int64), row)
        row *= tree.symmetries
    return found.T


@bare_kernel
def _backtrack(
    neighbours: np.ndarray,
    parent: np.ndarray,
    twin: np.ndarray,
    scratch: np.ndarray,
    found: np.ndarray,
) -> None:
    """Count the maps into each shape in which twins go to rising vertices."""
    image, untried, size = scratch[0], scratch[1], len(parent)
    for shape in range(len(found)):
        vertex, used, untried[0] = 0, 0, (1 << size) - 1
        while vertex > 0 or untried[0]:
            if untried[vertex] == 0:
                vertex -= 1
                used ^= 1 << image[vertex]
                continue
            image[vertex] = lowest_bit(untried[vertex])
            untried[vertex] &= untried[vertex] - 1
            choices = neighbours[shape, image[parent[vertex + 1]]] & ~(used | 1 << image[vertex])
            if twin[vertex + 1] >= 0:
                choices &= -2 << image[vertex]
            if vertex + 2 == size:
                found[shape] += count_bits(choices)
            elif choices:
                used |= 1 << image[vertex]
                vertex += 1
                untried[vertex] = choices
