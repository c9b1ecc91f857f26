"""The questions that the panel answers, and what each asks of the library."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from glob import glob
from pathlib import Path
from typing import Any

import minfer_ig as mi
from minfer_widgets import exhibits, planning
from minfer_widgets.controls import spell
from minfer_widgets.graph_form import READING
from minfer_widgets.kept import named
from minfer_widgets.listing import LISTING, Listing
from minfer_widgets.provenance import Provenance
from minfer_widgets.settings import Settings, has_arcs
from minfer_widgets.sources import CALLERS_GRAPH, version_of
from minfer_widgets.steps import Name, Progress, Step, call_text, given

SAMPLING = ("unit", "p")
VIEW = ("of", "error", "bars", "relative_error", "top", "limit", "order", "labels", *LISTING)

# What someone who pressed a button will wait for: an exact count of ten seconds, or draws for
# thirty. The error makes a 95% interval of about ±2%.
APPROXIMATION: dict[str, Any] = {"error": 0.01, "seconds": 30, "exact_within": 10, "rng": 1}

EDITED = (
    "# A file that was edited after its result was kept gives other figures than the panel's.\n"
)
SAMPLE_LEAD = (
    "“In sample” and the notes count the sample. The estimates are of the whole graph that it "
    "was taken from."
)
UNITS = (
    "A sample of pairs keeps each edge with chance p. A sample of buckets deals the vertices into "
    "1/p buckets, and keeps the edges inside each."
)


@dataclass(frozen=True)
class Question:
    """`ask` gives the step whose value is the `Exhibit`. Its `subject` is the result."""

    tab: str
    title: str
    purpose: str
    action: str  # on its button; one with no button takes no time, and follows the settings
    ask: Callable[[Settings], Step]
    controls: tuple[str, ...] = ()
    needs_whole: bool = False
    purpose_for_a_sample: str = ""  # if it differs


def census_step(settings: Settings) -> Step:
    """The exact counts, or an `Approximation` where the library predicts that they are slow."""
    exact = _call("census", mi.count, settings, "Counting the motifs")
    drawn = _call("census", mi.approximate, settings, exact.activity, **APPROXIMATION)

    def run(*arguments: Any, progress: Progress, **options: Any) -> Any:
        result = mi.approximate(*arguments, progress=progress, **options)
        return result if result.census is None else result.census

    def code(result: Any) -> str:
        return (exact if isinstance(result, mi.Census) else drawn).code

    return replace(drawn, function=run, source=drawn.code, source_for=code)


def _count(settings: Settings) -> Step:
    census, provenance = census_step(settings), _provenance("counts", settings)
    if not settings["induced"]:
        census = _call("census", mi.count, settings, census.activity, induced=False)
        provenance |= {"copies": "non-induced"}
    elif settings["exact"]:
        census = _call("census", mi.count, settings, census.activity)
    arguments = [census, provenance, _listing(settings), settings["of"]]
    return Step("", exhibits.counts, arguments, activity="Drawing")


def _estimate(settings: Settings) -> Step:
    shrink = given(shrink=settings["shrink"] or None)
    provenance = _provenance("estimates", settings, **_design(settings), level=settings["level"])
    provenance |= {"shrunk": "yes"} if shrink else {}
    view = {"of": settings["of"], "level": settings["level"]}
    if not settings.whole:
        options = _declared(settings) | shrink
        estimate = _call("estimate", mi.infer, settings, "Counting the sample", **options)
        return _shown(estimate, provenance, settings, SAMPLE_LEAD, **view)
    directed = has_arcs(settings.kind) or None
    sampling = given(unit=settings.unit, directed=directed, rng=settings["rng"])
    arguments = [settings.source.step, settings.p]
    sample = Step("sample", mi.sample_edges, arguments, sampling, "Sampling")
    estimate = _call("estimate", mi.infer, settings, "Counting the sample", sample, **shrink)
    arguments = [estimate, sample, census_step(settings), provenance, _listing(settings)]
    return Step("", exhibits.trial, arguments, view, "Computing intervals")


def _plan(settings: Settings) -> Step:
    if settings.whole:
        pilot = _call("buckets", mi.infer, settings, "Counting", p=1, unit="bucket")
        pairs = _call("pairs", mi.infer, settings, "Counting", p=1, unit="pair")
        pilots = [_if_complete(pairs, pilot), pilot]
    else:
        pilot = _call("estimate", mi.infer, settings, "Counting the sample", **_declared(settings))
        pilots = [pilot]
    provenance = _provenance("rates", settings, **_design(settings, drawn=False))
    arguments = [pilot, provenance, _listing(settings), settings["relative_error"]]
    return Step("", planning.exhibit, [planning.rates_step(pilots), *arguments], {}, "Drawing")


def _study(settings: Settings) -> Step:
    options = _motifs(settings) | given(
        unit=settings.unit, runs=settings["runs"], rng=settings["rng"]
    )
    arguments = [settings.source.step, settings.p, settings["size"]]
    activity, version = "Sampling again and again", _version(settings)
    study = Step("study", mi.simulate, arguments, options, activity, version=version)
    provenance = _provenance("accuracy", settings, **_design(settings), runs=settings["runs"])
    return _shown(study, provenance, settings, of=settings["error"])


def _test(settings: Settings) -> Step:
    nulls = given(nulls=settings["nulls"], null=settings["null"])
    about = nulls | {"seed_of_the_nulls": settings["rng"]}
    if settings["null"] == "given":
        nulls, about = {"null": _null_graphs(settings)}, {"nulls": settings["null_files"]}
    options = _declared(settings) | nulls | {"rng": settings["rng"]}
    test = _call("test", mi.significance, settings, "Counting null graphs", **options)
    lead = "The counts and z-scores are the sample's. The p-values test the whole graph."
    provenance = _provenance("significance", settings, **_design(settings, drawn=False), **about)
    return _shown(test, provenance, settings, lead * (not settings.whole), of=settings["bars"])


def _null_graphs(settings: Settings) -> Step:
    """The user's own, read as the graph itself is."""
    pattern, options = settings["null_files"], dict(settings.source.step.options)
    if not (paths := sorted(glob(pattern))):
        raise mi.InputError(f"No file matches {spell('null_files')}: type a pattern such as *.csv.")
    options |= given(directed=has_arcs(settings.kind) or None)

    def read() -> list[Any]:
        return [mi.read_graph(path, **options) for path in paths]

    call = call_text("mi.read_graph", [Name("path")], options)
    code = f"from glob import glob\nnulls = [{call} for path in sorted(glob({pattern!r}))]"
    version = tuple(map(version_of, paths))
    return Step("nulls", read, activity="Reading the null graphs", source=code, version=version)


