"""The state of a frame at trial displacements: its points' stresses, and the force that is left unbalanced."""

from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....elements import tiles
from ....kernels import kernel_part
from ....lanes import WIDTH, lanes, load, store, total
from ....results import Floats, Ints
from ..thrusts import Thrusts, lean
from .elements import Matrices, Rows, extrapolate, forces, strains

STRAIN, STRESS, COMMITTED = range(3)
ANCHOR, FORCE, DISPLACEMENT, INTERNAL, TRAFFIC, NET = range(6)
"""Vectors over the displacements. The first two are those of a `Demand`."""


class Points(NamedTuple):
    """The first `sections` of the tiles are the members'. `spare` is room for a value at each place."""

    tiles: Ints
    sections: int
    leaning: Thrusts
    values: Floats
    stiffness: Floats
    spare: Floats
    matrices: Matrices
    rows: Rows


class Sparse(NamedTuple):
    starts: Ints
    columns: Ints
    values: Floats

    @staticmethod
    def of(matrix: sparse.csr_array) -> "Sparse":
        return Sparse(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data.astype(float))


class Equations(NamedTuple):
    """`free` and `gather` go from unknowns to displacements and back, and `restraint` is over the unknowns.

    Each row of `of_dofs` and of `of_unknowns` weighs the values of one group, for its norm. Vectors are in whole lanes.
    """

    free: Sparse
    gather: Sparse
    restraint: Sparse
    of_dofs: Floats
    of_unknowns: Floats
    vectors: Floats
    scales: Floats
    trial_scales: Floats


@kernel_part
def add_product(matrix: Sparse, vector: Floats, factor: float, result: Floats) -> None:
    starts, columns, values = matrix
    for row in range(len(starts) - 1):
        found = 0.0
        for entry in range(starts[row], starts[row + 1]):
            found += values[np.uint64(entry)] * vector[np.uint64(columns[np.uint64(entry)])]
        result[row] += factor * found


@kernel_part
def combine(result: Floats, first: Floats, factor: float, second: Floats) -> None:
    for k in range(0, len(result), WIDTH):
        store(result, k, load(first, k) + factor * load(second, k))


@kernel_part
def copy(result: Floats, values: Floats) -> None:
    for k in range(len(result)):
        result[k] = values[k]


@kernel_part
def clear(result: Floats) -> None:
    for k in range(len(result)):
        result[k] = 0.0


@kernel_part
def dot(first: Floats, second: Floats) -> float:
    found = lanes(0.0)
    for k in range(0, len(first), WIDTH):
        found += load(first, k) * load(second, k)
    return total(found)


@kernel_part
def _norm(values: Floats, weights: Floats) -> float:
    found = lanes(0.0)
    for k in range(0, len(values), WIDTH):
        value = load(values, k) * load(weights, k)
        found += value * value
    return sqrt(total(found))


@kernel_part
def evaluate(points: Points, equations: Equations, unbalanced: Floats, moved: Floats, linear: bool) -> float:
    """The residual at `DISPLACEMENT`, which is `moved` from the anchor, as `Equilibrium.evaluate` has it.

    If `linear`, the laws are not asked: the last trial's stresses are carried on by its stiffness.
    """
    vectors, strain, stress, spare = equations.vectors, points.values[STRAIN], points.values[STRESS], points.spare
    strains(points.matrices, points.rows.places, vectors[DISPLACEMENT], spare if linear else strain)
    if linear:
        for k in range(len(strain)):
            strain[k], spare[k] = spare[k], spare[k] - strain[k]
        extrapolate(points.matrices.rows, points.rows, points.stiffness, spare, stress)
    else:
        clear(stress)
        clear(points.stiffness)
        tiles.respond(points.tiles[: points.sections], strain, stress, points.stiffness)
        lean(points.leaning, stress)
        tiles.respond(points.tiles[points.sections :], strain, stress, points.stiffness)
    forces(points.matrices, points.rows, stress, spare, vectors[INTERNAL], vectors[TRAFFIC])
    combine(vectors[NET], vectors[FORCE], -1.0, vectors[INTERNAL])
    clear(unbalanced)
    add_product(equations.gather, vectors[NET], 1.0, unbalanced)
    add_product(equations.restraint, moved, -1.0, unbalanced)
    scales, largest, residual = equations.trial_scales, 0.0, 0.0
    for group in range(len(scales)):
        scales[group] = max(equations.scales[group], _norm(vectors[TRAFFIC], equations.of_dofs[group]) / 2)
        largest = max(largest, scales[group])
    for group in range(len(scales)):
        size = _norm(unbalanced, equations.of_unknowns[group]) / max(scales[group], 1.0 + 1e-4 * largest)
        residual = max(residual, size) if size < np.inf else np.inf
    return residual
