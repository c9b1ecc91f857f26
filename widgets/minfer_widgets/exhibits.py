"""What the panel shows for an answer: a table and a chart, and the files that save them."""

import math
from dataclasses import dataclass, replace
from typing import Any

import minfer_ig as mi
from minfer_widgets import charts, markup
from minfer_widgets.listing import Listing
from minfer_widgets.provenance import Provenance, as_csv, defused
from minfer_widgets.steps import Progress, call_text

MOST_ROWS_CHARTED = 100


@dataclass(frozen=True)
class Exhibit:
    result: Any  # for the next cell; None if there is nothing new to give it
    provenance: Provenance
    html: str
    files: dict[str, bytes]  # by their endings
    code: str  # the Python that follows the steps
    motifs: Any = None  # the result whose motifs are listed, if any


def table_and_chart(
    result: Any,
    name: str,
    provenance: Provenance,
    listing: Listing | None = None,
    lead: str = "",
    *,
    measure: str = "",
    progress: Progress,
    **options: Any,
) -> Exhibit:
    """A result of the library. `options` go to its table and chart, `measure` to the chart."""
    listed = listing.options(result) if listing else {}
    options |= listed
    plotted = options | ({"of": measure} if measure else {})
    has_intervals = "level" in options  # they are computed for the motifs that are shown
    table = result.to_html(**options, **{"progress": progress} if has_intervals else {})
    files = {
        "csv": provenance.stamp(result.to_csv(**options if has_intervals else {})),
        "tex": result.to_latex(
            **options, notes=[provenance.sentence, *result.notes], standalone=True
        ).encode(),
    }
    if "motifs" in listed and len(listed["motifs"]) < len(result.family):
        lead += f" {len(listed['motifs']):,} of the {len(result.family):,} motifs are listed."
    pictures = ""
    if listing and len(listing.indices(result)) > MOST_ROWS_CHARTED:
        lead += f" A chart is drawn for up to {MOST_ROWS_CHARTED} motifs."
    else:
        pictures, files["pdf"] = charts.render(lambda ax: result.plot(ax, **plotted), provenance)
    html = markup.remark(lead.strip()) + markup.beside(markup.without_echoes(table), pictures)
    written = {key: _Name("census") if key == "truth" else value for key, value in plotted.items()}
    return Exhibit(result, provenance, html, files, call_text(f"{name}.plot", [], written), result)


def trial(
    estimate: mi.Estimate,
    sample: Any,
    provenance: Provenance,
    listing: Listing,
    *,
    progress: Progress,
    **options: Any,
) -> Exhibit:
    """An estimate from a sample that the panel took itself."""
    lead = (
        f"The panel took a sample, which kept {sample.ecount():,} of the edges. “In sample” and "
        "the notes count that sample; “estimate” and “truth” count the whole graph."
    )
    return table_and_chart(
        estimate, "estimate", provenance, listing, lead, progress=progress, **options
    )


def comparison(
    result: mi.Comparison,
    name: str,
    provenance: Provenance,
    listing: Listing,
    *,
    progress: Progress,
    **view: Any,
) -> Exhibit:
    """Under two counts or estimates stands their ratio. `view` is empty for significances."""
    exhibit = table_and_chart(result, name, provenance, listing, progress=progress, **view)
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
    code = f"{exhibit.code}\nratios = {call_text(f'{name}.ratio', [a, b], view)}"
    return replace(exhibit, html=exhibit.html + html, code=code)


def _ratio_cells(ratio: float, low: float, high: float) -> list[str]:
    def written(value: float) -> str:
        rounded = float(f"{value:.3g}")
        return f"{rounded:,g}".replace("inf", "∞").replace("nan", "none")

    if math.isnan(ratio) and not low < high:
        return ["none", "", "found in neither"]
    verdict = "higher" if low > 1 else "lower" if high < 1 else "cannot tell"
    if low == high:
        return [written(ratio), "exact", "equal" if ratio == 1 else verdict]
    return [written(ratio), f"{written(low)} – {written(high)}", verdict]


def instances(
    motif: mi.Motif, graph: Any, provenance: Provenance, lead: str, limit: int, **options: Any
) -> Exhibit:
    found = list(mi.instances(graph, motif, limit=limit, **options))
    if not found:
        raise mi.InputError(f"The graph has no {motif.name}: choose another motif.")
    headings = ["instance", *(f"vertex {index + 1}" for index in range(motif.size))]
    rows = [(number, *vertices) for number, vertices in enumerate(found, 1)]
    picture, pdf = charts.render(
        lambda ax: mi.plot_instances(graph, motif, limit=limit, ax=ax, **options),
        provenance,
        height=460,
    )
    table = markup.table(headings, (("", row) for row in rows))
    html = markup.remark(lead) + markup.beside(table, picture)
    csv = provenance.stamp(as_csv([headings, *(list(map(defused, row)) for row in rows)]))
    arguments = [_Name("graph"), _Name("motif")], {"limit": limit, **options}
    code = f"found = list({call_text('mi.instances', *arguments)})\n"
    code += call_text("mi.plot_instances", *arguments)
    return Exhibit(found, provenance, html, {"csv": csv, "pdf": pdf}, code)


def matrix(family: mi.Family, provenance: Provenance, labels: str, **options: Any) -> Exhibit:
    typeset: dict[str, Any] = options | {"labels": labels}
    html = family.to_html(**options) + markup.folded("LaTeX to paste", family.to_latex(**typeset))
    files = {"tex": family.to_latex(standalone=True, **typeset).encode()}
    code = f"print({call_text('family.to_latex', [], typeset)})"
    return Exhibit(None, provenance, html, files, code)


class _Name(str):
    """A variable of the Python that is shown."""

    __repr__ = str.__str__
