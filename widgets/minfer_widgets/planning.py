"""What p do I need? The rate at which each motif's count has a given error, for each unit."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import minfer_ig as mi
from minfer_ig.display.spreadsheet import defused
from minfer_widgets import charts, markup
from minfer_widgets.controls import ERRORS
from minfer_widgets.exhibits import THREE_DIGITS, Exhibit
from minfer_widgets.listing import Listing
from minfer_widgets.provenance import Provenance, as_csv
from minfer_widgets.steps import Progress, Step
from minfer_widgets.units import UNITS

ERROR_TICKS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)


def rates_step(pilots: Sequence[Step]) -> Step:
    """A table of rates from some estimates, of which one may be None."""
    code = (
        "import pandas as pd\n"
        f"pilots = [pilot for pilot in {list(pilots)} if pilot is not None]\n"
        f"errors = {list(ERRORS)}\n"
        "needed = {(x.family.unit, error): x.rate_for(error) for x in pilots for error in errors}\n"
        "rates = pd.DataFrame(needed, pilots[0].family.names)"
    )
    return Step("rates", _rates, pilots, activity="Planning", source=code)


def _rates(*pilots: mi.Estimate | None, progress: Progress) -> Any:
    import pandas as pd

    usable = [pilot for pilot in pilots if pilot is not None]
    needed = {}
    for done, pilot in enumerate(usable):

        def report(fraction: float, done: int = done) -> None:
            progress((done + fraction) / len(usable))

        for error in ERRORS:  # the first does the work
            needed[pilot.family.unit, error] = pilot.rate_for(error, progress=report)
    return pd.DataFrame(needed, usable[0].family.names)


def exhibit(
    rates: Any, pilot: mi.Estimate, provenance: Provenance, listing: Listing, error: float
) -> Exhibit:
    """`pilot` says which motifs occur, and which of its sample's figures can be trusted."""
    indices = replace(listing, occurring=True).indices(pilot) if pilot.counts.any() else []
    if not (indices := [index for index in indices if pilot.counts[index] > 0]):
        raise mi.InputError("None of these motifs was found, so there is nothing to plan for.")
    found, listed = rates[pilot.counts > 0], rates.iloc[indices]
    units = list(rates.columns.unique(0))
    cells = [[written_rate(unit, rate) for rate in listed[unit, error]] for unit in units]
    drawings = [pilot.family.motifs[index].to_svg(34) for index in indices]
    rows = zip(drawings, zip(listed.index, *cells, strict=True), strict=True)
    table = markup.table(["motif", *(f"p for {UNITS[unit].plural}" for unit in units)], rows)
    picture, pdf = charts.render(lambda ax: _draw(ax, listed, error), provenance)

    def needs(motifs: Any) -> str:
        each = (f"{written_rate(u, motifs[u, error].max())} for {UNITS[u].plural}" for u in units)
        return ", or ".join(each)

    verdict = (
        f"For a standard error of {error:.0%} in the count of every motif that was found, p must "
        f"be at least {needs(found)}. {listing.remark(len(listed), len(found))}"
    )
    if len(listed) < len(found):
        verdict += f" Those listed need {needs(listed)}."
    guessed = [rates.index[index] for index in indices if not pilot.supported[index]]
    thin = [f"The sample is too thin for {', '.join(guessed)}: those rates are guesses."]
    html = (
        markup.cautions([*pilot.warnings, *thin * bool(guessed)])
        + markup.paragraph(verdict)
        + markup.remark(_scope(pilot, units))
        + markup.beside(table, picture)
    )
    long_form = [
        [defused(name), unit, each, rate]
        for (unit, each), column in listed.items()
        for name, rate in column.items()
    ]
    csv = as_csv([["motif", "planned_unit", "relative_error", "needed_p"], *long_form])
    files = {".csv": provenance.stamp(csv), ".pdf": pdf}
    code = f"listed = rates.loc[{list(listed.index)}].xs({error}, axis=1, level=1)\n"
    code += f"print(listed.to_string({THREE_DIGITS}))"
    # Only a whole graph can be sampled anew.
    hardest = {unit: listed[unit, error].max() for unit in units if pilot.p == 1}
    trials = {unit: _typed_rate(unit, rate) for unit, rate in hardest.items() if rate < 1}
    return Exhibit(rates, provenance, html, files, code, pilot, trials)


def _scope(pilot: mi.Estimate, units: Sequence[str]) -> str:
    if pilot.p < 1:
        return (
            f"A sample can plan only for its own unit, here {UNITS[units[0]].plural}: it does "
            "not show what another would keep. With the whole graph, pairs and buckets are "
            "compared. Motifs that the sample lacks are left out."
        )
    advice = (
        "Buckets gain most for dense motifs and in large graphs. Their p must be 1/2, 1/3, 1/4 "
        "and so on."
        if len(units) > 1
        else "A sample of pairs cannot estimate so large a family."
    )
    return f"{advice} Motifs that the graph lacks are left out."


def written_rate(unit: str, rate: float) -> str:
    if rate == 1:
        return "1 (every edge)"
    return f"{rate:.3g}" + f" ({_typed_rate(unit, rate)})" * UNITS[unit].has_buckets


def _typed_rate(unit: str, rate: float) -> str:
    """The library's rates for buckets are each 1/B already."""
    return f"1/{round(1 / rate)}" if UNITS[unit].has_buckets else f"{rate:.3g}"


def _draw(ax: Any, rates: Any, error: float) -> None:
    least = 0.1
    for unit in rates.columns.unique(0):
        style = {"color": UNITS[unit].colour, "linewidth": 1.6, "markersize": 3.5}
        curves = {"hardest motif": ("o-", rates[unit].max())}
        if len(rates) > 2:
            curves["median motif"] = ("o--", rates[unit].quantile(0.5, interpolation="higher"))
        for name, (dashes, curve) in curves.items():
            # Rates are rounded up to those that the unit allows: each stands at its least error.
            curve = curve[curve < 1].drop_duplicates()
            ax.plot(curve, curve.index, dashes, label=f"{UNITS[unit].plural}, {name}", **style)
            least = min([least, *curve])
    ax.axhline(error, color="0.5", linewidth=0.8, linestyle=":")
    ax.set(xscale="log", yscale="log", xlabel="p (log scale)", ylabel="standard error of the count")
    ax.set_yticks(ERROR_TICKS, [f"{each:.0%}" for each in ERROR_TICKS])
    ax.set(xlim=(least / 1.2, 1.05), ylim=(ERRORS[0] / 1.2, ERRORS[-1] * 1.2))
    ax.xaxis.get_major_locator().set_params(subs=(1, 2, 5) if least > 0.003 else (1,))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.tick_params(which="minor", left=False, labelleft=False, labelbottom=False)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color="0.5", alpha=0.25, linewidth=0.6)
    ax.set_title("Error against p", loc="left", fontsize="medium", fontweight="bold")
    ax.figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize="small")
