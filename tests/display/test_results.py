"""The tables and charts of the results."""

import csv
import io
import re
from html import escape, unescape
from xml.etree import ElementTree

import igraph
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from minfer_widgets import example

import minfer_ig as mi
from minfer_ig.display.icons import Icon

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

KARATE = igraph.Graph.Famous("Zachary")
AWKWARD = ["<b>x</b>", "50%_a&b", "$x$", "=1+1", r"\input{a}", "[a]--b", "Zoë"]


TYPES = dict(enumerate(["excitatory", "inhibitory", "a&b_$1$"] * 12))
CLIQUES = igraph.disjoint_union([igraph.Graph.Full(4)] * 50)


def estimate(graph, p, size, unit="pair"):
    return mi.infer(mi.sample_edges(graph, p, rng=1, unit=unit), size)


MAKERS = {
    "census": lambda: mi.count(KARATE, 5),
    "empty census": lambda: mi.count(igraph.Graph(3)),
    "huge census": lambda: mi.count(igraph.Graph.Star(160_001), 5),
    "signed census": lambda: mi.count(example("trust"), 4, kind="signed"),
    "estimate": lambda: estimate(KARATE, 0.6, 4),
    "empty estimate": lambda: mi.infer(igraph.Graph(3), p=0.5),
    "exact estimate": lambda: mi.infer(KARATE, 4, p=1),
    "bare estimate": lambda: mi.infer_from_counts([900, 0], mi.family("undirected", 3), 0.1),
    "study": lambda: mi.simulate(example("regulation"), 0.6, runs=5, coverage=True, rng=1),
    "significance": lambda: mi.significance(example("regulation"), nulls=50, rng=1),
    "fixed significance": lambda: mi.significance(igraph.Graph.Full(4), nulls=5, rng=1),
    "typed census": lambda: mi.count(KARATE, 3, types=TYPES),
    "census of no motif": lambda: mi.count(igraph.Graph.Ring(4), 7),
    "estimate of those that occur": lambda: estimate(KARATE, 0.25, 7, "bucket"),
}


@pytest.fixture(scope="module", params=MAKERS)
def result(request):
    return MAKERS[request.param]()


def rows_of(html):
    """{motif: {heading: cell}}"""
    head, *rows = (
        [unescape(re.sub("<.*?>", "", cell)) for cell in re.findall("<t[hd][ >].*?</t[hd]>", row)]
        for row in re.findall("<tr>(.*?)</tr>", html)
    )
    return {row[0]: dict(zip(head, row, strict=True)) for row in rows}


def marks(ax):
    """{label: {motif: x}}"""
    names = [label.get_text() for label in ax.get_yticklabels()]
    return {line.get_label(): {names[int(y)]: x for x, y in line.get_xydata()} for line in ax.lines}


def test_every_row_has_its_drawing_and_every_note_is_shown(result):
    html, text = result._repr_html_(), " ".join(repr(result).split())
    names = rows_of(html)
    assert len(names) == min(25, len(result.family))
    for name in names:
        assert any(result.family[name].to_svg(side) + escape(name) in html for side in (34, 38))
        assert name in text
    assert all(note in unescape(html) and note in text for note in result.notes)
    assert not re.search(r"\bnan\b|\binf\b", str(names))


def test_the_csv_is_the_summary(result):
    saved = pd.read_csv(io.StringIO(result.to_csv()), index_col=0, dtype={"motif": str})
    assert (saved.columns[-1] == "meaning") != isinstance(result, mi.Census)
    saved = saved.drop(columns="meaning", errors="ignore")
    pd.testing.assert_frame_equal(saved.astype(float), result.summary().astype(float))


@pytest.mark.slow
def test_the_latex_compiles_with_every_row(result, typeset):
    document = result.to_latex(standalone=True)
    sizes = set(map(float, re.findall(r"\\tikz\[x=([\d.]+)mm", document)))
    assert all(any(motif.to_latex(size) in document for size in sizes) for motif in result.family)
    assert result.family.kind in typeset(document)[0]


