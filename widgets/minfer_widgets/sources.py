"""Where the graph comes from, and what the panel says about it."""

import os
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import igraph

import minfer_ig as mi
from minfer_widgets import markup
from minfer_widgets.examples import example
from minfer_widgets.steps import Step, call_text

READING = "Reading the graph"
CALLERS_GRAPH = "# graph: the one that was passed to Panel"
MOST_TYPES_OFFERED = 64  # an attribute with more values is an id or a measure


@dataclass(frozen=True)
class Source:
    name: str
    step: Step
    path: str = ""  # a file's, as its Python has it


@dataclass(frozen=True)
class Facts:
    """What a graph that has been read says of itself."""

    source: Source
    graph: Any
    vertices: int
    rows: int
    edges: int
    arcs: int | None  # None if its rows cannot be read as arcs
    notes: tuple[str, ...]
    directed: bool
    signed: bool
    attributes: tuple[str, ...]  # of the vertices: those that could be their types
    p: float | None  # the rest is recorded by a sample
    unit: str | None
    seeds: str

    @property
    def kind(self) -> str:
        return "directed" if self.directed else "signed" if self.signed else "undirected"

    def to_html(self, warnings: Sequence[str], *, whole: bool, arcs: bool) -> str:
        subject = "the whole graph" if whole else "the sample itself"
        vertices = "1 vertex" if self.vertices == 1 else f"{self.vertices:,} vertices"
        number, noun, kind = self.edges, "edge", "undirected"
        if arcs and self.arcs is not None:
            number, noun, kind = self.arcs, "arc", "directed"
        headline = f"{self.source.name}: {subject} has {vertices} and {number:,} {noun}"
        headline += "s" * (number != 1) + f", {kind}" + ", with signs" * self.signed + "."
        if number < self.rows:
            headline += (
                f" They come from {self.rows:,} row{'s' * (self.rows > 1)}, less repeats and loops."
            )
        if self.p is not None:
            headline += (
                f" It records that it was sampled by {self.unit or 'edge'} at p = {self.p:g}."
            )
        notes = "".join(markup.remark(note) for note in self.notes if note not in warnings)
        html = markup.paragraph(headline) + markup.cautions(warnings) + notes
        return markup.tidied(html)


def from_caller(graph: Any) -> Source:
    own = graph["name"] if isinstance(graph, igraph.Graph) and "name" in graph.attributes() else ""
    name = own if own and isinstance(own, str) else "your graph"
    return Source(name, Step("graph", lambda: graph, activity=READING, source=CALLERS_GRAPH))


def from_example(name: str) -> Source:
    code = f"from minfer_widgets import example\ngraph = example({name!r})"
    return Source(name, Step("graph", example, [name], activity=READING, source=code))


def from_path(path: str, options: dict[str, Any]) -> Source:
    step = Step("graph", mi.read_graph, [path], options, READING, version=version_of(path))
    return Source(Path(path).name or path, step, path)


def from_upload(path: Path, options: dict[str, Any]) -> Source:
    code = f"graph = {call_text('mi.read_graph', [path.name], options)}  # the uploaded file"
    step = Step("graph", mi.read_graph, [path], options, READING, code, version=path)
    return Source(path.name, step, path.name)


def version_of(path: str | Path) -> Hashable:
    """What changes when the file does, or one of the files in the folder."""
    with suppress(OSError, ValueError):  # the reader says what is wrong with the path
        parts = sorted(Path(path).iterdir()) if os.path.isdir(path) else [Path(path)]
        return hash(tuple((part, part.stat().st_mtime_ns, part.stat().st_size) for part in parts))
    return None


def describe(source: Source, graph: Any) -> Facts:
    rows = arcs = graph
    if not isinstance(graph, igraph.Graph):
        own = getattr(graph, "graph", None)  # where NetworkX keeps a graph's attributes
        sampled_by = own.get("sampling_unit", "pair") if isinstance(own, dict) else "pair"
        rows = arcs = mi.sample_edges(graph, 1.0, unit=sampled_by)  # every row, in igraph
        if not rows.is_directed():
            with suppress(mi.InputError):  # a directed kind reads an array's rows as arcs
                arcs = mi.sample_edges(graph, 1.0, unit=sampled_by, directed=True)
    record = {name: rows[name] for name in rows.attributes()}
    rate = record.get("sampling_p")
    p = None if rate in (None, 1) else float(rate)
    notes = record.get("minfer_notes") or ()
    notes = notes.splitlines() if isinstance(notes, str) else map(_spelt, notes)
    return Facts(
        source,
        graph,
        vertices=rows.vcount(),
        rows=rows.ecount(),
        edges=edge_count(rows, arcs=False),
        arcs=edge_count(arcs, arcs=True) if arcs.is_directed() else None,
        notes=tuple(notes),
        directed=rows.is_directed(),
        signed="sign" in rows.es.attributes() and set(map(str, rows.es["sign"])) == {"1", "-1"},
        attributes=tuple(name for name in rows.vs.attributes() if _could_be_types(rows.vs[name])),
        p=p,
        unit=record.get("sampling_unit") if p else None,
        seeds="+".join(
            entry.split("@")[0] for entry in str(record.get("sampling_seeds") or "").split()
        ),
    )


def edge_count(graph: igraph.Graph, *, arcs: bool) -> int:
    """Those that are analysed: no loop, and no repeat."""
    return (graph.copy() if arcs else graph.as_undirected()).simplify().ecount()


def _spelt(note: str) -> str:
    """A graph's note keeps its options as an error does, to be spelt when it is read."""
    return str(mi.InputError(note))


def _could_be_types(values: list[Any]) -> bool:
    return 1 < len(set(map(str, values))) <= min(MOST_TYPES_OFFERED, len(values) - 1)
