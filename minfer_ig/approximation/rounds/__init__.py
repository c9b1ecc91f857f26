"""Rounds of buckets, for a graph that does not fit in memory.

A round deals the vertices at random into B buckets, and counts the edges within each bucket as a
graph of its own. A connected subgraph of k vertices lies within one with the chance B^(1−k), so

    estimate = B^(k−1) × Σ count(bucket)

is unbiased. This is the colorful sampling of Pagh and Tsourakakis (2012), a bucket at a time. A
bucket holds about 1/B² of the edges. Rounds are independent, and their spread gives the intervals.

opening.py decides whether a graph fits, and spooling.py parses it once into the parts of a store
(stores.py). dealing.py runs the rounds, and estimator.py makes the intervals.
"""
