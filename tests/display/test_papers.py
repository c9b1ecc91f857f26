"""Tables, matrices and charts in a two-column article."""

import re
import subprocess
from math import ceil, floor
from xml.etree import ElementTree

import igraph
import pytest
from IPython.display import Latex
from matplotlib import pyplot
from minfer_widgets import example

import minfer_ig as mi

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

KARATE = igraph.Graph.Famous("Zachary")
LONG_TYPES = dict(enumerate(["excitatory", "inhibitory", "somatostatin-positive"] * 12))


@pytest.fixture(scope="module")
def results():
    graph = example("collaboration")
    sample = mi.sample_edges(graph, 0.3, rng=1)
    test = mi.significance(example("regulation"), nulls=20, rng=1)
    counts = {"the whole graph": mi.count(graph, 4), "30% of the pairs": mi.infer(sample, 4)}
    return {
        "five nodes": mi.infer(sample, 5),
        "thin": mi.infer(mi.sample_edges(graph, 0.02, rng=1), 4),
        "huge": mi.count(igraph.Graph.Star(160_001), 5),
        "signed": mi.count(example("trust"), 4, kind="signed"),
        "typed": mi.count(KARATE.subgraph(range(9)), 4, types=LONG_TYPES),
        "significance": test,
        "study": mi.simulate(KARATE, 0.7, 4, runs=3, coverage=True, rng=1),
        "forest": mi.compare(counts),
        "profiles": mi.compare(dict.fromkeys(["January", "February", "March", "April"], test)),
    }


@pytest.fixture
def article(typeset, tmp_path):
    """Set fragments in two columns. Returns the text, and what is set below 7 pt."""

    def run(*fragments):
        start = r"\documentclass[twocolumn]{article}\usepackage{booktabs,graphicx,tikz}"
        body = "\nText.\\clearpage\n".join(fragments)
        pages = typeset(f"{start}\\begin{{document}}\n{body}\n\\end{{document}}")
        command = ["pdftohtml", "-xml", "-i", "-stdout", "-zoom", "3", "a.pdf"]
        xml = subprocess.check_output(command, cwd=tmp_path).decode(errors="replace")
        root = ElementTree.fromstring(re.sub("[\x00-\x08\x0b-\x1f]", "", xml))
        points = {font.get("id"): int(font.get("size")) / 3 for font in root.iter("fontspec")}
        small = {"".join(t.itertext()) for t in root.iter("text") if points[t.get("font")] < 7}
        return " ".join("".join(pages).split()), small

    return run


def only_exponents(small):
    return all(re.fullmatch(r"−?\d{0,2}", text.strip()) for text in small)


def test_small_type_would_be_noticed(article):
    assert not only_exponents(article(r"\resizebox{!}{4pt}{4-path 1,234}")[1])


@pytest.mark.slow
@pytest.mark.parametrize("wide", [False, True])
def test_tables_fit_and_only_exponents_are_below_7_pt(results, article, wide):
    tables = [result.to_latex(wide=wide, top=60) for result in results.values()]
    assert all((r"\begin{table*}" in table) == wide for table in tables)
    text, small = article(*tables)
    assert only_exponents(small), small
    assert f"Table {len(results)}:" in text and f"Table {len(results) + 1}:" not in text
    assert "27,305,642,678,399,960,000" in text


@pytest.mark.slow
@pytest.mark.parametrize("wide", [False, True])
def test_matrices_fit_and_only_exponents_are_below_7_pt(article, wide):
    five = mi.family("undirected", 5)
    _, small = article(
        five.to_latex(inverse=True, wide=wide),
        five.to_latex(inverse=True, wide=wide, p=0.003, labels="drawings"),
        five.to_latex(wide=wide, labels="none", caption="P."),
        mi.family("undirected", 4).to_latex(inverse=True, wide=wide),
        mi.family("directed", 3, unit="arc").to_latex(inverse=True, wide=wide),
        mi.family("undirected", 3, types=LONG_TYPES).to_latex(wide=wide),
        mi.family("signed", 4).to_latex(inverse=True, wide=wide),
    )
    assert small and only_exponents(small), small


@pytest.mark.slow
def test_the_usual_tables_are_one_float_and_one_panel(results, article):
    graph = example("collaboration")
    arcs = igraph.Graph.Star(30_000, "out") + igraph.Graph.Star(20_000, "mutual")
    usual = [
        results["significance"],
        mi.significance(arcs, null="edges", nulls=3, rng=1),
        results["five nodes"],
        mi.infer(mi.sample_edges(graph, 0.03, rng=1), 5, shrink=True),
        mi.approximate(
            igraph.Graph.Star(3000) | graph.subgraph_edges(range(2000)), 5, draws=10**6, rng=1
        ),
    ]
    tables = [result.to_latex(caption="A title of one's own. " * 3) for result in usual]
    assert [table.count(r"\begin{ta") for table in tables] == [2] * 5  # a table and a tabular
    assert r"4.50$\times$10$^{8}$" in tables[1]  # the out-stars: 29,999 choose 2
    assert only_exponents(article(*tables)[1])


def cells_of(latex):
    """The heading and the rows of a table that has no drawings."""
    latex = re.sub(r"\\parbox\[.\]\{.*?\}|\\(ragged\w+|strut|allowbreak)|[{}]", "", latex)
    lines = [line.partition(r"\\")[0] for line in latex.splitlines() if " & " in line]
    return [[cell.strip() for cell in line.split(" & ")] for line in lines]


