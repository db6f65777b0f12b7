"""Refuses a mesh that would give a wrong answer. Positions in its messages are in the file's own unit."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ..errors import ReadError
from .raw import Ints

Floats = NDArray[np.float64]
SIDES = {
    4: np.array([[0, 1], [1, 2], [2, 3], [3, 0]]),
    8: np.array([[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]]),
}
_NEIGHBOURS = {
    4: np.array([[1, 3], [2, 0], [3, 1], [0, 2]]),
    8: np.array([[1, 3, 4], [2, 0, 5], [3, 1, 6], [0, 2, 7], [7, 5, 0], [4, 6, 1], [5, 7, 2], [6, 4, 3]]),
}
"""Of each corner, in right-handed order."""


def where(points: Floats) -> str:
    return f"({', '.join(f'{at + 0.0:.6g}' for at in np.atleast_2d(points).mean(axis=0))})"


def corner_volumes(points: Floats, elements: Ints) -> Floats:
    """Of the parallelepiped, or in the plane the parallelogram, on the edges at each corner."""
    corners = points[elements]
    with np.errstate(divide="ignore"):
        return np.asarray(np.linalg.det(corners[:, _NEIGHBOURS[elements.shape[1]]] - corners[:, :, None]))


def _refuse_hanging(points: Floats, bare: Ints) -> None:
    """Where fine elements lie against a coarse one, a node lies on an edge that it is not an end of."""
    edges = np.unique(np.sort(np.stack([bare, np.roll(bare, 1, axis=1)], axis=-1).reshape(-1, 2)), axis=0)
    start, span = points[edges[:, 0]], points[edges[:, 1]] - points[edges[:, 0]]
    lengths = np.linalg.norm(span, axis=1)
    near = KDTree(points).query_ball_point(start + span / 2, 0.499 * lengths)
    edge, node = np.repeat(np.arange(len(edges)), [len(it) for it in near]), np.concatenate(near).astype(int)
    offset, way = points[node] - start[edge], span[edge] / lengths[edge, None]
    aside = np.linalg.norm(offset - way * (offset * way).sum(axis=1, keepdims=True), axis=1)
    for found in node[aside < 1e-5 * lengths[edge]]:
        cause = f"the node at {where(points[found])} lies on an edge of an element that it is not joined to"
        raise ReadError(cause, fix="make the meshes match where they meet")


def bare_sides(points: Floats, elements: Ints) -> tuple[Ints, Ints]:
    """The faces or edges that only one element has, and those elements. Raises `ReadError` for a faulty mesh."""
    volumes = corner_volumes(points, elements)
    if len(bad := np.flatnonzero(volumes.min(axis=1) <= 1e-6 * abs(volumes).max(axis=1))):
        more = f", and so are {len(bad) - 1:,} more" if len(bad) > 1 else ""
        cause = f"the element at {where(points[elements[bad[0]]])} is inside out, flat or not convex{more}"
        raise ReadError(cause, fix="check the order of its nodes, or mesh it again")
    tolerance = 1e-4 * volumes.min() ** (1 / points.shape[1])
    for one, _ in sorted(KDTree(points).query_pairs(tolerance)):
        cause = f"two nodes lie at {where(points[one])}, so the elements there are not joined"
        raise ReadError(cause, fix="merge the nodes that coincide")
    local = SIDES[elements.shape[1]]
    sides, owners = elements[:, local].reshape(-1, local.shape[1]), np.arange(len(elements)).repeat(len(local))
    _, side, uses = np.unique(np.sort(sides), axis=0, return_inverse=True, return_counts=True)
    # Two elements on opposite sides of a face go round it opposite ways.
    lowest, rows = sides.argmin(axis=1), np.arange(len(sides))
    turn = lowest == 0 if local.shape[1] == 2 else sides[rows, lowest - 1] < sides[rows, lowest - 3]
    for found in np.flatnonzero((np.bincount(2 * side + turn) > 1)[2 * side + turn]):
        raise ReadError(f"elements overlap at {where(points[sides[found]])}", fix="mesh it again")
    bare = uses[side] == 1
    _refuse_hanging(points, sides[bare])
    touching = sparse.csr_array((np.ones(len(side)), (owners, side)))
    count, piece = connected_components(touching @ touching.T)
    if count > 1:
        loose = points[elements[np.flatnonzero(piece == np.bincount(piece).argmin())[0]]]
        cause = f"the mesh is in {count:,} pieces: the element at {where(loose)} is not joined to the largest"
        raise ReadError(cause, fix="make the pieces share faces, or in the plane edges")
    return sides[bare], owners[bare]
