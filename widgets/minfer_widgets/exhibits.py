"""What the panel shows for an answer: a table and a chart, and the files that save them."""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from string import ascii_lowercase
from typing import Any

import minfer_ig as mi
from minfer_ig.display.spreadsheet import defused
from minfer_widgets import charts, markup
from minfer_widgets.controls import spell
from minfer_widgets.listing import Listing
from minfer_widgets.provenance import Provenance, as_csv
from minfer_widgets.settings import has_arcs
from minfer_widgets.sources import edge_count
from minfer_widgets.steps import Name, Progress, accepted, call_text

MOST_ROWS_CHARTED = 100
SCENES_A_ROW = 3
SCENE, LINE = 210, 18  # the heights of an instance and of an id below it, in pixels
THREE_DIGITS = "float_format='{:,.3g}'.format"


@dataclass(frozen=True)
class Exhibit:
    result: Any  # for the next cell; None if there is nothing new to give it
    provenance: Provenance
    html: str
    files: dict[str, bytes]  # by their endings
    code: str  # the Python that follows the steps
    motifs: Any = None  # the result whose motifs are listed, if any
    trials: dict[str, str] = field(default_factory=dict)  # a p to try, as typed, for some units


def table_and_chart(
    result: Any,
    name: str,
    provenance: Provenance,
    listing: Listing | None = None,
    lead: str = "",
    *,
    progress: Progress,
    **view: Any,
) -> Exhibit:
    """A result of the library. Its table, chart and files each get what they take of the `view`."""
    rows = len(listing.indices(result)) if listing else 0
    if listing:
        view |= listing.options(result)
        lead += f" {listing.remark(rows, len(result.family))}"

    def call(method: Any, *arguments: Any, **options: Any) -> Any:
        return method(*arguments, **accepted(method, view | {"progress": progress}), **options)

    def code(method: Any) -> str:
        named = view | ({"truth": Name("census")} if "truth" in view else {})
        return call_text(f"{name}.{method.__name__}", [], accepted(method, named))

    table, notes = call(result.to_html), [provenance.sentence, *result.notes]
    files = {
        ".csv": provenance.stamp(call(result.to_csv)),
        ".tex": call(result.to_latex, notes=notes, standalone=True).encode(),
    }
    pictures = ""
    if rows > MOST_ROWS_CHARTED:
        lead += f" A chart is drawn for up to {MOST_ROWS_CHARTED} motifs."
    else:
        # Where a long name wraps, the table's rows are taller than the chart's.
        pictures, files[".pdf"] = charts.render(
            partial(call, result.plot), provenance, needs_names='class="name"' in table
        )
    html = markup.remark(lead.strip()) + markup.beside(markup.tidied(table), pictures)
    python = f"print({code(result.to_string)})\n{code(result.plot) * bool(pictures)}"
    return Exhibit(result, provenance, html, files, python, result)


def counts(
    census: Any, provenance: Provenance, listing: Listing, of: str, *, progress: Progress
) -> Exhibit:
    lead = ""
    if isinstance(census, mi.Approximation):
        provenance |= {"approximated_from_draws": census.draws}
        lead = (
            "Exact counts would be slow, so these are approximate, from random draws of subgraphs. "
            f"For exact ones, tick {spell('exact')}."
        )
    return table_and_chart(census, "census", provenance, listing, lead, progress=progress, of=of)


def trial(
    estimate: mi.Estimate,
    sample: Any,
    census: Any,
    provenance: Provenance,
    listing: Listing,
    *,
    progress: Progress,
    **view: Any,
) -> Exhibit:
    """An estimate from a sample that the panel took itself."""
    kept = edge_count(sample, arcs=has_arcs(estimate.family.kind))
    lead = (
        f"The panel took a sample, which kept {kept:,} of the edges. “In sample” and "
        "the notes count that sample; "
    )
    if isinstance(census, mi.Census):
        lead, view["truth"] = lead + "“estimate” and “truth” count the whole graph.", census
    else:
        lead += "the truth would be slow to count, and is left out. “Counts” approximates it."
    return table_and_chart(
        estimate, "estimate", provenance, listing, lead, progress=progress, **view
    )


def vertices(
    ranking: Any, motif: mi.Motif, provenance: Provenance, lead: str, *, progress: Progress
) -> Exhibit:
    provenance |= {"motif": motif.name}
    return table_and_chart(ranking, "ranking", provenance, None, lead, progress=progress)


