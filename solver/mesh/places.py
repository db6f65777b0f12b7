"""Turns the places of the IR into weights on nodes."""

from dataclasses import dataclass
from math import cos, pi, sin

import numpy as np
from numpy.typing import NDArray

from .. import ir
from ..elements import quad
from ..ir import sizing
from ..ir.places import MeshedFace
from ..ir.validate import SLACK, parts_at
from ..results import Floats, Ints
from .joined import lowest_joined
from .mesh import Mesh, boundary

SAMPLES = 2000
"""An edge that a zone cuts is integrated at this many points."""


Terms = dict[int, float]
"""Weights on displacements."""


@dataclass(frozen=True)
class Patch:
    """`weights` sum to one, and give the mean over the place.

    `within` says which nodes lie in the place itself, as opposed to those beside it that share its weight. Nodes of one
    unbroken stretch have the same `stretch`.
    """

    nodes: Ints
    weights: Floats
    within: NDArray[np.bool_]
    stretch: Ints

    def means(self, pivots: bool) -> list[dict[int, float]]:
        """The weighted sums that hold the place. A stretch too short for two nodes can be held only by its mean."""
        groups = [np.arange(len(self.nodes))]
        if not pivots:
            stretches = [np.flatnonzero(self.stretch == each) for each in np.unique(self.stretch)]
            inside = [each[self.within[each]] for each in stretches]
            groups = [
                group
                for whole, held in zip(stretches, inside, strict=True)
                for group in (held[:, None] if len(held) > 1 else [whole])
            ]
        shares = [self.weights[group] / self.weights[group].sum() for group in groups]
        return [
            dict(zip(self.nodes[group].tolist(), share.tolist(), strict=True))
            for group, share in zip(groups, shares, strict=True)
        ]

    def middle(self, nodes: Floats) -> Floats:
        return np.asarray(self.weights @ nodes[self.nodes])

    def along(self, way: Floats) -> Terms:
        """The place's mean displacement along a direction."""
        return self._terms(np.outer(self.weights, way))

    def turning(self, nodes: Floats) -> Terms:
        """The place's mean rotation, anticlockwise."""
        arms = nodes[self.nodes] - self.middle(nodes)
        return self._terms(self.weights[:, None] * arms[:, ::-1] * [-1, 1] / (self.weights @ arms**2).sum())

    def _terms(self, by_node: Floats) -> Terms:
        pairs = zip(self.nodes.tolist(), by_node.tolist(), strict=True)
        return {2 * node + i: term[i] for node, term in pairs for i in (0, 1) if term[i]}


def unit(direction: float) -> tuple[float, float]:
    """Exact along the axes."""
    if abs(sin(2 * direction)) < 1e-12:
        direction = round(direction / (pi / 2)) * pi / 2
        return float(round(cos(direction))), float(round(sin(direction)))
    return cos(direction), sin(direction)


def in_zones(model: ir.Model, zones: tuple[ir.Zone, ...], points: Floats) -> NDArray[np.bool_]:
    """Whether points (..., 2) lie in any of the zones. With no zone, all do."""
    found = np.full(points.shape[:-1], not zones)
    x, y = points[..., 0], points[..., 1]
    for zone in zones:
        if isinstance(zone, ir.Arc):
            middle = zone.about or (sizing.structure_box(model.structure).middle if model.structure else (0.0, 0.0))
            turn = np.angle((x - middle[0] + 1j * (y - middle[1])) * np.exp(-1j * zone.centre))
            found |= abs(turn) <= zone.span / 2 + 1e-9
        else:
            inside = np.ones_like(found)
            for values, low, high in ((x, zone.left, zone.right), (y, zone.bottom, zone.top)):
                inside &= values >= (-np.inf if low is None else low - SLACK)
                inside &= values <= (np.inf if high is None else high + SLACK)
            found |= inside
    return found


def face_edges(mesh: Mesh, face: ir.Face) -> Ints:
    """The edges of the whole face, each with the region on its left."""
    if isinstance(face, MeshedFace):
        # Where nodes coincide, those of beams come last.
        numbers = {(x, y): index for index, (x, y) in reversed(list(enumerate(mesh.nodes.tolist())))}
        return np.array([[numbers[end] for end in edge] for edge in face.edges])
    if face.region in mesh.strips:
        return mesh.strips[face.region].edges(mesh.quads, face.side)
    edges, _ = boundary(mesh.quads[mesh.elements_of(face.region)])
    start, end = mesh.nodes[edges[:, 0]], mesh.nodes[edges[:, 1]]
    outward = (end - start)[:, ::-1] * [1, -1] / np.linalg.norm(end - start, axis=1, keepdims=True)
    if face.region == ir.GROUND:
        assert mesh.model.ground is not None
        surface = sizing.ground_box(mesh.model.ground, mesh.model.structure).top
        return np.asarray(edges[(outward[:, 1] > 0.5) & (np.minimum(start[:, 1], end[:, 1]) > surface - 2 * SLACK)])
    if isinstance(region := mesh.region(face.region), ir.Haunch):
        return np.asarray(edges[outward @ np.sign([region.width, region.height]) > 1e-9])
    facing = {
        "left": (-1, 0), "right": (1, 0), "bottom": (0, -1), "top": (0, 1), "outer": start + end, "inner": -start - end,
    }[face.side]  # fmt: skip
    return np.asarray(edges[(outward * np.asarray(facing)).sum(axis=1) > 1e-9])