@pytest.mark.parametrize("style", ["default", "minfer_ig.paper"])
@pytest.mark.slow
def test_nothing_in_a_chart_is_clipped_or_overlaps(result, style, printed):
    ax = printed(result.plot, style)
    icons = [artist for artist in ax.artists if isinstance(artist, Icon)]
    assert [icon.get_label() for icon in icons] == list(rows_of(result.to_html()))


def test_a_census_shows_its_exact_figures():
    assert rows_of(mi.count(KARATE).to_html())["triangle"] == {
        "motif": "triangle",
        "count": "45",
        "concentration": "10.3%",
    }
    star = MAKERS["huge census"]()
    for text in (star.to_html(), star.to_string(), star.to_latex(), star.to_csv()):
        assert "27305642678399960000" in text.replace(",", "")


def test_a_large_family_shows_its_most_frequent_motifs_first():
    census = mi.count(example("regulation"), 4)
    shown = list(rows_of(census.to_html()))
    assert [census[name] for name in shown] == sorted(census.counts, reverse=True)[:25]
    assert "25 most frequent of 199" in census.to_html()
    assert len(rows_of(census.to_html(top=None))) == 199
    with pytest.raises(mi.InputError, match="top must be"):
        census.to_html(top=0)


def test_an_unsupported_motif_is_only_a_bound(ax):
    result = estimate(KARATE, 0.6, 4)
    assert result.supported.any() and not result.supported.all()
    drawn, table = marks(result.plot(ax)), rows_of(result.to_html())
    ends = result.interval()
    for index, name in enumerate(result.family.names):
        row = table[name]
        if result.supported[index]:
            assert drawn["estimate, 95% interval"][name] == result.counts[index]
            assert "≤" not in str(row)
        else:
            assert name not in drawn["estimate, 95% interval"]
            assert drawn["upper bound only"][name] == ends[index, 1]
            assert 1 <= float(row["count"][2:].replace(",", "")) / ends[index, 1] <= 1.1
            assert row["concentration"].startswith("≤")
    bounds = 2 * (~result.supported).sum() + 1  # and once in the caption
    assert result.to_string().count("<=") == bounds
    assert result.to_latex(columns=["count", "concentration"]).count(r"$\le$") == bounds


def test_an_estimate_stands_beside_the_sample_and_the_truth(ax):
    result, truth = estimate(KARATE, 0.8, 3), mi.count(KARATE)
    drawn = marks(result.plot(ax, of="concentrations", level=0.8, truth=truth))
    assert ax.get_xscale() == "log"
    assert drawn["truth"]["triangle"] == 45 / 438
    assert drawn["sample, uncorrected"]["triangle"] == result.observed[1] / result.observed.sum()
    lines = ax.lines[1].get_xdata().reshape(-1, 3)[:, :2]
    np.testing.assert_allclose(lines, result.interval("concentrations", 0.8))
    assert rows_of(result.to_html(of="counts", truth=truth))["wedge"]["truth"] == "393"
    with pytest.raises(mi.InputError, match="truth="):
        result.to_html(truth=mi.count(KARATE, 4))


def test_estimates_without_intervals_say_no_more_than_they_know():
    exact = rows_of(MAKERS["exact estimate"]().to_html())
    assert exact["claw"] == {"motif": "claw", "count": "1,098", "concentration": "46.5%"}
    bare = rows_of(MAKERS["bare estimate"]().to_html(of="counts"))
    assert [row["estimate"] for row in bare.values()] == ["90,000", "unsupported"]


def test_only_the_intervals_that_are_shown_are_computed(monkeypatch):
    asked, real = [], mi.Estimate._interval_rows

    def spy(self, of, level, rows, progress):
        asked.append((of, len(rows)))
        return real(self, of, level, rows, progress)

    monkeypatch.setattr(mi.Estimate, "_interval_rows", spy)
    estimate(example("regulation"), 0.7, 4).to_html(of="concentrations", top=2)
    assert asked == [("concentrations", 2)]


