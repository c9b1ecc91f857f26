"""Which columns of a table hold the ends of its edges."""

import re
from itertools import combinations, pairwise

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Findings, excerpt
from minfer_ig.inputs.tables.names import (
    NEVER_IDS,
    ROW_NUMBERS,
    describe,
    find_column,
    named_ends,
    produced,
    words,
)
from minfer_ig.inputs.tables.values import (
    are_fractions,
    are_times,
    common_step,
    is_counter,
    is_number,
)
from minfer_ig.messages import Doubt, Message, Option

Columns = list[list[str]]  # the first values of each column
Ends = tuple[int, int]  # the same place twice, where one column holds both

BOTH_ENDS = re.compile(r"(.+?)\s\((.*)\)\s(.+)", re.S)  # Cytoscape's 'source (relation) target'
_ARROWS = {"->", "--", "-", "=>", "→", "<->", "pp", "pd"}


def choose_ends(
    names: list[str], columns: Columns, options: Options, found: Findings, row_names: bool = False
) -> Ends:
    """`row_names`: the first column is known to hold the rows' own names."""
    if options.source is not None and options.target is not None:
        source = find_column(names, len(columns), "source", options.source)
        target = find_column(names, len(columns), "target", options.target)
        if source == target:
            raise InputError(
                *(Option("source"), " and ", Option("target")),
                " are the same column: name two different ones.",
            )
        found.ends, found.ends_named = (source, target), True
        return source, target
    named = named_ends(names) or _joined_ends(names, columns)
    if not named and len(columns) < 2:
        raise InputError("a table of edges needs two columns of ids: name them source and target.")
    ends, rival = (named[0], None) if named else _guess_ends(names, columns, row_names)
    found.ends, found.ends_named = ends, bool(named)
    obvious = named and [words(names[end]) for end in ends] == [["source"], ["target"]]
    if (len(columns) > 2 or ends[0] == ends[1]) and not obvious:
        taken = " and ".join(describe(names, end) for end in dict.fromkeys(ends))
        taken = f"The ends of each edge were taken from {taken}"
        other = rival or next(iter(named[1:]), None) or _other_ends(columns, ends)
        advice = _advice(names, other)
        found.other_reading = Message(f"{taken}: ", advice)
        if rival:
            doubt = f"{taken}, which is a weak guess"
            found.notes.append(
                Doubt(
                    f"{doubt}: ",
                    advice,
                    in_print="Which columns hold the ends of each edge was guessed.",
                )
            )
        else:
            found.notes.append(Message(f"{taken}: ", _advice(names, None), in_print=""))
    if not named and _number_two_kinds(names, columns, ends):
        found.notes.append(
            Doubt(
                f"A number that stands under both {excerpt(names[ends[0]])} and "
                f"{excerpt(names[ends[1]])} was read as one vertex: if they count different "
                "things, give one column a prefix.",
                in_print="A number in both columns of ids was taken as one vertex.",
            )
        )
    return ends


def _advice(names: list[str], ends: Ends | None) -> Message:
    if ends is None or ends[0] == ends[1]:
        return Message("for others, pass ", Option("source"), " and ", Option("target"), ".")
    source, target = (
        names[end] if end < len(names) and 0 < len(names[end]) <= 60 else end for end in ends
    )
    return Message(
        f"if they are in {describe(names, ends[0])} and {describe(names, ends[1])}, pass ",
        *(Option("source", source), " and ", Option("target", target), "."),
    )


def _joined_ends(names: list[str], columns: Columns) -> list[Ends]:
    return [
        (ends[0], ends[0])
        for ends, _ in produced(names)
        if len(ends) == 1
        and any(cells := columns[ends[0]])
        and all(len(cell) < 1000 and BOTH_ENDS.fullmatch(cell) for cell in cells)
    ]


def _other_ends(columns: Columns, taken: Ends) -> Ends | None:
    """The other two columns that have most ids in common."""
    ids = [set(cells) - {""} for cells in columns[:20]]
    pairs = [pair for pair in combinations(range(len(ids)), 2) if set(pair) != set(taken)]
    shared = {pair: count for pair in pairs if (count := len(ids[pair[0]] & ids[pair[1]]))}
    return max(shared, key=shared.__getitem__, default=None)


def _number_two_kinds(names: list[str], columns: Columns, ends: Ends) -> bool:
    """As 'user_id, movie_id' may."""
    return len(names) > max(ends) and all(
        words(names[end])[1:][-1:] == ["id"] and all(map(is_number, columns[end])) for end in ends
    )


