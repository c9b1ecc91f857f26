"""Logs that were sampled event by event."""

import pickle
import random
import re

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import brute_force, random_graph, small_graphs

import minfer_ig as mi
from minfer_ig.inference.thinning.unseen_pairs import UnseenPairs

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning", "error::RuntimeWarning")

LAWS = {
    "constant": lambda rng, n: np.full(n, 4),
    "geometric": lambda rng, n: rng.geometric(1 / 3, n),
    "power": lambda rng, n: rng.zipf(2, n).clip(max=10**6),
    "one-off or steady": lambda rng, n: rng.choice([1, 20], n, p=[0.7, 0.3]),
    "three kinds": lambda rng, n: rng.choice([1, 5, 100], n),
}


def log_of(law, vertices=1500):
    random.seed(1)  # igraph's generators draw from here
    rows = np.array(igraph.Graph.Forest_Fire(vertices, 0.35).get_edgelist())
    return np.repeat(rows, LAWS[law](np.random.default_rng([7, 7]), len(rows)), axis=0)


def from_events(log, p, size=3, seed=1, **options):
    kept = np.random.default_rng(seed).random(len(log)) < p
    return mi.infer(log[kept], size, p=p, unit="event", threads=1, **options)


def unseen_of(law, p, pairs=200_000):
    """The fit to one sample, and the ratio x in that sample."""
    rng = np.random.default_rng(1)
    seen = rng.binomial(LAWS[law](rng, pairs), p)
    return UnseenPairs(seen[seen > 0], p), (seen == 0).sum() / (seen == 1).sum()


@pytest.mark.parametrize("law", ["constant", "power", "one-off or steady"])
@pytest.mark.parametrize("p", [0.1, 0.4])
def test_a_law_of_the_fitted_kind_gives_the_unseen_pairs(law, p):
    unseen, truth = unseen_of(law, p)
    assert unseen.ratio == pytest.approx(truth, rel=0.08)
    assert not unseen.is_rejected


@pytest.mark.slow
@pytest.mark.parametrize("law", LAWS)
def test_the_range_holds_the_unseen_pairs_under_any_of_the_laws(law):
    unseen, truth = unseen_of(law, 0.2, 20_000)
    low, high = unseen.ratio_range
    assert low <= unseen.ratio <= high <= 4
    assert 0.98 * low <= truth <= 1.02 * high


def test_a_rejected_law_is_a_warning_and_the_range_reaches_the_bound():
    assert unseen_of("three kinds", 0.2)[0].ratio_range[1] == 4
    with pytest.warns(mi.SampleWarning, match="do not follow the fitted law"):
        from_events(log_of("three kinds"), 0.2)


@pytest.mark.slow
@pytest.mark.parametrize("law", ["constant", "geometric", "one-off or steady"])
def test_the_estimate_is_near_the_truth_where_a_pair_correction_is_far_off(law):
    log = log_of(law)
    truth, estimate = mi.count(log, 4).counts.astype(float), from_events(log, 0.4, 4)
    low, high = estimate.interval().T
    assert ((low <= truth) & (truth <= high)).all()
    paws = np.median([from_events(log, 0.4, 4, seed)["paw"] for seed in range(5)])
    assert 1 / 1.5 < paws / truth[3] < 1.5
    assert mi.infer_from_counts(estimate.observed, mi.family("undirected", 4), 0.4)["paw"] > (
        2 * truth[3]
    )
    assert not estimate.warnings


@pytest.mark.slow
def test_concentrations_allow_for_unseen_pairs_that_close_no_cycle(shared):
    """Here the model's triangles are too many, and the intervals at the three x all miss."""
    log = np.loadtxt(shared / "data/logs/twitter-polarization.tsv.gz", int, usecols=(0, 1))
    low, high = from_events(log, 0.2).interval("concentrations")[1]
    assert low < mi.count(log).concentrations[1] < high


