"""Which graph and settings a result came from, as its files and their names say it."""

import csv
import io
import re
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from minfer_ig.display.spreadsheet import defused

LONGEST_PART, LONGEST_STEM = 60, 200  # file systems allow a name 255 bytes


@dataclass(frozen=True)
class Provenance:
    subject: str  # "estimates"
    graph: str
    motifs: str  # "directed 3-node"
    settings: dict[str, Any]  # p, unit, seed, level and the like: those that apply
    view: dict[str, Any] = field(default_factory=dict)  # which of the figures are shown

    def __or__(self, settings: dict[str, Any]) -> "Provenance":
        return replace(self, settings=self.settings | settings)

    @property
    def stem(self) -> str:
        """The name of a file: estimates_edges.csv_directed-3-node_p-0.3_unit-arc_level-0.95."""
        parts = [self.subject, self.graph, self.motifs, *_phrases(self.settings | self.view, "-")]
        words = [re.sub(r"[^\w.+-]+", "-", part) for part in parts if part]
        stem = "_".join(word[:LONGEST_PART].lstrip("-") for word in words).encode()
        if len(stem) > LONGEST_STEM or max(map(len, words)) > LONGEST_PART:
            stem = b"%s_%08x" % (stem[:LONGEST_STEM], zlib.crc32("".join(parts).encode()))
        return stem.decode(errors="ignore")

    @property
    def sentence(self) -> str:
        return f"From {', '.join([self.graph, *_phrases(self.settings, ' = ')])}."

    @property
    def details(self) -> list[str]:
        """What may tell the result from others in a comparison, which has its own level."""
        return [each for each in _phrases(self.settings, " ") if not each.startswith("level")]

    def stamp(self, table: str) -> bytes:
        """The CSV with a further column for the graph and for each setting."""
        header, *rows = csv.reader(io.StringIO(table, newline=""))
        added = {"graph": self.graph, **self.settings}
        added = {name: defused(value) for name, value in added.items() if name not in header}
        return as_csv([[*header, *added], *([*row, *added.values()] for row in rows)]).encode()


def _phrases(settings: dict[str, Any], link: str) -> list[str]:
    return [
        f"{name.replace('_', ' ')}{link}{value:{'.4g' * isinstance(value, float)}}"
        for name, value in settings.items()
    ]


def as_csv(rows: Iterable[Sequence[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()
