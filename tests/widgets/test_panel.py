"""The panel's behaviour, driven through its widgets without a browser."""

import ast
import base64
import doctest
import io
import re
import threading
import warnings
from html import unescape
from pathlib import Path

import igraph
import ipywidgets as widgets
import minfer_widgets
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies
from matplotlib import pyplot
from minfer_widgets import Panel, controls, example, planning, runner, upload

import minfer_ig as mi

KARATE = igraph.Graph.Famous("Zachary")
TRIANGLE = b"source,target\na,b\nb,c\nc,a\n"
PATIENCE = 600


def walk(widget):
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", ()):
            yield from walk(child)


def labels(panel):
    return [w.description for w in walk(panel) if getattr(w, "description", "")]


def control(panel, description):
    """The one visible control whose description starts so."""
    (found,) = (w for w in walk(panel) if getattr(w, "description", "").startswith(description))
    return found


def choose(panel, description, value):
    control(panel, description).value = value
    panel.wait(PATIENCE)


def tabs(panel):
    return next((w for w in walk(panel) if isinstance(w, widgets.ToggleButtons)), None)


def open_tab(panel, title):
    if tabs(panel) is None:
        choose(panel, "More options", True)
    tabs(panel).label = title
    panel.wait(PATIENCE)


def press(panel, description):
    control(panel, description).click()
    return panel.wait(PATIENCE)


def ask(panel, tab, choices=None):
    """Open a tab, set some controls, and press the one button."""
    open_tab(panel, tab)
    for description, value in (choices or {}).items():
        choose(panel, description, value)
    (button,) = (w for w in walk(panel) if getattr(w, "button_style", "") == "primary")
    button.click()
    return panel.wait(PATIENCE)


def html(panel):
    return "".join(w.value for w in walk(panel) if isinstance(w, widgets.HTML))


def text(panel):
    return unescape(re.sub(r"<style>.*?</style>|<[^>]*>", "", html(panel), flags=re.S))


def problem(panel):
    return unescape("".join(re.findall('class="minfer-problem".*?>(.*?)</div>', html(panel), re.S)))


def cautions(panel):
    return unescape(
        " ".join(re.findall('class="minfer-caution".*?>(.*?)</div>', html(panel), re.S))
    )


def rows(panel):
    """The first word of each row's name."""
    names = re.findall(r'<th scope="row">(.*?)</th>', html(panel), re.S)
    bare = (re.sub(r"<svg.*?</svg>|<[^>]*>", " ", name, flags=re.S) for name in names)
    return [unescape(name).split()[0] for name in bare]


def files(panel):
    """The name and the content of each file, by its ending."""
    links = re.findall(r'download="(.*?)" href="data:.*?,(.*?)"', html(panel))
    return {name[-3:]: (name, base64.b64decode(content)) for name, content in links}


def send(panel, name, content, *, chooser="Choose file", size=None, parts=None):
    """Play the browser's part in an upload, up to so many `parts`."""
    if chooser == "Choose file":
        choose(panel, "Data", "upload")
    widget, asked = control(panel, chooser), []
    widget.send = asked.append
    widget._handle_custom_msg({"ticket": name, "name": name, "size": size or len(content)}, [])
    while asked and parts != 0:
        request, parts = asked.pop(), parts and parts - 1
        part = memoryview(content[request["start"] : request["end"]])
        widget._handle_custom_msg({"ticket": name}, [part])
    panel.wait(PATIENCE)


def run_the_python(panel, graph=None):
    assert panel.code in unescape(html(panel))
    variables = {"graph": graph}
    exec(panel.code, variables)
    pyplot.close("all")
    return variables


@pytest.fixture
def held(monkeypatch):
    """Hold the next `mi.count` in mid-air, after `before(progress)`.

    With `deaf`, it never reports progress again.
    """

    class Held:
        entered, released = threading.Event(), threading.Event()
        deaf, thread, finished = False, None, False

        def before(self, progress):
            pass

        def let_go(self):
            self.released.set()
            self.thread.join(PATIENCE)

    state, real = Held(), mi.count

    def count(graph, size, *, progress, **options):
        if state.thread is None:
            state.thread = threading.current_thread()
            state.before(progress)
            state.entered.set()
            state.released.wait(PATIENCE)
            if not state.deaf:
                progress(0.5)
            state.finished = True
        return real(graph, size, **options)

    monkeypatch.setattr(mi, "count", count)
    return state


