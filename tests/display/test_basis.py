"""Every output of a result says what the result rests on."""

import csv
import io
import re
from html import unescape

import igraph
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from matplotlib.text import Text
from oracles import random_graph

import minfer_ig as mi
from minfer_ig.messages import Message, Option
from minfer_ig.motifs.family import title_of
from minfer_ig.nulls.significance import score

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

KARATE = igraph.Graph.Famous("Zachary")
ARCS = random_graph("signed-directed", 20, 0.3, seed=1)
BUCKETS = mi.sample_edges(KARATE, 0.5, unit="bucket", rng=1)


def against(graph=ARCS, size=3, **options):
    return mi.significance(graph, size, nulls=5, rng=1, **options)


def outputs(result, ax, **options):
    """Each with a title of the user's own, where it takes one."""
    chart = result.plot(ax, title="Mine", top=2, **options)
    texts = [
        result.to_string(**options),
        unescape(result.to_html(**options)),
        result.to_latex(caption="Mine", notes=False, **options),
        " ".join(text.get_text() for text in chart.findobj(Text)),
    ]
    return [" ".join(text.split()) for text in texts]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "words"),
    [
        (against, "in-degree, out-degree and number of mutual pairs"),
        (lambda: against(null="in-out"), "with the same in- and out-degrees"),
        (lambda: against(null="edges"), "numbers of vertices and arcs"),
        (lambda: against(null=[ARCS] * 2), "2 null graphs given by the user"),
        (lambda: against(kind="signed"), "degrees, for each sign"),
        (lambda: against(kind="signed-directed"), "each sign and pair of signs"),
        (lambda: against(types={v: v % 2 for v in range(20)}), "towards each type of vertex"),
        (lambda: against(igraph.Graph.Full_Bipartite(3, 4)), "the same two sides"),
        (lambda: against(BUCKETS), "within each bucket, on a bucket sample at p = 0.5"),
        (lambda: against(draws=1000), "estimated from 1,000 draws"),
        (lambda: mi.infer(BUCKETS), "a bucket sample at p = 0.5"),
        (lambda: mi.infer(KARATE, p=0.5, shrink=True), "a pair sample at p = 0.5, shrunk"),
        (lambda: mi.approximate(KARATE, draws=5000, rng=1), "5,000"),
        (lambda: mi.count(BUCKETS), "the bucket sample itself (p = 0.5)"),
        (lambda: mi.count(KARATE, induced=False), "induced copies"),
    ],
)
def test_a_result_says_it_alone_and_in_a_comparison(make, words, ax):
    result = make()
    other = against(null="edges") if title_of(result.family) == "directed 3-node motifs" else result
    for each in (result, mi.compare({"a": result, "b": other})):
        ax.clear()
        assert all(words in text for text in [*outputs(each, ax), each.to_csv()])


def test_a_study_says_it_and_shows_either_error(ax):
    study = mi.simulate(KARATE, 0.5, unit="vertex", runs=3, rng=1)
    for text in outputs(study, ax, of="rmse"):
        assert "3 vertex samples at p = 0.5" in text and "RMSE" in text and "NRMSE" not in text
    row = next(line for line in study.to_string(of="rmse").splitlines() if "triangle" in line)
    expected = study.rmse[1], study.rmse_unbiased[1], np.sqrt(study.crlb[1])
    assert list(map(float, row.split()[2:5])) == pytest.approx(expected, rel=0.05)


def test_the_ratio_profile_of_a_worked_example():
    nulls = np.array([[14, 1], [18, 3]], object)
    result = score(mi.family("undirected", 3), np.array([10, 24], object), nulls, [])
    ratios = np.array([-6 / 30, 22 / 30])
    np.testing.assert_allclose(result.ratio_profile, ratios / np.hypot(*ratios))


@pytest.mark.parametrize(
    ("size", "of", "words"),
    [(3, None, "z-score profile"), (4, None, "ratio profile"), (4, "profile", "z-score profile")],
)
def test_a_comparison_names_its_kind_of_profile(size, of, words, ax):
    both = mi.compare({"club": against(KARATE, size)})
    assert all(words in text for text in outputs(both, ax, of=of))


def test_the_csv_says_where_a_figure_is_only_a_bound():
    estimate = mi.infer(mi.sample_edges(KARATE, 0.6, rng=1), 4)
    assert 0 < estimate.supported.sum() < 6
    for row in csv.DictReader(io.StringIO(estimate.to_csv(level=0.9))):
        bound = re.match(r"upper bound only: the count is at most ([\d,.]+), ", row["meaning"])
        assert "90% interval" in row["meaning"] and bool(bound) == (row["supported"] == "False")
        assert not bound or 1 <= float(bound[1].replace(",", "")) / float(row["high"]) <= 1.1


def test_a_shrunk_figure_is_shown_beside_its_bound(ax):
    shrunk = mi.infer(mi.sample_edges(KARATE, 0.2, rng=1), 4, shrink=True)
    assert not shrunk.supported[-1]
    *_, figure, sign, _ = re.search("^4-clique.*", shrunk.to_string(of="counts"), re.M)[0].split()
    assert (float(figure), sign) == (pytest.approx(shrunk.counts[-1], rel=0.5), "<=")
    assert shrunk.plot(ax).lines[0].get_xdata()[-1] == shrunk.counts[-1]


def test_a_note_is_printed_as_it_stands_unless_it_has_a_wording_for_print():
    graph = igraph.Graph.Full(3)
    advice = Message("It was guessed: pass ", Option("p"), ".", in_print="It was guessed.")
    graph["minfer_notes"] = ["Rows with k=1 were kept; the rest, no.", advice]
    for result in (mi.count(graph), mi.compare({"a": mi.count(graph)})):
        latex = result.to_latex()
        assert "Rows with k=1 were kept; the rest, no." in latex
        assert "It was guessed." in latex and "pass" not in latex


def font_with(character, path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((400, 700))
    pen.lineTo((800, 0))
    pen.closePath()
    builder, glyphs = FontBuilder(1000), dict.fromkeys([".notdef", "mark"], pen.glyph())
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord(character): "mark"})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (900, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Marks", "styleName": "Regular", "psName": "Marks"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return path


def test_a_script_with_no_font_is_a_warning_whose_remedy_works(printed, ax, tmp_path, monkeypatch):
    manager, character = (
        font_manager.fontManager,
        "\U00016e40",
    )  # Medefaidrin, which Matplotlib lacks
    own = [font for font in manager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(manager, "ttflist", own)
    census = mi.count(KARATE, types={vertex: character * (1 + vertex % 2) for vertex in range(34)})
    with pytest.warns(mi.SampleWarning, match=f"has {character}.*addfont"):
        census.plot(ax, top=2)
    manager.addfont(font_with(character, tmp_path / "marks.ttf"))
    labels = printed(lambda: census.plot(top=2)).get_yticklabels()  # it fails on a missing glyph
    assert all("Marks" in label.get_fontfamily() for label in labels)
