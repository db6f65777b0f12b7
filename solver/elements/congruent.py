"""A block in which congruent bricks share one matrix. A grid has few shapes, so they stay in the processor's cache."""

import numpy as np

from ..kernels import kernel
from ..materials.law import Law
from ..results import Floats, Ints
from .block import BRICK, Block

POINTS, COMPONENTS, BATCH = 8, 6, 64


@kernel
def _strains(shapes: Floats, batches: Ints, order: Ints, dofs: Ints, displacement: Floats, strain: Floats) -> None:
    local, found = np.empty((BATCH, BRICK)), np.empty((BATCH, POINTS * COMPONENTS))
    for batch in range(len(batches)):
        own = order[batches[batch, 1] : batches[batch, 2]]
        for row in range(len(own)):
            for k in range(BRICK):
                local[row, k] = displacement[np.uint64(dofs[own[row], k])]
        np.dot(local[: len(own)], shapes[batches[batch, 0]].T, found[: len(own)])
        for c in range(COMPONENTS):
            for row in range(len(own)):
                for p in range(POINTS):
                    strain[c, np.uint64(own[row] * POINTS + p)] = found[row, p * COMPONENTS + c]


@kernel
def _forces(
    shapes: Floats, batches: Ints, order: Ints, dofs: Ints, weights: Floats, stress: Floats,
    force: Floats, traffic: Floats,
) -> None:  # fmt: skip
    local, carried = np.empty((BATCH, BRICK)), np.empty((BATCH, POINTS * COMPONENTS))
    for batch in range(len(batches)):
        own = order[batches[batch, 1] : batches[batch, 2]]
        for c in range(COMPONENTS):
            for row in range(len(own)):
                e = own[row]
                for p in range(POINTS):
                    carried[row, p * COMPONENTS + c] = weights[e, p] * stress[c, np.uint64(e * POINTS + p)]
        np.dot(carried[: len(own)], shapes[batches[batch, 0]], local[: len(own)])
        for row in range(len(own)):
            for k in range(BRICK):
                dof = np.uint64(dofs[own[row], k])
                force[dof] += local[row, k]
                traffic[dof] += abs(local[row, k])


class CongruentBricks(Block):
    """`shapes` are the distinct matrices, and `shape` says which each element has. They cannot turn."""

    def __init__(
        self, *, region: str, dofs: Ints, shapes: Floats, shape: Ints, weights: Floats, law: Law, constants: Floats
    ):
        self._shape, self._order = shape, np.argsort(shape, kind="stable")
        ends = np.bincount(shape).cumsum().tolist()
        spans = enumerate(zip([0, *ends], ends, strict=False))
        self._batches = np.array(
            [(i, at, min(at + BATCH, end)) for i, (a, end) in spans for at in range(a, end, BATCH)]
        )
        super().__init__(region=region, dofs=dofs, matrix=shapes, weights=weights, law=law, constants=constants)
        self._flat = self._matrix.reshape(len(shapes), -1, BRICK)

    @property
    def matrix(self) -> Floats:
        """A copy for every element, which is large."""
        found = self._matrix[self._shape]
        found.flags.writeable = False
        return found

    def shapes(self, damping: bool = False) -> tuple[Floats, Ints]:
        return self._matrix, self._shape

    def _strain(self, displacement: Floats, strain: Floats) -> None:
        _strains(self._flat, self._batches, self._order, self.dofs, displacement, strain)

    def add_forces(self, stress: Floats, force: Floats, traffic: Floats) -> None:
        _forces(self._flat, self._batches, self._order, self.dofs, self.weights, stress, force, traffic)