def test_a_zero_stands_at_a_tick_of_its_own(ax):
    mi.count(igraph.Graph.Star(5)).plot(ax).figure.draw_without_rendering()
    ticks = {tick.get_text(): tick.get_position()[0] for tick in ax.get_xticklabels()}
    assert list(*marks(ax).values()) == ["wedge", "triangle"]
    assert ax.lines[0].get_xdata().tolist() == [6, ticks["0"]]


def test_charts_that_share_an_axis_agree_on_it(ax):
    other = ax.figure.add_subplot(2, 1, 2, sharex=ax)
    mi.count(igraph.Graph.Star(3000)).plot(ax)
    mi.count(igraph.Graph.Star(5)).plot(other)
    (large, zero), (small, other_zero) = (axes.lines[0].get_xdata() for axes in (ax, other))
    low, high = ax.get_xlim()
    assert low < zero == other_zero < small == 6 < large == 2999 * 2998 / 2 < high


def test_a_study_is_drawn_against_the_root_of_the_bound(ax):
    study = mi.simulate(KARATE, 0.7, runs=5, rng=1)
    drawn = marks(study.plot(ax, of="rmse"))
    assert drawn["Cramér-Rao bound"]["triangle"] == pytest.approx(study.crlb[1] ** 0.5)
    assert drawn["unbiased estimate"]["triangle"] == study.rmse_unbiased[1]
    ax.clear()
    drawn = marks(study.plot(ax))
    assert drawn["Cramér-Rao bound"]["triangle"] == pytest.approx(study.crlb[1] ** 0.5 * 438 / 45)
    assert drawn["default estimate"]["triangle"] == study.nrmse[1]


def test_significant_motifs_have_filled_bars(ax):
    test = mi.significance(example("regulation"), nulls=300, rng=1)
    filled, hollow = test.plot(ax).containers
    assert filled.datavalues.tolist() == test.z[test.qvalue < 0.05].tolist()
    assert hollow.datavalues.tolist() == test.z[test.qvalue >= 0.05].tolist()
    assert (filled[0].get_facecolor()[3], hollow[0].get_facecolor()[3]) == (1, 0)
    assert rows_of(test.to_html())["030T"]["q < 0.05"] == "more"


def test_users_names_stay_text(ax, typeset):
    graph = igraph.Graph.Full(len(AWKWARD))
    graph.vs["name"] = AWKWARD
    ranking = mi.family("undirected", 3).motifs[1].top_vertices(mi.vertex_counts(graph))
    assert ranking.counts == (15,) * 7
    assert list(rows_of(ranking.to_html())) == AWKWARD
    assert "<b>" not in ranking.to_html()
    (page,) = typeset(ranking.to_latex(standalone=True))
    assert all(name in page for name in AWKWARD)
    saved = [name for name, _ in csv.reader(io.StringIO(ranking.to_csv()))][1:]
    assert saved == [name.replace("=", "'=") for name in AWKWARD]
    labels = ranking.plot(ax).get_yticklabels()
    assert [label.get_text() for label in labels] == AWKWARD
    assert not any(label.get_parse_math() for label in labels)


def test_any_note_compiles(typeset):
    graph = igraph.Graph.Full(3)
    graph["minfer_notes"] = [*AWKWARD, "中 α → ñ ~^#{}|`'\"\x07\n\nend"]
    (page,) = typeset(mi.count(graph).to_latex(standalone=True, drawings=False))
    assert "[U+4E2D]" in page
    assert "\x07" not in mi.count(graph).to_string()


def test_a_ranking_tells_of_ties_and_refuses_another_table():
    wedge, triangle = mi.family("undirected", 3).motifs
    ranking = triangle.top_vertices(mi.vertex_counts(KARATE), 2)
    assert (ranking.vertices, ranking.counts, ranking.notes) == ((0, 33), (18, 15), ())
    counts = mi.vertex_counts(igraph.Graph.Full(5))
    assert "ties with 3 more" in triangle.top_vertices(counts, 2).to_string()
    assert "No vertex" in wedge.top_vertices(counts).to_html()
    with pytest.raises(mi.InputError, match="no column 'wedge'"):
        wedge.top_vertices(mi.vertex_counts(KARATE, 4))


