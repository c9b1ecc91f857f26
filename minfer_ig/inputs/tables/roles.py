"""What each column of a list of edges is for, and how its cells are read."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from minfer_ig.inputs.arrays import as_mask, texts
from minfer_ig.inputs.files.findings import Findings, guess
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Rows, bad_line, excerpt
from minfer_ig.inputs.tables.endpoints import BOTH_IDS, Columns, Pair, choose_endpoints
from minfer_ig.inputs.tables.names import TYPES, find_column, named_endpoints, words
from minfer_ig.inputs.tables.sign_column import choose_signs, sign_values
from minfer_ig.inputs.tables.values import HEAD_ROWS, address_in, is_address, is_zero
from minfer_ig.messages import Option, WarningNote

Cells = Callable[[int], pa.Array]  # gives a batch's column, by its position

WAYS = ("directed", "undirected", "mutual", "")  # Gephi's column Type
FLAGS = ("1", "true", "0", "false", "")  # OmniPath's column is_directed
# Neo4j lists its vertices in the table of its edges, and a flow log its times with no traffic.
BLANKS = ("", "-")
NO_ENDPOINTS = "Skipped, as they have neither endpoint: {}."
OTHER_ENDPOINTS = WarningNote(
    "Rows were skipped that seem to hold their endpoints in other columns: to count them, save "
    "all the sources in one column and all the targets in another.",
    in_print="Rows of the input that may be edges were skipped.",
)
MOST_TYPES_NOTED = 8  # as many as any family has
_DICT_VALUE = r"(?:np\.\w+\()?'?(?P<value>[^',)}]*)"
_DICT_ENTRY = re.compile(rf"'([^']*)': {_DICT_VALUE}")


@dataclass(frozen=True)
class Roles:
    endpoints: Pair
    relation: int | None  # where one column holds both endpoints: what stands between them
    keys: tuple[str, ...]  # of NetworkX's dicts in the third column. Each is then a column
    signs: tuple[int, ...]
    attributes: dict[str, int]  # the columns of types and weights, by their options
    way: int | None  # the column that says which edges are directed
    skips_blanks: bool  # whether a row with neither endpoint is about something else
    other_pairs: list[Pair]  # columns in which such a row may have its endpoints after all
    addresses: bool  # whether the endpoints are IP addresses

    @classmethod
    def find(
        cls,
        names: list[str],
        columns: Columns,
        options: Options,
        found: Findings,
        row_names: bool = False,
        width: int | None = None,
    ) -> "Roles":
        """`row_names`: the first column names the rows. The endpoints lie within `width`."""
        endpoints = choose_endpoints(names, columns[:width], options, found, row_names)
        found.table.zeros = _column_of_zeros(names, columns, endpoints)
        folded = [name.casefold() for name in names]
        relations = [j for j, name in enumerate(folded) if name.endswith("interaction")]
        # A flag only says what to do where arcs are asked for. Gephi's words state a direction.
        stating = ("type", "is_directed", "directed") if options.needs_arcs else ("type",)
        ways = [
            j
            for j, (name, cells) in enumerate(zip(folded, columns, strict=False))
            if name in stating and any(cells) and {*map(str.casefold, cells)} <= _ways_under(name)
        ]
        if ways and folded[ways[0]] != "type":
            found.directed = True
        relation = relations[0] if relations and endpoints[0] == endpoints[1] else None
        keys, values = _unpack_dicts(columns)
        if keys is not None:
            names, columns = ["", "", *keys], [*columns[:2], *values]
        signs = choose_signs(names, columns, endpoints, options, found)
        attributes = {
            option: find_column(names, len(columns), option, column)
            for option, column in options.attributes.items()
        }
        found.notes += notes_on_types(names, columns, {*endpoints, *ways}, options)
        way, skips = ways[0] if ways else None, found.table.recognised and len(columns) > 3
        first_ids = [next((c for c in columns[j] if c not in BLANKS), "") for j in endpoints]
        if (addresses := all(map(is_address, first_ids))) and found.table.recognised:
            found.table.other_reading = None
        found.notes += _notes_on_ports({cell for j in endpoints for cell in columns[j]})
        pairs = _other_pairs(names, columns, endpoints, addresses) if skips else []
        return cls(
            endpoints, relation, (*(keys or ()),), signs, attributes, way, skips, pairs, addresses
        )

    @property
    def indices(self) -> set[int]:
        """The columns that are read."""
        read = (*self.endpoints, self.relation, *self.signs, *self.attributes.values(), self.way)
        return {
            min(j, 2) if self.keys else j for j in chain(read, *self.other_pairs) if j is not None
        }

    def rows(
        self,
        ids: list[pa.Array],
        column: Cells,
        lines: np.ndarray,
        options: Options,
        found: Findings,
    ) -> Rows:
        """A batch whose sources and targets are these `ids`."""

        def cells(index: int) -> pa.Array:
            if not self.keys or index < 2:
                return column(index)
            entry = rf"'{re.escape(self.keys[index - 2])}': {_DICT_VALUE}"
            return pc.struct_field(pc.extract_regex(column(2), entry), "value").fill_null("")

        return Rows(
            ids[0],
            ids[1],
            lines,
            sign_values(list(map(cells, self.signs))),
            self._undirected(column, lines, options, found),
            **{option: cells(index) for option, index in self.attributes.items()},
        )

    def with_summaries(self, odd: np.ndarray) -> np.ndarray:
        """These rows, and in a flow log the two after each, where nfdump puts its totals."""
        return np.convolve(odd, [1, 1, 1])[: len(odd)] > 0 if self.addresses and odd.any() else odd

    def split_endpoints(self, column: Cells, lines: np.ndarray) -> list[pa.Array]:
        """The sources and the targets, where one column holds both."""
        cells = column(self.endpoints[0]).to_pylist()
        relations = cells if self.relation is None else column(self.relation).to_pylist()
        pairs = list(map(_split, cells, relations, lines))
        return [texts([pair[end].strip() for pair in pairs]) for end in (0, 1)]

    def _undirected(
        self, column: Cells, lines: np.ndarray, options: Options, found: Findings
    ) -> np.ndarray | None:
        """Which rows are not single arcs, where the table says."""
        if self.way is None:
            return None
        ways = pc.utf8_lower(column(self.way).cast(pa.string()).fill_null(""))
        if (unknown := np.flatnonzero(~as_mask(pc.is_in(ways, texts(WAYS + FLAGS))))).size:
            raise bad_line(
                lines[unknown[0]],
                f"{excerpt(ways[unknown[0]].as_py())} is neither directed nor undirected: mend it.",
            )
        if options.needs_arcs and pc.equal(ways, "mutual").true_count:
            found.directed = True
        return as_mask(pc.is_in(ways, texts(["undirected", "mutual", "0", "false"])))


def notes_on_types(
    names: list[str], columns: Columns, used: set[int], options: Options
) -> list[str]:
    """A note on a column that is named as edge types and has few values, if none was asked for."""
    for j, (name, cells) in enumerate(zip(names[:100], columns, strict=False)):
        # 'source_type' and 'type_a' describe a vertex.
        named = {*words(name)} - {"edge", "link", "tie", "connection", "synapse", "of"}
        if options.edge_types is not None or j in used or not named or not named <= TYPES:
            continue
        # A long table may be sorted by its types, so that its first rows show only one.
        if 1 + (len(cells) < 0.9 * HEAD_ROWS) <= len(set(cells) - {""}) <= MOST_TYPES_NOTED:
            said = f"Edges were counted alike, whatever their {excerpt(name)}: to tell them apart"
            return [guess(said, Option("edge_types", name))]
    return []


def _other_pairs(names: list[str], columns: Columns, taken: Pair, addresses: bool) -> list[Pair]:
    """Those that are named as endpoints; else, in a flow log, those that may hold addresses."""
    spare = [
        j
        for j, cells in enumerate(columns[:100])
        if addresses and j not in taken and all(map(is_address, {*cells} - {*BLANKS}))
    ]
    return [pair for pair in named_endpoints(names) or pairwise(spare) if {*pair}.isdisjoint(taken)]


def _notes_on_ports(ids: set[str]) -> list[str]:
    hosts = list(filter(None, map(address_in, ids)))
    if 2 * len(hosts) <= len(ids) or len(set(hosts)) == len(hosts):
        return []
    finding = "Ids that join one IP address to different ports or labels were kept distinct"
    advice = ": to count hosts, save the addresses in columns of their own."
    return [WarningNote(finding, advice, in_print=f"{finding}.")]


def _ways_under(name: str) -> set[str]:
    return set(WAYS if name == "type" else FLAGS)


def _column_of_zeros(names: list[str], columns: Columns, endpoints: Pair) -> str | int | None:
    for index, cells in enumerate(columns[: max(endpoints) + 4]):
        values = Counter(cells)
        zeros = sum(count for cell, count in values.items() if cell and is_zero(cell))
        if index > max(endpoints) and len(cells) > zeros > len(cells) / 5:
            return "".join(names[index : index + 1]) or index
    return None


def _unpack_dicts(columns: Columns) -> tuple[list[str] | None, Columns]:
    """The keys and their values, if the third and last column holds NetworkX's dicts."""
    last = columns[-1]
    if len(columns) != 3 or not last or not all(cell[:2] in ("{'", "{}") for cell in last):
        return None, []
    dicts = [dict(_DICT_ENTRY.findall(cell)) for cell in last]
    keys = list(dict.fromkeys(key for entries in dicts for key in entries))
    return keys, [[entries.get(key, "") for entries in dicts] for key in keys]


def _split(cell: str, relation: str, line: int) -> tuple[str, str]:
    # The relation is looked for first, since a name may have brackets of its own.
    source, _, target = cell.partition(f" ({relation}) ")
    if source and target:
        return source, target
    if len(cell) < 1000 and cell.count(" (") <= 1 and (parts := BOTH_IDS.fullmatch(cell)):
        return parts[1], parts[3]
    raise bad_line(line, f"{excerpt(cell)} does not read as 'source (relation) target': mend it.")
