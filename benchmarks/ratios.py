"""How often the ratio of two independent samples of one graph has 1 in its interval.

    python benchmarks/ratios.py GRAPH... [--size 4] [-p 0.2] [--pairs 30]

The width is that of the interval on a log scale, over the width from a's low / b's high to
a's high / b's low. It is given for the ratios in which both are finite.
"""

import argparse
import warnings
from pathlib import Path

import igraph
import numpy as np

import minfer_ig as mi

UNITS = ("pair", "bucket", "vertex")


def trial(graph: igraph.Graph, size: int, p: float, unit: str, seed: int) -> np.ndarray:
    """For each count and concentration: whether 1 is covered, whether supported, and the width."""
    a, b = (
        mi.infer(mi.sample_edges(graph, p, unit=unit, rng=2 * seed + n), size, progress=False)
        for n in range(2)
    )
    both, rows = mi.compare({"a": a, "b": b}), []
    for of in ("counts", "concentrations"):
        _, low, high = both.ratio("a", "b", of=of, progress=False).to_numpy().T
        with np.errstate(divide="ignore", invalid="ignore"):
            implied = sum(np.diff(np.log(each.interval(of)))[:, 0] for each in (a, b))
            width = np.where(np.isfinite(implied), np.log(high / low) / implied, np.nan)
        rows.append([(low <= 1) & (high >= 1), a.supported & b.supported, width])
    return np.hstack(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+", type=Path)
    parser.add_argument("--size", type=int, default=4)
    parser.add_argument("-p", type=float, default=0.2)
    parser.add_argument("--pairs", type=int, default=30)
    given = parser.parse_args()
    warnings.simplefilter("ignore", mi.SampleWarning)
    print("| graph | unit | ratios | cover 1 | of the supported | median width | greatest |")
    print("|---|---|---|---|---|---|---|")
    for path in given.graphs:
        graph = mi.read_graph(path).as_undirected().simplify()
        for unit in UNITS:
            trials = [trial(graph, given.size, given.p, unit, n) for n in range(given.pairs)]
            covered, supported, width = np.hstack(trials)
            print(
                f"| {path.name.split('.')[0]} | {unit} | {len(covered)} | {covered.mean():.1%} "
                f"| {covered[supported > 0].mean():.1%} of {supported.sum():.0f} "
                f"| {np.nanmedian(width):.2f} | {np.nanmax(width):.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