def test_the_remedies_for_a_thin_sample_work():
    log = log_of("constant", 400)
    assert "Keep more of the events" in " ".join(from_events(log, 0.005).warnings)
    assert not from_events(log, 0.5).warnings
    assert not mi.infer(mi.sample_edges(log, 0.5, unit="bucket", rng=1)).warnings


def test_every_result_says_that_it_rests_on_a_model_and_how_many_pairs_are_unseen():
    log = log_of("constant")
    estimate = from_events(log, 0.1)
    (note,) = [note for note in estimate.notes if "model" in note]
    seen, missed = (int(n.replace(",", "")) for n in re.findall(r"\d[\d,]*", note))
    assert seen + missed == pytest.approx(len(log) / 4, rel=0.25)
    assert note not in estimate.warnings
    assert "rest on a model" in estimate.to_latex() and "event sample" in str(estimate)
    with pytest.warns(mi.SampleWarning, match=r"rest on a model.*Below p = 0\.1"):
        from_events(log, 0.09)


@given(small_graphs("undirected", 8), st.sampled_from([3, 4]))
@settings(max_examples=10)
def test_at_rate_one_the_counts_are_exact(graph, size):
    log = igraph.Graph(graph.vcount(), graph.get_edgelist() * 2)
    estimate = mi.infer(log, size, p=1, unit="event")
    assert estimate.counts.tolist() == brute_force(graph, "undirected", size)
    assert (estimate.counts == estimate.interval().T).all()
    assert not estimate.warnings


def test_with_no_repeats_it_is_the_pair_estimate_with_a_warning():
    graph = random_graph("undirected", 80, 0.1, seed=1)
    with pytest.warns(mi.SampleWarning, match="If its repeats were merged"):
        events = mi.infer(graph, 4, p=0.3, unit="event")
    assert events.summary().equals(mi.infer(graph, 4, p=0.3).summary())


@given(
    small_graphs("undirected", 7),
    st.sampled_from([1e-9, 0.01, 0.5, 1 - 1e-12]),
    st.lists(st.sampled_from([1, 2, 3, 2000]), min_size=1, max_size=3),
)
@settings(max_examples=15)
def test_any_log_at_any_rate_gets_finite_intervals_round_its_estimate(graph, p, repeats):
    rows = np.array(graph.get_edgelist(), int).reshape(-1, 2)
    estimate = mi.infer(np.repeat(rows, np.resize(repeats, len(rows)), axis=0), p=p, unit="event")
    low, high = estimate.interval().T
    assert ((low <= estimate.counts) & (estimate.counts <= high) & (high < np.inf)).all()
    assert low[1] >= estimate.observed[1]


def test_neither_the_door_nor_the_order_of_the_rows_changes_the_result(tmp_path):
    sample = mi.sample_edges(log_of("geometric", 300), 0.5, unit="event", rng=1)
    mi.write_sample(sample, tmp_path / "sample.tsv")
    rows = np.array(sample.vs["name"])[np.array(sample.get_edgelist())]
    shuffled = np.random.default_rng(0).permutation(rows)[:, ::-1]
    expected = pickle.loads(pickle.dumps(mi.infer(sample, threads=1))).summary()
    assert mi.infer(tmp_path / "sample.tsv").summary().equals(expected)
    assert mi.infer(shuffled, p=0.5, unit="event", threads=2).summary().equals(expected)


def test_vertex_types_and_shrinking():
    log, types = log_of("constant"), {vertex: "ab"[vertex % 2] for vertex in range(1500)}
    truth, typed = mi.count(log, types=types).counts, from_events(log, 0.4, types=types)
    np.testing.assert_allclose(typed.counts, truth.astype(float), rtol=0.3)
    np.testing.assert_allclose(
        from_events(log, 0.4, shrink=True).counts, mi.count(log).counts.astype(float), rtol=0.3
    )


