"""P and P⁻¹ as a person writes them: 3p²q and −3qp⁻³, with q = 1 − p."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from minfer_ig.display.matrix import Formula, Matrix
from minfer_ig.display.rounding import LOWER, short
from minfer_ig.errors import InputError, check_choice
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.messages import Option
from minfer_ig.motifs.motif import Motif, drawing_of
from minfer_ig.sampling.designs import DESIGNS

SYMBOLS = {False: Formula("P", "<i>P</i>"), True: Formula("P^{-1}", "<i>P</i><sup>−1</sup>")}
EXPLANATIONS = {
    False: "An entry is the chance that its column's motif is seen in the sample as its row's.",
    True: "It turns the sample's counts (columns) into unbiased counts of the graph (rows).",
}


def written_matrix(
    family: Any, title: str, units: Sequence[int], inverse: bool, p: float | None, order: str
) -> Matrix:
    """A family's matrix, ready for typesetting: in p and q or, at a given p, in numbers."""
    values = None if p is None else family.inverse(p) if inverse else family.matrix(p)
    indices = _indices(family.motifs, title, order)

    def entry(i: int, j: int) -> Formula:
        if values is not None:
            return _decimal(values[i, j])
        copies, kept, whole = int(family.phi[i, j]), units[i], units[j]
        lost = whole - kept
        if inverse:
            return _product((-1) ** lost * copies, q=lost, p=-whole)
        return _product(copies, p=kept, q=lost)

    present = (family.phi if values is None else values)[np.ix_(indices, indices)]
    rows = [
        {column: entry(i, indices[column]) for column in np.flatnonzero(row).tolist()}
        for i, row in zip(indices, present, strict=True)
    ]
    condition = Formula("q = 1 - p", "<i>q</i> = 1 − <i>p</i>")
    if np.count_nonzero(family.phi) == len(indices):  # nothing is ever lost, so there is no q
        condition = Formula(r"\mbox{sampling rate } p", "sampling rate <i>p</i>")
    if p is not None:
        rate = _decimal(float(p), digits=12)
        condition = Formula(f"p = {rate.latex}", f"<i>p</i> = {rate.html}")
    # A caption of the user's replaces the title, so the explanation says what the matrix rests on.
    basis = f"These are the {title}{DESIGNS[family.unit].remark or ', sampled pair by pair'}."
    legend = KINDS[family.kind].legend
    return Matrix(
        SYMBOLS[bool(inverse)],
        condition,
        f"of the {title}",
        f"{EXPLANATIONS[bool(inverse)]} {basis} {legend}".strip(),
        [drawing_of(family.motifs[index]) for index in indices],
        rows,
    )


def _indices(motifs: Sequence[Motif], title: str, order: str) -> list[int]:
    if check_choice("order", order, ("family", "paper")) == "paper" and motifs[0].paper_id is None:
        raise InputError(
            f"The paper does not number the {title}: use ", Option("order", "family"), "."
        )
    numbers = [motif.paper_id or 0 for motif in motifs] if order == "paper" else range(len(motifs))
    return np.argsort(numbers).tolist()


def _product(factor: int, **powers: int) -> Formula:
    latex = {1: "", -1: "-"}.get(factor, str(factor))
    html = latex
    for letter, power in powers.items():
        if power:
            latex += letter + f"^{{{power}}}" * (power != 1)
            html += f"<i>{letter}</i>" + f"<sup>{power}</sup>" * (power != 1)
    return Formula(latex, html.replace("-", "−"))


def _decimal(value: float, digits: int = 4) -> Formula:
    figure, _, power = short(value, digits).partition("×10")
    latex = figure.replace("−", "-").replace(",", "{,}")
    if not power:
        return Formula(latex, figure)
    power = power.translate(LOWER)
    return Formula(
        rf"{latex}{{\times}}10^{{{power}}}", f"{figure}×10<sup>{power.replace('-', '−')}</sup>"
    )
