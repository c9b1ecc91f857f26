import csv
import io
import os
from pathlib import Path

import igraph
import numpy as np
import pytest
from edge_rows import named, pairs, signed
from hypothesis import given
from hypothesis import strategies as st

import minfer_ig as mi
from minfer_ig.messages import WarningNote

# Every release must open these files. They may never be written anew.
PINNED = Path(__file__).with_name("version-1.tsv")
PINNED_2 = Path(__file__).with_name("version-2.tsv")


@pytest.fixture
def sample():
    return mi.sample_edges(igraph.Graph.Famous("Zachary"), 0.6, rng=1)


def test_version_1_opens_and_is_what_is_written(tmp_path):
    graph = mi.read_graph(PINNED)
    assert named(graph) == [
        ("#tag", "two\nlines"),
        ("007", "NA"),
        ("NA", "007"),
        ("a\tb", 'Zoë says "hi"'),
    ]
    assert graph.es["sign"] == [1, -1, 1, 0]
    assert (graph["sampling_p"], graph["sampling_unit"]) == (0.25, "pair")
    graph["minfer_notes"] = graph["minfer_notes"][:1]
    mi.write_sample(graph, tmp_path / "again.tsv")
    assert (tmp_path / "again.tsv").read_text("utf-8") == PINNED.read_text("utf-8")


def test_a_later_version_is_refused():
    for rest in ("# p: 0.5\nsource\ttarget\n", "# all is new\n"):
        with pytest.raises(mi.InputError, match=r"version 4.*upgrade"):
            mi.read_graph(io.BytesIO(f"# minfer-ig sample\n# version: 4\n{rest}".encode()))


NAMES = st.text(max_size=5) | st.text("#\"\\\t\n\r \xa0\ufeff\0\x1a{'}%NA07", max_size=4)


@given(st.lists(NAMES, min_size=2, max_size=6, unique=True), st.floats(1e-9, 1))
def test_any_name_and_rate_come_back(tmp_path_factory, names, p):
    graph = igraph.Graph.Ring(len(names), directed=True)
    graph.vs["name"], graph["sampling_p"], graph["sampling_unit"] = names, p, "arc"
    path = tmp_path_factory.mktemp("sample") / "s.tsv"
    mi.write_sample(graph, path)
    back = mi.read_graph(path)
    assert (named(back), back["sampling_p"], back["sampling_unit"]) == (named(graph), p, "arc")


@pytest.mark.parametrize("name", ["s.tsv", "s.csv.gz", "s.bz2", "s.xz", "s.sif"])
def test_infer_takes_p_from_the_file_and_refuses_another(tmp_path, sample, name):
    mi.write_sample(sample, tmp_path / name)
    assert mi.infer(tmp_path / name).counts.tolist() == mi.infer(sample).counts.tolist()
    with pytest.raises(mi.InputError, match=r"p=0\.5.*p=0\.6"):
        mi.infer(tmp_path / name, p=0.5)


def test_a_sample_cut_anywhere_is_noticed():
    whole = PINNED.read_bytes().rstrip()
    for length in range(len(whole)):
        with pytest.raises(mi.InputError):
            mi.read_graph(io.BytesIO(whole[:length]))


@pytest.mark.parametrize(
    "alter",
    [
        lambda text: text.replace("007\tNA\t1\n", ""),
        lambda text: text + text,
        lambda text: "1\t2\t1\n" * 2000 + text,
        lambda text: "A title\n" + text,
        lambda text: text.replace("# p: 0.25\n", ""),
        lambda text: text.replace("0.25", "25"),
    ],
)
def test_an_altered_sample_is_not_read_as_a_plain_list(alter):
    with pytest.raises(mi.InputError):
        mi.read_graph(io.BytesIO(alter(PINNED.read_text("utf-8")).encode()), format="edgelist")


def test_a_trip_through_windows_does_no_harm():
    content = PINNED.read_text("utf-8").replace("\n", "\r\n").encode("utf-16")
    assert named(mi.read_graph(io.BytesIO(content))) == named(mi.read_graph(PINNED))


def test_weights_are_saved_as_signs(tmp_path):
    graph = igraph.Graph([(0, 1), (1, 2)], edge_attrs={"weight": [0.5, -3], "mood": ["-", "+"]})
    sample = mi.sample_edges(graph, 1)
    for sign, expected in ((None, [1, -1]), ("mood", [-1, 1])):
        mi.write_sample(sample, tmp_path / "s.tsv", sign=sign)
        assert list(signed(mi.read_graph(tmp_path / "s.tsv")).values()) == expected


