"""Which graph and settings a result came from, as its files and their names say it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

LONGEST_NAME = 60


@dataclass(frozen=True)
class Provenance:
    subject: str  # "estimates"
    graph: str
    motifs: str  # "directed 3-node"
    settings: dict[str, Any]  # p, unit, seed, level and the like: those that apply

    @property
    def stem(self) -> str:
        """The name of a file: estimates_edges.csv_directed-3-node_p-0.3_unit-arc_level-0.95."""
        parts = [self.subject, self.graph, self.motifs, *self._phrases("-")]
        words = (re.sub(r"[^\w.+]+", "-", part)[:LONGEST_NAME].strip("-") for part in parts)
        return "_".join(filter(None, words))

    @property
    def sentence(self) -> str:
        return f"From {', '.join([self.graph, *self._phrases(' = ')])}."

    @property
    def name(self) -> str:
        """What tells the result from others in a comparison, which has its own level."""
        phrases = (phrase for phrase in self._phrases(" ") if not phrase.startswith("level"))
        return ", ".join([self.graph, *phrases])

    def stamp(self, table: str) -> bytes:
        """The CSV with a further column for the graph and for each setting."""
        header, *rows = csv.reader(io.StringIO(table, newline=""))
        added = {"graph": defused(self.graph), **self.settings}
        added = {name: value for name, value in added.items() if name not in header}
        return as_csv([[*header, *added], *([*row, *added.values()] for row in rows)]).encode()

    def _phrases(self, link: str) -> list[str]:
        return [
            f"{name}{link}{value:.4g}" if isinstance(value, float) else f"{name}{link}{value}"
            for name, value in self.settings.items()
        ]


def as_csv(rows: Iterable[Sequence[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def defused(name: Any) -> str:
    """A user's name for something, which no spreadsheet will run as a formula."""
    text = str(name)
    is_harmless = re.fullmatch(r"[+-]+|[+-]?\d+(\.\d+)?", text)
    return f"'{text}" if re.match(r"[\t\r]|\s*[=+\-@＝＋－＠]", text) and not is_harmless else text
