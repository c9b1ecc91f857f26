"""Speed and memory of `orbits` beside EVOKE and ORCA. It stops if any cell of a table disagrees.

python benchmarks/orbits.py FOLDER [--only vertices …] [--orca PATH]

The folder's graphs are the SNAP files that counting.py names or, if it holds none, all its files.
"""

import argparse
import timeit
from functools import partial
from statistics import geometric_mean

import counting
import igraph
import numpy as np
import peers
from common import best_time, header, machine, row
from counting import UNDIRECTED, graphs, peak_megabytes

import minfer_ig as mi

WARM = np.array([[0, 1], [1, 2]])
LOADED = """import minfer_ig as mi
for function in mi.count, mi.orbits:
    function(numpy.array([[0, 1]]), 5)
"""


def ours(graph, size, of="vertices", threads=1):
    """Warm seconds, and the table."""
    orbits = partial(mi.orbits, size=size, of=of, threads=threads, progress=False)
    orbits(WARM)
    return best_time(partial(orbits, graph), budget=1.5)


def agree(name, peer, table, expected):
    """The peers have a row for every id up to the largest, and for each edge in order."""
    found = table.reindex(range(len(expected)), fill_value=0) if table.index.name else table
    if not np.array_equal(found.to_numpy(), expected):
        raise SystemExit(f"{peer} disagrees on {name}")


def equality(options):
    draw, graph_count = np.random.default_rng(0), 100
    for trial in range(graph_count):
        vertices = draw.integers(5, 30)
        edges = draw.integers(vertices, size=(draw.integers(vertices, vertices**2), 2))
        name, edges = f"random graph {trial}", peers.simple_edges(edges)
        agree(name, "ORCA", mi.orbits(edges, 4), peers.orca_orbits(edges))
        agree(name, "EVOKE", mi.orbits(edges, 5, induced=False), peers.evoke_orbits(edges, 5))
        for size in (4, 5) if options.orca else ():
            for of in ("vertices", "edges"):
                _, expected = peers.with_orca(options.orca, edges, size, of)
                agree(name, "ORCA", mi.orbits(edges, size, of=of), expected)
    print(f"\nEvery cell agrees on {graph_count} random graphs.")


def vertices(options):
    columns = "graph", "nodes", "seconds", "EVOKE, s", "× EVOKE", "two threads, ×"
    header("Vertex orbits (targets: 5 × EVOKE; 1.6 × on two threads)", *columns)
    for size in (4, 5):
        ratios = []
        for name, edges in graphs(options, UNDIRECTED).items():
            seconds, table = ours(edges, size)
            on_two, _ = ours(edges, size, threads=2)
            theirs, copies = best_time(partial(peers.evoke_orbits, edges, size), budget=1.5)
            agree(name, "EVOKE", table, peers.as_induced(copies))
            ratios.append([theirs / seconds, seconds / on_two])
            row(name, size, seconds, theirs, *ratios[-1])
        row("geometric mean", size, "", "", *map(geometric_mean, zip(*ratios, strict=True)))


def edges(options):
    """orbitsi has ORCA's vertex orbits alone. They take about as long as its edge orbits."""
    peer = "ORCA, s" if options.orca else "ORCA's vertex orbits, s"
    columns = "graph", "seconds", peer, "× ORCA", "two threads, ×"
    header("Edge orbits at four nodes (targets: 10 × ORCA; 1.6 × on two threads)", *columns)
    ratios = []
    for name, rows in graphs(options, UNDIRECTED).items():
        simple = peers.simple_edges(rows)
        seconds, table = ours(simple, 4, "edges")
        on_two, _ = ours(simple, 4, "edges", threads=2)
        if options.orca:
            theirs, expected = peers.with_orca(options.orca, simple, 4, "edges")
            agree(name, "ORCA", table, expected)
        else:
            theirs, expected = best_time(partial(peers.orca_orbits, simple), most=1)
            agree(name, "ORCA", mi.orbits(simple, 4), expected)
        ratios.append([theirs / seconds, seconds / on_two])
        row(name, seconds, theirs, *ratios[-1])
    row("geometric mean", "", "", *map(geometric_mean, zip(*ratios, strict=True)))


def memory(options):
    columns = "graph", "orbits", "the table", "count", "3 tables and count"
    header("Peak MB at five nodes, above the loaded library (target: the last column)", *columns)
    peak_megabytes(LOADED)  # fills the cache
    loaded = peak_megabytes(LOADED)
    for name, rows in graphs(options, UNDIRECTED).items():
        orbits, count = (
            peak_megabytes(f"{LOADED}mi.{function}(edges, 5)", rows) - loaded
            for function in ("orbits", "count")
        )
        table = 8 * 73 * len(np.unique(rows)) / 1e6
        row(name, orbits, table, count, 3 * table + count)


def small(options):
    columns = "edges", "given as", "orbits, µs", "count, µs", "ratio"
    header("A graph of 50 vertices, at four nodes (target: 3 × count)", *columns)
    for density in (0.1, 0.5):
        rows = np.argwhere(np.triu(np.random.default_rng(0).random((50, 50)) < density, 1))
        for form, graph in {"array": rows, "igraph.Graph": igraph.Graph(rows.tolist())}.items():
            orbits, count = (
                1e6 * min(timeit.repeat(partial(function, graph, 4), number=20, repeat=20)) / 20
                for function in (mi.orbits, mi.count)
            )
            row(len(rows), form, orbits, count, orbits / count)


def hubs(options):
    counting.hubs(options, ours)


def start(options):
    counting.start(options, ("orbits(graph, 4)", "orbits(graph, 5)"))


if __name__ == "__main__":
    parts = (equality, vertices, edges, memory, small, hubs, start)
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--only", nargs="+", choices=by_name, default=by_name)
    parser.add_argument("--orca", metavar="PATH", help="ORCA's own program, for its edge orbits")
    options = parser.parse_args()
    print(machine())
    for name in options.only:
        by_name[name](options)
