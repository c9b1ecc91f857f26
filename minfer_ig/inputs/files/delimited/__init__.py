"""Text whose cells are parted by a separator, which says little of its own layout."""

from minfer_ig.inputs.files.delimited.edge_list import read_edge_list
from minfer_ig.inputs.files.delimited.head import read_head
from minfer_ig.inputs.files.delimited.header import commented_names
from minfer_ig.inputs.files.delimited.matrix import read_matrix
from minfer_ig.inputs.files.findings import Findings
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Reading
from minfer_ig.inputs.files.text import Text
from minfer_ig.inputs.tables.shape import find_matrix


def read_table(
    text: Text, options: Options, found: Findings, counted_first: bool = False
) -> Reading:
    """`counted_first`: the file's name suggests that it opens with its numbers of things."""
    head = read_head(text, options, found)
    listed = options.format is None and commented_names(head, head.rows, options)
    table = [line.cells for line in head.rows]
    if not listed and (matrix := find_matrix(table, head.whole, options, found)):
        return read_matrix(text, head, matrix, options, found)
    return read_edge_list(text, head, options, found, counted_first)
