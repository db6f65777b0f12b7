"""Shows, without factorising, that the commonest solids are no mechanism."""

import numpy as np
from scipy import sparse

from ...mesh.solid.mesh import SolidMesh
from ...mesh.solid.skin import shared_faces
from ...on_demand import connected_components
from ..constraints import Elimination


def is_one_held_body(mesh: SolidMesh, elimination: Elimination) -> bool:
    """Whether every displacement is of bricks that are joined face to face, and constraints stop their rigid motions.

    A brick has no other motion that is free of strain. False leaves the question open.
    """
    if elimination.free.shape[0] != 3 * len(np.unique(mesh.bricks)):
        return False
    pairs = shared_faces(mesh.bricks)
    joined = sparse.csr_array((np.ones(len(pairs[0])), pairs), shape=(len(mesh.bricks),) * 2)
    if connected_components(joined, directed=False)[0] > 1:
        return False
    arms = (mesh.nodes - mesh.nodes.mean(axis=0)) / np.ptp(mesh.nodes, axis=0).max()
    slides, turns = (
        [np.broadcast_to(axis, arms.shape) for axis in np.eye(3)],
        [np.cross(it, arms) for it in np.eye(3)],
    )
    rigid = np.reshape([*slides, *turns], (6, -1)).T
    stopped = rigid - elimination.free @ rigid[elimination.kept]
    return bool(np.linalg.eigvalsh(stopped.T @ stopped)[0] > 1e-6)
