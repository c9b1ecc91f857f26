"""The other counters, each as a function from an m × 2 array to counts in our order."""

import os
import re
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
    orbits = evoke_orbits(edges, size).sum(axis=0)
    copies = [int(total) // size for total in np.add.reduceat(orbits, ORBITS[size][:-1])]
    phi, induced = mi.family("undirected", size).phi.tolist(), list(copies)
    for i in reversed(range(len(phi))):
        induced[i] -= sum(phi[i][j] * induced[j] for j in range(i + 1, len(phi)))
    return induced


def evoke_orbits(edges, size):
    """Each vertex's orbits, not induced."""
    import _evoke_cpp

    matrix = _simple_matrix(edges)
    with _silenced():
        return _evoke_cpp.evoke_count_csr(matrix.indptr, matrix.indices, size, False)


def as_induced(copies):
    from orbitsi.orbit.orbit_converter import OrbitMatrixConverter

    return OrbitMatrixConverter().noninduced_to_induced(copies)


def orca_orbits(edges):
    """Each vertex's induced orbits of up to four nodes."""
    import _orca_cpp

    matrix = _simple_matrix(edges)
    neighbours = [each.tolist() for each in np.split(matrix.indices, matrix.indptr[1:-1])]
    with _silenced():
        return np.array(_orca_cpp.orca_count(neighbours, 4))


def with_orca(program, edges, size, of):
    """The seconds that ORCA says it took to count, and its table. The edges must be simple."""
    with tempfile.TemporaryDirectory() as folder:
        header = f"{edges.max() + 1} {len(edges)}"
        np.savetxt(f"{folder}/edges", edges, "%d", header=header, comments="")
        command = [Path(program).resolve(), "edge" if of == "edges" else "node", str(size)]
        said = subprocess.check_output([*command, "edges", "orbits"], cwd=folder, text=True)
        seconds = float(re.search(r"total: ([\d.]+)", said)[1])
        return seconds, np.loadtxt(f"{folder}/orbits", np.int64, ndmin=2)


def simple_edges(edges):
    upper = scipy.sparse.triu(_simple_matrix(edges)).tocoo()
    return np.column_stack([upper.row, upper.col]).astype(np.int64)


def with_escape(binaries, edges, size):
    """Seconds, reading its file included, and the non-induced counts in an order of its own."""
    rows = simple_edges(edges)
    program = Path(binaries).resolve()
    program = (program if program.is_dir() else program.parent) / {
        4: "count_four",
        5: "count_five",
    }[size]
    with tempfile.TemporaryDirectory() as folder:
        header = f"{rows.max() + 1} {len(rows)}"
        np.savetxt(f"{folder}/edges", rows, "%d", header=header, comments="")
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
