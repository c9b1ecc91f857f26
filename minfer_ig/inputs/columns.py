"""What the names and values of a table's columns say about its edges."""

import re
from collections.abc import Sequence
from itertools import permutations

from minfer_ig.inputs.signs import is_sign_word, sign_of


def _vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


SOURCES = _vocabulary(
    "source src from orig origin sender tail regulator tf bait pre presynaptic follower citing "
    "caller ego rater parent sa"
)
TARGETS = _vocabulary(
    "target tgt trg dst dest destination to resp receiver recipient head regulated prey post "
    "postsynaptic followee followed cited callee alter ratee child da"
)
# Words that tell the two ends apart and say nothing of their roles.
TWINS = (("1", "2"), ("a", "b"), ("0", "1"), ("u", "v"), ("i", "j"), ("x", "y"), ("start", "end"))
THINGS = _vocabulary(
    "node nodes vertex v n id ids name label gene protein interactor symbol genesymbol entity "
    "family neuron user person actor author character member species item word page account ip "
    "ipv addr address host h station airport country city"
)
MEASURES = _vocabulary(
    "port p mac bytes packets pkts time date year timestamp valid lat lon lng latitude "
    "longitude weight score value count degree type color colour group class len length size "
    "organism"
)
SIGNS = _vocabulary("sign signs polarity sentiment valence")
WEIGHTS = _vocabulary(
    "weight weights w rating value score strength correlation corr cor r rho vote trust effect mor"
)
OTHERS = _vocabulary("edge link interaction relation relationship mode regulation column col")
ROW_NUMBERS = ("", "id", "edge id", "index", "row", "no", "x", "unnamed 0")

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_NUMBERING = re.compile(r"^\d+\)")  # as in RegulonDB's "2)regulatorName"
_GLUED = re.compile(r"^(src|dst|source|target|from|to)(?=ip|addr|node|id|port|name|gene)", re.I)
_GLUED_TWIN = re.compile(r"^(node|gene|protein|family|interactor|user|id)(?=[ab]$)", re.I)


def words(name: object) -> list[str]:
    """'FromNodeId' is from, node, id; 'protein_1' is protein, 1."""
    spaced = _GLUED_TWIN.sub(r"\1 ", _GLUED.sub(r"\1 ", _NUMBERING.sub("", str(name).strip())))
    return [word.casefold() for word in _WORD.findall(spaced)]


def is_column_word(name: str) -> bool:
    """Whether a cell is made of words that people put in headers."""
    known = SOURCES | TARGETS | THINGS | MEASURES | SIGNS | WEIGHTS | OTHERS
    long_words = [word for word in words(name) if len(word) > 1 and not word.isdigit()]
    return bool(long_words) and known.issuperset(long_words)


def find_ends(names: Sequence[object]) -> tuple[int, int] | None:
    """The two columns whose names mark them as the ends of an edge."""
    spelt = [words(name) for name in names[:100]]
    spellings = set(map(tuple, spelt))
    ranked = []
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
            ranked.append((0, not familiar, bool(stem), i, j))
        elif (one[k], other[k]) in TWINS and (stem or one[k] in "ui"):
            series = any((*one[:k], third, *one[k + 1 :]) in spellings for third in "3c")
            if not series:  # BioGRID's own ids are the only ones that it gives for every row
                ranked.append((1, "biogrid" not in "".join(one), not familiar, i, j))
    return min(ranked)[-2:] if ranked else None


def end_columns(names: Sequence[object]) -> tuple[int, int]:
    """The columns named as ends, or else the first two, past one of row numbers."""
    numbered = len(names) > 2 and words(names[0]) in ([], ["unnamed", "0"])
    return find_ends(names) or ((1, 2) if numbered else (0, 1))


def find_signs(names: Sequence[object], columns: dict[int, list[str]]) -> tuple[int, bool] | None:
    """Which of these columns holds signs, and whether its name or values leave no doubt."""
    named = {j: set(words(names[j])) if j < len(names) else set() for j in columns}
    numeric = [j for j, values in columns.items() if _mostly_numbers(values)]
    negative = [j for j in numeric if any(sign_of(value) < 0 for value in columns[j])]
    weights = [j for j in numeric if named[j] & WEIGHTS]
    plain = (
        sorted((j for j in columns if named[j] & SIGNS), key=lambda j: len(named[j]))
        or [j for j, values in columns.items() if _holds_sign_words(values)]
        or [j for j in weights if j in negative]
    )
    unlabelled = [j for j in numeric if not named[j] & (MEASURES | THINGS | {"x", "y"})]
    if plain:
        return plain[0], True
    if weights:
        return weights[0], named[weights[0]] <= {"edge", "weight", "rating"}
    likely = [j for j in unlabelled if j in negative] or [
        j for j in unlabelled if not named[j] or len(columns) == 1
    ]
    return (likely[0], likely[0] in negative) if likely else None


def _mostly_numbers(values: list[str]) -> bool:
    given = [value for value in values if value]
    numbers = sum(value == "0" or sign_of(value) != 0 for value in given)
    return 2 * numbers >= len(given) > 0


def _holds_sign_words(values: list[str]) -> bool:
    # A column of dashes alone stands for missing values.
    signs = [value for value in values if is_sign_word(value)]
    if set(signs) == {"-"}:
        return False
    return 10 * len(signs) >= len(values) > 0
