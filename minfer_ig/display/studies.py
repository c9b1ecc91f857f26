"""An accuracy study: the errors of both estimators, against the Cramér-Rao bound."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Table
from minfer_ig.wording import counted

QUANTITIES = {
    "nrmse": "NRMSE: RMSE over the true concentration",
    "rmse": "RMSE of the concentration",
}


def table(
    rows: Selection, summary: Any, p: float, runs: int, level: float, notes: Sequence[str]
) -> Table:
    error = partial(rounding.number, digits=2)
    default, unbiased, bound = _errors(summary, "nrmse")
    columns = [
        rows.column("true concentration", rounding.percent, summary["truth"].to_numpy()),
        rows.column("NRMSE", error, default),
        rows.column("NRMSE, unbiased", error, unbiased),
        rows.column("bound", error, bound, quiet=True),
    ]
    if "coverage" in summary:
        heading = f"{100 * level:.10g}% coverage"
        columns.append(rows.column(heading, rounding.percent, summary["coverage"].to_numpy()))
    about = (
        f"Over {counted(runs, 'sample')} at p = {p:g}. NRMSE is the root mean square error over "
        "the truth. The bound (Cramér-Rao) applies to the unbiased estimate alone."
    )
    return rows.table("Accuracy for the", about, columns, notes)


def chart(ax: Any, rows: Selection, summary: Any, of: str, p: float, runs: int) -> Any:
    from minfer_ig.display.charts import Marks, log_chart

    default, unbiased, bound = map(rows.floats, _errors(summary, of))
    series = [
        Marks("default estimate", "dot", default),
        Marks("unbiased estimate", "halo", unbiased),
        Marks("Cramér-Rao bound", "bar", bound),
    ]
    title = rows.chart_title(f"Errors of {counted(runs, 'sample')} at p = {p:g}")
    return log_chart(ax, rows.drawings, series, title, QUANTITIES[of])


def _errors(summary: Any, of: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    bound = summary["root_crlb"]
    if of == "nrmse":
        bound = bound / summary["truth"].where(summary["truth"] > 0)
    return summary[of].to_numpy(), summary[f"{of}_unbiased"].to_numpy(), bound.to_numpy()
