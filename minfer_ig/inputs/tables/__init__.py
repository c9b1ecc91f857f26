"""One rule for a table, whether it comes as text, a workbook, Parquet or a frame in memory.

The rule sees the names of the columns and the first rows, all as text. `shape` tells a matrix
from a list of edges, and `roles` says which columns of a list hold its endpoints and signs.
"""
