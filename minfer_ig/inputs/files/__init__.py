"""Read the files in which people keep graphs.

opening → text → cells → a reader in delimited/ or formats/ → batches → assembly. All but the last
work a batch at a time, so streams are sampled by the same code.
"""

from collections.abc import Iterable
from typing import Any

import igraph

from minfer_ig.errors import InputError, warn_of
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import kind_named
from minfer_ig.inputs.files.options import Column, Options, with_place_of_options
from minfer_ig.inputs.holders import is_a, is_frame
from minfer_ig.messages import Option
from minfer_ig.runtime.progress import Progress, Report, reporting

__all__ = ["read_edges", "read_graph", "read_types"]


def read_graph(
    path: Any,
    *,
    directed: bool | None = None,
    source: Column = None,
    target: Column = None,
    sign: Column = None,
    format: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
    sheet: str | None = None,
    drop_unsigned: bool = False,
    ignore_case: bool = False,
    edge_types: Column = None,
    both_ways: Any = None,
    weight: Column = None,
    min_weight: float | None = None,
    progress: Progress = True,
) -> igraph.Graph:
    """Read the graph in a file or a table.

    Every function that takes a graph also takes a path or a table. Call this one to look at what
    was read, to read it once for several uses, or to settle what would be guessed.

    Parameters
    ----------
    path : str, path, stream or table
        An edge list, an adjacency table or list, or a file of Matrix Market, Pajek, METIS, UCINET
        DL, GML, GraphML, GEXF, XGMML, JSON, SIF, SciPy's npz, Parquet, xlsx or a sample. It may be
        packed in gz, bz2, xz, zip or tar. "-" is standard input. A folder of parts, a pattern such
        as ``"flows/*.csv"``, and a pandas, pyarrow or polars table are read too.
    directed : bool, optional
        True reads each row as an arc, and False drops directions. By default the file decides,
        and one that does not say is undirected.
    source, target : str or int, optional
        The columns that hold the two endpoints of each edge, by name or by position counted from 0.
    sign : str or int, optional
        The column or edge attribute that holds the signs.
    format : str, optional
        "edgelist", "matrix", "adjlist", "sif", "mtx", "pajek", "metis", "dl", "gml", "graphml",
        "gexf", "xgmml", "json", "npz", "parquet", "xlsx" or "sample". By default the content
        tells. A table whose rows and columns are different things needs "matrix".
    header : bool, optional
        Whether the first row is something other than an edge.
    separator : str, optional
        The character between cells. " " stands for any run of spaces and tabs.
    encoding : str, optional
        The encoding of the text, such as "cp1251".
    member : str, optional
        The file to read in an archive.
    sheet : str, optional
        The sheet to read in a workbook, or the matrix in a UCINET file that has several.
    drop_unsigned : bool, default False
        Leave out the rows whose sign is unknown.
    ignore_case : bool, default False
        Take ids that differ only by letter case as one vertex, under the first of its spellings.
    edge_types : str or int, optional
        The column or edge attribute that holds each edge's type. It fills the edge attribute
        "type", as text. For the relations of a SIF, Pajek or DL file, pass "relation".
    both_ways : str or list of str, optional
        The edge types whose rows are two arcs each. The other rows are then single arcs.
    weight : str or int, optional
        The column or edge attribute that holds the weights, or "weight" for the values of a
        matrix or a Pajek file. It fills the edge attribute "weight".
    min_weight : float, optional
        Keep an edge only if the weights of all its rows add up to this much. Each type is added
        up apart, and so is each direction of a directed graph. With no `weight`, a row weighs 1.
    progress : bool or callable, default True
        Whether to show a bar during a long read, or a function to call with the fraction done.

    Returns
    -------
    igraph.Graph
        The graph, with its loops and repeated edges. The ids are the vertex attribute "name", as
        text if they come from a file. Signs are the edge attribute "sign", 0 where a row has
        none. The file's vertex attributes are kept, and two sides are the Boolean "type". The
        graph attribute "minfer_notes" is a tuple of sentences that say what was guessed, and
        "minfer_reading" remembers any edge types and threshold for the other functions.

    Warns
    -----
    SampleWarning
        If a guess is weak. The warning names the other reading.

    Notes
    -----
    The guesses about a table rest on its first 500 rows, and are the same whether it comes as
    text, a workbook, Parquet or a frame. The manual's page "Reading files" gives the rules.

    Examples
    --------
    >>> import io
    >>> import minfer_ig as mi
    >>> text = io.StringIO("from,to,effect\\nAraC,araB,activates\\ncrp,araC,inhibits\\n")
    >>> graph = mi.read_graph(text, directed=True, ignore_case=True)
    >>> graph.vs["name"], graph.es["sign"]
    (['AraC', 'crp', 'araB'], [1, -1])
    """
    options = Options.among(locals())
    with reporting(progress, "Reading") as report:
        edges, attributes = _read(path, options, report)
    warn_of(edges.notes)
    graph = edges.to_igraph()
    for name, values in attributes.items():
        graph.es[name] = values.tolist()
    return graph


