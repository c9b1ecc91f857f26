"""Run the paper's enumerators over a graph, for its census or for each of its vertices."""

import threading
from collections import defaultdict
from functools import cache
from typing import Any

import numpy as np

from minfer_ig.counting.enumerators import enumerate_3, enumerate_4, enumerate_5
from minfer_ig.counting.passes import even_ranges
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.graphs.labels import LABEL_BITS
from minfer_ig.motifs.codes import decode
from minfer_ig.motifs.family import Family
from minfer_ig.runtime.work import Crew

ENUMERATORS = {3: enumerate_3, 4: enumerate_4, 5: enumerate_5}

STEPS_A_RANGE = 2_000_000
MOST_RANGES = 4096


def enumerate_census(graph: Adjacency, family: Family, crew: Crew) -> np.ndarray:
    """The induced counts, as Python integers."""
    ranges = _ranges(graph, family.size)
    parts = crew.map(_enumerate_range, (graph, family, None), ranges, quick=len(ranges) == 1)
    return sum((part.astype(object) for part in parts), np.zeros(len(family), object))


def enumerate_at_vertices(graph: Adjacency, family: Family, total: int, crew: Crew) -> np.ndarray:
    """Vertices × motifs. Progress is the share of the `total` subgraphs visited."""
    shape = (len(graph.degree), len(family))
    table_of_thread: dict[int, np.ndarray] = defaultdict(lambda: np.zeros(shape, np.int64))
    crew.map(
        _enumerate_range,
        (graph, family, table_of_thread),
        _ranges(graph, family.size),
        weigh=lambda census: int(census.sum()) / max(total, 1),
    )
    return sum(table_of_thread.values(), np.zeros(shape, np.int64))


def _enumerate_range(shared: tuple[Any, ...], places: tuple[int, int], hand: Crew) -> np.ndarray:
    graph, family, table_of_thread = shared
    census = np.zeros(len(family), np.int64)
    at_vertex = np.zeros((0, len(family)), np.int64)
    if table_of_thread is not None:
        at_vertex = table_of_thread[threading.get_ident()]
    tables = family._class_of_code, _pivots_of_code(family), LABEL_BITS[family.kind]
    ENUMERATORS[family.size](graph, *tables, census, at_vertex, *places, hand.stop)
    return census


@cache
def _pivots_of_code(family: Family) -> np.ndarray:
    """For each code, a bit for each vertex with enough neighbours to be responsible."""
    codes = np.arange(len(family._class_of_code))
    degrees = np.zeros((family.size, len(codes)), int)
    for pair, label in decode(family.kind, family.size, codes):
        degrees[list(pair)] += label > 0
    enough = degrees >= (3 if family.size == 5 else 2)
    return ((1 << np.arange(family.size)) @ enough).astype(np.uint8)


def _ranges(graph: Adjacency, size: int) -> list[tuple[int, int]]:
    """Split the places u → v by a rough count of the subgraphs that each one starts."""
    if not len(graph.neighbour):
        return []
    owner = graph.neighbour[graph.twin]
    later = graph.start[owner + 1] - np.arange(len(owner), dtype=float)
    far_degree = graph.degree[graph.neighbour]
    typical_degree = (np.bincount(owner, far_degree) / graph.degree)[owner]
    cost = later ** (size - 3) * (later + far_degree + typical_degree)
    running = np.concatenate([[0], np.cumsum(cost)])
    return even_ranges(running, int(min(running[-1] / STEPS_A_RANGE, MOST_RANGES)))
