"""Bricks, and the ground about them, as a network of cells."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import sparse

from .. import ir
from ..elements import brick
from ..ir.burial import span_of
from ..ir.solids import SIDES, Extent, Solid, Surface, Wedge
from ..mesh.solid.mesh import SolidMesh
from ..mesh.solid.places import in_extents
from ..mesh.solid.skin import alone, areas_of
from ..results import Floats, Ints
from .bar_sites import Mask, Zones
from .brick_links import brick_links, brick_volumes, edge_links, ties
from .brick_slices import Slices, chords, locate, weld
from .links import Links, joined
from .network import conductivity_of, diffusivity_of

FILM = 1e-4
"""Current crosses between the structure and the ground as through this thickness (m) of the structure."""


def middle_of(solid: Solid) -> tuple[float, float]:
    return sum(span_of(solid, 0)) / 2, sum(span_of(solid, 1)) / 2


def extents_of(within: Zones, middle: tuple[float, float]) -> tuple[Extent, ...]:
    return tuple(
        Wedge(middle=each.about or middle, centre=each.centre, angle=each.span)
        if isinstance(each, ir.Arc)
        else Extent(limits=tuple(getattr(each, side, None) for side in SIDES))
        for each in within
    )


def _among(quads: Ints, others: Ints) -> Mask:
    """Which quadrilaterals have the nodes of any of the others."""
    kind = np.unique(np.sort(np.concatenate([quads, others]), axis=1), axis=0, return_inverse=True)[1].ravel()
    return np.isin(kind[: len(quads)], kind[len(quads) :])


class Body:
    """The elements of the structure, and then those of the ground. `hosts` has their corners, with every joint shut."""

    def __init__(self, model: ir.Model, mesh: SolidMesh) -> None:
        self.model, self.mesh, self.bricks, part = model, mesh, mesh.bricks, mesh.part
        materials = [each.material for each in mesh.parts]
        if mesh.ground and model.ground:
            self.bricks = np.concatenate([mesh.bricks, mesh.ground.bricks])
            part = np.append(part, len(mesh.parts) + mesh.ground.layer)
            materials += [layer.soil for layer in model.ground.layers]
        self.corners, self.in_ground = mesh.nodes[self.bricks], part >= len(mesh.parts)
        self.concrete = np.array([isinstance(each, ir.Concrete) for each in materials])[part] & ~self.in_ground
        self.conductivity = np.array([conductivity_of(it, n >= len(mesh.parts)) for n, it in enumerate(materials)])[
            part
        ]
        self.diffusivity = np.array([diffusivity_of(each) for each in materials])[part]
        self.hosts = weld(self.corners.reshape(-1, 3), self.in_ground.repeat(8).astype(np.int64)).reshape(-1, 8)

    def sides_in(self, quads: Ints) -> Mask:
        """(element, side)."""
        return _among(self.bricks[:, brick.FACES].reshape(-1, 4), quads).reshape(-1, 6)

    def sides_of(self, surface: Surface) -> Mask:
        own = self.in_ground == (surface.region == ir.GROUND)
        return np.asarray(self.sides_in(self.mesh.faces[surface.region, surface.side]) & own[:, None])

    @cached_property
    def bare(self) -> Mask:
        return alone(self.hosts[:, brick.FACES].reshape(-1, 4)).reshape(-1, 6)

    @cached_property
    def buried(self) -> Mask:
        """The sides of the structure that touch the ground."""
        ground = self.mesh.ground
        assert ground is not None
        touching = ground.contact[:, :4] if len(ground.contact) else ground.bricks[:, brick.FACES].reshape(-1, 4)
        return np.asarray(self.sides_in(touching) & ~self.in_ground[:, None])


class BrickGrid:
    """Of some `elements` of a body. `cut` is given their chords and the mirror of each, and gives the cuts."""

    def __init__(self, body: Body, elements: Ints, cut: Callable[[Ints, Ints], list[Floats]]) -> None:
        self.body, self.elements, self.hosts = body, elements, body.hosts
        chord, mirror = chords(body.hosts[elements])
        self.slices = Slices(body.corners[elements], body.in_ground[elements] * 1, chord, cut(chord, mirror))
        self.nodes, self.cells, self.parent = self.slices.nodes, self.slices.cells, elements[self.slices.row]
        self.in_concrete, self.in_ground = body.concrete[self.parent], body.in_ground[self.parent]
        self.conductivity, self.diffusivity = body.conductivity[self.parent], body.diffusivity[self.parent]

    def faces(self, sides: Mask) -> tuple[Ints, Ints]:
        """The cells that lie on these sides of the elements, and the corners of their faces there."""
        cell, side = np.nonzero(self.slices.on_side & sides[self.parent])
        return cell, self.cells[cell[:, None], brick.FACES[side]]

    def volumes(self, cells: Mask) -> Floats:
        shares = brick_volumes(self.nodes[self.cells[cells]]).repeat(8) / 8
        return np.asarray(np.bincount(self.cells[cells].ravel(), shares, len(self.nodes)))

    def reading(self, points: Floats, cells: Mask) -> sparse.csr_array:
        rows = np.unique(self.slices.row[cells])
        row, local = locate(self.body.corners[self.elements[rows]], points)
        return self.slices.reading(rows[row], local)

    def conductors(self, cells: Mask) -> Links:
        """The ground's bricks may be coarser than the structure's, so each node that touches it is tied to a face."""
        found = brick_links(self.nodes, self.cells[cells], self.conductivity[cells])
        if not self.in_ground.any():
            return found
        cell, quads = self.faces(self.body.buried)
        films = np.linalg.norm(areas_of(self.nodes[quads]), axis=1) / 4 * self.conductivity[cell] / FILM
        conductance = np.asarray(np.bincount(quads.ravel(), films.repeat(4), len(self.nodes)), dtype=float)
        if not len(nodes := np.flatnonzero(conductance)):
            return found
        own = sparse.eye_array(len(self.nodes), format="csr")[nodes]
        return joined([found, ties(own - self.reading(self.nodes[nodes], self.in_ground), conductance[nodes])])

    def pores(self, cells: Mask, diffusivity: Floats) -> Links:
        return edge_links(self.nodes, self.cells[cells], diffusivity[cells])

    def cage(self, elements: Ints, resistivity: float) -> tuple[Links, int]:
        nodes = np.zeros((self.hosts.max() + 1, 3))
        nodes[self.hosts] = self.body.corners
        return brick_links(nodes, self.hosts[elements], np.full(len(elements), 1 / resistivity)), len(nodes)

    def inside(self, within: Zones, points: Floats) -> Mask:
        assert self.body.model.solid is not None
        return in_extents(extents_of(within, middle_of(self.body.model.solid)), points)

    def ground_nodes(self) -> Ints:
        return np.unique(self.cells[self.in_ground])