def _vertices(settings: Settings) -> Step:
    motif, top = _motif(settings), settings["top"]
    counts = _call(
        "counts", mi.vertex_counts, settings, "Counting by vertex", **_declared(settings)
    )
    code = f"ranking = motif.top_vertices(counts, {top})"
    ranking = Step("ranking", mi.Motif.top_vertices, [motif, counts, top], source=code)
    provenance = _provenance("vertices", settings, **_design(settings, drawn=False))
    lead = "The vertices are the sample's. Their counts are estimates for the whole graph."
    arguments = [ranking, motif, provenance, lead * (not settings.whole)]
    return Step("", exhibits.vertices, arguments, activity="Drawing")


def _instances(settings: Settings) -> Step:
    provenance = _provenance("instances", settings, **_design(settings, drawn=False))
    lead = (
        "These are instances in the sample. In the whole graph they have further neighbours and, "
        "unless the sample is of buckets or vertices, may have further edges."
    )
    arguments = [_motif(settings), settings.source.step, provenance, lead * (not settings.whole)]
    options = {"limit": settings["limit"]} | _motifs(settings)
    return Step("", exhibits.instances, arguments, options, "Searching")


def _compare(settings: Settings) -> Step:
    # The caller's graph goes first, before another takes its variable.
    kept = sorted(settings.kept, key=lambda each: CALLERS_GRAPH not in each.code)
    if len(kept) < 2:
        raise mi.InputError(
            "Two results or more must be ticked. To list one here, compute its counts, estimates "
            "or significance, and press “Keep to compare” below it."
        )
    results = {name: each.result for name, each in named(kept).items()}
    parts = (f"{each.code}\nkept[{name!r}] = {each.variable}" for name, each in named(kept).items())
    code = "\n".join(["kept = {}", *parts, "comparison = mi.compare(kept)"])
    code = EDITED * ("mi.read_graph(" in code or "Path(" in code) + code
    comparison = Step("comparison", mi.compare, [results], source=code, version=tuple(kept))
    view = {"of": settings["of"], "level": settings["level"]}
    if isinstance(kept[0].result, mi.Significance):
        view = {}
    first, *others = (each.provenance for each in kept)
    shared = {
        k: v for k, v in first.settings.items() if all(o.settings.get(k) == v for o in others)
    }
    shared.pop("level", None)
    graphs, motifs, about = (
        " + ".join(results),
        first.motifs,
        shared | given(level=view.get("level")),
    )
    provenance = Provenance("comparison", graphs, motifs, about, settings.described(VIEW))
    return Step("", exhibits.comparison, [comparison, provenance, _listing(settings)], view)


