"""What a graph remembers of the options with which it was read or sampled."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

READING = "minfer_reading"  # the graph attribute. It is text, which any library can save


@dataclass(frozen=True)
class Reading:
    type_column: str | int | None = None  # as the user named it
    type_attribute: str | None = None  # in which the graph holds those edge types
    both_ways: Sequence[str] = ()
    has_threshold: bool = False  # on the rows that the graph has now

    @classmethod
    def from_attributes(cls, attributes: Mapping[str, Any]) -> "Reading":
        return cls(**json.loads(attributes.get(READING) or "{}"))

    def attributes(self) -> dict[str, str]:
        return {READING: "" if self == Reading() else json.dumps(asdict(self), default=int)}
