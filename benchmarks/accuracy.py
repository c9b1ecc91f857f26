"""How good the estimates, intervals, warnings and plans are, on graphs whose counts are known.

python benchmarks/accuracy.py FOLDER [--only designs buckets …] [--graphs ca-HepTh …] [--samples N]

Every sample is seeded. The library's constants were chosen on the graphs of TUNING and on
generated ones, so the tables that those constants bear on use the other graphs.
"""

import argparse
import random
import time
import timeit
import warnings
from functools import cache
from pathlib import Path
from typing import NamedTuple

import igraph
import numpy as np
from common import find_graph, header, machine, row
from scipy.special import logit
from scipy.stats import gmean

import minfer_ig as mi
from minfer_ig.counting.preparation import prepare
from minfer_ig.counting.totals import count_family
from minfer_ig.inference.result import figures_of
from minfer_ig.motifs.family import find, with_unit
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import design_of

QUIET = {"threads": 1, "progress": False}
QUANTITIES = ("counts", "concentrations")
LARGE = 300_000  # edges: such a graph gets half as many samples
BITCOIN, GNUTELLA, SIGNED_EPINIONS = "soc-sign-bitcoinotc", "p2p-Gnutella08", "soc-sign-epinions"


class Case(NamedTuple):
    name: str
    kind: str
    size: int
    typed: bool = False

    @property
    def graph(self):
        return load(self.name, self.kind in ("directed", "signed-directed"))

    @property
    def options(self):
        return {"size": self.size, "kind": self.kind, "types": "type" if self.typed else None}

    @property
    def family(self):
        return f"{'typed ' * self.typed}{self.kind} {self.size}"


def cases(name, **sizes):
    return [Case(name, kind, size) for kind, each in sizes.items() for size in each]


TUNING = [
    *cases("ca-GrQc", undirected=(3, 4, 5)),
    *cases(GNUTELLA, undirected=(3, 4, 5), directed=(3, 4)),
    *cases("CollegeMsg", undirected=(3, 4, 5), directed=(3, 4)),
    *cases("email-Enron", undirected=(3, 4, 5)),
    *cases(SIGNED_EPINIONS, undirected=(4,), signed=(3, 4)),
]
HELD_OUT = [
    *cases("ca-HepTh", undirected=(3, 4, 5)),
    *cases(BITCOIN, undirected=(3, 4, 5), directed=(3, 4), signed=(3, 4)),
    *cases("wiki-Vote", undirected=(3, 4, 5), directed=(3, 4)),
    *cases("soc-Epinions1", undirected=(4, 5), directed=(3,)),
    *cases("com-dblp", undirected=(4, 5)),
]
LARGER_FAMILIES = [
    Case("ca-HepTh", "undirected", 6),
    Case("ca-HepTh", "undirected", 4, typed=True),
    Case("ca-HepTh", "undirected", 5, typed=True),
    Case(BITCOIN, "signed-directed", 3),
    Case(BITCOIN, "signed-directed", 4),
    Case(BITCOIN, "directed", 4, typed=True),
]
PAIRS = [
    (Case("wiki-Vote", "directed", 3), "pair"),
    (Case("wiki-Vote", "directed", 3), "arc"),
    (Case(BITCOIN, "signed", 3), "pair"),
    (Case(BITCOIN, "undirected", 4), "pair"),
    (Case(GNUTELLA, "undirected", 4), "pair"),
    (Case("ca-GrQc", "undirected", 4), "pair"),
    (Case("ca-HepTh", "undirected", 4), "pair"),
    (Case("ca-GrQc", "undirected", 5), "pair"),
    (Case("ca-HepTh", "undirected", 5), "pair"),
    (Case("ecoli-transcription-alon", "directed", 4), "pair"),
    (Case("highlandtribes", "signed", 4), "pair"),
]
THIN = [
    (Case("ca-HepTh", "undirected", 3), "pair", 0.03),
    (Case("ca-HepTh", "undirected", 4), "pair", 0.05),
    (Case("ca-HepTh", "undirected", 5), "pair", 0.1),
    (Case("ca-HepTh", "undirected", 6), "pair", 0.15),
    (Case("ca-HepTh", "undirected", 4, typed=True), "pair", 0.1),
    (Case(BITCOIN, "undirected", 4), "pair", 0.03),
    (Case(BITCOIN, "undirected", 5), "pair", 0.05),
    (Case(BITCOIN, "directed", 3), "arc", 0.05),
    (Case(BITCOIN, "directed", 4), "pair", 0.05),
    (Case(BITCOIN, "signed", 3), "pair", 0.02),
    (Case(BITCOIN, "signed", 4), "pair", 0.05),
    (Case(BITCOIN, "signed-directed", 3), "pair", 0.03),
    (Case("wiki-Vote", "undirected", 4), "pair", 0.01),
    (Case("wiki-Vote", "undirected", 5), "pair", 0.02),
    (Case("wiki-Vote", "directed", 3), "pair", 0.01),
    (Case("wiki-Vote", "directed", 4), "pair", 0.02),
    (Case("soc-Epinions1", "undirected", 5), "pair", 0.01),
    (Case("com-dblp", "undirected", 4), "pair", 0.02),
    (Case("com-dblp", "undirected", 5), "pair", 0.05),
]
PAPER = [
    (Case(SIGNED_EPINIONS, "signed", 3), 0.05),
    (Case(SIGNED_EPINIONS, "signed", 3), 0.1),
    (Case("soc-Epinions1", "undirected", 4), 0.2),
    (Case("soc-Epinions1", "directed", 3), 0.01),
    (Case("soc-Epinions1", "directed", 3), 0.05),
]
TENTH_OF_THE_EDGES = {"pair": 0.1, "bucket": 0.1, "vertex": 0.1**0.5}


