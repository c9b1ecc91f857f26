"""The first lines of a table: its separator, its comments and its rows."""

import re
from dataclasses import dataclass

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.cells import QUOTED, SPACES, split
from minfer_ig.inputs.files.findings import Findings, guess
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import EmptyFile, bad_line, excerpt
from minfer_ig.inputs.files.text import Text, tidy_spaces
from minfer_ig.inputs.tables.names import named_endpoints
from minfer_ig.inputs.tables.values import HEAD_ROWS, is_address, is_number, usual_width
from minfer_ig.messages import Option

COMMENTS = (b"#", b"%", b"//", b"```")
# Hashtags and the like begin as comments do, but go straight on with a word.
SURE_COMMENTS = (b"# ", b"% ", b"// ", b"##", b"%%", b"#-", b"#=", b"```")
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}

_TAG = re.compile(r"(#|%|//)\w")
_REMARK = re.compile(rb"\s*(#|%|//|```|sep=.\s*$)")
# Two numbers; NetworkX's dictionary; or two plain ids and a weight with a decimal comma.
_SPACED_ROW = re.compile(
    rb"\s*(\d+ +\d+\s|\d+\t\d+ +-?\d|\S+ \S+ \{['}]|[^\s,;|]+ [^\s,;|]+ -?\d+,\d+\s*$)"
)


@dataclass(frozen=True)
class Line:
    number: int
    cells: list[str]
    quoted: list[bool]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Head:
    separator: str
    comments: list[Line]
    rows: list[Line]
    whole: bool  # whether these are all the rows
    tagged: bool  # whether ids may begin as comments do

    def comments_above(self, rows: list[Line]) -> list[Line]:
        return [line for line in self.comments if not rows or line.number < rows[0].number]


def read_head(text: Text, options: Options, found: Findings) -> Head:
    if re.fullmatch(rb"[\d\t ,;.e+]+", text.head[-1000:]) and b"\r" not in text.head:
        text.finish_first_line()  # of an edge_index
    lines = text.head.splitlines(keepends=True)[: None if text.whole else -1]
    if b"\0" in text.head[:8] or text.head.count(b"\0", 0, 2000) > 5:
        raise InputError(
            "it is not text, nor of a binary format that is read (Parquet, xlsx, npz)."
        )
    if not lines and text.whole:
        raise EmptyFile("it is empty: check what wrote it.")
    if not lines:
        raise bad_line(1, "it is too long to begin a table: save the graph with one edge a row.")
    preface = next((n for n, line in enumerate(lines) if not _is_remark(line)), 0)
    whole = text.whole and len(lines) <= preface + HEAD_ROWS
    lines = lines[: preface + HEAD_ROWS]
    lines[:preface] = [re.sub(rb"^\t+(?=#[^\t]*$)", b"", line) for line in lines[:preface]]
    declared = re.fullmatch(rb'"?sep=([\t -~])"?\s*', lines[0])
    if declared:
        lines[0] = b"\n"
    separator = options.separator or (declared and declared[1].decode())
    separator = separator or _find_separator(lines, found)
    block = tidy_spaces(b"".join(lines) + b"\n", separator)
    cells = split(block, separator, last=whole)[0]
    strings, quoted = cells.strings.to_pylist(), (cells.quoting == QUOTED).tolist()
    indices = zip(cells.lines.tolist(), cells.first, cells.first + cells.widths, strict=True)
    parsed = [Line(line, strings[start:end], quoted[start:end]) for line, start, end in indices]
    marked = cells.starts_with(*COMMENTS)
    tagged = _has_tags(parsed, marked.tolist())
    rows: list[Line] = []
    comments = []
    for line, mark in zip(parsed, marked, strict=True):
        # Under a title, a header may still begin with #.
        if not mark or (_is_tag(line) and (tagged or (rows and named_endpoints(line.cells)))):
            rows.append(line)
        else:
            comments.append(line)
    no_flows = "No matching flows" in " ".join(strings[:200]) and not any(map(is_address, strings))
    if not rows or (whole and no_flows):
        raise (EmptyFile if whole else InputError)("it holds no rows: check what wrote it.")
    return Head(separator, comments, rows, whole, tagged)


