import pickle

import pytest

import minfer_ig as mi
from minfer_ig.cli.arguments import as_flag
from minfer_ig.messages import Message, Option, WarningNote, spell


def test_each_interface_spells_a_remedy_in_its_own_way():
    remedy = Message("pass ", Option("sheet", "Sheet 1"), " or ", Option("header", False))
    message = WarningNote("The id p=3 is odd: ", remedy, ".")
    assert message == "The id p=3 is odd: pass sheet='Sheet 1' or header=False."
    with mi.spelling(as_flag):
        assert spell(message) == "The id p=3 is odd: pass --sheet 'Sheet 1' or --no-header."
    assert spell(message) == message


def test_messages_and_errors_keep_their_options_on_the_way_from_a_worker():
    doubt = WarningNote("Pass ", Option("p", 0.1), ".", in_print="")
    copy, error = pickle.loads(pickle.dumps((doubt, mi.InputError(doubt))))
    assert (type(copy), copy.in_print) == (WarningNote, "")
    with mi.spelling(as_flag):
        assert spell(copy) == str(error) == "Pass -p 0.1."


def test_a_results_notes_follow_the_spelling():
    with pytest.warns(mi.SampleWarning):
        estimate = mi.infer([(0, 1), (1, 2)], p=0.01)
        notes = estimate.notes
    with mi.spelling(as_flag):
        assert "--unit bucket" in " ".join(estimate.warnings)
    assert "unit='bucket'" in " ".join(notes)
