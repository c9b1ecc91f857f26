"""Which columns of a table hold the endpoints of its edges.

They are named by the caller, or recognised: by a producer's columns, by a pair of names, or as the
two columns of IP addresses. Otherwise they are guessed, and one rule keeps the guess safe: it is a
warning if it passes over a column that could hold ids.
"""

import re
from itertools import combinations, pairwise

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.findings import ChosenColumns, Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import excerpt, is_count
from minfer_ig.inputs.tables.names import (
    MEASURES,
    NEVER_IDS,
    ROW_NUMBERS,
    SIGNS,
    THINGS,
    TYPES,
    WEIGHTS,
    describe,
    find_column,
    is_column_word,
    named_endpoints,
    produced,
    words,
)
from minfer_ig.inputs.tables.values import (
    MISSING,
    are_addresses,
    are_fractions,
    are_times,
    common_step,
    is_counter,
    is_number,
)
from minfer_ig.messages import Message, Option, WarningNote

Columns = list[list[str]]  # the first values of each column
Pair = tuple[int, int]  # the same position twice, where one column holds both

BOTH_IDS = re.compile(r"(.+?)\s\((.*)\)\s(.+)", re.S)  # Cytoscape's 'source (relation) target'
LIKE_RANGE = 0.4  # where two sides are numbered in turn, their ratio is about a half
MANY = 5  # so many ids in common are unlikely to be chance
_RESAVED = re.compile(r"(Unnamed: 0|X)(\.\d)?|\.\.\.\d|index")
_YEAR = re.compile(r"(1[5-9]|20)\d\d")
_EPOCH = re.compile(r"([89]|1\d|2[01])\d{8}(\d{3}){0,3}")  # seconds since 1970, or their parts
_ARROWS = {"->", "--", "-", "=>", "→", "<->", "pp", "pd"}


def choose_endpoints(
    names: list[str], columns: Columns, options: Options, found: Findings, row_names: bool = False
) -> Pair:
    """`row_names`: the first column is known to hold the rows' own names."""
    if options.source is not None and options.target is not None:
        source = find_column(names, len(columns), "source", options.source)
        target = find_column(names, len(columns), "target", options.target)
        if source == target:
            raise InputError(
                *(Option("source"), " and ", Option("target")),
                " are the same column: name two different ones.",
            )
        found.table = ChosenColumns((source, target), recognised=True)
        return source, target
    named = [pair for pair in named_endpoints(names) if not _are_dates(columns, pair)]
    named = named or _joined(names, columns)
    if not named and len(columns) < 2:
        raise InputError("only one column was found: save the two ids of each edge in two.")
    addresses, indices = _addresses(columns), _indices_of_ids(names, columns, row_names)
    if named:
        taken, rival = named[0], _rival_of_named(named, columns, addresses)
        if not rival and 0 < taken[0] < taken[1] < 3 and not is_column_word(names[taken[0]]):
            # Any two names that differ in one word are a pair there, such as 'pal1, pal2'.
            rival = _passed_over(names, columns, indices[:1], taken)
    elif len(addresses) > 1:
        taken, rival = _beside_addresses(names, columns, _guess(names, columns, indices), addresses)
    else:
        taken = _guess(names, columns, indices)
        spoken_for = (options.sign, *options.attributes.values())
        free = [j for j in indices[:20] if {j, _name(names, j)}.isdisjoint(spoken_for)]
        rival = _passed_over(names, columns, free, taken)
        found.notes += _notes_on_names(names, columns, taken)
    recognised = bool(named) or (not rival and {*taken} <= {*addresses})
    found.table = ChosenColumns(taken, recognised)
    said = " and ".join(describe(names, j) for j in dict.fromkeys(taken))
    said = f"The endpoints of each edge were taken from {said}"
    advice = _advice(names, columns, rival or [*named[1:], _other_pair(columns, taken)][0])
    plain = len(columns) < 3 or [_name(names, j).casefold() for j in taken] == ["source", "target"]
    odd = any(_describes_rows(_name(names, j), columns[j]) for j in taken)
    if not plain or (len(columns[0]) > MANY and (odd or columns[taken[0]] == columns[taken[1]])):
        found.table.other_reading = Message(f"{said}: ", advice)
    if rival:
        printed = "Which columns hold the endpoints of each edge was guessed."
        found.notes.append(WarningNote(f"{said}, a weak guess: ", advice, in_print=printed))
    elif not recognised and taken != (0, 1):
        found.notes.append(Message(f"{said}: ", _advice(names, columns, None), in_print=""))
    return taken


def _name(names: list[str], index: int) -> str:
    return names[index] if index < len(names) else ""