# The first view, and the answers


def test_it_opens_with_data_size_and_one_button():
    panel = Panel()
    assert labels(panel) == ["Data", "Example", "Nodes in a motif", "More options", "Count"]
    assert tabs(panel) is None and panel.result is None
    choose(panel, "Example", "karate club")
    assert "the whole graph has 34 vertices and 78 edges" in text(panel)
    figures = pyplot.get_fignums()
    assert press(panel, "Count").counts.tolist() == [393, 45]
    assert "What are my exact counts?" in text(panel) and "393" in text(panel)
    assert tabs(panel).label == "Exact counts" and pyplot.get_fignums() == figures


def test_a_program_gets_the_estimate_of_a_pair_sample():
    panel = Panel(KARATE)
    panel.estimate()
    expected = mi.infer(mi.sample_edges(KARATE, 0.3, rng=1))
    assert panel.wait(PATIENCE).counts.tolist() == expected.counts.tolist()
    kept = mi.sample_edges(KARATE, 0.3, rng=1).ecount()
    assert f"kept {kept} of the edges" in text(panel)
    choose(panel, "Data", "example")
    assert (panel.result, panel.code) == (None, "")


@pytest.mark.parametrize("convert", [igraph.Graph.copy, igraph.Graph.to_networkx])
@pytest.mark.parametrize("unit", ["arc", "bucket", "vertex"])
def test_a_recorded_p_and_unit_are_used_and_cannot_be_changed(convert, unit):
    sample = mi.sample_edges(example("regulation"), 0.5, unit=unit, rng=1)
    panel = Panel(convert(sample), background=False)
    assert f"the sample itself has {sample.vcount()} vertices and {sample.ecount()} arcs" in text(
        panel
    )
    result = press(panel, "Estimate")
    assert (result.p, result.family.unit) == (0.5, unit)
    assert not {"It is", "p (share kept)", "What is kept or dropped", "Seed"} & {*labels(panel)}
    assert not {"Exact counts", "Accuracy"} & {*dict(tabs(panel).options)}
    choose(panel, "Data", "example")
    assert "the whole graph has" in text(panel) and "Seed" in labels(panel)


def test_a_directed_sample_needs_its_unit():
    panel = Panel(example("regulation"))
    choose(panel, "It is", False)
    assert press(panel, "Estimate") is None
    assert "arc by arc" in problem(panel)
    choose(panel, "What is", "arc")
    assert not problem(panel)
    assert press(panel, "Estimate").family.unit == "arc"


def test_buckets_are_recommended_and_have_only_valid_rates():
    panel = Panel(KARATE)
    result = ask(panel, "Estimates", {"What is": "bucket", "Buckets": 2})
    assert (result.p, result.family.unit) == (0.5, "bucket")
    assert "use buckets" in text(panel) and "p (share kept)" not in labels(panel)
    choose(panel, "Buckets", 0)
    assert "will not do" in cautions(panel)


def test_significance_takes_a_sample_of_buckets_but_not_one_of_pairs():
    panel = Panel(mi.sample_edges(KARATE, 0.5, rng=1))
    assert ask(panel, "Significance") is None
    assert "bucket" in problem(panel)
    panel = Panel(mi.sample_edges(KARATE, 0.5, unit="bucket", rng=1))
    assert isinstance(ask(panel, "Significance", {"Null graphs keep": ""}), mi.Significance)
    assert "z-scores are the sample's" in text(panel)


@pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")
@pytest.mark.parametrize(
    ("graph", "tab", "choices", "variable"),
    [
        (KARATE, "Exact counts", {"Nodes": 4, "Copies": False}, "census"),
        (KARATE, "Exact counts", {"Nodes": 7}, "census"),
        (None, "Exact counts", {"Example": "neurons", "Kind": "signed-directed"}, "census"),
        (KARATE, "Estimates", {"Seed": 7, "Show": "concentrations", "Shrink": True}, "estimate"),
        (KARATE, "Estimates", {"It is": False, "What is": "vertex", "Level": 0.8}, "estimate"),
        (np.array(KARATE.get_edgelist()), "Estimates", {"Kind": "directed"}, "estimate"),
        (None, "Accuracy", {"Example": "regulation", "What is": "arc", "Samples": 5}, "study"),
        (KARATE, "Significance", {"Nodes": 4, "Bars": "profile"}, "test"),
        (None, "Vertices", {"Example": "neurons", "Vertex types": "cell type"}, "ranking"),
        (KARATE, "Vertices", {"It is": False, "Motif": "wedge"}, "ranking"),
    ],
)
def test_the_python_shown_gives_the_result_shown(graph, tab, choices, variable):
    panel = Panel(graph)
    result = ask(panel, tab, choices)
    assert not problem(panel)
    repeated = run_the_python(panel, graph)[variable]
    pd.testing.assert_frame_equal(repeated.summary(), result.summary())


