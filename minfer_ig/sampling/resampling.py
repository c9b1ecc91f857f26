"""What a sample of a sample records, and when several samples make one.

A record has one unit and one rate. Whatever they could not describe is refused.
"""

import math
from collections.abc import Sequence
from typing import Any

from minfer_ig.errors import InputError
from minfer_ig.graphs.record import SEEDS, UNIT, Record
from minfer_ig.messages import Option
from minfer_ig.sampling.designs import Design, PairDesign, design_named, hashed_units
from minfer_ig.sampling.sampler import HashSampler, design_for

# So small since the test takes rows that share a vertex as independent.
P_THRESHOLD = 1e-30


def check_same_unit(name: str, earlier: Record, directed: bool | None, design: Design) -> None:
    """Refuse to sample a sample by another unit. `name` starts the sentence."""
    unit = earlier.unit or (None if directed else PairDesign.unit)
    if not earlier.is_sample or unit == design.unit:
        return
    if unit is None:
        raise InputError(
            f"{name} is already a sample of unrecorded units, so no rate would describe a sample "
            f"of it: set graph[{UNIT!r}] to the unit that it was sampled with."
        )
    raise InputError(
        f"{name} is already a sample of {design_named(unit).plural}, and no one rate would "
        f"describe a sample of its {design.plural}: sample it with ",
        "" if unit in hashed_units() else "sample_edges and ",
        Option("unit", unit),
        ", or sample the original graph.",
    )


def record_after(earlier: Record, design: Design, seed: int | None) -> Record:
    """The record of a further sample: by hash under `seed`, or else at random.

    Independent samplings multiply their rates. Those under one seed are not independent.
    """
    if not earlier.is_sample:
        earlier = Record()
    rate, seeds = design.at(earlier.rate or 1.0).p, dict(earlier.seeds)
    if seed is None:
        rate *= design.p
    else:
        before = seeds.get(seed, 1.0)
        seeds[seed] = design.after_same_seed(before)
        if seeds[seed] != before:
            rate = rate / before * seeds[seed]
    return Record(design.at(rate).p, design.unit, tuple(sorted(seeds.items())))


def check_rows(record: Record, source: Any, target: Any, seed: int, ignore_case: bool) -> None:
    """Hold some rows of a sample against its record, before they are sampled under `seed`."""
    unit, seeds = record.unit or PairDesign.unit, _thinning_seeds(record)
    if record.rate is None or not record.is_sample or unit not in hashed_units():
        return

    def all_pass(seed: int, p: float) -> bool:
        return bool(HashSampler(p, seed=seed, unit=unit).keep(source, target).all())

    unaltered = all(all_pass(*entry) for entry in seeds)
    if ignore_case and not (unaltered and record.is_all_by_hash):
        raise InputError(
            "it is already a sample, and merging its ids now would bias it: sample the original "
            "files with ",
            Option("ignore_case", True),
            ".",
        )
    if not unaltered:
        raise InputError(
            f"it records a hash sample (as seed@p, {record.seed_text!r}), but holds edges that "
            "this does not keep: its ids or rows were changed. Use sample_edges, which draws at "
            "random."
        )
    unrecorded = min(record.rate / math.prod(p for _, p in seeds), 1.0)
    can_tell = seed not in dict(seeds) and unrecorded ** len(source) < P_THRESHOLD
    if can_tell and all_pass(seed, unrecorded):
        raise InputError(
            f"its rows have been through the hash with seed {seed} before, which its record does "
            "not say, so the two rates would not multiply: pass another seed, such as ",
            Option("seed", seed ^ 1),
            f", or add '{seed}@{unrecorded!r}' to the sample's {SEEDS!r}.",
        )


def common_rate(records: Sequence[Record], sampler: HashSampler) -> float:
    """The rate at which to join files: their lowest under this seed, if halving leads to it."""
    rates = [p for record in records for seed, p in record.seeds if seed == sampler.seed and p < 1]
    if len(records) < 2 or len({math.frexp(p)[0] for p in rates}) != 1:
        return sampler.p
    return design_for(sampler).after_same_seed(min(rates))


def check_joinable(records: Sequence[tuple[str, Record]]) -> None:
    """Refuse to join named samples of one unit, unless an edge had the same fate in them all."""
    first_name, first = records[0]
    for name, record in records:
        if len(records) > 1 and not record.is_all_by_hash:
            raise InputError(
                f"{name} was sampled at random, so its edges did not have the fate that they had "
                "in the other files: sample the original files together, or each with the same p "
                "and seed."
            )
        if _thinning_seeds(record) != _thinning_seeds(first):
            raise InputError(
                f"{first_name} and {name} were sampled differently (as seed@p, they would end at "
                f"{first.seed_text!r} and {record.seed_text!r}), so no one rate describes both: "
                "pass the seed that they share and a p that both lead to, or sample the original "
                "files."
            )


def _thinning_seeds(record: Record) -> list[tuple[int, float]]:
    return [(seed, p) for seed, p in record.seeds if p < 1]