def _ids(columns: Columns, *indices: int) -> set[str]:
    return {cell for j in indices for cell in columns[j]} - MISSING


def _shared(columns: Columns, pair: Pair) -> int:
    return len(_ids(columns, pair[0]) & _ids(columns, pair[1]))


def _is_constant(cells: list[str]) -> bool:
    return len(set(cells) - MISSING) == 1 < len(cells)


def _advice(names: list[str], columns: Columns, pair: Pair | None) -> Message:
    if len(columns) < 3:
        return Message("if one cell holds both, save them in two columns.")
    if pair is None or pair[0] == pair[1] or any(_is_constant(columns[j]) for j in pair):
        return Message("for others, pass ", Option("source"), " and ", Option("target"), ".")
    usable = [0 < len(_name(names, j)) <= 60 and names.count(names[j]) == 1 for j in pair]
    source, target = (names[j] if all(usable) else j for j in pair)
    return Message(
        f"if they are in {describe(names, pair[0])} and {describe(names, pair[1])}, pass ",
        *(Option("source", source), " and ", Option("target", target), "."),
    )


def _addresses(columns: Columns) -> list[int]:
    """The columns of IP addresses, less those that only repeat an earlier one."""
    indices = [j for j, cells in enumerate(columns[:100]) if are_addresses(cells)]
    return [j for j in indices if columns.index(columns[j]) == j]


def _beside_addresses(
    names: list[str], columns: Columns, guessed: Pair, addresses: list[int]
) -> tuple[Pair, Pair | None]:
    """The addresses, or a pair of ids in front of them; and the rival of whichever is taken."""
    varied = [j for j in addresses if not _is_constant(columns[j])]
    hosts, *others = pairwise(varied if len(varied) > 1 else addresses)
    in_front = guessed[0] < hosts[0] and {*guessed}.isdisjoint(addresses)
    if in_front and all(_may_be_ids(_name(names, j), columns[j], []) for j in guessed):
        fewer = len(_ids(columns, *hosts)) <= len(_ids(columns, *guessed))
        # Ids in common speak for a pair, and so do more ids.
        votes = [_shared(columns, guessed) > 0, fewer, not _shared(columns, hosts)]
        return (hosts, guessed) if sum(votes) < 2 else (guessed, None if all(votes) else hosts)
    # A constant address in front may be the exporter's, or an endpoint by which the log is sorted.
    others += [(j, hosts[1]) for j in addresses if j < hosts[1] and j not in hosts]
    return hosts, next(iter(others), None)


def _passed_over(
    names: list[str], columns: Columns, indices: list[int], taken: Pair
) -> Pair | None:
    """Another reading, if one of these columns was not taken and could hold ids."""
    ids = {j: _ids(columns, j) for j in (0, *indices, *taken)}
    # A column 'id' that counts the rows may be the vertices too, each with its parent.
    if taken[0] == 1 and words(_name(names, 0)) == ["id"] and ids[0] & (ids[1] | ids[taken[1]]):
        return 0, max(taken, key=lambda j: len(ids[0] & ids[j]))

    def overlap(one: int, other: int) -> float:  # Jaccard's
        return len(ids[one] & ids[other]) / max(len(ids[one] | ids[other]), 1)

    sound = [j for j in taken if not _describes_rows(_name(names, j), columns[j])]
    # A first column that meets no other may name the rows, and is then no measure of variety.
    compared = [columns[j] for j in (sound if overlap(*taken) else sound[-1:])]
    compared = [cells for cells in compared if not (_measures(cells) or _is_epoch(cells))]
    candidates = []
    for j in (j for j in indices if j not in taken):
        if j < taken[0]:
            return j, next(k for k in sorted(ids) if k > j)
        if _is_epoch(columns[j]) and not _is_epoch(columns[taken[1]]):
            break  # a time, and whatever follows it, describe the event
        if _named_alike(names, j, taken[1]) and not _named_alike(names, *taken):
            return min(j, taken[1]), max(j, taken[1])
        if _may_be_ids(_name(names, j), columns[j], compared) or not (sound or ids[j]):
            candidates.append(j)
    plain = sound == [0, 1] and (overlap(0, 1) or _are_numbers(columns[0] + columns[1]))
    for j in candidates:
        other = max({*indices, *taken} - {j}, key=lambda k: (overlap(j, k), -k))
        thing = j < taken[1] or THINGS & {*words(_name(names, j))}
        alike = _are_numbers(columns[j]) == _are_numbers(columns[taken[1]])
        if plain and not names and _are_numbers(columns[j]):
            # Weights and steps meet numbered vertices by chance, so their range must speak too.
            if _range_ratio(columns, j, 1) > max(LIKE_RANGE, 3 * _range_ratio(columns, 0, 1)):
                return 1, j
        elif len(ids[j] & ids[other]) >= 3 and 2 * overlap(j, other) >= overlap(*taken):
            return min(j, other), max(j, other)
        elif len(candidates) > 1:
            return candidates[0], candidates[1]
        elif thing or (alike and not (overlap(*taken) and sound[1:])):
            kept = sound[0] if sound else taken[0]
            return min(j, kept), max(j, kept)
    return None


