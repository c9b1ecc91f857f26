"""What edge types, `both_ways` and a threshold mean for all that is done with the graph."""

import csv
import io
import warnings

import igraph
import networkx as nx
import pandas as pd
import pytest

import minfer_ig as mi
from minfer_ig.approximation.rounds import spooling
from minfer_ig.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

CLUB = igraph.Graph.Famous("Zachary").get_edgelist()
ONCE = [(f"v{u}", f"v{v}", "ce"[n % 2], 1 + n % 7) for n, (u, v) in enumerate(CLUB)]
TYPED = {"edge_types": "syn", "both_ways": "e"}
HEAVY = {"weight": "n", "min_weight": 5}


def saved(path, rows):
    pd.DataFrame(rows, columns=["pre", "post", "syn", "n"]).to_csv(path, index=False)
    return str(path)


def mirrored(rows, types):
    return rows + [(v, u, kind, n) for u, v, kind, n in rows if kind in types]


def doubts(call, *args, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(*args, **options)
    return " ".join(str(warning.message) for warning in caught)


@pytest.fixture
def once(tmp_path):
    return saved(tmp_path / "once.csv", ONCE)


DOORS = {
    "read_graph": mi.read_graph,
    "table": lambda path, **options: mi.read_graph(pd.read_csv(path), **options),
    "sample_file": lambda path, **options: mi.count(mi.sample_file(path, 1, **options)),
    "approximate": mi.approximate,
}


@pytest.mark.parametrize("door", DOORS.values(), ids=DOORS)
@pytest.mark.parametrize(("types", "options"), [("e", TYPED), ("ce", {})])
def test_rows_listed_both_ways_are_warned_of(door, types, options, once, tmp_path):
    twice = saved(tmp_path / "twice.csv", mirrored(ONCE, types))
    assert "listed both ways" in doubts(door, twice, **options, **HEAVY)
    assert "listed both ways" not in doubts(door, once, **options, **HEAVY)
    assert "listed both ways" not in doubts(door, twice, directed=True, **HEAVY)


def test_the_remedies_for_rows_listed_both_ways(once, tmp_path):
    def counts(path, **options):
        graph = mi.read_graph(path, **HEAVY | options)
        return list(mi.count(graph, edge_types=options.get("edge_types")).counts)

    twice = saved(tmp_path / "twice.csv", mirrored(ONCE, "e"))
    assert "out of both_ways=" in doubts(counts, twice, **TYPED)
    assert counts(twice, edge_types="syn", directed=True) == counts(once, **TYPED)
    twice = saved(tmp_path / "twice.csv", mirrored(ONCE, "ce"))
    assert "double min_weight=" in doubts(counts, twice)
    assert counts(twice, min_weight=10) == counts(once) != counts(twice)


@pytest.mark.slow
def test_rounds_warn_of_a_mirrored_type_that_some_shards_lack(tmp_path, monkeypatch):
    monkeypatch.setattr(spooling, "MIN_ROWS_HELD", 10)
    monkeypatch.setattr(spooling.DiskStore, "chunk_rows", 20)
    rows = [(u, v, "c", 9) for u, v, *_ in ONCE] + mirrored([("v1", "v9", "e", 3)], "e")
    path = saved(tmp_path / "rare.csv", rows)
    result = mi.approximate(path, max_edges=30, rounds=2, rng=1, **TYPED, **HEAVY)
    assert result.rounds == 2
    assert sum("type 'e' are listed both ways" in note for note in result.warnings) == 1


def test_a_sample_of_events_has_no_threshold(tmp_path, capsys):
    log = saved(tmp_path / "log.csv", [row for row in ONCE for _ in range(row[3])])
    heavy = mi.read_graph(log, min_weight=2)
    with pytest.raises(mi.InputError, match="without min_weight="):
        mi.infer(heavy, p=0.5, unit="event")
    assert main(["infer", log, "--min-weight", "2", "-p", "0.5", "--unit", "event"]) == 1
    assert "without --min-weight" in capsys.readouterr().err
    sample = mi.sample_edges(heavy, 0.5, unit="event", rng=1)  # the threshold came first
    assert mi.infer(sample).p == 0.5
    mi.write_sample(sample, tmp_path / "s.tsv")
    with pytest.raises(mi.InputError, match="without min_weight="):
        mi.infer(mi.read_graph(tmp_path / "s.tsv", min_weight=2))


def test_null_files_go_both_ways_as_the_graph_does(once, tmp_path):
    (folder := tmp_path / "nulls").mkdir()
    paths = [saved(folder / name, ONCE) for name in ("a.csv", "b.csv")]
    graph = mi.read_graph(once, **TYPED)
    for null in (paths, folder, str(folder), f"{folder}/*.csv"):
        result = mi.significance(graph, edge_types="syn", null=null)
        assert result.null_counts.tolist() == [list(result.counts)] * 2
        assert "its nulls" not in " ".join(result.notes)
    with pytest.raises(mi.InputError, match="among its own null graphs"):
        mi.significance(paths[0], null=folder)


def test_nulls_are_compared_type_by_type(once):
    graph = mi.read_graph(once, **TYPED)
    respelt, one_way = graph.copy(), graph.copy()
    respelt.es["type"] = [name.upper() for name in graph.es["type"]]
    arcs = [edge.tuple for edge in graph.es(type="e") if edge.source < edge.target]
    one_way.delete_edges([edge for edge in one_way.es(type="e") if edge.source > edge.target])
    one_way.add_edges([(u, 34) for u, _ in arcs] * bool(one_way.add_vertex("new")), {"type": "e"})
    for null, what in ((respelt, "edges of type 'c'"), (one_way, "mutual pairs of type 'e'")):
        said = doubts(mi.significance, graph, edge_types="type", null=[null])
        assert f"39 {what} and its nulls 0" in said


def test_types_are_remembered(once, tmp_path, capsys):
    expected = list(mi.count(mi.read_graph(once, **TYPED), edge_types="type").counts)
    graph, path = mi.read_graph(once, **TYPED), str(tmp_path / "s.tsv")
    assert list(mi.count(graph, edge_types="syn").counts) == expected
    assert "edge_types='type'" in " ".join(mi.count(graph).notes)
    assert "edge_types" not in " ".join(mi.count(graph, edge_types="type").notes)
    own = igraph.Graph(graph.get_edgelist(), directed=True, edge_attrs={"k": graph.es["type"]})
    samples = [mi.sample_file(once, 1, **TYPED), mi.sample_edges(graph, 1)]
    for sample in (*samples, mi.sample_edges(own, 1, edge_types="k")):
        mi.write_sample(sample, path)
        assert list(mi.count(path, edge_types="type").counts) == expected
    assert main(["infer", path]) == 0
    assert "--edge-types type" in capsys.readouterr().out
    own.es["type"] = own.es["k"]
    for sample in (mi.sample_edges(own, 1), mi.sample_edges(graph, 1, unit="arc")):
        mi.write_sample(sample, path)
        assert "type" not in mi.read_graph(path).es.attributes()


def test_the_meaning_in_a_csv_has_the_threshold(once, tmp_path):
    def meanings(result):
        return [row["meaning"] for row in csv.DictReader(io.StringIO(result.to_csv()))]

    graph, said = mi.read_graph(once, **HEAVY), "total weight of at least 5"
    mi.write_sample(mi.sample_file(once, 0.9, **HEAVY), tmp_path / "s.tsv")
    results = mi.count(graph), mi.infer(tmp_path / "s.tsv"), mi.approximate(once, **HEAVY)
    for result in (*results, mi.significance(graph, nulls=3, rng=1)):
        assert [said in text for text in meanings(result)] == [True, True]
    both = mi.compare({"heavy": mi.count(graph), "all": mi.count(once)})
    assert [said in text for text in meanings(both)] == [True, True, False, False]


def test_a_graph_is_given_a_threshold_through_its_table():
    graph = nx.MultiDiGraph([(u, v, {"n": n}) for u, v, _, n in ONCE])
    with pytest.raises(mi.InputError, match=r"to_pandas_edgelist.*directed=True"):
        mi.read_graph(graph, **HEAVY)
    heavy = mi.read_graph(nx.to_pandas_edgelist(graph), directed=True, **HEAVY)
    assert heavy.ecount() == sum(n >= 5 for *_, n in ONCE)


def test_the_commands_remedies(once, capsys):
    options = ["--edge-types", "syn", "--both-ways", "e"]
    assert main(["count", *options, once]) == 2
    assert "Put FILE before" in capsys.readouterr().err
    assert main(["orbits", once, *options, "--size", "3"]) == 1
    said = capsys.readouterr().err
    assert "use minfer vertices" in said and "smaller" not in said
    assert main(["vertices", once, *options, "--motif", "030T (c)"]) == 0
    assert main(["orbits", once, "--directed", "--size", "3"]) == 0


def test_a_note_says_which_function_takes_its_option(tmp_path, capsys):
    (path := tmp_path / "g.csv").write_text(
        "x,y,z\n" + "".join(f"v{u},v{v},v{u // 2}\n" for u, v in CLUB)
    )
    notes = [note for note in mi.count(path).warnings if "source=" in note]
    assert notes and all("read_graph" in note for note in notes)
    assert {*notes} <= {*mi.read_graph(path)["minfer_notes"]}
    assert main(["count", str(path)]) == 0
    assert "read_graph" not in "".join(capsys.readouterr())
