import math
import re

import igraph
import pytest
from hypothesis import given
from hypothesis import strategies as st

import minfer_ig as mi
from minfer_ig.display import rounding


def parsed(text):
    plain = text.translate(rounding.LOWER).replace("×10", "e").replace("−", "-").replace(",", "")
    return float(plain.strip("≤% ")) / (100 if "%" in text else 1)


@pytest.mark.parametrize(
    ("style", "value", "text"),
    [
        (rounding.exact, 27_305_642_678_399_960_000, "27,305,642,678,399,960,000"),
        (rounding.count, 27_305_642_678_399_960_000.0, "2.73×10¹⁹"),
        (rounding.count, 123456.7, "123,000"),
        (rounding.count, 12.34, "12.3"),
        (rounding.count, 0.0, "0"),
        (rounding.number, 9.996, "10.0"),
        (rounding.number, -0.5, "−0.500"),
        (rounding.number, math.nan, "–"),
        (rounding.percent, 0.25, "25.0%"),
        (rounding.percent, 1.0, "100%"),
        (rounding.percent, 0.999996, "99.9996%"),
        (rounding.percent, 1.5e-9, "1.50×10⁻⁷%"),
        (rounding.percent, math.nan, "–"),
    ],
)
def test_figures(style, value, text):
    assert style(value) == text


def test_a_narrow_interval_gets_the_digits_that_tell_its_ends_apart():
    shown = rounding.with_interval(rounding.count, 1_234_567.0, 1_234_111.0, 1_235_023.0)
    assert shown == ("1,234,600", "1,234,100 – 1,235,100")


@given(st.lists(st.floats(1e-9, 1), min_size=3, max_size=3), st.integers(0, 22))
def test_rounding_never_narrows_an_interval_or_lowers_a_bound(values, power):
    for style, scale in ((rounding.percent, 1), (rounding.count, 10.0**power)):
        low, value, high = (scale * x for x in sorted(values))
        figure, interval = rounding.with_interval(style, value, low, high)
        shown_low, shown_high = map(parsed, interval.split(" – "))
        assert shown_low <= low * (1 + 1e-9)
        assert min(shown_high, parsed(rounding.at_most(style, high))) >= high * (1 - 1e-9)
        assert shown_low * (1 - 1e-12) <= parsed(figure) <= shown_high * (1 + 1e-12)


def test_a_column_has_one_notation_for_its_large_estimates():
    family = mi.family("undirected", 3)
    table = mi.infer_from_counts([1.17e12, 9.33e11], family, 1 - 1e-9).to_html()
    assert "1.17×10¹²" in table and "9.33×10¹¹" in table


def test_the_least_p_value_is_rounded_as_its_q_value_and_its_warning_are():
    graph = igraph.disjoint_union([igraph.Graph.Full(4)] * 9)
    table = mi.significance(graph, nulls=10, rng=1).to_string()
    assert re.search(r"<= 0.18 +0.18", table) and "below 0.18" in table
