"""Tables of text, which say little of their own layout: edge lists and adjacency matrices."""

from collections.abc import Iterator

from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Findings, Rows
from minfer_ig.inputs.files.tables.edge_list import read_edge_list
from minfer_ig.inputs.files.tables.head import read_head
from minfer_ig.inputs.files.tables.matrix import read_matrix
from minfer_ig.inputs.files.tables.shape import find_matrix
from minfer_ig.inputs.files.text import Text


def read_table(
    text: Text, options: Options, found: Findings, counted_first: bool = False
) -> Iterator[Rows]:
    """`counted_first`: the file's name suggests that it opens with its numbers of things."""
    head = read_head(text, options, found)
    if matrix := find_matrix(head, options):
        return read_matrix(text, head, matrix, options, found)
    return read_edge_list(text, head, options, found, counted_first)
