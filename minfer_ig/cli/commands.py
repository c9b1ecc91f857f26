"""One function for each subcommand."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

import minfer_ig as mi
from minfer_ig.cli import inputs, output
from minfer_ig.cli.arguments import UsageError
from minfer_ig.counting.preparation import prepare
from minfer_ig.display.spreadsheet import to_csv
from minfer_ig.errors import InputError, check_whole
from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.objects import resolve_kind
from minfer_ig.motifs.names import read_name
from minfer_ig.nulls.given import null_files
from minfer_ig.sampling.stream import expand, first_rate, sample_with
from minfer_ig.sampling.writing import write_edges
from minfer_ig.wording import counted


def sample(arguments: Namespace) -> None:
    if arguments.p is arguments.max_edges is None:
        raise UsageError("give -p, --max-edges or both (see minfer sample --help).")
    p, options = first_rate(arguments.p, arguments.max_edges), inputs.reading_options(arguments)
    sampler = mi.HashSampler(p, seed=arguments.seed, unit=arguments.unit)
    files = expand(arguments.files)
    inputs.check_output(arguments.output, files)
    with _cluster(arguments) as client:
        edges = sample_with(files, sampler, Options(**options), client, True, arguments.max_edges)
    write_edges(edges, arguments.output)
    output.tell_notes(edges.notes)
    kept = counted(len(edges.source), "arc" if edges.directed else "edge")
    output.tell("done", f"kept {kept} at p={edges.record.rate:g}.")


def infer(arguments: Namespace) -> None:
    edges = inputs.read_checked(arguments)
    with _cluster(arguments) as client:  # the intervals are worked out as they are shown
        estimate = _estimate(edges, arguments, client)
        facts = {**_facts(estimate.family), "unit": estimate.family.unit, "p": estimate.p}
        facts |= {"level": arguments.level, "shrink": arguments.shrink}
        output.show(estimate, arguments, facts, top=None, level=arguments.level)


def count(arguments: Namespace) -> None:
    edges = inputs.read_checked(arguments)
    with _cluster(arguments) as client:
        census = mi.count(edges, induced=arguments.induced, client=client, **_job(arguments))
    output.show(census, arguments, {**_facts(census.family), "induced": census.induced}, top=None)


def approximate(arguments: Namespace) -> None:
    check_whole("seed", arguments.seed, least=0)
    files = expand(arguments.files)
    inputs.check(arguments, files)
    options = _job(arguments) | inputs.reading_options(arguments)
    options["sign"] = "sign" if arguments.sign is None else arguments.sign
    for name in ("error", "motifs", "seconds", "draws", "rounds", "max_edges"):
        options[name] = getattr(arguments, name)
    with _cluster(arguments) as client:
        result = mi.approximate(files, rng=arguments.seed, client=client, **options)
    facts = {name: getattr(result, name) for name in ("draws", "rounds", "max_edges")}
    facts |= {"exact": result.census is not None, "seed": arguments.seed, "level": arguments.level}
    output.show(result, arguments, _facts(result.family) | facts, top=None, level=arguments.level)


def significance(arguments: Namespace) -> None:
    check_whole("seed", arguments.seed, least=0)
    edges = inputs.read_checked(arguments)
    with _cluster(arguments) as client:
        result = _significance(edges, arguments, client)
    facts = {"null": result.null, "nulls": len(result.null_counts), "seed": arguments.seed}
    facts |= {} if result.draws is None else {"draws": result.draws}
    output.show(result, arguments, _facts(result.family) | facts, top=None)


def vertices(arguments: Namespace) -> None:
    check_whole("top", arguments.top)
    edges = inputs.read_checked(arguments)
    kind, job = resolve_kind(edges, arguments.kind), _job(arguments)
    knowing = (size for size in kind.sizes if read_name(kind, size, arguments.motif))
    job["size"] = arguments.size or next(knowing, job["size"])
    asked = job["size"], kind.name, "sign", job["types"]
    family = prepare(edges, *asked, edge_types=job["edge_types"]).family
    motif = family[arguments.motif]
    counts = mi.vertex_counts(edges, **_design(arguments), **job)
    ranking = motif.top_vertices(counts, arguments.top)
    output.show(ranking, arguments, {**_facts(family), "motif": motif.name})


def orbits(arguments: Namespace) -> None:
    edges = inputs.read_checked(arguments)
    kind = resolve_kind(edges, arguments.kind).name
    asked = {"kind": kind, "size": arguments.size or 4, "of": arguments.of}
    asked["induced"] = arguments.induced
    options = {"threads": arguments.threads, "edge_types": arguments.edge_types}
    table = mi.orbits(edges, **asked, **options, **_design(arguments))
    output.show_frame(table, arguments, asked, output.chosen_format(arguments, "csv"))


def compare(arguments: Namespace) -> None:
    files = expand(arguments.files)
    names = _names(files, arguments)
    inputs.check(arguments, files)
    graphs = ((name, inputs.read(file, arguments)) for name, file in zip(names, files, strict=True))
    format = output.chosen_format(arguments)
    if arguments.distance:
        distances = mi.graphlet_distance(dict(graphs), orbits=arguments.distance)
        facts: dict[str, Any] = {"orbits": arguments.distance}
        return output.show_frame(distances.rename_axis("graph"), arguments, facts, format)
    arguments.rng = np.random.default_rng(check_whole("seed", arguments.seed, least=0))
    analyse = _significance if arguments.significance else _estimate_or_count
    with _cluster(arguments) as client:
        both = mi.compare({name: analyse(edges, arguments, client) for name, edges in graphs})
        facts = {**_facts(both.family), "names": names}
        options = {} if arguments.significance else {"level": arguments.level}
        options |= {"of": arguments.of} if arguments.of else {}
        if arguments.ratio:
            output.show_frame(both.ratio(*names, **options), arguments, facts | options, format)
        else:
            output.show(both, arguments, facts | options, top=None, **options)


def matrix(arguments: Namespace) -> None:
    import pandas as pd

    kind, size = arguments.kind or "undirected", 3 if arguments.size is None else arguments.size
    family = mi.family(
        kind, size, unit=arguments.unit, types=arguments.types, edge_types=arguments.edge_types
    )
    p, inverse, format = arguments.p, arguments.inverse, output.chosen_format(arguments)
    if format == "latex":
        latex = family.to_latex(inverse=inverse, p=p, **output.placement(arguments))
        return output.write(latex, arguments.output)
    if p is None:
        formulas = family.P_inv if inverse else family.P
        entries = [[str(entry) for entry in row] for row in formulas.tolist()]
    else:
        entries = (family.inverse(p) if inverse else family.matrix(p)).tolist()
    frame = pd.DataFrame(entries, pd.Index(family.names, name="motif"), family.names)
    if format == "json":
        facts = {**_facts(family), "unit": family.unit, "p": p, "inverse": inverse}
        text = output.as_json({**facts, "motifs": family.names, "matrix": entries})
    else:
        text = to_csv(frame) if format == "csv" else frame.rename_axis(None).to_string()
    output.write(text, arguments.output)


def _estimate(edges: Edges, arguments: Namespace, client: Any) -> mi.Estimate:
    job = _job(arguments) | _design(arguments)
    return mi.infer(edges, shrink=arguments.shrink, client=client, **job)


def _estimate_or_count(edges: Edges, arguments: Namespace, client: Any) -> Any:
    if edges.record.is_sample or arguments.p is not None or arguments.unit is not None:
        return _estimate(edges, arguments, client)
    if arguments.draws is not None:  # each file needs draws of its own
        job = _job(arguments) | {"draws": arguments.draws, "rng": arguments.rng}
        return mi.approximate(edges, client=client, **job)
    return mi.count(edges, client=client, **_job(arguments))


def _significance(edges: Edges, arguments: Namespace, client: Any) -> mi.Significance:
    job = _job(arguments) | _design(arguments)
    job |= {"null": arguments.null, "nulls": arguments.nulls, "draws": arguments.draws}
    if files := null_files(arguments.null):  # to be read with all the options of the graph
        job["null"] = (inputs.read(file, arguments) for file in files)
    return mi.significance(edges, rng=arguments.seed, client=client, **job)


def _job(arguments: Namespace) -> dict[str, Any]:
    motifs = {"size": arguments.size or 3, "kind": arguments.kind}
    types = {"types": inputs.types_of(arguments), "edge_types": arguments.edge_types}
    return {**motifs, **types, "threads": arguments.threads}


def _design(arguments: Namespace) -> dict[str, Any]:
    return {"p": arguments.p, "unit": arguments.unit}


def _facts(family: mi.Family) -> dict[str, Any]:
    named = {"types": family.types, "edge_types": family.edge_types}
    types = {name: list(map(str, values)) for name, values in named.items() if values}
    return {"kind": family.kind, "size": family.size, **types}


def _names(files: list[str], arguments: Namespace) -> list[str]:
    """What to call the files of a comparison, once its options are seen to fit them."""
    if arguments.significance + arguments.ratio + bool(arguments.distance) > 1:
        raise UsageError("give only one of --significance, --ratio and --distance.")
    if arguments.ratio and len(files) != 2:
        raise UsageError(f"--ratio needs two files, and there are {len(files)}.")
    if arguments.of and (arguments.significance or arguments.distance):
        raise UsageError("--of applies to counts and estimates: leave it out.")
    motifs = arguments.kind, arguments.size, arguments.types, arguments.edge_types, arguments.draws
    if arguments.distance and (arguments.p or any(motifs)):
        raise UsageError(
            "--distance is of whole, undirected graphs: give no motifs, -p or --draws."
        )
    stems = [Path(file).name.partition(".")[0] for file in files]
    names = arguments.names or (stems if len(set(stems)) == len(files) else list(map(str, files)))
    if not len(set(names)) == len(names) == len(files):
        raise UsageError(f"give --names with {len(files)} different names, one for each file.")
    return names


@contextmanager
def _cluster(arguments: Namespace) -> Iterator[Any]:
    address = arguments.scheduler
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
