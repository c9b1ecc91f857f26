"""The accuracy, speed and coverage of approximate's draws, beside igraph, in one run.

python benchmarks/approximate.py FOLDER [--only igraph …] [--runs 3] [--keep FOLDER]

The folder holds the SNAP files named below. The exact six-node counts take a minute: with --keep
they are stored there for the next run.
"""

import argparse
import multiprocessing
import random
import resource
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from common import best_time, find_graph, header, machine, row

import minfer_ig as mi

approximate = partial(mi.approximate, threads=1, progress=False)

# igraph is biased if it cuts at a middle level, so it cuts at the second and the last.
CUTS = {"ca-GrQc": [0, 0.75, 0, 0, 0, 0.9], "p2p-Gnutella08": [0, 0.99, 0, 0, 0, 0.9]}
COVERAGE = [
    ("ca-GrQc", "undirected", 6),
    ("p2p-Gnutella08", "undirected", 6),
    ("email-Enron", "undirected", 5),
    ("wiki-Vote", "directed", 4),
    ("soc-sign-bitcoinotc", "signed", 4),
    ("soc-sign-bitcoinotc", "directed", 3),
]


@cache
def graph_named(folder, name, kind="undirected"):
    graph = mi.read_graph(find_graph(folder, name), directed=kind == "directed")
    return graph if kind == "signed" else graph.simplify()


def exact(options, name, kind, size):
    kept = options.keep and options.keep / f"{name}-{kind}-{size}.npy"
    if kept and kept.exists():
        return np.load(kept)
    graph = graph_named(options.folder, name, kind)
    counts = mi.count(graph, size, kind=kind, progress=False).counts.astype(float)
    if kept:
        np.save(kept, counts)
    return counts


def timed(work):
    started = time.process_time()
    result = work()
    return time.process_time() - started, result


def beside_igraph(options):
    """A motif's error is its root mean square over the runs. We get igraph's CPU time."""
    columns = "seconds", "igraph's error", "ours", "ratio", "within 50%: igraph", "ours"
    header("Six nodes, one thread: the median motif", "graph", *columns)
    classes, ratios = [motif.isoclass for motif in mi.family("undirected", 6)], []
    for name, cuts in CUTS.items():
        graph, truth = graph_named(options.folder, name), exact(options, name, "undirected", 6)
        approximate(graph, 6, draws=1)
        theirs, ours, seconds = [], [], []
        for run in range(options.runs):
            random.seed(run)
            taken, found = timed(partial(graph.motifs_randesu, 6, cuts))
            theirs.append(np.array(found)[classes] / np.prod(1 - np.array(cuts)))
            trial, _ = timed(partial(approximate, graph, 6, draws=5_000_000))
            draws = int(5_000_000 * taken / trial)
            own, result = timed(partial(approximate, graph, 6, draws=draws, rng=run))
            ours.append(result.counts)
            seconds.append((taken, own))
        errors = np.array([theirs, ours])[:, :, truth > 0] / truth[truth > 0] - 1
        medians = np.median(np.sqrt((errors**2).mean(axis=1)), axis=1)
        taken, own = np.mean(seconds, axis=0)
        ratios.append(medians[0] / medians[1] * np.sqrt(taken / own))  # at equal time
        near = (f"{each:.1%}" for each in (abs(errors) <= 0.5).mean(axis=(1, 2)))
        row(name, taken, *(f"{each:.2%}" for each in medians), ratios[-1], *near)
    print(f"\nGeometric mean of the ratios: {geometric_mean(ratios):.0f}")


def beside_exact(options):
    header("email-Enron, one thread", "exact, 5 nodes: s", "6 nodes at 1%: s", "ratio")
    graph = graph_named(options.folder, "email-Enron")
    five, _ = best_time(partial(mi.count, graph, 5, threads=1, progress=False), 10)
    six, _ = best_time(lambda: approximate(graph, 6, error=0.01).summary(), 10)
    row(five, six, six / five)


def threads(options):
    header("Two threads over one", "graph", "nodes", "draws", "ns a draw", "speed-up")
    for name, size in ("ca-GrQc", 6), ("email-Enron", 6), ("com-dblp", 7), ("soc-Epinions1", 8):
        work = partial(approximate, graph_named(options.folder, name), size, draws=30_000_000)
        one, two = (best_time(partial(work, threads=n), 8, 3)[0] for n in (1, 2))
        row(name, size, "30 million", one / 0.03, one / two)


def _at_defaults(folder, name, size):
    warnings.simplefilter("ignore", mi.SampleWarning)
    started = time.perf_counter()
    result = mi.approximate(find_graph(folder, name), size, rng=1, progress=False)
    table, seconds = result.summary(), time.perf_counter() - started
    errors = result.standard_errors / result.counts
    near = int(((table.high - table.low) / 2 <= 0.1 * table["count"]).sum())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    return seconds, f"{result.draws:,}", len(table), f"{np.median(errors):.1%}", near, peak


def large_motifs(options):
    columns = "seconds", "draws", "motifs found", "median error", "within 10%, at 95%", "peak MB"
    header("The default settings, from the file, in a new process", "graph", "nodes", *columns)
    for name in "com-dblp", "soc-Epinions1":
        for size in 7, 8:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                row(name, size, *pool.submit(_at_defaults, options.folder, name, size).result())


def coverage(options):
    """Over the motifs that occur. `draw_until` is called so that no run turns to an exact count."""
    from minfer_ig.approximation.draws import draw_until
    from minfer_ig.approximation.goal import Goal
    from minfer_ig.counting.draws.hits import Drawer
    from minfer_ig.counting.preparation import prepare
    from minfer_ig.runtime.workers import Workers

    runs = 70 * options.runs
    columns = "stopped by", "counts: mean", "least", "concentrations: mean", "least"
    header(f"Coverage of 95% intervals, {runs} runs", "graph", "motifs", *columns)
    for name, kind, size in COVERAGE:
        graph, truth = graph_named(options.folder, name, kind), exact(options, name, kind, size)
        prepared = prepare(graph, size, kind, "sign")
        drawer, family = Drawer(prepared.pairs, size), prepared.family

        def by_draws(run, graph=graph, size=size, kind=kind):
            return approximate(graph, size, kind=kind, draws=100_000, rng=run)

        def by_error(run, drawer=drawer, family=family):
            goal, seed = Goal(0.05, (), np.inf), np.random.SeedSequence(run)
            estimator, _ = draw_until(goal, drawer, family, seed, Workers(), np.inf)
            return mi.Approximation(family, (), estimator)

        for rule, result_of in ("100,000 draws", by_draws), ("error=0.05", by_error):
            results, cells = list(map(result_of, range(runs))), []
            for of, true in ("counts", truth), ("concentrations", truth / truth.sum()):
                low, high = np.array([result.interval(of) for result in results]).T
                covered = ((true >= low.T) & (true <= high.T)).mean(axis=0)[truth > 0]
                cells += [f"{covered.mean():.1%}", f"{covered.min():.1%}"]
            row(name, f"{kind}, {size}", rule, *cells)


PARTS = {
    "igraph": beside_igraph,
    "exact": beside_exact,
    "threads": threads,
    "large": large_motifs,
    "coverage": coverage,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    print(machine())
    for part in options.only:
        PARTS[part](options)


if __name__ == "__main__":
    main()
