"""Exact counts: the fast counters, the paper's enumerators, and where the motifs lie."""
