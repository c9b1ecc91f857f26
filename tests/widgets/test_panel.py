"""The panel's behaviour, driven through its widgets without a browser."""

import ast
import base64
import re
import threading
from datetime import datetime
from html import unescape
from pathlib import Path

import igraph
import ipywidgets as widgets
import minfer_widgets
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from minfer_widgets import Panel, example

import minfer_ig as mi

KARATE = igraph.Graph.Famous("Zachary")
PATIENCE = 600


def walk(widget):
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", ()):
            yield from walk(child)


def control(panel, description):
    """The one visible control whose description starts so; None for the plain choice."""
    if description is None:
        return next(w for w in walk(panel) if isinstance(w, widgets.RadioButtons))
    named = [w for w in walk(panel) if getattr(w, "description", "").startswith(description)]
    (found,) = named
    return found


def choose(panel, description, value):
    control(panel, description).value = value
    panel.wait(PATIENCE)


def press(panel, description):
    control(panel, description).click()
    return panel.wait(PATIENCE)


def html(panel):
    return "".join(w.value for w in walk(panel) if isinstance(w, widgets.HTML))


def problem(panel):
    return unescape("".join(re.findall('role="alert">(.*?)</div>', html(panel), re.S)))


def files(panel):
    links = re.findall(r'download="(.*?)" href="data:.*?,(.*?)"', html(panel))
    return {name: base64.b64decode(content) for name, content in links}


def upload(panel, name, content):
    choose(panel, "Data", "upload")
    if widgets.__version__.startswith("7"):
        value = {name: {"metadata": {"name": name}, "content": content}}
    else:
        details = {"type": "", "size": len(content), "last_modified": datetime.now()}
        value = ({"name": name, "content": memoryview(content), **details},)
    control(panel, "Choose file").set_trait("value", value)
    panel.wait(PATIENCE)


@pytest.fixture
def held(monkeypatch):
    """Hold the next `mi.count` in mid-air. With `deaf`, it never reports progress again."""

    class Held:
        entered, released, deaf, thread, finished = (
            threading.Event(),
            threading.Event(),
            False,
            None,
            False,
        )

        def let_go(self):
            self.released.set()
            self.thread.join(PATIENCE)

    state, real = Held(), mi.count

    def count(graph, size, *, progress, **options):
        if state.thread is None:
            state.thread = threading.current_thread()
            state.entered.set()
            state.released.wait(PATIENCE)
            if not state.deaf:
                progress(0.5)
            state.finished = True
        return real(graph, size, **options)

    monkeypatch.setattr(mi, "count", count)
    return state


def test_it_opens_ready_to_run():
    panel = Panel(KARATE)
    assert "34 vertices and 78 edges" in html(panel)
    assert panel.result is None
    figures = pyplot.get_fignums()
    result = press(panel, "Estimate")
    expected = mi.infer(mi.sample_edges(KARATE, 0.3, rng=1))
    assert result.counts.tolist() == expected.counts.tolist()
    assert ">393<" in html(panel)
    assert pyplot.get_fignums() == figures
    saved = files(panel)
    assert saved["estimates.pdf"].startswith(b"%PDF")
    assert rb"\begin{document}" in saved["estimates.tex"]
    assert b"true_count" in saved["estimates.csv"]


@pytest.mark.parametrize("convert", [igraph.Graph.copy, igraph.Graph.to_networkx])
def test_a_recorded_p_and_unit_are_used_and_locked(convert):
    sample = mi.sample_edges(example("regulation"), 0.4, unit="arc", rng=1)
    panel = Panel(convert(sample), background=False)
    assert all(control(panel, name).disabled for name in (None, "p ", "What is"))
    panel.estimate()
    assert (panel.result.p, panel.result.family) == (0.4, mi.family("directed", 3, unit="arc"))
    choose(panel, "Data", "example")
    assert control(panel, None).value and not control(panel, "p ").disabled


def test_a_directed_sample_needs_its_unit():
    panel = Panel(example("regulation"))
    choose(panel, None, False)
    assert press(panel, "Estimate") is None
    assert "arc by arc" in problem(panel)
    choose(panel, "What is", "arc")
    assert press(panel, "Estimate").family.unit == "arc"
    assert not problem(panel)