def check_columns(head: Head) -> None:
    """Refuse a table whose rows were not split, and name the mark that would split them."""
    whole = [row for row in head.rows if len(row.cells) == 1]
    if 10 * len(whole) < 9 * len(head.rows):
        return
    marks = [
        mark
        for mark in "\t\x01,;| :=>~/"
        if all(row.cells[0].count(mark) and not row.quoted[0] for row in whole[len(whole) // 2 :])
    ]
    raise InputError(
        f"only one column was found, with cells such as {excerpt(whole[-1].cells)}: ",
        *(
            ("pass ", Option("separator", marks[0]))
            if marks
            else (
                "save the two ids of each edge in two columns, or name what parts them with ",
                Option("separator"),
            )
        ),
        ".",
    )


def _is_remark(line: bytes) -> bool:
    return not line.strip() or _REMARK.match(line) is not None


def _is_tag(line: Line) -> bool:
    return len(line.cells) > 1 and _TAG.match(line.cells[0]) is not None


def _has_tags(lines: list[Line], marked: list[bool]) -> bool:
    """Whether some second cell is a tag, or most first cells are."""
    pairs = [(line.cells, mark) for line, mark in zip(lines, marked, strict=True) if line.cells[1:]]
    if any(_TAG.match(row[1]) and (not mark or _TAG.match(row[0])) for row, mark in pairs):
        return True
    plain = [row for row, mark in pairs if not mark]
    if any(is_number(row[0]) for row in plain):
        return False
    width = usual_width(len(row) for row, _ in pairs)
    tags = sum(mark and len(row) == width and bool(_TAG.match(row[0])) for row, mark in pairs)
    return tags > max(len(plain), 2)


def _find_separator(lines: list[bytes], found: Findings) -> str:
    """The mark that splits most rows alike; spaces, if none does."""
    rows = [line for line in lines if not _is_remark(line)]
    if len(rows) < 2:
        rows += [line for line in lines if _TAG.match(line.decode())]
    rows = [re.sub(rb'"[^"]*"', b"q", line.rstrip(b"\r\n")) + b"\n" for line in rows]
    # The later rows are past any title.
    if 2 * sum(bool(_SPACED_ROW.match(row)) for row in rows[-20:]) > len(rows[-20:]):
        return SPACES
    block = b"".join(rows)
    ranked = []
    for mark in "\t;,|":
        if mark.encode() in block:
            widths = split(block, mark)[0].widths.tolist()
            if _splits_most(widths) and not _lies_within_cells(mark, rows[-20:]):
                alike = widths.count(usual_width(widths)) / len(widths)
                last = rows[-1].replace(b", ", b"  ") + mark.encode()
                ranked.append(
                    (mark == "|", -round(alike, 2), mark != "\t", last.find(mark.encode()), mark)
                )
    if not ranked:
        return SPACES
    separator = min(ranked)[-1]
    if len(ranked) > 1 and separator != "\t":
        taken = f"Cells were taken to be separated by {SEPARATORS[separator]}"
        found.notes.append(guess(f"{taken}: if not", Option("separator")))
    # Some lists of numbers mix tabs and spaces.
    mixed = separator == "\t" and any(re.fullmatch(rb"\d+ +\d+[-\d. ]*\n", row) for row in rows)
    return SPACES if mixed else separator


def _splits_most(widths: list[int]) -> bool:
    later = widths[len(widths) // 3 :]
    return any(2 * sum(width > 1 for width in part) >= len(part) > 0 for part in (later, widths))


def _lies_within_cells(mark: str, rows: list[bytes]) -> bool:
    """As the bars in 'sp|P04637 sp|Q00987' do, and the commas in '0,5;1;2,25'."""
    if mark == ",":
        return all(
            b";" in row and all(map(is_number, row.decode().strip().split(";")))
            for row in rows[1:] or rows
        )
    within = re.compile(rb"\S+\|\S+ \S+\|\S+( [-\d.]+)?\s*")
    return mark == "|" and all(within.fullmatch(row[:500]) and b" |" not in row for row in rows[1:])
