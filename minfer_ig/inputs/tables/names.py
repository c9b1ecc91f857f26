"""What the names of a table's columns say about them."""

import re
from collections.abc import Sequence
from itertools import permutations

from minfer_ig.errors import InputError
from minfer_ig.inputs.tables.producers import PRODUCERS
from minfer_ig.messages import Option
from minfer_ig.wording import listed, shortened


def _vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


SOURCES = _vocabulary(
    "source src from orig origin sender tail regulator tf bait pre presynaptic follower citing "
    "caller ego rater parent sa upstream"
)
TARGETS = _vocabulary(
    "target tgt trg dst dest destination to resp receiver recipient head regulated prey post "
    "postsynaptic followee followed cited callee alter ratee child da downstream"
)
# Words that tell the two endpoints apart and say nothing of their roles.
TWINS = (("1", "2"), ("a", "b"), ("0", "1"), ("u", "v"), ("i", "j"), ("x", "y"), ("start", "end"))
THINGS = _vocabulary(
    "node nodes vertex v n id ids name label gene protein interactor symbol genesymbol entity "
    "family neuron user person actor author character member species item word page account ip "
    "ipv addr address host h station airport country city cell segment body root level"
)
MEASURES = _vocabulary(
    "port p mac bytes packets pkts time date year timestamp valid lat lon lng latitude "
    "longitude weight score value count degree type color colour group class len length size "
    "organism x y z"
)
SIGNS = _vocabulary("sign signs polarity sentiment valence")
WEIGHTS = _vocabulary(
    "weight weights w rating value score strength correlation corr cor r rho vote trust effect mor"
)
OTHERS = _vocabulary(
    "edge link interaction relation relationship mode regulation column col who whom when contact "
    "partner layer category day weekday amount"
)
NEVER_IDS = _vocabulary(
    "time timestamp date datetime day weekday week month year hour minute round wave period "
    "weight sign count frequency"
)
TYPES = _vocabulary("type kind class category layer relation relationship interaction predicate")
ROW_NUMBERS = ("", "id", "edge id", "index", "row", "no", "x", "unnamed 0", "suid")

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_NUMBERING = re.compile(r"^\d+\)")  # as in RegulonDB's "2)regulatorName"
_GLUED = re.compile(r"^(src|dst|source|target|from|to)(?=ip|addr|node|id|port|name|gene)", re.I)
_GLUED_TWIN = re.compile(r"^(node|gene|protein|family|interactor|user|id)(?=[ab]$)", re.I)


def words(name: object) -> list[str]:
    """'FromNodeId' is from, node, id; 'protein_1' is protein, 1."""
    spaced = _GLUED_TWIN.sub(
        r"\1 ", _GLUED.sub(r"\1 ", _NUMBERING.sub("", str(name)[:200].strip()))
    )
    return [word.casefold() for word in _WORD.findall(spaced)]


def is_column_word(name: str) -> bool:
    """Whether a cell is made of words that people put in headers."""
    known = SOURCES | TARGETS | THINGS | MEASURES | SIGNS | WEIGHTS | OTHERS
    long_words = [word for word in words(name) if len(word) > 1 and not word.isdigit()]
    return bool(long_words) and known.issuperset(long_words)


def produced(names: Sequence[str]) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """The positions of the endpoints and the signs, for each producer whose columns these are."""
    indices = {_bare(name): index for index, name in reversed(list(enumerate(names[:200])))}
    return [
        (tuple(indices[name] for name in endpoints), tuple(indices[name] for name in signs))
        for endpoints, signs, others in _PRODUCED
        if all(name in indices for name in endpoints + signs + others)
    ]


def named_endpoints(names: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names mark them as endpoints, the likeliest first."""
    spelt = [words(name) for name in names[:100]]
    spellings = set(map(tuple, spelt))
    ranked = [(1, 0, *own) for own, _ in produced(names) if len(own) == 2][:1]
    for (i, one), (j, other) in permutations(enumerate(spelt), 2):
        if len(one) != len(other):
            continue
        differing = [k for k in range(len(one)) if one[k] != other[k]]
        if len(differing) != 1:
            continue
        k = differing[0]
        stem = {*one[:k], *one[k + 1 :]}
        familiar = stem <= THINGS or "interactor" in stem
        if stem & MEASURES or not (familiar or stem & THINGS or max(i, j) < 3):
            continue
        if one[k] in SOURCES and other[k] in TARGETS:
            # 'source' may say where a row came from, unless 'target' stands beside it.
            stray = one[k] == "source" and other[k] != "target"
            ranked.append((2 * bool(stem), 2 * (not familiar) + stray, i, j))
        elif (one[k], other[k]) in TWINS and (stem or one[k] in "ui"):
            series = any((*one[:k], third, *one[k + 1 :]) in spellings for third in "3cz")
            if not series:
                ranked.append((3, int(not familiar), i, j))
    return list(dict.fromkeys((rank[-2], rank[-1]) for rank in sorted(ranked)))


def find_column(
    names: list[str], width: int, option: str | Option, column: str | int, noun: str = "column"
) -> int:
    """The position of the column that an option names."""
    option = Option(option, column) if isinstance(option, str) else option
    if not isinstance(column, str):
        if column >= width:
            raise InputError(option, f" is past its {width} {noun}s, which are counted from 0.")
        return int(column)
    for spellings in (names, [name.casefold() for name in names]):
        for wanted in (column, column.strip().casefold()):
            if wanted in spellings:
                return spellings.index(wanted)
    present = listed([repr(shortened(name)) for name in names], 40) if names else "none has a name"
    raise InputError(
        option,
        f" is not among its {noun}s ({present}): pass a name, or a position counted from 0.",
    )


def describe(names: list[str], index: int, noun: str = "column") -> str:
    """ "the column 'from'", or "the 3rd column" if it has no name."""
    if index < len(names) and names[index]:
        return f"the {noun} {shortened(names[index])!r}"
    suffix = "th" if index // 10 == 1 else {0: "st", 1: "nd", 2: "rd"}.get(index % 10, "th")
    return f"the {index + 1}{suffix} {noun}"


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", _NUMBERING.sub("", name[:200].strip())).casefold()


_PRODUCED = [[[*map(_bare, names)] for names in producer[1:]] for producer in PRODUCERS]
