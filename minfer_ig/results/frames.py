"""The notes of a result that is a plain DataFrame."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from minfer_ig.display.text import by_weight, in_print
from minfer_ig.messages import Message, WarningNote, spell

if TYPE_CHECKING:
    import pandas as pd


def with_notes(frame: "pd.DataFrame", notes: Iterable[str]) -> "pd.DataFrame":
    """Put the notes, and those of them that are warnings, in the frame's `attrs`."""
    spelled = tuple(
        (WarningNote if isinstance(note, WarningNote) else Message)(
            spell(note), in_print=in_print(note)
        )
        for note in notes
    )
    frame.attrs["notes"], frame.attrs["warnings"] = spelled, tuple(by_weight(spelled)[0])
    return frame
