"""How good the estimates, intervals, warnings and plans are, on graphs whose counts are known.

python benchmarks/accuracy.py FOLDER [--only designs buckets …] [--graphs ca-HepTh …] [--samples N]

Every sample is seeded. The library's constants were chosen on the graphs of TUNING and on
generated ones, so the tables that those constants bear on use the other graphs. The parts named
ablate_… measure what each constant of inference/tuning.py earns.
"""

import argparse
import random
import time
import timeit
import warnings
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import igraph
import numpy as np
import pandas as pd
from common import find_graph, header, machine, row
from scipy.special import logit
from scipy.stats import gmean

import minfer_ig as mi
from minfer_ig.counting.preparation import prepare
from minfer_ig.counting.totals import count_family
from minfer_ig.inference import shrinkage, tuning
from minfer_ig.inference.inversion.checks import wrong_rate
from minfer_ig.inference.result import figures_of
from minfer_ig.motifs.family import find, with_unit
from minfer_ig.runtime.progress import silent
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import design_of

QUIET = {"threads": 1, "progress": False}
QUANTITIES = ("counts", "concentrations")
LARGE = 300_000  # edges: such a graph gets half as many samples
BITCOIN, GNUTELLA, SIGNED_EPINIONS = "soc-sign-bitcoinotc", "p2p-Gnutella08", "soc-sign-epinions"
WORM, TWITTER = "worm-white-1986", "twitter-polarization"


class Case(NamedTuple):
    name: str
    kind: str
    size: int
    typed: bool = False
    edge_types: str | None = None

    @property
    def graph(self):
        return load(self.name, self.kind in ("directed", "signed-directed"))

    @property
    def options(self):
        types = {"types": "type" if self.typed else None, "edge_types": self.edge_types}
        return {"size": self.size, "kind": self.kind, **types}

    @property
    def family(self):
        return (
            f"{'typed ' * self.typed}{'edge-typed ' * bool(self.edge_types)}{self.kind} {self.size}"
        )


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
REAL_LOGS = ["CollegeMsg", TWITTER, "reality-calls", WORM]
LAWS = {  # of the events on a pair; none is the law that the estimator fits
    "always 2": lambda rng, n: np.full(n, 2),
    "always 10": lambda rng, n: np.full(n, 10),
    "geometric, mean 3": lambda rng, n: rng.geometric(1 / 3, n),
    "geometric, mean 10": lambda rng, n: rng.geometric(1 / 10, n),
    "1 or 4": lambda rng, n: rng.choice([1, 4], n),
    "1 or 20": lambda rng, n: rng.choice([1, 20], n, p=[0.7, 0.3]),
    "2 or 50": lambda rng, n: rng.choice([2, 50], n),
    "1, 5 or 100": lambda rng, n: rng.choice([1, 5, 100], n),
}
TENTH_OF_THE_EDGES = {"pair": 0.1, "bucket": 0.1, "vertex": 0.1**0.5}


@cache
def load(name, directed):
    """The graphs have no types of their own, so each vertex is given one of two at random."""
    if name in (WORM, TWITTER):
        both_ways = {"both_ways": "electrical"} if directed and name == WORM else {}
        graph = mi.read_graph(find_log(name), directed=directed, edge_types="type", **both_ways)
    else:
        graph = mi.read_graph(find_graph(options.folder, name), directed=directed)
    del graph.vs["name"]  # copying the names would be most of the cost of a sample
    if graph.vcount() < 10_000:
        types = ["a", "b"] + ["b"] * 18 * (name == "CollegeMsg")  # there, one is rare
        graph.vs["type"] = np.random.default_rng(0).choice(types, graph.vcount()).tolist()
    return graph


def find_log(name):
    return find_graph(options.logs or options.folder.parent / "logs", name)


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


