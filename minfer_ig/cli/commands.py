"""One function for each subcommand."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import minfer_ig as mi
from minfer_ig.cli.arguments import in_flags
from minfer_ig.cli.output import as_json, chosen_format, show, tell, tell_notes, write
from minfer_ig.errors import InputError, check_rate, check_whole
from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.files import read_with
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.objects import resolve_kind
from minfer_ig.sampling.stream import expand, sample_with
from minfer_ig.sampling.writing import write_edges
from minfer_ig.wording import counted


def sample(arguments: Namespace) -> None:
    sampler = mi.HashSampler(arguments.p, seed=arguments.seed)
    files = expand(arguments.files)
    _check_output(arguments.output, files)
    with _cluster(arguments.scheduler) as client:
        edges = sample_with(files, sampler, _options(arguments), client, _progress())
    write_edges(edges, arguments.output)
    tell_notes(edges.notes)
    kept = counted(len(edges.source), "arc" if edges.directed else "edge")
    tell("done", f"kept {kept} at p={edges.record.rate:g}.")


def infer(arguments: Namespace) -> None:
    estimate = mi.infer(_read(arguments), p=arguments.p, unit=arguments.unit, **_job(arguments))
    facts = {**_facts(estimate.family), "unit": estimate.family.unit, "p": estimate.p}
    facts["level"] = arguments.level
    show(estimate, arguments, facts, top=None, level=arguments.level, progress=_progress())


def count(arguments: Namespace) -> None:
    edges = _read(arguments)
    with _cluster(arguments.scheduler) as client:
        census = mi.count(edges, client=client, **_job(arguments))
    show(census, arguments, _facts(census.family), top=None)


def significance(arguments: Namespace) -> None:
    nulls, seed = arguments.nulls, check_whole("seed", arguments.seed, least=0)
    edges = _read(arguments)
    with _cluster(arguments.scheduler) as client:
        result = mi.significance(edges, nulls=nulls, rng=seed, client=client, **_job(arguments))
    show(result, arguments, {**_facts(result.family), "nulls": nulls, "seed": seed}, top=None)


def vertices(arguments: Namespace) -> None:
    check_whole("top", arguments.top)
    edges = _read(arguments)
    family = _family_of(arguments.motif, resolve_kind(edges, arguments.kind).name, arguments.size)
    motif = family.motifs[family.index(arguments.motif)]
    job = {**_job(arguments), "size": family.size}
    counts = mi.vertex_counts(edges, p=arguments.p, unit=arguments.unit, **job)
    show(
        motif.top_vertices(counts, arguments.top),
        arguments,
        {**_facts(family), "motif": motif.name},
    )


def matrix(arguments: Namespace) -> None:
    import pandas as pd

    from minfer_ig.display.spreadsheet import to_csv

    family = mi.family(arguments.kind or "undirected", _size(arguments), unit=arguments.unit)
    p, inverse, format = arguments.p, arguments.inverse, chosen_format(arguments)
    if format == "latex":
        return write(family.to_latex(inverse=inverse, p=p), arguments.output)
    if p is None:
        formulas = family.P_inv if inverse else family.P
        entries = [[str(entry) for entry in row] for row in formulas.tolist()]
    else:
        entries = (family.inverse(p) if inverse else family.matrix(p)).tolist()
    frame = pd.DataFrame(entries, pd.Index(family.names, name="motif"), family.names)
    if format == "json":
        facts = {**_facts(family), "unit": family.unit, "p": p, "inverse": inverse}
        text = as_json({**facts, "motifs": family.names, "matrix": entries})
    else:
        text = to_csv(frame) if format == "csv" else frame.rename_axis(None).to_string()
    write(text, arguments.output)


def _read(arguments: Namespace) -> Edges:
    # Wrong options should not wait for a large file, nor use up a stream.
    mi.family(arguments.kind or "undirected", _size(arguments))
    if getattr(arguments, "p", None) is not None:
        check_rate(arguments.p)
    _check_output(arguments.output, [arguments.file])
    if arguments.sign is not None and arguments.kind != "signed" and not arguments.drop_unsigned:
        raise InputError("--sign names the column for signed motifs: add --kind signed.")
    options = replace(_options(arguments), kind=arguments.kind, keep_signs=False)
    edges = read_with(arguments.file, options)
    return replace(edges, notes=tuple(map(in_flags, edges.notes)))


def _options(arguments: Namespace) -> Options:
    same = ("directed", "source", "target", "sign", "header", "separator", "encoding", "member")
    given = {name: getattr(arguments, name) for name in (*same, "sheet", "drop_unsigned")}
    return Options(**given, format=arguments.input_format)


def _size(arguments: Namespace) -> int:
    return 3 if arguments.size is None else arguments.size


def _job(arguments: Namespace) -> dict[str, Any]:
    given = {"kind": arguments.kind, "threads": arguments.threads}
    return {"size": _size(arguments), **given, "progress": _progress()}


def _progress() -> bool:
    return sys.stderr.isatty()


def _facts(family: Any) -> dict[str, Any]:
    return {"kind": family.kind, "size": family.size}


def _family_of(motif: str, kind: str, size: int | None) -> Any:
    """The family of this size or, if none is given, the smallest that knows the motif."""
    errors = []
    for candidate in mi.sizes()[kind] if size is None else [size]:
        family = mi.family(kind, candidate)
        try:
            family.index(motif)
        except InputError as error:
            errors.append(error)
        else:
            return family
    raise errors[0]


def _check_output(output: str, inputs: list[str]) -> None:
    if output == "-":
        return
    folder = os.path.dirname(os.path.abspath(os.path.expanduser(output)))
    if os.path.isdir(output) or not os.path.isdir(folder):
        raise InputError(f"{output} cannot be written: name a file in a folder that exists.")
    present = filter(os.path.isfile, inputs)
    if os.path.exists(output) and any(os.path.samefile(output, path) for path in present):
        raise InputError(f"{output} is also an input, and would be lost: name another output.")


@contextmanager
def _cluster(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'dask[distributed]'.") from None
    try:
        client = Client(address)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address} ({error}): check it.") from None
    with client:
        yield client
