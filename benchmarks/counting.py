"""Speed and memory beside igraph and EVOKE, in one run. It stops if any counts disagree.

python benchmarks/counting.py FOLDER [--only undirected …] [--escape PATH] [--baseline FOLDER]

The folder's graphs are the SNAP files named below or, if it holds none of them, all its files.
"""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean, median

import igraph
import numpy as np
import pandas as pd
import peers
from common import best_time, header, machine, row

import minfer_ig as mi

UNDIRECTED = ["email-Enron", "wiki-Vote", "soc-Epinions1", "com-dblp"]
DIRECTED = ["wiki-Vote", "CollegeMsg", "soc-sign-bitcoinotc"]
SMALL = ["ca-GrQc", "p2p-Gnutella08"]

# Each is run in a new process, which prints the peak of its resident memory in kB.
PEAK = """
import numpy
{}
print(*(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""
LOADED = "import minfer_ig as mi; mi.count(numpy.array([[0, 1]]), 5, progress=False)"

PLAIN = [("undirected", 3), ("directed", 3), ("undirected", 4), ("directed", 4)]
TIMED = """
import json, sys, time, timeit, numpy, minfer_ig as mi
edges = numpy.load(sys.argv[1])
counts = [lambda k=k, n=n: mi.count(edges, n, kind=k, threads=1, progress=False) for k, n in {}]
found = [count().counts.tolist() for count in counts]
print(json.dumps([[min(timeit.repeat(c, "", time.process_time, 5, 1)) for c in counts], found]))
"""


def graphs(options, names):
    files = sorted(path for path in Path(options.folder).iterdir() if path.is_file())
    known = {path.name.split(".")[0]: path for path in files}
    if set(known) & {*UNDIRECTED, *DIRECTED, *SMALL}:
        known = {name: known[name] for name in names if name in known}
    return {name: rows_of(path) for name, path in known.items()}


@cache
def rows_of(path):
    return np.array(mi.read_graph(path).get_edgelist())


def ours(graph, size, kind="undirected", threads=1, **options):
    """Warm seconds, and the counts."""
    count = partial(mi.count, size=size, kind=kind, threads=threads, progress=False, **options)
    count(graph[:2] if isinstance(graph, np.ndarray) else np.array([[0, 1], [1, 2]]))
    seconds, census = best_time(lambda: count(graph))
    return seconds, census.counts.tolist()


def speed_up(edges, size, kind="undirected"):
    """Two threads against one. The runs alternate, so that a noisy machine slows both alike."""
    count = partial(mi.count, edges, size, kind=kind, progress=False)
    runs = [[best_time(partial(count, threads=n), most=1)[0] for n in (1, 2)] for _ in range(3)]
    return median(one / two for one, two in runs)


def agree(name, peer, found, expected):
    if found != expected:
        raise SystemExit(f"{peer} disagrees on {name}: {found} against {expected}")


def timed_igraph(edges, kind, size, patience):
    """Seconds and counts, or None. It cannot be interrupted, so it runs in its own process."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply(peers.with_igraph, (edges[:1], kind, size))
        job = pool.apply_async(best_time, [partial(peers.with_igraph, edges, kind, size)])
        job.wait(patience)
        return job.get() if job.ready() else None


def undirected(options):
    columns = (
        "graph",
        "nodes",
        "array, s",
        "igraph.Graph, s",
        "EVOKE, s",
        "× EVOKE",
        "two threads, ×",
    )
    header("Undirected", *columns, *["× ESCAPE"] * bool(options.escape))
    for size in (4, 5):
        ratios = []
        for name, edges in graphs(options, UNDIRECTED).items():
            seconds, counts = ours(edges, size)
            from_graph, _ = ours(igraph.Graph(edges.tolist()).simplify(), size)
            theirs, expected = best_time(partial(peers.with_evoke, edges, size))
            agree(name, "EVOKE", counts, expected)
            ratios.append([theirs / seconds])
            if options.escape:
                escape, printed = peers.with_escape(options.escape, edges, size)
                copies = set(mi.family("undirected", size).phi @ np.array(counts, object))
                agree(name, "ESCAPE", copies, copies & printed)
                ratios[-1].append(escape / seconds)
            evoke, *escape = ratios[-1]
            row(name, size, seconds, from_graph, theirs, evoke, speed_up(edges, size), *escape)
        evoke, *escape = map(geometric_mean, zip(*ratios, strict=True))
        row("geometric mean", size, "", "", "", evoke, "", *escape)


def directed(options):
    header("Directed", "graph", "nodes", "array, s", "igraph.Graph, s", "igraph, s", "× igraph")
    for size in (3, 4):
        ratios = []
        for name, edges in graphs(options, DIRECTED).items():
            seconds, counts = ours(edges, size, "directed")
            graph = igraph.Graph(edges.tolist(), directed=True).simplify()
            times = name, size, seconds, ours(graph, size, "directed")[0]
            if finished := timed_igraph(edges, "directed", size, options.patience):
                agree(name, "igraph", counts, finished[1])
                ratios.append(finished[0] / seconds)
                row(*times, finished[0], ratios[-1])
            else:
                row(*times, f"over {options.patience}", "")
        row("geometric mean", size, "", "", "", geometric_mean(ratios) if ratios else "")


