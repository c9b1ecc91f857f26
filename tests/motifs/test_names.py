"""Canonical codes, and the names that rest on them."""

import pickle
from itertools import permutations

import igraph
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import form_of_motif, random_graph

import minfer_ig as mi
from minfer_ig.graphs.codes import encode, encode_types, pairs_of
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.graphs.type_names import type_name
from minfer_ig.motifs.alignment import align
from minfer_ig.motifs.canonical import least_code, new_search

NEW_FAMILIES = [
    ("undirected", 6, None, 112),
    ("signed-directed", 3, None, 132),
    ("undirected", 3, "abc", 28),  # 3 × 6 wedges and 10 triangles
    ("undirected", 4, "ab", 50),
    ("directed", 3, "ab", 86),
]


@given(st.sampled_from(list(KINDS.values())), st.data())
def test_the_search_finds_the_least_code_and_an_order_that_gives_it(kind, data):
    size = data.draw(st.sampled_from(kind.sizes[:4]))
    few = data.draw(st.lists(st.sampled_from((0, *kind.labels)), min_size=1, max_size=3))
    labels = {pair: data.draw(st.sampled_from(few)) for pair in pairs_of(size)}
    types = [data.draw(st.sampled_from([0, 0, 31])) * (size < 6) for _ in range(size)]

    def moved(to):
        edges = (((to[a], to[b]), label) for (a, b), label in labels.items())
        return encode(kind, edges) | encode_types(types[to.index(index)] for index in range(size))

    search = new_search(kind, size)
    least = least_code(moved(list(range(size))), search)
    assert least == min(map(moved, permutations(range(size))))
    assert least == moved(np.argsort(search.vertex_at).tolist())


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "size", "types", "motifs"), NEW_FAMILIES)
def test_a_family_of_up_to_500_is_complete_with_its_matrices(kind, size, types, motifs):
    for unit in ["pair", "bucket", *["arc"] * KINDS[kind].directed]:
        family = mi.family(kind, size, unit=unit, types=types and list(types))
        assert family.complete
        assert pickle.loads(pickle.dumps(family)) is family
        assert not np.tril(family.phi, -1).any()
        np.testing.assert_allclose(
            family.matrix(0.75) @ family.inverse(0.75), np.eye(motifs), atol=1e-8
        )
    assert len(set(map(form_of_motif, family))) == len(set(family.names)) == motifs
    assert isinstance(family.P_inv, sympy.ImmutableMatrix)


@pytest.mark.parametrize(
    ("kind", "size", "types"),
    [
        ("undirected", 7, None),
        ("signed", 5, None),
        ("directed", 5, None),
        ("undirected", 3, range(9)),
    ],
)
def test_a_larger_family_is_not_listed(kind, size, types):
    with pytest.raises(mi.InputError, match="more than 500"):
        mi.family(kind, size, types=types)


@pytest.mark.parametrize(
    ("x_y", "y_z", "x_z", "alias"),
    [
        (1, 1, 1, "coherent type 1"),
        (-1, 1, -1, "coherent type 2"),
        (1, -1, -1, "coherent type 3"),
        (-1, -1, 1, "coherent type 4"),
        (1, -1, 1, "incoherent type 1"),
        (-1, -1, -1, "incoherent type 2"),
        (1, 1, -1, "incoherent type 3"),
        (-1, 1, 1, "incoherent type 4"),
    ],
)
def test_the_signed_feed_forward_loops_are_mangan_and_alons(x_y, y_z, x_z, alias):
    census = mi.count([("Y", "Z", y_z), ("X", "Z", x_z), ("X", "Y", x_y)], kind="signed-directed")
    assert census[alias] == census[f"{alias[0]}{alias[-1]}-FFL"] == 1


