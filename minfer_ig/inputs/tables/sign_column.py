"""Which column of a table, or which attribute of a graph's edges, holds the signs."""

from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.inputs.arrays import as_mask, texts
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.signs import is_dash, is_sign_word, names_signs, shows_plus, sign_of
from minfer_ig.inputs.tables.names import (
    MEASURES,
    THINGS,
    WEIGHTS,
    describe,
    find_column,
    produced,
    words,
)
from minfer_ig.inputs.tables.values import is_counter

FLAG_SET = ("1", "1.0", "true", "t", "yes")


def choose_signs(
    names: list[str],
    columns: list[list[str]],
    endpoints: tuple[int, ...],
    options: Options,
    found: Findings,
    noun: str = "column",
) -> tuple[int, ...]:
    """No column, one, or two that flag the positive and the negative edges."""
    if not options.looks_for_signs:
        return ()
    if options.sign is not None:
        indices: tuple[int, ...] = (find_column(names, len(columns), "sign", options.sign, noun),)
    else:
        others = {
            index: Counter(values)
            for index, values in enumerate(columns[:200])
            if index not in endpoints and not (endpoints and index == 0 and is_counter(values))
        }
        indices, found.signs.certain = _find_signs(names, others)
        found.signs.origin = " and ".join(describe(names, index, noun) for index in indices) or None
    for index in indices:
        named = index < len(names) and names_signs(names[index])
        found.signs.dashes_count = named or shows_plus(set(columns[index]))
    return indices


def sign_values(columns: list[pa.Array]) -> pa.Array | None:
    """What gives each row its sign, from the columns chosen. Of two flags, negative prevails."""
    if len(columns) < 2:
        return columns[0] if columns else None
    positive, negative = (
        as_mask(pc.is_in(pc.utf8_lower(flags.cast(pa.string())), texts(FLAG_SET)))
        for flags in columns
    )
    return pa.array(np.where(negative, -1, positive))


def _find_signs(names: list[str], columns: dict[int, Counter[str]]) -> tuple[tuple[int, ...], bool]:
    """The positions, and whether their names or values leave no doubt that they hold signs."""
    named = {j: set(words(names[j])) if j < len(names) else set() for j in columns}
    numeric = [j for j, values in columns.items() if _mostly_numbers(values)]
    negative = [
        j for j in numeric if any(sign_of(value) < 0 and not is_dash(value) for value in columns[j])
    ]
    weights = [j for j in numeric if named[j] & WEIGHTS]
    signs = [j for j in columns if named[j] and names_signs(names[j])]
    # A name such as 'sign_decision' may stand above remarks on the signs.
    signs = [j for j in signs if len(named[j]) == 1 or any(map(sign_of, columns[j]))]
    plain: list[tuple[int, ...]] = (
        [(j,) for j in sorted(signs, key=lambda j: len(named[j]))]
        or [(j,) for j, values in columns.items() if _holds_sign_words(values)]
        or [(j,) for j in weights if j in negative]
        or [indices for _, indices in produced(names) if indices]
    )
    unlabelled = [j for j in numeric if not named[j] & (MEASURES | THINGS | {"suid", "unnamed"})]
    if plain:
        return plain[0], True
    if weights:
        return (weights[0],), named[weights[0]] <= {"edge", "weight", "rating"}
    likely = [j for j in unlabelled if j in negative] or [
        j for j in unlabelled if not named[j] or len(columns) == 1
    ]
    return ((likely[0],), likely[0] in negative) if likely else ((), False)


def _mostly_numbers(values: Counter[str]) -> bool:
    numbers = sum(count for value, count in values.items() if value == "0" or sign_of(value))
    return 2 * numbers >= values.total() - values[""] > 0


def _holds_sign_words(values: Counter[str]) -> bool:
    signs = [value for value in values if is_sign_word(value)]
    if not shows_plus(signs):
        signs = [value for value in signs if not is_dash(value)]
    return 10 * sum(values[sign] for sign in signs) >= values.total() > 0
