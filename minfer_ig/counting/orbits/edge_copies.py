"""The copies of each motif on each edge, from which a pair sample's intervals follow."""

from dataclasses import replace

import numpy as np

from minfer_ig.counting.orbits.indices import indices_of
from minfer_ig.counting.orbits.tables import add_orbits, outputs_of
from minfer_ig.graphs.adjacency import adjacency_of
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.motifs.orbits import EDGE, orbits_of
from minfer_ig.runtime.workers import Workers


def copies_on_edges(pairs: Pairs, size: int, workers: Workers) -> np.ndarray:
    """Pairs × motifs: the copies, induced or not, that use each edge. Undirected, 3 or 4 nodes."""
    graph, orbits = adjacency_of(pairs), orbits_of(pairs.kind, size, EDGE)
    local = replace(workers, client=None)  # the threads share their tables
    indices = indices_of(graph, pairs.vertex_count, pairs.u, pairs.v, local.during(0, 0))
    table = np.zeros((len(indices), orbits.in_motif.shape[1]), np.int64)
    outputs = outputs_of(orbits, induced=False, by_motif=True)
    add_orbits(graph, pairs, orbits, indices, np.arange(len(indices)), outputs, table, local)
    return table
