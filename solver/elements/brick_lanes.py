"""The kernels of a `Block` whose unknowns are a brick's 24, taken as three `Lanes`. They mirror `in_lanes`."""

import numpy as np

from ..kernels import kernel
from ..lanes import WIDTH, lanes, load, one, store, total
from ..results import Floats, Ints
from .in_lanes import GATHERED

BRICK = 3 * WIDTH


@kernel
def strains(matrix: Floats, shape: Ints, dofs: Ints, displacement: Floats, strain: Floats) -> None:
    elements, (_, points, components, _) = len(dofs), matrix.shape
    local = np.empty((GATHERED, BRICK))
    for first in range(0, elements, GATHERED):
        count = min(GATHERED, elements - first)
        for i in range(count):
            for k in range(BRICK):
                local[i, k] = displacement[np.uint64(dofs[np.uint64(first + i), k])]
        for i in range(count):
            a, b, c = load(local, BRICK * i), load(local, BRICK * i + 8), load(local, BRICK * i + 16)
            at = shape[first + i] * points * components * BRICK
            for p in range((first + i) * points, (first + i + 1) * points):
                for row in range(components):
                    found = load(matrix, at) * a + load(matrix, at + 8) * b + load(matrix, at + 16) * c
                    strain[row, np.uint64(p)], at = total(found), at + BRICK


@kernel
def forces(
    matrix: Floats, shape: Ints, dofs: Ints, weights: Floats, stress: Floats, force: Floats, traffic: Floats
) -> None:
    elements, (_, points, components, _) = len(dofs), matrix.shape
    local = np.empty(BRICK)
    for e in range(elements):
        a = b = c = lanes(0.0)
        at = shape[e] * points * components * BRICK
        for p in range(e * points, (e + 1) * points):
            for row in range(components):
                carried = one(weights, p) * one(stress, row * elements * points + p)
                a, b = a + carried * load(matrix, at), b + carried * load(matrix, at + 8)
                c, at = c + carried * load(matrix, at + 16), at + BRICK
        store(local, 0, a)
        store(local, 8, b)
        store(local, 16, c)
        for k in range(BRICK):
            dof = np.uint64(dofs[e, k])
            force[dof] += local[k]
            traffic[dof] += abs(local[k])
