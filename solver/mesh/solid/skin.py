"""The outer faces of a set of bricks."""

import numpy as np
from numpy.typing import NDArray

from ...elements import brick
from ...results import Floats, Ints


def twins(corners: Ints) -> tuple[Ints, Ints]:
    """Pairs of rows that have the same set of nodes."""
    keys = np.sort(corners, axis=1)
    order = np.lexsort(keys.T)
    repeats = (keys[order[1:]] == keys[order[:-1]]).all(axis=1)
    return order[1:][repeats], order[:-1][repeats]


def alone(corners: Ints) -> NDArray[np.bool_]:
    """Which rows have a set of nodes that no other row has."""
    found = np.ones(len(corners), dtype=bool)
    found[np.concatenate(twins(corners))] = False
    return found


def shared_faces(bricks: Ints) -> tuple[Ints, Ints]:
    """The two bricks on each inner face."""
    one, other = twins(bricks[:, brick.FACES].reshape(-1, 4))
    return one // len(brick.FACES), other // len(brick.FACES)


def outer_faces(bricks: Ints) -> tuple[Ints, Ints]:
    """The row of each, and which of that brick's corners it has (face, 4), anticlockwise from outside."""
    row, side = np.divmod(np.flatnonzero(alone(bricks[:, brick.FACES].reshape(-1, 4))), len(brick.FACES))
    return row, brick.FACES[side]


def edges_of(quads: Ints) -> Ints:
    """Four rows for each."""
    return np.stack([quads, np.roll(quads, -1, axis=1)], axis=2).reshape(-1, 2)


def areas_of(corners: Floats) -> Floats:
    """Of quadrilaterals (face, 4, 3), as outward vectors."""
    return np.asarray(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2)


def welded(nodes: Floats) -> Ints:
    """A number for each node, which those at one place share."""
    return np.unique(nodes.round(6) + 0.0, axis=0, return_inverse=True)[1].ravel()
