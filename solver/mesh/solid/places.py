"""Places in a mesh of bricks, as weights on its nodes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ... import ir
from ...elements import brick, quad
from ...ir.frames import Nodes
from ...ir.solids import Extent, Surface, SurfacePressure, Wedge
from ...ir.validate import SLACK
from ...ir.validate.frames import written
from ...on_demand import KDTree
from ...results import Floats, Ints
from .mesh import SolidMesh
from .skin import alone, welded

ASTRAY = 0.1
"""A point on a curved face may miss the mesh by this share of an element."""
_STEPS = ((np.arange(6) * 2 + 1)[:, None] + quad.POINTS[:2, 0]).ravel() / 6 - 1
_SAMPLES = np.stack(np.meshgrid(_STEPS, _STEPS), axis=-1).reshape(-1, 2)
"""Of equal weight on a quadrilateral: Gauss's points of each of 36 squares, so that a window's edge may cross it."""


@dataclass(frozen=True)
class Patch:
    """`weights` give the place's mean. `each` (point, node) gives each point at which it is held, unless it pivots."""

    nodes: Ints
    weights: Floats
    each: sparse.csr_array


def in_extents(extents: tuple[Extent, ...], points: Floats) -> NDArray[np.bool_]:
    """With none, everything is."""
    found = np.full(points.shape[:-1], not extents)
    for extent in extents:
        if isinstance(extent, Wedge):
            turns = np.angle((points[..., :2] - extent.middle) @ np.array([1, 1j]) * np.exp(-1j * extent.centre))
            found |= abs(turns) <= extent.angle / 2 + 1e-9
            continue
        low, high = np.array([extent.span(axis) for axis in range(3)]).T
        found |= ((low - SLACK <= points) & (points <= high + SLACK)).all(axis=-1)
    return found


class Places:
    def __init__(self, mesh: SolidMesh) -> None:
        self._mesh, self._patches = mesh, dict[Nodes, Patch]()

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._mesh.nodes[self._mesh.bricks].mean(axis=1))

    def reading(self, points: Floats) -> sparse.csr_array:
        """The matrix that takes values at the nodes to points in the mesh, or as near as the mesh comes.

        A point on a junction is on the side in which the bars are anchored.
        """
        mesh = self._mesh
        near = self._tree.query(points, range(1, min(32, len(mesh.bricks)) + 1))[1]
        corners, local = mesh.nodes[mesh.bricks[near]], np.zeros((*near.shape, 3))
        for _ in range(6):
            miss = points[:, None] - np.einsum("pkc,pkcx->pkx", brick.shape(local), corners)
            jacobian = np.swapaxes(brick.shape_slopes(0.999 * local) @ corners, -1, -2)
            local = np.clip(local + np.linalg.solve(jacobian, miss[..., None])[..., 0], -1, 1)
        misses = np.linalg.norm(miss, axis=-1)
        for cut in mesh.cuts.values():
            misses += SLACK * (brick.shape(local) * np.isin(mesh.bricks[near], cut.own)).sum(axis=-1)
        best = np.arange(len(points)), misses.argmin(axis=1)
        weights = brick.shape(local[best]).round(12)
        found = sparse.csr_array(
            (weights.ravel(), (best[0].repeat(8), mesh.bricks[near[best]].ravel())), (len(points), len(mesh.nodes))
        )
        found.eliminate_zeros()
        return found

    def _sampled(self, surface: Surface) -> tuple[Ints, Floats, Floats]:
        """Its quadrilaterals, points on them, and the outward area that each of those stands for."""
        quads = self._mesh.faces[surface.region, surface.side]
        corners = self._mesh.nodes[quads]
        points, slopes = quad.shape(_SAMPLES) @ corners, quad.shape_slopes(_SAMPLES) @ corners[:, None]
        areas = np.cross(slopes[:, :, 0], slopes[:, :, 1]) * 4 / len(_SAMPLES)
        return quads, points, areas * in_extents(surface.within, points)[..., None]

    def _shares(self, quads: Ints, values: Floats) -> Floats:
        return np.asarray(np.bincount(quads.ravel(), (values @ quad.shape(_SAMPLES)).ravel(), len(self._mesh.nodes)))

    def patch(self, place: Nodes, user: object) -> Patch:
        if place not in self._patches:
            self._patches[place] = self._patch(place, user)
        return self._patches[place]

    def _patch(self, place: Nodes, user: object) -> Patch:
        if not isinstance(place, Surface):
            each = self.reading(points := np.array(place.at))
            misses = np.linalg.norm(each @ self._mesh.nodes - points, axis=1)
            if misses.max() > ASTRAY * self._mesh.element_size:
                message = f"the point {written(place.at[misses.argmax()])} is not in the mesh"
                raise ir.ModelError(ir.Problem(user, "at", message))
            weights = np.array(place.weights) @ each
            return Patch(nodes := np.flatnonzero(weights), weights[nodes], each)
        quads, _, areas = self._sampled(place)
        weights = self._shares(quads, np.linalg.norm(areas, axis=-1))
        if not len(nodes := np.flatnonzero(weights)):
            message = f"the mesh has nothing of {place.title} here"
            raise ir.ModelError(ir.Problem(user, "at", message, "widen the range, or choose a smaller element size"))
        weights /= weights.sum()
        inside = nodes[in_extents(place.within, self._mesh.nodes[nodes])]
        # A range too narrow to hold a row of nodes is held by its mean.
        each = (
            sparse.eye_array(len(weights), format="csr")[inside] if len(inside) > 1 else sparse.csr_array(weights[None])
        )
        return Patch(nodes, weights[nodes], each)

    def turning(self, patch: Patch) -> Floats:
        """The weights (axis, node, 3) of the turn that best fits a face's displacements."""
        arms = self._mesh.nodes[patch.nodes] - patch.weights @ self._mesh.nodes[patch.nodes]
        moved = np.cross(np.eye(3)[:, None], arms)
        inertia = np.einsum("anx,n,bnx->ab", moved, patch.weights, moved)
        return np.asarray(np.einsum("ab,bnx,n->anx", np.linalg.pinv(inertia), moved, patch.weights))

    def pressure_forces(self, action: SurfacePressure) -> Floats:
        """(node, 3). Where another part covers the face, no pressure acts."""
        mesh, (quads, points, areas) = self._mesh, self._sampled(action.on)
        built = np.array([not isinstance(part.material, ir.Clay | ir.Sand) for part in mesh.parts])[mesh.part]
        spots = welded(mesh.nodes)
        sides = spots[mesh.bricks[built][:, brick.FACES].reshape(-1, 4)]
        areas *= alone(np.concatenate([spots[quads], sides[~alone(sides)]]))[: len(quads), None, None]
        if not areas.any():
            raise ir.ModelError(ir.Problem(action, "on", f"nothing of {action.on.title} is bare here"))
        pressure = action.pressure + action.gradient * np.maximum(action.level - points[..., 1], 0)
        return np.stack([self._shares(quads, -pressure * areas[..., axis]) for axis in range(3)], axis=1)
