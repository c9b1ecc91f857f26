"""Drawings, tables and figures, from small igraph graphs and plain arrays."""