def _range_ratio(columns: Columns, *pair: int) -> float:
    """The smaller of two columns' greatest whole numbers over the larger; 1 if they have none."""
    tops = [1 + max(map(int, filter(is_count, columns[j])), default=0) for j in pair]
    return min(tops) / max(tops)


def _describes_rows(name: str, cells: list[str]) -> bool:
    """Whether a column is constant, counts the rows, or is named as their type or time."""
    return _is_constant(cells) or is_counter(cells) or name.casefold() in TYPES | NEVER_IDS


def _may_be_ids(name: str, cells: list[str], endpoints: Columns) -> bool:
    """Whether a column is about as varied as the endpoints, and is no measure or copy of them."""
    given = [cell for cell in cells if cell.casefold() not in MISSING]
    varied = len(set(given))
    if varied < max([3, *(len(set(end)) / 2 for end in endpoints)]) or _measures(given):
        return False
    if (MEASURES | WEIGHTS | SIGNS | NEVER_IDS) & {*words(name)} or (
        not name and is_counter(cells)
    ):
        return False
    return not any(
        len(cells) > varied == len(set(end)) == len({*zip(cells, end, strict=True)})
        for end in endpoints
    )


def _is_epoch(cells: list[str]) -> bool:
    return bool(cells) and all(map(_EPOCH.fullmatch, cells))


def _are_numbers(cells: list[str]) -> bool:
    return all(map(is_number, filter(None, cells)))


def _notes_on_names(names: list[str], columns: Columns, taken: Pair) -> list[str]:
    """Where the names of the columns that were guessed hint at a table of another kind."""
    one, other = (_name(names, j) for j in taken)
    own, first, second = map(words, (one, other, _name(names, taken[1] + 1)))
    if first[-1:] == ["1"] and second == [*first[:-1], "2"] and own[:-1] != first[:-1] != []:
        return [  # as in a survey's 'id, friend1, friend2'
            WarningNote(
                f"Only the first of the columns {excerpt(other)}, {excerpt(names[taken[1] + 1])}, "
                "… was read: if each row lists a vertex and its neighbours, pass ",
                *(Option("format", "adjlist"), " and ", Option("header", True), "."),
                in_print="Only one neighbour was read from each row of the input.",
            )
        ]
    # As in 'user_id, movie_id'.
    numbered = own[1:][-1:] == first[1:][-1:] == ["id"] and _are_numbers(columns[taken[0]])
    if numbered and own != first and _are_numbers(columns[taken[1]]):
        return [
            WarningNote(
                f"A number that stands under both {excerpt(one)} and {excerpt(other)} was read as "
                "one vertex: if they count different things, give one column a prefix.",
                in_print="A number in both columns of ids was taken as one vertex.",
            )
        ]
    return []


def _rival_of_named(named: list[Pair], columns: Columns, addresses: list[int]) -> Pair | None:
    """A pair that is likelier by its values than the one that is likeliest by its names."""
    taken, *others = named
    if _may_be_years(columns, taken):
        return _other_pair(columns, taken, apart=True)
    # As the zones of a firewall stand beside its hosts.
    hosts = list(pairwise(addresses)) if {*taken}.isdisjoint(addresses) else []
    varied = [pair for pair in others if not any(_is_constant(columns[j]) for j in pair)]
    for pair in (varied if all(_is_constant(columns[j]) for j in taken) else []) + hosts:
        if len(_ids(columns, *pair)) >= 2 * len(_ids(columns, *taken)):
            return pair
    meeting = (pair for pair in others if _shared(columns, pair) >= MANY)
    return None if _shared(columns, taken) else next(meeting, None)


def _are_dates(columns: Columns, pair: Pair) -> bool:
    """'from' and 'to' may say when an edge held, if other columns can be its endpoints."""
    cells = [cell for end in pair for cell in columns[end] if cell.casefold() not in MISSING]
    return len(columns) > 3 and are_times(cells)


def _may_be_years(columns: Columns, pair: Pair) -> bool:
    spans = [span for span in zip(*(columns[end] for end in pair), strict=True) if all(span)]
    return all(_YEAR.fullmatch(one) and _YEAR.fullmatch(two) and one <= two for one, two in spans)


