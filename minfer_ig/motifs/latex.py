"""P and P⁻¹ as a person writes them: 3p²q and −3qp⁻³, with q = 1 − p."""

from dataclasses import dataclass

import numpy as np

from minfer_ig.display.matrix import Formula, Matrix
from minfer_ig.display.rounding import LOWER, short
from minfer_ig.errors import InputError, check_choice
from minfer_ig.graphs.kinds import KINDS
from minfer_ig.messages import Option
from minfer_ig.motifs.motif import Motif, drawing_of

SYMBOLS = {False: Formula("P", "<i>P</i>"), True: Formula("P^{-1}", "<i>P</i><sup>−1</sup>")}
EXPLANATIONS = {
    False: "An entry is the chance that its column's motif is seen in the sample as its row's.",
    True: "It turns the sample's counts (columns) into unbiased counts of the graph (rows).",
}


@dataclass(frozen=True)
class Terms:
    """What a family's P is made of."""

    title: str
    sampled: str  # how, as it follows the title
    motifs: tuple[Motif, ...]
    phi: np.ndarray
    units: tuple[int, ...]


def written_matrix(
    terms: Terms, inverse: bool, p: float | None, values: np.ndarray | None, order: str
) -> Matrix:
    """The matrix ready for typesetting: in p and q or, given its values at a p, in numbers."""
    indices = _indices(terms, order)

    def entry(i: int, j: int) -> Formula:
        if values is not None:
            return _decimal(values[i, j])
        copies, kept, whole = int(terms.phi[i, j]), terms.units[i], terms.units[j]
        lost = whole - kept
        if inverse:
            return _product((-1) ** lost * copies, q=lost, p=-whole)
        return _product(copies, p=kept, q=lost)

    present = (terms.phi if values is None else values)[np.ix_(indices, indices)]
    rows = [
        {column: entry(i, indices[column]) for column in np.flatnonzero(row).tolist()}
        for i, row in zip(indices, present, strict=True)
    ]
    condition = Formula("q = 1 - p", "<i>q</i> = 1 − <i>p</i>")
    if np.count_nonzero(terms.phi) == len(indices):  # nothing is ever lost, so there is no q
        condition = Formula(r"\mbox{sampling rate } p", "sampling rate <i>p</i>")
    if p is not None:
        rate = _decimal(float(p), digits=12)
        condition = Formula(f"p = {rate.latex}", f"<i>p</i> = {rate.html}")
    # A caption of the user's replaces the title, so the explanation says what the matrix rests on.
    basis = f"These are the {terms.title}{terms.sampled}."
    legend = KINDS[terms.motifs[0].kind].legend
    return Matrix(
        SYMBOLS[bool(inverse)],
        condition,
        f"of the {terms.title}",
        f"{EXPLANATIONS[bool(inverse)]} {basis} {legend}".strip(),
        [drawing_of(terms.motifs[index]) for index in indices],
        rows,
    )


def _indices(terms: Terms, order: str) -> list[int]:
    indices = list(range(len(terms.motifs)))
    if check_choice("order", order, ("family", "paper")) == "family":
        return indices
    if terms.motifs[0].paper_id is None:
        raise InputError(
            f"The paper does not number the {terms.title}: use ", Option("order", "family"), "."
        )
    return sorted(indices, key=lambda index: terms.motifs[index].paper_id or 0)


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
