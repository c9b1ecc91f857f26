import re

import numpy as np
import pytest
import sympy

import minfer_ig as mi


def as_python(entry):
    """'-3qp^{-3}' as '-3*q*p**(-3)'."""
    entry = entry.replace("{,}", "").replace(r"{\times}", "*")
    entry = re.sub(r"\^\{(-?\d+)\}", r"**(\1)", entry)
    return re.sub(r"(?<=[\dpq)])(?=[pq])", "*", entry)


def grid(latex):
    """The entries of a whole matrix with no labels, or of its blocks, which are numbered."""
    rows = [line.split(r" \\")[0].split(" & ") for line in latex.splitlines() if " & " in line]
    if "tabular" not in latex:
        return [[as_python(entry) for entry in row] for row in rows]
    entries = {}
    for label, *cells in rows:
        if not label:
            columns = list(map(int, cells))
            continue
        for column, cell in zip(columns, cells, strict=True):
            entries[int(label), column] = as_python(cell.strip("$"))
    indices = range(1, max(columns) + 1)
    return [[entries.get((i, j), "0") for j in indices] for i in indices]


@pytest.mark.slow
@pytest.mark.parametrize("inverse", [False, True])
@pytest.mark.parametrize(
    ("kind", "size", "unit"),
    [("undirected", 5, "pair"), ("signed", 3, "pair"), ("directed", 3, "arc")],
)
def test_the_written_entries_are_those_of_the_sympy_matrix(kind, size, unit, inverse):
    family, p = mi.family(kind, size, unit=unit), sympy.Symbol("p")
    rows = grid(family.to_latex(inverse=inverse, labels="none"))
    written = sympy.Matrix([[sympy.sympify(e, {"q": 1 - p}) for e in row] for row in rows])
    assert (written - (family.P_inv if inverse else family.P)).expand().is_zero_matrix

    rows = grid(family.to_latex(inverse=inverse, labels="none", p=0.03))
    numbers = [[float(sympy.sympify(entry)) for entry in row] for row in rows]
    np.testing.assert_allclose(numbers, np.array(written.subs(p, 0.03), float), rtol=6e-4)


def test_the_list_of_a_large_matrix_holds_every_non_zero_entry():
    family, found = mi.family("directed", 4), np.zeros((199, 199))
    for row, part in enumerate(family.to_latex(inverse=True, labels="numbers").split("Row ")[1:]):
        for column, entry in re.findall(r"\{(\d+)\\quad\$(.*)\$\}", part):
            found[row, int(column) - 1] = eval(as_python(entry), {"p": 0.3, "q": 0.7})
    assert np.count_nonzero(found) == 2142
    np.testing.assert_allclose(found, family.inverse(0.3))


def test_entries_are_factored_as_in_the_paper():
    family = mi.family("undirected", 3)
    assert "p^{-2} & -3qp^{-3}" in family.to_latex(inverse=True)
    assert "3<i>p</i><sup>2</sup><i>q</i>" in family.to_html()


def test_the_papers_order_moves_entries_with_their_labels():
    family = mi.family("directed", 3)
    order = np.argsort([motif.paper_id for motif in family.motifs])
    plain, moved = (grid(family.to_latex(labels="none", order=o)) for o in ("family", "paper"))
    assert moved == np.array(plain)[np.ix_(order, order)].tolist() != plain
    heads = re.findall(r"^ & (.*?) \\\\", family.to_latex(order="paper"), re.MULTILINE)
    labels = " & ".join(heads).split(" & ")
    assert labels == [family.names[index] for index in order]


@pytest.mark.parametrize(
    ("options", "finding"),
    [({"order": "paper"}, "does not number"), ({"labels": "x"}, "labels="), ({"p": 0}, "p=0")],
)
def test_bad_options(options, finding):
    with pytest.raises(mi.InputError, match=finding):
        mi.family("signed", 4).to_latex(**options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "size", "options"),
    [
        ("undirected", 5, {"labels": "names"}),
        ("undirected", 5, {"labels": "names", "inverse": True, "p": 0.001}),
        ("undirected", 5, {"labels": "drawings"}),
        ("undirected", 5, {"labels": "drawings", "p": 1}),
        ("undirected", 5, {"labels": "numbers", "order": "paper", "inverse": True}),
        ("undirected", 5, {"labels": "none"}),
        ("directed", 3, {"labels": "drawings", "inverse": True}),
        ("signed", 3, {}),
    ],
)
def test_a_grid_compiles_and_fits_one_page(typeset, kind, size, options):
    assert len(typeset(mi.family(kind, size).to_latex(standalone=True, **options))) == 1


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "labels"), [("signed", "names"), ("directed", "drawings")])
def test_a_list_compiles(typeset, kind, labels):
    family = mi.family(kind, 4)
    pages = typeset(family.to_latex(standalone=True, inverse=True, labels=labels))
    assert "".join(pages).count("Row") == len(family)


@pytest.mark.slow
def test_fragments_compile_with_the_packages_that_they_name(typeset):
    fragments = [
        mi.family("undirected", 5).to_latex(),
        mi.family("signed", 4).to_latex(labels="drawings"),
        mi.family("signed", 4).to_latex(labels="drawings", inverse=True),
    ]
    preamble = "\n".join(f.splitlines()[0].removeprefix("% Needs ") for f in fragments)
    body = "\n".join([*fragments, mi.family("directed", 3).motifs[5].to_latex()])
    start = rf"\documentclass{{article}}\usepackage{{amsmath}}{preamble}\begin{{document}}"
    assert "bowtie" in typeset(f"{start}\n{body}\n\\end{{document}}")[0]