@pytest.mark.parametrize("button", ["Run study", "Run test"])
def test_a_sample_is_refused_where_the_whole_graph_is_needed(button):
    panel = Panel(KARATE)
    choose(panel, None, False)
    assert press(panel, button) is None
    assert "whole graph" in problem(panel)


@pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")
@pytest.mark.parametrize(
    ("graph", "choices", "button", "variable"),
    [
        (None, {"Seed": 7, "Show": "concentrations"}, "Estimate", "estimate"),
        (None, {"Example": "trust", None: False, "Level": 0.8}, "Estimate", "estimate"),
        (None, {"Example": "regulation", "What is": "arc", "Samples": 5}, "Run study", "study"),
        (KARATE, {"Nodes": 4, "Null": 20, "Bars": "profile"}, "Run test", "test"),
        (KARATE, {None: False}, "Find vertices", "ranking"),
        (np.array(KARATE.get_edgelist()), {"Kind": "directed"}, "Estimate", "estimate"),
    ],
)
def test_the_python_shown_gives_the_result_shown(graph, choices, button, variable):
    panel = Panel(graph)
    for description, value in choices.items():
        choose(panel, description, value)
    result = press(panel, button)
    assert not problem(panel)
    assert panel.code in unescape(html(panel))
    variables = {"graph": graph}
    exec(panel.code, variables)
    pyplot.close()
    pd.testing.assert_frame_equal(variables[variable].summary(), result.summary())


def test_a_change_of_view_counts_nothing_and_any_other_marks_the_result_stale():
    panel = Panel(KARATE)
    result = press(panel, "Estimate")
    choose(panel, "Level", 0.8)
    assert panel.result is result
    assert "80% interval" in html(panel) and "have changed" not in html(panel)
    choose(panel, "p ", 0.5)
    assert "have changed" in html(panel)
    choose(panel, "Level", 0.9)
    assert panel.result is result
    assert press(panel, "Estimate").p == 0.5
    assert "have changed" not in html(panel)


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


def test_errors_are_sentences_and_the_panel_lives_on(tmp_path):
    panel = Panel(tmp_path / "<b>absent.txt")
    assert "<b>absent.txt" in problem(panel) and "<b>" not in html(panel)
    path = tmp_path / "edges.txt"
    path.write_text("a b\nb c\nc a\nc c\n")
    choose(panel, "Path", f'"{path}"')
    assert "3 vertices" in html(panel) and "1 loop" in html(panel)
    choose(panel, "p ", 10)
    press(panel, "Estimate")
    assert "not a sampling probability" in problem(panel)
    choose(panel, "p ", 1)
    assert press(panel, "Estimate").counts.tolist() == [0, 1]
    path.write_text("a b\nb c\n")
    assert press(panel, "Estimate").counts.tolist() == [1, 0]
    choose(panel, "Kind", "directed")
    assert press(panel, "Estimate").counts[mi.family("directed", 3).index("chain")] == 1


def test_an_upload_with_awkward_names():
    panel = Panel()
    upload(panel, "bad.csv", bytes(range(256)))
    assert "bad.csv" in problem(panel)
    upload(panel, "names.csv", b"source,target\n<b>x</b>,=1+1\n=1+1,$x$\n$x$,<b>x</b>\n")
    assert press(panel, "Find vertices").vertices == ("<b>x</b>", "=1+1", "$x$")
    assert "<b>" not in html(panel)
    assert b"\n'=1+1,1" in files(panel)["vertices.csv"]
    assert "mi.read_graph('names.csv')" in panel.code


def test_the_matrices_follow_the_settings():
    panel = Panel(KARATE)
    tabs = next(w for w in walk(panel) if isinstance(w, widgets.Tab))
    tabs.selected_index = len(tabs.children) - 1
    assert "3p^{2}q" in html(panel)
    choose(panel, "Matrix", True)
    choose(panel, "Entries", True)
    choose(panel, "p ", 0.5)
    assert rb"4 & -12" in files(panel)["P-inverse.tex"]
    choose(panel, "Order", "paper")
    choose(panel, "Nodes", 5)
    choose(panel, "Kind", "signed")
    assert "signed 4-node" in html(panel)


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


def test_examples_are_the_same_every_time():
    first, second = example("followers"), example("followers")
    assert first is not second and first.get_edgelist() == second.get_edgelist()
    with pytest.raises(mi.InputError, match="karate club"):
        example("karate")
