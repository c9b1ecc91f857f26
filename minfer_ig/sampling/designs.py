"""The designs of a sample: what is kept or dropped as one, and how that is drawn.

A design's `unit` is its name. A subgraph survives whole if each of its units does, and each does
so with chance p. A new design is a subclass with an entry in `DESIGNS`.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from minfer_ig.errors import InputError, check_choice, check_rate
from minfer_ig.graphs.codes import at_every_pair, pairs_of
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import Kind
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.messages import InPython, Message, Option, WarningNote
from minfer_ig.sampling.hashing import buckets_of, hash_vertices, pairs_kept, vertices_kept

RATE_TOLERANCE = 0.01  # how far a bucket sample's p may be from 1/B
MAX_BUCKETS = 2**40  # so that 1/B, as a float, still tells B
IF_VERTICES = (
    " If it is the graph among a random fraction of the vertices, pass ",
    Option("unit", "vertex"),
    ".",
)
REPEATS_WARNING = WarningNote(
    "The sample lists some edges more than once. If its rows were sampled one by one, such a pair "
    "survives more often than p, and the estimates are too high: correct for that with ",
    *(Option("unit", "event"), " and ", Option("kind", "undirected"), ". "),
    "If all the rows of a pair had one fate, ",
    *(InPython("as with HashSampler, "), "the estimates are right."),
    in_print="The sample lists some edges more than once. If its rows were sampled one by one, "
    "the estimates are too high.",
)


class Drawn(NamedTuple):
    """Which rows and vertices a random sample keeps, and the hash seed that chose them, if any."""

    rows: np.ndarray
    vertices: np.ndarray | None = None  # None: all of them
    seed: int | None = None


@dataclass(frozen=True)
class Design(ABC):
    """One way of sampling, at one rate."""

    p: float
    unit: ClassVar[str]
    plural: ClassVar[str]  # "a sample of …"
    title: ClassVar[str]  # "a … at p = 0.1"
    remark: ClassVar[str] = ""  # follows the title of its matrices
    null_remark: ClassVar[str] = ""  # follows "random graphs with the same degrees"
    notes: ClassVar[tuple[str, ...]] = ()  # what every estimate from such a sample must say
    vertex_caveat: ClassVar[str] = "has no interval, and may be negative"  # of a vertex's estimate
    needs_arcs: ClassVar[bool] = False
    # A connected subgraph survives whole or not at all. It decides which estimator is used.
    keeps_whole: ClassVar[bool] = False
    can_hash: ClassVar[bool] = False  # it defines `keeps_hashed`
    keeps_labels: ClassVar[bool] = True  # all that joins two vertices has one fate
    counts_repeats: ClassVar[bool] = False  # how often a pair was seen tells its chance

    @classmethod
    def at(cls, p: object) -> "Design":
        """This design at the rate that a user asks for."""
        return cls(check_rate(p))

    @classmethod
    def rates_around(cls, p: float) -> tuple[float, float]:
        """The nearest rates at which such a sample can be taken: at most p, and at least p."""
        return p, p

    @classmethod
    def nearest_rate(cls, p: float) -> float:
        return min(cls.rates_around(p), key=lambda rate: abs(p / rate - 1))

    @classmethod
    def exponent(cls, size: int) -> int:
        """How many units a tree on `size` vertices has.

        If the design keeps subgraphs whole, every connected subgraph has as many, and two
        subgraphs with j vertices in common share `exponent(j)` units.
        """
        return max(size - 1, 0)

    def survival(self, size: int, given: int = 0) -> float:
        """The chance that a tree survives, or any connected subgraph if they are kept whole.

        `given` of its vertices are known to be in the sample: 1 for a vertex, 2 for an edge.
        """
        return self.p ** (self.exponent(size) - self.exponent(given))

    def check_family(self, complete: bool, title: str, fewer: str) -> None:
        """Refuse a family that is too large to list, since P⁻¹ needs all its motifs."""
        if not complete:
            raise InputError(
                f"A sample of {self.plural} shows a motif as one of its sparser relatives, so "
                f"every motif must be corrected for, and the {title} are too many to list. "
                "Sample the whole graph with ",
                Option("unit", "bucket"),
                *(", which keeps each motif whole, or ", fewer, "."),
            )

    def unbias(self, observed: np.ndarray, family: Any, given: int = 0) -> np.ndarray:
        """P⁻¹m, for each row m of a sample's counts of the family's motifs.

        `given` is 1 for the counts at a vertex, which is known to be in the sample.
        """
        return observed @ family.inverse(self.p).T * self.survival(given)

    def notes_on_repeats(self) -> tuple[str, ...]:
        """For a sample made elsewhere that lists some edges more than once."""
        return (REPEATS_WARNING,) if self.p < 1 else ()

    @classmethod
    def check_kind(cls, kind: Kind) -> None:
        """Refuse the motifs about which such a sample says nothing."""
        if kind.edge_types:
            cls.check_edge_types()
        if cls.needs_arcs and not kind.directed:
            raise InputError(
                Option("unit", cls.unit),
                " exists for directed motifs only. A sample of single arcs cannot give "
                f"{kind.name} motifs, since its mutual pairs survived more often than the others: "
                "use ",
                Option("kind", "directed"),
                ", or sample with ",
                Option("unit", "pair"),
                ".",
            )

    @classmethod
    def check_edge_types(cls) -> None:
        """Refuse them unless all the types of a pair have one fate."""
        if not cls.keeps_labels:
            raise InputError(
                f"A sample of {cls.plural} may keep some of a pair's edges and drop the others, so "
                "it cannot go with ",
                *(Option("edge_types"), ": leave that out, or sample the whole graph with "),
                *(Option("unit", "bucket"), "."),
            )

    @classmethod
    @abstractmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        """For each unit that a subgraph may have, the bits of its code that go with the unit.

        P follows from these: a subgraph survives whole if all its units do.
        """

    @abstractmethod
    def draw_rows(self, edges: Edges, rng: np.random.Generator) -> Drawn:
        """A random sample of a graph's rows."""

    def keeps_hashed(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        """Whether a hash sample keeps each row, from the hashes of its endpoints."""
        raise NotImplementedError

    def after_same_seed(self, earlier: float) -> float:
        """The rate of a hash sample at `earlier`, sampled again with its own seed."""
        return min(self.p, earlier)

    def null_groups(self, edges: Edges) -> np.ndarray:
        """For each vertex of a sample, the group within which a null model may rewire it."""
        raise InputError(
            f"This graph is a sample of {self.plural} (p = {self.p:g}), and rewiring such a sample "
            "is no valid null model: it finds significant motifs even in samples of random graphs. "
            "Pass the whole graph, or sample it with ",
            Option("unit", "bucket"),
            ".",
            *(() if edges.record.unit else IF_VERTICES),
        )

    @abstractmethod
    def unit_count(self, pairs: Pairs) -> int:
        """How many parts of a simple graph can be left out one by one: pairs, arcs or vertices."""

    @abstractmethod
    def keep(self, pairs: Pairs, kept: np.ndarray) -> Pairs:
        """The graph of those parts that are marked true."""

    def draw(self, pairs: Pairs, rng: np.random.Generator) -> Pairs:
        """A random sample of a simple graph."""
        return self.keep(pairs, rng.random(self.unit_count(pairs)) < self.p)


class PairDesign(Design):
    """All that joins two vertices stays or goes together, as in the Minfer paper."""

    unit, plural = "pair", "pairs"
    title = "pair sample"
    can_hash = True

    @classmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        return at_every_pair(kind, size, [sum(kind.edge_masks)])

    def draw_rows(self, edges: Edges, rng: np.random.Generator) -> Drawn:
        return _draw_by_key(_pair_keys(edges.source, edges.target), self.p, rng)

    def keeps_hashed(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return pairs_kept(u, v, self.p)

    def unit_count(self, pairs: Pairs) -> int:
        return len(pairs.label)

    def keep(self, pairs: Pairs, kept: np.ndarray) -> Pairs:
        return pairs.where(kept)


class EventDesign(PairDesign):
    """Each row of a log has its own chance, so a pair of w rows is seen with 1 − (1 − p)^w.

    No sample tells w. Inference fits a law to the repeats and thins the pairs to a pair sample,
    whose units these are. Whatever needs the chance of a pair without that model is refused.
    """

    unit, plural = "event", "events"
    title = "event sample"
    remark = ", for the pair sample to which events are thinned"
    can_hash = keeps_labels = False
    counts_repeats = True

    @classmethod
    def check_kind(cls, kind: Kind) -> None:
        super().check_kind(kind)
        if kind.directed or kind.signed:
            reason = "the two arcs of a pair are busy together"
            if not kind.directed:
                reason = "a dropped row may have changed its pair's sign"
            raise InputError(
                f"A sample of events cannot give {kind.name} motifs, since {reason}: use ",
                *(Option("kind", "undirected"), "."),
            )

    def survival(self, size: int, given: int = 0) -> float:
        raise self._needs_model()

    def notes_on_repeats(self) -> tuple[str, ...]:
        return ()

    def draw_rows(self, edges: Edges, rng: np.random.Generator) -> Drawn:
        return Drawn(rng.random(len(edges.source)) < self.p)

    def draw(self, pairs: Pairs, rng: np.random.Generator) -> Pairs:
        raise self._needs_model()

    def null_groups(self, edges: Edges) -> np.ndarray:
        raise InputError(
            "A sample of events favours the busy pairs, and no null model accounts for that, so "
            "its significance cannot be tested. Pass the whole log, or sample it with ",
            *(Option("unit", "bucket"), "."),
        )

    def _needs_model(self) -> InputError:
        return InputError(
            "In a sample of events each pair has an unknown chance of its own, so only the whole "
            "graph's counts can be estimated",
            InPython(", by infer"),
            ": for anything else, sample the whole log with ",
            *(Option("unit", "bucket"), "."),
        )


class ArcDesign(Design):
    """Each direction of a pair has its own fate."""

    unit, plural = "arc", "arcs"
    title = "arc sample"
    needs_arcs, keeps_labels = True, False
    remark = ", sampled arc by arc"

    @classmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        return at_every_pair(kind, size, kind.edge_masks)

    def draw_rows(self, edges: Edges, rng: np.random.Generator) -> Drawn:
        return _draw_by_key(edges.source * edges.vertex_count + edges.target, self.p, rng)

    def unit_count(self, pairs: Pairs) -> int:
        return len(pairs.label) + len(self._mutual(pairs))

    def keep(self, pairs: Pairs, kept: np.ndarray) -> Pairs:
        """The units are each pair's first arc, and then the mutual pairs' returns."""
        mutual, (out, back) = self._mutual(pairs), pairs.kind.edge_masks
        label = pairs.label * kept[: len(pairs.label)]
        label[mutual] = pairs.label[mutual] & (out * kept[mutual] + back * kept[len(label) :])
        return replace(pairs, label=label).where(label > 0)

    @staticmethod
    def _mutual(pairs: Pairs) -> np.ndarray:
        out, back = pairs.kind.edge_masks
        return np.flatnonzero((pairs.label & out > 0) & (pairs.label & back > 0))


class WholeDesign(Design):
    """The vertices decide, so all the edges among them share one fate, and P is diagonal."""

    keeps_whole = can_hash = True
    vertex_caveat = "and has no interval"

    def check_family(self, complete: bool, title: str, fewer: str) -> None:
        """Each motif is corrected on its own, so any family will serve."""

    def unbias(self, observed: np.ndarray, family: Any, given: int = 0) -> np.ndarray:
        """The Horvitz-Thompson estimate."""
        return observed / self.survival(family.size, given)

    def notes_on_repeats(self) -> tuple[str, ...]:
        return ()

    @classmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        every_edge = (1 << kind.bits * len(pairs_of(size))) - 1
        return [every_edge] * cls.exponent(size)

    def draw_rows(self, edges: Edges, rng: np.random.Generator) -> Drawn:
        """By hash, so that the seed and the ids tell every vertex's fate again."""
        seed = int(rng.integers(2**63))
        hashes = hash_vertices(edges, seed)
        rows = self.keeps_hashed(hashes[edges.source], hashes[edges.target])
        return Drawn(rows, self._keeps_vertices(hashes), seed)

    def _keeps_vertices(self, hashes: np.ndarray) -> np.ndarray | None:
        return None

    def unit_count(self, pairs: Pairs) -> int:
        return pairs.vertex_count

    def keep(self, pairs: Pairs, kept: np.ndarray) -> Pairs:
        return pairs.where(kept[pairs.u] & kept[pairs.v])


class BucketDesign(WholeDesign):
    """Each vertex falls in one of B = 1/p buckets, and the edges inside a bucket are kept.

    This is the "colorful" sampling of Pagh and Tsourakakis (2012), for every motif.
    """

    unit, plural = "bucket", "buckets"
    title = "bucket sample"
    remark = ", sampled by buckets"
    null_remark = " within each bucket"

    @property
    def buckets(self) -> int:
        return round(1 / self.p)

    @classmethod
    def at(cls, p: object) -> Design:
        asked = check_rate(p)
        rate = cls.nearest_rate(asked)
        if abs(asked / rate - 1) > RATE_TOLERANCE + 1e-12:
            low, high = (
                Message(Option("p", float(f"{near:.4g}")), f" (1/{round(1 / near)})")
                for near in cls.rates_around(asked)
            )
            if asked < 1 / MAX_BUCKETS:
                raise InputError(
                    Option("p", p), " needs more than 2⁴⁰ buckets: the lowest rate is ", low, "."
                )
            raise InputError(
                Option("p", p),
                " is not a rate for a bucket sample, which keeps 1/B of the edges for a whole "
                "number of buckets B. The nearest rates are ",
                *(low, " and ", high, "."),
            )
        return cls(rate)

    @classmethod
    def rates_around(cls, p: float) -> tuple[float, float]:
        buckets = round(min(1 / p, MAX_BUCKETS), 6)
        return 1 / math.ceil(buckets), 1 / math.floor(buckets)

    def keeps_hashed(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        """A loop is dropped: it would be in every sample."""
        return (buckets_of(u, self.buckets) == buckets_of(v, self.buckets)) & (u != v)

    def after_same_seed(self, earlier: float) -> float:
        return 1 / math.lcm(self.buckets, round(1 / earlier))

    def null_groups(self, edges: Edges) -> np.ndarray:
        """The buckets, found again from the recorded seeds and checked against the edges."""
        record = edges.record
        if record.rate is None or not record.is_all_by_hash:
            raise _buckets_lost("it does not record every hash seed that made them")
        group = np.zeros(edges.vertex_count, np.int64)
        for seed, p in record.seeds:
            count = round(1 / p)
            group = group * count + buckets_of(hash_vertices(edges, seed), count)
        if (group[edges.source] != group[edges.target]).any():
            raise _buckets_lost("its ids or edges were changed after it was taken")
        return group

    def draw(self, pairs: Pairs, rng: np.random.Generator) -> Pairs:
        bucket = rng.integers(self.buckets, size=pairs.vertex_count)
        return pairs.where(bucket[pairs.u] == bucket[pairs.v])


class VertexDesign(WholeDesign):
    """Each vertex is kept with chance p, with all the edges among those kept."""

    unit, plural = "vertex", "vertices"
    title = "vertex sample"
    remark = ", sampled vertex by vertex"
    notes = (
        "A vertex sample cannot show a hub that it missed. If a few hubs hold most of the whole "
        "graph's motifs, the estimates and their intervals may be far too low.",
    )

    @classmethod
    def exponent(cls, size: int) -> int:
        return size

    def keeps_hashed(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return vertices_kept(u, self.p) & vertices_kept(v, self.p)

    def _keeps_vertices(self, hashes: np.ndarray) -> np.ndarray:
        return vertices_kept(hashes, self.p)

    def null_groups(self, edges: Edges) -> np.ndarray:
        return np.zeros(edges.vertex_count, np.int64)


DESIGNS: dict[str, type[Design]] = {
    design.unit: design
    for design in (PairDesign, ArcDesign, BucketDesign, VertexDesign, EventDesign)
}


def design_named(unit: object) -> type[Design]:
    return DESIGNS[check_choice("unit", unit, list(DESIGNS))]


def design_of(unit: object, p: object) -> Design:
    """The design that a user's `unit` and `p` ask for."""
    return design_named(unit).at(p)


def hashed_units() -> list[str]:
    return [unit for unit, design in DESIGNS.items() if design.can_hash]


def events_per_pair(edges: Edges, vertices: np.ndarray, pairs: Pairs) -> np.ndarray:
    """How many rows join each pair, either way. `vertices` numbers those of `pairs` in `edges`."""
    u, v = vertices[pairs.u], vertices[pairs.v]
    rows = np.sort(_pair_keys(edges.source, edges.target))
    keys = _pair_keys(u, v)
    return np.searchsorted(rows, keys, "right") - np.searchsorted(rows, keys, "left")


def _pair_keys(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return np.minimum(u, v).astype(np.uint64) << np.uint64(32) | np.maximum(u, v).astype(np.uint64)


def _buckets_lost(reason: str) -> InputError:
    return InputError(
        "A bucket sample is rewired within its buckets, and the buckets of this one cannot be "
        f"recovered: {reason}. Pass the sample as sample_edges or sample_file gave it, or the "
        "whole graph."
    )


def _draw_by_key(keys: np.ndarray, p: float, rng: np.random.Generator) -> Drawn:
    units, unit_of_row = np.unique(keys, return_inverse=True)
    return Drawn((rng.random(len(units)) < p)[unit_of_row])
