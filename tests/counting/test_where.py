from itertools import islice

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import FAMILIES, all_instances, all_samples, matrix_of, random_graph, small_graphs

import minfer_ig as mi

every_family = pytest.mark.parametrize(("kind", "size"), FAMILIES)


@pytest.mark.slow
@every_family
@given(data=st.data())
@settings(max_examples=25)
def test_vertex_counts_and_instances_match_brute_force(kind, size, data):
    graph = data.draw(small_graphs(kind, most=9))
    family, matrix = mi.family(kind, size), matrix_of(graph)
    table, sets = np.zeros((graph.vcount(), len(family)), int), {0: []}
    for index, vertices in all_instances(graph, kind, size):
        table[list(vertices), index] += 1
        sets.setdefault(index, []).append(vertices)
    assert (mi.vertex_counts(graph, size, kind=kind).to_numpy() == table).all()
    for index, expected in sets.items():
        found = list(mi.instances(graph, family.motifs[index]))
        assert sorted(tuple(sorted(vertices)) for vertices in found) == expected
        roles = matrix_of(family.motifs[index].graph)
        assert all((matrix[np.ix_(vertices, vertices)] == roles).all() for vertices in found)


@every_family
def test_columns_sum_to_size_times_the_census_on_many_threads(kind, size, monkeypatch):
    monkeypatch.setattr("minfer_ig.counting.passes.LEAST_STEPS", 100)
    graph, shares = random_graph(kind, 80, 0.1, seed=3, skew=0.5), []
    table = mi.vertex_counts(graph, size, kind=kind, threads=3, progress=shares.append)
    assert table.sum().tolist() == (size * mi.count(graph, size, kind=kind).counts).tolist()
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_the_bull():
    edges = [(1, 2), (1, 3), (2, 3), (2, 4), (3, 5)]
    sums = {
        name: total / size
        for size in (3, 4, 5)
        for name, total in mi.vertex_counts(edges, size).sum().items()
        if total
    }
    assert sums == {"wedge": 4, "triangle": 1, "paw": 2, "4-path": 1, "bull": 1}


@pytest.mark.parametrize("form", [np.array, list, igraph.Graph.TupleList])
def test_results_carry_the_users_own_ids(form):
    graph = form([(1, 2), (1, 6), (1, 4), (4, 5), (4, 3), (3, 5)])
    triangles = mi.vertex_counts(graph)["triangle"]
    assert triangles.to_dict() == {1: 0, 2: 0, 3: 1, 4: 1, 5: 1, 6: 0}
    assert [set(found) for found in mi.instances(graph, "triangle")] == [{3, 4, 5}]


@pytest.mark.parametrize(
    ("kind", "size", "unit"), [("undirected", 4, "pair"), ("directed", 3, "arc")]
)
def test_a_samples_vertex_counts_average_to_the_truth(kind, size, unit):
    graph = igraph.Graph(
        [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 1)], directed=kind == "directed"
    )
    if unit == "arc":
        graph.add_edge(1, 0)
    mean = sum(
        chance * mi.vertex_counts(sample, size, p=0.4, unit=unit).to_numpy()
        for chance, sample in all_samples(graph, unit, 0.4)
    )
    np.testing.assert_allclose(mean, mi.vertex_counts(graph, size), atol=1e-9)


def test_a_recorded_rate_is_used_and_noted():
    sample = mi.sample_edges(igraph.Graph.Full(12), 0.5, rng=1)
    table = mi.vertex_counts(sample)
    np.testing.assert_allclose(table.sum() / 3, mi.infer(sample).unbiased)
    assert "p = 0.5" in table.attrs["notes"][-1]


def test_instances_are_lazy_and_resume_across_batches():
    star = igraph.Graph.Star(100_001)
    assert len(set(islice(mi.instances(star, "4-leaf star"), 3000))) == 3000
    assert len(list(mi.instances(star, "claw", limit=5))) == 5
    assert list(mi.instances(star, "claw", limit=0)) == []


def test_a_motif_that_cannot_be_identified_is_refused_at_once():
    graph = igraph.Graph([(0, 1), (0, 2), (0, 3)], directed=True)
    with pytest.raises(ValueError, match="size=3 or size=4"):
        mi.instances(graph, "id14")
    assert list(map(set, mi.instances(graph, "id14", size=4))) == [{0, 1, 2, 3}]
    assert len(list(mi.instances(graph, igraph.Graph([(0, 1), (0, 2)], directed=True)))) == 3
    with pytest.raises(ValueError, match="no motif 'square'"):
        mi.instances(graph, "square")
