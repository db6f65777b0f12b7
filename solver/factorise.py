"""Factorises symmetric positive-definite matrices that share one pattern."""

from collections.abc import Callable
from importlib.util import find_spec

import numpy as np
from scipy import sparse

from .results import Floats, Ints

Solve = Callable[[Floats], Floats]
Factoriser = Callable[[Floats], Solve]
"""Takes the values of the lower triangle, in the pattern's order. Raises RuntimeError at a pivot of zero."""


def pattern_of(matrix: sparse.csc_array | sparse.csr_array) -> tuple[Ints, Ints]:
    """Its starts and its indices, as kernels take them."""
    return np.asarray(matrix.indptr, dtype=np.int64), np.asarray(matrix.indices, dtype=np.int64)


def with_rslab(lower: sparse.csc_array) -> Factoriser:
    import rslab

    # One thread solves sooner if the tree is not cut up for several.
    symbolic = rslab.analyze(lower, path="ldlt", threads=1, solve_leaf_subtrees=1)
    return lambda values: symbolic.factor(values).solve


def with_superlu(lower: sparse.csc_array) -> Factoriser:
    from scipy.sparse.linalg import splu

    def factorise(values: Floats) -> Solve:
        triangle = sparse.csc_array((values, lower.indices, lower.indptr), shape=lower.shape)
        whole = (triangle + sparse.tril(triangle, k=-1).T).tocsc()
        solve: Solve = splu(
            whole, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        ).solve
        return solve

    return factorise


def factoriser(lower: sparse.csc_array) -> Factoriser:
    if lower.shape[0] == 0:
        return lambda values: np.copy
    return with_rslab(lower) if find_spec("rslab") else with_superlu(lower)
