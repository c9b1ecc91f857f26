import re

import igraph
import numpy as np
import pytest
from oracles import FAMILIES, form_of_motif, random_graph, sets_by_form

import minfer_ig as mi
from minfer_ig.counting.esu import running
from minfer_ig.counting.preparation import prepare
from minfer_ig.nulls import ensemble
from minfer_ig.nulls.rewiring import find_mixing, rewire
from minfer_ig.nulls.significance import score
from minfer_ig.nulls.wiring import classify_edges
from minfer_ig.runtime.workers import Workers


def as_graph(pairs):
    ends = zip(pairs.u.tolist(), pairs.v.tolist(), strict=True)
    graph = pairs.kind.graph(pairs.vertex_count, zip(ends, pairs.label.tolist(), strict=True))
    if pairs.types is not None:
        graph.vs["type"] = ["ab"[number] for number in pairs.types]
    return graph


def directed_rewirings(graph, seeds):
    pairs = prepare(graph, 3, "directed", "sign").pairs
    edges = classify_edges(pairs, np.zeros(pairs.vertex_count, np.int64))
    attempts = find_mixing(edges, 0, Workers()).attempts
    return (as_graph(rewire(edges, attempts, seed, Workers())) for seed in seeds)


@pytest.mark.parametrize("kind", ["undirected", "directed", "signed"])
@pytest.mark.slow
def test_the_chain_runs_long_enough(kind, monkeypatch):
    """Ten times the run moves no mean by 4.5 standard errors: a false alarm is 1 in 5,000."""
    graph = random_graph(kind, 200, 0.05, seed=1, skew=0.7)
    usual = mi.significance(graph, kind=kind, nulls=100, rng=1, progress=False)
    monkeypatch.setattr("minfer_ig.nulls.rewiring.FIRST_SWEEPS", 100)
    longer = mi.significance(graph, kind=kind, nulls=100, rng=2, progress=False)
    error = np.hypot(usual.null_sd, longer.null_sd) / 10
    assert (np.abs(usual.null_mean - longer.null_mean) <= 4.5 * error).all()


@pytest.mark.slow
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


def test_no_digits_are_lost_to_huge_counts():
    """A count that dwarfs its nulls, and one that differs from them in its last digit."""
    nulls = np.array([[1, 10**20 + 1], [2, 10**20 + 2], [3, 10**20 + 3]], object)
    result = score(mi.family("undirected", 3), np.array([10**20, 10**20], object), nulls, [])
    assert (result.null_mean[0], *result.null_sd, *result.z) == (2, 1, 1, 1e20, -2)


def test_as_many_nulls_as_the_warning_asks_for_decide():
    graph = igraph.Graph.Lattice([100], nei=2)
    (warning,) = mi.significance(graph, nulls=9, rng=1).warnings
    result = mi.significance(graph, nulls=int(re.search(r"nulls=(\d+)", warning)[1]), rng=1)
    assert (result.qvalue < 0.05).all() and not result.warnings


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
    monkeypatch.setattr("minfer_ig.nulls.ensemble.MOST_TASKS", 3)
    many = mi.significance(graph, nulls=20, rng=1).null_counts
    assert (len(many), many[:7].tolist()) == (20, few.tolist())


def test_more_nulls_than_memory_holds_are_refused_at_once(monkeypatch):
    monkeypatch.setattr("minfer_ig.runtime.memory.free_memory", lambda: 64e9)
    with pytest.raises(mi.InputError, match=r"memory.*nulls=") as refusal:
        mi.significance(igraph.Graph.Famous("Zachary"), nulls=10**9)
    fewer = int(re.search(r"nulls=(\d+)", str(refusal.value))[1])
    assert len(mi.significance(igraph.Graph.Full(3), nulls=fewer, rng=1).null_counts) == fewer


def test_motifs_that_only_the_nulls_have_are_refused_early(monkeypatch):
    """The graph has one motif, which would fit. Its nulls have hundreds."""
    monkeypatch.setattr("minfer_ig.runtime.memory.free_memory", lambda: 1e8)
    graph, shares = igraph.disjoint_union([igraph.Graph.Full(5, directed=True)] * 4), [0]
    graph.delete_edges([(a + 5 * n, b + 5 * n) for n in range(4) for a, b in ((0, 1), (2, 3))])
    with pytest.raises(mi.InputError, match=r"memory.*smaller size"):
        mi.significance(graph, 5, nulls=50_000, rng=1, threads=1, progress=shares.append)
    assert max(shares) < 1e-3