def test_the_two_sides_can_be_kept_in_the_null_graphs():
    two_mode = igraph.Graph.Full_Bipartite(3, 4)
    del two_mode.vs["type"]
    test = ask(Panel(two_mode), "Significance", {"Null graphs keep": "bipartite"})
    assert not test.null_counts[:, test.family.index("triangle")].any()


def test_types_come_from_an_attribute_or_a_table(tmp_path):
    graph = igraph.Graph.TupleList(["ab", "bc", "ca", "cd"])
    graph.vs["colour"] = ["red", "red", "blue", "blue"]
    table = tmp_path / "vertices.csv"
    table.write_text("id,type\na,red\nb,red\nc,blue\nd,blue\n")
    panel = Panel(graph)
    by_attribute = ask(panel, "Exact counts", {"Vertex types": "colour"}).summary()
    assert sorted(by_attribute["count"][by_attribute["count"] > 0]) == [1, 2]
    assert control(panel, "Nodes").options[-1][1] == mi.sizes(typed=True)["undirected"][-1]
    choose(panel, "Vertex types", controls.TABLE)
    assert "upload the table" in cautions(panel)
    assert ask(panel, "Exact counts", {"Table of": str(table)}).summary().equals(by_attribute)
    assert run_the_python(panel, graph)["census"].summary().equals(by_attribute)
    send(panel, "other.csv", b"id,type\na,x\nb,x\nc,x\nd,y\n", chooser="Upload the table")
    assert not files(panel)
    assert not press(panel, "Count").summary().equals(by_attribute)
    assert "types-other.csv" in files(panel)["csv"][0]


def test_the_plan_sets_pairs_beside_buckets():
    graph = igraph.Graph.Full(3) * 2000
    panel = Panel(graph)
    rates = ask(panel, "What p?", {"Error wanted": 0.1})
    # Each triangle survives on its own, with chance s: the squared error is (1/s − 1) / 2000.
    survival = 1 / (1 + 2000 * 0.1**2)
    assert rates["pair", 0.1]["triangle"] == pytest.approx(survival ** (1 / 3), rel=0.05)
    assert "0.25 (1/4) for buckets" in text(panel)  # √s is 0.218
    assert "What p do I need?" in text(panel) and rows(panel) == ["triangle"]
    assert "<img" in html(panel) and b"needed_p" in files(panel)["csv"][1]
    pd.testing.assert_frame_equal(run_the_python(panel, graph)["rates"], rates)


def test_a_sample_plans_only_for_its_own_unit():
    panel = Panel(mi.sample_edges(KARATE, 0.8, rng=1))
    assert ask(panel, "What p?").columns.unique(0).tolist() == ["pair"]
    assert "only for its own unit" in text(panel)


@given(strategies.floats(1e-6, 1), strategies.sampled_from(["pair", "bucket"]))
def test_a_planned_rate_is_never_rounded_down(rate, unit):
    written = planning.written_rate(unit, rate)
    buckets = re.search(r"1/([\d,]+)", written)
    value = 1 / int(buckets[1].replace(",", "")) if buckets else float(written.split()[0])
    assert rate * (1 - 1e-8) <= value <= 2 * rate


def test_instances_are_listed_and_drawn():
    panel = Panel(KARATE)
    found = ask(panel, "Instances", {"Nodes": 4, "Motif": "4-cycle", "Instances": 3})
    assert [KARATE.subgraph(vertices).degree() for vertices in found] == [[2, 2, 2, 2]] * 3
    assert "<img" in html(panel) and run_the_python(panel, KARATE)["found"] == found


