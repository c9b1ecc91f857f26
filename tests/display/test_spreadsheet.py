import csv
import io

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import minfer_ig as mi
from minfer_ig.display.spreadsheet import save_csv, to_csv


def cells(frame):
    return list(csv.reader(io.StringIO(to_csv(frame), newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(1)", "\t=1", "\r=1", " =1"])
def test_a_formula_is_defused_wherever_it_stands(text):
    frame = pd.DataFrame({text: [text]}, pd.Index([text], name=text))
    assert cells(frame) == [[f"'{text}"] * 2] * 2
    assert frame.iloc[0, 0] == frame.index[0] == frame.index.name == text


@pytest.mark.parametrize(
    "value", ["++-", "--", "-3", "-1.5e-7", "claw ++-", "a=1", -2.5, -(10**30)]
)
def test_numbers_and_signs_stay_as_they_are(value):
    frame = pd.DataFrame({"x": [value]}, pd.Index([value], name="id"))
    assert cells(frame)[1] == [str(value)] * 2


def test_a_large_integer_keeps_its_digits_beside_a_gap():
    frame = pd.DataFrame({"n": pd.Series([2**62 + 1, None], dtype=object)})
    assert cells(frame)[1] == ["0", str(2**62 + 1)]


@given(st.lists(st.text('=+-@1a,"\r\n '), min_size=1, max_size=4))
def test_no_name_breaks_out_of_its_cell(names):
    rows = cells(pd.DataFrame({"n": 1}, pd.Index(names, name="id")))[1:]
    assert [[name.removeprefix("'"), n] for name, n in rows] == [[name, "1"] for name in names]


def test_saving(tmp_path):
    frame = pd.DataFrame({"n": [1]}, pd.Index(["é"], name="id"))
    save_csv(frame, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_bytes() == "id,n\né,1\n".encode()
    with pytest.raises(mi.InputError, match="could not be written"):
        save_csv(frame, tmp_path / "absent" / "a.csv")
