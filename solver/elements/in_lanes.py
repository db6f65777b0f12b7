"""The kernels of a `Block` whose first eight unknowns, a quadrilateral's, are taken as one `Lanes`.

`shape` says which of the matrices each element reads.
"""

import numpy as np

from ..kernels import kernel
from ..lanes import WIDTH, lanes, load, one, pick, store, total
from ..results import Floats, Ints

GATHERED = 32
"""The displacements of so many elements are gathered at once. To read one's straight back would stall the processor."""


def first_alike(matrix: Floats) -> Ints:
    """For each element, the first whose matrix is the same to twelve digits."""
    rounded = np.rint(matrix * (1e12 / abs(matrix).max())).astype(np.int64)
    firsts: dict[bytes, int] = {}
    return np.array([firsts.setdefault(each.tobytes(), index) for index, each in enumerate(rounded)])


@kernel
def strains(matrix: Floats, shape: Ints, dofs: Ints, displacement: Floats, strain: Floats) -> None:
    elements, (_, points, components, unknowns) = len(dofs), matrix.shape
    local = np.empty((GATHERED, WIDTH))
    for first in range(0, elements, GATHERED):
        count = min(GATHERED, elements - first)
        for i in range(count):
            for k in range(WIDTH):
                local[i, k] = displacement[np.uint64(dofs[np.uint64(first + i), k])]
        for i in range(count):
            moved, at = load(local, WIDTH * i), shape[first + i] * points * components * unknowns
            for p in range((first + i) * points, (first + i + 1) * points):
                for c in range(components):
                    strain[c, np.uint64(p)] = total(load(matrix, at) * moved)
                    at += unknowns
    for e in range(elements if unknowns > WIDTH else 0):
        for k in range(WIDTH, unknowns):
            further = displacement[np.uint64(dofs[e, k])]
            for c in range(components):
                for p in range(points):
                    strain[c, np.uint64(e * points + p)] += matrix[shape[e], p, c, k] * further


@kernel
def forces(
    matrix: Floats, shape: Ints, dofs: Ints, weights: Floats, stress: Floats, force: Floats, traffic: Floats
) -> None:
    elements, (_, points, components, unknowns) = len(dofs), matrix.shape
    for e in range(elements):
        own, at = lanes(0.0), shape[e] * points * components * unknowns
        for p in range(e * points, (e + 1) * points):
            at_point = lanes(0.0)
            for c in range(components):
                at_point += one(stress, c * elements * points + p) * load(matrix, at)
                at += unknowns
            own += one(weights, p) * at_point
        for k in range(WIDTH):
            dof = np.uint64(dofs[e, k])
            force[dof] += pick(own, k)
            traffic[dof] += abs(pick(own, k))
        for k in range(WIDTH, unknowns):
            value, dof = 0.0, np.uint64(dofs[e, k])
            for c in range(components):
                for p in range(points):
                    value += weights[e, p] * stress[c, np.uint64(e * points + p)] * matrix[shape[e], p, c, k]
            force[dof] += value
            traffic[dof] += abs(value)


@kernel
def matrices(matrix: Floats, weights: Floats, stiffness: Floats, result: Floats) -> None:
    """For eight unknowns and no more."""
    elements, points, components, _ = matrix.shape
    for e in range(elements):
        k0 = k1 = k2 = k3 = k4 = k5 = k6 = k7 = lanes(0.0)
        for p in range(e * points, (e + 1) * points):
            for c in range(components):
                row, at = lanes(0.0), WIDTH * (p * components + c)
                for d in range(components):
                    row += stiffness[c, d, np.uint64(p)] * load(matrix, WIDTH * (p * components + d))
                row *= one(weights, p)
                k0, k1 = k0 + one(matrix, at) * row, k1 + one(matrix, at + 1) * row
                k2, k3 = k2 + one(matrix, at + 2) * row, k3 + one(matrix, at + 3) * row
                k4, k5 = k4 + one(matrix, at + 4) * row, k5 + one(matrix, at + 5) * row
                k6, k7 = k6 + one(matrix, at + 6) * row, k7 + one(matrix, at + 7) * row
        for k, row in enumerate((k0, k1, k2, k3, k4, k5, k6, k7)):
            store(result, WIDTH * (WIDTH * e + k), row)
