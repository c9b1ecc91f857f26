"""Counts and intervals from draws of trees: count(H) = hits(H) / exposure(H).

counting/draws derives the estimate. A draw of the tree T hits H with the chance
q_T = count(H) a_T, where a_T = e(T, H) / W_T. So the hits are a sum of binomials, with

    mean = Σ N_T q_T,    variance = Σ N_T q_T (1 − q_T) = mean (1 − mean / N),

and N = (Σ N_T a_T)² / Σ N_T a_T². One binomial of N trials has the same two moments, and the
interval is its Clopper-Pearson interval (1934). For a rare motif that is Garwood's (1936).
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from minfer_ig.approximation.goal import Goal
from minfer_ig.counting.draws.census import SECONDS_A_DRAW
from minfer_ig.counting.draws.hits import Drawer, Hits
from minfer_ig.counting.draws.trees import trees
from minfer_ig.inference.estimator import MomentEstimator
from minfer_ig.motifs.family import Family, codes_of, spread, with_codes
from minfer_ig.runtime.progress import Report
from minfer_ig.runtime.seeds import nth_seed
from minfer_ig.runtime.workers import Workers

# The first stage takes under a tenth of a second. With far fewer draws only the commonest motifs
# would be found, and their median would meet the goal too soon.
FIRST_DRAWS = 1 << 19
# A later stage aims a little past the goal, since each has a fixed cost. It trusts the forecast
# only so far, since the median moves as rarer motifs are found.
MARGIN, LEAST_GROWTH, MOST_GROWTH = 1.03, 1.1, 16


@dataclass(frozen=True)
class DrawsEstimator(MomentEstimator):
    family: Family
    hits: Hits

    @classmethod
    def of(cls, family: Family, hits: Hits, listed: np.ndarray) -> "DrawsEstimator":
        """For the motifs that were hit, and for the canonical codes `listed` even if not."""
        return cls(with_codes(family, np.union1d(hits.tally.codes, listed)), hits)

    @property
    def draws(self) -> int:
        return int(self.hits.draws.sum())

    @cached_property
    def counts(self) -> np.ndarray:
        return self._hits / self._exposure

    def support(self, report: Report) -> np.ndarray:
        return (self._hits > 0) | self._ruled_out

    def count_bounds(self, level: float) -> np.ndarray:
        from scipy.special import betainccinv, betaincinv

        hits, tail = self._hits, (1 - level) / 2
        squares = (self._chances**2 * self.hits.draws).sum(axis=1)
        trials = np.maximum(self._exposure**2 / np.where(squares > 0, squares, 1), hits)
        low = np.where(hits > 0, betaincinv(np.maximum(hits, 1), trials - hits + 1, tail), 0)
        high = np.where(hits < trials, betainccinv(hits + 1, (trials - hits).clip(1e-9), tail), 1)
        return np.column_stack([low, high]) * (trials / self._exposure * ~self._ruled_out)[:, None]

    def moments(self) -> tuple[np.ndarray, np.ndarray]:
        """A tree's hits on all the motifs are multinomial: Cov = N_T (q δ − q q')."""
        draws, exposure = self.hits.draws, self._exposure
        each_draw = self._chances * (self.counts / exposure)[:, None]  # q_T / exposure
        poisson = self._hits / exposure**2
        variance = poisson - (each_draw**2 * draws).sum(axis=1)
        with_total = poisson - (each_draw * each_draw.sum(axis=0) * draws).sum(axis=1)
        # If every draw hit, the variance is still that of one miss, and not 0.
        return np.maximum(variance, (self._hits > 0) / exposure**2), with_total

    def unlisted_count_bound(self, level: float) -> float:
        """Any motif holds some tree, and so is as exposed as that tree alone, or more."""
        if self.family.complete:
            return 0.0
        symmetries = [tree.symmetries for tree in trees(self.family.size)]
        exposed = np.maximum(self.hits.draws * symmetries, 1)
        return -math.log((1 - level) / 2) * float((self.hits.layouts / exposed).max())

    @cached_property
    def _hits(self) -> np.ndarray:
        return spread(self.family, *self.hits.tally)

    @cached_property
    def _chances(self) -> np.ndarray:
        return self.hits.chances(codes_of(self.family))

    @cached_property
    def _ruled_out(self) -> np.ndarray:
        return self.hits.are_ruled_out(codes_of(self.family))

    @cached_property
    def _exposure(self) -> np.ndarray:
        """1 for a motif that cannot occur, so that it can be divided by."""
        return np.where(self._ruled_out, 1, (self._chances * self.hits.draws).sum(axis=1))


def draw_until(
    goal: Goal,
    drawer: Drawer,
    family: Family,
    seed: np.random.SeedSequence,
    workers: Workers,
    seconds_to_count: float,
) -> tuple[DrawsEstimator, float] | None:
    """The estimate and the error reached; None as soon as an exact count is the quicker way.

    The stages follow from the hits alone. The clock can only cut the last one short.
    """
    hits = drawer.draw(FIRST_DRAWS, nth_seed(seed, 0), workers.during(0, 0))
    stage, told = 0, 0.0
    while True:
        estimator = DrawsEstimator.of(family, hits, drawer.favoured)
        errors = np.sqrt(estimator.moments()[0])
        reached = goal.reached(estimator.family, estimator.counts, errors)
        if reached <= goal.error:
            return estimator, reached
        made, shortfall = estimator.draws, (reached / goal.error) ** 2
        if not made or seconds_to_count < (shortfall - 1) * made * SECONDS_A_DRAW:
            return None
        if goal.seconds_left <= 0:
            return estimator, reached
        growth = min(max(MARGIN * shortfall, LEAST_GROWTH), MOST_GROWTH) - 1

        def report(fraction: float, reached: float = reached, growth: float = growth) -> None:
            nonlocal told
            told = max(told, goal.fraction_done(reached / math.sqrt(1 + growth * fraction)))
            workers.report(told)

        stage += 1
        watched = replace(workers, report=report)
        hits += drawer.draw(round(growth * made), nth_seed(seed, stage), watched, goal.seconds_left)
