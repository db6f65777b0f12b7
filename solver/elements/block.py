"""Elements of one shape and one law, with their state. Python handles blocks; kernels handle elements and points."""

from collections.abc import Callable
from functools import cached_property
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

from ..addresses import aligned_zeros
from ..kernels import kernel
from ..materials.law import Law
from ..results import Floats, Ints
from . import brick_lanes, in_lanes

QUAD = 8
"""The unknowns of a quadrilateral."""


@kernel
def _strains(matrix: Floats, dofs: Ints, displacement: Floats, strain: Floats) -> None:
    elements, points, components, unknowns = matrix.shape
    local = np.empty(unknowns)
    for e in range(elements):
        for k in range(unknowns):
            local[k] = displacement[dofs[e, k]]
        for p in range(points):
            for c in range(components):
                total = 0.0
                for k in range(unknowns):
                    total += matrix[e, p, c, k] * local[k]
                strain[c, e * points + p] = total


@kernel
def _forces(matrix: Floats, dofs: Ints, weights: Floats, stress: Floats, force: Floats, traffic: Floats) -> None:
    elements, points, components, unknowns = matrix.shape
    for e in range(elements):
        for k in range(unknowns):
            value = 0.0
            for p in range(points):
                for c in range(components):
                    value += weights[e, p] * stress[c, e * points + p] * matrix[e, p, c, k]
            force[dofs[e, k]] += value
            traffic[dofs[e, k]] += abs(value)


@kernel
def _corner_forces(matrix: Floats, weights: Floats, stress: Floats, rows: Ints, forces: Floats) -> None:
    _, points, components, _ = matrix.shape
    for row, e in enumerate(rows):
        for p in range(points):
            for c in range(components):
                for k in range(QUAD):
                    forces[row, k] += weights[e, p] * stress[c, e * points + p] * matrix[e, p, c, k]


@kernel
def _matrices(matrix: Floats, weights: Floats, stiffness: Floats, result: Floats) -> None:
    elements, points, components, unknowns = matrix.shape
    row, local = np.empty(unknowns), np.empty(unknowns * unknowns)
    for e in range(elements):
        local.fill(0.0)
        for p in range(points):
            for c in range(components):
                row.fill(0.0)
                for d in range(components):
                    scale = weights[e, p] * stiffness[c, d, e * points + p]
                    for k in range(unknowns):
                        row[k] += scale * matrix[e, p, d, k]
                for j in range(unknowns):
                    scale = matrix[e, p, c, j]
                    for k in range(unknowns):
                        local[j * unknowns + k] += scale * row[k]
        for k in range(len(local)):
            result[e * len(local) + k] = local[k]


def dofs_of(nodes: Ints) -> Ints:
    """Node n moves by unknown 2n along x, and 2n + 1 along y."""
    return (2 * nodes[..., None] + np.arange(2)).reshape(*nodes.shape[:-1], -1)


