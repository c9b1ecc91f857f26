"""Whether several files, once sampled, make one sample with one rate."""

import math
from collections.abc import Sequence

from minfer_ig.errors import InputError
from minfer_ig.graphs.record import Record
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import Findings
from minfer_ig.sampling.hashing import HashSampler


def join(files: Sequence[tuple[str, Findings]], sampler: HashSampler, options: Options) -> Findings:
    """The findings of all the named files, with the record of their sample."""
    whole = Findings()
    first_name, first = files[0]
    for name, found in files:
        found.record = _resampled(name, found, sampler, alone=len(files) == 1)
        _check_alike(first_name, first, name, found, options)
        whole.absorb(found)
    return whole


def _resampled(name: str, found: Findings, sampler: HashSampler, alone: bool) -> Record:
    earlier = found.record
    if (earlier.rate or 1.0) == 1:
        return Record().after_hashing(sampler.p, sampler.seed)
    if earlier.unit != "pair" and (earlier.unit or found.directed):
        raise InputError(
            f"{name} is not recorded as a sample of pairs, so no one rate would describe a hash "
            "sample of it: use sample_edges with the unit that it was sampled with."
        )
    if not alone and not math.isclose(earlier.rate or 1.0, math.prod(p for _, p in earlier.seeds)):
        raise InputError(
            f"{name} was sampled at random, so a pair that lies in two files had two chances: "
            "sample the original files together, or each with the same p and seed."
        )
    record = earlier.after_hashing(sampler.p, sampler.seed)
    nested = ", as samples under one seed are nested" if sampler.seed in dict(earlier.seeds) else ""
    found.notes.append(
        f"A sample at p={earlier.rate:g} was sampled again, which gave p={record.rate:g}{nested}."
    )
    return record


def _check_alike(one: str, first: Findings, other: str, found: Findings, options: Options) -> None:
    records = [[pair for pair in each.record.seeds if pair[1] < 1] for each in (first, found)]
    if records[0] != records[1]:
        raise InputError(
            f"{one} and {other} were sampled differently (as seed@p, they would end at "
            f"{first.record.seed_text!r} and {found.record.seed_text!r}), so no one rate "
            "describes both: pass the seed that they share and the smaller p, or sample the "
            "original files."
        )
    if options.directed is None and bool(first.directed) != bool(found.directed):
        raise InputError(
            f"Only one of {one} and {other} says that it is directed: pass directed=True or False."
        )
    columns_differ = first.ends and found.ends and first.ends != found.ends
    if columns_differ and not (first.ends_named and found.ends_named):
        raise InputError(
            f"{one} and {other} seem to hold the ends of their edges in different columns: "
            "give the columns' places with source= and target=."
        )
