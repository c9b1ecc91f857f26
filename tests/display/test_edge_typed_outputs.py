"""Long names and wide intervals, in charts and in LaTeX."""

import re

import igraph
import pytest
from matplotlib.figure import Figure

import minfer_ig as mi
from minfer_ig.display.drawing import key_to_types
from minfer_ig.motifs.motif import drawing_of

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")


def test_a_long_name_keeps_its_edge_types_in_short():
    arcs = igraph.Graph.Full(3, directed=True).get_edgelist()
    types = ["electrical"] * 6 + ["excitatory"] * 4
    graph = igraph.Graph(arcs + arcs[:4], directed=True, edge_attrs={"type": types})
    census = mi.count(graph, edge_types="type")
    ax = census.plot(Figure((3.4, 1.8), layout="constrained").add_subplot())
    (name,) = ("".join(label.get_text().split()) for label in ax.get_yticklabels())
    full = census.family.names[0].replace(" ", "")
    assert name == full.replace("electrical", "el").replace("excitatory", "ex")
    keys = key_to_types([drawing_of(census.family.motifs[0])])
    assert [len(key.dots) for key in keys] == [2, 2]  # which the key of an interval lacks


@pytest.mark.slow
def test_intervals_stay_on_one_line_and_in_one_float():
    graph = igraph.Graph.Famous("Zachary") + igraph.Graph.Star(3000) + igraph.Graph.Full(60)
    estimate = mi.infer(mi.sample_edges(graph, 0.5, unit="bucket", rng=1), 5)
    latex = estimate.to_latex(truth=mi.count(graph, 5))
    assert " -- " in latex and not re.search(r"\\parbox[^&]* -- ", latex)
    assert latex.count(r"\begin{table}") == latex.count(r"\begin{tabular}") == 1
