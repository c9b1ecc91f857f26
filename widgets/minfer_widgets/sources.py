"""Where the graph comes from: the caller, an example, a path or an upload."""

import os
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import igraph

import minfer_ig as mi
from minfer_widgets.examples import example
from minfer_widgets.steps import call_text


@dataclass(frozen=True)
class Facts:
    """What the panel says about a graph, and sets itself by."""

    headline: str
    notes: tuple[str, ...]
    directed: bool
    signed: bool
    p: float | None  # recorded by a sample
    unit: str | None


class Source:
    """A graph that is read once, with the Python that reads it. Equal sources share a `key`."""

    def __init__(self, code: str, read: Callable[[], Any], version: object = None) -> None:
        self.code = code
        self.key = (code, version)
        self._read = read
        self._graph: Any = None
        self._lock = threading.Lock()

    def graph(self) -> Any:
        with self._lock:
            if self._graph is None:
                self._graph = self._read()
            return self._graph


def from_caller(graph: Any) -> Source:
    return Source("# graph: the one that was passed to Panel", lambda: graph)


def from_example(name: str) -> Source:
    code = f"from minfer_widgets import example\n\ngraph = example({name!r})"
    return Source(code, lambda: example(name))


def from_path(typed: str, options: dict[str, Any]) -> Source:
    # File managers put quotes round a copied path.
    path = os.path.expanduser(typed.strip().strip("\"'"))
    if not path:
        raise mi.InputError("There is no graph yet: type the path of a file.")
    if path == "-":  # standard input, to read_graph
        path = os.path.join(os.curdir, path)
    version = None
    with suppress(OSError, ValueError):  # read_graph says what is wrong with the path
        status = os.stat(path)
        version = (status.st_mtime_ns, status.st_size)
    return Source(_reading(path, options), lambda: mi.read_graph(path, **options), version)


def from_upload(value: Any, options: dict[str, Any]) -> Source:
    if not value:
        raise mi.InputError("There is no graph yet: choose a file to upload.")
    if isinstance(value, dict):  # ipywidgets 7
        value = [{"name": name, **file} for name, file in value.items()]
    name, content = Path(value[-1]["name"]).name, bytes(value[-1]["content"])

    def read() -> igraph.Graph:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, name).write_bytes(content)
            try:
                return mi.read_graph(Path(folder, name), **options)
            except mi.InputError as error:
                raise mi.InputError(str(error).replace(folder + os.sep, "")) from None

    return Source(_reading(name, options), read, hash(content))


def column(typed: str) -> str | int:
    """A column's name or, if it is a number, its place."""
    typed = typed.strip()
    return int(typed) if typed.isdecimal() else typed


def describe(graph: Any) -> Facts:
    if not isinstance(graph, igraph.Graph):
        own = getattr(graph, "graph", None)  # where NetworkX keeps a graph's attributes
        sampled_by = own.get("sampling_unit", "pair") if isinstance(own, dict) else "pair"
        graph = mi.sample_edges(graph, 1.0, unit=sampled_by)  # every edge, as an igraph graph
    record = {name: graph[name] for name in graph.attributes()}
    rate = record.get("sampling_p")
    p = None if rate in (None, 1) else float(rate)
    unit = record.get("sampling_unit") if p else None
    signed = "sign" in graph.es.attributes() and set(map(str, graph.es["sign"])) == {"1", "-1"}
    noun = "arc" if graph.is_directed() else "edge"
    headline = (
        f"{graph.vcount():,} {'vertex' if graph.vcount() == 1 else 'vertices'} and "
        f"{_counted(graph.ecount(), noun)}, {'directed' if graph.is_directed() else 'undirected'}"
        f"{', with signs' * signed}."
    )
    if not graph.is_simple():
        loops = sum(graph.is_loop())
        repeats = graph.ecount() - loops - graph.copy().simplify().ecount()
        headline += f" {_counted(loops, 'loop')} will be ignored." * bool(loops)
        headline += f" {_counted(repeats, f'repeated {noun}')} will be merged." * bool(repeats)
    if p is not None:
        headline += f" It records that it is a sample, taken at p = {p:g}."
    notes = record.get("minfer_notes") or ()
    notes = (notes,) if isinstance(notes, str) else tuple(notes)
    return Facts(headline, notes, graph.is_directed(), signed, p, unit)


def _reading(path: str, options: dict[str, Any]) -> str:
    return f"graph = {call_text('mi.read_graph', [path], options)}"


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
