"""The draws: every layout has the same chance, and so the counts are unbiased."""

from collections import Counter

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import form_of, form_of_motif, matrix_of, random_graph, sets_by_form
from scipy import stats

import minfer_ig as mi
from minfer_ig.counting.draws import kernel, lookup, tallying
from minfer_ig.counting.draws.allocation import EVEN, apportioned
from minfer_ig.counting.draws.census import count_or_draw
from minfer_ig.counting.draws.hits import Drawer, Hits
from minfer_ig.counting.draws.trees import branches, embeddings, trees
from minfer_ig.counting.preparation import prepare
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.motifs.canonical import canonical
from minfer_ig.motifs.family import canonical_codes, codes_of
from minfer_ig.runtime.workers import Workers

SEED = np.random.SeedSequence(1)


def graph_of_tree(tree):
    return igraph.Graph([(up, child) for child, up in enumerate(tree.parent.tolist()) if up >= 0])


def branch_numbers(tree):
    size = len(tree.parent)
    return np.array([0, *map(branches(size).index, tree.subtrees[1:])]) - 1


def chances_in(slots):
    """The chance of each vertex in an alias table."""
    chances = Counter()
    for chance, own, alias in slots.tolist():
        chances[own] += min(chance, 1) / len(slots)
        chances[alias] += (1 - min(chance, 1)) / len(slots)
    return chances


def chances_of_child(tables, branch, at, came_from):
    graph = tables.graph
    if branch < 0:
        chances = dict.fromkeys(graph.neighbour[graph.start[at] : graph.start[at + 1]].tolist(), 1)
    else:
        start, degree, heaviest, light = tables.layouts.forks[branch, at].tolist()
        others = chances_in(tables.layouts.slots[branch, start : start + degree])
        chances = Counter({vertex: light * chance for vertex, chance in others.items()})
        chances[heaviest] += 1 - light
    chances = {vertex: c for vertex, c in chances.items() if c > 0 and vertex != came_from}
    return {vertex: chance / sum(chances.values()) for vertex, chance in chances.items()}


def every_layout(tables, index, tree):
    """Each layout that the tables can give, with its chance."""
    layouts = {(root,): c for root, c in chances_in(tables.layouts.roots[index]).items() if c > 0}
    for up, branch in zip(tree.parent[1:], branch_numbers(tree)[1:], strict=True):
        layouts = {
            (*laid, vertex): chance * step
            for laid, chance in layouts.items()
            for vertex, step in chances_of_child(
                tables, branch, laid[up], laid[tree.parent[up]] if up else None
            ).items()
        }
    return layouts


@pytest.mark.parametrize(("size", "number"), [(3, 1), (4, 2), (5, 3), (6, 6), (7, 11), (8, 23)])
def test_each_tree_is_there_once(size, number):
    graphs = list(map(graph_of_tree, trees(size)))
    assert all(graph.is_tree() and graph.vcount() == size for graph in graphs)
    assert len({form_of(matrix_of(graph), "." * size) for graph in graphs}) == number == len(graphs)


@settings(max_examples=15)
@given(st.integers(3, 8), st.integers(0, 10**6))
def test_embeddings_are_those_that_igraph_finds(size, seed):
    shape = random_graph("undirected", size, 0.45, seed) | igraph.Graph.Ring(size, circular=False)
    family = mi.count(shape, size).family
    (found,) = embeddings(KINDS["undirected"], size, canonical_codes(family, [shape]))
    assert found.tolist() == [
        shape.count_subisomorphisms_vf2(graph_of_tree(tree)) for tree in trees(size)
    ]


@pytest.mark.parametrize(
    ("kind", "size", "typed"),
    [
        *(("undirected", size, False) for size in (3, 4, 5, 6, 7, 8)),
        ("directed", 5, False),
        ("signed", 4, True),
        ("signed-directed", 3, True),
    ],
)
def test_the_chances_of_all_draws_add_up_to_the_exact_counts(kind, size, typed):
    graph = random_graph(kind, 9, 0.34, seed=5, skew=0.3)
    if size > 6:  # few enough layouts to list
        graph = igraph.Graph.Ring(9) + [(0, 2), (0, 5)]  # noqa: RUF005
    if typed:
        graph.vs["type"] = list("abaabbaba")
    prepared = prepare(graph, size, kind, "sign", "type" if typed else None)
    drawer, expected_hits = Drawer(prepared.pairs, size), Counter()
    tables, draws = drawer.tables, apportioned(1000, drawer.fractions)
    own_number = prepared.vertices[tables.graph.vertex]
    for index in np.flatnonzero(draws):
        layouts = every_layout(tables, index, trees(size)[index])
        assert len(layouts) == tables.layouts.totals[index]
        assert np.allclose(list(layouts.values()), 1 / len(layouts), rtol=1e-6, atol=0)
        for laid, chance in layouts.items():
            expected_hits[tuple(sorted(own_number[list(laid)].tolist()))] += draws[index] * chance

    truth = sets_by_form(graph, size)
    family = mi.count(graph, size, kind=kind, types="type" if typed else None).family
    hits = Hits(prepared.pairs.kind, size, None, draws, tables.layouts.totals)
    expected = {
        form: sum(expected_hits[vertices] for vertices in truth[form]) / exposure
        for motif, exposure in zip(family, hits.exposure(codes_of(family)), strict=True)
        if (form := form_of_motif(motif)) in truth
    }
    assert truth
    assert expected == pytest.approx({form: len(sets) for form, sets in truth.items()}, rel=1e-6)


