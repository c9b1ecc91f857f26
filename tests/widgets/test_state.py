"""Whatever was done before, the panel shows what a fresh one shows for the same controls."""

import random

import igraph
import ipywidgets as widgets
import pytest
from minfer_widgets import Panel, charts
from panel_driver import ask, cells, control, files, labels, problem, tabs, text, walk

import minfer_ig as mi

RESULTS, MOST_STEPS = 15, 1000  # for each seed

# What may be typed into each box, right and wrong. The others are left alone.
TYPED = {
    "From column": ["", "2", "source"],
    "To column": ["", "3", "target"],
    "Sign column": ["", "sign"],
    "Edge type column": ["", "type"],
    "Types that go both ways": ["", "gap"],
    "Least weight": ["", "2"],
    "Weight column": ["", "weight"],
    "p (fraction kept)": ["0.5", "1/2", "0.7", "1", "2"],
    "Seed": ["1", "2"],
    "Samples": ["3", "4"],
    "Null graphs": ["20", "30"],
    "Name contains": ["", "0", "clique"],
}
# Each further counter would only add the time to compile it.
AVOIDED = {"Nodes in a motif": [5, 6, 7, 8], "Data": ["example", "upload"]}
KEEP, MOST_KEPT = "Keep to compare", 4
CHOOSERS = widgets.Dropdown | widgets.Checkbox | widgets.Text


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    """`TYPED`, with a wide table, a bare list, a graph with types and a sample to open."""
    folder, draw = tmp_path_factory.mktemp("graphs"), random.Random(0)
    edges = igraph.Graph.Famous("Zachary").get_edgelist()
    table = [
        [*edge, *draw.sample(range(9), 2), *map(draw.choice, [(1, -1), ("gap", "axon"), (1, 3)])]
        for edge in edges
    ]
    lines = ["source,target,x,y,sign,type,weight", *(",".join(map(str, row)) for row in table)]
    (folder / "wide.csv").write_text("\n".join(lines))
    (folder / "bare.txt").write_text("".join(f"{a} {b}\n" for a, b in edges[10:]))
    (folder / "types.csv").write_text("id,type\n" + "".join(f"{v},{v % 2}\n" for v in range(34)))
    typed = igraph.Graph(edges[:50], directed=True)
    typed.vs["side"] = [draw.choice("LR") for _ in typed.vs]
    typed.write_graphml(str(folder / "typed.graphml"))
    mi.write_sample(mi.sample_edges(edges, 0.5, unit="bucket", rng=1), folder / "sample.tsv")
    names = ["wide.csv", "wide.csv", "bare.txt", "typed.graphml", "sample.tsv", "absent.csv"]
    paths = [str(folder / name) for name in names]
    return TYPED | {"Path": paths, "Table of vertices": [str(folder / "types.csv")]}


def settings_on_show(panel):
    return {w.description: w.value for w in walk(panel) if isinstance(w, CHOOSERS)}


def take_a_step(panel, draw, typed):
    """Change a control, open a tab, or press the button."""
    action = draw.random()
    if action < 0.03:
        tabs(panel).label = "Compare"
    elif action < 0.12:
        tabs(panel).label = draw.choice([tab for tab, _ in tabs(panel).options])
    elif action < 0.2:
        control(panel, "Path").value = draw.choice(typed["Path"])
    elif action < 0.7:
        widget = draw.choice([w for w in walk(panel) if isinstance(w, CHOOSERS)])
        if isinstance(widget, widgets.Dropdown):
            avoided = AVOIDED.get(widget.description, [])
            widget.value = draw.choice([v for _, v in widget.options if v not in avoided])
        elif isinstance(widget, widgets.Checkbox):
            widget.value = not widget.value
        else:
            widget.value = draw.choice(typed.get(widget.description, [widget.value]))
    else:
        for label in {"Samples", "Null graphs"} & {*labels(panel)}:
            control(panel, label).value = draw.choice(typed[label])
        ask(panel, tabs(panel).label)


def go_to(fresh, tab, wanted):
    """Copy the controls from the top down. Those of a long list appear only with the result."""
    control(fresh, "Path").value = ""
    control(fresh, "Path").value = wanted["Path"]
    tabs(fresh).label = tab
    for _ in range(2):
        for label, value in wanted.items():
            if label in labels(fresh):
                widget = control(fresh, label)
                if not hasattr(widget, "options") or value in dict(widget.options).values():
                    widget.value = value
        ask(fresh, tab)
    assert wanted.items() <= settings_on_show(fresh).items()


def screen_of(panel):
    return tabs(panel).label, settings_on_show(panel) | {"More options": True}


def fresh_panel_like(panel, kept):
    """For Compare, it first keeps the results of the screens that were `kept`."""
    fresh = Panel(control(panel, "Path").value, background=False)
    for screen in kept * (tabs(panel).label == "Compare"):
        go_to(fresh, *screen)
        control(fresh, KEEP).click()
    go_to(fresh, *screen_of(panel))
    return fresh


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_every_result_is_that_of_a_fresh_panel_with_the_same_controls(seed, typed, monkeypatch):
    monkeypatch.setattr(charts, "render", lambda *_, **__: ("", b""))
    draw, checked, kept = random.Random(seed), set(), []
    panel = Panel(typed["Path"][0], background=False)
    control(panel, "More options").value = True
    for _ in range(MOST_STEPS):
        take_a_step(panel, draw, typed)
        assert "That did not work" not in problem(panel)
        state = (tabs(panel).label, *settings_on_show(panel).items(), text(panel))
        is_due = len(checked) < RESULTS or state[0] == "Compare"
        if is_due and (cells(panel) or files(panel)) and state not in checked:
            checked.add(state)
            fresh = fresh_panel_like(panel, kept)
            assert (text(panel), files(panel)) == (text(fresh), files(fresh))
        if KEEP in labels(panel) and len(kept) < MOST_KEPT:
            kept.append(screen_of(panel))
            control(panel, KEEP).click()
        if len(checked) >= RESULTS and "Compare" in {state[0] for state in checked}:
            return
    pytest.fail("The steps led to too few results, or to no comparison.")
