"""Several results side by side: a column for each in a table, and a lane or a line in a chart."""

from collections.abc import Mapping

from minfer_ig.display import scores
from minfer_ig.display.chart import Chart, Layer
from minfer_ig.display.estimates import Figures
from minfer_ig.display.scores import Scores
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table


def forest_table(rows: Selection, parts: Mapping[str, Figures], what: str, about: str) -> Table:
    columns = [column for name, figures in parts.items() for column in figures.columns(name)]
    if bounded := [figures for figures in parts.values() if figures.has_bounds]:
        interval = bounded[0].interval
        about += f" Where a sample supports no figure, ≤ gives the high end of the {interval}."
    return Table.of(rows, f"{what.capitalize()}s of the", about, columns)


def forest(rows: Selection, parts: Mapping[str, Figures], what: str) -> Chart:
    layers = [Layer(rows.drawings, figures.marks(), name=name) for name, figures in parts.items()]
    title = rows.chart_title(f"{what.capitalize()}s of the {rows.subject}")
    return Chart("log", title, what, layers, rows.glosses)


def profile_table(rows: Selection, parts: Mapping[str, Scores], of: str, about: str) -> Table:
    columns = scores.alias_column(rows)
    for name, part in parts.items():
        columns.append(Column(name, [scores.score(of, value) for value in part.values]))
        columns.append(Column(scores.VERDICT, scores.verdicts(part), follows=True))
    return Table.of(rows, _title(of), about, columns)


def profiles(rows: Selection, parts: Mapping[str, Scores], of: str) -> Chart:
    layers = [
        Layer(rows.drawings, scores.marks(part) + scores.off_scale(part), name=name)
        for name, part in parts.items()
    ]
    title = rows.chart_title(f"{_title(of)} {rows.subject}")
    return Chart("lines", title, scores.QUANTITIES[of], layers, rows.aliases)


def _title(of: str) -> str:
    return "z-scores of the" if of == "z" else "Significance profiles of the"
