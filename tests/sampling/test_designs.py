"""What each design says of itself, against every sample that it can draw."""

from collections import Counter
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
from minfer_ig.sampling.designs import (
    DESIGNS,
    Design,
    Drawn,
    WholeDesign,
    design_named,
    design_of,
    events_per_pair,
)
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
@pytest.mark.slow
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
        both = design.survival(3) * design.survival(3, given=shared)
        assert both == pytest.approx(chance(0, 3 - shared))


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
@pytest.mark.slow
def test_the_estimate_is_exactly_unbiased_over_all_assignments(unit, kind, size):
    graph, design = random_graph(kind, 6, 0.7, seed=2), design_of(unit, 1 / 3)
    prepared, family = prepare(graph, size, kind, "sign"), mi.family(kind, size, unit=unit)
    samples = (design.draw(prepared.pairs, Fixed(each)) for each in product(range(3), repeat=6))
    total = sum(count_family(sample, prepared.family, Workers()) for sample in samples)
    truth = mi.count(graph, size, kind=kind).counts
    assert truth.any()
    assert list(family.P_inv.subs("p", Fraction(1, 3)) @ total / 3**6) == list(truth)


class CoinPerPair(Design):
    """A design that the library does not know, with only what every design must define."""

    unit, plural, title = "coin", "coins", "coin sample"

    @classmethod
    def unit_masks(cls, kind, size):
        return [1 << pair for pair in range(size * (size - 1) // 2)]

    def draw_rows(self, edges, rng):
        return Drawn(rng.random(len(edges.source)) < self.p)

    def unit_count(self, pairs):
        return len(pairs.u)

    def keep(self, pairs, kept):
        return pairs.where(kept)


class HighHashes(WholeDesign):
    """Another, which keeps the graph among the vertices of the highest hashes."""

    unit, plural, title = "high", "high hashes", "sample of high hashes"

    @classmethod
    def exponent(cls, size):
        return size

    def keeps_hashed(self, u, v):
        return np.minimum(u, v) / 2.0**64 >= 1 - self.p


@pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")
@pytest.mark.parametrize(("design", "units"), [(CoinPerPair, 3), (HighHashes, 3)])
def test_a_new_design_goes_from_sampling_through_the_file_to_an_interval(
    design, units, monkeypatch, tmp_path
):
    monkeypatch.setitem(DESIGNS, design.unit, design)
    graph = igraph.Graph.Lattice([600], nei=5)
    sample = mi.sample_edges(graph, 0.5, unit=design.unit, rng=1)
    mi.write_sample(sample, tmp_path / "sample.tsv")
    estimate = mi.infer(tmp_path / "sample.tsv")
    assert design.title in str(estimate)
    assert estimate.counts[1] == pytest.approx(len(sample.list_triangles()) * 2**units)
    low, high = estimate.interval("counts", 0.999).T
    assert low[1] < len(graph.list_triangles()) < high[1] < 3 * low[1]
    if design.can_hash:
        graph.write_edgelist(str(tmp_path / "whole.txt"))
        again = mi.sample_file(tmp_path / "whole.txt", 0.5, unit=design.unit)
        assert again["sampling_unit"] == design.unit


def test_a_bucket_rate_too_small_names_the_lowest_that_works():
    with pytest.raises(mi.InputError, match=r"more than 2⁴⁰ buckets.* p=9.095e-13 ") as error:
        design_of("bucket", 1e-30)
    assert str(error.value).count("p=") == 2
    assert design_of("bucket", 9.095e-13).p == pytest.approx(2**-40, rel=1e-3)


def test_each_event_has_its_own_chance_and_the_repeats_outlive_the_file(tmp_path):
    log = [(pair, pair + 1)[:: 1 if row % 2 else -1] for pair in range(2000) for row in range(3)]
    sample = mi.sample_edges(log, 0.25, unit="event", rng=1)
    mi.write_sample(sample, tmp_path / "log.tsv")
    prepared = prepare(tmp_path / "log.tsv", 3, None, "sign")
    assert prepared.edges.record.unit == "event"
    seen = Counter(events_per_pair(prepared.edges, prepared.vertices, prepared.pairs).tolist())
    assert seen == Counter(Counter(map(frozenset, sample.get_edgelist())).values())
    for times, chance in ((1, 27 / 64), (2, 9 / 64), (3, 1 / 64)):  # a false alarm in 5,000
        assert abs(seen[times] - 2000 * chance) < 4 * (2000 * chance * (1 - chance)) ** 0.5
    assert mi.sample_edges(sample, 0.5, unit="event")["sampling_p"] == 0.125


def test_what_events_cannot_give_is_refused_with_the_reason():
    arcs = mi.sample_edges(igraph.Graph.Full(9, directed=True), 0.5, unit="event", rng=1)
    with pytest.raises(mi.InputError, match=r"busy together: use kind='undirected'"):
        mi.infer(arcs)
    with pytest.raises(mi.InputError, match="its pair's sign"):
        mi.family("signed", 3, unit="event")
    with pytest.raises(mi.InputError, match="significance cannot be tested"):
        mi.significance(arcs, kind="undirected")
    for local in (mi.orbits, mi.vertex_counts):
        with pytest.raises(mi.InputError, match="unknown chance of its own"):
            local(arcs, 3, kind="undirected")
