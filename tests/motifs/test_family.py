import csv
import pickle

import igraph
import pytest
from oracles import FAMILIES

import minfer_ig as mi


@pytest.mark.parametrize(
    ("key", "motifs"), list(zip(FAMILIES, [2, 6, 21, 13, 199, 7, 53], strict=True))
)
def test_a_family_holds_each_connected_class_once(key, motifs):
    family = mi.family(*key)
    assert len(family.motifs) == len(set(family.names)) == motifs
    for index, motif in enumerate(family.motifs):
        graph = motif.graph
        assert graph.is_connected(mode="weak")
        assert motif.isoclass == (None if key[0] == "signed" else graph.isoclass())
        turned = graph.permute_vertices([*range(1, key[1]), 0])
        for spelling in (motif, motif.name, *motif.aliases, turned):
            assert family.index(spelling) == index


def test_names_and_order_match_the_reference(shared):
    indices = {}
    with open(shared / "motifs.csv", newline="") as file:
        for row in csv.DictReader(file):
            family = mi.family(row["kind"], int(row["size"]))
            words = row["edges"].split()
            graph = igraph.Graph([(int(u), int(v)) for u, _, v in words], directed=">" in words[0])
            graph.es["sign"] = [-1 if word[1] == "-" else 1 for word in words]
            motif = family.motifs[family.index(graph)]
            assert (motif.name, ";".join(motif.aliases)) == (row["name"], row["aliases"])
            assert str(motif.isoclass or "") == row["isoclass"]
            assert str(motif.paper_id or "") == row["paper_id"]
            indices.setdefault(family, []).append(family.index(graph))
    assert len(indices) == 6
    assert all(order == sorted(order) for order in indices.values())


def test_systematic_names_are_stable():
    directed, signed = mi.family("directed", 4).names, mi.family("signed", 4).names
    assert directed[:4] == ("id14", "id28", "id74", "id76")
    assert directed[-1] == f"id{0b0111_1011_1101_1110}"
    assert signed[:3] == ("4-path +++", "4-path ++-", "4-path +-+")
    assert {"4-cycle ++--", "4-cycle +-+-", "paw +++-"} <= set(signed)


def test_a_family_is_cached_and_its_graphs_are_copies():
    family = mi.family("undirected", 3)
    assert pickle.loads(pickle.dumps(family)) is family is mi.family("undirected", 3, unit="pair")
    family.motifs[1].graph.delete_edges([0])
    assert family.motifs[1].graph.ecount() == 3


@pytest.mark.parametrize(
    ("kind", "size"), [("undirected", 2), ("undirected", 9), ("directed", 7), ("signed", "3")]
)
def test_a_size_that_is_not_offered_lists_those_that_are(kind, size):
    with pytest.raises(ValueError, match="undirected, 3 to 8; directed, 3 to 6"):
        mi.family(kind, size)


def test_wrong_kinds_units_and_keys_are_explained():
    with pytest.raises(ValueError, match="'undirected', 'directed', 'signed'"):
        mi.family("weighted", 3)
    with pytest.raises(ValueError, match="directed motifs only"):
        mi.family("signed", 3, unit="arc")
    with pytest.raises(ValueError, match="'triangle'"):
        mi.family("undirected", 3).index("triangel")
    with pytest.raises(ValueError, match="connected"):
        mi.family("undirected", 3).index(igraph.Graph(3, [(0, 1)]))


@pytest.mark.parametrize("option", ["types", "edge_types"])
def test_too_many_motifs_of_three_nodes_lead_to_no_smaller_size(option):
    graph = igraph.Graph.Ring(8, directed=True)
    graph.vs["type"] = graph.es["type"] = list("abcdefgh" if option == "types" else "ab" * 4)
    sample = {"p": 1, "unit": "pair"}
    for refused in (
        lambda: mi.infer(graph, **sample, **{option: "type"}),
        lambda: mi.count(graph, **{option: "type"}).family.phi,
    ):
        with pytest.raises(mi.InputError, match=rf"leave out {option}=\.$"):
            refused()
    assert mi.infer(graph, **sample)["021C"] == 8
