"""Each error that names a remedy, and that remedy followed."""

import igraph
import pytest

import minfer_ig as mi

KARATE = igraph.Graph.Famous("Zachary")
KARATE.vs["type"] = list("EI") * 17
ARCS = KARATE.as_directed("acyclic")
ARCS.es["sign"] = [1, -1] * 39
LOOP = igraph.Graph([(0, 1), (0, 2), (1, 2)], directed=True, edge_attrs={"sign": [1, 1, 1]})
WEDGE = igraph.Graph([(0, 1), (0, 2)])
TYPED_WEDGE = igraph.Graph([(0, 1), (0, 2)], vertex_attrs={"type": list("EII")})
SAMPLE = mi.sample_edges(KARATE, 0.9, rng=0)


def motif_count(key, graph=KARATE, size=3, **options):
    return mi.count(graph, size, **options)[key]


def first(key, graph=ARCS, **options):
    return next(mi.instances(graph, key, **options))


def matrix(kind="directed", size=4, **options):
    return mi.count(ARCS, size, kind=kind).family.to_latex(**options)


def top(size):
    return mi.family("undirected", 3)["triangle"].top_vertices(mi.vertex_counts(KARATE, size))


@pytest.mark.parametrize(
    ("call", "wrong", "message", "remedy"),
    [
        (motif_count, {"key": "wedge [E, I, I]"}, "pass types=", {"types": "type"}),
        (
            motif_count,
            {"key": "wedge", "types": "type"},
            r"as in 'wedge \[E, E, E\]'",
            {"key": "wedge [E, E, E]"},
        ),
        (
            motif_count,
            {"key": "wedge [E, E, X]", "types": "type"},
            "choose from 'E' and 'I'",
            {"key": "wedge [E, E, I]"},
        ),
        (motif_count, {"key": WEDGE, "types": "type"}, "attribute 'type'", {"key": TYPED_WEDGE}),
        (motif_count, {"key": "triangel"}, "such as 'triangle'", {"key": "triangle"}),
        (motif_count, {"key": WEDGE + 1}, "connected, undirected graph of 3", {"key": WEDGE}),
        (motif_count, {"key": "+-", "graph": ARCS}, "use kind='signed'", {"kind": "signed"}),
        (motif_count, {"key": "6-path", "size": 9}, "undirected, 3 to 8", {"size": 6}),
        (
            motif_count,
            {"key": "id14", "graph": ARCS, "size": 5, "induced": False},
            "smaller size",
            {"size": 4},
        ),
        (first, {"key": "loop"}, "such as 'triangle' or 'bi-fan'", {"key": "bi-fan"}),
        (matrix, {"size": 5}, "smaller size", {"size": 3}),
        (matrix, {"kind": "signed", "order": "paper"}, "order='family'", {"order": "family"}),
        (matrix, {"size": 3, "p": 1e-12}, "1e-09 or more", {"p": 1e-9}),
        (top, {"size": 4}, "for this motif's kind and size", {"size": 3}),
        (mi.orbits, {"graph": SAMPLE, "of": "edges"}, "of='vertices'", {"of": "vertices"}),
        (mi.orbits, {"graph": SAMPLE, "of": "edges"}, "the whole graph", {"graph": KARATE}),
        (mi.orbits, {"graph": ARCS, "size": 5}, "smaller size", {"size": 4}),
        (mi.family, {"kind": "directed", "size": 3, "types": "E"}, "a list", {"types": ["E"]}),
    ],
)
def test_a_changed_option_mends_it(call, wrong, message, remedy):
    with pytest.raises(mi.InputError, match=message):
        call(**wrong)
    call(**wrong | remedy)  # raises no more


def test_a_family_that_is_too_large_is_had_from_a_graph():
    with pytest.raises(mi.InputError, match="count a graph"):
        mi.family("directed", 5)
    with pytest.raises(mi.InputError, match="use vertex_counts"):
        mi.orbits(ARCS, 5)
    assert tuple(mi.vertex_counts(ARCS, 5).columns) == mi.count(ARCS, 5).family.names


@pytest.mark.filterwarnings("error")
def test_what_a_motifs_graph_has_is_matched_when_it_is_asked_for():
    with pytest.warns(mi.SampleWarning, match="use kind='signed-directed'"):
        every_loop = motif_count(LOOP, ARCS)
    assert 0 < motif_count(LOOP, ARCS, kind="signed-directed") < every_loop == 45
    with pytest.warns(mi.SampleWarning, match="give the graph's with types="):
        every_wedge = motif_count(TYPED_WEDGE)
    assert 0 < motif_count(TYPED_WEDGE, types="type") < every_wedge == 393
