"""The error, coverage, time and memory of approximate by rounds.

    python benchmarks/rounds.py accuracy FOLDER [--runs 20]
    python benchmarks/rounds.py scale [--edges 30000000] [--text-ids]
    python benchmarks/rounds.py cluster [--edges 10000000]

`accuracy` needs SNAP's graphs in FOLDER. The others write random graphs, of so many edges and of a
tenth as many. Each fails if it misses a target.
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from common import find_graph, header, machine, row

REAL = ("ca-GrQc", "ca-HepTh", "p2p-Gnutella08", "CollegeMsg", "wiki-Vote")
ROUNDS, FRACTION_HELD, SAMPLES = 16, 0.02, 100
MIN_GAIN, MIN_COVERAGE = 8, 0.93
MAX_EDGES, SCALE_ROUNDS, MEAN_DEGREE = 500_000, 8, 20
MAX_MEMORY_RATIO, MAX_TIME_RATIO = 1.3, 1.3  # the second is for each edge
ROWS_AT_ONCE = 500_000


def hub_graphs():
    import igraph

    random.seed(7)
    yield (
        "power law, 2.1",
        igraph.Graph.Static_Power_Law(15_000, 40_000, 2.1, finite_size_correction=False),
    )
    for hubs, degree in ((2, 3000), (4, 1500)):
        graph = igraph.Graph.Erdos_Renyi(6000, m=24_000)
        graph.add_vertices(hubs)
        graph.add_edges((6000 + hub, each) for hub in range(hubs) for each in range(degree))
        yield f"{hubs} hubs of {degree:,}", graph


def accuracy(arguments):
    import minfer_ig as mi

    warnings.simplefilter("ignore", mi.SampleWarning)
    header(
        f"{ROUNDS} rounds that hold {FRACTION_HELD:.0%} of the edges, {arguments.runs} runs",
        *("graph", "nodes", "error of one sample, %", "of the rounds, %", "gain"),
        *("covered, %", "hub warning, %", "bias, in standard errors"),
    )
    real = [(name, mi.read_graph(find_graph(arguments.folder, name))) for name in REAL]
    gains, coverages = [], []
    for name, graph in (*real, *hub_graphs()):
        graph.to_undirected()
        graph.simplify()
        for size in (4, 5):
            gain, covered = _accuracy_row(name, graph, size, arguments.runs)
            gains += [gain] * (name in REAL)
            coverages.append(covered)
    print(f"\nLeast gain on a real graph: {min(gains):.1f} (at least {MIN_GAIN})")
    print(f"Covered or warned, in the mean: {np.mean(coverages):.1%} (at least {MIN_COVERAGE:.0%})")
    return min(gains) >= MIN_GAIN and np.mean(coverages) >= MIN_COVERAGE


def _accuracy_row(name, graph, size, runs):
    """An error is the root mean square of the relative errors, for the median motif."""
    import minfer_ig as mi
    from minfer_ig.counting.preparation import prepare
    from minfer_ig.counting.totals import count_family
    from minfer_ig.runtime.workers import Workers
    from minfer_ig.sampling.designs import BucketDesign

    whole, design = prepare(graph, size, None, "sign"), BucketDesign(FRACTION_HELD)
    truth = count_family(whole.pairs, whole.family, Workers()).astype(float)
    drawn = (design.draw(whole.pairs, np.random.default_rng(seed)) for seed in range(SAMPLES))
    single = np.array([count_family(each, whole.family, Workers()) for each in drawn], float)
    asked = {"max_edges": int(FRACTION_HELD * graph.ecount()), "rounds": ROUNDS, "threads": 1}
    found = [mi.approximate(whole.edges, size, rng=seed, **asked) for seed in range(runs)]
    counts, occur = np.array([each.counts for each in found]), truth > 0
    one, many = (
        np.mean((estimates[:, occur] / truth[occur] - 1) ** 2, axis=0)
        for estimates in (single / design.survival(size), counts)
    )
    # A motif that no sample saw would seem to be off by just 100%. Its variance is at least that
    # of copies that share no vertex.
    one = np.maximum(one, (1 / design.survival(size) - 1) / truth[occur])
    one, many = np.median(np.sqrt(one)), np.median(np.sqrt(many))
    low, high = np.array([each.interval("counts") for each in found]).transpose(2, 0, 1)
    covered = ((low <= truth) & (truth <= high))[:, occur].mean()
    warned = np.mean([any("hubs" in note for note in each.warnings) for each in found])
    varied = counts.std(axis=0) > 0
    bias = (counts.mean(axis=0) - truth)[varied] / counts.std(axis=0, ddof=1)[varied] * runs**0.5
    row(name, size, 100 * one, 100 * many, one / many, 100 * covered, 100 * warned, np.median(bias))
    return one / many, max(covered, warned)


def write_edges(folder, edges, text_ids):
    """Random pairs, in files of ten million rows."""
    import pyarrow as pa
    import pyarrow.compute as pc
    from pyarrow import csv

    for start in range(0, edges, ROWS_AT_ONCE):
        rng = np.random.default_rng(start)
        ids = rng.integers(2 * edges // MEAN_DEGREE, size=(2, min(ROWS_AT_ONCE, edges - start)))
        columns = [pa.array(column + 10**7) for column in ids]
        if text_ids:
            columns = [pc.binary_join_element_wise("host-", c.cast("string"), "") for c in columns]
        with open(Path(folder, f"{edges}-{start // 10**7}.csv"), "ab") as file:
            options = csv.WriteOptions(include_header=not file.tell(), quoting_style="none")
            csv.write_csv(pa.table(columns, ["source", "target"]), file, options)
    return str(Path(folder, f"{edges}-*.csv"))


def work(pattern, where):
    """One run, in a process of its own. Prints its cost; on one machine, after a warm-up."""
    import io

    import minfer_ig as mi

    warnings.simplefilter("ignore", mi.SampleWarning)
    client, clock, told = None, time.process_time, []
    if where == "here":
        path = "".join(f"{n},{n + 1}\n" for n in range(120_000)).encode()
        mi.approximate(io.BytesIO(path), 4, max_edges=50_000, rounds=2, progress=False)
    else:
        from distributed import Client

        local = {"host": "127.0.0.1", "dashboard_address": None}
        client, clock = Client(n_workers=2, threads_per_worker=1, **local), time.perf_counter

    def progress(fraction):
        if fraction and not told:
            told.append(clock())
        if where == "killed" and fraction > 0.3 and len(told) == 1:
            import psutil

            told.append(psutil.Process(next(iter(client.cluster.workers.values())).pid).kill())

    start, asked = clock(), {"max_edges": MAX_EDGES, "rounds": SCALE_ROUNDS, "threads": 1}
    found = mi.approximate(pattern, 4, rng=1, client=client, progress=progress, **asked)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # mapped files included
    cost = {"reading": told[0] - start, "a round": (clock() - told[0]) / SCALE_ROUNDS}
    cost |= {"MB": peak / (2**20 if sys.platform == "darwin" else 2**10), "all": clock() - start}
    print(json.dumps(cost | {"counts": found.counts.tolist()}))
    if client is not None:
        client.shutdown()


def measure(edges, pattern, where):
    command = [sys.executable, __file__, "work", pattern, where]
    cost = json.loads(subprocess.check_output(command))
    row(f"{edges:,}", where, cost["reading"], cost["a round"], cost["all"], cost["MB"])
    return cost


def scale(arguments):
    """On one thread, in CPU seconds; on a cluster of two, in seconds and the client's memory."""
    where, sizes = arguments.where, (arguments.edges // 10, arguments.edges)
    header(
        f"Four nodes, max_edges={MAX_EDGES:,}, {SCALE_ROUNDS} rounds; {machine()}",
        *("edges", "where", "reading, s", "a round, s", "in all, s", "peak MB"),
    )
    with tempfile.TemporaryDirectory() as folder:
        patterns = [write_edges(folder, edges, arguments.text_ids) for edges in sizes]
        small, large = (measure(*each, where) for each in zip(sizes, patterns, strict=True))
        others = ("here", "killed") if where == "cluster" else ()
        same = all(measure(sizes[0], patterns[0], w)["counts"] == small["counts"] for w in others)
    memory, seconds = large["MB"] / small["MB"], large["all"] / small["all"] / 10
    print(f"\nMemory for ten times the edges: {memory:.2f} (at most {MAX_MEMORY_RATIO})")
    print(f"Time for each edge: {seconds:.2f} (at most {MAX_TIME_RATIO})")
    print(
        f"The same counts here, on the cluster, and with a worker killed: {same}\n" * bool(others)
    )
    return same and memory <= MAX_MEMORY_RATIO and seconds <= MAX_TIME_RATIO


def main():
    if sys.argv[1:2] == ["work"]:
        return work(*sys.argv[2:])
    parser = argparse.ArgumentParser(description="Benchmark approximate by rounds.")
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("accuracy")
    command.add_argument("folder")
    command.add_argument("--runs", type=int, default=20)
    command.set_defaults(run=accuracy)
    for name, where, edges in (("scale", "here", 30_000_000), ("cluster", "cluster", 10_000_000)):
        command = commands.add_parser(name)
        command.add_argument("--edges", type=int, default=edges)
        command.add_argument("--text-ids", action="store_true")
        command.set_defaults(run=scale, where=where)
    arguments = parser.parse_args()
    return int(not arguments.run(arguments))


if __name__ == "__main__":
    sys.exit(main())