@cache
def load(name, directed):
    """The graphs have no types of their own, so each vertex is given one of two at random."""
    graph = mi.read_graph(find_graph(options.folder, name), directed=directed)
    del graph.vs["name"]  # copying the names would be most of the cost of a sample
    if graph.vcount() < 10_000:
        graph.vs["type"] = np.random.default_rng(0).choice(["a", "b"], graph.vcount()).tolist()
    return graph


@cache
def census_of(case):
    return mi.count(case.graph, **case.options, **QUIET)


def chosen(rows):
    """The cases, or the rows that start with one, whose graphs were asked for."""
    names = (each.name if isinstance(each, Case) else each[0].name for each in rows)
    return [
        each for each, name in zip(rows, names, strict=True) if name in (options.graphs or [name])
    ]


def samples_of(graph, unit, p, number=None):
    number = number or options.samples // (2 if graph.ecount() > LARGE else 1)
    return (mi.sample_edges(graph, p, unit=unit, rng=seed) for seed in range(number))


def estimates(case, unit, p, number=None):
    return (mi.infer(s, **case.options, **QUIET) for s in samples_of(case.graph, unit, p, number))


def has_warning(estimate, words):
    return any(words in warning for warning in estimate.warnings)


def designs():
    header(
        "NRMSE of the concentrations from a tenth of the edges: median motif / worst motif",
        *("graph", "family", *TENTH_OF_THE_EDGES, "pair ÷ bucket"),
    )
    gains = {}
    for case in chosen([each for each in TUNING + HELD_OUT if each.size > 3]):
        errors = []
        for unit, p in TENTH_OF_THE_EDGES.items():
            settings = {"unit": unit, "runs": options.samples, "rng": 0}
            nrmse = mi.simulate(case.graph, p, **settings, **case.options, **QUIET).nrmse
            errors.append(np.nanpercentile(nrmse, [50, 100]))
        gains[case] = errors[0] / errors[1]
        row(case.name, case.family, *map(_both, errors), _both(gains[case]))
    for title, part in ("all", gains), ("held out", HELD_OUT):
        if found := [gain for case, gain in gains.items() if case in part]:
            row("geometric mean", title, "", "", "", _both(gmean(found)))


