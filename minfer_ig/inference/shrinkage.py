"""The shrunk estimate: the counts that best fit both the sample and a weak prior on their logs.

    maximise  ℓ(m; Pn) / (c (1 − p)) + log Normal(log n; μ, K)

This is the posterior mode under a Gaussian process prior, with the Poisson log likelihood ℓ
tempered by the overdispersion c.

The prior says only that a motif with more symmetry, or more cycles, is rarer, and that motifs
with like traits have like counts. How much each trait matters is learnt from the sample.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import combinations, count, permutations
from typing import Any

import igraph
import numpy as np

from minfer_ig.inference import tuning
from minfer_ig.motifs.family import Family
from minfer_ig.runtime.blas import one_blas_thread
from minfer_ig.sampling.designs import Design

SCALE_SD = 30.0  # of the level of all the log counts: as good as free
MOST_STEPS = 200
SETTLED = 1e-4  # a step in the log counts


@one_blas_thread()
def shrink_counts(family: Family, design: Design, observed: np.ndarray) -> np.ndarray:
    """Maximise the tempered Poisson likelihood times the prior, by damped Gauss-Newton steps."""
    P, prior = family.matrix(design.p), _prior(family)
    mean = prior.mean_given(observed, P.diagonal())
    precision = prior.precision
    weight = 1 / (tuning.OVERDISPERSION * (1 - design.p))  # a nearly whole sample needs no prior

    def cost(logs: np.ndarray) -> float:
        expected = P @ np.exp(logs)
        excess = expected - observed
        deviance = excess - observed * np.log(expected / np.maximum(observed, 1))
        return weight * deviance.sum() + (logs - mean) @ precision @ (logs - mean) / 2

    logs = np.log((observed + 0.5) / design.survival(family.size))
    for _ in range(MOST_STEPS):
        slopes = P * np.exp(logs)
        expected = slopes.sum(axis=1)
        gradient = weight * (1 - observed / expected) @ slopes + precision @ (logs - mean)
        curvature = weight * (slopes.T / expected) @ slopes + precision
        step = _newton_step(curvature, gradient)
        step *= min(3 / np.abs(step).max(initial=1e-9), 1)
        before = cost(logs)
        while cost(logs - step) > before and np.abs(step).max() > SETTLED:
            step /= 2
        logs = logs - step
        if np.abs(step).max() <= SETTLED:
            break
    return np.exp(logs)


def _newton_step(curvature: np.ndarray, gradient: np.ndarray) -> np.ndarray:
    """Scaled, and with a slight ridge, since the counts span tens of powers of ten."""
    scale = np.sqrt(curvature.diagonal())
    scaled = curvature / np.outer(scale, scale) + 1e-13 * np.eye(len(scale))
    return np.linalg.solve(scaled, gradient / scale) / scale


@dataclass(frozen=True)
class _Prior:
    """A normal distribution of the log counts."""

    mean: np.ndarray  # before the edges' labels are allowed for
    precision: np.ndarray
    is_tree: np.ndarray
    edges: np.ndarray  # labels × motifs
    ways: np.ndarray  # in which an edge with each label can lie: 2 for a single arc

    def mean_given(self, observed: np.ndarray, survival: np.ndarray) -> np.ndarray:
        """The mean, if each edge drew its label at the frequency that the sample's trees show."""
        in_trees = self.edges * self.is_tree
        likeliest = ((in_trees > 0) * survival).max(axis=1)
        seen = in_trees @ (observed / survival) + tuning.LABEL_PSEUDOCOUNT / likeliest
        return self.mean + np.log(seen / seen.sum() / self.ways) @ self.edges


@cache
def _prior(family: Family) -> _Prior:
    graphs = [motif.graph for motif in family.motifs]
    shapes = [graph.as_undirected().simplify() for graph in graphs]
    labels = [_labels(graph) for graph in graphs]
    cycles = np.array([shape.ecount() - family.size + 1 for shape in shapes])
    traits: list[Any] = [
        np.full(len(family), SCALE_SD),
        cycles,
        0.1 * cycles**2,
        [2 * _chords_missing(shape) for shape in shapes],
        [np.var(shape.degree()) for shape in shapes],
    ]
    spreads: dict[Any, float]
    spreads = {np.diag: tuning.LABEL_SD, _edges: tuning.LABEL_SD, _wedges: tuning.WEDGE_SD}
    for parts, spread in spreads.items():
        _, tallies = _tally([parts(each) for each in labels])
        traits += list(spread * (tallies - tallies.mean(axis=0)))
    covariance = tuning.OWN_SD**2 * np.eye(len(family)) + np.transpose(traits) @ np.array(traits)
    mean = -np.log([_automorphisms(each) for each in labels]) - tuning.CYCLE_COST * cycles
    untyped = (np.where(np.eye(family.size, dtype=bool), "", each) for each in labels)
    sorts, edges = _tally([_edges(each) for each in untyped])
    ways = np.array([len(sort) for sort in sorts])
    return _Prior(mean, np.linalg.inv(covariance), cycles == 0, edges, ways)


def _labels(graph: igraph.Graph) -> np.ndarray:
    """The adjacency matrix, as text, with the edges' labels and, on the diagonal, the types."""
    labels = np.full((graph.vcount(),) * 2, "0", object)
    for edge in graph.es:
        for cell in {edge.tuple, edge.tuple if graph.is_directed() else edge.tuple[::-1]}:
            labels[cell] += repr(edge.attributes())
    if "type" in graph.vs.attributes():
        np.fill_diagonal(labels, graph.vs["type"])
    return labels.astype(str)


def _edges(labels: np.ndarray) -> list[Any]:
    return [
        frozenset([_arm(labels, a, b), _arm(labels, b, a)])
        for a, b in combinations(range(len(labels)), 2)
        if _joined(labels, a, b)
    ]


def _wedges(labels: np.ndarray) -> list[Any]:
    return [
        (labels[centre, centre], frozenset([_arm(labels, centre, a), _arm(labels, centre, b)]))
        for centre, a, b in permutations(range(len(labels)), 3)
        if a < b and _joined(labels, centre, a) and _joined(labels, centre, b)
    ]


def _arm(labels: np.ndarray, a: int, b: int) -> tuple[str, str, str]:
    return labels[a, b], labels[b, a], labels[b, b]


def _joined(labels: np.ndarray, a: int, b: int) -> bool:
    return labels[a, b] != "0" or labels[b, a] != "0"


def _tally(parts: list[Any]) -> tuple[list[Any], np.ndarray]:
    """The sorts of part that occur, and sorts × motifs: how many of them each motif has."""
    tallies = [Counter(each) for each in parts]
    sorts = list(dict.fromkeys(sort for tally in tallies for sort in tally))
    return sorts, np.array([[tally[sort] for tally in tallies] for sort in sorts], float)


def _automorphisms(labels: np.ndarray) -> int:
    orders = np.array(list(permutations(range(len(labels)))))
    return int((labels[orders[:, :, None], orders[:, None, :]] == labels).all(axis=(1, 2)).sum())


def _chords_missing(shape: igraph.Graph) -> int:
    """The fewest edges that would leave no cycle of four or more vertices without a chord."""
    absent = shape.complementer(loops=False).get_edgelist()
    return next(
        added
        for added in count()
        if any((shape + list(chords)).is_chordal() for chords in combinations(absent, added))
    )
