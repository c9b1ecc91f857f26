"""The kinds of graph, and the label that each puts on a pair of vertices (0: no edge)."""

from typing import Any

KINDS = ("undirected", "directed", "signed")
UNITS = ("pair", "arc")

EDGE = 1
OUT, IN, MUTUAL = 1, 2, 3  # one bit an arc
POSITIVE, NEGATIVE = 1, 2

LABEL_COUNT = {"undirected": 1, "directed": 3, "signed": 2}
LABEL_BITS = {"undirected": 1, "directed": 2, "signed": 2}


def reverse(kind: str, label: Any) -> Any:
    """A label, or an array of them, as the other end of the pair sees it."""
    return (label & OUT) << 1 | label >> 1 if kind == "directed" else label
