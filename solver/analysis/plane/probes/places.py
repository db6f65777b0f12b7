"""Probes of how places move, and of what holds them."""

from collections.abc import Callable
from functools import cache

import numpy as np

from .... import ir
from ....ir.curves import spot
from ....mesh.mesh import Mesh
from ....mesh.places import Patch, face_edges, in_zones, locate, unit
from ....results import Floats
from ...constraints import Constraint
from ...reactions import own_reaction

Reader = Callable[[Floats], float]
"""Takes the displacements, or else the reactions or accelerations that it reads, as (node, 2)."""

DIAMETERS = 360


def ellipticity(mesh: Mesh, face: ir.Face) -> Reader:
    nodes = np.unique(face_edges(mesh, face))
    part = mesh.region(face.region)
    first = part.along[0] if isinstance(part, ir.Beam) else None
    spots = mesh.nodes[nodes] @ np.array([1, 1j]) - (spot(first.centre) if isinstance(first, ir.Curve) else 0)
    diameter, angles = 2 * float(abs(spots).mean()), np.arange(2 * DIAMETERS) * np.pi / DIAMETERS

    def read(displacement: Floats) -> float:
        moved = np.interp(angles, np.angle(spots), displacement[nodes] @ np.array([1, 1j]), period=2 * np.pi)
        outward = (moved * np.exp(-1j * angles)).real
        lengths = diameter + outward[:DIAMETERS] + outward[DIAMETERS:]
        return float(1 - lengths.min() / lengths.max())

    return read


def is_held(mesh: Mesh, probe: ir.Reaction, constraints: list[Constraint]) -> bool:
    held = {dof // 2 for each in constraints if not isinstance(each.source, ir.Link | ir.Beam) for dof in each.terms}
    return any(held.intersection(locate(mesh, at, probe).nodes.tolist()) for at in probe.places)


def _lies_in(mesh: Mesh, place: ir.Place | None, outer: ir.Place, patch: Patch) -> bool:
    if place is None or place == outer or isinstance(outer, ir.Point):
        return place == outer
    inner = locate(mesh, place, None)
    middle = inner.weights @ mesh.nodes[inner.nodes]
    return bool(np.isin(inner.nodes, patch.nodes).all() and in_zones(mesh.model, outer.within, middle))


def _counted(mesh: Mesh, probe: ir.Reaction, at: ir.Place, constraints: list[Constraint]) -> Floats:
    """Weights on the nodes' displacements. If the place is a support or is moved, its neighbours' force is left out."""
    patch, weights = locate(mesh, at, probe), np.zeros_like(mesh.nodes)
    weights[patch.nodes] = way = unit(probe.direction)
    if all(each.place != at for each in constraints):
        return weights.ravel()
    is_own = cache(lambda place: _lies_in(mesh, place, at, patch))
    return own_reaction(weights.ravel(), np.tile(way, len(mesh.nodes)), constraints, lambda each: is_own(each.place))


def reaction(mesh: Mesh, probe: ir.Reaction, constraints: list[Constraint]) -> Reader:
    weights = sum(_counted(mesh, probe, at, constraints) for at in probe.places)
    return lambda forces: float(np.vdot(weights, forces))


def _weighted(mesh: Mesh, probe: ir.Probe, terms: list[tuple[ir.Place, Floats]]) -> Reader:
    """Sums the mean displacement of each place along its vector."""
    patches = [(locate(mesh, place, probe), way) for place, way in terms]
    return lambda moved: float(sum(patch.weights @ moved[patch.nodes] @ way for patch, way in patches))


def closure(mesh: Mesh, probe: ir.Closure) -> Reader:
    way = np.array([probe.end.x - probe.start.x, probe.end.y - probe.start.y])
    way /= np.linalg.norm(way)
    return _weighted(mesh, probe, [(probe.start, way), (probe.end, -way)])


def displacement(mesh: Mesh, probe: ir.Displacement) -> Reader:
    way = np.array(unit(probe.direction))
    return _weighted(mesh, probe, [(probe.at, way), *([(probe.relative_to, -way)] if probe.relative_to else [])])


def acceleration(mesh: Mesh, probe: ir.Acceleration) -> Reader:
    return _weighted(mesh, probe, [(probe.at, np.array(unit(probe.direction)))])


def racking(mesh: Mesh, probe: ir.Racking) -> Reader:
    corners = np.array([[corner.x, corner.y] for corner in probe.corners])
    arms = corners - corners.mean(axis=0)
    return _weighted(mesh, probe, list(zip(probe.corners, 1 / (4 * arms[:, ::-1]), strict=True)))
