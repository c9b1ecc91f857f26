"""Significance: counts against the null graphs, for one test or several, as tables and charts."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from minfer_ig.display import rounding
from minfer_ig.display.chart import Chart, Layer, Marks, joint_basis
from minfer_ig.display.selection import Selection
from minfer_ig.display.table import Column, Table, in_view, side_by_side
from minfer_ig.wording import counted

FALSE_DISCOVERY_RATE = 0.05
FEW_HITS = 10  # a count from fewer has a standard error of a third or more
RATIO_DAMPING = 4  # Milo et al. (2004) add this, so that a rare motif gets no large ratio
QUANTITIES = {"z": "z-score", "profile": "z-score profile", "ratio_profile": "ratio profile"}
DEFINITIONS = {
    "profile": "The z-score profile is z scaled to unit length.",
    "ratio_profile": "The ratio profile is (count − null mean) / (count + null mean + "
    f"{RATIO_DAMPING}), scaled to unit length.",
}
VERDICT = f"q < {FALSE_DISCOVERY_RATE}"
FIXED_NULL = {1: "above every null", 0: "as in every null", -1: "below every null"}


class Scores(NamedTuple):
    """One test's figures, for the rows that are shown."""

    summary: Any
    side: np.ndarray  # 1 where a count is above the null graphs' mean, -1 where below, else 0
    basis: str  # "against 200 random graphs with the same degrees"
    least_pvalue: float

    @property
    def is_exact(self) -> bool:
        return "hits" not in self.summary

    @property
    def is_significant(self) -> np.ndarray:
        return self.summary["qvalue"].to_numpy() < FALSE_DISCOVERY_RATE

    @property
    def occurs(self) -> np.ndarray:
        """In the graph, or in some null graph."""
        return ((self.summary["count"] > 0) | (self.summary["null_mean"] > 0)).to_numpy()

    def columns(self, widest: int | None) -> dict[str, Column]:
        """Every column that a table may show."""
        summary, chance = self.summary, partial(rounding.number, digits=2)
        count, drawn = partial(rounding.exact, widest=widest), {}
        if not self.is_exact:
            widest = widest or rounding.widest_in(summary["count"])
            count = partial(rounding.count, widest=widest)
            drawn["hits"] = Column.of("hits", rounding.exact, summary["hits"], follows=True)
        widest = widest or rounding.widest_in(summary[["null_mean", "null_sd"]], limit=15)
        null, least = partial(_null, widest=widest), min(self.least_pvalue * (1 + 1e-9), 0.999)
        pvalues = ["≤ " * (pvalue <= least) + chance(pvalue) for pvalue in summary["pvalue"]]
        verdicts = np.where(self.is_significant, np.where(self.side > 0, "more", "fewer"), "")
        return {
            "count": Column.of("count" if self.is_exact else "estimate", count, summary["count"]),
            **drawn,
            "null_mean": Column.of("null mean", null, summary["null_mean"], quiet=True),
            "null_sd": Column.of("null s.d.", null, summary["null_sd"], quiet=True, follows=True),
            "z": Column.of("z", partial(_score, "z"), summary["z"]),
            "pvalue": Column("p-value", pvalues, follows=True),
            "qvalue": Column.of("q-value", chance, summary["qvalue"], follows=True),
            **{
                of: Column.of(QUANTITIES[of], partial(_score, of), summary[of])
                for of in DEFINITIONS
            },
            "significant": Column(VERDICT, verdicts.tolist(), follows=True),
        }

    def marks(self, of: str) -> list[Marks]:
        values, found = self.summary[of].to_numpy(), self.is_significant
        return [
            Marks(f"significant ({VERDICT})", "significant", np.where(found, values, np.nan)),
            Marks("not significant", "not significant", np.where(found, np.nan, values)),
        ]

    def off_scale(self, of: str) -> list[Marks]:
        """A count that differs from a null that never varies has no z, and is marked at 0."""
        side = np.where(np.isnan(self.summary[of]), self.side, 0)
        return [
            Marks(f"{FIXED_NULL[way]}, so no z", meaning, np.where(side == way, 0, np.nan))
            for way, meaning in ((1, "above"), (-1, "below"))
        ]