def comparison(
    result: mi.Comparison,
    provenance: Provenance,
    listing: Listing,
    *,
    progress: Progress,
    **view: Any,
) -> Exhibit:
    """Under two counts or estimates stands their ratio. `view` is empty for significances."""
    exhibit = table_and_chart(result, "comparison", provenance, listing, progress=progress, **view)
    if len(result.results) != 2 or not view:
        return exhibit
    (a, b), indices = result.results, listing.indices(result)
    ratios = result.ratio(a, b, **view, progress=progress).iloc[indices]
    headings = ["motif", "ratio", f"{view['level']:.0%} interval", "verdict"]
    rows = (
        (result.family.motifs[index].to_svg(34), [motif, *_ratio_cells(*figures)])
        for index, (motif, *figures) in zip(indices, ratios.itertuples(), strict=True)
    )
    about = (
        f"The {view['of']} of “{a}” over those of “{b}”. They differ where the interval leaves "
        "out 1. Samples of one graph need different seeds for this."
    )
    html = markup.heading("Do they really differ?", about) + markup.table(headings, rows)
    figures = ([defused(motif), *figures] for motif, *figures in ratios.itertuples())
    fraction = {"of": view["of"], "numerator": a, "denominator": b}
    csv = (provenance | fraction).stamp(as_csv([["motif", *ratios.columns], *figures]))
    code = (
        f"{exhibit.code}\nratios = {call_text('comparison.ratio', [a, b], view)}\n"
        f"print(ratios.loc[{list(ratios.index)}].to_string({THREE_DIGITS}))"
    )
    files = exhibit.files | {"_ratios.csv": csv}
    return replace(exhibit, html=exhibit.html + html, files=files, code=code)


def _ratio_cells(ratio: float, low: float, high: float) -> list[str]:
    def written(value: float) -> str:
        rounded = float(f"{value:.3g}")
        return f"{rounded:,g}".replace("inf", "∞").replace("nan", "none")

    if math.isnan(ratio) and not low < high:
        return ["none", "", "found in neither"]
    verdict = "higher" if low > 1 else "lower" if high < 1 else "cannot tell"
    if low == math.inf:
        return ["∞", "", "found only in the first"]
    if low == high:
        return [written(ratio), "exact", "equal" if ratio == 1 else verdict]
    return [written(ratio), f"{written(low)} – {written(high)}", verdict]


def instances(
    motif: mi.Motif, graph: Any, provenance: Provenance, lead: str, **options: Any
) -> Exhibit:
    found = list(mi.instances(graph, motif, **options))
    if not found:
        raise mi.InputError(f"The graph has no {motif.name}: choose another {spell('motif')}.")
    provenance |= {"motif": motif.name}
    headings = ["instance", *(f"vertex {letter}" for letter in ascii_lowercase[: motif.size])]
    rows = [(number, *vertices) for number, vertices in enumerate(found, 1)]
    # Long ids stand below each drawing, a line each, and are left out where they have no room.
    has_long_ids = any(len(str(vertex)) > 4 for vertices in found for vertex in vertices)
    height = (SCENE + LINE * motif.size * has_long_ids) * math.ceil(len(found) / SCENES_A_ROW)
    picture, pdf = charts.render(
        lambda ax: mi.plot_instances(graph, motif, ax=ax, **options), provenance, height=height + 60
    )
    table = markup.table(headings, (("", row) for row in rows))
    html = markup.remark(lead) + markup.beside(table, picture)
    csv = provenance.stamp(as_csv([headings, *(list(map(defused, row)) for row in rows)]))
    arguments = [Name("graph"), Name("motif")], options
    code = f"found = list({call_text('mi.instances', *arguments)})\n"
    code += (
        "for number, vertices in enumerate(found, 1):\n    print(number, *vertices, sep='\\t')\n"
    )
    code += call_text("mi.plot_instances", *arguments)
    return Exhibit(found, provenance, html, {".csv": csv, ".pdf": pdf}, code)


def matrix(family: mi.Family, provenance: Provenance, labels: str, **options: Any) -> Exhibit:
    typeset: dict[str, Any] = options | {"labels": labels}
    html = family.to_html(**options) + markup.folded("LaTeX to paste", family.to_latex(**typeset))
    files = {".tex": family.to_latex(standalone=True, **typeset).encode()}
    code = f"print({call_text('family.to_latex', [], typeset)})"
    return Exhibit(None, provenance, html, files, code)
