"""Whether two days of one network should be sampled under one seed, or under two.

    python benchmarks/seeds.py [GRAPH...] [--size 4] [-p 0.2] [--trials 20]

Each day holds a random 90% of a graph's edges. A false alarm is an interval of `ratio` that leaves
out the true ratio of the two days' concentrations. The error is the median of |log(ratio / truth)|.
A generated graph with dominant hubs is always among the graphs.
"""

import argparse
import random
import tempfile
import warnings
from pathlib import Path

import igraph
import numpy as np
from common import header, row

import minfer_ig as mi

UNITS = ("pair", "bucket", "vertex")
KEPT_A_DAY = 0.9


def with_hubs() -> igraph.Graph:
    """Hosts that talk among themselves, and four servers that many of them call."""
    igraph.set_random_number_generator(random.Random(0))
    graph, draw = igraph.Graph.Watts_Strogatz(1, 4000, 3, 0.2), np.random.default_rng(0)
    for hub, degree in enumerate((2000, 1200, 600, 300)):
        graph.add_edges([(hub, int(host)) for host in draw.choice(4000, degree, replace=False)])
    return graph.simplify()


def trial(rows: np.ndarray, size: int, p: float, unit: str, seed: int, path: Path) -> list:
    """Under one seed and under two: each motif's false alarm, and its error."""
    draw = np.random.default_rng(seed)
    days = [rows[draw.random(len(rows)) < KEPT_A_DAY] for _ in range(2)]
    truth = np.divide(*(mi.count(day, size, threads=1).concentrations for day in days))

    def estimate(day: np.ndarray, seed: int) -> mi.Estimate:
        np.savetxt(path, day, "%d")
        sample = mi.sample_file(path, p, unit=unit, seed=seed, directed=False, progress=False)
        return mi.infer(sample, size, threads=1, progress=False)

    first, found = estimate(days[0], 2 * seed), []
    for other in (2 * seed, 2 * seed + 1):
        both = mi.compare({"a": first, "b": estimate(days[1], other)})
        ratio, low, high = both.ratio("a", "b", progress=False).to_numpy().T
        with np.errstate(divide="ignore"):
            found.append([(truth < low) | (truth > high), np.abs(np.log(ratio / truth))])
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", type=Path)
    parser.add_argument("--size", type=int, default=4)
    parser.add_argument("-p", type=float, default=0.2)
    parser.add_argument("--trials", type=int, default=20)
    given = parser.parse_args()
    warnings.simplefilter("ignore", mi.SampleWarning)
    graphs = {path.name.split(".")[0]: mi.read_graph(path, directed=False) for path in given.graphs}
    columns = "false alarms", "days with one", "error"
    header("One seed; two seeds", "graph", "unit", *columns)
    with tempfile.TemporaryDirectory() as folder:
        for name, graph in {"with hubs": with_hubs(), **graphs}.items():
            rows, path = np.array(graph.simplify().get_edgelist()), Path(folder, "day.txt")
            for unit in UNITS:
                trials = [
                    trial(rows, given.size, given.p, unit, n, path) for n in range(given.trials)
                ]
                alarms, errors = np.transpose(trials, (2, 1, 0, 3))  # seeds × trials × motifs
                cells = (
                    [f"{each.mean():.1%}" for each in alarms],
                    [f"{each.any(axis=1).sum()} of {given.trials}" for each in alarms],
                    [f"{np.nanmedian(each):.2f}" for each in errors],
                )
                row(name, unit, *map("; ".join, cells))


if __name__ == "__main__":
    main()
