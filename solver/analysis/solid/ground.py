"""The blocks of the ground about solids and of its contact with them, its mass, and its stress at rest."""

from typing import NamedTuple

import numpy as np

from ... import ir
from ...elements import brick
from ...elements.block import Block
from ...elements.interface import face_areas, face_interfaces
from ...ir.sizing import GRAVITY
from ...materials import contact, soil, soil_in_space, von_mises
from ...mesh.solid.ground import faces_on, levels_of
from ...mesh.solid.mesh import SolidMesh
from ...results import Floats
from ..dynamic.damping import impedances
from ..ground import contact_constants, pressures_at_rest, soil_at_rest


class _Layer(NamedTuple):
    """`heights` are those of its elements' centroids, for each point."""

    block: Block
    number: int
    heights: Floats


class GroundParts:
    """Each layer is a block."""

    def __init__(self, model: ir.Model, mesh: SolidMesh) -> None:
        assert model.ground is not None and model.ground.burial is not None and mesh.ground is not None
        self._ground, self._mesh, self._own, self._levels = model.ground, mesh, mesh.ground, levels_of(model)
        self.masses, self._volumes = np.zeros(len(mesh.nodes)), np.zeros(len(mesh.ground.bricks))
        self._layers = [self._layer(number) for number in np.unique(mesh.ground.layer).tolist()]
        self.soil = [layer.block for layer in self._layers]
        self.blocks = [*self.soil, *([self._contact(model.ground.burial)] if len(mesh.ground.contact) else [])]

    def _layer(self, number: int) -> _Layer:
        material, own = self._ground.layers[number].soil, self._own.layer == number
        made = brick.bricks(self._mesh.nodes[corners := self._own.bricks[own]], material.poisson, mean_volume=True)
        if isinstance(material, ir.Elastic):
            law, constants = von_mises.LAW, von_mises.constants(material, made.volumes.size)
        else:
            seen_from_the_front = made.size[:, [0, 1, 0], [0, 1, 1]].T.repeat(8, axis=1)
            law, constants = soil_in_space.LAW, soil.constants(material, made.volumes.size, seen_from_the_front)
        np.add.at(self.masses, corners, material.unit_weight / GRAVITY * made.volumes @ brick.shape(brick.POINTS))
        self._volumes[own], dofs = made.volumes.sum(axis=1), self._mesh.dofs_of(corners)
        block = Block(
            region=ir.GROUND, dofs=dofs, matrix=made.matrix, weights=made.volumes, law=law, constants=constants
        )
        return _Layer(block, number, np.average(made.points[..., 1], axis=1, weights=made.volumes).repeat(8))

    def _contact(self, burial: ir.Burial) -> Block:
        nodes, joined, behind = self._mesh.nodes, self._own.contact, self._own.behind
        matrix, areas = face_interfaces(nodes, joined)
        depth = self._volumes[behind] / np.linalg.norm(face_areas(nodes[joined[:, 4:]]), axis=1)
        constants = contact_constants(self._ground, burial, self._own.layer[behind].repeat(4), depth.repeat(4))
        dofs = self._mesh.dofs_of(joined)
        return Block(
            region=ir.GROUND, dofs=dofs, matrix=matrix, weights=areas, law=contact.OF_FACES, constants=constants
        )

    def set_at_rest(self) -> None:
        """Gives the ground the stress that it had before there was a structure in it."""
        for block, number, heights in self._layers:
            layer, material = np.full(len(heights), number), self._ground.layers[number].soil
            vertical, horizontal = pressures_at_rest(self._ground, self._levels, layer, heights)
            if isinstance(material, ir.Elastic):
                # A plastic strain that is already there gives the stress.
                pressures = np.pad([horizontal, vertical, horizontal], ((0, 3), (0, 0)))
                strains = np.linalg.solve(brick.elasticity(material.modulus, material.poisson), pressures)
                block.start_from(np.pad(strains, ((0, block.law.slots - 6), (0, 0))))
            else:
                state = soil_at_rest(
                    self._ground, block.constants, layer, self._levels[0] - heights, vertical, horizontal
                )
                block.start_from(soil_in_space.from_plane(state))

    def dashpots(self) -> Floats:
        """Of the base on any bedrock: (node, 3)."""
        found, base = np.zeros_like(self._mesh.nodes), faces_on(self._mesh.nodes, self._own.bricks, self._levels[-1])
        if rock := self._ground.bedrock:
            areas = np.linalg.norm(face_areas(self._mesh.nodes[base]), axis=1)
            np.add.at(found, base, areas[:, None, None] / 4 * impedances(rock)[[0, 1, 0]])
        return found
