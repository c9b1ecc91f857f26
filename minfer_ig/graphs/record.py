"""What a sample records of how it was taken."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from minfer_ig.errors import InputError, check_rate

# The graph attributes in which a sample keeps its record.
RATE, UNIT, SEEDS = "sampling_p", "sampling_unit", "sampling_seeds"


@dataclass(frozen=True)
class Record:
    """`seeds` holds each hash seed that the sample has passed, with the rate under that seed.

    `rate` is the product of those, and of the rates of any random samplings.
    """

    rate: float | None = None
    unit: str | None = None
    seeds: tuple[tuple[int, float], ...] = ()

    @classmethod
    def from_attributes(cls, attributes: Mapping[str, Any]) -> "Record":
        rate, unit = attributes.get(RATE), attributes.get(UNIT)
        return cls(
            None if rate is None else check_rate(_number(rate)),
            None if unit is None else str(unit),
            _parse_seeds(attributes.get(SEEDS) or ""),
        )

    def attributes(self) -> dict[str, Any]:
        return {RATE: self.rate, UNIT: self.unit, SEEDS: self.seed_text}

    @property
    def is_sample(self) -> bool:
        return self.rate is not None and self.rate < 1

    @property
    def is_all_by_hash(self) -> bool:
        """Whether the seeds account for the whole rate, so that the ids alone tell each fate."""
        return math.isclose(self.rate or 1.0, math.prod(p for _, p in self.seeds))

    @property
    def seed_text(self) -> str:
        """'0@0.5 7@0.1'. Text outlives a trip through GraphML or GML."""
        return " ".join(f"{seed}@{p!r}" for seed, p in self.seeds)


def _number(value: Any) -> Any:
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value


def _parse_seeds(text: Any) -> tuple[tuple[int, float], ...]:
    try:
        pairs = [entry.split("@") for entry in str(text).split()]
        return tuple(sorted((int(seed), check_rate(float(p))) for seed, p in pairs))
    except ValueError:
        raise InputError(
            f"The record of hash seeds, {text!r}, is damaged: it should read like '0@0.05'."
        ) from None
