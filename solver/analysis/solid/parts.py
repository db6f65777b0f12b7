"""The blocks of a mesh of bricks, and its weight and mass."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import ir
from ...addresses import aligned
from ...corrosion.course import corroding_bars
from ...elements import brick
from ...elements.block import Block
from ...elements.congruent import CongruentBricks
from ...elements.solid_turning import SolidTurning
from ...ir.defaults import STEEL_UNIT_WEIGHT
from ...ir.frames import Nodes
from ...ir.sizing import GRAVITY
from ...materials import solid_concrete, von_mises
from ...materials.law import Law
from ...mesh.solid.mesh import MeshPart, SolidMesh
from ...mesh.solid.points import PlacesWithGround
from ...results import Floats, Ints
from .bars import Embedded, embed
from .compression_zone import SweptCompressionZone
from .footing import Seated
from .ground import GroundParts
from .junction import Joined
from .reinforcing import SolidReinforcement, reinforce
from .springs import spring_block


@dataclass(frozen=True)
class Bricks:
    """A block of bricks, with its elements in the mesh, which are in order, and the positions of its points."""

    block: Block
    elements: Ints
    points: Floats


def _law(part: MeshPart) -> Law:
    return solid_concrete.LAW if isinstance(part.material, ir.Concrete) else von_mises.LAW


def _of_part(part: MeshPart, corners: Floats, plain: bool) -> tuple[brick.Bricks, Floats]:
    """Its elements, and their constants."""
    material = part.material
    if isinstance(material, ir.Concrete):
        # As in the plane, bending modes that swell sideways would open cracks along a member that has cracked across.
        bricks = brick.bricks(corners, 0.0, mean_volume=False, bending_modes=not plain)
        size = bricks.size[:, brick.PAIRS[:, 0], brick.PAIRS[:, 1]].T.repeat(len(brick.POINTS), axis=1)
        thickness = part.thickness or float(np.ptp(corners, axis=(0, 1)).min())
        return bricks, solid_concrete.constants(material, size, thickness)
    assert isinstance(material, ir.Steel | ir.Elastic)
    yields = isinstance(material, ir.Steel)
    poisson = von_mises.STEEL_POISSON if isinstance(material, ir.Steel) else material.poisson
    bricks = brick.bricks(
        corners, poisson, mean_volume=not plain and (yields or poisson > 0.4), bending_modes=not plain
    )
    return bricks, von_mises.constants(material, bricks.volumes.size)


def _bricks(model: ir.Model, mesh: SolidMesh, law: Law, indices: list[int]) -> Bricks:
    owned = [np.flatnonzero(mesh.part == index) for index in indices]
    made = [
        _of_part(mesh.parts[index], mesh.nodes[mesh.bricks[own]], model.plain_bricks)
        for index, own in zip(indices, owned, strict=True)
    ]
    order = np.argsort(elements := np.concatenate(owned))
    volumes, points = (np.concatenate([getattr(it, name) for it, _ in made])[order] for name in ("volumes", "points"))
    shapes, firsts = np.concatenate([it.shapes for it, _ in made]), np.cumsum([0, *(len(it.shapes) for it, _ in made)])
    shape = np.concatenate([first + it.shape for first, (it, _) in zip(firsts, made, strict=False)])[order]
    constants = np.concatenate([each for _, each in made], axis=1).reshape(-1, *volumes.shape)[:, order]
    dofs = mesh.dofs_of(mesh.bricks[elements[order]])
    common: dict[str, Any] = {"region": "", "dofs": dofs, "weights": volumes, "law": law}
    common["constants"] = aligned(constants.reshape(-1, volumes.size))
    turns = model.large_displacements
    block = Block(matrix=shapes[shape], **common) if turns else CongruentBricks(shapes=shapes, shape=shape, **common)
    return Bricks(block, elements[order], points.reshape(-1, 3))


class SolidParts:
    """Elements that share a law share a block."""

    def __init__(self, analysis: ir.Analysis, mesh: SolidMesh) -> None:
        assert analysis.model.solid is not None
        self.solid, self.mesh, self.dofs = analysis.model.solid, mesh, mesh.nodes.size
        self.places = PlacesWithGround(mesh)
        by_law: dict[Law, list[int]] = {}
        for index in np.unique(mesh.part).tolist():
            by_law.setdefault(_law(mesh.parts[index]), []).append(index)
        self.bricks = [_bricks(analysis.model, mesh, law, indices) for law, indices in by_law.items()]
        self.analysis, self.corroding = analysis, corroding_bars(analysis)
        self.bars, self.reinforcement = list[Embedded](), list[SolidReinforcement]()
        for each in (each for each in self.bricks if each.block.law is solid_concrete.LAW):
            each.block.constants[solid_concrete.LINGERS] = any(it.duration and not it.shake for it in analysis.stages)
            extrusion = analysis.model.extrusion
            each.block.constants[solid_concrete.SLICE] = extrusion is not None and extrusion.plane == "strain"
            self.bars = embed(mesh, each.block, each.elements)
            self.reinforcement = reinforce(mesh, each.block, each.points, self.bars, self.corroding)
            if mesh.swept and isinstance(mesh.swept.plane.regions[0], ir.Ring | ir.Band):
                each.block.after_commit = SweptCompressionZone(each.block, each.points.reshape(-1, 8, 3)[..., :2])
        self.blocks = [
            *(each.block for each in self.bricks),
            *(it for bars in self.reinforcement for it in bars.blocks),
        ]
        for block in self.blocks if analysis.model.large_displacements else ():
            block.turning = SolidTurning(block.matrix, block.dofs, mesh.nodes)
        self.springs = {each.name: spring_block(mesh, self.places, each) for each in self.solid.springs}
        self.stages = analysis.stages
        self.ground = GroundParts(analysis.model, mesh) if mesh.ground else None
        self.blocks += [*self.springs.values(), *(self.ground.blocks if self.ground else ())]
        self.footings = {each.name: Seated(mesh, self.places, each) for each in self.solid.footings}
        self.junctions = {each.name: Joined(mesh, each) for each in self.solid.junctions}
        self.blocks += [block for each in self.footings.values() for block in each.blocks]
        self.blocks += [block for each in self.junctions.values() for block in each.blocks]

    def on_dofs(self, nodal: Floats) -> Floats:
        """From values (node, 3)."""
        return np.pad(nodal.ravel(), (0, self.dofs - nodal.size))

    def shares(self, at: Nodes | str, user: object) -> Floats:
        """Of each node in a place."""
        assert isinstance(at, Nodes)
        patch = self.places.patch(at, user)
        return np.asarray(np.bincount(patch.nodes, patch.weights, len(self.mesh.nodes)))

    def masses(self) -> Floats:
        """At each node."""
        mesh = self.mesh
        weights = np.array([getattr(part.material, "unit_weight", STEEL_UNIT_WEIGHT) for part in mesh.parts])
        found = sum((each.mass * self.shares(each.at, each) for each in self.solid.masses), np.zeros(len(mesh.nodes)))
        for each in self.bricks:
            own = weights[mesh.part[each.elements], None] / GRAVITY * (each.block.weights @ brick.shape(brick.POINTS))
            np.add.at(found, mesh.bricks[each.elements], own)
        return found + self.ground.masses if self.ground else found