def enumerators(options):
    header("The enumerators", "graph", "family", "seconds", "igraph, s", "× igraph")
    for name, edges in graphs(options, SMALL).items():
        for kind, size in (
            ("undirected", 3),
            ("undirected", 4),
            ("directed", 4),
            ("undirected", 5),
        ):
            seconds, counts = ours(edges, size, kind, method="enumerate")
            if finished := timed_igraph(edges, kind, size, options.patience):
                agree(name, "igraph", counts, finished[1])
                row(name, f"{kind} {size}", seconds, finished[0], finished[0] / seconds)


def larger(options):
    columns = "graph", "family", "subgraphs", "seconds", "× igraph's rate", "two threads, ×"
    header("Larger motifs", *columns)
    for name, kind, size, igraphs_size in (
        ("ecoli-transcription-alon", "undirected", 6, 6),
        ("ca-GrQc", "undirected", 6, 6),
        ("p2p-Gnutella08", "undirected", 6, None),
        ("p2p-Gnutella08", "directed", 5, 4),
    ):
        for label, edges in graphs(options, [name]).items():
            seconds, counts = ours(edges, size, kind)
            ratio = ""
            if peer := igraphs_size and timed_igraph(edges, kind, igraphs_size, options.patience):
                agree(label, "igraph", ours(edges, igraphs_size, kind)[1], peer[1])
                ratio = sum(counts) / seconds / (sum(peer[1]) / peer[0])
            gain = speed_up(edges, size, kind) if seconds < 10 else ""
            row(label, f"{kind} {size}", f"{sum(counts):.1e}", seconds, ratio, gain)


def triads(options):
    type_counts = (2, 4, 16)
    columns = "graph", "directed, s", "signed-directed", *(f"{n} types" for n in type_counts)
    header("Triads, in times the plain directed count", *columns)
    draw = np.random.default_rng(0)
    for name, edges in graphs(options, ["wiki-Vote", "soc-Epinions1", "com-dblp"]).items():
        plain = ours(edges, 3, "directed")[0]
        signed = np.column_stack([edges, draw.choice([1, -1], len(edges))])
        seconds = [ours(signed, 3, "signed-directed")[0]]
        for n in type_counts:
            types = pd.Series(draw.integers(n, size=edges.max() + 1))
            seconds.append(ours(edges, 3, "directed", types=types)[0])
        row(name, plain, *(each / plain for each in seconds))


def edge_types(options):
    """Each row gets a random type. Plain and typed counts start from the same input, in turns."""
    header(
        "Triads with edge types, in times the plain directed count",
        "graph",
        "input",
        "plain, s",
        "2 types",
        "4 types",
        "4 types, each arc three rows",
    )
    draw = np.random.default_rng(0)
    for name, edges in graphs(options, ["wiki-Vote", "soc-Epinions1", "com-dblp"]).items():
        times = {"DataFrame": [], "igraph.Graph": []}
        for types, copies in (2, 1), (4, 1), (4, 3):
            frame = pd.DataFrame(edges.repeat(copies, axis=0), columns=["source", "target"])
            frame["type"] = draw.choice(["chemical", "gap", "amine", "peptide"][:types], len(frame))
            graph = igraph.Graph.DataFrame(frame)
            for label, given in zip(times, (frame, graph), strict=True):
                count = partial(mi.count, given, kind="directed", threads=1, progress=False)
                times[label].append(in_turns(count, partial(count, edge_types="type")))
        for label, pairs in times.items():
            row(name, label, pairs[0][0], *(typed / plain for plain, typed in pairs))


def in_turns(*works, runs=4):
    """The least CPU seconds of each work."""

    def seconds(work):
        started = time.process_time()
        work()
        return time.process_time() - started

    return np.min([list(map(seconds, works)) for _ in range(runs)], axis=0).tolist()


def baseline(options):
    """Against another checkout, whose counts must be the same."""
    if options.baseline is None:
        return
    header("CPU time, in times that of the baseline", "graph", *(f"{k} {n}" for k, n in PLAIN))
    program = TIMED.format(PLAIN)
    for name, edges in graphs(options, ["wiki-Vote", "com-dblp"]).items():
        with tempfile.TemporaryDirectory() as folder:
            np.save(path := f"{folder}/edges.npy", edges)
            runs = [
                json.loads(subprocess.check_output([sys.executable, "-c", program, path], cwd=tree))
                for tree in (Path(__file__).parents[1], options.baseline) * 2
            ]
        agree(name, "The baseline", runs[0][1], runs[1][1])
        seconds = np.array([each for each, _ in runs]).reshape(2, 2, -1).min(axis=0)
        row(name, *(seconds[0] / seconds[1]).tolist())


