"""Motif counts of a graph: exact, approximate, or inferred from a random sample of its edges.

The names in `__all__` are the public interface. The modules behind them may change.
"""

from minfer_ig import startup  # noqa: F401  # isort: skip  (it must come before the slow imports)
from minfer_ig import extension
from minfer_ig.approximation.approximate import approximate
from minfer_ig.approximation.result import Approximation
from minfer_ig.comparison.compare import compare
from minfer_ig.comparison.distances import graphlet_distance
from minfer_ig.comparison.result import Comparison
from minfer_ig.counting.census import Census
from minfer_ig.counting.count import count
from minfer_ig.counting.instances import instances
from minfer_ig.counting.orbits.orbits import orbits
from minfer_ig.counting.plot_instances import plot_instances
from minfer_ig.counting.vertices import vertex_counts
from minfer_ig.errors import InputError, SampleWarning
from minfer_ig.inference.estimate import Estimate
from minfer_ig.inference.infer import infer, infer_from_counts
from minfer_ig.inference.simulate import simulate
from minfer_ig.inference.study import Study
from minfer_ig.inputs.files import read_graph
from minfer_ig.messages import spelling
from minfer_ig.motifs.family import Family, family
from minfer_ig.motifs.motif import Motif
from minfer_ig.motifs.sizes import sizes
from minfer_ig.nulls.result import Significance
from minfer_ig.nulls.significance import significance
from minfer_ig.sampling.random_edges import sample_edges
from minfer_ig.sampling.sampler import HashSampler
from minfer_ig.sampling.stream import sample_file
from minfer_ig.sampling.writing import write_sample

__version__ = "0.3.0"

__all__ = [
    "Approximation",
    "Census",
    "Comparison",
    "Estimate",
    "Family",
    "HashSampler",
    "InputError",
    "Motif",
    "SampleWarning",
    "Significance",
    "Study",
    "approximate",
    "compare",
    "count",
    "family",
    "graphlet_distance",
    "infer",
    "infer_from_counts",
    "instances",
    "orbits",
    "plot_instances",
    "read_graph",
    "sample_edges",
    "sample_file",
    "significance",
    "simulate",
    "sizes",
    "spelling",
    "vertex_counts",
    "write_sample",
]

extension.install(
    approximate,
    count,
    infer,
    instances,
    orbits,
    plot_instances,
    sample_edges,
    significance,
    simulate,
    vertex_counts,
    write_sample,
)