def test_results_are_kept_and_compared_across_graphs_and_settings():
    panel = Panel(KARATE)
    press(panel, "Count")
    assert "Compare" not in dict(tabs(panel).options)
    press(panel, "Keep to compare")
    open_tab(panel, "Compare")
    assert "Tick two results or more" in cautions(panel)
    choose(panel, "Data", "example")
    for seed in (1, 2):
        ask(panel, "Estimates", {"Seed": seed})
        press(panel, "Keep to compare")
    open_tab(panel, "Compare")
    names = ["your graph", *(f"collaboration, p 0.3, unit pair, seed {seed}" for seed in (1, 2))]
    assert list(panel.result.results) == names
    assert panel.result.results["your graph"]["triangle"] == 45
    repeated = run_the_python(panel, KARATE)["comparison"]
    pd.testing.assert_frame_equal(repeated.summary(), panel.result.summary())
    next(w for w in walk(panel) if getattr(w, "description", "") == "Forget").click()
    assert list(panel.wait(PATIENCE).results) == names[1:]
    assert text(panel).count("cannot tell") == 2  # two samples of one graph


def test_two_results_have_a_ratio():
    panel = Panel(igraph.Graph.Star(11))
    press(panel, "Count")
    press(panel, "Keep to compare")
    choose(panel, "Data", "example")
    choose(panel, "Example", "karate club")
    press(panel, "Count")
    press(panel, "Keep to compare")
    open_tab(panel, "Compare")
    assert "wedge0.115exactlower" in text(panel) and "triangle0exactlower" in text(panel)
    ratios = run_the_python(panel, igraph.Graph.Star(11))["ratios"]
    assert ratios["ratio"].tolist() == [45 / 393, 0]


def test_significances_are_compared_only_with_each_other():
    panel = Panel(KARATE)
    press(panel, "Count")
    press(panel, "Keep to compare")
    for seed in (1, 2):
        ask(panel, "Significance", {"Seed": seed})
        press(panel, "Keep to compare")
    open_tab(panel, "Compare")
    assert [type(each) for each in panel.result.results.values()] == [mi.Significance] * 2
    assert files(panel) and not {"Level", "Show"} & {*labels(panel)}


def test_a_long_list_is_sorted_and_filtered_without_counting_again():
    panel = Panel(example("regulation"))
    census = press(panel, "Count")
    counts = census.summary()["count"]
    choose(panel, "Sort by", "commonest")
    assert rows(panel) == counts.sort_values(ascending=False, kind="stable").index.tolist()
    choose(panel, "Sort by", "rarest")
    choose(panel, "Only those", True)
    assert rows(panel) == counts[counts > 0].sort_values(kind="stable").index.tolist()
    choose(panel, "Name contains", "Feed-Forward")
    assert rows(panel) == ["030T"]
    choose(panel, "Name contains", "no such name")
    assert "No motif is left" in problem(panel) and not files(panel)
    choose(panel, "Name contains", "")
    assert not problem(panel) and panel.result is census
    choose(panel, "Kind", "undirected")
    press(panel, "Count")
    assert rows(panel) == ["wedge", "triangle"] and "Sort by" not in labels(panel)


def test_the_matrices_follow_the_settings():
    panel = Panel(KARATE)
    open_tab(panel, "Matrices")
    assert "3p^{2}q" in html(panel)
    choose(panel, "Matrix", True)
    choose(panel, "Entries", True)
    choose(panel, "p ", 0.5)
    assert rb"4 & -12" in files(panel)["tex"][1]
    choose(panel, "Order", "paper")
    choose(panel, "Kind", "signed")
    choose(panel, "Nodes", 4)
    assert "signed 4-node" in html(panel) and "Order" not in labels(panel)
    choose(panel, "Nodes", 5)
    assert problem(panel) and not files(panel)


# Saving, and results that are out of date


def test_files_and_their_names_say_where_they_came_from():
    panel = Panel()
    send(panel, "=june 5%.csv", TRIANGLE)
    ask(panel, "Estimates", {"What is": "bucket", "Buckets": 2, "Seed": 7, "Level": 0.9})
    saved = files(panel)
    stem = "estimates_june-5-.csv_undirected-3-node_p-0.5_unit-bucket_seed-7_level-0.9"
    assert [name for name, _ in saved.values()] == [f"{stem}.{end}" for end in saved]
    row = pd.read_csv(io.BytesIO(saved["csv"][1])).iloc[0]
    assert row[["graph", "p", "unit", "seed", "level"]].tolist() == [
        *("'=june 5%.csv", 0.5, "bucket", 7, 0.9)
    ]
    settings = b"p = 0.5, unit = bucket, seed = 7, level = 0.9"
    assert settings in saved["pdf"][1] and settings in saved["tex"][1]
    assert rb"june 5\%.csv" in saved["tex"][1]
    assert b"/Type3" not in saved["pdf"][1] and b"/FontFile2" in saved["pdf"][1]


