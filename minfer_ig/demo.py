"""The main job from end to end: python -m minfer_ig.demo [FILE]"""

import random
import sys
import warnings

import igraph

import minfer_ig as mi

RATE = 0.25


def main(arguments: list[str]) -> int:
    try:
        graph = mi.read_graph(arguments[0]) if arguments else generated_graph()
        print(f"A graph of {graph.vcount():,} vertices and {graph.ecount():,} edges.")
        size = 3 if graph.is_directed() else 4
        if "sampling_p" in graph.attributes():
            print(f"It is a sample already, so its truth is unknown.\n\n{mi.infer(graph, size)}")
        else:
            _compare_samples(graph, size)
    except mi.InputError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def generated_graph() -> igraph.Graph:
    """Points joined to those near them. It has many triangles, as contact networks do."""
    random.seed(1)  # igraph's generators draw from here
    return igraph.Graph.GRG(30_000, 0.012)


def _compare_samples(graph: igraph.Graph, size: int) -> None:
    pairs, buckets = (mi.sample_edges(graph, RATE, unit=unit, rng=1) for unit in ("pair", "bucket"))
    print(
        f"A pair sample keeps each edge with a chance of {RATE:.0%}, and has {pairs.ecount():,}.\n"
        f"A bucket sample deals the vertices into {1 / RATE:.0f} buckets, keeps the edges within "
        f"each, and has {buckets.ecount():,}.\n"
    )
    results: dict[str, mi.Census | mi.Estimate] = {
        "truth": mi.count(graph, size),
        "pairs": mi.infer(pairs, size),
        "buckets": mi.infer(buckets, size),
    }
    print(mi.compare(results).to_string(of="counts"))


if __name__ == "__main__":
    warnings.simplefilter("ignore", mi.SampleWarning)  # the table repeats them
    sys.exit(main(sys.argv[1:]))
