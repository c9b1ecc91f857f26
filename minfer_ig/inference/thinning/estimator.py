"""The estimate from a sample of events, in which a pair with w events is seen with 1 − (1 − p)^w.

    n̂ = P(r)⁻¹ m̄,  with r = 1 / (1 + x)

Here x is the number of unseen pairs for each pair seen once (unseen_pairs.py). If the unseen pairs
lie where those seen once do, each of the latter stands for 1 + x pairs, as in Good and Turing's
argument, and every other pair for itself. So keep the pairs seen once, and each other pair with the
chance r: on average over w that is a pair sample at the rate r, to which the Minfer estimate
applies. m̄ is the mean of the counts of several such thinnings. The interval is the union of the
pair intervals at the least, the fitted and the greatest x.

Unlike the other estimates, this one rests on a model, and is not unbiased where that is wrong.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from minfer_ig.counting.orbits.edge_copies import copies_on_edges
from minfer_ig.counting.totals import count_family
from minfer_ig.errors import InputError
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inference import support, tuning
from minfer_ig.inference.inversion.checks import thinness
from minfer_ig.inference.inversion.estimator import UNSUPPORTED, EdgeSampleEstimator
from minfer_ig.inference.inversion.jackknife import core_sizes
from minfer_ig.inference.resampling import recount
from minfer_ig.inference.sample_estimator import SampleEstimator
from minfer_ig.inference.thinning.unseen_pairs import REJECTION_LEVEL, UnseenPairs
from minfer_ig.messages import InPython, Message, Option, WarningNote
from minfer_ig.motifs.family import Family, family_of
from minfer_ig.runtime.progress import Report, silent
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import PairDesign, events_per_pair

THINNINGS = 16  # their mean has a sixteenth of the variance that the intervals allow for one
LOW_RATE = 0.1  # below it, the assumed law decides most of the estimate
CYCLES = ((3, "triangle"), (4, "4-cycle"))
DOUBTFUL_EXCESS = 2  # a factor that no reader would overlook; it changes no figure
MERGED = "Merged as repeats"  # how a reader's note begins, if it has not kept every row

BY_BUCKET = Message(
    " For an estimate that needs no model, sample the whole log with ",
    *(Option("unit", "bucket"), "."),
)


@dataclass
class EventSampleEstimator(SampleEstimator):
    events: np.ndarray | None = None  # on each pair. By default, those of the sample's rows
    _thinned: dict[float, EdgeSampleEstimator] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        if self.sample is None:
            raise InputError(
                "A sample of events is corrected by how often its pairs repeat, which its counts "
                "do not tell: pass the sampled log itself to infer."
            )
        if not self.is_exact and any(MERGED in note for note in self.sample.edges.notes):
            raise InputError(
                "The repeats of this log were merged as it was read, and the estimate from events "
                "needs them. Read it with read_graph, which keeps every row, and pass that graph. "
                "If it does not fit in memory, keep fewer of its rows at random, and lower ",
                *(Option("p", bare=True), " to match."),
            )
        if self.events is None:
            self.events = events_per_pair(
                self.sample.edges, self.sample.vertices, self.sample.pairs
            )

    @cached_property
    def unseen(self) -> UnseenPairs:
        return UnseenPairs(self._events, self.design.p)

    @property
    def unbiased(self) -> np.ndarray:
        """Unbiased only if the model holds, and x is right."""
        return self._central.unbiased

    @property
    def fitted(self) -> np.ndarray:
        return self._central.fitted

    def first_notes(self, report: Report) -> list[str]:
        if self.is_exact:
            return []
        unseen = self.unseen
        self._at(unseen.ratio, self._workers(report))
        pairs = round(float(f"{unseen.ratio * unseen.once:.3g}"))
        seen = f", by which the sample saw {len(self._events):,} pairs and missed about {pairs:,}"
        notes = [self._model_note(seen)]
        if unseen.is_rejected:
            finding = (
                f"The repeats do not follow the fitted law (χ² test, at {REJECTION_LEVEL:g}), so "
                "the estimates may be far off. The intervals reach up to the number of missed "
                "pairs that no law can exceed."
            )
            notes.append(WarningNote(finding, BY_BUCKET, in_print=finding))
        if (excess := self._excess_on_cycles) > DOUBTFUL_EXCESS:
            finding = (
                "The pairs on cycles repeat more than the others, so the model puts too many "
                "missed pairs among them. Motifs with cycles may be far too high: triangles by "
                f"some {float(f'{excess:.1g}'):g} times. The intervals allow for that."
            )
            notes.append(WarningNote(finding, BY_BUCKET, in_print=finding))
        return notes + self._repeats_notes("the estimates are too high")

    def study_notes(self) -> list[str]:
        if self.is_exact:
            return []
        return [self._model_note(""), *self._repeats_notes("this is no study of that log")]

    def score_interval(
        self, of: str, level: float, motifs: list[int], workers: Workers
    ) -> np.ndarray:
        low, high = self.unseen.ratio_range
        ratios, bounds = sorted({min(low, self._on_cycles[0]), self.unseen.ratio, high}), []
        for step, ratio in enumerate(ratios):
            part = workers.during(step / len(ratios), (step + 1) / len(ratios))
            thinned = self._at(ratio, part.during(0, 0.1))
            bounds.append(thinned.intervals(of, level, motifs, part.during(0.1, 1)))
        if of == "counts" or not self.unseen.has_repeats:
            return _union(bounds)
        # Counts at the three x rise and fall together, so their concentrations differ too little
        # to cover what is unknown: where the unseen pairs lie.
        least = self._at(ratios[0], workers)
        bounds.append(_scale_odds(bounds[0], self._gain_with_more_trees(least)[motifs, None]))
        growth = 1 + self.unseen.ratio * self.unseen.once / len(self._events)
        return _scale_odds(_union(bounds), growth ** (tuning.PLACEMENT_MARGIN * np.array([-1, 1])))

    def cramer_rao(self, counts: np.ndarray) -> np.ndarray:
        """The paper's bound needs each pair's chance, so a study of events has none."""
        return np.full(len(counts), np.nan)

    def crlb(self) -> np.ndarray:
        raise _needs_chances("Cramér-Rao bound", "Use interval for the errors.")

    def resampled(self, rng: np.random.Generator, worker: Workers) -> SampleEstimator:
        graph, events = self._require_graph("samples"), rng.binomial(self._events, self.design.p)
        sample = replace(graph, pairs=graph.pairs.where(events > 0))
        observed = count_family(sample.pairs, self.family, worker).astype(float)
        found = replace(self, observed=observed, sample=sample, events=events[events > 0])
        found._at(found.unseen.ratio, worker)
        return found

    @cached_property
    def _on_cycles(self) -> tuple[float, float]:
        """A check of the model: x among the pairs on triangles, and the fraction of them seen once.

        Where there is no triangle, as in a two-mode log, 4-cycles serve. Unless this x is
        significantly lower than that of all the pairs, it is taken to be the same.
        """
        pairs = replace(self._require_graph("estimates").pairs, types=None)
        for size, cycle in CYCLES[: (self.family.size - 2) * self.unseen.has_repeats]:
            column = family_of(pairs.kind, size).index(cycle)
            is_on = copies_on_edges(pairs, size, self._workers(silent))[:, column] > 0
            if is_on.any():
                own = UnseenPairs(self._events[is_on], self.design.p)
                is_lower = own.ratio_range[1] < self.unseen.ratio
                return own.ratio if is_lower else self.unseen.ratio, own.once / is_on.sum()
        return self.unseen.ratio, 0.0

    @property
    def _excess_on_cycles(self) -> float:
        """About how much too high that makes the triangles: a pair there stands for 1 + x f₁/n."""
        own, once = self._on_cycles
        return ((1 + self.unseen.ratio * once) / (1 + own * once)) ** 3

    def _gain_with_more_trees(self, least: EdgeSampleEstimator) -> np.ndarray:
        """The factor on each motif's odds at the least x, if further unseen pairs close no cycle.

        The model puts those pairs where the pairs seen once are, but in real logs they are less
        clustered. Then the trees are as many as fitted, and the other motifs as few as at that x.
        """
        is_tree, counts = core_sizes(self.family) == 0, least.counts
        weights = np.where(is_tree, self.fitted[is_tree].sum() / max(counts[is_tree].sum(), 1), 1)
        weights = np.maximum(weights, 1)
        rest = np.maximum(counts.sum() - counts, 1)
        return weights / np.maximum((weights @ counts - weights * counts) / rest, 1)

    def _model_note(self, detail: str) -> str:
        note = (
            f"The estimates rest on a model of how often pairs repeat{detail}. Dense motifs tend "
            "to come out too high, since busy pairs cluster."
        )
        if self.design.p >= LOW_RATE:
            return note
        note += (
            f" Below p = {LOW_RATE:g} a sample says little about that model, and the estimates and "
            "their intervals may be off several times over."
        )
        return WarningNote(note, BY_BUCKET, in_print=note)

    def _repeats_notes(self, consequence: str) -> list[str]:
        edges = self._require_graph("estimates").edges
        rows = edges.source.astype(np.int64) * edges.vertex_count + edges.target
        if not len(rows) or len(np.unique(rows)) < len(rows):
            return []
        finding = "No pair occurs twice in this log, so each is taken to have had one event, as in "
        finding += f"a pair sample. If its repeats were merged, {consequence}"
        if self.unseen.has_repeats:  # only as the two arcs of a pair
            finding = "No row occurs twice in this log, other than with its endpoints exchanged. "
            finding += "If its repeats were merged, the figures are wrong"
        remedy = ": pass the log with a row for each event."
        return [WarningNote(finding, remedy, in_print=f"{finding}.")]

    def _assess_support(self, workers: Workers) -> tuple[np.ndarray, tuple[str, ...]]:
        central = self._central
        supported = central.clear_of_zero(workers)
        notes = support.describe(UNSUPPORTED, self.family, self.observed, supported)
        if finding := thinness(self.design.p, central.observed, self.fitted, supported):
            notes.insert(0, WarningNote(finding, " Keep more of the events.", in_print=finding))
        return supported, tuple(notes)

    def _least_rates(self, relative_error: float, workers: Workers) -> np.ndarray:
        raise _needs_chances(
            "forecast of the p that is needed",
            *("Measure the accuracy of some rates on a whole log", InPython(", by simulate"), "."),
        )

    def _shrunk_counts(self) -> np.ndarray:
        return replace(self._central, shrunk=True).counts

    @property
    def _events(self) -> np.ndarray:
        assert self.events is not None
        return self.events

    @property
    def _central(self) -> EdgeSampleEstimator:
        return self._at(self.unseen.ratio, self._workers(silent))

    def _at(self, ratio: float, workers: Workers) -> EdgeSampleEstimator:
        """The estimator of the pair sample that the thinnings give, were x this ratio."""
        if ratio not in self._thinned:
            sample, p = self._require_graph("estimates"), self.design.p
            # With no pair seen once x is 0, and yet the sample is not known to be whole.
            rate = p if ratio == self.unseen.greatest else 1 / (1 + max(ratio, 1e-9))
            counts = [self.observed]
            if self.unseen.has_repeats and not self.is_exact:
                shared = (sample.pairs, self.family, self._in_name_order, rate)
                counts = recount(_count_thinned, shared, THINNINGS, workers)
                sample = replace(sample, pairs=_thin(sample.pairs, self._in_name_order, rate, 0))
            self._thinned[ratio] = EdgeSampleEstimator(
                self.family, PairDesign(rate), np.mean(counts, axis=0), sample, own_counts=counts[0]
            )
        return self._thinned[ratio]

    @cached_property
    def _in_name_order(self) -> np.ndarray:
        """The repeated pairs, by their vertices' ids, so that the rows' order changes nothing."""
        sample, repeated = self._require_graph("estimates"), np.flatnonzero(self._events > 1)
        by_name = np.searchsorted(sample.vertices, sample.name_order())
        rank = np.zeros(sample.pairs.vertex_count, np.int64)
        rank[by_name] = np.arange(len(by_name))
        a, b = rank[sample.pairs.u[repeated]], rank[sample.pairs.v[repeated]]
        return repeated[np.lexsort((np.maximum(a, b), np.minimum(a, b)))]


def _union(bounds: list[np.ndarray]) -> np.ndarray:
    return np.column_stack([np.min(bounds, axis=0)[:, 0], np.max(bounds, axis=0)[:, 1]])


def _scale_odds(concentrations: np.ndarray, factor: np.ndarray) -> np.ndarray:
    return factor * concentrations / (factor * concentrations + (1 - concentrations))


def _thin(pairs: Pairs, repeated: np.ndarray, rate: float, seed: int) -> Pairs:
    """One seed serves every rate, so that the thinnings at several x are nested."""
    kept = np.ones(len(pairs.u), bool)
    kept[repeated] = np.random.default_rng([seed, 3]).random(len(repeated)) < rate
    return pairs.where(kept)


def _count_thinned(
    shared: tuple[Pairs, Family, np.ndarray, float], seed: int, worker: Workers
) -> np.ndarray:
    pairs, family, repeated, rate = shared
    return count_family(_thin(pairs, repeated, rate, seed), family, worker).astype(float)


def _needs_chances(what: str, *remedy: str) -> InputError:
    return InputError(
        f"An estimate from events has no {what}, since the chance of each pair is unknown, and "
        "the error lies mostly in the model. ",
        *remedy,
    )
