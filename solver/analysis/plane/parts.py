"""Builds the blocks of elements that stand for a meshed model."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from ... import ir
from ...corrosion.effects import Reinforcement
from ...elements import quad
from ...elements.block import Block, dofs_of
from ...elements.compression_zone import CompressionZone
from ...elements.interface import interfaces
from ...elements.turning import Turning
from ...ir import sizing
from ...ir.model import turns
from ...materials import concrete, contact, elastic, soil
from ...materials.law import Law
from ...mesh.mesh import Mesh
from ...results import Floats, Ints
from ..ground import contact_constants
from .beams import Beam, build_beam
from .links import Links
from .reinforcing import reinforce

Material = ir.Concrete | ir.Soil

FROM_THE_START = ""
"""The region of the blocks that no stage adds."""


@dataclass(frozen=True)
class Solid:
    """A block of quadrilaterals, with its elements in the mesh and the positions of its points."""

    block: Block
    elements: Ints
    points: Floats

    @property
    def volumes(self) -> Floats:
        """That fall to each corner of each element."""
        return np.asarray(self.block.weights @ quad.shape(quad.POINTS))


@dataclass
class Parts:
    mesh: Mesh
    links: Links
    blocks: list[Block] = field(default_factory=list)
    solids: list[Solid] = field(default_factory=list)
    beams: list[Beam] = field(default_factory=list)
    reinforcement: list[Reinforcement] = field(default_factory=list)

    @property
    def dofs(self) -> int:
        """Two for each node, and then the slips of bars."""
        return self.mesh.nodes.size + sum(len(bars.bond.block.dofs) for bars in self.reinforcement if bars.bond)

    def in_elements(self) -> list[tuple[Block, Ints]]:
        """Each block that lies in elements of the mesh, with those elements."""
        found = [(solid.block, solid.elements) for solid in self.solids]
        found += [(block, beam.elements) for beam in self.beams for block in beam.blocks]
        for bars in self.reinforcement:
            found.append((bars.steel, bars.element[:: len(quad.POINTS)]))
            found += [(bars.rust, bars.element[bars.rusting][:: len(quad.POINTS)])] if bars.rust else []
        return found

    def on_dofs(self, nodal: Floats) -> Floats:
        """Forces (node, 2), with none on the slips."""
        return np.pad(nodal.ravel(), (0, self.dofs - nodal.size))


def materials(mesh: Mesh) -> list[Material | ir.Steel]:
    """By part of the mesh."""
    layers = mesh.model.ground.layers if mesh.model.ground else ()
    return [*(region.material for region in mesh.regions), *(layer.soil for layer in layers)]


def _law(material: Material) -> Law:
    if isinstance(material, ir.Concrete):
        return concrete.LAW
    return elastic.LAW if isinstance(material, ir.Elastic) else soil.LAW


def _quads(mesh: Mesh, part: int, material: Material) -> tuple[quad.Quads, Floats, Floats]:
    """The elements of one part, their points' volumes, and their constants."""
    in_ground = part >= len(mesh.regions)
    strain = in_ground or (mesh.model.structure is not None and mesh.model.structure.plane == "strain")
    corners = mesh.nodes[mesh.quads[mesh.part == part]]
    if isinstance(material, ir.Concrete):
        # Bending modes that swell sideways would open cracks along a member that has cracked across.
        quads = quad.quads(corners, 0.0, mean_volume=False)
        constants = concrete.constants(material, quads.size, strain, sizing.thickness(mesh.regions[part]))
    else:
        nearly_incompressible = strain and (in_ground or material.poisson > 0.4)
        quads = quad.quads(corners, elastic.in_plane(1, material.poisson, strain)[1], nearly_incompressible)
        if isinstance(material, ir.Elastic):
            constants = elastic.constants(material, quads.areas.size, strain)
        else:
            constants = soil.constants(material, quads.areas.size, quads.size)
    return quads, quads.areas * (mesh.ground_breadth if in_ground else mesh.regions[part].breadth), constants


def _solid(mesh: Mesh, region: str, law: Law, members: dict[int, Material]) -> Solid:
    quads, volumes, constants = zip(*(_quads(mesh, part, material) for part, material in members.items()), strict=True)
    elements = np.concatenate([np.flatnonzero(mesh.part == part) for part in members])
    block = Block(
        region=region,
        dofs=dofs_of(mesh.quads[elements]),
        matrix=np.concatenate([each.matrix for each in quads]),
        weights=np.concatenate(volumes),
        law=law,
        constants=np.concatenate(constants, axis=1),
    )
    if region == ir.GROUND:
        block.share_matrices()
    points = np.concatenate([each.points for each in quads])
    if law is concrete.LAW and isinstance(mesh.regions[0], ir.Ring | ir.Band):
        block.after_commit = CompressionZone(block, points)
    return Solid(block, elements, points.reshape(-1, 2))


def _contact(mesh: Mesh, ground: ir.Ground, burial: ir.Burial, region: str, rows: Ints) -> Block:
    matrix, lengths = interfaces(mesh.nodes, mesh.contact)
    behind = mesh.contact_soil[rows]
    faced = np.linalg.norm(np.diff(mesh.nodes[mesh.contact[rows, 2:]], axis=1)[:, 0], axis=1)
    depth = quad.quads(mesh.nodes[mesh.quads[behind]], 0.0, False).areas.sum(axis=1) / faced
    return Block(
        region=region,
        dofs=dofs_of(mesh.contact[rows]),
        matrix=matrix[rows],
        weights=lengths[rows] * mesh.ground_breadth,
        law=contact.LAW,
        constants=contact_constants(ground, burial, (mesh.part[behind] - len(mesh.regions)).repeat(2), depth.repeat(2)),
    )


def build_parts(mesh: Mesh, added: Collection[str], corroding: set[str]) -> Parts:
    """Elements that share a law, and come into being together, share a block. `added` is in order."""

    def last_built(names: list[str]) -> str:
        return [FROM_THE_START, *(name for name in added if name in names)][-1]

    parts, ground = Parts(mesh, Links(mesh, last_built)), mesh.model.ground
    births = [last_built([region.name]) for region in mesh.regions]
    groups: dict[tuple[str, Law], dict[int, Material]] = {}
    for part, material in enumerate(materials(mesh)):
        if part < len(births) and isinstance(beam := mesh.regions[part], ir.Beam):
            parts.beams.append(build_beam(mesh, beam, births[part]))
        elif (mesh.part == part).any() and not isinstance(material, ir.Steel):
            groups.setdefault((births[part] if part < len(births) else ir.GROUND, _law(material)), {})[part] = material
    for (region, law), members in groups.items():
        solid = _solid(mesh, region, law, members)
        parts.solids.append(solid)
        parts.blocks.append(solid.block)
        if law is concrete.LAW and (bars := reinforce(mesh, solid.block, solid.elements, corroding, parts.dofs)):
            parts.reinforcement.append(bars)
            parts.blocks += bars.blocks
    parts.blocks += [block for beam in parts.beams for block in beam.blocks] + parts.links.blocks
    for block, elements in parts.in_elements():
        if block.region != ir.GROUND and turns(mesh.model, mesh.regions[mesh.part[elements[0]]]):
            block.turning = Turning(block.matrix, block.dofs, mesh.nodes)
    if ground is not None and ground.burial is not None:
        birth = np.array(births)[mesh.part[mesh.contact_elements]]
        for region in sorted(set(birth.tolist())):
            parts.blocks.append(_contact(mesh, ground, ground.burial, region, np.flatnonzero(birth == region)))
    return parts