def table(rows: Selection, scores: Scores, of: str) -> Table:
    count = ["count"] if scores.is_exact else ["count", "hits"]
    screen = [*count, "null_mean", "null_sd", of, "pvalue", "qvalue", "significant"]
    paper = [*count, "null_mean", of, "qvalue"]
    shown = in_view(rows.view, scores.columns(rows.view.widest), screen, paper)
    about = f"{joint_basis([('', scores.basis)])} {_definitions([scores], shown)}".strip()
    return Table.of(rows, "Significance of the", about, [*_aliases(rows), *shown.values()])


def chart(rows: Selection, scores: Scores, of: str) -> Chart:
    captions = [
        _score(of, value) if not math.isnan(value) else FIXED_NULL[way] if occurs else "absent"
        for value, way, occurs in zip(scores.summary[of], scores.side, scores.occurs, strict=True)
    ]
    for row, hits in enumerate(scores.summary.get("hits", ())):
        captions[row] += f" ({counted(hits, 'hit')})" * bool(hits < FEW_HITS and scores.occurs[row])
    layer = Layer(rows.drawings, scores.marks(of), captions, basis=scores.basis)
    title = rows.chart_title(f"Significance of the {rows.subject}")
    return Chart("bars", title, QUANTITIES[of], [layer], rows.aliases)


def joint_table(rows: Selection, parts: Mapping[str, Scores], of: str) -> Table:
    view = rows.view
    shown = {
        name: in_view(view, part.columns(view.widest), [of, "significant"])
        for name, part in parts.items()
    }
    sentences = [
        "The figures are z-scores." * (of == "z" and view.columns is None),
        _definitions(list(parts.values()), next(iter(shown.values()))),
        joint_basis([(name, part.basis) for name, part in parts.items()]),
    ]
    columns = [*_aliases(rows), *side_by_side(view, shown)]
    title = _joint_title(of) if view.columns is None else "Significance of the"
    return Table.of(rows, title, " ".join(filter(None, sentences)), columns)


def joint_chart(rows: Selection, parts: Mapping[str, Scores], of: str) -> Chart:
    layers = [
        Layer(rows.drawings, part.marks(of) + part.off_scale(of), name=name, basis=part.basis)
        for name, part in parts.items()
    ]
    title = rows.chart_title(f"{_joint_title(of)} {rows.subject}")
    return Chart("lines", title, QUANTITIES[of], layers, rows.aliases)


def _joint_title(of: str) -> str:
    return f"{QUANTITIES[of].replace('ratio', 'Ratio')}s of the"


def _definitions(parts: list[Scores], shown: Mapping[str, Column]) -> str:
    sentences = [sentence for of, sentence in DEFINITIONS.items() if of in shown]
    sentences += ["Hits are the draws that found the motif in the graph."] * ("hits" in shown)
    pvalues = (cell for part in parts for cell in part.columns(None)["pvalue"].cells)
    if "pvalue" in shown and any("≤" in cell for cell in pvalues):
        sentences.append("A p-value marked ≤ is the least that so many null graphs allow.")
    return " ".join(sentences)


def _aliases(rows: Selection) -> list[Column]:
    aliases = dict(rows.aliases)
    cells = [aliases.get(drawing.name, "") for drawing in rows.drawings]
    return [Column("also called", cells, words=True)] if aliases else []


def _score(of: str, value: float) -> str:
    return rounding.fixed(value, 1 if of == "z" else 2)


def _null(value: float, widest: int | None) -> str:
    """The whole part in full, since a count may differ from the mean in its last digit only."""
    if widest is not None and value >= 10**widest:
        return rounding.number(value, widest=widest)
    return rounding.fixed(value, 0 if value >= 1000 or value == 0 else 1 if value >= 1 else 3)
