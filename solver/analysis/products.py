"""The small sums of every iteration. Through numpy and scipy, the calls would cost more than the arithmetic."""

from math import sqrt

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..kernels import kernel, summing_kernel
from ..results import Floats, Ints


@kernel
def _times(starts: NDArray[np.uint32], columns: NDArray[np.uint32], values: Floats, vector: Floats) -> Floats:
    result = np.empty(len(starts) - 1)
    for row in range(len(result)):
        total = 0.0
        for entry in range(starts[row], starts[row + 1]):
            total += values[np.uint32(entry)] * vector[columns[np.uint32(entry)]]
        result[row] = total
    return result


class Product:
    """A sparse matrix, as a function of a vector."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        self._arrays = matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data.astype(float)

    def __call__(self, vector: Floats) -> Floats:
        return _times(*self._arrays, vector)


@kernel
def _symmetric_times(starts: NDArray[np.uint32], rows: NDArray[np.uint32], values: Floats, vector: Floats) -> Floats:
    result = np.zeros(len(vector))
    for column in range(len(vector)):
        total, own = 0.0, vector[column]
        for entry in range(starts[column], starts[column + 1]):
            row, value = rows[np.uint32(entry)], values[np.uint32(entry)]
            total += value * vector[row]
            result[row] += value * own
        result[column] += total
    return result


class SymmetricProduct:
    """As `Product`, of a matrix that is `half` plus its transpose. It has half as much to read."""

    def __init__(self, half: sparse.csc_array) -> None:
        self._arrays = half.indptr.astype(np.uint32), half.indices.astype(np.uint32), half.data

    def __call__(self, vector: Floats) -> Floats:
        return _symmetric_times(*self._arrays, vector)


@summing_kernel
def dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for i in range(len(first)):
        total += first[i] * second[i]
    return total


@summing_kernel
def add_scaled(total: Floats, scale: float, vector: Floats) -> None:
    for i in range(len(total)):
        total[i] += scale * vector[i]


@summing_kernel
def _norm(values: Floats, groups: Ints, group: int) -> float:
    total = 0.0
    for i in range(len(values)):
        square = values[i] * values[i]
        total += square if groups[i] == group else 0.0
    return sqrt(total)


@kernel
def norms(values: Floats, groups: Ints, count: int) -> Floats:
    """The 2-norm of the values in each of `count` groups."""
    found = np.empty(count)
    for group in range(count):
        found[group] = _norm(values, groups, group)
    return found
