import igraph
import numpy as np
import pytest
from oracles import FAMILIES, random_graph

import minfer_ig as mi
from minfer_ig.counting.preparation import prepare
from minfer_ig.nulls.rewiring import find_mixing, rewire
from minfer_ig.nulls.significance import score
from minfer_ig.nulls.wiring import classify_edges
from minfer_ig.runtime.workers import Workers


def directed_rewirings(graph, seeds):
    pairs = prepare(graph, 3, "directed", "sign").pairs
    edges = classify_edges(pairs, np.zeros(pairs.vertex_count, np.int64))
    attempts = find_mixing(edges, 0, Workers()).attempts
    for seed in seeds:
        null = rewire(edges, attempts, seed, Workers())
        rows = np.column_stack([null.u, null.v])
        arcs = [*rows[null.label & 1 > 0].tolist(), *rows[null.label & 2 > 0, ::-1].tolist()]
        yield igraph.Graph(arcs, directed=True)


@pytest.mark.parametrize("kind", ["undirected", "directed", "signed"])
def test_the_chain_runs_long_enough(kind, monkeypatch):
    """Ten times the run moves no mean by 4.5 standard errors: a false alarm is 1 in 5,000."""
    graph = random_graph(kind, 200, 0.05, seed=1, skew=0.7)
    usual = mi.significance(graph, kind=kind, nulls=100, rng=1, progress=False)
    monkeypatch.setattr("minfer_ig.nulls.rewiring.FIRST_SWEEPS", 100)
    longer = mi.significance(graph, kind=kind, nulls=100, rng=2, progress=False)
    error = np.hypot(usual.null_sd, longer.null_sd) / 10
    assert (np.abs(usual.null_mean - longer.null_mean) <= 4.5 * error).all()


def test_graphs_drawn_from_the_null_are_seldom_significant():
    """Were one graph's p-values all alike, 12 of 80 under 0.05 would be 1 in 2,000."""
    graph = random_graph("directed", 60, 0.08, seed=1, skew=0.8)
    pvalues = [
        mi.significance(null, nulls=59, rng=seed).pvalue
        for seed, null in enumerate(directed_rewirings(graph, range(80)))
    ]
    assert 0 < np.mean(np.less(pvalues, 0.05)) < 0.08


def test_the_scores_of_a_worked_example():
    family = mi.family("undirected", 4)
    nulls = np.array([[n, n, n, 5, 5, n] for n in range(1, 10)], object)
    result = score(family, np.array([20, 5, 1, 5, 7, 0], object), nulls, [])
    z = np.array([15, 0, -4, np.nan, np.nan, -5]) / np.std(range(1, 10), ddof=1)
    np.testing.assert_allclose(result.z, z)
    np.testing.assert_allclose(result.profile, z / np.sqrt(np.nansum(z**2)))
    np.testing.assert_allclose(result.pvalue, [0.2, 1, 0.4, 1, 0.2, 0.2])
    np.testing.assert_allclose(result.qvalue, [1 / 3, 1, 0.5, np.nan, 1 / 3, 1 / 3])
    assert "does not vary for paw and diamond" in result.notes[0]
    assert "differs from every null graph in diamond" in result.notes[1]
    assert "too few null graphs" in result.notes[2]
    assert result.warnings == result.notes[2:]


def test_99_nulls_give_two_percent_and_never_zero():
    result = mi.significance(igraph.Graph.Lattice([100], nei=2), nulls=99, rng=1)
    assert result.pvalue.tolist() == [0.02, 0.02]
    assert result.null_counts.shape == (99, 2)


@pytest.mark.parametrize("graph", [igraph.Graph.Full(4), igraph.Graph(3), igraph.Graph([(0, 1)])])
def test_a_graph_that_cannot_move(graph, recwarn):
    result = mi.significance(graph, nulls=5, rng=1)
    assert np.isnan(result.z).all()
    assert any("null does not vary" in note for note in result.notes)
    assert ["Few rewiring moves" in str(each.message) for each in recwarn] == [True][
        : graph.ecount()
    ]