def peak_megabytes(program, edges=None):
    with tempfile.TemporaryDirectory() as folder:
        if edges is not None:
            np.save(f"{folder}/edges.npy", edges)
            program = f"edges = numpy.load('{folder}/edges.npy')\n{program}"
        output = subprocess.check_output([sys.executable, "-c", PEAK.format(program)], text=True)
    return int(output.split()[-1]) / 1000


def memory(options):
    peak_megabytes(LOADED)  # fills the cache
    bare, loaded = peak_megabytes(""), peak_megabytes(LOADED)
    print(
        f"\nPython with NumPy takes {bare:.0f} MB, and {loaded:.0f} with the 5-node kernels loaded."
    )
    header("Peak memory at 5 nodes, MB", "graph", "rows", "seconds", "above loaded", "above bare")
    draw = np.random.default_rng(0)
    sparse = {
        f"random, degree 10, {m:,}": draw.integers(m // 5, size=(m, 2))
        for m in (2 * 10**6, 2 * 10**7)
    }
    for name, edges in {**graphs(options, UNDIRECTED), **sparse}.items():
        peak = peak_megabytes(f"{LOADED}; mi.count(edges, 5, threads=1, progress=False)", edges)
        row(name, f"{len(edges):,}", ours(edges, 5)[0], peak - loaded, peak - bare)


def hubs(options, measure=ours):
    header("Hubs, at 5 nodes", "graph", "seconds", "with a tenth of the edges", "ratio")
    for name, hub_count, leaves in (
        ("a star with a million leaves", 1, 10**6),
        ("two hubs that share 100,000 neighbours", 2, 10**5),
        ("two joined hubs that share 100,000 neighbours", 2, 10**5),
        ("eight hubs that share 100,000 neighbours", 8, 10**5),
    ):
        seconds = []
        for n in (leaves, leaves // 10):
            edges = np.indices((hub_count, n)).reshape(2, -1).T + np.array([0, hub_count])
            edges = np.vstack([edges, [[0, 1]]]) if "joined" in name else edges
            seconds.append(measure(edges, 5)[0])
        row(name, *seconds, seconds[0] / seconds[1])


def start(options, calls=("count(graph, 3)", "infer(graph, 3, p=0.9)", "count(graph, 5)")):
    header("From starting Python to a first result, seconds", "call", "cold", "from the cache")
    for call in calls:
        program = f"import igraph, minfer_ig as mi; graph = igraph.Graph.Full(30); mi.{call}"
        with tempfile.TemporaryDirectory() as cache_folder:
            environment = {**os.environ, "NUMBA_CACHE_DIR": cache_folder}
            command = [sys.executable, "-c", program]
            run = partial(subprocess.run, command, env=environment, capture_output=True, check=True)
            row(f"`{call}`", best_time(run, most=1)[0], best_time(run)[0])


def intervals(options):
    header("`infer(…).summary()` of a 10% sample, on all cores", "graph", "family", "seconds")
    for name, edges in graphs(options, ["soc-Epinions1"]).items():
        for kind, size in (
            *(("undirected", size) for size in (3, 4, 5)),
            ("directed", 3),
            ("directed", 4),
        ):
            sample = mi.sample_edges(edges, 0.1, directed=kind == "directed", rng=1)
            infer = partial(mi.infer, sample, size, progress=False)
            infer()
            seconds, _ = best_time(lambda infer=infer: infer().summary(progress=False))
            row(name, f"{kind} {size}", seconds)


def nulls(options):
    columns = (
        "graph",
        "all cores, s",
        "one thread, s",
        "igraph (3, scaled), s",
        "× igraph",
        "on one thread",
    )
    header("100 null graphs of the directed triads", *columns)
    for name, edges in graphs(options, ["wiki-Vote"]).items():
        graph = igraph.Graph(edges.tolist(), directed=True).simplify()
        test = partial(mi.significance, graph, rng=1, progress=False)
        test(nulls=1)
        every, one = (best_time(partial(test, nulls=100, threads=n))[0] for n in (None, 1))
        started = time.perf_counter()
        for _ in range(3):
            null = graph.copy()
            null.rewire(10 * null.ecount())
            null.motifs_randesu(3)
        theirs = (time.perf_counter() - started) * 100 / 3
        row(name, every, one, theirs, theirs / every, theirs / one)


if __name__ == "__main__":
    parts = [undirected, directed, enumerators, larger, triads, edge_types]
    parts += [memory, hubs, start, intervals, nulls, baseline]
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--only", nargs="+", choices=by_name, default=by_name)
    parser.add_argument("--escape", metavar="PATH", help="ESCAPE's count_four, or its folder")
    parser.add_argument("--baseline", metavar="FOLDER", help="another checkout of this library")
    parser.add_argument("--patience", type=int, default=90, help="seconds to wait for igraph")
    options = parser.parse_args()
    print(machine())
    for name in options.only:
        by_name[name](options)
