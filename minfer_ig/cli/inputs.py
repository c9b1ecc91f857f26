"""The files that a command reads, and the checks that should not wait for them."""

import os
from argparse import Namespace
from pathlib import Path
from typing import Any

from minfer_ig.cli.arguments import UsageError
from minfer_ig.cli.output import CHART_SUFFIXES
from minfer_ig.errors import InputError, check_rate
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import kind_named
from minfer_ig.inference.estimator import check_level
from minfer_ig.inputs.files import read_with
from minfer_ig.inputs.files.options import Options
from minfer_ig.motifs.sizes import check_size
from minfer_ig.nulls.given import check_apart, null_files

_NAMED_ALIKE = (
    *("directed", "source", "target", "sign", "header", "separator", "encoding", "member"),
    *("sheet", "drop_unsigned", "ignore_case", "edge_types", "both_ways", "weight", "min_weight"),
)


def check(arguments: Namespace, files: list[str]) -> None:
    """Wrong options should not wait for a large file, nor use up a stream."""
    kind = kind_named(arguments.kind or "undirected")
    if arguments.size is not None:
        check_size(kind.name, arguments.size, arguments.types is not None)
    if arguments.p is not None:
        check_rate(arguments.p)
    if arguments.sign is not None and not kind.signed and not arguments.drop_unsigned:
        raise InputError("--sign names the column for signed motifs: add --kind signed.")
    if arguments.type_column is not None and not os.path.isfile(arguments.types or ""):
        raise InputError("--type-column names a column of a file of types: add --types FILE.")
    if arguments.chart and Path(arguments.chart).suffix.lower() not in CHART_SUFFIXES:
        raise InputError(f"--chart needs a name that ends in {', '.join(CHART_SUFFIXES)}.")
    if hasattr(arguments, "level"):
        check_level(arguments.level)
    try:
        nulls = null_files(getattr(arguments, "null", None))
    except InputError as error:  # like any other wrong choice
        raise UsageError(str(error)) from None
    for file in files:
        check_apart(file, nulls)
    inputs = [*files, *nulls, arguments.types or ""]
    check_output(arguments.output, inputs)
    check_output(arguments.chart or "-", inputs)


def check_output(output: str, inputs: list[str]) -> None:
    if output == "-":
        return
    folder = os.path.dirname(os.path.abspath(os.path.expanduser(output)))
    if os.path.isdir(output) or not os.path.isdir(folder):
        raise InputError(f"{output} cannot be written: name a file in a folder that exists.")
    present = filter(os.path.isfile, inputs)
    if os.path.exists(output) and any(os.path.samefile(output, path) for path in present):
        raise InputError(f"{output} is also an input, and would be lost: name another output.")


def read_checked(arguments: Namespace) -> Edges:
    check(arguments, [arguments.file])
    return read(arguments.file, arguments)


def read(file: str, arguments: Namespace) -> Edges:
    options = Options(**reading_options(arguments), kind=arguments.kind, keep_signs=False)
    return read_with(file, options, progress=True)


def reading_options(arguments: Namespace) -> dict[str, Any]:
    given = {name: getattr(arguments, name) for name in _NAMED_ALIKE}
    return {**given, "format": arguments.input_format}


def types_of(arguments: Namespace) -> Any:
    column = arguments.type_column
    return arguments.types if column is None else (arguments.types, column)
