"""How good the estimates, intervals and plans are, on real graphs whose counts are known.

python benchmarks/accuracy.py FOLDER [--only coverage errors paper planning] [--samples 200]
"""

import argparse
import warnings

import numpy as np
from common import find_graph, header, row

import minfer_ig as mi
from minfer_ig.counting.induced import count_by_formula
from minfer_ig.counting.preparation import prepare
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import design_of

COVERAGE = [
    ("wiki-Vote", "directed", 3, "pair"),
    ("wiki-Vote", "directed", 3, "arc"),
    ("soc-sign-bitcoinotc", "signed", 3, "pair"),
    ("soc-sign-bitcoinotc", "undirected", 4, "pair"),
    ("p2p-Gnutella08", "undirected", 4, "pair"),
    ("ca-GrQc", "undirected", 4, "pair"),
    ("ca-HepTh", "undirected", 4, "pair"),
    ("ca-GrQc", "undirected", 5, "pair"),
    ("ca-HepTh", "undirected", 5, "pair"),
    ("ecoli-transcription-alon", "directed", 4, "pair"),
    ("highlandtribes", "signed", 4, "pair"),
]
ERRORS = [("ca-GrQc", 4, 0.2), ("ca-GrQc", 5, 0.3), ("ca-HepTh", 5, 0.3), ("ca-HepTh", 5, 0.1)]
PAPER = [
    ("soc-sign-epinions", "signed", 3, 0.05),
    ("soc-sign-epinions", "signed", 3, 0.1),
    ("soc-Epinions1", "undirected", 4, 0.2),
    ("soc-Epinions1", "directed", 3, 0.01),
    ("soc-Epinions1", "directed", 3, 0.05),
]


def load(folder, name, kind):
    graph = mi.read_graph(find_graph(folder, name), directed=kind == "directed")
    del graph.vs["name"]  # copying the names would be most of the cost of a sample
    return graph


def estimates(graph, kind, size, unit, p, samples):
    for seed in range(samples):
        sample = mi.sample_edges(graph, p, unit=unit, rng=seed)
        yield mi.infer(sample, size, kind=kind, threads=1, progress=False)


def coverage(folder, samples):
    header(
        "Coverage of 95% intervals, counts / concentrations",
        *("graph", "family", "p", "mean, %", "least, %", "width", "under 88% (flagged)"),
    )
    for name, kind, size, unit in COVERAGE:
        graph = load(folder, name, kind)
        census = mi.count(graph, size, kind=kind, progress=False)
        present = np.flatnonzero(census.counts)
        truth = np.array([census.counts, census.concentrations], float)[:, present]
        for p in (0.2, 0.3) if size == 5 else (0.1, 0.3):
            points, ends, flagged = [], [], []
            for estimate in estimates(graph, kind, size, unit, p, samples):
                points.append([estimate.counts[present], estimate.concentrations[present]])
                ends.append(
                    [
                        estimate._interval_rows(of, 0.95, present, False)
                        for of in ("counts", "concentrations")
                    ]
                )
                flagged.append(~estimate.supported[present])
            low, high = np.moveaxis(ends, -1, 0)
            held = (low <= truth) & (truth <= high)
            covered = 100 * held.mean(axis=0)
            rmse = np.sqrt(((np.nan_to_num(points) - truth) ** 2).mean(axis=0))
            width = np.median(np.median(high - low, axis=0) / (3.92 * rmse), axis=1)
            poor = [
                f"{census.family.names[present[i]]} "
                f"({np.mean(np.array(flagged)[~held[:, :, i].all(axis=1), i]):.0%})"
                for i in np.flatnonzero(covered.min(axis=0) < 88)
            ]
            row(
                name,
                f"{kind} {size}" + ", arcs" * (unit == "arc"),
                p,
                "{:.1f} / {:.1f}".format(*covered.mean(axis=1)),
                "{:.1f} / {:.1f}".format(*covered.min(axis=1)),
                "{:.2f} / {:.2f}".format(*width),
                ", ".join(poor),
            )


