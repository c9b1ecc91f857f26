import math
import pickle
import random
import threading

import igraph
import numpy as np
import pytest
from oracles import random_graph

import minfer_ig as mi
from minfer_ig.approximation import draws as stages
from minfer_ig.counting.draws import census

KARATE = igraph.Graph.Famous("Zachary")


@pytest.fixture(scope="module")
def clustered():
    """Six nodes of it take a moment to count, and eight would take hours."""
    random.seed(4)
    return igraph.Graph.Forest_Fire(150, 0.3, 0.8, 2).simplify()


@pytest.fixture
def never_exact(monkeypatch):
    monkeypatch.setattr(census, "SECONDS_A_SUBGRAPH", 1e9)


def assert_near(result, truth):
    """Within intervals that fail once in a million."""
    true = np.array([truth[motif] for motif in result.family], float)
    low, high = result.interval(level=1 - 1e-6).T
    assert ((low <= true * (1 + 1e-12)) & (true <= high * (1 + 1e-12))).all()
    assert (true[result.counts > 0] > 0).all()


@pytest.mark.parametrize(
    ("kind", "size", "typed"),
    [(kind, size, False) for kind, sizes in mi.sizes().items() for size in sizes]
    + [(kind, sizes[-1], True) for kind, sizes in mi.sizes(typed=True).items()],
)
def test_every_family_agrees_with_count(kind, size, typed):
    graph = random_graph(kind, 11, 0.4, seed=size)
    options = {"kind": kind, "types": dict(enumerate("abcabcabcab")) if typed else None}
    truth = mi.count(graph, size, **options)
    result = mi.approximate(graph, size, draws=500_000, rng=1, **options)
    assert (result.draws, result.rounds, result.census) == (500_000, 0, None)
    assert len(result.family) >= 0.9 * len(truth.family)  # a lone subgraph may be missed
    assert_near(result, truth)
    error = np.sqrt((result.standard_errors**2).sum())  # the counts' covariances are negative
    assert abs(result.counts.sum() - truth.counts.sum()) < 4 * error < 0.15 * truth.counts.sum()


@pytest.mark.parametrize(
    ("kind", "size", "types"), [("directed", 3, 4), ("directed", 4, 2), ("undirected", 4, 5)]
)
def test_edge_types_agree_with_count(kind, size, types):
    rng = np.random.default_rng(size)
    graph = igraph.Graph(rng.integers(10, size=(50, 2)).tolist(), directed=kind == "directed")
    graph.es["link"] = rng.choice(list("vwxyz")[:types], 50).tolist()
    truth = mi.count(graph, size, edge_types="link")
    result = mi.approximate(graph, size, edge_types="link", draws=100_000, rng=1)
    assert result.family == truth.family
    assert_near(result, truth)


@pytest.mark.parametrize("size", [4, 6, 8])
def test_a_star_and_two_hubs_with_the_same_neighbours(size):
    """Their weights pass 2⁵³, and nearly all of a leaf's weight lies on the way back."""
    n, star, pair = 50_000, igraph.Graph.Star(size), igraph.Graph.Full_Bipartite(2, size - 2)
    del pair.vs["type"]
    result = mi.approximate(igraph.Graph.Star(n + 1), size, draws=50_000, rng=1)
    assert result[star] == pytest.approx(math.comb(n, size - 1), rel=1e-3)
    assert np.count_nonzero(result.counts) == 1
    result = mi.approximate(igraph.Graph.Full_Bipartite(2, n), size, draws=400_000, rng=1)
    assert result[star] == pytest.approx(2 * math.comb(n, size - 1), rel=0.01)
    assert result[pair] == pytest.approx(math.comb(n, size - 2), rel=0.01)
    assert np.count_nonzero(result.counts) == 2


def test_a_motif_with_a_spanning_tree_that_the_graph_lacks_is_known_to_be_absent():
    result = mi.approximate(igraph.Graph.Star(40), 4, draws=1000, rng=1)
    assert result.supported.all()
    assert (result.interval()[result.counts == 0] == 0).all()


def test_a_motif_that_was_not_hit_has_a_bound_that_holds(clustered):
    truth, result = mi.count(clustered, 6), mi.approximate(clustered, 6, draws=300, rng=1)
    missed = ~result.supported & (truth.counts > 0)
    assert missed.sum() > 30
    assert (result.interval()[missed, 1] >= truth.counts[missed]).mean() > 0.95
    assert "upper bound" in result.to_csv()
    assert "Seen fewer than 5 times" in result.notes[-1]


def test_a_motif_that_is_not_listed_has_a_bound_that_holds():
    truth, result = mi.count(KARATE, 7), mi.approximate(KARATE, 7, draws=20_000, rng=1)
    missed = [motif for motif in truth.family if motif not in result.family]
    bound = result._estimator.unlisted_bound("counts", 0.95)
    assert result[missed[0]] == 0
    assert max(truth[motif] for motif in missed) < bound < truth.counts.sum() / 5


@pytest.mark.slow
@pytest.mark.parametrize("size", [3, 5])
def test_intervals_cover_and_standard_errors_are_true(clustered, size):
    """Over 400 runs a motif's coverage has a standard error of 1.1%."""
    truth = mi.count(clustered, size)
    runs = [mi.approximate(clustered, size, draws=4000, rng=run, threads=1) for run in range(400)]
    for of, true in ("counts", truth.counts), ("concentrations", truth.concentrations):
        low, high = np.array([run.interval(of) for run in runs]).transpose(2, 0, 1)
        covered = ((low <= true) & (true <= high)).mean(axis=0)
        assert 0.93 <= covered.mean() <= 0.98
        assert covered.min() >= 0.9
    stated = np.sqrt(np.mean([run.standard_errors**2 for run in runs], axis=0))
    assert stated == pytest.approx(np.std([run.counts for run in runs], axis=0), rel=0.15)


