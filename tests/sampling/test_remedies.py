"""Each message that names a remedy is provoked, and then its remedy is followed."""

import re
from functools import partial

import igraph
import pytest

import minfer_ig as mi

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

GRAPH = igraph.Graph.Lattice([60], nei=3)
ARCS = GRAPH.as_directed()


def taken(graph, unit):
    return mi.sample_edges(graph, 0.5, unit=unit, rng=1)


def refusal(call, *arguments, **options):
    with pytest.raises(mi.InputError) as error:
        call(*arguments, **options)
    return str(error.value)


@pytest.mark.parametrize(
    ("call", "wrong", "remedy"),
    [
        (partial(mi.infer, taken(ARCS, "arc")), {"kind": "undirected"}, {"kind": "directed"}),
        (partial(mi.infer, taken(ARCS, "event")), {}, {"kind": "undirected"}),
        (partial(mi.infer, GRAPH), {}, {"p": 0.1}),
        (partial(mi.infer, ARCS, p=0.5), {}, {"unit": "pair"}),
        (partial(mi.infer, ARCS, p=0.5), {}, {"unit": "arc"}),
        (partial(mi.infer, ARCS, p=0.5), {}, {"unit": "vertex"}),
        (partial(mi.significance, GRAPH, p=0.5, nulls=3), {}, {"unit": "vertex"}),
        (partial(mi.sample_edges, GRAPH, 0.5), {"unit": "arc"}, {"unit": "pair"}),
        (partial(mi.sample_edges, GRAPH, unit="bucket"), {"p": 0.3}, {"p": 0.3333}),
        (partial(mi.sample_edges, GRAPH, unit="bucket"), {"p": 1e-30}, {"p": 9.095e-13}),
        (partial(mi.sample_edges, taken(ARCS, "arc"), 0.5), {}, {"unit": "arc"}),
        (partial(mi.sample_edges, taken(GRAPH, "event"), 0.5), {}, {"unit": "event"}),
    ],
)
def test_an_option_that_is_named_works(call, wrong, remedy):
    ((name, value),) = remedy.items()
    assert f"{name}={value!r}" in refusal(call, **wrong)
    call(**wrong | remedy)


@pytest.mark.parametrize(
    ("unit", "call"),
    [
        ("pair", partial(mi.significance, nulls=3)),
        ("event", partial(mi.significance, nulls=3)),
        ("event", mi.orbits),
        ("pair", partial(mi.vertex_counts, size=7)),
    ],
)
def test_buckets_serve_where_they_are_advised(unit, call):
    assert "unit='bucket'" in refusal(call, taken(GRAPH, unit))
    call(taken(GRAPH, "bucket"))


@pytest.mark.parametrize("option", [{"p": 0.25}, {"unit": "vertex"}])
def test_an_option_that_contradicts_the_record_can_be_left_out(option):
    sample = taken(GRAPH, "bucket")
    assert f"leave out {next(iter(option))}=" in refusal(mi.infer, sample, **option)
    assert mi.infer(sample).p == 0.5


def test_the_warning_on_repeats_leads_to_events():
    log = taken(igraph.Graph(GRAPH.get_edgelist() * 3, directed=True), "event").get_edgelist()
    (warning,) = (note for note in mi.infer(log, p=0.5).warnings if "more than once" in note)
    assert "unit='event' and kind='undirected'" in warning and ". If its rows were" in warning
    followed = mi.infer(log, p=0.5, unit="event", kind="undirected")
    assert not any("more than once" in note for note in followed.notes)
    assert followed["triangle"] == pytest.approx(len(GRAPH.list_triangles()), rel=0.5)


def test_a_record_can_be_completed_as_the_errors_say(tmp_path):
    graph, path = ARCS.copy(), tmp_path / "s.tsv"
    assert "set graph['sampling_p']" in refusal(mi.write_sample, graph, path)
    graph["sampling_p"] = 0.5
    assert "set graph['sampling_unit']" in refusal(mi.write_sample, graph, path)
    assert "set graph['sampling_unit']" in refusal(mi.sample_edges, graph, 0.5)
    graph["sampling_unit"] = "pair"
    for names in (["same"], [None]):
        graph.vs["name"] = names
        assert "delete the vertex attribute 'name'" in refusal(mi.write_sample, graph, path)
    del graph.vs["name"]
    mi.write_sample(mi.sample_edges(graph, 0.5), path)
    assert mi.read_graph(path)["sampling_p"] == 0.25


def test_what_sample_file_refuses_is_done_as_it_says(flows_file, tmp_path):
    path, sample = tmp_path / "s.tsv", mi.sample_file(flows_file, 0.5)
    del sample["sampling_seeds"]
    mi.write_sample(sample, path)
    sample["sampling_seeds"] = re.search(r"add '(.*?)'", refusal(mi.sample_file, path, 0.25))[1]
    mi.write_sample(sample, path)
    assert mi.sample_file(path, 0.25).ecount() == mi.sample_file(flows_file, 0.25).ecount()
    sample.vs["name"] = [f"v{name}" for name in sample.vs["name"]]
    mi.write_sample(sample, path)
    assert "Use sample_edges" in refusal(mi.sample_file, path, 0.5)
    assert mi.sample_edges(path, 0.5)["sampling_p"] == 0.25
    for unit in ("arc", "event"):
        mi.write_sample(taken(ARCS, unit), path)
        assert f"with sample_edges and unit='{unit}'" in refusal(mi.sample_file, path, 0.5)
        assert mi.sample_edges(path, 0.5, unit=unit)["sampling_p"] == 0.25


def test_a_saved_note_stays_in_print_unless_it_is_advice(tmp_path):
    sample = taken(GRAPH, "bucket")
    sample["minfer_notes"] = ["Only the core k=1 was kept.", "For arcs, pass directed=True."]
    mi.write_sample(sample, tmp_path / "s.tsv")
    printed = mi.count(tmp_path / "s.tsv").to_latex()
    assert "Only the core" in printed and "For arcs" not in printed
