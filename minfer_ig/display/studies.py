"""An accuracy study: the errors of both estimators, against the Cramér-Rao bound."""

from functools import partial
from typing import Any

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table

QUANTITIES = {"nrmse": "NRMSE of the concentration", "rmse": "RMSE of the concentration"}


def table(rows: Selection, summary: Any, source: str, level: float) -> Table:
    """`source` names the samples: "100 pair samples at p = 0.1"."""
    error = partial(rounding.number, digits=2)
    default, unbiased, bound = _errors(summary, "nrmse")
    columns = [
        Column.of("true concentration", rounding.percent, summary["truth"]),
        Column.of("NRMSE", error, default),
        Column.of("NRMSE, unbiased", error, unbiased),
        Column.of("bound", error, bound, quiet=True, follows=True),
    ]
    if "coverage" in summary:
        heading = f"{100 * level:.10g}% coverage"
        columns.append(Column.of(heading, rounding.percent, summary["coverage"]))
    about = (
        f"Over {source}. NRMSE is the root mean square error over the truth. "
        "The bound (Cramér-Rao) applies to the unbiased estimate alone."
    )
    return Table.of(rows, "Accuracy for the", about, columns)


def chart(rows: Selection, summary: Any, of: str, source: str) -> Chart:
    default, unbiased, bound = _errors(summary, of)
    series = [
        Marks("default estimate", "estimate", default),
        Marks("unbiased estimate", "unbiased", unbiased),
        Marks("Cramér-Rao bound", "lower bound", bound),
    ]
    title = rows.chart_title(f"Errors of {source}")
    return Chart("log", title, QUANTITIES[of], [Layer(rows.drawings, series)])


def _errors(summary: Any, of: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    bound = summary["root_crlb"]
    if of == "nrmse":
        bound = bound / summary["truth"].where(summary["truth"] > 0)
    return summary[of].to_numpy(), summary[f"{of}_unbiased"].to_numpy(), bound.to_numpy()
