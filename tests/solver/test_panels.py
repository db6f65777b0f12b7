"""The factorisation in panels, against dense linear algebra."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from rcm.solver.factorise import with_superlu
from rcm.solver.panels import Panels


def scattered(size, density):
    """With a low density it falls into many separate pieces."""
    random = np.random.default_rng(size)
    root = random.normal(size=(size, size)) * (random.random((size, size)) < density)
    return root @ root.T + np.eye(size)


def grid(side):
    line = 2 * np.eye(side) - np.eye(side, k=1) - np.eye(side, k=-1)
    return np.kron(np.kron(line, np.eye(side)) + np.kron(np.eye(side), line), [[2.0, 1.0], [1.0, 2.0]])


def refused():
    raise AssertionError("a positive-definite matrix went to the exact factoriser")


@pytest.mark.parametrize(
    "matrix",
    [scattered(1, 1), scattered(9, 1), scattered(40, 0), scattered(200, 0.005), scattered(300, 0.02), grid(14)],
)
def test_it_solves_new_values_in_one_pattern(matrix):
    lower, force = sparse.csc_array(np.tril(matrix)), np.random.default_rng(0).normal(size=len(matrix))
    factorise = Panels(lower, refused)
    for scale in (1, 4e10):
        assert scale * factorise(scale * lower.data)(force) == approx(np.linalg.solve(matrix, force), rel=1e-8)


def test_a_matrix_that_is_not_definite_goes_to_the_exact_factoriser():
    matrix = grid(5)
    matrix[20, 20] = -30
    lower, force = sparse.csc_array(np.tril(matrix)), np.ones(len(matrix))
    assert Panels(lower, lambda: with_superlu(lower))(lower.data)(force) == approx(np.linalg.solve(matrix, force))
