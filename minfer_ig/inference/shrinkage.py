"""The shrunk estimate: the counts that best fit both the sample and a weak prior on their logs.

The prior says only that a motif with more symmetry, or more cycles, is rarer, and that motifs
with like traits have like counts. How much each trait matters is learnt from the sample.
"""

from collections import Counter
from functools import cache
from itertools import combinations, count, permutations
from typing import Any

import igraph
import numpy as np

from minfer_ig.motifs.family import Family
from minfer_ig.runtime.blas import one_blas_thread
from minfer_ig.sampling.designs import Design

CLUMPING = 3.0  # sightings come in clumps, so this many weigh as one independent sighting
OWN_SPREAD = 0.6  # of a log count, beyond what its traits explain
SCALE_SPREAD = 30.0  # of the level of all the log counts: as good as free
LABEL_SPREAD = 1.0  # of the effect of one more vertex, or edge, with some label
WEDGE_SPREAD = 0.5  # of the effect of one more wedge with some labels
MOST_STEPS = 200


@one_blas_thread()
def shrink_counts(family: Family, design: Design, observed: np.ndarray) -> np.ndarray:
    """Maximise the tempered Poisson likelihood times the prior, by damped Gauss-Newton steps."""
    P, (mean, precision) = family.matrix(design.p), _prior(family)
    weight = 1 / (CLUMPING * (1 - design.p))  # a sample that is nearly whole needs no prior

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
        while cost(logs - step) > before and np.abs(step).max() > 1e-6:
            step /= 2
        logs = logs - step
        if np.abs(step).max() <= 1e-6:
            break
    return np.exp(logs)


def _newton_step(curvature: np.ndarray, gradient: np.ndarray) -> np.ndarray:
    """Scaled, and with a slight ridge, since the counts span tens of powers of ten."""
    scale = np.sqrt(curvature.diagonal())
    scaled = curvature / np.outer(scale, scale) + 1e-13 * np.eye(len(scale))
    return np.linalg.solve(scaled, gradient / scale) / scale


@cache
def _prior(family: Family) -> tuple[np.ndarray, np.ndarray]:
    """The mean of the log counts, and the inverse of their covariance."""
    graphs = [motif.graph for motif in family.motifs]
    shapes = [graph.as_undirected() for graph in graphs]
    labels = [_labels(graph) for graph in graphs]
    cycles = np.array([shape.ecount() - family.size + 1 for shape in shapes])
    traits = [
        np.full(len(family), SCALE_SPREAD),
        cycles,
        0.1 * cycles**2,
        [2 * _chords_missing(shape) for shape in shapes],
        [np.var(shape.degree()) for shape in shapes],
        *(LABEL_SPREAD * _tallies([_vertices_and_edges(each) for each in labels])),
        *(WEDGE_SPREAD * _tallies([_wedges(each) for each in labels])),
    ]
    covariance = OWN_SPREAD**2 * np.eye(len(family)) + np.transpose(traits) @ np.array(traits)
    return -np.log([_automorphisms(each) for each in labels]) - cycles, np.linalg.inv(covariance)


def _labels(graph: igraph.Graph) -> np.ndarray:
    """The signed adjacency matrix, with a number for each vertex's type on its diagonal."""
    sign = "sign" if "sign" in graph.es.attributes() else None
    labels = np.array(graph.get_adjacency(attribute=sign).data, object)
    if "type" in graph.vs.attributes():
        np.fill_diagonal(labels, graph.vs["type"])
    return labels.astype(str)


def _vertices_and_edges(labels: np.ndarray) -> list[Any]:
    edges = [
        frozenset([_arm(labels, a, b), _arm(labels, b, a)])
        for a, b in combinations(range(len(labels)), 2)
        if _joined(labels, a, b)
    ]
    return [*labels.diagonal(), *edges]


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


def _tallies(parts: list[list[Any]]) -> np.ndarray:
    """Sorts of part × motifs: how many more of them each motif has than its even share."""
    tallies = [Counter(each) for each in parts]
    sorts = dict.fromkeys(sort for tally in tallies for sort in tally)
    table = np.array([[tally[sort] for tally in tallies] for sort in sorts], float)
    return table - table.mean(axis=0)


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
