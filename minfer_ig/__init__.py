"""Motif counts of a whole graph, inferred from a random sample of its edges."""

from importlib import import_module
from typing import Any

from minfer_ig import extension

__version__ = "0.1.0"

_HOMES = {
    "errors": ["InputError", "SampleWarning"],
    "motifs.family": ["Family", "family"],
    "motifs.motif": ["Motif"],
    "graphs.files": ["read_graph"],
    "sampling.random_edges": ["sample_edges"],
    "sampling.hashing": ["HashSampler"],
    "sampling.stream": ["sample_file"],
    "sampling.writing": ["write_sample"],
    "counting.census": ["Census"],
    "counting.count": ["count"],
    "counting.vertices": ["vertex_counts"],
    "counting.instances": ["instances"],
    "inference.estimate": ["Estimate"],
    "inference.infer": ["infer", "infer_from_counts"],
    "inference.study": ["Study"],
    "inference.simulate": ["simulate"],
    "inference.significance": ["Significance"],
    "inference.nulls": ["significance"],
}
__all__ = [name for names in _HOMES.values() for name in names]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"minfer_ig.{home}"), name)
    raise AttributeError(name)


extension.install()
