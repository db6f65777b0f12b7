"""A face of a member, laid flat, and the reading of values at spots on it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ...elements import quad
from ...results import Floats, Ints
from .skin import alone, edges_of

_CHUNK = 1000


@dataclass(frozen=True)
class Face:
    """The bare quadrilaterals of one face of a member, and their corners in its plane."""

    quads: Ints
    corners: Floats
    near: float

    def find(self, spots: Floats) -> tuple[NDArray[np.bool_], Ints, Floats]:
        """Whether each spot is on it, and if so the nodes around that and their weights."""
        (left, bottom), (right, top) = self.corners.min(axis=1).T - self.near, self.corners.max(axis=1).T + self.near
        on, nodes, weights = np.zeros(len(spots), bool), np.zeros((len(spots), 4), np.int64), np.zeros((len(spots), 4))
        for start in range(0, len(spots), _CHUNK):
            x, y = spots[start : start + _CHUNK].T[..., None]
            spot, near = np.nonzero((left <= x) & (x <= right) & (bottom <= y) & (y <= top))
            spot, corners, local = spot + start, self.corners[near], np.zeros((len(near), 2))
            for _ in range(8):
                miss = spots[spot] - (quad.shape(local)[:, None] @ corners)[:, 0]
                if abs(miss).max(initial=0) < 1e-12:
                    break
                jacobian = np.swapaxes(quad.shape_slopes(0.9999 * local) @ corners, 1, 2)
                local = np.clip(local + np.linalg.solve(jacobian, miss[..., None])[..., 0], -1, 1)
            misses = np.linalg.norm(miss, axis=1)
            order = np.flatnonzero(misses <= self.near)[np.argsort(misses[misses <= self.near], kind="stable")]
            hit = order[np.unique(spot[order], return_index=True)[1]]
            on[spot[hit]], nodes[spot[hit]], weights[spot[hit]] = True, self.quads[near[hit]], quad.shape(local[hit])
        return on, nodes, weights

    def edges_at(self, axis: int) -> Floats:
        """The coordinates along an axis of the parts of its outline that run square to it."""
        ends = self.corners[:, [[0, 1], [1, 2], [2, 3], [3, 0]], axis].reshape(-1, 2)[alone(edges_of(self.quads))]
        return np.append(ends[np.ptp(ends, axis=1) < self.near, 0], [ends.min(), ends.max()])


def reading_of(faces: Sequence[Face], spots: Floats, count: int) -> sparse.csr_array:
    """Takes values at the mesh's `count` nodes to the spots, on each face in turn."""
    _, nodes, weights = map(np.concatenate, zip(*(face.find(spots) for face in faces), strict=True))
    return sparse.csr_array((weights.ravel(), (np.arange(len(nodes)).repeat(4), nodes.ravel())), (len(nodes), count))
