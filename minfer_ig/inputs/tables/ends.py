"""Which columns of a table hold the ends of its edges."""

import re
from itertools import combinations, pairwise

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Findings, excerpt
from minfer_ig.inputs.tables.names import (
    MEASURES,
    NEVER_IDS,
    ROW_NUMBERS,
    SOURCES,
    THINGS,
    WEIGHTS,
    describe,
    find_column,
    named_ends,
    produced,
    words,
)
from minfer_ig.inputs.tables.values import (
    MISSING,
    are_fractions,
    are_times,
    common_step,
    is_counter,
    is_number,
)
from minfer_ig.messages import Message, Option, WarningNote

Columns = list[list[str]]  # the first values of each column
Ends = tuple[int, int]  # the same position twice, where one column holds both

BOTH_ENDS = re.compile(r"(.+?)\s\((.*)\)\s(.+)", re.S)  # Cytoscape's 'source (relation) target'
MANY = 5  # so many ids in common are unlikely to be chance
_RESAVED = re.compile(r"(Unnamed: 0|X)(\.\d)?|\.\.\.\d|index")
_YEAR = re.compile(r"(1[5-9]|20)\d\d")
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
        found.table.endpoints, found.table.recognised = (source, target), True
        return source, target
    named = [ends for ends in named_ends(names) if not _are_dates(columns, ends)]
    named = named or _joined_ends(names, columns)
    if not named and len(columns) < 2:
        raise InputError("a table of edges needs two columns of ids: name them source and target.")
    ends, rival = _first_named(named, columns) if named else _guess(names, columns, row_names)
    found.table.endpoints, found.table.recognised = ends, bool(named)
    obvious = named and [words(names[end]) for end in ends] == [["source"], ["target"]]
    if (len(columns) > 2 or ends[0] == ends[1]) and not obvious:
        taken = " and ".join(describe(names, end) for end in dict.fromkeys(ends))
        taken = f"The ends of each edge were taken from {taken}"
        other = rival or next(iter(named[1:]), None) or _other_ends(columns, ends)
        advice = _advice(names, other)
        found.table.other_reading = Message(f"{taken}: ", advice)
        if rival:
            doubt = f"{taken}, which is a weak guess"
            found.notes.append(
                WarningNote(
                    f"{doubt}: ",
                    advice,
                    in_print="Which columns hold the ends of each edge was guessed.",
                )
            )
        else:
            found.notes.append(Message(f"{taken}: ", _advice(names, None), in_print=""))
    if not named and _list_neighbours(names, ends):
        found.notes.append(
            WarningNote(
                f"Only the first of the columns {excerpt(names[ends[1]])}, "
                f"{excerpt(names[ends[1] + 1])}, … was read: if each row lists a vertex and its "
                "neighbours, pass ",
                *(Option("format", "adjlist"), " and ", Option("header", True), "."),
                in_print="Only one neighbour was read from each row of the input.",
            )
        )
    if not named and _number_two_kinds(names, columns, ends):
        found.notes.append(
            WarningNote(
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


def _first_named(named: list[Ends], columns: Columns) -> tuple[Ends, Ends | None]:
    """The likeliest pair by its names; and a rival, if only that has ids in common."""
    if _may_be_years(columns, named[0]):
        return named[0], _other_ends(columns, named[0], apart=True)
    shared = [len(set(columns[one]) & set(columns[other]) - {""}) for one, other in named]
    rivals = [ends for ends, count in zip(named, shared, strict=True) if count >= MANY]
    return named[0], rivals[0] if rivals and not shared[0] else None


def _are_dates(columns: Columns, ends: Ends) -> bool:
    """'from' and 'to' may say when an edge held, if other columns can be its ends."""
    cells = [cell for end in ends for cell in columns[end] if cell.casefold() not in MISSING]
    return len(columns) > 3 and are_times(cells)


def _may_be_years(columns: Columns, ends: Ends) -> bool:
    spans = [span for span in zip(*(columns[end] for end in ends), strict=True) if all(span)]
    return all(_YEAR.fullmatch(one) and _YEAR.fullmatch(two) and one <= two for one, two in spans)


def _joined_ends(names: list[str], columns: Columns) -> list[Ends]:
    """Cytoscape's own columns are known by name, and a copy in front by its halves' meeting."""
    indices = [ends[0] for ends, _ in produced(names) if len(ends) == 1]
    if not indices and len(columns) > 1 and not _halves(columns[1]):
        sources, targets = ({edge[end] for edge in _halves(columns[0])} for end in (1, 3))
        indices = [0] if 2 * len(sources & targets) > len(sources) > 1 else []
    return [(index, index) for index in indices if _halves(columns[index])]


def _halves(cells: list[str]) -> list[re.Match[str]]:
    """Each cell as 'source (relation) target', if all of them read so."""
    parts = [match for cell in cells if len(cell) < 1000 and (match := BOTH_ENDS.fullmatch(cell))]
    return parts if len(parts) == len(cells) else []


def _other_ends(columns: Columns, taken: Ends, apart: bool = False) -> Ends | None:
    """The other two columns that have most ids in common. `apart`: neither is one of `taken`."""
    ids = [set(cells) - {""} for cells in columns[:20]]
    pairs = [pair for pair in combinations(range(len(ids)), 2) if set(pair) != set(taken)]
    pairs = [pair for pair in pairs if not (apart and set(pair) & set(taken))]
    shared = {pair: count for pair in pairs if (count := len(ids[pair[0]] & ids[pair[1]]))}
    return max(shared, key=shared.__getitem__, default=None)


def _list_neighbours(names: list[str], ends: Ends) -> bool:
    """As a survey's 'id, friend1, friend2, friend3' does."""
    own, first, second = (words(name) for name in [*names[ends[0] :], "", "", ""][:3])
    numbered = first[-1:] == ["1"] and second == [*first[:-1], "2"]
    return ends[1] == ends[0] + 1 and numbered and own[:-1] != first[:-1] != []


def _number_two_kinds(names: list[str], columns: Columns, ends: Ends) -> bool:
    """As 'user_id, movie_id' may."""
    return len(names) > max(ends) and all(
        words(names[end])[1:][-1:] == ["id"] and all(map(is_number, columns[end])) for end in ends
    )


def _guess(names: list[str], columns: Columns, row_names: bool) -> tuple[Ends, Ends | None]:
    """The first two columns that can hold ids, unless two others plainly share theirs.

    Where the guess is weak, the other pair that was in question comes second.
    """
    first, second, *later = _indices_of_ids(names, columns, row_names)
    if later and columns[second] and set(columns[second]) <= _ARROWS:
        return (first, later[0]), None
    later = [index for index in later[:18] if not _is_named_measure(names, index)]
    ids = {j: set(map(str.casefold, columns[j])) - {""} for j in (first, second, *later)}
    meeting = [
        (one, other)
        for one, other in combinations(ids, 2)
        if ids[one] & ids[other] and not _are_measures(names, columns, one, other)
    ]
    if ids[second] and not ids[first] & ids[second]:
        return _prefer_meeting(names, columns, ids, meeting)
    # The numbers of layers or rounds meet those of vertices by chance, and then pairs repeat.
    if 4 * _count_pairs(columns, first, second) < 3 * len(columns[first]):
        for one, other in meeting:
            shared, fewest = len(ids[one] & ids[other]), min(len(ids[one]), len(ids[other]))
            if one != first and shared >= max(MANY, 2 * len(ids[first] & ids[second]), fewest / 2):
                return (first, second), (one, other)
    return (first, second), _likelier_by_name(names, ids, meeting)


def _likelier_by_name(
    names: list[str], ids: dict[int, set[str]], meeting: list[Ends]
) -> Ends | None:
    """The two columns after the first, if they share most ids and no name speaks against them."""
    first, second, *later = ids
    if not later or later[0] >= len(names) or (second, later[0]) not in meeting:
        return None

    def overlap(one: int, other: int) -> float:
        return len(ids[one] & ids[other]) / len(ids[one] | ids[other])

    against = (THINGS | SOURCES) & {*words(names[first])} or WEIGHTS & {*words(names[later[0]])}
    to_beat = 0 if THINGS & {*words(names[second])} else overlap(first, second)
    closer = overlap(second, later[0]) > max(to_beat, 0.5)
    return (second, later[0]) if closer and not against else None


def _prefer_meeting(
    names: list[str], columns: Columns, ids: dict[int, set[str]], meeting: list[Ends]
) -> tuple[Ends, Ends | None]:
    """The first two of `ids` have none in common: are they two sides, or not the ends at all?"""
    first, second, *later = ids
    usual, rival = (first, second), None
    # The first column may number or time the rows, or be the second under another name.
    numbered = all(map(is_number, ids[first]))
    renamed = len(ids[first]) == len(ids[second]) == _count_pairs(columns, first, second)
    first_may_go = numbered or renamed or len(ids[first]) == len(columns[first])
    for one, other in meeting:
        shared, both = ids[one] & ids[other], ids[one] | ids[other]
        if all(map(is_number, shared)):
            likely = len(shared) >= max(3, len(both) / 3) and one != first
            sure = likely and len(shared) >= max(MANY, len(both) / 2)
            sure = sure and (numbered or _named_alike(names, one, other))
        else:
            likely = sure = columns[one] != columns[other] and len(ids[one]) > 1 < len(ids[other])
        # The second column may name the rows' kind, or hold a port between two addresses.
        port = one == first and len(shared) >= MANY and all(map(is_number, ids[second]))
        if not (one == second or len(both) > len(ids[second]) or port):
            continue
        if sure and (one == first or first_may_go) and other in later[:4]:
            return (one, other), None if one in usual else usual
        loops = sum(map(str.__eq__, columns[one], columns[other]))
        if likely and 2 * loops < len(columns[one]):
            # A few words, such as the names of layers, may sort the rows.
            passed = len(ids[first]) if one == second else 2 * len(ids[first] | ids[second])
            if sure and passed < len(both) <= 4 * len(shared):
                return (one, other), usual
            rival = rival or (one, other)
    return usual, rival


def _count_pairs(columns: Columns, one: int, other: int) -> int:
    return len(set(zip(columns[one], columns[other], strict=True)))


def _named_alike(names: list[str], one: int, other: int) -> bool:
    """As 'winner_id' and 'loser_id' are."""
    return other < len(names) and bool(THINGS & {*words(names[one])} & {*words(names[other])})


def _are_measures(names: list[str], columns: Columns, one: int, other: int) -> bool:
    """Counts, ports and dates meet one another as ids do."""
    named = {word for name in (*names[one:][:1], *names[other:][:1]) for word in words(name)}
    counts = bool(named & MEASURES) and all(map(is_number, filter(None, columns[other])))
    return counts or (_measures(columns[one]) and _measures(columns[other]))


def _indices_of_ids(names: list[str], columns: Columns, row_names: bool) -> list[int]:
    """The columns, less those at the front that number, time or weigh the rows."""
    indices = list(range(len(columns)))
    while len(indices) > 2 and not any(columns[indices[0]]) and not any(names[: indices[0] + 1]):
        indices.pop(0)
    if len(indices) > 2 and (row_names or _numbers_rows(names, columns, indices)):
        indices.pop(0)
        # Each time that a table is loaded and saved, it gains one more such column.
        while len(indices) > 2 and names[indices[0] :] and _RESAVED.fullmatch(names[indices[0]]):
            if len(set(cells := columns[indices[0]])) < len(cells):
                break
            indices.pop(0)
    while len(indices) > 2 and (
        _is_named_measure(names, indices[0])
        or (_measures(columns[indices[0]]) and not _pair_up(columns, indices))
        or _is_clock(*(columns[index] for index in indices[:3]))
    ):
        indices.pop(0)
    while (
        len(indices) > 2
        and (are_times(columns[indices[1]]) or _is_named_measure(names, indices[1]))
        and not set(columns[indices[0]]) & set(columns[indices[1]])
    ):
        indices.pop(1)
    return indices


def _is_named_measure(names: list[str], index: int) -> bool:
    return index < len(names) and " ".join(words(names[index])) in NEVER_IDS


def _numbers_rows(names: list[str], columns: Columns, indices: list[int]) -> bool:
    first, *others = indices
    distinct = len(set(columns[first])) == len(columns[first])
    if first < len(names):
        name = " ".join(words(names[first]))
        ids_follow = all(
            any(columns[index])
            and not _measures(columns[index])
            and not _is_named_measure(names, index)
            for index in others[:2]
        )
        # pandas's row numbers stay with the rows when they are sifted.
        reset_twice = name == "level 0" and names[first + 1 :][:1] == ["index"]
        if name == "index" or name.startswith("unnamed 0") or reset_twice:
            return ids_follow or name != "index"
        return not name or (
            name in ROW_NUMBERS and distinct and ids_follow and _counts(columns, first)
        )
    worded = not any(is_number(cell) for index in others[:2] for cell in columns[index])
    return worded and len(columns[first]) > 2 and is_counter(columns[first])


def _counts(columns: Columns, index: int) -> bool:
    return is_counter(columns[index]) or not set(columns[index]) & set(columns[index + 1])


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


def _pair_up(columns: Columns, indices: list[int]) -> bool:
    """Whether the first two columns hold ids that look like measures, as arXiv's do."""
    first, second, *rest = (columns[index] for index in indices)
    if not _measures(second) or not (
        all(map(is_number, first + second)) or set(first) & set(second)
    ):
        return False
    ids_follow = any(set(one) & set(other) for one, other in pairwise(rest))
    return not ids_follow and (len(rest) < 2 or bool(set(first) & set(second)))
