"""Whether samples of random graphs with hubs come out as significant as chance allows.

    python benchmarks/significance.py GRAPHS [--graphs soc-sign-bitcoinotc] [--trials 200]
    python benchmarks/significance.py GRAPHS --draws 10000 [--size 6] [--graphs …] [--trials …]

Each trial shuffles a real graph with igraph's own rewiring, samples it, and tests its undirected
4-node motifs. The z-scores should have mean 0 and s.d. 1, and the p-values should be uniform.
It fails if one of these is off by more than chance explains.

With --draws the shuffled graph is tested whole, by draws. At most 5% of the p-values should be
0.05 or less. A graph's motifs err together, so the standard error is that between the trials.
"""

import argparse
import random
import sys
import warnings

import igraph
import numpy as np
from common import find_graph, header, row
from scipy.stats import kstest, kurtosis

import minfer_ig as mi

RATES = {"bucket": 0.25, "vertex": 0.4}
NULLS = 79  # so that a p-value can be exactly 0.05
SWAPS_AN_EDGE = 10
MOST_ERRORS, LEAST_FIT = 3.5, 1e-3
# The s.d. of a normal count, scaled by the mean and s.d. of so few others.
EXPECTED_SD = np.sqrt((1 + 1 / NULLS) * (NULLS - 1) / (NULLS - 3))


def run_trials(graph: igraph.Graph, trials: int) -> dict[str, list[mi.Significance]]:
    results: dict[str, list[mi.Significance]] = {unit: [] for unit in RATES}
    graph.rewire(10 * SWAPS_AN_EDGE * graph.ecount())
    for trial in range(trials):
        graph.rewire(SWAPS_AN_EDGE * graph.ecount())
        for unit, p in RATES.items():
            sample = mi.sample_edges(graph, p, unit=unit, rng=trial)
            results[unit].append(mi.significance(sample, 4, nulls=NULLS, rng=trial, progress=False))
    return results


def report(unit: str, results: list[mi.Significance]) -> bool:
    """Print a row for each motif, and tell whether all are as they should be."""
    draw, trials, sound = np.random.default_rng(0), len(results), True
    for index, name in enumerate(results[0].family.names):
        z = np.array([result.z[index] for result in results])
        z = z[~np.isnan(z)]
        excess = np.array([each.null_counts[:, index] - each.counts[index] for each in results])
        # The graph's rank among its nulls, with ties broken at random.
        ranks = (excess < 0).sum(axis=1) + draw.random(trials) * (1 + (excess == 0).sum(axis=1))
        fit = kstest(ranks / (NULLS + 1), "uniform").pvalue
        alarms = np.mean([result.pvalue[index] <= 0.05 for result in results])
        row(
            f"{unit}, p = {RATES[unit]}",
            name,
            *map("{:.2f}".format, (z.mean(), z.std(ddof=1), fit)),
            f"{alarms:.1%}",
        )
        error = MOST_ERRORS / np.sqrt(len(z))
        sound &= abs(z.mean()) < error * z.std() and fit > LEAST_FIT
        sound &= abs(z.std(ddof=1) / EXPECTED_SD - 1) < error * np.sqrt(kurtosis(z) + 2) / 2
    return sound


def check_draws(graph: igraph.Graph, size: int, draws: int, trials: int) -> bool:
    graph.rewire(10 * SWAPS_AN_EDGE * graph.ecount())
    alarms, tests = np.zeros((2, trials))
    for trial in range(trials):
        graph.rewire(SWAPS_AN_EDGE * graph.ecount())
        result = mi.significance(
            graph, size, nulls=NULLS, draws=draws, rng=trial, threads=1, progress=False
        )
        pvalues = result.pvalue[~np.isnan(result.qvalue)]  # without the motifs that no graph has
        alarms[trial], tests[trial] = (pvalues <= 0.05).sum(), len(pvalues)
    rate = alarms.sum() / tests.sum()
    error = np.std(alarms - rate * tests, ddof=1) / tests.mean() / np.sqrt(trials)
    row(size, f"{draws:,}", trials, f"{tests.sum():,.0f}", f"{rate:.1%} ± {error:.1%}")
    return rate < 0.05 + MOST_ERRORS * error


def main() -> int:
    parser = argparse.ArgumentParser(description="Check significance on samples of random graphs.")
    parser.add_argument("folder")
    parser.add_argument("--graphs", nargs="+", default=["soc-sign-bitcoinotc"])
    parser.add_argument("--trials", type=int, default=200)
    parser.add_argument("--draws", type=int)
    parser.add_argument("--size", type=int, default=6, help="of the motifs, with --draws")
    arguments = parser.parse_args()
    igraph.set_random_number_generator(random.Random(0))
    warnings.simplefilter("ignore", mi.SampleWarning)
    sound = True
    for name in arguments.graphs:
        graph = mi.read_graph(find_graph(arguments.folder, name), directed=False).simplify()
        title = f"{name}: {graph.ecount():,} edges, largest degree {graph.maxdegree():,}"
        if arguments.draws:
            header(title, "size", "draws", "trials", "p-values", "p ≤ 0.05")
            sound &= check_draws(graph, arguments.size, arguments.draws, arguments.trials)
            continue
        header(title, "sample", "motif", "mean z", "s.d. of z", "uniformity", "p ≤ 0.05")
        for unit, results in run_trials(graph, arguments.trials).items():
            sound &= report(unit, results)
    return int(not sound)


if __name__ == "__main__":
    sys.exit(main())
