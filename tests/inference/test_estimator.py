"""An estimator that knows of no sample gets a whole result from the one interface."""

import pickle
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats

import minfer_ig as mi
from minfer_ig.display.estimates import Wording
from minfer_ig.inference.estimator import MomentEstimator
from minfer_ig.inference.result import EstimatedCounts


@dataclass
class Poisson(MomentEstimator):
    hits: np.ndarray
    exposure: float = 0.01

    @property
    def counts(self):
        return self.hits / self.exposure

    def support(self, report):
        return self.hits >= 5

    def count_bounds(self, level):
        low = np.nan_to_num(stats.gamma.ppf((1 - level) / 2, self.hits))
        high = stats.gamma.ppf((1 + level) / 2, self.hits + 1)
        return np.column_stack([low, high]) / self.exposure

    def moments(self):
        return self.counts / self.exposure, self.counts / self.exposure


class Drawn(EstimatedCounts):
    def _wording(self):
        return Wording("some draws")


def test_a_few_lines_give_figures_tables_and_a_comparison():
    result = Drawn(mi.family("undirected", 3), (), Poisson(np.array([900.0, 0.0])))
    assert (result["wedge"], result.supported.tolist()) == (90_000, [True, False])
    assert "From some draws." in str(result) and "in sample" not in str(result)
    summary = pickle.loads(pickle.dumps(result)).summary()
    assert summary.loc["triangle", "high"] == pytest.approx(368.9, rel=1e-3)
    # Clopper and Pearson's bound for 0 out of 900 is 0.41%.
    assert summary.loc["triangle", "concentration_high"] == pytest.approx(0.0041, rel=0.1)
    assert summary.loc["wedge", "concentration_low"] == pytest.approx(1 - 0.0041, abs=4e-4)
    assert "b: from some draws" in str(mi.compare({"a": mi.count([(1, 2), (2, 3)]), "b": result}))


def test_concentrations_are_covered_at_the_level():
    means, draw = np.array([2000, 300, 40, 8, 1.0]), np.random.default_rng(1)
    truth, covered = means / means.sum(), []
    for _ in range(500):
        estimator = Poisson(draw.poisson(means).astype(float))
        low, high = estimator.bounds("concentrations", 0.9, range(5), None).T
        covered.append((low <= truth) & (truth <= high))
    assert (np.mean(covered, axis=0) > 0.86).all() and np.mean(covered, axis=0)[0] < 0.94


def test_counts_that_err_together_leave_the_concentrations_precise():
    class Together(Poisson):
        def count_bounds(self, level):
            return np.outer(self.counts, np.exp(stats.norm.interval(level, scale=0.3)))

        def moments(self):
            covariance = 0.3**2 * np.outer(self.counts, self.counts)
            return covariance.diagonal(), covariance.sum(axis=1)

    bounds = Together(np.array([3.0, 1.0])).bounds("concentrations", 0.95, [0, 1], None)
    assert bounds == pytest.approx(np.array([[0.75, 0.75], [0.25, 0.25]]), abs=1e-6)
