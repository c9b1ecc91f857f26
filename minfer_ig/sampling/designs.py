"""The designs of a sample: what is kept or dropped as one, and how that is drawn.

A design's `unit` is its name. A subgraph survives whole if each of its units does, and each does
so with chance p. Nothing outside this file asks which design it has.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from minfer_ig.errors import InputError, check_choice, check_rate
from minfer_ig.graphs.codes import pairs_of
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import Kind
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.messages import Message, Option
from minfer_ig.sampling.hashing import buckets_of, hash_vertices, pairs_kept, vertices_kept

RATE_TOLERANCE = 0.01  # how far a bucket sample's p may be from 1/B
MOST_BUCKETS = 2**40  # so that 1/B, as a float, still tells B
IF_VERTICES = (
    " If it is the graph among a random share of the vertices, pass ",
    Option("unit", "vertex"),
    ".",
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
    needs_arcs: ClassVar[bool] = False
    # A connected subgraph survives whole or not at all, so P is diagonal and repeats do no harm.
    keeps_whole: ClassVar[bool] = False
    drops_vertices: ClassVar[bool] = False
    can_hash: ClassVar[bool] = True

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

    def joint_survival(self, size: int, shared: int) -> float:
        """The chance that two such subgraphs with `shared` vertices in common both survive."""
        return self.survival(size) * self.survival(size, given=shared)

    @classmethod
    def check_kind(cls, kind: Kind) -> None:
        """Refuse the motifs about which such a sample says nothing."""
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
    @abstractmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        """For each unit that a subgraph may have, the bits of its code that go with the unit.

        P follows from these: a subgraph survives whole if all its units do.
        """

    @abstractmethod
    def draw_rows(self, edges: Edges, draw: np.random.Generator) -> Drawn:
        """A random sample of a graph's rows."""

    def keeps_hashed(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        """Whether a hash sample keeps each row, from the hashes of its ends."""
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

    def draw(self, pairs: Pairs, draw: np.random.Generator) -> Pairs:
        """A random sample of a simple graph."""
        return self.keep(pairs, draw.random(self.unit_count(pairs)) < self.p)


class PairDesign(Design):
    """All that joins two vertices stays or goes together, as in the Minfer paper."""

    unit, plural = "pair", "pairs"
    title = "pair sample"

    @classmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        return _at_every_pair([sum(kind.edge_masks)], kind, size)

    def draw_rows(self, edges: Edges, draw: np.random.Generator) -> Drawn:
        low, high = np.minimum(edges.source, edges.target), np.maximum(edges.source, edges.target)
        return _draw_by_key(low * edges.vertex_count + high, self.p, draw)

    def keeps_hashed(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return pairs_kept(u, v, self.p)

    def unit_count(self, pairs: Pairs) -> int:
        return len(pairs.label)

    def keep(self, pairs: Pairs, kept: np.ndarray) -> Pairs:
        return pairs.where(kept)


class ArcDesign(Design):
    """Each direction of a pair has its own fate."""

    unit, plural = "arc", "arcs"
    title = "arc sample"
    needs_arcs = True
    can_hash = False
    remark = ", sampled arc by arc"

    @classmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        return _at_every_pair(list(kind.edge_masks), kind, size)

    def draw_rows(self, edges: Edges, draw: np.random.Generator) -> Drawn:
        return _draw_by_key(edges.source * edges.vertex_count + edges.target, self.p, draw)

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
    """The vertices decide, so all the edges among them share one fate."""

    keeps_whole = True

    @classmethod
    def unit_masks(cls, kind: Kind, size: int) -> list[int]:
        every_edge = (1 << kind.bits * len(pairs_of(size))) - 1
        return [every_edge] * cls.exponent(size)

    def draw_rows(self, edges: Edges, draw: np.random.Generator) -> Drawn:
        """By hash, so that the seed and the ids tell every vertex's fate again."""
        seed = int(draw.integers(2**63))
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
            raise InputError(
                Option("p", p),
                " will not do for a bucket sample, which keeps 1/B of the edges for a whole number "
                "of buckets B. The nearest rates are ",
                low,
                " and ",
                high,
                ".",
            )
        return cls(rate)

    @classmethod
    def rates_around(cls, p: float) -> tuple[float, float]:
        buckets = round(min(1 / p, MOST_BUCKETS), 6)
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

    def draw(self, pairs: Pairs, draw: np.random.Generator) -> Pairs:
        bucket = draw.integers(self.buckets, size=pairs.vertex_count)
        return pairs.where(bucket[pairs.u] == bucket[pairs.v])


class VertexDesign(WholeDesign):
    """Each vertex is kept with chance p, with all the edges among those kept."""

    unit, plural = "vertex", "vertices"
    title = "vertex sample"
    remark = ", sampled vertex by vertex"
    drops_vertices = True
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
    design.unit: design for design in (PairDesign, ArcDesign, BucketDesign, VertexDesign)
}


def design_named(unit: object) -> type[Design]:
    return DESIGNS[check_choice("unit", unit, list(DESIGNS))]


def design_of(unit: object, p: object) -> Design:
    """The design that a user's `unit` and `p` ask for."""
    return design_named(unit).at(p)


def _buckets_lost(reason: str) -> InputError:
    return InputError(
        "A bucket sample is rewired within its buckets, and the buckets of this one cannot be "
        f"recovered: {reason}. Pass the sample as sample_edges or sample_file gave it, or the "
        "whole graph."
    )


def _at_every_pair(masks: list[int], kind: Kind, size: int) -> list[int]:
    return [mask << kind.bits * index for index in range(len(pairs_of(size))) for mask in masks]


def _draw_by_key(keys: np.ndarray, p: float, draw: np.random.Generator) -> Drawn:
    units, unit_of_row = np.unique(keys, return_inverse=True)
    return Drawn((draw.random(len(units)) < p)[unit_of_row])
