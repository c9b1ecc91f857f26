import io
import pickle

import igraph
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from minfer_widgets import example

import minfer_ig as mi
from minfer_ig.comparison.ratios import ratio_bounds

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

KARATE = igraph.Graph.Famous("Zachary")
LATTICE = igraph.Graph.Lattice([30], nei=2)


def estimate(graph, p, size=3, seed=1, unit="pair"):
    return mi.infer(mi.sample_edges(graph, p, rng=seed, unit=unit), size)


def axes():
    return Figure(layout="constrained").add_subplot()


def test_the_summary_holds_each_results_own_figures():
    census, guess = mi.count(KARATE, 4), estimate(KARATE, 0.7, 4)
    both = mi.compare({2024: census, ("a", "b"): guess})
    summary = both.summary(0.8)
    assert summary.index.get_level_values("result").unique().tolist() == [2024, ("a", "b")]
    assert summary.iloc[:6]["low"].tolist() == summary.iloc[:6]["high"].tolist() == [*census.counts]
    own = guess.summary(0.8).drop(columns=["observed", "unbiased"])
    pd.testing.assert_frame_equal(summary.iloc[6:].droplevel(0), own)
    saved = pd.read_csv(io.StringIO(both.to_csv(level=0.8)), index_col=[0, 1])
    np.testing.assert_allclose(saved.drop(columns="meaning").astype(float), summary.astype(float))
    assert pickle.loads(pickle.dumps(both)).to_string() == both.to_string()


def test_an_approximation_stands_beside_the_exact_counts():
    drawn = mi.approximate(KARATE, 4, draws=20_000, rng=1)
    both = mi.compare({"drawn": drawn, "exact": mi.count(KARATE, 4)})
    pd.testing.assert_frame_equal(both.summary().loc["drawn"], drawn.summary())
    expected = drawn.interval() / mi.count(KARATE, 4).counts.astype(float)[:, None]
    np.testing.assert_allclose(both.ratio("drawn", "exact", of="counts")[["low", "high"]], expected)


def test_exact_counts_keep_every_digit():
    both = mi.compare(
        {"star": mi.count(igraph.Graph.Star(160_001), 5), "club": mi.count(KARATE, 5)}
    )
    assert both.summary().loc[("star", "4-leaf star"), "count"] == 27305642678399960000
    assert "27,305,642,678,399,960,000" in both.to_string(of="counts")


def test_the_forest_plot_has_a_lane_for_each_result():
    guess = estimate(KARATE, 0.8)
    both = mi.compare({"all": mi.count(KARATE), "some": guess})
    exact, point, interval = both.plot(axes(), of="counts", color=["red", "blue"]).lines
    assert (exact.get_label(), point.get_label()) == ("all", "some")
    assert (exact.get_color(), interval.get_color()) == ("red", "blue")
    assert exact.get_xdata().tolist() == [393, 45]
    np.testing.assert_allclose(interval.get_xdata().reshape(-1, 3)[:, :2], guess.interval())
    assert (exact.get_ydata() < point.get_ydata()).all()


def test_significances_are_lines_of_their_profiles():
    cliques = igraph.disjoint_union([igraph.Graph.Full(4)] * 50)
    graphs = {"club": KARATE, "cliques": cliques}
    tests = {name: mi.significance(graph, 4, nulls=20, rng=1) for name, graph in graphs.items()}
    both = mi.compare(tests)
    usual, lines = both.plot(axes()).lines, both.plot(axes(), of="profile").lines
    joined = [line.get_xdata() for line in lines if len(line.get_xdata()) == 6]
    for name, test in tests.items():
        assert any(np.array_equal(x, test.profile, equal_nan=True) for x in joined)
        assert any(np.array_equal(line.get_xdata(), test.ratio_profile) for line in usual)
        pd.testing.assert_frame_equal(both.summary().loc[name], test.summary())
    (no_z,) = [line for line in lines if line.get_marker() == "^"]
    assert no_z.get_ydata().tolist() == [both.family.index("4-clique")]
    with pytest.raises(mi.InputError, match="no ratio"):
        both.ratio("club", "cliques")


