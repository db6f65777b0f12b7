"""Joins the elements of a structure and its ground into one mesh."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from .. import ir
from ..ir import sizing
from ..ir.model import MeshedRegion
from ..results import Floats, Ints
from . import spacing
from .band import band
from .beam import beam
from .hull import ground_about, touching
from .own_grid import facing
from .rectangles import rectangles
from .ring import ring
from .strip import Strip


@dataclass(frozen=True)
class Mesh:
    """`part` is, for each element, the index of its region or, counting on from those, of its layer of ground.

    A row of `contact` is an edge of the structure, then the edge of the ground that it faces. `contact_elements` and
    `contact_soil` are the elements on its two sides. All are empty when the two are bonded, and share nodes.

    Beams are quadrilaterals too, with nodes of their own. `strips` orders the elements of each band and beam. A row
    of `on_hull` is a node that the ground bears on, and then the two of the buried beam that it stays midway between.
    """

    model: ir.Model
    nodes: Floats
    quads: Ints
    part: Ints
    contact: Ints
    contact_elements: Ints
    contact_soil: Ints
    strips: dict[str, Strip] = field(default_factory=dict)
    on_hull: Ints = field(default_factory=lambda: np.empty((0, 3), dtype=np.int64))

    @property
    def regions(self) -> tuple[ir.Part, ...]:
        return self.model.structure.parts if self.model.structure else ()

    @property
    def ground_breadth(self) -> float:
        return (sizing.hull(self.model.structure) or self.regions[0]).breadth if self.regions else 1.0

    @property
    def _layers(self) -> tuple[ir.Layer, ...]:
        return self.model.ground.layers if self.model.ground else ()

    @property
    def materials(self) -> list[ir.Concrete | ir.Steel | ir.Soil]:
        """By part."""
        return [*(region.material for region in self.regions), *(layer.soil for layer in self._layers)]

    @property
    def breadths(self) -> Floats:
        """By part."""
        return np.array([*(region.breadth for region in self.regions), *[self.ground_breadth] * len(self._layers)])

    def region(self, name: str) -> ir.Part:
        return next(each for each in self.regions if each.name == name)

    def at_nodes(self, values: Floats) -> Floats:
        """The nodes' part (node, 2) of values over all the unknowns."""
        return values[: self.nodes.size].reshape(-1, 2)

    def elements_of(self, region: str) -> Ints:
        if region == ir.GROUND:
            return np.flatnonzero(self.part >= len(self.regions))
        return np.flatnonzero(self.part == [each.name for each in self.regions].index(region))


def boundary(quads: Ints) -> tuple[Ints, Ints]:
    """The edges that belong to one element only, each with the element on its left, and those elements."""
    edges = np.stack([quads, np.roll(quads, -1, axis=1)], axis=-1).reshape(-1, 2)
    keys = edges.min(axis=1) * (quads.max() + 1) + edges.max(axis=1)
    _, first, count = np.unique(keys, return_index=True, return_counts=True)
    return edges[first[count == 1]], first[count == 1] // 4


def build_mesh(model: ir.Model, windows: list[ir.Window], points: Sequence[ir.Point] = ()) -> Mesh:
    """Grid lines follow the edges of `windows` where they can, and beams have nodes beside `points`."""
    mesh = _solids(model, windows)
    hull = sizing.hull(model.structure) if model.ground else None
    edges, behind = touching(mesh.nodes, *boundary(mesh.quads), hull) if hull else (mesh.contact, mesh.contact_soil)
    for index, part in enumerate(mesh.regions):
        if isinstance(part, ir.Beam):
            nodes, quads, strip = beam(model, part, points, mesh.nodes[edges[:, 0]] if part is hull else None)
            mesh = replace(
                mesh,
                nodes=np.concatenate([mesh.nodes, nodes]),
                quads=np.concatenate([mesh.quads, len(mesh.nodes) + quads]),
                part=np.append(mesh.part, np.full(len(quads), index)),
                strips=mesh.strips | {part.name: replace(strip, elements=len(mesh.quads) + strip.elements)},
            )
    return _bearing(mesh, hull, edges, behind) if hull else mesh


