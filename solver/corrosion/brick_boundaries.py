"""Where chloride and current enter a grid of bricks."""

from collections.abc import Callable

import numpy as np

from ..elements import brick, quad
from ..ir import corrosion
from ..ir.frames import Nodes
from ..ir.solids import SLACK, Across, Extent, Surface
from ..mesh.solid.places import in_extents
from ..mesh.solid.points import PlacesWithGround, lengths_along
from ..mesh.solid.skin import areas_of
from ..on_demand import i0e, trapezoid
from ..results import Floats, Ints
from .bar_sites import Mask
from .boundaries import NODE_RADIUS
from .brick_grid import BrickGrid
from .brick_slices import EDGES
from .network import Terminal, insulated, left_dry, under_water

_STEPS = (np.arange(64) + 0.5) / 32 - 1
_SAMPLES = quad.shape(np.stack([_STEPS, _STEPS[np.arange(64) * 27 % 64]], axis=1))
"""Of equal weight on a face. No two are level along either of its sides."""


def _held(nodes: Floats, quads: Ints, inside: Callable[[Floats], Mask]) -> Ints:
    """The nodes in a range. If they make no whole face, also those of the faces that have most of it."""
    held = inside(nodes[quads])
    if not held.all(axis=1).any() and (shares := inside(_SAMPLES @ nodes[quads]).mean(axis=1)).any():
        held[shares > 0.9 * shares.max()] = True
    return np.unique(quads[held])


def _ball_radius(sizes: Floats) -> float:
    """Of the ball that has the same resistance as a node among cells of these sizes, by their Green's function."""
    times = np.geomspace(1e-4 * sizes.min() ** 2, 1e6 * sizes.max() ** 2, 400)
    density = i0e(2 * times[:, None] / sizes**2).prod(axis=1) / sizes.prod()
    return float(1 / (4 * np.pi * trapezoid(density * times, np.log(times))))


class BrickNetwork(BrickGrid):
    def wetted(self, action: corrosion.Chloride, built: Mask) -> Ints:
        assert isinstance(action.on, Surface)
        quads = self.faces(self.body.sides_of(action.on) & self.body.bare)[1]

        def wet(within: tuple[Extent, ...]) -> Ints:
            return _held(self.nodes, quads, lambda at: in_extents(within, at) & under_water(action, at))

        if not len(nodes := np.unique(np.concatenate([wet(each) for each in action.on.ranges]))):
            raise left_dry(action, action.on.title)
        return nodes

    def terminal(self, action: corrosion.Electrode, conducting: Mask) -> Terminal:
        """A point is a ball or, if it runs across an extrusion, a rod."""
        place, body, mesh = action.at, self.body, self.body.mesh
        assert isinstance(place, Nodes)
        patch = PlacesWithGround(mesh).patch(place, action)
        if not np.isin(patch.nodes, body.bricks[self.elements]).all():
            raise insulated(action)
        if isinstance(place, Surface):
            return self._plate(place, action.current is not None)
        in_soil = not np.isin(patch.nodes, mesh.bricks).all()
        cells = conducting & (self.in_ground == in_soil)
        if action.current is not None:
            points = patch.each @ mesh.nodes
            shares = lengths_along(points[:, 2]) if isinstance(place, Across) else np.array(place.weights)
            shares = shares @ self.reading(points, cells)
            return Terminal(nodes := np.flatnonzero(shares), shares[nodes])
        live, axes = np.unique(self.cells[conducting]), slice(2 if isinstance(place, Across) else 3)
        offsets = (self.nodes[live] - place.at[0])[:, axes]
        distance = np.linalg.norm(offsets, axis=1)
        within = distance <= action.radius
        if within.any() and np.ptp(offsets[within], axis=0).max() > SLACK:
            return Terminal(live[within], np.full(within.sum(), 1 / within.sum()))
        nodes = live[np.linalg.norm(offsets - offsets[distance.argmin()], axis=1) < SLACK]
        return self._spreading(nodes, action.radius, isinstance(place, Across))

    def _plate(self, surface: Surface, fed: bool) -> Terminal:
        quads = self.faces(self.body.sides_of(surface))[1]
        corners = self.nodes[quads]
        areas = np.linalg.norm(areas_of(corners), axis=1)[:, None] * (
            in_extents(surface.within, _SAMPLES @ corners) @ _SAMPLES if surface.within else np.ones(4)
        )
        shares = np.bincount(quads.ravel(), areas.ravel(), len(self.nodes))
        if fed and shares.any():
            return Terminal(nodes := np.flatnonzero(shares), shares[nodes] / shares.sum())

        def held(within: tuple[Extent, ...]) -> Ints:
            return _held(self.nodes, quads, lambda at: in_extents(within, at))

        nodes = np.unique(np.concatenate([held(each) for each in surface.ranges]))
        return Terminal(nodes, np.ones(len(nodes)) / len(nodes))

    def _spreading(self, nodes: Ints, radius: float, rod: bool) -> Terminal:
        """With the resistance about a rod or a ball that the cells are too coarse to hold."""
        cells, corner = np.nonzero(np.isin(self.cells, nodes))
        corners = self.nodes[self.cells[cells]]
        edges = np.diff(corners[:, EDGES], axis=3).mean(axis=(2, 3)) * -brick.CORNERS[corner][..., None]
        sizes = np.linalg.norm(edges, axis=2)
        # The solid angle of each corner, after Van Oosterom and Strackee.
        ways = edges / sizes[..., None]
        angles = 2 * np.arctan2(abs(np.linalg.det(ways)), 1 + (ways * np.roll(ways, 1, axis=1)).sum(axis=(1, 2)))
        lengths = np.ptp(corners[..., 2], axis=1)
        weights = angles * self.conductivity[cells] * (lengths / 2 if rod else 1)
        if rod:
            diagonals = np.sqrt((sizes**2).sum(axis=1) - lengths**2)
            drop = np.log(NODE_RADIUS * diagonals.mean() / radius)
        else:
            drop = 1 / radius - 1 / _ball_radius(np.sort(sizes, axis=1).mean(axis=0))
        shares = np.bincount(self.cells[cells, corner], weights)[nodes] / weights.sum()
        return Terminal(nodes, shares, max(float(drop / weights.sum()), 0.0))
