"""`simulate`: the paper's experiment, on any graph."""

from dataclasses import dataclass

import numpy as np

from minfer_ig.counting.induced import count_by_formula
from minfer_ig.counting.preparation import prepare
from minfer_ig.errors import check_whole
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inference.bound import cramer_rao_bound
from minfer_ig.inference.covariance import measure_sharing
from minfer_ig.inference.fit import fit_counts
from minfer_ig.inference.intervals import Misfit
from minfer_ig.inference.study import Study
from minfer_ig.inference.uncertainty import check_level
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.motifs.family import Family, family, names_where
from minfer_ig.results.shares import empty_notes, shares
from minfer_ig.runtime.blas import one_blas_thread
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.seeds import Seed, seed_sequence
from minfer_ig.runtime.workers import Client, Workers
from minfer_ig.sampling.designs import Design, design_of
from minfer_ig.wording import counted, listed


def simulate(
    graph: GraphLike,
    p: float,
    size: int = 3,
    *,
    kind: str | None = None,
    sign: str = "sign",
    unit: str = "pair",
    runs: int = 1000,
    coverage: bool = False,
    level: float = 0.95,
    rng: Seed = None,
    threads: int | None = None,
    client: Client = None,
    progress: Progress = True,
) -> Study:
    """Sample a whole graph `runs` times, and compare the estimated concentrations with its own.

    Each run costs one count of a sample. `coverage=True` also builds every run's intervals at
    `level`, which takes over a hundred times as long.

    >>> import igraph
    >>> simulate(igraph.Graph.Famous("Zachary"), 1.0, runs=10).nrmse
    array([0., 0.])
    """
    design = design_of(unit, p)
    p, runs, level = design.p, check_whole("runs", runs), check_level(level)
    seeds = seed_sequence(rng).spawn(runs)
    prepared = prepare(graph, size, kind, sign)
    motifs = family(prepared.family.kind, size, unit=unit)
    with reporting(progress, "Simulating") as report:
        workers = Workers.requested(threads, client, report)
        counts = count_by_formula(prepared.pairs, motifs.size, workers.during(0, 0.05))
        truth = shares(counts)
        experiment = _Experiment(prepared.pairs, motifs, design, truth, level if coverage else None)
        outcomes = workers.during(0.05, 1).map(_Experiment.run, experiment, seeds)
    fitted, unbiased, covered = np.array(outcomes).transpose(1, 0, 2)

    notes = [*prepared.notes, *prepared.sample_notes(), *empty_notes(motifs, counts)]
    if absent := names_where(motifs, truth == 0):
        notes.append(f"The graph has no {listed(absent)}, so the NRMSE there is NaN.")
    if empty := int(np.isnan(fitted[:, 0] + unbiased[:, 0]).sum()):
        notes.append(
            f"In {counted(empty, 'run')} of {runs:,} the estimated counts summed to 0; "
            "the concentrations of those were scored as 0."
        )
    return Study(
        motifs,
        tuple(notes),
        p,
        runs,
        truth,
        _rmse(fitted, truth),
        _rmse(unbiased, truth),
        cramer_rao_bound(motifs, p, counts.astype(float)),
        level,
        np.where(truth >= 0, covered.mean(axis=0), np.nan) if coverage else None,
    )


@dataclass(frozen=True)
class _Experiment:
    pairs: Pairs
    family: Family
    design: Design
    truth: np.ndarray
    level: float | None

    @one_blas_thread()
    def run(self, seed: np.random.SeedSequence, worker: Workers) -> np.ndarray:
        """One sample's two estimates of the concentrations, and which intervals held the truth."""
        family, p = self.family, self.design.p
        sample = self.design.draw(self.pairs, np.random.default_rng(seed))
        observed = count_by_formula(sample, family.size, worker).astype(float)
        unbiased = family.inverse(p) @ observed
        counts = fit_counts(family.matrix(p), observed, unbiased)
        covered = np.ones(len(family))
        if self.level is not None and p < 1:
            sharing = measure_sharing(sample, family, self.design, observed, worker)
            misfit = Misfit(family, p, observed, counts, sharing)
            for motif, truth in enumerate(self.truth):
                low, high = misfit.interval(motif, self.level, as_share=True)
                covered[motif] = low <= truth <= high
        return np.array([shares(counts), shares(unbiased), covered])


def _rmse(estimates: np.ndarray, truth: np.ndarray) -> np.ndarray:
    return np.sqrt(((np.nan_to_num(estimates) - truth) ** 2).mean(axis=0))
