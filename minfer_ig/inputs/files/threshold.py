"""The threshold `min_weight` on the total weight of an edge's rows."""

from collections import Counter

import numpy as np

from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.files.options import Options
from minfer_ig.messages import THRESHOLD, Option, WarningNote
from minfer_ig.wording import listed

NEARLY_ALL = 0.9  # leaves room for slips in a list made by hand, and is far above chance


def is_heavy(edges: Edges, weights: np.ndarray, options: Options) -> np.ndarray:
    """Whether the weights of each row and its repeats add up to `min_weight`, type by type."""
    edge = _edge_numbers(edges, bool(edges.directed or options.needs_arcs))
    totals = np.bincount(edge, weights)
    # Floats do not add up exactly: 0.1 + 0.7 falls just short of 0.8, and must reach it.
    slack = np.where(totals % 1 == 0, 0, 1e-12 * np.abs(totals))
    return (totals + slack >= (options.min_weight or 0))[edge]


def threshold_note(heavy: np.ndarray, options: Options) -> str:
    least = f"{options.min_weight:.15g}"
    rule = (
        f"at least {least} rows"
        if options.weight is None
        else f"a total weight of at least {least}"
    )
    if len(heavy) and not heavy.any():
        return WarningNote(f"No edge has {rule}, so none was kept.")
    return f"{THRESHOLD}{rule} were kept."


def tally_mirrored(
    edges: Edges, weights: np.ndarray, summed: np.ndarray
) -> Counter[tuple[str, bool]]:
    """The edges of the `summed` rows, by type and by whether their two ways weigh the same."""
    rows = summed & (edges.source != edges.target) & (weights != 0)
    edges, weights = edges.take(rows), weights[rows]
    edge, forward = _edge_numbers(edges, False), edges.source < edges.target
    out, back = (np.bincount(edge, weights * way) for way in (forward, ~forward))
    is_mirrored = np.isclose(out, back, atol=0)
    types = np.zeros(len(is_mirrored), np.int64)
    types[edge] = 0 if edges.edge_types is None else edges.edge_types
    names, tally = edges.edge_type_names or ("",), np.bincount(2 * types + is_mirrored)
    return Counter({(names[at // 2], bool(at % 2)): int(n) for at, n in enumerate(tally) if n})


def notes_on_mirrored(tally: Counter[tuple[str, bool]], options: Options) -> list[str]:
    """The warning for edges that were listed from both endpoints, and so weigh double."""
    types = sorted({name for name, _ in tally})
    twice = [t for t in types if tally[t, True] >= NEARLY_ALL * (tally[t, True] + tally[t, False])]
    if not twice:
        return []
    which = f" of type {listed([repr(name) for name in twice])}" * any(twice)
    finding = (
        f"Edges{which} are listed both ways with equal weights, and the threshold is on their sum"
    )
    remedy: list[str | Option] = [": if the two rows are one measurement, list it once"]
    if {*twice} <= {*options.both_ways}:
        remedy += [", or leave that type out of ", Option("both_ways"), " and pass "]
        remedy += [Option("directed", True)]
    elif twice == types and not options.needs_arcs:
        remedy += [", or double ", Option("min_weight")]
    return [WarningNote(finding, *remedy, ".", in_print=f"{finding}.")]


def _edge_numbers(edges: Edges, directed: bool) -> np.ndarray:
    """A number for each row, which it shares with its repeats."""
    u, v = edges.source.astype(np.int64), edges.target.astype(np.int64)
    if not directed:
        u, v = np.minimum(u, v), np.maximum(u, v)
    edge = np.unique(u * edges.vertex_count + v, return_inverse=True)[1]
    if edges.edge_types is None:
        return edge
    return np.unique(edge * len(edges.edge_type_names) + edges.edge_types, return_inverse=True)[1]
