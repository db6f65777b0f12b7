"""Joins the elements of a structure and its ground into one mesh."""

from dataclasses import dataclass

import numpy as np

from .. import ir
from ..results import Floats, Ints
from . import spacing
from .rectangles import rectangles
from .ring import ring


@dataclass(frozen=True)
class Mesh:
    """`part` is, for each element, the index of its region or, counting on from those, of its layer of ground.

    A row of `contact` is an edge of the structure, then the ground's nodes that face its ends. `contact_elements` and
    `contact_soil` are the elements on its two sides. All are empty when the two are bonded, and share nodes.
    """

    model: ir.Model
    nodes: Floats
    quads: Ints
    part: Ints
    contact: Ints
    contact_elements: Ints
    contact_soil: Ints

    @property
    def regions(self) -> tuple[ir.Region, ...]:
        return self.model.structure.regions if self.model.structure else ()

    @property
    def ground_breadth(self) -> float:
        return self.regions[0].breadth if self.regions else 1.0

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


def build_mesh(model: ir.Model, windows: list[ir.Window]) -> Mesh:
    """Grid lines follow the edges of `windows` where they can."""
    structure = model.structure
    if structure is not None and isinstance(structure.regions[0], ir.Ring):
        built, soil = ring(model, structure, structure.regions[0])
        part = np.zeros(len(built), dtype=np.int64)
    else:
        built, part, soil = rectangles(model, windows)
    if model.ground is not None:
        layer = np.searchsorted(-np.array(spacing.levels(model.ground, structure)), -soil[..., 1].mean(axis=1)) - 1
        part = np.concatenate([part, layer + (len(structure.regions) if structure else 0)])

    # The meshers give corners that meet exactly the same coordinates.
    corners = np.concatenate([built, soil])
    spots, index = np.unique(corners[..., 0] + 1j * corners[..., 1], return_inverse=True)
    nodes, quads = np.stack([spots.real, spots.imag], axis=1), index.reshape(-1, 4)
    contact = np.empty((0, 4), dtype=np.int64)
    inside = behind = np.empty(0, dtype=np.int64)
    if model.ground is not None and model.ground.burial is not None and not model.ground.burial.bonded:
        own, ground = quads[: len(built)], quads[len(built) :]
        shared = np.intersect1d(own, ground)
        twin = np.arange(len(nodes))
        twin[shared] = len(nodes) + np.arange(len(shared))
        edges, behind = boundary(ground)
        outline = {(start, end): element for (start, end), element in zip(*boundary(own), strict=True)}
        inside = np.array([outline.get((end, start), -1) for start, end in edges])
        touching = inside >= 0
        contact = np.concatenate([edges[touching, ::-1], twin[edges[touching, ::-1]]], axis=1)
        nodes, quads = np.concatenate([nodes, nodes[shared]]), np.concatenate([own, twin[ground]])
        inside, behind = inside[touching], behind[touching] + len(built)
    return Mesh(model, nodes, quads, part, contact, inside, behind)
