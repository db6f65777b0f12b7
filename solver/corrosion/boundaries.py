"""Where chloride and current enter the grid of a plane model."""

from dataclasses import replace

import numpy as np

from .. import ir
from ..ir import corrosion
from ..ir.validate import SLACK
from ..mesh.mesh import boundary
from ..mesh.places import face_edges, in_zones, locate
from ..results import Floats, Ints
from .bar_sites import Mask
from .grid import Grid
from .network import Terminal, insulated, left_dry

_ALONG = (np.arange(200)[:, None] + 0.5) / 200
NODE_RADIUS = 0.14
"""A node acts as a rod of this many diagonals of the cells around it (Peaceman 1983)."""


def _stretch(grid: Grid, edges: Ints, within: tuple[ir.Zone, ...], level: float | None) -> tuple[Ints, Floats]:
    """The nodes in the zones and under the level, or those beside them if there is none; and each node's length."""

    def inside(points: Floats) -> Mask:
        return in_zones(grid.mesh.model, within, points) & (level is None or points[..., 1] <= level + SLACK)

    segments = grid.segments(edges)
    start, end = np.swapaxes(grid.nodes[segments], 0, 1)
    covered = (
        inside(start[:, None] * (1 - _ALONG) + end[:, None] * _ALONG) * np.linalg.norm(end - start, axis=1)[:, None]
    )
    lengths = np.bincount(segments.ravel(), (covered @ np.hstack([1 - _ALONG, _ALONG])).ravel(), len(grid.nodes))
    touched = np.flatnonzero(lengths)
    held = inside(grid.nodes[touched])
    return touched[held] if held.any() else touched, np.asarray(lengths)


def _wetted(grid: Grid, action: corrosion.Chloride, built: Mask) -> Ints:
    assert isinstance(action.on, ir.Face)
    mesh = grid.mesh
    edges, key = face_edges(mesh, action.on), [len(mesh.nodes), 1]
    edges = edges[np.isin(edges @ key, boundary(mesh.quads[built & (mesh.part < len(mesh.regions))])[0] @ key)]
    zones: list[tuple[ir.Zone, ...]] = [(zone,) for zone in action.on.within]
    found = [_stretch(grid, edges, each, action.level)[0] for each in zones or [()]]
    if not len(nodes := np.unique(np.concatenate(found))):
        raise left_dry(action, f"the {action.on.side} face of `{action.on.region}`")
    return nodes


def _terminal(grid: Grid, action: corrosion.Electrode, conducting: Mask) -> Terminal:
    assert isinstance(action.at, ir.Face | ir.Point)
    patch, live = locate(grid.mesh, action.at, action), np.unique(grid.cells[conducting])
    if not np.isin(grid.same[patch.nodes], live).all():
        raise insulated(action)
    if isinstance(action.at, ir.Face):
        nodes, lengths = _stretch(grid, face_edges(grid.mesh, replace(action.at, within=())), action.at.within, None)
        nodes = nodes if action.current is None else np.flatnonzero(lengths)
        return Terminal(nodes, lengths[nodes] / lengths[nodes].sum())
    if action.current is not None:
        return Terminal(grid.same[patch.nodes], patch.weights)
    distance = np.linalg.norm(grid.nodes[live] - [action.at.x, action.at.y], axis=1)
    if len(nodes := live[distance <= action.radius]) > 1:
        return Terminal(nodes, np.full(len(nodes), 1 / len(nodes)))
    node = int(live[distance.argmin()])
    return Terminal(np.array([node]), np.ones(1), _spreading(grid, node, action.radius, conducting))


def _spreading(grid: Grid, node: int, radius: float, conducting: Mask) -> float:
    """The resistance around a rod that the cells are too coarse to hold. Without it, current would follow the mesh."""
    cells, corner = np.nonzero((grid.cells == node) & conducting[:, None])
    after, across, before = (
        (grid.nodes[grid.cells[cells, (corner + turn) % 4]] - grid.nodes[node]) @ np.array([1, 1j])
        for turn in (1, 2, 3)
    )
    conductance = abs(np.angle(before / after)) @ (grid.conductivity * grid.breadth)[cells]
    return max(float(np.log(NODE_RADIUS * abs(across).mean() / radius) / conductance), 0.0)


class PlaneNetwork(Grid):
    def wetted(self, action: corrosion.Chloride, built: Mask) -> Ints:
        return _wetted(self, action, built)

    def terminal(self, action: corrosion.Electrode, conducting: Mask) -> Terminal:
        return _terminal(self, action, conducting)
