"""`HashSampler`: sample edges as they pass, from their ids alone."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from minfer_ig.errors import InputError, check_choice, check_whole
from minfer_ig.messages import Option
from minfer_ig.sampling.designs import DESIGNS, Design, design_of, hashed_units
from minfer_ig.sampling.hashing import hash_ids


@dataclass(frozen=True)
class HashSampler:
    """Decides from an edge's two ids whether a sample keeps it, with no state and no randomness.

    Both directions and all repeats of an edge share one fate, on every machine and in every
    release. So programs that never talk to each other can take parts of one sample.

    Parameters
    ----------
    p : float
        The fraction of the edges to keep, or of the vertices if `unit` is "vertex". For buckets it
        must be within 1% of 1/B for a whole number B, and the attribute `p` is then 1/B.
    seed : int, default 0
        Chooses the hash. Samples under different seeds are independent.
    unit : {"pair", "bucket", "vertex"}, default "pair"
        "pair" gives each pair of vertices its own chance. "bucket" puts each vertex in one of
        1/p buckets, and keeps the edges inside a bucket, but no loop. It keeps as many edges and
        far more whole motifs, so prefer it. "vertex" keeps the edges among a fraction p of the
        vertices.

    Notes
    -----
    docs/sampling.md defines the hashes. Buckets are the sampling of Pagh and Tsourakakis,
    "Colorful triangle counting and a MapReduce implementation" (2012).

    Examples
    --------
    >>> import minfer_ig as mi
    >>> mi.HashSampler(0.5, seed=1).keep([1, 2, 1], ["2", "1", "7"]).tolist()
    [False, False, True]
    >>> mi.HashSampler(0.333, unit="bucket").p == 1 / 3
    True
    """

    p: float
    _: KW_ONLY
    seed: int = 0
    unit: str = "pair"

    def __post_init__(self) -> None:
        if self.unit in DESIGNS and self.unit not in hashed_units():
            raise InputError(
                Option("unit", self.unit),
                f" cannot be sampled by hash: choose from {', '.join(map(repr, hashed_units()))}, "
                "or use sample_edges. If the file is such a sample already, pass it to infer.",
            )
        check_choice("unit", self.unit, hashed_units())
        object.__setattr__(self, "p", design_for(self).p)
        object.__setattr__(self, "seed", check_whole("seed", self.seed, least=0))
        if self.seed >= 2**64:
            raise InputError(Option("seed", self.seed), " is too large: pass a number below 2**64.")

    def keep(self, u: Any, v: Any) -> np.ndarray:
        """Tell which of these edges the sample keeps.

        Parameters
        ----------
        u, v : array-like of int or str
            The ids of the endpoints: edge i joins u[i] and v[i]. Either may be a single id. The
            integer 7 and the text "7" are one id.

        Returns
        -------
        numpy.ndarray of bool
            True for each edge that is kept.
        """
        shapes = [_shape(u), _shape(v)]
        if len(shapes[0]) > 1 or len(shapes[1]) > 1 or (all(shapes) and shapes[0] != shapes[1]):
            raise InputError(
                f"u and v have the shapes {shapes[0]} and {shapes[1]}: pass two flat arrays of "
                "one length, or an array and one id."
            )
        shape = shapes[0] or shapes[1]
        hashes = [hash_ids(ids, self.seed) for ids in (u, v)]
        if shapes[0] != shapes[1]:
            hashes = [np.broadcast_to(column, shape).copy() for column in hashes]
        return design_for(self).keeps_hashed(*hashes).reshape(shape)


def design_for(sampler: HashSampler) -> Design:
    return design_of(sampler.unit, sampler.p)


def _shape(ids: Any) -> tuple[int, ...]:
    if hasattr(ids, "shape"):
        return tuple(ids.shape)
    return (len(ids),) if hasattr(ids, "__len__") and not isinstance(ids, str | bytes) else ()