def test_it_stops_at_the_error_and_not_long_after(clustered, never_exact):
    result = mi.approximate(clustered, 6, error=0.01, rng=1)
    found = result.counts > 0
    assert 0.008 < np.median(result.standard_errors[found] / result.counts[found]) <= 0.01
    assert result.draws > stages.FIRST_DRAWS
    assert not result.warnings
    assert_near(result, mi.count(clustered, 6))


def test_named_motifs_each_reach_the_error(clustered, never_exact):
    names = ["6-clique", "6-cycle"]
    result = mi.approximate(clustered, 6, motifs=names, error=0.03, rng=1)
    errors = [result.standard_errors[result.family.index(name)] / result[name] for name in names]
    assert 0.02 < max(errors) <= 0.03


def test_the_time_limit_warns_and_its_advice_works(clustered, never_exact):
    with pytest.warns(mi.SampleWarning, match=r"median motif is [\d.]+%.*raise seconds="):
        hurried = mi.approximate(clustered, 6, error=0.01, seconds=0, rng=1)
    assert hurried.draws == stages.FIRST_DRAWS
    assert "seconds=" not in hurried.to_latex()
    assert not mi.approximate(clustered, 6, error=0.01, seconds=None, rng=1).warnings


def test_a_named_motif_that_is_never_seen_is_listed_with_its_bound(never_exact):
    clique = igraph.Graph.Full(7)
    with pytest.warns(mi.SampleWarning, match="7-clique was never seen"):
        result = mi.approximate(KARATE, 7, motifs=clique, seconds=0, rng=1)
    assert not result.supported[result.family.index(clique)]
    assert 0 < result.interval()[result.family.index(clique), 1] < 1


@pytest.mark.slow
def test_an_exact_count_is_given_where_it_is_quicker(clustered):
    for result in (
        mi.approximate(clustered, 4),
        mi.approximate(clustered, 6, error=1e-5, exact_within=0),
        mi.approximate(clustered, 6, exact_within=100),
    ):
        truth = mi.count(clustered, result.family.size)
        assert result.census.counts.tolist() == result.counts.tolist() == truth.counts.tolist()
        assert np.array_equal(result.interval().T, [result.counts] * 2)
        assert np.allclose(result.interval("concentrations").T, truth.concentrations)
        assert result.draws == 0
        assert "exact" in result.notes[-1]
    assert mi.approximate(clustered, 8, error=0.5).census is None


@pytest.mark.slow
@pytest.mark.parametrize("work", [{"draws": 700_001}, {"error": 0.012}])
def test_the_result_is_the_same_on_any_workers(clustered, client, never_exact, work):
    one = mi.approximate(clustered, 6, rng=3, threads=1, **work)
    for workers in {"threads": 3}, {"client": client}:
        other = clustered.minfer.approximate(6, rng=3, **work, **workers)
        assert other.counts.tolist() == one.counts.tolist()
    assert mi.approximate(clustered, 6, rng=4, **work).counts.tolist() != one.counts.tolist()


def test_progress_rises_and_can_cancel(clustered, never_exact):
    told = []
    mi.approximate(clustered, 6, error=0.008, rng=1, progress=told.append)
    assert told == sorted(told)
    assert any(0 < fraction < 1 for fraction in told)

    def cancel(fraction):
        if fraction > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        mi.approximate(clustered, 6, draws=10**13, progress=cancel)
    for thread in threading.enumerate():
        if thread.name.startswith("minfer_"):
            thread.join(30)
            assert not thread.is_alive()


@pytest.mark.parametrize("work", [{}, {"draws": 100}], ids=["exact", "drawn"])
def test_a_warning_about_the_input_stays_a_warning(work):
    with pytest.warns(mi.SampleWarning, match="negative"):
        result = mi.approximate([(0, 1, 1), (1, 2, 1)], kind="signed", **work)
    assert "negative" in result.warnings[0]


def test_rounds_are_ignored_with_a_note_if_the_graph_fits():
    result = mi.approximate(KARATE, 4, draws=1000, rounds=4)
    assert result.rounds == 0
    assert "rounds= was ignored" in result.notes[-1]


def test_a_graph_with_no_subgraph():
    for options in {}, {"draws": 10}:
        result = mi.approximate([(0, 1), (2, 3)], 4, **options)
        assert not result.interval().any()
        assert "No connected subgraph" in str(result)


def test_the_result_shows_pickles_and_compares():
    result = mi.approximate(KARATE, 4, draws=5000, rng=1)
    assert "5,000 random draws" in str(result)
    assert "5,000 random draws" in result.to_latex()
    assert pickle.loads(pickle.dumps(result)).summary().equals(result.summary())
    with pytest.raises(ValueError, match="read-only"):
        result.counts[0] = 0
    both = mi.compare({"drawn": result, "exact": mi.count(KARATE, 4)})
    _, low, high = both.ratio("drawn", "exact", level=0.9999).to_numpy().T
    assert ((low < 1) & (high > 1)).all()


@pytest.mark.parametrize(
    "options",
    [
        {"error": 5},
        {"error": 0},
        {"seconds": -1},
        {"seconds": math.nan},
        {"draws": 0},
        {"draws": 10**30},
        {"rounds": 1},
        {"motifs": []},
        {"exact_within": "soon"},
    ],
    ids=str,
)
def test_a_wrong_option_is_named(options):
    with pytest.raises(mi.InputError, match=next(iter(options))):
        mi.approximate(KARATE, 4, **options)


def test_a_wrong_motif_is_refused_also_where_the_count_is_exact():
    with pytest.raises(mi.InputError, match="triangle"):
        mi.approximate(KARATE, 4, motifs="triangle")
