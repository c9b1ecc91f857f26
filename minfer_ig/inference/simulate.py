"""`simulate`: the paper's experiment, on any graph."""

from dataclasses import dataclass

import numpy as np

from minfer_ig.counting.given_types import Types
from minfer_ig.counting.preparation import prepare
from minfer_ig.counting.totals import take_census
from minfer_ig.errors import check_flag, check_whole, invalid, warn_of
from minfer_ig.inference.estimator import check_level
from minfer_ig.inference.infer import estimator_for
from minfer_ig.inference.resampling import forecasting
from minfer_ig.inference.sample_estimator import SampleEstimator, detached
from minfer_ig.inference.study import Study
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.messages import Message, Option
from minfer_ig.motifs.family import names_where, with_unit
from minfer_ig.results.concentrations import concentrations_of, empty_notes
from minfer_ig.runtime.blas import one_blas_thread
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.seeds import Seed, nth_seed, seed_sequence
from minfer_ig.runtime.workers import Client, Workers
from minfer_ig.sampling.designs import design_of
from minfer_ig.wording import counted, listed

MAX_RUNS = 10**6  # so many measure an error to a thousandth of itself
BATCH_RUNS, BATCH_CELLS = 1024, 2**22  # of the outcomes that are held at once
SHRUNK = "The estimates were shrunk towards a weak prior, in which like motifs have like counts."


def simulate(
    graph: GraphLike,
    p: float,
    size: int = 3,
    *,
    kind: str | None = None,
    sign: str = "sign",
    types: Types = None,
    edge_types: str | None = None,
    unit: str = "pair",
    shrink: bool = False,
    runs: int = 1000,
    coverage: bool = False,
    level: float = 0.95,
    rng: Seed = None,
    threads: int | None = None,
    client: Client = None,
    progress: Progress = True,
) -> Study:
    """Sample a whole graph many times, and measure how far the estimates fall from the truth.

    The errors are those of the concentrations: each motif's fraction of all the connected
    subgraphs of its size.

    Parameters
    ----------
    graph : graph
        The whole graph, in any form that `count` takes.
    p : float
        The fraction of the edges that each sample keeps, or of the vertices or events.
    size : int, default 3
        The number of vertices in a motif, as in `infer`.
    kind : str, optional
        The kind of motif, as in `count`. By default it follows the graph.
    sign : str, default "sign"
        The edge attribute that holds the signs, for signed motifs.
    types : str, mapping, pandas.Series or path, optional
        The vertices' types, as in `count`.
    edge_types : str, optional
        The edge attribute, or the column, that holds the edges' types, as in `count`.
    unit : {"pair", "arc", "bucket", "vertex", "event"}, default "pair"
        How each sample is taken, as in `sample_edges`. For "event", pass the log with its repeats.
    shrink : bool, default False
        Whether to measure the shrunk estimate, as `infer` gives it.
    runs : int, default 1000
        How many samples to take, up to a million. Each costs one count of a sample.
    coverage : bool, default False
        Whether to build each sample's intervals too, and measure how often they hold the truth.
        That takes up to a hundred times as long, or more.
    level : float, default 0.95
        The confidence level of those intervals.
    rng : int or numpy.random.Generator, optional
        The seed. The same one gives the same study, on any number of threads or workers.
    threads : int, optional
        How many threads work. By default, one for each core.
    client : dask.distributed.Client, optional
        A cluster on which to run the samples.
    progress : bool or callable, default True
        Whether long work shows a bar, or a function to call with the fraction of the work done.

    Returns
    -------
    Study
        Each motif's true concentration, the root mean squared error of its estimates, and the
        Cramér-Rao bound.

    References
    ----------
    .. [1] P. Wang, J. C. S. Lui and D. Towsley, "Minfer: Inferring motif statistics from sampled
       edges", arXiv 1502.06671. This is the experiment of its evaluation.

    Examples
    --------
    With as many edges, buckets estimate the 4-clique far better than pairs do:

    >>> import minfer_ig as mi
    >>> import igraph
    >>> graph = igraph.Graph.Lattice([1000], nei=5)
    >>> pairs = mi.simulate(graph, 0.25, 4, runs=100, rng=1)
    >>> buckets = mi.simulate(graph, 0.25, 4, unit="bucket", runs=100, rng=1)
    >>> bool(buckets.nrmse[-1] < pairs.nrmse[-1] / 3)
    True
    """
    design = design_of(unit, p)
    runs, level, root = check_whole("runs", runs), check_level(level), seed_sequence(rng)
    if runs > MAX_RUNS:
        raise invalid("runs", f"{MAX_RUNS:,} at most, which measures an error to 0.1%", runs)
    shrink = check_flag("shrink", shrink)
    prepared = prepare(graph, size, kind, sign, types, progress, edge_types=edge_types)
    motifs = with_unit(prepared.family, unit)
    method = estimator_for(motifs, design, shrink)
    with reporting(progress, "Simulating") as report:
        workers = Workers.requested(threads, client, report)
        motifs, counts = take_census(prepared.pairs, motifs, workers.during(0, 0.05))
        truth = concentrations_of(counts)
        whole = method(
            motifs, design, counts.astype(float), detached(prepared, motifs), shrunk=shrink
        )
        warn_of(assumed := whole.study_notes())
        experiment = _Experiment(whole, truth, level if coverage else None, root)
        squares, unbiased_squares, covered, empty = experiment.totals(runs, workers.during(0.05, 1))

    notes = [*prepared.notes, *prepared.sample_notes(), *empty_notes(motifs, counts)]
    notes += assumed
    if absent := names_where(motifs, truth == 0):
        none = f"The graph has no {listed(absent)}, so the NRMSE there is"
        notes.append(Message(f"{none} NaN.", in_print=f"{none} undefined."))
    if empty.any():
        notes.append(
            f"In {counted(int(empty[0]), 'run')} of {runs:,} the estimated counts summed to 0; "
            "the concentrations of those were scored as 0."
        )
    return Study(
        motifs,
        (*notes, SHRUNK) if shrink else tuple(notes),
        design.p,
        runs,
        truth,
        np.sqrt(squares / runs),
        np.sqrt(unbiased_squares / runs),
        whole.cramer_rao(whole.observed),
        level,
        np.where(truth >= 0, covered / runs, np.nan) if coverage else None,
    )


