"""Settle how a sample was taken, from its record and from what the caller says."""

import math

import numpy as np

from minfer_ig.errors import InputError
from minfer_ig.graphs.edges import Edges
from minfer_ig.graphs.kinds import Kind
from minfer_ig.graphs.record import RATE
from minfer_ig.messages import Option, WarningNote
from minfer_ig.sampling.designs import IF_VERTICES, Design, PairDesign, design_named, design_of
from minfer_ig.sampling.hashing import hash_vertices

Z_THRESHOLD = 5.0  # standard errors: a false alarm in millions of samples


def settle_design(edges: Edges, kind: Kind, p: float | None, unit: str | None) -> Design:
    """Neither the rate nor the unit is ever guessed."""
    recorded = edges.record.rate
    if p is recorded is None:
        raise InputError(
            "This graph records no sampling rate: pass ",
            Option("p"),
            ", the probability with which each edge, or each vertex, was kept (for 10%, ",
            Option("p", 0.1),
            "). For a whole graph, use count.",
        )
    unit = _unit(edges.record.unit, unit, edges.directed or kind.directed)
    design = design_of(unit, recorded or p)
    if p is not None and not math.isclose(design.at(p).p, design.p, rel_tol=1e-9):
        raise InputError(
            Option("p", p),
            f" was given, but the sample records p={recorded}: leave out ",
            Option("p"),
            f", or, if the record is wrong, correct it: in a graph it is {RATE!r}, and in a "
            "sample file the line '# p:'.",
        )
    design.check_kind(kind)
    check_threshold(edges, design)
    return design


def check_threshold(edges: Edges, design: Design) -> None:
    if design.counts_repeats and design.p < 1 and edges.reading.has_threshold:
        raise InputError(
            "A sample of events holds only a part of each edge's weight, so a threshold on it "
            "drops heavy edges too, and hides the light ones from which the unseen are estimated: "
            "read it without ",
            *(Option("min_weight"), ", or sample the whole log by buckets with that threshold."),
        )


def copies_notes(edges: Edges, design: Design, has_copies: bool) -> tuple[str, ...]:
    """The warning for a sample, made elsewhere, whose repeated rows may each have had a chance."""
    return design.notes_on_repeats() if has_copies and edges.record.unit is None else ()


def added_rows_notes(edges: Edges, design: Design) -> tuple[str, ...]:
    """The warning, if the recorded hash keeps only some rows, but more than chance would have it.

    Where it keeps no more than that, the vertices were renamed, which does estimates no harm.
    """
    rows = edges.source != edges.target
    source, target = edges.source[rows], edges.target[rows]
    for seed, p in edges.record.seeds if design.can_hash and len(source) else ():
        hashes = hash_vertices(edges, seed)
        kept = np.mean(design.at(p).keeps_hashed(hashes[source], hashes[target]))
        if p + Z_THRESHOLD * math.sqrt(p * (1 - p) / len(source)) < kept < 1:
            finding = (
                f"{1 - kept:.2%} of the sample's edges are not among those that its hash keeps. "
                "If edges were added, or two samples joined, no one rate describes it and the "
                "estimates are too high"
            )
            remedy = ": sample the original data together, with one seed."
            return (WarningNote(finding, remedy, in_print=f"{finding}."),)
    return ()


def _unit(recorded: str | None, given: str | None, directed: bool) -> str:
    if given is not None and recorded not in (None, design_named(given).unit):
        raise InputError(
            Option("unit", given),
            " was given, but the sample records ",
            Option("unit", recorded),
            ": leave out ",
            Option("unit"),
            ".",
        )
    if given is recorded is None and directed:
        raise InputError(
            "This directed sample does not record how it was taken: pass ",
            Option("unit", "pair"),
            " if the two arcs between a pair of vertices were kept or dropped together, or ",
            Option("unit", "arc"),
            " if each arc had its own chance, as when the rows of a file are sampled.",
            *IF_VERTICES,
        )
    return given or recorded or PairDesign.unit
