from collections import Counter
from itertools import combinations, product

import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import FAMILIES, graph_of, matrix_of, random_graph, small_graphs
from scipy.stats import chisquare

import minfer_ig as mi
from minfer_ig.counting.preparation import prepare
from minfer_ig.nulls.rewiring import find_mixing, rewire
from minfer_ig.nulls.significance import score
from minfer_ig.runtime.workers import Workers

# The entries (a → b, b → a) of each label.
ENTRIES = {
    "undirected": [(0, 0), (1, 1)],
    "directed": [(0, 0), (1, 0), (0, 1), (1, 1)],
    "signed": [(0, 0), (1, 1), (-1, -1)],
}


def degrees(matrix, kind):
    return [((matrix == a) & (b == matrix.T)).sum(axis=1).tolist() for a, b in ENTRIES[kind][1:]]


def rewirings(graph, kind, seeds):
    job = prepare(graph, 3, kind, "sign")
    attempts = find_mixing(job.pairs, 0, Workers()).attempts
    for seed in seeds:
        pairs = rewire(job.pairs, attempts, seed, Workers())
        matrix = np.zeros((graph.vcount(),) * 2, int)
        for u, v, label in zip(
            job.vertices[pairs.u], job.vertices[pairs.v], pairs.label, strict=True
        ):
            assert u != v
            assert matrix[u, v] == matrix[v, u] == 0
            matrix[u, v], matrix[v, u] = ENTRIES[kind][label]
        yield matrix


def all_rewirings(graph, kind):
    """Every simple graph with these degrees, built one vertex's row at a time."""
    n, wanted = graph.vcount(), np.array(degrees(matrix_of(graph), kind))
    found = [np.zeros((n, n), int)]
    for a in range(n):
        longer = []
        for matrix, row in product(found, product(ENTRIES[kind], repeat=n - a - 1)):
            matrix = matrix.copy()
            matrix[a, a + 1 :], matrix[a + 1 :, a] = np.reshape(row, (-1, 2)).T
            have = np.array(degrees(matrix, kind))
            if (have[:, a] == wanted[:, a]).all() and (have <= wanted).all():
                longer.append(matrix)
        found = longer
    return found


@pytest.mark.parametrize("kind", ENTRIES)
@given(data=st.data())
def test_a_rewiring_is_simple_and_keeps_every_degree(kind, data):
    graph = data.draw(small_graphs(kind, 25))
    for matrix in rewirings(graph, kind, [1]):
        assert degrees(matrix, kind) == degrees(matrix_of(graph), kind)


COMPLETE_SIGNED = igraph.Graph(
    list(combinations(range(5), 2)), edge_attrs={"sign": [1, -1, -1, 1, 1, -1, -1, 1, -1, 1]}
)
SMALL = [
    ("undirected", igraph.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 0)])),
    ("directed", igraph.Graph.Ring(3, directed=True)),
    ("directed", igraph.Graph([(a, (a + k) % 5) for a in range(5) for k in (1, 2)], directed=True)),
    ("signed", COMPLETE_SIGNED),
    *(("directed", random_graph("directed", 5, 0.75, seed)) for seed in (4, 7, 9)),
    *(("signed", random_graph("signed", 6, 0.7, seed)) for seed in (1, 2, 3)),
]


@pytest.mark.parametrize(("kind", "graph"), SMALL)
def test_the_null_is_uniform_over_all_rewirings(kind, graph):
    """A false alarm has a chance of 1 in 10,000 a graph."""
    expected = {matrix.tobytes() for matrix in all_rewirings(graph, kind)}
    draws = range(max(25 * len(expected), 200))
    seen = Counter(matrix.tobytes() for matrix in rewirings(graph, kind, draws))
    assert len(expected) > 1
    assert set(seen) == expected
    assert chisquare(list(seen.values())).pvalue > 1e-4


@pytest.mark.parametrize("kind", ENTRIES)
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
        mi.significance(graph_of(matrix, "directed"), nulls=59, rng=seed).pvalue
        for seed, matrix in enumerate(rewirings(graph, "directed", range(80)))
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


def test_a_sample_is_refused():
    with pytest.raises(ValueError, match="no valid null model"):
        mi.sample_edges(igraph.Graph.Full(9), 0.5, rng=1).minfer.significance()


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