def supported():
    header("The five-node motifs supported at p = 0.1, in 3 samples", "graph", "pair", "bucket")
    names = ("wiki-Vote", "email-Enron", "soc-Epinions1", SIGNED_EPINIONS, "com-dblp")
    for case in chosen([Case(name, "undirected", 5) for name in names]):
        found = (
            [e.supported.sum() for e in estimates(case, u, 0.1, 3)] for u in ("pair", "bucket")
        )
        row(case.name, *(f"{min(each)} to {max(each)}" for each in found))


def buckets():
    _coverage([(case, "bucket", 0.1) for case in HELD_OUT])


def vertices():
    _coverage([(case, "vertex", 0.3) for case in HELD_OUT])


def larger():
    _coverage(
        [(c, u, p) for u, p in (("bucket", 0.2), ("vertex", 0.3)) for c in LARGER_FAMILIES], 5
    )


def larger_pairs():
    _coverage([(LARGER_FAMILIES[index], "pair", 0.3) for index in (0, 1, 3)], 5, ("counts",))


def pairs():
    _coverage([(c, u, p) for c, u in PAIRS for p in (0.2 if c.size == 5 else 0.1, 0.3)])


def _coverage(rows, least_expected=1e-300, quantities=QUANTITIES):
    header(
        f"Coverage of 95% intervals: {' / '.join(quantities)}",
        *("graph", "family", "unit", "p", "motifs", "mean, %", "least, %", "under 85%"),
        *("width", "hub warning"),
    )
    for case, unit, p in chosen(rows):
        census = census_of(case)
        tree = design_of(unit, p).survival(case.size)
        kept = tree if unit in ("bucket", "vertex") else _whole(census.family, unit, p)
        scored = np.flatnonzero(census.counts * kept >= least_expected)
        truth = np.array([getattr(census, of)[scored] for of in quantities], float)
        found, warned = [], []
        # The recounts for a pair sample at six nodes take some ten seconds.
        number = options.samples // 4 if (unit, case.size) == ("pair", 6) else None
        for estimate in estimates(case, unit, p, number):
            indices = [find(estimate.family, census.family.motifs[index]) for index in scored]
            indices = np.array([-1 if index is None else index for index in indices])
            parts = (figures_of(estimate, of, 0.95, indices, False) for of in quantities)
            found.append([np.column_stack([part.estimate, part.ends]) for part in parts])
            warned.append(has_warning(estimate, "hubs"))
        points, low, high = np.moveaxis(found, -1, 0)
        covered = 100 * ((low <= truth) & (truth <= high)).mean(axis=0)
        rmse = np.sqrt(((np.nan_to_num(points) - truth) ** 2).mean(axis=0))
        width = np.median(np.median(high - low, axis=0) / (3.92 * rmse), axis=1)
        row(
            *(case.name, case.family, unit, p, len(scored)),
            _both(covered.mean(axis=1), ".1f"),
            _both(covered.min(axis=1), ".0f"),
            _both((covered < 85).sum(axis=1), "d"),
            _both(width, ".2f"),
            f"{np.mean(warned):.0%}",
        )


def _whole(family, unit, p):
    """The chance that each motif keeps all its edges."""
    return with_unit(family, unit).matrix(p).diagonal()