def test_a_change_of_view_counts_nothing_and_any_other_stops_the_saving():
    panel = Panel(KARATE)
    result = ask(panel, "Estimates")
    choose(panel, "Level", 0.8)
    assert panel.result is result
    assert "80% interval" in text(panel) and "level-0.8" in files(panel)["csv"][0]
    choose(panel, "p ", 0.5)
    assert "have changed" in cautions(panel)
    assert not files(panel) and "Keep to compare" not in labels(panel)
    choose(panel, "p ", 0.3)
    assert files(panel) and "have changed" not in cautions(panel)


def test_a_result_whose_settings_changed_while_it_ran_cannot_be_saved(held):
    panel = Panel(KARATE)
    control(panel, "Count").click()
    assert held.entered.wait(PATIENCE)
    control(panel, "Nodes").value = 4
    held.let_go()
    assert panel.wait(PATIENCE).family.size == 3
    assert "have changed" in cautions(panel) and not files(panel)


def test_a_stale_result_never_replaces_a_newer_one(held):
    held.deaf = True
    panel = Panel(KARATE)
    panel.estimate()
    assert held.entered.wait(PATIENCE)
    control(panel, "Nodes").value = 4
    newer, shown = press(panel, "Estimate"), html(panel)
    held.let_go()
    assert held.finished and panel.result is newer and newer.family.size == 4
    assert html(panel) == shown


# Long jobs


def test_cancel_stops_the_work(held):
    panel = Panel(KARATE)
    panel.estimate()
    assert held.entered.wait(PATIENCE) and held.thread is not threading.main_thread()
    with pytest.raises(TimeoutError):
        panel.wait(0)
    press(panel, "Cancel")
    held.let_go()
    assert not held.finished and panel.result is None
    assert "Cancelled" in html(panel)
    assert press(panel, "Estimate").family.size == 3


def test_a_running_job_shows_the_time_left_and_its_warnings(held, monkeypatch):
    def before(progress):
        for seconds, share in ((100, 0.1), (160, 0.2)):
            monkeypatch.setattr(runner, "monotonic", lambda seconds=seconds: seconds)
            progress(share)
        warnings.warn("This will be long.", mi.SampleWarning, stacklevel=3)

    held.before = before
    panel = Panel(KARATE)
    control(panel, "Count").click()
    assert held.entered.wait(PATIENCE)
    assert "about 8 minutes left" in text(panel) and "This will be long." in cautions(panel)
    held.let_go()
    assert "minutes left" not in text(panel) and not cautions(panel)


def test_warnings_stand_above_the_table_and_other_threads_keep_theirs():
    panel = Panel(KARATE)
    result = ask(panel, "Estimates", {"Nodes": 5, "p ": 0.2})
    page = unescape(html(panel))
    assert result.warnings and page.index(result.warnings[0][:30]) < page.index("<table")
    with pytest.warns(mi.SampleWarning):
        Panel(KARATE)
        mi.infer(mi.sample_edges(KARATE, 0.2, rng=1), 5).summary()


# Files and uploads


def test_errors_are_sentences_and_go_away_when_corrected(tmp_path):
    panel = Panel(tmp_path / "<b>absent.txt")
    assert "<b>absent.txt" in problem(panel) and "<b>" not in html(panel)
    path = tmp_path / "edges.txt"
    path.write_text("a b\nb c\nc a\nc c\n")
    choose(panel, "Path", f'"{path}"')
    assert "edges.txt: the whole graph has 3 vertices" in text(panel) and "1 loop" in text(panel)
    ask(panel, "Estimates", {"p ": 10})
    assert "“p (share kept): 10.0” is not a sampling probability" in problem(panel)
    choose(panel, "p ", 1)
    assert not problem(panel)
    assert press(panel, "Estimate").counts.tolist() == [0, 1]
    path.write_text("a b\nb c\n")
    assert press(panel, "Estimate").counts.tolist() == [1, 0]


def test_a_remedy_names_a_control_that_is_in_view():
    panel = Panel()
    send(panel, "edges.csv", TRIANGLE)
    assert "From column" not in labels(panel) and text(panel).count("“Kind: directed”") == 1
    choose(panel, "More options", True)
    choose(panel, "From column", "origin")
    choose(panel, "More options", False)
    assert "“From column" in problem(panel) and not re.search(r"\w=|minfer-", problem(panel))
    choose(panel, "From column", "")
    assert not problem(panel)


