"""Draws the README's picture: python docs/problem.py"""

from pathlib import Path

import matplotlib.pyplot as plt

import minfer_ig as mi
from minfer_ig.demo import RATE, generated_graph

graph = generated_graph()
truth = mi.count(graph, 4)
titles = {
    "pair": "A quarter of the edges, at random",
    "bucket": "A quarter of the edges, by bucket",
}
figure, axes = plt.subplots(1, 2, figsize=(12.6, 3.6), layout="constrained", sharex=True)
for ax, (unit, title) in zip(axes, titles.items(), strict=True):
    estimate = mi.infer(mi.sample_edges(graph, RATE, unit=unit, rng=1), 4)
    estimate.plot(ax, of="concentrations", truth=truth, title=title)
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