def hubs():
    rates = [("bucket", 0.1), ("bucket", 0.25), ("vertex", 0.3)]
    header(
        "Graphs with hubs, 4 nodes, %: the hub warning / the least of 'covered, or any warning'",
        *("graph", *(f"{unit}, {p}" for unit, p in rates)),
    )
    random.seed(2)  # igraph's generators draw from here
    graphs = {f"K({n}, 5000)": igraph.Graph.Full_Bipartite(n, 5000) for n in (2, 3, 12)}
    for servers in (3, 6):
        graph = igraph.Graph.Barabasi(5000, 4)
        graph.add_vertices(servers)
        graph.add_edges(
            (5000 + hub, each)
            for hub in range(servers)
            for each in random.sample(range(5000), 2000)
        )
        graphs[f"{servers} hubs of 2,000 among 20,000 other edges"] = graph
    for name, graph in graphs.items():
        truth, cells = mi.count(graph, 4, **QUIET).counts.astype(float), []
        for unit, p in rates:
            found = [mi.infer(each, 4, **QUIET) for each in samples_of(graph, unit, p)]
            low, high = np.moveaxis([estimate.interval() for estimate in found], -1, 0)
            warned = np.array([[bool(estimate.warnings)] for estimate in found])
            least = ((low <= truth) & (truth <= high) | warned).mean(axis=0).min()
            of_hubs = np.mean([has_warning(estimate, "hubs") for estimate in found])
            cells.append(_both([100 * of_hubs, 100 * least], ".0f"))
        row(name, *cells)


def shrinking():
    header(
        "Mean errors of the concentrations from thin samples: total variation / logarithm",
        *("graph", "family", "unit", "p", "uncorrected", "unbiased", "counts", "shrunk"),
    )
    ratios = []
    for case, unit, p in chosen(THIN):
        truth, counts = census_of(case).concentrations, []
        family = with_unit(census_of(case).family, unit)
        for seen in _sampled_counts(case, unit, p, options.samples):
            fit, shrunk = (mi.infer_from_counts(seen, family, p, shrink=s) for s in (False, True))
            counts.append([seen, fit.unbiased, fit.counts, shrunk.counts])
        shares = np.array(counts) / np.sum(counts, axis=2, keepdims=True)
        variation = np.abs(shares - truth).sum(axis=2).mean(axis=0) / 2
        logs = np.abs(np.log((shares.clip(0) + 1e-6) / (truth + 1e-6))).mean(axis=(0, 2))
        row(case.name, case.family, unit, p, *map(_both, zip(variation, logs, strict=True)))
        ratios.append([variation[3] / variation[2], logs[3] / logs[2], variation[3] / variation[0]])
    print("\nShrunk ÷ counts, in both errors, and shrunk ÷ uncorrected, in the first:")
    print(f"geometric mean {_both(gmean(ratios))}; worst {_both(np.max(ratios, axis=0))}")


def _sampled_counts(case, unit, p, number):
    """Samples × motifs, with no graph built for each sample."""
    whole = prepare(case.graph, case.size, case.kind, "sign", case.options["types"])
    design, draw = design_of(unit, p), np.random.default_rng(0)
    drawn = (design.draw(whole.pairs, draw) for _ in range(number))
    return np.array([count_family(each, whole.family, Workers()) for each in drawn], float)


def alarms():
    header("Honest pair samples that are said not to fit their p", "graph", "samples", "alarms")
    tally = {}
    for case in chosen(TUNING + HELD_OUT):
        slow = case.kind != "undirected" or case.size == 5
        if case.graph.ecount() > (60_000 if slow else LARGE):
            continue
        for p in (0.05, 0.1, 0.3, 0.6):
            found = estimates(case, "pair", p, options.samples // (10 if slow else 2))
            tally.setdefault(case.name, []).extend(has_warning(e, "does not fit") for e in found)
    for name, raised in tally.items():
        row(name, len(raised), sum(raised))


def cost():
    header(
        f"infer(…).summary() of a pair sample, given as an array, in counts of it ({machine()})",
        *("graph", "p", "edges", "3 nodes", "4 nodes"),
    )
    for case in chosen([Case(name, "undirected", 3) for name in ("soc-Epinions1", "com-dblp")]):
        for p in (0.1, 0.5):
            edges = np.array(mi.sample_edges(case.graph, p, rng=0).get_edgelist())
            row(case.name, p, len(edges), *(_cost_in_counts(edges, size, p) for size in (3, 4)))


def _cost_in_counts(edges, size, p):
    def seconds(work):
        work()
        return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3))

    inferring = seconds(lambda: mi.infer(edges, size, p=p, **QUIET).summary())
    return inferring / seconds(lambda: mi.count(edges, size, **QUIET))


