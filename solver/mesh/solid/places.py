"""Places in a mesh of bricks, as weights on its nodes."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, sin

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ... import ir
from ...elements import brick, quad
from ...ir.frames import AXES, Nodes
from ...ir.solids import Extent, Surface, SurfacePressure, Wedge
from ...ir.validate import SLACK
from ...ir.validate.frames import written
from ...on_demand import KDTree
from ...results import Floats, Ints
from ..locating import best_reading, shares_in
from .mesh import SolidMesh
from .skin import alone, welded

ASTRAY = 0.1
"""A point on a curved face may miss the mesh by this share of an element."""
_TICKS = np.linspace(-1, 1, 7)
_STEPS = ((np.arange(6) * 2 + 1)[:, None] + quad.POINTS[:2, 0]).ravel() / 6 - 1
_SAMPLES = np.stack(np.meshgrid(_STEPS, _STEPS), axis=-1).reshape(-1, 2)
"""Of equal weight on a quadrilateral: Gauss's points of each of 36 squares, since a window's edge may slant across."""
_MIDDLE_LINES = quad.shape(np.array([[[-1.0, 0], [1, 0]], [[0, -1], [0, 1]]]))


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


def _bounds(extent: Extent) -> list[list[float]]:
    """Its planes, each as a normal and an offset."""
    if isinstance(extent, Wedge):
        normals = [(-sin(it), cos(it)) for it in (extent.centre - extent.angle / 2, extent.centre + extent.angle / 2)]
        return [[x, y, 0.0, x * extent.middle[0] + y * extent.middle[1]] for x, y in normals]
    return [[*AXES[side // 2], limit] for side, limit in enumerate(extent.limits) if limit is not None]


def _samples(corners: Floats, extents: tuple[Extent, ...]) -> tuple[Floats, Floats]:
    """Local points of quadrilaterals, and their weights over the usual one.

    The squares are cut again where the extents' bounds cross, so a window that is square to the mesh has its true area.
    """
    planes = np.reshape([plane for extent in extents for plane in _bounds(extent)], (-1, 4))
    start, end = np.moveaxis(_MIDDLE_LINES @ corners[:, None] @ planes[:, :3].T - planes[:, 3], 2, 0)
    if not (crosses := (np.minimum(start, end) < -SLACK) & (np.maximum(start, end) > SLACK)).any():
        return _SAMPLES, np.ones(len(_SAMPLES))
    cuts = np.sort(np.divide(start + end, start - end, np.ones_like(start), where=crosses))
    ticks = np.sort(np.concatenate([np.tile(_TICKS, (len(cuts), 2, 1)), cuts[..., : crosses.sum(axis=2).max()]], 2))
    halves = np.diff(ticks)[..., None] / 2
    steps = (ticks[..., :-1, None] + halves * (1 + quad.POINTS[:2, 0])).reshape(len(cuts), 2, -1)
    sizes = 6 * halves.repeat(2, axis=3).reshape(steps.shape)
    local = np.stack(np.broadcast_arrays(steps[:, 0, None], steps[:, 1, :, None]), axis=-1)
    return local.reshape(len(cuts), -1, 2), (sizes[:, 0, None] * sizes[:, 1, :, None]).reshape(len(cuts), -1)


class _Sampled:
    """Points on the quadrilaterals of a surface, and the outward area that each stands for."""

    def __init__(self, mesh: SolidMesh, surface: Surface) -> None:
        self.quads, self._count = mesh.faces[surface.region, surface.side], len(mesh.nodes)
        local, sizes = _samples(corners := mesh.nodes[self.quads], surface.within)
        self._shapes, slopes = quad.shape(local), quad.shape_slopes(local) @ corners[:, None]
        self.points = self._shapes @ corners
        areas = np.cross(slopes[:, :, 0], slopes[:, :, 1]) * 4 / len(_SAMPLES)
        self.areas = areas * (sizes * in_extents(surface.within, self.points))[..., None]

    def at_nodes(self, values: Floats) -> Floats:
        """Shares values at its points among the nodes."""
        shares = values @ self._shapes if self._shapes.ndim == 2 else values[:, None] @ self._shapes
        return np.asarray(np.bincount(self.quads.ravel(), shares.ravel(), self._count))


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
        near = mesh.bricks[self._tree.query(points, range(1, min(32, len(mesh.bricks)) + 1))[1]]
        shares, misses = shares_in(mesh.nodes[near], points)
        for cut in mesh.cuts.values():
            misses += SLACK * (shares * np.isin(near, cut.own)).sum(axis=-1)
        found = best_reading(near, shares.round(12), misses, len(mesh.nodes))
        found.eliminate_zeros()
        return found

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
        sampled = _Sampled(self._mesh, place)
        sizes = np.linalg.norm(sampled.areas, axis=-1)
        if not len(nodes := np.flatnonzero(weights := sampled.at_nodes(sizes))):
            message = f"the mesh has nothing of {place.title} here"
            raise ir.ModelError(ir.Problem(user, "at", message, "widen the range, or choose a smaller element size"))
        held, means = np.zeros(len(nodes), dtype=bool), []
        for within in place.ranges:
            # A range too narrow to hold a row of nodes is held by its mean.
            if (inside := in_extents(within, self._mesh.nodes[nodes])).sum() > 1:
                held |= inside
            elif (own := sampled.at_nodes(sizes * in_extents(within, sampled.points))).any():
                means.append(sparse.csr_array(own[None] / own.sum()))
        each = sparse.vstack([sparse.eye_array(len(weights), format="csr")[nodes[held]], *means], format="csr")
        return Patch(nodes, weights[nodes] / weights.sum(), each)

    def turning(self, patch: Patch) -> Floats:
        """The weights (axis, node, 3) of the turn that best fits a face's displacements."""
        arms = self._mesh.nodes[patch.nodes] - patch.weights @ self._mesh.nodes[patch.nodes]
        moved = np.cross(np.eye(3)[:, None], arms)
        inertia = np.einsum("anx,n,bnx->ab", moved, patch.weights, moved)
        return np.asarray(np.einsum("ab,bnx,n->anx", np.linalg.pinv(inertia), moved, patch.weights))

    def pressure_forces(self, action: SurfacePressure) -> Floats:
        """(node, 3). Where another part covers the face, no pressure acts."""
        sampled, spots = _Sampled(self._mesh, action.on), welded(self._mesh.nodes)
        quads, sides = spots[sampled.quads], spots[self._mesh.bricks[:, brick.FACES].reshape(-1, 4)]
        areas = sampled.areas * alone(np.concatenate([quads, sides[~alone(sides)]]))[: len(quads), None, None]
        if not areas.any():
            raise ir.ModelError(ir.Problem(action, "on", f"nothing of {action.on.title} is bare here"))
        pressure = action.pressure + action.gradient * np.maximum(action.level - sampled.points[..., 1], 0)
        return np.stack([sampled.at_nodes(-pressure * areas[..., axis]) for axis in range(3)], axis=1)
