"""Orbits: how often each vertex, or each edge, holds each position in each motif.

A formula for an orbit counts ways to lay its motif on the graph. To stay simple, it may count
a copy several times, count copies that are not induced, and let vertices coincide. `solving`
takes all of that off again. The approach is EVOKE's (Pashanasangi and Seshadhri, 2020).

In the formulas u is the vertex in question, and Σ runs over its neighbours v unless it says
otherwise. d is a degree, and t, c and k are the triangles, 4-cycles and 4-cliques on an edge.
"""
