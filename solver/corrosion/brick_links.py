"""Bricks of conduction and diffusion, written as links between nodes. A square brick links only along its edges."""

import numpy as np
from scipy import sparse

from ..elements import brick
from ..results import Floats, Ints
from .brick_slices import EDGES
from .links import Links

_SLOPES = brick.shape_slopes(np.zeros(3))
_PAIRS = np.triu_indices(8, 1)


def _summed(start: Ints, end: Ints, weight: Floats) -> Links:
    """One link for each pair of nodes."""
    start, end = np.minimum(start, end), np.maximum(start, end)
    found = sparse.csr_array((weight, (start, end)), shape=(end.max(initial=0) + 1,) * 2).tocoo()
    return Links(found.row.astype(np.int64), found.col.astype(np.int64), found.data)


def brick_volumes(corners: Floats) -> Floats:
    return np.asarray(8 * np.linalg.det(_SLOPES @ corners))


def _along_edges(corners: Floats, conductivity: Floats) -> Floats:
    """The weights (brick, axis, edge) that give the flow across each pair of faces."""
    jacobian = _SLOPES @ corners
    weights = (np.linalg.det(jacobian) * conductivity / 2)[:, None] * (np.linalg.inv(jacobian) ** 2).sum(axis=1)
    return np.asarray(weights[..., None].repeat(4, axis=2))


def edge_links(nodes: Floats, bricks: Ints, conductivity: Floats) -> Links:
    """No weight is negative, since a brick's lean is left out. Flow square to its faces is still right."""
    ends = bricks[:, EDGES].reshape(-1, 2)
    return _summed(ends[:, 0], ends[:, 1], _along_edges(nodes[bricks], conductivity).ravel())


def brick_links(nodes: Floats, bricks: Ints, conductivity: Floats) -> Links:
    """Exact for an even field in any brick. What is left of the field flows along the edges."""
    corners, slopes = nodes[bricks], brick.shape_slopes(brick.POINTS)
    volumes = np.linalg.det(jacobians := slopes @ corners[:, None])
    total = (volumes[..., None, None] * (np.linalg.inv(jacobians) @ slopes)).sum(axis=1)
    gradient = total / volumes.sum(axis=1)[:, None, None]
    left = np.eye(8) - corners @ gradient
    falls = np.diff(left[:, EDGES.reshape(-1, 2)], axis=2)[:, :, 0]
    matrix = conductivity[:, None, None] * total.swapaxes(1, 2) @ gradient
    matrix += falls.swapaxes(1, 2) @ (_along_edges(corners, conductivity).reshape(-1, 12, 1) * falls)
    weights = -matrix[:, *_PAIRS]
    kept = abs(weights) > 1e-10 * abs(weights).max(axis=1, keepdims=True)
    return _summed(bricks[:, _PAIRS[0]][kept], bricks[:, _PAIRS[1]][kept], weights[kept])


def ties(gaps: sparse.csr_array, conductance: Floats) -> Links:
    """Each row of `gaps` sums to zero, and gives the fall of potential across one conductance."""
    matrix = sparse.triu(gaps.T @ sparse.diags_array(conductance) @ gaps, 1, format="coo")
    return Links(matrix.row.astype(np.int64), matrix.col.astype(np.int64), -matrix.data)
