"""The panel's behaviour, driven through its widgets without a browser."""

import ast
import base64
import contextlib
import doctest
import io
import re
import subprocess
import sys
import threading
import warnings
from html import unescape
from pathlib import Path

import igraph
import minfer_widgets
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies
from matplotlib import pyplot
from minfer_widgets import Panel, charts, controls, example, parsing, questions, runner, upload
from panel_driver import (
    PATIENCE,
    ask,
    cautions,
    cells,
    choose,
    control,
    files,
    html,
    labels,
    open_path,
    open_tab,
    press,
    problem,
    rows,
    send,
    tabs,
    text,
    walk,
)

import minfer_ig as mi

KARATE = igraph.Graph.Famous("Zachary")
TRIANGLE = b"source,target\na,b\nb,c\nc,a\n"


def run_the_python(panel, graph=None):
    """The variables of the Python on show, which must print every figure of the tables."""
    code = unescape(re.search("The same in Python</summary><pre>(.*?)</pre>", html(panel), re.S)[1])
    variables = {"graph": graph}
    with contextlib.redirect_stdout(io.StringIO()) as output, warnings.catch_warnings():
        warnings.simplefilter("ignore", mi.SampleWarning)
        exec(code, variables)
    pyplot.close("all")
    lines = output.getvalue().replace("−", "-").splitlines()
    assert code == panel.code and cells(panel)
    for name, *figures in cells(panel):
        first = name.replace("−", "-").split()[0]
        wanted = numbers(re.sub(r"\(1/\d+\)", "", " ".join(figures)))
        printed = [numbers(line.strip()[len(first) :]) for line in lines if first in line]
        assert any(contains(each, wanted) for each in printed), (name, figures, lines)
    return variables


def numbers(line):
    return [float(x.replace(",", "")) for x in re.findall(r"\d[\d,]*\.?\d*(?:e[+-]\d+)?", line)]


def contains(sequence, part):
    remaining = iter(sequence)
    return all(each in remaining for each in part)


@pytest.fixture(autouse=True)
def quick_charts(request, monkeypatch):
    """Drawing takes most of the time, so only the tests that ask for `real_charts` draw."""
    if "real_charts" not in request.fixturenames:
        monkeypatch.setattr(charts, "render", lambda *_, **__: ("<img>", b"%PDF"))


@pytest.fixture
def real_charts():
    """See `quick_charts`."""