def errors(folder, samples):
    header(
        "Mean total-variation error of the concentrations",
        *("graph", "nodes", "p", "uncorrected", "unbiased", "counts", "warned"),
    )
    for name, size, p in ERRORS:
        graph = load(folder, name, "undirected")
        truth = mi.count(graph, size, progress=False).concentrations
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", mi.SampleWarning)
            runs = estimates(graph, "undirected", size, "pair", p, samples)
            counts = np.array([[e.observed, e.unbiased, e.counts] for e in runs], float)
        error = np.abs(counts / counts.sum(axis=2, keepdims=True) - truth).sum(axis=2) / 2
        noise = error[:, 2].std() / samples**0.5
        *others, ours = error.mean(axis=0)
        row(name, size, p, *others, f"{ours:.3f} ± {noise:.3f}", f"{len(caught) / samples:.0%}")


def paper(folder, samples):
    header(
        "The paper's experiment: the largest NRMSE, and the paper's RMSE over the bound's root",
        *("graph", "family", "p", "the paper's estimator", "ours", "RMSE / √CRLB (median)"),
    )
    for name, kind, size, p in PAPER:
        graph = load(folder, name, kind)
        study = mi.simulate(graph, p, size, kind=kind, runs=5 * samples, rng=0, progress=False)
        worst = [
            ", ".join(f"{nrmse[i]:.2f} ({study.family.names[i]})" for i in np.argsort(-nrmse)[:3])
            for nrmse in (study.nrmse_unbiased, study.nrmse)
        ]
        ratio = study.rmse_unbiased / np.sqrt(study.crlb)
        spread = f"{ratio.min():.2f} to {ratio.max():.1f} ({np.median(ratio):.2f})"
        row(name, f"{kind} {size}", p, *worst, spread)


def planning(folder, samples, pilots=10, wanted=0.1):
    header(
        "The true error at the p that rate_for(0.1) names, over 0.1, for supported motifs",
        *("graph", "family", "pilot's p", "plans", "least", "median", "most", "within 2×"),
    )
    rates = np.array(
        [0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.45, 0.6, 0.8, 0.9, 0.97, 0.995]
    )
    for name, kind, size, unit in COVERAGE[:9]:
        graph = load(folder, name, kind)
        census = mi.count(graph, size, kind=kind, progress=False)
        family, truth = mi.family(kind, size, unit=unit), census.counts.astype(float)
        pairs, draw, true_error = (
            prepare(graph, size, kind, "sign").pairs,
            np.random.default_rng(0),
            [],
        )
        for rate in rates:
            drawn = (design_of(unit, rate).draw(pairs, draw) for _ in range(samples // 2))
            seen = [count_by_formula(sample, size, Workers()) for sample in drawn]
            unbiased = np.array(seen, float) @ family.inverse(rate).T
            true_error.append(np.sqrt(((unbiased / truth - 1) ** 2).mean(axis=0)))
        for p in (0.2, 0.3) if size == 5 else (0.1, 0.3):
            ratios = []
            for pilot in estimates(graph, kind, size, unit, p, pilots):
                named = np.minimum(pilot.rate_for(wanted, progress=False), rates[-1])
                for i in np.flatnonzero(pilot.supported):
                    curve = np.log([errors[i] for errors in true_error])
                    ratios.append(
                        np.exp(np.interp(_logit(named[i]), _logit(rates), curve)) / wanted
                    )
            ratios = np.array(ratios)
            spread = np.percentile(ratios, [0, 50, 100]) if len(ratios) else ["–"] * 3
            within = ((ratios >= 0.5) & (ratios <= 2)).sum()
            row(
                name, f"{kind} {size}" + ", arcs" * (unit == "arc"), p, len(ratios), *spread, within
            )


def _logit(p):
    return np.log(p / (1 - p))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (coverage, errors, paper, planning)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="holds the graphs, under their SNAP names")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--samples", type=int, default=200)
    options = parser.parse_args()
    warnings.simplefilter("ignore", mi.SampleWarning)
    for part in options.only:
        parts[part](options.folder, options.samples)