def _guess_ends(names: list[str], columns: Columns, row_names: bool) -> tuple[Ends, Ends | None]:
    """The first two columns that can hold ids, unless two others plainly share theirs.

    Where the guess is weak, the other pair that was in question comes second.
    """
    places = _places_of_ids(names, columns, row_names)
    first, second = places[:2]
    if len(places) > 2 and columns[second] and set(columns[second]) <= _ARROWS:
        return (first, places[2]), None
    ids = {
        place: set(columns[place]) - {""}
        for place in places[:6]
        if place in (first, second) or not _is_named_measure(names, place)
    }
    if ids[first] & ids[second] or not ids[second]:
        return (first, second), None
    # The first column may number or time the rows, and the second may name their kind.
    first_may_go = all(map(is_number, ids[first])) or len(ids[first]) == len(columns[first])
    rival = None
    for one, other in combinations(ids, 2):
        shared, both = ids[one] & ids[other], ids[one] | ids[other]
        loops = sum(map(str.__eq__, columns[one], columns[other]))
        if all(map(is_number, shared)):
            likely = len(shared) >= max(3, len(both) / 3) and one != first
            sure = len(shared) >= max(5, len(both) / 2) and all(map(is_number, ids[first]))
            sure = sure and one != first
        else:
            sure = columns[one] != columns[other] and min(len(ids[one]), len(ids[other])) > 1
            likely = sure
        second_may_go = one == second or len(both) > len(ids[second])
        if sure and second_may_go and (one == first or first_may_go):
            return (one, other), None if one in (first, second) else (first, second)
        if likely and second_may_go and 2 * loops < len(columns[one]):
            # A few words, such as the names of layers, may sort the rows.
            passed = ids[first] if one == second else [*ids[first], *ids[second]] * 2
            if sure and len(passed) < len(both) <= 4 * len(shared):
                return (one, other), (first, second)
            rival = rival or (one, other)
    return (first, second), rival


def _places_of_ids(names: list[str], columns: Columns, row_names: bool) -> list[int]:
    """The columns, less those at the front that number, time or weigh the rows."""
    places = list(range(len(columns)))
    while len(places) > 2 and not any(columns[places[0]]) and not any(names[: places[0] + 1]):
        places.pop(0)
    if len(places) > 2 and (row_names or _numbers_rows(names, columns, places)):
        places.pop(0)
    while len(places) > 2 and (
        _is_named_measure(names, places[0])
        or (_measures(columns[places[0]]) and not _pair_up(columns, places))
        or _is_clock(*(columns[place] for place in places[:3]))
    ):
        places.pop(0)
    while (
        len(places) > 2
        and (are_times(columns[places[1]]) or _is_named_measure(names, places[1]))
        and not set(columns[places[0]]) & set(columns[places[1]])
    ):
        places.pop(1)
    return places


def _is_named_measure(names: list[str], place: int) -> bool:
    return place < len(names) and " ".join(words(names[place])) in NEVER_IDS


def _numbers_rows(names: list[str], columns: Columns, places: list[int]) -> bool:
    first, *others = places
    distinct = len(set(columns[first])) == len(columns[first])
    if first < len(names):
        name = " ".join(words(names[first]))
        ids_follow = all(
            any(columns[place])
            and not _measures(columns[place])
            and not _is_named_measure(names, place)
            for place in others[:2]
        )
        if name in ("index", "unnamed 0"):  # pandas's, which rows keep when they are sifted
            return ids_follow or name != "index"
        return not name or (
            name in ROW_NUMBERS and distinct and ids_follow and _counts(columns, first)
        )
    worded = not any(is_number(cell) for place in others[:2] for cell in columns[place])
    return worded and len(columns[first]) > 2 and is_counter(columns[first])


def _counts(columns: Columns, place: int) -> bool:
    return is_counter(columns[place]) or not set(columns[place]) & set(columns[place + 1])


def _measures(cells: list[str]) -> bool:
    """Times and fractions are not ids."""
    return are_times(cells) or are_fractions(cells)


def _is_clock(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether the first column counts seconds, as in SocioPatterns's rows 'time i j'."""
    if not (step := common_step(first)) or not set(second) & set(third):
        return False
    seconds = list(map(int, first))
    if seconds != sorted(seconds) or not common_step(second + third):
        return False
    since_1970 = seconds[0] > 8e8 and seconds[-1] < 2.2e9 and max(map(len, second + third)) < 9
    ticking = step % 20 == 0 and len(set(first)) > 2 and common_step(second) < 10
    return (since_1970 or ticking) and len(set(third)) > max(2, len(set(second)) / 4)


def _pair_up(columns: Columns, places: list[int]) -> bool:
    """Whether the first two columns hold ids that look like measures, as arXiv's do."""
    first, second, *rest = (columns[place] for place in places)
    if not _measures(second) or not (
        all(map(is_number, first + second)) or set(first) & set(second)
    ):
        return False
    ids_follow = any(set(one) & set(other) for one, other in pairwise(rest))
    return not ids_follow and (len(rest) < 2 or bool(set(first) & set(second)))
