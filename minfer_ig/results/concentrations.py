"""Concentrations: each motif's fraction of all the connected subgraphs."""

import numpy as np

from minfer_ig.messages import Message
from minfer_ig.motifs.family import Family


def concentrations_of(counts: np.ndarray) -> np.ndarray:
    """Counts over their sum, or NaN where that is zero."""
    total = counts.sum()
    return (counts / total).astype(float) if total else np.full(len(counts), np.nan)


def empty_notes(family: Family, counts: np.ndarray) -> list[str]:
    """Why the concentrations are NaN, if they are."""
    if counts.any():
        return []
    none = f"No connected subgraph of {family.size} vertices was found"
    return [Message(f"{none}, so the concentrations (0 out of 0) are NaN.", in_print=f"{none}.")]