def _matrices(settings: Settings) -> Step:
    unit = {"unit": settings.unit}
    family = Step("family", mi.family, [settings.kind, settings["size"]], unit)
    p = given(p=settings.p if settings["numeric"] else None)
    subject = "P-inverse" if settings["inverse"] else "P"
    motifs = f"{settings.kind} {settings['size']}-node"
    provenance = Provenance(subject, "", motifs, p | unit, settings.described(VIEW))
    options = p | given(inverse=settings["inverse"] or None)
    options |= given(order=settings["order"], labels=settings["labels"])
    return Step("", exhibits.matrix, [family, provenance], options, "Writing the matrix")


def _call(
    variable: str,
    function: Callable[..., Any],
    settings: Settings,
    activity: str,
    graph: Step | None = None,
    **options: Any,
) -> Step:
    """A call of the library on the graph, for the motifs that are chosen."""
    arguments = [graph or settings.source.step, settings["size"]]
    options = _motifs(settings) | options
    return Step(variable, function, arguments, options, activity, version=_version(settings))


def _shown(
    result: Step, provenance: Provenance, settings: Settings, lead: str = "", **view: Any
) -> Step:
    arguments = [result, result.variable, provenance, _listing(settings), lead]
    activity = "Computing intervals" if "level" in view else "Drawing"
    return Step("", exhibits.table_and_chart, arguments, view, activity)


def _if_complete(step: Step, other: Step) -> Step:
    """The step, or None where the other's family is too large for it."""

    def run(result: Any, *arguments: Any, progress: Any, **options: Any) -> Any:
        if result.family.complete:
            return step.function(*arguments, progress=progress, **options)
        return None

    code = f"{step.code} if {other}.family.complete else None"
    return Step(step.variable, run, [other, *step.arguments], step.options, step.activity, code)


def _motif(settings: Settings) -> Step:
    """The chosen motif. The graph is counted first, to learn which motifs it has."""
    name, graph = settings["motif"], "graph" if settings.whole else "sample"

    def choose(census: Any) -> mi.Motif:
        if not census.counts.any():
            size = census.family.size
            raise mi.InputError(f"The {graph} has no connected subgraph of {size} nodes.")
        if name and isinstance(census, mi.Census) and not census[name]:
            raise mi.InputError(f"The {graph} has no {name}: choose another {spell('motif')}.")
        return census.family[name] if name else census.family.motifs[census.counts.nonzero()[0][-1]]

    def code(motif: mi.Motif) -> str:
        return f"motif = census.family[{motif.name!r}]"

    return Step("motif", choose, [census_step(settings)], source=f"motif {name}", source_for=code)


def _motifs(settings: Settings) -> dict[str, Any]:
    """The options that say what tells motifs apart."""
    if settings.types == Path():
        raise mi.InputError(f"Type a path under {spell('table')}, or upload the table.")
    labels = given(sign=settings["sign"], edge_types=settings["edge_types"])
    if settings.source.path:  # `read_graph` has put them in the attributes "sign" and "type"
        labels = {"edge_types": "type"} if "edge_types" in labels else {}
    column = settings["type_column"]
    types = settings.types if column == "" else (settings.types, column)
    return given(kind=settings.kind, types=types) | labels


