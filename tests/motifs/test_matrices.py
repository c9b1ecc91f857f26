from functools import cache

import numpy as np
import pytest
import sympy
from oracles import FAMILIES_AND_UNITS, all_samples, classify, matrix_of
from sympy.polys.matrices import DomainMatrix

import minfer_ig as mi

p = sympy.Symbol("p")
every_family = pytest.mark.parametrize(("kind", "size", "unit"), FAMILIES_AND_UNITS)


def test_the_3_node_matrices_are_the_papers():
    family, q = mi.family("undirected", 3), 1 - p
    assert (family.P - sympy.Matrix([[p**2, 3 * q * p**2], [0, p**3]])).expand().is_zero_matrix
    inverse = sympy.Matrix([[p**-2, -3 * q * p**-3], [0, p**-3]])
    assert (family.P_inv - inverse).expand().is_zero_matrix


@pytest.mark.slow
@every_family
def test_the_inverse_is_an_inverse_symbolically(kind, size, unit):
    family, ring = mi.family(kind, size, unit=unit), sympy.ZZ[p]

    def polynomials(matrix, factor):
        rows, polynomial = {}, cache(lambda entry: ring.from_sympy(sympy.expand(entry * factor)))
        for (i, j), entry in matrix.todok().items():
            rows.setdefault(i, {})[j] = polynomial(entry)
        return DomainMatrix(rows, matrix.shape, ring)

    product = polynomials(family.P, 1) * polynomials(family.P_inv, p**12)
    assert product.to_Matrix().todok() == {(i, i): p**12 for i in range(len(family))}


@pytest.mark.slow
@every_family
def test_each_column_holds_the_fates_of_one_motif(kind, size, unit):
    family = mi.family(kind, size, unit=unit)
    phi, chances = np.zeros((2, len(family), len(family)))
    for j, motif in enumerate(family.motifs):
        for chance, sample in all_samples(motif.graph, unit, 0.3):
            if (i := classify(matrix_of(sample), kind)) is not None:
                phi[i, j] += 1
                chances[i, j] += chance
    assert (family.phi == phi).all()
    assert (np.triu(phi) == phi).all()
    np.testing.assert_allclose(family.matrix(0.3), chances, rtol=1e-10)
    np.testing.assert_allclose(family.inverse(0.3) @ chances, np.eye(len(family)), atol=1e-7)


@pytest.mark.parametrize("rate", [0, 10, -0.1, float("nan"), "0.1", None, True])
def test_a_rate_must_be_a_probability(rate):
    with pytest.raises(ValueError, match="not a sampling probability"):
        mi.family("undirected", 3).matrix(rate)