def test_an_empty_sample_is_still_a_sample(tmp_path):
    mi.write_sample(mi.sample_edges(igraph.Graph.Ring(3), 1e-6, rng=1), tmp_path / "s.tsv")
    back = mi.read_graph(tmp_path / "s.tsv")
    assert (back.ecount(), back["sampling_p"]) == (0, 1e-6)


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, sample, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "s.tsv").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(mi.InputError, match="No space"):
        mi.write_sample(sample, tmp_path / "s.tsv")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("s.tsv", "old")]


def test_what_could_not_be_read_back_is_not_written(tmp_path):
    graph = igraph.Graph([(0, 1), (1, 2)], directed=True)
    with pytest.raises(mi.InputError, match="no sampling rate"):
        mi.write_sample(graph, tmp_path / "s.tsv")
    graph["sampling_p"] = 0.5
    with pytest.raises(mi.InputError, match="no unit"):
        mi.write_sample(graph, tmp_path / "s.tsv")
    graph["sampling_unit"] = "pair"
    for names in ([7, "7", "x"], ["a", None, "b"]):
        graph.vs["name"] = names
        with pytest.raises(mi.InputError, match="name"):
            mi.write_sample(graph, tmp_path / "s.tsv")
    assert not list(tmp_path.iterdir())


@pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")
def test_version_2_opens_and_is_what_is_written(tmp_path):
    graph = mi.read_graph(PINNED_2)
    assert named(graph) == pairs("ann-dee bob-fay bob-gus cy-eve fay-gus")
    assert (graph["sampling_p"], graph["sampling_unit"]) == (1 / 3, "bucket")
    assert named(mi.sample_file(PINNED_2, 1 / 3, unit="bucket", seed=5)) == named(graph)
    mi.write_sample(graph, tmp_path / "again.tsv")
    assert (tmp_path / "again.tsv").read_text("utf-8") == PINNED_2.read_text("utf-8")


@pytest.mark.parametrize(
    ("unit", "version"), [("pair", 1), ("arc", 1), ("bucket", 2), ("vertex", 2)]
)
def test_each_unit_has_its_version_and_a_warning_stays_one(tmp_path, unit, version):
    sample = mi.sample_edges(igraph.Graph.Full(9, directed=True), 0.5, unit=unit, rng=1)
    sample["minfer_notes"] = ("Plain.", WarningNote("In doubt."))
    with pytest.warns(mi.SampleWarning, match="^In doubt"):
        mi.write_sample(sample, tmp_path / "s.tsv")
        census = mi.count(tmp_path / "s.tsv")
    assert f"# version: {version}\n" in (tmp_path / "s.tsv").read_text()
    assert census.warnings == ("In doubt.",)
    assert "Plain." in census.notes


@pytest.mark.parametrize("separator", ["\t", ",", ";"])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("reads_quotes", [csv.QUOTE_MINIMAL, csv.QUOTE_NONE])
def test_a_sample_that_a_spreadsheet_saved_again(tmp_path, separator, quoting, reads_quotes):
    graph = igraph.Graph.Ring(5, directed=True)
    graph.vs["name"], graph.es["sign"] = ["#tag", "Lee, Ann", 'a "b"', "c;d", "e"], [1, -1]
    graph["sampling_p"], graph["sampling_unit"] = 0.9, "pair"
    graph["minfer_notes"] = ['One, "two"; three.']
    mi.write_sample(graph, tmp_path / "s.tsv")
    lines = (tmp_path / "s.tsv").read_text().splitlines()
    rows = [[*row, "", ""][:3] for row in csv.reader(lines, delimiter="\t", quoting=reads_quotes)]
    resaved = io.StringIO()
    csv.writer(resaved, delimiter=separator, quoting=quoting).writerows(rows)
    back = mi.read_graph(io.BytesIO(resaved.getvalue().encode("utf-8-sig")))
    assert (named(back), signed(back), back["sampling_p"]) == (named(graph), signed(graph), 0.9)
    assert 'One, "two"; three.' in back["minfer_notes"]
    assert any("spreadsheet" in note for note in back["minfer_notes"])


