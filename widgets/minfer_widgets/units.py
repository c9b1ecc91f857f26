"""How the panel presents each unit of sampling."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    label: str
    plural: str
    colour: str = "0.2"
    has_buckets: bool = False  # so its rate is 1/B
    may_shrink: bool = False
    needs_arcs: bool = False
    has_matrix: bool = True


UNITS = {
    "pair": Unit("pairs: each edge on its own", "pairs", "#d95f02", may_shrink=True),
    "arc": Unit("arcs: each direction on its own", "arcs", may_shrink=True, needs_arcs=True),
    "bucket": Unit("buckets: edges within a bucket", "buckets", "#1f6fb2", has_buckets=True),
    "vertex": Unit("vertices, with their edges", "vertices"),
    "event": Unit("events: each row of a log", "events", has_matrix=False),
}