def edge_types():
    units = {"undirected": ("pair", "bucket", "vertex"), "directed": ("bucket", "vertex")}
    rates = {"pair": 0.3, "bucket": 1 / 3, "vertex": 0.5}
    rows = [
        (Case(name, kind, 3, edge_types="type"), unit, rates[unit])
        for name, kind in product((WORM, TWITTER), units)
        for unit in units[kind]
    ]
    _coverage(rows)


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
            found.append([np.column_stack([part.estimate, part.bounds]) for part in parts])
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
    for name, graph in _graphs_with_hubs().items():
        truth, cells = mi.count(graph, 4, **QUIET).counts.astype(float), []
        for unit, p in rates:
            found = [mi.infer(each, 4, **QUIET) for each in samples_of(graph, unit, p)]
            low, high = np.moveaxis([estimate.interval() for estimate in found], -1, 0)
            warned = np.array([[bool(estimate.warnings)] for estimate in found])
            least = ((low <= truth) & (truth <= high) | warned).mean(axis=0).min()
            of_hubs = np.mean([has_warning(estimate, "hubs") for estimate in found])
            cells.append(_both([100 * of_hubs, 100 * least], ".0f"))
        row(name, *cells)


def _graphs_with_hubs():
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
    return graphs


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
        variation, logs = _errors(np.array(counts), truth)
        row(case.name, case.family, unit, p, *map(_both, zip(variation, logs, strict=True)))
        ratios.append([variation[3] / variation[2], logs[3] / logs[2], variation[3] / variation[0]])
    print("\nShrunk ÷ counts, in both errors, and shrunk ÷ uncorrected, in the first:")
    print(f"geometric mean {_both(gmean(ratios))}; worst {_both(np.max(ratios, axis=0))}")


def _errors(counts, truth):
    """The total variation and the error in the logarithm, as means over the first axis."""
    found = counts / counts.sum(axis=-1, keepdims=True)
    logs = np.abs(np.log((found.clip(0) + 1e-6) / (truth + 1e-6)))
    return np.abs(found - truth).sum(axis=-1).mean(axis=0) / 2, logs.mean(axis=(0, -1))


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