def _bearing(mesh: Mesh, hull: ir.Beam, edges: Ints, behind: Ints) -> Mesh:
    """Joins the ground's `edges` to a buried beam, directly or through a contact."""
    assert mesh.model.ground is not None and mesh.model.ground.burial is not None
    own, elements = edges[:, 0], mesh.elements_of(hull.name)
    sections = mesh.quads[elements, :2]
    gaps = np.linalg.norm(mesh.nodes[own, None] - mesh.nodes[sections].mean(axis=1), axis=2)
    if mesh.model.ground.burial.bonded:
        return replace(mesh, on_hull=np.column_stack([own, sections[gaps.argmin(axis=1)]]))
    twin = np.zeros(len(mesh.nodes), dtype=np.int64)
    twin[own] = len(mesh.nodes) + np.arange(len(own))
    return replace(
        mesh,
        nodes=np.concatenate([mesh.nodes, mesh.nodes[own]]),
        contact=np.concatenate([twin[edges[:, ::-1]], edges[:, ::-1]], axis=1),
        contact_elements=elements[gaps.argmin(axis=1)],
        contact_soil=behind,
        on_hull=np.column_stack([twin[own], sections[gaps.argmin(axis=1)]]),
    )


def _solids(model: ir.Model, windows: list[ir.Window]) -> Mesh:
    structure, strips = model.structure, {}
    first = structure.regions[0] if structure and structure.regions else None
    if structure and isinstance(first, ir.Ring):
        built, soil = ring(model, structure, first)
        part = np.zeros(len(built), dtype=np.int64)
    elif structure and isinstance(first, ir.Band):
        built, strips[first.name], soil = band(model, structure, first)
        part = np.zeros(len(built), dtype=np.int64)
    elif structure and isinstance(first, MeshedRegion):
        given = [np.array(region.quads) for region in structure.regions if isinstance(region, MeshedRegion)]
        built, soil = np.concatenate(given), np.empty((0, 4, 2))
        part = np.repeat(np.arange(len(given)), [len(each) for each in given])
    elif structure and first is None:
        built, part, soil = np.empty((0, 4, 2)), np.empty(0, dtype=np.int64), ground_about(model, windows)
    else:
        built, part, soil = rectangles(model, windows)
    if model.ground is not None:
        layer = np.searchsorted(-np.array(spacing.levels(model.ground, structure)), -soil[..., 1].mean(axis=1)) - 1
        part = np.concatenate([part, layer + (len(structure.parts) if structure else 0)])

    # The meshers give corners that meet exactly the same coordinates.
    corners = np.concatenate([built, soil])
    spots, index = np.unique(corners[..., 0] + 1j * corners[..., 1], return_inverse=True)
    nodes, quads = np.stack([spots.real, spots.imag], axis=1), index.reshape(-1, 4)
    contact = np.empty((0, 4), dtype=np.int64)
    inside = behind = np.empty(0, dtype=np.int64)
    if len(built) and model.ground is not None and model.ground.burial is not None and not model.ground.burial.bonded:
        own, ground = quads[: len(built)], quads[len(built) :]
        shared = np.intersect1d(own, ground)
        twin = np.arange(len(nodes))
        twin[shared] = len(nodes) + np.arange(len(shared))
        edges, behind = boundary(ground)
        outline, inside = boundary(own)
        faced = facing(nodes, outline, edges)
        outline, inside, faced = (each[faced >= 0] for each in (outline, inside, faced))
        contact = np.concatenate([outline, twin[edges[faced, ::-1]]], axis=1)
        nodes, quads = np.concatenate([nodes, nodes[shared]]), np.concatenate([own, twin[ground]])
        behind = behind[faced] + len(built)
    return Mesh(model, nodes, quads, part, contact, inside, behind, strips)
