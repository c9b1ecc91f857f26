"""Settle how a sample was taken: its rate and its unit."""

import math
from dataclasses import replace

from minfer_ig.counting.job import Job
from minfer_ig.errors import InputError, check_choice, check_rate, warn
from minfer_ig.graphs.labels import UNITS
from minfer_ig.motifs.family import family

COPIES_WARNING = (
    "The sample lists some edges more than once. If the copies were sampled one by one, such a "
    "pair survives more often than p, and the estimates are too high: merge the repeats before "
    "sampling, or sample by pair with HashSampler."
)


def as_sample(job: Job, p: float | None, unit: str | None) -> tuple[Job, float]:
    """The job with the family of its unit, and its rate. Neither is ever guessed."""
    rate = _rate(job.edges.rate, p)
    job = replace(job, family=family(job.family.kind, job.family.size, unit=_unit(job, unit)))
    if job.has_copies and job.edges.unit is None and rate < 1:
        warn(COPIES_WARNING)
        job = replace(job, notes=(*job.notes, COPIES_WARNING))
    return job, rate


def _rate(recorded: float | None, given: float | None) -> float:
    if given is None:
        if recorded is None:
            raise InputError(
                "This graph records no sampling rate: pass p=, the probability with which each "
                "edge was kept (for 10%, p=0.1). For a whole graph, use count."
            )
        return recorded
    rate = check_rate(given)
    if recorded is not None and not math.isclose(rate, recorded, rel_tol=1e-9):
        raise InputError(
            f"p={given} was given, but the sample records p={recorded}: leave p out, or, if the "
            "record is wrong, correct the graph's 'sampling_p' attribute."
        )
    return rate


def _unit(job: Job, given: str | None) -> str:
    recorded = job.edges.unit
    if given is not None:
        check_choice("unit", given, UNITS)
        if recorded not in (None, given):
            raise InputError(
                f"unit={given!r} was given, but the sample records unit={recorded!r}: "
                "leave unit out."
            )
    unit = given or recorded
    if unit is None and (job.edges.directed or job.family.kind == "directed"):
        raise InputError(
            "This directed sample does not record how it was taken: pass unit='pair' if the two "
            "arcs between a pair of vertices were kept or dropped together, or unit='arc' if "
            "each arc had its own chance, as when the rows of a file are sampled."
        )
    if unit == "arc" and job.family.kind != "directed":
        raise InputError(
            f"A sample of single arcs cannot give {job.family.kind} motifs, since its mutual "
            "pairs survived more often than the others: use kind='directed', or sample by pair."
        )
    return unit or "pair"
