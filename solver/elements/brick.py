"""The eight-node brick, with eight points, free of shear locking and of volume locking unless it is to be plain.

Strains are xx, yy, zz, and the engineering shears xy, yz and zx.
"""

from dataclasses import dataclass

import numpy as np

from ..results import Floats, Ints
from . import quad

CORNERS = np.array([[*corner, level] for level in (-1.0, 1.0) for corner in quad.CORNERS])
POINTS = CORNERS / np.sqrt(3)
PAIRS = np.array([[0, 0], [1, 1], [2, 2], [0, 1], [1, 2], [2, 0]])
"""The two axes of each strain."""
FACES = np.array([[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]])
"""The corners of the low and the high face along each of its axes, anticlockwise from outside."""


def shape(local: Floats) -> Floats:
    """The weights of the corners at local coordinates (..., 3)."""
    return np.asarray(np.prod(1 + local[..., None, :] * CORNERS, axis=-1) / 8)


def shape_slopes(local: Floats) -> Floats:
    """(..., local direction, corner)."""
    factors = 1 + local[..., None, :] * CORNERS
    return np.asarray(np.swapaxes(CORNERS * np.roll(factors, 1, -1) * np.roll(factors, 2, -1), -1, -2) / 8)


def elasticity(modulus: float, poisson: float) -> Floats:
    shear = modulus / (2 + 2 * poisson)
    matrix = np.diag([2 * shear] * 3 + [shear] * 3)
    matrix[:3, :3] += 2 * shear * poisson / (1 - 2 * poisson)
    return matrix


def _strain_matrix(gradient: Floats) -> Floats:
    matrix = np.zeros((*gradient.shape[:2], 6, 3 * gradient.shape[-1]))
    for row, (i, j) in enumerate(PAIRS):
        matrix[..., row, i::3], matrix[..., row, j::3] = gradient[..., j, :], gradient[..., i, :]
    return matrix


@dataclass(frozen=True)
class Bricks:
    """`size` (element, 3, 3) is the tensor whose value along a direction is the square of the length there.

    Congruent elements share one of the matrices `shapes`, and `shape` says which.
    """

    shapes: Floats
    shape: Ints
    volumes: Floats
    points: Floats
    size: Floats

    @property
    def matrix(self) -> Floats:
        return self.shapes[self.shape]


def _congruent(corners: Floats) -> tuple[Floats, Ints]:
    """The distinct ones, moved to the origin, and which of those each is to round-off."""
    arms = corners - corners[:, :1]
    keys = np.rint(arms.reshape(len(arms), -1) / (1e-11 * np.ptp(arms, axis=1).min())).astype(np.int64)
    _, first, which = np.unique(keys.view(f"V{keys[0].nbytes}").ravel(), return_index=True, return_inverse=True)
    return arms[first], which


def _bending(central: Floats, volumes: Floats, matrix: Floats, poisson: float) -> Floats:
    """What the bending modes add to the matrix, once they are condensed."""
    bubbles = -2 * POINTS[:, :, None] * np.eye(3)
    modes = _strain_matrix((np.linalg.det(central) / volumes)[..., None, None] * (np.linalg.inv(central) @ bubbles))
    work = (volumes[..., None, None] * (elasticity(1.0, poisson) @ modes)).reshape(-1, 48, 9).swapaxes(1, 2)
    flat, flat_modes = matrix.reshape(-1, 48, 24), modes.reshape(-1, 48, 9)
    return np.asarray(-flat_modes @ np.linalg.solve(work @ flat_modes, work @ flat)).reshape(matrix.shape)


def bricks(corners: Floats, poisson: float, mean_volume: bool, bending_modes: bool = True) -> Bricks:
    """Elements with corners (element, 8, 3). Bending modes and the mean volume are as in `quad.quads`."""
    points, (corners, which) = shape(POINTS) @ corners, _congruent(corners)
    slopes = shape_slopes(POINTS)
    jacobian = slopes @ corners[:, None]
    volumes = np.linalg.det(jacobian)
    matrix = _strain_matrix(np.linalg.inv(jacobian) @ slopes)

    central = shape_slopes(np.zeros((1, 3))) @ corners[:, None]
    if bending_modes:
        matrix += _bending(central, volumes, matrix, poisson)
    if mean_volume:
        swelling = matrix[:, :, :3].sum(axis=2)
        mean = (volumes[..., None] * swelling).sum(axis=1) / volumes.sum(axis=1)[:, None]
        matrix[:, :, :3] += ((mean[:, None] - swelling) / 3)[:, :, None]
    size = 4 * np.swapaxes(central[:, 0], -1, -2) @ central[:, 0]
    return Bricks(matrix, which, volumes[which], points, size[which])


def along(directions: Floats) -> Floats:
    """The rows (..., 6) that give the strain along unit vectors."""
    return np.asarray(directions[..., PAIRS[:, 0]] * directions[..., PAIRS[:, 1]])


def from_points(local: Floats) -> Floats:
    """The weights of the eight points' values at local coordinates."""
    return shape(local * np.sqrt(3))