@pytest.mark.slow
def test_given_axes_a_chart_leaves_pyplot_alone(result, ax):
    before = pyplot.get_fignums()
    for thing in (result, result.family, *result.family.motifs[:1]):
        ax.clear()
        assert thing.plot(ax) is ax
    assert pyplot.get_fignums() == before


def test_a_warning_stands_above_the_rows_and_marks_the_chart(ax):
    graph = mi.sample_edges(example("collaboration"), 0.02, rng=1)
    graph.add_edges([(0, 0)] * 3)
    thin = mi.infer(graph, 4)
    assert [note[:23] for note in thin.warnings] == ["This sample is too thin"]
    assert set(thin.warnings) < set(thin.notes)
    for text in (thin.to_string(), thin.to_html(), thin.to_latex()):
        indices = [text.index(words) for words in ("Warning:", "too thin", "claw", "3 loops")]
        assert indices == sorted(indices)
    assert "Warning: This sample is too thin." in [text.get_text() for text in thin.plot(ax).texts]


def test_bookkeeping_is_no_warning(ax):
    census = mi.count([(1, 2), (2, 3), (3, 3)])
    assert census.notes and not census.warnings
    chart = str([text.get_text() for text in census.plot(ax).texts])
    assert "Warning" not in census.to_string() + census.to_html() + census.to_latex() + chart


def test_a_motif_that_no_null_has_is_more_and_comes_first(ax):
    test = mi.significance(CLIQUES, 4, nulls=200, rng=1)
    assert np.isnan(test.z[test.family.index("4-clique")])
    (name, row), *others = rows_of(test.to_html(top=3)).items()
    assert (name, row["count"], row["q < 0.05"]) == ("4-clique", "50", "more")
    assert [row["q < 0.05"] for _, row in others] == ["fewer", "fewer"]
    assert "above every null" in [text.get_text() for text in test.plot(ax).texts]


def test_significance_gives_the_least_p_value_and_aliases_and_ranks_no_absent_motif(ax):
    test = mi.significance(example("regulation"), nulls=99, rng=1)
    rows = rows_of(test.to_html())
    assert test.least_pvalue == test.pvalue.min() == 0.02
    assert (rows["030T"]["p-value"], rows["300"]["p-value"]) == ("≤ 0.020", "1.0")
    for text in (test.to_string(), test.to_html(), test.to_latex(columns=["pvalue"])):
        assert "feed-forward loop" in text and "is the least that" in " ".join(text.split())
    assert "030T, feed-forward loop" in [
        tick.get_text() for tick in test.plot(ax).get_yticklabels()
    ]
    occurring = test.counts + test.null_counts.sum(axis=0) > 0
    assert occurring.sum() < 10
    assert set(rows_of(test.to_html(top=10))) == set(np.array(test.family.names)[occurring])


def test_a_motif_is_a_key():
    result = estimate(KARATE, 0.8, 4)
    assert result["paw"] == result[result.family["paw"].graph] == result.counts[3] > 0
    assert estimate(KARATE, 0.25, 7, "bucket")["7-clique"] == 0
    with pytest.raises(mi.InputError, match="paw"):
        result["pow"]


def test_chosen_motifs_come_in_the_order_given(result, ax):
    names = list(result.family.names[1::-1]) or ["7-clique"]
    assert list(rows_of(result.to_html(motifs=names))) == names
    assert [row[0] for row in csv.reader(io.StringIO(result.to_csv(motifs=names)))][1:] == names
    icons = [one for one in result.plot(ax, motifs=names).artists if isinstance(one, Icon)]
    assert [icon.get_label() for icon in icons] == names


def test_a_chosen_motif_that_does_not_occur_has_the_count_0():
    def row(result, **options):
        return rows_of(result.to_html(motifs=["7-path", "7-clique"], **options))["7-clique"]

    ring = igraph.Graph.Ring(60)
    assert row(mi.count(ring, 7)) == {"motif": "7-clique", "count": "0", "concentration": "0%"}
    test = row(mi.significance(ring, 7, nulls=3, rng=1))
    assert (test["count"], test["z"], test["p-value"]) == ("0", "–", "1.0")
    guess = row(estimate(KARATE, 0.5, 7, "bucket"), of="counts", truth=mi.count(KARATE, 7))
    assert guess["estimate"].startswith("≤") and guess["in sample"] == guess["truth"] == "0"