@dataclass(frozen=True)
class _Experiment:
    whole: SampleEstimator  # it holds the graph that each run samples
    truth: np.ndarray
    level: float | None
    root: np.random.SeedSequence

    def totals(self, runs: int, workers: Workers) -> np.ndarray:
        """The sum of all the runs' outcomes. Memory does not grow with their number."""
        totals = np.zeros((4, len(self.truth)))
        at_once = min(BATCH_RUNS, BATCH_CELLS // (totals.size + 1) + 16)
        remedy = Message("Fewer ", Option("runs", bare=True), " take less.")
        workers = forecasting(workers, runs, "This study", remedy)
        for first in range(0, runs, at_once):
            batch = range(first, min(first + at_once, runs))
            during = workers.during(batch.start / runs, batch.stop / runs)
            totals += np.sum(during.map(_Experiment.run, self, batch), axis=0)
        return totals

    @one_blas_thread()
    def run(self, number: int, worker: Workers) -> np.ndarray:
        """4 × motifs: both estimates' squared errors; whether covered; whether empty."""
        found = self.whole.resampled(np.random.default_rng(nth_seed(self.root, number)), worker)
        motifs = list(range(len(self.truth)))
        estimates = np.array([concentrations_of(found.counts), concentrations_of(found.unbiased)])
        covered = np.ones(len(motifs))
        if self.level is not None and not found.is_exact:
            low, high = found.intervals("concentrations", self.level, motifs, worker).T
            covered = (low <= self.truth) & (self.truth <= high)
        empty = np.full(len(motifs), np.isnan(estimates).any())
        return np.array([*(np.nan_to_num(estimates) - self.truth) ** 2, covered, empty])
