"""Orbits of vertices and edges, against a count of every way to lay a motif on the graph."""

import csv
import json
import re
from functools import cache
from itertools import permutations, product

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import matrix_of, random_graph, small_graphs

import minfer_ig as mi
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.motifs.orbits import EDGE, VERTEX, orbits_of

FAMILIES = [
    *(("undirected", size) for size in (3, 4, 5, 6)),
    *product(("directed", "signed"), (3, 4)),
    ("signed-directed", 3),
]


@cache
def injections(vertices, size):
    return np.array(list(permutations(range(vertices), size)), int).reshape(-1, size)


def layings(motif, matrix, induced):
    """Every way to lay the motif's matrix on the graph's, as rows of the graph's vertices."""
    ways = injections(len(matrix), len(motif))
    for a, b in permutations(range(len(motif)), 2):
        if induced or motif[a, b]:
            ways = ways[matrix[ways[:, a], ways[:, b]] == motif[a, b]]
    return ways


def brute_force(graph, motif, place, induced):
    """The copies that have each vertex, or each ordered pair of vertices, at this place."""

    def tally(matrix):
        found = np.zeros((len(matrix),) * len(place), int)
        np.add.at(found, tuple(layings(motif, matrix, induced)[:, list(place)].T), 1)
        return found if graph.is_directed() else found + found.T

    return tally(matrix_of(graph)) // tally(motif)[place]


@cache
def meaning_of(column, kind, size, of):
    """A column's motif, as a matrix, and its place. A column with a name tells them itself."""
    if kind != "undirected":
        name, _, place = column.rpartition(": ")
        motif = mi.family(kind, size)[name]
        return matrix_of(motif.graph), tuple(map(int, re.findall(r"\d", place)))
    orbit = orbits_of(KINDS[kind], size, EDGE if of == "edges" else VERTEX).members[column]
    return matrix_of(orbit.motif.graph if orbit.motif else igraph.Graph.Full(2)), orbit.place


def assert_cells(graph, table, meanings, induced=True):
    rows = tuple(table.index.to_frame().to_numpy(int).T)
    expected = [brute_force(graph, motif, place, induced)[rows] for motif, place in meanings]
    np.testing.assert_array_equal(table.to_numpy(), np.transpose(expected))


@pytest.mark.parametrize("of", ["vertices", "edges"])
@pytest.mark.parametrize(("kind", "size"), FAMILIES)
@settings(max_examples=6)
@given(density=st.sampled_from([0.6, 0.3, 0.85]), seed=st.integers(0, 10**6), induced=st.booleans())
def test_every_cell_matches_brute_force(kind, size, of, density, seed, induced):
    graph = random_graph(kind, 7 if size == 6 else 9, density, seed)
    table = mi.orbits(graph, size, of=of, kind=kind, induced=induced)
    assert table.index.tolist() == (graph.get_edgelist() if of == "edges" else graph.vs.indices)
    assert_cells(graph, table, [meaning_of(c, kind, size, of) for c in table.columns], induced)


@settings(max_examples=25)
@given(small_graphs("undirected", most=11))
def test_the_five_node_formulas_match_brute_force(graph):
    meanings = [meaning_of(column, "undirected", 5, "vertices") for column in range(73)]
    assert_cells(graph, mi.orbits(graph, 5), meanings)


@pytest.mark.parametrize(("kind", "size"), FAMILIES[:6])
def test_there_is_a_column_for_each_orbit(kind, size):
    """The motifs' symmetries are igraph's here."""
    found = {"vertices": int(kind == "undirected"), "edges": 0}
    for each_size in range(3 if kind == "undirected" else size, size + 1):
        for motif in mi.family(kind, each_size):
            graph, edge = motif.graph, tuple if kind == "directed" else frozenset
            moves = graph.get_isomorphisms_vf2()
            found["vertices"] += len({frozenset(images) for images in zip(*moves, strict=True)})
            found["edges"] += len(
                {frozenset(edge((m[a], m[b])) for m in moves) for a, b in graph.get_edgelist()}
            )
    for of, count in found.items():
        columns = mi.orbits([(0, 1)], size, of=of, kind=kind).columns
        assert columns.is_unique
        assert len(columns) == count


@pytest.mark.parametrize(("of", "word"), [("vertices", "vertex"), ("edges", "edge")])
def test_the_columns_are_orcas(shared, of, word):
    with (shared / "orbits.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["kind"] == word]
    meanings = [
        (
            matrix_of(igraph.Graph([tuple(map(int, edge)) for edge in row["edges"].split()])),
            tuple(map(int, row["representative"])),
        )
        for row in rows
    ]
    graph = random_graph("undirected", 12, 0.5, seed=2) | igraph.Graph.Full(5)
    table = mi.orbits(graph, 5, of=of)
    assert table.any().all()
    assert_cells(graph, table, meanings)


@pytest.mark.parametrize("name", ["ca-GrQc.txt.gz", "p2p-Gnutella08.txt.gz"])
@pytest.mark.parametrize(("of", "word"), [("vertices", "vertex"), ("edges", "edge")])
def test_the_digests_of_orcas_tables(shared, name, of, word):
    expected = json.loads((shared / "data" / "orbits.json").read_text())[name][word]
    table = mi.orbits(shared / "data" / "graphs" / name, 5, of=of, kind="undirected")
    cells = table[table.any(axis=1) | (of == "edges")].to_numpy(object)
    assert len(cells) == expected["rows"]
    assert cells.sum(axis=0).tolist() == expected["sum"]
    assert cells.max(axis=0).tolist() == expected["max"]
    assert ((cells**2).sum(axis=0) % (2**61 - 1)).tolist() == expected["squares"]