@pytest.mark.parametrize(
    ("unit", "arcs", "kept"),
    [
        ("bucket", None, True),
        ("vertex", "in", True),
        ("bucket", "all", False),
        ("pair", None, False),
    ],
)
def test_two_sides_are_saved_where_the_columns_can_hold_them(tmp_path, unit, arcs, kept):
    graph = igraph.Graph.Full_Bipartite(9, 9, directed=bool(arcs), mode=arcs or "all")
    graph = graph.permute_vertices(np.random.default_rng(1).permutation(18).tolist())
    graph.vs["name"] = list(map(str, range(18)))
    sample = mi.sample_edges(graph, 0.5, unit=unit, rng=1)
    mi.write_sample(sample, tmp_path / "s.tsv")
    back = mi.read_graph(tmp_path / "s.tsv")
    assert named(back) == named(sample)
    assert ("type" in back.vs.attributes()) == kept
    if kept:
        assert (
            len({vertex["type"] == graph.vs[int(vertex["name"])]["type"] for vertex in back.vs})
            == 1
        )


def test_version_3_opens_and_is_what_is_written(tmp_path):
    typed, events = (PINNED.with_name(f"version-3{tail}.tsv") for tail in ("", "-events"))
    graph = mi.read_graph(typed)
    assert named(graph) == [("#tag", "ann"), ("ann", "bob"), ("ann", "bob")]
    assert graph.es["type"] == ["chemical", "gap junction", "two\tcells"]
    assert graph.es["sign"] == [1, -1, 0]
    graph["minfer_notes"] = ["A note."]
    mi.write_sample(graph, tmp_path / "s.tsv", edge_types="type")
    assert (tmp_path / "s.tsv").read_text() == typed.read_text()
    log = mi.read_graph(events)
    assert (log["sampling_unit"], sorted(log.count_multiple())) == ("event", [1, 2, 2])
    mi.write_sample(log, tmp_path / "s.tsv")
    assert (tmp_path / "s.tsv").read_text() == events.read_text()


@pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")
@pytest.mark.parametrize("unit", ["pair", "bucket", "vertex"])
def test_edge_types_go_through_every_sampler_and_the_file(flows, tmp_path, unit):
    path, saved = tmp_path / "typed.csv", tmp_path / "s.tsv"
    rows = [(str(u), str(v), "xy"[sign > 1]) for u, v, sign in flows[:900].tolist()]
    path.write_text("\n".join(map(",".join, [("from", "to", "kind"), *rows])))
    for take in (mi.sample_edges, mi.sample_file):
        sample = take(path, 0.5, unit=unit, edge_types="kind")
        kept = set(map(frozenset, named(sample)))
        expected = igraph.Graph.TupleList(
            [row for row in rows if frozenset(row[:2]) in kept], edge_attrs="kind"
        )
        mi.write_sample(sample, saved, edge_types="type")
        counts = mi.count(expected, edge_types="kind").counts.tolist()
        assert mi.count(saved, edge_types="type").counts.tolist() == counts
        assert mi.count(saved).counts.tolist() == mi.count(expected).counts.tolist()
    assert set(mi.sample_file(saved, 0.25, unit=unit).es["type"]) == {"x", "y"}
    with pytest.raises(mi.InputError, match="pass edge_types='type'"):
        mi.count(saved, edge_types="kind")
    del sample.es["type"]
    mi.write_sample(sample, saved)
    assert "# version: 3" not in saved.read_text()
    with pytest.raises(mi.InputError, match="no edge types: take it, and write it, with edge_t"):
        mi.count(saved, edge_types="type")


@pytest.mark.parametrize("unit", ["arc", "event"])
def test_samples_that_split_a_pair_are_refused_with_edge_types(tmp_path, unit):
    graph = igraph.Graph.Full(5, directed=unit == "arc")
    graph.es["type"] = ["x", "y"]
    sample = mi.sample_edges(graph, 0.9, unit=unit, rng=1)
    for call in (
        lambda: mi.sample_edges(graph, 0.9, unit=unit, edge_types="type"),
        lambda: mi.write_sample(sample, tmp_path / "s.tsv", edge_types="type"),
        lambda: mi.infer(sample, edge_types="type"),
    ):
        with pytest.raises(mi.InputError, match=r"cannot go with edge_types=.*unit='bucket'"):
            call()


def test_an_event_sample_that_was_thresholded_is_not_written_as_a_sample(tmp_path):
    log = [(n % 7, n % 5 + 7) for n in range(200)]
    mi.write_sample(mi.sample_edges(log, 0.5, unit="event", rng=1), tmp_path / "s.tsv")
    with pytest.raises(mi.InputError, match="without min_weight"):
        mi.write_sample(mi.read_graph(tmp_path / "s.tsv", min_weight=2), tmp_path / "t.tsv")
    mi.write_sample(mi.read_graph(tmp_path / "s.tsv"), tmp_path / "t.tsv")
