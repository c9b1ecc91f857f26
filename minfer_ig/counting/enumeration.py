"""Run the paper's enumerators over a graph."""

from functools import cache

import numpy as np

from minfer_ig.counting.enumerators import enumerate_3, enumerate_4, enumerate_5
from minfer_ig.counting.passes import even_ranges
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.graphs.codes import decode, pairs_of
from minfer_ig.motifs.family import Family, classify, kind_of
from minfer_ig.runtime.workers import Workers

ENUMERATORS = {3: enumerate_3, 4: enumerate_4, 5: enumerate_5}

STEPS_A_RANGE = 2_000_000
MOST_RANGES = 4096


def enumerate_census(graph: Adjacency, family: Family, workers: Workers) -> np.ndarray:
    """The induced counts, as Python integers."""
    ranges = _ranges(graph, family.size)
    parts = workers.map(_enumerate_range, (graph, family), ranges, quick=len(ranges) == 1)
    return sum((part.astype(object) for part in parts), np.zeros(len(family), object))


def _enumerate_range(
    shared: tuple[Adjacency, Family], indices: tuple[int, int], worker: Workers
) -> np.ndarray:
    graph, family = shared
    census = np.zeros(len(family), np.int64)
    tables = *_tables_of_codes(family), kind_of(family).bits
    ENUMERATORS[family.size](graph, *tables, census, *indices, worker.stop)
    return census


@cache
def _tables_of_codes(family: Family) -> tuple[np.ndarray, np.ndarray]:
    """For each code: its motif, and a bit for each vertex that could be responsible."""
    kind = kind_of(family)
    codes = np.arange(1 << kind.bits * len(pairs_of(family.size)), dtype=np.int64)
    degrees = np.zeros((family.size, len(codes)), np.int64)
    for pair, label in decode(kind, family.size, codes):
        degrees[list(pair)] += label > 0
    # The paper's pivot has two neighbours in the subgraph, or three if it has five vertices.
    enough = degrees >= (3 if family.size == 5 else 2)
    pivots = (1 << np.arange(family.size)) @ enough
    return classify(family, codes).astype(np.int16), pivots.astype(np.uint8)


def _ranges(graph: Adjacency, size: int) -> list[tuple[int, int]]:
    """Split the indices u → v by a rough count of the subgraphs that each one starts."""
    if not len(graph.neighbour):
        return []
    owner = graph.neighbour[graph.twin]
    later = graph.start[owner + 1] - np.arange(len(owner), dtype=float)
    far_degree = graph.degree[graph.neighbour]
    typical_degree = (np.bincount(owner, far_degree) / graph.degree)[owner]
    # size − 3 more of u's later neighbours, times the lists that the last vertex comes from
    cost = later ** (size - 3) * (later + far_degree + typical_degree)
    running = np.concatenate([[0], np.cumsum(cost)])
    return even_ranges(running, int(min(running[-1] / STEPS_A_RANGE, MOST_RANGES)))