def test_every_option_of_read_graph_has_a_control():
    options = set(mi.read_graph.__kwdefaults__) - {"progress"}  # the panel has its own bar
    assert [name for name in options if "Python" in controls.spell(name, True)] == []


def test_ids_that_differ_by_case_can_be_one_vertex():
    panel = Panel()
    send(panel, "genes.tsv", b"AaaR\tbbbR\nBbbR\tccc\nAaaR\tccc\n")
    assert "“Ignore case in ids: on”" in text(panel) and "Ignore case in ids" in labels(panel)
    assert ask(panel, "Exact counts", {"Ignore case": True})["triangle"] == 1


def test_a_kind_that_is_kept_from_the_last_graph_is_pointed_out():
    panel = Panel()
    send(panel, "first.csv", TRIANGLE)
    choose(panel, "Kind", "directed")
    assert "kept from the last graph" not in cautions(panel)
    send(panel, "second.csv", TRIANGLE)
    assert "“Kind: directed” was kept from the last graph" in cautions(panel)
    assert press(panel, "Count")["030C"] == 1
    choose(panel, "Kind", "undirected")
    assert "kept from the last graph" not in cautions(panel)


def test_an_upload_comes_in_parts(monkeypatch):
    monkeypatch.setattr(upload, "PART_BYTES", 7)
    panel = Panel()
    content = b'{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [%s]}' % b",".join(
        b'{"source": %d, "target": %d}' % pair for pair in [(1, 2), (2, 3), (3, 1)]
    )
    send(panel, "../d3.json", content)
    assert "d3.json: the whole graph has 3 vertices" in text(panel)
    assert press(panel, "Count")["triangle"] == 1


@pytest.mark.parametrize(
    ("name", "content", "how", "words"),
    [
        ("second.csv", TRIANGLE, {"size": 2 * 10**9}, "the limit is 1,000 MB"),
        ("second.csv", TRIANGLE, {"size": 1000}, "could not read it"),
        ("second.csv", TRIANGLE, {"parts": 0}, "Uploading second.csv"),
        ("second.csv", bytes(range(256)), {}, "second.csv"),
        ("x" * 300, TRIANGLE, {}, "was not uploaded"),
    ],
    ids=["too large", "cut short", "under way", "no graph", "bad name"],
)
def test_a_failed_upload_leaves_nothing_to_estimate(name, content, how, words):
    panel = Panel()
    send(panel, "first.csv", TRIANGLE)
    send(panel, name, content, **how)
    panel.estimate()
    assert panel.wait(PATIENCE) is None
    assert words in text(panel) and "first.csv" not in text(panel)
    send(panel, "third.csv", TRIANGLE)
    assert not problem(panel)


def test_the_users_names_stay_text():
    panel = Panel()
    send(panel, "<b>.csv", b"source,target\n<b>x</b>,=1+1\n=1+1,$x$\n$x$,<b>x</b>\n")
    assert ask(panel, "Vertices").vertices == ("<b>x</b>", "=1+1", "$x$")
    assert "mi.read_graph('<b>.csv')" in panel.code
    for tab in ("Vertices", "Instances"):
        ask(panel, tab)
        assert "<b>" not in html(panel) and b"'=1+1" in files(panel)["csv"][1]


# The package


@pytest.mark.parametrize(
    "path", sorted(Path(minfer_widgets.__file__).parent.glob("*.py")), ids=lambda path: path.name
)
def test_only_the_public_interface_is_used(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            line = ast.unparse(node)
            assert "pyplot" not in line
            assert "minfer_ig" not in line or line == "import minfer_ig as mi"
        if isinstance(node, ast.Attribute):
            owner = ast.unparse(node.value)
            assert owner != "mi" or node.attr in mi.__all__
            assert not re.match("_[^_]", node.attr) or owner == "self"


@pytest.mark.parametrize("public", [Panel, example])
def test_the_examples_in_the_help_run(public):
    (test,) = doctest.DocTestFinder(recurse=False).find(public)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.attempted and not outcome.failed


def test_examples_are_the_same_every_time():
    first, second = example("followers"), example("followers")
    assert first is not second and first.get_edgelist() == second.get_edgelist()
    with pytest.raises(mi.InputError, match="karate club"):
        example("karate")
