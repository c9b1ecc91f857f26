"""What p do I need? The rate at which each motif's count has a given error, for each unit."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import minfer_ig as mi
from minfer_widgets import charts, markup
from minfer_widgets.controls import ERRORS
from minfer_widgets.exhibits import Exhibit
from minfer_widgets.listing import Listing
from minfer_widgets.provenance import Provenance, as_csv, defused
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

        def report(share: float, done: int = done) -> None:
            progress((done + share) / len(usable))

        for error in ERRORS:  # the first does the work
            needed[pilot.family.unit, error] = pilot.rate_for(error, progress=report)
    return pd.DataFrame(needed, usable[0].family.names)


def exhibit(
    rates: Any, pilot: mi.Estimate, provenance: Provenance, listing: Listing, error: float
) -> Exhibit:
    """`pilot` says which motifs occur, and which of its sample's figures can be trusted."""
    indices = [index for index in listing.indices(pilot) if pilot.counts[index] > 0]
    if not indices:
        raise mi.InputError("None of these motifs was found, so there is nothing to plan for.")
    listed, units = rates.iloc[indices], list(rates.columns.unique(0))
    rows = [
        (
            pilot.family.motifs[index].to_svg(34),
            [
                rates.index[index],
                *(written_rate(unit, rates[unit, error].iloc[index]) for unit in units),
            ],
        )
        for index in indices
    ]
    table = markup.table(["motif", *(f"p for {UNITS[unit].plural}" for unit in units)], rows)
    picture, pdf = charts.render(lambda ax: _draw(ax, listed, error), provenance)
    needs = (f"{written_rate(u, listed[u, error].max())} for {UNITS[u].plural}" for u in units)
    verdict = (
        f"For a standard error of {error:.0%} in the count of every motif listed, p must be at "
        f"least {', or '.join(needs)}."
    )
    guessed = [rates.index[index] for index in indices if not pilot.supported[index]]
    doubts = [f"The sample is too thin for {', '.join(guessed)}: those rates are guesses."]
    html = (
        markup.cautions([*pilot.warnings, *doubts * bool(guessed)])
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
    files = {"csv": provenance.stamp(csv), "pdf": pdf}
    return Exhibit(rates, provenance, html, files, "rates", pilot)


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
    """Rounded up to a rate that the unit allows."""
    if UNITS[unit].has_buckets:
        buckets = int(1 / rate + 1e-9)
        return f"{1 / buckets:.2g} (1/{buckets:,})" if buckets > 1 else "1 (every edge)"
    step = 10 ** (np.floor(np.log10(rate)) - 1)
    rate = np.ceil(rate / step - 1e-9) * step
    return f"{rate:.2g}" if rate < 1 else "1 (every edge)"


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
