"""Parts a mesh at its junctions, so that the bricks on each side have nodes of their own there."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ... import ir
from ...elements import brick
from ...ir.solids import Junction
from ...on_demand import connected_components
from ...results import Ints
from .mesh import Cut, SolidMesh
from .skin import twins

_SIDES, _CORNERS = len(brick.FACES), len(brick.CORNERS)


def _within(mesh: SolidMesh, names: tuple[str, ...]) -> NDArray[np.bool_]:
    found = np.zeros(len(mesh.bricks), dtype=bool)
    found[np.concatenate([part.elements for part in mesh.parts if part.name in names])] = True
    return found


def _renumbered(bricks: Ints, corners: Ints, facing: Ints, opens: NDArray[np.bool_]) -> Ints:
    """`corners` of each shared face lie on those `facing` them. They stay one node if any closed face joins them."""
    own = bricks.ravel()
    links = corners[~opens].ravel(), facing[~opens].ravel()
    groups = connected_components(sparse.coo_array((np.ones(len(links[0])), links), (own.size,) * 2), directed=False)[1]
    cut = np.isin(own, own[corners[opens]])
    return np.unique(own * (own.size + 1) + cut * (groups + 1), return_inverse=True)[1].reshape(bricks.shape)


def parted(mesh: SolidMesh, junctions: tuple[Junction, ...]) -> SolidMesh:
    """Of a mesh that has no `faces` or ground yet."""
    if not junctions:
        return mesh
    slots = (_CORNERS * np.arange(len(mesh.bricks))[:, None, None] + brick.FACES).reshape(-1, 4)
    faces = mesh.bricks.ravel()[slots]
    other, one = twins(faces)
    near, far = np.concatenate([one, other]), np.concatenate([other, one])
    matching = (faces[near][:, :, None] == faces[far][:, None]).argmax(axis=2)
    corners, facing = slots[near], np.take_along_axis(slots[far], matching, axis=1)
    opens, chosen = np.zeros(len(near), dtype=bool), {}
    for junction in junctions:
        holds = _within(mesh, junction.into)
        own = (_within(mesh, junction.of) & ~holds)[near // _SIDES] & holds[far // _SIDES] & ~opens
        if not own.any():
            message = "the mesh has no face between these parts that is not already in a junction"
            raise ir.ModelError(ir.Problem(junction, "into", message))
        opens |= own | np.roll(own, len(one))
        chosen[junction.name] = own
    bricks = _renumbered(mesh.bricks, corners, facing, opens)
    nodes = np.empty((bricks.max() + 1, 3))
    nodes[bricks] = mesh.nodes[mesh.bricks]
    cuts = {}
    for name, own in chosen.items():
        element, side = np.divmod(near[own], _SIDES)
        cuts[name] = Cut(element, side, far[own] // _SIDES, bricks.ravel()[corners[own]], bricks.ravel()[facing[own]])
    return replace(mesh, nodes=nodes, bricks=bricks, cuts=cuts)
