"""Finds where points lie in quadrilaterals or bricks."""

import numpy as np
from scipy import sparse

from ..elements import brick, quad
from ..results import Floats, Ints


def shares_in(corners: Floats, points: Floats) -> tuple[Floats, Floats]:
    """Of several elements (point, element, corner, axis) for each point: their corners' shares in the nearest spot
    to it, and how far that misses.
    """
    element, local = brick if points.shape[1] == 3 else quad, np.zeros((*corners.shape[:2], points.shape[1]))
    for _ in range(6):
        miss = points[:, None] - np.einsum("pkc,pkcx->pkx", element.shape(local), corners)
        jacobian = np.swapaxes(element.shape_slopes(0.999 * local) @ corners, -1, -2)
        local = np.clip(local + np.linalg.solve(jacobian, miss[..., None])[..., 0], -1, 1)
    return element.shape(local), np.linalg.norm(miss, axis=-1)


def best_reading(elements: Ints, shares: Floats, misses: Floats, nodes: int) -> sparse.csr_array:
    """The matrix that takes values at the nodes to each point, in that of its `elements` which misses it least."""
    best = np.arange(len(misses)), misses.argmin(axis=1)
    entries = shares[best].ravel(), (best[0].repeat(shares.shape[2]), elements[best].ravel())
    return sparse.csr_array(entries, shape=(len(misses), nodes))