def paper():
    header(
        "The paper's experiment: the largest NRMSE, and the paper's RMSE over the bound's root",
        *("graph", "family", "p", "the paper's estimator", "ours", "RMSE / √CRLB (median)"),
    )
    for case, p in chosen(PAPER):
        study = mi.simulate(case.graph, p, runs=5 * options.samples, rng=0, **case.options, **QUIET)
        worst = [
            ", ".join(f"{nrmse[i]:.2f} ({study.family.names[i]})" for i in np.argsort(-nrmse)[:3])
            for nrmse in (study.nrmse_unbiased, study.nrmse)
        ]
        ratio = study.rmse_unbiased / np.sqrt(study.crlb)
        spread = f"{ratio.min():.2f} to {ratio.max():.1f} ({np.median(ratio):.2f})"
        row(case.name, case.family, p, *worst, spread)


def pair_plans():
    _plans([(c, unit, (0.2 if c.size == 5 else 0.1, 0.3)) for c, unit in PAIRS[:9]])


def plans():
    some = [*cases("ca-HepTh", undirected=(4, 5)), *cases(BITCOIN, undirected=(4,), signed=(3,))]
    _plans([(c, u, (p, 1)) for u, p in (("bucket", 0.1), ("vertex", 0.3)) for c in some])


def _plans(rows, pilots=10, wanted=0.1):
    header(
        "The true error at the p that rate_for(0.1) names, over 0.1, for supported motifs",
        *("graph", "family", "unit", "pilot's p", "plans", "least", "median", "most", "within 2×"),
    )
    for case, unit, pilot_rates in chosen(rows):
        census, design = census_of(case), design_of(unit, 1)
        family, truth = with_unit(census.family, unit), census.counts.astype(float)
        rates = (0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.45, 0.6, 0.8, 0.9, 0.97, 0.995)
        rates = np.unique([design.rates_around(rate)[0] for rate in rates])
        true_error = []
        for rate in rates:
            seen = _sampled_counts(case, unit, rate, options.samples // 2)
            errors = seen @ family.inverse(rate).T / truth - 1
            true_error.append(np.log((errors**2).mean(axis=0)) / 2)
        for p in pilot_rates:
            ratios = []
            for pilot in estimates(case, unit, p, pilots if p < 1 else 1):
                named = pilot.rate_for(wanted, progress=False)
                for i in np.flatnonzero(pilot.supported & (named < 1)):
                    error = np.interp(logit(named[i]), logit(rates), np.transpose(true_error)[i])
                    ratios.append(np.exp(error) / wanted)
            spread = np.percentile(ratios, [0, 50, 100]) if ratios else ["–"] * 3
            within = sum(0.5 <= ratio <= 2 for ratio in ratios)
            row(case.name, case.family, unit, p, len(ratios), *spread, within)


def _both(figures, form=".3g"):
    return " / ".join(f"{figure:{form}}" for figure in figures)


if __name__ == "__main__":
    intervals = (buckets, vertices, larger, pairs, larger_pairs)
    tables = (
        designs,
        supported,
        *intervals,
        hubs,
        alarms,
        shrinking,
        cost,
        paper,
        plans,
        pair_plans,
    )
    parts = {part.__name__: part for part in tables}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the graphs, under their SNAP names")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--graphs", nargs="+", help="leave the other graphs out")
    parser.add_argument("--samples", type=int, default=100)
    options = parser.parse_args()
    warnings.simplefilter("ignore", mi.SampleWarning)
    for part in options.only:
        parts[part]()
