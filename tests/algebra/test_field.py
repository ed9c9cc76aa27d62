import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.algebra import linalg
from ldrn_lab.algebra.field import arithmetic

from ..oracles import rank

ORDERS = [2, 3, 4, 5, 8, 9, 25, 27, 256, 65521, 65536]


@pytest.mark.parametrize("order", ORDERS)
def test_arithmetic_agrees_with_galois(order):
    ours, F = arithmetic(order), lab.GF(order)
    a, b = np.random.default_rng(order).integers(order, size=(2, 6, 6))
    nonzero = np.maximum(b, 1)
    assert np.array_equal(ours.add(a, b), F(a) + F(b))
    assert np.array_equal(ours.subtract(a, b), F(a) - F(b))
    assert np.array_equal(ours.multiply(a, b), F(a) * F(b))
    assert np.array_equal(ours.divide(a, nonzero), F(a) / F(nonzero))
    assert np.array_equal(ours.matmul(a, b), F(a) @ F(b))


@pytest.mark.parametrize("order", [2, 3, 4, 9])
def test_elimination_agrees_with_galois(order):
    ours, F = arithmetic(order), lab.GF(order)
    stack = np.random.default_rng(0).integers(order, size=(30, 3, 3))
    for matrix, inverse, det, basis in zip(
        stack, *linalg.invert(ours, stack), linalg.echelon(ours, stack), strict=True
    ):
        assert det == np.linalg.det(F(matrix))
        assert linalg.rank(ours, matrix) == rank(F, matrix)
        assert np.array_equal(basis[basis.any(axis=1)], F(matrix).row_reduce()[: rank(F, matrix)])
        assert not det or np.array_equal(inverse, np.linalg.inv(F(matrix)))


def test_long_sums_do_not_overflow():
    full = np.full((1, 4001), 65520)
    assert arithmetic(65521).matmul(full, full.T).tolist() == [[4001]]


@pytest.mark.parametrize("order", [0, 1, 6, 2.5, "2", 2**21])
def test_bad_orders(order):
    with pytest.raises(lab.InputError, match="order"):
        lab.GF(order)
