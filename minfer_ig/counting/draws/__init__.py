"""Estimate a graph's counts by drawing random copies of trees.

Every connected subgraph has a spanning tree, and there are few trees: 23 on eight vertices. So
draw layouts of each tree T uniformly, and see which motif each induces. With N_T draws from the
W_T layouts of T, and e(T, H) one-to-one maps of T into the motif H,

    count(H) ≈ hits(H) / exposure(H),    exposure(H) = Σ_T N_T e(T, H) / W_T.

That is unbiased. It is path sampling (Jha, Seshadhri and Pinar, 2015) for any size, with the trees
joined by multiple importance sampling under the balance heuristic (Veach and Guibas, 1995).

`trees` gives e, `layouts` gives W and the tables to draw from, `kernel` draws, `hits` runs it, and
`census` turns hits into counts.
"""