def _joined(names: list[str], columns: Columns) -> list[Pair]:
    """Cytoscape's own columns are known by name, and a copy in front by its halves' meeting."""
    indices = [own[0] for own, _ in produced(names) if len(own) == 1]
    if not indices and len(columns) > 1 and not _halves(columns[1]):
        sources, targets = ({edge[end] for edge in _halves(columns[0])} for end in (1, 3))
        indices = [0] if 2 * len(sources & targets) > len(sources) > 1 else []
    return [(index, index) for index in indices if _halves(columns[index])]


def _halves(cells: list[str]) -> list[re.Match[str]]:
    """Each cell as 'source (relation) target', if all of them read so."""
    parts = [match for cell in cells if len(cell) < 1000 and (match := BOTH_IDS.fullmatch(cell))]
    return parts if len(parts) == len(cells) else []


def _other_pair(columns: Columns, taken: Pair, apart: bool = False) -> Pair | None:
    """The other two columns that have most ids in common. `apart`: neither is one of `taken`."""
    varied = [j for j, cells in enumerate(columns[:20]) if not _is_constant(cells)]
    ids = {j: _ids(columns, j) for j in varied if not (apart and j in taken)}
    pairs = [pair for pair in combinations(ids, 2) if set(pair) != set(taken)]
    shared = {pair: count for pair in pairs if (count := len(ids[pair[0]] & ids[pair[1]]))}
    return max(shared, key=shared.__getitem__, default=None)


def _guess(names: list[str], columns: Columns, indices: list[int]) -> Pair:
    """The first two of these columns, unless they share no id and two others plainly do."""
    first, second, *later = indices
    if later and columns[second] and set(columns[second]) <= _ARROWS:
        return first, later[0]
    later = [index for index in later[:18] if not _is_named_measure(names, index)]
    ids = {j: set(map(str.casefold, columns[j])) - {""} for j in (first, second, *later)}
    if not ids[second] or ids[first] & ids[second]:
        return first, second
    # The first column may number or time the rows, or be the second under another name.
    numbered = all(map(is_number, ids[first]))
    pairs = set(zip(columns[first], columns[second], strict=True))
    renamed = len(ids[first]) == len(ids[second]) == len(pairs)
    first_may_go = numbered or renamed or len(ids[first]) == len(columns[first])
    for one, other in combinations(ids, 2):
        shared, both = ids[one] & ids[other], ids[one] | ids[other]
        if not shared or _are_measures(names, columns, one, other):
            continue
        if all(map(is_number, shared)):
            plain = one != first and len(shared) >= max(MANY, len(both) / 2)
            plain = plain and (numbered or _named_alike(names, one, other))
        else:
            plain = columns[one] != columns[other] and len(ids[one]) > 1 < len(ids[other])
        # The second column may name the rows' kind, or hold a port between two hosts.
        port = one == first and len(shared) >= MANY and all(map(is_number, ids[second]))
        if not plain or not (one == second or len(both) > len(ids[second]) or port):
            continue
        if (one == first or first_may_go) and other in later[:4]:
            return one, other
        # A few words, such as the names of layers, may sort the rows.
        loops = sum(map(str.__eq__, columns[one], columns[other]))
        passed = len(ids[first]) if one == second else 2 * len(ids[first] | ids[second])
        if 2 * loops < len(columns[one]) and passed < len(both) <= 4 * len(shared):
            return one, other
    return first, second


def _named_alike(names: list[str], one: int, other: int) -> bool:
    """As 'winner_id' and 'loser_id' are."""
    return bool(THINGS & {*words(_name(names, one))} & {*words(_name(names, other))})


def _are_measures(names: list[str], columns: Columns, one: int, other: int) -> bool:
    """Counts, ports and dates meet one another as ids do."""
    named = {*words(_name(names, one)), *words(_name(names, other))}
    counts = bool(named & MEASURES) and _are_numbers(columns[other])
    return counts or (_measures(columns[one]) and _measures(columns[other]))


def _indices_of_ids(names: list[str], columns: Columns, row_names: bool) -> list[int]:
    """The columns, less those at the front that number, time or weigh the rows."""
    indices = list(range(len(columns)))
    while len(indices) > 2 and not any(columns[indices[0]]) and not any(names[: indices[0] + 1]):
        indices.pop(0)
    if len(indices) > 2 and (row_names or _numbers_rows(names, columns, indices)):
        indices.pop(0)
        # Each time that a table is loaded and saved, it gains one more such column.
        while len(indices) > 2 and _RESAVED.fullmatch(_name(names, indices[0])):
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
    return " ".join(words(_name(names, index))) in NEVER_IDS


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
