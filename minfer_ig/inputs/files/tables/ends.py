"""Which columns of a table hold the ends of its edges, and which their signs."""

import re
from itertools import combinations, pairwise

from minfer_ig.errors import InputError
from minfer_ig.inputs.columns import ROW_NUMBERS, find_ends, find_signs, words
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Findings
from minfer_ig.inputs.files.tables.head import is_counter, is_number
from minfer_ig.inputs.files.tables.header import find_column

Columns = list[list[str]]  # the first values of each column

_TIME = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?/\d\d?/\d{2,4}.*|\d\d?:\d\d(:\d\d[.\d]*)?")
_ARROWS = {"->", "--", "-", "=>", "→", "<->", "pp", "pd"}


def choose_ends(
    names: list[str], columns: Columns, options: Options, found: Findings, row_names: bool = False
) -> tuple[int, int]:
    """`row_names`: the first column is known to hold the rows' own names."""
    if options.source is not None and options.target is not None:
        source = find_column(names, len(columns), "source", options.source)
        target = find_column(names, len(columns), "target", options.target)
        if source == target:
            raise InputError("source= and target= are the same column: name two different ones.")
        found.ends, found.ends_named = (source, target), True
        return source, target
    named = find_ends(names)
    source, target = found.ends = named or _guess_ends(names, columns, row_names)
    found.ends_named = named is not None
    obvious = named and [words(names[end]) for end in named] == [["source"], ["target"]]
    if len(columns) > 2 and not obvious:
        found.notes.append(
            f"The ends of each edge were taken from {describe(names, source)} and "
            f"{describe(names, target)}: for others, pass source= and target=."
        )
    if not named and _number_two_kinds(names, columns, source, target):
        found.notes.append(
            f"A number that stands under both {names[source]!r} and {names[target]!r} was read "
            "as one vertex: if they count different things, give one column a prefix."
        )
    return source, target


def choose_signs(
    names: list[str], columns: Columns, ends: tuple[int, int], options: Options, found: Findings
) -> int | None:
    if not options.looks_for_signs:
        return None
    if options.sign is not None:
        return find_column(names, len(columns), "sign", options.sign)
    others = {
        place: values
        for place, values in enumerate(columns[:200])
        if place not in ends and not (place == 0 and is_counter(values))
    }
    if not (choice := find_signs(names, others)):
        return None
    found.sign_place, found.plainly_signed = describe(names, choice[0]), choice[1]
    return choice[0]


def describe(names: list[str], place: int) -> str:
    if place < len(names) and names[place]:
        return f"the column {names[place]!r}"
    suffix = "th" if place // 10 == 1 else {0: "st", 1: "nd", 2: "rd"}.get(place % 10, "th")
    return f"the {place + 1}{suffix} column"


def _number_two_kinds(names: list[str], columns: Columns, source: int, target: int) -> bool:
    """As 'user_id, movie_id' may."""
    ends = (source, target)
    return len(names) > max(ends) and all(
        words(names[end])[1:][-1:] == ["id"] and all(map(is_number, columns[end])) for end in ends
    )


def _guess_ends(names: list[str], columns: Columns, row_names: bool) -> tuple[int, int]:
    """The first two columns that can hold ids, unless two others plainly share theirs."""
    places = list(range(len(columns)))
    while len(places) > 2 and not any(columns[places[0]]) and not any(names[: places[0] + 1]):
        places.pop(0)
    if len(places) > 2 and (row_names or _numbers_rows(names, columns, places)):
        places.pop(0)
    while len(places) > 2 and _measures(columns[places[0]]) and not _pair_up(columns, places):
        places.pop(0)
    first, second = places[:2]
    if len(places) > 2 and columns[second] and set(columns[second]) <= _ARROWS:
        return first, places[2]
    ids = {place: set(columns[place]) - {""} for place in places[:6]}
    if ids[first] & ids[second] or not ids[second]:
        return first, second
    # The first column may number or time the rows, and the second may name their kind.
    first_may_go = all(map(is_number, ids[first])) or len(ids[first]) == len(columns[first])
    for one, other in combinations(ids, 2):
        shared, both = ids[one] & ids[other], ids[one] | ids[other]
        if all(map(is_number, shared)):
            convincing = len(shared) >= max(5, len(both) / 2) and all(map(is_number, ids[first]))
            convincing = convincing and one != first
        else:
            convincing = columns[one] != columns[other] and min(len(ids[one]), len(ids[other])) > 1
        second_may_go = one == second or len(both) > len(ids[second])
        if convincing and second_may_go and (one == first or first_may_go):
            return one, other
    return first, second


def _numbers_rows(names: list[str], columns: Columns, places: list[int]) -> bool:
    first, *others = places
    distinct = len(set(columns[first])) == len(columns[first])
    if first < len(names):
        name = " ".join(words(names[first]))
        ids_follow = all(
            any(columns[place]) and not _measures(columns[place]) for place in others[:2]
        )
        return not name or (
            name in ROW_NUMBERS and distinct and ids_follow and _counts(columns, first)
        )
    worded = not any(is_number(cell) for place in others[:2] for cell in columns[place])
    return worded and len(columns[first]) > 2 and is_counter(columns[first])


def _counts(columns: Columns, place: int) -> bool:
    return is_counter(columns[place]) or not set(columns[place]) & set(columns[place + 1])


def _measures(cells: list[str]) -> bool:
    """Times and fractions are not ids."""
    fractions = all(map(is_number, cells)) and any(float(_dotted(cell)) % 1 for cell in cells)
    return bool(cells) and (fractions or all(map(_TIME.fullmatch, cells)))


def _pair_up(columns: Columns, places: list[int]) -> bool:
    """Whether the first two columns hold ids that look like fractions, as arXiv's do."""
    first, second, *rest = (columns[place] for place in places)
    if not (all(map(is_number, first + second)) and _measures(second)):
        return False
    ids_follow = any(set(one) & set(other) for one, other in pairwise(rest))
    return not ids_follow and (len(rest) < 2 or bool(set(first) & set(second)))


def _dotted(number: str) -> str:
    return number.replace(",", ".").replace("−", "-")