def test_families_that_hold_only_what_occurs_are_joined():
    results = {"club": mi.count(KARATE, 7), "lattice": mi.count(LATTICE, 7)}
    results["none"] = mi.count(igraph.Graph.Ring(4), 7)
    both = mi.compare(results)
    assert set(both.family.names) == {n for each in results.values() for n in each.family.names}
    counts = both.summary()["count"]
    assert all(counts[name, m.name] == results[name][m] for name in results for m in both.family)
    assert both.summary().loc["none", "concentration"].isna().all()
    assert both.to_csv(of="counts", motifs="7-clique").count("7-clique,0,") == 3


def test_a_motif_that_a_sample_lacks_has_a_bound_and_is_not_called_absent():
    guess = estimate(KARATE, 0.25, 7, unit="bucket")
    both = mi.compare({"all": mi.count(KARATE, 7), "some": guess})
    unseen = both.summary().loc["some"].drop(list(guess.family.names))
    assert len(unseen) and (unseen["high"] > 0).all() and not unseen["supported"].any()
    assert (both.ratio("all", "some").loc[unseen.index, "low"] < np.inf).all()


def test_significances_of_different_motifs_are_joined():
    graphs = {"ring": igraph.Graph.Ring(40), "tree": igraph.Graph.Tree(20, 3)}
    both = mi.compare({name: mi.significance(g, 7, nulls=5, rng=1) for name, g in graphs.items()})
    absent = both.summary().loc["ring"].drop(list(both.results["ring"].family.names))
    assert len(absent) and (absent["count"] == 0).all() and (absent["pvalue"] == 1).all()
    assert "tree" in both.to_html() and both.plot(axes()).lines


def test_results_with_different_types_are_joined():
    def census(*types):
        return mi.count(KARATE, 3, types=dict(enumerate(types * 17)))

    results = {"a": census("I", "X"), "b": census("E", "I")}
    counts = (both := mi.compare(results)).summary()["count"]
    assert both.family.types == ("E", "I", "X")
    for name, own in results.items():
        assert counts[name].sum() == 438
        assert all(counts[name, motif.name] == own[motif] for motif in own.family)


def test_a_warning_stays_a_warning_under_its_results_name():
    graph = example("collaboration")
    both = mi.compare({"all": mi.count(graph, 4), "thin": estimate(graph, 0.02, 4)})
    (warning,) = both.warnings
    assert warning.startswith("thin: This sample is too thin")
    assert both.ratio("all", "thin").attrs["warnings"] == (warning,)
    assert both.ratio("all", "all").attrs["warnings"] == ()
    assert any("thin: This sample" in text.get_text() for text in both.plot(axes()).texts)


def test_samples_under_one_hash_seed_are_pointed_out():
    def notes(*seeds):
        results = {n: estimate(KARATE, 0.5, 3, seed, "bucket") for n, seed in enumerate(seeds)}
        return " ".join(mi.compare(results).notes)

    assert "not independent" in notes(1, 1) and "not independent" not in notes(1, 2)


def test_the_ratio_of_exact_figures_has_no_width():
    both = mi.compare({"club": mi.count(KARATE, 4), "lattice": mi.count(LATTICE, 4)})
    ratio = both.ratio("club", "lattice", of="counts")
    assert list(ratio) == ["ratio", "low", "high"]
    assert ratio.loc["paw"].tolist() == [452 / 60] * 3
    assert ratio.loc["claw"].tolist() == [np.inf] * 3


def test_over_an_exact_figure_the_interval_is_the_estimates_own():
    guess, census = estimate(KARATE, 0.8), mi.count(KARATE)
    ratio = mi.compare({"some": guess, "all": census}).ratio("some", "all", level=0.9)
    expected = guess.interval("concentrations", 0.9) / census.concentrations[:, None]
    np.testing.assert_allclose(ratio[["low", "high"]], expected)


