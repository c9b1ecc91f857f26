"""What each of the panel's buttons asks of the library."""

from dataclasses import dataclass, field
from typing import Any

import minfer_ig as mi
from minfer_widgets.form import MOST_ROWS, Settings
from minfer_widgets.steps import Step, Variable, call_text, given

GRAPH = Variable("graph")


@dataclass(frozen=True)
class Recipe:
    """Steps, of which the last gives the result, and the options with which that is shown."""

    steps: list[Step]
    inches: float  # the height of its chart
    table: dict[str, Any] = field(default_factory=dict)
    figure: dict[str, Any] = field(default_factory=dict)
    has_intervals: bool = False  # they are computed when shown, with `progress=`

    @property
    def variable(self) -> str:
        return self.steps[-1].variable

    def code(self, reading: str) -> str:
        """The Python that gives the result and its figure, after the lines that read the graph."""
        imports = "import minfer_ig as mi" + ("\n" if reading.startswith("from") else "\n\n")
        plot = call_text(f"{self.variable}.plot", [], self.figure)
        return "\n".join([imports + reading, *(step.code for step in self.steps), plot])


def estimate(settings: Settings) -> Recipe:
    motifs = _motifs(settings)
    shown = {"of": settings.of, "level": settings.level, **_top(settings)}
    if settings.whole:
        sampling = given(unit=settings.unit, directed=settings.kind == "directed" or None)
        steps = [
            Step("truth", mi.count, [GRAPH, settings.size], motifs, "Counting the whole graph"),
            Step("sample", mi.sample_edges, [GRAPH, settings.p], sampling | {"rng": settings.seed}),
        ]
        sample, shown["truth"] = Variable("sample"), Variable("truth")
    else:
        steps, sample, motifs = [], GRAPH, motifs | _sampled(settings)
    steps.append(Step("estimate", mi.infer, [sample, settings.size], motifs, "Counting the sample"))
    return Recipe(steps, _inches(settings), shown, shown, has_intervals=True)


def study(settings: Settings, runs: int, error: str) -> Recipe:
    _need_whole(
        settings,
        "An accuracy study compares many samples with the truth, so it needs the whole graph.",
    )
    options = _motifs(settings) | given(unit=settings.unit, runs=runs, rng=settings.seed)
    arguments = [GRAPH, settings.p, settings.size]
    step = Step("study", mi.simulate, arguments, options, "Sampling again and again")
    return Recipe([step], _inches(settings), _top(settings), {"of": error, **_top(settings)})


def significance(settings: Settings, nulls: int, measure: str) -> Recipe:
    _need_whole(
        settings,
        "Significance needs the whole graph: a rewired sample is no valid null model, and makes "
        "ordinary motifs look significant.",
    )
    options = _motifs(settings) | {"nulls": nulls, "rng": settings.seed}
    step = Step("test", mi.significance, [GRAPH, settings.size], options, "Counting null graphs")
    return Recipe([step], _inches(settings), _top(settings), {"of": measure, **_top(settings)})


def vertices(settings: Settings, motif: str, top: int) -> Recipe:
    options = _motifs(settings) | ({} if settings.whole else _sampled(settings))
    family = [settings.kind, settings.size]
    steps = [
        Step("counts", mi.vertex_counts, [GRAPH, settings.size], options, "Counting by vertex"),
        Step("family", mi.family, family),
        Step("ranking", _rank, [Variable("family"), motif, Variable("counts"), top], text=_RANK),
    ]
    return Recipe(steps, 1.2 + 0.26 * top)


_RANK = "{0}.motifs[{0}.index({1})].top_vertices({2}, {3})"


def _rank(family: mi.Family, motif: str, counts: Any, top: int) -> Any:
    return family.motifs[family.index(motif)].top_vertices(counts, top)


def _motifs(settings: Settings) -> dict[str, Any]:
    return given(kind=settings.kind, sign=settings.sign)


def _sampled(settings: Settings) -> dict[str, Any]:
    if settings.kind == "directed" and settings.unit is None:
        raise mi.InputError(
            "Say under “What is kept or dropped” how this sample was taken: by pairs of vertices, "
            "so that mutual arcs stayed or went together, or arc by arc, as when rows of a file "
            "are sampled. A wrong guess can be wrong by orders of magnitude."
        )
    return given(p=settings.p, unit=settings.unit)


def _top(settings: Settings) -> dict[str, Any]:
    return {"top": settings.top} if len(settings.family) > MOST_ROWS else {}


def _inches(settings: Settings) -> float:
    return 1.5 + 0.44 * min(len(settings.family), settings.top or len(settings.family))


def _need_whole(settings: Settings, reason: str) -> None:
    if not settings.whole:
        raise mi.InputError(reason)
