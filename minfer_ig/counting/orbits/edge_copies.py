"""The copies of each motif on each edge, from which a pair sample's intervals follow."""

from dataclasses import replace
from functools import cache

import numpy as np

from minfer_ig.counting.orbits import four
from minfer_ig.counting.orbits.solving import Sparse, places_of, ranks_of, solve, sparse
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.orbits import EDGE, Orbits, orbits_of
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import PairDesign


def copies_on_edges(pairs: Pairs, size: int, workers: Workers) -> np.ndarray:
    """Pairs × motifs: the copies, induced or not, that use each edge. Undirected, 3 or 4 nodes."""
    graph, orbits = adjacency_of(pairs), orbits_of(pairs.kind, size, EDGE)
    rank = ranks_of(graph, pairs.vertex_count)
    places = places_of(graph, rank[pairs.u], rank[pairs.v])
    table = np.zeros((len(places), orbits.in_motif.shape[1]), np.int64)
    rows, local = np.arange(len(places)), replace(workers, client=None)
    return solve(four.formulas, graph, orbits, places, rows, _copies(orbits), table, local).narrow


@cache
def _copies(orbits: Orbits) -> Sparse:
    return sparse(orbits.phi(PairDesign)[0].T @ orbits.in_motif)
