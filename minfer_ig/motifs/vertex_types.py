"""The types that vertices can have, as a family holds them."""

from collections.abc import Iterable
from typing import Any

from minfer_ig.errors import InputError
from minfer_ig.graphs.codes import MOST_TYPES
from minfer_ig.graphs.type_names import is_missing, sorted_names, type_name
from minfer_ig.wording import listed


def sorted_types(values: Iterable[Any]) -> tuple[Any, ...]:
    """Each type once: numbers by size, then text. So two types have one order in every graph."""
    by_text: dict[str, Any] = {}
    for value in values:
        if not is_missing(value):
            name, plain = type_name(value), value.item() if hasattr(value, "item") else value
            by_text.setdefault(name, name if isinstance(value, str) else plain)
    if len(by_text) > MOST_TYPES:
        examples = listed([repr(text[:30]) for text in by_text], most=4)
        raise InputError(
            f"There are {len(by_text):,} types ({examples}), and the limit is {MOST_TYPES}: "
            "merge the rare ones into one, such as 'other'."
        )
    return tuple(by_text[text] for text in sorted_names(by_text))
