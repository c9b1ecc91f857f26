"""The other counters, each as a function from an m × 2 array to induced counts in our order."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import igraph
import numpy as np
import scipy.sparse

import minfer_ig as mi

# The first of each graphlet's orbits in Pržulj's numbering, and one past the last.
ORBITS = {
    4: [4, 6, 8, 9, 12, 14, 15],
    5: [15, 18, 22, 24, 27, 31, 34, 35, 39, 43, 45, 49, 51, 54, 56, 59, 62, 65, 68, 70, 72, 73],
}


def with_igraph(edges, kind, size):
    graph = igraph.Graph(edges.tolist(), directed=kind == "directed").simplify()
    by_isoclass = graph.motifs_randesu(size)
    return [int(by_isoclass[motif.isoclass]) for motif in mi.family(kind, size).motifs]


def with_evoke(edges, size):
    """EVOKE also finds each vertex's orbits, which a census does not need."""
    import _evoke_cpp

    matrix = _simple_matrix(edges)
    with _silenced():
        orbits = _evoke_cpp.evoke_count_csr(matrix.indptr, matrix.indices, size, False).sum(axis=0)
    copies = [int(total) // size for total in np.add.reduceat(orbits, ORBITS[size][:-1])]
    phi, induced = mi.family("undirected", size).phi.tolist(), list(copies)
    for i in reversed(range(len(phi))):
        induced[i] -= sum(phi[i][j] * induced[j] for j in range(i + 1, len(phi)))
    return induced


def with_escape(binaries, edges, size):
    """Seconds, reading its file included, and the non-induced counts in an order of its own."""
    upper = scipy.sparse.triu(_simple_matrix(edges)).tocoo()
    program = Path(binaries).resolve()
    program = (program if program.is_dir() else program.parent) / {
        4: "count_four",
        5: "count_five",
    }[size]
    with tempfile.TemporaryDirectory() as folder:
        rows = np.column_stack([upper.row, upper.col])
        np.savetxt(
            f"{folder}/edges", rows, "%d", header=f"{upper.shape[0]} {upper.nnz}", comments=""
        )
        started = time.perf_counter()
        subprocess.run([program, "edges"], cwd=folder, check=True, capture_output=True)
        seconds = time.perf_counter() - started
        return seconds, {int(float(word)) for word in Path(folder, "out.txt").read_text().split()}


def _simple_matrix(edges):
    edges = edges[edges[:, 0] != edges[:, 1]]
    shape = (edges.max() + 1,) * 2
    matrix = scipy.sparse.csr_array((np.ones(len(edges), bool), edges.T), shape=shape)
    matrix = (matrix + matrix.T).tocsr()
    matrix.sort_indices()
    return matrix


@contextmanager
def _silenced():
    """EVOKE prints its progress from C."""
    import ctypes

    sys.stdout.flush()
    kept = os.dup(1)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)
