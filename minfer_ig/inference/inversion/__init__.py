"""Pair and arc samples: the estimate P⁻¹m of the Minfer paper. Begin at estimator.py."""
