import igraph
import numpy as np
import pytest

import minfer_ig as mi
from minfer_ig.display import galleries

KARATE = igraph.Graph.Famous("Zachary")


@pytest.fixture
def scenes(monkeypatch):
    """What plot_instances gives to be drawn."""
    monkeypatch.setattr(galleries, "surroundings", lambda ax, scenes, *rest: scenes)
    return mi.plot_instances


def ties_of(graph, members, neighbours):
    """Each neighbour as its type and its signed arcs to and from the members."""

    def arcs(vertex):
        ends = [(m, vertex) for m in members] + [(vertex, m) for m in members]
        return [graph.es[e]["sign"] if e >= 0 else 0 for e in graph.get_eids(ends, error=False)]

    return sorted((graph.vs[vertex]["type"], arcs(vertex)) for vertex in neighbours)


def test_the_picture_is_of_the_instances_and_their_true_neighbours(scenes):
    rng = np.random.default_rng(1)
    graph = igraph.Graph.Adjacency(rng.random((14, 14)) < 0.3).simplify()
    graph.es["sign"] = rng.choice([-1, 1], graph.ecount()).tolist()
    graph.vs["type"] = rng.choice(["E", "I"], 14).tolist()
    options = {"kind": "signed-directed", "types": "type"}
    census = mi.count(graph, 3, **options)
    for motif in np.array(census.family.motifs)[census.counts > 0][::10]:
        drawn, found = (
            scenes(graph, motif, **options),
            mi.instances(graph, motif, limit=6, **options),
        )
        for scene, members in zip(drawn, found, strict=True):
            assert scene.names == list(map(str, members))
            ties = scene.surroundings
            seen = igraph.Graph(ties.size, ties.edges, True, edge_attrs={"sign": ties.signs})
            seen.vs["type"] = [name for _, name in ties.types]
            around = set().union(*graph.neighborhood(members)) - set(members)
            assert ties_of(seen, range(3), range(3, ties.size)) == ties_of(graph, members, around)


def test_a_hub_shows_a_few_of_its_neighbours_and_leaves_room_for_the_others(scenes):
    graph = igraph.Graph.Star(100_000)
    graph.add_vertices(1)
    graph.add_edges([(1, 2), (2, 100_000)])
    (scene,) = scenes(graph, "triangle")
    assert scene.caption == "12 of 99,998 neighbours"
    assert sum(scene.names.index("2") in edge for edge in scene.ties.edges) == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("motif", "limit", "title"),
    [
        ("triangle", 6, "triangle: the first 6 instances"),
        ("5-clique", None, "5-clique: both instances"),
        ("8-clique", 6, "8-clique: no instance"),
    ],
)
def test_the_title_says_how_many_there_are(printed, motif, limit, title):
    ax = printed(lambda: KARATE.minfer.plot_instances(motif, limit=limit))
    assert ax.get_title("left") == title


def test_long_ids_stand_below_and_stay_text(printed):
    graph = igraph.Graph.Full(3)
    graph.vs["name"] = ["$unclosed_{", "a long name indeed", "x" * 500]
    ax = printed(lambda: mi.plot_instances(graph, "triangle"))
    assert all(name in ax.texts[0].get_text() for name in graph.vs["name"][:2])


def test_a_sample_is_named_as_one(ax):
    sample = mi.sample_edges(KARATE, 0.5, rng=1)
    assert mi.plot_instances(sample, "wedge", ax=ax) is ax
    assert "in a sample at p = 0.5" in ax.get_title("left")


@pytest.mark.parametrize("options", [{"limit": 0}, {"color": "reddish"}, {"ax": 1}])
def test_a_bad_option_is_named(options):
    with pytest.raises(mi.InputError, match=next(iter(options))):
        mi.plot_instances(KARATE, "triangle", **options)