@pytest.mark.slow
def test_a_study_samples_the_rows_and_has_no_bound():
    log = log_of("constant", 400)
    study = mi.simulate(log, 0.5, unit="event", runs=6, coverage=True, rng=1, threads=1)
    assert study.nrmse.max() < mi.simulate(log, 0.5, runs=20, rng=1).nrmse.max()
    assert study.coverage.min() > 0.8
    assert "rest on a model" in str(study) and "Cramér" not in str(study)
    with pytest.warns(mi.SampleWarning, match="No pair occurs twice"):
        mi.simulate(igraph.Graph.Full(9), 0.5, unit="event", runs=2)


def test_what_needs_the_chance_of_a_pair_is_refused():
    log = log_of("constant", 100)
    estimate = from_events(log, 0.5)
    for refused in (estimate.crlb, lambda: estimate.rate_for(0.1)):
        with pytest.raises(mi.InputError, match="chance of each pair is unknown"):
            refused()
    with pytest.raises(mi.InputError, match="sampled log itself"):
        mi.infer_from_counts(estimate.observed, estimate.family, 0.5)
    arcs = igraph.Graph(log.tolist(), directed=True)
    for work in (lambda **o: mi.infer(arcs, p=0.5, **o), lambda **o: mi.simulate(arcs, 0.5, **o)):
        with pytest.raises(mi.InputError, match="kind='undirected'"):
            work(unit="event")
    followed = mi.infer(arcs, p=0.5, unit="event", kind="undirected")
    assert (followed.counts == mi.infer(log, p=0.5, unit="event").counts).all()


def test_repeats_that_a_reader_merged_for_want_of_memory_are_refused(tmp_path, monkeypatch):
    log, path = log_of("constant", 100), tmp_path / "log.txt"
    np.savetxt(path, log, "%d")
    monkeypatch.setattr("minfer_ig.inputs.files.assembly.fits", lambda _: False)
    with pytest.raises(mi.InputError, match=r"merged as it was read.*read_graph"):
        mi.infer(path, p=0.5, unit="event")
    followed = mi.infer(mi.read_graph(path), p=0.5, unit="event")
    assert (followed.counts == mi.infer(log, p=0.5, unit="event").counts).all()


@pytest.mark.slow
@pytest.mark.parametrize(("p", "factor"), [(0.5, 1.2), (0.2, 1.8), (0.1, 2.5)])
def test_a_real_log_of_messages(shared, p, factor):
    log = np.loadtxt(shared / "data/graphs/CollegeMsg.txt.gz", int)[:, :2]
    estimate = from_events(log, p)
    low, high = estimate.interval()[1]
    assert low < 14_319 < high
    assert 1 / factor < estimate["triangle"] / 14_319 < factor


@pytest.mark.slow
@pytest.mark.parametrize(("size", "motif"), [(3, "triangle"), (4, "4-cycle")])
def test_a_busy_core_under_one_off_leaves_is_warned_of_and_covered(size, motif):
    """The model puts the missed leaves in the core too. A square lattice has no triangle."""
    core = igraph.Graph.Lattice([600], nei=4) if size == 3 else igraph.Graph.Lattice([25, 24])
    rng = np.random.default_rng(5)
    leaves = np.column_stack([rng.integers(600, size=15_000), 600 + np.arange(15_000)])
    rows = np.vstack([np.repeat(core.get_edgelist(), 8, axis=0), leaves])
    with pytest.warns(mi.SampleWarning, match="pairs on cycles repeat more"):
        estimate = mi.infer(rows[rng.random(len(rows)) < 0.2], size, p=0.2, unit="event")
    truth, (low, high) = mi.count(core, size)[motif], estimate.summary().loc[motif, ["low", "high"]]
    assert estimate[motif] > 2 * truth
    assert low <= truth <= high


def test_a_directed_log_whose_repeats_were_merged_is_warned_of():
    log = log_of("geometric", 200)
    arcs = np.unique(np.vstack([log, log[::3, ::-1]]), axis=0)
    assert any("repeats were merged" in note for note in from_events(arcs, 0.5).warnings)
