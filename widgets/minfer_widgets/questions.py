"""The questions that the panel answers, and what each asks of the library."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import minfer_ig as mi
from minfer_widgets import exhibits, planning
from minfer_widgets.controls import spell
from minfer_widgets.form import SAMPLING, Settings, has_arcs
from minfer_widgets.listing import LISTING, Listing
from minfer_widgets.provenance import Provenance
from minfer_widgets.sources import CALLERS_GRAPH, version_of
from minfer_widgets.steps import Step, given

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
    """`ask` gives the step whose value is the `Exhibit`. Its first argument is the result."""

    tab: str
    title: str
    purpose: str
    action: str  # on its button; one with no button takes no time, and follows the settings
    ask: Callable[[Settings], Step]
    controls: tuple[str, ...] = ()
    needs_whole: bool = False
    purpose_for_a_sample: str = ""  # if it differs


def count_step(settings: Settings, **options: Any) -> Step:
    return _call("census", mi.count, settings, "Counting the motifs", **options)


def _count(settings: Settings) -> Step:
    copies = {} if settings["induced"] else {"induced": False}
    census = count_step(settings, **copies)
    provenance = _provenance("counts", settings, **copies)
    return _shown(census, provenance, settings, measure=settings["of"])


def _estimate(settings: Settings) -> Step:
    shrink = given(shrink=settings["shrink"] or None)
    provenance = _provenance(
        "estimates", settings, **_design(settings), level=settings["level"], **shrink
    )
    view = {"of": settings["of"], "level": settings["level"]}
    if not settings["whole"]:
        options = _declared(settings) | shrink
        estimate = _call("estimate", mi.infer, settings, "Counting the sample", **options)
        return _shown(estimate, provenance, settings, SAMPLE_LEAD, **view)
    sampling = given(
        unit=settings["unit"], directed=has_arcs(settings["kind"]) or None, rng=settings["rng"]
    )
    arguments = [settings.source.step, settings.p]
    sample = Step("sample", mi.sample_edges, arguments, sampling, "Sampling")
    estimate = _call("estimate", mi.infer, settings, "Counting the sample", sample, **shrink)
    arguments = [estimate, sample, provenance, _listing(settings)]
    return Step(
        "", exhibits.trial, arguments, view | {"truth": count_step(settings)}, "Computing intervals"
    )


def _plan(settings: Settings) -> Step:
    if settings["whole"]:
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
    options = _motifs(settings) | {name: settings[name] for name in ("unit", "runs", "rng")}
    arguments = [settings.source.step, settings.p, settings["size"]]
    activity, version = "Sampling again and again", _version(settings)
    study = Step("study", mi.simulate, arguments, options, activity, version=version)
    provenance = _provenance("accuracy", settings, **_design(settings), runs=settings["runs"])
    return _shown(study, provenance, settings, measure=settings["error"])


def _test(settings: Settings) -> Step:
    nulls = given(nulls=settings["nulls"], null=settings["null"])
    options = _declared(settings) | nulls | {"rng": settings["rng"]}
    test = _call("test", mi.significance, settings, "Counting null graphs", **options)
    design = _design(settings, drawn=False) | nulls | {"null_seed": settings["rng"]}
    lead = "The counts and z-scores are the sample's. The p-values test the whole graph."
    provenance = _provenance("significance", settings, **design)
    return _shown(
        test, provenance, settings, lead * (not settings["whole"]), measure=settings["bars"]
    )


def _vertices(settings: Settings) -> Step:
    motif, top = _motif(settings), settings["top"]
    counts = _call(
        "counts", mi.vertex_counts, settings, "Counting by vertex", **_declared(settings)
    )
    code = f"ranking = motif.top_vertices(counts, {top})"
    ranking = Step("ranking", mi.Motif.top_vertices, [motif, counts, top], source=code)
    about = _design(settings, drawn=False) | given(motif=settings["motif"])
    lead = "The vertices are the sample's. Their counts are estimates for the whole graph."
    arguments = [_provenance("vertices", settings, **about), None, lead * (not settings["whole"])]
    return Step("", exhibits.table_and_chart, [ranking, "ranking", *arguments], {}, "Drawing")


def _instances(settings: Settings) -> Step:
    about = _design(settings, drawn=False) | given(motif=settings["motif"])
    lead = (
        "These are instances in the sample. In the whole graph they have further neighbours and, "
        "unless the sample is of buckets or vertices, may have further edges."
    )
    arguments = [
        _motif(settings),
        settings.source.step,
        _provenance("instances", settings, **about),
    ]
    options = given(limit=settings["limit"], sign=settings.sign, types=settings.types)
    return Step(
        "", exhibits.instances, [*arguments, lead * (not settings["whole"])], options, "Searching"
    )


def _compare(settings: Settings) -> Step:
    # The caller's graph goes first, before another takes its variable.
    kept = sorted(settings.kept, key=lambda each: CALLERS_GRAPH not in each.code)
    if len(kept) < 2:
        raise mi.InputError(
            "Tick two results or more. To keep another, change the data or a setting, compute it, "
            "and press “Keep to compare”."
        )
    results = {each.name: each.result for each in kept}
    code = "\n".join(["kept = {}", *(each.code for each in kept), "comparison = mi.compare(kept)"])
    comparison = Step("comparison", mi.compare, [results], source=code, version=tuple(kept))
    view = {"of": settings["of"], "level": settings["level"]}
    if isinstance(kept[0].result, mi.Significance):
        view = {}
    graphs = " + ".join(dict.fromkeys(each.provenance.graph for each in kept))
    about = given(level=view.get("level"))
    provenance = Provenance("comparison", graphs, kept[0].provenance.motifs, about)
    arguments = [comparison, "comparison", provenance, _listing(settings)]
    return Step("", exhibits.comparison, arguments, view)


def _matrices(settings: Settings) -> Step:
    unit = {"unit": settings["unit"] or "pair"}
    family = Step("family", mi.family, [settings["kind"], settings["size"]], unit)
    p = given(p=settings.p if settings["numeric"] else None)
    subject = "P-inverse" if settings["inverse"] else "P"
    provenance = Provenance(subject, "", f"{settings['kind']} {settings['size']}-node", p | unit)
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
    result: Step, provenance: Provenance, settings: Settings, lead: str = "", **options: Any
) -> Step:
    arguments = [result, result.variable, provenance, _listing(settings), lead]
    activity = "Computing intervals" if "level" in options else "Drawing"
    return Step("", exhibits.table_and_chart, arguments, options, activity)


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
    census, name = count_step(settings), settings["motif"]
    if name:
        code = f"motif = census.family[{name!r}]"
        return Step("motif", lambda census: census.family[name], [census], source=code)
    code = "motif = census.family.motifs[census.counts.nonzero()[0][-1]]"
    return Step("motif", _last_that_occurs, [census], source=code)


def _last_that_occurs(census: mi.Census) -> mi.Motif:
    if not census.counts.any():
        raise mi.InputError(f"The graph has no connected subgraph of {census.family.size} nodes.")
    return census.family.motifs[census.counts.nonzero()[0][-1]]


def _motifs(settings: Settings) -> dict[str, Any]:
    if settings.types == Path():
        raise mi.InputError(f"Type a path under {spell('table')}, or upload the table.")
    return given(kind=settings["kind"], sign=settings.sign, types=settings.types)


def _version(settings: Settings) -> Any:
    return version_of(settings.types) if isinstance(settings.types, Path) else None


def _declared(settings: Settings) -> dict[str, Any]:
    """How the graph was sampled, if it is a sample."""
    if settings["whole"]:
        return {}
    if not settings["unit"]:
        raise mi.InputError(
            f"Say under {spell('unit')} how this sample was taken: by pairs of vertices, so that "
            "mutual arcs stayed or went together, or arc by arc, as when rows of a file are "
            "sampled. A wrong guess can be wrong by orders of magnitude."
        )
    return {"p": settings.p, "unit": settings["unit"]}


def _design(settings: Settings, *, drawn: bool = True) -> dict[str, Any]:
    """The p, unit and seed of the user's sample or, if any is `drawn`, of the panel's."""
    if not settings["whole"]:
        return _declared(settings) | given(seed=settings.facts and settings.facts.seeds)
    return {"p": settings.p, "unit": settings["unit"], "seed": settings["rng"]} if drawn else {}


def _provenance(subject: str, settings: Settings, **about: Any) -> Provenance:
    types = settings.types.name if isinstance(settings.types, Path) else settings.types
    motifs = f"{'typed ' * bool(types)}{settings['kind']} {settings['size']}-node"
    return Provenance(subject, settings.source.name, motifs, given(types=types) | about)


def _listing(settings: Settings) -> Listing:
    return Listing(*(settings[name] for name in LISTING))


COUNTS = Question(
    "Exact counts",
    "What are my exact counts?",
    "A motif is a small connected pattern, such as a triangle. The first count after installing "
    "takes longer, since it compiles the counters.",
    "Count",
    _count,
    ("induced", "of"),
    needs_whole=True,
)
ESTIMATES = Question(
    "Estimates",
    "What does a sample say of the whole graph?",
    f"Your graph is sampled here, so that you can see the truth too. {UNITS} If you take your own "
    "sample, use buckets: they keep motifs whole.",
    "Estimate",
    _estimate,
    (*SAMPLING, "rng", "level", "of", "shrink"),
    purpose_for_a_sample="A sample loses some motifs, and may turn others into sparser ones. Its "
    "counts are corrected for that, and each gets an interval.",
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
        "The share p that a sample must keep for each count to be as precise as you want. " + UNITS,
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
    Question(
        "Significance",
        "Which motifs are commoner than by chance?",
        "The counts are compared with those of null graphs: random ones with the same degrees. "
        "It takes the whole graph, or a sample of buckets or vertices.",
        "Run test",
        _test,
        ("nulls", "null", "rng", "bars"),
    ),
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
        "Vertex types are not told apart here.",
        "",
        _matrices,
        (*SAMPLING, "inverse", "numeric", "order", "labels"),
    ),
    COMPARISON,
)
