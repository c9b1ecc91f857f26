"""The fast counters. Each gives the non-induced copies N of a family's motifs, by formula.

d is a degree, t the triangles on a vertex or an edge, and C a binomial coefficient. "Lower" and
"higher" refer to the order by degree. The approach is that of ESCAPE (Pinar, Seshadhri and
Vishal, 2017).
"""
