"""The command's arguments."""

import argparse
import shlex
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from minfer_ig import __version__
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.inputs.files.options import FORMATS
from minfer_ig.nulls.models import NULLS
from minfer_ig.sampling.designs import DESIGNS, hashed_units

Add = Callable[..., Any]

_FLAGS = {"format": "--input-format", "p": "-p", "rng": "--seed", "client": "--scheduler"}
_FLAGS["vertex_counts"] = "minfer vertices"  # a function that a remedy names


class UsageError(Exception):
    """The arguments are wrong."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if "required: FILE" in message:
            message += ". Put FILE before any option that takes several words, such as --both-ways"
        raise UsageError(f"{message} (see {self.prog} --help).")


def as_flag(name: str, value: Any) -> str:
    """An option of the library, as the command takes it."""
    flag = _FLAGS.get(name, f"--{name.replace('_', '-')}")
    if value is False:
        return "--undirected" if name == "directed" else f"--no-{flag[2:]}"
    if name == "types" and isinstance(value, tuple):
        return f"{as_flag(name, value[0])} {as_flag('type_column', value[1])}"
    values = value if isinstance(value, list | tuple) else [value]
    return flag if value is ... or value is True else f"{flag} {shlex.join(map(str, values))}"


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(
        prog="minfer",
        description="Count the motifs of a graph, or infer them from a sample of its edges.",
        epilog="Example: minfer sample flows.gz -p 0.05 --unit bucket -o s.tsv; minfer infer s.tsv",
    )
    parser.add_argument("--version", action="version", version=f"minfer-ig {__version__}")
    parser.set_defaults(p=None, types=None, type_column=None, chart=None, caption=None, label=None)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, *groups: Callable[[Any], object]) -> Add:
        own = commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.")
        for add_group in groups:
            add_group(own)
        return own.add_argument

    on_file = (_file, _motifs, _types, _result, _reading)

    add = command("sample", "sample files of any size in one pass", _reading, _cluster)
    add("files", nargs="+", metavar="FILE", help="paths or patterns; - is standard input")
    add("-p", type=float, help="the fraction to keep, such as 0.05")
    add("--max-edges", type=_number, metavar="N", help="halve the rate until no more are kept")
    add("--unit", choices=hashed_units(), default="pair", help="bucket is best (default: pair)")
    add("--seed", type=int, default=0, help="of the hash (default: 0)")
    _output(add)

    purpose = "estimate a graph's motifs from a sample"
    command("infer", purpose, *on_file, _sampling, _estimating, _cluster)

    command("count", "count a graph's motifs exactly", *on_file, _induced, _cluster)

    purpose = "estimate the motifs of a whole graph that is too slow or too large to count"
    add = command("approximate", purpose, *on_file[1:], _level, _cluster)
    add("files", nargs="+", metavar="FILE", help="paths or patterns; - is standard input")
    add("--error", type=float, default=0.05, help="the standard error to reach (default: 0.05)")
    add("--motifs", nargs="+", metavar="NAME", help="that must reach it (default: the median one)")
    add("--seconds", type=float, default=60, help="stop then in any case (default: 60)")
    add("--draws", type=_number, metavar="N", help="make so many draws instead")
    add("--rounds", type=int, metavar="N", help="make so many rounds, if the graph does not fit")
    add("--max-edges", type=_number, metavar="N", help="to hold at once (default: by free memory)")
    add("--seed", type=int, default=0, help="of the draws and the rounds (default: 0)")
    add("--threads", type=int, help="default: all cores")

    purpose = "compare motifs with random graphs"
    command("significance", purpose, *on_file, _sampling, _rewiring, _cluster)

    add = command("vertices", "list the vertices most often in a motif", *on_file, _sampling)
    add("--motif", required=True, help="a name or an alias, such as triangle")
    add("--top", type=int, default=10, help="how many vertices (default: 10)")

    purpose = "count the orbits of each vertex or edge"
    add = command("orbits", purpose, _file, _motifs, _reading, _sampling, _induced)
    add("--of", choices=("vertices", "edges"), default="vertices", help="default: vertices")
    add("--format", choices=("csv", "json", "table"), help="default: by -o, else csv")
    _output(add)

    purpose = "set several graphs or samples side by side"
    add = command("compare", purpose, *on_file[1:], _sampling, _estimating, _rewiring, _cluster)
    add("files", nargs="+", metavar="FILE", help="a sample is inferred from, a graph counted")
    add("--threads", type=int, help="default: all cores")
    add("--names", nargs="+", metavar="NAME", help="one for each file (default: the files')")
    add("--of", choices=("concentrations", "counts"), help="default: concentrations")
    add("--significance", action="store_true", help="compare significance profiles instead")
    add("--ratio", action="store_true", help="give the first of two files over the second")
    add("--distance", type=int, choices=(11, 73), help="give graphlet distances instead")

    add = command("matrix", "print the matrix P by which sampling mixes motifs", _motifs, _formats)
    add("-p", type=float, help="give numbers at this rate, not formulas")
    add("--unit", choices=list(DESIGNS), default="pair", help="what sampling keeps or drops")
    add("--types", nargs="+", metavar="TYPE", help="the types that a vertex can have")
    add("--edge-types", nargs="+", metavar="TYPE", help="the types that an edge can have")
    add("--inverse", action="store_true", help="the inverse of P")
    return parser.parse_args(argv)


def _file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a path; - is standard input")
    parser.add_argument("--threads", type=int, help="default: all cores")


def _motifs(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    largest = ", ".join(f"{kind.sizes[-1]} if {name}" for name, kind in KINDS.items())
    add("--size", type=int, help=f"vertices in a motif: from 3 up to {largest}")
    add("--kind", choices=list(KINDS), help="default: undirected, unless the file says directed")


def _types(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--types", metavar="SOURCE", help="a vertex attribute, or a file of ids and their types")
    add("--type-column", type=_column, metavar="COLUMN", help="of the types in that file")


def _induced(parser: argparse.ArgumentParser) -> None:
    explanation = "--no-induced counts copies whatever else joins their vertices"
    parser.add_argument(
        "--induced", action=argparse.BooleanOptionalAction, default=True, help=explanation
    )


def _sampling(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-p", type=float, help="the rate of a sample that does not record it")
    add("--unit", choices=list(DESIGNS), help="what such a sample kept or dropped")


def _level(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--level", type=float, default=0.95, help="of intervals (default: 0.95)")


def _estimating(parser: argparse.ArgumentParser) -> None:
    _level(parser)
    add = parser.add_argument
    add("--shrink", action="store_true", help="steady a thin sample's estimates, at some bias")


def _rewiring(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    models = f"{', '.join(NULLS)}, or a folder or a quoted pattern of your own null graphs"
    add("--null", help=f"{models} (default: degrees, or bipartite if the file says so)")
    add("--nulls", type=int, default=200, help="the number of random graphs (default: 200)")
    add("--draws", type=_number, metavar="N", help="estimate each graph's counts by so many draws")
    add("--seed", type=int, default=0, help="of the random graphs and the draws (default: 0)")


def _cluster(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="work on this Dask cluster")


def _output(add: Add) -> None:
    add("-o", "--output", default="-", metavar="FILE", help="default: standard output")


def _formats(parser: argparse.ArgumentParser) -> Add:
    add = parser.add_argument_group("output").add_argument
    _output(add)
    add("--format", choices=("table", "csv", "json", "latex"), help="default: by -o, else table")
    add("--caption", metavar="TEXT", help="of a LaTeX table")
    add("--label", metavar="KEY", help="of a LaTeX table")
    add("--wide", action="store_true", help="let a LaTeX table span both columns")
    return add


def _result(parser: argparse.ArgumentParser) -> None:
    _formats(parser)("--chart", metavar="FILE", help="also draw a chart: .pdf, .svg or .png")


def _reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading", "Each of these settles what would be guessed.")
    direction = group.add_mutually_exclusive_group().add_argument
    direction("--directed", action="store_const", const=True, help="read each row as an arc")
    direction("--undirected", action="store_const", const=False, dest="directed")
    add = group.add_argument
    for name in ("source", "target", "sign"):
        add(f"--{name}", type=_column, metavar="COLUMN", help="a name, or a position from 0")
    add("--edge-types", type=_column, metavar="COLUMN", help="tell motifs apart by these types")
    add("--both-ways", nargs="+", action="extend", metavar="TYPE", help="whose rows are two arcs")
    add("--weight", type=_column, metavar="COLUMN", help="of each row (default: each weighs 1)")
    add("--min-weight", type=float, metavar="W", help="keep edges whose rows weigh so much in all")
    add("--drop-unsigned", action="store_true", help="leave out rows of unknown sign")
    add("--ignore-case", action="store_true", help="join ids that differ only by letter case")
    add("--input-format", choices=FORMATS, metavar="FORMAT", help=", ".join(FORMATS))
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row is no edge")
    add("--separator", type=_separator, metavar="MARK", help="one character, or 'tab'")
    add("--encoding", metavar="NAME", help="such as cp1251")
    add("--member", metavar="NAME", help="the file to read in an archive")
    add("--sheet", metavar="NAME", help="the sheet to read in a workbook")


def _column(text: str) -> str | int:
    return int(text) if text.isdecimal() else text


def _number(text: str) -> int:
    """A whole number, which may be written as 1e6 or 1_000_000."""
    with suppress(ValueError):
        if float(text).is_integer():
            return int(float(text))
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, such as 1000000 or 1e6")


def _separator(text: str) -> str:
    return "\t" if text in ("tab", "\\t") else text
