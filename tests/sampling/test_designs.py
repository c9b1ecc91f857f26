"""What each design says of itself, against every sample that it can draw."""

from fractions import Fraction
from itertools import product

import igraph
import numpy as np
import pytest
from oracles import random_graph

import minfer_ig as mi
from minfer_ig.counting.preparation import prepare
from minfer_ig.counting.totals import count_family
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.graphs.pairs import simplify
from minfer_ig.inputs.objects import as_edges
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import design_named, design_of
from minfer_ig.sampling.settling import copies_notes, settle_design


class Fixed:
    """Stands in for a generator: it gives each vertex the chosen one of three outcomes."""

    def __init__(self, outcomes):
        self.outcomes = np.array(outcomes)

    def integers(self, high, size):
        assert (high, size) == (3, len(self.outcomes))
        return self.outcomes

    def random(self, size):
        return (self.outcomes + 0.5) / 3


@pytest.mark.parametrize(("unit", "exponent"), [("bucket", 3), ("vertex", 4)])
@pytest.mark.parametrize("kind", ["undirected", "directed", "signed"])
def test_whole_designs_have_a_diagonal_matrix(unit, exponent, kind):
    family = mi.family(kind, 4, unit=unit)
    assert np.allclose(family.matrix(0.25), 0.25**exponent * np.eye(len(family)), atol=0)


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
def test_the_chances_of_survival_are_those_over_all_assignments(unit):
    design = design_of(unit, 1 / 3)
    pairs = simplify(as_edges(igraph.Graph.Full(6)), KINDS["undirected"]).pairs
    samples = (design.draw(pairs, Fixed(each)) for each in product(range(3), repeat=6))
    kept = [set(zip(each.u.tolist(), each.v.tolist(), strict=True)) for each in samples]

    def chance(*starts):
        edges = {(start + step, start + step + 1) for start in starts for step in (0, 1)}
        return np.mean([edges <= sample for sample in kept])

    assert design.survival(3) == pytest.approx(chance(0))
    assert design.survival(3, given=1) == pytest.approx(1 / 9)
    for shared in range(4):
        assert design.joint_survival(3, shared) == pytest.approx(chance(0, 3 - shared))


@pytest.mark.parametrize(("p", "buckets"), [(1, 1), (0.33, 3), (0.1, 10), (0.143, 7), (3e-3, 333)])
def test_a_bucket_rate_is_recorded_as_one_over_a_whole_number(p, buckets):
    assert design_of("bucket", p).p == 1 / buckets


def test_another_bucket_rate_is_refused_with_the_two_nearest():
    with pytest.raises(mi.InputError, match=r"p=0.25 \(1/4\) and p=0.3333 \(1/3\)"):
        design_of("bucket", 0.3)
    assert design_named("bucket").rates_around(1 / 49) == (1 / 49, 1 / 49)
    assert design_named("vertex").rates_around(0.3) == (0.3, 0.3)


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
def test_samples_made_elsewhere_are_accepted_with_their_repeats(unit):
    edges = as_edges(igraph.Graph([(0, 1), (0, 1), (1, 2)], directed=True))
    design = settle_design(edges, KINDS["undirected"], 0.2, unit)
    assert (design.unit, design.p) == (unit, 0.2)
    assert not copies_notes(edges, design, has_copies=True)
    assert copies_notes(edges, design_of("pair", 0.2), has_copies=True)


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
@pytest.mark.parametrize(("kind", "size"), [("undirected", 5), ("directed", 3), ("signed", 4)])
def test_the_estimate_is_exactly_unbiased_over_all_assignments(unit, kind, size):
    graph, design = random_graph(kind, 6, 0.7, seed=2), design_of(unit, 1 / 3)
    prepared, family = prepare(graph, size, kind, "sign"), mi.family(kind, size, unit=unit)
    samples = (design.draw(prepared.pairs, Fixed(each)) for each in product(range(3), repeat=6))
    total = sum(count_family(sample, prepared.family, Workers()) for sample in samples)
    truth = mi.count(graph, size, kind=kind).counts
    assert truth.any()
    assert list(family.P_inv.subs("p", Fraction(1, 3)) @ total / 3**6) == list(truth)