def test_a_chart_takes_a_colour_a_label_and_a_title_and_a_second_chart_joins_it(ax):
    mi.count(KARATE).plot(ax, color="red", label="$club")
    mi.count(igraph.Graph.Full(5)).plot(ax, color="green", label="clique", title="Both")
    assert ax.get_title("left") == "Both"
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["$club", "clique"]
    club, clique = ax.lines
    assert (club.get_color(), clique.get_color()) == ("red", "green")
    assert (club.get_xdata()[1], clique.get_xdata()[1]) == (45, 10)
    assert 0.5 < club.get_ydata()[1] < clique.get_ydata()[1] < 1.5


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("plot", {"color": "reddish"}),
        ("plot", {"ax": "left"}),
        ("plot", {"of": "z"}),
        ("to_html", {"motifs": []}),
        ("to_latex", {"label": "a}b"}),
        ("to_latex", {"caption": 3}),
        ("to_latex", {"notes": 3}),
        ("to_latex", {"columns": []}),
        ("to_latex", {"columns": 3}),
    ],
)
def test_a_bad_option_is_named(method, options):
    with pytest.raises(mi.InputError, match=f"^{next(iter(options))}(=| must be)"):
        getattr(mi.count(KARATE), method)(**options)


def test_a_ranking_shows_all_its_vertices_unless_told_otherwise():
    ranking = mi.family("undirected", 3)["wedge"].top_vertices(mi.vertex_counts(KARATE), 30)
    assert [len(rows_of(ranking.to_html(**top))) for top in ({}, {"top": 25})] == [30, 25]


def test_control_characters_and_huge_ids_are_made_fit_to_show(ax):
    graph = igraph.Graph.Full(3)
    graph.vs["name"] = ["bell\x07", "x" * 2**24, "y"]
    graph["minfer_notes"] = [f"The id {graph.vs[1]['name']} is long."]
    ranking = mi.family("undirected", 3)["triangle"].top_vertices(mi.vertex_counts(graph))
    for text in (ranking.to_string(), ranking.to_html(), ranking.to_latex()):
        assert "\x07" not in text and len(text) < 10_000
    with pyplot.rc_context({"svg.fonttype": "none"}):
        ranking.plot(ax, label="a\x01", title="b\x02").figure.savefig(
            svg := io.BytesIO(), format="svg"
        )
    assert r"bell\x07" in "".join(ElementTree.fromstring(svg.getvalue()).itertext())


def test_axes_that_share_their_rows_leave_the_names_to_the_first():
    _, axes = pyplot.subplots(1, 2, sharey=True, layout="constrained")
    for ax in axes:
        mi.count(KARATE, 4).plot(ax)
    assert [len(ax.findobj(Icon)) for ax in axes] == [6, 0]
    assert [label.get_text() for label in axes[0].get_yticklabels()][1] == "claw"


def test_notes_name_only_the_motifs_in_the_table():
    estimate = mi.infer(mi.sample_edges(example("collaboration"), 0.2, rng=1), 4)
    assert any("support 4-cycle, diamond and 4-clique" in note for note in estimate.notes)
    for result in estimate, mi.compare({"a": estimate, "b": mi.count(KARATE, 4)}):
        for export in result.to_string, result.to_html, result.to_latex:
            assert "cannot support diamond:" in export(motifs=["claw", "diamond"])
            assert "cannot support" not in export(motifs=["claw"])


def test_long_lists_of_types_are_left_to_the_drawing_and_not_cut_short():
    names = ["SST Martinotti cell", "parvalbumin basket cell", "pyramidal cell of layer 2"]
    census = mi.count(KARATE, 4, types={vertex: names[vertex % 3] for vertex in range(34)})
    with pyplot.style.context("minfer_ig.paper"):
        labels = [label.get_text() for label in census.plot().get_yticklabels()]
    assert len(labels) == 25
    assert not any("…" in label for label in labels)
