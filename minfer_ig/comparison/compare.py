"""`compare`: several results in one table and one chart."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from minfer_ig.comparison.result import Comparison, CountComparison, ProfileComparison
from minfer_ig.counting.census import Census
from minfer_ig.display.text import name_of
from minfer_ig.errors import InputError
from minfer_ig.inference.estimate import Estimate, hash_seeds
from minfer_ig.inference.result import EstimatedCounts
from minfer_ig.motifs.alignment import align
from minfer_ig.motifs.family import title_of
from minfer_ig.nulls.result import Significance
from minfer_ig.wording import listed


def compare(results: Mapping[Any, Census | EstimatedCounts | Significance]) -> Comparison:
    """Set the results for several networks side by side.

    Parameters
    ----------
    results : mapping
        A name for each result, in the order in which to show them. The results are censuses,
        estimates and approximations in any mix, or else significances. Their motifs must be of one
        kind and size. Their samples, null models, vertex types and edge types may differ.

    Returns
    -------
    Comparison
        One table and one chart. Its `ratio` says whether two estimates really differ.

    Notes
    -----
    Significance profiles are those of Milo and others, "Superfamilies of evolved and designed
    networks", Science 303 (2004).

    Examples
    --------
    >>> import igraph
    >>> import minfer_ig as mi
    >>> club, ring = igraph.Graph.Famous("Zachary"), igraph.Graph.Lattice([30], nei=2)
    >>> both = mi.compare({"club": mi.count(club), "ring": mi.count(ring)})
    >>> print(both.ratio("club", "ring", of="counts").loc["triangle", "ratio"])
    1.5
    """
    _check(results)
    numbered = [(each.family, 1 + np.arange(len(each.family))) for each in results.values()]
    family, indices = align(numbered)
    of_scores = isinstance(next(iter(results.values())), Significance)
    comparison = ProfileComparison if of_scores else CountComparison
    return comparison(family, tuple(_seed_notes(results)), dict(results), indices - 1)


def _check(results: Any) -> None:
    if not isinstance(results, Mapping) or not results:
        raise InputError(
            "There is nothing to compare: pass a dict that names each result, such as "
            "{'June': june, 'July': july}."
        )
    names = list(map(name_of, results))
    if len(set(names)) < len(names) or not all(map(str.strip, names)):
        raise InputError(
            f"The names {listed(list(map(repr, names)))} must be distinct, none blank."
        )
    for name, result in zip(names, results.values(), strict=True):
        if not isinstance(result, Census | EstimatedCounts | Significance):
            raise InputError(
                f"{name} is of the class {type(result).__name__}, which cannot be compared: "
                "pass what count, approximate, infer or significance gives."
            )
    first, *others = map(_subject, results.values())
    for name, other in zip(names[1:], others, strict=True):
        if other != first:
            raise InputError(
                f"{names[0]} holds {first}, but {name} holds {other}: compare like with like."
            )


def _subject(result: Census | EstimatedCounts | Significance) -> str:
    figures = "counts" if getattr(result, "induced", True) else "non-induced counts"
    figures = "z-scores" if isinstance(result, Significance) else figures
    return f"{figures} of {title_of(result.family)}"


def _seed_notes(results: Mapping[Any, Any]) -> Iterator[str]:
    """A hash keeps the same edges of any graph, so such samples err together."""
    hashed: dict[int, list[str]] = {}
    for name, result in results.items():
        for seed in hash_seeds(result) if isinstance(result, Estimate) else ():
            hashed.setdefault(seed, []).append(name_of(name))
    for names in hashed.values():
        if len(names) > 1:
            finding = (
                f"{listed(names)} were sampled under one hash seed. Where their graphs share edges "
                "the samples are not independent: their ratio is then the more accurate, and its "
                "interval wider than it need be."
            )
            yield finding