def test_columns_come_in_the_order_given():
    latex = mi.count(KARATE).to_latex(columns=["concentration", "count"], drawings=False)
    assert cells_of(latex)[::2] == [
        ["motif", "concentration", "count"],
        ["triangle", r"10.3\%", "45"],
    ]
    estimate = mi.infer(mi.sample_edges(KARATE, 0.9, rng=1))
    latex = estimate.to_latex(columns=["high", "observed", "low"], level=0.8, drawings=False)
    low, high = estimate.interval(level=0.8)[0]
    assert cells_of(latex)[1][1:] == [
        str(n) for n in (ceil(high), estimate.observed[0], floor(low))
    ]


def test_every_column_of_a_summary_can_be_chosen(results):
    ranking = mi.family("undirected", 3)["wedge"].top_vertices(mi.vertex_counts(KARATE))
    exact = mi.infer(KARATE, p=1)
    for result in [*(results[name] for name in results if name != "five nodes"), ranking, exact]:
        width = 1 + len(getattr(result, "results", "a"))
        for name in result.summary().columns:
            latex = result.to_latex(columns=[name], top=2, drawings=False, wide=True)
            assert [len(row) for row in cells_of(latex)] == [width] * 3
        with pytest.raises(mi.InputError, match=f"columns='other'.*'{name}'"):
            result.to_latex(columns=["other"], top=2)


def test_every_block_of_a_matrix_says_what_q_is():
    first, *blocks = mi.family("undirected", 5).to_latex(inverse=True).split(r"\end{tabular}")[:-1]
    assert blocks and all("q = 1 - p" in block for block in (first, *blocks))


@pytest.mark.slow
def test_a_caption_is_text_unless_it_is_marked_as_latex(article):
    census, family = mi.count(KARATE), mi.family("undirected", 3)
    tables = [
        census.to_latex(caption="50% of A&B_1", label="tab:club"),
        family.to_latex(caption=Latex(r"\emph{Formula} $x$"), label="tab:P"),
    ]
    article(*tables)  # a reference needs a second run
    text, _ = article(*tables, r"See \ref{tab:P} and \ref{tab:club}.")
    assert re.search(
        "Table 1: 50% of A&B.1 .* Table 2: Formula x ?\\. An entry .* See 2 and 1", text
    )


def test_notes_speak_to_the_reader_of_the_paper(results):
    bare = mi.infer_from_counts([0.4, 0.6], mi.family("undirected", 3), 0.9)
    for result in [*results.values(), bare, mi.count(igraph.Graph(3))]:
        latex = re.sub(r"\\tikz.*?;}", "", result.to_latex())
        assert not re.search(r"[a-z]=|[Tt]he paper|[Pp]ass |NaN|Sample again|\\\$", latex)
    assert "unit='bucket'" in results["thin"].to_string()


def test_notes_can_be_chosen(results):
    def found(notes):
        latex = results["thin"].to_latex(notes=notes)
        return [words in latex for words in ("too thin", "cannot support", r"Ours \& theirs.")]

    assert found(True) == [True, True, False]
    assert found("warnings") == found(list(results["thin"].warnings)) == [True, False, False]
    assert found(False) == [False, False, False]
    assert found(["Ours & theirs."]) == [False, False, True]


@pytest.mark.parametrize("name", ["five nodes", "typed", "forest", "profiles"])
@pytest.mark.slow
def test_a_chart_holds_in_a_column(results, printed, name):
    printed(results[name].plot)


def test_a_long_title_is_wrapped_and_not_cut(results, printed):
    title = "The motifs of a collaboration network, as three in ten of its edges show them"
    ax = printed(lambda: results["thin"].plot(title=title))
    assert ax.get_title("left").split() == title.split()


@pytest.mark.slow
def test_199_motifs_fit_a_page(printed):
    ax = printed(lambda: mi.count(example("regulation"), 4).plot(top=None))
    assert len(ax.lines[0].get_xdata()) == 199


@pytest.mark.slow
def test_signs_have_a_true_minus(results, printed):
    for result in (results["signed"], results["significance"]):
        ax = printed(result.plot)
        texts = [t.get_text() for t in (*ax.texts, *ax.get_xticklabels(), *ax.get_yticklabels())]
        assert "−" in str(texts) and not re.search(r"\W-|-\W", str(texts))


def test_no_marker_hides_a_narrow_interval(printed):
    ax = printed(mi.infer(mi.sample_edges(example("collaboration"), 0.99, rng=1)).plot)
    estimate, ends, *_ = ax.lines
    assert ends.get_zorder() > estimate.get_zorder()
    assert ends.get_markersize() > 2 * estimate.get_markersize()


def test_a_marker_means_one_thing(results, ax):
    meanings = {}
    for name in ("five nodes", "huge", "study"):
        ax.clear()
        for line in results[name].plot(ax).lines:
            if not line.get_label().startswith("_"):
                meaning = re.sub("default |, 95% interval", "", line.get_label())
                assert meanings.setdefault(line.get_marker(), meaning) == meaning
    assert len(meanings) == 6


@pytest.mark.slow
def test_a_gallery_holds_in_a_column(printed):
    printed(mi.family("undirected", 5).plot)
    with pyplot.style.context("minfer_ig.paper"):
        figure = mi.family("directed", 4).plot().figure
    pyplot.close(figure)
    assert figure.get_figheight() <= 9 and figure.get_figwidth() <= 7.2


@pytest.mark.parametrize("name", ["thin", "significance", "forest"])
def test_a_plain_subplot_makes_room_for_the_labels(results, printed, name):
    printed(lambda: results[name].plot(pyplot.subplots()[1]), "default")
