"""P and P⁻¹ as a person writes them: 3p²q and −3qp⁻³, with q = 1 − p."""

from typing import TYPE_CHECKING

import numpy as np

from minfer_ig.display.markup import LEGENDS
from minfer_ig.display.matrix import Formula, Matrix
from minfer_ig.display.rounding import LOWER, short
from minfer_ig.errors import InputError, check_choice

if TYPE_CHECKING:
    from minfer_ig.motifs.family import Family

SYMBOLS = {False: Formula("P", "<i>P</i>"), True: Formula("P^{-1}", "<i>P</i><sup>−1</sup>")}
EXPLANATIONS = {
    False: "An entry is the chance that its column's motif is seen in the sample as its row's.",
    True: "It turns the sample's counts (columns) into unbiased counts of the graph (rows).",
}


def written_matrix(family: "Family", inverse: bool, p: float | None, order: str) -> Matrix:
    """The matrix ready for typesetting: in p and q or, given p, in numbers."""
    places = _places(family, order)
    values = None if p is None else family.inverse(p) if inverse else family.matrix(p)

    def entry(i: int, j: int) -> Formula:
        if values is not None:
            return _decimal(values[i, j])
        copies, kept, whole = int(family.phi[i, j]), family._units[i], family._units[j]
        lost = whole - kept
        if inverse:
            return _product((-1) ** lost * copies, q=lost, p=-whole)
        return _product(copies, p=kept, q=lost)

    present = (family.phi if values is None else values)[np.ix_(places, places)]
    rows = [
        {column: entry(i, places[column]) for column in np.flatnonzero(row).tolist()}
        for i, row in zip(places, present, strict=True)
    ]
    condition = Formula("q = 1 - p", "<i>q</i> = 1 − <i>p</i>")
    if p is not None:
        rate = _decimal(float(p), digits=12)
        condition = Formula(f"p = {rate.latex}", f"<i>p</i> = {rate.html}")
    return Matrix(
        SYMBOLS[bool(inverse)],
        condition,
        f"of the {family._title}" + ", sampled arc by arc" * (family.unit == "arc"),
        f"{EXPLANATIONS[bool(inverse)]} {LEGENDS.get(family.kind, '')}".strip(),
        [family.motifs[place]._drawing for place in places],
        rows,
    )


def _places(family: "Family", order: str) -> list[int]:
    places = list(range(len(family)))
    if check_choice("order", order, ("family", "paper")) == "family":
        return places
    if family.motifs[0].paper_id is None:
        raise InputError(f"The paper does not number the {family._title}: use order='family'.")
    return sorted(places, key=lambda place: family.motifs[place].paper_id or 0)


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