def events():
    _events(REAL_LOGS, options.samples // 5)


def generated_events():
    _events([*LAWS, "4 in the core, 1 outside", "8, with one-off leaves"], options.samples // 10)


def _events(names, number):
    header(
        "Event samples. Off: the median factor; coverage and width: of 95% intervals",
        *("log", "p", "triangles off", "estimated ÷ true 4-cliques"),
        *("coverage at 3 / 4 nodes, %", "of concentrations", "a triad's high ÷ low", "rejected"),
    )
    for name, p in product(names, options.rates):
        ratios, covered = {}, {}
        for size in (3, 4):
            census, found = mi.count(log_named(name), size, **QUIET), _of_log(name, size, p, number)
            ratios[size] = [each.counts[-1] / census.counts[-1] for each in found]
            for of in QUANTITIES:
                low, high = np.moveaxis([e.interval(of, progress=False) for e in found], -1, 0)
                truth = getattr(census, of).astype(float)
                covered[of, size] = 100 * ((low <= truth) & (truth <= high)).mean()
                if (of, size) == ("counts", 3):
                    width = np.median(high / np.maximum(low, 1), axis=0).max()
        row(
            *(name, p, _factor_off(ratios[3]), np.median(ratios[4])),
            *(_both([covered[of, 3], covered[of, 4]], ".0f") for of in QUANTITIES),
            width,
            f"{np.mean([has_warning(each, 'fitted law') for each in found]):.0%}",
        )


@cache
def log_named(name):
    """A row for each event. The generated logs put a law of repeats on the edges of one graph."""
    if name == "CollegeMsg":
        return np.loadtxt(find_graph(options.folder, name), int)[:, :2]
    if name in REAL_LOGS:
        path = find_log(name)
        if name == WORM:  # a synapse is an event
            table = pd.read_csv(path, sep="\t")
            rows = pd.factorize(table[["pre", "post"]].to_numpy().ravel())[0].reshape(-1, 2)
            return np.repeat(rows, table["synapses"], axis=0)
        return np.loadtxt(path, int, usecols=(0, 1))
    random.seed(1)
    graph, rng = igraph.Graph.Forest_Fire(3000, 0.37), np.random.default_rng([1, 1])
    rows = np.array(graph.get_edgelist())
    if name in LAWS:
        return np.repeat(rows, LAWS[name](rng, len(rows)), axis=0)
    # The last two break the model on purpose: how busy a pair is depends on where it lies.
    if "leaves" in name:
        leaves = np.column_stack([rng.integers(3000, size=20_000), 3000 + np.arange(20_000)])
        return np.vstack([np.repeat(rows, 8, axis=0), leaves])
    cores = np.array(graph.coreness())[rows].min(axis=1)
    return np.repeat(rows, np.where(cores > np.median(cores), 4, 1), axis=0)


def _of_log(name, size, p, number):
    rows = log_named(name)
    kept = (np.random.default_rng(seed).random(len(rows)) < p for seed in range(number))
    return [mi.infer(rows[each], size, p=p, unit="event", **QUIET) for each in kept]


def _factor_off(ratios):
    return float(np.exp(np.median(np.abs(np.log(np.maximum(ratios, 1e-9))))))


# The ablations. Each sample is taken and recounted once, and then serves every variant of the
# constants in inference/tuning.py. They use the graphs of TUNING and generated ones.

HUB_CHANGES = [{"MISSED_HUBS": 0}, {"MISSED_HUBS_IN_COUNTS": 1}, {"HILL_DEGREES": 3}]


def _variants(*changes):
    """Each change's name, while it is in force. The first changes nothing."""
    for change in ({}, *changes):
        shrinkage._prior.cache_clear()
        with patch.dict(vars(tuning), change):
            yield ", ".join(f"{name} = {value:g}" for name, value in change.items()) or "as it is"


def _afresh(estimate):
    """Its estimator, with the recounts kept and all that follows from them forgotten."""
    old = estimate._estimator
    new = replace(old)
    for recounts in {"_overlap", "_thinned"} & set(vars(old)):
        setattr(new, recounts, getattr(old, recounts))
    return new


def _hard_graphs():
    """On each, one part of the variance matters most."""
    random.seed(1)
    crown = igraph.Graph([(0, 1), (1, 2), (2, 0), *((leaf % 3, leaf) for leaf in range(3, 78))])
    return {
        "crowns": igraph.disjoint_union([crown] * 20),
        "star": igraph.Graph.Star(101),
        "clique": igraph.Graph.Full(50),
        "power law": igraph.Graph.Static_Power_Law(3000, 9000, 2.4, finite_size_correction=False),
        **{name: load(name, False) for name in ("ca-GrQc", "CollegeMsg", GNUTELLA)},
    }


def _sampled(graphs, size, unit, p, number):
    """For each graph: its census, and estimates that have been recounted."""
    for graph in graphs.values():
        found = [mi.infer(each, size, **QUIET) for each in samples_of(graph, unit, p, number)]
        for estimate in found:
            estimate._interval_rows("counts", 0.95, [0], False)
        yield mi.count(graph, size, **QUIET), found


def _ablate_intervals(title, cases, changes, quantities=QUANTITIES):
    header(
        f"{title}: {' / '.join(quantities)}",
        *("variant", "mean coverage, %", "the worst motif, %", "motifs under 90%", "width"),
    )
    base = None
    for name in _variants(*changes):
        covered, widths = [], []
        for census, found in cases:
            motifs = np.flatnonzero(census.counts).tolist()
            truth = np.array([getattr(census, of)[motifs] for of in quantities], float)
            bounds = [
                [each.intervals(of, 0.95, motifs, Workers()) for of in quantities]
                for each in map(_afresh, found)
            ]
            low, high = np.moveaxis(bounds, -1, 0)
            covered.append(100 * ((low <= truth) & (truth <= high)).mean(axis=0))
            widths.append(np.median(high - low, axis=0) + 1e-12)
        covered, width = np.hstack(covered), gmean(np.hstack(widths), axis=1)
        base = width if base is None else base
        row(
            *(name, _both(covered.mean(axis=1), ".1f"), _both(covered.min(axis=1), ".0f")),
            f"{_both((covered < 90).sum(axis=1), 'd')} of {covered.shape[1]}",
            _both(width / base, ".2f"),
        )


def ablate_pairs():
    graphs, number = _hard_graphs(), options.samples * 2 // 5
    cases = [case for p in (0.1, 0.3) for case in _sampled(graphs, 4, "pair", p, number)]
    changes = [{"INVERSION_GROWTH": 0}, {"INVERSION_GROWTH": 1}, {"INVERSION_CLUSTERS": 0}]
    _ablate_intervals("Pairs", cases, [*changes, {"VARIANCE_FLOOR": 1e-6}], ("counts",))


def ablate_whole():
    graphs, number = _hard_graphs(), options.samples * 2 // 5
    both = [{"GROWTH": 0}, {"GROWTH": 1}, {"DECLINE": 0}, {"CLUSTERS": 0}, {"VARIANCE_FLOOR": 1e-6}]
    for unit, p, changes in ("bucket", 0.125, both), ("vertex", 0.3, both + HUB_CHANGES):
        cases = [case for size in (4, 5) for case in _sampled(graphs, size, unit, p, number)]
        _ablate_intervals(f"By {unit}", cases, changes)
    header("By vertex: the supported estimates", "variant", "how many", "off by 3 times or more")
    for name in _variants({"MIN_SIGHTINGS": 1}):
        ratios = np.concatenate(
            [
                (each.counts / census.counts.clip(1).astype(float))[_afresh(each).support(silent)]
                for census, found in cases
                for each in found
            ]
        )
        row(name, len(ratios), int((np.abs(np.log(ratios)) >= np.log(3)).sum()))


def ablate_missed_hubs():
    """The same, on a large graph with a long tail of degrees, where that term matters most."""
    graphs, number = {"email-Enron": load("email-Enron", False)}, options.samples * 2 // 5
    cases = [case for p in (0.15, 0.3) for case in _sampled(graphs, 4, "vertex", p, number)]
    _ablate_intervals("By vertex, email-Enron", cases, HUB_CHANGES)


def ablate_hubs():
    header("The warning of hubs, %", "variant", "a few hubs", "graded hubs", "real", "small")
    real = [load(name, False) for name in ("ca-GrQc", "CollegeMsg", GNUTELLA)]
    with_hubs, small = _graphs_with_hubs().values(), [igraph.Graph.Lattice([100], nei=3)]
    graded = igraph.Graph(
        [(hub, 20 + leaf) for hub in range(20) for leaf in range(int(5000 * 0.75**hub))]
    )
    number, rates = options.samples // 5, [("bucket", 0.1), ("bucket", 0.02), ("vertex", 0.3)]
    found = [
        [
            mi.infer(sample, **QUIET)
            for graph, (unit, p) in product(graphs, rates)
            for sample in samples_of(graph, unit, p, number)
        ]
        for graphs in (with_hubs, [graded], real, small)
    ]
    changes = {"MIN_HUB_DEGREE": 1, "MAX_HUBS": 1, "HUB_WEDGE_FRACTION": 1, "HUB_GAP": np.inf}
    for name in _variants(*({key: value} for key, value in changes.items())):
        notes = ([" ".join(_afresh(e).first_notes(silent)) for e in each] for each in found)
        row(name, *(100 * np.mean(["hubs dominate" in note for note in each]) for each in notes))


def ablate_misfit():
    header(
        "The warning that p does not fit, on cliques, %",
        "variant",
        "0.1 for 1 / for 0.5",
        "the true p",
    )
    graphs = [igraph.disjoint_union([igraph.Graph.Full(n)] * (120 // n)) for n in (6, 12, 30, 120)]
    found = [
        [
            mi.infer(np.array(sample.get_edgelist()), size, p=given, **QUIET)
            for graph, size in product(graphs, (3, 4))
            for sample in samples_of(graph, "pair", p, number)
        ]
        for p, given, number in ((1, 0.1, 1), (0.5, 0.1, 5), (0.1, 0.1, options.samples // 2))
    ]
    for name in _variants({"MAX_SHORTFALL_RATIO": 1e30}, {"MAX_SHORTFALL_RATIO": 0}):
        warned = [
            100 * np.mean([bool(wrong_rate(_afresh(e)._score_test(Workers()), e.p)) for e in each])
            for each in found
        ]
        row(name, _both(warned[:2]), warned[2])


def ablate_prior():
    header(
        "Shrunk estimates: the errors over those as it is, in total variation / logarithm",
        *("variant", "thin samples", "with a rare type", "thicker samples"),
    )
    thin = [
        (Case("ca-GrQc", "undirected", 5), 0.07),
        (Case("ca-GrQc", "undirected", 4, typed=True), 0.07),
        (Case("CollegeMsg", "undirected", 5), 0.04),
        (Case("CollegeMsg", "directed", 3), 0.04),
        (Case("CollegeMsg", "directed", 4), 0.05),
        (Case(GNUTELLA, "directed", 3), 0.05),
        (Case(SIGNED_EPINIONS, "signed", 3), 0.003),
    ]
    rare = [(Case("CollegeMsg", "undirected", size, typed=True), 0.04) for size in (3, 4)]
    rows = thin + rare + [(case, 0.4) for case, _ in thin[:6]]
    seen = [_sampled_counts(case, "pair", p, options.samples // 5) for case, p in rows]
    changes = {"OVERDISPERSION": 1, "OWN_SD": 0.01, "LABEL_SD": 0, "WEDGE_SD": 0, "CYCLE_COST": 0}
    base = None
    for name in _variants(*({k: v} for k, v in changes.items()), {"LABEL_PSEUDOCOUNT": 1}):
        errors = []
        for (case, p), samples in zip(rows, seen, strict=True):
            census, design = census_of(case), design_of("pair", p)
            counts = np.array([shrinkage.shrink_counts(census.family, design, m) for m in samples])
            errors.append(_errors(counts, census.concentrations))
        base = np.array(errors) if base is None else base
        groups = np.split(errors / base, [len(thin), len(thin) + len(rare)])
        row(name, *(_both(gmean(group), ".2f") for group in groups))


def ablate_events():
    tuned = REAL_LOGS[0]
    census, number = mi.count(log_named(tuned), 4, **QUIET), options.samples // 6
    cases = [(census, _of_log(tuned, 4, p, number)) for p in options.rates]
    _ablate_intervals(f"Events of {tuned}", cases, [{"PLACEMENT_MARGIN": 0}], ("concentrations",))
    cases = [
        (mi.count(log_named(name), **QUIET), _of_log(name, 3, p, options.samples // 12))
        for name, p in product([tuned, *LAWS], (0.1, 0.3))
    ]
    header("Events: the factor by which triangles are off", "variant", "mean", "the worst log")
    for name in _variants({"EXTRA_MASS_GAIN": np.inf}, {"EXTRA_MASS_GAIN": 0}):
        factors = [
            _factor_off([_afresh(each).counts[1] / census.counts[1] for each in found])
            for census, found in cases
        ]
        row(name, gmean(factors), max(factors))


def _both(figures, form=".3g"):
    return " / ".join(f"{figure:{form}}" for figure in figures)


if __name__ == "__main__":
    intervals = (buckets, vertices, larger, pairs, larger_pairs, edge_types)
    ablations = (
        ablate_pairs,
        ablate_whole,
        ablate_missed_hubs,
        ablate_hubs,
        ablate_misfit,
        ablate_prior,
        ablate_events,
    )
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
        events,
        generated_events,
        *ablations,
    )
    parts = {part.__name__: part for part in tables}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the graphs, under their SNAP names")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--graphs", nargs="+", help="leave the other graphs out")
    parser.add_argument("--logs", type=Path, help="holds the logs; by default FOLDER/../logs")
    parser.add_argument("--rates", nargs="+", type=float, default=[0.5, 0.2, 0.1], help="of events")
    parser.add_argument("--samples", type=int, default=100)
    options = parser.parse_args()
    warnings.simplefilter("ignore", mi.SampleWarning)
    for part in options.only:
        parts[part]()