class Block:
    """`matrix` is (element, point, component, unknown). `region` is the part of the model that it is built with."""

    def __init__(self, *, region: str, dofs: Ints, matrix: Floats, weights: Floats, law: Law, constants: Floats):
        self.region, self.law, self.constants = region, law, constants
        self.dofs = np.ascontiguousarray(dofs)
        self._matrix, self.weights = np.ascontiguousarray(matrix), np.ascontiguousarray(weights)
        shape = law.components, weights.size
        self.strain, self.stress, self.committed_stress = (aligned_zeros(*shape) for _ in range(3))
        self.stiffness = aligned_zeros(law.components, *shape)
        self.old = aligned_zeros(law.slots, weights.size)
        self.new, self.estimate = (aligned_zeros(law.trial_slots or law.slots, weights.size) for _ in range(2))
        self.initial_stress = np.zeros(shape)
        self.after_commit: Callable[[], None] = lambda: None
        self._reads = np.arange(len(dofs))
        self.origin: Floats | None = None
        """The displacements at which a block that was built late, or whose ground has shifted, is free of strain."""
        self.turning: Callable[[Floats, Floats, Floats], None] | None = None
        """Under large displacements, it rewrites the matrix and gives the strains."""
        self.damped: Floats | None = None
        """The matrix of the strains whose rates are damped, if it is another."""
        self.sound: Callable[[], NDArray[np.bool_]] | None = None
        """Which points have not been damaged, where the law alone does not tell."""
        self._respond(wants_stiffness=True)
        self.elastic = self.stiffness.copy()

    @property
    def _in_lanes(self) -> ModuleType | None:
        """The kernels for a quadrilateral, with or without the slips of its bars, or for a brick."""
        width = self.dofs.shape[1]
        return in_lanes if QUAD <= width <= QUAD + 2 else brick_lanes if width == brick_lanes.BRICK else None

    @cached_property
    def estimated(self) -> int:
        """How many of the first slots of its estimate are read, and so kept up."""
        return self.law.estimated(self.constants) if self.law.estimated else self.law.slots * self.law.reads_estimate

    @property
    def matrix(self) -> Floats:
        return self._matrix

    def shapes(self, damping: bool = False) -> tuple[Floats, Ints]:
        """Its distinct matrices, and which of them each element has."""
        return self.damped if damping and self.damped is not None else self._matrix, np.arange(len(self.dofs))

    def share_matrices(self) -> None:
        """Congruent quadrilaterals then read one matrix, which stays in the processor's cache. They must not turn."""
        self._reads = in_lanes.first_alike(self._matrix)

    def twin(self, rows: Ints) -> "Block":
        """Of some of its elements, in their committed state."""
        points = np.arange(self.weights.size).reshape(self.weights.shape)[rows].ravel()
        dofs, matrix, weights = self.dofs[rows], self.matrix[rows], self.weights[rows]
        constants = self.constants[:, points].copy()
        twin = Block(region=self.region, dofs=dofs, matrix=matrix, weights=weights, law=self.law, constants=constants)
        twin.old[:], twin.estimate[:] = self.old[:, points], self.old[: len(self.estimate), points]
        twin.committed_stress[:], twin.elastic[:] = self.committed_stress[:, points], self.elastic[..., points]
        return twin

    def start_from(self, state: Floats) -> None:
        """Takes `state` as the committed state at zero strain."""
        self.old[:] = state
        self.estimate[:] = self.old[: len(self.estimate)]
        self._respond(wants_stiffness=True)
        self.commit()
        self.elastic, self.initial_stress = self.stiffness.copy(), self.stress.copy()

    def _respond(self, wants_stiffness: bool) -> None:
        self.law.update(
            self.strain, self.constants, self.old, self.estimate, self.new, self.stress, self.stiffness, wants_stiffness
        )

    def _strain(self, displacement: Floats, strain: Floats) -> None:
        if kernels := self._in_lanes:
            kernels.strains(self._matrix, self._reads, self.dofs, displacement, strain)
        else:
            _strains(self._matrix, self.dofs, displacement, strain)

    def strains(self, displacement: Floats) -> Floats:
        strain = np.empty_like(self.strain)
        self._strain(displacement, strain)
        return strain

    def trial(self, displacement: Floats, wants_stiffness: bool) -> None:
        since_built = displacement if self.origin is None else displacement[: len(self.origin)] - self.origin
        if self.turning:
            self.turning(since_built, self.matrix, self.strain)
        else:
            self._strain(since_built, self.strain)
        self._respond(wants_stiffness)

    def add_forces(self, stress: Floats, force: Floats, traffic: Floats) -> None:
        """`traffic` gathers the sizes of the elements' forces, which do not cancel at a node."""
        if kernels := self._in_lanes:
            stress = np.ascontiguousarray(stress)
            kernels.forces(self._matrix, self._reads, self.dofs, self.weights, stress, force, traffic)
        else:
            _forces(self._matrix, self.dofs, self.weights, stress, force, traffic)

    def corner_forces(self, rows: Ints) -> Floats:
        """Of the committed stress, on the first eight unknowns of some of its elements."""
        forces = np.zeros((len(rows), QUAD))
        _corner_forces(self.matrix, self.weights, self.committed_stress, rows, forces)
        return forces

    def write_matrices(self, stiffness: Floats, result: Floats, damping: bool = False) -> None:
        write = in_lanes.matrices if self.dofs.shape[1] == QUAD else _matrices
        write(self.damped if damping and self.damped is not None else self.matrix, self.weights, stiffness, result)

    def renew_estimate(self) -> None:
        self.estimate[: self.estimated] = self.new[: self.estimated]

    def retrial(self, wants_stiffness: bool) -> None:
        """At the same strains, with the estimate that the last trial gave."""
        self.renew_estimate()
        self._respond(wants_stiffness)

    def commit(self) -> None:
        if self.law.trial_slots:
            old = self.old
            self.law.update(self.strain, self.constants, old, self.estimate, old, self.stress, self.stiffness, False)
        else:
            self.old, self.new = self.new, self.old
        self.committed_stress[:] = self.stress
        self.revert()
        self.after_commit()

    def revert(self) -> None:
        self.estimate[: self.estimated] = self.old[: self.estimated]