@pytest.fixture
def held(monkeypatch):
    """Hold the next `mi.approximate` in mid-air, after `before(progress)`.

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

    state, real = Held(), mi.approximate

    def approximate(graph, size, *, progress, **options):
        if state.thread is None:
            state.thread = threading.current_thread()
            state.before(progress)
            state.entered.set()
            state.released.wait(PATIENCE)
            if not state.deaf:
                progress(0.5)
            state.finished = True
        return real(graph, size, **options)

    monkeypatch.setattr(mi, "approximate", approximate)
    return state


# The first view, and the answers


@pytest.mark.slow
def test_one_click_shows_the_sample_the_estimates_and_the_truth(real_charts):
    panel, figures = Panel(), pyplot.get_fignums()
    assert tabs(panel).label == "Estimates" and len(tabs(panel).options) == 9
    assert panel.result is None
    estimate = press(panel, "Estimate")
    triangles = len(example("collaboration").list_triangles())
    assert cells(panel)[1][:2] == ["triangle", f"{estimate.observed[1]:,}"]
    assert cells(panel)[1][-1] == f"{triangles:,}"
    assert "<img" in html(panel) and pyplot.get_fignums() == figures


def test_a_whole_graph_opens_on_its_counts_and_a_sample_on_its_estimates(tmp_path):
    panel = Panel(KARATE)
    assert tabs(panel).label == "Counts" and "34 vertices and 78 edges" in text(panel)
    assert press(panel, "Count").counts.tolist() == [393, 45]
    assert isinstance(panel.result, mi.Census) and "mi.count(graph, 3" in panel.code
    mi.write_sample(mi.sample_edges(KARATE, 0.5, rng=1), tmp_path / "sample.tsv")
    open_path(panel, tmp_path / "sample.tsv")
    assert tabs(panel).label == "Estimates"
    send(panel, "edges.csv", TRIANGLE)
    assert tabs(panel).label == "Counts"
    open_tab(panel, "Vertices")
    send(panel, "other.csv", TRIANGLE)
    assert tabs(panel).label == "Vertices"


@pytest.mark.slow
def test_slow_counts_are_approximate_and_say_so_and_the_truth_is_left_out(monkeypatch):
    monkeypatch.setattr(questions, "APPROXIMATION", {"draws": 200_000, "rng": 1})
    panel = Panel(KARATE)
    drawn = ask(panel, "Counts", {"Nodes": 4})
    assert drawn["4-clique"] == pytest.approx(11, rel=0.2) and drawn.census is None
    assert "these are approximate" in text(panel) and "95% interval" in text(panel)
    assert "draws-200000" in files(panel)["csv"][0] and "mi.approximate(" in panel.code
    run_the_python(panel, KARATE)
    assert ask(panel, "Estimates").p == 0.3 and "the truth would be slow" in text(panel)
    assert ">truth<" not in html(panel)
    assert ask(panel, "Counts", {"Exactly": True})["4-clique"] == 11
    assert "approximate," not in text(panel).split("with intervals")[1]


def test_a_program_gets_the_estimate_of_a_pair_sample():
    panel = Panel(KARATE)
    panel.estimate()
    expected = mi.infer(mi.sample_edges(KARATE, 0.3, rng=1))
    assert panel.wait(PATIENCE).counts.tolist() == expected.counts.tolist()
    kept = mi.sample_edges(KARATE, 0.3, rng=1).ecount()
    assert f"kept {kept} of the edges" in text(panel)
    choose(panel, "Data", "example")
    assert (panel.result, panel.code) == (None, "")


@pytest.mark.slow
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
    assert not {"It is", "p (fraction kept)", "What is kept or dropped", "Seed"} & {*labels(panel)}
    assert not {"Counts", "Accuracy"} & {*dict(tabs(panel).options)}
    choose(panel, "Data", "example")
    assert "the whole graph has" in text(panel) and "Seed" in labels(panel)


def test_a_sample_is_asked_for_its_unit_and_its_p():
    panel = Panel(example("regulation"))
    choose(panel, "It is", False)
    assert press(panel, "Estimate") is None
    assert text(panel).count("how this sample was taken") == 1
    choose(panel, "What is", "arc")
    assert press(panel, "Estimate") is None and "“p (fraction kept)” must be" in cautions(panel)
    choose(panel, "p ", "50%")
    result = press(panel, "Estimate")
    assert (result.p, result.family.unit) == (0.5, "arc") and not problem(panel)


@pytest.mark.parametrize(("typed", "p"), [("0.2", 0.2), ("1/8", 0.125), ("0.333", 1 / 3)])
def test_p_is_typed_as_p_under_buckets_too(typed, p):
    result = ask(Panel(KARATE), "Estimates", {"What is": "bucket", "p ": typed})
    assert (result.p, result.family.unit) == (p, "bucket")


def test_a_rate_that_no_number_of_buckets_gives_is_refused_or_visibly_rounded():
    panel = Panel(KARATE)
    assert ask(panel, "Estimates", {"What is": "bucket", "p ": "0.12"}) is None
    assert "1/9 and 1/8" in cautions(panel)
    choose(panel, "What is", "pair")
    choose(panel, "What is", "bucket")
    assert control(panel, "p ").value == "1/8" and press(panel, "Estimate").p == 0.125


@given(strategies.text("0123456789./%-e, ", max_size=5))
def test_typed_text_is_a_rate_or_is_refused(typed):
    with contextlib.suppress(ValueError):
        assert 0 < parsing.rate(typed) <= 1


@pytest.mark.parametrize("typed", ["-1", "0.2", "1e3", "1,5", ""])
def test_a_seed_that_is_no_whole_number_is_refused_once(typed):
    panel = Panel(KARATE)
    assert ask(panel, "Estimates", {"Seed": typed}) is None
    assert text(panel).count("“Seed” must be a whole number") == 1


@pytest.mark.slow
def test_significance_takes_a_sample_of_buckets_but_not_one_of_pairs():
    panel = Panel(mi.sample_edges(KARATE, 0.5, rng=1))
    assert ask(panel, "Significance") is None
    assert "bucket" in problem(panel)
    panel = Panel(mi.sample_edges(KARATE, 0.5, unit="bucket", rng=1))
    assert isinstance(ask(panel, "Significance", {"Null graphs": 50}), mi.Significance)
    assert "z-scores are the sample's" in text(panel)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")
@pytest.mark.parametrize(
    ("graph", "tab", "choices", "variable"),
    [
        (KARATE, "Counts", {"Nodes": 4, "Copies": False}, "census"),
        (KARATE, "Counts", {"Nodes": 7}, "census"),
        (None, "Counts", {"Example": "neurons", "Kind": "signed-directed"}, "census"),
        (KARATE, "Estimates", {"Seed": 7, "Show": "concentrations", "Shrink": True}, "estimate"),
        (
            KARATE,
            "Estimates",
            {"It is": False, "What is": "vertex", "p ": 0.5, "Level": 0.8},
            "estimate",
        ),
        (np.array(KARATE.get_edgelist()), "Estimates", {"Kind": "directed"}, "estimate"),
        (None, "Accuracy", {"Example": "regulation", "What is": "arc", "Samples": 5}, "study"),
        (KARATE, "Significance", {"Nodes": 4, "Null graphs": 50, "Bars": "profile"}, "test"),
        (None, "Vertices", {"Example": "neurons", "Vertex types": "cell type"}, "ranking"),
        (
            KARATE,
            "Vertices",
            {"It is": False, "What is": "pair", "p ": 0.5, "Motif": "wedge"},
            "ranking",
        ),
    ],
)
def test_the_python_shown_gives_the_result_shown(graph, tab, choices, variable):
    panel = Panel(graph)
    result = ask(panel, tab, choices)
    assert not problem(panel)
    repeated = run_the_python(panel, graph)[variable]
    pd.testing.assert_frame_equal(repeated.summary(), result.summary())


@pytest.mark.slow
def test_the_python_runs_as_a_script_in_a_folder_with_the_uploads(tmp_path):
    panel, types = Panel(), b"id,type\na,x\nb,x\nc,y\n"
    for content in (TRIANGLE, b"source,target\na,b\nb,c\n"):
        send(panel, "edges.csv", content)
        choose(panel, "Vertex types", controls.TABLE)
        send(panel, "types.csv", types, chooser="Upload the table")
        ask(panel, "Counts")
        press(panel, "Keep to compare")
    (tmp_path / "2").mkdir()
    for name, each in {"edges.csv": TRIANGLE, "2/edges.csv": content, "types.csv": types}.items():
        (tmp_path / name).write_bytes(each)
    ask(panel, "Compare", {"Show": "concentrations"})
    assert list(panel.result.results) == ["edges.csv", "edges.csv (2)"]
    command = [sys.executable, "-X", "utf8", "-c", panel.code]
    printed = subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")
    assert panel.result.to_string(of="concentrations") in printed
    assert "minfer-" not in panel.code and "# A file that was edited after" in panel.code


@pytest.mark.slow
@pytest.mark.parametrize("null", ["in-out", "edges"])
def test_the_null_model_is_chosen(null):
    test = ask(Panel(example("regulation")), "Significance", {"Null model": null, "Null gr": 20})
    assert test.null == null


@pytest.mark.slow
def test_the_users_own_null_graphs_are_read_as_the_graph_is(tmp_path):
    for number, arcs in enumerate(["a,b\nb,c\nc,a", "a,b\nb,c", "a,b\na,c"]):
        (tmp_path / f"null{number}.csv").write_text(f"source,target\n{arcs}\n")
    panel = Panel(tmp_path / "null0.csv")
    assert ask(panel, "Significance", {"Kind": "directed", "Null model": "given"}) is None
    assert "No file matches “Null files”" in cautions(panel)
    test = ask(panel, "Significance", {"Null files": tmp_path / "null*.csv"})
    assert test.null_counts[:, test.family.index("030C")].tolist() == [1, 0, 0]
    run_the_python(panel)
    choose(panel, "Separator", ",")
    assert control(panel, "Null files").value
    open_tab(panel, "Counts")
    open_path(panel, tmp_path / "null1.csv")
    assert ask(panel, "Significance", {"Null graphs": 5}).null == "degrees"
    choose(panel, "Null model", "given")
    assert control(panel, "Null files").value == ""


@pytest.mark.slow
def test_edge_types_and_thresholds():
    panel = Panel(KARATE)
    links = ["a,b,chemical,3", "a,b,chemical,3", "b,c,chemical,5", "a,c,chemical,9"]
    links += ["c,d,gap,7", "b,d,chemical,1"]
    send(panel, "cells.csv", "\n".join(["source,target,type,synapses", *links]).encode())
    assert ask(panel, "Counts", {"Kind": "directed"})["030T"] == 2
    choose(panel, "Least weight", 5)
    assert "0 arcs" in text(panel) and "name it under “Weight column”" in text(panel)
    assert ask(panel, "Counts", {"Weight column": "synapses"})["030T"] == 1
    choose(panel, "Edge type", "type")
    assert "read one way" in text(panel) and "Each row weighs 1" not in text(panel)
    census = ask(panel, "Counts", {"Types that go": "gap"})
    assert "read one way" not in text(panel) and "to another row" in text(panel)
    assert census["030T (chemical)"] == 1 and census.family.edge_types == ("chemical", "gap")
    assert census.counts.sum() == 3 and sum("111D" in name for name in census.family.names) == 1
    assert "least-weight-5" in files(panel)["csv"][0]
    assert ask(panel, "Instances", {"Motif": "030T (chemical)"}) == [("a", "b", "c")]


def test_the_column_of_a_table_of_types_is_chosen():
    panel = Panel(KARATE)
    send(panel, "edges.csv", TRIANGLE)
    choose(panel, "Vertex types", controls.TABLE)
    table = b"id,side,layer\na,L,deep\nb,L,top\nc,R,top\n"
    send(panel, "cells.csv", table, chooser="Upload the table")
    assert ask(panel, "Counts", {"Column of types": "depth"}) is None
    assert "“Column of types" in problem(panel) and "minfer-" not in problem(panel)
    assert ask(panel, "Counts", {"Column of types": "layer"})["triangle [deep, top, top]"] == 1
    assert "types=(Path('cells.csv'), 'layer')" in panel.code


@pytest.mark.slow
def test_absolute_errors_are_in_the_table():
    panel = Panel(KARATE)
    study = ask(panel, "Accuracy", {"Samples": 5, "Error": "rmse"})
    assert ">RMSE<" in html(panel) and ">NRMSE<" not in html(panel) and "NaN" not in text(panel)
    assert study.to_html(of="rmse") in html(panel)


@pytest.mark.slow
def test_a_thin_sample_shows_its_shrunk_figures_and_saves_its_bounds():
    panel = Panel(KARATE)
    assert not ask(panel, "Estimates", {"Nodes": 4, "p ": 0.15}).supported.all()
    bounds = cells(panel)
    assert b"upper bound" in files(panel)["csv"][1]
    ask(panel, "Estimates", {"Shrink": True})
    assert "≤" in bounds[-1][2] and "≤" not in cells(panel)[-1][2]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Glyph")
def test_a_warning_about_the_drawing_is_shown(real_charts):
    panel = Panel([("a", "b"), ("b", "\U00016e40")])  # a letter that hardly any font has
    ask(panel, "Vertices")
    assert "font" in cautions(panel)


@pytest.mark.slow
def test_a_charts_rows_are_as_tall_as_the_tables_however_large_its_legend(real_charts):
    panel = Panel(example("neurons"))
    ask(panel, "Estimates", {"Vertex types": "cell type", "What is": "bucket"})
    for picture in re.findall('src="data:image/svg.*?,(.*?)"', html(panel)):
        svg = base64.b64decode(picture).decode()
        points = re.search(r'<clipPath[^>]*>\s*<rect [^>]*height="([\d.]+)"', svg)[1]
        assert float(points) * 96 / 72 == pytest.approx(44 * len(cells(panel)))


@pytest.mark.slow
def test_a_chart_keeps_its_names_where_the_tables_rows_are_uneven(real_charts):
    panel = Panel([("a", "b"), ("b", "a name that wraps " * 4)])
    ask(panel, "Vertices")
    assert html(panel).count("<img") == 1


@pytest.mark.slow
def test_a_log_that_was_sampled_by_events_keeps_its_repeats():
    draw = np.random.default_rng(1)
    log = np.repeat(KARATE.get_edgelist(), draw.geometric(0.3, 78), axis=0)
    kept, panel = log[draw.random(len(log)) < 0.5], Panel()
    send(panel, "log.txt", "".join(f"{a} {b}\n" for a, b in kept).encode())
    estimate = ask(panel, "Estimates", {"It is": False, "What is": "event", "p ": 0.5})
    assert estimate.counts == pytest.approx(mi.infer(kept, p=0.5, unit="event").counts)
    assert "model" in text(panel)
    panel = Panel(log)
    assert ask(panel, "Estimates", {"What is": "event", "p ": 0.5}).family.unit == "event"
    run_the_python(panel, log)


LOG = np.repeat(KARATE.get_edgelist(), np.random.default_rng(1).geometric(0.3, 78), axis=0)


@pytest.fixture
def log(tmp_path):
    np.savetxt(tmp_path / "log.txt", LOG, "%d")
    return tmp_path / "log.txt"


@pytest.mark.slow
@pytest.mark.parametrize("route", ["declared", "recorded", "passed", "saved again", "whole"])
def test_events_and_a_threshold_are_refused_by_every_route(route, log):
    path, threshold = log.with_name("sample.tsv"), {"Least weight": 2}
    mi.write_sample(mi.sample_edges(log, 0.5, unit="event", rng=1), path)
    heavy = mi.read_graph(path, min_weight=2)
    if route == "saved again":  # write_sample refuses that, so the note is put in by hand
        note = next(note for note in heavy["minfer_notes"] if "Only the edges with" in note)
        path.write_text(path.read_text().replace("# unit:", f'# note: "{note}"\n# unit:'))
    graph, choices = {
        "declared": (log, {"It is": False, "What is": "event", "p ": 0.5} | threshold),
        "recorded": (path, threshold),
        "passed": (heavy, {}),
        "saved again": (path, {}),
        "whole": (log, {"What is": "event"} | threshold),
    }[route]
    panel = Panel(graph)
    assert ask(panel, "Estimates", choices) is None and "with a threshold" in cautions(panel)


@pytest.mark.slow
@pytest.mark.parametrize("sample", ["event", "bucket", "events taken for pairs"])
def test_no_advice_is_in_python(sample, log):
    path, choices = log.with_name("sample.tsv"), {}
    if sample == "event":
        mi.write_sample(mi.sample_edges(log, 0.5, unit="event", rng=1), path)
    elif sample == "bucket":
        mi.write_sample(mi.sample_file(log, 0.5, unit="bucket"), path)
    else:
        path, choices = log, {"It is": False, "What is": "pair", "p ": 0.5}
    panel = Panel(path)
    for tab in ("Estimates", "What p?", "Significance", "Vertices", "Instances", "Matrices"):
        ask(panel, tab, choices)
        words = text(panel).split("The same in Python")[0].split("LaTeX to paste")[0]
        assert not re.findall(r"[a-z][=_]|Python|\binfer\b|simulate|Sampler|did not work", words)


@pytest.mark.parametrize("in_a_file", [True, False])
def test_sizes_are_of_the_edges_that_are_analysed(in_a_file):
    rows = [(0, 1), (0, 1), (1, 0), (1, 2), (2, 2)]
    panel = Panel(np.array(rows))
    if in_a_file:
        send(panel, "log.txt", "".join(f"{a} {b}\n" for a, b in rows).encode())
    assert "3 vertices and 2 edges, undirected. They come from 5 rows" in text(panel)
    ask(panel, "Estimates", {"Kind": "directed", "p ": 1})
    assert "3 arcs, directed. They come from 5 rows" in text(panel) and "kept 3 of" in text(panel)


@pytest.mark.slow
def test_the_two_sides_can_be_kept_in_the_null_graphs():
    two_mode = igraph.Graph.Full_Bipartite(3, 4)
    del two_mode.vs["type"]
    test = ask(Panel(two_mode), "Significance", {"Null model": "bipartite", "Null graphs": 50})
    assert not test.null_counts[:, test.family.index("triangle")].any()


@pytest.mark.slow
def test_types_come_from_an_attribute_or_a_table(tmp_path):
    graph = igraph.Graph.TupleList(["ab", "bc", "ca", "cd"])
    graph.vs["colour"] = ["red", "red", "blue", "blue"]
    table = tmp_path / "vertices.csv"
    table.write_text("id,type\na,red\nb,red\nc,blue\nd,blue\n")
    panel = Panel(graph)
    by_attribute = ask(panel, "Counts", {"Vertex types": "colour"}).summary()
    assert sorted(by_attribute["count"][by_attribute["count"] > 0]) == [1, 2]
    assert control(panel, "Nodes").options[-1][1] == mi.sizes(typed=True)["undirected"][-1]
    choose(panel, "Vertex types", controls.TABLE)
    assert "upload the table" in cautions(panel)
    assert ask(panel, "Counts", {"Table of": str(table)}).summary().equals(by_attribute)
    assert run_the_python(panel, graph)["census"].summary().equals(by_attribute)
    send(panel, "other.csv", b"id,type\na,x\nb,x\nc,x\nd,y\n", chooser="Upload the table")
    assert not files(panel)
    assert not press(panel, "Count").summary().equals(by_attribute)
    assert "types-other.csv" in files(panel)["csv"][0]


@pytest.mark.slow
def test_the_plan_sets_pairs_beside_buckets(real_charts):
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
    tried = press(panel, "Try buckets at p = 1/4")
    assert (tabs(panel).label, tried.p, tried.family.unit) == ("Estimates", 0.25, "bucket")


@pytest.mark.slow
def test_the_plan_says_how_many_motifs_it_lists_and_speaks_for_all():
    panel = Panel(example("regulation"))
    rates = ask(panel, "What p?", {"Nodes": 4, "Error wanted": 1.0})
    choose(panel, "Name contains", rows(panel)[0])
    found = mi.count(example("regulation"), 4).counts > 0
    hardest = rates["pair", 1.0][found].max()
    assert f"every motif that was found, p must be at least {hardest:.3g} for" in text(panel)
    assert f"{len(rows(panel))} of the {found.sum()} motifs are listed" in text(panel)


@pytest.mark.slow
def test_a_sample_plans_only_for_its_own_unit():
    panel = Panel(mi.sample_edges(KARATE, 0.8, rng=1))
    assert ask(panel, "What p?").columns.unique(0).tolist() == ["pair"]
    assert "only for its own unit" in text(panel)


@pytest.mark.slow
@pytest.mark.parametrize("tab", ["Vertices", "Instances"])
def test_a_motif_that_does_not_occur_is_said_to_have_no_instance(tab):
    panel = Panel(igraph.Graph.Star(5))
    assert ask(panel, tab, {"Motif": "triangle"}) is None
    assert "The graph has no triangle" in problem(panel) and not cells(panel)
    assert control(panel, "Motif").value == "triangle"
    ask(panel, tab, {"Motif": ""})
    assert "motif-wedge" in files(panel)["csv"][0] and b",wedge" in files(panel)["csv"][1]


@pytest.mark.slow
def test_twelve_instances_with_long_names_have_their_names(real_charts):
    graph = KARATE.copy()
    graph.vs["name"] = [f"member number {number}" for number in range(34)]
    panel = Panel(graph)
    found = ask(panel, "Instances", {"Nodes": 5, "Motif": "5-cycle", "Instances": 12})
    svg = base64.b64decode(re.search('src="data:image/svg.*?,(.*?)"', html(panel))[1]).decode()
    assert len(found) == 12 and svg.count("member number") == 60
    assert "e: member number" in svg and ">vertex e<" in html(panel)


@pytest.mark.slow
def test_instances_are_listed_and_drawn(real_charts):
    panel = Panel(KARATE)
    found = ask(panel, "Instances", {"Nodes": 4, "Motif": "4-cycle", "Instances": 3})
    assert [KARATE.subgraph(vertices).degree() for vertices in found] == [[2, 2, 2, 2]] * 3
    assert "<img" in html(panel) and run_the_python(panel, KARATE)["found"] == found


@pytest.mark.slow
def test_results_are_kept_and_compared_across_graphs_and_settings():
    panel = Panel(KARATE)
    press(panel, "Count")
    press(panel, "Keep to compare")
    open_tab(panel, "Compare")
    assert "Two results or more must be ticked" in cautions(panel)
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
    assert list(panel.wait(PATIENCE).results) == [f"collaboration, seed {seed}" for seed in (1, 2)]
    assert text(panel).count("cannot tell") == 2  # two samples of one graph


@pytest.mark.slow
def test_two_results_have_a_ratio():
    panel = Panel(igraph.Graph.Star(11))
    press(panel, "Count")
    press(panel, "Keep to compare")
    choose(panel, "Data", "example")
    choose(panel, "Example", "karate club")
    ask(panel, "Counts")
    press(panel, "Keep to compare")
    open_tab(panel, "Compare")
    assert "wedge0.115exactlower" in text(panel) and "triangle0exactlower" in text(panel)
    ratios = run_the_python(panel, igraph.Graph.Star(11))["ratios"]
    assert ratios["ratio"].tolist() == [45 / 393, 0]
    assert pd.read_csv(io.BytesIO(files(panel)["ratios.csv"][1]))["ratio"].tolist() == (
        pytest.approx([45 / 393, 0])
    )


@pytest.mark.slow
def test_compare_opens_on_the_results_that_go_with_the_last():
    panel = Panel(KARATE)
    for choices in ({"Copies": False}, {"Copies": True}):
        ask(panel, "Counts", choices)
        press(panel, "Keep to compare")
    ask(panel, "Estimates")
    press(panel, "Keep to compare")
    open_tab(panel, "Compare")
    assert len(panel.result.results) == 2 and not problem(panel)
    assert not control(panel, "your graph, copies non-induced: undirected 3-node counts").value


@pytest.mark.slow
def test_significances_are_compared_only_with_each_other():
    panel = Panel(KARATE)
    press(panel, "Count")
    press(panel, "Keep to compare")
    for seed in (1, 2):
        ask(panel, "Significance", {"Seed": seed, "Null graphs": 50})
        press(panel, "Keep to compare")
    open_tab(panel, "Compare")
    assert [type(each) for each in panel.result.results.values()] == [mi.Significance] * 2
    assert files(panel) and not {"Level", "Show"} & {*labels(panel)}


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_filter_goes_with_its_result():
    panel = Panel(KARATE)
    ask(panel, "Counts", {"Nodes": 5})
    choose(panel, "Name contains", "clique")
    assert ask(panel, "Counts", {"Nodes": 3})["triangle"] == 45 and len(rows(panel)) == 2
    ask(panel, "Counts", {"Nodes": 5})
    assert control(panel, "Name contains").value == "" and len(rows(panel)) == 21


@pytest.mark.slow
def test_each_view_is_saved_as_it_is_shown_and_under_its_own_name():
    panel, names = Panel(KARATE), set()
    ask(panel, "Counts", {"Nodes": 5})
    views = [("Rows", 25), ("Sort by", "rarest"), ("Name", "clique"), ("Show", "concentrations")]
    for view in views:
        choose(panel, *view)
        name, content = files(panel)["csv"]
        saved = pd.read_csv(io.BytesIO(content))["motif"]
        assert sorted(each.split()[0] for each in saved) == sorted(rows(panel))
        names.add(name)
    assert len(names) == len(views)


@pytest.mark.slow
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


@pytest.mark.slow
def test_files_and_their_names_say_where_they_came_from(real_charts):
    panel = Panel(KARATE)
    send(panel, "=june 5%.csv", TRIANGLE)
    ask(panel, "Estimates", {"What is": "bucket", "p ": "1/2", "Seed": 7, "Level": 0.9})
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


def test_a_change_of_view_counts_nothing_and_any_other_takes_the_figures_away():
    panel = Panel(KARATE)
    result = ask(panel, "Estimates")
    choose(panel, "Level", 0.8)
    assert panel.result is result
    assert "80% interval" in text(panel) and "level-0.8" in files(panel)["csv"][0]
    choose(panel, "p ", 0.5)
    assert "have changed" in text(panel) and not cells(panel)
    assert not files(panel) and "Keep to compare" not in labels(panel)
    choose(panel, "p ", 0.3)
    assert files(panel) and "have changed" not in text(panel)


def test_a_job_ends_when_its_settings_change_but_not_when_its_view_does(held):
    panel = Panel(KARATE)
    control(panel, "Count").click()
    assert held.entered.wait(PATIENCE)
    control(panel, "Show").value = "concentrations"
    assert "Cancel" in labels(panel)
    control(panel, "Nodes").value = 4
    assert "Cancel" not in labels(panel)
    held.let_go()
    assert not held.finished and panel.result is None and not cells(panel)


def test_a_view_that_changes_during_a_job_is_the_one_that_is_shown(held):
    panel = Panel(KARATE)
    panel.estimate()
    assert held.entered.wait(PATIENCE)
    control(panel, "Level").value = 0.8
    held.let_go()
    assert panel.wait(PATIENCE) and held.finished and "80% interval" in text(panel)


@pytest.mark.slow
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
    control(panel, "Level").value = 0.8
    press(panel, "Cancel")
    held.let_go()
    assert not held.finished and panel.result is None
    control(panel, "Level").value = 0.95
    assert "Cancelled" in html(panel)
    assert press(panel, "Estimate").family.size == 3


def test_cancel_under_matrices_shows_the_matrix(held):
    panel = Panel(KARATE)
    panel.estimate()
    assert held.entered.wait(PATIENCE)
    tabs(panel).label = "Matrices"
    press(panel, "Cancel")
    held.let_go()
    assert "3p^{2}q" in html(panel)


@pytest.mark.parametrize("warning", ["This is odd.", "This will take about 3 days."])
def test_a_running_job_shows_its_warnings_and_one_forecast(held, monkeypatch, warning):
    def before(progress):
        warnings.warn(warning, mi.SampleWarning, stacklevel=3)
        for seconds, fraction in ((100, 0.1), (160, 0.2)):
            monkeypatch.setattr(runner, "monotonic", lambda seconds=seconds: seconds)
            progress(fraction)

    held.before = before
    panel = Panel(KARATE)
    control(panel, "Count").click()
    assert held.entered.wait(PATIENCE)
    assert cautions(panel) == warning
    assert ("about 8 minutes left" in text(panel)) != ("3 days" in warning)
    held.let_go()
    panel.wait(PATIENCE)
    assert "minutes left" not in text(panel) and not cautions(panel)


@pytest.mark.slow
def test_the_forecast_of_an_exact_count_leads_back_to_an_approximate_one():
    panel = Panel(example("collaboration"))
    choose(panel, "Nodes", 7)
    choose(panel, "Exactly", True)
    control(panel, "Count").click()
    while not cautions(panel):
        with pytest.raises(TimeoutError):
            panel.wait(0.1)
    assert runner.LIBRARYS_FORECAST in cautions(panel) and "without “Exactly" in cautions(panel)
    choose(panel, "Exactly", False)
    assert "Cancel" not in labels(panel)


@pytest.mark.slow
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
    assert "edges.txt: the whole graph has 3 vertices" in text(panel) and "4 rows" in text(panel)
    ask(panel, "Estimates", {"p ": 10})
    assert "must be above 0 and at most 1" in cautions(panel)
    choose(panel, "p ", 1)
    assert not problem(panel)
    assert press(panel, "Estimate").counts.tolist() == [0, 1]
    path.write_text("a b\nb c\n")
    assert press(panel, "Estimate").counts.tolist() == [1, 0]


def test_enter_reads_a_changed_file_again(tmp_path):
    path = tmp_path / "edges.txt"
    panel = Panel(path)
    assert text(panel).count("edges.txt") == 1 and problem(panel)
    for edges, triangles in (("a b\nb c\nc a\n", 1), ("a b\nb c\n", 0)):
        path.write_text(edges)
        control(panel, "Path")._handle_custom_msg({"event": "submit"}, [])
        assert panel.wait(PATIENCE) is None and not problem(panel) and not files(panel)
        assert press(panel, "Count")["triangle"] == triangles


@pytest.mark.parametrize("typed", [r"\t", r"'\t'", "tab"])
def test_a_tab_can_be_typed_as_the_separator(typed):
    panel = Panel(KARATE)
    send(panel, "edges.txt", b"a, x\tb\nb\tc\nc\ta, x\n")
    assert ask(panel, "Counts", {"Separator": typed})["triangle"] == 1


def test_a_remedy_names_a_control_that_is_in_view():
    panel = Panel(KARATE)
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
    panel = Panel(KARATE)
    send(panel, "genes.tsv", b"AaaR\tbbbR\nBbbR\tccc\nAaaR\tccc\n")
    assert "“Ignore case in ids: on”" in text(panel) and "Ignore case in ids" in labels(panel)
    assert ask(panel, "Counts", {"Ignore case": True})["triangle"] == 1


def test_the_next_graph_inherits_nothing():
    panel = Panel(KARATE)
    send(panel, "first.csv", b"0,1,a,b\n2,3,b,c\n4,5,c,a\n")
    choices = {"From column": 2, "To column": 3, "Kind": "directed", "It is": False}
    choices |= {"What is": "bucket", "p ": 0.5}
    assert ask(panel, "Estimates", choices)["030C"] == 4
    send(panel, "second.csv", b"source,target,x,y\na,b,1,2\nb,c,1,3\nc,a,1,4\n")
    assert ask(panel, "Counts").counts.tolist() == [0, 1]
    choose(panel, "It is", False)
    assert (control(panel, "What is").value, control(panel, "p ").value) == ("", "")


def test_an_upload_comes_in_parts(monkeypatch):
    monkeypatch.setattr(upload, "PART_BYTES", 7)
    panel = Panel(KARATE)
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
    panel = Panel(KARATE)
    send(panel, "first.csv", TRIANGLE)
    send(panel, name, content, **how)
    panel.estimate()
    assert panel.wait(PATIENCE) is None
    assert words in text(panel) and "first.csv" not in text(panel)
    send(panel, "third.csv", TRIANGLE)
    assert not problem(panel)


def test_the_users_names_stay_text():
    panel = Panel(KARATE)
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