def test_names_may_never_change():
    def name(edges, size, **options):
        census = mi.count(edges, size, **options)
        return census.family.names[np.argmax(census.counts)]

    star = [(0, leaf) for leaf in range(1, 6)]
    assert name(star[:4], 5, kind="directed") == f"id{0b11110}"
    assert name([*star, (1, 2)], 6) == f"u6-{0b00001_0001_001_11_1}"
    assert name([(*edge, edge[1] - 2.5) for edge in star], 6, kind="signed") == "5-leaf star +++--"
    assert name([(0, 1, -1), (2, 0, 1)], 3, kind="signed-directed") == "021C -+"
    assert name(star[:2], 3, types={0: "b", 1: 10, 2: 9}) == "wedge [b, 9, 10]"
    assert mi.family("undirected", 6).names[:3] == ("5-leaf star", "u6-1101", "u6-1109")


@given(st.lists(st.text().map(type_name).filter(bool), min_size=1, max_size=2, unique=True))
def test_any_text_can_be_a_type(types):
    family = mi.family("undirected", 3, types=types)
    assert [family.index(name) for name in family.names] == list(range(len(family)))
    assert {value for motif in family for value in motif.graph.vs["type"]} == set(types)


def test_names_and_order_do_not_depend_on_what_else_occurs():
    censuses = []
    for seed, letters in enumerate(["ac", "abc", "cd"]):
        graph = random_graph("directed", 12, 0.3, seed)
        censuses.append(mi.count(graph, 4, types=dict(enumerate(letters * 6))))
    union, rows = align([(census.family, census.counts) for census in censuses])
    assert union.types == tuple("abcd")
    for census, row in zip(censuses, rows, strict=True):
        assert tuple(np.array(union.names)[row > 0]) == census.family.names
        assert row[row > 0].tolist() == census.counts.tolist()
        assert union[census.family.motifs[0]] == census.family.motifs[0]


def test_wrong_keys_among_typed_motifs_are_explained():
    family = mi.family("undirected", 3, types=["E", "I"])
    assert family["G1 [I, I, E]"].name == "wedge [I, E, I]"
    for key, message in (
        ("wedge", r"as in 'wedge \[E, E, E\]'"),
        ("wedge [E, E, X]", "No vertex has the type 'X'"),
        ("wedge [E, E]", "not among"),
        (igraph.Graph.Full(3), "vertex attribute 'type'"),
    ):
        with pytest.raises(mi.InputError, match=message):
            family.index(key)
    with pytest.raises(mi.InputError, match="pass types="):
        mi.family("undirected", 3).index("wedge [E, E, E]")


def test_an_id_and_a_small_graph_keep_their_released_meaning():
    star = igraph.Graph.Star(5, mode="out")
    star.es["sign"] = [1, 1, -1, -1]
    assert not list(mi.instances(star, "id30"))
    assert len(list(mi.instances(star, "id30", size=5))) == 1
    motif = star.induced_subgraph([0, 1, 2])
    with pytest.warns(mi.SampleWarning, match="signs of the motif's arcs were ignored"):
        assert len(list(mi.instances(star, motif))) == 6
    assert len(list(mi.instances(star, motif, kind="signed-directed"))) == 1


def test_signs_and_types_of_a_small_graph_are_never_dropped_in_silence():
    club = igraph.Graph.Famous("Zachary")
    census = mi.count(club)
    for elements, name, words in (("vs", "type", "types"), ("es", "sign", "signs")):
        triangle = igraph.Graph.Full(3)
        getattr(triangle, elements)[name] = 1
        with pytest.warns(mi.SampleWarning, match=f"The {words} of the motif's"):
            assert census[triangle] == 45


def test_a_name_of_another_kind_points_to_that_kind():
    with pytest.raises(mi.InputError, match="use kind='signed-directed'"):
        mi.family("directed", 3)["I1-FFL"]


def test_a_motif_that_a_large_family_does_not_list_has_no_top_vertices():
    ring = igraph.Graph.Ring(9)
    clique = mi.count(ring, 7).family["7-clique"]
    assert clique.top_vertices(mi.vertex_counts(ring, 7)).vertices == ()
    with pytest.raises(mi.InputError, match="no column '7-clique'"):
        clique.top_vertices(mi.vertex_counts(ring, 4))
