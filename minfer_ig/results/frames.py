"""The notes of a result that is a plain DataFrame."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from minfer_ig.messages import Doubt, spell

if TYPE_CHECKING:
    import pandas as pd


def with_notes(frame: "pd.DataFrame", notes: Iterable[str]) -> "pd.DataFrame":
    """Put the notes, and those of them that are warnings, in the frame's `attrs`."""
    notes = tuple(notes)
    frame.attrs["notes"] = tuple(map(spell, notes))
    frame.attrs["warnings"] = tuple(spell(note) for note in notes if isinstance(note, Doubt))
    return frame
