"""The main job from end to end: python -m minfer_ig.demo [FILE]"""

import random
import sys
import warnings

import igraph

import minfer_ig as mi

RATE = 0.2


def main(arguments: list[str]) -> int:
    try:
        graph = mi.read_graph(arguments[0]) if arguments else _generated()
        print(f"A graph of {graph.vcount():,} vertices and {graph.ecount():,} edges.")
        if "sampling_p" in graph.attributes():
            print("It is a sample already, so its truth is unknown.")
            sample, whole = graph, None
        else:
            sample, whole = mi.sample_edges(graph, RATE, rng=1), graph
            print(f"A {RATE:.0%} sample keeps {sample.ecount():,} of them.")
        for size in (3,) if graph.is_directed() else (3, 4):
            truth = None if whole is None else mi.count(whole, size)
            print(f"\n{mi.infer(sample, size).to_string(truth=truth)}")
    except mi.InputError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _generated() -> igraph.Graph:
    """A forest-fire graph: it has hubs and many triangles, as social networks do."""
    random.seed(1)  # igraph's generators draw from here
    return igraph.Graph.Forest_Fire(30_000, fw_prob=0.33)


if __name__ == "__main__":
    warnings.simplefilter("ignore", mi.SampleWarning)  # the tables repeat them as notes
    sys.exit(main(sys.argv[1:]))
