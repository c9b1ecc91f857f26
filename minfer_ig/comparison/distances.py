"""`graphlet_distance`: how far apart graphs are, by how their vertices' orbits go together."""

from collections.abc import Hashable, Iterator, Mapping, Sequence, ValuesView
from typing import TYPE_CHECKING, Any

import numpy as np

from minfer_ig.counting.orbits.orbits import orbit_frame
from minfer_ig.counting.preparation import prepare
from minfer_ig.display.text import headed, in_print
from minfer_ig.errors import InputError, warn_of
from minfer_ig.inputs.objects import GraphLike
from minfer_ig.messages import Message, Option, WarningNote
from minfer_ig.results.frames import with_notes
from minfer_ig.runtime.memory import require_memory
from minfer_ig.runtime.progress import Progress, reporting
from minfer_ig.runtime.workers import Workers
from minfer_ig.wording import listed

if TYPE_CHECKING:
    import pandas as pd

# The size of motif and the orbits of each distance. Orbits 3 and 12 to 14 follow from the 11.
VARIANTS = {11: (4, [0, 1, 2, *range(4, 12)]), 73: (5, list(range(73)))}


def graphlet_distance(
    graphs: Sequence[GraphLike] | Mapping[Any, GraphLike],
    *,
    orbits: int = 11,
    threads: int | None = None,
    progress: Progress = True,
) -> "pd.DataFrame":
    """Measure the graphlet correlation distance between every two graphs.

    Each graph is described by the correlations between its vertices' orbit counts. Graphs that
    are wired alike are close, whatever their sizes and the ids of their vertices.

    Parameters
    ----------
    graphs : list or mapping
        The graphs, each in any form that `count` takes. A mapping gives them names. Directions
        and signs are dropped.
    orbits : {11, 73}, default 11
        11 gives GCD-11, from the orbits of up to four nodes that do not follow from the others.
        73 gives GCD-73, from all the orbits of up to five.
    threads : int, optional
        How many threads count. By default, one for each core.
    progress : bool or callable, default True
        Whether to show a bar for long work, or a function to call with the fraction done.

    Returns
    -------
    pandas.DataFrame
        The distances, with a row and a column for each graph, under its name or its position in
        the list. The notes are in ``.attrs["notes"]``.

    Raises
    ------
    InputError
        If a graph has no edge.

    See Also
    --------
    orbits : The counts on which the distance rests.

    Notes
    -----
    Vertices with no edge are left out, and one row of ones is added, so that an orbit that never
    occurs has correlations too. These are Spearman's, with average ranks for ties. The distance
    is the Euclidean one between the upper triangles of two matrices of correlations.

    An orbit that every vertex holds exactly once still has no correlations. They are taken as 0,
    with a warning. A sample is measured as the graph that it is, also with a warning.

    References
    ----------
    Yaveroğlu and others, "Revealing the Hidden Language of Complex Networks", 2014.

    Examples
    --------
    >>> import igraph
    >>> import minfer_ig as mi
    >>> grids = {side: igraph.Graph.Lattice([side, side], circular=False) for side in (10, 12)}
    >>> distances = mi.graphlet_distance({**grids, "karate": igraph.Graph.Famous("Zachary")})
    >>> distances[10].sort_values().index.tolist()
    [10, 12, 'karate']
    """
    import pandas as pd
    from scipy.spatial.distance import cdist

    if not isinstance(orbits, int | np.integer) or orbits not in VARIANTS:
        raise InputError(Option("orbits", orbits), " is not offered: choose 11 or 73.")
    named = _named(graphs)
    require_memory(
        8 * len(named) * (len(named) + orbits**2 // 2),
        f"Comparing {len(named):,} graphs",
        "pass fewer of them at a time.",
    )
    points = np.empty((len(named), orbits * (orbits - 1) // 2))
    notes: list[str] = []
    with reporting(progress, "Counting orbits") as report:
        workers = Workers.requested(threads, report=report)
        for index, (name, graph) in enumerate(named.items()):
            step = workers.during(index / len(named), (index + 1) / len(named))
            points[index], own_notes = _describe(name, graph, *VARIANTS[orbits], step)
            notes += own_notes
    names = pd.Index(list(named), name="graph", tupleize_cols=False)
    return with_notes(pd.DataFrame(cdist(points, points), names, names, copy=False), notes)


def _named(graphs: object) -> dict[Hashable, GraphLike]:
    if isinstance(graphs, str) or not isinstance(
        graphs, Mapping | Sequence | Iterator | ValuesView
    ):
        raise InputError(
            f"This {type(graphs).__name__} is not several graphs: pass a list of them, or a "
            "mapping from their names to them."
        )
    if named := dict(graphs if isinstance(graphs, Mapping) else enumerate(graphs)):
        return named
    raise InputError("There are no graphs to compare: pass two or more.")


def _describe(
    name: Hashable, graph: GraphLike, size: int, columns: list[int], workers: Workers
) -> tuple[np.ndarray, list[str]]:
    """The upper triangle of a graph's correlations, and its notes."""
    heading = f"Graph {name!r}: "
    try:
        prepared = prepare(graph, size, "undirected", "sign", progress=workers.report)
        if not len(prepared.pairs.u):
            raise InputError("It has no edge, and so no orbits to correlate: leave it out.")
        table = orbit_frame(prepared, workers)
    except InputError as error:
        error.args = (Message(heading, *error.args),)
        raise
    joined = table[0].to_numpy() > 0
    ranks = np.array([_ranks(np.append(table[c].to_numpy()[joined], 1)) for c in columns])
    products = ranks @ ranks.T
    spread = np.sqrt(products.diagonal())

    cautions = prepared.sample_notes()
    if constant := [str(columns[index]) for index in np.flatnonzero(spread == 0)]:
        cautions.append(
            f"Every vertex has the count 1 in orbit {listed(constant)}. A column that does not "
            "vary has no correlations, and they were taken as 0."
        )
    warn_of(
        cautions := [
            headed(heading, WarningNote(note, in_print=in_print(note))) for note in cautions
        ]
    )
    notes = [headed(heading, note) for note in prepared.notes]
    spread[spread == 0] = 1
    correlations = products / np.outer(spread, spread)
    return correlations[np.triu_indices(len(columns), 1)], [*notes, *cautions]


def _ranks(counts: np.ndarray) -> np.ndarray:
    """Average ranks, less their mean. Unlike SciPy's, they are exact for Python's integers."""
    _, value_of, ties = np.unique(counts, return_inverse=True, return_counts=True)
    return (np.cumsum(ties) - (ties + len(counts)) / 2)[value_of]