def read_types(
    path: Any, column: Column = None, ids: Iterable[Any] = (), notes: list[str] | None = None
) -> dict[str, str]:
    """Each vertex's type, by its id, both as text, from a table with a row for each vertex.

    `column` names the column of types; if it is guessed among several, `notes` hears of it. The
    graph's own `ids` help to tell the column of ids and the header. An empty cell gives no type.
    """
    from minfer_ig.inputs.files.vertices import types_in

    return types_in(path, column, set(map(str, ids)), [] if notes is None else notes)


def read_edges(
    path: Any,
    *,
    kind: str | None = None,
    sign: str = "sign",
    edge_types: Column = None,
    both_ways: Any = None,
    progress: Progress = False,
) -> Edges:
    """A file's rows, for counting this kind of motif. The default `sign` finds its own column."""
    column = sign if kind is not None and kind_named(kind).signed and sign != "sign" else None
    if column is not None and is_frame(path):
        column = str(column)  # a label, even if it is a number
    options = Options(
        sign=column, edge_types=edge_types, both_ways=both_ways, kind=kind, keep_signs=False
    )
    try:
        return read_with(path, options, progress)
    except InputError as error:
        raise type(error)(with_place_of_options(error.args[0])) from None


def read_with(path: Any, options: Options, progress: Progress = False) -> Edges:
    """A file's rows, read with these options before other work.

    `progress` is that of the whole job. The reading has a bar of its own, but a function hears 0,
    since the work whose fraction it is told has not begun.
    """
    with reporting(False if callable(progress) else progress, "Reading") as report:
        return _read(path, options, (lambda _: progress(0.0)) if callable(progress) else report)[0]


def _read(path: Any, options: Options, report: Report) -> tuple[Edges, dict[str, Any]]:
    """The rows; and the other edge attributes that a graph made of them keeps."""
    # Imported here so that pyarrow loads only when a file or a table is read.
    from minfer_ig.inputs.files.assembly import collect, numbered, settle
    from minfer_ig.inputs.files.findings import Findings
    from minfer_ig.inputs.files.reading import read_all
    from minfer_ig.inputs.frames import read_frame

    if is_frame(path):
        return read_frame(path, options)
    if isinstance(path, igraph.Graph) or is_a(path, "networkx", "Graph"):
        raise InputError(
            "This is a graph already, and the options of reading are for files and tables: pass "
            "the table of its edges, from networkx.to_pandas_edgelist(graph) or igraph's "
            "graph.get_edge_dataframe(), with ",
            *(Option("directed", path.is_directed()), "."),
        )
    found = Findings()
    table = collect(read_all(path, options, found, report), options, found)
    edges, rows = settle(numbered(table, found), table, options, found)
    return edges, {} if options.weight is None else {"weight": table["weight"].to_numpy()[rows]}