def test_a_motif_that_no_null_has_is_more():
    result = mi.significance(igraph.disjoint_union([igraph.Graph.Full(4)] * 50), 4, rng=1)
    row = result.summary().loc["4-clique"]
    assert (row["count"], row["null_mean"], row["pvalue"]) == (50, 0, 2 / 201)
    assert "more" in next(line for line in str(result).splitlines() if "4-clique" in line)


def test_a_long_enumeration_is_announced_once_for_all_the_nulls(monkeypatch):
    graph = igraph.Graph.Famous("Zachary")
    effort = running.Effort(sets=1e5, neighbours=1e6, subgraphs=1e7, seconds=36.0)
    monkeypatch.setattr(running, "forecast", lambda *_: effort)
    monkeypatch.setattr(running, "PATIENCE_SECONDS", 0)
    gauge = running._Gauge

    def already_begun(job, pairs, workers, done, due):
        return gauge(job, pairs, workers, np.ones_like(done), due)

    monkeypatch.setattr(running, "_Gauge", already_begun)
    with pytest.warns(mi.SampleWarning) as caught:
        mi.significance(graph, 6, nulls=9, rng=1, threads=1)
    (warning,) = caught
    assert "6 minutes" in str(warning.message) and "draws=" in str(warning.message)


def test_progress_is_told_before_the_first_null_and_can_cancel(monkeypatch):
    def cancel_at_the_pilot(share):
        if share > 0:
            raise TimeoutError(share)

    with pytest.raises(TimeoutError) as stopped:
        mi.significance(igraph.Graph.Famous("Zachary"), nulls=10**6, progress=cancel_at_the_pilot)
    assert stopped.value.args[0] < 3 / 10**6


@pytest.mark.parametrize(
    ("kind", "size", "types"),
    [
        ("undirected", 7, None),
        ("directed", 5, None),
        ("signed-directed", 4, None),
        ("signed", 4, "type"),
    ],
)
def test_a_large_family_holds_the_motifs_of_the_graph_and_of_its_nulls(
    kind, size, types, monkeypatch
):
    graph, nulls = random_graph(kind, 11, 0.35, seed=1), []
    if types:
        graph.vs["type"] = list("aab")
    monkeypatch.setattr(
        ensemble, "rewire", lambda *given: nulls.append(rewire(*given)) or nulls[-1]
    )
    result = mi.significance(graph, size, kind=kind, types=types, nulls=5, rng=1, threads=1)
    assert not result.family.complete
    forms = list(map(form_of_motif, result.family))
    rows = [result.counts, *result.null_counts]
    for row, each in zip(rows, [graph, *map(as_graph, nulls[1:])], strict=True):
        expected = {form: len(sets) for form, sets in sets_by_form(each, size).items()}
        assert {form: count for form, count in zip(forms, row, strict=True) if count} == expected
    assert np.any(rows, axis=0).all()
    assert not result.counts.all()
    monkeypatch.undo()
    again = mi.significance(graph, size, kind=kind, types=types, nulls=5, rng=1, threads=2)
    assert again.summary().equals(result.summary())


def test_signed_arcs_find_a_planted_loop():
    coherent = [(n + a, n + b, 1) for n in range(0, 90, 3) for a, b in ((0, 1), (1, 2), (0, 2))]
    repressions = [(n, (n + 40) % 90, -1) for n in range(90)]
    result = mi.significance(coherent + repressions, kind="signed-directed", nulls=99, rng=1)
    loop = igraph.Graph([(0, 1), (1, 2), (0, 2)], directed=True, edge_attrs={"sign": [1, 1, 1]})
    index = result.family.index(loop)
    assert (result.counts[index], result.pvalue[index]) == (30, 0.02)


@pytest.mark.parametrize(
    ("size", "motif", "count", "mean", "spread"),
    [(3, "030T", 42, 7.7, 3.2), (4, "bi-fan", 209, 64, 16)],
)
@pytest.mark.slow
def test_the_motifs_of_e_coli(shared, size, motif, count, mean, spread):
    """1,000 null graphs fix the mean to 1.5% and the spread to 3%."""
    path = shared / "data" / "graphs" / "ecoli-transcription-alon.txt.gz"
    row = mi.significance(path, size, kind="directed", nulls=1000, rng=1).summary().loc[motif]
    assert row["count"] == count
    assert row["null_mean"] == pytest.approx(mean, rel=0.07)
    assert row["null_sd"] == pytest.approx(spread, rel=0.15)
    assert row["qvalue"] < 0.05