def _version(settings: Settings) -> Any:
    """An upload's path is not in its code, so it is here."""
    table = settings.types
    return (table, version_of(table)) if isinstance(table, Path) else None


def _declared(settings: Settings) -> dict[str, Any]:
    """How the graph was sampled, if it is a sample."""
    return {} if settings.whole else {"p": settings.p, "unit": settings.unit}


def _design(settings: Settings, *, drawn: bool = True) -> dict[str, Any]:
    """The p, unit and seed of the user's sample or, if any is `drawn`, of the panel's."""
    if not settings.whole:
        return _declared(settings) | given(seed=settings.facts and settings.facts.seeds)
    return {"p": settings.p, "unit": settings.unit, "seed": settings["rng"]} if drawn else {}


def _provenance(subject: str, settings: Settings, **about: Any) -> Provenance:
    types = settings.types.name if isinstance(settings.types, Path) else settings.types
    motifs = f"{'typed ' * bool(types)}{settings.kind} {settings['size']}-node"
    about = given(types=types) | settings.described(["type_column", *READING]) | about
    return Provenance(subject, settings.source.name, motifs, about, settings.described(VIEW))


def _listing(settings: Settings) -> Listing:
    return Listing(*(settings[name] for name in LISTING))


COUNTS = Question(
    "Counts",
    "How often does each motif occur?",
    "A motif is a small connected pattern, such as a triangle. The counts are exact where that is "
    "quick, and else approximate, with intervals.",
    "Count",
    _count,
    ("induced", "of", "exact"),
    needs_whole=True,
)
ESTIMATES = Question(
    "Estimates",
    "What does a sample say of the whole graph?",
    "A motif is a small connected pattern, such as a triangle. The panel samples this graph, "
    f"estimates its motif counts from the sample alone, and shows the truth beside them. {UNITS} "
    "If you take your own sample, use buckets: they keep motifs whole.",
    "Estimate",
    _estimate,
    (*SAMPLING, "rng", "level", "of", "shrink"),
    purpose_for_a_sample="A sample loses some motifs, and may turn others into sparser ones. Its "
    "counts are corrected for that, and each gets an interval.",
)
SIGNIFICANCE = Question(
    "Significance",
    "Which motifs are commoner than by chance?",
    "The counts are compared with those of null graphs: by default, random ones with the same "
    "degrees. It takes the whole graph, or a sample of buckets or vertices.",
    "Run test",
    _test,
    ("null", "nulls", "null_files", "rng", "bars"),
)
COMPARISON = Question(
    "Compare",
    "How do my results compare?",
    "The ticked results, side by side. For graphs of different sizes, show concentrations.",
    "",
    _compare,
    ("level", "of"),
)
QUESTIONS = (
    COUNTS,
    ESTIMATES,
    Question(
        "What p?",
        "What p do I need?",
        "The fraction p that a sample must keep for each count to be as precise as you want. "
        + UNITS,
        "Plan",
        _plan,
        ("relative_error",),
    ),
    Question(
        "Accuracy",
        "How far off are the estimates at this p?",
        "The whole graph is sampled many times, and each estimate of the concentrations is "
        "compared with the truth.",
        "Run study",
        _study,
        (*SAMPLING, "rng", "runs", "error"),
        needs_whole=True,
    ),
    SIGNIFICANCE,
    Question(
        "Vertices",
        "Which vertices lie in a motif most often?",
        "Counted exactly in a whole graph, and estimated from a sample.",
        "Find vertices",
        _vertices,
        ("motif", "top"),
    ),
    Question(
        "Instances",
        "Where does a motif occur?",
        "Its first instances, drawn with their neighbours.",
        "Find instances",
        _instances,
        ("motif", "limit"),
    ),
    Question(
        "Matrices",
        "How does sampling change the motifs?",
        "The entry of P in row i and column j is the chance that motif j is sampled as motif i. "
        "Types are not told apart here.",
        "",
        _matrices,
        ("unit", "inverse", "numeric", "p", "order", "labels"),
    ),
    COMPARISON,
)
