"""The rough factorisation of large meshes, against a direct solve."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from rcm.solver.dissection import dissect
from rcm.solver.fronts import Fronts, RoughFactoriser

SIZES = 9, 7, 5


def lattice(grounding):
    """Springs between neighbours and from one end to the other, and from each node to the ground."""
    positions = np.indices(SIZES).reshape(3, -1).T.astype(float)
    apart = abs(positions[:, None] - positions)
    apart[..., 0] = np.minimum(apart[..., 0], SIZES[0] - apart[..., 0])
    springs = np.triu((apart.max(axis=2) == 1) * np.random.default_rng(0).uniform(1, 2, apart.shape[:2]))
    springs += springs.T
    return sparse.csc_array(np.diag(springs.sum(axis=1) + grounding) - springs), positions


def error(solve, matrix):
    force = np.random.default_rng(1).standard_normal(matrix.shape[0])
    expected = spsolve(matrix, force)
    return np.linalg.norm(solve(force) - expected) / np.linalg.norm(expected)


@pytest.mark.parametrize("placed", ["truly", "partly", "at random", "in two pieces"])
def test_positions_do_not_change_the_answer(placed):
    matrix, positions = lattice(1.0)
    if placed == "partly":
        positions[::7] = np.nan
    elif placed == "at random":
        positions = np.random.default_rng(2).permutation(positions)
    elif placed == "in two pieces":
        matrix, positions = sparse.block_diag([matrix] * 2, format="csc"), np.concatenate([positions, positions + 20])
    lower = sparse.tril(matrix, format="csc")
    fronts = Fronts(lower, dissect(lower, positions), np.float32)
    assert fronts.factorise(lower.data) and error(fronts.solve, matrix) < 1e-5
    assert placed != "truly" or fronts.entries < 0.4 * matrix.shape[0] ** 2


@pytest.mark.parametrize(("grounding", "single"), [(1.0, True), (1e-8, False)])
def test_a_soft_matrix_is_eliminated_in_double_precision(grounding, single):
    matrix, positions = lattice(grounding)
    factorise = RoughFactoriser(lower := sparse.tril(matrix, format="csc"), positions, exact=None)
    assert error(factorise(lower.data), matrix) < 1e-4 and factorise.is_single == single


def test_an_indefinite_matrix_goes_to_the_exact_factoriser():
    matrix, positions = lattice(-3.0)
    lower = sparse.tril(matrix, format="csc")
    assert RoughFactoriser(lower, positions, lambda: lambda values: "exact")(lower.data) == "exact"