@pytest.mark.parametrize(("kind", "size"), FAMILIES)
def test_every_family_is_repeatable_on_any_threads(kind, size):
    graph = random_graph(kind, 30, 0.2, seed=1)
    one, two = (mi.significance(graph, size, kind=kind, nulls=9, rng=1, threads=n) for n in (1, 2))
    assert one.summary().equals(two.summary())
    assert one.counts.tolist() == mi.count(graph, size, kind=kind).counts.tolist()


def test_slow_mixing_is_a_warning_on_the_result():
    with pytest.warns(mi.SampleWarning, match="Few rewiring moves"):
        result = mi.significance(igraph.Graph.Star(9), nulls=5, rng=1)
    assert "Few rewiring moves" in result.warnings[0]


def test_the_nulls_of_a_seed_are_those_of_the_first_release():
    released = {"undirected": [1347, 106], "directed": [33, 21, 2], "signed": [46, 14, 2]}
    for kind, totals in released.items():
        result = mi.significance(random_graph(kind, 30, 0.2, seed=1), kind=kind, nulls=3, rng=1)
        assert result.null_counts[:, -3:].sum(axis=0).tolist() == totals


def test_more_nulls_extend_the_same_series_however_they_are_shared_out(monkeypatch):
    graph = igraph.Graph.Famous("Zachary")
    few = mi.significance(graph, nulls=7, rng=1).null_counts
    monkeypatch.setattr("minfer_ig.nulls.significance.MOST_TASKS", 3)
    many = mi.significance(graph, nulls=20, rng=1).null_counts
    assert (len(many), many[:7].tolist()) == (20, few.tolist())


def test_more_nulls_than_memory_holds_are_refused_at_once():
    with pytest.raises(mi.InputError, match=r"memory.*nulls="):
        mi.significance(igraph.Graph.Famous("Zachary"), nulls=10**12)


def test_progress_is_told_before_the_first_null_and_can_cancel(monkeypatch):
    def cancel_at_the_pilot(share):
        if share > 0:
            raise TimeoutError(share)

    with pytest.raises(TimeoutError) as stopped:
        mi.significance(igraph.Graph.Famous("Zachary"), nulls=10**6, progress=cancel_at_the_pilot)
    assert stopped.value.args[0] < 3 / 10**6


@pytest.mark.filterwarnings("ignore:Few rewiring")
def test_a_large_family_holds_the_motifs_of_the_graph_and_of_its_nulls():
    cycles = igraph.disjoint_union([igraph.Graph.Ring(7)] * 3 + [igraph.Graph.Star(7)])
    result = mi.significance(cycles, 7, nulls=30, rng=1)
    table, ring = result.summary(), result.family.index(igraph.Graph.Ring(7))
    assert not result.family.complete
    assert (result.counts[ring], result.counts.sum()) == (3, 4)
    assert ((table["count"] > 0) | (table["null_mean"] > 0)).all()
    assert result.counts[result.family.index(igraph.Graph.Ring(7, circular=False))] == 0


def test_signed_arcs_find_a_planted_loop():
    coherent = [(n + a, n + b, 1) for n in range(0, 90, 3) for a, b in ((0, 1), (1, 2), (0, 2))]
    repressions = [(n, (n + 40) % 90, -1) for n in range(90)]
    result = mi.significance(coherent + repressions, kind="signed-directed", nulls=99, rng=1)
    loop = igraph.Graph([(0, 1), (1, 2), (0, 2)], directed=True, edge_attrs={"sign": [1, 1, 1]})
    place = result.family.index(loop)
    assert (result.counts[place], result.pvalue[place]) == (30, 0.02)


@pytest.mark.parametrize(
    ("size", "motif", "count", "mean", "spread"),
    [(3, "030T", 42, 7.7, 3.2), (4, "bi-fan", 209, 64, 16)],
)
def test_the_motifs_of_e_coli(shared, size, motif, count, mean, spread):
    """1,000 null graphs fix the mean to 1.5% and the spread to 3%."""
    path = shared / "data" / "graphs" / "ecoli-transcription-alon.txt.gz"
    row = mi.significance(path, size, kind="directed", nulls=1000, rng=1).summary().loc[motif]
    assert row["count"] == count
    assert row["null_mean"] == pytest.approx(mean, rel=0.07)
    assert row["null_sd"] == pytest.approx(spread, rel=0.15)
    assert row["qvalue"] < 0.05