def test_with_even_intervals_the_ends_are_fiellers():
    (a, a_error), (b, b_error) = (10, 3), (4, 1)
    ends = [np.array([[x - error, x + error]]) for x, error in ((a, a_error), (b, b_error))]
    roots = np.roots([b**2 - b_error**2, -2 * a * b, a**2 - a_error**2])
    np.testing.assert_allclose(
        ratio_bounds(np.array([a]), ends[0], np.array([b]), ends[1])[0], sorted(roots)
    )


@pytest.mark.parametrize("unit", ["pair", "bucket"])
@pytest.mark.slow
def test_the_ratio_of_two_samples_of_one_graph_covers_1_and_is_narrow(unit):
    graph = example("collaboration")
    results = {seed: estimate(graph, 0.25, 3, seed, unit) for seed in range(80)}
    everything, covered = mi.compare(results), []
    for a in range(0, 80, 2):
        for of in ("counts", "concentrations"):
            _, low, high = everything.ratio(a, a + 1, of=of).to_numpy().T
            top, bottom = results[a].interval(of), results[a + 1].interval(of)
            assert (low > top[:, 0] / bottom[:, 1]).all() and (
                high < top[:, 1] / bottom[:, 0]
            ).all()
            covered.append((low <= 1) & (high >= 1))
    assert np.mean(covered) >= 0.93


def test_the_ratio_finds_a_real_difference():
    graph = example("collaboration")
    fewer = igraph.Graph(mi.sample_edges(graph, 0.5, rng=5).get_edgelist())  # half as closed
    both = mi.compare({"dense": estimate(graph, 0.5), "sparse": estimate(fewer, 0.5, seed=2)})
    truth = mi.count(graph).concentrations[1] / mi.count(fewer).concentrations[1]
    _, low, high = both.ratio("dense", "sparse").loc["triangle"]
    assert 1 < low < truth < high


def test_an_estimate_from_concentrations_has_neither_counts_nor_ends():
    bare = mi.infer_from_counts([0.9, 0.1], mi.family("undirected", 3), 0.5)
    both = mi.compare({"bare": bare, "club": mi.count(KARATE)})
    assert "count" not in both.summary()
    assert both.ratio("bare", "club").notna().all().tolist() == [True, False, False]
    with pytest.raises(mi.InputError, match="no counts"):
        both.ratio("bare", "club", of="counts")
    assert both.ratio("bare", "club", of="concentrations")["ratio"].notna().all()


def test_the_truth_is_given_as_one_more_result():
    guess, truth = estimate(KARATE, 0.8), mi.count(KARATE)
    with pytest.raises(mi.InputError, match="give compare that census too"):
        mi.compare({"some": guess}).to_string(truth=truth)
    assert "393" in mi.compare({"some": guess, "truth": truth}).to_string(of="counts")


@pytest.mark.parametrize(
    ("other", "finding"),
    [
        (lambda: mi.count(KARATE, 4), "4-node"),
        (lambda: mi.count(KARATE.as_directed()), "of directed"),
        (lambda: mi.count(KARATE, induced=False), "non-induced"),
        (lambda: mi.count(KARATE, types=dict.fromkeys(range(34), "E")), "typed"),
        (lambda: mi.significance(KARATE, nulls=3, rng=1), "z-scores"),
        (lambda: KARATE, "Graph, which cannot be compared"),
    ],
)
def test_unlike_results_are_refused(other, finding):
    with pytest.raises(mi.InputError, match=finding):
        mi.compare({"a": mi.count(KARATE), "b": other()})


def test_bad_names_are_refused():
    census = mi.count(KARATE)
    for results in ({}, [census, census], {1: census, "1": census}, {"": census}):
        with pytest.raises(mi.InputError, match="name"):
            mi.compare(results)
    with pytest.raises(mi.InputError, match="choose 'a' or 'b'"):
        mi.compare({"a": census, "b": census}).ratio("a", "c")
