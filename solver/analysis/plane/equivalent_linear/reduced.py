"""The steady response at every frequency, sought among the shapes that are exact at a few."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy import sparse

from ....results import Floats

Complexes = NDArray[np.complex128]
DERIVATIVES = 3
"""Each factorisation gives the shape at its frequency, and this many of its derivatives by frequency."""
_NEW = 1e-9
"""A shape is kept if this share of it lies outside those before."""


@dataclass(frozen=True)
class Equations:
    """(stiffness + iω dashpots − ω² mass) u = loads, with a column of loads for each way of shaking."""

    stiffness: sparse.csr_array
    dashpots: sparse.csr_array
    mass: sparse.csr_array
    loads: Floats
    factorised: Callable[[float], Callable[[Any], Any]]


class Basis:
    """Orthonormal `shapes`, as columns, and the `forces` of the three matrices on them."""

    def __init__(self, equations: Equations, fastest: float) -> None:
        self.equations, self._scale = equations, fastest / 4
        self.exact_at: list[float] = []
        self.shapes: Complexes = np.empty((len(equations.loads), 0), dtype=complex)

    def enrich(self, speeds: list[float]) -> None:
        """Makes the response exact at these angular frequencies too."""
        equations = self.equations
        for speed in speeds:
            solve, found = equations.factorised(speed), []
            for load in equations.loads.T:
                before, shape = np.zeros(len(load)), solve(load.astype(complex))
                found.append(shape)
                for _ in range(DERIVATIVES):
                    force = equations.mass @ (2 * speed * shape + before) - 1j * (equations.dashpots @ shape)
                    before, shape = shape, solve(force)
                    found.append(shape)
            self._take(np.array(found).T)
        self.exact_at += speeds
        self.forces = [matrix @ self.shapes for matrix in (equations.stiffness, equations.dashpots, equations.mass)]
        self._project()

    def _take(self, shapes: Complexes) -> None:
        shapes = shapes / np.maximum(np.linalg.norm(shapes, axis=0), 1e-300)
        for least in (_NEW, 0.1):
            shapes = shapes - self.shapes @ (shapes.conj().T @ self.shapes).conj().T
            shapes, sizes, _ = scipy.linalg.qr(shapes, mode="economic", pivoting=True)
            if not (shapes := shapes[:, abs(sizes.diagonal()) > least]).size:
                return
        self.shapes = np.hstack([self.shapes, shapes])

    def _project(self) -> None:
        """Galerkin's equations, as ones of the first order in Schur's form: any frequency is then a back-substitution.

        They are written about an imaginary frequency, at which even a model that floats on dashpots is regular.
        """
        across, scale, count = self.shapes.conj().T, self._scale, self.shapes.shape[1]
        self.stiffness, dashpots, mass = (across @ force for force in self.forces)
        regular = scipy.linalg.lu_factor(self.stiffness + scale * dashpots + scale**2 * mass)
        upper = scipy.linalg.lu_solve(regular, np.hstack([-1j * (2 * scale * mass + dashpots), scale * mass]))
        self._triangle, turn = scipy.linalg.schur(
            np.vstack([upper, np.eye(count, 2 * count) / scale]), output="complex"
        )
        self._back = turn[:count]
        self._loads = self._back.conj().T @ scipy.linalg.lu_solve(regular, across @ self.equations.loads)

    @property
    def poles(self) -> Complexes:
        """Of free vibration: the angular frequency, plus i times the rate of decay."""
        return np.asarray(1 / self._triangle.diagonal() - 1j * self._scale)

    def response(self, speeds: Floats, amplitudes: Complexes) -> Complexes:
        """How much of each shape (shape, frequency) the amplitudes (way, frequency) of the loads give."""
        offsets, found = speeds + 1j * self._scale, self._loads @ amplitudes
        for row in reversed(range(len(found))):
            found[row] += offsets * (self._triangle[row, row + 1 :] @ found[row + 1 :])
            found[row] /= 1 - offsets * self._triangle[row, row]
        return np.asarray(self._back @ found)

    def unbalanced(self, speeds: Floats, amplitudes: Complexes, shares: Complexes, mix: sparse.csr_array) -> Complexes:
        """The force that a response leaves, as the rows of `mix` sum it."""
        elastic, viscous, inertial = ((mix @ force) @ shares for force in self.forces)
        loads = (mix @ self.equations.loads) @ amplitudes
        return np.asarray(loads - elastic - 1j * speeds * viscous + speeds**2 * inertial)
