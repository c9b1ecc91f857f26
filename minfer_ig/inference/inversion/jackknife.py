"""The covariance that a sample's counts owe to subgraphs that share edges, by the jackknife.

    S = (1 − p) (Σ_e Δ_e Δ_eᵀ − Σ_j m_j B_j)

Δ_e is the change in the counts m when the unit e is deleted, so the first sum is the delete-one
jackknife. B_j is that same sum for a lone copy of motif j: it takes off what each subgraph adds by
itself, which is known in theory. Where no formula gives every Δ_e, random groups of units are
deleted instead: the grouped, or delete-a-group, jackknife (Kott, 2001).
"""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from minfer_ig.counting.orbits.edge_copies import copies_on_edges
from minfer_ig.counting.preparation import PreparedGraph
from minfer_ig.counting.totals import count_family, inverse_phi
from minfer_ig.graphs.pairs import Pairs
from minfer_ig.inference.resampling import recount
from minfer_ig.motifs.family import Family, classify, codes_of, kind_of, unit_counts, unit_masks
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.designs import Design

GROUPS = 128  # a variance is then known to within √(2 / 128), or 12%


@dataclass(frozen=True)
class Overlap:
    covariance: np.ndarray  # S / (1 − p)
    greatest_loss: np.ndarray  # of each motif's sightings, the most that went with one deletion
    cluster_size: np.ndarray  # how many more sightings would come with one on a cycle not yet seen

    @classmethod
    def none(cls, family: Family) -> "Overlap":
        return cls.independent(np.zeros(len(family)))

    @classmethod
    def independent(cls, errors: np.ndarray) -> "Overlap":
        """As if each motif's sightings had this further error, independently of the others."""
        return cls(np.diag(errors**2), *np.zeros((2, len(errors))))


def measure_overlap(
    sample: PreparedGraph, design: Design, observed: np.ndarray, workers: Workers
) -> Overlap:
    family = sample.family
    if has_edge_orbits(family):
        squares, greatest_loss = _exact_jackknife(sample.pairs, family, workers)
    else:
        squares, greatest_loss = _grouped_jackknife(sample, design, observed, workers)
    alone = _changes_alone(family)
    excess = squares - (alone.T * np.repeat(observed, unit_counts(family))) @ alone
    covariance = _positive_part(excess, np.sqrt(np.maximum(observed, 1)))
    return Overlap(covariance, greatest_loss, _cluster_sizes(sample.pairs, family))


def has_edge_orbits(family: Family) -> bool:
    """Whether formulas give each edge's copies of these motifs."""
    plain = len(kind_of(family).labels) == 1 and not family.types and not family.edge_types
    return plain and family.size <= 4


def _exact_jackknife(
    pairs: Pairs, family: Family, workers: Workers
) -> tuple[np.ndarray, np.ndarray]:
    """Σ Δ_e Δ_eᵀ and the greatest Δ_e. An edge takes its copies with it, and N = Φm."""
    copies, to_induced = copies_on_edges(pairs, family.size, workers), inverse_phi(family)
    squares = to_induced @ _exact_squares(copies) @ to_induced.T
    changes = to_induced.astype(float) @ copies.T
    return squares.astype(float), changes.max(axis=1, initial=0)


def _exact_squares(table: np.ndarray) -> np.ndarray:
    """tableᵀ table in Python's integers, so that the order of the rows changes nothing.

    The cells are cut into digits so short that no sum of their products is rounded in a float.
    """
    bits = (53 - len(table).bit_length()) // 2
    shifts = range(0, int(table.max(initial=1)).bit_length(), bits)
    digits = {shift: (table >> shift & (1 << bits) - 1).astype(float) for shift in shifts}
    products = (
        (digits[a].T @ digits[b]).astype(np.int64).astype(object) << a + b
        for a, b in product(shifts, repeat=2)
    )
    return sum(products, np.zeros((table.shape[1],) * 2, object))


def _grouped_jackknife(
    sample: PreparedGraph, design: Design, observed: np.ndarray, workers: Workers
) -> tuple[np.ndarray, np.ndarray]:
    """The same, by leaving out each unit in turn or, in a large sample, random groups of them.

    With r the fraction kept and d_g = P(1/r) m_without_g − m, r Σ d_g d_gᵀ estimates Σ Δ_e Δ_eᵀ.
    """
    pairs, family = sample.in_name_order(), sample.family
    units = design.unit_count(pairs)
    grouped = units > GROUPS
    group = np.random.default_rng(0).integers(GROUPS, size=units) if grouped else np.arange(units)
    shared = (pairs, family, design, group.astype(np.uint8))
    counts = recount(_count_without, shared, min(units, GROUPS), workers)
    without = np.array(counts, float).reshape(-1, len(family))
    kept = 1 - 1 / GROUPS if grouped else 1.0
    changes = without @ family.inverse(kept).T - observed
    return kept * changes.T @ changes, (observed - without).max(axis=0, initial=0)


def _cluster_sizes(pairs: Pairs, family: Family) -> np.ndarray:
    """Sightings of a paw come in clusters, one for each triangle, with a paw for each edge off it.

    A sample with no triangle cannot show that, so the size is judged from its degrees.
    """
    degrees = np.bincount(np.concatenate([pairs.u, pairs.v]))
    wedges = degrees * (degrees - 1.0)  # a vertex on a cycle is the centre of a wedge
    onward = wedges @ (degrees - 2) / max(wedges.sum(), 1) / len(pairs.kind.labels)
    onward /= len(family.types) or 1
    core = core_sizes(family)
    tails = family.size - core
    return np.where((core > 0) & (tails > 0), (core * onward) ** tails, 0)


@cache
def core_sizes(family: Family) -> np.ndarray:
    """How many of each motif's vertices lie on or between its cycles."""
    shapes = (motif.graph.as_undirected().simplify() for motif in family.motifs)
    return np.array([sum(coreness > 1 for coreness in shape.coreness()) for shape in shapes])


def _count_without(
    shared: tuple[Pairs, Family, Design, np.ndarray], left_out: int, worker: Workers
) -> np.ndarray:
    pairs, family, design, group = shared
    return count_family(design.keep(pairs, group != left_out), family, worker)


@cache
def _changes_alone(family: Family) -> np.ndarray:
    """Δ_e for each unit of each motif, as an isolated graph. B_j sums motif j's rows squared."""
    masks = zip(codes_of(family).tolist(), unit_masks(family), strict=True)
    left = [code & ~mask for code, own in masks for mask in own]
    before = np.repeat(range(len(family)), unit_counts(family))
    one_hot = np.eye(len(family) + 1, len(family))  # the last row, for a graph in pieces, is 0
    return one_hot[before] - one_hot[classify(family, left)]


def _positive_part(matrix: np.ndarray, scale: np.ndarray) -> np.ndarray:
    """Clip the negative eigenvalues, on a scale at which rare motifs count as much as common."""
    values, vectors = np.linalg.eigh(matrix / np.outer(scale, scale))
    root = scale[:, None] * vectors * np.sqrt(np.maximum(values, 0))
    return root @ root.T
