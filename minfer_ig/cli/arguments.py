"""The command's arguments."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from minfer_ig import __version__
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.inputs.files.options import FORMATS
from minfer_ig.sampling.designs import DESIGNS

_OPTION = re.compile(
    r"(?<![\w'\"/-])(source|target|sign|format|header|separator|encoding|member|sheet|kind|unit"
    r"|seed|nulls|threads|top|level|directed|p)=(?:'([\w-]+)'|(\w[\w.+-]*\w|\w))?"
)
_FLAGS = {"format": "--input-format", "p": "-p"}


class UsageError(Exception):
    """The arguments are wrong."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help).")


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(
        prog="minfer",
        description="Count the motifs of a graph, or infer them from a sample of its edges.",
        epilog="Example: zcat flows.gz | minfer sample - -p 0.05 -o s.tsv && minfer infer s.tsv",
    )
    parser.add_argument("--version", action="version", version=f"minfer-ig {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, *groups: Any) -> Any:
        own = commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.")
        for add in groups:
            add(own)
        return own.add_argument

    add = command("sample", "sample files of any size in one pass", _add_reading, _add_cluster)
    add("files", nargs="+", metavar="FILE", help="paths or patterns; - is standard input")
    add("-p", type=float, required=True, help="the share of pairs to keep, such as 0.05")
    add("--seed", type=int, default=0, help="of the hash (default: 0)")
    add("-o", "--output", default="-", metavar="FILE", help="default: standard output")

    add = command("infer", "estimate a graph's motifs from a sample", _add_graph, _add_sampling)
    add("--level", type=float, default=0.95, help="of the intervals (default: 0.95)")

    add = command("count", "count a graph's motifs exactly", _add_graph, _add_cluster)

    add = command("significance", "compare motifs with rewired graphs", _add_graph, _add_cluster)
    add("--nulls", type=int, default=200, help="the number of rewired graphs (default: 200)")
    add("--seed", type=int, default=0, help="of the rewiring (default: 0)")

    add = command("vertices", "list the vertices most often in a motif", _add_graph, _add_sampling)
    add("--motif", required=True, help="a name or an alias, such as triangle")
    add("--top", type=int, default=10, help="how many vertices (default: 10)")

    add = command("matrix", "print the matrix P by which sampling mixes motifs", _add_family)
    add("-p", type=float, help="give numbers at this rate, not formulas")
    add("--unit", choices=list(DESIGNS), default="pair", help="what sampling keeps or drops")
    add("--inverse", action="store_true", help="the inverse of P")
    return parser.parse_args(argv)


def in_flags(message: str) -> str:
    """A message of the library, with its options spelt as the command takes them."""

    def flag(option: re.Match[str]) -> str:
        name, value = option[1], option[2] or option[3] or ""
        if name == "p" and value:
            return option[0]
        if value == "False":
            return "--undirected" if name == "directed" else f"--no-{name}"
        return f"{_FLAGS.get(name, f'--{name}')} {'' if value == 'True' else value}".strip()

    message = message.replace("read_graph(path, drop_unsigned=True)", "--drop-unsigned")
    message = message.replace("directed=True or False", "--directed or --undirected")
    return _OPTION.sub(flag, message)


def _add_graph(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a path; - is standard input")
    _add_family(parser)
    parser.add_argument("--threads", type=int, help="default: all cores")
    _add_reading(parser)


def _add_family(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--size", type=int, help="vertices in a motif: 3 (default), 4 or 5")
    add(
        "--kind", choices=list(KINDS), help="default: directed if the file says so, else undirected"
    )
    add("--format", choices=("table", "csv", "json", "latex"), help="default: by -o, else table")
    add("-o", "--output", default="-", metavar="FILE", help="default: standard output")


def _add_sampling(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-p", type=float, help="the rate of a sample that does not record it")
    add(
        "--unit",
        choices=list(DESIGNS),
        help="what such a sample kept or dropped, if it is directed",
    )


def _add_cluster(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="work on this Dask cluster")


def _add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading", "Each of these settles what would be guessed.")
    direction = group.add_mutually_exclusive_group().add_argument
    direction("--directed", action="store_const", const=True, help="read each row as an arc")
    direction("--undirected", action="store_const", const=False, dest="directed")
    add = group.add_argument
    for name in ("source", "target", "sign"):
        add(f"--{name}", type=_column, metavar="COLUMN", help="a name, or a place from 0")
    add("--drop-unsigned", action="store_true", help="leave out rows of unknown sign")
    add("--input-format", choices=FORMATS, metavar="FORMAT", help=", ".join(FORMATS))
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row is no edge")
    add("--separator", type=_separator, metavar="MARK", help="one character, or 'tab'")
    add("--encoding", metavar="NAME", help="such as cp1251")
    add("--member", metavar="NAME", help="the file to read in an archive")
    add("--sheet", metavar="NAME", help="the sheet to read in a workbook")


def _column(text: str) -> str | int:
    return int(text) if text.isdecimal() else text


def _separator(text: str) -> str:
    return "\t" if text in ("tab", "\\t") else text