@pytest.mark.parametrize("index", range(6))
def test_the_kernel_draws_the_layouts_uniformly(index):
    """A false alarm has the chance 10⁻⁴."""
    graph = igraph.Graph([(0, 1), (0, 2), (0, 3), (0, 4), (0, 5), (1, 2), (2, 6), (6, 7), (6, 3)])
    tables, tree = Drawer(prepare(graph, 6, None, "sign").pairs, 6).tables, trees(6)[index]
    batch, drawn = kernel.new_batch(6), Counter()
    for counter in np.random.default_rng(index).integers(2**62, size=200).tolist():
        kernel.lay_out(tables, index, tree.parent, branch_numbers(tree), counter, 512, batch)
        drawn.update(map(tuple, batch.vertex[:6].T.tolist()))
    layouts = every_layout(tables, index, tree)
    assert set(drawn) <= set(layouts)
    assert stats.chisquare([drawn[laid] for laid in layouts]).pvalue > 1e-4


@pytest.mark.parametrize("kind", KINDS)
def test_pairs_outside_the_matrix_are_read_alike(kind, monkeypatch):
    pairs = prepare(random_graph(kind, 60, 0.15, seed=2, skew=0.5), 4, kind, "sign").pairs
    in_matrix = Drawer(pairs, 4).draw(20_000, SEED, Workers())
    monkeypatch.setattr(lookup, "MATRIX_CELLS_AN_EDGE", 1)
    monkeypatch.setattr(lookup, "SHARED_CELLS_AN_EDGE", 1)
    drawer = Drawer(pairs, 4)
    assert drawer.tables.lookup.lowest > 30
    assert np.array_equal(drawer.draw(20_000, SEED, Workers()).tally, in_matrix.tally)


@pytest.mark.parametrize(
    ("kind", "size", "types"), [("undirected", 8, 1), ("directed", 5, 3), ("signed-directed", 4, 2)]
)
def test_sorting_the_vertices_keeps_the_motif_also_as_the_tables_grow(
    kind, size, types, monkeypatch
):
    monkeypatch.setattr(tallying, "MOST_RAW_BITS", 6)
    kind, rng = KINDS[kind], np.random.default_rng(3)
    labels = rng.choice([0, *kind.labels], (size * (size - 1) // 2, 3000))
    codes = sum(row << kind.bits * pair for pair, row in enumerate(labels))
    codes += sum(rng.integers(types, size=3000) << 32 + 5 * vertex for vertex in range(size))
    codes = codes[codes > 0]
    tallies = tallying.Tallies(kind, size, is_typed=types > 1)
    for some in np.array_split(codes, 100):
        tallying.add_codes(tallies.with_room(40), some)
    expected = np.unique(canonical(kind, size, codes), return_counts=True)
    assert np.array_equal(tallies.canonical(), expected)


@given(st.integers(1, 10**12), st.lists(st.sampled_from([0, 1e-3, 1, 30]), min_size=1, max_size=23))
def test_every_tree_with_layouts_gets_a_draw(draws, weights):
    weights = np.array([1, *weights])
    each = apportioned(draws, weights / weights.sum())
    assert ((each > 0) == (weights > 0)).all()
    assert each.sum() == max(draws, (weights > 0).sum())


def test_draws_are_aimed_at_named_motifs_but_leave_no_tree_out():
    prepared = prepare(igraph.Graph.Famous("Zachary"), 6, None, "sign")
    star = canonical_codes(prepared.family, ["5-leaf star"])
    plain, aimed = Drawer(prepared.pairs, 6), Drawer(prepared.pairs, 6, star)
    plain, hits = (each.draw(6000, SEED, Workers()) for each in (plain, aimed))
    assert hits.exposure(star) > 5 * plain.exposure(star)
    assert hits.draws.min() >= EVEN * 1000 - 1


def test_a_bucket_is_counted_if_that_is_less_work_than_its_draws():
    graph = igraph.Graph.Famous("Zachary")
    prepared = prepare(graph, 7, None, "sign")
    counted = count_or_draw(prepared.pairs, prepared.family, 10**6, SEED, Workers())
    drawn = count_or_draw(prepared.pairs, prepared.family, 8000, SEED, Workers())
    assert (counted.draws, drawn.draws) == (0, 8000)
    assert counted.counts.sum() == graph.motifs_randesu_no(7)
    assert drawn.counts.sum() == pytest.approx(counted.counts.sum(), rel=0.2)
    assert (counted.chance(counted.codes) == 1).all()
    assert np.median(drawn.chance(counted.codes)) < 0.5