def _shares(mesh: Mesh, face: ir.Face, edges: Ints, level: float | None = None) -> tuple[Floats, Floats]:
    """The vector along each edge, and the share of its length in the face's zones that falls to each of its ends.

    With a `level`, each bit of length counts by its depth below that.
    """
    start, span = mesh.nodes[edges[:, 0]], mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]]
    count = SAMPLES if face.within or level is not None else 1
    along = (np.arange(count) + 0.5) / count
    points = start[:, None] + along[:, None] * span[:, None]
    covered = in_zones(mesh.model, face.within, points) * (
        1 if level is None else np.maximum(level - points[..., 1], 0)
    )
    return span, covered @ np.stack([1 - along, along], axis=1) / count


def face_lengths(mesh: Mesh, face: ir.Face, edges: Ints) -> Floats:
    """The length in the face's zones that falls to each end of each edge."""
    span, shares = _shares(mesh, face, edges)
    return np.asarray(shares * np.linalg.norm(span, axis=1)[:, None])


def _face(mesh: Mesh, face: ir.Face) -> Patch | None:
    edges = face_edges(mesh, face)
    shares = face_lengths(mesh, face, edges)
    if not shares.any():
        return None
    weights = np.zeros(len(mesh.nodes))
    np.add.at(weights, edges, shares)
    nodes, used = np.flatnonzero(weights), edges[shares.any(axis=1)]
    within = in_zones(mesh.model, face.within, mesh.nodes[nodes])
    return Patch(nodes, weights[nodes] / weights.sum(), within, lowest_joined(used, len(weights))[nodes])


def pressure_forces(mesh: Mesh, action: ir.Pressure, absent: set[str]) -> Floats:
    """The forces (node, 2). Where another region that has been built covers the face, no pressure acts."""
    face = action.on
    locate(mesh, face, action)
    edges = face_edges(mesh, face)
    if face.region != ir.GROUND:
        built = np.concatenate([mesh.elements_of(region.name) for region in mesh.regions if region.name not in absent])
        edges = edges[np.isin(edges @ [len(mesh.nodes), 1], boundary(mesh.quads[built])[0] @ [len(mesh.nodes), 1])]
    span, shares = _shares(mesh, face, edges)
    if not shares.any():
        message = f"the {face.side} face of `{face.region}` is covered there by another region"
        raise ir.ModelError(ir.Problem(action, "on", message))
    breadth = next((region.breadth for region in mesh.regions if region.name == face.region), mesh.ground_breadth)
    forces = np.zeros_like(mesh.nodes)
    pressure = action.pressure * shares
    if action.gradient:
        pressure = pressure + action.gradient * _shares(mesh, face, edges, action.level)[1]
    inward = span[:, ::-1] * [-1, 1]
    if action.direction is not None:
        way = np.array(unit(action.direction))
        inward = np.outer(inward @ way, way)
    np.add.at(forces, edges, breadth * pressure[..., None] * inward[:, None])
    return forces


def _point(mesh: Mesh, point: ir.Point) -> Patch | None:
    """A point on a curved face lies just off the straight edges, so the nearest element within reach will do."""
    target, corners = np.array([point.x, point.y]), mesh.nodes[mesh.quads]
    owners = parts_at(mesh.model.structure, point)
    if owners and isinstance(owners[0], ir.Beam):
        return _on_beam(mesh, owners[0], target)
    low, high = corners.min(axis=1), corners.max(axis=1)
    reach = 0.04 * np.linalg.norm(high - low, axis=1)
    near = np.flatnonzero(((low - reach[:, None] <= target) & (target <= high + reach[:, None])).all(axis=1))
    local = np.zeros((len(near), 2))
    for _ in range(20):
        miss = target - (quad.shape(local)[:, None] @ corners[near])[:, 0]
        jacobian = np.swapaxes(quad.shape_slopes(local) @ corners[near], 1, 2)
        local = np.clip(local + (np.linalg.pinv(jacobian) @ miss[..., None])[..., 0], -1, 1)
    distance = np.linalg.norm(miss, axis=1)
    claimed = [mesh.regions.index(owner) for owner in owners if not isinstance(owner, ir.Beam)]
    allowed = np.isin(mesh.part[near], claimed) if claimed else mesh.part[near] >= len(mesh.regions)
    distance[~allowed | (distance > reach[near])] = np.inf
    if not np.isfinite(distance).any():
        return None
    weights = quad.shape(local[distance.argmin()])
    nodes, weights = mesh.quads[near[distance.argmin()]][weights > 1e-9], weights[weights > 1e-9]
    return Patch(nodes, weights / weights.sum(), np.zeros(len(nodes), dtype=bool), np.zeros_like(nodes))


def _on_beam(mesh: Mesh, beam: ir.Beam, target: Floats) -> Patch:
    """Between the two nodes of the nearest section. Both are kept, since they give its rotation."""
    sections = mesh.strips[beam.name].sections(mesh.quads)
    nodes = sections[np.linalg.norm(mesh.nodes[sections].mean(axis=1) - target, axis=1).argmin()]
    left, right = mesh.nodes[nodes]
    share = float(np.clip((target - left) @ (right - left) / ((right - left) @ (right - left)), 1e-9, 1 - 1e-9))
    return Patch(nodes, np.array([1 - share, share]), np.zeros(2, dtype=bool), np.zeros(2, dtype=np.int64))


def locate(mesh: Mesh, place: ir.Place, user: object) -> Patch:
    """`user` is the IR object to blame if there is no such place."""
    patch = _point(mesh, place) if isinstance(place, ir.Point) else _face(mesh, place)
    if patch is not None:
        return patch
    if isinstance(place, ir.Point):
        raise ir.ModelError(ir.Problem(user, None, f"there is no material at ({place.x:.4g} m, {place.y:.4g} m)"))
    message = f"no part of the {place.side} face of `{place.region}` lies in the given range"
    raise ir.ModelError(ir.Problem(user, None, message))
